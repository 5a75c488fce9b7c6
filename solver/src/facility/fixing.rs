//! Reduced-cost fixing: ruling out choices without branching on them.
//!
//! The relaxation says how much its bound would rise if a site were forced the other way, or if a client were
//! forced to a site. Where that lifts the bound to the cutoff, no better plan makes that choice.

use super::Visit;
use super::relax::ReducedCosts;
use super::subproblem::Subproblem;
use crate::events::Step;

/// Decides what the reduced costs allow, and returns how many sites and how many arcs that was.
pub(super) fn fix(node: &mut Subproblem, reduced: &mut ReducedCosts, visit: &mut Visit) -> (usize, usize) {
    let cutoff = visit.cutoff();
    let mut sites = 0;
    for site in std::mem::take(&mut node.free) {
        let (if_closed, if_open) = reduced.bounds_if(site);
        if if_closed.max(if_open) >= cutoff {
            let open = if_closed >= cutoff;
            node.decide(site, open);
            visit.note(|| Step::Fixed { site, open, otherwise: if_closed.max(if_open) });
            sites += 1;
        }
    }
    let count = reduced.remove_dear_arcs(node, cutoff);
    if count > 0 {
        visit.note(|| Step::ArcsRemoved { count });
    }
    (sites, count)
}
