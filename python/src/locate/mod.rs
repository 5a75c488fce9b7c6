//! `locate`: p-median and facility location on an array of costs.

mod problem;
mod reason;

use std::sync::Arc;

use pyo3::prelude::*;
use wasteloc::shared::SolverArgs;
use wasteloc_solver::{Status, solve_benchmark};

use self::problem::Problem;
use crate::branching::Rule;
use crate::call::{Call, Request};

/// Gives what `benchmark --json` prints and, if there is no solution, why.
#[pyfunction]
pub fn locate(
    py: Python<'_>,
    problem: Problem,
    request: Request,
    rule: Option<Py<PyAny>>,
) -> PyResult<(String, Option<String>)> {
    let (call, solver) = Call::new::<SolverArgs>(request)?;
    let benchmark = problem.benchmark()?;
    let mut options = call.options(&solver);
    if let Some(function) = rule {
        options.branching = Arc::new(Rule { function, call: Arc::clone(&call), sites: Some(problem.allowed.clone()) });
    }
    call.run(py, &solver, || {
        let mut outcome = solve_benchmark(&benchmark, &options)?;
        if let Some(plan) = &mut outcome.best {
            problem.restore(plan);
        }
        let reason = match outcome.status {
            Status::Infeasible => Some(reason::find(&problem, benchmark, call.options(&solver))?),
            _ => None,
        };
        Ok((wasteloc_report::benchmark::json(&outcome), reason))
    })
}
