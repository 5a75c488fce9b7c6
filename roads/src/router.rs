//! One vehicle's routes between the sites: weighs its moves, attaches the sites, and asks the core.
//!
//! Each site has a source vertex and a target vertex of its own, joined to the graph by parts of the darts on which it
//! lies. So no route passes through a site, or uses one to turn round.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use rayon::prelude::*;
use wasteloc_model::{Distances, Location};

use crate::Route;
use crate::contraction::Graph;
use crate::network::{Dart, Network};
use crate::search::Core;
use crate::snap::Snap;
use crate::turns::TurnGraph;
use crate::watch::{Meter, RoadError};
use crate::zones::{Entry, Zones};

/// No dart weighs more, so that a damaged duration cannot pass for a private zone.
const HEAVIEST: u64 = 1 << 40;
/// The wait at a gate.
const GATE_MILLISECONDS: u64 = 60_000;

/// A vehicle, and how it weighs the roads: in milliseconds or in centimetres.
#[derive(Clone, Copy)]
pub(crate) struct Driver<'a> {
    pub network: &'a Network,
    pub truck: usize,
    pub route: Route,
    pub zones: &'a Zones,
}

impl Driver<'_> {
    /// The weight of part of a dart. What happens at a junction is charged to the darts that leave it.
    fn weight(self, dart: Dart, part: &Range<u32>, entry: Entry) -> u64 {
        let Self { network, truck, .. } = self;
        let (edge, passage, length) = (network.edge(dart), network.passage(dart, truck), part.len() as u64);
        let mut weight = match (self.route, edge.road.seconds) {
            (Route::Shortest, _) => length,
            (_, Some(seconds)) => {
                (1e3 * f64::from(seconds) * length as f64 / f64::from(edge.centimetres.max(1))) as u64
            }
            (_, None) => 36 * length / u64::from(passage.km_per_hour),
        }
        .min(HEAVIEST);
        if part.start == 0 && part.end > 0 {
            let barrier = network.barrier(network.tail(dart), truck);
            weight += entry.weight();
            weight += u64::from(barrier.is_gate && self.route == Route::Fastest) * GATE_MILLISECONDS;
        }
        weight
    }
}

/// Of `n` sites, site `s` has the source `s` and the target `n + s` in the core.
pub(crate) struct Router {
    core: Core,
    sites: u32,
    /// An arc is labelled by its dart. Labels from the number of darts on stand for these parts of darts.
    parts: Vec<(Dart, Range<u32>)>,
}

impl Router {
    pub fn new(driver: Driver, turns: TurnGraph, snaps: &[Option<Snap>], meter: &Meter) -> Result<Self, RoadError> {
        let (network, terminals, sites) = (driver.network, turns.vertices as u32, snaps.len() as u32);
        let mut on_dart = BTreeMap::<Dart, Vec<(u32, u32)>>::new();
        for (site, snap) in (0..).zip(snaps) {
            let positions = snap.iter().flat_map(|snap| snap.positions(network));
            for (dart, offset) in positions.filter(|&(dart, _)| network.is_usable(dart, driver.truck)) {
                on_dart.entry(dart).or_default().push((site, offset));
            }
        }

        let (mut graph, mut parts) = (Graph::new(turns.vertices + 2 * snaps.len()), Vec::new());
        let mut add = |tail: u32, head: u32, dart: Dart, part: Range<u32>, entry: Entry| {
            let (weight, centimetres, mut label) = (driver.weight(dart, &part, entry), part.len() as u32, dart.0);
            if centimetres != network.edge(dart).centimetres {
                label = (2 * network.edges.len() + parts.len()) as u32;
                parts.push((dart, part));
            }
            graph.add(tail, head, weight, centimetres, label);
        };
        let (source, target) = (|site| terminals + site, |site| terminals + sites + site);
        for steps in turns.moves.chunks(1 << 16) {
            meter.advance(0)?;
            for step in steps {
                add(step.from, step.to, step.dart, 0..network.edge(step.dart).centimetres, step.entry);
                for &(site, offset) in on_dart.get(&step.dart).into_iter().flatten() {
                    add(step.from, target(site), step.dart, 0..offset, step.entry);
                }
            }
        }
        for (&dart, here) in &on_dart {
            // It counts only for a site at the junction where the dart begins.
            let entry = driver.zones.entry_by(network, dart);
            for &(site, start) in here {
                meter.advance(0)?;
                add(source(site), turns.arrival[dart.index()], dart, start..network.edge(dart).centimetres, entry);
                for &(other, end) in here.iter().filter(|&&(_, end)| end >= start) {
                    add(source(site), target(other), dart, start..end, entry);
                }
            }
        }
        drop(turns);
        let remaining = graph.contract(terminals, snaps.len(), meter)?;
        Ok(Self { core: Core::new(graph, terminals, &remaining), sites, parts })
    }

    pub fn table(&self, meter: &Meter) -> Result<Distances, RoadError> {
        const NO_ROAD: u32 = u32::MAX;
        let targets = self.sites..2 * self.sites;
        let row = |source| {
            let tree = self.core.search(source, targets.len(), |vertex| targets.contains(&vertex));
            meter.advance(1)?;
            Ok(targets.clone().map(|target| tree.centimetres(target).unwrap_or(NO_ROAD)).collect())
        };
        let rows: Vec<Vec<u32>> = (0..self.sites).into_par_iter().map(row).collect::<Result<_, RoadError>>()?;
        Ok(Distances::from_fn(rows.len(), |from, to| match rows[from][to] {
            _ if from == to => 0.0,
            NO_ROAD => f64::INFINITY,
            centimetres => f64::from(centimetres) / 1e5,
        }))
    }

    /// The line of each pair's route, with one search for each origin.
    pub fn paths(
        &self,
        network: &Network,
        pairs: &[(usize, usize)],
        meter: &Meter,
    ) -> Result<Vec<Vec<Location>>, RoadError> {
        let mut by_origin = HashMap::<usize, Vec<usize>>::new();
        pairs.iter().enumerate().for_each(|(pair, &(from, _))| by_origin.entry(from).or_default().push(pair));
        let target = |pair: usize| self.sites + pairs[pair].1 as u32;
        let trace = |(from, own): (usize, Vec<usize>)| {
            let mut targets: Vec<u32> = own.iter().map(|&pair| target(pair)).collect();
            targets.sort_unstable();
            targets.dedup();
            let tree = self.core.search(from as u32, targets.len(), |vertex| targets.binary_search(&vertex).is_ok());
            meter.advance(own.len())?;
            Ok(own.into_iter().map(|pair| (pair, self.line(network, tree.path(target(pair))))).collect())
        };
        let traced: Vec<Vec<_>> = by_origin.into_par_iter().map(trace).collect::<Result<_, RoadError>>()?;
        let mut lines = vec![Vec::new(); pairs.len()];
        traced.into_iter().flatten().for_each(|(pair, line)| lines[pair] = line);
        Ok(lines)
    }

    fn line(&self, network: &Network, labels: Option<Vec<u32>>) -> Vec<Location> {
        let mut line = Vec::new();
        for label in labels.into_iter().flatten() {
            let (dart, part) = match (label as usize).checked_sub(2 * network.edges.len()) {
                Some(part) => self.parts[part].clone(),
                None => (Dart(label), 0..network.edge(Dart(label)).centimetres),
            };
            if !part.is_empty() {
                network.trace(dart, part, &mut line);
            }
        }
        line.dedup();
        line
    }
}
