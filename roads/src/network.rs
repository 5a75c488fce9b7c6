//! The road network: ways cut at their junctions into edges, each of which keeps its shape.
//!
//! A junction is a node where ways meet or end, or where a barrier stands. Ferries that cross at sea do not meet.
//! Junctions are numbered along a Z-order curve, so that neighbours on the map are neighbours in memory.

use std::collections::HashMap;
use std::ops::Range;

use rayon::prelude::*;
use wasteloc_model::Location;

use crate::crossings;
use crate::extract::{Element, Extract};
use crate::point::{Point, between};
use crate::rules::{Access, Barrier, Both, Passage, Road, Setting};
use crate::watch::{RoadError, Watch};
use crate::ways::KeptTags;

/// An edge and a direction along it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Dart(pub u32);

impl Dart {
    pub fn both(edge: u32) -> [Self; 2] {
        [Self(2 * edge), Self(2 * edge + 1)]
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn edge(self) -> u32 {
        self.0 / 2
    }

    pub fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub fn is_backward(self) -> bool {
        self.0 % 2 == 1
    }
}

pub(crate) struct Edge {
    ends: [u32; 2],
    points: Range<u32>,
    pub centimetres: u32,
    pub road: Road,
}

pub(crate) struct Network {
    pub edges: Vec<Edge>,
    points: Vec<Point>,
    /// The darts that leave junction `j` are `exits[first_exit[j]..first_exit[j + 1]]`.
    first_exit: Vec<u32>,
    exits: Vec<Dart>,
    /// For each junction that has a barrier, the id of its node and what it does.
    barriers: HashMap<u32, (i64, Both<Barrier>)>,
    /// Which junctions those are. It is asked at every turn, and is quicker to ask.
    has_barrier: Vec<bool>,
    /// The first edge and the id of each way.
    ways: Vec<(u32, i64)>,
    closures: HashMap<Element, KeptTags>,
}

/// Where the members of turn restrictions are in the network, by their ids.
#[derive(Default)]
pub(crate) struct Members {
    pub edges: HashMap<i64, Range<u32>>,
    pub junctions: HashMap<i64, u32>,
}

impl Network {
    pub fn new(extract: &mut Extract, watch: Watch) -> Result<(Self, Members), RoadError> {
        let closures = std::mem::take(&mut extract.closures);
        crossings::part_ferries(extract);
        let extract = &*extract;
        let (junction_of, junctions) = number_junctions(extract);
        watch.check()?;
        let mut members = Members::default();
        for restriction in &extract.restrictions {
            let ways = restriction.from.iter().chain(&restriction.via_ways).chain(&restriction.to);
            members.edges.extend(ways.map(|&way| (way, 0..0)));
            let junction = |id| Some((id, junction_of[extract.node_ids.binary_search(&id).ok()?]?.get() - 1));
            members.junctions.extend(restriction.via_node.and_then(junction));
        }

        let junction = |node: u32| junction_of[node as usize].map(|number| number.get() - 1);
        let (mut edges, mut points) = (Vec::new(), Vec::with_capacity(extract.way_nodes.len()));
        let mut ferries = Vec::new();
        let mut ways = Vec::with_capacity(extract.ways.len());
        for (way, nodes) in extract.ways.iter().zip(way_nodes(extract)) {
            let first_edge = edges.len() as u32;
            ways.push((first_edge, way.id));
            for run in runs(extract, nodes) {
                let mut start = None;
                for &node in run {
                    let at = points.len() as u32;
                    points.push(extract.points[node as usize]);
                    let Some(here) = junction(node) else { continue };
                    if let Some((there, first)) = start.replace((here, at)) {
                        edges.push(Edge { ends: [there, here], points: first..at + 1, centimetres: 0, road: way.road });
                    }
                }
            }
            let own = first_edge..edges.len() as u32;
            ferries.extend(way.road.seconds.map(|seconds| (own.clone(), seconds)));
            members.edges.entry(way.id).and_modify(|edges| *edges = own);
        }
        watch.check()?;
        edges.par_iter_mut().for_each(|edge| {
            let shape = &points[edge.points.start as usize..edge.points.end as usize];
            edge.centimetres =
                (100.0 * shape.windows(2).map(|pair| pair[0].metres_to(pair[1])).sum::<f64>()).round() as u32;
        });
        // From here on, a ferry's duration is shared among its edges.
        for (own, seconds) in ferries {
            let own = &mut edges[own.start as usize..own.end as usize];
            let whole = own.iter().map(|edge| edge.centimetres as f32).sum::<f32>().max(1.0);
            own.iter_mut().for_each(|edge| edge.road.seconds = Some(seconds * edge.centimetres as f32 / whole));
        }

        let placed = |&(node, effect): &(u32, _)| Some((junction(node)?, (extract.node_ids[node as usize], effect)));
        let barriers: HashMap<_, _> = extract.barriers.iter().filter_map(placed).collect();
        let mut has_barrier = vec![false; junctions];
        barriers.keys().for_each(|&junction| has_barrier[junction as usize] = true);
        let mut network =
            Self { edges, points, first_exit: Vec::new(), exits: Vec::new(), barriers, has_barrier, ways, closures };
        let mut exits: Vec<(u32, Dart)> = network.darts().map(|dart| (network.tail(dart), dart)).collect();
        exits.par_sort_unstable();
        network.first_exit = vec![0; junctions + 1];
        exits.iter().for_each(|&(tail, _)| network.first_exit[tail as usize + 1] += 1);
        (0..junctions).for_each(|junction| network.first_exit[junction + 1] += network.first_exit[junction]);
        network.exits = exits.iter().map(|&(_, dart)| dart).collect();
        watch.check()?;
        Ok((network, members))
    }

