//! What `sweep` and `rank` share: a progress bar over their solves, and their outputs.

use std::fmt::Display;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use wasteloc_model::printable;
use wasteloc_solver::questions::OnRow;

use crate::exit::Failure;
use crate::output;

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
    /// Print JSON in place of the tables
    #[arg(long)]
    json: bool,
    /// Also write the result to this folder as JSON, CSV, and a page with charts and maps
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

/// Places that are known to be writable.
pub struct Output<'a> {
    args: &'a OutputArgs,
    names: [String; 3],
    inputs: &'a [PathBuf],
}

impl OutputArgs {
    /// Makes sure, before any solve, that the files called `stem` could be written.
    pub fn prepare<'a>(&'a self, stem: &str, inputs: &'a [PathBuf]) -> Result<Output<'a>, Failure> {
        let names = ["json", "csv", "html"].map(|extension| format!("{stem}.{extension}"));
        if let Some(folder) = &self.out {
            names.iter().try_for_each(|name| output::ensure_writable(&folder.join(name), inputs))?;
        }
        Ok(Output { args: self, names, inputs })
    }
}

impl Output<'_> {
    /// Prints the text or the JSON, and writes the JSON, the CSV and the page if they were asked for.
    pub fn give<J: Display>(
        self,
        text: impl FnOnce() -> String,
        json: impl Fn() -> J,
        csv_and_html: impl FnOnce() -> [String; 2],
    ) -> Result<(), Failure> {
        let json = || format!("{:#}\n", json());
        output::print(if self.args.json { json() } else { text() })?;
        let Some(folder) = &self.args.out else { return Ok(()) };
        output::write_folder(folder, self.names.iter().zip([json()].into_iter().chain(csv_and_html())), self.inputs)?;
        output::note(format_args!("Wrote {} in {}", self.names.join(", "), printable(&folder.to_string_lossy())));
        Ok(())
    }
}
