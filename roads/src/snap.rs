//! Snapping: the point of a road at which a site joins the network.
//!
//! The nearest road is often a scrap that leads nowhere, such as a yard behind a barrier. So a site joins the best
//! [`Grade`] of road that is not much farther than its nearest public street. It never joins a ferry, a
//! motor road, a bridge or a tunnel.

use rayon::prelude::*;
use wasteloc_model::Location;

use crate::network::{Dart, Network};
use crate::point::{METRES_PER_DEGREE, between, wrapped};
use crate::rules::{Access, Setting};
use crate::turns::TurnGraph;

/// A site with no road within this many metres cannot be routed.
pub(crate) const SEARCH_METRES: f64 = 5000.0;
/// How many metres beyond its nearest road a site may join a better one: about the radius of an old town's centre.
pub(crate) const SHIFT_METRES: f64 = 500.0;
/// A private road is a site's own if no public one is within this many metres of being as near: the depth of a plot.
const OWN_DRIVE_METRES: f64 = 25.0;
/// A strongly connected part is large if it has this many moves or is the longest. Yards and estates have fewer.
const LARGE_COMPONENT: u32 = 1000;
/// A site within this many centimetres of a junction is at it, and may leave by any of its roads.
const AT_JUNCTION: u32 = 50;
/// The side of a cell of the index, in degrees.
const CELL: f64 = 0.005;
const COLUMNS: i64 = (360.0 / CELL + 0.5) as i64;

/// How well an edge would serve a site, from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Grade {
    Unusable,
    /// Not in a large strongly connected part.
    Isolated,
    Connected,
}

/// The grade of each edge for one vehicle.
pub(crate) fn grades(network: &Network, truck: usize, graph: &TurnGraph) -> Vec<Grade> {
    let component = graph.components();
    let inner = || graph.moves.iter().filter(|step| component[step.from as usize] == component[step.to as usize]);
    // The centimetres and moves within each component.
    let mut sizes = vec![(0_u64, 0_u32); component.iter().max().map_or(0, |&last| last as usize + 1)];
    for step in inner() {
        let size = &mut sizes[component[step.to as usize] as usize];
        *size = (size.0 + u64::from(network.edge(step.dart).centimetres), size.1 + 1);
    }
    let longest = sizes.iter().copied().max();
    let is_usable = |edge| {
        network.edges[edge as usize].road.setting != Setting::Sealed
            && Dart::both(edge).into_iter().any(|dart| network.is_usable(dart, truck))
    };
    let mut grades: Vec<Grade> = (0..network.edges.len() as u32)
        .map(|edge| if is_usable(edge) { Grade::Isolated } else { Grade::Unusable })
        .collect();
    for step in inner() {
        let size = sizes[component[step.to as usize] as usize];
        let grade = &mut grades[step.dart.edge() as usize];
        if *grade == Grade::Isolated && (size.1 >= LARGE_COMPONENT || Some(size) == longest) {
            *grade = Grade::Connected;
        }
    }
    grades
}

/// The point of an edge that is nearest to a site.
#[derive(Clone, Copy)]
pub(crate) struct Snap {
    pub edge: u32,
    /// It lies at `share` of this segment of the edge's shape.
    segment: usize,
    share: f64,
    /// From the site.
    pub metres: f64,
}

impl Snap {
    /// The nearest of the best grade of `candidates`.
    pub fn choose(candidates: &[Self], grades: &[Grade], network: &Network, truck: usize) -> Option<Self> {
        let grade = |snap: &&Self| grades[snap.edge as usize];
        let best = candidates.iter().map(|snap| grade(&snap)).max().filter(|&best| best > Grade::Unusable)?;
        let remoteness = |snap: &Self| {
            let is_private =
                Dart::both(snap.edge).iter().all(|&it| network.passage(it, truck).access >= Access::Private);
            snap.metres + if is_private { OWN_DRIVE_METRES } else { 0.0 }
        };
        candidates
            .iter()
            .filter(|snap| grade(snap) == best)
            .min_by(|a, b| remoteness(a).total_cmp(&remoteness(b)))
            .copied()
    }

    pub fn setting(self, network: &Network) -> Setting {
        network.edges[self.edge as usize].road.setting
    }

    /// The darts that pass this point, each with the centimetres from its tail.
    pub fn positions(self, network: &Network) -> Vec<(Dart, u32)> {
        let [forward, backward] = Dart::both(self.edge);
        let edge = network.edge(forward);
        let segments = network.shape(edge).windows(2).map(|pair| pair[0].metres_to(pair[1])).enumerate();
        let passed = segments.take(self.segment + 1).map(|(at, m)| if at < self.segment { m } else { self.share * m });
        let offset = ((100.0 * passed.sum::<f64>()).round() as u32).min(edge.centimetres);
        let along = [(forward, offset), (backward, edge.centimetres - offset)];
        let Some(&(dart, _)) = along.iter().filter(|at| at.1 <= AT_JUNCTION).min_by_key(|at| at.1) else {
            return along.into();
        };
        let exits = network.exits(network.tail(dart)).iter();
        exits.flat_map(|&exit| [(exit, 0), (exit.reversed(), network.edge(exit).centimetres)]).collect()
    }
}

