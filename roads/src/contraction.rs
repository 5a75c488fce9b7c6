//! Shrinks a graph to a small core in which the distances between chosen vertices are the same.
//!
//! This is the node contraction of contraction hierarchies (Geisberger, Sanders, Schultes and Delling, 2008). A vertex
//! is removed, and each path through it becomes a shortcut, unless a witness search finds another that is no longer.
//! Vertices go in rounds of independent sets, those with the least edge difference first: dead ends and chains, then
//! side streets.
//!
//! The top of a hierarchy is the dearest part to build, and a table does not need it. So contraction stops when its
//! own work exceeds the work that it saves the searches to come. Work is counted, not timed, so runs are repeatable.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use smallvec::SmallVec;

use crate::watch::{Meter, RoadError};

/// A witness search gives up after settling this many vertices. That can only add a shortcut that was not needed.
const WITNESS_LIMIT: usize = 100;
/// Settling a vertex, with its heap operations, costs about as much as scanning this many arcs.
const ARCS_PER_VERTEX: usize = 8;
/// A greater edge difference is allowed once a round removes fewer than one vertex in this many.
const STALLED: usize = 8;
/// A vertex with more pairs of neighbours than this is not worth trying.
const MOST_PAIRS: usize = 2500;
/// How many vertices are looked at between two reports of progress.
const REPORT_EVERY: usize = 1024;

#[derive(Clone, Copy)]
pub(crate) struct Arc {
    pub head: u32,
    /// The index of its [`Link`].
    pub link: u32,
    pub weight: u64,
}

/// What an arc stands for.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    /// A second measure, which is summed along a path and plays no part in choosing it.
    pub tally: u32,
    /// The two links that a shortcut joins, or an original arc's label and [`Link::ORIGINAL`].
    parts: [u32; 2],
}

impl Link {
    const ORIGINAL: u32 = u32::MAX;

