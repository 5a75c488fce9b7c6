//! What `sweep` and `rank` share: a progress bar over their solves, and their outputs, which `check` has too.

use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use wasteloc_report::questions::Findings;
use wasteloc_solver::questions::OnRow;

use crate::exit::{Exit, Failure};
use crate::{ctrl_c, output};

/// The time between plain lines of progress, where standard error is not a terminal.
const LOG_SECONDS: u64 = 5;

/// Calls `work` with a progress bar on standard error, which is gone when it returns.
pub fn with_bar<T>(work: impl FnOnce(OnRow) -> T) -> T {
    let style = ProgressStyle::with_template("{wide_bar} {pos} of {len} solved, {elapsed}");
    let bar = ProgressBar::new(0).with_style(style.expect("the template is valid"));
    bar.enable_steady_tick(Duration::from_millis(250));
    let lines_logged = AtomicU64::new(0);
    let result = work(&|done, all| {
        bar.set_length(all as u64);
        bar.set_position(done as u64);
        let lines_due = bar.elapsed().as_secs() / LOG_SECONDS;
        if bar.is_hidden() && lines_logged.fetch_max(lines_due, Ordering::Relaxed) < lines_due {
            output::note(format_args!("{done} of {all} solved"));
        }
    });
    bar.finish_and_clear();
    result
}

/// Where the result goes.
#[derive(clap::Args)]
pub struct OutputArgs {
    /// Print JSON in place of the text
    #[arg(long)]
    json: bool,
    /// Also write the result to this folder as JSON, as a page with maps and, where it has tables, as CSV
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl OutputArgs {
    /// Makes sure, before any solve, that the files with these `names` could be written.
    pub fn ensure_writable(&self, names: &[&str], inputs: &[PathBuf]) -> Result<(), Failure> {
        if let Some(folder) = &self.out {
            names.iter().try_for_each(|name| output::ensure_writable(&folder.join(name), inputs))?;
        }
        Ok(())
    }

    /// Prints the text or the JSON, and writes the files if they were asked for.
    pub fn give(&self, findings: &Findings) -> Result<Exit, Failure> {
        output::warn(findings.warnings());
        output::print(if self.json { format!("{:#}", findings.json()) } else { findings.text() })?;
        if let Some(folder) = &self.out {
            ctrl_c::listen();
            let saved = findings.files().save(folder)?;
            output::wrote(&saved.names, folder);
            output::warn(&saved.warnings);
        }
        Ok(findings.status().into())
    }
}
