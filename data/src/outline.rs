//! The world's coasts and borders, cut to the surroundings of a region.
//!
//! `outline/make.py` writes the file. Its numbers are zigzag varints, and `[...]` is a length in bytes and then that
//! many bytes, so whatever is out of view is skipped unread.
//!
//! ```text
//! file    = degrees in a step east and north, longitude and latitude of the origin (four little-endian f64), country*
//! country = [name] [polygon*]
//! polygon = west south width height [ring*]
//! ring    = [(steps east, steps north)*], the first from the polygon's south-west corner
//! ```
//!
//! A polygon that crosses the 180th meridian runs on past it, without a jump.

use wasteloc_model::{Boundary, Location};

const WORLD: &[u8] = include_bytes!("../outline/world.bin");

/// The credit for [`outline`]. The data is in the public domain, so this is a courtesy.
pub const OUTLINE_CREDIT: &str = "Made with Natural Earth";

/// The outline reaches past the sites by this many times their extent, to fill a map three times as wide as it is high.
const MARGIN: f64 = 2.0;
/// The extent, in degrees, that a single site is taken to have.
const LEAST_EXTENT: f64 = 0.1;
/// A map has its seam opposite the first site, and the outline stays this many degrees or fewer from that site.
const WIDEST: f64 = 179.9;

/// Longitude, then latitude.
type Point = [f64; 2];

/// The countries around `locations`, each as one [`Boundary`], from Natural Earth at 1:10 million.
///
/// They are cut off at a box that reaches past the locations by twice their extent. Longitudes are within ±180°, so
/// where a ring crosses the 180th meridian, each of its steps is meant the shorter way round.
///
/// ```
/// # use wasteloc_model::Location;
/// let areas = wasteloc_data::outline([Location { lat: 38.88, lon: -7.16 }]);
/// assert_eq!(areas.len(), 2); // Elvas is in Portugal, and within sight of Spain.
/// ```
pub fn outline(locations: impl IntoIterator<Item = Location>) -> Vec<Boundary> {
    let Some(window) = Window::around(locations) else { return Vec::new() };
    let (header, countries) = WORLD.split_at(32);
    let float = |at: usize| f64::from_le_bytes(std::array::from_fn(|byte| header[8 * at + byte]));
    let degrees = |[x, y]: [i64; 2], turn: f64| [float(2) + float(0) * x as f64 + turn, float(3) + float(1) * y as f64];

    let (mut countries, mut areas) = (Reader(countries), Vec::new());
    while !countries.0.is_empty() {
        let (name, mut polygons, mut shown) = (countries.part().0, countries.part(), Vec::new());
        while !polygons.0.is_empty() {
            let (corner, size, rings) = (polygons.pair(), polygons.pair(), polygons.part());
            let far_corner = [corner[0] + size[0], corner[1] + size[1]];
            for turn in [-720.0, -360.0, 0.0, 360.0, 720.0] {
                if window.overlaps(degrees(corner, turn), degrees(far_corner, turn)) {
                    shown.extend(window.polygon(rings.rings(corner, |steps| degrees(steps, turn))));
                }
            }
        }
        if !shown.is_empty() {
            areas.push(Boundary::new(Some(String::from_utf8_lossy(name).into()), shown));
        }
    }
    areas
}

