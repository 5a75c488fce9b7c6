//! Progress, interrupts and deadlines.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use wasteloc_roads::{Progress, RoadError, Roads, Stage, Truck, Watch};

use crate::support::*;

const STAGES: [Stage; 5] = [Stage::Ways, Stage::Nodes, Stage::Contraction, Stage::Table, Stage::Paths];

fn work(watch: Watch) -> Result<Roads, RoadError> {
    let roads = route(&bypassed("highway=primary|maxweight=30").bytes(true), &sites(&[WEST, EAST]), "", watch)?;
    roads.paths(Truck::Transfer, &[(0, 1)], watch)?;
    Ok(roads)
}

#[test]
fn each_stage_runs_from_nothing_to_all_in_order() {
    let heard = Mutex::new(Vec::new());
    work(Watch::default().progress(&|progress| heard.lock().unwrap().push((progress.stage, progress.done)))).unwrap();
    let heard = heard.into_inner().unwrap();
    assert!(heard.is_sorted(), "{heard:?}");
    assert!(STAGES.iter().all(|&stage| heard.contains(&(stage, 0.0)) && heard.contains(&(stage, 1.0))), "{heard:?}");
}

#[test]
fn an_interrupt_stops_the_stage_in_which_it_comes() {
    for stage in STAGES {
        let flag = AtomicBool::new(false);
        let report = |progress: Progress| {
            assert!(progress.stage <= stage);
            flag.store(progress.stage == stage, Ordering::Relaxed);
        };
        assert_eq!(work(Watch::default().progress(&report).interrupt(&flag)).unwrap_err(), RoadError::Interrupted);
    }
}

#[test]
fn a_deadline_that_has_passed_stops_the_work() {
    assert_eq!(work(Watch::default().deadline(Instant::now())).unwrap_err(), RoadError::TimeLimit);
}

#[test]
fn the_work_runs_on_as_many_threads_as_were_asked_for() {
    for threads in [1, 3] {
        let sizes = Mutex::new(Vec::new());
        let report =
            |_| sizes.lock().unwrap().push(rayon::current_thread_index().map(|_| rayon::current_num_threads()));
        let watch = Watch::default().progress(&report);
        let roads = route(&bypassed(STREET).bytes(true), &sites(&[WEST, EAST]), "", watch.threads(threads)).unwrap();
        roads.paths(Truck::Transfer, &[(0, 1)], watch).unwrap();
        let mut sizes = sizes.into_inner().unwrap();
        sizes.dedup();
        assert_eq!(sizes, [Some(threads)]);
    }
}
