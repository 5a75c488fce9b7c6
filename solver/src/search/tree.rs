//! What the search needs to know of a problem.

use super::visit::{Outline, Visit};
use crate::debug::DebugSolution;
use crate::events::Decision;

/// A minimisation problem, as the search sees it.
pub(crate) trait Tree: Sync {
    type Node: Send;
    type Solution: Send + Sync;

    /// What to know before any node is visited.
    fn outline(&self) -> Outline;

    /// Makes the root, and may offer a first solution.
    fn start(&self, visit: &mut Visit<Self::Solution>) -> Self::Node;

    /// Bounds a node, offers any solutions that it meets, and says what becomes of it.
    fn explore(&self, node: Self::Node, visit: &mut Visit<Self::Solution>) -> Verdict<Self::Node>;

    /// The objective of the `known` solution as it stands in a node. Infinite if the node does not hold it.
    fn objective_in(&self, node: &Self::Node, known: &DebugSolution) -> f64;
}

/// What becomes of a node.
pub(crate) enum Verdict<N> {
    /// Pruned by bound: it holds nothing better than the incumbent.
    Pruned,
    /// Pruned by infeasibility.
    Infeasible,
    /// Pruned by optimality: its best solution has been offered.
    Solved,
    /// The most promising child comes first.
    Branched(Vec<Child<N>>),
    /// It has had its turn, and waits for another with its new bound. It keeps about so many bytes alive.
    Paused(N, usize),
    /// A limit came first.
    Unfinished,
}

pub(crate) struct Child<N> {
    pub node: N,
    pub decision: Decision,
    /// A bound for this child, if better than its parent's is known.
    pub bound: f64,
    /// About how much memory the node keeps alive.
    pub bytes: usize,
    /// Diving into this child is likely to find a plan.
    pub dive: bool,
}

impl<N> Verdict<N> {
    /// The same verdict, with each node wrapped.
    pub fn map<M>(self, wrap: impl Fn(N) -> M) -> Verdict<M> {
        let child =
            |Child { node, decision, bound, bytes, dive }| Child { node: wrap(node), decision, bound, bytes, dive };
        match self {
            Self::Pruned => Verdict::Pruned,
            Self::Infeasible => Verdict::Infeasible,
            Self::Solved => Verdict::Solved,
            Self::Unfinished => Verdict::Unfinished,
            Self::Paused(node, bytes) => Verdict::Paused(wrap(node), bytes),
            Self::Branched(children) => Verdict::Branched(children.into_iter().map(child).collect()),
        }
    }
}

/// Explores a node. With a debug solution, it also checks that the verdict keeps that solution, or has one as good.
pub(super) fn explore<T: Tree>(tree: &T, node: T::Node, visit: &mut Visit<T::Solution>) -> Verdict<T::Node> {
    let Some(known) = visit.options.debug_solution.as_deref() else { return tree.explore(node, visit) };
    let held = tree.objective_in(&node, known);
    let verdict = tree.explore(node, visit);
    let within = |node: &T::Node, bound: f64| tree.objective_in(node, known).max(bound);
    let (step, kept) = match &verdict {
        Verdict::Pruned | Verdict::Solved => ("pruning", f64::INFINITY),
        Verdict::Infeasible => ("a verdict of infeasible", f64::INFINITY),
        Verdict::Branched(children) => {
            ("branching", children.iter().map(|it| within(&it.node, it.bound)).fold(f64::INFINITY, f64::min))
        }
        Verdict::Paused(..) | Verdict::Unfinished => ("bounding", held),
    };
    visit.assert_kept(held, kept.max(visit.bound()), step);
    verdict
}
