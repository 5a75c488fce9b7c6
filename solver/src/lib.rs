//! An exact, parallel branch-and-bound solver for siting waste facilities.
//!
//! ```
//! use wasteloc_model::{Instance, Region, Scenario, Site};
//! use wasteloc_solver::{Options, Status, solve};
//!
//! let coimbra = Site::new("Coimbra", 60_000.0).at(40.21, -8.42);
//! let aveiro = Site::new("Aveiro", 35_000.0).at(40.65, -8.65);
//! let region = Region::new(vec![coimbra, aveiro, Site::new("Ílhavo", 9_000.0).at(40.60, -8.67)])?;
//! let mut scenario = Scenario::default();
//! scenario.max_stations = Some(1);
//! let outcome = solve(&Instance::new(&region, &scenario)?, &Options::default())?;
//! let plan = outcome.best.ok_or("no plan")?.plan;
//! assert_eq!((outcome.status, plan.incinerator, plan.stations), (Status::Optimal, Some(0), vec![1]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The source has three floors, and each calls only downwards:
//!
//! 1. `siting` knows about waste. It places the incinerator and couples stations with centres.
//! 2. `facility` knows clients and sites: relaxations, propagation, heuristics and branching.
//! 3. `search` knows nodes, bounds, limits and events.

mod benchmark;
pub mod branching;
pub mod events;
mod facility;
mod options;
mod outcome;
pub mod questions;
mod search;
mod siting;

pub use options::{DispersionBound, Listener, NodeOrder, Options, Relaxation};
pub use outcome::{BenchmarkPlan, CheckedPlan, Outcome, Progress, SolveError, Stats, Status};
use search::{Finish, Stop};
use wasteloc_model::public::Benchmark;
use wasteloc_model::{Instance, check};

/// Finds the cheapest plan for `instance`, and proves that none is cheaper.
///
/// A solve that finishes gives the same plan on every run and at any thread count. One that a limit stops gives the
/// best plan so far and a true bound. Either way the plan has passed [`check`], which also supplies its costs.
pub fn solve(instance: &Instance, options: &Options) -> Result<Outcome, SolveError> {
    let stop = Stop::new(options);
    conclude(siting::search(instance, options, &stop)?, &stop, |plan| {
        let audit = check(instance, &plan);
        match audit.violations.first() {
            Some(violation) => Err(violation.describe(instance.region())),
            None => Ok((audit.cost.objective(), audit.cost.dispersion, CheckedPlan { plan, audit })),
        }
    })
}

/// Solves a public benchmark instance with the same facility solver, and the same promises.
pub fn solve_benchmark(benchmark: &Benchmark, options: &Options) -> Result<Outcome<BenchmarkPlan>, SolveError> {
    let stop = Stop::new(options);
    conclude(benchmark::search(benchmark, options, &stop)?, &stop, |plan| {
        let objective = benchmark.check(&plan.open_sites, &plan.site_of).ok_or("it breaks a rule")?;
        Ok((objective, 0.0, plan))
    })
}

/// Has `check` judge the search's plan. It returns the plan's objective, the reward within that, and the plan.
fn conclude<S, P>(
    finish: Finish<S>,
    stop: &Stop,
    check: impl FnOnce(S) -> Result<(f64, f64, P), String>,
) -> Result<Outcome<P>, SolveError> {
    let Finish { status, mut answers, nodes, iterations, .. } = finish;
    let answer = answers.remove(0);
    let (mut best, mut objective, mut bound) = (None, None, answer.bound);
    if let Some(plan) = answer.best {
        let (checked, reward, plan) = check(plan).map_err(SolveError::FailedCheck)?;
        if (checked - answer.objective).abs() > 1e-6 + 1e-9 * (checked.abs() + reward) {
            return Err(SolveError::FailedCheck(format!("it costs {checked}, not {}", answer.objective)));
        }
        bound = if status == Status::Optimal { checked } else { bound.min(checked) };
        (best, objective) = (Some(plan), Some(checked));
    }
    Ok(Outcome { status, best, objective, bound, stats: Stats { nodes, iterations, seconds: stop.seconds() } })
}
