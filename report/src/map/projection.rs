//! From degrees to pixels, by an equirectangular projection that is true to scale at the region's middle latitude.

use serde::Serialize;
use wasteloc_model::{Boundary, Location, Region};

use super::shapes::{Point, Rect, path};

const KM_PER_DEGREE: f64 = 111.195;
/// A boundary is shown whole if it passes the sites by at most this share of their extent. Larger ones are cut off.
const BOUNDARY_REACH: f64 = 0.3;
/// The share of the frame's shorter side that is left clear at each edge.
const MARGIN: f64 = 0.035;
/// Of the points of a haul within this many pixels of one another, one is drawn.
const FINEST_BEND: f64 = 1.5;

/// Places a region in a frame, with north up.
#[derive(Serialize)]
pub(crate) struct Projection {
    pub(crate) width: f64,
    pub(crate) height: f64,
    pub(crate) pixels_per_km: f64,
    #[serde(skip)]
    plane: Plane,
    /// The point of the plane that is at the middle of the frame.
    middle: Point,
}

/// Kilometres east and south of an origin.
#[derive(Clone, Copy)]
struct Plane {
    origin: Location,
}

impl Plane {
    /// The shorter way round, so that a region may straddle the 180th meridian.
    fn km(self, location: Location) -> Point {
        self.at(short_way(location.lon - self.origin.lon), location.lat)
    }

    fn at(self, degrees_east: f64, lat: f64) -> Point {
        let x = KM_PER_DEGREE * degrees_east * self.origin.lat.to_radians().cos();
        Point { x, y: KM_PER_DEGREE * (self.origin.lat - lat) }
    }

    /// A ring in one piece. Corner by corner, one on the far side of the Earth would be torn across the whole map.
    fn ring(self, ring: &[Location]) -> Vec<Point> {
        let mut lons: Vec<f64> = Vec::with_capacity(ring.len());
        for corner in ring {
            // An edge along a whole parallel, as at the foot of Antarctica, does go the long way round.
            let follow = |last: &f64| match corner.lon - ring[lons.len() - 1].lon {
                step if step.abs() >= 360.0 => last + step,
                step => last + short_way(step),
            };
            lons.push(lons.last().map_or(corner.lon, follow));
        }
        let (west, east) = lons.iter().fold((f64::MAX, f64::MIN), |(west, east), &lon| (west.min(lon), east.max(lon)));
        let middle = (west + east) / 2.0;
        let offset = short_way(middle - self.origin.lon) - middle;
        ring.iter().zip(lons).map(|(corner, lon)| self.at(lon + offset, corner.lat)).collect()
    }
}

/// An angle brought within ±180°.
fn short_way(degrees: f64) -> f64 {
    (degrees + 180.0).rem_euclid(360.0) - 180.0
}

impl Projection {
    /// Fits `region` into a frame `width` wide and at most `most_height` high. `None` if no site has coordinates.
    pub(crate) fn fit(region: &Region, width: f64, most_height: f64) -> Option<Self> {
        Self::fit_with(region, &[], width, most_height)
    }

    /// As [`Self::fit`], with room for `others` too, such as the bends of the roads.
    pub(crate) fn fit_with(region: &Region, others: &[Location], width: f64, most_height: f64) -> Option<Self> {
        let locations = || region.sites().iter().filter_map(|site| site.location);
        let degrees = Rect::around(locations().map(|location| Point { x: location.lon, y: location.lat }))?;
        let plane = Plane { origin: Location { lat: degrees.middle().y, lon: locations().next()?.lon } };
        let sites = Rect::around(locations().chain(others.iter().copied()).map(|location| plane.km(location)))?;
        let span = sites.width().max(sites.height()).max(1.0);
        let reach = sites.grown(BOUNDARY_REACH * span);
        let extents = rings(region).filter_map(|ring| Rect::around(plane.ring(ring).into_iter()));
        let outline = extents.filter(|extent| reach.holds(extent)).flat_map(|extent| extent.corners());
        let view = Rect::around(outline.chain(sites.grown(0.03 * span).corners()))?;
        let margins = 2.0 * MARGIN * width.min(most_height);
        let pixels_per_km = ((width - margins) / view.width()).min((most_height - margins) / view.height());
        let height = (pixels_per_km * view.height() + margins).max(0.4 * width.min(most_height)).round();
        Some(Self { width, height, pixels_per_km, plane, middle: view.middle() })
    }

    /// Where `location` is drawn.
    pub(crate) fn place(&self, location: Location) -> Point {
        self.pixel(self.plane.km(location))
    }

    /// What is drawn at `point`, unless that is past a pole.
    pub(crate) fn location(&self, point: Point) -> Option<Location> {
        let Location { lat, lon } = self.plane.origin;
        let east = self.middle.x + (point.x - self.width / 2.0) / self.pixels_per_km;
        let south = self.middle.y + (point.y - self.height / 2.0) / self.pixels_per_km;
        let lon = short_way(lon + east / (KM_PER_DEGREE * lat.to_radians().cos()));
        Some(Location { lat: lat - south / KM_PER_DEGREE, lon }).filter(|at| at.lat.abs() <= 90.0 && lon.is_finite())
    }

