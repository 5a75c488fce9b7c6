//! Lower bounds on the number of sites that must still open.
//!
//! Clients that share no site need a site each. Finding the most such clients is hard, but any set of them gives
//! a bound, and taking the choosiest clients first finds a large one.

use fixedbitset::FixedBitSet;

use super::subproblem::Subproblem;

/// Clients that no open site reaches, no two of which share a site.
#[derive(Default)]
pub(super) struct Packing {
    /// How many clients.
    pub size: usize,
    /// The sites that reach any of them.
    pub sites: FixedBitSet,
}

/// Finds a packing. `choices_left` counts each client's arcs.
pub(super) fn pack(node: &Subproblem, choices_left: &[u32]) -> Packing {
    let (clients, sites) = (node.problem.clients(), node.problem.sites());
    // Two clients that each reach over half the sites share one.
    let choosy = |client: usize| 2 * choices_left[client] as usize <= node.free.len();
    let mut unreached: FixedBitSet = FixedBitSet::with_capacity(clients);
    unreached.extend((0..clients).filter(|&client| node.domain.fallback[client].is_infinite() && choosy(client)));
    for &site in &node.open {
        node.arcs.of(site).for_each(|(client, _)| unreached.remove(client));
    }
    let mut order: Vec<usize> = unreached.ones().collect();
    if order.is_empty() {
        return Packing::default();
    }
    order.sort_by_key(|&client| choices_left[client]);

    // Bit `client * sites + site` says whether that arc exists.
    let mut reaches = FixedBitSet::with_capacity(clients * sites);
    for &site in &node.free {
        node.arcs.of(site).for_each(|(client, _)| reaches.insert(client * sites + site));
    }
    let mut packing = Packing { size: 0, sites: FixedBitSet::with_capacity(sites) };
    for client in order {
        if !unreached[client] {
            continue;
        }
        packing.size += 1;
        for &site in node.free.iter().filter(|&&site| reaches[client * sites + site]) {
            packing.sites.insert(site);
            node.arcs.of(site).for_each(|(neighbour, _)| unreached.remove(neighbour));
        }
    }
    packing
}

/// How many free sites it takes, largest first, to hold the clients that have no fallback. `None` if all are too few.
pub(super) fn sites_for_tonnage(node: &Subproblem) -> Option<usize> {
    if !node.is_capacitated() {
        return Some(0);
    }
    let holds = |&site: &usize| node.reach[site].min(node.domain.room[site]).max(0.0);
    let needy = node.problem.demand.iter().zip(&node.domain.fallback).filter(|(_, fallback)| fallback.is_infinite());
    // The sums are taken in different orders, so give rounding the benefit of the doubt.
    let mut short =
        needy.map(|(demand, _)| demand).sum::<f64>() * (1.0 - 1e-12) - node.open.iter().map(holds).sum::<f64>();
    let mut sizes: Vec<f64> = node.free.iter().map(holds).collect();
    sizes.sort_unstable_by(f64::total_cmp);
    let mut needed = 0;
    while short > 0.0 {
        short -= sizes.pop()?;
        needed += 1;
    }
    Some(needed)
}
