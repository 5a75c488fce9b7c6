//! The geometries of a shapefile. Its attributes are in a `.dbf`, and its coordinate system in a `.prj`.

use std::io::Cursor;

use shapefile::{PolygonRing, Shape, ShapeReader};

use super::{Crs, EXPORT_AGAIN, Layer};
use crate::Notice;
use crate::read::geometry::{Geometry, Position};
use crate::read::notes::guarded;

/// The geometries of a `.shp`, in order.
pub fn read(shp: &[u8]) -> Result<Vec<Geometry>, Notice> {
    let shapes = guarded(|| ShapeReader::new(Cursor::new(shp)).and_then(ShapeReader::read).map_err(|e| e.to_string()));
    let shapes = shapes.map_err(|why| Notice::new(format!("the shapefile cannot be read: {why}"), EXPORT_AGAIN))?;
    Ok(shapes.iter().map(geometry).collect())
}

/// The system in a `.prj`, unless it says that none is known.
pub fn projection(prj: &[u8]) -> Result<Option<Crs>, Notice> {
    let cure = "Remove the .prj and name the system with --crs EPSG:NNNN, or export the layer in EPSG:4326 (WGS 84)";
    Crs::from_wkt(&String::from_utf8_lossy(prj))
        .map_err(|why| Notice::new(format!("its .prj cannot be applied: {why}"), cure))
}

/// Geometries with no attributes.
pub fn bare(geometries: Vec<Geometry>) -> Layer {
    Layer { features: geometries.into_iter().map(|geometry| (Vec::new(), geometry)).collect(), ..Layer::default() }
}

fn geometry(shape: &Shape) -> Geometry {
    /// Each outer ring, with the holes that follow it.
    fn areas<P>(rings: &[PolygonRing<P>], xy: fn(&P) -> Position) -> Geometry {
        let mut geometry = Geometry::default();
        for rings in rings.chunk_by(|_, next| matches!(next, PolygonRing::Inner(_))) {
            geometry.add_polygon(rings.iter().map(|ring| ring.points().iter().map(xy).collect()).collect());
        }
        geometry
    }
    let points = |points| Geometry { points, polygons: Vec::new() };
    match shape {
        Shape::Point(at) => points(vec![[at.x, at.y]]),
        Shape::PointM(at) => points(vec![[at.x, at.y]]),
        Shape::PointZ(at) => points(vec![[at.x, at.y]]),
        Shape::Multipoint(all) => points(all.points().iter().map(|at| [at.x, at.y]).collect()),
        Shape::MultipointM(all) => points(all.points().iter().map(|at| [at.x, at.y]).collect()),
        Shape::MultipointZ(all) => points(all.points().iter().map(|at| [at.x, at.y]).collect()),
        Shape::Polygon(polygon) => areas(polygon.rings(), |at| [at.x, at.y]),
        Shape::PolygonM(polygon) => areas(polygon.rings(), |at| [at.x, at.y]),
        Shape::PolygonZ(polygon) => areas(polygon.rings(), |at| [at.x, at.y]),
        _ => Geometry::default(),
    }
}
