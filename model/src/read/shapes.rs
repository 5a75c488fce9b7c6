//! Reading the areas under the map from a shapefile, reprojected to degrees by its `.prj`.

use std::io::Cursor;

use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;
use shapefile::dbase::encoding::EncodingRs;
use shapefile::dbase::{FieldValue, ReaderBuilder};
use shapefile::{PolygonRing, Shape, ShapeReader};

use super::boundaries::{accept, name_among};
use super::format::code_page;
use super::notes::guarded;
use crate::{Boundary, Location, Notice};

const CURE: &str = "Keep its .prj file beside it, or export it as GeoJSON in EPSG:4326 (WGS 84)";

/// The content of the files that make up a shapefile.
pub(super) struct Parts<'a> {
    pub shp: &'a [u8],
    /// The coordinate system. Without it the points must be in degrees.
    pub prj: Option<&'a [u8]>,
    /// The attributes, which name the areas.
    pub dbf: Option<&'a [u8]>,
    /// The attributes' code page.
    pub cpg: Option<&'a [u8]>,
}

type Ring = Vec<(f64, f64)>;

pub(super) fn read(parts: &Parts) -> Result<Vec<Boundary>, Notice> {
    let shapes =
        guarded(|| ShapeReader::new(Cursor::new(parts.shp)).and_then(ShapeReader::read).map_err(|e| e.to_string()))
            .map_err(|why| {
                Notice::new(format!("the shapefile cannot be read: {why}"), "Export it again from your GIS")
            })?;
    // The names only label the map, so a table that cannot be read does not stop the areas from being drawn.
    let mut names = guarded(|| names(parts, shapes.len())).unwrap_or_default().into_iter();
    let areas = guarded(|| {
        let projection = parts.prj.map(Projection::new).transpose()?;
        let locate =
            |&(x, y): &(f64, f64)| projection.as_ref().map_or(Ok(Location { lat: y, lon: x }), |it| it.locate(x, y));
        let polygon = |rings: &Vec<Ring>| rings.iter().map(|ring| ring.iter().map(locate).collect()).collect();
        let area = |shape| {
            let polygons: Result<_, String> = polygons(shape).iter().map(polygon).collect();
            Ok(Boundary::new(names.next().flatten(), polygons?))
        };
        shapes.iter().map(area).collect()
    });
    accept(areas.map_err(|why| Notice::new(format!("its .prj cannot be applied: {why}"), CURE))?, CURE)
}

/// Each outer ring, with the holes that follow it.
fn polygons(shape: &Shape) -> Vec<Vec<Ring>> {
    fn group<P>(rings: &[PolygonRing<P>], xy: fn(&P) -> (f64, f64)) -> Vec<Vec<Ring>> {
        let polygons = rings.chunk_by(|_, next| matches!(next, PolygonRing::Inner(_)));
        polygons.map(|rings| rings.iter().map(|ring| ring.points().iter().map(xy).collect()).collect()).collect()
    }
    match shape {
        Shape::Polygon(polygon) => group(polygon.rings(), |point| (point.x, point.y)),
        Shape::PolygonM(polygon) => group(polygon.rings(), |point| (point.x, point.y)),
        Shape::PolygonZ(polygon) => group(polygon.rings(), |point| (point.x, point.y)),
        _ => Vec::new(),
    }
}

fn names(parts: &Parts, count: usize) -> Result<Vec<Option<String>>, String> {
    let Some(dbf) = parts.dbf else { return Ok(Vec::new()) };
    let mut builder = ReaderBuilder::new();
    if let Some(encoding) = parts.cpg.and_then(|name| code_page(&String::from_utf8_lossy(name))) {
        builder = builder.with_encoding(EncodingRs::from(encoding));
    }
    let mut reader = builder.build(Cursor::new(dbf)).map_err(|error| error.to_string())?;
    let keys: Vec<String> = reader.fields().iter().map(|field| field.name().to_owned()).collect();
    let name = |record: shapefile::dbase::Record| {
        name_among(keys.iter().filter_map(|key| match record.get(key)? {
            FieldValue::Character(Some(text)) => Some((&key[..], &text[..])),
            _ => None,
        }))
    };
    reader.iter_records().take(count).map(|record| record.map(name).map_err(|error| error.to_string())).collect()
}

struct Projection {
    from: Proj,
    to: Proj,
}

impl Projection {
    fn new(prj: &[u8]) -> Result<Self, String> {
        let wkt = String::from_utf8_lossy(prj);
        // The parser recurses at each bracket, and no real coordinate system has this many.
        if wkt.matches(['[', '(']).count() > 200 {
            return Err("it is too long".into());
        }
        let definition = proj4wkt::wkt_to_projstring(crate::names::trim(&wkt)).map_err(|error| error.to_string())?;
        let proj = |definition| Proj::from_proj_string(definition).map_err(|error| error.to_string());
        Ok(Self { from: proj(&definition)?, to: proj("+proj=longlat +datum=WGS84")? })
    }

    fn locate(&self, x: f64, y: f64) -> Result<Location, String> {
        let (x, y) = if self.from.is_latlong() { (x.to_radians(), y.to_radians()) } else { (x, y) };
        let (lon, lat) = transform_xy(&self.from, &self.to, x, y).map_err(|error| error.to_string())?;
        Ok(Location { lat: lat.to_degrees(), lon: lon.to_degrees() })
    }
}
