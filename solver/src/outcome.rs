//! What a solve returns.

use wasteloc_model::{Audit, Plan};

/// Why the search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It is proven that no plan has a lower objective, ties aside. See [`Outcome::bound`].
    Optimal,
    /// It is proven that no plan exists.
    Infeasible,
    /// The plan is proven to be within the requested gap.
    GapLimit,
    /// Time ran out.
    TimeLimit,
    /// The node limit was reached.
    NodeLimit,
    /// The interrupt flag was set.
    Interrupted,
}

impl Status {
    /// The name used in JSON, such as `time_limit`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Infeasible => "infeasible",
            Self::GapLimit => "gap_limit",
            Self::TimeLimit => "time_limit",
            Self::NodeLimit => "node_limit",
            Self::Interrupted => "interrupted",
        }
    }
}

/// A plan that has passed the independent check.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CheckedPlan {
    /// The decisions.
    pub plan: Plan,
    /// Their costs and loads, as the check computed them.
    pub audit: Audit,
}

/// A checked answer to a public benchmark instance.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BenchmarkPlan {
    /// The open sites, in ascending order.
    pub open_sites: Vec<usize>,
    /// For each client, the site that serves it, or if it is divided, its largest share.
    pub site_of: Vec<usize>,
    /// Every `(client, site, part)`, in order of client. A part is 1 unless its client is divided.
    pub shares: Vec<(usize, usize, f64)>,
}

/// A part is always a number, so a plan always equals itself.
impl Eq for BenchmarkPlan {}

/// How much work a solve took.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Stats {
    /// Nodes of the search tree that were examined.
    pub nodes: u64,
    /// Nodes of the searches within those: of independent parts, of neighbourhoods, and of exclusive networks.
    pub inner_nodes: u64,
    /// Steps of the relaxations: Lagrangian evaluations and LP solves.
    pub iterations: u64,
    /// From data in memory to the checked plan.
    pub seconds: f64,
    /// Steps of the innermost loops, each of about a nanosecond. Unlike the time, it is the same in every run.
    pub(crate) work: u64,
}

/// The result of a solve.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome<P = CheckedPlan> {
    /// Why the search ended.
    pub status: Status,
    /// The best plan found. `None` if there is none, or a limit came first.
    pub best: Option<P>,
    /// That plan's objective.
    pub objective: Option<f64>,
    /// No plan has a lower objective. Infinite if the instance is infeasible.
    ///
    /// It allows for rounding error. So even under an optimal plan it lies lower by the tolerance within which two objectives
    /// tie, which is at most one part in 10¹⁰ of the plan's costs and rewards. Benchmarks in whole numbers need none.
    /// Where an incinerator is full it is one part in 10⁹, since a plan does not use the allowance that `fits` gives.
    /// One that spends the allowance for gain may lie under the bound, by no more than it saves.
    pub bound: f64,
    /// The work done.
    pub stats: Stats,
}

impl<P> Outcome<P> {
    /// (objective − bound) / max(|objective|, 1), if there is a plan. It is 0 for an optimal one.
    pub fn gap(&self) -> Option<f64> {
        self.objective.map(|objective| if self.status == Status::Optimal { 0.0 } else { gap(objective, self.bound) })
    }
}

/// The state of a running search.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// Nodes examined.
    pub nodes: u64,
    /// Nodes waiting.
    pub open_nodes: usize,
    /// No plan has a lower objective.
    pub bound: f64,
    /// The objective of the best plan so far.
    pub incumbent: Option<f64>,
    /// Time since the solve began.
    pub seconds: f64,
}

impl Progress {
    /// (incumbent − bound) / max(|incumbent|, 1), if there is an incumbent.
    pub fn gap(&self) -> Option<f64> {
        self.incumbent.map(|incumbent| gap(incumbent, self.bound))
    }
}

pub(crate) fn gap(objective: f64, bound: f64) -> f64 {
    (objective - bound).max(0.0) / objective.abs().max(1.0)
}

/// A solve that could not give a trustworthy answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The threads could not be started.
    #[error("could not start the threads: {0}")]
    Threads(String),
    /// The region has more possible hauls than fit in memory.
    #[error(
        "more than {0} pairs of sites are within the limits. Lower the collection or recycling limit, or merge sites"
    )]
    TooLarge(usize),
    /// Dispersion could reward more pairs than can be added up promptly. It holds the most facilities of one kind.
    #[error(
        "with dispersion, a region this large may have at most {0} facilities of a kind. Set max-stations and max-centres to that or less"
    )]
    TooManyPairs(usize),
    /// With several incinerators, too many sites could host one. It holds the most candidates, each size counting as one.
    #[error(
        "with several incinerators, a region this large may have at most {0} candidates for them. Set can_host_incinerator to no at the other sites"
    )]
    TooManyCandidates(usize),
    /// A benchmark's tables differ in length, or hold a number that is negative or not a number.
    #[error("the benchmark's tables differ in length, or hold a number that is negative or not a number")]
    BadBenchmark,
    /// The plan failed the independent check. This is a bug in the solver.
    #[error("the solver's plan failed the independent check, which is a bug: {0}")]
    FailedCheck(String),
    /// A step of the search lost the [debug solution](crate::debug). This is a bug in the solver.
    #[error("the search lost the debug solution, which is a bug: {0}")]
    LostSolution(String),
}
