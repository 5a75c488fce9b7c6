//! A [debug solution](crate::debug) as it stands in a node.
//!
//! Some rules swap a solution for one that is no worse: they send a client to a cheaper fallback, close a site that serves
//! nobody, or open one that costs nothing. So the known solution is first adapted in just those ways.

use wasteloc_model::{Choice, fits};

use super::layout::{Layout, Visit};
use super::subproblem::Subproblem;
use crate::debug::{DebugSolution, Known};

impl Subproblem<'_> {
    /// Takes a step. If it loses the debug solution, or leaves a bound above it, the solve fails.
    pub fn checked<T>(&mut self, name: &str, visit: &mut Visit, step: impl FnOnce(&mut Self, &mut Visit) -> T) -> T {
        let Some(known) = visit.options.debug_solution.as_deref() else { return step(self, visit) };
        let (before, inherited) = (self.objective_of(known), visit.bound());
        let result = step(self, visit);
        #[cfg(test)]
        super::planted_faults::commit(known, name, self, visit);
        let raised = if visit.bound() > inherited { visit.bound() } else { f64::NEG_INFINITY };
        visit.assert_kept(before, self.objective_of(known).max(raised), name);
        result
    }

    /// The objective of the known solution. Infinite if this node does not hold it.
    pub fn objective_of(&self, known: &DebugSolution) -> f64 {
        let mut solution = self.project(&self.translate(known.of(self.problem.network)));
        let domain = &self.domain;
        let mut is_open = vec![false; self.problem.sites()];
        solution.open.iter().for_each(|&site| is_open[site] = true);
        let meets_quotas = |is_open: &[bool]| domain.quotas.iter().all(|quota| quota.is_met(is_open));

        for site in solution.open.clone() {
            let is_idle = domain.choices[site] == Choice::Free && !solution.site_of.contains(&Some(site));
            if is_idle && self.problem.rewards.is_none() && solution.open.len() > domain.count.least {
                is_open[site] = false;
                is_open[site] = !meets_quotas(&is_open);
                solution.open.retain(|&other| is_open[other]);
            }
        }
        let missing = domain.count.least.saturating_sub(solution.open.len());
        let padding: Vec<usize> = domain.sites(Choice::Free).filter(|&site| !is_open[site]).take(missing).collect();
        padding.iter().for_each(|&site| is_open[site] = true);
        solution.open.extend(padding);

        let is_held = domain.count.contains(solution.open.len()) && meets_quotas(&is_open);
        self.lay_out(&solution).filter(|_| is_held).map_or(f64::INFINITY, |layout| {
            let (cost, reward) = self.cost_and_reward(&layout);
            cost - reward
        })
    }

    /// The known solution in this problem's numbering, with each place at the cheapest size still allowed that holds it.
    fn translate(&self, known: &Known) -> Layout {
        let (problem, choices) = (self.problem, &self.domain.choices);
        let destinations = self.domain.rules.destinations.clone();
        let mut layout = Layout { site_of: vec![None; problem.clients()], destinations, ..Layout::default() };
        for &place in &known.open {
            let served = || (0..problem.clients()).filter(|&it| known.place_of[problem.client_ids[it]] == Some(place));
            let load: f64 = served().map(|client| problem.demand[client]).sum();
            let sizes = problem.sizes_at(place).iter().copied();
            let allowed =
                sizes.clone().filter(|&site| choices[site] == Choice::Free && fits(load, problem.capacity[site]));
            let cheapest = allowed.min_by(|&a, &b| problem.fixed_cost[a].total_cmp(&problem.fixed_cost[b]));
            let site = sizes.clone().find(|&site| choices[site] == Choice::Open).or(cheapest);
            served().for_each(|client| layout.site_of[client] = site);
            layout.open.extend(site);
        }
        for gate in problem.sites() - problem.gates()..problem.sites() {
            let enters =
                |&client: &usize| known.destination_of[problem.client_ids[client]] == Some(problem.place_of[gate]);
            (0..problem.clients()).filter(enters).for_each(|client| layout.site_of[client] = Some(gate));
        }
        layout
    }
}
