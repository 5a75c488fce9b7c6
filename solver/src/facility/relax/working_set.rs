//! The arcs that could matter at the current prices, packed for vector instructions.
//!
//! An arc counts only when its client's price exceeds its cost, and for most arcs it never does. So only those near
//! the current prices are kept. In return a price may not pass its **ceiling**, from which its client's
//! arcs were left out, and the set is rebuilt when prices press against their ceilings.

use std::ops::Range;

use multiversion::multiversion;

use crate::facility::kernels::{LANES, max, min, total};
use crate::facility::subproblem::Subproblem;

/// The number and the cost of an arc that only pads a block. No price reaches that cost.
const PADDING: u32 = u32::MAX;
const NEVER: f64 = 1e300;

/// Arcs by site, each site padded to whole blocks of [`LANES`]. Sites are numbered by **slot**: their place in
/// [`Subproblem::available`].
#[derive(Default)]
pub(super) struct WorkingSet {
    starts: Vec<usize>,
    pub clients: Vec<u32>,
    pub costs: Vec<f64>,
    /// Kept only where a capacity can bind.
    pub demands: Vec<f64>,
    /// Each arc's number in the subproblem.
    pub arcs: Vec<u32>,
    /// For each client, the highest price at which the arcs left out still do not count.
    pub ceilings: Vec<f64>,
}

impl WorkingSet {
    /// Keeps each client's arcs that cost less than its entry in `limits`, which may be infinite.
    pub fn rebuild(&mut self, node: &Subproblem, limits: &[f64], capacitated: bool) {
        self.ceilings.clear();
        self.ceilings.extend(limits.iter().zip(&node.domain.fallback).map(|(&limit, &fallback)| min(limit, fallback)));
        self.starts.clear();
        self.starts.push(0);
        self.arcs.clear();
        for site in node.available() {
            let (range, mut end) = (node.arcs.range(site), self.arcs.len());
            self.arcs.resize(end + range.len(), 0);
            let arcs = &mut self.arcs[..];
            for (arc, (client, cost)) in range.zip(node.arcs.of(site)) {
                // Writing every arc and counting some needs no branch.
                arcs[end] = arc as u32;
                end += usize::from(cost < limits[client]);
            }
            self.arcs.truncate(end);
            self.arcs.resize(end.next_multiple_of(LANES), PADDING);
            self.starts.push(self.arcs.len());
        }
        self.clients.clear();
        self.clients.extend(self.arcs.iter().map(|&arc| node.arcs.clients.get(arc as usize).copied().unwrap_or(0)));
        self.costs.clear();
        self.costs.extend(self.arcs.iter().map(|&arc| node.arcs.costs.get(arc as usize).copied().unwrap_or(NEVER)));
        if capacitated {
            self.demands.clear();
            self.demands.extend(self.clients.iter().map(|&client| node.problem.demand[client as usize]));
        }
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
        let (range, capacity_price) = (set.range(slot), capacity_prices[slot] + surcharges[slot]);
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
