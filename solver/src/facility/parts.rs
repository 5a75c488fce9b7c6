//! A node that has [fallen apart](super::decompose), between two of its turns. `N` is a node of the searches within it.

use std::sync::Arc;

use super::problem::Count;
use super::variables::Solution;
use crate::search::Search;

pub(crate) struct Parts<N> {
    pub parts: Vec<Part<N>>,
    /// How many free sites open in all, if that ties the parts together.
    pub total: Option<Count>,
    /// The cost of all that is in no part.
    pub settled_cost: f64,
    /// What the node asked of its tree before it fell apart.
    pub restart_request: Option<u64>,
    /// The work of its turns so far.
    pub spent: u64,
}

pub(crate) struct Part<N> {
    /// Sites that are connected, in ascending order, and the clients that can use them or are assigned to them.
    pub sites: Vec<usize>,
    pub clients: Vec<usize>,
    /// How many of its sites the relaxation opened.
    pub opened: f64,
    /// With a total, one for each number of its free sites. Without, just one.
    pub cases: Vec<Case<N>>,
}

/// One part, with one range of counts.
pub(crate) struct Case<N> {
    pub count: Count,
    pub bound: f64,
    pub best: Option<(f64, Arc<Solution>)>,
    /// From when it starts until it is proven.
    pub search: Option<Box<Search<N, Solution>>>,
    pub is_proven: bool,
}

impl<N> Parts<N> {
    /// One figure for each case of each part.
    pub fn table(&self, entry: impl Fn(&Case<N>) -> f64) -> Vec<Vec<f64>> {
        self.parts.iter().map(|part| part.cases.iter().map(&entry).collect()).collect()
    }
}
