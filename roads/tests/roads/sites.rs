//! Finding sites, joining them to the roads, and naming those that cannot be.

use wasteloc_model::{Distances, Region, Site};
use wasteloc_roads::{RoadSettings, Roads, Truck, Watch};

use crate::pbf::Writer;
use crate::support::*;

fn named(names: &[&str]) -> Vec<Site> {
    names.iter().map(|name| Site::new(*name, 1.0)).collect()
}

fn towns() -> Map {
    let mut map = bypassed(STREET);
    map.node((-1.0, 0.1), "place=town|name=São João");
    map.node((-1.1, 0.1), "place=municipality|name=São João");
    map.node(EAST, "place=village|name=Bolzano - Bozen|name:la=Bauzanum");
    map.node((0.0, 2.0), "place=village|name=Newton");
    map.node((2.0, 2.0), "place=hamlet|name=Newton");
    map.node(MIDDLE, "place=village|name=Mill");
    map.node((2.0, 1.5), "place=locality|name=Mill");
    map.node((0.0, 1.0), "amenity=pub|name=Crown");
    map
}

#[test]
fn towns_are_found_by_any_of_their_names() {
    let roads = towns().route(&named(&["SAO-JOAO", "Bozen", "Bauzanum"]), "").unwrap();
    assert_eq!([km(&roads, Truck::Collection, 0, 1), km(&roads, Truck::Collection, 1, 2)], [4.0, 0.0]);
    assert!(roads.sites()[0].location.unwrap().km_to(location((-1.0, 0.1))) < 0.001);
    assert_eq!(warnings(&roads), "");
}

/// Where `name` is found among places with these tags, which lie 2 km apart, or else the error.
fn found(places: &[&str], name: &str) -> Result<usize, String> {
    let mut map = Map::default();
    map.way(&[(0.0, 0.0), (10.0, 0.0)], STREET);
    places.iter().zip(0..).for_each(|(tags, at)| map.node((2.0 * f64::from(at), 0.1), tags));
    let roads = map.route(&named(&[name]), "").map_err(|error| error.to_string())?;
    Ok((roads.sites()[0].location.unwrap().km_to(location((0.0, 0.1))) / 2.0).round() as usize)
}

#[test]
fn each_half_of_a_bilingual_name_is_a_local_name() {
    for city in ["name=Alba / Weissau", "name=Weissau - Alba", "name=Alba-Weissau|name:it=Alba|name:de=Weissau"] {
        let city = format!("place=city|{city}");
        assert_has(&found(&[&city, "place=hamlet|name=Alba"], "Alba").unwrap_err(), &["ambiguous"]);
        for name in ["Alba", "Weissau", "Weissau/Alba", "Alba - Weissau"] {
            assert_eq!(found(&["place=town|name=Other|name:it=Alba", &city], name), Ok(1), "{name} in {city}");
        }
    }
}

#[test]
fn an_exact_spelling_wins() {
    let places = ["place=city|name=Münster", "place=village|name=Munster"];
    assert_eq!(["Münster", "MÜNSTER", "Munster"].map(|name| found(&places, name)), [Ok(0), Ok(0), Ok(1)]);
    assert_has(&found(&places, "Múnster").unwrap_err(), &["ambiguous"]);
}

#[test]
fn only_names_are_names() {
    for key in ["name:etymology", "name:prefix", "name:en:pronunciation", "name:left"] {
        assert_has(&found(&[&format!("place=town|name=Newtown|{key}=Brook")], "Brook").unwrap_err(), &["no place"]);
    }
    for key in ["name:sr-Latn", "name:gsw", "official_name:fr"] {
        assert_eq!(found(&[&format!("place=town|name=Newtown|{key}=Brook")], "Brook"), Ok(0), "{key}");
    }
}

#[test]
fn no_site_joins_a_viaduct_a_gallery_or_a_motor_road() {
    for tags in ["bridge=viaduct", "bridge=yes", "tunnel=avalanche_protector", "motorroad=yes"] {
        for (north, is_far) in [(0.02, false), (0.8, true)] {
            let mut map = bypassed(STREET);
            map.way(&[(0.0, 2.0), (1.0, north), (2.0, 2.0)], &format!("highway=primary|{tags}"));
            let roads = map.route(&sites(&[WEST, (1.0, north)]), "").unwrap();
            assert_eq!(km(&roads, Truck::Collection, 0, 1), 2.0, "{tags}");
            assert_eq!(warnings(&roads).contains("far from a road"), is_far, "{tags}");
        }
    }
}

