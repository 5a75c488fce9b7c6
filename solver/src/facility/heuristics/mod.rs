//! Heuristics: finding good solutions early, so that bounds have something to prune against.
//!
//! They prove nothing, and whatever they find is costed and checked again before it becomes the incumbent.

mod core;
mod diving;
mod interchange;
mod packing;
mod sizes;

use super::layout::Visit;
use super::relax::Relaxed;
use super::subproblem::Subproblem;
pub(super) use diving::dive;
use interchange::interchange;
use packing::Packing;

/// How many sites a thorough search may move in order to fit the capacities.
const THOROUGH_REPAIRS: usize = 30;
/// How long [`interchange()`] may roam to reach every client: for the first solution, and in a thorough search.
const FIRST_PATIENCE: usize = 30;
const THOROUGH_PATIENCE: usize = 5;

/// Builds a solution from nothing, and returns its open sites even if it is infeasible.
pub(super) fn construct(node: &Subproblem, visit: &mut Visit) -> Vec<usize> {
    let largest = sizes::largest_only(node, visit);
    let node = largest.as_ref().unwrap_or(node);
    // Where sites cost nothing, as many open as may.
    let are_free = node.free.iter().all(|&site| node.problem.fixed_cost[site] == 0.0);
    let core = core::core(node, if are_free { node.vacancies().most } else { node.vacancies().least });
    let open = interchange(core.as_ref().unwrap_or(node), node.open.clone(), &node.free, FIRST_PATIENCE, visit);
    if node.offer(&node.with_nearest(open.clone()), true, visit).value.is_infinite()
        && node.is_capacitated()
        && let Some(packing) = Packing::new(node, open.clone(), &[], visit.stop)
    {
        packing.search(3, THOROUGH_REPAIRS, visit);
    }
    open
}

/// Opens the sites that the relaxation opens most, and improves on that. A root is worth being `thorough` about.
pub(super) fn round(node: &Subproblem, relaxed: &Relaxed, thorough: bool, visit: &mut Visit) {
    round_by(node, |site| relaxed.openness[site], relaxed, thorough, visit);
    if (thorough || visit.incumbent().is_infinite())
        && let Some(largest) = sizes::largest_only(node, visit)
    {
        let sizes = |site: usize| node.problem.sizes_at(node.problem.place_of[site]);
        round_by(
            &largest,
            |site| sizes(site).iter().map(|&size| relaxed.openness[size]).sum(),
            relaxed,
            thorough,
            visit,
        );
    }
}

fn round_by(node: &Subproblem, openness: impl Fn(usize) -> f64, relaxed: &Relaxed, thorough: bool, visit: &mut Visit) {
    let mut liked: Vec<usize> = node.free.clone();
    liked.sort_by(|&a, &b| openness(b).total_cmp(&openness(a)));
    let (vacancies, wanted) = (node.vacancies(), liked.iter().map(|&site| openness(site)).sum::<f64>());
    let count = ((wanted + 0.7) as usize).clamp(vacancies.least, vacancies.most);
    let rounded: Vec<usize> = node.open.iter().chain(&liked[..count]).copied().collect();

    if thorough || !feels_capacities(node, relaxed) {
        let considered = if thorough { liked.len() } else { liked.partition_point(|&site| openness(site) > 0.01) };
        let patience = if thorough { THOROUGH_PATIENCE } else { 0 };
        let core = thorough.then(|| core::core(node, count)).flatten();
        let open = interchange(
            core.as_ref().unwrap_or(node),
            rounded.clone(),
            &liked[..considered.max(count)],
            patience,
            visit,
        );
        if node.offer(&node.with_nearest(open), true, visit).value.is_finite() {
            return;
        }
    }
    if node.is_capacitated()
        && let Some(packing) = Packing::new(node, rounded, &relaxed.flows, visit.stop)
    {
        let (patience, repairs) = match (thorough, visit.incumbent().is_finite()) {
            (true, _) => (8, THOROUGH_REPAIRS),
            (false, false) => (2, 5),
            (false, true) => (2, 0),
        };
        packing.search(patience, repairs, visit);
    }
}

/// Whether the relaxation all but fills any site that it uses. If so, a search that ignores capacities is wasted.
fn feels_capacities(node: &Subproblem, relaxed: &Relaxed) -> bool {
    let mut loads = vec![0.0; node.problem.sites()];
    relaxed.flows.iter().for_each(|flow| loads[flow.site] += flow.share * node.problem.demand[flow.client]);
    node.available().any(|site| {
        let openness = relaxed.openness[site];
        node.can_overflow(site) && openness > 0.3 && loads[site] > 0.8 * openness * node.domain.room[site]
    })
}
