//! What the maps show of several plants and of the world, and the example that has several.

use serde_json::Value;

use crate::run::{Desk, THREE_TOWNS, assert_says};

#[test]
fn a_divided_load_names_both_its_plants_on_the_map_and_in_the_layer() {
    let desk = Desk::with_sites(
        "name,waste,lat,lon,existing_incinerator,incinerator_label,incinerator_capacity,gate fee\n\
        Tip,0,40.6,-8,yes,<old> landfill,600,1\nFar,1000,40.3,-8,no,,,\nWorks,0,40.0,-8,no,,,\nNear,50,40.0,-8.1,no,,,\n",
    );
    let flags = "--open-incinerator Works --incinerator-size 800:10 --incinerator-size 5000:99 --incinerator-fee 9";
    desk.run(&format!("solve region --max-stations 1 --out out {flags}"), 0);
    let map = desk.read("out/map.svg");
    let plants = [
        "1. Tip</tspan>: existing &lt;old&gt; landfill, 600 of 600 t",
        "2. Works</tspan>: new incinerator, 450 of 800 t",
    ];
    assert_says(&map, &plants);
    assert_says(&map, &[">Far → 1, 2<", "Compacted waste: 400 t to Works"]);
    let colour =
        |haul: &str| map.lines().find(|line| line.contains(haul)).unwrap().split("stroke=\"").nth(1).map(|it| &it[..7]);
    assert_eq!(colour("Far to Works"), colour("Near to Works"));
    assert_ne!(colour("Far to Works"), colour("Far to Tip"));

    let layer: Value = serde_json::from_str(&desk.read("out/plan.geojson")).unwrap();
    let of = |kind: &str, field: &str| -> Vec<String> {
        let all = layer["features"].as_array().unwrap().iter().map(|feature| &feature["properties"]);
        all.filter(|it| it["kind"] == kind)
            .map(|it| it[field].as_f64().map_or(it[field].to_string(), |number| format!("{number:.1}")))
            .collect()
    };
    assert_eq!([of("transfer", "tonnes"), of("incinerator", "capacity")], [["600.0", "400.0"], ["600.0", "800.0"]]);
    assert_eq!(of("incinerator", "label"), ["\"<old> landfill\"", "null"]);
}

#[test]
fn a_region_without_boundaries_gets_the_worlds_outline_with_its_credit() {
    let areas = |map: &str| {
        map.split("class=\"boundaries\"").nth(1).unwrap().split("</g>").next().unwrap().matches("<path").count()
    };
    let desk = Desk::with_sites("name,waste,lat,lon\nElvas,1,38.88,-7.16\nBadajoz,1,38.88,-6.97\n");
    desk.run("solve region --out out", 0);
    let map = desk.read("out/map.svg");
    assert_eq!((areas(&map), map.contains("Natural Earth")), (2, true));

    let desk = Desk::with_sites(THREE_TOWNS);
    desk.write(
        "region/boundaries.geojson",
        r#"{"type":"Polygon","coordinates":[[[-8.1,40],[-7.9,40],[-8,40.7],[-8.1,40]]]}"#,
    );
    desk.run("solve region --out out", 0);
    let map = desk.read("out/map.svg");
    assert_eq!((areas(&map), map.contains("Natural Earth")), (1, false));
}

#[test]
fn the_second_example_uses_several_plants_sizes_and_fees_and_says_that_they_are_invented() {
    let desk = Desk::new();
    assert_says(&desk.run("init mine --example network", 0).stdout, &["invented"]);
    assert!(desk.list("mine").iter().all(|file| desk.read(&format!("mine/{file}")).contains("INVENTED")));
    let printed = desk.run("solve mine --json", 0);
    assert!(!printed.stderr.contains("warning"), "{}", printed.stderr);
    let result = printed.json();
    let exists = |plant: &Value| plant["existing"] == true;
    let plants = result["incinerators"].as_array().unwrap();
    assert!(plants.iter().any(exists) && !plants.iter().all(exists));
    assert!(["fees", "capital"].iter().all(|part| result["cost"][part].as_f64().unwrap() > 0.0));
}

#[test]
fn a_name_is_drawn_over_its_halo_and_has_no_stroke_of_its_own() {
    let desk = Desk::with_sites(THREE_TOWNS);
    desk.run("solve region --out out", 0);
    let map = desk.read("out/map.svg");
    let (_, halos) = map.split_once("class=\"halos\"").unwrap();
    let (halos, labels) = halos.split_once("class=\"labels\"").unwrap();
    let (labels, _) = labels.split_once("</g>").unwrap();
    assert_eq!([halos, labels].map(|group| group.matches("<text").count()), [3, 3]);
    assert!(labels.lines().all(|line| line.starts_with("<path") || !line.contains("stroke")), "{labels}");
}

#[test]
fn a_rankings_maps_are_captioned_with_the_cost_that_ranks_them() {
    let desk = Desk::with_sites("name,waste,lat,lon,incinerator_cost\nBig,900,40,-8,5000\nSmall,100,40,-8.1,1000\n");
    let printed = desk.run("rank region --max-stations 0 --json --out out", 0).json();
    let page = desk.read("out/rank.html");
    let caption = |row: &Value| {
        let objective = wasteloc_report::number::whole(row["objective"].as_f64().unwrap());
        page.find(&format!("{}: objective €{objective} (transport ", row["incinerator"].as_str().unwrap())).unwrap()
    };
    assert_eq!(printed["rows"][0]["incinerator"], "Small");
    assert!(caption(&printed["rows"][0]) < caption(&printed["rows"][1]));
}