    fn pixel(&self, km: Point) -> Point {
        Point {
            x: self.width / 2.0 + self.pixels_per_km * (km.x - self.middle.x),
            y: self.height / 2.0 + self.pixels_per_km * (km.y - self.middle.y),
        }
    }

    /// The frame, in pixels.
    pub(crate) fn frame(&self) -> Rect {
        Rect { left: 0.0, top: 0.0, right: self.width, bottom: self.height }
    }

    /// Where the line through `locations` is drawn, without the bends that are too fine to see.
    pub(crate) fn line(&self, locations: &[Location]) -> Vec<Point> {
        let mut points: Vec<Point> = locations.iter().map(|&location| self.place(location)).collect();
        let end = points.pop();
        points.dedup_by(|next, kept| next.distance(*kept) < FINEST_BEND);
        points.extend(end);
        points
    }

    /// SVG path data for each area in view: the region's boundaries or, if it has none, the countries around it.
    pub(crate) fn outlines(&self, region: &Region) -> Vec<String> {
        let frame = self.frame().grown(2.0);
        match region.boundaries() {
            [] => self.paths(&wasteloc_data::outline(region.sites().iter().filter_map(|site| site.location)), frame),
            own => self.paths(own, frame),
        }
    }

    /// SVG path data for each of `areas` that shows within `frame`.
    pub(crate) fn paths(&self, areas: &[Boundary], frame: Rect) -> Vec<String> {
        let paths = areas.iter().map(|area| area.polygons.iter().flatten().map(|ring| self.ring(ring, frame)));
        paths.map(String::from_iter).filter(|path| !path.is_empty()).collect()
    }

    /// SVG path data for a ring, without the detail that is too fine to see or is out of view.
    fn ring(&self, ring: &[Location], frame: Rect) -> String {
        let mut points: Vec<Point> = self.plane.ring(ring).into_iter().map(|km| self.pixel(km)).collect();
        points.dedup_by(|next, kept| next.distance(*kept) < 1.0);
        let is_in_view = |points: &[Point]| Rect::around(points.iter().copied()).is_some_and(|it| it.overlaps(&frame));
        let mut kept: Vec<Point> = Vec::new();
        for point in points {
            // A corner that lies with both its neighbours beyond one edge of the frame changes nothing within it.
            if matches!(kept[..], [.., before, corner] if !is_in_view(&[before, corner, point])) {
                kept.pop();
            }
            kept.push(point);
        }
        if kept.len() < 3 || !is_in_view(&kept) { String::new() } else { path(&kept) + "Z" }
    }
}

fn rings(region: &Region) -> impl Iterator<Item = &Vec<Location>> {
    region.boundaries().iter().flat_map(|area| area.polygons.iter().flatten())
}

#[cfg(test)]
mod tests {
    use wasteloc_model::Site;

    use super::*;

    fn fit(places: &[(f64, f64)]) -> (Projection, Vec<Location>) {
        let sites = places.iter().enumerate().map(|(at, &(lat, lon))| Site::new(at.to_string(), 1.0).at(lat, lon));
        let region = Region::new(sites.collect()).unwrap();
        let locations = region.sites().iter().filter_map(|site| site.location).collect();
        (Projection::fit(&region, 500.0, 800.0).unwrap(), locations)
    }

    #[test]
    fn the_scale_is_true_even_across_the_180th_meridian() {
        for places in [[(60.0, 10.0), (60.3, 11.0)], [(-16.5, 179.8), (-16.8, -179.9)]] {
            let (projection, at) = fit(&places);
            let drawn_km = projection.place(at[0]).distance(projection.place(at[1])) / projection.pixels_per_km;
            assert!((drawn_km / at[0].km_to(at[1]) - 1.0).abs() < 0.005);
        }
    }

    #[test]
    fn a_point_leads_back_to_its_location() {
        let (projection, at) = fit(&[(-16.5, 179.8), (-16.8, -179.9)]);
        assert!(at.iter().all(|&it| projection.location(projection.place(it)).unwrap().km_to(it) < 1e-3));
        assert_eq!(projection.location(Point { x: 0.0, y: 1e9 }), None);
    }

    #[test]
    fn a_lone_site_and_a_row_of_sites_are_in_the_frame() {
        for places in [&[(40.0, -8.0)][..], &[(40.0, -8.0), (40.0, -7.0)], &[(90.0, 0.0), (90.0, 5.0)]] {
            let (projection, at) = fit(places);
            assert!(at.iter().all(|&location| projection.frame().holds(&projection.place(location).square(1.0))));
        }
    }
}
