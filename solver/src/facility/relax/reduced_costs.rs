//! What the Lagrangian bound would be, at the same prices, if one more decision were taken.
//!
//! Forcing a site open adds its value, and may push out the worst site picked. Forcing one closed removes its value,
//! and may let in the best site not picked. Forcing a client to a site opens the site and changes what it earns.
//! It also takes the client from every other open site (Posta, Ferland and Michelon, 2012).

use super::pricing::Pricer;
use crate::facility::kernels::{max, min};
use crate::facility::subproblem::Subproblem;

/// Room is measured in at most this many cells when tabulating a knapsack.
const MOST_CELLS: f64 = 256.0;

pub(crate) struct ReducedCosts {
    prices: Vec<f64>,
    /// For each site, what it pays for each unit that it takes.
    surcharges: Vec<f64>,
    /// For each site, the bound if it is closed and if it is open.
    bounds: Vec<(f64, f64)>,
    /// For each site, its value above that of the worst one picked, and the worth of a unit of its capacity.
    slacks_and_rents: Vec<(f64, f64)>,
    /// For each site, the earnings that those bounds assume.
    earnings: Vec<f64>,
}

impl ReducedCosts {
    /// Reads them off the answer at `prices`. The bound there is `base` and the values of the sites picked.
    pub(super) fn new(
        node: &Subproblem,
        pricer: &mut Pricer,
        prices: &[f64],
        opening: &[f64],
        base: f64,
        cutoff: f64,
    ) -> Self {
        let (bound, rounding) = (base + pricer.pick_by_count(prices, opening), node.problem.rounding());
        let (first_free, vacancies) = (node.open.len(), node.vacancies());
        let mut is_picked = vec![false; pricer.sites.len()];
        pricer.picked.iter().for_each(|&slot| is_picked[slot] = true);
        let picks = &pricer.picked[first_free..];
        let (forced, chosen) = picks.split_at(pricer.forced.len());
        let worst_in = chosen.iter().map(|&slot| pricer.values[slot]).fold(f64::NEG_INFINITY, f64::max);
        let worst_in = if picks.len() < vacancies.most { worst_in.max(0.0) } else { worst_in };
        // A forced place gives way only to another of its own sizes.
        let mut displaced = vec![worst_in; pricer.sites.len()];
        for (sizes, &pick) in pricer.forced.iter().zip(forced) {
            sizes.iter().for_each(|&slot| displaced[slot] = pricer.values[pick]);
        }
        let may_shrink = picks.len() > vacancies.least;

        let mut best_out = f64::INFINITY;
        for slot in (first_free..pricer.sites.len()).filter(|&slot| !is_picked[slot]) {
            if pricer.capacitated && bound + pricer.values[slot] - displaced[slot] < cutoff {
                pricer.solve_slot(slot, prices, opening);
            }
            best_out = best_out.min(pricer.values[slot]);
        }
        let replacement = if may_shrink { best_out.min(0.0) } else { best_out };

        let sites = node.problem.sites();
        let (mut bounds, mut earnings, mut surcharges) =
            (vec![(bound, bound); sites], vec![0.0; sites], vec![0.0; sites]);
        for (slot, &site) in pricer.sites.iter().enumerate() {
            (earnings[site], surcharges[site]) = (pricer.earnings[slot], pricer.surcharges[slot]);
            if !is_picked[slot] {
                bounds[site].1 += rounding.down(pricer.values[slot]) - displaced[slot];
            } else if slot >= first_free {
                bounds[site].0 += rounding.down(replacement) - pricer.values[slot];
            }
        }
        let mut slacks_and_rents = vec![(0.0, 0.0); sites];
        for (slot, &site) in pricer.sites.iter().enumerate() {
            slacks_and_rents[site] = ((bounds[site].1 - bound).max(0.0), pricer.capacity_prices[slot]);
        }
        if let Some(cover) = &mut pricer.cover {
            let with_cover = base + cover.solve(&pricer.values, None, &mut pricer.work);
            let mut is_picked = vec![false; pricer.sites.len()];
            cover.picked().for_each(|slot| is_picked[slot] = true);
            for (slot, &site) in pricer.sites.iter().enumerate() {
                let (closed, open) = bounds[site];
                bounds[site] = (closed.max(with_cover), open.max(with_cover));
                let other = if is_picked[slot] { &mut bounds[site].0 } else { &mut bounds[site].1 };
                if slot >= first_free && *other < cutoff {
                    *other =
                        other.max(base + cover.solve(&pricer.values, Some((slot, !is_picked[slot])), &mut pricer.work));
                }
            }
        }
        Self { prices: prices.to_vec(), surcharges, bounds, slacks_and_rents, earnings }
    }

    pub(in crate::facility) fn slack(&self, site: usize) -> f64 {
        self.slacks_and_rents[site].0
    }

    pub(in crate::facility) fn rent(&self, site: usize) -> f64 {
        self.slacks_and_rents[site].1
    }

