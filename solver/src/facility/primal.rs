//! Which heuristics a node runs, and how much of the work they may take.
//!
//! Rounding is cheap, and every node does it. Diving and neighbourhood search are not, so they have a **ration**. Work that
//! finds a better incumbent does not count against it.

use std::sync::Arc;

use super::domain::Regime;
use super::layout::Visit;
use super::node::{Lineage, Node};
use super::problem::SMALL_TREE;
use super::relax::{Relaxed, Warm};
use super::subproblem::Subproblem;
use super::task::Task;
use super::{heuristics, neighbourhood};

/// Below the root, one node in so many may dive.
const NODES_PER_DIVE: u64 = 4;
/// One visit searches no more neighbourhoods than this, however well they do.
const MOST_NEIGHBOURHOODS: usize = 100;

pub(super) fn look_for_solutions(
    node: &Node,
    subproblem: &Subproblem,
    relaxed: &Relaxed,
    warm: &Warm,
    visit: &mut Visit,
) {
    let (is_root, is_exact) = (node.origin().is_none(), subproblem.domain.regime == Regime::Exact);
    heuristics::round(subproblem, relaxed, is_root && !is_exact, visit);
    if is_exact && (is_root || (visit.has_ration() && visit.id.is_multiple_of(NODES_PER_DIVE))) {
        visit.rationed(|visit| heuristics::dive(subproblem, relaxed, warm, visit));
    }

    let is_large = is_exact || visit.spent.total + visit.work().total >= SMALL_TREE;
    let is_allowed = visit.options.neighbourhood_search && !subproblem.domain.rules.is_neighbourhood;
    if !(is_large && is_allowed && visit.best.is_some() && visit.has_ration()) {
        return;
    }
    let snapshot = match &node.lineage {
        Lineage::Root | Lineage::Part(_) => node.snapshot(subproblem).0,
        Lineage::Child(_, root) => Arc::clone(root),
    };
    let (root, source) = (snapshot.load(subproblem.problem), &snapshot.source);
    let (mut random, mut left) = (fastrand::Rng::with_seed(visit.id ^ visit.work().total), MOST_NEIGHBOURHOODS);
    while left > 0 && visit.has_ration() {
        visit.rationed(|visit| neighbourhood::improve::<Task>(&root, source, relaxed, warm, &mut random, visit));
        left -= 1;
    }
}
