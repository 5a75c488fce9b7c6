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

/// North and South have plants of 4,500 t each, too far for Middle's trucks, so its station must divide its load.
const TWO_PLANTS: &str = "\
name,waste,population,lat,lon,existing_incinerator,incinerator_label,gate fee
North,1000,2500,41.0,-8,yes,landfill,1
Middle,5000,12000,40.5,-8,no,,
South,2000,5000,40.0,-8,yes,,3
";
const NETWORK: &str = "--incinerator-capacity 4500 --station-size 6000:100 --station-size 9000:150";

/// A desk with the solved network in `out`, and the JSON of that solve.
fn solved_network() -> (Desk, Value) {
    let desk = Desk::with_sites(TWO_PLANTS);
    let solved = desk.run(&format!("solve region --json --out out {NETWORK}"), 0).json();
    (desk, solved)
}

#[test]
fn a_divided_load_is_shown_and_comes_back_unchanged() {
    let (desk, solved) = solved_network();
    assert_eq!(field(&solved["incinerators"], "label"), [json!("landfill"), Value::Null]);
    assert_eq!(field(&solved["assignments"], "incinerator"), [json!("North"), Value::Null, json!("South")]);
    let tonnes: Vec<f64> =
        field(&solved["transfers"], "tonnes").iter().map(|it| it.as_f64().unwrap().round()).collect();
    assert_eq!((tonnes, solved["cost"]["fees"].as_f64().unwrap().round()), (vec![3500.0, 1500.0], 15_000.0));
    let text = desk.run(&format!("solve region {NETWORK}"), 0).stdout;
    assert_says(&text, &["existing landfill", "Middle North 3,500", "Middle South 1,500", "Fees 15,000"]);
    for file in ["plan.json", "assignments.csv"] {
        let printed = desk.run(&format!("check region out/{file} {NETWORK}"), 0);
        assert_says(&printed.stdout, &["Incinerators North, South", "equals the optimum"]);
        assert_eq!(printed.stderr, "");
    }
}

#[test]
fn an_edited_network_is_told_which_rules_it_breaks() {
    let (desk, solved) = solved_network();
    let rules = |edit: &dyn Fn(&mut Value), flags: &str| {
        let mut plan = solved.clone();
        edit(&mut plan);
        desk.write("edited", plan.to_string());
        field(&desk.run(&format!("check region edited --json {NETWORK} {flags}"), 3).json()["violations"], "rule")
    };
    assert_eq!(rules(&|plan| plan["transfers"][1]["tonnes"] = json!(1000), ""), ["unbalanced"]);
    assert_eq!(rules(&|plan| plan["stations"][0]["capacity"] = json!(7000), ""), ["no_such_size"]);
    assert_eq!(rules(&|_| (), "--transfer-limit 50"), ["transfer_too_far"; 2]);
    let third = |plan: &mut Value| plan["incinerators"] = json!(["North", "Middle", "South"]);
    assert_eq!(rules(&third, "--max-incinerators 3 --max-exposed 100"), ["too_exposed"]);
}

#[test]
fn a_sheet_states_sizes_and_transfers() {
    let desk = Desk::with_sites(TWO_PLANTS);
    let check = |middle: &str, status: i32| {
        let header =
            "name,station,incinerator,station_size,transfer_to,transfer_tonnes,transfer_to_2,transfer_tonnes_2";
        desk.write("plan.csv", format!("{header}\nNorth,,North\nMiddle,Middle,{middle}\nSouth,,\n"));
        let printed = desk.run(&format!("check region plan.csv {NETWORK}"), status);
        printed.stdout + &printed.stderr
    };
    assert_says(&check(",9000,North,,South,1500", 0), &["€50", "a size of 6,000 t in place of 9,000 t"]);
    assert_says(&check(",,North,3000,South,", 0), &["€1,000"]);
    assert_says(&check("South", 3), &["The incinerator at South takes 7000.0 t"]);
    assert_says(&check(",,North,,South,", 1), &["row 3, column \"transfer_to_2\"", "has no tonnes"]);
    assert_says(&check(",,North,lots", 1), &["row 3, column \"transfer_tonnes\": \"lots\" is not a tonnage"]);
}
