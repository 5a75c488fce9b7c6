//! `solve` on every row of the tables of cases.

use std::path::{Path, PathBuf};

use crate::{RELAXATIONS, answer, assert_proves, reference, rows, tolerance};

/// What is asked of a case that no peer has closed.
const OPEN_CASE_GAP: f64 = 0.05;

fn shipped(table: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(table)
}

fn assert_table(table: &Path, relaxations: &[&str]) {
    for row in rows(table) {
        let region = table.with_file_name(&row["region"]);
        let known = |column: &str| row[column].parse::<f64>().unwrap();
        for relaxation in relaxations {
            let case = format!("{} under {relaxation}", row["case"]);
            let flags = format!("{} --relaxation {relaxation}", row["flags"]);
            match row["status"].as_str() {
                "optimal" => assert_proves(&answer("solve", &region, &flags, 0), known("objective"), &case),
                "infeasible" => assert_eq!(answer("solve", &region, &flags, 3)["status"], "infeasible", "{case}"),
                "limit" => {
                    let found = answer("solve", &region, &format!("{flags} --gap {OPEN_CASE_GAP}"), 0);
                    let [objective, bound, gap] = ["objective", "bound", "gap"].map(|key| found[key].as_f64().unwrap());
                    let slack = tolerance(objective);
                    assert!(bound <= known("objective") + slack, "{case}: a known plan is below the bound {bound}");
                    assert!(objective >= known("bound") - slack, "{case}: {objective} is below a known bound");
                    assert!(gap <= OPEN_CASE_GAP, "{case}: the gap is {gap}");
                }
                status => panic!("{case}: unknown status {status}"),
            }
        }
    }
}

#[test]
fn the_awkward_regions_give_their_answers() {
    assert_table(&shipped("awkward/cases.csv"), &RELAXATIONS);
}

#[test]
fn the_towns_give_their_answers() {
    assert_table(&shipped("towns.csv"), &["auto"]);
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn the_reports_scenarios_give_their_answers() {
    assert_table(&reference().join("cases/report.csv"), &RELAXATIONS);
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn the_what_if_scenarios_give_their_answers() {
    assert_table(&reference().join("cases/what-if.csv"), &RELAXATIONS);
}
