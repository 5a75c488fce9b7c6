//! The study and the reference of commands say what the product does, and every page's links lead somewhere.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use wasteloc::shared::{Definition, InputArgs};

use crate::manual;
use crate::run::Desk;

/// The first column of the tables under a `heading` of the reference.
fn first_cells(heading: &str) -> Vec<String> {
    let reference = manual::read("commands.md");
    let section = reference.split("\n#").find(|section| section.starts_with(&format!("# {heading}\n"))).unwrap();
    section.lines().filter_map(|line| line.strip_prefix("| ")?.split(" | ").next()).map(String::from).collect()
}

/// The words in backticks in that column.
fn listed(heading: &str) -> Vec<String> {
    first_cells(heading).iter().flat_map(|cell| cell.split('`').skip(1).step_by(2)).map(String::from).collect()
}

/// Each setting of the reference, with the default in brackets after it, or else 0.
fn documented_settings() -> BTreeMap<String, f64> {
    let mut settings = BTreeMap::new();
    for entry in first_cells("Settings").iter().flat_map(|cell| cell.split("`--").skip(1)) {
        let (flag, rest) = entry.split_once('`').unwrap();
        let mut defaults = rest.split(['(', ')', ',', ' ']).filter(|it| !it.is_empty()).map(|it| it.parse().unwrap());
        let words: &[&str] =
            if flag.contains("TRUCK") { &["collection", "transfer"] } else { &["station", "centre", "incinerator"] };
        for word in words {
            let name = flag.replace("KIND", word).replace("TRUCK", word);
            settings.entry(name).or_insert(defaults.next().unwrap_or(0.0));
        }
    }
    settings
}

#[test]
fn the_studys_commands_print_what_is_quoted() {
    manual::assert_quotes_are_printed(&Desk::new(), "study.md");
}

#[test]
fn the_links_lead_somewhere() {
    let names = fs::read_dir(manual::docs()).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    for page in
        names.filter(|name| name.ends_with(".md")).chain(["../README.md", "../benches/README.md"].map(String::from))
    {
        manual::assert_links_lead_somewhere(&page);
    }
}

#[test]
fn the_reference_lists_every_setting_with_its_default_and_no_other() {
    let default = |help: &str| help.split_once("[default: ")?.1.strip_suffix(']')?.parse().ok();
    let flags = Definition::all::<InputArgs>().into_iter().filter(|flag| flag.name != "scenario");
    let defined: BTreeMap<_, _> = flags.map(|flag| (flag.name, default(&flag.help).unwrap_or(0.0))).collect();
    let documented = documented_settings();
    for name in defined.keys().chain(documented.keys()) {
        assert_eq!(documented.get(name), defined.get(name), "{name}");
    }
}

#[test]
fn a_solve_reports_the_defaults_of_the_reference() {
    let desk = Desk::new();
    desk.write("towns.csv", "name,waste,lat,lon\nAsh,9000,40,-8\nElm,8000,40,-7\n");
    let answer = desk.run("solve towns.csv --json", 0).json();
    let settings = answer["settings"].as_object().unwrap().iter().map(|(name, value)| (&name[..], value));
    let defaults =
        answer["defaults"].as_array().unwrap().iter().map(|it| (it["setting"].as_str().unwrap(), &it["value"]));
    let used: BTreeMap<_, _> =
        settings.chain(defaults).filter_map(|(name, value)| Some((name, value.as_f64()?))).collect();
    assert!(used.contains_key("transfer-limit") && used.contains_key("transfer-co2"));
    let documented = documented_settings();
    for (name, value) in used {
        assert_eq!(documented[name], value, "{name}");
    }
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
