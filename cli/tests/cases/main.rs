//! The binary against answers that were found without it.
//!
//! Each `cases.csv`, and `towns.csv`, gives a region, flags and the answer of HiGHS or SCIP.
//! `faults/` holds small inputs that are hard on the arithmetic or on the search. The report's data and the
//! public sets are not ours to ship, so their tests look for them in the folder that `WASTELOC_REFERENCE` names.

mod faults;
mod public;
mod regions;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

const RELAXATIONS: [&str; 3] = ["lagrangian", "simplex", "column-generation"];

fn shipped(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(path)
}

fn reference() -> PathBuf {
    std::env::var_os("WASTELOC_REFERENCE").expect("WASTELOC_REFERENCE names the reference folder").into()
}

/// The rows of a CSV file, each by its headers.
fn rows(table: &Path) -> Vec<HashMap<String, String>> {
    let reader = csv::Reader::from_path(table).unwrap_or_else(|error| panic!("{}: {error}", table.display()));
    let rows: Vec<_> = reader.into_deserialize().map(Result::unwrap).collect();
    assert!(!rows.is_empty(), "{} is empty", table.display());
    rows
}

fn run(command: &str, input: &Path, flags: &str) -> Output {
    let mut wasteloc = Command::new(env!("CARGO_BIN_EXE_wasteloc"));
    wasteloc.arg(command).arg(input).args(flags.split_whitespace()).output().unwrap()
}

/// Runs a command with `--json`, expects the exit status `exit`, and returns what it printed.
fn answer(command: &str, input: &Path, flags: &str, exit: i32) -> Value {
    let output = run(command, input, &format!("{flags} --json"));
    let errors = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(exit), "{command} {} {flags}\n{errors}", input.display());
    serde_json::from_slice(&output.stdout).unwrap()
}

/// How far an objective may be from a reference value.
fn tolerance(reference: f64) -> f64 {
    0.01_f64.max(1e-9 * reference.abs())
}

fn assert_proves(answer: &Value, optimum: f64, case: &str) {
    assert_eq!(answer["status"], "optimal", "{case}");
    for figure in ["objective", "bound"] {
        let found = answer[figure].as_f64().unwrap();
        assert!((found - optimum).abs() <= tolerance(optimum), "{case}: the {figure} is {found}, not {optimum}");
    }
}
