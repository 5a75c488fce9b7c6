//! What a search ends with.

use super::stop::Stop;
use super::visit::Work;
use crate::Status;

/// The result for one tree.
pub(crate) struct TreeResult<S> {
    pub best: Option<S>,
    /// The objective of `best`, or infinity.
    pub objective: f64,
    pub bound: f64,
}

/// The result of a search.
pub(crate) struct Finish<S> {
    pub status: Status,
    /// One for each tree.
    pub trees: Vec<TreeResult<S>>,
    pub nodes: u64,
    pub work: Work,
}

impl<S> Finish<S> {
    /// A search that had to stop before it began.
    pub fn before_starting(stop: &Stop, bound: f64) -> Self {
        let trees = vec![TreeResult { best: None, objective: f64::INFINITY, bound }];
        Self { status: stop.cause().unwrap_or(Status::Interrupted), trees, nodes: 0, work: Work::default() }
    }

    /// All its work, as a search that it ran within counts it.
    pub fn inner_work(&self) -> Work {
        Work { inner_nodes: self.work.inner_nodes + self.nodes, ..self.work }
    }

    /// The trees' answers as one. It has a solution if each of them has.
    pub fn summed(self) -> Finish<Vec<S>> {
        let Self { status, trees, nodes, work } = self;
        let objective = trees.iter().map(|answer| answer.objective).sum();
        let bound = sum_of_bounds(trees.iter().map(|answer| answer.bound));
        let best = trees.into_iter().map(|answer| answer.best).collect();
        Finish { status, trees: vec![TreeResult { best, objective, bound }], nodes, work }
    }

    /// The same result, with each solution converted.
    pub fn map<P>(self, convert: impl Fn(S) -> P) -> Finish<P> {
        let Self { status, trees, nodes, work } = self;
        let convert = |TreeResult { best, objective, bound }: TreeResult<S>| TreeResult {
            best: best.map(&convert),
            objective,
            bound,
        };
        Finish { status, trees: trees.into_iter().map(convert).collect(), nodes, work }
    }
}

/// A sum that is never rounded up. Knuth's two-sum tells which way each addition went.
pub(crate) fn sum_of_bounds(bounds: impl IntoIterator<Item = f64>) -> f64 {
    bounds.into_iter().fold(0.0, |a: f64, b: f64| {
        let sum = a + b;
        let lost = (a - (sum - (sum - a))) + (b - (sum - a));
        if lost < 0.0 { sum.next_down() } else { sum }
    })
}
