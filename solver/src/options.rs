//! How to solve: limits, threads and the choice of relaxation.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::Progress;

/// How a node's bound is computed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Relaxation {
    /// Whichever is faster for the problem.
    #[default]
    Auto,
    /// The LP relaxation, by the simplex method.
    Simplex,
    /// The same LP from its dual side, by pricing the assignment rows.
    Lagrangian,
}

/// Settings of the search. Start from [`Options::default`] and set the fields that differ.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// How many threads to use. Default: rayon's current pool, which has one per core.
    pub threads: Option<usize>,
    /// Stop after this long, set-up included.
    pub time_limit: Option<Duration>,
    /// Stop after this many nodes.
    pub node_limit: Option<u64>,
    /// Stop once (objective − bound) / max(|objective|, 1) is at most this. Default 0.
    pub gap: f64,
    /// How bounds are computed.
    pub relaxation: Relaxation,
    /// Stop soon after another thread, or a signal handler, sets this flag.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// Called with the state of the search, about ten times a second.
    pub on_progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}
