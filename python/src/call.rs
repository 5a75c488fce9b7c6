//! One call from Python. The work runs on a thread of its own, while the caller's waits without the GIL and looks for
//! signals, which Python only handles on its main thread.

use std::panic::resume_unwind;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use wasteloc::shared::{Failure, InputArgs, SolverArgs};
use wasteloc_model::Notice;
use wasteloc_model::read::Loaded;
use wasteloc_roads::Watch;
use wasteloc_solver::Options;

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

    /// Runs `work`. An exception from a signal or a callback stops it, and is raised in place of its result.
    pub fn run<T: Send>(&self, py: Python<'_>, work: impl FnOnce() -> Result<T, Failure> + Send) -> PyResult<T> {
        let result = py.detach(|| {
            std::thread::scope(|scope| {
                let (alive, ended) = channel::<()>();
                let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || {
                    let _alive = alive;
                    work()
                })?;
                while ended.recv_timeout(SIGNAL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                    if let Some(Err(error)) = Python::try_attach(|py| py.check_signals()) {
                        self.stop(error);
                    }
                }
                PyResult::Ok(worker.join().unwrap_or_else(|cause| resume_unwind(cause)))
            })
        })?;
        let raised = self.raised.lock().unwrap_or_else(PoisonError::into_inner).take();
        raised.map_or_else(|| result.map_err(exception), Err)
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
