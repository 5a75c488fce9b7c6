//! How to solve: limits, threads and the choice of relaxation.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::branching::{BranchingRule, Reliability};
use crate::debug::DebugSolution;
use crate::events::Event;
use crate::{CheckedPlan, Progress};

/// How a node's bound is computed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Relaxation {
    /// The Lagrangian relaxation at first. A tree that grows moves on to the simplex method or to column generation.
    #[default]
    Auto,
    /// The LP relaxation, by the simplex method, wherever a node is linear: once its incinerators are placed or it has no
    /// stations left, and its sites are decided if they earn a reward for dispersion.
    Simplex,
    /// The same LP from its dual side, by pricing the assignment rows. It may move on to column generation, and never to
    /// the simplex method on the whole LP.
    Lagrangian,
    /// The Lagrangian relaxation, with column generation from the root on. Otherwise that waits for a restart.
    /// With dispersion it begins only once the sites are decided.
    ColumnGeneration,
}

/// Which open node is visited next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum NodeOrder {
    /// The newest. It finds plans early and keeps few nodes.
    DepthFirst,
    /// The one with the lowest bound. It raises the proven bound fastest.
    BestBound,
    /// Dives while a child's bound is near the lowest, and then returns to the lowest.
    #[default]
    Hybrid,
}

/// How the dispersion reward, which is quadratic, is bounded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum DispersionBound {
    /// By tangents to a concave function.
    #[default]
    Tangents,
    /// It is accepted and no longer does anything: tangents are used, and prove the same optimum.
    Pairwise,
}

/// A function that the search calls, from any of its threads but never from two at once.
pub type Listener = Arc<dyn Fn(&Event) + Send + Sync>;

/// A function that is shown a plan while the search goes on.
pub type OnPlan = Arc<dyn Fn(&CheckedPlan) + Send + Sync>;

/// Settings of the search. Start from [`Options::default`] and set the fields that differ.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// How many threads to use. Default: rayon's current pool, which has one per core.
    pub threads: Option<usize>,
    /// Stop after this long, set-up included.
    pub time_limit: Option<Duration>,
    /// Stop after this many nodes.
    pub node_limit: Option<u64>,
    /// Select no node after this much [work](crate::Stats::work), and end as at the node limit.
    pub(crate) work_limit: u64,
    /// Stop once (objective − bound) / max(|objective|, 1) is at most this. Default 0.
    pub gap: f64,
    /// How bounds are computed.
    pub relaxation: Relaxation,
    /// Stop soon after another thread, or a signal handler, sets this flag.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// Called with the state of the search, between nodes and at most ten times a second.
    pub on_progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    /// Called as often at most, with the best plan so far whenever that has improved.
    pub on_plan: Option<OnPlan>,
    /// Called with each step of the search.
    pub listener: Option<Listener>,
    /// Chooses what to branch on. Default [`Reliability`].
    pub branching: Arc<dyn BranchingRule>,
    /// Chooses the next node.
    pub node_order: NodeOrder,
    /// It no longer does anything. See [`DispersionBound`].
    pub dispersion_bound: DispersionBound,
    /// Look for good plans by rounding, local search, diving and neighbourhood search. Default on.
    pub heuristics: bool,
    /// Decide sites and assignments by their reduced costs, which the Lagrangian relaxation gives. Default on.
    pub fixing: bool,
    /// Decide sites by reasoning about who can reach what. Default on.
    pub propagation: bool,
    /// Find the best prices exactly, by column generation. A search whose quick ascent stalls restarts with it. Default on.
    pub column_generation: bool,
    /// Restart as soon as a node asks for a stronger relaxation, however small its tree. It lets small tests meet a restart.
    /// Default off.
    pub eager_restart: bool,
    /// Also branch on how many sites a district has: under a linear program, and among several incinerators. Default on.
    pub districts: bool,
    /// Under column generation, add subset-row cuts. Default on.
    pub cuts: bool,
    /// Make the Lagrangian relaxation open sites enough to hold all the demand. Default on.
    pub site_knapsack: bool,
    /// Search the independent parts of a node apart. Default on.
    pub decomposition: bool,
    /// Improve the incumbent by solving a few neighbouring sites exactly, as one of the heuristics. Default on.
    pub neighbourhood_search: bool,
    /// A known solution. The solve fails at the first step that wrongly loses it. See [`debug`](crate::debug).
    pub debug_solution: Option<Arc<DebugSolution>>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            threads: None,
            time_limit: None,
            node_limit: None,
            work_limit: u64::MAX,
            gap: 0.0,
            relaxation: Relaxation::Auto,
            interrupt: None,
            on_progress: None,
            on_plan: None,
            listener: None,
            branching: Arc::new(Reliability),
            node_order: NodeOrder::Hybrid,
            dispersion_bound: DispersionBound::Tangents,
            heuristics: true,
            fixing: true,
            propagation: true,
            column_generation: true,
            eager_restart: false,
            districts: true,
            cuts: true,
            site_knapsack: true,
            decomposition: true,
            neighbourhood_search: true,
            debug_solution: None,
        }
    }
}
