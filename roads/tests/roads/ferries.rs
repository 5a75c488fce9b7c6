//! Ferries that cross, their terminals, and those that are relations.

use crate::support::*;

const FERRY: &str = "route=ferry|motor_vehicle=yes";

#[test]
fn a_truck_changes_ship_only_where_there_is_a_landing() {
    let mut map = Map::default();
    map.way(&[WEST, (0.0, 0.0)], STREET);
    map.way(&[(0.0, 0.0), MIDDLE, (2.0, 0.0)], FERRY);
    map.way(&[(2.0, 0.0), (2.0, 1.0), (1.0, 1.0)], STREET);
    map.way(&[(1.0, 1.0), MIDDLE, (1.0, -1.0)], FERRY);
    map.way(&[(1.0, -1.0), (1.0, -2.0)], STREET);
    assert_eq!(map.both_ways(WEST, (1.0, -2.0), ""), [8.0, 8.0]);
    map.way(&[MIDDLE, (1.1, 0.1)], STREET);
    assert_eq!(map.both_ways(WEST, (1.0, -2.0), ""), [4.0, 4.0]);
}

#[test]
fn a_truck_that_sails_is_a_customer_of_the_terminal() {
    for (lane, gate) in [("access=customers", ""), ("access=private", ""), ("", "barrier=lift_gate|access=permit")] {
        let mut map = bypassed("highway=footway");
        map.way(&[(0.0, 0.0), (0.05, 0.0), (0.1, 0.0)], &format!("highway=service|{lane}"));
        map.node((0.05, 0.0), gate);
        map.way(&[(0.1, 0.0), (0.2, 0.0)], "highway=service");
        map.way(&[(0.2, 0.0), (1.9, 0.0)], FERRY);
        map.way(&[(1.9, 0.0), (2.0, 0.0)], &format!("highway=service|{lane}"));
        assert_eq!(map.both_ways(WEST, EAST, "route=shortest"), [4.0, 4.0], "{lane}{gate}");
    }
}

#[test]
fn a_landing_with_a_public_approach_opens_no_other() {
    let mut map = bypassed("highway=residential|access=destination");
    map.way(&[(0.0, 0.0), (0.0, -1.0)], FERRY);
    assert_eq!(map.both_ways(WEST, EAST, ""), [8.0, 8.0]);
}

#[test]
fn a_ferry_may_be_a_relation() {
    for (own, role, line, km) in [
        ("", "", "motor_vehicle=yes", 4.0),
        ("name=Crossing", "forward", "", 4.0),
        ("", "", "foot=yes", 8.0),
        ("hgv=no", "", "motor_vehicle=yes", 8.0),
        ("", "platform", "motor_vehicle=yes", 8.0),
        ("highway=footway", "", "motor_vehicle=yes", 8.0),
    ] {
        let mut map = bypassed(own);
        map.relate(&[(role, 1)], &format!("type=route|route=ferry|{line}"));
        assert_eq!(map.both_ways(WEST, EAST, "route=shortest"), [km; 2], "{own} {role} {line}");
    }
}

#[test]
fn ferries_that_are_split_where_they_cross_sail_on() {
    for is_other_split in [true, false] {
        let mut map = Map::default();
        map.way(&[WEST, (0.0, 0.0)], STREET);
        map.way(&[(0.0, 0.0), MIDDLE], FERRY);
        map.way(&[(2.0, 0.0), MIDDLE], FERRY);
        map.way(&[(2.0, 0.0), (2.0, 1.0), (1.0, 1.0)], STREET);
        if is_other_split {
            map.way(&[(1.0, 1.0), MIDDLE], FERRY);
            map.way(&[MIDDLE, (1.0, -1.0)], FERRY);
        } else {
            map.way(&[(1.0, 1.0), MIDDLE, (1.0, -1.0)], FERRY);
        }
        map.way(&[(1.0, -1.0), (1.0, -2.0)], STREET);
        assert_eq!(map.both_ways(WEST, (1.0, -2.0), ""), [8.0, 8.0]);
        map.way(&[MIDDLE, (1.1, 0.1)], STREET);
        assert_eq!(map.both_ways(WEST, (1.0, -2.0), ""), [4.0, 4.0]);
    }
}

#[test]
fn ferries_that_leave_a_pier_on_one_side_meet_there() {
    let mut map = Map::default();
    map.way(&[WEST, (0.0, 0.0)], STREET);
    for port in [(0.0, 0.0), (2.0, 0.0), (1.0, -1.0), (1.5, -1.0)] {
        map.way(&[port, MIDDLE], FERRY);
    }
    map.way(&[(1.0, -1.0), (1.0, -2.0)], STREET);
    assert_eq!(map.both_ways(WEST, (1.0, -2.0), ""), [4.0, 4.0]);
}
