//! The state of one tree: its incumbent and its open nodes.
//!
//! The **cutoff** is the bound that prunes: the incumbent's objective, less the tolerance for ties. A node is **under way** from
//! its selection to its commit, and the **window** is how many may be so at once.

use std::sync::Arc;

use super::frontier::{Frontier, Open};
use super::pseudocosts::Pseudocosts;
use super::restart::Restart;
use super::tree::{Child, Verdict};
use super::visit::{Context, Objective, Outline, Report, Visit, Work};
use crate::Options;
use crate::events::{Decision, Event, Fate, Step};

/// The hybrid order dives while a child's bound is within this share of the gap from the best bound.
const DIVE_SHARE: f64 = 0.15;
/// The most nodes of one tree that are ever under way.
const WIDEST_WINDOW: usize = 64;
/// The window is 1 plus the square root of the work in this unit, or of the number of visits if that is less. So a short search
/// takes one node at a time, as the textbook does.
const WORK_PER_WIDENING: u64 = 1_000_000;

pub(super) struct TreeState<N, S> {
    pub outline: Outline,
    pub best: Option<Arc<S>>,
    pub incumbent: Objective,
    /// A bound of this much prunes, whatever the incumbent.
    pub limit: f64,
    pub frontier: Frontier<N>,
    pub pseudocosts: Arc<Pseudocosts>,
    /// The number and the bound of each node that is selected and not yet committed.
    pub under_way: Vec<(u64, f64)>,
    pub work: Work,
    visits: u64,
    /// `None` if the tree was handed its root, and cannot make another.
    pub restart: Option<Restart>,
    /// What it had proved by its last restart.
    earlier_bound: f64,
    /// The one node under way that may run dear heuristics.
    budget_holder: Option<u64>,
    neighbourhood_scale: f64,
    /// No solution that the search has set aside, by pruning or by fixing, costs less.
    discarded: f64,
    /// The lowest bound of any node that a limit left unfinished.
    unfinished: f64,
}

impl<N, S> TreeState<N, S> {
    pub fn new(outline: Outline, options: &Options) -> Self {
        Self {
            outline,
            best: None,
            incumbent: Objective::NONE,
            limit: f64::INFINITY,
            frontier: Frontier::new(options.node_order),
            pseudocosts: Arc::default(),
            under_way: Vec::new(),
            work: Work::default(),
            visits: 0,
            restart: None,
            earlier_bound: f64::NEG_INFINITY,
            budget_holder: None,
            neighbourhood_scale: 1.0,
            discarded: f64::INFINITY,
            unfinished: f64::INFINITY,
        }
    }

    fn cutoff(&self) -> f64 {
        let cutoff = self.incumbent.cutoff.min(self.limit);
        if self.outline.integral { cutoff.ceil() } else { cutoff }
    }

    /// No solution costs less. Once the tree is proven, this lies under the incumbent by the tolerance for ties.
    pub fn bound(&self) -> f64 {
        let open = self.lowest_open().min(self.unfinished).max(self.earlier_bound);
        open.min(self.discarded).min(self.cutoff())
    }

    fn lowest_open(&self) -> f64 {
        self.under_way.iter().map(|&(_, bound)| bound).fold(self.frontier.bound(), f64::min)
    }

    /// Whether every node has been ruled out or solved.
    pub fn is_proven(&self) -> bool {
        self.under_way.is_empty() && self.frontier.bound().min(self.unfinished) >= self.cutoff()
    }

    /// The next node worth visiting, if one more may be under way. Those that the incumbent has overtaken are pruned.
    pub fn next_node(&mut self, options: &Options) -> Option<Open<N>> {
        let widening = (self.work.total / WORK_PER_WIDENING).min(self.visits).isqrt();
        let window = WIDEST_WINDOW.min(1 + widening as usize);
        while self.under_way.len() < window && !self.is_due_to_restart() {
            let open = self.frontier.pop()?;
            if open.bound < self.cutoff() {
                // A node far above the lowest bound may well be pruned by what those under way find, so it waits for them.
                let is_far = open.bound > self.lowest_open().min(open.bound).midpoint(self.cutoff());
                if self.under_way.is_empty() || !is_far {
                    return Some(open);
                }
                self.frontier.push(open, false);
                return None;
            }
            self.close(open.id, Fate::Pruned, open.bound, options);
        }
        None
    }

    fn is_due_to_restart(&self) -> bool {
        self.restart.is_some_and(|restart| restart.due.is_some()) && self.frontier.bound() < self.cutoff()
    }

    /// Puts a new `root` in place of the open nodes, if it is time to and none is under way.
    pub fn restart_if_due(&mut self, root: N, next_id: &mut u64, options: &Options) {
        if self.is_due_to_restart() && self.under_way.is_empty() {
            // The new nodes do not inherit the old bound, which would hide the differences that order them.
            let id = *next_id;
            let bound = self.outline.floor;
            self.earlier_bound = self.bound();
            if let Some(restart) = &mut self.restart {
                restart.pay();
            }
            self.frontier
                .drain()
                .into_iter()
                .for_each(|open| self.close(open.id, Fate::Restarted, open.bound, options));
            self.visits = 0;
            *next_id += 1;
            self.pseudocosts = Arc::default();
            self.plant(id, bound, root, options);
        }
    }

    pub fn plant(&mut self, id: u64, bound: f64, root: N, options: &Options) {
        self.tell(id, options, || Step::Created { parent: None, decision: Decision::Root, bound });
        self.frontier.restore(Open { id, bound, bytes: 0, is_new: true, node: root });
    }

