//! Simplifying a node whose plants have all been decided.
//!
//! Each station then has a cheapest open plant, and the way there becomes part of its arcs' costs. If no plant can fill up,
//! that is all: what is left is a problem of one level. Otherwise the plants are [`Sinks`].

use std::sync::Arc;

use crate::facility::problem::{Level, Sinks, Transfers};
use crate::facility::variables::{Plants, Subproblem};

pub(crate) fn place_plants(node: &mut Subproblem, transfers: &Transfers) {
    let problem = node.problem;
    let plants = node.open_on(Level::Second).to_vec();
    let mut detours = Vec::with_capacity(problem.sites() * plants.len());
    for site in 0..problem.sites() {
        let ways = plants.iter().map(|&plant| transfers.detour(site, plant));
        let cheapest = ways.clone().fold(f64::INFINITY, f64::min);
        detours.extend(ways.map(|detour| if detour.is_finite() { detour - cheapest } else { detour }));
        node.add_surcharge(site, cheapest);
    }
    node.domain.arcs = Arc::new(node.arcs.clone());

    let capacity: Vec<f64> = plants.iter().map(|&plant| problem.capacity[plant]).collect();
    let total: f64 = problem.demand.iter().sum();
    node.domain.plants = if capacity.iter().all(|&capacity| capacity >= total) {
        Plants::Settled
    } else {
        Plants::Sinks(Arc::new(Sinks::new(plants, capacity, detours)))
    };
}
