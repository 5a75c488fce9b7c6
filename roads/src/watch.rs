//! Long work runs on threads of its own, reports its progress, and stops when it is interrupted or out of time.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use wasteloc_model::{InputError, Notice};

/// Why there are no distances.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RoadError {
    /// The extract, a setting or a site cannot be used.
    Input(InputError),
    /// The interrupt flag was set.
    Interrupted,
    /// The deadline passed.
    TimeLimit,
}

impl From<InputError> for RoadError {
    fn from(error: InputError) -> Self {
        Self::Input(error)
    }
}

impl From<Notice> for RoadError {
    fn from(notice: Notice) -> Self {
        Self::Input(notice.into())
    }
}

impl fmt::Display for RoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(error) => error.fmt(f),
            Self::Interrupted => f.write_str("interrupted before the road distances were ready."),
            Self::TimeLimit => f.write_str("the time limit passed before the road distances were ready. Raise it."),
        }
    }
}

impl std::error::Error for RoadError {}

/// A part of the work. They come in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Stage {
    /// The first pass over the file.
    Ways,
    /// The second pass over the file.
    Nodes,
    /// Shrinking the graph.
    Contraction,
    /// One search from each site.
    Table,
    /// Tracing the routes that were asked for.
    Paths,
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Ways => "Reading roads",
            Self::Nodes => "Reading coordinates",
            Self::Contraction => "Preparing the roads",
            Self::Table => "Routing",
            Self::Paths => "Tracing routes",
        })
    }
}

/// How far the work has come. It displays as `Routing: 40%`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done.
    pub stage: Stage,
    /// The share of that stage that is done, from 0 to 1.
    pub done: f64,
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {:.0}%", self.stage, 100.0 * self.done)
    }
}

/// Who hears of progress, what may stop the work, and how many threads do it.
///
/// By default nobody hears, nothing stops it, and there is a thread for each core.
#[derive(Clone, Copy, Default)]
pub struct Watch<'a> {
    progress: Option<&'a (dyn Fn(Progress) + Sync)>,
    interrupt: Option<&'a AtomicBool>,
    deadline: Option<Instant>,
    pub(crate) threads: Option<usize>,
}

impl<'a> Watch<'a> {
    /// Calls `report` as each stage starts and with each further per cent, from any thread, one call at a time.
    #[must_use]
    pub fn progress(self, report: &'a (dyn Fn(Progress) + Sync)) -> Self {
        Self { progress: Some(report), ..self }
    }

    /// Stops with [`RoadError::Interrupted`] once `flag` is set.
    #[must_use]
    pub fn interrupt(self, flag: &'a AtomicBool) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    /// Stops with [`RoadError::TimeLimit`] at `deadline`, if there is one.
    #[must_use]
    pub fn deadline(self, deadline: impl Into<Option<Instant>>) -> Self {
        Self { deadline: deadline.into(), ..self }
    }

    /// Works on this many threads, if a number is given.
    #[must_use]
    pub fn threads(self, threads: impl Into<Option<usize>>) -> Self {
        Self { threads: threads.into(), ..self }
    }

    /// Does `work` on threads that end with it. Those of rayon's global pool would be missing in a forked process.
    ///
    /// A caller that is in a pool of its own, and names no number, keeps that pool.
    pub(crate) fn run<T: Send>(self, work: impl FnOnce() -> Result<T, RoadError> + Send) -> Result<T, RoadError> {
        if self.threads.is_none() && rayon::current_thread_index().is_some() {
            return work();
        }
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.unwrap_or(0));
        let outcome = pool.build_scoped(rayon::ThreadBuilder::run, |pool| pool.install(work));
        outcome.map_err(|error| Notice::new(format!("routing cannot start its threads: {error}"), "Ask for fewer"))?
    }

    /// With nobody to hear of progress.
    pub(crate) fn silent(self) -> Self {
        Self { progress: None, ..self }
    }

    pub(crate) fn check(self) -> Result<(), RoadError> {
        if self.interrupt.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Err(RoadError::Interrupted)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(RoadError::TimeLimit)
        } else {
            Ok(())
        }
    }

    pub(crate) fn start(self, stage: Stage, total: usize) -> Meter<'a> {
        self.report(stage, 0.0);
        Meter { watch: self, stage, total: total.max(1), done: Mutex::new(0) }
    }

    fn report(self, stage: Stage, done: f64) {
        if let Some(report) = self.progress {
            report(Progress { stage, done });
        }
    }
}

/// Counts the steps of one stage, on all threads.
pub(crate) struct Meter<'a> {
    watch: Watch<'a>,
    stage: Stage,
    total: usize,
    done: Mutex<usize>,
}

impl Meter<'_> {
    /// Fails if the work must stop.
    pub(crate) fn advance(&self, steps: usize) -> Result<(), RoadError> {
        let mut done = self.done.lock().unwrap_or_else(PoisonError::into_inner);
        let percent = |done: usize| 100 * done as u64 / self.total as u64;
        let before = percent(*done);
        *done += steps;
        if percent(*done) > before {
            self.watch.report(self.stage, *done as f64 / self.total as f64);
        }
        self.watch.check()
    }
}
