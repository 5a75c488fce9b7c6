//! Lays out one network of a plan: its lines, marks, names and legend. The template only draws them.

use std::cmp::Reverse;

use serde::Serialize;
use wasteloc_model::{Facility, Site, printable};

use super::courses::Course;
use super::labels::{self, Anchor, Label};
use super::plants::{Plant, Plants};
use super::projection::Projection;
use super::shapes::{Point, path};
use super::{Network, details};
use crate::number::{round_below, tonnes};
use crate::view::{Leg, Open, View};

/// Beyond this many sites, marks and names are drawn smaller.
const CROWD: usize = 120;
/// Facilities within this many pixels compete for room to be named.
const NEIGHBOURHOOD: f64 = 30.0;

#[derive(Serialize)]
pub(super) struct Panel {
    title: &'static str,
    lines: Vec<Line>,
    /// In drawing order: towns, incinerators, then the other facilities, so that one at its site shows on top.
    marks: Vec<Mark>,
    labels: Vec<Label>,
    /// Tonnages and their line widths, for the legend.
    weights: Vec<(String, f64)>,
    /// The incinerators, for the legend.
    plants: Vec<Plant>,
}

#[derive(Serialize)]
struct Line {
    leg: &'static str,
    /// That of the plant to which it leads, if there are several.
    colour: Option<&'static str>,
    #[serde(skip)]
    points: Vec<Point>,
    path: String,
    width: f64,
    details: String,
}

#[derive(Serialize)]
struct Mark {
    #[serde(skip)]
    site: usize,
    shape: Shape,
    at: Point,
    radius: f64,
    /// The radius of the ring round an idle facility.
    ring: Option<f64>,
    /// The incinerator that it stands for.
    plant: Option<Plant>,
    /// For a station among several plants, the colour of each that it feeds.
    feeds: Vec<&'static str>,
    details: String,
}

/// Of two at one site, the earlier is the larger.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
enum Shape {
    Incinerator,
    New,
    Existing,
    Centre,
    Town,
}

impl Shape {
    fn of(open: &Open) -> Self {
        match open.facility {
            Facility::Station if open.existing => Self::Existing,
            Facility::Station => Self::New,
            Facility::Centre => Self::Centre,
            _ => Self::Incinerator,
        }
    }

    /// Half the width of the mark.
    fn radius(self, crowded: bool) -> f64 {
        let (roomy, tight) = match self {
            Self::Incinerator => (13.0, 11.0),
            Self::New | Self::Existing => (6.0, 4.5),
            Self::Centre => (8.0, 6.0),
            Self::Town => (2.8, 1.7),
        };
        if crowded { tight } else { roomy }
    }
}

