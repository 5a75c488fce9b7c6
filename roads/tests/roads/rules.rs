//! Each rule of the road, on a way that has a longer way round.

use wasteloc_roads::Truck;

use crate::support::*;

const OPEN: [f64; 2] = [4.0, 4.0];
const CLOSED: [f64; 2] = [8.0, 8.0];
const EASTWARD: [f64; 2] = [4.0, 8.0];
const WESTWARD: [f64; 2] = [8.0, 4.0];

/// The way is a street unless its tags say what it is.
#[track_caller]
fn check(flags: &str, expected: [f64; 2], cases: &[&str]) {
    for tags in cases {
        let is_classed = tags.starts_with("highway") || tags.starts_with("route");
        let map = bypassed(&if is_classed { tags.to_string() } else { format!("{STREET}|{tags}") });
        assert_eq!(map.both_ways(WEST, EAST, &format!("route=shortest {flags}")), expected, "{tags}");
    }
}

#[track_caller]
fn check_node(flags: &str, expected: [f64; 2], cases: &[&str]) {
    for tags in cases {
        let mut map = bypassed(STREET);
        map.node(MIDDLE, tags);
        assert_eq!(map.both_ways(WEST, EAST, flags), expected, "{tags}");
    }
}

#[test]
fn a_weight_limit_stops_the_transfer_truck_alone() {
    let both = |flags| {
        let roads = bypassed("highway=primary|maxweight=30").route(&sites(&[WEST, EAST]), flags).unwrap();
        [Truck::Collection, Truck::Transfer].map(|truck| km(&roads, truck, 0, 1))
    };
    assert_eq!(both(""), [4.0, 8.0]);
    assert_eq!(both("transfer-truck=30"), [4.0, 4.0]);
    assert_eq!(both("collection-truck=32 transfer-truck=18"), [8.0, 4.0]);
    assert_eq!(both("vehicle=car"), [4.0, 4.0]);
}

#[test]
fn weight_limits_have_units_modes_and_directions() {
    check("", CLOSED, &["maxweight=7.5", "maxweight=28 st", "maxweight=25000 kg", "maxweightrating:hgv=12"]);
    check(
        "",
        OPEN,
        &["maxweight=26", "maxweight=29 st", "maxweight=none", "maxweight:bus=5", "maxweight=5|maxweight:hgv=40"],
    );
    check("", WESTWARD, &["maxweight:forward=7.5"]);
    check("", EASTWARD, &["maxweight=7.5|maxweight:forward=40"]);
}

#[test]
fn a_low_bridge_stops_a_tall_truck() {
    let low = ["maxheight=3.8", "maxheight=12'6\"", "maxheight:physical=3.9 m", "maxheight=below_default"];
    check("", CLOSED, &low);
    check("truck-height=3.5", OPEN, &low);
    check("vehicle=car", OPEN, &low);
    check("", OPEN, &["maxheight=4", "maxheight=14'", "maxheight=default"]);
    check("", EASTWARD, &["maxheight:backward=3"]);
    check("", CLOSED, &["maxwidth=2.2"]);
}

#[test]
fn one_way_streets_are_driven_one_way() {
    check("", EASTWARD, &["oneway=yes", "oneway=1", "junction=roundabout", "junction=circular", "highway=motorway"]);
    check("", EASTWARD, &["oneway=yes|oneway:bicycle=no", "oneway:hgv=yes", "motor_vehicle:backward=no"]);
    check("", WESTWARD, &["oneway=-1"]);
    check("", OPEN, &["highway=motorway|oneway=no", "highway=motorway_link", "oneway=alternating"]);
    check("", CLOSED, &["oneway=reversible"]);
    check("vehicle=car", OPEN, &["oneway:hgv=yes"]);
}

