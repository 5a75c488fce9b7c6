//! Distances from an extract, through the command line.

#[allow(dead_code)]
#[path = "../../../roads/examples/country/pbf.rs"]
mod pbf;

use serde_json::Value;

use crate::run::{Desk, assert_says};

const TOWNS: &str = "name,waste\nWeston,1000\nEaston,3000\n";
const APART: &str = "--collection-limit 1 --incinerator Easton";

/// Weston and Easton are 4 km apart over a bridge that bears 30 t, and 8 km apart by the road that goes round.
/// Skerry has a road of its own, which joins no other.
fn extract() -> Vec<u8> {
    let spots =
        [(0, 0, "Weston"), (4, 0, "Easton"), (0, 2, ""), (4, 2, ""), (2, -3, "Skerry"), (3, -3, ""), (2, 0, "")];
    let mut file = pbf::Writer::new(Vec::new(), true).unwrap();
    for ((east, north, name), id) in spots.into_iter().zip(0..) {
        let tags = if name.is_empty() { String::new() } else { format!("place=town|name={name}") };
        file.node(id, f64::from(north) / 111.195, 20.0 + f64::from(east) / 111.195, &tags).unwrap();
    }
    file.way(0, &[0, 6, 1], "highway=residential|maxweight=30").unwrap();
    file.way(1, &[0, 2, 3, 1], "highway=residential").unwrap();
    file.way(2, &[4, 5], "highway=residential").unwrap();
    file.finish().unwrap()
}

fn desk(sites: &str) -> Desk {
    let desk = Desk::with_sites(sites);
    desk.write("land.osm.pbf", extract());
    desk
}

/// The km that Weston's 1,000 t go on one leg.
fn km(result: &Value, leg: &str) -> f64 {
    let price = result["settings"][format!("{leg}-cost")].as_f64().unwrap();
    (result["cost"][leg].as_f64().unwrap() / price / 1000.0).round()
}

#[test]
fn each_truck_takes_its_own_route_between_towns_found_by_name() {
    let desk = desk(TOWNS);
    let solve = |flags: &str| desk.run(&format!("solve region --roads land.osm.pbf --json {flags}"), 0).json();
    let direct = solve("--max-stations 0");
    assert_eq!((km(&direct, "collection"), &direct["distances_estimated"]), (4.0, &false.into()));
    assert_says(direct["read"].as_str().unwrap(), &["Distances are from the roads of land.osm.pbf", "OpenStreetMap"]);
    assert_eq!(km(&solve("--max-stations 0 --collection-truck 32"), "collection"), 8.0);
    assert_eq!(km(&solve(APART), "transfer"), 8.0);
    assert_eq!(km(&solve(&format!("{APART} --transfer-truck 30")), "transfer"), 4.0);
    assert_eq!(km(&solve(&format!("{APART} --vehicle car --route shortest")), "transfer"), 4.0);
}

#[test]
fn the_extract_and_its_settings_can_be_in_the_folder_or_the_scenario() {
    let desk = desk(TOWNS);
    let transfer = |words: &str| km(&desk.run(&format!("solve {words} --json {APART}"), 0).json(), "transfer");
    desk.write("region/scenario.toml", "roads = \"../land.osm.pbf\"\ntransfer-truck = 28\n");
    assert_eq!([transfer("region"), transfer("region --transfer-truck 40")], [4.0, 8.0]);
    assert_eq!(desk.run("inspect region --json --save saved/scenario.toml", 0).json()["located"], 2);
    assert_eq!(transfer("saved"), 4.0);

    desk.write("region/scenario.toml", "\ntruck-height = 400\n");
    assert_says(&desk.run("solve region", 1).stderr, &["scenario.toml, row 2", "Give metres"]);
    desk.write("region/scenario.toml", "");
    desk.write("region/a.osm.pbf", extract());
    assert_eq!(transfer("region"), 8.0);
    desk.write("region/b.osm.pbf", extract());
    assert_says(&desk.run("solve region", 1).stderr, &["more than one extract", "--roads"]);
    assert_eq!(transfer("region --roads region/b.osm.pbf"), 8.0);
}

