//! Heuristics: finding good solutions early, so that bounds have something to prune against.
//!
//! They prove nothing, and whatever they find is costed and checked again before it becomes the incumbent.

mod interchange;
mod packing;

use super::Visit;
use super::relax::{Effort, Relaxed};
use super::subproblem::Subproblem;
use crate::tune;
use interchange::interchange;
use packing::Packing;

/// Builds a solution from nothing, and returns its open sites even if it is infeasible.
pub(super) fn construct(node: &Subproblem, visit: &mut Visit) -> Vec<usize> {
    let open = interchange(node, node.open.clone(), &node.free, visit);
    if node.offer(&open, &node.nearest(&open), true, visit).is_infinite()
        && node.available().any(|site| node.can_overflow(site))
    {
        Packing::new(node, open.clone(), &[]).search(tune("HC", 3.0) as usize, tune("RR", 30.0) as usize, visit);
    }
    open
}

/// Opens the sites that the relaxation opens most, and improves on that.
pub(super) fn round(node: &Subproblem, relaxed: &Relaxed, effort: Effort, round: usize, visit: &mut Visit) {
    let openness = |site: usize| relaxed.openness[site];
    let mut liked: Vec<usize> = node.free.clone();
    liked.sort_by(|&a, &b| openness(b).total_cmp(&openness(a)));
    let (vacancies, wanted) = (node.vacancies(), liked.iter().map(|&site| openness(site)).sum::<f64>());
    let count = ((wanted + 0.7) as usize).clamp(vacancies.least, vacancies.most);
    let rounded: Vec<usize> = node.open.iter().chain(&liked[..count]).copied().collect();

    // Capacities matter only if the relaxation feels them.
    let mut loads = vec![0.0; node.problem.sites()];
    relaxed.flows.iter().for_each(|flow| loads[flow.site] += flow.share * node.problem.demand[flow.client]);
    let is_full = |site: usize| {
        node.can_overflow(site) && openness(site) > 0.3 && loads[site] > 0.8 * openness(site) * node.domain.room[site]
    };
    let tight = node.available().any(is_full);
    let thorough = effort == Effort::Root;
    let mut fits = false;
    if !tight || (thorough && round == 1) {
        let considered =
            if thorough { liked.len() } else { liked.partition_point(|&site| openness(site) > 0.01).max(count) };
        let open = interchange(node, rounded.clone(), &liked[..considered], visit);
        fits = node.offer(&open, &node.nearest(&open), true, visit).is_finite();
    }
    if !fits && node.available().any(|site| node.can_overflow(site)) {
        let due = thorough || (round == 1 && visit.id % tune("HF", 1.0) as u64 == 0);
        if due {
            Packing::new(node, rounded, &relaxed.flows).search(
                if thorough { tune("HR", 20.0) } else { tune("HN", 2.0) } as usize,
                if thorough {
                    tune("RR", 30.0)
                } else if visit.incumbent().is_infinite() {
                    tune("RN", 5.0)
                } else {
                    tune("RI", 0.0)
                } as usize,
                visit,
            );
        }
    }
}