#[test]
fn coordinates_come_before_the_name() {
    let roads = towns().route(&[site("Newton", WEST), Site::new("Mill", 1.0)], "").unwrap();
    assert_eq!(km(&roads, Truck::Collection, 0, 1), 2.0);
    assert_has(&warnings(&roads), &["\"Mill\" was taken to be the village", "not the locality"]);
}

#[test]
fn every_site_that_cannot_be_placed_is_named_with_its_cure() {
    let mut map = towns();
    map.way(&[(40.0, 20.0), (41.0, 20.0)], STREET);
    let mut sites = named(&["Newton", "Bolzamo", "Crown"]);
    sites.extend([site("Abroad", (60.0, 0.0)), site("Swapped", (10.0, 30.0)), site("Peak", (20.0, 10.0))]);
    let error = map.route(&sites, "").unwrap_err().to_string();
    let lines: Vec<&str> = error.lines().collect();
    assert_eq!(lines.len(), 6, "{error}");
    assert_has(
        lines[0],
        &[".osm.pbf", "\"Newton\" is ambiguous", "village at latitude 0.01799", "hamlet", "Give the lat"],
    );
    assert_has(lines[1], &["\"Bolzamo\"", "no place of that name", "Bolzano - Bozen", "Spell it"]);
    assert_has(lines[2], &["\"Crown\"", "no place of that name. Spell"]);
    assert_has(lines[3], &["\"Abroad\"", "outside the extract", "an extract that covers it"]);
    assert_has(lines[4], &["\"Swapped\"", "Swap its latitude and longitude"]);
    assert_has(lines[5], &["\"Peak\"", "far from a road", "none within 5 km"]);
}

#[test]
fn a_site_far_from_a_road_is_routed_with_a_warning() {
    let mut map = bypassed(STREET);
    map.node((1.0, -0.8), "place=hamlet|name=B");
    let roads = map.route(&[site("A", WEST), Site::new("B", 1.0)], "").unwrap();
    assert_eq!(km(&roads, Truck::Collection, 0, 1), 2.0);
    assert_has(&warnings(&roads), &["\"B\"", "far from a road", "0.8 km"]);
}

#[test]
fn an_island_is_cut_off_until_it_has_a_ferry() {
    let mut map = bypassed(STREET);
    map.way(&[(5.0, 0.0), (6.0, 0.0)], STREET);
    let sites = sites(&[(6.0, 0.0), WEST, EAST, (5.0, 0.0), MIDDLE]);
    let roads = map.route(&sites, "").unwrap();
    assert_eq!(
        [(0, 1), (1, 0), (0, 3), (1, 2)].map(|(a, b)| km(&roads, Truck::Transfer, a, b)),
        [NONE, NONE, 1.0, 4.0]
    );
    assert_eq!(roads.warnings().len(), 2);
    assert_has(&warnings(&roads), &["\"A\" is cut off", "\"D\" is cut off", "ferry"]);
    assert_eq!(roads.paths(Truck::Transfer, &[(0, 1)], Watch::default()).unwrap(), [[]]);

    map.way(&[EAST, (5.0, 0.0)], "route=ferry");
    let roads = map.route(&sites, "").unwrap();
    assert_eq!((km(&roads, Truck::Transfer, 0, 1), warnings(&roads)), (7.0, String::new()));
}

#[test]
fn a_town_at_the_end_of_a_forbidden_road_is_cut_off_and_not_moved() {
    for (tags, collection, vehicle) in [("maxweight=30", 6.0, "the 40 t transfer truck"), ("hgv=no", NONE, "a truck")] {
        let mut map = bypassed(STREET);
        map.way(&[EAST, (5.0, 0.0)], &format!("{STREET}|{tags}"));
        let roads = map.route(&sites(&[WEST, EAST, (5.0, 0.0)]), "").unwrap();
        assert_eq!([Truck::Collection, Truck::Transfer].map(|truck| km(&roads, truck, 0, 2)), [collection, NONE]);
        assert_eq!(roads.warnings().len(), 1);
        assert_has(&warnings(&roads), &["\"C\" is cut off", vehicle]);
    }
}

