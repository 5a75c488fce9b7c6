//! Shortest paths between all nodes of an undirected graph, by Dijkstra's method from each node.
//!
//! An edge that is longer than the shortest path between its ends lies on no shortest path. Such edges
//! are dropped as they come to light, so each search is quicker than the last.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

/// The distance from each node to each other, infinite where no path joins them. No length may be negative.
pub(super) fn all_pairs(nodes: usize, edges: &BTreeMap<(usize, usize), f64>) -> Vec<Vec<f64>> {
    let mut neighbours = vec![Vec::new(); nodes];
    for (&(a, b), &length) in edges.iter().filter(|((a, b), _)| a != b) {
        neighbours[a].push((b, length));
        neighbours[b].push((a, length));
    }
    let mut table = Vec::with_capacity(nodes);
    for source in 0..nodes {
        let distance = from_source(source, &neighbours);
        let detours: Vec<_> =
            neighbours[source].extract_if(.., |&mut (node, length)| length > distance[node]).collect();
        for (node, _) in detours {
            neighbours[node].retain(|&(other, _)| other != source);
        }
        table.push(distance);
    }
    table
}

fn from_source(source: usize, neighbours: &[Vec<(usize, f64)>]) -> Vec<f64> {
    let mut distance = vec![f64::INFINITY; neighbours.len()];
    distance[source] = 0.0;
    // Floats that are not negative sort as their bits do.
    let mut frontier = BinaryHeap::from([Reverse((0, source))]);
    while let Some(Reverse((bits, node))) = frontier.pop() {
        let reached = f64::from_bits(bits);
        if reached > distance[node] {
            continue;
        }
        for &(next, length) in &neighbours[node] {
            if reached + length < distance[next] {
                distance[next] = reached + length;
                frontier.push(Reverse((distance[next].to_bits(), next)));
            }
        }
    }
    distance
}
