//! One worker's view of the search while it examines one node.
//!
//! A visit starts from a snapshot and writes only to itself, so its result does not depend on what other
//! threads do meanwhile.

use std::sync::Arc;

use super::pseudocosts::{Observation, Pseudocosts};
use super::stop::Stop;
use super::workers::Threads;
use crate::events::{Network, Step};
use crate::rounding::Rounding;
use crate::{Options, SolveError};

/// Dear heuristics that find nothing may take one part in this many of a tree's work.
const HEURISTIC_SHARE: u64 = 8;
/// Up to here whole numbers add up exactly.
const EXACT_INTEGERS: f64 = (1_u64 << 52) as f64;

/// What a search shares with the searches within it.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub options: &'a Options,
    pub stop: &'a Stop,
    pub threads: &'a Threads,
}

/// What is known of a tree before any node is visited.
#[derive(Clone, Copy)]
pub(crate) struct Outline {
    /// The tree's name in events.
    pub network: Network,
    /// A bound that takes no work.
    pub floor: f64,
    /// Every solution's objective is a whole number.
    pub integral: bool,
    pub rounding: Rounding,
    /// About how many numbers a pass over the problem touches.
    pub size: usize,
}

/// A solution's objective, and the bound at which a node cannot usefully beat it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Objective {
    pub value: f64,
    pub cutoff: f64,
}

impl Objective {
    pub const NONE: Self = Self { value: f64::INFINITY, cutoff: f64::INFINITY };
}

impl Outline {
    /// Whether a sum of costs that comes to this much has no rounding error.
    pub fn is_exact(&self, sum: f64) -> bool {
        self.integral && sum < EXACT_INTEGERS
    }

    /// The objective of a solution that costs `cost` and earns `reward`.
    pub fn objective(&self, cost: f64, reward: f64) -> Objective {
        let value = cost - reward;
        let is_exact = self.is_exact(cost);
        if value.is_infinite() {
            return Objective::NONE;
        }
        // Bounds on whole numbers are rounded up, so they prune only by reaching the incumbent itself.
        Objective { value, cutoff: value - if is_exact { 0.0 } else { self.rounding.tolerance(cost + reward) } }
    }
}

pub(crate) struct Visit<'a, S> {
    pub options: &'a Options,
    pub stop: &'a Stop,
    pub threads: &'a Threads,
    pub outline: Outline,
    pub pseudocosts: Arc<Pseudocosts>,
    /// The node's number. It seeds whatever should vary from node to node.
    pub id: u64,
    /// This is the first visit to the root that the tree made.
    pub opens_tree: bool,
    /// What the node's tree has spent before this visit.
    pub spent: Work,
    /// Of the visits under way, only this one may run dear heuristics. Two would repeat each other's work.
    pub holds_heuristic_budget: bool,
    /// The price of the tree's last restart, or 0. `None` if it cannot restart.
    pub restart_paid: Option<u64>,
    /// How large the neighbourhoods are that heuristics search. The visit that holds their budget may change it for those to come.
    pub neighbourhood_scale: f64,
    /// The lowest bound of any other open node.
    pub rival: f64,
    /// The incumbent.
    pub best: Option<Arc<S>>,
    pub(super) incumbent: Objective,
    /// A bound of this much prunes, whatever the incumbent.
    pub(super) limit: f64,
    pub(super) bound: f64,
    pub(super) report: Report,
}

/// Effort, counted in ways that are the same on every run.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Work {
    /// Steps of the relaxations.
    pub iterations: u64,
    /// Nodes of searches within this one.
    pub inner_nodes: u64,
    /// About how many numbers were touched.
    pub total: u64,
    /// The part of the total that went on dear heuristics, and found nothing.
    pub wasted: u64,
}

impl std::ops::AddAssign for Work {
    fn add_assign(&mut self, other: Self) {
        self.iterations += other.iterations;
        self.inner_nodes += other.inner_nodes;
        self.total += other.total;
        self.wasted += other.wasted;
    }
}

impl std::ops::Sub for Work {
    type Output = Self;

    fn sub(self, earlier: Self) -> Self {
        Self {
            iterations: self.iterations - earlier.iterations,
            inner_nodes: self.inner_nodes - earlier.inner_nodes,
            total: self.total - earlier.total,
            wasted: self.wasted - earlier.wasted,
        }
    }
}

/// What a visit hands back, besides its verdict and its incumbent.
#[derive(Default)]
pub(super) struct Report {
    pub steps: Vec<Step>,
    pub observations: Vec<Observation>,
    pub work: Work,
    pub restart_request: Option<u64>,
}

