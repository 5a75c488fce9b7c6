//! Reduced-cost fixing: ruling out choices without branching on them.
//!
//! The relaxation says how much its bound would rise if a site were forced the other way, or if a client were
//! forced to a site. Where that lifts the bound to the cutoff, no better plan makes that choice.

use wasteloc_model::Choice;

use super::layout::Visit;
use super::relax::Relaxed;
use super::subproblem::Subproblem;
use crate::events::Step;

/// Decides what the reduced costs allow. Returns the share of the free sites decided, or of the arcs removed if that
/// is larger.
pub(super) fn fix(node: &mut Subproblem, relaxed: &Relaxed, visit: &mut Visit) -> f64 {
    let cutoff = visit.cutoff();
    let Some(reduced_costs) = relaxed.reduced_costs.as_ref().filter(|_| cutoff.is_finite()) else { return 0.0 };
    let mut decided = 0;
    for site in node.free.clone() {
        let (if_closed, if_open) = reduced_costs.bounds_if(site);
        if if_closed.max(if_open) >= cutoff {
            let open = if_closed >= cutoff;
            node.decide(site, open);
            let (problem, place) = (node.problem, node.problem.place_of[site]);
            if open || problem.sizes_at(place).iter().all(|&size| node.domain.choices[size] == Choice::Closed) {
                visit.note(|| Step::Fixed { site: place, open, otherwise: if_closed.max(if_open) });
            }
            decided += 1;
        }
    }
    let count = reduced_costs.remove_dear_arcs(node, cutoff);
    if count > 0 {
        visit.note(|| Step::ArcsRemoved { count });
    }
    let share = |part: usize, whole: usize| part as f64 / whole.max(1) as f64;
    share(decided, node.free.len()).max(share(count, node.arcs.len()))
}
