//! The main loop: select a node, visit it, commit the result. See [`Search::advance`].

use std::sync::Arc;

use super::finish::{Finish, TreeResult, sum_of_bounds};
use super::frontier::Open;
use super::restart::Restart;
use super::state::TreeState;
use super::tree::{self, Tree, Verdict};
use super::visit::{Context, Visit, Work};
use super::workers::with_workers;
use crate::events::Step;
use crate::outcome::gap;
use crate::{Options, Progress, Status};

/// Trees of this size are worth other threads from the start.
const LARGE_TREE: usize = 10_000;
const SECONDS_BETWEEN_PROGRESS: f64 = 0.1;

/// A search for the least sum of some independent trees. It can be paused, and taken up again.
pub(crate) struct Search<N, S> {
    /// One for each tree. A node of `None` asks the tree to make its root.
    states: Vec<TreeState<Option<N>, S>>,
    next_id: u64,
    /// The nodes visited, and those selected, which count against the node limit.
    nodes: u64,
    selected: u64,
    /// Set once the answer is known. Later results are ignored.
    settled: Option<Status>,
    next_progress: f64,
    /// The objective of the solution that was shown last.
    shown: Option<f64>,
}

/// How much more a search may do before it pauses.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub nodes: u64,
    pub work: u64,
}

/// A selected node, with all that a thread needs to visit it. Once visited, it holds the verdict instead.
struct Job<'a, T, S> {
    tree: usize,
    is_new: bool,
    visit: Visit<'a, S>,
    subject: T,
}

/// Minimises the sum of independent `trees`, within the limits of the options.
pub(crate) fn run<T: Tree>(trees: &[T], context: Context) -> Finish<T::Solution>
where
    T::Solution: Clone,
{
    run_showing(trees, context, &|_| {})
}

/// Is shown the best solution of each tree, as the search goes, if [`Options::on_plan`] asks for that.
pub(crate) type Show<'a, S> = &'a dyn Fn(&[&S]);

/// As [`run`], with a way to `show` each better solution.
pub(crate) fn run_showing<T: Tree>(trees: &[T], context: Context, show: Show<T::Solution>) -> Finish<T::Solution>
where
    T::Solution: Clone,
{
    let mut search = Search::new(trees, trees.iter().map(|_| None), context.options);
    let limits = Limits { nodes: context.options.node_limit.unwrap_or(u64::MAX), work: context.options.work_limit };
    search.advance(trees, limits, context, show);
    search.finish(context)
}

impl<N: Send, S: Send + Sync> Search<N, S> {
    /// Selects, visits and commits nodes, until none is open, the answer is settled, or the `limits` are reached.
    /// Each job goes to `visit`, below, on some thread.
    /// Returns what that took, as a search that this one runs within counts it.
    pub fn advance<T>(&mut self, trees: &[T], limits: Limits, context: Context, show: Show<S>) -> Work
    where
        T: Tree<Node = N, Solution = S>,
    {
        let before = self.spent();
        let limits = Limits {
            nodes: self.selected.saturating_add(limits.nodes),
            work: before.total.saturating_add(limits.work),
        };
        let stop = &context.stop.nested();
        let context = Context { stop, ..context };
        let are_large = self.states.iter().any(|state| state.outline.size >= LARGE_TREE);
        with_workers(context.threads, are_large, &|job| visit(trees, job), |workers| {
            while self.settled.is_none() {
                while let Some(job) = self.select(limits, context) {
                    workers.push(job);
                }
                let Some(done) = workers.pop() else { break };
                self.commit(done);
                self.settled = self.settle(context.options);
                self.show_progress(context, show);
            }
            stop.cancel();
        });
        self.spent() - before
    }

    /// A search from these `roots`. For `None`, the tree makes its own, and can restart.
    pub fn new<T: Tree<Node = N, Solution = S>>(
        trees: &[T],
        roots: impl IntoIterator<Item = Option<N>>,
        options: &Options,
    ) -> Self {
        let plant = |(id, (tree, node)): (u64, (&T, Option<N>))| {
            let mut state = TreeState::new(tree.outline(), options);
            state.restart = node.is_none().then(Restart::default);
            state.plant(id, state.outline.floor, node, options);
            state
        };
        let states = (0..).zip(trees.iter().zip(roots)).map(plant).collect();
        let next_progress = SECONDS_BETWEEN_PROGRESS;
        Self { states, next_id: trees.len() as u64, nodes: 0, selected: 0, settled: None, next_progress, shown: None }
    }

