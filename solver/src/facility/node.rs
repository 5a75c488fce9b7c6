//! A node as it waits in the search: small, and sharing what it can with its sibling.

use std::sync::Arc;

use wasteloc_model::Choice;

use super::relax::Warm;
use super::subproblem::{Domain, Subproblem};
use super::{Arcs, Count, Problem, Visit};
use crate::search::Lesson;

/// What the floor above may vary from one root to the next, without building the arcs again.
pub(crate) struct Terms {
    /// For each site, an extra cost per unit of demand. Infinite if the site can serve nobody.
    pub surcharge: Option<Vec<f64>>,
    /// For each client, the cost of its fallback. Infinite if it has none.
    pub fallback: Vec<f64>,
    /// Paid by every solution.
    pub constant: f64,
    /// How many sites may open, within what the problem allows.
    pub count: Count,
    /// A site that must stay closed.
    pub barred: Option<usize>,
    /// Where fallbacks lead. It is only passed on to solutions and events.
    pub destinations: Vec<usize>,
}

impl Terms {
    /// The problem as it stands.
    pub fn plain(problem: &Problem) -> Self {
        let fallback = vec![f64::INFINITY; problem.clients()];
        Self { surcharge: None, fallback, constant: 0.0, count: problem.count, barred: None, destinations: Vec::new() }
    }
}

/// A table of arcs that many nodes share. It may hold more arcs than they have left.
#[derive(Clone)]
pub(super) struct Source {
    pub arcs: Arc<Arcs>,
    pub surcharge: Option<Arc<[f64]>>,
    /// The `(site, client)` arcs that branching has forbidden since the table was made.
    pub banned: Vec<(usize, usize)>,
}

/// One side of a branching.
#[derive(Clone, Copy, Debug)]
pub(super) enum Restriction {
    Site { site: usize, open: bool },
    Count(Count),
    Assignment { client: usize, site: usize, assigned: bool },
}

/// The branching that made a node, kept so that its effect on the bound can be learnt.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub restriction: Restriction,
    pub variable: usize,
    pub up: bool,
    /// How far the branching moved the variable.
    pub distance: f64,
    pub parent_bound: f64,
}

impl Origin {
    /// Tells the pseudocosts that this branching took the bound to `reached`.
    pub fn teach(self, reached: f64, visit: &mut Visit) {
        let gain = reached - self.parent_bound;
        if gain.is_finite() {
            visit.learn(Lesson { variable: self.variable, up: self.up, gain_per_unit: gain.max(0.0) / self.distance });
        }
    }
}

/// A parent as its children see it.
pub(super) struct Parent {
    pub domain: Domain,
    pub source: Source,
    pub depth: usize,
}

/// A node of a facility problem.
pub(crate) struct Node {
    pub(super) parent: Arc<Parent>,
    pub(super) warm: Arc<Warm>,
    pub(super) origin: Option<Origin>,
}

impl Node {
    /// The whole problem, under `terms`.
    pub fn root(problem: &Problem, terms: Terms) -> Self {
        let source =
            Source { arcs: Arc::clone(&problem.arcs), surcharge: terms.surcharge.map(Arc::from), banned: Vec::new() };
        let mut domain = Domain::new(problem, terms.fallback, terms.constant, terms.count, terms.destinations);
        if let Some(site) = terms.barred {
            domain.choices[site] = Choice::Closed;
        }
        Self { parent: Arc::new(Parent { domain, source, depth: 0 }), warm: Arc::default(), origin: None }
    }

    /// Has the relaxation start from `warm`.
    pub fn starting_from(self, warm: Warm) -> Self {
        Self { warm: Arc::new(warm), ..self }
    }

    /// Spells the node out in full.
    pub(super) fn load<'a>(&self, problem: &'a Problem) -> Subproblem<'a> {
        let mut subproblem = Subproblem::new(problem, self.parent.domain.clone(), &self.parent.source);
        if let Some(origin) = self.origin {
            subproblem.restrict(origin.restriction);
        }
        subproblem
    }

    /// Packs what is left of this node for its children. Also returns about how many bytes that takes.
    ///
    /// Children pass over their table of arcs several times, so a smaller one saves time. But each new table takes
    /// memory, so the larger it is, the more it must have shrunk.
    pub(super) fn bequeath(&self, subproblem: &Subproblem) -> (Arc<Parent>, usize) {
        let (left, inherited) = (subproblem.arcs.len(), self.parent.source.arcs.len());
        let worth_copying = match left {
            0..2_000 => true,
            2_000..100_000 => 5 * left <= 4 * inherited,
            _ => 4 * left <= inherited,
        };
        let mut bytes = 32 * (subproblem.problem.sites() + subproblem.problem.clients());
        let source = if worth_copying {
            bytes += subproblem.arcs.bytes();
            Source { arcs: Arc::new(subproblem.arcs.clone()), surcharge: None, banned: Vec::new() }
        } else {
            let mut source = self.parent.source.clone();
            if let Some(Restriction::Assignment { client, site, assigned: false }) =
                self.origin.map(|origin| origin.restriction)
            {
                source.banned.push((site, client));
            }
            source
        };
        (Arc::new(Parent { domain: subproblem.domain.clone(), source, depth: self.parent.depth + 1 }), bytes)
    }
}
