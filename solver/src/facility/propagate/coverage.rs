//! Lower bounds on the number of sites that must still open.
//!
//! Clients that share no site need a site each. Finding the most such clients is hard, but any set of them gives
//! a bound, and taking the choosiest clients first finds a large one. Such a **packing** is a solution of the dual of set
//! covering.
//!
//! A client is **needy** if it has no fallback and no arc to a free plant.

use fixedbitset::FixedBitSet;

use crate::facility::problem::Level;
use crate::facility::variables::Subproblem;

/// Packing is bounded in units down to this part of a site. Smaller clients leave little room unused.
const MOST_PARTS: u8 = 6;

/// Clients that no open site reaches, no two of which share a site.
#[derive(Default)]
pub(crate) struct Packing {
    /// How many clients.
    pub size: usize,
    /// The sites that reach any of them.
    pub sites: FixedBitSet,
}

/// Finds a packing. `arcs_left` counts each client's arcs.
pub(crate) fn pack(node: &Subproblem, arcs_left: &[u32]) -> Packing {
    let clients = node.problem.clients();
    let sites = node.problem.sites();
    // Two clients that each reach over half the sites share one.
    let choosy = |client: usize| 2 * arcs_left[client] as usize <= node.free.len();
    let mut unreached: FixedBitSet = FixedBitSet::with_capacity(clients);
    let needy = node.needy();
    unreached.extend((0..clients).filter(|&client| needy[client] && choosy(client)));
    for &site in &node.open {
        for (client, _) in node.arcs.of(site) {
            unreached.remove(client);
        }
    }
    let mut order: Vec<usize> = unreached.ones().collect();
    if order.is_empty() {
        return Packing::default();
    }
    order.sort_by_key(|&client| arcs_left[client]);

    // Bit `client * sites + site` says whether that arc exists.
    let mut reaches = FixedBitSet::with_capacity(clients * sites);
    for &site in &node.free {
        for (client, _) in node.arcs.of(site) {
            reaches.insert(client * sites + site);
        }
    }
    let mut packing = Packing { size: 0, sites: FixedBitSet::with_capacity(sites) };
    for client in order {
        if !unreached[client] {
            continue;
        }
        packing.size += 1;
        for &site in node.free.iter().filter(|&&site| reaches[client * sites + site]) {
            packing.sites.insert(site);
            for (neighbour, _) in node.arcs.of(site) {
                unreached.remove(neighbour);
            }
        }
    }
    packing
}

/// How many free sites of the first level it takes to hold the needy clients. `None` if all are too few.
///
/// By tonnage, the largest sites are taken first. But whole clients do not pour. If no site has room for k + 1 units of some size,
/// each holds at most k whole ones, and a client needs as many as it has whole. These are the dual feasible functions of
/// Fekete and Schepers (2001), which bound bin packing.
pub(crate) fn sites_for_tonnage(node: &Subproblem) -> Option<usize> {
    if !node.is_capacitated() {
        return Some(0);
    }
    let rounding = node.problem.rounding();
    let holds = |site: usize| rounding.up(node.holds(site));
    let rooms = largest_first(node, &node.free, holds);
    let demands = node.needy_demands();
    let needed = |of_demand: &dyn Fn(f64) -> f64, of_room: &dyn Fn(f64) -> f64| {
        let in_open: f64 = node.open.iter().map(|&site| of_room(holds(site))).sum();
        let total = rounding.down(demands.iter().map(|&demand| of_demand(demand)).sum());
        number_to_hold(total - in_open, rooms.iter().map(|&room| of_room(room)))
    };
    let mut most = needed(&|demand| demand, &|room| room)?;
    let heaviest = demands.iter().copied().fold(0.0, f64::max);
    let largest = rooms.first().copied().unwrap_or(0.0);
    for parts in (2..=MOST_PARTS).filter(|_| !node.problem.split) {
        let unit = rounding.up(largest / f64::from(parts));
        if unit > 0.0 && unit <= heaviest {
            most = most.max(needed(&|demand| rounding.down(demand / unit).floor(), &|room| (room / unit).floor())?);
        }
    }
    Some(most)
}

/// How many free plants it takes to hold all the demand, which stations may divide. `None` if all are too few.
pub(crate) fn plants_for_tonnage(node: &Subproblem) -> Option<usize> {
    let rounding = node.problem.rounding();
    let room = |plant: usize| rounding.up(node.problem.room(plant));
    let in_open: f64 = node.open_on(Level::Second).iter().map(|&plant| room(plant)).sum();
    let total = rounding.down(node.problem.demand.iter().sum());
    number_to_hold(total - in_open, largest_first(node, &node.free_plants, room).into_iter())
}

/// For each place among the `free` sites, the most `room` of any of its sizes, in descending order.
fn largest_first(node: &Subproblem, free: &[usize], room: impl Fn(usize) -> f64) -> Vec<f64> {
    let place_of = &node.problem.place_of;
    let places = free.chunk_by(|&a, &b| place_of[a] == place_of[b]);
    let mut rooms: Vec<f64> = places.map(|sizes| sizes.iter().map(|&site| room(site)).fold(0.0, f64::max)).collect();
    rooms.sort_unstable_by(|a, b| b.total_cmp(a));
    rooms
}

fn number_to_hold(mut demand: f64, mut rooms: impl Iterator<Item = f64>) -> Option<usize> {
    let mut number = 0;
    while demand > 0.0 {
        demand -= rooms.next()?;
        number += 1;
    }
    Some(number)
}
