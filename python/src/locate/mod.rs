//! `locate`: p-median and facility location on an array of costs.

use std::sync::Arc;

use pyo3::prelude::*;
use wasteloc::shared::SolverArgs;
use wasteloc_model::public::Benchmark;
use wasteloc_solver::solve_benchmark;

use crate::branching::Rule;
use crate::call::{Call, Request};
use crate::errors::InputError;

/// The arrays of a problem, whose lengths Python has checked.
#[derive(FromPyObject)]
pub struct Problem<'py> {
    /// Native doubles, one client's row after another.
    costs: Bound<'py, pyo3::types::PyBytes>,
    weights: Vec<f64>,
    demand: Vec<f64>,
    fixed: Vec<f64>,
    capacity: Vec<f64>,
    count: Option<usize>,
}

impl Problem<'_> {
    fn benchmark(self) -> PyResult<Benchmark> {
        let sites = self.fixed.len();
        let mut costs = vec![Vec::with_capacity(self.weights.len()); sites];
        let rows = self.costs.as_bytes().as_chunks::<8>().0.chunks(sites);
        for (client, (row, weight)) in rows.zip(&self.weights).enumerate() {
            for (site, cost) in row.iter().copied().map(f64::from_ne_bytes).enumerate() {
                if cost.is_nan() || cost < 0.0 {
                    let cure = "Give 0 or more, or inf where the site cannot serve the client";
                    return Err(InputError::new_err(format!("costs[{client}, {site}] is {cost}. {cure}.")));
                }
                costs[site].push(if cost.is_finite() { cost * weight } else { cost });
            }
        }
        let mut benchmark = Benchmark::new(costs);
        (benchmark.demands, benchmark.fixed_costs, benchmark.capacities) = (self.demand, self.fixed, self.capacity);
        benchmark.open = self.count.map_or(benchmark.open, |count| count..=count);
        Ok(benchmark)
    }
}

/// Gives what `benchmark --json` prints.
#[pyfunction]
pub fn locate(py: Python<'_>, problem: Problem<'_>, request: Request, rule: Option<Py<PyAny>>) -> PyResult<String> {
    let (call, solver) = Call::new::<SolverArgs>(request)?;
    let benchmark = problem.benchmark()?;
    let mut options = call.options(&solver);
    if let Some(function) = rule {
        options.branching = Arc::new(Rule { function, call: Arc::clone(&call) });
    }
    call.run(py, || Ok(wasteloc_report::benchmark::json(&solve_benchmark(&benchmark, &options)?)))
}
