//! The marks of one panel: a shape for each site and facility, the names that they would like, and their legend.

use std::cmp::Reverse;

use serde::Serialize;
use wasteloc_model::{Choice, Facility, Site, printable};

use super::labels::{self, Anchor};
use super::plants::{Plant, Plants};
use super::projection::Projection;
use super::shapes::Point;
use super::subject::Subject;
use super::{Network, details};
use crate::view::{KINDS, Open, View};

/// Beyond this many sites, marks and names are drawn smaller.
const CROWD: usize = 120;
/// Facilities within this many pixels compete for room to be named.
const NEIGHBOURHOOD: f64 = 30.0;

#[derive(Serialize)]
pub(super) struct Mark {
    pub(super) site: usize,
    pub(super) shape: Shape,
    /// Its shape, or `town` for all that is no facility.
    class: Shape,
    at: Point,
    pub(super) radius: f64,
    /// The radius of the ring round an idle facility.
    pub(super) ring: Option<f64>,
    /// The incinerator that it stands for.
    pub(super) plant: Option<Plant>,
    /// For a station among several plants, the colour of each that it feeds.
    pub(super) feeds: Vec<&'static str>,
    pub(super) details: String,
}

/// In the order of the legend. Of two at one site, the earlier carries the name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Shape {
    Incinerator,
    ClosedPlant,
    /// A new station.
    New,
    /// An existing station.
    Existing,
    ClosedStation,
    Centre,
    KeptCentre,
    ClosedCentre,
    Town,
    /// A town that sends elsewhere than in the baseline.
    Moved,
    Split,
    /// A candidate site that is no town, and is not used.
    Plot,
    /// Only for the legend: the ring.
    Idle,
}

impl Shape {
    fn of(open: &Open) -> Self {
        match open.facility {
            Facility::Station if open.existing => Self::Existing,
            Facility::Station => Self::New,
            Facility::Centre if open.existing => Self::KeptCentre,
            Facility::Centre => Self::Centre,
            _ => Self::Incinerator,
        }
    }

    fn closed(facility: Facility) -> Self {
        match facility {
            Facility::Station => Self::ClosedStation,
            Facility::Centre => Self::ClosedCentre,
            _ => Self::ClosedPlant,
        }
    }

    fn is_facility(self) -> bool {
        self < Self::Town
    }

    /// Half the width of the mark: where there is room, in a crowd, and in the legend.
    fn radii(self) -> [f64; 3] {
        match self {
            Self::Incinerator | Self::ClosedPlant => [13.0, 11.0, 8.0],
            Self::New | Self::Existing | Self::ClosedStation => [6.0, 4.5, 5.5],
            Self::Centre | Self::KeptCentre | Self::ClosedCentre => [8.0, 6.0, 7.0],
            Self::Town | Self::Plot => [2.8, 1.7, 2.8],
            Self::Moved => [3.8, 2.4, 3.8],
            Self::Split => [4.6, 3.2, 4.6],
            Self::Idle => [8.0; 3],
        }
    }

    fn meaning(self) -> &'static str {
        match self {
            Self::Incinerator => "Incinerator",
            Self::ClosedPlant => "Closed plant",
            Self::New => "New station",
            Self::Existing => "Existing station",
            Self::ClosedStation => "Closed station",
            Self::Centre => "New recycling centre",
            Self::KeptCentre => "Existing centre",
            Self::ClosedCentre => "Closed centre",
            Self::Town => "Town",
            Self::Moved => "Town that sends elsewhere",
            Self::Split => "Split town",
            Self::Plot => "Unused site",
            Self::Idle => "Idle facility",
        }
    }
}

pub(super) fn is_crowded(view: &View) -> bool {
    view.instance.sites().len() > CROWD
}

/// In drawing order: towns, incinerators, then the other facilities, so that one at its site shows on top.
/// Closures come last of their kind, so that a crowd does not hide them.
pub(super) fn of(subject: &Subject, network: Network, plants: &Plants, projection: &Projection) -> Vec<Mark> {
    let view = subject.view;
    let open = view.open.iter().map(|open| (open.facility, open.site, Shape::of(open), open.is_idle()));
    let closed = view.closed.iter().map(|&(facility, site)| (facility, site, Shape::closed(facility), false));
    let mut facilities: Vec<_> = open.chain(closed).filter(|&(facility, ..)| network.has(facility)).collect();
    facilities.sort_by_key(|&(facility, ..)| facility != Facility::Incinerator);
    let mut hosted = vec![0; view.instance.sites().len()];
    for &(_, site, ..) in &facilities {
        hosted[site] += 1;
    }

    let mark = |site: usize, shape: Shape, is_idle: bool| {
        let holds_another = hosted[site] > 1 && matches!(shape, Shape::Incinerator | Shape::ClosedPlant);
        let radius = shape.radii()[usize::from(is_crowded(view))] * if holds_another { 1.6 } else { 1.0 };
        let fed = if matches!(shape, Shape::New | Shape::Existing) { plants.fed_by(view, site) } else { Vec::new() };
        Some(Mark {
            site,
            shape,
            class: if shape.is_facility() { shape } else { Shape::Town },
            at: projection.place(view.instance.sites()[site].location?),
            radius,
            ring: is_idle.then_some(1.5 * radius + 1.0),
            plant: plants.at(site).filter(|_| shape == Shape::Incinerator).cloned(),
            feeds: fed.into_iter().map(|plant| plant.colour).collect(),
            details: details::of_site(view, site),
        })
    };
    let others = (0..hosted.len()).filter(|&site| hosted[site] == 0);
    let mut marks: Vec<Mark> =
        others.filter_map(|site| mark(site, plain_shape(subject, network, site)?, false)).collect();
    marks.extend(facilities.into_iter().filter_map(|(_, site, shape, is_idle)| mark(site, shape, is_idle)));
    marks
}

