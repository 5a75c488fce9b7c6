//! Sinks: open plants that can fill up, among which each station divides its load.
//!
//! Once every client has a site, dividing the loads is Hitchcock's **transportation problem**. It is solved by successive
//! shortest paths: each load goes along the cheapest chain of diversions that ends at a sink with room. No sink is ever
//! overfilled on the way, so the rounding error in its load is a share of its own capacity, however large the others are.

use wasteloc_model::most_load;

use crate::rounding::Rounding;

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

/// One link of a chain: part of an earlier shipment goes to another sink, and so makes room at its own.
#[derive(Clone, Copy)]
struct Diversion {
    shipment: usize,
    to: usize,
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

    /// The cheapest way to send on each site's load within the capacities. Only if there is none does it draw on the
    /// allowance for adding up tonnages: first on as much as rounding error explains, and then on the rest.
    pub fn transport(&self, loads: &[f64], rounding: Rounding) -> Option<Vec<Shipment>> {
        self.transport_within(loads, |capacity| capacity)
            .or_else(|| self.transport_within(loads, |capacity| rounding.up(capacity)))
            .or_else(|| self.transport_within(loads, |capacity| rounding.down(most_load(capacity))))
    }

    /// The cheapest way when a sink takes `room(capacity)`. `None` if there is none.
    pub fn transport_within(&self, loads: &[f64], room: impl Fn(f64) -> f64) -> Option<Vec<Shipment>> {
        let mut spare: Vec<f64> = self.capacity.iter().map(|&capacity| room(capacity)).collect();
        let mut shipments: Vec<Shipment> = Vec::new();
        // The plants come last, and what is hauled straight to them has nowhere else to go.
        for (site, &load) in loads.iter().enumerate().rev() {
            let mut left = load;
            while left > 0.0 {
                let (first, chain) = self.shortest_path(site, &spare, &shipments)?;
                let last = chain.last().map_or(first, |diversion| diversion.to);
                let diverted = chain.iter().map(|diversion| shipments[diversion.shipment].amount);
                let amount = diverted.fold(left.min(spare[last]), f64::min);
                for Diversion { shipment, to } in chain {
                    shipments[shipment].amount -= amount;
                    let moved = Shipment { sink: to, amount, ..shipments[shipment] };
                    add(&mut shipments, moved);
                }
                add(&mut shipments, Shipment { site, sink: first, amount });
                shipments.retain(|shipment| shipment.amount > 0.0);
                spare[last] -= amount;
                left -= amount;
            }
        }
        Some(shipments)
    }

    /// Bellman and Ford's shortest path from `site` to a sink with room: the sink that it enters, and the diversions.
    fn shortest_path(&self, site: usize, spare: &[f64], shipments: &[Shipment]) -> Option<(usize, Vec<Diversion>)> {
        let (cheapest, cost) = self.cheapest(site, |_| 0.0);
        if spare[cheapest] > 0.0 {
            return cost.is_finite().then_some((cheapest, Vec::new()));
        }
        let mut costs = self.detours(site).to_vec();
        let mut paths: Vec<(usize, Vec<Diversion>)> = (0..self.len()).map(|sink| (sink, Vec::new())).collect();
        for _ in 1..self.len() {
            let mut has_changed = false;
            let at_full_sinks = shipments.iter().enumerate().filter(|(_, shipment)| spare[shipment.sink] <= 0.0);
            for (shipment, &Shipment { site: sender, sink: from, .. }) in at_full_sinks {
                let detours = self.detours(sender);
                for to in 0..self.len() {
                    let cost = costs[from] + (detours[to] - detours[from]);
                    // Rounding error can make it look like a saving to pass a sink, or to divert a site, twice.
                    let is_new = |link: &Diversion| link.to != to && shipments[link.shipment].site != sender;
                    let (first, chain) = &paths[from];
                    if cost < costs[to] && *first != to && sender != site && chain.iter().all(is_new) {
                        paths[to] = (*first, [chain, &[Diversion { shipment, to }][..]].concat());
                        costs[to] = cost;
                        has_changed = true;
                    }
                }
            }
            if !has_changed {
                break;
            }
        }
        let ends = (0..self.len()).filter(|&sink| spare[sink] > 0.0 && costs[sink].is_finite());
        ends.min_by(|&a, &b| costs[a].total_cmp(&costs[b])).map(|end| paths.swap_remove(end))
    }
}

fn add(shipments: &mut Vec<Shipment>, new: Shipment) {
    match shipments.iter_mut().find(|known| (known.site, known.sink) == (new.site, new.sink)) {
        Some(known) => known.amount += new.amount,
        None => shipments.push(new),
    }
}
