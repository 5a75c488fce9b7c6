//! What the Lagrangian bound would be, at the same prices, if one more decision were taken.
//!
//! Forcing a site open adds its value, and may push out the worst site picked. Forcing one closed removes its value,
//! and may let in the best site not picked. Forcing a client to a site opens the site and changes what it earns.

use super::pricing::Pricer;
use crate::facility::kernels::{max, min};
use crate::facility::subproblem::Subproblem;

/// Room is measured in at most this many cells when tabulating a knapsack.
const MOST_CELLS: f64 = 256.0;

pub(crate) struct ReducedCosts {
    prices: Vec<f64>,
    /// For each site, the bound if it is closed and if it is open.
    bounds: Vec<(f64, f64)>,
    /// For each site, the earnings that those bounds assume.
    earnings: Vec<f64>,
}

impl ReducedCosts {
    /// Reads them off a `pricer` whose last answer, at `prices`, gave `bound`.
    pub(super) fn new(
        node: &Subproblem,
        pricer: &mut Pricer,
        prices: &[f64],
        opening: &[f64],
        bound: f64,
        cutoff: f64,
    ) -> Self {
        let (first_free, vacancies) = (node.open.len(), node.vacancies());
        let mut is_picked = vec![false; pricer.sites.len()];
        pricer.picked.iter().for_each(|&slot| is_picked[slot] = true);
        let picks = &pricer.picked[first_free..];
        let worst_in = picks.iter().map(|&slot| pricer.values[slot]).fold(f64::NEG_INFINITY, f64::max);
        let displaced = if picks.len() < vacancies.most { worst_in.max(0.0) } else { worst_in };
        let may_shrink = picks.len() > vacancies.least;

        let mut best_out = f64::INFINITY;
        for slot in (first_free..pricer.sites.len()).filter(|&slot| !is_picked[slot]) {
            if pricer.capacitated && bound + pricer.values[slot] - displaced < cutoff {
                pricer.solve_slot(slot, prices, opening);
            }
            best_out = best_out.min(pricer.values[slot]);
        }
        let replacement = if may_shrink { best_out.min(0.0) } else { best_out };

        let sites = node.problem.sites();
        let (mut bounds, mut earnings) = (vec![(bound, bound); sites], vec![0.0; sites]);
        for (slot, &site) in pricer.sites.iter().enumerate() {
            earnings[site] = pricer.earnings[slot];
            if !is_picked[slot] {
                bounds[site].1 += pricer.values[slot] - displaced;
            } else if slot >= first_free {
                bounds[site].0 += replacement - pricer.values[slot];
            }
        }
        Self { prices: prices.to_vec(), bounds, earnings }
    }

    /// The bound if `site` is closed, and if it is open.
    pub(in crate::facility) fn bounds_if(&self, site: usize) -> (f64, f64) {
        self.bounds[site]
    }

    /// Removes the arcs whose use would lift the bound to `cutoff`, and returns how many those of unclosed sites were.
    pub(in crate::facility) fn remove_dear_arcs(&self, node: &mut Subproblem, cutoff: f64) -> usize {
        let (mut removed, mut table) = (0, Vec::new());
        for site in (0..self.bounds.len()).filter(|&site| self.bounds[site].1 < cutoff) {
            let (allowance, earned, room) = (cutoff - self.bounds[site].1, self.earnings[site], node.domain.room[site]);
            let cells_per_unit = self.tabulate(node, site, &mut table);
            for arc in node.arcs.range(site) {
                let client = node.arcs.clients[arc] as usize;
                let from_others = cells_per_unit.map_or(earned, |scale| {
                    min(
                        earned,
                        table[(((room - node.problem.demand[client]) * scale + 1e-6) as usize).min(table.len() - 1)],
                    )
                });
                if earned - from_others + node.arcs.costs[arc] - self.prices[client] >= allowance {
                    node.arcs.costs[arc] = f64::INFINITY;
                    removed += 1;
                }
            }
        }
        removed
    }

    /// Fills `table` with a ceiling on what a site can earn with each number of cells of room, and returns the cells per
    /// unit of demand. Demands are rounded down, so whatever truly fits also fits here. `None` if room is no concern.
    fn tabulate(&self, node: &Subproblem, site: usize, table: &mut Vec<f64>) -> Option<f64> {
        let room = node.domain.room[site];
        let paying = || node.arcs.of(site).filter(|&(client, cost)| self.prices[client] > cost);
        if !node.can_overflow(site)
            || 2.0 * paying().map(|(client, _)| node.problem.demand[client]).sum::<f64>() <= room
        {
            return None;
        }
        // A power of two scales without rounding error, and keeps small whole demands whole.
        let scale = (MOST_CELLS / room).log2().floor().exp2();
        let cells = (room * scale + 1e-6) as usize + 1;
        table.clear();
        table.resize(2 * cells, 0.0);
        for (client, cost) in paying() {
            let (weight, profit) =
                (((node.problem.demand[client] * scale) as usize).min(cells), self.prices[client] - cost);
            let (with, without) = table.split_at_mut(cells);
            without.copy_from_slice(with);
            with[weight..].iter_mut().zip(&*without).for_each(|(best, rest)| *best = max(*best, rest + profit));
        }
        table.truncate(cells);
        Some(scale)
    }
}
