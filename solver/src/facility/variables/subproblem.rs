//! What is left of a facility problem at one node.
//!
//! Fallbacks do double duty here. A client assigned to a site loses its arcs, and that site becomes its fallback.
//! An open site with room for everyone in reach becomes the fallback of all who prefer it, and loses its arcs too.
//! An arc that costs no less than its client's fallback is never needed. So the problem shrinks as the search
//! goes down, and the relaxations see only what is still undecided.

use std::sync::Arc;

use wasteloc_model::Choice;

use super::domain::{Domain, Restriction};
use crate::facility::problem::{Arcs, Count, Level, Problem};
use crate::kernels::{max, min};

/// The node holds no solution.
pub(crate) struct Infeasible;

/// A [`Domain`] spelt out, while its node is visited. After any change it must be propagated before it is relaxed.
#[derive(Clone)]
pub(crate) struct Subproblem<'a> {
    pub problem: &'a Problem,
    pub domain: Domain,
    /// The arcs still in play, at their full cost.
    pub arcs: Arcs,
    /// For each site, the total demand of its arcs.
    pub reach: Vec<f64>,
    /// The sites that are fixed open, on both levels.
    pub open: Vec<usize>,
    /// The free sites of the first level, and of the second.
    pub free: Vec<usize>,
    pub free_plants: Vec<usize>,
}

impl<'a> Subproblem<'a> {
    pub fn new(problem: &'a Problem, domain: Domain) -> Self {
        let limits = domain.arc_limits();
        let arcs = domain.arcs.filtered(|site| {
            let surcharge = domain.surcharges.as_ref().map_or(0.0, |surcharges| surcharges[site]);
            let demand = &problem.demand;
            let limits = &limits;
            let sieve = move |client: usize, cost: f64| {
                let cost = cost + demand[client] * surcharge;
                (cost, cost < limits[client])
            };
            (domain.choices[site] != Choice::Closed && surcharge.is_finite()).then_some(sieve)
        });
        let reach = vec![0.0; problem.sites()];
        let mut subproblem = Self { problem, domain, arcs, reach, open: vec![], free: vec![], free_plants: vec![] };
        for index in 0..subproblem.domain.banned.len() {
            let (client, site) = subproblem.domain.banned[index];
            subproblem.remove_arc(client, site);
        }
        subproblem
    }

    /// Packs what is left for the nodes to come. Also returns about how many bytes that takes.
    ///
    /// They pass over their table of arcs several times, so a smaller one saves time. But each new table takes memory, so
    /// the larger it is, the more it must have shrunk. A root's is always worth it.
    pub fn pack(&self, is_root: bool) -> (Arc<Domain>, usize) {
        let left = self.arcs.len();
        let inherited = self.domain.arcs.len();
        let has_shrunk = match left {
            0..2_000 => true,
            2_000..100_000 => 5 * left <= 4 * inherited,
            _ => 4 * left <= inherited,
        };
        let mut domain = self.domain.clone();
        let mut bytes = domain.bytes();
        if has_shrunk || is_root {
            bytes += self.arcs.bytes();
            domain.arcs = Arc::new(self.arcs.clone());
            domain.surcharges = None;
            domain.banned.clear();
        }
        (Arc::new(domain), bytes)
    }

    /// Applies one side of a branching.
    pub fn restrict(&mut self, restriction: &Restriction) {
        match *restriction {
            Restriction::Site { site, open } => self.decide(site, open),
            Restriction::Count(level, count) => self.domain.counts[level] = count,
            Restriction::Quota(ref quota) => {
                match self.domain.quotas.iter_mut().find(|known| Arc::ptr_eq(&known.sites, &quota.sites)) {
                    Some(known) => known.count = quota.count,
                    None => self.domain.quotas.push(quota.clone()),
                }
            }
            Restriction::Assignment { client, site, assigned: true } => self.assign(client, site),
            Restriction::Assignment { client, site, assigned: false } => {
                self.domain.banned.push((client, site));
                self.remove_arc(client, site);
            }
        }
    }

    pub fn decide(&mut self, site: usize, open: bool) {
        self.domain.choices[site] = if open { Choice::Open } else { Choice::Closed };
    }

    /// Binds a client to a site that it has an arc to.
    pub fn assign(&mut self, client: usize, site: usize) {
        let cost = self.arcs.cost(client, site).expect("only arcs in play are assigned");
        self.domain.assign(client, self.problem.demand[client], site, cost);
    }

