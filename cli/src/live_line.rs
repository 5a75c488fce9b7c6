//! The state of a long search on standard error: one line redrawn on a terminal, an occasional plain line elsewhere.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use indicatif::{ProgressBar, ProgressStyle};
use wasteloc_report::number::{percent, whole};
use wasteloc_solver::Progress;

use crate::output;

/// A solve shorter than this shows nothing.
const QUIET_SECONDS: f64 = 1.0;
/// The time between plain lines.
const LOG_SECONDS: f64 = 5.0;

/// Shows the progress of one solve.
#[derive(Default)]
pub struct LiveLine {
    bar: OnceLock<ProgressBar>,
    lines_logged: AtomicU64,
}

impl LiveLine {
    /// Shows `progress`, if it is time to.
    pub fn show(&self, progress: Progress) {
        if progress.seconds < QUIET_SECONDS {
            return;
        }
        let bar = self.bar.get_or_init(|| {
            let style = ProgressStyle::with_template("{wide_msg}").expect("the template is valid");
            ProgressBar::no_length().with_style(style)
        });
        let lines_due = 1 + ((progress.seconds - QUIET_SECONDS) / LOG_SECONDS) as u64;
        if !bar.is_hidden() {
            bar.set_message(describe(progress));
        } else if self.lines_logged.fetch_max(lines_due, Ordering::Relaxed) < lines_due {
            output::note(describe(progress));
        }
    }

    /// Takes the line off the terminal.
    pub fn clear(&self) {
        if let Some(bar) = self.bar.get() {
            bar.finish_and_clear();
        }
    }
}

fn describe(progress: Progress) -> String {
    let Progress { nodes, open_nodes, bound, incumbent, seconds, .. } = progress;
    let (bound, incumbent) = (whole(bound), incumbent.map_or("-".to_owned(), whole));
    let gap = progress.gap().filter(|gap| gap.is_finite()).map_or("-".to_owned(), percent);
    format!("nodes {nodes}  open {open_nodes}  bound {bound}  incumbent {incumbent}  gap {gap}  time {seconds:.0} s")
}
