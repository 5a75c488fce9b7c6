//! What `solve` prints, and how it exits.

use serde_json::{Value, json};

use crate::run::{Desk, Printed, THREE_TOWNS, assert_says};

#[test]
fn the_example_is_proven_and_admits_its_estimates() {
    let printed = Desk::new().run("solve", 0);
    let phrases =
        ["Proven optimal", "Incinerator Coimbra", "tonnages and distances are estimates", "Objective 666,181"];
    assert_says(&printed.stdout, &phrases);
}

#[test]
fn the_text_says_where_how_loaded_and_who_sends_to_whom() {
    let printed = Desk::with_sites(THREE_TOWNS).run("solve region --station-capacity 4000 --max-stations 1", 0);
    let phrases = [
        "Middle takes 8,000 t a year, of which 6,000 t come without",
        "South 2,000 4,000 50% 72.3 new",
        "Middle (incinerator) North, Middle South South",
        "Distances are estimates",
    ];
    assert_says(&printed.stdout, &phrases);
    assert!(!printed.stdout.contains("built-in example"));
    assert_eq!(printed.stderr, "");
}

#[test]
fn the_json_holds_the_plan_its_cost_and_its_settings() {
    let result = Desk::with_sites(THREE_TOWNS).run("solve region --max-stations 1 --max-centres 2 --json", 0).json();
    assert_eq!((&result["format_version"], &result["status"]), (&json!(1), &json!("optimal")));
    let [gap, bound, objective] = ["gap", "bound", "objective"].map(|field| result[field].as_f64().unwrap());
    assert!(gap == 0.0 && (objective * (1.0 - 1e-10)..=objective).contains(&bound), "{bound} against {objective}");
    assert_eq!(result["incinerator"], "Middle");
    let station = json!({"name": "South", "existing": false, "load": 2000.0, "capacity": 182500.0,
        "label": null, "sized": false, "capital": 0.0, "running_cost": 0.0, "fee": 0.0, "idle": false});
    assert_eq!(result["stations"], json!([station]));
    assert_eq!(result["centres"][0]["load"], 600.0);
    assert_eq!(
        result["assignments"][0],
        json!({"name": "North", "station": null, "centre": "Middle", "incinerator": "Middle"})
    );
    assert_eq!(result["settings"]["max-centres"], 2);
    assert!(result["stats"]["nodes"].is_u64() && result["stats"]["seconds"].is_f64());

    // A tenth of a degree of latitude, with the detour.
    let km = 1.3 * 0.1_f64.to_radians() * 6371.0088;
    let [collection, transfer, recycling] = [1000.0 * 0.128571429, 5.0 * 2000.0 * 0.045, 100.0 * 0.128571429];
    let transport = collection + transfer + recycling;
    for (part, per_km) in
        [("collection", collection), ("transfer", transfer), ("recycling", recycling), ("transport", transport)]
    {
        assert!((result["cost"][part].as_f64().unwrap() - per_km * km).abs() < 1e-6, "{part}");
    }
}

#[test]
fn a_station_that_takes_nothing_is_called_idle() {
    let desk = Desk::with_sites("name,waste,lat,lon,existing_station\nTown,10,40,-8,no\nFar,0,41,-8,yes\n");
    assert_says(&desk.run("solve region", 0).stdout, &["Far 0 182,500 0% existing, idle", "An idle facility"]);
}

#[test]
fn a_region_without_waste_needs_no_incinerator() {
    let desk = Desk::with_sites("name,waste,lat,lon\nTown,0,40,-8\n");
    assert_says(&desk.run("solve region --out out", 0).stdout, &["Incinerator none needed"]);
    assert!(!desk.read("out/map.svg").contains("NaN"));
}

#[test]
fn without_a_plan_the_status_is_3_and_the_fields_are_null() {
    let result = Desk::with_sites(THREE_TOWNS).run("solve region --max-stations 0 --json", 3).json();
    assert_eq!(result["status"], "infeasible");
    for field in ["objective", "bound", "gap", "cost", "incinerator", "stations", "centres", "assignments"] {
        assert_eq!(result.get(field), Some(&Value::Null), "{field}");
    }
}

#[test]
fn without_a_plan_it_says_why_and_what_would_help() {
    let desk = Desk::with_sites(THREE_TOWNS);
    let text = desk.run("solve region --max-stations 0 --out out", 3).stdout;
    for account in [text, desk.read("out/report.html")] {
        assert_says(&account, &["Why there is no plan", "Raise max-stations from 0 to 1"]);
    }
    let result: Value = serde_json::from_str(&desk.read("out/plan.json")).unwrap();
    assert!(result["reasons"][0]["message"].is_string() && result["remedies"][0]["setting"].is_string());
}

#[test]
fn alternatives_start_with_the_optimum() {
    let desk = Desk::with_sites(THREE_TOWNS);
    let result = desk.run("solve region --alternatives 3 --json", 0).json();
    assert_eq!(result["alternatives"].as_array().unwrap().len(), 3);
    assert_eq!(result["alternatives"][0]["objective"], result["objective"]);
    assert_says(&desk.run("solve region --alternatives 3", 0).stdout, &["The best plans that differ"]);
}

#[test]
fn bad_input_exits_with_1_and_prints_no_result() {
    let desk = Desk::with_sites(THREE_TOWNS);
    for (words, culprit) in [("solve nowhere", "nowhere"), ("solve region --incinerator Atlantis --json", "Atlantis")] {
        let printed = desk.run(words, 1);
        assert_says(&printed.stderr, &["error:", culprit]);
        assert_eq!(printed.stdout, "");
    }
}

#[test]
fn bad_usage_exits_with_2_and_names_the_flag() {
    let desk = Desk::new();
    for flag in ["--threads 0", "--gap -1", "--gap NaN", "--time-limit inf", "--relaxation magic", "--colour"] {
        assert_says(&desk.run(&format!("solve {flag}"), 2).stderr, &[flag.split(' ').next().unwrap()]);
    }
    desk.run("", 2);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let desk = Desk::with_sites(THREE_TOWNS);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = desk.command("solve region --out out");
    Printed::of(command.stdout(writer.try_clone().unwrap()).stderr(writer).output().unwrap(), 0);
    assert_says(&desk.read("out/plan.json"), &["optimal"]);
}
