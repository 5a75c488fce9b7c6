//! What `sweep`, `rank`, `export` and an infeasible `solve` print and write.

use serde_json::json;

use crate::run::{AWKWARD_NAMES, Desk, THREE_TOWNS, assert_says};

#[test]
fn a_sweep_keeps_its_infeasible_points_as_rows() {
    let desk = Desk::with_sites(THREE_TOWNS);
    let sweep = desk.run("sweep region --vary max-stations=0:2 --json --out out", 0).json();
    let rows = sweep["rows"].as_array().unwrap();
    assert_eq!(
        rows.iter().map(|row| row["status"].as_str().unwrap()).collect::<Vec<_>>(),
        ["infeasible", "optimal", "optimal"]
    );
    assert_eq!(rows[1]["values"], json!({"max-stations": 1}));
    assert_eq!(rows[1]["objective"], desk.run("solve region --max-stations 1 --json", 0).json()["objective"]);
    assert_eq!(desk.list("out"), ["sweep.csv", "sweep.html", "sweep.json"]);
    assert_says(&desk.read("out/sweep.csv"), &["max-stations,status,objective", "0,infeasible,,"]);
    let page = desk.read("out/sweep.html");
    assert_eq!((page.matches("class=\"chart\"").count(), page.matches("class=\"map\"").count()), (1, 2));
    assert_says(
        &desk.run("sweep region --vary max-stations=0:2", 0).stdout,
        &["0 infeasible 1 Middle 1", "North*, South*"],
    );
}

#[test]
fn a_page_is_written_whatever_shape_the_results_have() {
    let desk = Desk::with_sites(THREE_TOWNS);
    for (flags, status, charts) in [
        ("--vary transfer-limit=125,126,1e15", 0, 1),
        ("--vary transfer-limit=125,125", 0, 1),
        ("--vary dispersion=0:0.002:0.001 --vary exclusive=no,yes", 0, 2),
        ("--vary max-stations=1:7 --vary collection-limit=21:27", 0, 1),
        ("--vary incinerator=North,South", 0, 1),
        ("--vary transfer-limit=1,2", 3, 0),
        ("--vary transfer-limit=125,126 --time-limit 0", 4, 0),
    ] {
        if desk.run(&format!("sweep region --out out {flags}"), status).was_still_reading() {
            continue;
        }
        let page = desk.read("out/sweep.html");
        assert_eq!(page.matches("class=\"chart\"").count(), charts, "{flags}");
        assert!(!page.contains("NaN"), "{flags}");
    }
}

#[test]
fn a_ranking_gives_extra_cost_and_population() {
    let desk = Desk::with_sites("name,waste,population\nA,100,250\nB,300,700\n");
    desk.write("region/collection_km.csv", ",A,B\nA,0,10\nB,10,0\n");
    let printed = desk.run("rank region --collection-cost 1 --max-stations 0 --incinerator A --out out", 0);
    assert_says(
        &printed.stdout,
        &["1 B 700 700 0 yes 0 1,000 1,000 optimal", "2 A 250 250 2,000 yes 0 3,000 3,000 optimal"],
    );
    assert_says(&printed.stderr, &["sets aside the incinerator at \"A\""]);
    assert_says(&desk.read("out/rank.csv"), &["A,250,2000.00,optimal,3000.00"]);
    assert_says(&desk.read("out/rank.json"), &["\"extra_cost\": 2000.0, \"population\": 250.0"]);
    let late = desk.run("rank region --time-limit 0", 4);
    assert!(late.was_still_reading() || late.stdout.contains("left 2 of the 2 rows unproved"), "{}", late.stdout);
}

#[test]
fn names_stay_text_in_charts_and_sheets() {
    let desk = Desk::with_awkward_names();
    desk.run("rank region --out out", 0);
    desk.run("sweep region --vary incinerator==1+1,<b>&\" --vary max-stations=4,5 --out out", 0);
    for stem in ["rank", "sweep"] {
        let (page, sheet) = (desk.read(&format!("out/{stem}.html")), desk.read(&format!("out/{stem}.csv")));
        assert!(
            page.contains("&lt;b&gt;&amp;") && !page.contains(AWKWARD_NAMES[0]) && !page.contains("<img"),
            "{stem}"
        );
        assert!(sheet.contains("\n'=1+1,") && !sheet.contains("\n=") && !sheet.contains(",="), "{sheet}");
    }
}