    /// Makes each of a site's arcs dearer by so much for a unit.
    pub fn add_surcharge(&mut self, site: usize, surcharge: f64) {
        for arc in self.arcs.range(site) {
            self.arcs.costs[arc] += self.problem.demand[self.arcs.clients[arc] as usize] * surcharge;
        }
    }

    /// Makes an arc infinitely dear, so that propagation drops it.
    fn remove_arc(&mut self, client: usize, site: usize) {
        if let Some(arc) = self.arcs.find(client, site) {
            self.arcs.costs[arc] = f64::INFINITY;
        }
    }

    /// Whether a site's capacity could be exceeded by its arcs.
    pub fn can_overflow(&self, site: usize) -> bool {
        self.reach[site] > self.domain.room[site] && self.reach[site] > 0.0
    }

    /// Whether any site's could.
    pub fn is_capacitated(&self) -> bool {
        self.available().any(|site| self.can_overflow(site))
    }

    /// Whether it may not be best for each client to take its cheapest open site.
    pub fn couples_clients(&self) -> bool {
        !self.domain.has_final_costs() || self.is_capacitated()
    }

    /// Whether it may be best to divide a client.
    pub fn divides_clients(&self) -> bool {
        self.problem.split && self.couples_clients()
    }

    /// The most demand that a site can still take by its arcs.
    pub fn holds(&self, site: usize) -> f64 {
        self.reach[site].min(self.domain.room[site]).max(0.0)
    }

    /// For each client, whether it needs one of the open sites or of the first level's.
    pub fn needy(&self) -> Vec<bool> {
        let mut needy: Vec<bool> = self.domain.fallback.iter().map(|cost| cost.is_infinite()).collect();
        for (client, _) in self.free_plants.iter().flat_map(|&plant| self.arcs.of(plant)) {
            needy[client] = false;
        }
        needy
    }

    /// The demands of those clients.
    pub fn needy_demands(&self) -> Vec<f64> {
        self.problem.demand.iter().zip(self.needy()).filter(|(_, needy)| *needy).map(|(&demand, _)| demand).collect()
    }

    /// The sites that are not closed: the open ones, and then the free ones of each level.
    pub fn available(&self) -> impl Iterator<Item = usize> + Clone {
        self.open.iter().chain(&self.free).chain(&self.free_plants).copied()
    }

    pub fn open_on(&self, level: Level) -> &[usize] {
        let first_plant = self.problem.first_plant();
        let (first, second) = self.open.split_at(self.open.partition_point(|&site| site < first_plant));
        [first, second][level]
    }

    pub fn free_on(&self, level: Level) -> &[usize] {
        [&self.free, &self.free_plants][level]
    }

    /// How many of a level's free sites may open.
    pub fn vacancies_on(&self, level: Level) -> Count {
        self.domain.counts[level].less(self.open_on(level).len())
    }

    pub fn vacancies(&self) -> Count {
        self.vacancies_on(Level::First)
    }

    /// How many sites may be open on both levels together, free plants aside.
    pub fn count(&self) -> Count {
        let Count { least, most } = self.vacancies();
        Count { least: self.open.len() + least, most: self.open.len() + most }
    }

    /// For each client, the costs of its cheapest and its dearest choice.
    pub fn cheapest_and_dearest(&self) -> (Vec<f64>, Vec<f64>) {
        let mut cheapest = self.domain.fallback.clone();
        let mut dearest: Vec<f64> = cheapest.iter().map(|&cost| if cost.is_finite() { cost } else { 0.0 }).collect();
        for (&client, &cost) in self.arcs.clients.iter().zip(&self.arcs.costs) {
            let client = client as usize;
            cheapest[client] = min(cheapest[client], cost);
            dearest[client] = max(dearest[client], cost);
        }
        (cheapest, dearest)
    }

    /// For each client, its cheapest way to be served by `open` sites, whatever their room.
    pub fn nearest(&self, open: &[usize]) -> Vec<Option<usize>> {
        let mut costs = self.domain.fallback.clone();
        let mut site_of = vec![None; self.problem.clients()];
        for &site in open {
            for (client, cost) in self.arcs.of(site) {
                if cost < costs[client] {
                    costs[client] = cost;
                    site_of[client] = Some(site);
                }
            }
        }
        site_of
    }

    /// The places that may still have an incinerator, for events.
    pub fn incinerators(&self) -> Vec<usize> {
        let sites: Vec<usize> = self.available().collect();
        [self.problem.places(wasteloc_model::Facility::Incinerator, &sites), self.domain.rules.destinations.clone()]
            .concat()
    }
}