/// The shape of a site without a facility. `None` for one that only the other network has any use for.
fn plain_shape(subject: &Subject, network: Network, site: usize) -> Option<Shape> {
    let instance = subject.view.instance;
    let Site { waste, recyclables, population, .. } = instance.sites()[site];
    let leg = network.leg();
    if waste + recyclables + population.unwrap_or(0.0) == 0.0 {
        let could_host = |&kind: &Facility| network.has(kind) && instance.choice(kind, site) != Choice::Closed;
        KINDS.iter().any(could_host).then_some(Shape::Plot)
    } else if subject.view.sent(leg, site).count() > 1 {
        Some(Shape::Split)
    } else if subject.moves.iter().any(|it| (it.leg, it.from) == (leg, site)) {
        Some(Shape::Moved)
    } else {
        Some(Shape::Town)
    }
}

/// One anchor for each marked site: incinerators, the facilities with least room, and then towns by tonnage.
pub(super) fn anchors(view: &View, plants: &Plants, marks: &[Mark], amount: impl Fn(&Site) -> f64) -> Vec<Anchor> {
    let mut marks: Vec<&Mark> = marks.iter().collect();
    marks.sort_by_key(|mark| (mark.site, mark.shape));
    marks.dedup_by_key(|mark| mark.site);
    let facilities: Vec<Point> = marks.iter().filter(|mark| mark.shape.is_facility()).map(|mark| mark.at).collect();
    marks.sort_by_cached_key(|mark| {
        Reverse(match mark.class {
            Shape::Incinerator => (2, 0),
            Shape::Town => (0, amount(&view.instance.sites()[mark.site]) as usize),
            _ => (1, facilities.iter().filter(|other| other.distance(mark.at) < NEIGHBOURHOOD).count()),
        })
    });
    let anchor = |mark: &Mark| Anchor {
        name: name(view, plants, mark),
        at: mark.at,
        radius: mark.ring.unwrap_or(mark.radius),
        is_facility: mark.shape.is_facility(),
    };
    marks.into_iter().map(anchor).collect()
}

/// Among several plants, each one's name has its number, and each station's has the numbers of those that it feeds.
fn name(view: &View, plants: &Plants, mark: &Mark) -> String {
    let mut name = labels::shortened(&printable(view.name(mark.site)));
    if let Some(number) = mark.plant.as_ref().and_then(|plant| plant.number) {
        name = format!("{number}. {name}");
    }
    let fed = if mark.shape <= Shape::Existing { plants.fed_by(view, mark.site) } else { Vec::new() };
    let numbers: Vec<String> = fed.iter().filter_map(|plant| Some(plant.number?.to_string())).collect();
    if numbers.is_empty() { name } else { format!("{name} → {}", numbers.join(", ")) }
}

/// A mark in the legend.
#[derive(Serialize)]
pub(super) struct Key {
    shape: Shape,
    radius: f64,
    text: &'static str,
    x: f64,
}

/// The shapes among `marks`, in one or more rows of this `width`. Plants that are `listed` apart need no key.
pub(super) fn keys(marks: &[Mark], are_plants_listed: bool, width: f64) -> Vec<Vec<Key>> {
    let rings = marks.iter().filter_map(|mark| mark.ring.map(|_| Shape::Idle));
    let mut shapes: Vec<Shape> = marks.iter().map(|mark| mark.shape).chain(rings).collect();
    shapes.retain(|&shape| shape != Shape::Incinerator || !are_plants_listed);
    shapes.sort_unstable();
    shapes.dedup();
    let mut rows = Vec::new();
    let mut row = Vec::new();
    let mut x = 0.0;
    for shape in shapes {
        let text = shape.meaning();
        let room = 34.0 + 6.0 * text.len() as f64;
        if x + room > width {
            rows.push(std::mem::take(&mut row));
            x = 0.0;
        }
        row.push(Key { shape, radius: shape.radii()[2], text, x });
        x += room;
    }
    rows.push(row);
    rows
}
