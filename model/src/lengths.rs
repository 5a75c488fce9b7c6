//! Where each truck's km come from: a table, the sites' locations, or for want of both its minutes and its speed.

use crate::{Distances, Location, Notice, Region, Scenario, Truck};

/// The collection truck's km. What is wanting is added to `notices`.
pub(crate) fn collection_km(region: &Region, scenario: &Scenario, notices: &mut Vec<Notice>) -> Distances {
    if let Some(table) = region.collection() {
        return table.clone();
    }
    if let Some(minutes) = region.minutes(Truck::Collection).filter(|_| !region.has_km()) {
        let by_km = [
            (scenario.collection_limit < Scenario::NO_LIMIT, "collection-limit"),
            (scenario.recycling_limit.is_some_and(|km| km < Scenario::NO_LIMIT), "recycling-limit"),
            (scenario.access_distance.is_some(), "access-distance"),
            (scenario.dispersion > 0.0, "dispersion"),
            (scenario.max_exposed.is_some(), "max-exposed"),
        ];
        return from_minutes(minutes, scenario, Truck::Collection, &by_km, notices);
    }
    if let Some(site) = region.sites().iter().find(|site| site.location.is_none()) {
        let message = format!("there are no collection distances, and \"{}\" has no coordinates", site.name);
        notices.push(Notice::new(message, "Add collection_km.csv, or give every site a lat and a lon"));
    }
    let locations: Vec<Location> = region.sites().iter().filter_map(|site| site.location).collect();
    Distances::estimated(&locations, scenario.detour)
}

/// The transfer truck's km. Nothing is wanting unless it `is_needed`.
pub(crate) fn transfer_km(
    region: &Region,
    scenario: &Scenario,
    collection: &Distances,
    is_needed: bool,
    notices: &mut Vec<Notice>,
) -> Distances {
    match (region.transfer(), region.minutes(Truck::Transfer)) {
        (Some(table), _) => table.clone(),
        _ if region.has_km() || !is_needed => collection.clone(),
        (None, Some(minutes)) => {
            let by_km = [(scenario.transfer_limit < Scenario::NO_LIMIT, "transfer-limit")];
            from_minutes(minutes, scenario, Truck::Transfer, &by_km, notices)
        }
        (None, None) => {
            let cure = "Add transfer_minutes.csv, or set max-stations to 0: one truck's minutes do not serve the other";
            notices.push(Notice::new("the region has neither km nor minutes for the transfer truck", cure));
            collection.clone()
        }
    }
}

/// Km that only stand in for the real ones, so no setting may go by them. `by_km` says which others do.
fn from_minutes(
    minutes: &Distances,
    scenario: &Scenario,
    truck: Truck,
    by_km: &[(bool, &str)],
    notices: &mut Vec<Notice>,
) -> Distances {
    let terms = scenario.truck(truck);
    let km_cost = format!("{truck}-km-cost");
    let costs = [(terms.km_cost > 0.0, km_cost.as_str()), (scenario.carbon_price * terms.co2 > 0.0, "carbon-price")];
    for (_, setting) in by_km.iter().chain(&costs).filter(|(is_set, _)| *is_set) {
        let message = format!("{setting} needs km, and the region has only minutes for the {truck} truck");
        notices.push(Notice::new(message, format!("Add {truck}_km.csv or the sites' locations, or remove {setting}")));
    }
    if terms.tonne_km_cost > 0.0 {
        let message = format!("the {truck} truck is paid by the km, and the region has only minutes for it");
        notices.push(Notice::new(
            message,
            format!("Set {truck}-hour-cost, or add {truck}_km.csv or the sites' locations"),
        ));
    }
    minutes.scaled(terms.speed / 60.0)
}
