//! What is written reads back the same.

use wasteloc_model::{Boundary, Distances, Location, Region, Scenario, Site, Truck, write};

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

#[test]
fn todays_network_and_the_minutes_survive_it_too() {
    let mut sites = vec![Site::new("A", 1.0), Site::new("B", 0.0)];
    let [town, plant] = &mut sites[..] else { unreachable!() };
    (town.existing_centre, town.may_close, town.centre_label) = (true, Some(false), Some("tip".into()));
    (town.station_running_cost, town.centre_running_cost) = (Some(0.0), Some(1.234));
    (town.station_co2, town.centre_co2, town.station_label) = (Some(2.0), Some(3.0), Some("depot".into()));
    (plant.existing_incinerator, plant.may_close, plant.incinerator_room) = (true, Some(true), Some(9e5));
    (plant.incinerator_fee, plant.incinerator_co2) = (Some(-1.234), Some(-40.0));
    plant.incinerator_running_cost = Some(7.0);
    let minutes = Distances::from_fn(2, |from, to| [[0.0, 12.345], [NO_ROAD, 0.0]][from][to]);
    let region = Region::new(sites).unwrap().with_minutes(Truck::Transfer, minutes).unwrap();
    for files in [write::region(&region), write::region_in_pairs(&region)] {
        let read = folder(&files.iter().map(|(name, text)| (*name, &text[..])).collect::<Vec<_>>()).unwrap().region;
        assert_eq!(read.sites(), region.sites());
        assert_eq!(table(read.minutes(Truck::Transfer)), table(region.minutes(Truck::Transfer)));
        assert!(read.minutes(Truck::Collection).is_none());
    }
}
