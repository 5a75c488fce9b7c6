//! Lays out one network of a plan: its lines, marks, names and legend. The template only draws them.

use serde::Serialize;
use wasteloc_model::{Facility, Haul, Leg, Site};

use super::courses::Course;
use super::labels::{self, Label};
use super::marks::{self, Key, Mark};
use super::plants::{Plant, Plants};
use super::projection::Projection;
use super::shapes::{Point, path};
use super::subject::Subject;
use super::{Network, details};
use crate::number::{round_below, tonnes};

#[derive(Serialize)]
pub(super) struct Panel {
    title: String,
    lines: Vec<Line>,
    marks: Vec<Mark>,
    labels: Vec<Label>,
    /// The rows of the legend's marks.
    keys: Vec<Vec<Key>>,
    /// Tonnages and their line widths, for the legend.
    weights: Vec<(String, f64)>,
    when: &'static str,
    /// The incinerators, for the legend.
    plants: Vec<Plant>,
    /// Whether they have numbers and colours.
    numbered: bool,
}

#[derive(Serialize)]
struct Line {
    leg: &'static str,
    /// That of the plant to which it leads, if there are several.
    colour: Option<&'static str>,
    /// Whether it is one share of a split town.
    shared: bool,
    #[serde(skip)]
    points: Vec<Point>,
    path: String,
    width: f64,
    details: String,
}

impl Panel {
    /// `all_plants` has the sites of the incinerators in every panel, in ascending order.
    pub(super) fn new(subject: &Subject, network: Network, all_plants: &[usize], projection: &Projection) -> Self {
        let view = subject.view;
        let sites = view.instance.sites();
        let recycling = network == Network::Recycling;
        let amount = |site: &Site| if recycling { site.recyclables } else { site.waste };
        let width = widths(sites.len(), sites.iter().map(amount).sum());

        let plants = Plants::new(view, all_plants);
        let courses = || subject.courses.iter().filter(|course| network.has(course.haul.facility));
        let line = |Course { haul, points }: &Course| {
            let &Haul { leg, facility, to, tonnes, .. } = haul;
            let points = projection.line(points);
            Line {
                leg: leg.name(),
                colour: plants.numbered(to).filter(|_| facility == Facility::Incinerator).map(|plant| plant.colour),
                shared: view.share(haul).is_some(),
                path: path(&points),
                points,
                width: width(tonnes),
                details: details::of_haul(view, haul),
            }
        };
        let mut lines: Vec<Line> = courses().map(line).collect();
        // The lines that tell plants apart go on top, and transfers above all.
        lines.sort_by_key(|line| line.colour.map(|_| line.leg == Leg::Transfer.name()));
        let heaviest = courses().map(|course| course.haul.tonnes).fold(0.0, f64::max);
        let samples = [heaviest / 20.0, heaviest / 4.0, heaviest].into_iter().filter(|&sample| sample >= 1.0);
        let weights = samples.map(round_below).map(|sample| (tonnes(sample), width(sample))).collect();

        let marks = marks::of(subject, network, &plants, projection);
        let segments: Vec<[Point; 2]> =
            lines.iter().flat_map(|line| line.points.windows(2)).map(|ends| [ends[0], ends[1]]).collect();
        let anchors = marks::anchors(view, &plants, &marks, amount);
        let labels = labels::place(&anchors, &segments, projection.frame().grown(-3.0), marks::is_crowded(view));
        let name = if recycling { "Recycling" } else { "Waste" };
        let title = subject.title.map_or(name.to_owned(), |title| format!("{name}: {}", title.to_lowercase()));
        let numbered = !recycling && plants.are_numbered();
        let plants = if recycling { Vec::new() } else { plants.key(view) };
        let keys = marks::keys(&marks, !plants.is_empty(), projection.width);
        Self { title, lines, marks, labels, keys, weights, when: view.when(), plants, numbered }
    }
}

/// The width of a line for its tonnes, among so many `sites` with a `total` between them.
pub(super) fn widths(sites: usize, total: f64) -> impl Fn(f64) -> f64 {
    // Among more sites each haul is a smaller share of the total, so the scale grows with their number.
    let scale = (5.5 * (sites as f64).powf(0.2)).min(22.0);
    move |tonnes| (0.4 + scale * (tonnes / total).sqrt()).min(14.0)
}

/// A round distance and its length on the map.
#[derive(Serialize)]
pub(super) struct ScaleBar {
    text: String,
    length: f64,
}

impl ScaleBar {
    pub(super) fn new(projection: &Projection) -> Self {
        let km = round_below(130.0 / projection.pixels_per_km);
        let text = if km < 1.0 { format!("{:.0} m", 1000.0 * km) } else { format!("{km:.0} km") };
        Self { text, length: km * projection.pixels_per_km }
    }
}
