//! Stored regions and scenarios: every cell, distance and setting arrives.

use std::collections::HashMap;

use serde_json::json;
use wasteloc_model::read::Source;
use wasteloc_model::{Region, Site};

use crate::{assert_keeps, stored, stored_plan};

/// What `site` holds for a column, as the sites file would write it.
fn cell(region: &Region, site: &Site, column: &str) -> String {
    let number = |amount: Option<f64>| amount.map(|amount| amount.to_string()).unwrap_or_default();
    let switch = |is_so: bool| String::from(if is_so { "yes" } else { "no" });
    match column {
        "name" => site.name.clone(),
        "waste" => number(Some(site.waste)),
        "recyclables" => number(Some(site.recyclables)),
        "population" => number(site.population),
        "lat" => number(site.location.map(|at| at.lat)),
        "lon" => number(site.location.map(|at| at.lon)),
        "existing_station" => switch(site.existing_station),
        "linked_to" => site.linked_to.map(|station| region.sites()[station].name.clone()).unwrap_or_default(),
        "can_host_station" => switch(site.can_host_station),
        "can_host_centre" => switch(site.can_host_centre),
        "can_host_incinerator" => switch(site.can_host_incinerator),
        "station_capacity" => number(site.station_capacity),
        "centre_capacity" => number(site.centre_capacity),
        "station_cost" => number(site.station_cost),
        "centre_cost" => number(site.centre_cost),
        "incinerator_cost" => number(Some(site.incinerator_cost)),
        "existing_incinerator" => switch(site.existing_incinerator),
        "incinerator_label" => site.incinerator_label.clone().unwrap_or_default(),
        "incinerator_capacity" => number(site.incinerator_capacity),
        "station_fee" => number(site.station_fee),
        "centre_fee" => number(site.centre_fee),
        "incinerator_fee" => number(site.incinerator_fee),
        _ => panic!("no release has a column {column}"),
    }
}

#[test]
fn every_cell_of_the_sites_file_arrives() {
    for folder in stored().into_iter().filter(|folder| folder.join("sites.csv").exists()) {
        let region = Source::new(&folder).read().unwrap().region;
        let rows = csv::ReaderBuilder::new().comment(Some(b'#')).from_path(folder.join("sites.csv"));
        let rows = rows.unwrap().into_deserialize();
        let rows: Vec<HashMap<String, String>> = rows.map(Result::unwrap).collect();
        assert_eq!(rows.len(), region.sites().len());
        for (row, site) in rows.iter().zip(region.sites()) {
            for (column, text) in row.iter().filter(|(_, text)| !text.is_empty()) {
                let written = text.parse::<f64>().map_or_else(|_| text.clone(), |amount| amount.to_string());
                assert_eq!(cell(&region, site, column), written, "{}: {column} of {}", folder.display(), site.name);
            }
        }
    }
}

#[test]
fn every_distance_and_the_outline_arrive() {
    for folder in stored() {
        let region = Source::new(&folder).read().unwrap().region;
        assert_eq!(!region.boundaries().is_empty(), folder.join("boundaries.geojson").exists());
        for (file, distances) in [("collection_km.csv", region.collection()), ("transfer_km.csv", region.transfer())] {
            assert_eq!(distances.is_some(), folder.join(file).exists());
            let Some(distances) = distances else { continue };
            let mut table = csv::Reader::from_path(folder.join(file)).unwrap();
            if table.headers().unwrap() == vec!["from", "to", "km"] {
                for (from, to, km) in table.deserialize::<(String, String, f64)>().map(Result::unwrap) {
                    assert_eq!(distances.km(region.find(&from).unwrap(), region.find(&to).unwrap()), km);
                }
                continue;
            }
            for (from, row) in table.records().enumerate() {
                let written: Vec<f64> = row.unwrap().iter().skip(1).map(|km| km.parse().unwrap()).collect();
                let read: Vec<f64> = (0..distances.sites()).map(|to| distances.km(from, to)).collect();
                assert_eq!(read, written, "{}: {file}, from site {from}", folder.display());
            }
        }
    }
}

#[test]
fn every_setting_arrives_as_the_release_read_it() {
    for folder in stored() {
        let scenario = Source::new(&folder).read().unwrap().scenario;
        assert_keeps(&stored_plan(&folder)["settings"], &json!(scenario), &folder.display().to_string());
    }
}
