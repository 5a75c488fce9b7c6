//! Turn restrictions as banned sequences of darts: two for a turn at a node, more for one by way of other roads.
//!
//! A mandatory turn bans every way of leaving it. A restriction whose members do not join up is ignored, as is one
//! that is ambiguous because its `from` or `to` way runs on through the junction.

use crate::extract::Restriction;
use crate::network::{Dart, Members, Network};
use crate::rules::Turn;

/// The sequences that `truck` must not drive, in order.
pub(crate) fn bans(network: &Network, members: &Members, restrictions: &[Restriction], truck: usize) -> Vec<Vec<Dart>> {
    let mut bans = Vec::new();
    for restriction in restrictions {
        let Some(turn) = restriction.turn[truck] else { continue };
        let paths = paths(network, members, restriction, truck);
        if turn == Turn::Banned {
            bans.extend(paths);
            continue;
        }
        for path in &paths {
            for driven in (1..path.len()).map(|steps| &path[..steps]) {
                let exits = network.exits(network.head(driven[driven.len() - 1]));
                let onward = exits.iter().map(|&exit| [driven, &[exit]].concat());
                bans.extend(onward.filter(|onward| !paths.iter().any(|path| path.starts_with(onward))));
            }
        }
    }
    bans.sort_unstable();
    bans.dedup();
    bans
}

/// The manoeuvres that a restriction names. `no_entry` and `no_exit` may name several.
fn paths(network: &Network, members: &Members, restriction: &Restriction, truck: usize) -> Vec<Vec<Dart>> {
    // The dart of a way that leaves a junction, or with `arriving` enters it, if there is no doubt which is meant.
    let only_dart = |way: &i64, junction: u32, arriving: bool| {
        let leaving = network.exits(junction).iter().filter(|dart| members.edges[way].contains(&dart.edge()));
        let mut darts: Vec<Dart> = leaving.map(|&dart| if arriving { dart.reversed() } else { dart }).collect();
        if darts.len() > 1 {
            darts.retain(|&dart| network.is_usable(dart, truck));
        }
        (darts.len() == 1).then(|| darts[0])
    };
    let mut paths = Vec::new();
    let starts = match (restriction.via_node, restriction.via_ways.is_empty()) {
        (Some(node), true) => members.junctions.get(&node).copied().into_iter().collect(),
        _ => restriction.via_ways.iter().filter_map(|way| ends(network, members, *way)).flatten().collect::<Vec<_>>(),
    };
    for start in starts {
        let Some((via, end)) = follow(network, members, &restriction.via_ways, start) else { continue };
        for from in restriction.from.iter().filter_map(|way| only_dart(way, start, true)) {
            let exits = restriction.to.iter().filter_map(|way| only_dart(way, end, false));
            paths.extend(exits.map(|to| [&[from], &via[..], &[to]].concat()));
        }
    }
    paths
}

/// The junctions at which a way starts and ends.
fn ends(network: &Network, members: &Members, way: i64) -> Option<[u32; 2]> {
    let edges = &members.edges[&way];
    (!edges.is_empty()).then(|| [network.tail(Dart::both(edges.start)[0]), network.head(Dart::both(edges.end - 1)[0])])
}

/// The darts that run through all of `ways` from the junction `at`, and where they end.
fn follow(network: &Network, members: &Members, ways: &[i64], mut at: u32) -> Option<(Vec<Dart>, u32)> {
    let (mut left, mut darts) = (ways.to_vec(), Vec::new());
    while !left.is_empty() {
        let next = left.iter().position(|&way| ends(network, members, way).is_some_and(|ends| ends.contains(&at)))?;
        let way = left.remove(next);
        let ([first, last], edges) = (ends(network, members, way)?, members.edges[&way].clone().map(Dart::both));
        if first == at {
            darts.extend(edges.map(|[forward, _]| forward));
            at = last;
        } else {
            darts.extend(edges.rev().map(|[_, backward]| backward));
            at = first;
        }
    }
    Some((darts, at))
}
