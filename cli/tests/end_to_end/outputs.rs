//! The files of `solve --out`.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use wasteloc_report::cell::unguard;

use crate::run::{AWKWARD_NAMES, Desk, THREE_TOWNS, assert_says};

#[test]
fn all_six_files_describe_the_same_plan() {
    let desk = Desk::with_sites(THREE_TOWNS);
    let printed = desk.run("solve region --max-stations 1 --json --out a/b", 0);
    let files = [
        "assignments.csv",
        "facilities.csv",
        "hauls.csv",
        "map.svg",
        "plan.geojson",
        "plan.json",
        "report.html",
        "years.csv",
    ];
    assert_eq!(desk.list("a/b"), files);
    assert_eq!(desk.read("a/b/plan.json"), printed.stdout);
    assert_says(&desk.read("a/b/facilities.csv"), &["Middle,incinerator,no,no,8000,,2", "South,station,no,no,2000,"]);
    assert_says(&desk.read("a/b/assignments.csv"), &["North,,,Middle,,1000,14.455,", "South,South,,Middle,"]);
    assert_says(&desk.read("a/b/report.html"), &["Proven optimal", "<svg", "collection-limit", "25 km"]);

    let geojson: Value = serde_json::from_str(&desk.read("a/b/plan.geojson")).unwrap();
    let features = geojson["features"].as_array().unwrap();
    let transfer = features.iter().find(|feature| feature["properties"]["kind"] == "transfer").unwrap();
    assert_eq!(transfer["geometry"]["coordinates"], json!([[-8.0, 40.0], [-8.0, 40.5]]));
    let hauling: f64 = features.iter().filter_map(|feature| feature["properties"]["cost"].as_f64()).sum();
    assert!((hauling - printed.json()["cost"]["transport"].as_f64().unwrap()).abs() < 1e-6);
}

#[test]
fn without_coordinates_the_rest_is_still_written() {
    let desk = Desk::with_sites("name,waste\nA,10\nB,20\n");
    desk.write("region/collection_km.csv", "name,A,B\nA,0,5\nB,5,0\n");
    assert!(!desk.run("solve region --out out", 0).stdout.contains("estimates"));
    assert_eq!(
        desk.list("out"),
        ["assignments.csv", "facilities.csv", "hauls.csv", "plan.json", "report.html", "years.csv"]
    );
    assert_says(&desk.read("out/report.html"), &["There is no map"]);
}

#[test]
fn files_left_from_an_earlier_plan_are_pointed_out() {
    let desk = Desk::with_sites(THREE_TOWNS);
    desk.run("solve region --out out", 0);
    let printed = desk.run("solve region --max-stations 0 --out out", 3);
    assert_says(&printed.stderr, &["map.svg there is from an earlier run"]);
    assert_says(&desk.read("out/report.html"), &["Infeasible"]);
}

#[test]
fn an_input_is_never_replaced_however_its_path_is_spelt() {
    let desk = Desk::new();
    desk.write("mine/facilities.csv", THREE_TOWNS);
    for folder in ["mine", "./mine/../mine", "unmade/../mine"] {
        let printed = desk.run(&format!("solve mine/facilities.csv --out {folder}"), 1);
        assert_says(&printed.stderr, &["facilities.csv", "this is an input"]);
        assert_eq!(desk.list("mine"), ["facilities.csv"]);
        assert_eq!(desk.read("mine/facilities.csv"), THREE_TOWNS);
    }
}

#[test]
fn if_one_file_cannot_be_written_none_is() {
    let desk = Desk::with_sites(THREE_TOWNS);
    desk.write("out/map.svg/in the way", "");
    desk.write("out/plan.json", "earlier");
    assert_says(&desk.run("solve region --out out", 1).stderr, &["map.svg"]);
    assert_eq!(desk.list("out"), ["map.svg", "plan.json"]);
    assert_eq!(desk.read("out/plan.json"), "earlier");
    assert_says(&desk.run("solve region --out out/plan.json", 1).stderr, &["needs a folder"]);
}

#[test]
fn awkward_names_stay_text_in_every_file() {
    let desk = Desk::with_awkward_names();
    let result = desk.run("solve region --json --out out", 0).json();
    let names: Vec<&Value> = result["assignments"].as_array().unwrap().iter().map(|site| &site["name"]).collect();
    assert_eq!(names, AWKWARD_NAMES);
    for file in ["out/assignments.csv", "out/facilities.csv", "out/hauls.csv"] {
        let rows: Vec<_> = csv::Reader::from_path(desk.path(file)).unwrap().into_records().flatten().collect();
        assert!(rows.iter().flatten().all(|cell| !cell.starts_with('=')), "{file}");
        assert!(AWKWARD_NAMES.iter().all(|&name| rows.iter().any(|row| unguard(&row[0]) == name)), "{file}");
    }
    for markup in [desk.read("out/map.svg"), desk.read("out/report.html")] {
        assert_says(&markup, &["&lt;b&gt;&amp;&quot;", "{{ 1 }}"]);
        assert!(!markup.contains("<b>") && !markup.contains("<img"));
    }
}

#[test]
fn the_map_in_the_docs_is_current() {
    let desk = Desk::new();
    desk.run("solve --out out", 0);
    let kept = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/images/example-map.svg"));
    let cure = "run `wasteloc solve --out DIR` and copy DIR/map.svg to docs/images/example-map.svg";
    assert!(kept.unwrap().lines().eq(desk.read("out/map.svg").lines()), "the map has changed: {cure}");
}

#[cfg(unix)]
#[test]
fn an_output_keeps_the_mode_and_the_links_of_the_file_that_it_replaces() {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let desk = Desk::with_sites(THREE_TOWNS);
    desk.write("out/plan.json", "old");
    desk.write("twin.csv", "old");
    fs::set_permissions(desk.path("out/plan.json"), fs::Permissions::from_mode(0o600)).unwrap();
    symlink("../shown.svg", desk.path("out/map.svg")).unwrap();
    fs::hard_link(desk.path("twin.csv"), desk.path("out/facilities.csv")).unwrap();
    desk.run("solve region --out out", 0);
    assert_eq!(fs::metadata(desk.path("out/plan.json")).unwrap().permissions().mode() & 0o777, 0o600);
    assert!(desk.path("out/map.svg").is_symlink() && desk.read("shown.svg").contains("<svg"));
    assert!(desk.read("out/plan.json").contains("objective") && desk.read("twin.csv").contains("Middle"));
    assert_eq!(desk.list("out").len(), 8);
}

#[cfg(unix)]
#[test]
fn ctrl_c_while_writing_leaves_no_draft() {
    use std::process::{Command, Stdio};

    let row = |at: u32| format!("T{at},100,40.{:03},-8.{:03}\n", at * 37 % 1000, at * 91 % 1000);
    let desk = Desk::with_sites(format!("name,waste,lat,lon\n{}", (0..250).map(row).collect::<String>()));
    std::fs::create_dir(desk.path("out")).unwrap();
    let mut child =
        desk.command("export region --out out/m.mps").stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    while desk.list("out").is_empty() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    Command::new("sh").arg("-c").arg(format!("kill -INT {}", child.id())).status().unwrap();
    let status = child.wait().unwrap().code();
    if desk.path("out/m.mps").exists() {
        // The signal came too late, as it may on a busy machine.
        assert!(desk.list("out") == ["m.mps"] && desk.read("out/m.mps").trim_end().ends_with("ENDATA"));
    } else {
        assert_eq!((status, desk.list("out")), (Some(4), vec![]));
    }
}
