//! A site that is cut off is told by which way or node, and which tag.

use crate::support::*;

/// The warnings for a town at the end of way 3, which has `tags` and passes node 7.
fn beyond(tags: &str, node: &str) -> String {
    let mut map = bypassed(STREET);
    map.way(&[EAST, (4.0, 0.0), (5.0, 0.0)], tags);
    map.node((4.0, 0.0), node);
    map.way(&[(5.0, 0.0), (6.0, 0.0)], STREET);
    warnings(&map.route(&sites(&[WEST, EAST, (6.0, 0.0)]), "").unwrap())
}

#[test]
fn the_way_and_the_tags_that_close_it_are_named_and_no_others() {
    for (tags, blamed, is_size) in [
        ("highway=primary|name=High Street|maxweight=7.5|maxheight=5", "highway=primary, maxweight=7.5", true),
        ("highway=primary|maxspeed=50|hgv=no", "highway=primary, hgv=no", true),
        ("highway=primary|motor_vehicle=no|bus=yes", "highway=primary, motor_vehicle=no", false),
        ("highway=construction|construction=primary", "highway=construction", false),
        ("route=ferry|ferry=footway|name=Dolphin", "route=ferry, ferry=footway", false),
        ("highway=track|tracktype=grade1", "highway=track", false),
        ("highway=service|area=yes", "highway=service, area=yes", false),
        ("highway=primary|oneway=yes", "oneway", false),
        ("highway=primary|oneway=-1", "oneway", false),
    ] {
        let warning = beyond(tags, "");
        assert_has(&warning, &["\"C\" is cut off", &format!("stopped by way 3 ({blamed}).")]);
        assert_eq!(warning.contains("smaller truck"), is_size, "{warning}");
    }
}

#[test]
fn a_barrier_is_named_by_its_node() {
    assert_has(&beyond(STREET, "barrier=block|material=stone"), &["stopped by node 7 (barrier=block)."]);
    let both = beyond("highway=primary|hgv=no", "barrier=gate|access=no");
    assert_has(&both, &["node 7 (barrier=gate, access=no) and way 3 (highway=primary, hgv=no)"]);
}

#[test]
fn a_turn_restriction_is_named_by_its_ways() {
    let mut map = Map::default();
    let from = map.way(&[(-9.0, 0.0), (0.0, 0.0)], STREET);
    let to = map.way(&[(0.0, 0.0), (2.0, 0.0)], STREET);
    map.restrict(&[from, to], Some((0.0, 0.0)), "restriction=no_straight_on");
    let roads = map.route(&sites(&[WEST, MIDDLE]), "").unwrap();
    assert_has(&warnings(&roads), &["the turn restriction from way 0 to way 1"]);
}

#[test]
fn a_gap_in_the_roads_is_not_blamed_on_a_tag() {
    assert_has(&beyond("natural=coastline", ""), &["no road or ferry in the extract joins them", "a larger extract"]);
}
