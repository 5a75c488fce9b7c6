//! A node as it waits in the search: small, and sharing what it can with its sibling.

use std::sync::Arc;

use super::dual::WarmStart;
use super::parts::Parts;
use super::policy::Strategy;
use super::problem::Problem;
use super::variables::{Domain, Restriction, Solution, Subproblem, Visit};
use crate::search::Observation;

pub(crate) struct Node {
    /// Its parent's domain, and the branching that made it. A root has a domain of its own, and no origin.
    pub domain: Arc<Domain>,
    pub origin: Option<Origin>,
    pub warm: Arc<WarmStart>,
    pub strategy: Strategy,
    /// For the root of a search within a node: that node's incumbent, to try first.
    pub hint: Option<Arc<Solution>>,
    /// If it has fallen apart, the searches of its parts as they stand.
    pub parts: Option<Box<Parts<Node>>>,
}

/// The branching that made a node, kept so that its effect on the bound can be learnt.
#[derive(Clone)]
pub(crate) struct Origin {
    pub restriction: Restriction,
    pub variable: u64,
    pub up: bool,
    /// How far the branching moved the variable.
    pub distance: f64,
    pub parent_bound: f64,
}

impl Origin {
    /// Tells the pseudocosts that this branching took the bound to `reached`.
    pub fn observe(&self, reached: f64, visit: &mut Visit) {
        let gain = reached - self.parent_bound;
        if gain.is_finite() {
            let gain_per_unit = gain.max(0.0) / self.distance;
            visit.observe(Observation { variable: self.variable, up: self.up, gain_per_unit });
        }
    }
}

impl Node {
    pub fn root(domain: impl Into<Arc<Domain>>, warm: WarmStart) -> Self {
        Self {
            domain: domain.into(),
            origin: None,
            warm: Arc::new(warm),
            strategy: Strategy::default(),
            hint: None,
            parts: None,
        }
    }

    /// Spells the node out in full.
    pub fn load<'a>(&self, problem: &'a Problem) -> Subproblem<'a> {
        let mut subproblem = Subproblem::new(problem, Domain::clone(&self.domain));
        if let Some(origin) = &self.origin {
            subproblem.restrict(&origin.restriction);
        }
        subproblem
    }
}
