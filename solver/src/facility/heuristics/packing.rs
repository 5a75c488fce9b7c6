//! Local search under capacities: repair an assignment, improve it, and move sites to suit it.
//!
//! Tight capacities leave few feasible moves, so overloads are allowed at a **fine** per unit, set site by site.
//! Clients shift and swap while that lowers cost plus fines. Then fines rise where a site is still overloaded, or fall
//! if none is, and the search goes on. It so crosses the edge of feasibility again and again, near cheap solutions.

use wasteloc_model::Choice;

use crate::facility::Visit;
use crate::facility::kernels::max;
use crate::facility::relax::Flow;
use crate::facility::subproblem::Subproblem;
use crate::tune;

/// Sites are known here by their place in `open`. The place after the last is the fallback, which has no limit.
pub(super) struct Packing<'a> {
    node: &'a Subproblem<'a>,
    open: Vec<usize>,
    /// `costs[place][client]`, infinite where there is no arc.
    costs: Vec<Vec<f64>>,
    place_of: Vec<usize>,
    members: Vec<Vec<usize>>,
    /// For each place, its load less its room.
    excess: Vec<f64>,
    fines: Vec<f64>,
    /// The clients that have an arc to some open site.
    movable: Vec<usize>,
    /// Savings below this are rounding error.
    noise: f64,
    work: u64,
}

impl<'a> Packing<'a> {
    /// Sends each client where most of its flow goes among the `open` sites, or else to its cheapest choice.
    pub fn new(node: &'a Subproblem<'a>, open: Vec<usize>, flows: &[Flow]) -> Self {
        let (clients, fallback) = (node.problem.clients(), open.len());
        let mut costs: Vec<Vec<f64>> = open.iter().map(|&site| column(node, site)).collect();
        costs.push(node.domain.fallback.clone());
        let mut places = vec![None; node.problem.sites()];
        open.iter().enumerate().for_each(|(place, &site)| places[site] = Some(place));
        let mut place_of: Vec<usize> =
            node.nearest(&open).iter().map(|site| site.and_then(|site| places[site]).unwrap_or(fallback)).collect();
        let movable: Vec<usize> = (0..clients).filter(|&client| place_of[client] != fallback).collect();
        let mut shares = vec![0.3; clients];
        for flow in flows {
            if let Some(place) = places[flow.site].filter(|_| flow.share > shares[flow.client]) {
                (place_of[flow.client], shares[flow.client]) = (place, flow.share);
            }
        }

        let mut excess: Vec<f64> =
            open.iter().map(|&site| -node.domain.room[site].max(0.0)).chain([-f64::MAX]).collect();
        let mut members = vec![Vec::new(); fallback + 1];
        let (mut spread, mut tonnes, mut total) = (0.0, f64::MIN_POSITIVE, 0.0);
        for &client in &movable {
            let (place, demand) = (place_of[client], node.problem.demand[client]);
            members[place].push(client);
            excess[place] += demand;
            let own = costs[place][client];
            let others = costs
                .iter()
                .enumerate()
                .filter(|&(other, _)| other != place)
                .map(|(_, costs)| (costs[client] - own).abs());
            let regret = others.fold(f64::INFINITY, f64::min);
            (spread, tonnes, total) =
                (spread + if regret.is_finite() { regret } else { 0.0 }, tonnes + demand, total + own);
        }
        let fines = vec![tune("FI", 1.0) * (spread + 1e-3 * total + 1e-9) / tonnes; fallback + 1];
        Self { node, open, costs, place_of, members, excess, fines, movable, noise: 1e-11 * (1.0 + total), work: 0 }
    }

    /// Searches until `patience` feasible solutions in a row bring no improvement, offering the good ones.
    pub fn search(mut self, patience: usize, visit: &mut Visit) {
        let unserved = |(client, &place): (usize, &usize)| self.costs[place][client].is_infinite();
        if self.place_of.iter().enumerate().any(unserved) {
            return;
        }
        let (mut best, mut fruitless, mut overloaded_for) = (f64::INFINITY, 0, 0);
        let mut random = fastrand::Rng::with_seed(visit.id);
        while fruitless < patience && overloaded_for < 10 + patience && !visit.stop.is_due() {
            self.descend();
            if self.excess.iter().any(|&excess| excess > 0.0) {
                overloaded_for += 1;
                let raised = self.fines.iter_mut().zip(&self.excess).filter(|(_, excess)| **excess > 0.0);
                raised.for_each(|(fine, _)| *fine *= 1.0 + tune("FU", 1.5) * (0.5 + random.f64()));
                continue;
            }
            overloaded_for = 0;
            let site_of: Vec<Option<usize>> =
                self.place_of.iter().map(|&place| self.open.get(place).copied()).collect();
            let objective = self.node.offer(&self.open, &site_of, true, visit);
            fruitless = if objective < best - self.noise { 0 } else { fruitless + 1 };
            best = best.min(objective);
            // A solution that is further from the incumbent than the bound is will not be mended.
            if best - visit.incumbent() > tune("HG", 3.0) * (visit.incumbent() - visit.bound()) {
                break;
            }
            if !self.relocate() {
                self.fines.iter_mut().for_each(|fine| *fine *= tune("FD", 0.3) * (0.5 + random.f64()));
            }
        }
        visit.count(0, self.work);
    }

