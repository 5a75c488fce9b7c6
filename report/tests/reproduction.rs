//! A reproduction fails on data that is not the report's.

use wasteloc_model::{Instance, Region, Site, read};
use wasteloc_report::reproduction::{Agreement, Reproduction, Solved};
use wasteloc_solver::{Options, solve};

#[test]
fn other_data_is_a_mismatch_item_by_item() {
    let region = Region::new(vec![Site::new("Agueda", 100.0).at(40.6, -8.4)]).unwrap();
    let case = read::report_scenarios().remove(0);
    let instance = Instance::new(&region, &case.scenario).unwrap();
    let outcome = solve(&instance, &Options::default()).unwrap();
    let solves = [Solved::new(case.name, instance, outcome)];

    let reproduction = Reproduction::new(&solves);
    assert_eq!(reproduction.agreement(), Agreement::Mismatch);
    assert!(reproduction.text().contains("Not reproduced"));
    let json = reproduction.json();
    let differing = json["rows"][0]["comparisons"].as_array().unwrap().iter().filter(|item| item["agrees"] == false);
    assert_eq!(differing.map(|item| &item["item"]).collect::<Vec<_>>(), ["New stations", "Transport, k€"]);
}

#[test]
fn solving_nothing_reproduces_nothing() {
    assert_eq!(Reproduction::new(&[]).agreement(), Agreement::Unproven);
}
