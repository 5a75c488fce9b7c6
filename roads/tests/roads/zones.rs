//! Zones for local traffic, and a site's own private drive or gate.

use wasteloc_roads::Truck;

use crate::support::*;

const LOCAL: &str = "highway=residential|hgv=destination";
const DRIVE: &str = "highway=service|access=private";

/// [`bypassed`], with the way through the middle made of these stretches, each given by its eastern end.
fn stretches(stretches: &[(f64, &str)]) -> Map {
    let mut map = bypassed("highway=footway");
    let mut west = 0.0;
    for &(east, tags) in stretches {
        map.way(&[(west, 0.0), (east, 0.0)], tags);
        west = east;
    }
    map
}

#[test]
fn a_zone_is_entered_once_whatever_lies_within_it() {
    let whole = || stretches(&[(0.2, LOCAL), (0.4, LOCAL), (2.0, LOCAL)]);
    let mut driveway = whole();
    driveway.way(&[(0.2, 0.0), (0.2, -0.03)], "highway=service");
    let mut side_exit = whole();
    side_exit.way(&[(0.2, 0.0), (0.2, -9.0), (3.0, -9.0), EAST], STREET);
    let mut gate = whole();
    gate.node((0.2, 0.0), "barrier=lift_gate|access=destination");
    let untagged_bridge = stretches(&[(0.2, LOCAL), (0.4, STREET), (2.0, LOCAL)]);
    for (case, map) in [driveway, side_exit, gate, untagged_bridge].iter().enumerate() {
        assert_eq!(map.both_ways(WEST, (0.9, 0.0), "route=shortest"), [1.9, 1.9], "case {case}");
        assert_eq!(map.both_ways(WEST, EAST, "route=shortest"), [8.0, 8.0], "case {case}");
    }
}

#[test]
fn a_site_at_the_mouth_of_a_zone_is_outside_it() {
    assert_eq!(bypassed(LOCAL).both_ways((0.0, 0.0), EAST, ""), [7.0, 7.0]);
}

#[test]
fn a_zone_within_a_valley_beyond_another_is_still_avoided() {
    let mut map = bypassed(LOCAL);
    map.way(&[(-30.0, 0.0), (-2.0, 0.0)], STREET);
    map.way(&[(-2.0, 0.0), WEST], LOCAL);
    assert_eq!(map.both_ways((-3.0, 0.0), EAST, ""), [10.0, 10.0]);
}

#[test]
fn a_site_is_reached_by_its_own_drive_or_gate() {
    for (drive, gate) in [
        (DRIVE, ""),
        (DRIVE, "barrier=gate|access=private"),
        ("highway=track|access=private", ""),
        ("highway=service", "barrier=lift_gate|access=private"),
        ("highway=service", "barrier=gate|locked=yes"),
    ] {
        let mut map = bypassed(STREET);
        map.way(&[MIDDLE, (1.0, 0.1), (1.0, 1.7)], drive);
        map.node((1.0, 0.1), gate);
        let roads = map.route(&sites(&[WEST, (1.0, 1.7)]), "").unwrap();
        assert_eq!([(0, 1), (1, 0)].map(|(a, b)| km(&roads, Truck::Transfer, a, b)), [3.7, 3.7], "{drive} {gate}");
        assert_eq!(warnings(&roads), "");
    }
}

#[test]
fn a_neighbours_drive_is_not_a_sites_own() {
    let mut map = bypassed(STREET);
    map.way(&[(0.0, 2.0), (1.0, 0.03)], DRIVE);
    assert_eq!(map.both_ways(WEST, (1.0, 0.02), ""), [2.0, 2.0]);
}

#[test]
fn a_road_for_local_traffic_comes_before_a_private_one() {
    let map = stretches(&[(0.5, DRIVE), (1.0, STREET), (2.0, LOCAL)]);
    assert_eq!(map.both_ways(WEST, (0.7, 0.0), "")[0], 8.3);
}

#[test]
fn a_street_that_only_a_private_road_leads_to_gets_a_warning() {
    let mut map = bypassed(STREET);
    let link = map.way(&[EAST, (5.0, 0.0)], DRIVE);
    map.way(&[(5.0, 0.0), (6.0, 0.0)], STREET);
    let roads = map.route(&sites(&[WEST, (6.0, 0.0)]), "").unwrap();
    assert_eq!(km(&roads, Truck::Collection, 0, 1), 7.0);
    assert_has(&warnings(&roads), &[&format!("\"B\" only by way {link}, which is private")]);
    assert_eq!(warnings(&map.route(&sites(&[(5.5, 0.0), (6.0, 0.0)]), "").unwrap()), "");
}

#[test]
fn a_town_is_not_the_enclave_of_a_large_works() {
    let mut map = Map::default();
    map.way(&[WEST, MIDDLE], STREET);
    map.way(&[MIDDLE, EAST, (9.0, 0.0)], "highway=service");
    map.node(EAST, "barrier=gate|access=private");
    assert_eq!(warnings(&map.route(&sites(&[WEST, (9.0, 0.0)]), "").unwrap()), "");
}
