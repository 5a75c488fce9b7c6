//! The shared state of a search: releasing nodes, and committing their results in the same order.

use std::collections::VecDeque;
use std::sync::Arc;

use super::frontier::Open;
use super::part::Part;
use super::visit::Report;
use super::{Answer, Finish, Stop, Tree, Verdict, Visit};
use crate::events::{Decision, Fate, Step};
use crate::outcome::gap;
use crate::{Options, Progress, Status};

/// The most nodes of one tree that are ever in the pipeline.
pub(super) const WIDEST_WINDOW: usize = 64;
/// A tree's window is 1 + √(work / this), so a short search runs in textbook order.
const WORK_PER_WIDENING: u64 = 1_000_000;
/// Trees of this size are worth starting side by side.
const LARGE_TREE: usize = 10_000;
/// After this long any search is worth waking threads for. When it moves to them does not change its course.
const SECONDS_ALONE: f64 = 0.002;
const SECONDS_BETWEEN_PROGRESS: f64 = 0.1;

/// A released node, with all that a thread needs to visit it.
pub(super) struct Job<'a, T: Tree> {
    ticket: usize,
    tree: &'a T,
    /// `None` asks for the tree's start.
    node: Option<T::Node>,
    visit: Visit<'a, T::Solution>,
}

pub(super) struct Done<T: Tree> {
    ticket: usize,
    product: Product<T::Node>,
    bound: f64,
    incumbent: f64,
    report: Report<T::Solution>,
}

enum Product<N> {
    Root(N),
    Verdict(Verdict<N>),
}

impl<T: Tree> Job<'_, T> {
    pub fn run(self) -> Done<T> {
        let Self { ticket, tree, node, mut visit } = self;
        let product = match node {
            _ if visit.stop.is_due() => Product::Verdict(Verdict::Unfinished),
            None => Product::Root(tree.start(&mut visit)),
            Some(node) => Product::Verdict(tree.explore(node, &mut visit)),
        };
        Done { ticket, product, bound: visit.bound, incumbent: visit.incumbent, report: visit.report }
    }
}

/// A place in the pipeline.
struct Slot<T: Tree> {
    part: usize,
    id: u64,
    bound: f64,
    is_start: bool,
    done: Option<Done<T>>,
}

pub(super) struct Pipeline<'a, T: Tree> {
    options: &'a Options,
    stop: &'a Stop,
    parts: Vec<Part<'a, T>>,
    /// Released nodes that no thread has taken yet.
    waiting: VecDeque<Job<'a, T>>,
    /// Released nodes that are not yet committed, in order of release.
    slots: VecDeque<Slot<T>>,
    /// The ticket of the first slot.
    committed: usize,
    next_id: u64,
    released_nodes: u64,
    nodes: u64,
    iterations: u64,
    /// Set once the answer is settled. Later results are ignored.
    settled: Option<Status>,
    next_progress: f64,
}

impl<'a, T: Tree> Pipeline<'a, T> {
    pub fn new(trees: &'a [T], options: &'a Options, stop: &'a Stop) -> Self {
        let mut pipeline = Self {
            options,
            stop,
            parts: trees.iter().map(|tree| Part::new(tree, options)).collect(),
            waiting: VecDeque::new(),
            slots: VecDeque::new(),
            committed: 0,
            next_id: trees.len() as u64,
            released_nodes: 0,
            nodes: 0,
            iterations: 0,
            settled: None,
            next_progress: SECONDS_BETWEEN_PROGRESS,
        };
        for part in 0..trees.len() {
            let (id, bound) = (part as u64, pipeline.parts[part].outline.floor);
            pipeline.parts[part].tell(id, || Step::Created { parent: None, decision: Decision::Root, bound });
            pipeline.release(part, id, bound, None);
        }
        pipeline
    }

    pub fn is_worth_threads(&self) -> bool {
        let is_large = self.parts.iter().any(|part| part.outline.size >= LARGE_TREE);
        self.waiting.len() > 1 && (is_large || self.stop.seconds() >= SECONDS_ALONE)
    }

    pub fn jobs_waiting(&self) -> usize {
        self.waiting.len()
    }

