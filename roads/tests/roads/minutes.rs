//! The minutes along the routes.

use wasteloc_model::{Distances, Region};
use wasteloc_roads::Truck;

use crate::support::*;

/// The km and the minutes from west to east.
fn trip(map: &Map, flags: &str) -> (f64, f64) {
    let roads = map.route(&sites(&[WEST, EAST]), flags).unwrap();
    (km(&roads, Truck::Collection, 0, 1), roads.minutes(Truck::Collection).km(0, 1))
}

#[test]
fn they_are_those_of_the_route_whose_km_count() {
    // A street takes 2.4 minutes a km, and the short cut 15.
    let map = bypassed("highway=residential|maxspeed=5");
    assert_eq!(trip(&map, "route=fastest"), (8.0, 19.2));
    assert_eq!(trip(&map, "route=shortest"), (4.0, 34.8));
}

#[test]
fn a_gate_and_a_ferry_take_time_and_a_zone_takes_none() {
    let mut map = Map::default();
    map.way(&[WEST, (0.0, 0.0)], STREET);
    map.way(&[(0.0, 0.0), MIDDLE], "route=ferry|motor_vehicle=yes|duration=00:20");
    map.way(&[MIDDLE, (1.5, 0.0), (2.0, 0.0)], STREET);
    map.node((1.5, 0.0), "barrier=gate");
    map.way(&[(2.0, 0.0), EAST], "highway=residential|access=private");
    for route in ["route=fastest", "route=shortest"] {
        assert_eq!(trip(&map, route), (4.0, 28.2), "{route}");
    }
}

#[test]
fn a_truck_that_has_a_table_of_its_own_keeps_to_it() {
    let region = Region::new(sites(&[WEST, EAST])).unwrap();
    let roads = bypassed(STREET).route(region.sites(), "").unwrap();
    let minutes = |region: &Region| {
        let routed = roads.apply_to(region).unwrap();
        [Truck::Collection, Truck::Transfer].map(|truck| routed.minutes(truck).map(|table| table.km(0, 1)))
    };
    assert_eq!(minutes(&region), [Some(9.6); 2]);
    let table = Distances::from_fn(2, |_, _| 7.0);
    let region = region.with_minutes(Truck::Collection, table.clone()).unwrap().with_transfer(table).unwrap();
    assert_eq!(minutes(&region), [Some(7.0), None]);
}
