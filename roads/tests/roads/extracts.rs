//! Extracts that were joined, and those whose ways hold their own positions.

use wasteloc_roads::{Truck, Watch};

use crate::support::*;

fn west_to_east(bytes: &[u8]) -> Result<f64, String> {
    let roads = route(bytes, &sites(&[WEST, EAST]), "", Watch::default()).map_err(|error| error.to_string())?;
    Ok(km(&roads, Truck::Collection, 0, 1))
}

#[test]
fn what_overlapping_extracts_both_hold_counts_once() {
    let mut map = bypassed(STREET);
    map.restrict(&[0, 1], Some((0.0, 0.0)), "restriction=no_straight_on");
    assert_eq!(west_to_east(&map.bytes(true).repeat(2)), Ok(8.0));
}

#[test]
fn a_way_that_one_extract_clips_is_taken_whole() {
    let street = |spots: &[Spot]| {
        let mut map = Map::default();
        map.way(spots, STREET);
        map.bytes(true)
    };
    let parts = [street(&[WEST, MIDDLE]), street(&[WEST, MIDDLE, EAST])];
    assert_eq!(west_to_east(&parts.concat()), Ok(4.0));
    assert_eq!(west_to_east(&[&parts[1][..], &parts[0]].concat()), Ok(4.0));
}

#[test]
fn two_versions_of_a_way_are_refused() {
    let joined = [bypassed(STREET).bytes(true), bypassed("highway=residential|hgv=no").bytes(true)].concat();
    assert_has(&west_to_east(&joined).unwrap_err(), &["two different versions of way 1", "the same day"]);
}

#[test]
fn positions_may_be_on_the_ways() {
    for (middle, km) in [("", 4.0), ("barrier=bollard", 8.0), ("absent", 8.0)] {
        let mut map = bypassed(STREET);
        map.node(MIDDLE, middle);
        assert_eq!(west_to_east(&map.with_locations_on_ways()), Ok(km), "{middle}");
    }
}
