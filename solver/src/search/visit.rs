//! One worker's view of the search while it examines one node.
//!
//! A visit starts from a snapshot and writes only to itself, so its result does not depend on what other
//! threads do meanwhile.

use std::sync::Arc;

use super::{Lesson, Pseudocosts, Stop};
use crate::Options;
use crate::events::Step;

/// A node is pruned when its bound is within this share of the incumbent.
const RELATIVE_TOLERANCE: f64 = 1e-10;
const ABSOLUTE_TOLERANCE: f64 = 1e-6;

/// The bound at which a node cannot usefully beat `incumbent`.
/// With `integral` costs, a better plan must be better by a whole unit.
pub(super) fn cutoff(incumbent: f64, integral: bool) -> f64 {
    if incumbent.is_infinite() {
        return incumbent;
    }
    let tolerance = ABSOLUTE_TOLERANCE.max(RELATIVE_TOLERANCE * incumbent.abs());
    incumbent - if integral { tolerance.max(1.0 - tolerance) } else { tolerance }
}

pub(crate) struct Visit<'a, S> {
    pub options: &'a Options,
    pub stop: &'a Stop,
    pub pseudocosts: Arc<Pseudocosts>,
    /// The node's number. It seeds whatever should vary from node to node.
    pub id: u64,
    pub(super) integral: bool,
    pub(super) bound: f64,
    pub(super) incumbent: f64,
    pub(super) report: Report<S>,
}

/// What a visit hands back, besides its verdict.
pub(super) struct Report<S> {
    pub found: Option<S>,
    pub steps: Vec<Step>,
    pub lessons: Vec<Lesson>,
    pub iterations: u64,
    pub work: u64,
}

impl<S> Default for Report<S> {
    fn default() -> Self {
        Self { found: None, steps: Vec::new(), lessons: Vec::new(), iterations: 0, work: 0 }
    }
}

impl<S> Visit<'_, S> {
    /// The node's bound so far.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// Records a valid bound for the node.
    pub fn raise_bound(&mut self, bound: f64) {
        self.bound = self.bound.max(bound);
    }

    /// The objective to beat. Infinite if there is no plan yet.
    pub fn incumbent(&self) -> f64 {
        self.incumbent
    }

    /// A bound of this much or more prunes.
    pub fn cutoff(&self) -> f64 {
        cutoff(self.incumbent, self.integral)
    }

    /// Whether the node's bound has reached the cutoff.
    pub fn is_pruned(&self) -> bool {
        self.bound >= self.cutoff()
    }

    /// Offers a feasible solution. Returns whether it is the new incumbent.
    pub fn offer(&mut self, objective: f64, solution: S, describe: impl FnOnce(&S) -> Step) -> bool {
        let better = objective < self.cutoff();
        if better {
            self.note(|| describe(&solution));
            self.incumbent = objective;
            self.report.found = Some(solution);
        }
        better
    }

    /// Whether anyone listens to events.
    pub fn is_watched(&self) -> bool {
        self.options.listener.is_some()
    }

    /// Reports a step, which is built only if someone listens.
    pub fn note(&mut self, step: impl FnOnce() -> Step) {
        if self.is_watched() {
            self.report.steps.push(step());
        }
    }

    /// Reports what a branching did to the bound.
    pub fn learn(&mut self, lesson: Lesson) {
        self.report.lessons.push(lesson);
    }

    /// Counts `iterations` steps of a relaxation that touched about `work` numbers in all.
    pub fn count(&mut self, iterations: u64, work: u64) {
        self.report.iterations += iterations;
        self.report.work += work;
    }
}