    /// Takes a snapshot for a visit to a node.
    pub fn begin_visit<'a>(&mut self, id: u64, bound: f64, context: Context<'a>) -> Visit<'a, S> {
        let rival = self.lowest_open();
        self.under_way.push((id, bound));
        Visit {
            options: context.options,
            stop: context.stop,
            threads: context.threads,
            outline: self.outline,
            pseudocosts: Arc::clone(&self.pseudocosts),
            id,
            opens_tree: self.visits == 1 && self.restart.is_some(),
            spent: self.work,
            restart_paid: self.restart.map(|restart| restart.paid),
            rival,
            neighbourhood_scale: self.neighbourhood_scale,
            holds_heuristic_budget: *self.budget_holder.get_or_insert(id) == id,
            best: self.best.clone(),
            incumbent: self.incumbent,
            limit: self.limit,
            bound,
            report: Report::default(),
        }
    }

    /// Takes in what a visit found and learnt.
    pub fn end_visit(&mut self, visit: Visit<S>) {
        let Visit { options, id, best, incumbent, report, pseudocosts, neighbourhood_scale, .. } = visit;
        drop(pseudocosts);
        if let Some((price, mut restart)) = report.restart_request.zip(self.restart) {
            if options.eager_restart {
                restart.due = Some(price);
            }
            restart.ask(report.work.total, price, self.bound(), self.cutoff());
            self.restart = Some(restart);
        }
        self.under_way.retain(|&(other, _)| other != id);
        if self.budget_holder.take_if(|holder| *holder == id).is_some() {
            self.neighbourhood_scale = neighbourhood_scale;
        }
        self.work += report.work;
        self.visits += 1;
        for step in report.steps {
            // The visit may have beaten only its snapshot of the incumbent.
            if !matches!(step, Step::Incumbent { objective, .. } if objective >= self.incumbent.value) {
                self.tell(id, options, || step);
            }
        }
        if incumbent.value < self.incumbent.value {
            (self.best, self.incumbent) = (best, incumbent);
        }
        for observation in report.observations {
            Arc::make_mut(&mut self.pseudocosts).learn(observation);
        }
    }

    /// Acts on the verdict on a node. Children are numbered from `next_id`.
    pub fn apply(&mut self, id: u64, bound: f64, verdict: Verdict<N>, next_id: &mut u64, options: &Options) {
        match verdict {
            Verdict::Pruned => self.close(id, Fate::Pruned, bound, options),
            Verdict::Infeasible => self.close(id, Fate::Infeasible, bound, options),
            Verdict::Solved => self.close(id, Fate::Solved, bound, options),
            Verdict::Unfinished => self.close(id, Fate::Unfinished, bound, options),
            Verdict::Paused(node, bytes) => self.frontier.push(Open { id, bound, bytes, is_new: false, node }, false),
            Verdict::Branched(children) => {
                self.close(id, Fate::Branched, bound, options);
                self.adopt(id, bound, children, next_id, options);
            }
        }
    }

    /// Makes the children open nodes. They are pushed in reverse, so that a dive takes the first.
    fn adopt(&mut self, parent: u64, bound: f64, children: Vec<Child<N>>, next_id: &mut u64, options: &Options) {
        let best_bound = self.frontier.bound().min(bound);
        let dive_limit = best_bound + DIVE_SHARE * (self.incumbent.value.min(self.limit) - best_bound);
        let mut arrivals = Vec::with_capacity(children.len());
        for Child { node, decision, bound: own, bytes, dive } in children {
            let id = *next_id;
            let bound = bound.max(if self.outline.integral { own.ceil() } else { own });
            *next_id += 1;
            self.tell(id, options, || Step::Created { parent: Some(parent), decision, bound });
            arrivals.push((Open { id, bound, bytes, is_new: true, node }, dive && bound <= dive_limit));
        }
        for (open, promising) in arrivals.into_iter().rev() {
            self.frontier.push(open, promising);
        }
    }

    /// Takes a node out of the search. Its bound still limits what is proven.
    fn close(&mut self, id: u64, fate: Fate, bound: f64, options: &Options) {
        let cutoff = self.cutoff();
        let fate = match fate {
            Fate::Unfinished | Fate::Pruned if bound.min(cutoff) == f64::INFINITY => Fate::Infeasible,
            Fate::Unfinished if bound >= cutoff => Fate::Pruned,
            _ => fate,
        };
        match fate {
            Fate::Unfinished => self.unfinished = self.unfinished.min(bound),
            Fate::Pruned | Fate::Solved => self.discarded = self.discarded.min(bound),
            Fate::Infeasible | Fate::Branched | Fate::Restarted => {}
        }
        self.tell(id, options, || Step::Closed { fate, bound, cutoff });
    }

    /// Closes whatever is still open.
    pub fn abandon(&mut self, options: &Options) {
        let open = self.frontier.drain().into_iter().map(|open| (open.id, open.bound));
        for (id, bound) in std::mem::take(&mut self.under_way).into_iter().chain(open) {
            self.close(id, Fate::Unfinished, bound, options);
        }
    }

    pub fn tell(&self, node: u64, options: &Options, step: impl FnOnce() -> Step) {
        if let Some(listener) = &options.listener {
            listener(&Event { network: self.outline.network, node, step: step() });
        }
    }
}
