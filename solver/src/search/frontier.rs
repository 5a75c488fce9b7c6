//! The open nodes, and the order in which they are taken.
//!
//! Best bound first visits the fewest nodes, but finds plans late and keeps many nodes. Depth first does the
//! opposite. The hybrid dives while a child looks promising, and then returns to the best bound.
//! That is best-first search with **plunging**.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crate::NodeOrder;

/// Past this many bytes of open nodes, every order goes depth first, which stops the growth.
const MEMORY_BUDGET: usize = 200 << 20;

/// A node that waits its turn.
pub(super) struct Open<N> {
    pub id: u64,
    pub bound: f64,
    pub bytes: usize,
    /// It has not been visited before.
    pub is_new: bool,
    pub node: N,
}

impl<N> Ord for Open<N> {
    /// The greatest has the lowest bound, and then is the oldest.
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound).then(other.id.cmp(&self.id))
    }
}

impl<N> PartialOrd for Open<N> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<N> PartialEq for Open<N> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl<N> Eq for Open<N> {}

pub(super) struct Frontier<N> {
    order: NodeOrder,
    by_bound: BinaryHeap<Open<N>>,
    /// Taken before any other, last in first out.
    stack: Vec<Open<N>>,
    bytes: usize,
}

impl<N> Frontier<N> {
    pub fn new(order: NodeOrder) -> Self {
        Self { order, by_bound: BinaryHeap::new(), stack: Vec::new(), bytes: 0 }
    }

    /// Adds a node. `promising` asks the hybrid order to take it next.
    pub fn push(&mut self, open: Open<N>, promising: bool) {
        self.bytes += open.bytes;
        let dive = match self.order {
            NodeOrder::DepthFirst => true,
            NodeOrder::BestBound => false,
            NodeOrder::Hybrid => promising,
        };
        if dive || self.bytes > MEMORY_BUDGET { self.stack.push(open) } else { self.by_bound.push(open) }
    }

    pub fn pop(&mut self) -> Option<Open<N>> {
        let open = self.stack.pop().or_else(|| self.by_bound.pop())?;
        self.bytes -= open.bytes;
        Some(open)
    }

    /// Puts back the node just taken.
    pub fn restore(&mut self, open: Open<N>) {
        self.bytes += open.bytes;
        self.stack.push(open);
    }

    /// Removes every node, in no particular order.
    pub fn drain(&mut self) -> Vec<Open<N>> {
        self.bytes = 0;
        self.stack.drain(..).chain(self.by_bound.drain()).collect()
    }

    /// The lowest bound of any open node.
    pub fn bound(&self) -> f64 {
        self.stack.iter().chain(self.by_bound.peek()).map(|open| open.bound).fold(f64::INFINITY, f64::min)
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn len(&self) -> usize {
        self.stack.len() + self.by_bound.len()
    }
}