    /// What a client pays a site, less the cost of serving it.
    fn profit(&self, node: &Subproblem, client: usize, site: usize, cost: f64) -> f64 {
        self.prices[client] - cost - self.surcharges[site] * node.problem.demand[client]
    }

    /// The bound if `site` is closed, and if it is open.
    pub(in crate::facility) fn bounds_if(&self, site: usize) -> (f64, f64) {
        self.bounds[site]
    }

    /// Removes the arcs whose use would lift the bound to `cutoff`, and returns how many those of unclosed sites were.
    pub(in crate::facility) fn remove_dear_arcs(&self, node: &mut Subproblem, cutoff: f64) -> usize {
        let (mut removed, mut table, rounding) = (0, Vec::new(), node.problem.rounding());
        let (losses, total_losses) = self.losses_without(node);
        for site in (0..self.bounds.len()).filter(|&site| self.bounds[site].1 < cutoff) {
            let (allowance, earned, room) = (cutoff - self.bounds[site].1, self.earnings[site], node.domain.room[site]);
            let (cells_per_unit, lp) = (self.tabulate(node, site, &mut table), self.lp_bound(node, site));
            for arc in node.arcs.range(site) {
                let client = node.arcs.clients[arc] as usize;
                let (demand, profit) =
                    (node.problem.demand[client], self.profit(node, client, site, node.arcs.costs[arc]));
                let from_others = cells_per_unit.map_or(earned, |scale| {
                    let cells = ((room - demand) * scale + 1e-6) as usize;
                    min(earned, rounding.up(table[cells.min(table.len() - 1)]))
                });
                let mut loss = earned - from_others - rounding.up(profit);
                if let Some(lp) = lp {
                    loss = max(loss, earned - lp - rounding.up(min(profit - self.rent(site) * demand, 0.0)));
                }
                let elsewhere = losses.get(arc).map_or(0.0, |here| rounding.down(total_losses[client]) - here);
                if max(loss, 0.0) + elsewhere >= allowance {
                    node.arcs.costs[arc] = f64::INFINITY;
                    removed += 1;
                }
            }
        }
        removed
    }

    /// What a full site could earn if it might cut clients, at the rent that its knapsack put on a unit of room.
    fn lp_bound(&self, node: &Subproblem, site: usize) -> Option<f64> {
        let rent = self.rent(site);
        let surplus =
            |(client, cost)| max(self.profit(node, client, site, cost) - rent * node.problem.demand[client], 0.0);
        let bound = || rent * node.domain.room[site] + node.arcs.of(site).map(surplus).sum::<f64>();
        (rent > 0.0).then(|| node.problem.rounding().up(bound()))
    }

    /// For each arc to an open site, the least that the site loses without that client, and for each client the sum of those.
    /// Both are empty if no open site is full.
    fn losses_without(&self, node: &Subproblem) -> (Vec<f64>, Vec<f64>) {
        let (mut losses, mut totals) = (Vec::new(), Vec::new());
        for (site, lp) in node.open.iter().filter_map(|&site| Some((site, self.lp_bound(node, site)?))) {
            losses.resize(node.arcs.len(), 0.0);
            totals.resize(node.problem.clients(), 0.0);
            for (arc, (client, cost)) in node.arcs.range(site).zip(node.arcs.of(site)) {
                let surplus = self.profit(node, client, site, cost) - self.rent(site) * node.problem.demand[client];
                losses[arc] = max(self.earnings[site] - (lp - max(surplus, 0.0)), 0.0);
                totals[client] += losses[arc];
            }
        }
        (losses, totals)
    }

    /// Fills `table` with a ceiling on what a site can earn with each number of cells of room, and returns the cells per
    /// unit of demand. Demands are rounded down, so whatever truly fits also fits here. `None` if room is no concern.
    fn tabulate(&self, node: &Subproblem, site: usize, table: &mut Vec<f64>) -> Option<f64> {
        let room = node.domain.room[site];
        let profits = || node.arcs.of(site).map(|(client, cost)| (client, self.profit(node, client, site, cost)));
        let paying = || profits().filter(|&(_, profit)| profit > 0.0);
        if !node.can_overflow(site)
            || 2.0 * paying().map(|(client, _)| node.problem.demand[client]).sum::<f64>() <= room
        {
            return None;
        }
        // A power of two scales without rounding error, and keeps small whole demands whole.
        let scale = (MOST_CELLS / room).min(f64::MAX / 4.0).log2().floor().exp2();
        let cells = (room * scale + 1e-6) as usize + 1;
        table.clear();
        table.resize(2 * cells, 0.0);
        for (client, profit) in paying() {
            let weight = ((node.problem.demand[client] * scale) as usize).min(cells);
            let (with, without) = table.split_at_mut(cells);
            without.copy_from_slice(with);
            with[weight..].iter_mut().zip(&*without).for_each(|(best, rest)| *best = max(*best, rest + profit));
        }
        table.truncate(cells);
        Some(scale)
    }
}