#[test]
fn a_table_of_the_users_comes_first() {
    let desk = desk(TOWNS);
    desk.write("km.csv", "from,to,km\nWeston,Easton,11\n");
    let solve = |flags: &str| desk.run(&format!("solve region --json {APART} {flags}"), 0);
    let printed = solve("--roads land.osm.pbf --collection-distances km.csv");
    assert_eq!(km(&printed.json(), "transfer"), 11.0);
    assert_says(&printed.stderr, &["land.osm.pbf: this extract was not used"]);
    let result = solve("--roads land.osm.pbf --transfer-distances km.csv").json();
    assert_eq!(km(&result, "transfer"), 11.0);
    assert_says(result["read"].as_str().unwrap(), &["land.osm.pbf", "and km.csv"]);
    assert_says(&solve("--collection-distances km.csv --route shortest").stderr, &["route has no effect"]);
}

#[test]
fn every_command_that_reads_a_region_takes_an_extract() {
    let desk = desk(TOWNS);
    let commands = ["solve --out out", "inspect", "rank", "sweep --vary max-stations=0,1", "export --out m.lp"];
    for command in commands.map(|it| format!("{it} region")).iter().chain([&"check region out/plan.json".into()]) {
        let printed = desk.run(&format!("{command} --roads land.osm.pbf"), 0);
        assert_says(&(printed.stdout + &printed.stderr), &["the roads of land.osm.pbf"]);
    }
    assert_says(&desk.run("explain region --roads land.osm.pbf", 0).stdout, &["Easton"]);
}

#[test]
fn the_map_and_the_layer_follow_the_roads_with_their_credit() {
    let desk = desk(TOWNS);
    desk.run(&format!("solve region --roads land.osm.pbf --out out {APART}"), 0);
    let layer: Value = serde_json::from_str(&desk.read("out/plan.geojson")).unwrap();
    let haul = layer["features"].as_array().unwrap().iter().find(|it| it["properties"]["kind"] == "transfer").unwrap();
    let km_north = |point: &Value| (111.195 * point[1].as_f64().unwrap()).round();
    let course: Vec<f64> = haul["geometry"]["coordinates"].as_array().unwrap().iter().map(km_north).collect();
    assert_eq!(course, [0.0, 2.0, 2.0, 0.0]);
    let map = desk.read("out/map.svg");
    let drawn = map.split("class=\"hauls\"").nth(1).unwrap().split('"').nth(3).unwrap();
    assert!(drawn.split(' ').count() == 4 && !drawn.contains('-'), "all four corners are in the frame: {drawn}");
    for text in [map, desk.read("out/report.html"), layer["attribution"].to_string()] {
        assert_says(&text, &["© OpenStreetMap contributors"]);
    }
}

