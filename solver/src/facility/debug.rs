//! A [debug solution](crate::debug) as it stands in a node.
//!
//! Dominance rules swap a solution for one that is no worse: they send a client to a cheaper fallback, close a site that serves
//! nobody, or open one that costs nothing. So the known solution is first adapted in just those ways.

use wasteloc_model::{Choice, fits};

use super::problem::Level;
use super::propagate::place_plants;
use super::variables::{Solution, Subproblem, Visit};
use crate::debug::DebugSolution;

impl Subproblem<'_> {
    /// Takes a step. If it loses the debug solution, or leaves a bound above it, the solve fails.
    pub fn checked<T>(&mut self, name: &str, visit: &mut Visit, step: impl FnOnce(&mut Self, &mut Visit) -> T) -> T {
        let Some(known) = visit.options.debug_solution.as_deref() else { return step(self, visit) };
        let before = self.objective_of(known);
        let inherited = visit.bound();
        let result = step(self, visit);
        #[cfg(test)]
        super::planted_faults::commit(known, name, self, visit);
        let raised = if visit.bound() > inherited { visit.bound() } else { f64::NEG_INFINITY };
        visit.assert_kept(before, self.objective_of(known).max(raised), name);
        result
    }

    /// The objective of the known solution. Infinite if this node does not hold it.
    pub fn objective_of(&self, known: &DebugSolution) -> f64 {
        let translated = self.translate(known);
        let mut open = self.project(&translated).open;
        let site_of = translated.site_of;
        for level in Level::BOTH {
            self.adapt(level, &mut open, &site_of);
        }
        let problem = self.problem;
        let count = |level: Level| open.iter().filter(|&&site| problem.level_of(site) == level).count();
        let is_shared = |&site: &usize| {
            let plants = problem.sites_at(Level::Second, problem.place_of[site]);
            problem.exclusive
                && problem.level_of(site) == Level::First
                && open.iter().any(|plant| plants.contains(plant))
        };
        let is_held = Level::BOTH.into_iter().all(|level| self.domain.counts[level].contains(count(level)))
            && self.domain.quotas.iter().all(|quota| quota.is_met(&open))
            && !open.iter().any(is_shared);
        if !is_held {
            return f64::INFINITY;
        }

        let mut placed = self.clone();
        if let Some(transfers) = problem.transfers.as_deref().filter(|_| self.domain.has_free_plants()) {
            placed.open.clone_from(&open);
            place_plants(&mut placed, transfers);
        }
        let mut proposal = placed.project(&Solution { site_of, ..Solution::default() });
        proposal.open = open;
        placed.complete(&proposal).map_or(f64::INFINITY, |solution| {
            let (cost, reward) = placed.cost_and_reward(&solution);
            cost - reward
        })
    }

    /// Closes a level's idle sites where that is allowed, and opens more where the count wants them.
    fn adapt(&self, level: Level, open: &mut Vec<usize>, site_of: &[Option<usize>]) {
        let problem = self.problem;
        let domain = &self.domain;
        let count = |open: &[usize]| open.iter().filter(|&&site| problem.level_of(site) == level).count();
        open.sort_unstable();
        for site in open.clone().into_iter().filter(|&site| level == Level::First && problem.level_of(site) == level) {
            let is_idle = domain.choices[site] == Choice::Free && !site_of.contains(&Some(site));
            let others: Vec<usize> = open.iter().copied().filter(|&other| other != site).collect();
            let may_close =
                count(open) > domain.counts[level].least && domain.quotas.iter().all(|quota| quota.is_met(&others));
            if is_idle && !problem.split && problem.rewards.is_none() && may_close {
                *open = others;
            }
        }
        for site in problem.sites_on(level).filter(|&site| domain.choices[site] == Choice::Free) {
            if count(open) < domain.counts[level].least && !problem.sizes_of(site).any(|size| open.contains(&size)) {
                open.push(site);
            }
        }
        open.sort_unstable();
    }

    /// The known solution in this problem's numbering, with each place at the cheapest size still allowed that holds it.
    fn translate(&self, known: &DebugSolution) -> Solution {
        let problem = self.problem;
        let choices = &self.domain.choices;
        let mut solution = Solution { site_of: vec![None; problem.clients()], ..Solution::default() };
        for level in Level::BOTH.into_iter().filter(|&level| !problem.sites_on(level).is_empty()) {
            let own = known.of(problem.facility_on(level));
            for &place in &own.open {
                let served =
                    || (0..problem.clients()).filter(|&client| own.place_of[problem.client_ids[client]] == Some(place));
                let load = own.loads.get(place).copied().unwrap_or(0.0);
                let sizes = problem.sites_at(level, place);
                let cheapest =
                    sizes.clone().rfind(|&site| choices[site] == Choice::Free && fits(load, problem.capacity[site]));
                let site = sizes.clone().find(|&site| choices[site] == Choice::Open).or(cheapest);
                for client in served() {
                    solution.site_of[client] = site;
                }
                solution.open.extend(site);
            }
        }
        solution
    }
}
