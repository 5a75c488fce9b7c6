//! Today's build opens, whole, what the releases stored.
//!
//! `stored/` has a folder for each release, and in it one for each region. `example` is from the release's `init`. The
//! others are invented, to use its columns and settings: `routed` is from its `distances` on an invented road, and the
//! settings of `plants` and `joined` are from its `inspect --save`. `out/` has what its commands wrote for the region.
//! These files are never written again: if a test fails, mend the reader or add a migration.

mod answers;
mod events;
mod plans;
mod regions;

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

const STORED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/stored");

/// The regions of every release.
fn stored() -> Vec<PathBuf> {
    let inside = |folder: PathBuf| std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut regions: Vec<PathBuf> = inside(STORED.into()).flat_map(inside).collect();
    regions.sort();
    assert!(regions.len() > 1);
    regions
}

fn stored_plan(region: &Path) -> Value {
    serde_json::from_slice(&std::fs::read(region.join("out/plan.json")).unwrap()).unwrap()
}

/// Runs a command that must succeed, and returns its JSON.
fn answer(command: &str, region: &Path, rest: &[&OsStr]) -> Value {
    let mut wasteloc = Command::new(env!("CARGO_BIN_EXE_wasteloc"));
    let output = wasteloc.arg(command).arg(region).args(rest).arg("--json").output().unwrap();
    assert!(output.status.success(), "{command} {}: {}", region.display(), String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

/// Asserts that `new` holds all that `old` does. Objects may have gained fields, and sums may round another way.
fn assert_keeps(old: &Value, new: &Value, place: &str) {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            for (key, value) in old {
                let place = format!("{place}.{key}");
                assert_keeps(value, new.get(key).unwrap_or_else(|| panic!("{place} is gone")), &place);
            }
        }
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            old.iter()
                .zip(new)
                .enumerate()
                .for_each(|(at, (old, new))| assert_keeps(old, new, &format!("{place}[{at}]")));
        }
        (Value::Number(old), Value::Number(new)) => {
            let (old, new) = (old.as_f64().unwrap(), new.as_f64().unwrap());
            assert!((old - new).abs() <= 1e-9 * old.abs().max(1.0), "{place} was {old}, and is {new}");
        }
        _ => assert_eq!(old, new, "{place}"),
    }
}

/// Asserts that `new` has each field of `old`, whatever its value. Of a list, the first entries are compared.
fn assert_keeps_fields(old: &Value, new: &Value, place: &str) {
    if let (Some(old), Some(new)) = (old.get(0), new.get(0)) {
        assert_keeps_fields(old, new, place);
    }
    for (key, value) in old.as_object().into_iter().flatten() {
        let place = format!("{place}.{key}");
        assert_keeps_fields(value, new.get(key).unwrap_or_else(|| panic!("{place} is gone")), &place);
    }
}
