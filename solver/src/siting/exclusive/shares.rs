//! Sharing out the sites by number, before sharing them out by name.
//!
//! Dispersion can make each network open all the facilities it may. If together they open more than there are
//! sites, solving them apart is a hopeless relaxation. But with at least s stations on n sites, one of which has the
//! incinerator, there are at most n − 1 − s centres. So the search halves the range of s until the counts fit.

use std::collections::BTreeSet;

use super::contest::{RECYCLING, WASTE};
use crate::facility::Count;
use crate::siting::network::SitingTree;

/// The number of stations that any plan has.
pub(super) fn whole_range(networks: &[SitingTree]) -> Count {
    Count { least: 0, most: networks[WASTE].most_listed().min(room(networks)) }
}

/// For each network, the most facilities that it can have when the number of stations is in the range `stations`.
pub(super) fn most(networks: &[SitingTree], stations: Count) -> [usize; 2] {
    let centres = room(networks).saturating_sub(stations.least);
    [stations.most, networks[RECYCLING].most_listed().min(centres)]
}

/// The two halves of the range, if dispersion makes the networks, solved apart, open more than there are sites
/// for. So many have `opened`.
pub(super) fn halve(networks: &[SitingTree], stations: Count, opened: usize) -> Option<[Count; 2]> {
    let has_dispersion = networks.iter().any(|network| network.problem.rewards.is_some());
    let room = room(networks);
    // This many stations fit beside the most centres. It is in the range, and under its top if too many have opened.
    let fitting = room - most(networks, stations)[RECYCLING];
    (has_dispersion && opened > room).then(|| stations.split_after(fitting.midpoint(stations.most)))
}

/// How many stations and centres there are sites for.
fn room(networks: &[SitingTree]) -> usize {
    let mut places: BTreeSet<usize> = BTreeSet::new();
    for network in networks {
        places.extend(
            network
                .problem
                .place_of
                .iter()
                .zip(network.usable_sites())
                .filter(|(_, usable)| *usable)
                .map(|(place, _)| place),
        );
    }
    let has_incinerator = networks[WASTE].problem.clients() > 0;
    places.len().saturating_sub(usize::from(has_incinerator))
}
