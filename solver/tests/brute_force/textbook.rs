//! The real solver against the textbook one, which shares none of its search.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use wasteloc_model::read::Source;
use wasteloc_model::{Instance, Size};
use wasteloc_solver::{Options, Outcome, Status, solve, textbook};

use crate::generate;
use crate::seeds::each_seed;

fn lesson() -> Instance {
    let loaded = Source::in_memory(wasteloc_data::LESSON_8).read().unwrap();
    Instance::new(&loaded.region, &loaded.scenario).unwrap()
}

fn textbook_with(instance: &Instance, change: impl FnOnce(&mut Options)) -> Outcome {
    let mut options = Options::default();
    change(&mut options);
    textbook::solve(instance, &options, |_| {}).unwrap()
}

/// minilp errs now and then. So if a further seed fails here alone, ask the brute force which solver is right.
#[test]
fn both_solvers_reach_the_same_optimum() {
    each_seed(200, |seed| {
        let (region, scenario) = generate::region(seed, 3..=6);
        let Ok(instance) = Instance::new(&region, &scenario) else { return };
        let plain = textbook_with(&instance, |_| {});
        let real = solve(&instance, &Options::default()).unwrap();
        assert_eq!(real.status, plain.status, "seed {seed}");
        if let (Some(real), Some(plain)) = (real.objective, plain.objective) {
            assert!((real - plain).abs() <= 1e-7 * real.abs().max(1.0), "seed {seed}: {real} and {plain}");
        }
    });
}

#[test]
fn each_limit_stops_it_with_the_optimum_between_bound_and_plan() {
    let instance = lesson();
    let whole = textbook_with(&instance, |_| {});
    let optimum = whole.objective.unwrap();
    assert!(whole.stats.nodes >= 5);
    for nodes in 0..whole.stats.nodes {
        let stopped = textbook_with(&instance, |options| options.node_limit = Some(nodes));
        assert_eq!((stopped.status, stopped.stats.nodes), (Status::NodeLimit, nodes));
        assert!(stopped.bound <= optimum + 1e-6 && stopped.objective.is_none_or(|objective| objective >= optimum));
    }
    let near = textbook_with(&instance, |options| options.gap = 0.9);
    assert!(near.status == Status::GapLimit && near.gap().unwrap() <= 0.9);
    let late = textbook_with(&instance, |options| options.time_limit = Some(Duration::ZERO));
    assert_eq!(late.status, Status::TimeLimit);
    let interrupted = textbook_with(&instance, |options| options.interrupt = Some(Arc::new(AtomicBool::new(true))));
    assert_eq!(interrupted.status, Status::Interrupted);
}

#[test]
fn sizes_are_refused() {
    let lesson = lesson();
    let mut scenario = lesson.scenario().clone();
    scenario.station_size.push(Size::new(1000.0, 10.0));
    let instance = Instance::new(lesson.region(), &scenario).unwrap();
    assert_eq!(textbook::solve(&instance, &Options::default(), |_| {}), Err(textbook::Error::Sizes));
}
