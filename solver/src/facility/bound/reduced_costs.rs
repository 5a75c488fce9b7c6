//! What the Lagrangian bound would be, at the same prices, if one more decision were taken.
//!
//! Forcing a site open adds its value, and may push out the worst site picked. Forcing one closed removes its value,
//! and may let in the best site not picked. Forcing a client to a site opens the site and changes what it earns.
//! It also takes the client from every other open site (Posta, Ferland and Michelon, 2012).

use super::pricing::Pricer;
use crate::facility::problem::Level;
use crate::facility::variables::Subproblem;
use crate::kernels::{max, min};

/// Room is measured in at most this many cells when tabulating a knapsack.
const MOST_CELLS: f64 = 256.0;

pub(crate) struct ReducedCosts {
    prices: Vec<f64>,
    /// For each site, the bound if it is closed and if it is open.
    bounds: Vec<(f64, f64)>,
    /// For each site: the earnings that those bounds assume, what it pays for each unit that it takes, and what a unit of
    /// its capacity is worth.
    earnings: Vec<f64>,
    surcharges: Vec<f64>,
    capacity_prices: Vec<f64>,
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
        pricer.estimate(prices, opening);
        let bound = base + pricer.pick_by_count(prices, opening);
        let mut costs = Self {
            prices: prices.to_vec(),
            bounds: vec![(bound, bound); node.problem.sites()],
            earnings: Vec::new(),
            surcharges: Vec::new(),
            capacity_prices: Vec::new(),
        };
        for level in Level::BOTH {
            let mut solve = |pricer: &mut Pricer, slot: usize, extra: f64| {
                if pricer.tracks_flows && bound + extra < cutoff {
                    pricer.solve_slot(slot, prices, opening);
                }
            };
            costs.add_exchanges(node, level, pricer, &mut solve);
        }
        costs.add_site_knapsack(node, pricer, base, cutoff);
        let by_site = |by_slot: &[f64]| {
            let mut figures = vec![0.0; node.problem.sites()];
            for (&site, &figure) in pricer.sites.iter().zip(by_slot) {
                figures[site] = figure;
            }
            figures
        };
        costs.earnings = by_site(&pricer.earnings);
        costs.surcharges = by_site(&pricer.surcharges);
        costs.capacity_prices = by_site(&pricer.capacity_prices);
        costs
    }

    /// Adds to each free site of a level the cheapest exchange that would decide it the other way. `solve` may make a
    /// slot's value exact, given what opening it seems to add.
    fn add_exchanges(
        &mut self,
        node: &Subproblem,
        level: Level,
        pricer: &mut Pricer,
        solve: &mut dyn FnMut(&mut Pricer, usize, f64),
    ) {
        let rounding = node.problem.rounding();
        let (slots, vacancies) = pricer.levels[level].clone();
        let picks: Vec<usize> = pricer.picked.iter().copied().filter(|slot| slots.contains(slot)).collect();
        let mut pick_at = vec![None; pricer.sites.len()];
        for &slot in &picks {
            pick_at[pricer.place_of[slot]] = Some(slot);
        }
        // Where the count leaves room, a site may come in or go out alone, as if in exchange for a value of 0.
        let or_nothing = |may: bool, otherwise: f64| if may { 0.0 } else { otherwise };
        let values_in = picks.iter().map(|&slot| pricer.values[slot]);
        let worst_in = values_in.fold(or_nothing(picks.len() < vacancies.most, f64::NEG_INFINITY), f64::max);
        let mut best_out = or_nothing(picks.len() > vacancies.least, f64::INFINITY);
        let mut best_other_size = vec![f64::INFINITY; pricer.sites.len()];

        for slot in slots {
            let pick = pick_at[pricer.place_of[slot]];
            if pick == Some(slot) {
                continue;
            }
            let displaced = pick.map_or(worst_in, |pick| pricer.values[pick]);
            solve(pricer, slot, pricer.values[slot] - displaced);
            self.bounds[pricer.sites[slot]].1 += rounding.down(pricer.values[slot]) - displaced;
            let best = pick.map_or(&mut best_out, |pick| &mut best_other_size[pick]);
            *best = best.min(pricer.values[slot]);
        }
        for slot in picks {
            self.bounds[pricer.sites[slot]].0 +=
                rounding.down(best_out.min(best_other_size[slot])) - pricer.values[slot];
        }
    }

    /// The knapsack over the sites gives bounds of its own, and the higher ones count.
    fn add_site_knapsack(&mut self, node: &Subproblem, pricer: &mut Pricer, base: f64, cutoff: f64) {
        let Some(cover) = &mut pricer.cover else { return };
        let with_cover = base + cover.solve(&pricer.values, None, &mut pricer.work);
        let mut is_picked = vec![false; pricer.sites.len()];
        for slot in cover.picked() {
            is_picked[slot] = true;
        }
        for (slot, &site) in pricer.sites.iter().enumerate() {
            let (closed, open) = &mut self.bounds[site];
            *closed = closed.max(with_cover);
            *open = open.max(with_cover);
            let other = if is_picked[slot] { closed } else { open };
            if slot >= node.open.len() && *other < cutoff {
                *other =
                    other.max(base + cover.solve(&pricer.values, Some((slot, !is_picked[slot])), &mut pricer.work));
            }
        }
    }

    /// The same, but saying nothing of these `sites`.
    pub fn without(mut self, sites: std::ops::Range<usize>) -> Self {
        self.bounds[sites].fill((f64::NEG_INFINITY, f64::NEG_INFINITY));
        self
    }

    /// What a client pays a site, less the cost of serving it.
    fn profit(&self, node: &Subproblem, client: usize, site: usize, cost: f64) -> f64 {
        self.prices[client] - cost - self.surcharges[site] * node.problem.demand[client]
    }

    /// The bound if `site` is closed, and if it is open.
    pub fn bounds_if(&self, site: usize) -> (f64, f64) {
        self.bounds[site]
    }

    /// Removes the arcs whose use would lift the bound to `cutoff`, and returns how many those of unclosed sites were.
    pub fn remove_dear_arcs(&self, node: &mut Subproblem, cutoff: f64) -> usize {
        let mut removed = 0;
        let mut table = Vec::new();
        let rounding = node.problem.rounding();
        let (losses, total_losses) = self.losses_without(node);
        for site in (0..self.bounds.len()).filter(|&site| self.bounds[site].1 < cutoff) {
            let allowance = cutoff - self.bounds[site].1;
            let earned = self.earnings[site];
            let room = node.domain.room[site];
            let cells_per_unit = self.tabulate(node, site, &mut table);
            let lp = self.lp_bound(node, site);
            for arc in node.arcs.range(site) {
                let client = node.arcs.clients[arc] as usize;
                let demand = node.problem.demand[client];
                let profit = self.profit(node, client, site, node.arcs.costs[arc]);
                let from_others = cells_per_unit.map_or(earned, |scale| {
                    let cells = ((room - demand) * scale + 1e-6) as usize;
                    min(earned, rounding.up(table[cells.min(table.len() - 1)]))
                });
                let mut loss = earned - from_others - rounding.up(profit);
                if let Some(lp) = lp {
                    loss = max(loss, earned - lp - rounding.up(min(profit - self.capacity_prices[site] * demand, 0.0)));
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

    /// What a full site could earn if it might cut clients, at the price that its knapsack put on a unit of room.
    fn lp_bound(&self, node: &Subproblem, site: usize) -> Option<f64> {
        let price = self.capacity_prices[site];
        let surplus =
            |(client, cost)| max(self.profit(node, client, site, cost) - price * node.problem.demand[client], 0.0);
        let bound = || price * node.domain.room[site] + node.arcs.of(site).map(surplus).sum::<f64>();
        (price > 0.0).then(|| node.problem.rounding().up(bound()))
    }

    /// For each arc to an open site, the least that the site loses without that client, and for each client the sum of those.
    /// Both are empty if no open site is full.
    fn losses_without(&self, node: &Subproblem) -> (Vec<f64>, Vec<f64>) {
        let mut losses = Vec::new();
        let mut totals = Vec::new();
        for (site, lp) in node.open.iter().filter_map(|&site| Some((site, self.lp_bound(node, site)?))) {
            losses.resize(node.arcs.len(), 0.0);
            totals.resize(node.problem.clients(), 0.0);
            for (arc, (client, cost)) in node.arcs.range(site).zip(node.arcs.of(site)) {
                let surplus =
                    self.profit(node, client, site, cost) - self.capacity_prices[site] * node.problem.demand[client];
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
            for (best, rest) in with[weight..].iter_mut().zip(&*without) {
                *best = max(*best, rest + profit);
            }
        }
        table.truncate(cells);
        Some(scale)
    }
}
