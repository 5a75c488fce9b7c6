//! How a command ends: its exit status, and the failures that stop it early.

use wasteloc_model::save::SaveError;
use wasteloc_model::{InputError, Notice, printable};
use wasteloc_roads::RoadError;
use wasteloc_solver::questions::QuestionError;
use wasteloc_solver::{SolveError, Status};

/// The statuses, as `--help` lists them.
pub const HELP: &str = "\
Exit status:
  0  optimal, or within --gap
  1  bad input
  2  bad usage
  3  infeasible, or a checked plan breaks a rule
  4  stopped by a limit or Ctrl-C";

/// The exit status of the process.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// Optimal, or within the requested gap.
    Success = 0,
    /// An input could not be used, or an output could not be written.
    BadInput = 1,
    /// The command line makes no sense.
    BadUsage = 2,
    /// There is no plan, a checked plan breaks a rule, or a published result is not reproduced.
    Infeasible = 3,
    /// A limit or Ctrl-C came before the proof.
    Stopped = 4,
}

impl From<Status> for Exit {
    fn from(status: Status) -> Self {
        match status {
            Status::Optimal | Status::GapLimit => Self::Success,
            Status::Infeasible => Self::Infeasible,
            _ => Self::Stopped,
        }
    }
}

/// What stops a command before it has a result.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// Bad input.
    #[error(transparent)]
    Input(#[from] InputError),
    /// Bad usage that clap cannot see.
    #[error("{}", printable(.0))]
    Usage(String),
    /// The solver gave no trustworthy answer.
    #[error(transparent)]
    Solve(#[from] SolveError),
    /// A question did not fit the input, or one of its solves failed.
    #[error(transparent)]
    Question(#[from] QuestionError),
    /// The time limit passed before the input was read.
    #[error("the time limit passed while the input was being read. Raise --time-limit.")]
    OutOfTime,
    /// An output could not be written.
    #[error(transparent)]
    Save(#[from] SaveError),
    /// There are no distances: an input is at fault, or the routing was stopped.
    #[error(transparent)]
    Roads(#[from] RoadError),
}

impl From<Notice> for Failure {
    fn from(notice: Notice) -> Self {
        Self::Input(notice.into())
    }
}

impl Failure {
    /// The status to exit with.
    pub fn exit(&self) -> Exit {
        match self {
            Self::Usage(_) => Exit::BadUsage,
            Self::OutOfTime | Self::Roads(RoadError::Interrupted | RoadError::TimeLimit) => Exit::Stopped,
            _ => Exit::BadInput,
        }
    }
}
