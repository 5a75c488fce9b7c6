//! Coordinates as OpenStreetMap stores them, in half the room of a `Location`.

use wasteloc_model::Location;

/// On the sphere of [`Location::km_to`].
pub(crate) const METRES_PER_DEGREE: f64 = 111_195.08;
const UNITS_PER_DEGREE: f64 = 1e7;

/// Latitude and longitude in ten-millionths of a degree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Point {
    pub lat: i32,
    pub lon: i32,
}

impl Point {
    /// Stands for a node that a way lists but the extract lacks.
    pub const MISSING: Self = Self { lat: i32::MIN, lon: i32::MIN };

    pub fn location(self) -> Location {
        Location { lat: f64::from(self.lat) / UNITS_PER_DEGREE, lon: f64::from(self.lon) / UNITS_PER_DEGREE }
    }

    pub fn metres_to(self, other: Self) -> f64 {
        1000.0 * self.location().km_to(other.location())
    }

    /// The position along a Z-order curve. Points that are close on it are close on the ground.
    pub fn z_order(self) -> u64 {
        let spread = |half: i32| {
            let steps = [
                (16, 0x0000_ffff_0000_ffff),
                (8, 0x00ff_00ff_00ff_00ff),
                (4, 0x0f0f_0f0f_0f0f_0f0f),
                (2, 0x3333_3333_3333_3333),
                (1, 0x5555_5555_5555_5555),
            ];
            steps.into_iter().fold(u64::from(half as u32), |bits, (shift, mask)| (bits | bits << shift) & mask)
        };
        spread(self.lat) << 1 | spread(self.lon)
    }
}

/// An angle brought within ±180°: a longitude, or the shorter way from one to another.
pub(crate) fn wrapped(degrees: f64) -> f64 {
    if degrees.abs() <= 180.0 { degrees } else { degrees - 360.0_f64.copysign(degrees) }
}

/// The point at `share` of the way from one location to another nearby.
pub(crate) fn between(from: Location, to: Location, share: f64) -> Location {
    let lon = wrapped(from.lon + share * wrapped(to.lon - from.lon));
    Location { lat: from.lat + share * (to.lat - from.lat), lon }
}

/// A box on the map.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub south: f64,
    pub north: f64,
    pub west: f64,
    pub east: f64,
}

impl Bounds {
    pub fn at(point: Point) -> Self {
        let Location { lat, lon } = point.location();
        Self { south: lat, north: lat, west: lon, east: lon }
    }

    pub fn join(self, other: Self) -> Self {
        let (south, west) = (self.south.min(other.south), self.west.min(other.west));
        Self { south, west, north: self.north.max(other.north), east: self.east.max(other.east) }
    }

    pub fn holds(self, at: Location) -> bool {
        (self.south..=self.north).contains(&at.lat) && (self.west..=self.east).contains(&at.lon)
    }
}

impl Default for Bounds {
    /// The box that holds nothing.
    fn default() -> Self {
        Self { south: 90.0, north: -90.0, west: 180.0, east: -180.0 }
    }
}