#[test]
fn saved_distances_need_no_extract_and_give_the_same_plan() {
    let desk = desk("name,waste\nWeston,1000\nEaston,3000\nSkerry,10\n");
    let flags = "--roads land.osm.pbf --max-incinerators 2 --collection-limit 1 --transfer-hour-cost 50";
    let routed = desk.run(&format!("solve region --json {flags}"), 0);
    assert_says(&routed.stderr, &["warning", "Skerry", "cut off"]);
    desk.run(&format!("distances region --out saved {flags}"), 0);
    let tables = ["collection_km.csv", "collection_minutes.csv", "transfer_km.csv", "transfer_minutes.csv"];
    assert_eq!(desk.list("saved"), [&tables[..2], &["scenario.toml", "sites.csv"], &tables[2..]].concat());
    assert_says(&desk.read("saved/collection_minutes.csv"), &["from,to,minutes", "Weston,Skerry,inf"]);
    assert_says(&desk.read("saved/transfer_km.csv"), &["from,to,km", "Weston,Skerry,inf"]);
    assert_says(&desk.read("saved/scenario.toml"), &["OpenStreetMap"]);
    let heavy = desk.run(&format!("distances region --out compared --baseline today --transfer-payload 45 {flags}"), 0);
    assert_says(&heavy.stderr, &["transfer-payload is 45 t, but transfer-truck is 40 t"]);
    let contradicted = desk.run("solve region --roads land.osm.pbf --transfer-payload 30 --transfer-truck 26", 1);
    assert_says(&contradicted.stderr, &["error: transfer-payload is 30 t, but transfer-truck is 26 t"]);
    assert_says(&desk.read("compared/scenario.toml"), &["baseline = \"today\""]);
    std::fs::remove_file(desk.path("land.osm.pbf")).unwrap();
    let (routed, saved) = (routed.json(), desk.run("solve saved --json", 0).json());
    for field in ["objective", "cost", "stations", "assignments", "settings"] {
        assert_eq!(routed[field], saved[field], "{field}");
    }
    assert_eq!(desk.run("inspect saved --json", 0).json()["located"], 3);
}

#[test]
fn a_fault_or_a_limit_leaves_nothing_written() {
    let desk = desk(TOWNS);
    desk.write("cut.osm.pbf", &extract()[..extract().len() - 9]);
    desk.write("lost.csv", "name,waste\nWeston,1\nEastom,1\n");
    let runs = [
        ("region", 1, "no extract"),
        ("region --roads absent.osm.pbf", 1, "absent.osm.pbf"),
        ("region --roads cut.osm.pbf", 1, "cut.osm.pbf"),
        ("lost.csv --roads land.osm.pbf", 1, "the nearest name is \"Easton\""),
        ("region --roads land.osm.pbf --route scenic", 1, "fastest or shortest"),
        ("region --roads land.osm.pbf --time-limit 0", 4, "time limit"),
    ];
    for (words, status, message) in runs {
        assert_says(&desk.run(&format!("distances {words} --out saved"), status).stderr, &[message]);
        assert!(!desk.path("saved").exists(), "{words}");
    }
    assert_says(&desk.run("distances region --roads land.osm.pbf --out region", 1).stderr, &["this is an input"]);
    assert_eq!(desk.list("region"), ["sites.csv"]);
}

#[cfg(unix)]
#[test]
fn long_routing_shows_its_progress_and_stops_at_ctrl_c_or_the_time_limit() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    // A grid that takes far longer to route than the second after which progress shows.
    const SIDE: i64 = 700;
    let mut file = pbf::Writer::new(Vec::new(), false).unwrap();
    (0..SIDE * SIDE).for_each(|id| file.node(id, (id / SIDE) as f64 / 1e3, (id % SIDE) as f64 / 1e3, "").unwrap());
    for (line, [along, across]) in (0..SIDE).flat_map(|line| [(line, [1, SIDE]), (line, [SIDE, 1])]) {
        let nodes: Vec<i64> = (0..SIDE).map(|step| line * across + step * along).collect();
        file.way(2 * line + i64::from(along > 1), &nodes, "highway=residential").unwrap();
    }
    let desk = Desk::with_sites("name,waste,lat,lon\nA,1,0,0\nB,1,0.5,0.5\n");
    desk.write("region/grid.osm.pbf", file.finish().unwrap());
    assert_eq!(desk.run("solve region --json --time-limit 0", 4).json()["status"], "time_limit");

    let mut child = desk.command("distances region --out saved").stderr(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert_says(&lines.next().unwrap(), &["%"]);
    Command::new("sh").arg("-c").arg(format!("kill -INT {}", child.id())).status().unwrap();
    assert_says(&lines.last().unwrap(), &["interrupted"]);
    assert_eq!((child.wait().unwrap().code(), desk.path("saved").exists()), (Some(4), false));
}