#[test]
fn a_site_passes_over_a_scrap_of_road_or_a_tunnel_and_says_so_if_that_moves_it_far() {
    for (north, warned) in [(0.05, false), (0.3, true)] {
        let (mut scrap, mut tunnel) = (bypassed(STREET), bypassed(STREET));
        scrap.way(&[(0.9, north), (1.1, north)], "highway=service");
        tunnel.way(&[(0.0, 2.0), (1.0, north), (2.0, 2.0)], "highway=primary|tunnel=yes");
        for map in [scrap, tunnel] {
            let roads = map.route(&sites(&[WEST, (1.0, north)]), "").unwrap();
            assert_eq!(km(&roads, Truck::Collection, 0, 1), 2.0);
            assert_eq!(warnings(&roads).contains("start 300 m away"), warned);
        }
    }
}

#[test]
fn sites_on_one_way_street_go_round_to_get_back() {
    assert_eq!(bypassed("highway=residential|oneway=yes").both_ways((0.5, 0.01), (1.5, -0.01), ""), [1.0, 7.0]);
}

#[test]
fn a_path_follows_the_road_between_the_snapped_points() {
    let map = bypassed("highway=primary|maxweight=30");
    let roads = map.route(&sites(&[(-0.5, 0.1), (2.5, 0.0)]), "").unwrap();
    let line = |truck, pair| {
        let line = roads.paths(truck, &[pair], Watch::default()).unwrap().remove(0);
        let tenths = |degrees: f64| (1111.95 * degrees).round() / 10.0;
        line.iter().map(|at| (tenths(at.lon), tenths(at.lat))).collect::<Vec<_>>()
    };
    assert_eq!(line(Truck::Collection, (0, 1)), [(-0.5, 0.0), (0.0, 0.0), MIDDLE, (2.0, 0.0), (2.5, 0.0)]);
    assert_eq!(
        line(Truck::Transfer, (1, 0)),
        [(2.5, 0.0), (2.0, 0.0), (2.0, 2.0), (0.0, 2.0), (0.0, 0.0), (-0.5, 0.0)]
    );
    assert_eq!(line(Truck::Transfer, (1, 1)), []);
}

#[test]
fn roads_run_across_the_180th_meridian() {
    let mut file = Writer::new(Vec::new(), true).unwrap();
    file.node(1, -16.8, 179.95, "").unwrap();
    file.node(2, -16.8, -179.95, "").unwrap();
    file.way(1, &[1, 2], STREET).unwrap();
    let sites = [Site::new("A", 1.0).at(-16.8, 179.999), Site::new("B", 1.0).at(-16.8, -179.97)];
    let roads = route(&file.finish().unwrap(), &sites, "", Watch::default()).unwrap();
    assert_eq!(km(&roads, Truck::Collection, 0, 1), 3.3);
}

#[test]
fn a_region_gains_coordinates_and_distances_but_keeps_its_own_table() {
    let region = Region::new(named(&["São João", "Bozen"])).unwrap();
    let region = region.with_transfer(Distances::from_fn(2, |_, _| 9.0)).unwrap();
    let routed = towns().route(region.sites(), "").unwrap().apply_to(&region).unwrap();
    assert_eq!([routed.collection(), routed.transfer()].map(|table| table.unwrap().km(0, 1).round()), [4.0, 9.0]);
    assert!(routed.sites().iter().all(|site| site.location.is_some()));
}

#[test]
fn bad_settings_are_refused_with_a_cure() {
    let mut chosen = RoadSettings::default();
    for (setting, value, cure) in [
        ("route", "scenic", "fastest or shortest"),
        ("vehicle", "bus", "truck or car"),
        ("collection-truck", "26000", "gross tonnes"),
        ("transfer_truck", "NaN", "gross tonnes"),
        ("truck-height", "0", "metres"),
        ("truck-width", "2", "truck-height"),
    ] {
        assert_has(&chosen.set(setting, value).unwrap_err().to_string(), &[setting, cure]);
    }
    assert_eq!(chosen, RoadSettings::default());
    chosen.truck_height = -1.0;
    let error = Roads::new("absent.osm.pbf", &named(&["A"]), &chosen, Watch::default()).unwrap_err();
    assert_has(&error.to_string(), &["truck-height is -1"]);
    assert_eq!(settings("truck-height=3").idle_settings(), []);
    assert_has(&settings("vehicle=car truck-height=3").idle_settings()[0].to_string(), &["truck-height has no effect"]);
}