impl<'a, S> Visit<'a, S> {
    /// The node's bound so far.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// Records a valid bound for the node.
    pub fn raise_bound(&mut self, bound: f64) {
        self.bound = self.bound.max(if self.outline.integral { bound.ceil() } else { bound });
    }

    /// The objective to beat. Infinite if there is none yet.
    pub fn incumbent(&self) -> f64 {
        self.incumbent.value.min(self.limit)
    }

    /// A bound of this much or more prunes. With whole numbers, a better solution is better by 1.
    pub fn cutoff(&self) -> f64 {
        let cutoff = self.incumbent.cutoff.min(self.limit);
        if self.outline.integral { (cutoff.ceil() - 1.0).next_up().min(cutoff) } else { cutoff }
    }

    /// Whether the node's bound has reached the cutoff.
    pub fn is_pruned(&self) -> bool {
        self.bound >= self.cutoff()
    }

    /// Whether a solution with this objective would be the new incumbent.
    pub fn would_accept(&self, objective: f64) -> bool {
        objective < self.incumbent.cutoff
    }

    /// Offers a feasible solution. Returns whether it is the new incumbent.
    pub fn offer(&mut self, objective: Objective, solution: S, describe: impl FnOnce(&S) -> Step) -> bool {
        let better = self.would_accept(objective.value);
        if better {
            self.note(|| describe(&solution));
            (self.incumbent, self.best) = (objective, Some(Arc::new(solution)));
        }
        better
    }

    /// Whether anyone listens to events.
    pub fn is_watched(&self) -> bool {
        self.options.listener.is_some()
    }

    /// Reports a step, which is built only if someone listens.
    pub fn note(&mut self, step: impl FnOnce() -> Step) {
        if self.is_watched() {
            self.report.steps.push(step());
        }
    }

    /// Reports what a branching did to the bound.
    pub fn observe(&mut self, observation: Observation) {
        self.report.observations.push(observation);
    }

    /// Says that this node would have been better bounded the dear way, whose root would take about so much `work`.
    pub fn ask_for_restart(&mut self, work: u64) {
        self.report.restart_request = Some(work);
    }

    pub fn restart_request(&self) -> Option<u64> {
        self.report.restart_request
    }

    /// Counts `iterations` steps of a relaxation that touched about `total` numbers in all.
    pub fn count(&mut self, iterations: u64, total: u64) {
        self.add_work(Work { iterations, total, ..Work::default() });
    }

    pub fn add_work(&mut self, work: Work) {
        self.report.work += work;
    }

    /// What this visit has spent so far.
    pub fn work(&self) -> Work {
        self.report.work
    }

    /// Whether heuristics that found nothing have so far taken less than their share of the tree's work.
    pub fn has_heuristic_budget(&self) -> bool {
        let before = self.spent;
        let now = self.report.work;
        let is_left = HEURISTIC_SHARE * (before.wasted + now.wasted) < before.total + now.total;
        self.holds_heuristic_budget && is_left && !self.is_pruned() && !self.stop.is_due()
    }

    /// Runs a heuristic. Unless it finds a new incumbent, its work counts against the budget.
    pub fn spend_heuristic_budget(&mut self, heuristic: impl FnOnce(&mut Self)) {
        let before = self.report.work;
        let incumbent = self.incumbent.value;
        heuristic(self);
        let wasted = if self.incumbent.value < incumbent { 0 } else { self.report.work.total - before.total };
        self.report.work.wasted = before.wasted + wasted;
    }

    /// The options for a search within this one: it is silent, and has no limit but the work that is left.
    pub fn inner_options(&self) -> Options {
        Options {
            listener: None,
            on_progress: None,
            on_plan: None,
            gap: 0.0,
            node_limit: None,
            work_limit: self.options.work_limit.saturating_sub(self.spent.total + self.work().total),
            ..self.options.clone()
        }
    }

    pub fn context<'b>(&self, options: &'b Options) -> Context<'b>
    where
        'a: 'b,
    {
        Context { options, stop: self.stop, threads: self.threads }
    }

    /// Fails the solve if the debug solution, which cost `before` and would beat the incumbent, costs more `after` a step.
    pub fn assert_kept(&self, before: f64, after: f64, step: &str) {
        let noise = self.outline.rounding.tolerance(before.abs() + self.outline.floor.abs()) / 2.0;
        if before + noise < self.cutoff() && after > before + noise && !self.stop.is_due() {
            let network = self.outline.network;
            let node = self.id;
            let place =
                format!("{step} at node {node} of a {network:?} tree turned its objective of {before} into {after}");
            self.stop.fail(SolveError::LostSolution(place));
        }
    }
}
