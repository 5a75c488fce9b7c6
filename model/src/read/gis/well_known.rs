//! Geometries as well-known text (WKT), in a table's cells, and as well-known binary (WKB), in a GeoPackage.

use wkt::Wkt;
use wkt::types::{Coord, LineString, Point, Polygon};

use crate::read::geometry::{Geometry, Position};

/// Collections nest no deeper than this, so that reading them cannot overflow the stack.
const MOST_DEPTH: usize = 8;

/// Whether a text opens as a point or an area does.
pub fn is_wkt(text: &str) -> bool {
    let start: String = without_srid(text).1.chars().take(32).collect::<String>().to_uppercase();
    let kind = start.strip_prefix("MULTI").unwrap_or(&start);
    let rest = ["POINT", "POLYGON", "GEOMETRYCOLLECTION"].iter().find_map(|name| kind.strip_prefix(name));
    let rest = rest.map(|rest| rest.trim_start_matches([' ', 'Z', 'M']));
    rest.is_some_and(|rest| rest.starts_with('(') || rest.trim() == "EMPTY")
}

/// PostGIS puts the EPSG code first: `SRID=4326;POINT (…)`.
pub fn without_srid(text: &str) -> (Option<&str>, &str) {
    text.strip_prefix("SRID=")
        .and_then(|rest| rest.split_once(';'))
        .map_or((None, text), |(code, wkt)| (Some(code), wkt))
}

pub fn from_text(text: &str) -> Option<Geometry> {
    let text = flattened(&without_srid(text).1.to_uppercase())?;
    let mut geometry = Geometry::default();
    (text.matches("COLLECTION").count() <= MOST_DEPTH).then_some(())?;
    gather(&text.parse().ok()?, &mut geometry);
    Some(geometry)
}

/// The text without heights and measures. Writers mark them as `POINT Z`, as `POINTZ` or not at all.
fn flattened(text: &str) -> Option<String> {
    const MARKS: [char; 3] = ['(', ')', ','];
    let mut flat = String::with_capacity(text.len());
    for piece in text.split_inclusive(MARKS) {
        let content = piece.trim_end_matches(MARKS);
        let mut words: Vec<&str> = content.split_whitespace().collect();
        if words.iter().all(|word| word.parse::<f64>().is_ok()) {
            (words.len() <= 4).then(|| words.truncate(2))?;
        } else {
            words = words.iter().map(|word| word.trim_end_matches(['Z', 'M'])).collect();
        }
        flat += &words.join(" ");
        flat += &piece[content.len()..];
    }
    Some(flat)
}

fn gather(shape: &Wkt<f64>, into: &mut Geometry) {
    let position = |at: &Coord| [at.x, at.y];
    let point = |point: &Point| point.coord().map(position);
    let ring = |ring: &LineString| ring.coords().iter().map(position).collect();
    let rings = |polygon: &Polygon| polygon.rings().iter().map(ring).collect();
    match shape {
        Wkt::Point(one) => into.points.extend(point(one)),
        Wkt::MultiPoint(all) => into.points.extend(all.points().iter().filter_map(point)),
        Wkt::Polygon(one) => into.add_polygon(rings(one)),
        Wkt::MultiPolygon(all) => all.polygons().iter().for_each(|one| into.add_polygon(rings(one))),
        Wkt::GeometryCollection(all) => all.geometries().iter().for_each(|part| gather(part, into)),
        Wkt::LineString(_) | Wkt::MultiLineString(_) => {}
    }
}

pub fn from_binary(bytes: &[u8]) -> Option<Geometry> {
    let mut geometry = Geometry::default();
    Binary { rest: bytes, is_little_endian: true }.gather(&mut geometry, 0)?;
    Some(geometry)
}

/// Reads WKB without trusting its counts: nothing is reserved before its bytes have been seen.
struct Binary<'a> {
    rest: &'a [u8],
    is_little_endian: bool,
}

impl Binary<'_> {
    /// The next bytes, most significant first.
    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (&(mut bytes), rest) = self.rest.split_first_chunk()?;
        self.rest = rest;
        if self.is_little_endian {
            bytes.reverse();
        }
        Some(bytes)
    }

    fn count(&mut self) -> Option<u32> {
        self.take().map(u32::from_be_bytes)
    }

    fn position(&mut self, dimensions: usize) -> Option<Position> {
        let position = [f64::from_be_bytes(self.take()?), f64::from_be_bytes(self.take()?)];
        self.rest = self.rest.get(8 * (dimensions - 2)..)?;
        Some(position)
    }

    fn ring(&mut self, dimensions: usize) -> Option<Vec<Position>> {
        (0..self.count()?).map(|_| self.position(dimensions)).collect()
    }

    fn gather(&mut self, into: &mut Geometry, depth: usize) -> Option<()> {
        self.is_little_endian = self.take()? == [1];
        // The thousands say whether a position has a height, a measure or both. Older writers set the two top bits.
        let flagged = self.count()?;
        let code = flagged & (u32::MAX >> 2);
        let dimensions = [2, 3, 3, 4].get(code as usize / 1000)? + (flagged >> 30).count_ones() as usize;
        match code % 1000 {
            1 => into.points.extend(Some(self.position(dimensions)?).filter(|at| !at[0].is_nan())),
            2 => drop(self.ring(dimensions)?),
            3 => into.add_polygon((0..self.count()?).map(|_| self.ring(dimensions)).collect::<Option<_>>()?),
            4..=7 | 12 if depth < MOST_DEPTH => (0..self.count()?).try_for_each(|_| self.gather(into, depth + 1))?,
            _ => return None,
        }
        Some(())
    }
}
