//! The arcs that could matter at the current prices, packed for vector instructions.
//!
//! An arc counts only when its client's price exceeds its cost, and for most arcs it never does. So only those near
//! the current prices are kept. In return a price may not pass its **ceiling**, from which its client's
//! arcs were left out, and the set is rebuilt when prices press against their ceilings.

use std::ops::Range;

use multiversion::multiversion;

use crate::facility::variables::Subproblem;
use crate::kernels::{LANES, max, min, total};

/// In place of the number of an arc: for a path through a station, or for what only pads a block.
const NO_ARC: u32 = u32::MAX;
/// The cost of such padding. No price reaches it.
const NEVER: f64 = 1e300;

/// The items of each slot's knapsack, padded to whole blocks of [`LANES`].
#[derive(Default)]
pub(crate) struct WorkingSet {
    starts: Vec<usize>,
    pub clients: Vec<u32>,
    pub costs: Vec<f64>,
    /// Kept only where a capacity can bind.
    pub demands: Vec<f64>,
    /// Each item's arc in the subproblem.
    arcs: Vec<u32>,
    /// For each slot, whether any of its items may be divided. Empty if none may.
    divisible: Vec<bool>,
    /// For each client, the highest price at which the arcs left out still do not count.
    pub ceilings: Vec<f64>,
}

impl WorkingSet {
    /// Keeps each client's arcs that cost less than its entry in `limits`, which may be infinite.
    pub fn rebuild(&mut self, node: &Subproblem, limits: &[f64], with_demands: bool) {
        self.ceilings.clear();
        self.ceilings.extend(limits.iter().zip(&node.domain.fallback).map(|(&limit, &fallback)| min(limit, fallback)));
        self.starts.clear();
        self.starts.push(0);
        self.arcs.clear();
        for site in node.available() {
            let range = node.arcs.range(site);
            let mut end = self.arcs.len();
            self.arcs.resize(end + range.len(), 0);
            let arcs = &mut self.arcs[..];
            for (arc, (client, cost)) in range.zip(node.arcs.of(site)) {
                // Writing every arc and counting some needs no branch.
                arcs[end] = arc as u32;
                end += usize::from(cost < limits[client]);
            }
            self.arcs.truncate(end);
            self.arcs.resize(end.next_multiple_of(LANES), NO_ARC);
            self.starts.push(self.arcs.len());
        }
        self.clients.clear();
        self.clients.extend(self.arcs.iter().map(|&arc| node.arcs.clients.get(arc as usize).copied().unwrap_or(0)));
        self.costs.clear();
        self.costs.extend(self.arcs.iter().map(|&arc| node.arcs.costs.get(arc as usize).copied().unwrap_or(NEVER)));
        if with_demands {
            self.demands.clear();
            self.demands.extend(self.clients.iter().map(|&client| node.problem.demand[client as usize]));
        }
    }

    /// Empties it, so that items can be listed by their profit when every price is 0.
    pub fn clear(&mut self) {
        self.starts.truncate(1);
        self.clients.clear();
        self.costs.clear();
        self.demands.clear();
        self.arcs.clear();
        self.divisible.clear();
        self.divisible.push(false);
    }

    /// Adds an item to the slot being listed, if it pays. One that has no `arc` comes through a station, and may be divided.
    #[inline]
    pub fn offer(&mut self, client: usize, demand: f64, profit: f64, arc: Option<usize>) {
        if profit > 0.0 {
            self.push(client, demand, -profit, arc.map_or(NO_ARC, |arc| arc as u32));
            self.divisible[self.starts.len() - 1] |= arc.is_none();
        }
    }

    /// The same for an arc whose client could also send a share through a station, for less.
    pub fn offer_divisible(&mut self, client: usize, demand: f64, profit: f64, arc: usize) {
        self.offer(client, demand, profit, Some(arc));
        self.divisible[self.starts.len() - 1] = true;
    }

    pub fn end_slot(&mut self) {
        while !self.arcs.len().is_multiple_of(LANES) {
            self.push(0, 0.0, NEVER, NO_ARC);
        }
        self.starts.push(self.arcs.len());
        self.divisible.push(false);
    }

    #[inline]
    fn push(&mut self, client: usize, demand: f64, cost: f64, arc: u32) {
        self.clients.push(client as u32);
        self.demands.push(demand);
        self.costs.push(cost);
        self.arcs.push(arc);
    }

    /// The arc of the item at a `place`. `None` if it comes through a station.
    pub fn arc(&self, place: usize) -> Option<usize> {
        (self.arcs[place] != NO_ARC).then_some(self.arcs[place] as usize)
    }

    pub fn is_divisible(&self, slot: usize) -> bool {
        self.divisible.get(slot) == Some(&true)
    }

    pub fn len(&self) -> usize {
        self.starts.last().copied().unwrap_or(0)
    }

    pub fn range(&self, slot: usize) -> Range<usize> {
        self.starts[slot]..self.starts[slot + 1]
    }

    /// For each slot, Σ max(0, price − cost − (capacity price + surcharge) × demand) over its arcs.
    /// The length of `prices` must be a power of two.
    pub fn earnings(&self, prices: &[f64], capacity_prices: &[f64], surcharges: &[f64], earnings: &mut [f64]) {
        earn(self, prices, capacity_prices, surcharges, earnings);
    }
}

/// The innermost loop of the solver.
#[multiversion(targets("x86_64+avx2"))]
fn earn(set: &WorkingSet, prices: &[f64], capacity_prices: &[f64], surcharges: &[f64], earnings: &mut [f64]) {
    // Masking an index proves to the compiler that it is in range, which spares a check per arc.
    let Some(mask) = prices.len().checked_sub(1) else { return };
    let look_up = |clients: &[u32; LANES]| clients.map(|client| prices[client as usize & mask]);
    for (slot, earned) in earnings.iter_mut().enumerate() {
        let range = set.range(slot);
        let capacity_price = capacity_prices[slot] + surcharges[slot];
        let blocks =
            set.clients[range.clone()].as_chunks().0.iter().zip(set.costs[range.clone()].as_chunks::<LANES>().0);
        let mut sums = [0.0; LANES];
        if capacity_price == 0.0 {
            for (clients, costs) in blocks {
                let prices = look_up(clients);
                sums = std::array::from_fn(|lane| sums[lane] + max(prices[lane] - costs[lane], 0.0));
            }
        } else {
            for ((clients, costs), demands) in blocks.zip(set.demands[range].as_chunks::<LANES>().0) {
                let prices = look_up(clients);
                let profit = |lane: usize| prices[lane] - costs[lane] - capacity_price * demands[lane];
                sums = std::array::from_fn(|lane| sums[lane] + max(profit(lane), 0.0));
            }
        }
        *earned = total(sums);
    }
}
