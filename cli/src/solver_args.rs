//! The flags that steer the search, shared by every command that solves.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use wasteloc_model::Instance;
use wasteloc_report::lesson::Recorder;
use wasteloc_solver::{Options, Outcome, SolveError};

use crate::exit::Exit;
use crate::live_line::LiveLine;
use crate::switches::Switches;

static STARTED: LazyLock<Instant> = LazyLock::new(Instant::now);

/// The first Ctrl-C sets this flag, and the search returns its best plan. The second ends the process.
static INTERRUPT: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    let flag = Arc::new(AtomicBool::new(false));
    let pressed = Arc::clone(&flag);
    // Should the handler be refused, Ctrl-C keeps its usual meaning.
    let _ = ctrlc::set_handler(move || {
        if pressed.swap(true, Ordering::Relaxed) {
            std::process::exit(Exit::Stopped as i32);
        }
    });
    flag
});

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
        let mut options = Options::default();
        options.threads = self.threads.map(usize::from);
        // A limit of more than thirty years is no limit, and could overflow a deadline.
        let limit = self.time_limit.filter(|&seconds| seconds < 1e9).map(Duration::from_secs_f64);
        options.time_limit = limit.map(|limit| limit.saturating_sub(STARTED.elapsed()));
        options.node_limit = self.node_limit;
        options.gap = self.gap;
        self.switches.apply(&mut options);
        options.interrupt = Some(Arc::clone(&INTERRUPT));
        options
    }

    /// Calls `solve` with [`Self::options`] and a live line on standard error, which is gone when it returns.
    pub fn with_live_line<T>(&self, solve: impl FnOnce(&Options) -> T) -> T {
        let line = Arc::new(LiveLine::default());
        let mut options = self.options();
        let shown = Arc::clone(&line);
        options.on_progress = Some(Arc::new(move |progress| shown.show(progress)));
        let result = solve(&options);
        line.clear();
        result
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

fn not_negative(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|number: &f64| number.is_finite() && *number >= 0.0).ok_or("give a number, 0 or more")
}
