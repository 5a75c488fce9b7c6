//! Before any node is visited: a first solution, and prices to start from.

use wasteloc_model::Choice;

use super::count::Count;
use super::curvature::update_curvature;
use super::domain::{Regime, Terms};
use super::heuristics;
use super::layout::Visit;
use super::node::Node;
use super::problem::Problem;
use super::propagate::propagate;
use super::regime::foretells_large_tree;
use super::relax::{Effort, Warm, relax, uses_multipliers};
use super::subproblem::Subproblem;

/// Among more arcs than this, the start looks at only so many sites for each one that may open.
const MANY_ARCS: usize = 1_000_000;
const SITES_PER_OPEN_ONE: usize = 30;

/// Looks for a first solution with a `count` of sites, and makes the root of all such solutions.
pub(crate) fn root(problem: &Problem, count: Count, visit: &mut Visit) -> Node {
    let root = Node::root(problem, Terms { count, ..Terms::plain(problem) });
    let warm = first_solution(problem, &root, false, visit);
    root.starting_from(warm)
}

/// Looks for a first solution, and returns where the root's relaxation should start.
/// If `ascend`, it also works on the multipliers, so that roots under similar terms can borrow them.
pub(crate) fn first_solution(problem: &Problem, root: &Node, ascend: bool, visit: &mut Visit) -> Warm {
    // Where sites lie that thick, a sample of them gives nearly the same prices for a fraction of the work.
    let stride = problem.sites() / (SITES_PER_OPEN_ONE * root.parent.domain.count.most.max(1));
    if stride > 1 && problem.arcs.len() > MANY_ARCS {
        let mut domain = root.parent.domain.clone();
        let left_out =
            domain.choices.iter_mut().enumerate().filter(|(site, it)| site % stride > 0 && **it == Choice::Free);
        left_out.for_each(|(_, choice)| *choice = Choice::Closed);
        let warm = look_within(Subproblem::new(problem, domain, &root.parent.source), true, visit);
        if visit.best.is_some() {
            return warm;
        }
    }
    look_within(root.load(problem), ascend, visit)
}

fn look_within(mut node: Subproblem, ascend: bool, visit: &mut Visit) -> Warm {
    let mut warm = Warm::default();
    if propagate(&mut node, visit, &mut Vec::new()).is_err() || visit.stop.is_due() {
        return warm;
    }
    if visit.options.heuristics {
        warm = Warm::near(&node, &heuristics::construct(&node, visit));
    }
    if ascend && uses_multipliers(visit.options) {
        update_curvature(&mut node, visit.stop);
        for regime in [Regime::Easy, Regime::Hard] {
            node.domain.regime = regime;
            let Ok(relaxed) = relax(&node, &mut warm, Effort::Root, visit) else { break };
            if visit.options.heuristics {
                heuristics::round(&node, &relaxed, true, visit);
            }
            if relaxed.bound >= visit.cutoff() || !foretells_large_tree(&node, &relaxed) {
                break;
            }
        }
    }
    warm
}