    pub fn junctions(&self) -> u32 {
        self.first_exit.len() as u32 - 1
    }

    pub fn darts(&self) -> impl Iterator<Item = Dart> + use<> {
        (0..2 * self.edges.len() as u32).map(Dart)
    }

    pub fn edge(&self, dart: Dart) -> &Edge {
        &self.edges[dart.index() / 2]
    }

    pub fn tail(&self, dart: Dart) -> u32 {
        self.edge(dart).ends[dart.index() % 2]
    }

    pub fn head(&self, dart: Dart) -> u32 {
        self.tail(dart.reversed())
    }

    /// The darts that leave a junction, whether or not a vehicle may take them.
    pub fn exits(&self, junction: u32) -> &[Dart] {
        &self.exits[self.first_exit[junction as usize] as usize..self.first_exit[junction as usize + 1] as usize]
    }

    pub fn passage(&self, dart: Dart, truck: usize) -> Passage {
        self.edge(dart).road.passages[truck][dart.index() % 2]
    }

    pub fn is_usable(&self, dart: Dart, truck: usize) -> bool {
        self.passage(dart, truck).access != Access::Closed
    }

    pub fn barrier(&self, junction: u32, truck: usize) -> Barrier {
        if self.has_barrier[junction as usize] { self.barriers[&junction].1[truck] } else { Barrier::NONE }
    }

    /// Each junction that has a barrier, in no order.
    pub fn barriers(&self, truck: usize) -> impl Iterator<Item = (u32, Barrier)> {
        self.barriers.iter().map(move |(&junction, (_, effect))| (junction, effect[truck]))
    }

    /// Opens a dart, and the barriers at its ends, to through traffic.
    pub fn open(&mut self, dart: Dart, truck: usize) {
        self.edges[dart.index() / 2].road.passages[truck][dart.index() % 2].access = Access::Open;
        for junction in [self.tail(dart), self.head(dart)] {
            if let Some((_, effect)) = self.barriers.get_mut(&junction) {
                effect[truck].access = Access::Open;
            }
        }
    }

    /// The way that a dart is part of.
    pub fn way(&self, dart: Dart) -> Element {
        Element::Way(self.ways[self.ways.partition_point(|way| way.0 <= dart.edge()) - 1].1)
    }

    /// Every dart of a way.
    pub fn darts_of(&self, way: Element) -> Vec<Dart> {
        let Some(at) = self.ways.iter().position(|&(_, id)| Element::Way(id) == way) else { return Vec::new() };
        let end = self.ways.get(at + 1).map_or(self.edges.len() as u32, |next| next.0);
        (self.ways[at].0..end).flat_map(Dart::both).collect()
    }

