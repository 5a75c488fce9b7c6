//! Why a question has no answer.

use wasteloc_model::{InputError, Notice};

use crate::SolveError;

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
