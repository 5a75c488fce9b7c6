//! GIS layers: GeoJSON, shapefiles, GeoPackage and KML. Each becomes a [`Layer`], and that a sheet like any other.

mod crs;
mod crs_text;
pub(super) mod dbase;
pub(super) mod geojson;
pub(super) mod geopackage;
pub(super) mod kml;
mod registry;
pub(super) mod shapes;
mod wal;
pub(super) mod well_known;

use std::collections::HashMap;
use std::rc::Rc;

pub(super) use crs::Crs;

use super::geometry::{Geometry, Position};
use super::line::{Cell, Line, MOST_CELLS, MOST_COLUMNS};
use super::sheet::Sheet;
use crate::Notice;

const EXPORT_AGAIN: &str = "Export it again from your GIS";

/// Features, each with its attributes and its geometry.
#[derive(Default)]
pub(super) struct Layer {
    /// The names of the attributes.
    pub titles: Vec<String>,
    pub features: Vec<(Vec<Cell<'static>>, Geometry)>,
    /// The coordinate system, if the file states one.
    pub crs: Option<Crs>,
}

/// Gathers features that each name their own attributes.
#[derive(Default)]
struct Features {
    layer: Layer,
    columns: HashMap<String, usize>,
}

impl Features {
    fn add(
        &mut self,
        attributes: impl Iterator<Item = (impl AsRef<str>, Cell<'static>)>,
        geometry: Geometry,
    ) -> Result<(), Notice> {
        let mut cells = Vec::new();
        for (title, cell) in attributes {
            let title = title.as_ref();
            if !self.columns.contains_key(title) {
                self.columns.insert(title.to_owned(), self.layer.titles.len());
                self.layer.titles.push(title.to_owned());
            }
            ensure_room(self.layer.features.len() + 1, self.layer.titles.len())?;
            let column = self.columns[title];
            cells.resize(cells.len().max(column + 1), Cell::default());
            cells[column] = cell;
        }
        self.layer.features.push((cells, geometry));
        Ok(())
    }
}

/// Refuses a table of attributes that would not fit in memory.
fn ensure_room(rows: usize, columns: usize) -> Result<(), Notice> {
    if columns <= MOST_COLUMNS && rows.saturating_mul(columns.max(1)) <= MOST_CELLS {
        return Ok(());
    }
    let message = format!("the layer has over {MOST_CELLS} values or {MOST_COLUMNS} attributes");
    Err(Notice::new(message, "Export only the features and attributes that the plan needs"))
}

impl Layer {
    /// The titles as row 1 and a row for each feature, in degrees. `assumed` serves if the file states no system.
    pub fn into_sheet(mut self, label: String, name: String, assumed: Option<&Crs>) -> Result<Sheet<'static>, Notice> {
        let positions = self.features.iter_mut().flat_map(|(_, geometry)| geometry.positions_mut());
        let crs = in_force(self.crs.as_ref().or(assumed), positions);
        // Plots that were drawn by hand may have no attributes. They are numbered, as GDAL would number them.
        if self.titles.is_empty() {
            self.titles.push("fid".into());
            self.features
                .iter_mut()
                .zip(1..)
                .for_each(|((cells, _), fid)| *cells = vec![Cell::new(format!("{fid}"), true)]);
        }
        let mut lines = vec![Line::new(1, self.titles.into_iter().map(|title| Cell::new(title, false)).collect())];
        for ((cells, mut geometry), number) in self.features.into_iter().zip(2..) {
            transform(&mut geometry, crs).map_err(|notice| notice.at_row(number))?;
            let is_placed = !geometry.points.is_empty() || !geometry.polygons.is_empty();
            lines.push(Line { number, cells, geometry: is_placed.then(|| Rc::new(geometry)) });
        }
        Ok(Sheet::from_cells(label, name, lines))
    }
}

/// Turns a geometry into longitudes and latitudes. With no `crs` it must be in them already.
pub(super) fn to_degrees(geometry: &mut Geometry, crs: Option<&Crs>) -> Result<(), Notice> {
    let crs = in_force(crs, geometry.positions_mut());
    transform(geometry, crs)
}

/// World maps overshoot the 180th meridian by a rounding error.
fn is_degrees([lon, lat]: Position) -> bool {
    lat.abs() <= 90.001 && lon.abs() <= 180.001
}

/// No region lies all within 180 m of a projection's origin, so such positions are degrees whatever the file says.
fn in_force<'a>(crs: Option<&Crs>, mut positions: impl Iterator<Item = &'a mut Position>) -> Option<&Crs> {
    crs.filter(|crs| !crs.is_fine_grained() || !positions.all(|at| is_degrees(*at)))
}

fn transform(geometry: &mut Geometry, crs: Option<&Crs>) -> Result<(), Notice> {
    for at in geometry.positions_mut() {
        let [x, y] = *at;
        *at = crs.map_or(Some(*at), |crs| crs.to_degrees(*at)).filter(|at| is_degrees(*at)).ok_or_else(|| {
            let cure = "Keep its .prj file beside a shapefile, or name the coordinate system with --crs EPSG:NNNN, \
                or export it in EPSG:4326 (WGS 84)";
            let fault = if crs.is_some() { "outside its coordinate system" } else { "not a longitude and a latitude" };
            Notice::new(format!("the point ({x}, {y}) is {fault}"), cure)
        })?;
    }
    Ok(())
}
