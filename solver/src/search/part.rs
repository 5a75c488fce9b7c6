//! The state of one tree: its incumbent and its open nodes.

use std::sync::Arc;

use super::frontier::{Frontier, Open};
use super::visit::cutoff;
use super::{Child, Outline, Pseudocosts, Tree};
use crate::Options;
use crate::events::{Event, Fate, Step};

/// The hybrid order dives while a child's bound is within this share of the gap from the best bound.
const DIVE_SHARE: f64 = 0.15;

pub(super) struct Part<'a, T: Tree> {
    pub tree: &'a T,
    pub outline: Outline,
    pub best: Option<T::Solution>,
    pub incumbent: f64,
    pub frontier: Frontier<T::Node>,
    pub pseudocosts: Arc<Pseudocosts>,
    /// How many of its nodes are released and not yet committed.
    pub in_flight: usize,
    /// The work of all its committed visits.
    pub work: u64,
    /// The lowest bound of any node that a limit left unfinished.
    pub unfinished: f64,
    options: &'a Options,
}

impl<'a, T: Tree> Part<'a, T> {
    pub fn new(tree: &'a T, options: &'a Options) -> Self {
        Self {
            tree,
            outline: tree.outline(),
            best: None,
            incumbent: f64::INFINITY,
            frontier: Frontier::new(options.node_order),
            pseudocosts: Arc::default(),
            in_flight: 0,
            work: 0,
            unfinished: f64::INFINITY,
            options,
        }
    }

    pub fn cutoff(&self) -> f64 {
        cutoff(self.incumbent, self.outline.integral)
    }

    /// Whether every node has been ruled out or solved.
    pub fn is_proven(&self) -> bool {
        self.frontier.len() == 0 && self.in_flight == 0 && self.unfinished >= self.cutoff()
    }

    /// The next node worth visiting. Those that the incumbent has overtaken are pruned on the way.
    pub fn next_node(&mut self) -> Option<Open<T::Node>> {
        loop {
            let open = self.frontier.pop()?;
            if open.bound < self.cutoff() {
                return Some(open);
            }
            self.close(open.id, Fate::Pruned, open.bound);
        }
    }

    /// Adds the children of `parent`, numbered from `first_id`.
    pub fn adopt(&mut self, parent: u64, bound: f64, children: Vec<Child<T::Node>>, first_id: u64) {
        let best_bound = self.frontier.bound().min(bound);
        let dive_limit = best_bound + DIVE_SHARE * (self.incumbent - best_bound);
        let mut arrivals = Vec::with_capacity(children.len());
        for (id, child) in (first_id..).zip(children) {
            let bound = child.bound.max(bound);
            self.tell(id, || Step::Created { parent: Some(parent), decision: child.decision, bound });
            arrivals
                .push((Open { id, bound, bytes: child.bytes, node: child.node }, child.dive && bound <= dive_limit));
        }
        for (open, promising) in arrivals.into_iter().rev() {
            self.frontier.push(open, promising);
        }
    }

    /// Takes a node out of the search. If it is unfinished, its bound still limits what is proven.
    pub fn close(&mut self, id: u64, fate: Fate, bound: f64) {
        let cutoff = self.cutoff();
        let fate = if fate == Fate::Unfinished && bound >= cutoff { Fate::Pruned } else { fate };
        if fate == Fate::Unfinished {
            self.unfinished = self.unfinished.min(bound);
        }
        self.tell(id, || Step::Closed { fate, bound, cutoff });
    }

    pub fn tell(&self, node: u64, step: impl FnOnce() -> Step) {
        if let Some(listener) = &self.options.listener {
            listener(&Event { network: self.outline.network, node, step: step() });
        }
    }
}