    pub fn take_job(&mut self) -> Option<Job<'a, T>> {
        self.waiting.pop_front()
    }

    /// Stores a result, commits every result whose turn has come, and returns how many nodes that released.
    pub fn hand_in(&mut self, done: Done<T>) -> usize {
        let (waiting, place) = (self.waiting.len(), done.ticket - self.committed);
        self.slots[place].done = Some(done);
        while self.settled.is_none()
            && let Some(done) = self.slots.front_mut().and_then(|slot| slot.done.take())
        {
            self.commit(done);
            self.refill();
            self.settle();
        }
        self.show_progress();
        self.waiting.len() - waiting
    }

    fn release(&mut self, index: usize, id: u64, bound: f64, node: Option<T::Node>) {
        let part = &mut self.parts[index];
        part.in_flight += 1;
        let visit = Visit {
            options: self.options,
            stop: self.stop,
            pseudocosts: Arc::clone(&part.pseudocosts),
            id,
            integral: part.outline.integral,
            bound,
            incumbent: part.incumbent,
            report: Report::default(),
        };
        let ticket = self.committed + self.slots.len();
        self.slots.push_back(Slot { part: index, id, bound, is_start: node.is_none(), done: None });
        self.waiting.push_back(Job { ticket, tree: part.tree, node, visit });
    }

    /// Releases nodes until each tree's window is full.
    fn refill(&mut self) {
        for index in 0..self.parts.len() {
            let window = WIDEST_WINDOW.min(1 + (self.parts[index].work / WORK_PER_WIDENING).isqrt() as usize);
            while self.parts[index].in_flight < window
                && let Some(open) = self.parts[index].next_node()
            {
                if self.options.node_limit.is_some_and(|limit| self.released_nodes >= limit) || self.stop.is_due() {
                    self.parts[index].frontier.restore(open);
                    break;
                }
                self.released_nodes += 1;
                self.release(index, open.id, open.bound, Some(open.node));
            }
        }
    }

    fn commit(&mut self, done: Done<T>) {
        let Some(Slot { part, id, is_start, .. }) = self.slots.pop_front() else { return };
        let (part, Done { product, bound, incumbent, report, .. }) = (&mut self.parts[part], done);
        self.committed += 1;
        self.iterations += report.iterations;
        part.in_flight -= 1;
        part.work += report.work;
        if !is_start {
            self.nodes += 1;
            part.tell(id, || Step::Visited);
        }
        for step in report.steps {
            // The visit may have beaten only its snapshot of the incumbent.
            if !matches!(step, Step::Incumbent { objective, .. } if objective >= part.incumbent) {
                part.tell(id, || step);
            }
        }
        if report.found.is_some() && incumbent < part.incumbent {
            (part.best, part.incumbent) = (report.found, incumbent);
        }
        for lesson in report.lessons {
            Arc::make_mut(&mut part.pseudocosts).learn(lesson);
        }
        match product {
            Product::Root(node) => part.frontier.restore(Open { id, bound, bytes: 0, node }),
            Product::Verdict(Verdict::Pruned) => part.close(id, Fate::Pruned, bound),
            Product::Verdict(Verdict::Infeasible) => part.close(id, Fate::Infeasible, bound),
            Product::Verdict(Verdict::Solved) => part.close(id, Fate::Solved, bound),
            Product::Verdict(Verdict::Unfinished) => part.close(id, Fate::Unfinished, bound),
            Product::Verdict(Verdict::Branched(children)) => {
                part.close(id, Fate::Branched, bound);
                let first_id = self.next_id;
                self.next_id += children.len() as u64;
                part.adopt(id, bound, children, first_id);
            }
        }
    }

    /// Ends the search early if a tree has no solution, or the gap is small enough.
    fn settle(&mut self) {
        if self.parts.iter().any(|part| part.is_proven() && part.best.is_none()) {
            self.settled = Some(Status::Infeasible);
        } else if self.options.gap > 0.0
            && self.incumbent().is_some_and(|best| gap(best, self.bound()) <= self.options.gap)
        {
            self.settled = Some(Status::GapLimit);
        }
        if self.settled.is_some() {
            self.stop.cancel();
        }
    }

    fn incumbent(&self) -> Option<f64> {
        self.parts.iter().map(|part| part.best.as_ref().map(|_| part.incumbent)).sum()
    }

    fn bound(&self) -> f64 {
        let bound_of = |(index, part): (usize, &Part<T>)| {
            let in_flight = self.slots.iter().filter(|slot| slot.part == index).map(|slot| slot.bound);
            in_flight.fold(part.frontier.bound().min(part.unfinished).min(part.incumbent), f64::min)
        };
        self.parts.iter().enumerate().map(bound_of).sum()
    }

    fn show_progress(&mut self) {
        let Some(show) = &self.options.on_progress else { return };
        let seconds = self.stop.seconds();
        if seconds >= self.next_progress {
            self.next_progress = seconds + SECONDS_BETWEEN_PROGRESS;
            let open_nodes = self.parts.iter().map(|part| part.frontier.len() + part.in_flight).sum();
            show(Progress { nodes: self.nodes, open_nodes, bound: self.bound(), incumbent: self.incumbent(), seconds });
        }
    }

    /// Closes whatever is still open, and sums up.
    pub fn finish(mut self) -> Finish<T::Solution> {
        for slot in self.slots.drain(..) {
            self.parts[slot.part].in_flight -= 1;
            self.parts[slot.part].close(slot.id, Fate::Unfinished, slot.bound);
        }
        for part in &mut self.parts {
            part.frontier.drain().into_iter().for_each(|open| part.close(open.id, Fate::Unfinished, open.bound));
        }
        let status = if self.parts.iter().all(|part| part.is_proven() && part.best.is_some()) {
            Status::Optimal
        } else {
            self.settled.or(self.stop.cause()).unwrap_or(Status::NodeLimit)
        };
        let work = self.parts.iter().map(|part| part.work).sum();
        let answer = |part: Part<T>| Answer {
            bound: if part.is_proven() { part.incumbent } else { part.unfinished },
            objective: part.incumbent,
            best: part.best,
        };
        let answers = self.parts.into_iter().map(answer).collect();
        Finish { status, answers, nodes: self.nodes, iterations: self.iterations, work }
    }
}
