//! What a solve promises, whether its subject is a region or a public instance.

use std::collections::HashSet;
use std::fmt::Debug;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use wasteloc_solver::{Options, Outcome, Relaxation, SolveError, Status};

pub const RELAXATIONS: [Relaxation; 3] = [Relaxation::Lagrangian, Relaxation::Simplex, Relaxation::ColumnGeneration];

/// The default options under `relaxation`, on one thread, since the tests themselves run side by side.
pub fn options(relaxation: Relaxation) -> Options {
    let mut options = Options::default();
    options.relaxation = relaxation;
    options.threads = Some(1);
    options
}

/// Stops a search that a poor setting may make huge.
pub fn cut_short(mut options: Options) -> Options {
    options.node_limit = Some(25);
    options
}

/// How far two objectives near `objective` may differ and still be the same.
pub fn tolerance(objective: f64) -> f64 {
    1e-4_f64.max(1e-9 * objective.abs())
}

/// The outcome proves `optimum`, or infeasibility if there is none.
pub fn assert_proves<P>(outcome: &Outcome<P>, optimum: Option<f64>, case: &str) {
    let wanted = if optimum.is_some() { Status::Optimal } else { Status::Infeasible };
    assert_eq!(outcome.status, wanted, "{case}: found {:?}, and the optimum is {optimum:?}", outcome.objective);
    assert_truthful(outcome, optimum, 0.0, case);
}

/// The outcome proves `optimum`, or else a limit came first and it claims nothing untrue.
pub fn assert_proves_or_encloses<P>(outcome: &Outcome<P>, optimum: Option<f64>, case: &str) {
    match outcome.status {
        Status::NodeLimit => assert_truthful(outcome, optimum, 0.0, case),
        _ => assert_proves(outcome, optimum, case),
    }
}

/// The bound and the objective enclose `optimum`, and the status claims no more than they show.
fn assert_truthful<P>(outcome: &Outcome<P>, optimum: Option<f64>, gap: f64, case: &str) {
    let Outcome { status, objective, bound, .. } = *outcome;
    let case = format!("{case}: {status:?} with {objective:?} and bound {bound}, and the optimum is {optimum:?}");
    assert_eq!(outcome.best.is_some(), objective.is_some(), "{case}");
    let Some(optimum) = optimum else {
        return assert!(objective.is_none() && !matches!(status, Status::Optimal | Status::GapLimit), "{case}");
    };
    let (objective, slack) = (objective.unwrap_or(f64::INFINITY), tolerance(optimum));
    assert!(status != Status::Infeasible && bound <= optimum + slack && optimum <= objective + slack, "{case}");
    match status {
        Status::Optimal => assert!(objective <= optimum + slack && objective <= bound + slack, "{case}"),
        Status::GapLimit => assert!(outcome.gap().is_some_and(|found| found <= gap + 1e-9), "{case}"),
        _ => {}
    }
}

/// Solves under each kind of limit, checks each outcome against `optimum`, and notes the statuses in `seen`.
pub fn assert_limits_are_truthful<P>(
    solve: impl Fn(&Options) -> Result<Outcome<P>, SolveError>,
    optimum: Option<f64>,
    case: &str,
    seen: &mut HashSet<&'static str>,
) {
    type Limit = (Status, fn(&mut Options));
    let limits: [Limit; 7] = [
        (Status::NodeLimit, |options| options.node_limit = Some(0)),
        (Status::NodeLimit, |options| options.node_limit = Some(1)),
        (Status::NodeLimit, |options| options.node_limit = Some(5)),
        (Status::GapLimit, |options| options.gap = 0.02),
        (Status::GapLimit, |options| options.gap = 0.5),
        (Status::TimeLimit, |options| options.time_limit = Some(Duration::ZERO)),
        (Status::Interrupted, |options| options.interrupt = Some(Arc::new(AtomicBool::new(true)))),
    ];
    for relaxation in RELAXATIONS {
        for (index, (stop, set)) in limits.iter().enumerate() {
            let mut options = options(relaxation);
            set(&mut options);
            let case = format!("{case}, {relaxation:?}, limit {index}");
            let outcome = solve(&options).expect(&case);
            assert!([*stop, Status::Optimal, Status::Infeasible].contains(&outcome.status), "{case}");
            assert_truthful(&outcome, optimum, options.gap, &case);
            seen.insert(outcome.status.name());
        }
    }
}

/// Each kind of limit did stop some solve.
pub fn assert_every_limit_was_met(seen: &HashSet<&str>) {
    for status in ["node_limit", "gap_limit", "time_limit", "interrupted"] {
        assert!(seen.contains(status), "no solve ended with {status}");
    }
}

/// One, two and four threads give the very same plan, and all the relaxations prove the same optimum.
pub fn assert_repeatable<P: Debug + PartialEq>(solve: impl Fn(&Options) -> Result<Outcome<P>, SolveError>, case: &str) {
    let optimum = solve(&options(Relaxation::Auto)).expect(case).objective;
    for relaxation in RELAXATIONS {
        let case = format!("{case}, {relaxation:?}");
        let [one, two, four] = [1, 2, 4].map(|threads| {
            let mut options = options(relaxation);
            options.threads = Some(threads);
            let outcome = solve(&options).expect(&case);
            assert_proves(&outcome, optimum, &case);
            outcome.best
        });
        assert_eq!(one, two, "{case}, two threads");
        assert_eq!(one, four, "{case}, four threads");
    }
}
