//! The lanes of a ferry terminal. They are signed for customers, and a vehicle that sails is one.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use crate::network::{Dart, Network};
use crate::rules::{Access, Setting};

/// A vehicle has left the terminal once it has driven this many centimetres of public street since the last sign.
const CLEAR: u32 = 30_000;
/// No terminal's lanes are longer than this many centimetres.
const FARTHEST: u32 = 300_000;

/// Opens the way between each landing of a public ferry and the public streets, in both directions.
pub(crate) fn open_lanes(network: &mut Network, truck: usize) {
    let is_crossing = |&dart: &Dart| {
        network.edge(dart).road.setting == Setting::Ferry && network.passage(dart, truck).access == Access::Open
    };
    let mut lanes = Vec::new();
    for crossing in network.darts().filter(is_crossing) {
        lanes.extend(way_out(network, truck, network.head(crossing), false));
        lanes.extend(way_out(network, truck, network.tail(crossing), true));
    }
    for lane in lanes {
        network.open(lane, truck);
    }
}

/// The darts from a landing to the public streets that pass the fewest signs. If `boarding`, those that lead to it.
fn way_out(network: &Network, truck: usize, landing: u32, boarding: bool) -> Vec<Dart> {
    let driven = |dart: Dart| if boarding { dart.reversed() } else { dart };
    let mut reached_by = HashMap::new();
    // The signs passed, the centimetres driven, those of them since the last sign, and the last dart.
    let mut heap = BinaryHeap::from([Reverse((0, 0, 0, None::<Dart>))]);
    while let Some(Reverse((signs, centimetres, clear, last))) = heap.pop() {
        let junction = last.map_or(landing, |dart| network.head(dart));
        if reached_by.contains_key(&junction) {
            continue;
        }
        if clear >= CLEAR {
            let before = |dart: &Dart| reached_by[&network.tail(*dart)];
            // The last dart is public, and the barrier at its far end is none of the terminal's.
            return std::iter::successors(last, before).skip(1).map(driven).collect();
        }
        reached_by.insert(junction, last);
        let barrier = network.barrier(junction, truck).access;
        if barrier == Access::Closed || centimetres > FARTHEST {
            continue;
        }
        for &exit in network.exits(junction) {
            let edge = network.edge(exit);
            let access = network.passage(driven(exit), truck).access;
            if access == Access::Closed || edge.road.setting == Setting::Ferry {
                continue;
            }
            let is_signed = access.max(barrier) > Access::Open;
            let is_street = access == Access::Open && edge.road.setting != Setting::Yard;
            let before: u32 = if is_signed { 0 } else { clear };
            let clear = if is_street { before.saturating_add(edge.centimetres) } else { before };
            let centimetres = edge.centimetres.saturating_add(centimetres);
            heap.push(Reverse((signs + u32::from(is_signed), centimetres, clear, Some(exit))));
        }
    }
    Vec::new()
}
