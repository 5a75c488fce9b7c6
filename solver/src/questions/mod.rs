//! A planner's next questions, each answered by solving changed scenarios.
//!
//! | Question | Answer |
//! |---|---|
//! | Why is there no plan? | [`diagnose`] |
//! | What if a setting were different? | [`sweep()`] |
//! | What if that town refuses the incinerator? | [`rank()`] |
//! | Which sites are best for cost, residents and our own criteria together? | [`rank_by`] |
//! | What else is nearly as good? | [`alternatives()`] |
//!
//! Everything here is built on [`solve`](crate::solve). The time limit and the interrupt flag of the
//! [`Options`](crate::Options) cover a whole question; the node limit and the gap apply to each solve in it.

mod alternatives;
mod axis;
mod batch;
mod decisions;
mod diagnosis;
mod frontier;
mod rank;
mod sweep;

pub use alternatives::{Alternative, Alternatives, alternatives};
pub use axis::Axis;
pub use diagnosis::{Cause, Change, Diagnosis, Reason, Remedy, diagnose};
pub use frontier::Criterion;
pub use rank::{Host, Ranking, candidates, rank, rank_by};
pub use sweep::{Point, Sweep, sweep};
use wasteloc_model::{InputError, Notice};

use crate::SolveError;

/// Told how many rows are done, and how many there are in all.
pub type OnRow<'a> = &'a (dyn Fn(usize, usize) + Sync);

/// A question that could not be answered.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum QuestionError {
    /// The question does not fit the region or the scenario.
    #[error(transparent)]
    Input(#[from] InputError),
    /// One of its solves failed.
    #[error(transparent)]
    Solve(#[from] SolveError),
}

impl From<Notice> for QuestionError {
    fn from(notice: Notice) -> Self {
        Self::Input(notice.into())
    }
}