    /// What adding `tonnes` to a place does to its fine.
    fn fine(&self, place: usize, tonnes: f64) -> f64 {
        self.fines[place] * (max(self.excess[place] + tonnes, 0.0) - max(self.excess[place], 0.0))
    }

    fn shift(&mut self, client: usize, to: usize) {
        let (from, demand) = (self.place_of[client], self.node.problem.demand[client]);
        self.members[from].retain(|&member| member != client);
        self.members[to].push(client);
        self.excess[from] -= demand;
        self.excess[to] += demand;
        self.place_of[client] = to;
    }

    /// Shifts and swaps clients until no such move lowers cost plus fines.
    fn descend(&mut self) {
        let mut unchanged = 0;
        for turn in 0..30 * self.movable.len() {
            unchanged = if self.improve(self.movable[turn % self.movable.len()]) { 0 } else { unchanged + 1 };
            if unchanged >= self.movable.len() {
                break;
            }
        }
    }

    /// Makes the best shift or swap that starts with `client`, if it saves anything.
    fn improve(&mut self, client: usize) -> bool {
        let (from, demands) = (self.place_of[client], &self.node.problem.demand);
        let (demand, here) = (demands[client], &self.costs[from]);
        let relief = self.fine(from, -demand);
        let mut best = (-self.noise, from, None);
        self.work += 2 * self.costs.len() as u64;
        for (to, there) in self.costs.iter().enumerate() {
            // In any saving swap, one of the two clients gains by its own move, fines at the far end aside.
            let moved = there[client] - here[client];
            if moved + relief >= 0.0 || to == from {
                continue;
            }
            let change = moved + relief + self.fine(to, demand);
            best = if change < best.0 { (change, to, None) } else { best };
            self.work += 6 * self.members[to].len() as u64;
            for &other in &self.members[to] {
                let net = demand - demands[other];
                let change = moved + here[other] - there[other] + self.fine(to, net) + self.fine(from, -net);
                best = if change < best.0 { (change, to, Some(other)) } else { best };
            }
        }
        let (_, to, other) = best;
        if to != from {
            self.shift(client, to);
            other.into_iter().for_each(|other| self.shift(other, from));
        }
        to != from
    }

    /// Moves open sites to closed ones that would serve the same clients for less. Returns whether any moved.
    fn relocate(&mut self) -> bool {
        let (node, mut moved) = (self.node, false);
        let (mut reached, mut change) = (vec![0; self.costs.len()], vec![0.0; self.costs.len()]);
        self.work += 2 * node.arcs.len() as u64;
        for &site in &node.free {
            if self.open.contains(&site) {
                continue;
            }
            reached.fill(0);
            change.fill(node.problem.fixed_cost[site]);
            for (client, cost) in node.arcs.of(site) {
                let place = self.place_of[client];
                reached[place] += 1;
                change[place] += cost - self.costs[place][client];
            }
            let saving = |place: usize| {
                let old = self.open[place];
                let load = self.excess[place] + node.domain.room[old];
                let able = node.domain.choices[old] == Choice::Free && reached[place] == self.members[place].len();
                (able && load <= node.domain.room[site]).then(|| {
                    let earned = |rewards: &crate::facility::Rewards| {
                        rewards.with(site, &self.open) - rewards.row(old)[site] - rewards.with(old, &self.open)
                    };
                    (
                        place,
                        node.problem.fixed_cost[old] - change[place]
                            + node.problem.rewards.as_deref().map_or(0.0, earned),
                    )
                })
            };
            let best = (0..self.open.len()).filter_map(saving).max_by(|a, b| a.1.total_cmp(&b.1));
            if let Some((place, _)) = best.filter(|&(_, saving)| saving > self.noise) {
                self.excess[place] += node.domain.room[self.open[place]] - node.domain.room[site];
                (self.open[place], self.costs[place], moved) = (site, column(node, site), true);
            }
        }
        moved
    }
}

/// Every client's cost at a site.
fn column(node: &Subproblem, site: usize) -> Vec<f64> {
    let mut costs = vec![f64::INFINITY; node.problem.clients()];
    node.arcs.of(site).for_each(|(client, cost)| costs[client] = cost);
    costs
}