/// The edges that pass through each cell of a grid, as sorted pairs of cell and edge. Ferries are left out.
pub(crate) struct EdgeIndex<'a> {
    network: &'a Network,
    entries: Vec<(u32, u32)>,
}

fn cell(row: i64, column: i64) -> u32 {
    (row * COLUMNS + column.rem_euclid(COLUMNS)) as u32
}

fn row(lat: f64) -> i64 {
    ((lat.clamp(-90.0, 90.0) + 90.0) / CELL) as i64
}

fn column(lon: f64) -> i64 {
    (lon / CELL).floor() as i64
}

impl<'a> EdgeIndex<'a> {
    pub fn new(network: &'a Network) -> Self {
        let on_land = network.edges.par_iter().enumerate().filter(|(_, edge)| edge.road.setting != Setting::Ferry);
        let entries = on_land.flat_map_iter(|(number, edge)| {
            // Samples at most a cell apart, so that no point of the edge is farther than that from one.
            let samples = network.shape(edge).windows(2).flat_map(|pair| {
                let (from, to) = (pair[0].location(), pair[1].location());
                let steps = ((to.lat - from.lat).abs().max(wrapped(to.lon - from.lon).abs()) / CELL) as u32 + 1;
                (0..steps).map(move |step| between(from, to, f64::from(step) / f64::from(steps)))
            });
            let mut last = None;
            let cells = samples.map(|at| cell(row(at.lat), column(at.lon)));
            cells.filter(move |&cell| last.replace(cell) != Some(cell)).map(move |cell| (cell, number as u32))
        });
        let mut entries: Vec<(u32, u32)> = entries.collect();
        entries.par_sort_unstable();
        Self { network, entries }
    }

    /// The edges up to [`SHIFT_METRES`] beyond the nearest public street, nearest first. If there is no such street in
    /// range, all that are.
    pub fn candidates(&self, site: Location) -> Vec<Snap> {
        let is_street = |snap: &&Snap| {
            let road = self.network.edges[snap.edge as usize].road;
            road.is_public && road.setting != Setting::Sealed
        };
        let mut snaps = Vec::new();
        let mut farthest = SEARCH_METRES;
        for radius in [SHIFT_METRES / 2.0, SEARCH_METRES] {
            snaps = self.around(site, radius + SHIFT_METRES);
            snaps.sort_by(|a, b| a.metres.total_cmp(&b.metres));
            if let Some(street) = snaps.iter().find(is_street).filter(|street| street.metres <= radius) {
                farthest = street.metres + SHIFT_METRES;
                break;
            }
        }
        snaps.retain(|snap| snap.metres <= farthest);
        snaps
    }

    /// At least the edges within `metres`.
    fn around(&self, site: Location, metres: f64) -> Vec<Snap> {
        let (degrees, narrowing) = (metres / METRES_PER_DEGREE, site.lat.to_radians().cos());
        let (north, east) = (degrees + CELL, (degrees / narrowing + CELL).min(180.0));
        let mut edges = Vec::new();
        for row in row(site.lat - north)..=row(site.lat + north) {
            for cell in (column(site.lon - east)..=column(site.lon + east)).map(|column| cell(row, column)) {
                let entries = &self.entries[self.entries.partition_point(|entry| entry.0 < cell)..];
                edges.extend(entries.iter().take_while(|entry| entry.0 == cell).map(|entry| entry.1));
            }
        }
        edges.sort_unstable();
        edges.dedup();
        // In degrees of latitude, on the plane that touches the Earth at the site.
        let flat = |at: Location| (narrowing * wrapped(at.lon - site.lon), at.lat - site.lat);
        let nearest_point = |edge: u32| {
            let segments = self.network.shape(&self.network.edges[edge as usize]).windows(2).enumerate();
            let snaps = segments.map(|(segment, pair)| {
                let (from, to) = (pair[0].location(), pair[1].location());
                let ((x, y), (dx, dy)) = (flat(from), (narrowing * wrapped(to.lon - from.lon), to.lat - from.lat));
                let share = (-(x * dx + y * dy) / (dx * dx + dy * dy).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
                let metres = METRES_PER_DEGREE * ((x + share * dx).powi(2) + (y + share * dy).powi(2)).sqrt();
                Snap { edge, segment, share, metres }
            });
            snaps.min_by(|a, b| a.metres.total_cmp(&b.metres))
        };
        edges.into_iter().filter_map(nearest_point).collect()
    }
}
