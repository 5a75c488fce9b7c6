//! When to stop: the deadline, the interrupt flag, or the search having no more use for a result.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use crate::{Options, SolveError, Status};

/// A signal that long loops poll. It is cheap enough to ask once per pass over the arcs.
#[derive(Clone)]
pub(crate) struct Stop {
    started: Instant,
    deadline: Option<Instant>,
    interrupt: Option<Arc<AtomicBool>>,
    /// The interrupt was seen. Work that broke off must not be taken up again, even if the caller lowers the flag.
    interrupted: Arc<AtomicBool>,
    /// One flag for each search that encloses this work, the innermost last.
    cancelled: Vec<Arc<AtomicBool>>,
    /// Why the whole solve has failed.
    failure: Arc<OnceLock<SolveError>>,
}

impl Stop {
    /// Starts the clock.
    pub fn new(options: &Options) -> Self {
        let started = Instant::now();
        let deadline = options.time_limit.and_then(|limit| started.checked_add(limit));
        Self {
            started,
            deadline,
            interrupt: options.interrupt.clone(),
            interrupted: Arc::default(),
            cancelled: Vec::new(),
            failure: Arc::default(),
        }
    }

    /// A signal that follows this one and can also be cancelled alone.
    pub fn nested(&self) -> Self {
        let mut nested = self.clone();
        nested.cancelled.push(Arc::default());
        nested
    }

    /// Stops the work under this signal, and no other.
    pub fn cancel(&self) {
        if let Some(flag) = self.cancelled.last() {
            flag.store(true, Ordering::Relaxed);
        }
    }

    /// Whether work should stop now.
    pub fn is_due(&self) -> bool {
        self.cancelled.iter().any(|flag| flag.load(Ordering::Relaxed)) || self.cause().is_some()
    }

    /// The `items`, or only the first of them if work must stop. It looks at the clock once in 64.
    pub fn cut_short<I: IntoIterator>(&self, items: I) -> impl Iterator<Item = I::Item> {
        items.into_iter().enumerate().take_while(|(place, _)| place % 64 != 63 || !self.is_due()).map(|(_, item)| item)
    }

    /// Stops the whole solve, which then gives the first such `error` and no result.
    pub fn fail(&self, error: SolveError) {
        self.failure.get_or_init(|| error);
        self.interrupted.store(true, Ordering::Relaxed);
    }

    pub fn failure(&self) -> Option<SolveError> {
        self.failure.get().cloned()
    }

    /// The interrupt or the deadline, if either has come.
    pub fn cause(&self) -> Option<Status> {
        if self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            self.interrupted.store(true, Ordering::Relaxed);
        }
        if self.interrupted.load(Ordering::Relaxed) {
            Some(Status::Interrupted)
        } else {
            self.deadline.filter(|&deadline| Instant::now() >= deadline).map(|_| Status::TimeLimit)
        }
    }

    /// Seconds since the solve began.
    pub fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }
}
