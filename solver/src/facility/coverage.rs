//! Lower bounds on the number of sites that must still open.
//!
//! Clients that share no site need a site each. Finding the most such clients is hard, but any set of them gives
//! a bound, and taking the choosiest clients first finds a large one.

use fixedbitset::FixedBitSet;

use super::subproblem::Subproblem;

/// Packing is bounded in units down to this part of a site. Smaller clients leave little room unused.
const MOST_PARTS: u8 = 6;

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

/// How many free sites it takes to hold the clients that have no fallback. `None` if all are too few.
///
/// By tonnage, the largest sites are taken first. But clients do not pour. If no site has room for k + 1 units of some size,
/// each holds at most k whole ones, and a client needs as many as it has whole. These are the dual feasible functions of
/// Fekete and Schepers (2001), which bound bin packing.
pub(super) fn sites_for_tonnage(node: &Subproblem) -> Option<usize> {
    if !node.is_capacitated() {
        return Some(0);
    }
    let rounding = node.problem.rounding();
    let mut sizes: Vec<f64> = node.free.iter().map(|&site| rounding.up(node.holds(site))).collect();
    sizes.sort_unstable_by(|a, b| b.total_cmp(a));
    let needed = |of_demand: &dyn Fn(f64) -> f64, of_size: &dyn Fn(f64) -> f64| {
        let in_open: f64 = node.open.iter().map(|&site| of_size(rounding.up(node.holds(site)))).sum();
        let mut short = rounding.down(node.needy_demands().map(of_demand).sum()) - in_open;
        let mut sizes = sizes.iter();
        while short > 0.0 {
            short -= of_size(*sizes.next()?);
        }
        Some(node.free.len() - sizes.len())
    };
    let mut most = needed(&|demand| demand, &|size| size)?;
    let (heaviest, largest) = (node.needy_demands().fold(0.0, f64::max), sizes.first().map_or(0.0, |&size| size));
    for parts in 2..=MOST_PARTS {
        let unit = rounding.up(largest / f64::from(parts));
        if unit > 0.0 && unit <= heaviest {
            most = most.max(needed(&|demand| rounding.down(demand / unit).floor(), &|size| (size / unit).floor())?);
        }
    }
    Some(most)
}
