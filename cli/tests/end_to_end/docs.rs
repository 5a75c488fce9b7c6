//! The study and the reference of commands say what the product does.

use std::collections::BTreeSet;

use wasteloc::shared::{Definition, InputArgs};

use crate::manual;
use crate::run::Desk;

/// The words in backticks in the first column of the tables under a `heading` of the reference.
fn listed(heading: &str) -> Vec<String> {
    let reference = manual::read("commands.md");
    let section = reference.split("\n#").find(|section| section.starts_with(&format!("## {heading}\n"))).unwrap();
    let cells = section.lines().filter_map(|line| line.strip_prefix("| ")?.split(" | ").next());
    cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).map(String::from).collect()
}

#[test]
fn the_studys_commands_print_what_is_quoted() {
    manual::assert_quotes_are_printed(&Desk::new(), "study.md");
}

#[test]
fn the_links_lead_somewhere() {
    ["study.md", "commands.md", "python.md"].into_iter().for_each(manual::assert_links_lead_somewhere);
}

#[test]
fn the_reference_lists_every_setting_and_no_other() {
    let mut documented = BTreeSet::from(["--scenario".to_owned()]);
    for flag in listed("Settings") {
        for kind in ["station", "centre", "incinerator"] {
            documented.extend(["collection", "transfer"].map(|it| flag.replace("KIND", kind).replace("TRUCK", it)));
        }
    }
    let defined = Definition::all::<InputArgs>().into_iter().map(|flag| format!("--{}", flag.name)).collect();
    assert_eq!(Vec::from_iter(documented.symmetric_difference(&defined)), [""; 0]);
}

#[test]
fn the_reference_lists_every_field_of_the_json_and_every_file() {
    let desk = Desk::new();
    desk.run("init region --example closures", 0);
    let runs = [("region --baseline today --alternatives 2 --out out", 0), ("--max-stations 5", 3)];
    let answers = runs.map(|(words, status)| desk.run(&format!("solve {words} --json"), status).json());
    let fields = answers.iter().flat_map(|answer| answer.as_object().unwrap().keys().cloned());
    assert_eq!(BTreeSet::from_iter(listed("JSON")), BTreeSet::from_iter(fields));
    assert_eq!(BTreeSet::from_iter(listed("Output files")), BTreeSet::from_iter(desk.list("out")));
}
