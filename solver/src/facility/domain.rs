//! What has been decided on the way to a node.

use std::sync::Arc;

use wasteloc_model::Choice;

use super::arcs::Arcs;
use super::count::{Count, Quota};
use super::problem::Problem;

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
    /// Quotas besides the problem's own.
    pub quotas: Vec<Quota>,
    /// Places that must stay closed.
    pub barred: Vec<usize>,
    /// Where fallbacks and sinks lead. It is only passed on to solutions and events.
    pub destinations: Vec<usize>,
}

impl Terms {
    /// The problem as it stands.
    pub fn plain(problem: &Problem) -> Self {
        let fallback = vec![f64::INFINITY; problem.clients()];
        Self {
            surcharge: None,
            fallback,
            constant: 0.0,
            count: problem.count,
            quotas: vec![],
            barred: vec![],
            destinations: vec![],
        }
    }
}

/// What every solution of a tree must meet. A heuristic may leave its node, but must keep to these.
#[derive(Clone)]
pub(super) struct Rules {
    pub count: Count,
    /// The sites that are `Open` here may never be closed.
    pub choices: Vec<Choice>,
    /// So many of the domain's quotas, from the first, are rules. The rest come from branching.
    pub quotas: usize,
    pub destinations: Arc<[usize]>,
    /// The tree only looks for a better solution near a known one, so it starts no such searches of its own.
    pub is_neighbourhood: bool,
    /// The [`districts`](super::districts) to branch on, under column generation.
    pub districts: Arc<[Arc<[usize]>]>,
}

/// How a tree's nodes are bounded, as its root has decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Regime {
    /// A short ascent is enough.
    Easy,
    /// Many sites were half open, which foretells a large tree. A longer ascent costs less than the nodes it saves.
    Hard,
    /// Column generation finds the best prices exactly.
    Exact,
}

/// The decisions taken on the way to a node.
#[derive(Clone)]
pub(super) struct Domain {
    pub choices: Vec<Choice>,
    /// For each site, the capacity that assigned clients have left. Negative once it takes nobody more.
    pub room: Vec<f64>,
    /// For each client, the cost of its fallback. Infinite if it has none.
    pub fallback: Vec<f64>,
    /// The site behind each fallback, if there is one.
    pub fallback_site: Vec<Option<u32>>,
    /// For each client, whether it is bound to its fallback.
    pub assigned: Vec<bool>,
    pub count: Count,
    /// A quota keeps its place in this list all the way down the tree.
    pub quotas: Vec<Quota>,
    pub constant: f64,
    pub rules: Arc<Rules>,
    /// A valid curvature for the free sites, and how many of them there were when it was computed.
    pub curvature: Option<(f64, usize)>,
    pub regime: Regime,
}

impl Domain {
    pub fn new(problem: &Problem, terms: Terms) -> Self {
        let mut choices = problem.choices.clone();
        terms.barred.iter().flat_map(|&place| problem.sizes_at(place)).for_each(|&site| choices[site] = Choice::Closed);
        let rules = Rules {
            count: problem.count,
            choices: problem.choices.clone(),
            quotas: problem.quotas.len(),
            destinations: terms.destinations.into(),
            is_neighbourhood: false,
            districts: Arc::default(),
        };
        Self {
            choices,
            room: (0..problem.sites()).map(|site| problem.room(site)).collect(),
            fallback: terms.fallback,
            fallback_site: vec![None; problem.clients()],
            assigned: vec![false; problem.clients()],
            count: terms.count,
            quotas: problem.quotas.iter().cloned().chain(terms.quotas).collect(),
            constant: terms.constant,
            rules: Arc::new(rules),
            curvature: None,
            regime: Regime::Easy,
        }
    }

    /// The sites with the given choice, in ascending order.
    pub fn sites(&self, choice: Choice) -> impl Iterator<Item = usize> {
        (0..self.choices.len()).filter(move |&site| self.choices[site] == choice)
    }

    /// For each client, the cost from which its arcs are useless.
    pub fn arc_limits(&self) -> Vec<f64> {
        let limit = |(&fallback, &assigned): (&f64, &bool)| if assigned { f64::NEG_INFINITY } else { fallback };
        self.fallback.iter().zip(&self.assigned).map(limit).collect()
    }

    /// Binds a client to a site, which opens.
    pub fn assign(&mut self, client: usize, demand: f64, site: usize, cost: f64) {
        self.choices[site] = Choice::Open;
        self.room[site] -= demand;
        (self.fallback[client], self.fallback_site[client], self.assigned[client]) = (cost, Some(site as u32), true);
    }

    /// For each site, the demand of the clients that are bound to it.
    pub fn assigned_loads(&self, problem: &Problem) -> Vec<f64> {
        let mut loads = vec![0.0; problem.sites()];
        for client in (0..problem.clients()).filter(|&client| self.assigned[client]) {
            self.fallback_site[client].into_iter().for_each(|site| loads[site as usize] += problem.demand[client]);
        }
        loads
    }

    pub fn bytes(&self) -> usize {
        9 * self.choices.len() + 17 * self.fallback.len() + size_of::<Quota>() * self.quotas.len() + size_of::<Self>()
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

impl Source {
    pub fn new(arcs: Arc<Arcs>) -> Self {
        Self { arcs, surcharge: None, banned: Vec::new() }
    }
}

/// One side of a branching.
#[derive(Clone, Debug)]
pub(super) enum Restriction {
    Site { site: usize, open: bool },
    Count(Count),
    Quota(Quota),
    Assignment { client: usize, site: usize, assigned: bool },
}
