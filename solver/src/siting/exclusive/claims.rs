//! Propagation between the two networks.
//!
//! A town with one site left in reach **claims** it for that network, so the other must yield it. That may leave
//! another town with one site, and so on. A lone town that needs both a station and a centre is caught here at once,
//! where branching would first try every way to settle the contests that have nothing to do with it.

use crate::siting::network::Network;

/// Adds to `yielded` the sites that each network must leave to the other. Returns false if a town is left with none.
pub(super) fn honour_claims(networks: &[Network], yielded: &mut [Vec<usize>; 2]) -> bool {
    loop {
        let before = yielded.clone();
        for (own, other) in [(0, 1), (1, 0)] {
            let Some(claimed) = claims(&networks[own], &yielded[own]) else { return false };
            yielded[other].extend(claimed);
            yielded[other].sort_unstable();
            yielded[other].dedup();
        }
        if *yielded == before {
            return true;
        }
    }
}

/// The sites that `network` must use if it keeps off the `yielded` ones. `None` if it cannot keep off them.
fn claims(network: &Network, yielded: &[usize]) -> Option<Vec<usize>> {
    let problem = network.problem();
    let mut usable = network.usable_places();
    yielded.iter().for_each(|&site| usable[site] = false);

    // For each client, how many sites it has in reach, and the last of them.
    let mut options = vec![(0, 0); problem.clients()];
    for site in (0..usable.len()).filter(|&site| usable[site]) {
        problem.arcs.of(site).for_each(|(client, _)| options[client] = (options[client].0 + 1, site));
    }
    let sole = options.iter().filter(|&&(count, _)| count == 1).map(|&(_, site)| site);
    options.iter().all(|&(count, _)| count > 0).then(|| sole.collect())
}