#[derive(Clone, Copy)]
struct Reader(&'static [u8]);

impl Reader {
    fn number(&mut self) -> i64 {
        let bytes;
        (bytes, self.0) = self.0.split_at(self.0.iter().take_while(|&&byte| byte >= 0x80).count() + 1);
        let zigzag = bytes.iter().rev().fold(0, |number, &byte| number << 7 | i64::from(byte & 0x7f));
        (zigzag >> 1) ^ -(zigzag & 1)
    }

    fn pair(&mut self) -> [i64; 2] {
        [self.number(), self.number()]
    }

    fn part(&mut self) -> Self {
        let length = self.number() as usize;
        let (part, rest) = self.0.split_at(length);
        self.0 = rest;
        Self(part)
    }

    fn rings(mut self, corner: [i64; 2], degrees: impl Fn([i64; 2]) -> Point) -> Vec<Vec<Point>> {
        let mut rings = Vec::new();
        while !self.0.is_empty() {
            let (mut steps, mut at, mut ring) = (self.part(), corner, Vec::new());
            while !steps.0.is_empty() {
                let step = steps.pair();
                at = [at[0] + step[0], at[1] + step[1]];
                ring.push(degrees(at));
            }
            rings.push(ring);
        }
        rings
    }
}

/// A box whose longitudes may run past ±180°.
struct Window {
    least: Point,
    most: Point,
}

fn wrapped(degrees: f64) -> f64 {
    (degrees + 180.0).rem_euclid(360.0) - 180.0
}

impl Window {
    fn around(locations: impl IntoIterator<Item = Location>) -> Option<Self> {
        let mut locations = locations.into_iter().filter(|at| at.lat.abs() <= 90.0 && at.lon.abs() <= 180.0);
        let first = locations.next()?;
        let (mut west, mut east, mut south, mut north) = (first.lon, first.lon, first.lat, first.lat);
        for at in locations {
            let lon = first.lon + wrapped(at.lon - first.lon);
            (west, east, south, north) = (west.min(lon), east.max(lon), south.min(at.lat), north.max(at.lat));
        }
        let narrowing = ((south + north) / 2.0).to_radians().cos();
        let margin = MARGIN * (north - south).max(narrowing * (east - west)).max(LEAST_EXTENT);
        Some(Self {
            least: [(west - margin / narrowing).max(first.lon - WIDEST), south - margin],
            most: [(east + margin / narrowing).min(first.lon + WIDEST), north + margin],
        })
    }

    fn overlaps(&self, least: Point, most: Point) -> bool {
        (0..2).all(|axis| least[axis] < self.most[axis] && most[axis] > self.least[axis])
    }

    /// What is in view of an outer ring and its holes, each closed by its first point.
    fn polygon(&self, rings: Vec<Vec<Point>>) -> Option<Vec<Vec<Location>>> {
        let mut rings = rings.into_iter().map(|ring| self.clip(ring));
        let close = |ring: Vec<Point>| {
            ring.iter().chain(&ring[..1]).map(|&[lon, lat]| Location { lat, lon: wrapped(lon) }).collect()
        };
        Some([rings.next()??].into_iter().chain(rings.flatten()).map(close).collect())
    }

    /// Sutherland and Hodgman's algorithm: cuts the ring with each side of the box in turn. `None` if no area is left.
    fn clip(&self, mut ring: Vec<Point>) -> Option<Vec<Point>> {
        for (axis, side, sign) in
            [0, 1].into_iter().flat_map(|axis| [(axis, self.least[axis], 1.0), (axis, self.most[axis], -1.0)])
        {
            let is_inside = |point: Point| sign * (point[axis] - side) >= 0.0;
            let mut cut = Vec::new();
            for (from, to) in steps(&ring) {
                cut.extend(is_inside(from).then_some(from));
                if is_inside(from) != is_inside(to) {
                    let share = (side - from[axis]) / (to[axis] - from[axis]);
                    cut.push(
                        [0, 1].map(|own| if own == axis { side } else { from[own] + share * (to[own] - from[own]) }),
                    );
                }
            }
            ring = cut;
        }
        // A ring that only passes round the box leaves a line along its sides. The grid's least area is far above this.
        let twice_area: f64 = steps(&ring).map(|(from, to)| (to[0] - from[0]) * (to[1] + from[1])).sum();
        // A side of a wide box is halved, so that it is not taken the other way round the Earth.
        let halved = steps(&ring).flat_map(|(from, to)| {
            let middle = [0, 1].map(|axis| (from[axis] + to[axis]) / 2.0);
            [from].into_iter().chain(((to[0] - from[0]).abs() >= 180.0).then_some(middle))
        });
        (twice_area.abs() > 1e-9).then(|| halved.collect())
    }
}

fn steps(ring: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(lat: f64, lon: f64) -> Location {
        Location { lat, lon }
    }

    /// The countries that hold `place`, as a map whose seam is opposite `origin` would fill them.
    fn holders(areas: &[Boundary], origin: Location, place: Location) -> Vec<&str> {
        let east = |at: Location| wrapped(at.lon - origin.lon);
        let crosses = |step: &&[Location]| {
            let (a, b) = (step[0], step[1]);
            (a.lat > place.lat) != (b.lat > place.lat)
                && east(place) < east(a) + (place.lat - a.lat) / (b.lat - a.lat) * (east(b) - east(a))
        };
        let crossings =
            |area: &Boundary| area.polygons.iter().flatten().flat_map(|ring| ring.windows(2)).filter(crosses).count();
        areas.iter().filter(|area| crossings(area) % 2 == 1).filter_map(|area| area.name.as_deref()).collect()
    }

    #[test]
    fn each_place_is_in_its_country_alone_and_on_a_map_of_the_world() {
        let places: [(Location, &[&str]); 9] = [
            (at(40.21, -8.43), &["Portugal"]),
            (at(40.2, -9.0), &[]),
            (at(42.55, 1.58), &["Andorra"]),
            (at(-29.6, 28.2), &["Lesotho"]),
            (at(56.0, 92.9), &["Russia"]),
            (at(66.5, -178.0), &["Russia"]),
            (at(-16.6, 179.3), &["Fiji"]),
            (at(-80.0, 20.0), &["Antarctica"]),
            (at(-88.0, -100.0), &["Antarctica"]),
        ];
        let world = outline(places.map(|place| place.0));
        assert!(world.len() > 240);
        for (place, country) in places {
            assert_eq!(holders(&outline([place]), place, place), country, "{place:?}");
            assert_eq!(holders(&world, places[0].0, place), country, "{place:?}");
        }
    }

    #[test]
    fn a_region_across_the_180th_meridian_gets_both_sides_and_no_more() {
        for towns in [[at(66.0, 179.0), at(66.5, -178.0)], [at(66.5, -178.0), at(66.0, 179.0)]] {
            let areas = outline(towns);
            assert!(towns.iter().all(|&town| holders(&areas, towns[0], town) == ["Russia"]));
            let mut points = areas.iter().flat_map(|area| &area.polygons).flatten().flatten();
            assert!(points.all(|point| point.lon.abs() <= 180.0 && point.km_to(towns[0]) < 600.0));
        }
    }

    #[test]
    fn a_small_region_gets_a_small_outline() {
        let areas = outline([at(40.21, -8.43), at(40.15, -8.86)]);
        assert_eq!(areas.iter().map(|area| area.name.as_deref()).collect::<Vec<_>>(), [Some("Portugal")]);
        assert!((20..500).contains(&areas[0].polygons.iter().flatten().flatten().count()));
        assert_eq!(outline([at(0.0, -30.0)]), []);
        assert_eq!(outline([at(f64::NAN, 0.0)]), []);
    }

    #[test]
    fn the_outline_stays_under_two_megabytes() {
        assert!(std::hint::black_box(WORLD).len() < 2_000_000);
    }
}
