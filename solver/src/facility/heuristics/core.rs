//! The **core** of a dense problem: each client's nearest sites, among which a good solution almost always serves it.
//!
//! With p of n sites open, a client's own is about its (n/p)-th nearest. A search on a few times that many arcs finds the same
//! solutions far sooner. Beyond them, a client is taken to pay a flat price.

use crate::facility::variables::Subproblem;

/// The core has this many times the sites that lie around each open one, and at least so many more.
const RINGS: usize = 5;
const LEAST_ARCS: usize = 10;
/// A client's reach is judged from about so many of its arcs within it.
const SAMPLE: usize = 10;
/// A smaller table than this is searched as it is.
const MANY_ARCS: usize = 50_000;

/// The core of a node where about so many sites `open`, if that leaves out most of its arcs.
pub(crate) fn core<'a>(node: &Subproblem<'a>, open: usize) -> Option<Subproblem<'a>> {
    let clients = node.problem.clients();
    let wanted = LEAST_ARCS + RINGS * node.free.len() / open.max(1);
    if node.arcs.len() < MANY_ARCS.max(2 * wanted * clients) {
        return None;
    }
    // For each client, the cheapest few arcs to a sample of the sites, in ascending order.
    let mut nearest = vec![[f64::INFINITY; SAMPLE]; clients];
    for (client, cost) in node.free.iter().step_by(wanted / SAMPLE).flat_map(|&site| node.arcs.of(site)) {
        let own = &mut nearest[client];
        if cost < own[SAMPLE - 1] {
            let place = own.partition_point(|&other| other <= cost);
            own[place..].rotate_right(1);
            own[place] = cost;
        }
    }
    let reach: Vec<f64> = nearest.iter().map(|own| own[SAMPLE - 1]).collect();
    let arcs = node.arcs.filtered(|_| Some(|client: usize, cost: f64| (cost, cost <= reach[client])));
    let mut domain = node.domain.clone();
    for (fallback, reach) in domain.fallback.iter_mut().zip(&reach) {
        *fallback = fallback.min(2.0 * reach);
    }
    Some(Subproblem {
        domain,
        arcs,
        reach: node.reach.clone(),
        open: node.open.clone(),
        free: node.free.clone(),
        free_plants: Vec::new(),
        ..*node
    })
}
