//! Parallel branch-and-bound. It knows nodes, bounds, limits and events, and nothing about facilities.
//!
//! A node is a set of solutions. Its **bound** is a cost that none of them is under. The **incumbent** is the
//! best solution found. A node whose bound reaches the incumbent is **pruned**; any other is **branched** into
//! children that share out its solutions. When no node is open, the incumbent is optimal.
//!
//! # The same answer on any number of threads
//! Nodes pass through a pipeline. They are *released* in a fixed order, each with a snapshot of the incumbent.
//! Threads visit them in any order. Their results are then *committed* in the order of release, and only a
//! commit releases more. So every decision depends on that order alone, and never on which thread was quicker.
//! How many nodes may be in the pipeline grows with the work done, and not with the number of threads.

mod frontier;
mod part;
mod pipeline;
mod pseudocosts;
mod stop;
mod visit;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub(crate) use pseudocosts::{Lesson, Pseudocosts};
pub(crate) use stop::Stop;
pub(crate) use visit::Visit;

use crate::events::{Decision, Network};
use crate::{Options, SolveError, Status};
use pipeline::Pipeline;

/// A minimisation problem, as the search sees it.
pub(crate) trait Tree: Sync {
    type Node: Send;
    type Solution: Send;

    /// What to know before any node is visited.
    fn outline(&self) -> Outline;

    /// Makes the root, and may offer a first solution.
    fn start(&self, visit: &mut Visit<Self::Solution>) -> Self::Node;

    /// Bounds a node, offers any solutions that it meets, and says what becomes of it.
    fn explore(&self, node: Self::Node, visit: &mut Visit<Self::Solution>) -> Verdict<Self::Node>;
}

#[derive(Clone, Copy)]
pub(crate) struct Outline {
    /// The tree's name in events.
    pub network: Network,
    /// A bound that takes no work.
    pub floor: f64,
    /// Every solution's objective is a whole number.
    pub integral: bool,
    /// About how many numbers a pass over the problem touches.
    pub size: usize,
}

/// What becomes of a node.
pub(crate) enum Verdict<N> {
    Pruned,
    Infeasible,
    Solved,
    /// The most promising child comes first.
    Branched(Vec<Child<N>>),
    /// A limit came first.
    Unfinished,
}

pub(crate) struct Child<N> {
    pub node: N,
    pub decision: Decision,
    /// A bound for this child, if better than its parent's is known.
    pub bound: f64,
    /// About how much memory the node keeps alive.
    pub bytes: usize,
    /// Diving into this child is likely to find a plan.
    pub dive: bool,
}

impl<N> Verdict<N> {
    /// The same verdict, with each child's node wrapped.
    pub fn map<M>(self, wrap: impl Fn(N) -> M) -> Verdict<M> {
        let wrap =
            |Child { node, decision, bound, bytes, dive }| Child { node: wrap(node), decision, bound, bytes, dive };
        match self {
            Self::Pruned => Verdict::Pruned,
            Self::Infeasible => Verdict::Infeasible,
            Self::Solved => Verdict::Solved,
            Self::Unfinished => Verdict::Unfinished,
            Self::Branched(children) => Verdict::Branched(children.into_iter().map(wrap).collect()),
        }
    }
}

/// The result for one tree.
pub(crate) struct Answer<S> {
    pub best: Option<S>,
    /// The objective of `best`, or infinity.
    pub objective: f64,
    pub bound: f64,
}

/// The result of a search.
pub(crate) struct Finish<S> {
    pub status: Status,
    /// One for each tree.
    pub answers: Vec<Answer<S>>,
    pub nodes: u64,
    pub iterations: u64,
    pub work: u64,
}

impl<S> Finish<S> {
    /// A search that had to stop before it began.
    pub fn before_starting(stop: &Stop, bound: f64) -> Self {
        let answers = vec![Answer { best: None, objective: f64::INFINITY, bound }];
        Self { status: stop.cause().unwrap_or(Status::Interrupted), answers, nodes: 0, iterations: 0, work: 0 }
    }

    /// The trees' answers as one. It has a solution if each of them has.
    pub fn summed(self) -> Finish<Vec<S>> {
        let Self { status, answers, nodes, iterations, work } = self;
        let objective = answers.iter().map(|answer| answer.objective).sum();
        let bound = answers.iter().map(|answer| answer.bound).sum();
        let best = answers.into_iter().map(|answer| answer.best).collect();
        Finish { status, answers: vec![Answer { best, objective, bound }], nodes, iterations, work }
    }

    /// The same result, with each solution converted.
    pub fn map<P>(self, convert: impl Fn(S) -> P) -> Finish<P> {
        let Self { status, answers, nodes, iterations, work } = self;
        let convert =
            |Answer { best, objective, bound }: Answer<S>| Answer { best: best.map(&convert), objective, bound };
        Finish { status, answers: answers.into_iter().map(convert).collect(), nodes, iterations, work }
    }
}

/// Minimises the sum of independent `trees`.
pub(crate) fn run<T: Tree>(trees: &[T], options: &Options, stop: &Stop) -> Result<Finish<T::Solution>, SolveError> {
    let stop = stop.nested();
    let mut pipeline = Pipeline::new(trees, options, &stop);

    // Waking threads costs more than a small search does, so the search begins on this one.
    while options.threads == Some(1) || !pipeline.is_worth_threads() {
        let Some(job) = pipeline.take_job() else { return Ok(pipeline.finish()) };
        pipeline.hand_in(job.run());
    }

    let waiting = pipeline.jobs_waiting();
    let shared = Mutex::new(pipeline);
    let in_parallel = || rayon::scope(|scope| spawn_workers(scope, &shared, waiting));
    match options.threads {
        Some(threads) => thread_pool(threads)?.install(in_parallel),
        None => in_parallel(),
    }
    Ok(shared.into_inner().unwrap_or_else(PoisonError::into_inner).finish())
}

fn thread_pool(threads: usize) -> Result<rayon::ThreadPool, SolveError> {
    let builder = rayon::ThreadPoolBuilder::new().num_threads(threads.min(pipeline::WIDEST_WINDOW));
    builder.build().map_err(|error| SolveError::Threads(error.to_string()))
}

/// Starts one task for each of `jobs` released nodes. No task ever waits for another.
fn spawn_workers<'s, T: Tree>(scope: &rayon::Scope<'s>, shared: &'s Mutex<Pipeline<'_, T>>, jobs: usize) {
    for _ in 0..jobs {
        scope.spawn(move |scope| {
            let Some(job) = lock(shared).take_job() else { return };
            let done = job.run();
            let released = lock(shared).hand_in(done);
            spawn_workers(scope, shared, released);
        });
    }
}

/// A worker's panic reaches the caller through rayon, so a poisoned lock has nothing to add.
fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
