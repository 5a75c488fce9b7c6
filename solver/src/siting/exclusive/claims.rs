//! Propagation between the two networks.
//!
//! A town with one place left in reach **claims** it for that network, so the other must yield it. That may leave
//! another town with one place, and so on. A lone town that needs both a station and a centre is caught here at once,
//! where branching would first try every way to settle the contests that have nothing to do with it.

use crate::siting::network::SitingTree;

/// Adds to `yielded` the places that each network must leave to the other. Returns false if a town is left with none.
pub(super) fn honour_claims(networks: &[SitingTree], yielded: &mut [Vec<usize>; 2]) -> bool {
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

/// The places that `network` must use if it keeps off the `yielded` ones. `None` if it cannot keep off them.
fn claims(network: &SitingTree, yielded: &[usize]) -> Option<Vec<usize>> {
    let problem = &network.problem;
    // For each client, the lowest and the highest place in its reach.
    let mut reach: Vec<Option<(usize, usize)>> = vec![None; problem.clients()];
    for (site, (&place, is_usable)) in problem.place_of.iter().zip(network.usable_sites()).enumerate() {
        if is_usable && !yielded.contains(&place) {
            for (client, _) in problem.arcs.of(site) {
                let (lowest, highest) = reach[client].unwrap_or((place, place));
                reach[client] = Some((lowest.min(place), highest.max(place)));
            }
        }
    }
    let reach: Vec<(usize, usize)> = reach.into_iter().collect::<Option<_>>()?;
    Some(reach.into_iter().filter(|(lowest, highest)| lowest == highest).map(|(place, _)| place).collect())
}
