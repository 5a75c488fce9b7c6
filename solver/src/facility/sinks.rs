//! Sinks: final destinations of limited capacity, among which each site divides its load.
//!
//! An arc's cost already includes the way on to its site's cheapest sink, so only the **detour** to any other is left. A
//! client that goes straight to a sink uses its **gate**: a site that is always open and leads nowhere else.
//!
//! Once every client has a site, dividing the loads is Hitchcock's **transportation problem**. It is solved by successive
//! shortest paths: start with every load at its cheapest sink, and move each excess along the cheapest chain of
//! diversions to a sink with room.

use wasteloc_model::most_load;

use crate::rounding::Rounding;

pub(crate) struct Sinks {
    pub capacity: Vec<f64>,
    /// For each site and then each sink, the extra cost of a unit. Infinite where there is no way.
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
    pub fn new(capacity: Vec<f64>, detours: Vec<f64>) -> Self {
        Self { capacity, detours }
    }

    pub fn len(&self) -> usize {
        self.capacity.len()
    }

    pub fn detours(&self, site: usize) -> &[f64] {
        &self.detours[site * self.len()..][..self.len()]
    }

    /// The sink that is cheapest from `site` when each charges a price for a unit, and what a unit then costs.
    pub fn cheapest(&self, site: usize, prices: &[f64]) -> (usize, f64) {
        let costs =
            self.detours(site).iter().enumerate().map(|(sink, cost)| (sink, cost + prices.get(sink).unwrap_or(&0.0)));
        costs.min_by(|a, b| a.1.total_cmp(&b.1)).expect("there is a sink")
    }

    /// A little more than a sink can take, for relaxations.
    pub fn room(&self, sink: usize, rounding: Rounding) -> f64 {
        rounding.up(most_load(self.capacity[sink]))
    }

    pub fn cost(&self, shipments: &[Shipment]) -> f64 {
        shipments.iter().map(|it| it.amount * self.detours(it.site)[it.sink]).sum()
    }

    /// The cheapest way to send on each site's load, when a sink takes `room(capacity)`. `None` if there is none.
    pub fn transport(&self, loads: &[f64], room: impl Fn(f64) -> f64) -> Option<Vec<Shipment>> {
        let mut spare: Vec<f64> = self.capacity.iter().map(|&capacity| room(capacity)).collect();
        let mut shipments = Vec::new();
        for (site, &amount) in loads.iter().enumerate().filter(|(_, load)| **load > 0.0) {
            let (sink, _) = Some(self.cheapest(site, &[])).filter(|(_, cost)| cost.is_finite())?;
            spare[sink] -= amount;
            shipments.push(Shipment { site, sink, amount });
        }
        while let Some(full) = spare.iter().position(|&spare| spare < 0.0) {
            let (end, chain) = self.cheapest_chain(full, &spare, &shipments)?;
            let amount =
                chain.iter().map(|&(from, _)| shipments[from].amount).fold(spare[end].min(-spare[full]), f64::min);
            for (from, sink) in chain {
                let site = shipments[from].site;
                shipments[from].amount -= amount;
                match shipments.iter_mut().find(|other| (other.site, other.sink) == (site, sink)) {
                    Some(other) => other.amount += amount,
                    None => shipments.push(Shipment { site, sink, amount }),
                }
            }
            shipments.retain(|shipment| shipment.amount > 0.0);
            (spare[full], spare[end]) = (spare[full] + amount, spare[end] - amount);
        }
        Some(shipments)
    }

    /// Bellman and Ford's shortest path from the `full` sink to one with room. Returns that sink, and the shipments to
    /// divert, each with its new sink.
    fn cheapest_chain(
        &self,
        full: usize,
        spare: &[f64],
        shipments: &[Shipment],
    ) -> Option<(usize, Vec<(usize, usize)>)> {
        let (mut costs, mut chains) = (vec![f64::INFINITY; self.len()], vec![Vec::new(); self.len()]);
        costs[full] = 0.0;
        for _ in 1..self.len() {
            for (index, &Shipment { site, sink: from, .. }) in shipments.iter().enumerate() {
                let detours = self.detours(site);
                for to in (0..self.len()).filter(|&to| to != full && to != from) {
                    let cost = costs[from] + (detours[to] - detours[from]);
                    // Rounding error can make it look like a saving to pass a sink, or to divert a site, twice.
                    let is_new = |&(by, passed): &(usize, usize)| passed != to && shipments[by].site != site;
                    if cost < costs[to] && chains[from].iter().all(is_new) {
                        (costs[to], chains[to]) = (cost, [&chains[from][..], &[(index, to)]].concat());
                    }
                }
            }
        }
        let ends = (0..self.len()).filter(|&sink| spare[sink] > 0.0 && costs[sink].is_finite());
        ends.min_by(|&a, &b| costs[a].total_cmp(&costs[b])).map(|end| (end, chains.swap_remove(end)))
    }
}
