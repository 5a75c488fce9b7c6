//! What the search reports as it goes, for narration, drawing and replay.
//!
//! Events reach [`Options::listener`](crate::Options::listener) in the same order at any thread count.
//! Without a listener none is built. Sites are indices into the region's sites. In a public benchmark,
//! clients and sites are numbered as in its file, from 0.

use serde::{Deserialize, Serialize};

/// One step of the search, at one node.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Event {
    /// The tree that the node belongs to.
    pub network: Network,
    /// The node, numbered in order of creation across all trees.
    pub node: u64,
    /// What happened.
    pub step: Step,
}

/// A tree of the search. Each has its own incumbent, and their objectives add up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Network {
    /// The incinerator and the transfer stations.
    Waste,
    /// The recycling centres.
    Recycling,
    /// Both at once, when they are exclusive. Each node's relaxation solves the two networks apart.
    Both,
    /// A public benchmark instance.
    Benchmark,
}

/// What can happen at a node. Every node is created once and closed once.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Step {
    /// The node joins the open nodes.
    #[non_exhaustive]
    Created {
        /// The node that it was split from. `None` for a root.
        parent: Option<u64>,
        /// What sets it apart from its parent.
        decision: Decision,
        /// The bound that it starts with.
        bound: f64,
    },
    /// The node is taken up. Such nodes are the ones that the statistics count.
    Visited,
    /// Logic alone decides some sites.
    #[non_exhaustive]
    Propagated {
        /// The sites decided.
        sites: Vec<usize>,
        /// Whether they open or close.
        open: bool,
        /// Why.
        reason: Reason,
    },
    /// Logic alone raises the number of sites to open.
    #[non_exhaustive]
    CountRaised {
        /// The new least number, counting those already open.
        least: usize,
        /// [`Reason::Coverage`] if no plan does with fewer, or [`Reason::Costless`] if none gains by it.
        reason: Reason,
    },
    /// The relaxation gives a bound.
    #[non_exhaustive]
    Relaxed {
        /// No plan of this node that beats the incumbent costs less.
        bound: f64,
        /// The sites that may still host the incinerator.
        incinerators: Vec<usize>,
        /// The sites fixed open.
        open: Vec<usize>,
        /// Each undecided site, with how far the relaxation opens it, from 0 to 1. All others are closed.
        free: Vec<(usize, f64)>,
    },
    /// Column generation found the best prices. The bound follows as [`Step::Relaxed`].
    #[non_exhaustive]
    ColumnsGenerated {
        /// How often the master program was priced.
        rounds: usize,
        /// How many patterns that added to it.
        columns: usize,
        /// How many subset-row cuts were added to it.
        cuts: usize,
    },
    /// The node has fallen into parts that share no client. They are searched apart, within this node and without events.
    #[non_exhaustive]
    Decomposed {
        /// The sites of each part.
        parts: Vec<Vec<usize>>,
    },
    /// A plan beats the incumbent. One that the opening heuristic finds comes before its root is visited.
    #[non_exhaustive]
    Incumbent {
        /// Its objective, in this network.
        objective: f64,
        /// Its incinerator.
        incinerator: Option<usize>,
        /// All its incinerators, if there may be several.
        incinerators: Vec<usize>,
        /// Its stations, or its centres in the recycling network.
        open: Vec<usize>,
        /// Whether a heuristic found it, as opposed to the node having no choice left.
        heuristic: bool,
    },
    /// Reduced costs decide a site: the other choice cannot beat the incumbent.
    #[non_exhaustive]
    Fixed {
        /// The site.
        site: usize,
        /// Whether it opens or closes.
        open: bool,
        /// The bound under the other choice.
        otherwise: f64,
    },
    /// Reduced costs rule out this many assignments.
    #[non_exhaustive]
    ArcsRemoved {
        /// How many.
        count: usize,
    },
    /// The node leaves the search.
    #[non_exhaustive]
    Closed {
        /// How.
        fate: Fate,
        /// Its last bound.
        bound: f64,
        /// The bound at which a node is pruned: the incumbent, less the rounding tolerance.
        cutoff: f64,
    },
}

/// The restriction that makes a child node.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's sentence covers its fields")]
pub enum Decision {
    /// None: the whole problem.
    Root,
    /// The incinerator is at one of `sites`.
    Incinerator { sites: Vec<usize> },
    /// From `least` to `most` incinerators are open.
    Incinerators { least: usize, most: usize },
    /// As [`Decision::District`], but it is incinerators that are counted.
    IncineratorDistrict { sites: Vec<usize>, least_size: Option<f64>, least: usize, most: usize },
    /// One of several incinerators is at `site`, with this `capacity` if it has one. Unless `open`, it is not.
    Plant { site: usize, capacity: Option<f64>, open: bool },
    /// `site` is `open`, or else closed.
    Site { site: usize, open: bool },
    /// From `least` to `most` sites are open. In the tree of both networks, it is the stations that are counted.
    Count { least: usize, most: usize },
    /// From `least` to `most` of these neighbouring `sites` are open. With a `least_size`, only those that are built with
    /// that capacity or more are counted.
    District { sites: Vec<usize>, least_size: Option<f64>, least: usize, most: usize },
    /// `site` is built with this `capacity` if that is `chosen`, and otherwise with another or not at all.
    Size { site: usize, capacity: f64, chosen: bool },
    /// `client` is `assigned` to `site`, or else kept from it.
    Assignment { client: usize, site: usize, assigned: bool },
    /// `network` may not use `site`.
    Yield { site: usize, network: Network },
}

/// Why propagation decided a site.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Reason {
    /// The number of open sites leaves no choice.
    Count,
    /// Some client can reach no other site.
    OnlyOption,
    /// Every remaining facility is needed elsewhere, to cover clients that share no site.
    Coverage,
    /// The site can serve nobody and earns nothing.
    Useless,
    /// Opening the site costs nothing and breaks no limit.
    Costless,
    /// What is left of the budget does not pay for it.
    Budget,
}

/// How a node ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Fate {
    /// Its bound reached the cutoff.
    Pruned,
    /// It holds no plan, given the decisions and fixings on the way to it.
    Infeasible,
    /// Its best plan is known.
    Solved,
    /// It was split into children.
    Branched,
    /// The search ended first.
    Unfinished,
    /// Its tree started again, from a new root and with column generation, and kept only its incumbent and its bound.
    Restarted,
}
