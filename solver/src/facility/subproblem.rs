//! What is left of a facility problem at one node.
//!
//! Fallbacks do double duty here. A client assigned to a site loses its arcs, and that site becomes its fallback.
//! An open site with room for everyone in reach becomes the fallback of all who prefer it, and loses its arcs too.
//! An arc that costs no less than its client's fallback is never needed. So the problem shrinks as the search
//! goes down, and the relaxations see only what is still undecided.

use std::sync::Arc;

use wasteloc_model::Choice;

use super::node::{Restriction, Source};
use super::{Arcs, Count, Layout, Problem, Visit};
use crate::events::Step;

/// The decisions taken on the way to a node.
#[derive(Clone)]
pub(super) struct Domain {
    pub choices: Vec<Choice>,
    /// For each site, the capacity that assigned clients have left. Negative once it takes nobody more.
    pub room: Vec<f64>,
    /// For each client, the cost of its fallback. Infinite if it has none.
    pub fallback: Vec<f64>,
    /// The site behind each fallback, if there is one.
    pub fallback_site: Vec<Option<u32>>,
    /// For each client, whether it is bound to its fallback.
    pub assigned: Vec<bool>,
    pub count: Count,
    pub constant: f64,
    pub destinations: Arc<[usize]>,
    /// A valid curvature for the free sites, and how many of them there were when it was computed.
    pub curvature: Option<(f64, usize)>,
    /// Whether the root's relaxation foretold a large tree.
    pub hard: bool,
}

impl Domain {
    pub fn new(problem: &Problem, fallback: Vec<f64>, constant: f64, count: Count, destinations: Vec<usize>) -> Self {
        Self {
            choices: problem.choices.clone(),
            room: (0..problem.sites()).map(|site| problem.room(site)).collect(),
            fallback,
            fallback_site: vec![None; problem.clients()],
            assigned: vec![false; problem.clients()],
            count,
            constant,
            destinations: destinations.into(),
            curvature: None,
            hard: false,
        }
    }

    /// The sites with the given choice, in ascending order.
    pub fn sites(&self, choice: Choice) -> impl Iterator<Item = usize> {
        (0..self.choices.len()).filter(move |&site| self.choices[site] == choice)
    }

    /// For each client, the cost from which its arcs are useless.
    pub fn arc_limits(&self) -> Vec<f64> {
        let limit = |(&fallback, &assigned): (&f64, &bool)| if assigned { f64::NEG_INFINITY } else { fallback };
        self.fallback.iter().zip(&self.assigned).map(limit).collect()
    }
}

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
    pub fn restrict(&mut self, restriction: Restriction) {
        match restriction {
            Restriction::Site { site, open } => self.decide(site, open),
            Restriction::Count(count) => self.domain.count = count,
            Restriction::Assignment { client, site, assigned: false } => self.ban(client, site),
            Restriction::Assignment { client, site, assigned: true } => {
                let cost = self.arcs.cost(client, site).expect("branching chooses among the arcs in play");
                self.assign(client, site, cost);
            }
        }
    }

    pub fn decide(&mut self, site: usize, open: bool) {
        self.domain.choices[site] = if open { Choice::Open } else { Choice::Closed };
    }

    /// Binds a client to a site, which opens.
    pub fn assign(&mut self, client: usize, site: usize, cost: f64) {
        self.decide(site, true);
        self.domain.room[site] -= self.problem.demand[client];
        self.domain.fallback[client] = cost;
        self.domain.fallback_site[client] = Some(site as u32);
        self.domain.assigned[client] = true;
    }

    /// Makes an arc infinitely dear, so that propagation drops it.
    fn ban(&mut self, client: usize, site: usize) {
        if let Some(arc) = self.arcs.range(site).find(|&arc| self.arcs.clients[arc] as usize == client) {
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

    /// The sites that are not closed.
    pub fn available(&self) -> impl Iterator<Item = usize> + Clone {
        self.open.iter().chain(&self.free).copied()
    }

    /// How many of the free sites may open.
    pub fn vacancies(&self) -> Count {
        let Count { least, most } = self.domain.count;
        Count { least: least.saturating_sub(self.open.len()), most: most - self.open.len() }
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

    /// The objective of opening `open` and sending each client along an arc, or to its fallback for `None`.
    /// It is infinite if that breaks a rule.
    pub fn objective(&self, open: &[usize], site_of: &[Option<usize>]) -> f64 {
        let (problem, domain) = (self.problem, &self.domain);
        let mut costs: Vec<f64> = (site_of.iter().zip(&domain.fallback))
            .map(|(site, &fallback)| if site.is_some() { f64::INFINITY } else { fallback })
            .collect();
        let mut objective = domain.constant - problem.reward(open);
        for &site in open {
            let mut load = 0.0;
            for (client, cost) in self.arcs.of(site).filter(|&(client, _)| site_of[client] == Some(site)) {
                costs[client] = cost;
                load += problem.demand[client];
            }
            objective += if load <= domain.room[site].max(0.0) { problem.fixed_cost[site] } else { f64::INFINITY };
        }
        let allowed = (problem.count.least..=problem.count.most).contains(&open.len());
        if allowed { objective + costs.iter().sum::<f64>() } else { f64::INFINITY }
    }

    /// Offers a solution to the search, if it is feasible. `open` must include the sites fixed open.
    /// Returns its objective.
    pub fn offer(&self, open: &[usize], site_of: &[Option<usize>], heuristic: bool, visit: &mut Visit) -> f64 {
        let objective = self.objective(open, site_of);
        if objective >= visit.cutoff() {
            return objective;
        }
        let fallback_sites = self.domain.fallback_site.iter().map(|site| site.map(|site| site as usize));
        let mut layout = Layout {
            open: open.to_vec(),
            site_of: site_of.iter().zip(fallback_sites).map(|(site, fallback)| site.or(fallback)).collect(),
            destination: self.domain.destinations.first().copied(),
        };
        layout.open.sort_unstable();
        let net_cost = |open: &[usize]| {
            open.iter().map(|&site| self.problem.fixed_cost[site]).sum::<f64>() - self.problem.reward(open)
        };
        let before = net_cost(&layout.open);
        layout.close_pointless_sites(self.problem);
        let tidied = objective - (before - net_cost(&layout.open));
        visit.offer(tidied, layout, |layout| Step::Incumbent {
            objective: tidied,
            incinerator: layout.destination,
            open: layout.open.clone(),
            heuristic,
        });
        objective
    }
}
