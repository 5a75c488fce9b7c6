//! GeoJSON (RFC 7946), with the older `crs` member that GIS programs still write.

use serde_json::Value;

use super::{Crs, EXPORT_AGAIN, Features, Layer};
use crate::Notice;
use crate::read::geometry::{Geometry, Polygon, Position};
use crate::read::line::Cell;

/// Whether a text opens as a JSON object, or a list of them, does.
pub fn is_json(text: &str) -> bool {
    let mut marks = text.chars().filter(|c| !c.is_whitespace());
    matches!((marks.next(), marks.next()), (Some('{'), Some('"')) | (Some('['), Some('{')))
}

fn invalid(why: impl std::fmt::Display) -> Notice {
    Notice::new(format!("this is not valid GeoJSON: {why}"), EXPORT_AGAIN)
}

pub fn read(text: &str) -> Result<Layer, Notice> {
    let json: Value = serde_json::from_str(text).map_err(|error| invalid(&error).at_row(error.line().max(1)))?;
    let features = match json["type"].as_str() {
        Some("FeatureCollection") => json["features"].as_array().ok_or_else(|| invalid("it has no features"))?,
        Some(kind) if kind != "Topology" => std::slice::from_ref(&json),
        _ => {
            let cure = "Export sites as GeoJSON or CSV, and a router's distances as CSV rows of from, to and distance";
            return Err(Notice::new("this is JSON, but not GeoJSON", cure));
        }
    };
    let mut gathered = Features::default();
    for (feature, number) in features.iter().zip(1..) {
        // A feature's own id comes last, so that an attribute called id takes its place.
        let id = feature.get("id").filter(|_| feature["properties"].get("fid").is_none()).map(|id| ("fid", id));
        let properties = feature["properties"].as_object().into_iter().flatten();
        let attributes = properties.map(|(key, value)| (&key[..], value)).chain(id);
        let shape = if feature["type"] == "Feature" { &feature["geometry"] } else { feature };
        let mut geometry = Geometry::default();
        gather(shape, &mut geometry)
            .ok_or_else(|| invalid(format_args!("the geometry of feature {number} is damaged")))?;
        gathered.add(attributes.map(|(key, value)| (key, cell(value))), geometry)?;
    }
    // Under a system that is not known, points in degrees still serve, and any others ask for --crs.
    let system = &json["crs"]["properties"];
    let name = system["name"].as_str().map_or_else(|| system["code"].to_string(), String::from);
    Ok(Layer { crs: Crs::named(name.trim_matches('"')).ok(), ..gathered.layer })
}

fn cell(value: &Value) -> Cell<'static> {
    match value {
        Value::Null => Cell::default(),
        Value::String(text) => Cell::new(text.clone(), false),
        other => Cell::new(other.to_string(), other.is_number()),
    }
}

/// Adds a shape's points and polygons. Empty coordinates count as no shape.
fn gather(shape: &Value, into: &mut Geometry) -> Option<()> {
    let coordinates = &shape["coordinates"];
    if shape.is_null() || coordinates.as_array().is_some_and(Vec::is_empty) {
        return Some(());
    }
    match shape["type"].as_str()? {
        "Point" => into.points.push(position(coordinates)?),
        "MultiPoint" => into.points.extend(each(coordinates, position)?),
        "Polygon" => into.add_polygon(polygon(coordinates)?),
        "MultiPolygon" => each(coordinates, polygon)?.into_iter().for_each(|rings| into.add_polygon(rings)),
        "GeometryCollection" => shape["geometries"].as_array()?.iter().try_for_each(|part| gather(part, into))?,
        "LineString" | "MultiLineString" => {}
        _ => return None,
    }
    Some(())
}

fn each<T>(list: &Value, read: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>> {
    list.as_array()?.iter().filter(|item| !item.as_array().is_some_and(Vec::is_empty)).map(read).collect()
}

fn position(pair: &Value) -> Option<Position> {
    Some([pair[0].as_f64()?, pair[1].as_f64()?])
}

fn polygon(rings: &Value) -> Option<Polygon> {
    each(rings, |ring| each(ring, position))
}
