//! What is written reads back the same.

use wasteloc_model::{Boundary, Distances, Location, Region, Scenario, Site, write};

use crate::support::*;

#[test]
fn a_region_and_its_scenario_survive_the_round_trip() {
    let mut sites = vec![Site::new("A; \"B\", C", 1.234).at(40.0, -8.0), Site::new("007", 0.0).at(40.1, -8.0)];
    (sites[0].existing_station, sites[0].station_capacity, sites[1].linked_to) = (true, Some(0.1 + 0.2), Some(0));
    let corners = [(39.0, -9.0), (41.0, -9.0), (41.0, -7.0)].map(|(lat, lon)| Location { lat, lon });
    let roads = Distances::from_fn(2, |from, to| [[0.0, 12.345], [NO_ROAD, 0.0]][from][to]);
    let region = Region::new(sites).unwrap().with_collection(roads).unwrap();
    let region = region.with_boundaries(vec![Boundary::new(Some("Area".into()), vec![vec![corners.into()]])]);
    let mut scenario = Scenario::default();
    (scenario.max_stations, scenario.exclusive, scenario.close_station) = (Some(3), true, vec!["007".into()]);

    let mut files = write::region(&region);
    files.push(("scenario.toml", write::scenario(&scenario)));
    let loaded = folder(&files.iter().map(|(name, text)| (*name, &text[..])).collect::<Vec<_>>()).unwrap();
    assert_eq!((loaded.region.sites(), loaded.region.boundaries()), (region.sites(), region.boundaries()));
    assert_eq!((km(&loaded), loaded.scenario), (table(region.collection()), scenario));
}
