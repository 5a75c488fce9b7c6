//! A plan as GeoJSON, for a GIS.

use std::collections::HashMap;

use serde_json::{Value, json};
use wasteloc_model::{Changes, Instance, Leg, Location, Plan};

use crate::map::courses::{self, Course};
use crate::view::View;

/// Sites, facilities and closures as points, and hauls as lines, told apart by their `kind`. Lines follow the roads if
/// the region has a map of them, and `attribution` then gives its credit.
///
/// Whatever lacks coordinates is left out. `None` if that is everything.
pub fn geojson(instance: &Instance, plan: &Plan) -> Option<Value> {
    layer(&View::new(instance, plan), None)
}

/// The same. With `changes` from a baseline, each site has the tonnes that go elsewhere, and each facility its `change`.
pub(super) fn layer(view: &View, changes: Option<&Changes>) -> Option<Value> {
    let View { instance, plan, .. } = *view;
    let moves = changes.iter().flat_map(|changes| &changes.moves);
    let moved: HashMap<(Leg, usize), f64> = moves.map(|it| ((it.leg, it.from), it.tonnes)).collect();
    let name = |site: Option<usize>| site.map(|site| view.name(site));
    let position = |site: usize| instance.sites()[site].location.map(|location| [location.lon, location.lat]);
    let sites = instance.sites().iter().enumerate().filter_map(|(index, site)| {
        let mut properties = json!({
            "kind": "site",
            "name": site.name,
            "waste": site.waste,
            "recyclables": site.recyclables,
            "population": site.population,
            "station": name(plan.station_of[index]),
            "incinerator": name(view.audit.incinerator_of[index]),
            "centre": name(plan.centre_of[index]),
        });
        if changes.is_some() {
            for (field, leg) in [("waste_moved", Leg::Collection), ("recyclables_moved", Leg::Recycling)] {
                properties[field] = moved.get(&(leg, index)).copied().unwrap_or(0.0).into();
            }
        }
        Some(feature("Point", json!(position(index)?), properties))
    });
    let facilities = view.open.iter().filter_map(|open| {
        let mut properties = json!({
            "kind": open.facility.to_string(),
            "name": view.name(open.site),
            "label": view.label(open.facility, open.site),
            "existing": open.existing,
            "idle": open.is_idle(),
            "load": open.load,
            "capacity": open.capacity,
            "capital": open.capital,
            "running_cost": instance.running_cost(open.facility, open.site),
        });
        if let Some(Changes { opened, resized, .. }) = changes {
            let lists = [("opens", opened), ("resizes", resized)];
            let change = lists.into_iter().find(|(_, list)| list.contains(&(open.facility, open.site)));
            properties["change"] = change.map_or("stays", |(change, _)| change).into();
        }
        Some(feature("Point", json!(position(open.site)?), properties))
    });
    let closures = view.closed.iter().filter_map(|&(facility, site)| {
        let label = view.label(facility, site);
        let properties = json!({"kind": "closed", "facility": facility, "name": view.name(site), "label": label});
        Some(feature("Point", json!(position(site)?), properties))
    });
    let hauls = courses::of(view).into_iter().map(|Course { haul, points }| {
        let properties = json!({
            "kind": haul.leg.name(),
            "from": view.name(haul.from),
            "to": view.name(haul.to),
            "facility": haul.facility,
            "tonnes": haul.tonnes,
            "share": view.share(&haul),
            "km": view.km(&haul),
            "minutes": haul.minutes,
            "cost": haul.cost,
        });
        let (shape, coordinates) = line(&points);
        feature(shape, coordinates, properties)
    });
    let features: Vec<Value> = sites.chain(facilities).chain(closures).chain(hauls).collect();
    let mut layer = (!features.is_empty()).then(|| json!({"type": "FeatureCollection", "features": features}))?;
    if let Some(map) = instance.region().road_map() {
        layer["attribution"] = map.credit().into();
    }
    Some(layer)
}

/// The short way through `points`. It is cut where it crosses the 180th meridian, as RFC 7946 (3.1.9) asks.
fn line(points: &[Location]) -> (&'static str, Value) {
    let (mut parts, mut part) = (Vec::new(), Vec::<[f64; 2]>::new());
    for to in points.iter().map(|point| [point.lon, point.lat]) {
        if let Some(&from) = part.last().filter(|from| (to[0] - from[0]).abs() > 180.0) {
            let edge = 180_f64.copysign(from[0]);
            let (before, after) = ((edge - from[0]).abs(), (edge + to[0]).abs());
            let lat = from[1] + (to[1] - from[1]) * before / (before + after).max(f64::MIN_POSITIVE);
            part.push([edge, lat]);
            parts.push(std::mem::replace(&mut part, vec![[-edge, lat]]));
        }
        part.push(to);
    }
    if parts.is_empty() {
        ("LineString", json!(part))
    } else {
        ("MultiLineString", json!([parts, vec![part]].concat()))
    }
}

fn feature(shape: &str, coordinates: Value, properties: Value) -> Value {
    json!({"type": "Feature", "geometry": {"type": shape, "coordinates": coordinates}, "properties": properties})
}