#[test]
fn the_narrowest_access_tag_wins() {
    check("", CLOSED, &["access=no", "access=private", "vehicle=no", "motor_vehicle=agricultural;forestry", "hgv=no"]);
    check("", CLOSED, &["motorcar=no", "goods=no", "access=no|goods=yes", "motor_vehicle=yes|hgv=no"]);
    check(
        "",
        OPEN,
        &["access=no|hgv=yes", "vehicle=no|motor_vehicle=permissive", "motorcar=no|hgv=designated", "foot=no"],
    );
    check("vehicle=car", OPEN, &["hgv=no", "goods=no", "access=no|motorcar=yes"]);
    check("vehicle=car", CLOSED, &["access=no|hgv=yes"]);
    check("collection-truck=3.5", OPEN, &["hgv=no"]);
}

#[test]
fn motorcar_speaks_for_trucks_unless_they_are_named() {
    check("", OPEN, &["motor_vehicle=no|motorcar=yes", "access=no|motorcar=designated"]);
    check("", CLOSED, &["access=no|motorcar=yes|hgv=no", "access=no|motorcar=yes|goods=no"]);
}

#[test]
fn rare_access_values_are_read_as_routers_read_them() {
    check("", OPEN, &["hgv=local", "access=public", "access=no|hgv=allowed", "hgv=state_route", "access=Yes"]);
    check("", CLOSED, &["access=no|hgv=typo", "hgv=No", "access=psv", "hgv=unsuitable", "access=local"]);
}

#[test]
fn an_exemption_from_a_weight_limit_serves_local_traffic_alone() {
    let reaches = |tags: &str| {
        let map = bypassed(&format!("{STREET}|{tags}"));
        assert_eq!(map.both_ways(WEST, EAST, ""), CLOSED, "{tags}");
        map.both_ways(WEST, MIDDLE, "") == [2.0, 2.0]
    };
    for tags in [
        "maxweight:hgv=7.5|maxweight:conditional=none @ destination",
        "maxweightrating:hgv=7.5|maxweight:conditional=none @ (delivery)",
        "maxweight=7.5|maxweight:conditional=none @ agricultural;destination",
        "maxweight=7.5|maxweight:conditional=none @ (psv OR loading)",
        "maxweight=7.5|maxweight:except=delivery",
        "maxweight=7.5|hgv:conditional=destination @ (weight>7.5)",
    ] {
        assert!(reaches(tags), "{tags}");
    }
    for tags in [
        "maxweight=7.5|maxweight:conditional=none @ agricultural",
        "maxweight=7.5|maxweight:conditional=18 @ destination",
        "maxweight=18|hgv:conditional=destination @ (weight>7.5)",
        "maxweight=18|maxweightrating=7.5|maxweightrating:conditional=none @ destination",
        "hgv=no|vehicle:conditional=yes @ destination",
    ] {
        assert!(!reaches(tags), "{tags}");
    }
}

#[test]
fn kerbs_are_crossed_unless_raised_and_every_kind_of_gate_opens() {
    check_node("", OPEN, &["barrier=kerb", "barrier=kerb|kerb=rolled", "barrier=kerb|kerb=no", "barrier=sliding_beam"]);
    check_node("", OPEN, &["barrier=kerb|kerb=raised|highway=crossing", "barrier=bump_gate", "barrier=gate|locked=no"]);
    check_node("", CLOSED, &["barrier=kerb|kerb=raised", "barrier=kissing_gate", "barrier=gate|locked=yes|access=yes"]);
}

#[test]
fn paths_and_tracks_are_no_roads_unless_opened() {
    check("", CLOSED, &["highway=footway", "highway=track", "highway=cycleway|access=yes", "highway=construction"]);
    check("", CLOSED, &["area=yes", "highway=track|motorcar=yes"]);
    check("", OPEN, &["highway=track|motor_vehicle=yes", "highway=service", "highway=road"]);
    check("vehicle=car", CLOSED, &["highway=track", "highway=road"]);
}

