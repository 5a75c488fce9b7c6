//! A map that a browser draws itself, so that it can pan and zoom: the same outlines, marks and lines, as JSON.

use serde_json::{Value, json};
use wasteloc_model::{Facility, Instance, Location, Plan, Region, Site};

use super::courses::Course;
use super::marks::{self, Mark};
use super::panel::widths;
use super::plants::Plants;
use super::projection::Projection;
use super::shapes::Point;
use super::subject::Subject;
use super::{Network, credits};
use crate::view::View;

/// The side of the frame that the sites are fitted to. Detail finer than its pixels is dropped.
const SIDE: f64 = 4000.0;

/// Where a region lies on the map, and what is drawn under it.
pub struct Atlas {
    projection: Projection,
    backdrop: Value,
}

impl Atlas {
    /// `None` if no site has coordinates.
    pub fn new(region: &Region) -> Option<Self> {
        let projection = Projection::fit(region, SIDE, SIDE)?;
        let reach = projection.frame().grown(SIDE);
        let near = projection.frame().grown(SIDE / 2.0);
        let places = region.sites().iter().filter_map(|site| site.location);
        let corners = near.corners().into_iter().filter_map(|corner| projection.location(corner));
        let world = projection.paths(&wasteloc_data::outline(places.chain(corners)), reach);
        let backdrop = json!({
            "pixels_per_km": projection.pixels_per_km,
            "credits": credits(region, !world.is_empty()),
            "world": world,
            "boundaries": projection.paths(region.boundaries(), reach),
        });
        Some(Self { projection, backdrop })
    }

    /// The scale, the outlines as SVG path data, and the credits.
    pub fn json(&self) -> &Value {
        &self.backdrop
    }

    /// Where `location` is drawn.
    pub fn place(&self, location: Location) -> [f64; 2] {
        rounded(self.projection.place(location))
    }

    /// What is drawn at a point, if it is on the Earth.
    pub fn location(&self, [x, y]: [f64; 2]) -> Option<Location> {
        self.projection.location(Point { x, y })
    }

    /// The lines, marks and legend of each network of a plan.
    pub fn networks(&self, instance: &Instance, plan: &Plan) -> Value {
        let view = View::new(instance, plan);
        let subject = Subject::new(&view, None, &[]);
        let plants = Plants::new(&view, plan.hosts(Facility::Incinerator));
        Network::shown(&view).iter().map(|&network| self.network(&subject, network, &plants)).collect()
    }

    fn network(&self, subject: &Subject, network: Network, plants: &Plants) -> Value {
        let view = subject.view;
        let sites = view.instance.sites();
        let is_recycling = network == Network::Recycling;
        let amount = |site: &Site| if is_recycling { site.recyclables } else { site.waste };
        let width = widths(sites.len(), sites.iter().map(amount).sum());
        let line = |Course { haul, points }: &Course| {
            let plant = plants.numbered(haul.to).filter(|_| haul.facility == Facility::Incinerator);
            json!({
                "leg": haul.leg.name(),
                "colour": plant.map(|plant| plant.colour),
                "shared": view.share(haul).is_some(),
                "width": (4.0 * width(haul.tonnes)).round() / 4.0,
                "points": self.projection.line(points).into_iter().map(rounded).collect::<Vec<_>>(),
            })
        };
        let marks = marks::of(subject, network, plants, &self.projection);
        let keys = marks::keys(&marks, false, f64::INFINITY).remove(0);
        let mark = |Mark { site, shape, radius, ring, plant, feeds, details, .. }| {
            let plant = plant.map(|plant| json!({"colour": plant.colour, "existing": plant.existing}));
            json!({"site": site, "shape": shape, "radius": radius, "ring": ring, "plant": plant, "feeds": feeds, "details": details})
        };
        let lines = subject.courses.iter().filter(|course| network.has(course.haul.facility)).map(line);
        let mut json = json!({
            "name": if is_recycling { "Recycling" } else { "Waste" },
            "numbered": !is_recycling && plants.are_numbered(),
            "keys": keys,
        });
        json["lines"] = lines.collect();
        json["marks"] = marks.into_iter().map(mark).collect();
        json
    }
}

fn rounded(point: Point) -> [f64; 2] {
    [point.x, point.y].map(|length| (100.0 * length).round() / 100.0)
}
