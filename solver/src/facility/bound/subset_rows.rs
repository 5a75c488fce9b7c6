//! Subset-row cuts (Jepsen, Petersen, Spoorendonk and Pisinger, 2008).
//!
//! Take three clients. Each is served once, so at most one pattern of a solution serves two or more of them. The master
//! cheats by using three patterns at a half each, one for each pair, and the cut forbids that. A site may take a client's
//! place, since it too is in at most one pattern.
//!
//! A region has such triangles all over. Branching settles them one under another, which multiplies their work. Cuts settle
//! them side by side. The price is paid in the knapsacks: a cut's dual is a **penalty** on taking two of its members.

use std::collections::BTreeMap;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::pattern::Pattern;

/// A cut must be violated by this much, and in one round a member is in at most so many new cuts.
const LEAST_VIOLATION: f64 = 0.1;
const CUTS_PER_MEMBER: usize = 2;
/// A pattern with a weight this near 1 takes no part in any triangle.
const WHOLE: f64 = 1e-3;

/// Three members in ascending order. A client has its own number, and a site comes after all the clients.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SubsetRow(pub [usize; 3]);

/// A pattern's members, when there are so many `clients`.
pub(crate) fn members(pattern: &Pattern, clients: usize) -> impl Iterator<Item = usize> + Clone {
    pattern.clients().chain([clients + pattern.site])
}

/// Finds cuts that these weighted `patterns` violate. Of members that are in the same patterns, it takes the one with the
/// highest `stake`, which is the dearest for a pattern to do without. Also returns the work that took.
pub(crate) fn separate(
    patterns: &[(Arc<Pattern>, f64)],
    clients: usize,
    stake: impl Fn(usize) -> f64,
) -> (Vec<SubsetRow>, u64) {
    let fractional: Vec<&(Arc<Pattern>, f64)> = patterns.iter().filter(|(_, weight)| *weight < 1.0 - WHOLE).collect();
    let mut sets: BTreeMap<usize, FixedBitSet> = BTreeMap::new();
    for (at, (pattern, _)) in fractional.iter().enumerate() {
        for member in members(pattern, clients) {
            sets.entry(member).or_insert_with(|| FixedBitSet::with_capacity(fractional.len())).insert(at);
        }
    }
    let mut sets: Vec<(usize, FixedBitSet)> = sets.into_iter().collect();
    sets.sort_by(|a, b| a.1.cmp(&b.1).then(stake(b.0).total_cmp(&stake(a.0))));
    sets.dedup_by(|a, b| a.1 == b.1);

    let weight = |patterns: &mut dyn Iterator<Item = usize>| patterns.map(|at| fractional[at].1).sum::<f64>();
    let mut holders = vec![Vec::new(); fractional.len()];
    for (index, (_, set)) in sets.iter().enumerate() {
        set.ones().for_each(|at| holders[at].push(index));
    }
    // For each member, the weight of the patterns that it shares with each later one.
    let partners = |first: usize| {
        let mut shared = BTreeMap::new();
        for at in sets[first].1.ones() {
            holders[at]
                .iter()
                .filter(|&&it| it > first)
                .for_each(|&it| *shared.entry(it).or_insert(0.0) += fractional[at].1);
        }
        shared
    };
    let partners: Vec<BTreeMap<usize, f64>> = (0..sets.len()).map(partners).collect();

    let mut found = Vec::new();
    let mut work = 0;
    for (a, of_a) in partners.iter().enumerate() {
        for (&b, ab) in of_a {
            let both: Vec<usize> = sets[a].1.intersection(&sets[b].1).collect();
            work += 30 * partners[b].len() as u64;
            for (c, pairs) in partners[b].iter().filter_map(|(&c, bc)| Some((c, ab + bc + of_a.get(&c)?))) {
                let all_three = || weight(&mut both.iter().copied().filter(|&at| sets[c].1[at]));
                let violation = if pairs > 1.0 + LEAST_VIOLATION { pairs - 2.0 * all_three() - 1.0 } else { 0.0 };
                if violation > LEAST_VIOLATION {
                    let least_stake = [a, b, c].map(|it| stake(sets[it].0)).into_iter().fold(f64::INFINITY, f64::min);
                    found.push((violation * least_stake, [a, b, c]));
                }
            }
        }
    }
    found.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut cuts = Vec::new();
    let mut uses = vec![0; sets.len()];
    for (_, triple) in found {
        if triple.iter().all(|&it| uses[it] < CUTS_PER_MEMBER) {
            for &it in triple.iter() {
                uses[it] += 1;
            }
            let mut members = triple.map(|it| sets[it].0);
            members.sort_unstable();
            cuts.push(SubsetRow(members));
        }
    }
    (cuts, work)
}