#[test]
fn a_remedy_works_when_typed_as_it_is_printed() {
    let desk = Desk::with_sites(THREE_TOWNS);
    let text = desk.run("solve region --max-stations 0", 3).stdout;
    assert_says(&text, &["Raise collection-limit from 25 to 72.28 km", "Raise max-stations from 0 to 1"]);
    desk.run("solve region --max-stations 0 --collection-limit 72.28", 0);
    desk.run("solve region --max-stations 0 --collection-limit 72.27", 3);
    let json = desk.run("solve region --max-stations 0 --json", 3).json();
    let limit = json["remedies"].as_array().unwrap().iter().find(|it| it["setting"] == "collection-limit").unwrap();
    desk.run(&format!("solve region --max-stations 0 --collection-limit {}", limit["value"]), 0);
    assert_eq!(json["reasons"][0]["kind"], "too_few_facilities");
}

#[test]
fn each_command_that_is_offered_gives_a_plan_and_the_cheapest_is_first() {
    let desk = Desk::with_sites(THREE_TOWNS);
    desk.write("region/scenario.toml", "close-station = ['North', 'South']\n");
    for flags in [
        "--max-stations=0 --collection-limit 20",
        "--station-size 500:10 --station-size 900:20 --close-station North --transfer-limit 10",
        "--exclusive --max-centers 1 --incinerator North",
    ] {
        let text = desk.run(&format!("solve region {flags}"), 3).stdout;
        let objective = |words: &str| desk.run(&format!("{words} --json"), 0).json()["objective"].as_f64().unwrap();
        let objectives: Vec<f64> =
            text.lines().filter_map(|it| it.strip_prefix("  wasteloc ")).map(objective).collect();
        assert!(!objectives.is_empty() && objectives.is_sorted(), "{objectives:?}\n{text}");
    }
}

#[test]
fn an_export_takes_its_format_from_the_file_name() {
    let desk = Desk::with_sites(THREE_TOWNS);
    let tight = desk.run("export region --out model.LP --json", 0).json();
    let report = desk.run("export region --out model.mps --formulation report --json", 0).json();
    assert_eq!((&tight["variables"], &report["variables"]), (&json!(25), &json!(33)));
    assert!(desk.read("model.LP").ends_with("\nEnd\n") && desk.read("model.mps").ends_with("\nENDATA\n"));
    assert_says(&desk.run("export region --out model.txt", 2).stderr, &[".mps or .lp"]);
}

#[test]
fn rank_weighs_cost_against_residents_and_the_planners_criteria() {
    let desk = Desk::with_sites(
        "name,waste,population,lat,lon,can_host_incinerator,<b>\n\
         North,1000,300,40.6,-8,yes,1\nMiddle,5000,900,40.5,-8,yes,2\nSouth,2000,500,40.0,-8,yes,3.5\nFarm,0,7,40.61,-8,no,\n",
    );
    let column = |flags: &str, field: &str| {
        let rank = desk.run(&format!("rank region --json --out out {flags}"), 0).json();
        rank["rows"].as_array().unwrap().iter().map(|row| row[field].clone()).collect::<Vec<_>>()
    };
    assert_eq!(column("", "incinerator"), ["Middle", "North", "South"]);
    assert_eq!(column("", "exposed"), [900.0, 307.0, 500.0]);
    assert_eq!(column("--max-exposed 500", "incinerator"), ["North", "South"]);
    assert_eq!(column("--criterion <b>", "efficient"), [true, true, false]);
    assert_eq!(column("--criterion <b>:max", "efficient"), [true; 3]);
    assert_says(&desk.read("out/rank.csv"), &["exposed,efficient,<b>", "500,yes,3.5"]);
    let page = desk.read("out/rank.html");
    assert!(page.matches("class=\"chart\"").count() == 3 && !page.contains("<b>") && !page.contains("NaN"));
    assert_says(&desk.run("rank region --criterion slope", 1).stderr, &["slope"]);
    assert_says(&desk.run("rank region --criterion <b> --criterion <b>:max", 2).stderr, &["twice"]);
}

#[test]
fn a_sweep_names_the_values_of_a_networks_settings() {
    let words = "sweep region --json --vary incinerator-fee=0,2 --vary station-size=9000:5 --vary max-exposed=none";
    let sweep = Desk::with_sites(THREE_TOWNS).run(words, 0).json();
    assert_eq!(
        sweep["rows"][0]["values"],
        json!({"incinerator-fee": 0.0, "station-size": "9000:5", "max-exposed": null})
    );
    assert_eq!(sweep["rows"][1]["cost"]["fees"], 16_000.0);
}
