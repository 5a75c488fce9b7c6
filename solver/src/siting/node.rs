//! The nodes of a network's tree.

use std::sync::Arc;

use wasteloc_model::Choice;

use crate::facility::{Count, Problem, Quota, Task, Warm};

/// A node, from the top of the tree down.
pub(super) enum NetworkNode {
    /// The root, before its [`counts`](super::counts) have been looked at.
    Uncounted(Box<NetworkNode>),
    /// All plans with a number of facilities in this range.
    Counts(Count),
    Cluster(Cluster),
    Selection(Selection),
    /// The incinerators are placed, or there are none. If they can fill up, they make a problem of their own.
    Placed(Option<Arc<Problem>>, Task),
}

/// The plans whose one incinerator is among some candidates.
pub(super) struct Cluster {
    /// Their numbers among the network's plants.
    pub candidates: Vec<usize>,
    /// How many stations there may be.
    pub count: Count,
    /// Good multipliers for some incinerator, less each town's own cost of transfer to it. Those vary little from one
    /// incinerator to the next.
    pub warm: Arc<Warm>,
}

/// The plans that agree with some decisions about several incinerators.
#[derive(Clone)]
pub(super) struct Selection {
    /// For each of the network's plants, what is decided.
    pub choices: Vec<Choice>,
    pub incinerators: Count,
    /// The sets of neighbouring plants to branch on, and the counts that some of them have been given.
    pub districts: Arc<[Arc<[usize]>]>,
    pub quotas: Vec<Quota>,
    pub stations: Count,
    pub start: Arc<Payments>,
}

/// Where the [bound](super::several) on a selection starts.
#[derive(Clone, Default)]
pub(super) struct Payments {
    /// For each arc to a place, what its town would pay a station there. Empty if there is nothing to say yet.
    pub to_stations: Vec<f32>,
    pub stations: Warm,
    pub plants: Warm,
}