    /// The next node of any tree that has room for one more under way.
    fn select<'a>(&mut self, limits: Limits, context: Context<'a>) -> Option<Job<'a, Option<N>, S>> {
        let is_spent = self.selected >= limits.nodes || self.work().total >= limits.work;
        self.states.iter_mut().enumerate().find_map(|(tree, state)| {
            let open = state.next_node(context.options)?;
            if (is_spent && open.node.is_some()) || context.stop.is_due() {
                state.frontier.restore(open);
                return None;
            }
            self.selected += u64::from(open.node.is_some());
            let is_new = open.is_new && open.node.is_some();
            let visit = state.begin_visit(open.id, open.bound, context);
            Some(Job { tree, is_new, visit, subject: open.node })
        })
    }

    /// Takes in a finished visit: first its incumbent and its work, and then its verdict on the node.
    fn commit(&mut self, Job { tree, is_new, visit, subject }: Job<Visited<N>, S>) {
        let state = &mut self.states[tree];
        let id = visit.id;
        let bound = visit.bound;
        let options = visit.options;
        if is_new {
            self.nodes += 1;
            state.tell(id, options, || Step::Visited);
        }
        state.end_visit(visit);
        match subject {
            Visited::Start(root) => {
                state.frontier.restore(Open { id, bound, bytes: 0, is_new: true, node: Some(root) })
            }
            Visited::Node(verdict) => state.apply(id, bound, verdict.map(Some), &mut self.next_id, options),
        }
        state.restart_if_due(None, &mut self.next_id, options);
    }

    /// Ends the search early if a tree has no solution, or the gap is small enough.
    fn settle(&self, options: &Options) -> Option<Status> {
        if self.states.iter().any(|state| state.best.is_none() && state.is_proven()) {
            return Some(Status::Infeasible);
        }
        let is_near = |incumbent: f64| gap(incumbent, self.bound()) <= options.gap;
        (options.gap > 0.0 && self.incumbent().is_some_and(is_near)).then_some(Status::GapLimit)
    }

    fn show_progress(&mut self, context: Context, show_best: Show<S>) {
        let Options { on_progress, on_plan, .. } = context.options;
        if on_progress.is_none() && on_plan.is_none() || context.stop.seconds() < self.next_progress {
            return;
        }
        let is_over = self.settled.is_some() || self.is_proven();
        if on_plan.is_some() && !is_over && self.incumbent() != self.shown {
            self.shown = self.incumbent();
            let best: Option<Vec<&S>> = self.states.iter().map(|state| state.best.as_deref()).collect();
            best.into_iter().for_each(|best| show_best(&best));
        }
        let seconds = context.stop.seconds();
        self.next_progress = seconds + SECONDS_BETWEEN_PROGRESS;
        if let Some(show) = on_progress {
            let open_nodes = self.states.iter().map(|state| state.frontier.len() + state.under_way.len()).sum();
            show(Progress { nodes: self.nodes, open_nodes, bound: self.bound(), incumbent: self.incumbent(), seconds });
        }
    }

    /// Only solutions under `limit` are of use, so a bound of that much prunes. For a search of one tree.
    pub fn set_limit(&mut self, limit: f64) {
        self.states[0].limit = self.states[0].limit.min(limit);
    }

    /// Starts from what an outer search has learnt. For a search of one tree.
    pub fn inherit(&mut self, outer: &Visit<S>) {
        self.states[0].pseudocosts = Arc::clone(&outer.pseudocosts);
    }

    /// The incumbent of a search of one tree.
    pub fn best(&self) -> Option<&Arc<S>> {
        self.states[0].best.as_ref()
    }

    pub fn incumbent(&self) -> Option<f64> {
        self.states.iter().map(|state| state.best.as_ref().map(|_| state.incumbent.value)).sum()
    }

    pub fn bound(&self) -> f64 {
        sum_of_bounds(self.states.iter().map(TreeState::bound))
    }

    pub fn is_proven(&self) -> bool {
        self.states.iter().all(TreeState::is_proven)
    }

    fn spent(&self) -> Work {
        let work = self.work();
        Work { inner_nodes: work.inner_nodes + self.nodes, ..work }
    }

    fn work(&self) -> Work {
        let mut work = Work::default();
        for state in &self.states {
            work += state.work;
        }
        work
    }

    /// About how much memory its open nodes keep alive.
    pub fn bytes(&self) -> usize {
        self.states.iter().map(|state| state.frontier.bytes()).sum()
    }

    /// Closes whatever is still open, and sums up.
    pub fn finish(mut self, context: Context) -> Finish<S>
    where
        S: Clone,
    {
        for state in &mut self.states {
            state.abandon(context.options);
        }
        let status = if self.is_proven() && self.incumbent().is_some() {
            Status::Optimal
        } else {
            self.settled.or(context.stop.cause()).unwrap_or(Status::NodeLimit)
        };
        let work = self.work();
        let answer = |state: TreeState<Option<N>, S>| TreeResult {
            bound: state.bound(),
            objective: state.incumbent.value,
            best: state.best.map(Arc::unwrap_or_clone),
        };
        Finish { status, trees: self.states.into_iter().map(answer).collect(), nodes: self.nodes, work }
    }
}

/// What a visit ends with.
enum Visited<N> {
    /// A tree has made its root.
    Start(N),
    Node(Verdict<N>),
}

/// Does one job, between its selection and its commit. `Tree::explore` bounds the node, and prunes or branches it.
fn visit<'a, T: Tree>(
    trees: &[T],
    Job { tree, is_new, mut visit, subject }: Job<'a, Option<T::Node>, T::Solution>,
) -> Job<'a, Visited<T::Node>, T::Solution> {
    let subject = match subject {
        _ if visit.stop.is_due() => Visited::Node(Verdict::Unfinished),
        None => Visited::Start(trees[tree].start(&mut visit)),
        Some(node) => Visited::Node(tree::explore(&trees[tree], node, &mut visit)),
    };
    Job { tree, is_new, visit, subject }
}
