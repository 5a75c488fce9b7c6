//! Turn restrictions.

use crate::support::*;

const CROSSING: Spot = (0.0, 0.0);
const SOUTH: Spot = (0.0, -1.0);
const LEFT: Spot = (-1.0, 0.0);

/// A crossing whose north and east arms are joined by a block of 4 km. Gives its south, west and north arms.
fn crossing() -> (Map, [i64; 3]) {
    let mut map = Map::default();
    let arms = [SOUTH, LEFT, (0.0, 0.1)].map(|end| map.way(&[CROSSING, end], STREET));
    // The north arm is cut in two, which must not make a place to turn round.
    map.way(&[(0.0, 0.1), (0.0, 1.0), (1.0, 1.0), (1.0, 0.0), CROSSING], STREET);
    (map, arms)
}

fn left_turn(tags: &str, flags: &str) -> [f64; 2] {
    let (mut map, [south, west, _]) = crossing();
    map.restrict(&[south, west], Some(CROSSING), tags);
    map.both_ways(SOUTH, LEFT, flags)
}

#[test]
fn a_banned_turn_sends_the_truck_round_the_block() {
    assert_eq!(left_turn("restriction=no_left_turn", ""), [6.0, 2.0]);
    assert_eq!(left_turn("restriction=no_left_turn", "route=shortest vehicle=car"), [6.0, 2.0]);
}

#[test]
fn a_ban_binds_only_its_own_vehicles_and_hours() {
    for (tags, truck, car) in [
        ("restriction=no_left_turn|except=psv;hgv", 2.0, 6.0),
        ("restriction=no_left_turn|except=motorcar", 6.0, 2.0),
        ("restriction=no_left_turn|except=bicycle", 6.0, 6.0),
        ("restriction:hgv=no_left_turn", 6.0, 2.0),
        ("restriction:bus=no_left_turn", 2.0, 2.0),
        ("restriction:conditional=no_left_turn @ (weight>7.5)", 6.0, 2.0),
        ("restriction:conditional=no_left_turn @ (07:00-09:00)", 2.0, 2.0),
        ("restriction=no_left_turn|hour_on=7|hour_off=18", 6.0, 6.0),
        ("restriction=no_left_turn_on_red", 2.0, 2.0),
    ] {
        assert_eq!([left_turn(tags, "")[0], left_turn(tags, "vehicle=car")[0]], [truck, car], "{tags}");
    }
}

#[test]
fn a_mandatory_turn_bans_the_others() {
    let (mut map, [south, _, north]) = crossing();
    map.restrict(&[south, north], Some(CROSSING), "restriction=only_straight_on");
    assert_eq!(map.both_ways(SOUTH, LEFT, ""), [6.0, 2.0]);
    assert_eq!(map.both_ways(SOUTH, (0.5, 0.0), ""), [4.5, 1.5]);
}

#[test]
fn a_truck_may_turn_round_at_a_dead_end() {
    let (mut map, [south, west, _]) = crossing();
    map.restrict(&[south, west], Some(CROSSING), "restriction=no_left_turn");
    map.way(&[(0.0, 0.1), (0.2, 0.1)], STREET);
    assert_eq!(map.both_ways(SOUTH, LEFT, ""), [2.6, 2.0]);
}

#[test]
fn a_restriction_by_way_of_other_roads_binds_only_those_who_drive_all_of_it() {
    for (kind, exit) in [("no_u_turn", 3), ("only_straight_on", 4)] {
        let mut map = Map::default();
        let ways = [
            map.way(&[(0.0, -1.0), (0.0, 0.0)], STREET),
            map.way(&[(0.0, 0.0), (0.5, 0.0)], STREET),
            map.way(&[(1.0, 0.0), (0.5, 0.0)], STREET),
            map.way(&[(1.0, 0.0), (1.0, -1.0)], STREET),
            map.way(&[(1.0, 0.0), (3.0, 0.0)], STREET),
        ];
        map.way(&[(-2.0, 0.0), (0.0, 0.0)], STREET);
        map.restrict(&[ways[0], ways[1], ways[2], ways[exit]], None, &format!("restriction={kind}"));
        assert_eq!(map.both_ways((0.0, -1.0), (1.0, -1.0), ""), [7.0, 3.0], "{kind}");
        assert_eq!(map.both_ways((-1.0, 0.0), (1.0, -1.0), ""), [3.0, 3.0], "{kind}");
        assert_eq!(map.both_ways((0.2, 0.0), (1.0, -1.0), ""), [1.8, 1.8], "{kind}");
    }
}

#[test]
fn a_restriction_that_does_not_join_up_is_ignored() {
    let (mut map, [south, west, _]) = crossing();
    map.restrict(&[south, 99], Some(CROSSING), "restriction=only_straight_on");
    map.restrict(&[south, west], Some((1.0, 1.0)), "restriction=no_left_turn");
    map.restrict(&[south, 99, west], None, "restriction=no_left_turn");
    assert_eq!(map.both_ways(SOUTH, LEFT, ""), [2.0, 2.0]);
}
