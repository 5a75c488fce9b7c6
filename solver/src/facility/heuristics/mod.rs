//! Primal heuristics: finding good solutions early, so that bounds have something to prune against.
//!
//! They prove nothing, and whatever they find is costed and checked again before it becomes the incumbent. [`rounding`] is
//! cheap, and every node does it. [`diving`] and [`neighbourhood`] search are not, so they have a share of the tree's work as
//! their budget. Work that finds a better incumbent does not count against it.

mod core;
mod diving;
mod interchange;
mod neighbourhood;
mod packing;
mod plants;
mod relocation;
mod rounding;

use super::dual::{Method, Relaxed, WarmStart};
use super::policy::Policy;
use super::variables::{Subproblem, Visit};
pub(crate) use rounding::{construct, round};

/// Below the root, one node in so many may dive.
const NODES_PER_DIVE: u64 = 4;

/// Runs those that suit a node that has just been bounded.
pub(crate) fn run(node: &Subproblem, relaxed: &Relaxed, warm: &WarmStart, policy: &Policy, visit: &mut Visit) {
    if node.domain.has_free_plants() {
        let districts = &policy.strategy.districts;
        visit.spend_heuristic_budget(|visit| plants::round(node, &relaxed.openness, districts, warm, visit));
    } else {
        round(node, relaxed, &warm.multipliers, policy.is_root && !policy.method().is_exact(), visit);
    }
    let may_dive = policy.is_root || (visit.id.is_multiple_of(NODES_PER_DIVE) && visit.has_heuristic_budget());
    if may_dive {
        visit.spend_heuristic_budget(|visit| match policy.method() {
            Method::ColumnGeneration => diving::on_patterns(node, relaxed, warm, visit),
            Method::LongAscent => diving::on_sites(node, relaxed, warm, visit),
            Method::Ascent | Method::Simplex => {}
        });
    }
    if visit.options.neighbourhood_search && policy.is_large_tree(visit) && visit.has_heuristic_budget() {
        neighbourhood::search(node, policy.strategy.root.as_deref(), relaxed, warm, visit);
    }
}
