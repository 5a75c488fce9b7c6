//! Limits and Ctrl-C give the best plan so far with its gap, and never say optimal.

use serde_json::Value;

use crate::run::{Desk, assert_says};

/// The stations are nearly full, which puts a proof far out of reach.
const HARD: &str =
    "solve region --collection-limit 60 --transfer-limit 500 --max-stations 30 --station-capacity 130000";

fn desk() -> Desk {
    Desk::with_region(wasteloc_data::MAINLAND_800)
}

fn assert_stopped(result: &Value, status: &str) {
    assert_eq!(result["status"], status);
    if let Some((bound, objective)) = result["bound"].as_f64().zip(result["objective"].as_f64()) {
        assert!((result["gap"].as_f64().unwrap() - (objective - bound) / objective).abs() < 1e-12);
    }
    assert_eq!(result["objective"].is_null(), result["assignments"].is_null());
}

#[test]
fn the_time_limit_exits_with_4() {
    assert_stopped(&desk().run(&format!("{HARD} --time-limit 0.3 --json"), 4).json(), "time_limit");
    let printed = Desk::with_region(wasteloc_data::LESSON_24).run("solve region --time-limit 0", 4);
    assert!(printed.was_still_reading() || printed.stdout.contains("Stopped at the time limit"), "{}", printed.stdout);
    assert!(!printed.stdout.contains("optimal"));
}

#[test]
fn the_node_limit_exits_with_4() {
    let result = Desk::with_region(wasteloc_data::LESSON_8).run("solve region --node-limit 1 --json", 4).json();
    assert_stopped(&result, "node_limit");
    assert!(result["stats"]["nodes"] == 1 && result["gap"].as_f64() > Some(0.0), "{result}");
}

#[test]
fn a_plan_within_the_gap_exits_with_0() {
    let words = "solve region --collection-limit 60 --transfer-limit 500 --max-stations 30 --gap 0.5 --json";
    let result = Desk::with_region(wasteloc_data::MAINLAND_300).run(words, 0).json();
    assert_stopped(&result, "gap_limit");
    assert!((1e-9..=0.5).contains(&result["gap"].as_f64().unwrap()));
}

#[test]
fn a_limit_too_long_to_count_is_no_limit() {
    assert_eq!(Desk::new().run("solve --time-limit 1e300 --json", 0).json()["status"], "optimal");
}

#[cfg(unix)]
#[test]
fn a_long_solve_shows_progress_and_ctrl_c_ends_it_with_a_result() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let desk = desk();
    let mut command = desk.command(&format!("{HARD} --time-limit 120 --json"));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let progress = BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    let signalled = Command::new("sh").arg("-c").arg(format!("kill -INT {}", child.id())).status().unwrap();
    let printed = crate::run::Printed::of(child.wait_with_output().unwrap(), 4);
    assert!(signalled.success());
    assert_says(&progress, &["nodes", "open", "bound", "incumbent", "gap", "time"]);
    assert_stopped(&printed.json(), "interrupted");
}

#[cfg(unix)]
#[test]
fn the_time_limit_ends_a_read_that_never_would() {
    let desk = Desk::new();
    assert!(std::process::Command::new("mkfifo").arg(desk.path("pipe")).status().unwrap().success());
    let printed = desk.run("benchmark pipe --format pmed --time-limit 0 --json", 4);
    assert_stopped(&printed.json(), "time_limit");
    assert!(printed.was_still_reading());
    assert_says(&printed.stderr, &["--time-limit"]);
}
