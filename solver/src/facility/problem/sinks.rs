//! Sinks: open plants that can fill up, among which each station divides its load.
//!
//! Once every client has a site, dividing the loads is Hitchcock's **transportation problem**, a [flow](crate::flow).

use wasteloc_model::most_load;

use crate::flow::{DRAIN, Edge, Network};
use crate::rounding::Rounding;

/// The node of the first sink in a flow.
const FIRST_SINK: usize = DRAIN + 1;

pub(crate) struct Sinks {
    /// For each sink, its site.
    pub plants: Vec<usize>,
    pub capacity: Vec<f64>,
    /// For each site and then each sink, what a unit costs beyond the site's cheapest sink. Infinite where there is no way.
    detours: Vec<f64>,
}

/// What a site sends to a sink.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shipment {
    pub site: usize,
    pub sink: usize,
    pub amount: f64,
}

impl Sinks {
    pub fn new(plants: Vec<usize>, capacity: Vec<f64>, detours: Vec<f64>) -> Self {
        Self { plants, capacity, detours }
    }

    pub fn len(&self) -> usize {
        self.capacity.len()
    }

    pub fn detours(&self, site: usize) -> &[f64] {
        &self.detours[site * self.len()..][..self.len()]
    }

    /// The sink that is cheapest from `site` when each charges a price for a unit, and what a unit then costs.
    pub fn cheapest(&self, site: usize, price: impl Fn(usize) -> f64) -> (usize, f64) {
        let costs = self.detours(site).iter().enumerate().map(|(sink, detour)| (sink, detour + price(sink)));
        costs.min_by(|a, b| a.1.total_cmp(&b.1)).expect("there is a sink")
    }

    /// A little more than a sink can take, for relaxations.
    pub fn room(&self, sink: usize, rounding: Rounding) -> f64 {
        rounding.up(most_load(self.capacity[sink]))
    }

    pub fn cost(&self, shipments: &[Shipment]) -> f64 {
        shipments.iter().map(|shipment| shipment.amount * self.detours(shipment.site)[shipment.sink]).sum()
    }

    /// The cheapest way to send on each site's load, and [what the full sinks are worth](Network::worth_of_capacity).
    pub fn transport(&self, loads: &[f64], rounding: Rounding) -> Option<(Vec<Shipment>, f64)> {
        with_least_allowance(rounding, |room| {
            let mut network = Network::new();
            self.add_to(&mut network, room);
            let mut sources = Vec::new();
            // The plants come last, and what is hauled straight to them has nowhere else to go.
            for (site, &load) in loads.iter().enumerate().rev().filter(|&(_, &load)| load > 0.0) {
                let source = network.add_node(self.edges_from(site));
                network.send(source, load)?;
                sources.push((site, source));
            }
            let shipments = |&(site, source): &(usize, usize)| {
                network.flows_from(source).map(move |(to, amount)| Shipment { site, sink: to - FIRST_SINK, amount })
            };
            Some((sources.iter().flat_map(shipments).collect(), network.worth_of_capacity()))
        })
    }

    /// Gives a new `network` a node for each sink, which takes `room(capacity)`.
    pub fn add_to(&self, network: &mut Network, room: &dyn Fn(f64) -> f64) {
        for &capacity in &self.capacity {
            network.add_node([Edge { to: DRAIN, cost: 0.0, capacity: room(capacity) }]);
        }
    }

    /// The ways from a site to those nodes.
    pub fn edges_from(&self, site: usize) -> impl Iterator<Item = Edge> {
        self.detours(site).iter().enumerate().map(|(sink, &detour)| Edge::unlimited(FIRST_SINK + sink, detour))
    }
}

/// Has `solve` keep to the capacities. Only if it cannot does it draw on the allowance for adding up tonnages: first on as much
/// as rounding error explains, and then on the rest. It is given the room that a capacity stands for.
pub(crate) fn with_least_allowance<T>(
    rounding: Rounding,
    solve: impl Fn(&dyn Fn(f64) -> f64) -> Option<T>,
) -> Option<T> {
    solve(&|capacity| capacity).or_else(|| {
        let with_all = solve(&|capacity| rounding.down(most_load(capacity)))?;
        solve(&|capacity| rounding.up(capacity)).or(Some(with_all))
    })
}