    /// Adds the labels of the original arcs that `link` stands for, in order.
    pub fn unpack(links: &[Self], link: u32, labels: &mut Vec<u32>) {
        let mut stack = vec![link];
        while let Some(link) = stack.pop() {
            match links[link as usize].parts {
                [label, Self::ORIGINAL] => labels.push(label),
                [first, second] => stack.extend([second, first]),
            }
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Vertex {
    pub arcs: SmallVec<[Arc; 4]>,
    /// The vertices that have an arc to this one.
    tails: SmallVec<[u32; 4]>,
}

/// A directed graph with at most one arc from one vertex to another.
pub(crate) struct Graph {
    pub vertices: Vec<Vertex>,
    pub links: Vec<Link>,
    arcs: usize,
}

struct Shortcut {
    tail: u32,
    first: Arc,
    second: Arc,
}

impl Graph {
    pub fn new(vertices: usize) -> Self {
        Self { vertices: vec![Vertex::default(); vertices], links: Vec::new(), arcs: 0 }
    }

    /// Adds an arc that [`Link::unpack`] will know by `label`.
    pub fn add(&mut self, tail: u32, head: u32, weight: u64, tally: u32, label: u32) {
        self.join(tail, head, weight, Link { tally, parts: [label, Link::ORIGINAL] });
    }

    fn join(&mut self, tail: u32, head: u32, weight: u64, link: Link) {
        let arc = Arc { head, link: self.links.len() as u32, weight };
        let arcs = &mut self.vertices[tail as usize].arcs;
        match arcs.iter_mut().find(|old| old.head == head) {
            _ if tail == head => return,
            Some(old) if old.weight <= weight => return,
            Some(old) => *old = arc,
            None => {
                arcs.push(arc);
                self.vertices[head as usize].tails.push(tail);
                self.arcs += 1;
            }
        }
        self.links.push(link);
    }

    /// Contracts vertices below `terminals` while that pays for `searches` searches. Gives those of them that remain.
    pub fn contract(&mut self, terminals: u32, searches: usize, meter: &Meter) -> Result<Vec<u32>, RoadError> {
        let mut remaining: Vec<u32> = (0..terminals).collect();
        let mut witness = Witness::new(self.vertices.len());
        // The edge difference of each vertex when it was last tried, and the last round in which it lost a neighbour.
        let mut known = vec![(i32::MIN, 0_u32); self.vertices.len()];
        let (mut allowance, mut round, mut shortcuts) = (0, 0, Vec::new());
        let search_work = |graph: &Self, remaining: &[u32]| searches * (graph.arcs + ARCS_PER_VERTEX * remaining.len());
        let mut work_before = search_work(self, &remaining);
        while !remaining.is_empty() && allowance <= MOST_PAIRS as i32 {
            round += 1;
            let mut kept = Vec::new();
            for batch in remaining.chunks(REPORT_EVERY) {
                let kept_before = kept.len();
                for &vertex in batch {
                    let (difference, disturbed) = &mut known[vertex as usize];
                    if *disturbed < round && *difference <= allowance {
                        *difference = self.edge_difference(vertex, &mut witness, &mut shortcuts);
                        if *difference <= allowance {
                            self.remove(vertex, &shortcuts, |neighbour| known[neighbour as usize] = (i32::MIN, round));
                            continue;
                        }
                    }
                    kept.push(vertex);
                }
                meter.advance(batch.len() - (kept.len() - kept_before))?;
            }
            let has_stalled = (remaining.len() - kept.len()) * STALLED < remaining.len();
            remaining = kept;
            if has_stalled {
                let work_after = search_work(self, &remaining);
                if work_after + std::mem::take(&mut witness.work) > work_before {
                    break;
                }
                work_before = work_after;
                allowance = 2 * allowance + 2;
            }
        }
        meter.advance(remaining.len())?;
        Ok(remaining)
    }

    /// The arcs that removing `vertex` would add, less those that it would take away. Lists the former in `shortcuts`.
    fn edge_difference(&self, vertex: u32, witness: &mut Witness, shortcuts: &mut Vec<Shortcut>) -> i32 {
        let Vertex { arcs, tails } = &self.vertices[vertex as usize];
        if arcs.len() * tails.len() > MOST_PAIRS {
            return i32::MAX;
        }
        shortcuts.clear();
        for &tail in tails {
            let first = self.vertices[tail as usize].arcs.iter().find(|arc| arc.head == vertex);
            let first = *first.expect("every tail has its arc");
            let onward = || arcs.iter().filter(|arc| arc.head != tail);
            // A vertex of a chain goes whatever a witness might say.
            if arcs.len() > 2 || tails.len() > 2 {
                witness.search(
                    self,
                    tail,
                    vertex,
                    onward().map(|arc| (arc.head, first.weight.saturating_add(arc.weight))),
                );
            }
            let needed =
                onward().filter(|arc| witness.weights[arc.head as usize] > first.weight.saturating_add(arc.weight));
            shortcuts.extend(needed.map(|&second| Shortcut { tail, first, second }));
            witness.clear();
        }
        shortcuts.len() as i32 - (arcs.len() + tails.len()) as i32
    }

    fn remove(&mut self, vertex: u32, shortcuts: &[Shortcut], mut disturb: impl FnMut(u32)) {
        let Vertex { arcs, tails } = std::mem::take(&mut self.vertices[vertex as usize]);
        self.arcs -= arcs.len() + tails.len();
        for tail in tails {
            self.vertices[tail as usize].arcs.retain(|arc| arc.head != vertex);
            disturb(tail);
        }
        for arc in arcs {
            self.vertices[arc.head as usize].tails.retain(|tail| *tail != vertex);
            disturb(arc.head);
        }
        for Shortcut { tail, first, second } in shortcuts {
            let parts = [first.link, second.link];
            let [a, b] = parts.map(|link| self.links[link as usize].tally);
            let link = Link { tally: a.saturating_add(b), parts };
            self.join(*tail, second.head, first.weight.saturating_add(second.weight), link);
        }
    }
}

/// A short run of Dijkstra's algorithm that looks for ways round a vertex.
struct Witness {
    weights: Vec<u64>,
    reached: Vec<u32>,
    heap: BinaryHeap<Reverse<(u64, u32)>>,
    /// The vertices still without a witness, each with the weight to match, the heaviest last.
    wanted: Vec<(u32, u64)>,
    /// In arcs scanned.
    work: usize,
}

impl Witness {
    fn new(vertices: usize) -> Self {
        Self {
            weights: vec![u64::MAX; vertices],
            reached: Vec::new(),
            heap: BinaryHeap::new(),
            wanted: Vec::new(),
            work: 0,
        }
    }

    fn search(&mut self, graph: &Graph, source: u32, avoided: u32, wanted: impl Iterator<Item = (u32, u64)>) {
        self.wanted.clear();
        self.wanted.extend(wanted);
        self.wanted.sort_unstable_by_key(|&(_, weight)| weight);
        self.weights[source as usize] = 0;
        self.reached.push(source);
        self.heap.push(Reverse((0, source)));
        let mut settled = 0;
        while let Some(Reverse((weight, vertex))) = self.heap.pop() {
            if weight > self.weights[vertex as usize] {
                continue;
            }
            while self.wanted.pop_if(|(head, most)| self.weights[*head as usize] <= *most).is_some() {}
            let Some(&(_, most)) = self.wanted.last().filter(|last| weight <= last.1 && settled < WITNESS_LIMIT) else {
                break;
            };
            let arcs = &graph.vertices[vertex as usize].arcs;
            settled += 1;
            self.work += ARCS_PER_VERTEX + arcs.len();
            for arc in arcs {
                let onward = weight.saturating_add(arc.weight);
                if onward <= most && arc.head != avoided && onward < self.weights[arc.head as usize] {
                    self.weights[arc.head as usize] = onward;
                    self.reached.push(arc.head);
                    self.heap.push(Reverse((onward, arc.head)));
                }
            }
        }
    }

    fn clear(&mut self) {
        self.heap.clear();
        self.reached.drain(..).for_each(|vertex| self.weights[vertex as usize] = u64::MAX);
    }
}
