//! What has been decided on the way to a node.

use std::sync::Arc;

use wasteloc_model::Choice;

use crate::facility::problem::{Arcs, Count, Curvature, Level, Problem, Quota, Sinks};

/// The values that each variable may still take. Two siblings share their parent's.
#[derive(Clone)]
pub(crate) struct Domain {
    pub choices: Vec<Choice>,
    /// For each [`Level`], how many of its sites may open.
    pub counts: [Count; 2],
    /// For each [`Level`], whether its budget may still bind.
    pub has_budget: [bool; 2],
    /// A quota keeps its place in this list all the way down the tree.
    pub quotas: Vec<Quota>,
    /// A table that many nodes share. It may hold more arcs than they have left.
    pub arcs: Arc<Arcs>,
    /// For each site, what a unit costs beyond the table's figure. Infinite if the site can serve nobody.
    pub surcharges: Option<Arc<[f64]>>,
    /// The `(client, site)` arcs that branching has forbidden since the table was made.
    pub banned: Vec<(usize, usize)>,
    /// For each site, the capacity that assigned clients have left. Negative once it takes nobody more.
    pub room: Vec<f64>,
    /// For each client, the cost of its fallback. Infinite if it has none.
    pub fallback: Vec<f64>,
    /// The site behind each fallback, if there is one.
    pub fallback_site: Vec<Option<u32>>,
    /// For each client, whether it is bound to its fallback.
    pub assigned: Vec<bool>,
    /// Paid by every solution.
    pub constant: f64,
    pub plants: Plants,
    pub curvature: Option<Curvature>,
    pub rules: Arc<Rules>,
}

/// What the plants behind the first level still mean for it.
#[derive(Clone)]
pub(crate) enum Plants {
    /// Some are free, so what a station's load will cost is not known.
    Undecided,
    /// They are placed, and some can fill up.
    Sinks(Arc<Sinks>),
    /// There are none, or each station simply sends to its cheapest, which the arcs' costs include.
    Settled,
}

/// What every solution of a tree must meet. A heuristic may leave its node, but must keep to these.
#[derive(Clone)]
pub(crate) struct Rules {
    pub count: Count,
    /// The sites that are `Open` here may never be closed.
    pub choices: Vec<Choice>,
    pub quotas: Vec<Quota>,
    /// Where fallbacks lead, if that is to an incinerator that is no site. It is only passed on to solutions and events.
    pub destinations: Vec<usize>,
}

/// One side of a branching.
#[derive(Clone, Debug)]
pub(crate) enum Restriction {
    Site { site: usize, open: bool },
    Count(Level, Count),
    Quota(Quota),
    Assignment { client: usize, site: usize, assigned: bool },
}

impl Domain {
    /// The whole problem. Any fallbacks that are set afterwards lead to the `destinations`.
    pub fn new(problem: &Problem, destinations: Vec<usize>) -> Self {
        let rules = Rules {
            count: problem.counts[Level::First],
            choices: problem.choices.clone(),
            quotas: problem.quotas.clone(),
            destinations,
        };
        Self {
            choices: problem.choices.clone(),
            counts: problem.counts,
            has_budget: problem.budgets.map(f64::is_finite),
            quotas: problem.quotas.clone(),
            arcs: Arc::clone(&problem.arcs),
            surcharges: None,
            banned: Vec::new(),
            room: (0..problem.sites()).map(|site| problem.room(site)).collect(),
            fallback: vec![f64::INFINITY; problem.clients()],
            fallback_site: vec![None; problem.clients()],
            assigned: vec![false; problem.clients()],
            constant: 0.0,
            plants: if problem.transfers.is_some() { Plants::Undecided } else { Plants::Settled },
            curvature: None,
            rules: Arc::new(rules),
        }
    }

    /// The sites with the given choice, in ascending order.
    pub fn sites(&self, choice: Choice) -> impl Iterator<Item = usize> {
        (0..self.choices.len()).filter(move |&site| self.choices[site] == choice)
    }

    pub fn has_free_plants(&self) -> bool {
        matches!(self.plants, Plants::Undecided)
    }

    pub fn sinks(&self) -> Option<&Sinks> {
        match &self.plants {
            Plants::Sinks(sinks) => Some(sinks),
            Plants::Undecided | Plants::Settled => None,
        }
    }

    /// Whether a client costs no more than its arc, whatever the others do.
    pub fn has_final_costs(&self) -> bool {
        matches!(self.plants, Plants::Settled)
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
        self.fallback[client] = cost;
        self.fallback_site[client] = Some(site as u32);
        self.assigned[client] = true;
    }

    /// For each site, the demand of the clients that are bound to it.
    pub fn assigned_loads(&self, problem: &Problem) -> Vec<f64> {
        let mut loads = vec![0.0; problem.sites()];
        for (client, site) in self.fallback_site.iter().enumerate() {
            if let Some(site) = site.filter(|_| self.assigned[client]) {
                loads[site as usize] += problem.demand[client];
            }
        }
        loads
    }

    /// About how much memory it keeps alive, its table of arcs aside.
    pub fn bytes(&self) -> usize {
        9 * self.choices.len() + 17 * self.fallback.len() + size_of::<Quota>() * self.quotas.len() + size_of::<Self>()
    }
}
