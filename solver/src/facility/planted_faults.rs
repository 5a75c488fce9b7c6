//! Faults planted on purpose, to show that a [debug solution](crate::debug) catches each at the step that commits it.

use super::variables::Subproblem;
use super::variables::Visit;
use crate::debug::DebugSolution;

/// Commits the planted fault, if it belongs to this `step`.
pub(crate) fn commit(known: &DebugSolution, step: &str, node: &mut Subproblem, visit: &mut Visit) {
    match known.planted.filter(|&planted| planted == step) {
        Some("bounding") => visit.raise_bound(visit.bound() * 1.01),
        Some("fixing") => node.arcs.costs.iter_mut().step_by(7).for_each(|cost| *cost = f64::INFINITY),
        Some(_) if visit.id > 2 => node.free.clone().into_iter().step_by(5).for_each(|site| node.decide(site, false)),
        _ => {}
    }
}

#[test]
fn each_planted_fault_is_caught_at_its_step() {
    use std::sync::Arc;

    use wasteloc_model::{Instance, Region, Scenario, Site};

    use crate::{Options, SolveError, solve};

    let mut random = fastrand::Rng::with_seed(1);
    let town = |number| Site::new(format!("T{number}"), random.f64() * 9e3).at(40.0 + random.f64(), random.f64());
    let mut scenario = Scenario::default();
    (scenario.station_capacity, scenario.station_cost) = (40_000.0, 30_000.0);
    let instance = Instance::new(&Region::new((0..100).map(town).collect()).unwrap(), &scenario).unwrap();
    let best = solve(&instance, &Options::default()).unwrap().best.unwrap();
    let follow = |planted| {
        let mut known = DebugSolution::of_plan(&best.plan, &best.audit);
        known.planted = planted;
        solve(&instance, &Options { debug_solution: Some(Arc::new(known)), heuristics: false, ..Options::default() })
    };
    assert!(follow(None).is_ok());
    for step in ["bounding", "fixing", "propagation"] {
        let outcome = follow(Some(step));
        assert!(matches!(&outcome, Err(SolveError::LostSolution(at)) if at.starts_with(step)), "{step}: {outcome:?}");
    }
}
