//! The flags that steer the search, shared by every command that solves.

use std::panic::resume_unwind;
use std::sync::atomic::AtomicBool;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, LazyLock, Once};
use std::time::{Duration, Instant};

use wasteloc_model::{Instance, Notice};
use wasteloc_report::lesson::Recorder;
use wasteloc_report::plan;
use wasteloc_solver::{Options, Outcome, SolveError};

use crate::exit::Failure;
use crate::switches::Switches;
use crate::{ctrl_c, live_line, output};

/// Reading may pass the time limit by this much, so that even a limit of 0 gives a result that names the region.
const READING_GRACE: Duration = Duration::from_millis(600);

static STARTED: LazyLock<Instant> = LazyLock::new(Instant::now);

/// Starts the clock that `--time-limit` is measured on.
pub fn start_clock() {
    LazyLock::force(&STARTED);
}

/// Limits, threads and switches.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Search")]
pub struct SolverArgs {
    /// Threads to use [default: one per core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Stop after this long, reading the input included, and give the best plan so far
    #[arg(long, value_name = "SECONDS", value_parser = not_negative, allow_negative_numbers = true)]
    time_limit: Option<f64>,
    /// Stop after this many nodes of the search tree
    #[arg(long, value_name = "N")]
    node_limit: Option<u64>,
    /// Stop once the plan is proven this close to the optimum: 0.01 is 1%
    #[arg(long, value_name = "SHARE", default_value_t = 0.0, value_parser = not_negative, allow_negative_numbers = true)]
    gap: f64,
    #[command(flatten)]
    switches: Switches,
}

impl SolverArgs {
    /// Options that stop at Ctrl-C, with the time that is left at this moment. They show no progress.
    pub fn options(&self) -> Options {
        static WARNED: Once = Once::new();
        WARNED.call_once(|| output::warn(self.warning().as_slice()));
        self.options_since(*STARTED, ctrl_c::flag())
    }

    /// A warning for a switch that was given and no longer does anything. [`Self::options`] prints it once.
    pub fn warning(&self) -> Option<Notice> {
        self.switches.warning()
    }

    /// As [`Self::options`], for a caller with its own clock and its own way to interrupt.
    pub fn options_since(&self, started: Instant, interrupt: Arc<AtomicBool>) -> Options {
        let mut options = Options::default();
        options.threads = self.threads();
        options.time_limit = self.time_left(started);
        options.node_limit = self.node_limit;
        options.gap = self.gap;
        self.switches.apply(&mut options);
        options.interrupt = Some(interrupt);
        options
    }

    /// The number given with `--threads`.
    pub fn threads(&self) -> Option<usize> {
        self.threads.map(usize::from)
    }

    fn time_left(&self, started: Instant) -> Option<Duration> {
        // A limit of more than thirty years is no limit, and could overflow a deadline.
        let limit = self.time_limit.filter(|&seconds| seconds < 1e9).map(Duration::from_secs_f64);
        limit.map(|limit| limit.saturating_sub(started.elapsed()))
    }

    /// Calls `read`, and abandons it if it runs well past the time limit. With `json`, that is printed as a result.
    pub fn read_in_time<T: Send + 'static, E: Into<Failure>>(
        &self,
        json: bool,
        read: impl FnOnce() -> Result<T, E> + Send + 'static,
    ) -> Result<T, Failure> {
        let read = || read().map_err(Into::into);
        let Some(left) = self.time_left(*STARTED) else { return read() };
        let (sender, receiver) = channel();
        let reader = std::thread::spawn(move || drop(sender.send(read())));
        match receiver.recv_timeout(left + READING_GRACE) {
            Ok(result) => result,
            Err(RecvTimeoutError::Disconnected) => {
                resume_unwind(reader.join().expect_err("only a panic sends nothing"))
            }
            Err(RecvTimeoutError::Timeout) => {
                if json {
                    output::print(format_args!("{:#}", plan::unread_json()))?;
                }
                Err(Failure::OutOfTime)
            }
        }
    }

    /// Calls `solve` with [`Self::options`] and a live line on standard error, which is gone when it returns.
    pub fn with_live_line<T>(&self, solve: impl FnOnce(&Options) -> T) -> T {
        live_line::during(self.options(), solve)
    }

    /// Solves with a live line, while `recorder` listens.
    pub fn solve(&self, instance: &Instance, recorder: Option<&Recorder>) -> Result<Outcome, SolveError> {
        self.with_live_line(|options| {
            let mut options = options.clone();
            options.listener = recorder.map(Recorder::listener);
            wasteloc_solver::solve(instance, &options)
        })
    }
}

/// Parses a flag's value that must be 0 or more.
pub fn not_negative(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|number: &f64| number.is_finite() && *number >= 0.0).ok_or("give a number, 0 or more")
}
