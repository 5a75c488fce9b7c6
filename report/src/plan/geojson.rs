//! A plan as GeoJSON, for a GIS.

use serde_json::{Value, json};
use wasteloc_model::{Instance, Plan};

use crate::view::View;

/// Sites and facilities as points, and hauls as lines, told apart by their `kind`.
///
/// Whatever lacks coordinates is left out. `None` if that is everything.
pub fn geojson(instance: &Instance, plan: &Plan) -> Option<Value> {
    let view = View::new(instance, plan);
    let name = |site: Option<usize>| site.map(|site| view.name(site));
    let position = |site: usize| instance.sites()[site].location.map(|location| [location.lon, location.lat]);
    let sites = instance.sites().iter().enumerate().filter_map(|(index, site)| {
        let properties = json!({
            "kind": "site",
            "name": site.name,
            "waste": site.waste,
            "recyclables": site.recyclables,
            "population": site.population,
            "station": name(plan.station_of[index]),
            "centre": name(plan.centre_of[index]),
        });
        Some(feature("Point", json!(position(index)?), properties))
    });
    let facilities = view.open.iter().filter_map(|open| {
        let properties = json!({
            "kind": open.facility.to_string(),
            "name": view.name(open.site),
            "existing": open.existing,
            "idle": open.is_idle(),
            "load": open.load,
            "capacity": open.capacity,
        });
        Some(feature("Point", json!(position(open.site)?), properties))
    });
    let hauls = view.hauls().filter(|haul| haul.from != haul.to).filter_map(|haul| {
        let properties = json!({
            "kind": haul.leg.name(),
            "from": view.name(haul.from),
            "to": view.name(haul.to),
            "tonnes": haul.tonnes,
            "km": haul.km,
            "cost": haul.cost,
        });
        let (shape, coordinates) = line(position(haul.from)?, position(haul.to)?);
        Some(feature(shape, coordinates, properties))
    });
    let features: Vec<Value> = sites.chain(facilities).chain(hauls).collect();
    (!features.is_empty()).then(|| json!({"type": "FeatureCollection", "features": features}))
}

/// The short way between two positions. One that crosses the 180th meridian is cut there, as RFC 7946 (3.1.9) asks.
fn line(from: [f64; 2], to: [f64; 2]) -> (&'static str, Value) {
    if (to[0] - from[0]).abs() <= 180.0 {
        return ("LineString", json!([from, to]));
    }
    let edge = 180_f64.copysign(from[0]);
    let (before, after) = ((edge - from[0]).abs(), (edge + to[0]).abs());
    let lat = from[1] + (to[1] - from[1]) * before / (before + after).max(f64::MIN_POSITIVE);
    ("MultiLineString", json!([[from, [edge, lat]], [[-edge, lat], to]]))
}

fn feature(shape: &str, coordinates: Value, properties: Value) -> Value {
    json!({"type": "Feature", "geometry": {"type": shape, "coordinates": coordinates}, "properties": properties})
}
