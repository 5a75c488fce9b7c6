//! The arcs that could matter at the current prices, packed for vector instructions.
//!
//! An arc counts only when its client's price exceeds its cost, and for most arcs it never does. So only those near
//! the current prices are kept. In return a price may not pass its **ceiling**, the cost of the client's cheapest
//! arc left out, and the set is rebuilt when prices press against their ceilings.

use std::ops::Range;

use multiversion::multiversion;

use crate::facility::kernels::{LANES, max, min, total};
use crate::facility::subproblem::Subproblem;

/// The cost of an arc that only pads a block. No price reaches it.
const NEVER: f64 = 1e300;

/// Arcs by site, each site padded to whole blocks of [`LANES`]. Sites are numbered by **slot**: their place in
/// [`Subproblem::available`].
#[derive(Default)]
pub(super) struct WorkingSet {
    starts: Vec<usize>,
    pub clients: Vec<u32>,
    pub costs: Vec<f64>,
    /// Each arc's demand, and its number in the subproblem. Kept only where a capacity can bind.
    pub demands: Vec<f64>,
    pub arcs: Vec<u32>,
    /// For each client, the highest price at which the arcs left out still do not count.
    pub ceilings: Vec<f64>,
}

impl WorkingSet {
    /// Keeps each client's arcs that cost less than its entry in `limits`.
    pub fn rebuild(&mut self, node: &Subproblem, limits: &[f64], capacitated: bool) {
        self.ceilings.clone_from(&node.domain.fallback);
        self.starts.clear();
        self.starts.push(0);
        let mut end = 0;
        for site in node.available() {
            let range = node.arcs.range(site);
            let room = end + range.len() + LANES;
            if self.clients.len() < room {
                self.clients.resize(room, 0);
                self.costs.resize(room, NEVER);
                self.arcs.resize(room, 0);
            }
            for (arc, (client, cost)) in range.zip(node.arcs.of(site)) {
                let kept = cost < limits[client];
                (self.clients[end], self.costs[end], self.arcs[end]) = (client as u32, cost, arc as u32);
                self.ceilings[client] = min(self.ceilings[client], if kept { f64::INFINITY } else { cost });
                end += usize::from(kept);
            }
            let padded = end.next_multiple_of(LANES);
            self.costs[end..padded].fill(NEVER);
            end = padded;
            self.starts.push(end);
        }
        if capacitated {
            self.demands.clear();
            self.demands.extend(self.clients[..end].iter().map(|&client| node.problem.demand[client as usize]));
        }
    }

    pub fn len(&self) -> usize {
        self.starts.last().copied().unwrap_or(0)
    }

    pub fn range(&self, slot: usize) -> Range<usize> {
        self.starts[slot]..self.starts[slot + 1]
    }

    /// For each slot, Σ max(0, price − cost − capacity price × demand) over its arcs.
    /// The length of `prices` must be a power of two.
    pub fn earnings(&self, prices: &[f64], capacity_prices: &[f64], earnings: &mut [f64]) {
        earn(self, prices, capacity_prices, earnings);
    }
}

/// The innermost loop of the solver.
#[multiversion(targets("x86_64+avx2"))]
fn earn(set: &WorkingSet, prices: &[f64], capacity_prices: &[f64], earnings: &mut [f64]) {
    // Masking an index proves to the compiler that it is in range, which spares a check per arc.
    let Some(mask) = prices.len().checked_sub(1) else { return };
    let look_up = |clients: &[u32; LANES]| clients.map(|client| prices[client as usize & mask]);
    for (slot, (earned, &capacity_price)) in earnings.iter_mut().zip(capacity_prices).enumerate() {
        let range = set.range(slot);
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
