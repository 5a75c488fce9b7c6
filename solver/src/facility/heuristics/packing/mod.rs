//! Local search under capacities: repair an assignment, improve it, and move sites to suit it.
//!
//! Tight capacities leave few feasible moves, so overloads are allowed at a **fine** per unit, set site by site.
//! [`clients`] shift and swap while that lowers cost plus fines. Then fines rise where a site is still overloaded, or
//! fall if none is, and the search goes on. It so crosses the edge of feasibility again and again, near cheap
//! solutions, which is Glover's **strategic oscillation**. When moving clients is not enough, [`sites`] move too.

mod clients;
mod sites;

use wasteloc_model::Choice;

use crate::facility::dual::Flow;
use crate::facility::variables::Proposal;
use crate::facility::variables::Subproblem;
use crate::facility::variables::Visit;
use crate::kernels::max;
use crate::search::Stop;
use clients::Stamps;

/// Sites are known here by their place in `open`. The place after the last is the fallback, which has no limit.
pub(crate) struct Packing<'a> {
    node: &'a Subproblem<'a>,
    open: Vec<usize>,
    /// The sites that are fixed open and have no arcs. They count and earn rewards, but need no place.
    settled: Vec<usize>,
    /// `costs[place][client]`, infinite where there is no arc.
    costs: Vec<Vec<f64>>,
    /// The finite ones again, by client.
    options: Vec<Vec<(usize, f64)>>,
    stamps: Stamps,
    place_of: Vec<usize>,
    members: Vec<Vec<usize>>,
    /// For each place, its load less its room.
    excess: Vec<f64>,
    fines: Vec<f64>,
    /// The clients that have an arc to some open site.
    movable: Vec<usize>,
    /// About what all hauls cost. It tells a real saving from rounding error.
    magnitude: f64,
    work: u64,
}

impl<'a> Packing<'a> {
    /// Sends each client where most of its flow goes among the `open` sites, or else to its cheapest choice.
    /// `None` if the search must stop first.
    pub fn new(node: &'a Subproblem<'a>, open: Vec<usize>, flows: &[Flow], stop: &Stop) -> Option<Self> {
        let is_settled = |&site: &usize| node.domain.choices[site] == Choice::Open && node.arcs.range(site).is_empty();
        let (settled, open): (Vec<usize>, Vec<usize>) = open.into_iter().partition(is_settled);
        let clients = node.problem.clients();
        let fallback = open.len();
        let mut costs: Vec<Vec<f64>> = stop.cut_short(&open).map(|&site| column(node, site)).collect();
        if costs.len() < open.len() {
            return None;
        }
        costs.push(node.domain.fallback.clone());
        let mut places = vec![None; node.problem.sites()];
        for (place, &site) in open.iter().enumerate() {
            places[site] = Some(place);
        }
        let place = |site: &Option<usize>| site.and_then(|site| places[site]).unwrap_or(fallback);
        let mut place_of: Vec<usize> = node.nearest(&open).iter().map(place).collect();
        let movable: Vec<usize> = (0..clients).filter(|&client| place_of[client] != fallback).collect();
        let mut shares = vec![0.3; clients];
        for flow in flows {
            if let Some(place) = places[flow.site]
                .filter(|&place| flow.share > shares[flow.client] && costs[place][flow.client].is_finite())
            {
                (place_of[flow.client], shares[flow.client]) = (place, flow.share);
            }
        }

        let mut excess: Vec<f64> = open.iter().map(|&site| -node.domain.room[site].max(0.0)).collect();
        excess.push(-f64::MAX);
        let mut members = vec![Vec::new(); fallback + 1];
        // The first fine is what it typically costs to move a unit of demand to its next best place.
        let own = |client: usize| costs[place_of[client]][client];
        let mut regrets: Vec<f64> = (0..clients).map(|client| (costs[fallback][client] - own(client)).abs()).collect();
        for (place, &site) in open.iter().enumerate() {
            for (client, cost) in node.arcs.of(site).filter(|&(client, _)| place_of[client] != place) {
                regrets[client] = regrets[client].min((cost - own(client)).abs());
            }
        }
        let mut regret = 0.0;
        let mut tonnes = f64::MIN_POSITIVE;
        let mut magnitude = 1.0;
        for &client in &movable {
            let place = place_of[client];
            let demand = node.problem.demand[client];
            members[place].push(client);
            excess[place] += demand;
            regret += if regrets[client].is_finite() { regrets[client] } else { 0.0 };
            (tonnes, magnitude) = (tonnes + demand, magnitude + own(client));
        }
        let fines = vec![(regret + 1e-3 * magnitude) / tonnes; fallback + 1];
        let work = (2 * clients * fallback) as u64;
        let options = options(node, &open);
        let stamps = Stamps::new(fallback + 1, clients);
        Some(Self {
            node,
            open,
            settled,
            costs,
            options,
            stamps,
            place_of,
            members,
            excess,
            fines,
            movable,
            magnitude,
            work,
        })
    }

