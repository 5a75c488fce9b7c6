//! Settling how few facilities there can be, before asking where.
//!
//! Relaxations are poor at this when the count is set by reach, and not by the cost of hauls. So the start asks
//! [set covering](facility::least_sites) for the least count, in two cases:
//!
//! - No first plan was found. Perhaps the count allowed is too low.
//! - Sites are **dear**. The best plan then has the least count or little more.

use wasteloc_model::Choice;

use crate::facility::{self, Count, Goal, Level, Problem, Visit};

/// Whether most sites cost more to open than hauling everything in their reach would.
pub(super) fn are_dear(problem: &Problem, visit: &Visit) -> bool {
    let free = || problem.sites_on(Level::First).filter(|&site| problem.choices[site] == Choice::Free);
    let is_dear = |&site: &usize| {
        let fixed = problem.fixed_cost[site];
        fixed > 0.0 && fixed > problem.arcs.of(site).map(|(_, cost)| cost).sum()
    };
    visit.options.propagation && problem.rewards.is_none() && 2 * free().filter(is_dear).count() > free().count()
}

/// The range that holds the fewest sites of the first level that reach every town: usually one number. So many `plants`
/// reach towns too, and are not counted. Towns may haul to the `usable` sites.
pub(super) fn fewest(problem: &Problem, usable: &[bool], plants: usize, goal: Goal, visit: &mut Visit) -> Count {
    let most = problem.counts[Level::First].most + plants;
    let sites = facility::least_sites(problem, |site| usable[site], most, goal, visit).less(plants);
    let forced = problem.sites_on(Level::First).filter(|&site| problem.choices[site] == Choice::Open).count();
    Count { least: sites.least.max(forced), most: sites.most.max(forced) }
}
