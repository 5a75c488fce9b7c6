//! The HTML pages, in a real browser.

use serde_json::{Value, json};

use crate::browser;
use crate::run::{AWKWARD_NAMES, Desk, Printed, assert_says, authors_clone};

/// Measures a page, and asserts what holds for all of them. Only in a crowd may a facility go unnamed.
fn survey(desk: &Desk, page: &str, panels: usize, most_unnamed: usize) -> Value {
    let survey = browser::evaluate(&desk.path(page), include_str!("survey.js"));
    assert_eq!(survey["panels"], panels);
    assert_eq!(survey["collisions"], json!([]));
    assert!(survey["unnamed"].as_array().unwrap().len() <= most_unnamed, "{}", survey["unnamed"]);
    assert_eq!(survey["strayElements"], 0);
    assert_eq!(survey["scrollsSideways"], false);
    assert_says(survey["overIncinerator"].as_str().unwrap(), &["Incinerator:", "t a year"]);
    assert_eq!(survey["overHeading"], Value::Null);
    survey
}

#[test]
#[ignore = "needs chromium"]
fn the_example_names_most_towns_and_shows_details_on_hover() {
    let desk = Desk::new();
    desk.run("solve --out out", 0);
    let survey = survey(&desk, "out/report.html", 2, 0);
    assert!(survey["labels"].as_array().unwrap().len() > 2 * 40);
    assert!(survey["overIncinerator"].as_str().unwrap().starts_with("Coimbra\n"));
}

#[test]
#[ignore = "needs chromium"]
fn eight_hundred_sites_have_no_colliding_labels() {
    let desk = Desk::with_region(wasteloc_data::MAINLAND_800);
    let settings = "--collection-limit 60 --transfer-limit 500 --station-capacity 2000000 --incinerator Alenquer";
    desk.run(&format!("solve region {settings} --max-stations 50 --max-centres 50 --gap 0.05 --out out"), 0);
    survey(&desk, "out/report.html", 2, 5);
}

#[test]
#[ignore = "needs chromium"]
fn awkward_names_stay_text_on_the_page() {
    let desk = Desk::with_awkward_names();
    desk.run("solve region --out out", 0);
    let survey = survey(&desk, "out/report.html", 2, 0);
    for place in ["labels", "cells"] {
        assert!(AWKWARD_NAMES.iter().all(|&name| survey[place].as_array().unwrap().contains(&name.into())));
    }
}

#[test]
#[ignore = "needs chromium and WASTELOC_REFERENCE"]
fn the_reproduction_maps_every_plan() {
    let desk = Desk::new();
    Printed::of(desk.command("reproduce --out out").arg(authors_clone()).output().unwrap(), 0);
    survey(&desk, "out/reproduce.html", 13, 0);
}

#[test]
#[ignore = "needs chromium"]
fn a_study_keeps_awkward_and_endless_names_as_text_and_within_the_page() {
    let endless = "W".repeat(300);
    let row = |(at, name): (usize, &str)| {
        let name = name.replace('"', "\"\"");
        format!("\"{name}\",100,10,500,40.{at},-8,yes,\"{name}\",{}\n", if at == 0 { "yes" } else { "no" })
    };
    let rows: String = AWKWARD_NAMES.into_iter().chain([&endless[..]]).enumerate().map(row).collect();
    let header = "name,waste,recyclables,population,lat,lon,existing_centre,centre_label,existing_incinerator";
    let desk = Desk::with_sites(format!("{header}\n{rows}"));
    let study =
        "region --may-close centre --centre-running-cost 90 --station-cost 99 --years 3 --baseline today --out out";
    for (command, page) in
        [("solve", "report"), ("sweep --vary waste-factor=1,9 --regret", "sweep"), ("rank --kind centre", "rank")]
    {
        desk.run(&format!("{command} {study}"), 0);
        let script = "const overflows = (it) => it.scrollWidth > it.clientWidth;
            const boxes = [document.documentElement, ...document.querySelectorAll('.scroll')];
            return [boxes.filter(overflows).length, document.querySelectorAll('b, img').length, document.body.innerText];";
        let found = browser::evaluate(&desk.path(&format!("out/{page}.html")), script);
        assert_eq!([&found[0], &found[1]], [0, 0], "{page}");
        assert_says(found[2].as_str().unwrap(), &[&AWKWARD_NAMES[..], &[&endless]].concat());
    }
}