    pub fn barrier_node(&self, junction: u32) -> Option<Element> {
        self.barriers.get(&junction).map(|&(id, _)| Element::Node(id))
    }

    /// The tags of a way or a node, if it is closed to a truck for another reason than being one-way.
    pub fn tags(&self, element: Element) -> Option<Vec<(&str, &str)>> {
        self.closures.get(&element).map(KeptTags::list)
    }

    /// Whether any road or barrier tells the two trucks apart.
    pub fn parts_the_trucks(&self) -> bool {
        self.edges.iter().any(|edge| edge.road.passages[0] != edge.road.passages[1])
            || self.barriers.values().any(|(_, effect)| effect[0] != effect[1])
    }

    /// The points of an edge, in the order of its way.
    pub fn shape(&self, edge: &Edge) -> &[Point] {
        &self.points[edge.points.start as usize..edge.points.end as usize]
    }

    /// Adds to `line` the part of `dart` that lies between two distances from its tail, in centimetres.
    pub fn trace(&self, dart: Dart, part: Range<u32>, line: &mut Vec<Location>) {
        let edge = self.edge(dart);
        let mut shape = self.shape(edge).to_vec();
        if dart.is_backward() {
            shape.reverse();
        }
        let start = f64::from(part.start);
        let end = if part.end == edge.centimetres { f64::INFINITY } else { f64::from(part.end) };
        let mut passed = 0.0;
        for pair in shape.windows(2) {
            let (from, to, length) = (pair[0].location(), pair[1].location(), 100.0 * pair[0].metres_to(pair[1]));
            if length > 0.0 && passed + length >= start && passed <= end {
                let at = |mark: f64| {
                    if mark >= passed + length { to } else { between(from, to, (mark - passed).max(0.0) / length) }
                };
                line.extend([at(start), at(end)]);
            }
            passed += length;
        }
    }
}

fn way_nodes(extract: &Extract) -> impl Iterator<Item = &[u32]> {
    let mut rest = &extract.way_nodes[..];
    extract.ways.iter().map(move |way| rest.split_off(..way.nodes as usize).unwrap_or_default())
}

/// The stretches of a way that lie within the extract. No road is drawn across the gap between two of them.
fn runs<'a>(extract: &Extract, nodes: &'a [u32]) -> impl Iterator<Item = &'a [u32]> {
    nodes.split(|&node| extract.points[node as usize] == Point::MISSING).filter(|run| run.len() > 1)
}

/// For each node that is a junction, one more than its number; and the count of junctions.
fn number_junctions(extract: &Extract) -> (Vec<Option<std::num::NonZeroU32>>, usize) {
    let mut uses = vec![0_u8; extract.points.len()];
    let mut count = |node: u32| uses[node as usize] = uses[node as usize].saturating_add(1);
    let mut afloat = Vec::new();
    for (way, nodes) in extract.ways.iter().zip(way_nodes(extract)) {
        for run in runs(extract, nodes) {
            let ends = [run[0], run[run.len() - 1]];
            let between = &run[1..run.len() - 1];
            ends.into_iter().chain(ends).for_each(&mut count);
            if way.road.setting == Setting::Ferry {
                afloat.extend_from_slice(between);
            } else {
                between.iter().copied().for_each(&mut count);
            }
        }
    }
    extract.barriers.iter().for_each(|&(node, _)| count(node));
    // On its way, a ferry calls only where a road touches it or another ferry ends.
    for node in afloat {
        uses[node as usize] = uses[node as usize].saturating_mul(2);
    }
    let junctions = (0..uses.len()).filter(|&node| uses[node] > 1);
    let mut junctions: Vec<(u64, usize)> = junctions.map(|node| (extract.points[node].z_order(), node)).collect();
    junctions.par_sort_unstable();
    let mut junction_of = vec![None; uses.len()];
    junctions.iter().zip(1..).for_each(|(&(_, node), number)| junction_of[node] = std::num::NonZeroU32::new(number));
    (junction_of, junctions.len())
}
