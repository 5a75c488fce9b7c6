//! What a relaxation is asked, and what it answers.

use std::sync::Arc;

use super::pattern::Pattern;
use super::reduced_costs::ReducedCosts;
use crate::facility::solution::Solution;

/// How hard to try, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Effort {
    /// A rough idea, for strong branching.
    Probe,
    /// A bound alone: enough to prune if that is easy.
    Screen,
    /// An ordinary node, which starts near its parent's answer.
    Node,
    /// A root, where all that is gained is inherited by the whole tree.
    Root,
}

/// The share of a client's demand that goes to a site.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flow {
    pub client: usize,
    pub site: usize,
    pub share: f64,
}

/// A relaxation's answer.
pub(in crate::facility) struct Relaxed {
    /// No solution of the node costs less. Minus infinity if the relaxation failed.
    pub bound: f64,
    /// What the bound would be if the relaxation were solved in full. It proves nothing.
    pub estimate: f64,
    /// For each site, how far it is open.
    pub openness: Vec<f64>,
    /// The assignments in use. They may be left out where no capacity can bind.
    pub flows: Vec<Flow>,
    /// Under column generation, the patterns in use and their weights.
    pub patterns: Vec<(Arc<Pattern>, f64)>,
    /// The answer itself, if nothing in it is fractional.
    pub whole: Option<Solution>,
    pub reduced_costs: Option<ReducedCosts>,
}

impl Relaxed {
    /// An answer that has no more to say than this.
    pub fn new(bound: f64, openness: Vec<f64>) -> Self {
        Self { bound, estimate: bound, openness, flows: vec![], patterns: vec![], whole: None, reduced_costs: None }
    }

    /// The answer of a linear program over the `available` sites. It is whole if all its values are within `noise` of 0 or 1.
    pub fn with_flows(
        self,
        flows: Vec<Flow>,
        available: impl Iterator<Item = usize>,
        clients: usize,
        noise: f64,
    ) -> Self {
        let is_whole = |value: f64| !(noise..=1.0 - noise).contains(&value);
        let all_whole = self.openness.iter().copied().chain(flows.iter().map(|flow| flow.share)).all(is_whole);
        let whole = all_whole.then(|| {
            let mut site_of = vec![None; clients];
            let used = flows.iter().filter(|flow| flow.share.min(self.openness[flow.site]) > 0.5);
            used.for_each(|flow| site_of[flow.client] = Some(flow.site));
            Solution { open: available.filter(|&site| self.openness[site] > 0.5).collect(), site_of }
        });
        Self { flows, whole, ..self }
    }
}
