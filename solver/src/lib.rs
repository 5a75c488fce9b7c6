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
//! [`textbook`] is the place to start reading: a plain branch-and-bound in one file. The real solver has three floors,
//! and each calls only downwards:
//!
//! 1. `siting` knows about waste. It states stations, incinerators and centres as facility problems, and turns the answers
//!    into a plan.
//! 2. `facility` knows clients and sites: relaxations, propagation, heuristics and branching. One node's steps are in
//!    `facility/explore.rs`.
//! 3. `search` knows nodes, bounds, limits and events. The main loop is `Search::advance`.
//!
//! Beneath them lie `lp`, a small simplex method, `flow`, for minimum-cost flows, and `rounding`, which keeps every bound on the safe side.

mod benchmark;
pub mod branching;
pub mod debug;
pub mod events;
mod facility;
mod flow;
mod kernels;
mod lp;
mod options;
mod outcome;
pub mod questions;
mod rounding;
mod search;
mod siting;
pub mod textbook;

pub use options::{DispersionBound, Listener, NodeOrder, OnPlan, Options, Relaxation};
pub use outcome::{BenchmarkPlan, CheckedPlan, Outcome, Progress, SolveError, Stats, Status};
use search::{Context, Finish, Stop, Threads};
use wasteloc_model::public::Benchmark;
use wasteloc_model::{Instance, check};

/// Finds the plan of least objective for `instance`, and proves that none has less.
///
/// A solve that finishes gives the same plan on every run and at any thread count. One that a limit stops gives the
/// best plan so far and a true bound. Either way the plan has passed [`check`], which also supplies its costs.
pub fn solve(instance: &Instance, options: &Options) -> Result<Outcome, SolveError> {
    let check = |plan| {
        let audit = check(instance, &plan);
        match audit.violations.first() {
            Some(violation) => Err(violation.describe(instance.region())),
            None => Ok((
                audit.cost.objective(),
                audit.cost.dispersion + siting::total_rebate(instance),
                CheckedPlan { plan, audit },
            )),
        }
    };
    let show = |plan| {
        if let (Some(on_plan), Ok((_, _, checked))) = (&options.on_plan, check(plan)) {
            on_plan(&checked);
        }
    };
    search_and_check(options, |context| siting::search(instance, context, &show), check)
}

/// Solves a public benchmark instance with the same facility solver, and the same promises.
pub fn solve_benchmark(benchmark: &Benchmark, options: &Options) -> Result<Outcome<BenchmarkPlan>, SolveError> {
    let check = |plan: BenchmarkPlan| {
        let objective = benchmark.check_shares(&plan.open_sites, &plan.shares).ok_or("it breaks a rule")?;
        Ok((objective, 0.0, plan))
    };
    search_and_check(options, |context| benchmark::search(benchmark, context), check)
}

/// Has `check` judge the plan that `search` finds. It returns the plan's objective, the rewards within that, and the plan.
fn search_and_check<S, P>(
    options: &Options,
    search: impl FnOnce(Context) -> Result<Finish<S>, SolveError>,
    check: impl FnOnce(S) -> Result<(f64, f64, P), String>,
) -> Result<Outcome<P>, SolveError> {
    let stop = &Stop::new(options);
    let threads = &Threads::new(options.threads);
    let Finish { status, mut trees, nodes, work } = search(Context { options, stop, threads })?;
    stop.failure().map_or(Ok(()), Err)?;
    let answer = trees.remove(0);
    let mut best = None;
    let mut objective = None;
    let mut bound = answer.bound;
    if let Some(plan) = answer.best {
        // The check may find a plan cheaper than the search did, since it builds no size larger than the load needs.
        let (checked, reward, plan) = check(plan).map_err(SolveError::FailedCheck)?;
        let slack = AGREEMENT * (checked.abs() + reward);
        if checked > answer.objective + slack || checked < bound - slack {
            return Err(SolveError::FailedCheck(format!(
                "it costs {checked}, not from {bound} to {}",
                answer.objective
            )));
        }
        (best, objective, bound) = (Some(plan), Some(checked), bound.min(checked));
    } else if status == Status::Infeasible {
        bound = f64::INFINITY;
    }
    let stats = Stats {
        nodes,
        inner_nodes: work.inner_nodes,
        iterations: work.iterations,
        seconds: stop.seconds(),
        work: work.total,
    };
    Ok(Outcome { status, best, objective, bound, stats })
}

/// The search and the check must agree on a plan's objective to this share of its costs and rewards.
const AGREEMENT: f64 = 1e-9;
