//! Real extracts, against OSRM's tables. Run with `--nocapture` for the figures.

use std::collections::HashMap;
use std::path::PathBuf;

use wasteloc_model::{Location, Region, Site};
use wasteloc_roads::{Roads, Truck, Watch};

use crate::support::settings;

const EXTRACTS: [&str; 2] = ["north-bayreuth", "andorra"];

fn reference(file: String) -> PathBuf {
    PathBuf::from(std::env::var_os("WASTELOC_REFERENCE").expect("WASTELOC_REFERENCE must be set"))
        .join("roads")
        .join(file)
}

fn rows(extract: &str, table: &str) -> Vec<HashMap<String, String>> {
    csv::Reader::from_path(reference(format!("{extract}/{table}.csv")))
        .unwrap()
        .deserialize()
        .map(Result::unwrap)
        .collect()
}

/// The extract's places, at the coordinates in the columns that start with `prefix`.
fn places(extract: &str, prefix: &str) -> Vec<Site> {
    let place = |row: &HashMap<String, String>| {
        let [lat, lon] = ["lat", "lon"].map(|axis| row[&format!("{prefix}{axis}")].parse().unwrap());
        Site::new(&row["name"], 1.0).at(lat, lon)
    };
    rows(extract, "places").iter().map(place).collect()
}

fn route(extract: &str, sites: &[Site], flags: &str) -> Roads {
    Roads::new(reference(format!("{extract}.osm.pbf")), sites, &settings(flags), Watch::default()).unwrap()
}

/// The median difference from OSRM, and the share of pairs within 3%.
fn agreement(extract: &str, kind: &str) -> (f64, f64) {
    let region = Region::new(places(extract, "snap_")).unwrap();
    let roads = route(extract, region.sites(), &format!("vehicle=car route={kind}"));
    let mut differences = Vec::new();
    for row in rows(extract, &format!("osrm-{kind}")).iter().filter(|row| row["from"] != row["to"]) {
        let ours =
            roads.distances(Truck::Collection).km(region.find(&row["from"]).unwrap(), region.find(&row["to"]).unwrap());
        differences.push((ours / row["km"].parse::<f64>().unwrap() - 1.0).abs());
    }
    differences.sort_by(f64::total_cmp);
    let (pairs, median) = (differences.len(), differences[differences.len() / 2]);
    let close = differences.partition_point(|&difference| difference <= 0.03) as f64 / pairs as f64;
    println!(
        "{extract}, {kind}: {pairs} pairs, median {median:.4}, within 3% {close:.4}, worst {:.4}",
        differences[pairs - 1]
    );
    (median, close)
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn a_cars_distances_agree_with_osrm() {
    for extract in EXTRACTS {
        let (median, close) = agreement(extract, "shortest");
        assert!(median < 0.005 && close >= 0.95, "{extract}");
        // Speeds are each router's own guess, so fastest routes need agree only on the whole.
        assert!(agreement(extract, "fastest").0 < 0.005, "{extract}");
    }
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn a_cars_minutes_are_near_those_of_osrm() {
    for extract in EXTRACTS {
        let region = Region::new(places(extract, "snap_")).unwrap();
        let roads = route(extract, region.sites(), "vehicle=car");
        let difference = |row: &HashMap<String, String>| {
            let [from, to] = ["from", "to"].map(|end| region.find(&row[end]).unwrap());
            roads.minutes(Truck::Collection).km(from, to) / row["minutes"].parse::<f64>().unwrap() - 1.0
        };
        let table = rows(extract, "osrm-fastest");
        let mut differences: Vec<f64> = table.iter().filter(|row| row["from"] != row["to"]).map(difference).collect();
        differences.sort_by(f64::total_cmp);
        let [least, low, median, high, most] =
            [0, 5, 50, 95, 100].map(|it| differences[(differences.len() - 1) * it / 100]);
        println!(
            "{extract}, minutes: median {median:.4}, nine in ten {low:.4} to {high:.4}, all {least:.4} to {most:.4}"
        );
        assert!(median.abs() < 0.15 && -0.25 < low && high < 0.25, "{extract}");
    }
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn real_towns_are_found_by_name_and_served_by_trucks() {
    for extract in EXTRACTS {
        let known = places(extract, "");
        let roads = route(extract, &known.iter().map(|site| Site::new(&site.name, 1.0)).collect::<Vec<_>>(), "");
        roads.warnings().iter().for_each(|warning| println!("{warning}"));
        for (at, (found, known)) in roads.sites().iter().zip(&known).enumerate() {
            assert!(found.location.unwrap().km_to(known.location.unwrap()) < 0.001, "{}", known.name);
            let is_named = roads.warnings().iter().any(|warning| warning.message.contains(&known.name));
            assert!(roads.distances(Truck::Transfer).km(at, 0).is_finite() || is_named, "{}", known.name);
        }
    }
}

/// The length of a short step on the WGS 84 ellipsoid, from its two radii of curvature.
fn ellipsoid_km(from: Location, to: Location) -> f64 {
    let (lat, squared_eccentricity) = (((from.lat + to.lat) / 2.0).to_radians(), 0.006_694_38);
    let w = 1.0 - squared_eccentricity * lat.sin().powi(2);
    let north = (to.lat - from.lat) * (1.0 - squared_eccentricity) / w;
    6378.137 / w.sqrt() * north.hypot((to.lon - from.lon) * lat.cos()).to_radians()
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn the_shape_of_the_earth_explains_the_difference_from_osrm() {
    for extract in EXTRACTS {
        let (region, table) = (Region::new(places(extract, "snap_")).unwrap(), rows(extract, "osrm-shortest"));
        let pairs: Vec<_> =
            table.iter().map(|row| ["from", "to"].map(|end| region.find(&row[end]).unwrap()).into()).collect();
        let roads = route(extract, region.sites(), "vehicle=car route=shortest");
        let lines = roads.paths(Truck::Collection, &pairs, Watch::default()).unwrap();
        let km = lines.iter().map(|line| line.windows(2).map(|step| ellipsoid_km(step[0], step[1])).sum::<f64>());
        let worst = km.zip(&table).map(|(km, row)| (km - row["km"].parse::<f64>().unwrap()).abs()).fold(0.0, f64::max);
        println!("{extract}: on the ellipsoid, the worst pair differs by {:.1} m", 1000.0 * worst);
        assert!(worst < 0.003, "{extract}");
    }
}
