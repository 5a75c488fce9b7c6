//! Inputs with huge costs, loads at the very edge of a capacity, or a structure that the search must notice.

use serde_json::{Value, json};

use crate::{answer, assert_proves, run, shipped};

/// The nodes of the search tree, and of the searches within it.
fn nodes(found: &Value) -> u64 {
    ["nodes", "inner_nodes"].map(|kind| found["stats"][kind].as_u64().unwrap()).iter().sum()
}

#[test]
fn huge_costs_do_not_hide_a_saving_of_one() {
    let found = answer("benchmark", &shipped("faults/bigm-uflp-2123/in.txt"), "--format uflp", 0);
    assert_proves(&found, 147.0, "by exact enumeration");
    assert_eq!(found["open_sites"], json!([3, 4, 6, 8, 10]));
}

#[test]
fn huge_costs_do_not_fail_the_check() {
    let found = answer("solve", &shipped("faults/bigm-failed-check/r"), "--no-heuristics", 0);
    assert_proves(&found, 22_641.356_722, "by brute force");
}

#[test]
fn under_a_huge_penalty_the_bound_is_still_a_bound() {
    let example = |penalty: &str| answer("solve", "--station-penalty".as_ref(), penalty, 0);
    let known = example("1e6");
    let stations = known["stations"].as_array().unwrap().len() as f64;
    let cost_of_known = 1e15 * stations + known["cost"]["transport"].as_f64().unwrap();
    let bound = example("1e15")["bound"].as_f64().unwrap();
    assert!(bound <= cost_of_known && bound >= cost_of_known * (1.0 - 1e-9), "{bound} against {cost_of_known}");
}

#[test]
fn solve_and_check_agree_on_a_load_at_the_edge_of_a_capacity() {
    let [region, plan] = ["r", "plan.csv"].map(|name| shipped("faults/capacity-band").join(name));
    assert_eq!(run("solve", &region, "").status.code(), Some(0));
    let checked = answer("check", &region, &plan.to_string_lossy(), 0);
    assert!(checked["feasible"] == true && checked["extra_cost"] == 0.0, "{checked}");
}

#[test]
fn a_full_plant_takes_no_more_than_its_capacity_even_where_that_would_pay() {
    let flags = "--collection-limit 57 --exclusive --max-incinerators 4 --incinerator-cost 156349 --incinerator-fee 50 \
        --incinerator-size 139234:937038 --incinerator-size 556936:2472857 --incinerator-size 278468:1522222 \
        --station-capacity 185247 --max-stations 12 --close-incinerator S00 --close-incinerator S33";
    let found = answer("solve", &shipped("faults/dear-allowance"), flags, 0);
    // HiGHS and SCIP reach this by passing a capacity by one part in 10⁹, which saves 0.0256.
    let with_allowance = 18_061_029.685_316;
    let [objective, bound] = ["objective", "bound"].map(|key| found[key].as_f64().unwrap());
    assert!(bound <= objective && (0.025..0.026).contains(&(objective - with_allowance)), "{bound} to {objective}");
    let loads = found["incinerators"].as_array().unwrap().iter().map(|plant| plant["load"].as_f64().unwrap());
    assert_eq!(loads.fold(0.0, f64::max), 556_936.0);
}

#[test]
fn groups_that_share_no_station_are_solved_apart() {
    let found = answer("solve", &shipped("faults/islands"), "--threads 1 --node-limit 2000", 0);
    assert!(found["status"] == "optimal" && nodes(&found) <= 2000, "{}", found["stats"]);
}

#[test]
fn stations_that_hold_two_towns_are_counted() {
    let region = shipped("faults/two-to-a-station");
    let found = answer("solve", &region, "--threads 1 --node-limit 500", 0);
    assert!(found["status"] == "optimal" && nodes(&found) <= 500, "{}", found["stats"]);
    assert_eq!(found["stations"].as_array().unwrap().len(), 11);
}
