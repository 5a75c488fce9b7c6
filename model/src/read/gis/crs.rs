//! Coordinate reference systems, by EPSG code or from well-known text, and the way from them to WGS 84.
//!
//! Positions come in the order that GDAL writes: east before north, and any other axes as the system lists them.

use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

use super::crs_text::Element;
use super::registry;
use crate::read::geometry::Position;
use crate::read::notes::guarded;

const WGS_84: &str = "+proj=longlat +datum=WGS84";
const WEB_MERCATOR: u16 = 3857;
const DEGREE: f64 = 1.0_f64.to_radians();

pub(in crate::read) struct Crs {
    from: Proj,
    to: Proj,
    /// The radians in one unit of a longitude or a latitude.
    angle: f64,
}

impl Crs {
    /// From `EPSG:25830`, `25830` or `urn:ogc:def:crs:EPSG::25830`. Of `EPSG:25830+5782`, the heights do not count.
    pub fn named(name: &str) -> Result<Self, String> {
        let name = name.trim().to_uppercase();
        let name = name.split('+').next().unwrap_or_default();
        let code = name.rsplit([':', '/', ' ']).next().unwrap_or_default();
        match code {
            "CRS84" | "CRS84H" | "WGS84" => Self::new(WGS_84, DEGREE),
            "900913" | "102100" => Self::of_code(WEB_MERCATOR),
            _ if code != name && !name.contains("EPSG") => Err("it is not an EPSG code".into()),
            _ => Self::of_code(code.parse().map_err(|_| "it is not an EPSG code")?),
        }
    }

    fn of_code(code: u16) -> Result<Self, String> {
        Self::new(&registry::definition(code)?, registry::angle(code).unwrap_or(DEGREE))
    }

    /// From the text of a `.prj`, or `None` if that says that the system is not known. Of a compound system, only the
    /// horizontal part counts.
    pub fn from_wkt(wkt: &str) -> Result<Option<Self>, String> {
        // The parser recurses at each bracket, and no real coordinate system has this many.
        if wkt.matches(['[', '(']).count() > 200 {
            return Err("it is too long".into());
        }
        let Some(system) = Element::find(wkt, &["PROJCS", "PROJCRS", "GEOGCS", "GEOGCRS", "GEODCRS"]) else {
            let text = crate::names::trim(wkt);
            let is_undefined = text.is_empty()
                || text.eq_ignore_ascii_case("undefined")
                || Element::find(wkt, &["LOCAL_CS", "ENGCRS"]).is_some();
            return if is_undefined { Ok(None) } else { Err("it defines no system of places on the Earth".into()) };
        };
        // Unlike the text, the code brings the shift from an old datum.
        if let Some(crs) = own_code(system).and_then(|code| Self::of_code(code).ok()) {
            return Ok(Some(crs));
        }
        // Web Mercator names an ellipsoid but projects a sphere, which only its name or this extension tells.
        let words = system.0.to_lowercase().replace(['_', '-'], " ");
        if ["pseudo mercator", "web mercator", "auxiliary sphere"].iter().any(|name| words.contains(name)) {
            return Self::of_code(WEB_MERCATOR).map(Some);
        }
        let angle = own_angle(system).unwrap_or(DEGREE);
        let extension = system.children(&["EXTENSION"]).find(|extension| extension.value(0) == "PROJ4");
        if let Some(crs) = extension.and_then(|extension| Self::new(extension.value(1), angle).ok()) {
            return Ok(Some(crs));
        }
        if system.children(&["AXIS"]).next().is_none() {
            registry::ensure_unambiguous(system.value(0))?;
        }
        let mut definition = guarded(|| proj4wkt::wkt_to_projstring(system.0).map_err(|error| error.to_string()))?;
        if let Some(axes) = own_axes(system).filter(|_| !definition.contains("+axis") && !definition.contains("+czech"))
        {
            definition += &format!(" +axis={axes}u");
        }
        let datum = Element::find(system.0, &["DATUM"]).filter(|datum| datum.children(&["TOWGS84"]).next().is_none());
        if let Some(shift) = datum.and_then(|datum| registry::shift(datum.value(0))) {
            // The parser takes any datum on a modern ellipsoid to need no shift, which is not so in Greece or Israel.
            definition = replaced(&definition, "+towgs84=", &shift);
        }
        if let Some(degrees) = meridian_in_degrees(system) {
            definition = replaced(&definition, "+pm=", &format!("+pm={degrees}"));
        }
        Self::new(&definition, angle).map(Some)
    }

    fn new(definition: &str, angle: f64) -> Result<Self, String> {
        let proj = |definition| guarded(|| Proj::from_proj_string(definition).map_err(|error| error.to_string()));
        let from = proj(definition)?;
        if from.is_geocent() {
            return Err("it counts from the centre of the Earth".into());
        }
        Ok(Self { from, to: proj(WGS_84)?, angle })
    }

    pub fn is_projected(&self) -> bool {
        !self.from.is_latlong()
    }

    /// Whether it counts in metres or feet, so that no region fits within the range of longitudes and latitudes.
    pub fn is_fine_grained(&self) -> bool {
        self.is_projected() && self.from.to_meter() < 2.0
    }

    /// Longitude and latitude, unless the position is outside the system.
    pub fn to_degrees(&self, position: Position) -> Option<Position> {
        let [x, y] = if self.is_projected() { position } else { position.map(|angle| angle * self.angle) };
        let (lon, lat) = guarded(|| transform_xy(&self.from, &self.to, x, y).map_err(|_| String::new())).ok()?;
        Some([lon.to_degrees(), lat.to_degrees()])
    }
}

/// A PROJ.4 string with `term` in place of any that starts with `key`.
fn replaced(definition: &str, key: &str, term: &str) -> String {
    definition.split(' ').filter(|it| !it.starts_with(key)).chain([term]).collect::<Vec<_>>().join(" ")
}

/// The prime meridian, if it is in degrees whatever the system's unit. ESRI writes every meridian so, and GDAL writes
/// those of Paris so, which in grads would be 2.597.
fn meridian_in_degrees(system: Element) -> Option<f64> {
    let geographic = Element::find(system.0, &["GEOGCS"])?;
    let longitude: f64 = geographic.children(&["PRIMEM"]).next()?.value(1).parse().ok()?;
    let is_in_degrees = geographic.value(0).starts_with("GCS_") || (longitude - 2.337).abs() < 0.001;
    (is_in_degrees && longitude != 0.0).then_some(longitude)
}

fn own_code(system: Element) -> Option<u16> {
    system.children(&["AUTHORITY", "ID"]).find(|id| id.value(0) == "EPSG")?.value(1).parse().ok()
}

/// The radians in the unit of a geographic system, which it gives itself or on its axes.
fn own_angle(system: Element) -> Option<f64> {
    const UNITS: [&str; 2] = ["UNIT", "ANGLEUNIT"];
    let on_axes = system.children(&["AXIS"]).flat_map(|axis| axis.children(&UNITS));
    system.children(&UNITS).chain(on_axes).next()?.value(1).parse().ok().filter(|&radians| radians > 0.0)
}

/// The directions of the two axes in PROJ's letters, if either points west or south.
fn own_axes(system: Element) -> Option<String> {
    let axes = system.children(&["AXIS"]).take(2);
    let letters: String = axes.filter_map(|axis| axis.value(1).chars().next()).collect::<String>().to_lowercase();
    // At a pole both axes point the same way, along different meridians.
    matches!(&letters[..], "ws" | "sw" | "wn" | "nw" | "es" | "se").then_some(letters)
}
