//! Writing a region and a scenario as the clean files that [`read`](crate::read) takes.

use serde_json::{Value, json};

use crate::read::BaselineSource;
use crate::{Boundary, Distances, Region, Scenario, Site, Truck};

/// The files of a region folder, as name and content.
pub fn region(region: &Region) -> Vec<(&'static str, String)> {
    files(region, |sites, table, _| matrix_csv(sites, table))
}

/// As [`region`], with each table as rows of `from`, `to` and `km` or `minutes`. Where there is no
/// road, that is `inf`.
pub fn region_in_pairs(region: &Region) -> Vec<(&'static str, String)> {
    files(region, pairs_csv)
}

fn files(region: &Region, table: fn(&[Site], &Distances, &str) -> String) -> Vec<(&'static str, String)> {
    let (sites, boundaries) = (region.sites(), region.boundaries());
    let files = [
        ("sites.csv", Some(sites_csv(sites))),
        ("collection_km.csv", region.collection().map(|distances| table(sites, distances, "km"))),
        ("transfer_km.csv", region.transfer().map(|distances| table(sites, distances, "km"))),
        ("collection_minutes.csv", region.minutes(Truck::Collection).map(|minutes| table(sites, minutes, "minutes"))),
        ("transfer_minutes.csv", region.minutes(Truck::Transfer).map(|minutes| table(sites, minutes, "minutes"))),
        ("boundaries.geojson", (!boundaries.is_empty()).then(|| geojson(boundaries))),
    ];
    files.into_iter().filter_map(|(name, content)| Some((name, content?))).collect()
}

/// A `scenario.toml` with the settings that differ from the defaults.
pub fn scenario(scenario: &Scenario) -> String {
    let mut changed = toml::Table::try_from(scenario).unwrap_or_default();
    // A limit in minutes would lift a limit in km that is left out.
    let has_minutes =
        scenario.collection_minutes.or(scenario.transfer_minutes).or(scenario.recycling_minutes).is_some();
    let is_needed = |key: &str| has_minutes && key.ends_with("-limit") && scenario.states(key);
    changed.retain(|key, _| scenario.differs(key) || is_needed(key));
    format!("format-version = 1\n{changed}")
}

/// The line of a `scenario.toml`, in any folder, that names a `baseline`.
pub fn baseline(baseline: &BaselineSource) -> String {
    format!("baseline = {}\n", toml::Value::from(baseline.setting()))
}

/// The columns that any site fills differently from a new one.
fn sites_csv(sites: &[Site]) -> String {
    let cells = |site: &Site| {
        let number = |amount: Option<f64>| amount.map(number).unwrap_or_default();
        let switch = |is_so: bool| String::from(if is_so { "yes" } else { "no" });
        [
            ("name", site.name.clone()),
            ("waste", number(Some(site.waste))),
            ("recyclables", number(Some(site.recyclables))),
            ("population", number(site.population)),
            ("lat", number(site.location.map(|at| at.lat))),
            ("lon", number(site.location.map(|at| at.lon))),
            ("existing_station", switch(site.existing_station)),
            ("linked_to", site.linked_to.map(|station| sites[station].name.clone()).unwrap_or_default()),
            ("can_host_station", switch(site.can_host_station)),
            ("can_host_centre", switch(site.can_host_centre)),
            ("can_host_incinerator", switch(site.can_host_incinerator)),
            ("station_capacity", number(site.station_capacity)),
            ("centre_capacity", number(site.centre_capacity)),
            ("station_cost", number(site.station_cost)),
            ("centre_cost", number(site.centre_cost)),
            ("incinerator_cost", number(site.own_incinerator_cost())),
            ("existing_incinerator", switch(site.existing_incinerator)),
            ("incinerator_label", site.incinerator_label.clone().unwrap_or_default()),
            ("incinerator_capacity", number(site.incinerator_capacity)),
            ("station_fee", number(site.station_fee)),
            ("centre_fee", number(site.centre_fee)),
            ("incinerator_fee", number(site.incinerator_fee)),
            ("existing_centre", switch(site.existing_centre)),
            ("may_close", site.may_close.map(switch).unwrap_or_default()),
            ("station_running_cost", number(site.station_running_cost)),
            ("centre_running_cost", number(site.centre_running_cost)),
            ("incinerator_running_cost", number(site.incinerator_running_cost)),
            ("station_co2", number(site.station_co2)),
            ("centre_co2", number(site.centre_co2)),
            ("incinerator_co2", number(site.incinerator_co2)),
            ("incinerator_room", number(site.incinerator_room)),
            ("station_label", site.station_label.clone().unwrap_or_default()),
            ("centre_label", site.centre_label.clone().unwrap_or_default()),
        ]
    };
    let (rows, usual): (Vec<_>, _) = (sites.iter().map(cells).collect(), cells(&Site::new("", 0.0)));
    let is_needed = |&column: &usize| usual[column].0 == "waste" || rows.iter().any(|row| row[column] != usual[column]);
    let columns: Vec<usize> = (0..usual.len()).filter(is_needed).collect();
    let body = rows.iter().map(|row| line(columns.iter().map(|&column| row[column].1.clone())));
    std::iter::once(line(columns.iter().map(|&column| usual[column].0.to_owned()))).chain(body).collect()
}

fn matrix_csv(sites: &[Site], distances: &Distances) -> String {
    let header = line(["name".to_owned()].into_iter().chain(sites.iter().map(|site| site.name.clone())));
    let row = |(from, site): (usize, &Site)| {
        line([site.name.clone()].into_iter().chain((0..sites.len()).map(|to| number(distances.km(from, to)))))
    };
    std::iter::once(header).chain(sites.iter().enumerate().map(row)).collect()
}

fn pairs_csv(sites: &[Site], distances: &Distances, unit: &str) -> String {
    let pairs = (0..sites.len()).flat_map(|from| (0..sites.len()).map(move |to| (from, to)));
    let row = |(from, to): (usize, usize)| {
        line([sites[from].name.clone(), sites[to].name.clone(), number(distances.km(from, to))].into_iter())
    };
    std::iter::once(format!("from,to,{unit}\n")).chain(pairs.map(row)).collect()
}

/// A number that reads back exactly. `1.234` gains a zero, so that it cannot be taken for thousands.
fn number(amount: f64) -> String {
    let text = amount.to_string();
    let is_ambiguous = text
        .trim_start_matches('-')
        .split_once('.')
        .is_some_and(|(whole, fraction)| whole.len() <= 3 && fraction.len() == 3);
    if is_ambiguous { text + "0" } else { text }
}

fn line(cells: impl Iterator<Item = String>) -> String {
    let quote = |cell: String| {
        if cell.contains([',', ';', '|', '\t', '"', '\n', '\r']) {
            format!("\"{}\"", cell.replace('"', "\"\""))
        } else {
            cell
        }
    };
    cells.map(quote).collect::<Vec<_>>().join(",") + "\n"
}

fn geojson(boundaries: &[Boundary]) -> String {
    let feature = |area: &Boundary| {
        let ring = |ring: &Vec<crate::Location>| ring.iter().map(|at| json!([at.lon, at.lat])).collect::<Value>();
        let coordinates: Value = area.polygons.iter().map(|rings| rings.iter().map(ring).collect::<Value>()).collect();
        let geometry = json!({"type": "MultiPolygon", "coordinates": coordinates});
        json!({"type": "Feature", "properties": {"name": area.name}, "geometry": geometry})
    };
    format!("{}\n", json!({"type": "FeatureCollection", "features": boundaries.iter().map(feature).collect::<Value>()}))
}
