//! A plan against today's network, with split towns, trucks and years: in every output, and read back by `check`.

use std::path::Path;

use serde_json::{Value, json};
use wasteloc_model::Scenario;

use crate::run::{Desk, assert_says};

/// Three towns on a road, at 0, 10 and 40 km. Each has a recycling centre, and Ash has the landfill.
const SITES: &str = "\
name,waste,recyclables,population,lat,lon,existing_centre,centre_label,existing_incinerator,incinerator_label
Ash,800,80,6000,40.0,-8,yes,,yes,landfill
Elm,800,80,3000,40.1,-8,yes,<bring> site,no,
Oak,800,80,1000,40.4,-8,yes,,no,
";
/// The way from Ash to Elm is longer than the way back, so that closing the one centre or the other is no tie.
const KM: &str = "name,Ash,Elm,Oak\nAsh,0,15,40\nElm,10,0,30\nOak,40,30,0\n";

/// The best plan closes Elm's centre, for 1,000 less 800, and opens a station at Oak, for 16,000 less 9,000.
const SCENARIO: &str = r#"
collection-cost = 1
transfer-cost = 0.5
recycling-limit = 30
may-close = ["centre"]
centre-running-cost = 1000
station-cost = 9000
access-distance = 5
"#;

fn study() -> Desk {
    let desk = Desk::with_sites(SITES);
    desk.write("region/collection_km.csv", KM);
    desk.write("region/scenario.toml", SCENARIO);
    desk
}

fn field(list: &Value, field: &str) -> Vec<Value> {
    list.as_array().unwrap().iter().map(|item| item[field].clone()).collect()
}

