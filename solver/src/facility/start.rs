//! Before any node is visited: a first solution, and prices to start from.

use wasteloc_model::Choice;

use super::dual::{Effort, Method, WarmStart, relax};
use super::heuristics;
use super::policy::foretells_large_tree;
use super::problem::{Level, Problem};
use super::propagate::propagate;
use super::variables::{Domain, Subproblem, Visit};

/// Among more arcs than this, the start looks at only so many sites for each one that may open.
const MANY_ARCS: usize = 1_000_000;
const SITES_PER_OPEN_ONE: usize = 30;

/// Looks for a first solution, and returns where the relaxation of the `root` should start.
/// If `ascend`, it also works on the multipliers, so that similar roots can borrow them.
pub(crate) fn first_solution(problem: &Problem, root: &Domain, ascend: bool, visit: &mut Visit) -> WarmStart {
    // Where sites lie that thick, a sample of them gives nearly the same prices for a fraction of the work.
    let stride = problem.sites() / (SITES_PER_OPEN_ONE * root.counts[Level::First].most.max(1));
    if stride > 1 && problem.arcs.len() > MANY_ARCS && !root.has_free_plants() {
        let mut sample = root.clone();
        for site in root.sites(Choice::Free).filter(|site| site % stride > 0) {
            sample.choices[site] = Choice::Closed;
        }
        let warm = look_within(Subproblem::new(problem, sample), true, visit);
        if visit.best.is_some() {
            return warm;
        }
    }
    look_within(Subproblem::new(problem, root.clone()), ascend, visit)
}

fn look_within(mut node: Subproblem, ascend: bool, visit: &mut Visit) -> WarmStart {
    let mut warm = WarmStart::default();
    if propagate(&mut node, visit, &mut Vec::new()).is_err() || visit.stop.is_due() || node.domain.has_free_plants() {
        return warm;
    }
    if visit.options.heuristics {
        warm = WarmStart::near(&node, &heuristics::construct(&node, visit));
    }
    for method in [Method::Ascent, Method::LongAscent].into_iter().filter(|_| ascend) {
        let Ok(relaxed) = relax(&node, method, Effort::Root, &mut warm, visit) else { break };
        if visit.options.heuristics {
            heuristics::round(&node, &relaxed, &warm.multipliers, true, visit);
        }
        if relaxed.bound >= visit.cutoff() || !foretells_large_tree(&node, &relaxed) {
            break;
        }
    }
    warm
}
