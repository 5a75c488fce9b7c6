//! `check` reads our plans back, as written or as edited, and refuses files that are unclear.

use serde_json::{Value, json};

use crate::run::{AWKWARD_NAMES, Desk, Printed, THREE_TOWNS, assert_says};

/// The best plan for the three towns, with only the columns that are needed.
const BEST: &str = "name,station,centre,incinerator\nNorth,North,,Middle\nMiddle,,,Middle\nSouth,South,,Middle\n";

fn checked(plan: impl AsRef<[u8]>, flags: &str, status: i32) -> Printed {
    let desk = Desk::with_sites(THREE_TOWNS);
    desk.write("plan", plan);
    desk.run(&format!("check region plan {flags}"), status)
}

fn field(list: &Value, field: &str) -> Vec<Value> {
    list.as_array().unwrap().iter().map(|item| item[field].clone()).collect()
}

#[test]
fn awkward_names_and_idle_facilities_come_back_unchanged() {
    let desk = Desk::with_awkward_names();
    let flags = "--dispersion 1000";
    let solved = desk.run(&format!("solve region --json --out out {flags}"), 0).json();
    assert!(field(&solved["stations"], "idle").contains(&json!(true)));
    for file in ["plan.json", "assignments.csv"] {
        let printed = desk.run(&format!("check region out/{file} --json {flags}"), 0);
        let checked = printed.json();
        for part in ["objective", "cost", "incinerator", "stations", "centres", "assignments"] {
            assert_eq!(checked[part], solved[part], "{file}: {part}");
        }
        assert_eq!(field(&checked["assignments"], "name"), AWKWARD_NAMES);
        assert_eq!((&checked["extra_cost"], printed.stderr.as_str()), (&json!(0.0), ""));
    }
}

#[test]
fn files_of_format_version_1_always_open() {
    for file in [&include_bytes!("version-1/plan.json")[..], include_bytes!("version-1/assignments.csv")] {
        let checked = checked(file, "--max-centres 2 --json", 0).json();
        assert_eq!(checked["incinerator"], "Middle");
        assert_eq!(field(&checked["stations"], "name"), ["North", "South"]);
        assert_eq!(field(&checked["assignments"], "centre"), ["Middle", "Middle", "South"]);
    }
}

#[test]
fn a_plan_saved_by_another_program_reads_the_same() {
    let utf16 = |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let resaved =
        "Our plan;;\r\n\r\nIncinerator;Name;Station\r\nMiddle;South;South\r\n;north ;NORTH\r\n;Middle;\r\n;Total;\r\n";
    let bare_json = r#"{"incinerator": "Middle", "assignments": [
        {"name": "North", "station": "North"}, {"name": "Middle"}, {"name": "South", "station": "South"}]}"#;
    for plan in [BEST.into(), resaved.into(), utf16(&BEST.replace(',', "\t")), bare_json.into(), utf16(bare_json)] {
        assert_says(&checked(plan, "", 0).stdout, &["meets every rule", "equals the optimum"]);
    }
}

#[test]
fn a_dearer_plan_is_told_how_far_it_is_from_the_optimum() {
    let plan = BEST.replace("North,North", "North,");
    let extra = checked(&plan, "--json", 0).json()["extra_cost"].as_f64().unwrap();
    // 1000 t go 14.455 km uncompacted, not compacted.
    assert!((extra - 1000.0 * 14.455 * (0.128_571 - 0.045)).abs() < 0.1, "{extra}");
    assert_says(&checked(&plan, "", 0).stdout, &["€1,208", "above the optimum", "extra station at North"]);
}

#[test]
fn each_broken_rule_is_listed() {
    let plan = BEST.replace("South,South", "South,North");
    let flags = "--station-capacity 2500 --close-incinerator Middle";
    let json = checked(&plan, &format!("{flags} --json"), 3).json();
    assert_eq!(json["feasible"], false);
    assert_eq!(field(&json["violations"], "rule"), ["too_far", "overloaded", "must_be_closed"]);
    assert_says(
        &checked(&plan, flags, 3).stdout,
        &["breaks 3 rules", "from South to the station at North is 86.73 km"],
    );
}

#[test]
fn what_is_assumed_is_warned_of() {
    let hosts = "name,station,incinerator,hosts\nNorth,North,Middle,incinerator\nMiddle,,,\nSouth,South,,station\n";
    assert_says(
        &checked(hosts, "", 0).stderr,
        &["station is taken to be open at \"North\"", "taken to be at \"Middle\""],
    );
    let stored = include_bytes!("version-1/plan.json");
    assert_says(&checked(stored, "", 3).stderr, &["made under other settings: max-centres 2"]);
}

#[test]
fn an_unclear_plan_is_refused_with_its_place() {
    for (plan, says) in [
        (BEST.replace("South,South", "South,Sowth"), "plan, row 4, column \"station\": no site is called \"Sowth\""),
        (BEST.replace("Middle,,,Middle\n", ""), "does not say where these sites send: Middle"),
        (format!("{BEST}North,,,\n"), "row 5, column \"name\": \"North\" is listed twice"),
        (
            BEST.replace("South,,Middle", "South,,North"),
            "row 4, column \"incinerator\": the incinerator is at \"North\"",
        ),
        (BEST.replace("station", "staton"), "no column is headed \"station\""),
        (BEST.replace("centre", "station"), "two columns are headed \"station\""),
        (THREE_TOWNS.into(), "no row of headers"),
        (r#"{"format_version": 2}"#.into(), "Install a later wasteloc"),
        (r#"{"status": "infeasible", "assignments": null}"#.into(), "there is no plan in it"),
        (r#"{"assignments": [{"name": 7}]}"#.into(), "line 1 column"),
    ] {
        assert_says(&checked(plan, "", 1).stderr, &[says]);
    }
}
