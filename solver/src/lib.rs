//! An exact, parallel branch-and-bound solver for siting waste facilities.

mod options;
mod outcome;
pub mod questions;

pub use options::{Options, Relaxation};
pub use outcome::{BenchmarkPlan, CheckedPlan, Outcome, Progress, SolveError, Stats, Status};
use wasteloc_model::{Instance, public::Benchmark};

/// Finds the cheapest plan for `instance`, and proves it.
pub fn solve(_instance: &Instance, _options: &Options) -> Result<Outcome, SolveError> {
    Err(SolveError::FailedCheck("the search is not written yet".into()))
}

/// Solves a public benchmark instance with the same facility solver.
pub fn solve_benchmark(_benchmark: &Benchmark, _options: &Options) -> Result<Outcome<BenchmarkPlan>, SolveError> {
    Err(SolveError::FailedCheck("the search is not written yet".into()))
}