#[test]
fn conditions_on_size_hold_and_those_on_time_do_not() {
    check("", CLOSED, &["hgv:conditional=no @ (weight>7.5)", "access:conditional=no @ (Sa;Su); no @ weight >= 26"]);
    check(
        "",
        CLOSED,
        &["hgv:conditional=no @ (maxweight>7.5)", "vehicle:conditional=no @ maxheight>3", "hgv:conditional=no @ 24/7"],
    );
    check("", OPEN, &["hgv:conditional=no @ (weight>26)", "hgv:conditional=no @ (22:00-06:00 AND weight>7.5)"]);
}

#[test]
fn a_road_for_local_traffic_is_used_only_to_reach_a_site_on_it() {
    let local = ["access=destination", "hgv=delivery", "maxweight=7.5|maxweight:conditional=none @ destination"];
    check("", CLOSED, &local);
    for tags in local {
        assert_eq!(bypassed(&format!("{STREET}|{tags}")).both_ways(WEST, MIDDLE, ""), [2.0, 2.0], "{tags}");
    }
    // The car does as OSRM does.
    let map = bypassed("highway=residential|access=destination");
    assert_eq!(map.both_ways(WEST, EAST, "vehicle=car"), CLOSED);
    assert_eq!(map.both_ways(WEST, EAST, "vehicle=car route=shortest"), OPEN);
}

#[test]
fn a_site_within_a_local_zone_takes_the_best_exit_and_not_the_nearest() {
    let map = bypassed("highway=residential|access=destination");
    assert_eq!(map.both_ways((0.2, 0.0), EAST, ""), [2.8, 2.8]);
}

#[test]
fn barriers_stop_vehicles_unless_they_let_them_by() {
    check_node("", CLOSED, &["barrier=bollard", "barrier=block", "barrier=novelty", "barrier=gate|access=private"]);
    check_node("", CLOSED, &["barrier=gate|locked=yes", "barrier=lift_gate|hgv=destination", "maxweight=7.5"]);
    check_node("", OPEN, &["barrier=gate", "barrier=toll_booth", "barrier=bollard|motor_vehicle=yes", "highway=stop"]);
    let bars = ["barrier=height_restrictor|maxheight=2.5", "barrier=height_restrictor"];
    check_node("", CLOSED, &bars);
    check_node("vehicle=car", OPEN, &bars);
}

#[test]
fn a_site_beside_a_barrier_stays_on_its_side() {
    let mut map = bypassed(STREET);
    map.node(MIDDLE, "barrier=bollard");
    assert_eq!(map.both_ways((0.9, 0.0), (1.1, 0.0), ""), [7.8, 7.8]);
}

#[test]
fn ferries_carry_trucks_unless_they_are_for_passengers() {
    check("", OPEN, &["route=ferry", "route=ferry|foot=yes|motorcar=yes", "route=ferry|motor_vehicle=yes"]);
    check("", CLOSED, &["route=ferry|foot=yes", "route=ferry|motor_vehicle=no", "route=ferry|motorcar=yes|hgv=no"]);
    check("", CLOSED, &["route=ferry|maxweight=12", "route=ferry|ferry=footway", "route=ferry|ferry=path|access=yes"]);
    check(
        "",
        OPEN,
        &["route=ferry|ferry=primary|foot=yes", "route=ferry|ferry=footway|hgv=yes", "route=ferry|access=customers"],
    );
    assert_eq!(bypassed("route=ferry|duration=00:10").both_ways(WEST, EAST, ""), OPEN);
    assert_eq!(bypassed("route=ferry|duration=00:20").both_ways(WEST, EAST, ""), CLOSED);
}

#[test]
fn the_fastest_route_minds_class_and_limit() {
    let mut map = bypassed(STREET);
    map.way(&[(0.0, 0.0), (0.0, -0.5), (2.0, -0.5), (2.0, 0.0)], "highway=primary|maxspeed:backward=20");
    assert_eq!(map.both_ways(WEST, EAST, ""), [5.0, 4.0]);
    assert_eq!(map.both_ways(WEST, EAST, "route=shortest"), OPEN);
}

#[test]
fn no_road_is_drawn_across_nodes_that_the_extract_lacks() {
    check_node("", CLOSED, &["absent"]);
}
