//! What a dual method is asked, and what it answers.

use std::sync::Arc;

use super::warm::WarmStart;
use crate::facility::bound::{Lagrangian, Pattern, ReducedCosts};
use crate::facility::variables::{Proposal, Subproblem, Visit};

/// A way to look for good multipliers.
pub(crate) trait DualMethod {
    /// Has the `lagrangian` evaluate ever better multipliers, until its bound prunes the node or the `effort` is spent.
    /// Returns the fractional solution that goes with them, and leaves any basis in `warm`.
    fn maximise(&self, lagrangian: &mut Lagrangian, warm: &mut WarmStart, effort: Effort, visit: &mut Visit)
    -> Relaxed;
}

/// How hard to try, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Effort {
    /// A rough idea, for strong branching.
    Probe,
    /// A bound alone: enough to prune if that is easy.
    Quick,
    /// A step of a dive, whose multipliers are nearly right already.
    Dive,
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

/// A node's relaxation, as far as it was solved.
pub(crate) struct Relaxed {
    /// No solution of the node costs less.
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
    pub whole: Option<Proposal>,
    pub reduced_costs: Option<ReducedCosts>,
}

impl Relaxed {
    /// An answer that has no more to say than this.
    pub fn new(openness: Vec<f64>) -> Self {
        let bound = f64::NEG_INFINITY;
        Self { bound, estimate: bound, openness, flows: vec![], patterns: vec![], whole: None, reduced_costs: None }
    }

    /// The answer of a linear program. It is whole if all its values that must be are within `noise` of 0 or 1.
    pub fn of_program(node: &Subproblem, openness: Vec<f64>, flows: Vec<Flow>, noise: f64) -> Self {
        let is_whole = |value: f64| !(noise..=1.0 - noise).contains(&value);
        let shares = flows.iter().filter(|_| !node.problem.split).map(|flow| flow.share);
        let all_whole = openness.iter().copied().chain(shares).all(is_whole);
        let whole = all_whole.then(|| {
            let mut site_of = vec![None; node.problem.clients()];
            for flow in flows.iter().filter(|flow| flow.share.min(openness[flow.site]) > 0.5) {
                site_of[flow.client] = Some(flow.site);
            }
            Proposal { open: node.available().filter(|&site| openness[site] > 0.5).collect(), site_of }
        });
        Self { flows, whole, ..Self::new(openness) }
    }
}
