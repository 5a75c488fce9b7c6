//! What is left of a facility problem at one node.
//!
//! Fallbacks do double duty here. A client assigned to a site loses its arcs, and that site becomes its fallback.
//! An open site with room for everyone in reach becomes the fallback of all who prefer it, and loses its arcs too.
//! An arc that costs no less than its client's fallback is never needed. So the problem shrinks as the search
//! goes down, and the relaxations see only what is still undecided.

use std::sync::Arc;

use wasteloc_model::Choice;

use super::arcs::Arcs;
use super::count::{Count, Quota};
use super::domain::{Domain, Restriction, Source};
use super::kernels::{max, min};
use super::problem::Problem;

/// The node holds no solution.
pub(super) struct Infeasible;

/// A node spelt out in full. After any change, [`propagate`](super::propagate) must run before it is relaxed.
#[derive(Clone)]
pub(super) struct Subproblem<'a> {
    pub problem: &'a Problem,
    pub domain: Domain,
    /// The arcs still in play, at their full cost.
    pub arcs: Arcs,
    /// For each site, the total demand of its arcs.
    pub reach: Vec<f64>,
    pub open: Vec<usize>,
    pub free: Vec<usize>,
}

impl<'a> Subproblem<'a> {
    pub fn new(problem: &'a Problem, domain: Domain, source: &Source) -> Self {
        let limits = domain.arc_limits();
        let arcs = source.arcs.filtered(|site| {
            let surcharge = source.surcharge.as_ref().map_or(0.0, |surcharge| surcharge[site]);
            let (demand, limits) = (&problem.demand, &limits);
            (domain.choices[site] != Choice::Closed && surcharge.is_finite()).then_some(
                move |client: usize, cost: f64| {
                    let cost = cost + demand[client] * surcharge;
                    (cost, cost < limits[client])
                },
            )
        });
        let mut subproblem =
            Self { problem, domain, arcs, reach: vec![0.0; problem.sites()], open: vec![], free: vec![] };
        source.banned.iter().for_each(|&(site, client)| subproblem.ban(client, site));
        subproblem
    }

    /// Applies one side of a branching.
    pub fn restrict(&mut self, restriction: &Restriction) {
        match *restriction {
            Restriction::Site { site, open } => self.decide(site, open),
            Restriction::Count(count) => self.domain.count = count,
            Restriction::Quota(ref quota) => {
                let branched = &mut self.domain.quotas[self.domain.rules.quotas..];
                match branched.iter_mut().find(|known| Arc::ptr_eq(&known.sites, &quota.sites)) {
                    Some(known) => known.count = quota.count,
                    None => self.domain.quotas.push(quota.clone()),
                }
            }
            Restriction::Assignment { client, site, assigned: false } => self.ban(client, site),
            Restriction::Assignment { client, site, assigned: true } => self.assign(client, site),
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

    /// Makes an arc infinitely dear, so that propagation drops it.
    fn ban(&mut self, client: usize, site: usize) {
        if let Some(arc) = self.arcs.find(client, site) {
            self.arcs.costs[arc] = f64::INFINITY;
        }
    }

    /// Whether a site's capacity could be exceeded.
    pub fn can_overflow(&self, site: usize) -> bool {
        self.reach[site] > self.domain.room[site] && self.reach[site] > 0.0
    }

    /// Whether any site's capacity could be exceeded.
    pub fn is_capacitated(&self) -> bool {
        self.available().any(|site| self.can_overflow(site))
    }

    /// The most demand that a site can still take.
    pub fn holds(&self, site: usize) -> f64 {
        self.reach[site].min(self.domain.room[site]).max(0.0)
    }

    /// The demand of the clients that have no fallback.
    pub fn needy_demands(&self) -> impl Iterator<Item = f64> + Clone {
        let needy = self.problem.demand.iter().zip(&self.domain.fallback).filter(|(_, cost)| cost.is_infinite());
        needy.map(|(&demand, _)| demand)
    }

    /// The sites that are not closed.
    pub fn available(&self) -> impl Iterator<Item = usize> + Clone {
        self.open.iter().chain(&self.free).copied()
    }

    /// The sizes of each place that must open, and has no size yet.
    pub fn forced_places(&self) -> impl Iterator<Item = &[usize]> {
        let places = self.domain.quotas.iter().take(self.domain.rules.quotas);
        let is_owed = |quota: &&Quota| {
            let possible = (quota.count.least > 0).then(|| quota.possible(&self.domain.choices));
            possible.is_some_and(|possible| possible.least == 0 && possible.most > 0)
        };
        places.filter(is_owed).map(|quota| &quota.sites[..])
    }

    /// How many of the free sites may open.
    pub fn vacancies(&self) -> Count {
        self.domain.count.less(self.open.len())
    }

    /// For each client, the costs of its cheapest and its dearest choice.
    pub fn cheapest_and_dearest(&self) -> (Vec<f64>, Vec<f64>) {
        let mut cheapest = self.domain.fallback.clone();
        let mut dearest: Vec<f64> = cheapest.iter().map(|&cost| if cost.is_finite() { cost } else { 0.0 }).collect();
        for (&client, &cost) in self.arcs.clients.iter().zip(&self.arcs.costs) {
            let client = client as usize;
            (cheapest[client], dearest[client]) = (min(cheapest[client], cost), max(dearest[client], cost));
        }
        (cheapest, dearest)
    }

    /// For each client, its cheapest way to be served by `open` sites, whatever their room.
    pub fn nearest(&self, open: &[usize]) -> Vec<Option<usize>> {
        let (mut costs, mut site_of) = (self.domain.fallback.clone(), vec![None; self.problem.clients()]);
        for &site in open {
            for (client, cost) in self.arcs.of(site) {
                if cost < costs[client] {
                    (costs[client], site_of[client]) = (cost, Some(site));
                }
            }
        }
        site_of
    }
}
