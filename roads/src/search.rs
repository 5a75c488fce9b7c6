//! Dijkstra's algorithm on the core that contraction leaves.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::contraction::{Graph, Link};

struct CoreArc {
    head: u32,
    tally: u32,
    weight: u64,
}

/// A graph packed for searching. Its terminals come first, in their old order.
pub(crate) struct Core {
    /// The arcs that leave vertex `v` are `arcs[first[v]..first[v + 1]]`.
    first: Vec<u32>,
    arcs: Vec<CoreArc>,
    link_of: Vec<u32>,
    links: Vec<Link>,
}

#[derive(Clone, Copy)]
struct Label {
    weight: u64,
    tally: u32,
    /// The arc by which the vertex was reached.
    arc: u32,
}

/// The best paths from one vertex.
pub(crate) struct Tree<'a> {
    core: &'a Core,
    source: u32,
    labels: Vec<Label>,
}

impl Core {
    /// Keeps the vertices from `terminals` on, and then those in `remaining`.
    pub fn new(mut graph: Graph, terminals: u32, remaining: &[u32]) -> Self {
        let kept = || (terminals..graph.vertices.len() as u32).chain(remaining.iter().copied());
        let mut number = vec![0; graph.vertices.len()];
        kept().zip(0..).for_each(|(old, new)| number[old as usize] = new);
        let (mut first, mut arcs, mut link_of) = (vec![0], Vec::new(), Vec::new());
        for vertex in kept() {
            for arc in &graph.vertices[vertex as usize].arcs {
                let tally = graph.links[arc.link as usize].tally;
                arcs.push(CoreArc { head: number[arc.head as usize], tally, weight: arc.weight });
                link_of.push(arc.link);
            }
            first.push(arcs.len() as u32);
        }
        graph.links.shrink_to_fit();
        Self { first, arcs, link_of, links: graph.links }
    }

    /// Searches until the `count` vertices that `is_target` accepts are settled, or no more can be.
    pub fn search(&self, source: u32, mut count: usize, is_target: impl Fn(u32) -> bool) -> Tree<'_> {
        let mut labels = vec![Label { weight: u64::MAX, tally: 0, arc: 0 }; self.first.len() - 1];
        labels[source as usize].weight = 0;
        let mut heap = BinaryHeap::from([Reverse((0, source))]);
        while count > 0 {
            let Some(Reverse((weight, vertex))) = heap.pop() else { break };
            let here = labels[vertex as usize];
            if weight > here.weight {
                continue;
            }
            count -= usize::from(is_target(vertex));
            let (start, end) = (self.first[vertex as usize], self.first[vertex as usize + 1]);
            for (arc, onward) in (start..).zip(&self.arcs[start as usize..end as usize]) {
                let (weight, there) = (weight.saturating_add(onward.weight), &mut labels[onward.head as usize]);
                if weight < there.weight {
                    *there = Label { weight, tally: here.tally.saturating_add(onward.tally), arc };
                    heap.push(Reverse((weight, onward.head)));
                }
            }
        }
        Tree { core: self, source, labels }
    }
}

impl Tree<'_> {
    /// The weight and the tally of the best path to a target, if there is one.
    pub fn measures(&self, target: u32) -> Option<(u64, u32)> {
        let label = self.labels[target as usize];
        (label.weight < u64::MAX).then_some((label.weight, label.tally))
    }

    /// The labels of the original arcs on the best path to a target, if there is one.
    pub fn path(&self, target: u32) -> Option<Vec<u32>> {
        self.measures(target)?;
        let (mut vertex, mut links, mut path) = (target, Vec::new(), Vec::new());
        while vertex != self.source {
            let arc = self.labels[vertex as usize].arc;
            links.push(self.core.link_of[arc as usize]);
            vertex = self.core.first.partition_point(|&first| first <= arc) as u32 - 1;
        }
        links.into_iter().rev().for_each(|link| Link::unpack(&self.core.links, link, &mut path));
        Some(path)
    }
}
