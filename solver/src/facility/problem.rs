//! The data of a facility problem.

use std::sync::Arc;

use wasteloc_model::Choice;

use super::{Arcs, Layout, Node, Rewards, Terms, Visit, explore, open_search};
use crate::events::{Decision, Network};
use crate::search::{Outline, Tree, Verdict};

/// How many sites may be open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Count {
    pub least: usize,
    pub most: usize,
}

impl Count {
    /// The counts up to `count`, and those above it.
    pub fn split_after(self, count: usize) -> [Self; 2] {
        [Self { most: count, ..self }, Self { least: count + 1, ..self }]
    }

    /// This range as one side of a branching, for events.
    pub fn decision(self) -> Decision {
        Decision::Count { least: self.least, most: self.most }
    }
}

/// A facility problem. No cost or reward is negative. Clones share the large tables.
#[derive(Clone)]
pub(crate) struct Problem {
    pub network: Network,
    /// For each client, what it takes of a site's capacity.
    pub demand: Vec<f64>,
    /// For each client, its number in events.
    pub client_ids: Vec<usize>,
    /// For each site, the cost of opening it.
    pub fixed_cost: Vec<f64>,
    pub capacity: Vec<f64>,
    /// For each site, what is decided from the outset.
    pub choices: Vec<Choice>,
    pub arcs: Arc<Arcs>,
    pub count: Count,
    pub rewards: Option<Arc<Rewards>>,
    /// Every cost is a whole number.
    pub integral: bool,
}

impl Problem {
    pub fn sites(&self) -> usize {
        self.choices.len()
    }

    pub fn clients(&self) -> usize {
        self.demand.len()
    }

    /// A site's capacity, with a little slack so that decimal tonnages which add up to it exactly still fit.
    pub fn room(&self, site: usize) -> f64 {
        self.capacity[site] * (1.0 + 1e-11)
    }

    /// The reward for all pairs of `open` sites.
    pub fn reward(&self, open: &[usize]) -> f64 {
        self.rewards.as_ref().map_or(0.0, |rewards| rewards.total(open))
    }

    /// Looks for a first solution with a `count` of sites, and makes the root of all such solutions.
    pub fn start_with(&self, count: Count, visit: &mut Visit) -> Node {
        let root = Node::root(self, Terms { count, ..Terms::plain(self) });
        let warm = open_search(self, &root, false, visit);
        root.starting_from(warm)
    }

    /// A reward that no solution exceeds.
    pub fn reward_ceiling(&self) -> f64 {
        let most = self.count.most.min(self.sites()) as f64;
        self.rewards.as_ref().map_or(0.0, |rewards| rewards.ceiling() * most * most / 2.0)
    }
}

impl Tree for Problem {
    type Node = Node;
    type Solution = Layout;

    fn outline(&self) -> Outline {
        Outline { network: self.network, floor: -self.reward_ceiling(), integral: self.integral, size: self.arcs.len() }
    }

    fn start(&self, visit: &mut Visit) -> Node {
        self.start_with(self.count, visit)
    }

    fn explore(&self, node: Node, visit: &mut Visit) -> Verdict<Node> {
        explore(self, &node, visit)
    }
}
