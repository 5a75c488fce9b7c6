//! A node as it waits in the search: small, and sharing what it can with its sibling.

use std::sync::Arc;

use super::domain::{Domain, Restriction, Source, Terms};
use super::layout::{Layout, Visit};
use super::problem::Problem;
use super::relax::Warm;
use super::subproblem::Subproblem;
use crate::search::Observation;

/// The branching that made a node, kept so that its effect on the bound can be learnt.
#[derive(Clone)]
pub(super) struct Origin {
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

/// A subproblem, packed.
pub(super) struct Snapshot {
    pub domain: Domain,
    pub source: Source,
}

impl Snapshot {
    pub fn load<'a>(&self, problem: &'a Problem) -> Subproblem<'a> {
        Subproblem::new(problem, self.domain.clone(), &self.source)
    }
}

/// A node of a facility problem.
#[derive(Clone)]
pub(crate) struct Node {
    pub(super) parent: Arc<Snapshot>,
    pub(super) warm: Arc<Warm>,
    pub(super) lineage: Lineage,
}

#[derive(Clone)]
pub(super) enum Lineage {
    Root,
    /// The root of a search within a larger node, with that node's incumbent to try first.
    Part(Option<Arc<Layout>>),
    /// It comes of a branching, somewhere below this root.
    Child(Origin, Arc<Snapshot>),
}

impl Node {
    /// The whole problem, under `terms`.
    pub fn root(problem: &Problem, mut terms: Terms) -> Self {
        let source =
            Source { surcharge: terms.surcharge.take().map(Arc::from), ..Source::new(Arc::clone(&problem.arcs)) };
        let parent = Arc::new(Snapshot { domain: Domain::new(problem, terms), source });
        Self { parent, warm: Arc::default(), lineage: Lineage::Root }
    }

    /// Has the relaxation start from `warm`.
    pub fn starting_from(self, warm: Warm) -> Self {
        Self { warm: Arc::new(warm), ..self }
    }

    pub(super) fn origin(&self) -> Option<&Origin> {
        match &self.lineage {
            Lineage::Root | Lineage::Part(_) => None,
            Lineage::Child(origin, _) => Some(origin),
        }
    }

    /// Spells the node out in full.
    pub(super) fn load<'a>(&self, problem: &'a Problem) -> Subproblem<'a> {
        let mut subproblem = self.parent.load(problem);
        self.origin().into_iter().for_each(|origin| subproblem.restrict(&origin.restriction));
        subproblem
    }

    /// Packs what is left of this node for its children. Also returns about how many bytes that takes.
    ///
    /// Children pass over their table of arcs several times, so a smaller one saves time. But each new table takes
    /// memory, so the larger it is, the more it must have shrunk.
    pub(super) fn snapshot(&self, subproblem: &Subproblem) -> (Arc<Snapshot>, usize) {
        let (left, inherited) = (subproblem.arcs.len(), self.parent.source.arcs.len());
        let worth_copying = match left {
            0..2_000 => true,
            2_000..100_000 => 5 * left <= 4 * inherited,
            _ => 4 * left <= inherited,
        };
        let mut bytes = subproblem.domain.bytes();
        let source = if worth_copying || self.origin().is_none() {
            bytes += subproblem.arcs.bytes();
            Source::new(Arc::new(subproblem.arcs.clone()))
        } else {
            let mut source = self.parent.source.clone();
            if let Some(&Restriction::Assignment { client, site, assigned: false }) =
                self.origin().map(|origin| &origin.restriction)
            {
                source.banned.push((site, client));
            }
            source
        };
        (Arc::new(Snapshot { domain: subproblem.domain.clone(), source }), bytes)
    }
}
