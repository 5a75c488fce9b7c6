//! Reduced-cost fixing: ruling out choices without branching on them.
//!
//! The relaxation says how much its bound would rise if a site were forced the other way, or if a client were
//! forced to a site. Where that lifts the bound to the cutoff, no better plan makes that choice.

use wasteloc_model::Choice;

use super::bound::ReducedCosts;
use super::dual::Relaxed;
use super::problem::Level;
use super::variables::{Subproblem, Visit};
use crate::events::Step;

/// Decides what the reduced costs allow. Returns how much of the node that was: the largest share of either level's free
/// sites, or of the arcs.
pub(crate) fn fix(node: &mut Subproblem, relaxed: &Relaxed, visit: &mut Visit) -> f64 {
    let cutoff = visit.cutoff();
    let Some(reduced_costs) = relaxed.reduced_costs.as_ref().filter(|_| cutoff.is_finite()) else { return 0.0 };
    let of_sites = fix_sites(node, Level::First, reduced_costs, visit);
    if node.domain.has_free_plants() {
        // An arc's cost is not known until the plants are.
        return fix_sites(node, Level::Second, reduced_costs, visit).max(of_sites);
    }
    if node.divides_clients() {
        // However dear an arc is, a small share may take it.
        return of_sites;
    }
    let count = reduced_costs.remove_dear_arcs(node, cutoff);
    if count > 0 {
        visit.note(|| Step::ArcsRemoved { count });
    }
    of_sites.max(count as f64 / node.arcs.len().max(1) as f64)
}

fn fix_sites(node: &mut Subproblem, level: Level, reduced_costs: &ReducedCosts, visit: &mut Visit) -> f64 {
    let problem = node.problem;
    let cutoff = visit.cutoff();
    let is_listed = problem.facility_on(level) == problem.listed_facility();
    let free = node.free_on(level).to_vec();
    let mut decided = 0;
    for &site in &free {
        let (if_closed, if_open) = reduced_costs.bounds_if(site);
        let otherwise = if_closed.max(if_open);
        if otherwise < cutoff {
            continue;
        }
        let open = if_closed >= cutoff;
        node.decide(site, open);
        decided += 1;
        if is_listed && (open || problem.sizes_of(site).all(|size| node.domain.choices[size] == Choice::Closed)) {
            visit.note(|| Step::Fixed { site: problem.place_of[site], open, otherwise });
        }
    }
    f64::from(decided) / free.len().max(1) as f64
}
