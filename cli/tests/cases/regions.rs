//! `solve` on every row of the tables of cases.

use std::path::Path;

use crate::{RELAXATIONS, answer, assert_proves, reference, rows, shipped, tolerance};

/// What is asked of a case that no peer has closed.
const OPEN_CASE_GAP: f64 = 0.05;

/// The generated networks that take more than a few seconds in a debug build.
const SLOW_NETWORKS: [&str; 3] = ["r702", "r703", "r728"];

fn assert_table(table: &Path, relaxations: &[&str]) {
    assert_rows(table, relaxations, |_| true);
}

fn assert_rows(table: &Path, relaxations: &[&str], is_wanted: impl Fn(&str) -> bool) {
    for row in rows(table).into_iter().filter(|row| is_wanted(&row["case"])) {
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
                    let known_bound = if row["bound"].is_empty() { f64::NEG_INFINITY } else { known("bound") };
                    assert!(objective >= known_bound - slack, "{case}: {objective} is below a known bound");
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
fn the_networks_give_their_answers() {
    assert_rows(&shipped("networks/cases.csv"), &RELAXATIONS, |case| !SLOW_NETWORKS.contains(&case));
}

#[test]
#[ignore = "slow"]
fn the_slow_networks_give_their_answers() {
    assert_rows(&shipped("networks/cases.csv"), &RELAXATIONS, |case| SLOW_NETWORKS.contains(&case));
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn the_networks_of_real_towns_give_their_answers() {
    assert_table(&reference().join("cases/networks.csv"), &["auto"]);
}

#[test]
fn cities_among_villages_and_tiny_plants_are_settled_in_few_nodes() {
    let table = shipped("shortlists/cases.csv");
    assert_table(&table, &["auto"]);
    for row in rows(&table).iter().filter(|row| row["status"] != "infeasible") {
        let flags = format!("{} --node-limit 2000 --gap 0.0001", row["flags"]);
        answer("solve", &table.with_file_name(&row["region"]), &flags, 0);
    }
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn short_lists_of_sites_give_their_answers() {
    let is_small = |case: &str| case.starts_with("galicia") || case.starts_with("tuscany") || case.ends_with("direct");
    assert_rows(&reference().join("cases/shortlists/cases.csv"), &["auto"], is_small);
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn the_studies_give_their_answers() {
    assert_table(&reference().join("cases/studies/cases.csv"), &["auto"]);
    assert_table(&reference().join("cases/large-studies/cases.csv"), &["auto"]);
}

#[test]
fn a_network_checks_at_the_cost_that_it_was_solved_at() {
    let (table, folder) = (shipped("networks/cases.csv"), tempfile::tempdir().unwrap());
    for row in rows(&table).iter().filter(|row| row["status"] == "optimal") {
        // Any plan will do, and the first comes soon.
        let (region, flags) = (table.with_file_name(&row["region"]), format!("{} --gap 1e9", row["flags"]));
        let solved = answer("solve", &region, &format!("{flags} --out {}", folder.path().display()), 0);
        for file in ["plan.json", "assignments.csv"].map(|name| folder.path().join(name)) {
            let checked = answer("check", &region, &format!("{} {flags}", file.display()), 0);
            let [was, is] = [&solved, &checked].map(|plan| plan["objective"].as_f64().unwrap());
            assert!((was - is).abs() <= 1e-6, "{}, {}: {was} became {is}", row["case"], file.display());
            assert_eq!(checked["assignments"], solved["assignments"], "{}", row["case"]);
        }
    }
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
