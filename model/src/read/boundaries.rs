//! The areas under the map, from any GIS layer, and their check against the sites.

use super::geometry::{Geometry, Polygon, location};
use super::sheet::Sheet;
use super::unit::is_among;
use crate::names::fold;
use crate::{Boundary, Location, Notice, Site};

/// What the attribute that names an area is usually called.
const NAME_KEYS: &str = "name nome nombre nom designacao concelho municipio municipality name_2 name_1";

/// The areas of a layer, of which there must be some.
pub(super) fn read(layer: &Sheet) -> Result<Vec<Boundary>, Notice> {
    let head = layer.head();
    let titles = head.iter().filter(|line| line.number == 1).flat_map(|line| line.filled());
    let columns: Vec<usize> = titles.filter(|(_, title)| is_among(&fold(title), NAME_KEYS)).map(|(at, _)| at).collect();
    let areas = layer.lines().flatten().filter_map(|line| {
        let name = columns.iter().map(|&column| line.text(column)).find(|name| !name.is_empty());
        area(name.map(String::from), line.geometry.as_ref()?)
    });
    let none = || Notice::new("there are no polygons in the file", "Export the areas, not their points or lines");
    Some(areas.collect::<Vec<_>>()).filter(|areas| !areas.is_empty()).ok_or_else(|| none().in_file(&layer.label))
}

/// The polygons of a geometry in degrees, if it has any.
pub(super) fn area(name: Option<String>, geometry: &Geometry) -> Option<Boundary> {
    let rings = |polygon: &Polygon| polygon.iter().map(|ring| ring.iter().copied().map(location).collect()).collect();
    (!geometry.polygons.is_empty()).then(|| Boundary::new(name, geometry.polygons.iter().map(rings).collect()))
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
