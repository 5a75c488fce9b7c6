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

/// No dart takes longer than this, which is 12 days, so that a damaged duration cannot pass for a zone.
const MOST_MILLISECONDS: u64 = 1 << 30;
/// The wait at a gate.
const GATE_MILLISECONDS: u32 = 60_000;
/// Times are kept to a hundredth of a minute.
const TICK_MILLISECONDS: u64 = 600;

/// A vehicle, and how it weighs the roads: in milliseconds or in centimetres.
#[derive(Clone, Copy)]
pub(crate) struct Driver<'a> {
    pub network: &'a Network,
    pub truck: usize,
    pub route: Route,
    pub zones: &'a Zones,
}

impl Driver<'_> {
    /// The time for part of a dart. What happens at a junction is charged to the darts that leave it.
    fn milliseconds(self, dart: Dart, part: &Range<u32>) -> u32 {
        let Self { network, truck, .. } = self;
        let (edge, length) = (network.edge(dart), part.len() as u64);
        let driving = match edge.road.seconds {
            Some(seconds) => (1e3 * f64::from(seconds) * length as f64 / f64::from(edge.centimetres.max(1))) as u64,
            None => 36 * length / u64::from(network.passage(dart, truck).km_per_hour),
        };
        let waits = leaves_junction(part) && network.barrier(network.tail(dart), truck).is_gate;
        driving.min(MOST_MILLISECONDS) as u32 + u32::from(waits) * GATE_MILLISECONDS
    }

    /// The weight of part of a dart, and its tally: of its time and its length, the one that does not choose the route.
    fn measures(self, dart: Dart, part: &Range<u32>, entry: Entry) -> (u64, u32) {
        let [weight, tally] = in_order(self.route, [self.milliseconds(dart, part), part.len() as u32]);
        (u64::from(weight) + if leaves_junction(part) { entry.weight() } else { 0 }, tally)
    }
}

fn leaves_junction(part: &Range<u32>) -> bool {
    part.start == 0 && part.end > 0
}

/// Turns a time and a length into a weight and a tally, or those back again.
fn in_order<T>(route: Route, [first, second]: [T; 2]) -> [T; 2] {
    if route == Route::Shortest { [second, first] } else { [first, second] }
}

/// The km and the minutes of one vehicle's routes.
pub(crate) struct Tables {
    pub km: Distances,
    pub minutes: Distances,
}

/// Of `n` sites, site `s` has the source `s` and the target `n + s` in the core.
pub(crate) struct Router {
    core: Core,
    route: Route,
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
            let (weight, tally) = driver.measures(dart, &part, entry);
            let mut label = dart.0;
            if part.len() as u32 != network.edge(dart).centimetres {
                label = (2 * network.edges.len() + parts.len()) as u32;
                parts.push((dart, part));
            }
            graph.add(tail, head, weight, tally, label);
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
        Ok(Self { core: Core::new(graph, terminals, &remaining), route: driver.route, sites, parts })
    }

    /// One search from each site gives both tables.
    pub fn tables(&self, meter: &Meter) -> Result<Tables, RoadError> {
        let sites = self.sites as usize;
        let targets = self.sites..2 * self.sites;
        let mut centimetres = vec![Distances::NO_STEPS; sites * sites];
        let mut ticks = centimetres.clone();
        let rows = centimetres.par_chunks_mut(sites).zip(ticks.par_chunks_mut(sites));
        rows.enumerate().try_for_each(|(from, (centimetres, ticks))| {
            let tree = self.core.search(from as u32, sites, |vertex| targets.contains(&vertex));
            for (to, target) in targets.clone().enumerate() {
                let Some((weight, tally)) = (to == from).then_some((0, 0)).or(tree.measures(target)) else { continue };
                let [time, length] = in_order(self.route, [weight % Entry::LEAST_WEIGHT, u64::from(tally)]);
                let steps = |count: u64| u32::try_from(count).unwrap_or(Distances::NO_STEPS);
                centimetres[to] = steps(length);
                ticks[to] = steps((time + TICK_MILLISECONDS / 2) / TICK_MILLISECONDS);
            }
            meter.advance(1)
        })?;
        Ok(Tables {
            km: Distances::from_steps(sites, centimetres, 1e5),
            minutes: Distances::from_steps(sites, ticks, (60_000 / TICK_MILLISECONDS) as f64),
        })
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
