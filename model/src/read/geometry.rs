//! Points and areas, and the one point that stands for an area.

use crate::Location;

/// East, then north: the order of every GIS format.
pub(super) type Position = [f64; 2];

/// An outer ring, followed by its holes.
pub(super) type Polygon = Vec<Vec<Position>>;

/// The points and polygons of one feature. Lines neither place a site nor bound an area, and are not kept.
#[derive(Clone, Debug, Default)]
pub(super) struct Geometry {
    pub points: Vec<Position>,
    pub polygons: Vec<Polygon>,
}

pub(super) fn location([lon, lat]: Position) -> Location {
    Location { lat, lon }
}

impl Geometry {
    /// Adds a polygon, without the rings that enclose nothing.
    pub fn add_polygon(&mut self, mut rings: Polygon) {
        if rings.first().is_some_and(|outer| outer.len() >= 3) {
            rings.retain(|ring| ring.len() >= 3);
            self.polygons.push(rings);
        }
    }

    pub fn positions_mut(&mut self) -> impl Iterator<Item = &mut Position> {
        self.points.iter_mut().chain(self.polygons.iter_mut().flatten().flatten())
    }

    /// The first point, or else a point inside the largest polygon.
    pub fn anchor(&self) -> Option<Position> {
        let area = |polygon: &&Polygon| area_and_centroid(&polygon[0]).0.abs();
        let largest = || self.polygons.iter().max_by(|a, b| area(a).total_cmp(&area(b)));
        self.points.first().copied().or_else(|| largest().map(interior_point))
    }
}

fn edges(ring: &[Position]) -> impl Iterator<Item = (Position, Position)> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

/// By the shoelace formula, from the first corner so that large coordinates do not cancel.
fn area_and_centroid(ring: &[Position]) -> (f64, Position) {
    let [x0, y0] = ring[0];
    let (mut twice, mut x, mut y) = (0.0, 0.0, 0.0);
    for ([ax, ay], [bx, by]) in edges(ring) {
        let cross = (ax - x0) * (by - y0) - (bx - x0) * (ay - y0);
        twice += cross;
        x += (ax + bx - 2.0 * x0) * cross;
        y += (ay + by - 2.0 * y0) * cross;
    }
    (twice / 2.0, if twice == 0.0 { ring[0] } else { [x0 + x / (3.0 * twice), y0 + y / (3.0 * twice)] })
}

/// The centroid, unless it falls in a hole or a bay: then the middle of the widest stretch of land at its latitude.
fn interior_point(polygon: &Polygon) -> Position {
    let [x, y] = area_and_centroid(&polygon[0]).1;
    let crossing = |([ax, ay], [bx, by]): (Position, Position)| {
        ((ay > y) != (by > y)).then(|| ax + (y - ay) / (by - ay) * (bx - ax))
    };
    let mut crossings: Vec<f64> = polygon.iter().flat_map(|ring| edges(ring)).filter_map(crossing).collect();
    crossings.sort_by(f64::total_cmp);
    let stretches = || crossings.chunks_exact(2).map(|ends| (ends[0], ends[1]));
    if stretches().any(|(west, east)| west < x && x < east) {
        return [x, y];
    }
    let widest = stretches().max_by(|a, b| (a.1 - a.0).total_cmp(&(b.1 - b.0)));
    widest.map_or(polygon[0][0], |(west, east)| [(west + east) / 2.0, y])
}
