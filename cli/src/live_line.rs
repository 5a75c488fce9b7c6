//! The state of a long search, or of routing, on standard error: one line redrawn on a terminal, an occasional plain line elsewhere.

use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use wasteloc_report::number::{percent, whole};
use wasteloc_roads::Watch;
use wasteloc_solver::{Options, Progress};

use crate::output;

/// Work shorter than this shows nothing.
const QUIET: Duration = Duration::from_secs(1);

/// The time between redraws on a terminal, and between plain lines elsewhere.
const REDRAW: Duration = Duration::from_millis(200);
const LOG: Duration = Duration::from_secs(5);

/// Calls `solve` while its progress shows. The line has a thread of its own, so it ticks on through a long node.
pub fn during<T>(mut options: Options, solve: impl FnOnce(&Options) -> T) -> T {
    let (latest, started) = (Arc::new(Mutex::new(None)), Instant::now());
    let written = Arc::clone(&latest);
    options.on_progress = Some(Arc::new(move |progress| {
        if let Ok(mut latest) = written.lock() {
            *latest = Some(progress);
        }
    }));
    let line = || describe(latest.lock().ok().and_then(|latest| *latest), started.elapsed());
    showing(line, || solve(&options))
}

/// Calls `route` while its progress shows.
pub fn while_routing<T>(watch: Watch, route: impl FnOnce(Watch) -> T) -> T {
    let latest = Mutex::new(String::new());
    let report = |progress: wasteloc_roads::Progress| {
        if let Ok(mut latest) = latest.lock() {
            *latest = progress.to_string();
        }
    };
    showing(|| latest.lock().map(|line| line.clone()).unwrap_or_default(), || route(watch.progress(&report)))
}

/// Calls `diagnose`, which has no progress of its own to show, while a line says what the wait is for.
pub fn while_diagnosing<T>(diagnose: impl FnOnce() -> T) -> T {
    let started = Instant::now();
    let wait = "There is no plan. Seeking the reasons and remedies; Ctrl-C gives those found so far";
    showing(|| format!("{wait}  time {} s", started.elapsed().as_secs()), diagnose)
}

fn showing<T>(line: impl Fn() -> String + Send, work: impl FnOnce() -> T) -> T {
    std::thread::scope(|scope| {
        // Dropping the sender tells the thread that the work is over. Without a thread there is just no line.
        let (_working, over) = channel();
        let _ = std::thread::Builder::new().spawn_scoped(scope, move || show_until(&over, line));
        work()
    })
}

fn show_until(over: &Receiver<()>, line: impl Fn() -> String) {
    let goes_on_after = |wait| over.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    if !goes_on_after(QUIET) {
        return;
    }
    let style = ProgressStyle::with_template("{wide_msg}").expect("the template is valid");
    let bar = ProgressBar::no_length().with_style(style);
    loop {
        if bar.is_hidden() {
            output::note(line())
        } else {
            bar.set_message(line())
        }
        if !goes_on_after(if bar.is_hidden() { LOG } else { REDRAW }) {
            return bar.finish_and_clear();
        }
    }
}

fn describe(progress: Option<Progress>, elapsed: Duration) -> String {
    let (nodes, open) = progress.map_or((0, 0), |progress| (progress.nodes, progress.open_nodes));
    let shown = |figure: Option<f64>, format: fn(f64) -> String| {
        figure.filter(|figure| figure.is_finite()).map_or("-".to_owned(), format)
    };
    let bound = shown(progress.map(|progress| progress.bound), whole);
    let incumbent = shown(progress.and_then(|progress| progress.incumbent), whole);
    let gap = shown(progress.and_then(|progress| progress.gap()), percent);
    format!("nodes {nodes}  open {open}  bound {bound}  incumbent {incumbent}  gap {gap}  time {} s", elapsed.as_secs())
}
