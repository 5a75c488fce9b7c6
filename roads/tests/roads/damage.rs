//! A cut-off or damaged extract gets a clear error, and never a panic.

use fastrand::Rng;
use wasteloc_model::Site;
use wasteloc_roads::{RoadError, RoadSettings, Roads, Truck, Watch};

use crate::pbf::Writer;
use crate::support::*;

fn extract(compressed: bool) -> Vec<u8> {
    let mut map = bypassed("highway=primary|maxweight=30|maxspeed=50");
    let side = map.way(&[(0.0, 0.0), (0.0, -1.0)], "route=ferry|duration=00:10");
    map.restrict(&[0, side], Some((0.0, 0.0)), "restriction=only_right_turn");
    let crossing = map.way(&[(0.0, -1.0), (1.0, -1.0)], "");
    map.relate(&[("", crossing)], "type=route|route=ferry");
    map.way(&[(1.0, -1.0), (2.0, -1.0)], "highway=service|access=private");
    map.node(EAST, "place=town|name=East");
    map.node((0.0, 2.0), "barrier=gate");
    map.bytes(compressed)
}

fn read(bytes: &[u8]) -> Result<[f64; 2], String> {
    match route(bytes, &[site("West", WEST), Site::new("East", 1.0)], "", Watch::default()) {
        Ok(roads) => Ok([Truck::Collection, Truck::Transfer].map(|truck| km(&roads, truck, 0, 1))),
        Err(RoadError::Input(error)) => {
            assert!(error.notices().iter().all(|notice| notice.file.is_some() && !notice.cure.is_empty()));
            Err(error.to_string())
        }
        Err(other) => panic!("{other}"),
    }
}

fn mutated(mut bytes: Vec<u8>, rng: &mut Rng) -> Vec<u8> {
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..bytes.len());
        match rng.u8(..8) {
            0 => drop(bytes.remove(at)),
            1 => bytes.insert(at, rng.u8(..)),
            2 => bytes[at..].iter_mut().take(9).for_each(|byte| *byte = 0xff),
            3 => bytes[at] = rng.u8(..),
            _ => bytes[at] ^= 1 << rng.u8(..8),
        }
    }
    bytes
}

#[test]
fn a_cut_anywhere_is_an_error_unless_whole_blocks_of_roads_remain() {
    let whole = extract(true);
    assert_eq!(read(&whole), Ok([8.0, 12.0]));
    let outcomes: Vec<_> = (0..whole.len()).map(|length| read(&whole[..length])).collect();
    // The one cut that cannot show is that between the ways and the relations.
    assert_eq!(outcomes.iter().flatten().count(), 1);
    outcomes.iter().filter_map(|outcome| outcome.as_ref().err()).for_each(|error| assert_has(error, &["cut off"]));
}

#[test]
fn a_large_extract_that_ends_before_its_relations_gets_a_warning() {
    let mut file = Writer::new(Vec::new(), true).unwrap();
    (0..2).for_each(|id| file.node(id, 0.0, 0.01 * id as f64, "").unwrap());
    (0..1000).for_each(|id| file.way(id, &[0, 1], if id == 0 { STREET } else { "" }).unwrap());
    let roads = route(&file.finish().unwrap(), &sites(&[(0.0, 0.0)]), "", Watch::default()).unwrap();
    assert_has(&warnings(&roads), &["no relations", "cut off"]);
}

#[test]
fn damage_to_a_compressed_extract_is_an_error_or_changes_nothing() {
    let (whole, mut rng) = (extract(true), Rng::with_seed(1));
    let outcomes: Vec<_> = (0..1500).map(|_| read(&mutated(whole.clone(), &mut rng))).collect();
    assert!(outcomes.iter().flatten().all(|&km| km == [8.0, 12.0]));
    assert!(outcomes.iter().filter_map(|outcome| outcome.as_ref().err()).any(|error| error.contains("is damaged, in")));
}

#[test]
fn damage_that_no_checksum_guards_never_panics() {
    let (whole, mut rng) = (extract(false), Rng::with_seed(2));
    let readable = (0..2000).filter(|_| read(&mutated(whole.clone(), &mut rng)).is_ok()).count();
    assert!((100..1900).contains(&readable), "{readable} were readable, so one outcome is hardly tried");
}

#[test]
fn damage_to_locations_on_ways_never_panics() {
    let mut map = bypassed("highway=primary|hgv=destination");
    map.node(EAST, "place=town|name=East");
    let whole = map.with_locations_on_ways();
    let mut rng = Rng::with_seed(3);
    let readable = (0..600).filter(|_| read(&mutated(whole.clone(), &mut rng)).is_ok()).count();
    assert!((20..580).contains(&readable), "{readable} were readable, so one outcome is hardly tried");
}

#[test]
fn other_files_are_named_for_what_they_are_not() {
    assert_has(&read(b"<?xml version='1.0'?><osm></osm>").unwrap_err(), &["not an OpenStreetMap PBF", "osmium cat"]);
    let mut unknown = extract(false);
    let at = unknown.windows(10).position(|window| window == b"DenseNodes").unwrap();
    unknown[at..at + 10].copy_from_slice(b"Historical");
    assert_has(&read(&unknown).unwrap_err(), &["\"Historical\", which is not supported"]);
    let error = Roads::new("absent.osm.pbf", &sites(&[WEST]), &RoadSettings::default(), Watch::default()).unwrap_err();
    assert_has(&error.to_string(), &["absent.osm.pbf", "cannot be read"]);
}