impl Panel {
    pub(super) fn new(view: &View, courses: &[Course], network: Network, projection: &Projection) -> Self {
        let (sites, recycling) = (view.instance.sites(), network == Network::Recycling);
        let amount = |site: &Site| if recycling { site.recyclables } else { site.waste };
        let place = |site: usize| sites[site].location.map(|location| projection.place(location));
        let crowded = sites.len() > CROWD;
        let total: f64 = sites.iter().map(amount).sum();
        // Among more sites each haul is a smaller share of the total, so the scale grows with their number.
        let scale = (5.5 * (sites.len() as f64).powf(0.2)).min(22.0);
        let width = |tonnes: f64| (0.4 + scale * (tonnes / total).sqrt()).min(14.0);

        let plants = Plants::new(view);
        let (mut lines, mut heaviest) = (Vec::new(), 0.0_f64);
        for Course { haul, points } in courses.iter().filter(|it| (it.haul.leg == Leg::Recycling) == recycling) {
            let is_final = haul.leg == Leg::Transfer || !recycling && view.direct(haul.from).is_some();
            let colour = plants.numbered(haul.to).filter(|_| is_final).map(|plant| plant.colour);
            let (points, details) = (projection.line(points), details::of_haul(view, haul));
            let path = path(&points);
            lines.push(Line { leg: haul.leg.name(), colour, points, path, width: width(haul.tonnes), details });
            heaviest = heaviest.max(haul.tonnes);
        }
        // The lines that tell plants apart go on top, and transfers above all.
        lines.sort_by_key(|line| line.colour.map(|_| line.leg == Leg::Transfer.name()));
        let samples = [heaviest / 20.0, heaviest / 4.0, heaviest].into_iter().filter(|&sample| sample >= 1.0);
        let weights = samples.map(round_below).map(|sample| (tonnes(sample), width(sample))).collect();

        let facilities = || view.open.iter().filter(|open| (open.facility == Facility::Centre) == recycling);
        let towns = (0..sites.len()).filter(|&site| facilities().all(|open| open.site != site));
        let mark = |site: usize, shape: Shape, idle: bool| {
            let holds_another = shape == Shape::Incinerator && view.plan.stations.contains(&site);
            let radius = shape.radius(crowded) * if holds_another { 1.6 } else { 1.0 };
            let ring = idle.then_some(1.5 * radius + 1.0);
            let plant = plants.at(site).filter(|_| shape == Shape::Incinerator).cloned();
            let fed =
                if matches!(shape, Shape::New | Shape::Existing) { plants.fed_by(view, site) } else { Vec::new() };
            let feeds = fed.into_iter().map(|plant| plant.colour).collect();
            Some(Mark {
                site,
                shape,
                at: place(site)?,
                radius,
                ring,
                plant,
                feeds,
                details: details::of_site(view, site),
            })
        };
        let mut marks: Vec<Mark> = towns.filter_map(|site| mark(site, Shape::Town, false)).collect();
        marks.extend(facilities().filter_map(|open| mark(open.site, Shape::of(open), open.is_idle())));

        let segments: Vec<[Point; 2]> =
            lines.iter().flat_map(|line| line.points.windows(2)).map(|ends| [ends[0], ends[1]]).collect();
        let anchors = anchors(view, &plants, &marks, amount);
        let labels = labels::place(&anchors, &segments, projection.frame().grown(-3.0), crowded);
        let title = if recycling { "Recycling" } else { "Waste" };
        Self { title, lines, marks, labels, weights, plants: if recycling { Vec::new() } else { plants.key(view) } }
    }
}

/// One anchor for each marked site: incinerators, the facilities with least room, and then towns by tonnage.
fn anchors(view: &View, plants: &Plants, marks: &[Mark], amount: impl Fn(&Site) -> f64) -> Vec<Anchor> {
    let mut marks: Vec<&Mark> = marks.iter().collect();
    marks.sort_by_key(|mark| (mark.site, mark.shape));
    marks.dedup_by_key(|mark| mark.site);
    let facilities: Vec<Point> = marks.iter().filter(|mark| mark.shape != Shape::Town).map(|mark| mark.at).collect();
    marks.sort_by_cached_key(|mark| {
        Reverse(match mark.shape {
            Shape::Incinerator => (2, 0),
            Shape::Town => (0, amount(&view.instance.sites()[mark.site]) as usize),
            _ => (1, facilities.iter().filter(|other| other.distance(mark.at) < NEIGHBOURHOOD).count()),
        })
    });
    let anchor = |mark: &Mark| Anchor {
        name: name(view, plants, mark),
        at: mark.at,
        radius: mark.ring.unwrap_or(mark.radius),
        is_facility: mark.shape != Shape::Town,
    };
    marks.into_iter().map(anchor).collect()
}

/// Among several plants, each one's name has its number, and each station's has the numbers of those that it feeds.
fn name(view: &View, plants: &Plants, mark: &Mark) -> String {
    let mut name = labels::shortened(&printable(view.name(mark.site)));
    if let Some(number) = mark.plant.as_ref().and_then(|plant| plant.number) {
        name = format!("{number}. {name}");
    }
    let fed = if mark.shape == Shape::Centre || mark.shape == Shape::Town {
        Vec::new()
    } else {
        plants.fed_by(view, mark.site)
    };
    let numbers: Vec<String> = fed.iter().filter_map(|plant| Some(plant.number?.to_string())).collect();
    if numbers.is_empty() { name } else { format!("{name} → {}", numbers.join(", ")) }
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