/// Asserts that two JSON values are the same but for rounding error.
#[track_caller]
fn assert_same(found: &Value, wanted: &Value) {
    fn is_same(a: &Value, b: &Value) -> bool {
        match (a, b) {
            (Value::Array(a), Value::Array(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| is_same(a, b)),
            (Value::Object(a), Value::Object(_)) => a.iter().all(|(key, a)| is_same(a, &b[key])),
            _ => a.as_f64().zip(b.as_f64()).map_or(a == b, |(a, b)| (a - b).abs() <= 1e-6 + 1e-9 * b.abs()),
        }
    }
    assert!(is_same(wanted, found), "{found:#}\nis not\n{wanted:#}");
}

/// Solves, and asserts that `check` gives the same figures from each file that holds the plan.
#[track_caller]
fn assert_reads_back(desk: &Desk, words: &str) -> Value {
    let solved = desk.run(&format!("solve {words} --json --out out"), 0).json();
    for file in ["plan.json", "assignments.csv"] {
        let printed = desk.run(&format!("check {words} out/{file} --json --node-limit 100000"), 0);
        assert!(!printed.stderr.contains(file), "{words}: {}", printed.stderr);
        let checked = printed.json();
        for part in ["objective", "cost", "incinerators", "stations", "centres", "closed", "access", "co2", "years"] {
            assert_same(&checked[part], &solved[part]);
        }
    }
    solved
}

#[test]
fn a_plan_says_what_opens_what_closes_who_moves_and_what_is_saved() {
    let desk = study();
    let plan = desk.run("solve region --baseline today --json --out out", 0).json();
    assert_same(&plan["cost"], &json!({"transport": 24_800, "running": 2000, "capital": 9000, "total": 35_800}));
    assert_same(&plan, &json!({"cost_per_tonne": 35_800.0 / 2640.0, "cost_per_resident": 3.58}));
    assert_eq!(plan["closed"], json!([{"name": "Elm", "kind": "centre", "label": "<bring> site"}]));
    assert_same(&plan["access"], &json!({"mean_km": 3, "p90_km": 10, "longest_km": 10, "share_within": 0.7}));
    let transfer = json!({"from": "Oak", "to": "Ash", "kind": "transfer", "tonnes": 800, "cost": 16_000});
    assert_same(&plan["hauls"][3], &transfer);

    assert_same(&plan["baseline"], &json!({"source": "today", "status": "optimal", "cost": {"total": 43_000}}));
    assert_eq!(field(&plan["baseline"]["violations"], "rule"), ["too_far"]);
    let changes = &plan["changes"];
    assert_eq!([field(&changes["opened"], "name"), field(&changes["closed"], "name")], [["Oak"], ["Elm"]]);
    assert_eq!(field(&changes["moved"], "name"), ["Oak", "Elm"]);
    // 100 trips of 80 km give way to 800 / 22 of them, and Elm's recyclables add 10 of 20 km.
    let transfers = 800.0 / 22.0;
    let usual = Scenario::default();
    let co2 = (7800.0 * usual.collection_co2 - 80.0 * transfers * usual.transfer_co2) / 1000.0;
    assert_same(
        &changes["saving"],
        &json!({"total": 7200, "trips": -transfers, "km": 7800.0 - 80.0 * transfers, "co2": co2}),
    );

    let told = [
        "€35,800 a year",
        "€7,200 a year (16.7%)",
        "It opens 1 transfer station: Oak.",
        "1 town sends recyclables to another place: 80 t a year, from 3,000 residents.",
        "70% live within the target of 5 km",
        "from Oak to the landfill at Ash is 40.00 km",
    ];
    let page = desk.read("out/report.html");
    assert_says(&page, &told);
    assert_says(&desk.run("solve region --baseline today", 0).stdout, &told);
    assert!(page.find("Saving against today") < page.to_lowercase().find("objective") && !page.contains("<bring>"));
    assert_says(&desk.read("out/map.svg"), &["Recycling: today", "Recycling: plan", "class=\"closed-centre\""]);
    assert_says(&desk.read("out/changes.csv"), &["Elm,closes,centre", "Oak,moves,collection,800,Ash (landfill),Oak"]);
    assert_says(&desk.read("out/hauls.csv"), &["Oak,Ash,transfer,incinerator,800,40,40,16000,36.364,2909.091,48.485,"]);
    assert_says(&desk.read("out/plan.geojson"), &[r#""kind":"closed","facility":"centre","name":"Elm""#]);
    assert_says(
        &desk.read("out/plan.geojson"),
        &[r#""waste_moved":0.0,"recyclables_moved":80.0"#, r#""change":"opens""#],
    );
}

#[test]
fn the_limits_that_today_breaks_are_named_and_do_not_bind_it() {
    let printed = study().run("solve region --baseline today --max-centres 2 --centre-budget 2500", 0);
    let broken =
        ["breaks 3 rules", "It has 3 recycling centres, but max-centres is 2", "cost €3,000 a year, but centre-budget"];
    assert_says(&printed.stdout, &broken);
}

#[test]
fn replacing_a_facility_for_nothing_is_pointed_out_before_the_figures() {
    let desk = study();
    let words = "solve region --may-close incinerator --max-stations 0 --collection-limit 40 --out out";
    assert_says(&desk.run(words, 0).stdout, &["New incinerators cost nothing to build", "--incinerator-cost"]);
    let page = desk.read("out/report.html");
    assert!(page.find("cost nothing to build").unwrap() < page.find("Total cost").unwrap());
    for cost in [0, 1] {
        assert_eq!(desk.run(&format!("{words} --incinerator-cost {cost} --json"), 0).json()["advice"], Value::Null);
    }
}

#[test]
fn a_network_that_cannot_be_costed_says_why_and_the_plan_is_still_given() {
    let desk = study();
    let printed = desk.run("solve region --baseline today --incinerator-capacity 1800 --max-incinerators 2", 0);
    assert_says(&printed.stderr, &["warning: today's network cannot be costed", "room for 75% of it"]);
    assert_says(&printed.stdout, &["So no saving is shown"]);

    desk.write("region/sites.csv", SITES.replace("yes,landfill", "no,"));
    let plan = desk.run("solve region --baseline today --json", 0).json();
    assert_same(
        &plan,
        &json!({"status": "optimal", "changes": null, "baseline": {"status": "infeasible", "cost": null}}),
    );
    assert_says(plan["baseline"]["reason"].as_str().unwrap(), &["no incinerator"]);
}

#[test]
fn a_baseline_may_be_a_file_which_is_never_replaced() {
    let desk = study();
    desk.run("solve region --open-station Elm --out region/old", 0);
    desk.write("region/scenario.toml", format!("{SCENARIO}baseline = \"old/assignments.csv\"\n"));
    let plan = desk.run("solve region --json", 0).json();
    assert_same(&plan["baseline"], &json!({"source": "assignments.csv", "status": "given"}));
    assert_same(&plan["changes"], &json!({"closed": [{"name": "Elm", "kind": "station"}], "saving": {"total": 5000}}));
    assert_says(&desk.run("solve region --out region/old", 1).stderr, &["this is an input"]);
    assert_eq!(desk.run("solve region --baseline none --json", 0).json()["baseline"], Value::Null);
    assert_says(&desk.run("solve region --baseline todya", 1).stderr, &["todya"]);
}

#[test]
fn a_sweep_costs_the_baseline_at_each_point_and_a_ranking_beside_its_best_plan() {
    // Today hauls for 40,000 and the plan for 24,800, times the factor. They pay 3,000 and 11,000 for facilities.
    let desk = study();
    let words = "sweep region --vary waste-factor=1,1.2 --baseline today --out out";
    let rows = desk.run(&format!("{words} --json"), 0).json()["rows"].take();
    let saving = |total: f64| json!({"changes": {"saving": {"total": total}}});
    assert_same(&rows, &json!([saving(7200.0), saving(10_240.0)]));
    assert_says(&desk.run(words, 0).stdout, &["saves against today", "1.2 51,000 40,760 10,240"]);
    assert_says(&desk.read("out/sweep.html"), &["Waste, with the same facilities in every plan"]);
    assert_says(&desk.read("out/sweep.csv"), &["baseline_total,saving,present_value_saved", "51000.00,10240.00"]);

    let words = "rank region --kind centre --baseline today";
    assert_same(&desk.run(&format!("{words} --json"), 0).json(), &saving(7200.0));
    assert_says(&desk.run(words, 0).stdout, &["What the best plan does", "Total, € a year 43,000 35,800 -7,200"]);

    let words = "sweep region --vary incinerator-capacity=1800,2400 --max-incinerators 2 --baseline today";
    assert_says(&desk.run(words, 0).stdout, &["1800 not costed", "room for 75% of it"]);
    assert_says(&desk.run("sweep region --vary baseline=today,none", 2).stderr, &["baseline is read once"]);
    assert_says(&desk.run("explain region --baseline today", 0).stderr, &["--baseline has no effect on explain"]);
}

#[test]
fn a_mere_list_of_open_sites_gets_its_best_assignments() {
    let desk = study();
    for list in [
        "name,kind\nAsh,landfill\nOak,Transfer station\nElm,centre\n",
        "name,hosts\nOak,station\nElm,centre\nAsh,\n",
        r#"{"stations": ["Oak"], "centres": ["Elm"]}"#,
    ] {
        desk.write("list", list);
        let checked = desk.run("check region list --json --out found", 0).json();
        assert_same(&checked, &json!({"assignments_status": "optimal", "cost": {"total": 37_600}, "extra_cost": 1800}));
        assert_eq!(field(&checked["assignments"], "centre"), ["Elm"; 3]);
    }
    for file in ["check.json", "plan.json", "assignments.csv", "facilities.csv"] {
        assert_same(&desk.run(&format!("check region found/{file} --json"), 0).json()["cost"]["total"], &json!(37_600));
    }
    assert_says(&desk.read("found/check.html"), &["only lists the open facilities", "<svg"]);
    assert_says(&desk.run("check region list --baseline today", 0).stdout, &["Saving against today €5,400"]);
}

#[test]
fn a_list_that_cannot_keep_the_rules_or_is_unclear_is_told_so() {
    let desk = study();
    let check = |list: &str, flags: &str, status: i32| {
        desk.write("list.csv", list);
        let printed = desk.run(&format!("check region list.csv {flags}"), status);
        printed.stdout + &printed.stderr
    };
    assert_says(&check("name,kind\nElm,centre\n", "", 3), &["from Oak to the landfill", "without the limits on hauls"]);
    assert_says(
        &check("name,kind\nElm,centre\n", "--centre-capacity 120 --json", 3),
        &["no_assignments", "room for 50%"],
    );
    assert_says(&check("name\nElm\n", "", 1), &["row 2, column \"name\"", "not clear what is open at \"Elm\""]);
    assert_says(&check("name,kind\nElm,shed\n", "", 1), &["row 2, column \"kind\": \"shed\" is no facility"]);
}

/// Elm's recyclables fit neither of the other centres whole, and Oak's waste fits no one station.
const SPLIT: &str =
    "region --split --close-centre Elm --centre-capacity 130 --station-capacity 500 --collection-limit 40";

#[test]
fn split_towns_are_shown_and_come_back_unchanged() {
    let desk = study();
    let plan = assert_reads_back(&desk, SPLIT);
    assert_same(&plan["assignments"][1], &json!({"name": "Elm", "centre": "Ash"}));
    assert_says(&desk.read("out/assignments.csv"), &["incinerator_2,waste_share_2,centre_2,recyclables_share_2"]);
    assert_says(&desk.run(&format!("solve {SPLIT}"), 0).stdout, &["Oak Elm (38%), Oak"]);
    assert_says(&desk.read("out/map.svg"), &["A town's share", "Recyclables (38%): 30 t to Oak"]);

    let scaled = desk.run(&format!("check {SPLIT} out/plan.json --waste-factor 0.5 --json"), 0).json();
    assert_same(&scaled["centres"], &json!([{"load": 65}, {"load": 55}]));
    let unsplit = desk.run(&format!("check {} out/plan.json --json", SPLIT.replace("--split", "")), 3).json();
    assert_eq!(field(&unsplit["violations"], "rule"), ["split"; 2]);
}

#[test]
fn unclear_shares_are_refused() {
    let desk = study();
    for (elm, says) in [
        ("Ash,Oak,40%", "row 3, column \"recyclables_share_2\": \"40%\" is not a share"),
        ("Ash,,0.4", "Fill in centre_2"),
        ("Ash,Oak,1", "all its tonnes are shared among Oak"),
    ] {
        desk.write(
            "plan.csv",
            format!("name,station,centre,centre_2,recyclables_share_2\nAsh,,Ash\nElm,,{elm}\nOak,Oak,Oak\n"),
        );
        assert_says(&desk.run("check region plan.csv --split", 1).stderr, &[says]);
    }
}

#[test]
fn twenty_years_have_their_bills_their_present_value_and_a_chart() {
    let desk = study();
    let years =
        "region --years 20 --growth 0.02 --discount 0.05 --one-off-capital --station-cost 70000 --baseline today";
    let plan = assert_reads_back(&desk, years);
    assert_same(&plan["years"][1], &json!({"year": 2, "tonnes": 2640.0 * 1.02, "bill": 24_800.0 * 1.02 + 2000.0}));
    let present_value: f64 = field(&plan["years"], "present_value").iter().filter_map(Value::as_f64).sum();
    assert_same(&plan, &json!({"present_value": present_value, "stations": [{"capital": plan["cost"]["capital"]}]}));
    let second_year = "2,2692.8,2448,244.8,25296,0,2000,0,27296,25996.19,";
    assert_says(&desk.read("out/years.csv"), &["baseline_bill,baseline_co2", second_year, ",43800,"]);
    assert_says(
        &desk.read("out/report.html"),
        &["grow by 2% a year", "paid that back by year 5", "The bill in each year"],
    );
}

#[test]
fn the_figures_that_rest_on_defaults_are_named_until_they_are_given() {
    let desk = study();
    let defaults =
        |flags: &str| field(&desk.run(&format!("solve region --json {flags}"), 0).json()["defaults"], "setting");
    assert!(defaults("").contains(&json!("transfer-co2")) && !defaults("").contains(&json!("transfer-cost")));
    assert!(
        !defaults(&format!("--transfer-co2 {}", Scenario::default().transfer_co2)).contains(&json!("transfer-co2"))
    );
}

#[test]
fn with_minutes_alone_no_km_are_shown() {
    let desk = Desk::with_sites("name,waste,existing_incinerator\nAsh,800,yes\nElm,800,no\n");
    desk.write("region/collection_minutes.csv", "name,Ash,Elm\nAsh,0,30\nElm,30,0\n");
    let words = "solve region --collection-hour-cost 60 --max-stations 0 --baseline today --out out";
    let plan = desk.run(&format!("{words} --json"), 0).json();
    assert_same(&plan["trucks"], &json!({"trips": 200, "km": null, "hours": 100}));
    assert_same(&plan, &json!({"co2": {"total": null}, "changes": {"saving": {"km": null, "co2": null}}}));
    assert_same(&plan["hauls"][1], &json!({"km": null, "minutes": 30, "cost": 6000}));
    desk.run("sweep region --vary collection-hour-cost=60 --max-stations 0 --out out", 0);
    assert!(desk.read("out/sweep.csv").ends_with(",0,,200.00,,100.00,\n"), "{}", desk.read("out/sweep.csv"));
    for text in [desk.run(words, 0).stdout, desk.read("out/report.html")] {
        assert_says(&text, &["km and CO2 are unknown"]);
        assert!(!text.contains("000,000") && !text.contains("Truck-km a year"), "{text}");
    }
}

/// The worked example of the US EPA's "Waste Transfer Stations: A Manual for Decision-Making". Miles and tons stand as km
/// and tonnes, since only their ratios matter.
#[test]
fn a_station_pays_beyond_the_break_even_of_the_epas_manual() {
    let desk = Desk::with_sites("name,waste,existing_incinerator\nCity,2100,no\nLandfill,0,yes\n");
    let trucks = "--collection-km-cost 3 --transfer-km-cost 3 --collection-payload 7 --transfer-payload 21";
    for (round_trip, station, a_ton) in [(34.0, None, 34.0 * 3.0 / 7.0), (36.0, Some("City"), 10.0 + 36.0 * 3.0 / 21.0)]
    {
        let way = round_trip / 2.0;
        desk.write("region/collection_km.csv", format!("name,City,Landfill\nCity,0,{way}\nLandfill,{way},0\n"));
        let plan = desk.run(&format!("solve region {trucks} --station-fee 10 --json"), 0).json();
        assert_same(&plan["assignments"][0]["station"], &json!(station));
        assert_same(&plan["cost_per_tonne"], &json!(a_ton));
    }
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn every_reference_study_reads_back() {
    let folder = Path::new(&std::env::var_os("WASTELOC_REFERENCE").unwrap()).join("cases/studies");
    let mut solved = 0;
    for case in csv::Reader::from_path(folder.join("cases.csv")).unwrap().records().map(Result::unwrap) {
        let desk = Desk::new();
        for file in std::fs::read_dir(folder.join(&case[1])).unwrap().map(Result::unwrap) {
            desk.write(&format!("region/{}", file.file_name().display()), std::fs::read(file.path()).unwrap());
        }
        if &case[3] == "optimal" {
            // A flag may name a file in the region's folder.
            let flags = case[2].replace(&format!("{}/", &case[1]), "region/");
            let plan = assert_reads_back(&desk, &format!("region {flags} --baseline today"));
            let listed = desk.run(&format!("check region out/facilities.csv {flags} --json"), 0).json();
            assert_same(&listed["objective"], &plan["objective"]);
            solved += 1;
        }
    }
    assert!(solved > 10);
}
