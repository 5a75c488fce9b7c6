//! One call from Python. The work runs on threads of its own, while the caller's waits without the GIL and looks for
//! signals, which Python only handles on its main thread.
//!
//! No thread serves two calls. A forked process inherits none, so it would wait for ever on rayon's global pool.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use wasteloc::shared::{Failure, InputArgs, SolverArgs};
use wasteloc_model::Notice;
use wasteloc_model::read::Loaded;
use wasteloc_roads::Watch;
use wasteloc_solver::{Options, SolveError};

use crate::errors::exception;
use crate::keywords::{Keywords, parse};

/// How often to look for Ctrl-C: sooner than a person notices, and too seldom to hold up other Python threads.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// As much stack as the command's main thread has on Linux.
const STACK_BYTES: usize = 8 << 20;

/// What Python hands over: a `wasteloc._inputs.Request`.
#[derive(FromPyObject)]
pub struct Request {
    keywords: Keywords,
    /// The function that takes each warning.
    warn: Py<PyAny>,
    /// The function to call when Ctrl-C has cut the result short.
    note_interrupt: Py<PyAny>,
    /// The temporary folder of the tables that came as frames, with its separator. No result should name it.
    scratch: String,
}

/// What the work and its caller share.
pub struct Call {
    started: Instant,
    interrupt: Arc<AtomicBool>,
    raised: Mutex<Option<PyErr>>,
    request: Request,
}

impl Call {
    /// Starts the clock, and reads the keywords as the flags of `A`.
    pub fn new<A: clap::Args>(mut request: Request) -> PyResult<(Arc<Self>, A)> {
        let flags = parse(std::mem::take(&mut request.keywords))?;
        let call = Self { started: Instant::now(), interrupt: Arc::default(), raised: Mutex::default(), request };
        Ok((Arc::new(call), flags))
    }

    /// Runs `work`. An exception from a signal or a callback stops it, and is raised in place of its result. After
    /// Ctrl-C, a result is still given if there is one.
    pub fn run<T: Send>(
        &self,
        py: Python<'_>,
        solver: &SolverArgs,
        work: impl FnOnce() -> Result<T, Failure> + Send,
    ) -> PyResult<T> {
        self.warn(solver.warning().as_slice());
        let result = py.detach(|| self.supervise(self.options(solver).threads, work));
        let raised = self.raised.lock().unwrap_or_else(PoisonError::into_inner).take();
        match (result, raised) {
            (result, None) => result.map_err(exception),
            (Ok(result), Some(error)) if error.is_instance_of::<PyKeyboardInterrupt>(py) => {
                self.request.note_interrupt.call0(py)?;
                Ok(result)
            }
            (_, Some(error)) => Err(error),
        }
    }

    /// Runs `work` in a new pool, and looks for signals until it ends.
    fn supervise<T: Send>(
        &self,
        threads: Option<usize>,
        work: impl FnOnce() -> Result<T, Failure> + Send,
    ) -> Result<T, Failure> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).stack_size(STACK_BYTES).build();
        let pool = pool.map_err(|error| SolveError::Threads(error.to_string()))?;
        let result = pool.in_place_scope(|scope| {
            let (sender, receiver) = channel();
            scope.spawn(move |_| drop(sender.send(work())));
            loop {
                match receiver.recv_timeout(SIGNAL_INTERVAL) {
                    Err(RecvTimeoutError::Timeout) => self.heed_signals(),
                    ended => break ended,
                }
            }
        });
        result.expect("only a panic sends nothing, and the scope passes that on")
    }

    fn heed_signals(&self) {
        // The work is stopped before the GIL is let go, so that a rule in Python cannot run on meanwhile.
        Python::try_attach(|py| py.check_signals().unwrap_or_else(|error| self.stop(error)));
    }

    /// Stops the work. The first `error` is the one that is raised.
    pub fn stop(&self, error: PyErr) {
        self.raised.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(error);
        self.interrupt.store(true, Ordering::SeqCst);
    }

    pub fn is_stopped(&self) -> bool {
        self.interrupt.load(Ordering::SeqCst)
    }

    pub fn warn(&self, warnings: &[Notice]) {
        for warning in warnings {
            if let Err(error) = Python::attach(|py| self.request.warn.call1(py, (warning.to_string(),)).map(drop)) {
                self.stop(error);
            }
        }
    }

    /// The options of a search that starts now.
    pub fn options(&self, solver: &SolverArgs) -> Options {
        solver.options_since(self.started, Arc::clone(&self.interrupt))
    }

    /// Reads the region, or else the built-in example, and routes if it has an extract.
    pub fn load(&self, input: &InputArgs, solver: &SolverArgs) -> Result<Loaded, Failure> {
        let mut loaded = input.read(wasteloc_data::EXAMPLE)?;
        for table in &mut loaded.tables {
            table.file = table.file.replace(&self.request.scratch, "");
        }
        let deadline = self.options(solver).time_limit.map(|left| Instant::now() + left);
        let watch = Watch::default().interrupt(&self.interrupt).deadline(deadline).threads(solver.threads());
        let routed = wasteloc_roads::complete(&mut loaded, watch);
        self.warn(&loaded.warnings);
        routed?;
        Ok(loaded)
    }
}
