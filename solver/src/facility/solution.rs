//! Costing a solution of a node, and offering it to the search.
//!
//! A cost is always added up afresh from terms of one sign, never by taking one large sum from another.

use std::sync::Arc;

use wasteloc_model::{Choice, fits, most_load};

use super::layout::{Layout, Visit};
use super::sinks::Shipment;
use super::subproblem::Subproblem;
use crate::events::Step;
use crate::search::Objective;

/// As a share of the objective.
const NEXT_TO_NOTHING: f64 = 5e-10;

/// The sites to open, and for each client the site of one of its arcs in play, or `None` for its fallback.
#[derive(Clone, Default)]
pub(super) struct Solution {
    /// It includes the sites fixed open.
    pub open: Vec<usize>,
    pub site_of: Vec<Option<usize>>,
}

impl Subproblem<'_> {
    /// The solution that opens `open`, and sends each client its cheapest way.
    pub fn with_nearest(&self, open: Vec<usize>) -> Solution {
        Solution { site_of: self.nearest(&open), open }
    }

    /// A layout from elsewhere in the tree, as far as this node allows it. A client whose arc is gone takes its fallback.
    pub fn project(&self, layout: &Layout) -> Solution {
        let (choices, proper) = (&self.domain.choices, self.problem.sites() - self.problem.gates());
        let is_free = |&site: &usize| site < proper && choices[site] == Choice::Free;
        let open = self.domain.sites(Choice::Open).chain(layout.open.iter().copied().filter(is_free)).collect();
        let same_gates = self.problem.gates() > 0 && layout.destinations == self.domain.rules.destinations;
        let kept = |(client, site): (usize, &Option<usize>)| {
            site.filter(|&site| (site < proper || same_gates) && !self.domain.assigned[client]).filter(|&site| {
                choices[site] != Choice::Closed && self.arcs.cost(client, site).is_some_and(f64::is_finite)
            })
        };
        Solution { open, site_of: layout.site_of.iter().enumerate().map(kept).collect() }
    }

    /// Spells a solution out. `None` if it breaks one of the tree's rules.
    pub fn lay_out(&self, solution: &Solution) -> Option<Layout> {
        let (problem, domain) = (self.problem, &self.domain);
        let (mut site_of, mut loads, mut hauls) = (solution.site_of.clone(), vec![0.0; problem.sites()], 0.0);
        for (client, site) in site_of.iter_mut().enumerate() {
            hauls += site.map_or(Some(domain.fallback[client]), |site| self.arcs.cost(client, site))?;
            *site = site.or(domain.fallback_site[client].map(|site| site as usize));
            // Loads are added up in order of client, as the independent check does, so the two agree to the last bit.
            site.iter().for_each(|&site| loads[site] += problem.demand[client]);
        }
        let mut open = solution.open.clone();
        open.sort_unstable();
        let all_fit = open.iter().all(|&site| fits(loads[site], problem.capacity[site]));
        if !(hauls.is_finite() && all_fit && self.keeps_rules(&open)) {
            return None;
        }
        let mut shipments = Vec::new();
        if let Some(sinks) = &problem.sinks {
            shipments = sinks.transport(&loads, |capacity| problem.rounding().down(most_load(capacity)))?;
            hauls += sinks.cost(&shipments);
        }
        Some(Layout { open, site_of, destinations: Arc::clone(&domain.rules.destinations), shipments, hauls })
    }

    fn keeps_rules(&self, open: &[usize]) -> bool {
        let (rules, mut is_open) = (&self.domain.rules, Vec::new());
        if rules.quotas > 0 {
            is_open.resize(self.problem.sites(), false);
            open.iter().for_each(|&site| is_open[site] = true);
        }
        rules.count.contains(open.len()) && self.domain.quotas[..rules.quotas].iter().all(|it| it.is_met(&is_open))
    }

    /// All that a layout pays, and its reward.
    pub fn cost_and_reward(&self, layout: &Layout) -> (f64, f64) {
        let fixed: f64 = layout.open.iter().map(|&site| self.problem.fixed_cost[site]).sum();
        (self.domain.constant + layout.hauls + fixed, self.problem.reward(&layout.open))
    }

    /// Offers a solution to the search, if it is feasible. Returns its objective, which is otherwise infinite.
    pub fn offer(&self, solution: &Solution, heuristic: bool, visit: &mut Visit) -> Objective {
        let Some(mut layout) = self.lay_out(solution) else { return Objective::NONE };
        self.cut_to_size(&mut layout);
        let outline = visit.outline;
        let objective_of = |layout: &Layout| {
            let (cost, reward) = self.cost_and_reward(layout);
            outline.objective(cost, reward)
        };
        let objective = objective_of(&layout);
        if visit.would_accept(objective.value) {
            let tidied = if self.close_idle_sites(&mut layout) { objective_of(&layout) } else { objective };
            self.keep_to_capacities(&mut layout, tidied.value);
            visit.offer(tidied, layout, |layout| Step::Incumbent {
                objective: tidied.value,
                incinerator: layout.destinations.first().copied(),
                incinerators: layout.destinations.to_vec(),
                open: self.problem.places(&layout.open),
                heuristic,
            });
        }
        objective
    }

    /// For each site, the demand that it serves.
    fn loads(&self, layout: &Layout) -> Vec<f64> {
        let mut loads = vec![0.0; self.problem.sites()];
        for (site, demand) in layout.site_of.iter().zip(&self.problem.demand) {
            site.iter().for_each(|&site| loads[site] += demand);
        }
        loads
    }

    /// Builds each place at the cheapest size that holds its load. A part of a larger node must keep to that node's sizes.
    fn cut_to_size(&self, layout: &mut Layout) {
        let problem = self.problem;
        if problem.quotas.is_empty() || self.domain.rules.choices != problem.choices {
            return;
        }
        let (loads, mut sized) = (self.loads(layout), (0..problem.sites()).collect::<Vec<usize>>());
        for site in layout.open.iter_mut().filter(|site| **site < problem.sites() - problem.gates()) {
            let sizes = problem.sizes_at(problem.place_of[*site]).iter().copied();
            let cheapest = sizes.rev().find(|&size| fits(loads[*site], problem.capacity[size])).unwrap_or(*site);
            sized[std::mem::replace(site, cheapest)] = cheapest;
        }
        layout.open.sort_unstable();
        layout.site_of.iter_mut().flatten().for_each(|site| *site = sized[*site]);
        layout.shipments.iter_mut().for_each(|shipment| shipment.site = sized[shipment.site]);
    }

    /// The search fills a sink as far as the check allows, since a bound must hold for every plan that passes. But that
    /// allowance is for rounding error, so a plan keeps to the capacity itself where that costs next to nothing.
    fn keep_to_capacities(&self, layout: &mut Layout, objective: f64) {
        let Some(sinks) = &self.problem.sinks else { return };
        let is_cheap = |exact: &Vec<Shipment>| {
            sinks.cost(exact) - sinks.cost(&layout.shipments) <= NEXT_TO_NOTHING * objective.abs()
        };
        if let Some(exact) = sinks.transport(&self.loads(layout), |capacity| capacity).filter(is_cheap) {
            layout.shipments = exact;
        }
    }

    /// Closes each site that serves nobody, earns no more than it costs, and may close. Returns whether any did.
    pub fn close_idle_sites(&self, layout: &mut Layout) -> bool {
        let (problem, at_first) = (self.problem, layout.open.len());
        let mut needed: Vec<bool> = self.domain.rules.choices.iter().map(|&choice| choice == Choice::Open).collect();
        layout.site_of.iter().flatten().for_each(|&site| needed[site] = true);
        let reward = |site: usize, open: &[usize]| problem.rewards.as_ref().map_or(0.0, |it| it.with(site, open));
        // Closing one site lowers the others' rewards, so go round again until none closes.
        loop {
            let before = layout.open.clone();
            for &site in before.iter().filter(|&&site| !needed[site]) {
                if reward(site, &layout.open) <= problem.fixed_cost[site] {
                    let others: Vec<usize> = layout.open.iter().copied().filter(|&other| other != site).collect();
                    layout.open = if self.keeps_rules(&others) { others } else { std::mem::take(&mut layout.open) };
                }
            }
            if layout.open.len() == before.len() {
                return layout.open.len() < at_first;
            }
        }
    }
}
