//! Reading the areas under the map from GeoJSON, and checking them against the sites.

use geojson::{Feature, GeoJson, GeometryValue, PolygonType};

use super::header::is_among;
use crate::names::fold;
use crate::{Boundary, Location, Notice, Site};

/// What the attribute that names an area is usually called.
const NAME_KEYS: &str = "name nome nombre nom designacao concelho municipio municipality name_2 name_1";

pub(super) fn from_geojson(text: &str) -> Result<Vec<Boundary>, Notice> {
    let json: GeoJson = serde_json::from_str(text).map_err(|error| {
        let notice = Notice::new(format!("this is not valid GeoJSON: {error}"), "Export it again from your GIS");
        notice.at_row(error.line().max(1))
    })?;
    let features = match json {
        GeoJson::FeatureCollection(collection) => collection.features,
        GeoJson::Feature(feature) => vec![feature],
        GeoJson::Geometry(geometry) => vec![Feature::from(geometry)],
    };
    let area = |feature: &Feature| {
        let texts = feature.properties.iter().flatten().filter_map(|(key, value)| Some((&key[..], value.as_str()?)));
        let polygons = feature.geometry.iter().flat_map(|geometry| polygons(&geometry.value));
        let location = |position: &geojson::Position| match *position.as_slice() {
            [lon, lat, ..] => Location { lat, lon },
            _ => Location { lat: f64::NAN, lon: f64::NAN },
        };
        let rings = |polygon: &PolygonType| polygon.iter().map(|ring| ring.iter().map(location).collect()).collect();
        Boundary::new(name_among(texts), polygons.map(rings).collect())
    };
    accept(features.iter().map(area).collect(), "Export it with the coordinate system EPSG:4326 (WGS 84)")
}

fn polygons(geometry: &GeometryValue) -> Vec<&PolygonType> {
    match geometry {
        GeometryValue::Polygon { coordinates } => vec![coordinates],
        GeometryValue::MultiPolygon { coordinates } => coordinates.iter().collect(),
        GeometryValue::GeometryCollection { geometries } => {
            geometries.iter().flat_map(|part| polygons(&part.value)).collect()
        }
        _ => Vec::new(),
    }
}

/// An area's name, from its attributes as pairs of key and text.
pub(super) fn name_among<'a>(mut attributes: impl Iterator<Item = (&'a str, &'a str)>) -> Option<String> {
    attributes.find(|(key, _)| is_among(&fold(key), NAME_KEYS)).map(|(_, name)| name.trim().to_owned())
}

/// The areas that can be drawn, if there are any and they are in degrees. `cure` is for those that are not in degrees.
pub(super) fn accept(mut areas: Vec<Boundary>, cure: &str) -> Result<Vec<Boundary>, Notice> {
    for area in &mut areas {
        area.polygons.retain(|rings| rings.first().is_some_and(|outer| outer.len() >= 3));
        area.polygons.iter_mut().for_each(|rings| rings.retain(|ring| ring.len() >= 3));
    }
    areas.retain(|area| !area.polygons.is_empty());
    if areas.is_empty() {
        return Err(Notice::new("there are no polygons in the file", "Export the areas, not their points or lines"));
    }
    // World maps overshoot the 180th meridian by a rounding error.
    if let Some(at) = corners(&areas).find(|at| !(at.lat.abs() <= 90.001 && at.lon.abs() <= 180.001)) {
        return Err(Notice::new(format!("the point ({}, {}) is not a longitude and a latitude", at.lon, at.lat), cure));
    }
    Ok(areas)
}

fn corners(areas: &[Boundary]) -> impl Iterator<Item = &Location> {
    areas.iter().flat_map(|area| &area.polygons).flatten().flatten()
}

/// A warning if the box around the areas holds none of the sites.
pub(super) fn misplaced(areas: &[Boundary], sites: &[Site]) -> Option<Notice> {
    let span = |of: fn(&Location) -> f64| {
        let (least, most) =
            corners(areas).map(of).fold((f64::MAX, f64::MIN), |(a, b), angle| (a.min(angle), b.max(angle)));
        least..=most
    };
    let (lats, lons) = (span(|at| at.lat), span(|at| at.lon));
    let mut locations = sites.iter().filter_map(|site| site.location).peekable();
    let is_apart = locations.peek().is_some() && !locations.any(|at| lats.contains(&at.lat) && lons.contains(&at.lon));
    let cure = "Check that latitude and longitude are not swapped, here or in the sites";
    is_apart.then(|| Notice::new("none of the sites lies within these boundaries", cure))
}