    /// Searches, offering the `node` that it is a view of the solutions that it meets, until `patience` of them in a row bring no improvement.
    /// It may move `repairs` sites in order to become feasible.
    pub fn search(mut self, node: &Subproblem, patience: usize, mut repairs: usize, visit: &mut Visit) {
        let mut best = f64::INFINITY;
        let mut fruitless = 0;
        let mut overloaded_for = 0;
        let mut random = fastrand::Rng::with_seed(visit.id);
        while fruitless < patience && overloaded_for < 10 + patience && !visit.stop.is_due() {
            if self.needs_other_sites() || (overloaded_for >= 5 && repairs > 0 && best.is_infinite()) {
                if repairs == 0 || !self.relieve(&mut random, visit.stop) {
                    break;
                }
                (repairs, overloaded_for) = (repairs - 1, 0);
                continue;
            }
            self.descend(visit.stop);
            if self.excess.iter().any(|&excess| excess > 0.0) {
                overloaded_for += 1;
                for place in (0..self.open.len()).filter(|&place| self.excess[place] > 0.0) {
                    self.fines[place] *= 1.0 + 1.5 * (0.5 + random.f64());
                    self.stamps.touch(place);
                }
                continue;
            }
            overloaded_for = 0;
            let site_of: Vec<Option<usize>> =
                self.place_of.iter().map(|&place| self.open.get(place).copied()).collect();
            let proposal = Proposal { open: [&self.open[..], &self.settled].concat(), site_of };
            let objective = node.offer_from(self.node, proposal, visit);
            fruitless = if objective < best - self.noise() { 0 } else { fruitless + 1 };
            best = best.min(objective);
            // A solution much further above the incumbent than the bound is below it will not be mended.
            if best - visit.incumbent() > 3.0 * (visit.incumbent() - visit.bound()) {
                break;
            }
            if self.recentre(visit.stop) {
                self.options = options(self.node, &self.open);
            } else {
                for fine in &mut self.fines {
                    *fine *= 0.3 * (0.5 + random.f64());
                }
            }
            self.stamps = Stamps::new(self.costs.len(), self.place_of.len());
        }
        visit.count(0, self.work);
    }

    /// Whether no moving of clients can help: one has nowhere to go, or those without a fallback need more room than there is.
    fn needs_other_sites(&self) -> bool {
        let node = self.node;
        let needy = self.movable.iter().filter(|&&client| node.domain.fallback[client].is_infinite());
        let demand: f64 = needy.map(|&client| node.problem.demand[client]).sum();
        let room: f64 = self.open.iter().map(|&site| node.domain.room[site].max(0.0)).sum();
        demand > node.problem.rounding().up(room)
            || (0..self.place_of.len()).any(|client| self.cost(client).is_infinite())
    }

    /// What a client pays now.
    fn cost(&self, client: usize) -> f64 {
        self.costs[self.place_of[client]][client]
    }

    /// What adding `tonnes` to a place does to its fine.
    fn fine(&self, place: usize, tonnes: f64) -> f64 {
        self.fines[place] * (max(self.excess[place] + tonnes, 0.0) - max(self.excess[place], 0.0))
    }

    /// Savings below this are rounding error.
    fn noise(&self) -> f64 {
        1e-11 * self.magnitude
    }
}

/// For each client, the `(place, cost)` of those that can take it, the cheapest first.
fn options(node: &Subproblem, open: &[usize]) -> Vec<Vec<(usize, f64)>> {
    let fallback = |&cost: &f64| Vec::from_iter(cost.is_finite().then_some((open.len(), cost)));
    let mut options: Vec<Vec<(usize, f64)>> = node.domain.fallback.iter().map(fallback).collect();
    for (place, &site) in open.iter().enumerate() {
        for (client, cost) in node.arcs.of(site) {
            options[client].push((place, cost));
        }
    }
    for own in &mut options {
        own.sort_by(|a, b| a.1.total_cmp(&b.1));
    }
    options
}

/// Every client's cost at a site.
fn column(node: &Subproblem, site: usize) -> Vec<f64> {
    let mut costs = vec![f64::INFINITY; node.problem.clients()];
    for (client, cost) in node.arcs.of(site) {
        costs[client] = cost;
    }
    costs
}
