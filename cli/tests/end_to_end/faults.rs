//! Ordinary files that are easy to misread. Each folder of `faults` has its arguments in `cmd`.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::run::{Desk, Printed, assert_says};

/// The optimum of the six towns that many of the folders describe: by straight lines, and by their table of roads.
const BY_LINE: f64 = 128_822.23;
const BY_ROAD: f64 = 123_915.73;

/// Runs a folder's command, with its outputs going to a desk.
#[track_caller]
fn run(fault: &str, status: i32) -> (Desk, Printed) {
    let (desk, folder) =
        (Desk::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/end_to_end/faults").join(fault));
    let words = fs::read_to_string(folder.join("cmd")).unwrap().replace("--out out", "");
    let mut command = desk.command(&words);
    command.current_dir(folder);
    if words.starts_with("solve") {
        command.args(["--json", "--out"]).arg(desk.path("out"));
    }
    let printed = Printed::of(command.output().unwrap(), status);
    (desk, printed)
}

#[test]
fn these_give_the_right_objective() {
    let cases: [(&str, f64, &[&str]); 20] = [
        ("arcgis-name-ids", 315.0, &[]),
        ("long-table-taken-for-matrix", BY_ROAD, &["read as metres"]),
        ("total-in-code-column", BY_LINE, &[]),
        ("arcgis-name-outsider", 1_992.857_145, &["skipped", "\"Porto\""]),
        ("arcgis-oid", 315.0, &["states no unit"]),
        ("dot-thousands-silent", BY_LINE, &["read as 12000"]),
        ("geojson-empty-geometry", 312.24, &[]),
        ("geojson-sites", BY_LINE, &[]),
        ("household-header-refused", BY_LINE, &[]),
        ("ids-leading-zero", BY_ROAD, &[]),
        ("long-ids-as-matrix", 369.0, &[]),
        ("prj-vertcs", 312.24, &[]),
        ("projected-xy", BY_LINE, &[]),
        ("same-name-distinct-id", BY_LINE, &["\"Brook (2)\", \"Brook (4)\""]),
        ("several-years", BY_LINE, &[]),
        ("two-files-join", BY_LINE, &[]),
        ("unit-per-day-silent", BY_LINE, &["365 tonnes a year"]),
        ("wkt-point", BY_LINE, &[]),
        ("xlsx-empty-distance", 315.0, &["2 of the 6 pairs"]),
        ("xlsx-merged", 1496.13, &[]),
    ];
    for (fault, objective, warning) in cases {
        let (_, printed) = run(fault, 0);
        assert!((printed.json()["objective"].as_f64().unwrap() - objective).abs() < 0.01, "{fault}");
        assert_says(&printed.stderr, warning);
        assert_eq!(printed.stderr.contains("warning"), !warning.is_empty(), "{fault}: {}", printed.stderr);
    }
}

#[test]
fn these_get_one_message() {
    let cases: [(&str, i32, &[&str]); 13] = [
        ("distances-to-unlisted-sites", 1, &["not in sites.csv: \"Plant_0\", \"Plant_1\""]),
        ("headerless-name-column", 1, &["--column \"name=#2\"", "3 sites with 41,000 t"]),
        ("hint-fraction-by-code", 1, &["\"Restmüll\", 35,000 t", "--where art_code=W100"]),
        ("join-hint-row-number", 1, &["--on C_ZONE=NUM_Z", "4 of the 4"]),
        ("join-where-drops-sites", 0, &["30,000 t of the 50,000 t", "\"Cedar\", \"Dunmore\", \"Elmford\""]),
        ("outlier-missed", 3, &["\"Faraway\" is 823 km"]),
        ("index-column-header-missed", 1, &["row 1", "\"NAME\", \"T2020\", \"long\", \"lat\"", "--column waste=T2020"]),
        ("merged-header-wrong-column", 1, &["Waste (t): Sorted", "Waste (t): Residual", "Waste (t): Total"]),
        ("minutes-read-as-km", 1, &["Total_TravelTime", "not times"]),
        ("per-head-accepted", 1, &["kg/ab", "cannot be turned into tonnes"]),
        ("xlsx-formula", 1, &["no stored value", "save it again"]),
        ("road-shorter-than-line", 0, &["shorter than the straight line, most of all at \"Dale\":"]),
        ("subtotals-silent", 0, &["sum of other rows: \"Northshire\", \"West district\", \"East district\""]),
    ];
    for (fault, status, phrases) in cases {
        let stderr = run(fault, status).1.stderr;
        assert_says(&stderr, phrases);
        assert_eq!(stderr.lines().filter(|line| !line.starts_with("Wrote")).count(), 1, "{stderr}");
    }
}

#[test]
fn these_say_what_they_read() {
    for (fault, status, phrase) in [
        ("hint-leaves-out-all", 0, "Read 7 sites with 51,000 t"),
        (
            "id-taken-as-name",
            1,
            "3 sites with 219,000 t of waste a year. Add --column name=nama_kabupaten --where tahun=2021",
        ),
        ("join-where-drops-sites", 0, "Left out by where: 3 sites with 30,000 t"),
        ("unit-row-per-day", 0, "Read 3 sites with 21,900 t"),
        ("zero-waste-hides-recyclables", 0, "Read 2 sites with 3,000 t of recyclables"),
    ] {
        let Printed { stdout, stderr } = run(fault, status).1;
        assert_says(&(stdout + &stderr), &[phrase]);
    }
}

#[test]
fn a_setting_that_acts_at_some_point_of_a_sweep_is_not_called_idle() {
    assert!(!run("sweep-centres-false-warning", 0).1.stderr.contains("warning"));
}

#[test]
fn large_towns_far_apart_are_offered_more_plants_or_two_changes() {
    let why = run("remedy-big-town", 3).1.json();
    let flags = |kind: &str| why[kind].as_array().unwrap().iter().map(|it| it["flags"].clone()).collect::<Value>();
    assert_eq!(flags("remedies"), json!([["--max-incinerators", "5"], ["--collection-limit", "289.11"]]));
    assert_eq!(flags("pairs")[1], json!(["--transfer-limit", "289.11", "--station-capacity", "300000"]));
    assert_eq!(why["pairs"][1]["transport"].as_f64().unwrap().round(), 3_811_879.0);
}

#[test]
fn a_haul_is_cut_at_the_180th_meridian() {
    let plan: Value = serde_json::from_str(&run("geojson-antimeridian", 0).0.read("out/plan.geojson")).unwrap();
    let haul = &plan["features"].as_array().unwrap().last().unwrap()["geometry"];
    let lat = haul["coordinates"][0][1][1].as_f64().unwrap();
    let halves = json!([[[-179.97, -16.77], [-180.0, lat]], [[180.0, lat], [179.38, -16.43]]]);
    assert_eq!(*haul, json!({"type": "MultiLineString", "coordinates": halves}));
    assert!((lat - (-16.77 + 0.34 * 0.03 / 0.65)).abs() < 1e-9);
}

/// The corners of each ring of the outlines in a map, in pixels.
fn outlines(map: &str) -> Vec<Vec<[f64; 2]>> {
    let corner = |pair: &str| pair.split_once(',').and_then(|(x, y)| Some([x.parse().ok()?, y.parse().ok()?]));
    let paths = map.split(" d=\"").skip(1).filter_map(|rest| rest.split('"').next());
    let rings = paths.flat_map(|path| path.split_terminator('Z')).filter_map(|ring| ring.strip_prefix('M'));
    rings
        .filter_map(|ring| ring.split(' ').map(corner).collect::<Option<Vec<_>>>())
        .filter(|it| it.len() == 5)
        .collect()
}

#[test]
fn an_area_on_the_far_side_of_the_earth_is_not_drawn() {
    let rings = outlines(&run("map-far-side", 0).0.read("out/map.svg"));
    assert!(rings.len() == 1 && rings[0].as_flattened().iter().all(|pixel| pixel.abs() < 1000.0), "{rings:?}");
}

#[test]
fn web_mercator_is_a_sphere_however_its_prj_is_written() {
    // The two folders hold the same box and sites, in different systems.
    let [drawn, expected] =
        ["prj-webmercator-gdal", "prj-vertcs"].map(|it| outlines(&run(it, 0).0.read("out/map.svg")).concat());
    assert_eq!((drawn.len(), expected.len()), (5, 5));
    assert!(drawn.as_flattened().iter().zip(expected.as_flattened()).all(|(a, b)| (a - b).abs() < 0.5), "{drawn:?}");
}
