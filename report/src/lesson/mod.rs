//! The search as a lesson: narration, trees and comparisons.
//!
//! A [`Recorder`] listens to a real solve and keeps the start of its events. All else is drawn from that [`Log`].
//!
//! ```
//! use wasteloc_model::{Instance, Region, Scenario, Site};
//! use wasteloc_report::lesson::{Recorder, narrate};
//! use wasteloc_solver::{Options, solve};
//!
//! let region = Region::new(vec![Site::new("Ash", 900.0).at(40.0, -8.0), Site::new("Elm", 400.0).at(40.1, -8.0)])?;
//! let instance = Instance::new(&region, &Scenario::default())?;
//! let (recorder, mut options) = (Recorder::new(100), Options::default());
//! options.listener = Some(recorder.listener());
//! let outcome = solve(&instance, &options)?;
//! assert!(narrate(&instance, &recorder.finish(), &outcome).contains("incinerator at Ash"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod comparison;
mod dot;
mod lines;
mod log;
mod narration;
mod sentences;
mod tally;
mod textbook;
mod viewer;
mod words;

use std::io::{self, Write};
use std::path::Path;

pub use comparison::Comparison;
pub use log::{Log, Recorder};
pub use narration::narrate;
pub use textbook::textbook_line;
use wasteloc_model::Instance;
use wasteloc_solver::Outcome;

/// A way to write the search tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TreeFormat {
    /// One JSON object a line: a header, each event, and the result.
    JsonLines,
    /// A Graphviz graph.
    Dot,
    /// One offline page that steps through the search.
    Html,
}

impl TreeFormat {
    /// The format that a file's extension names: `jsonl`, `dot`, `gv`, `html` or `htm`.
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_lowercase().as_str() {
            "jsonl" => Some(Self::JsonLines),
            "dot" | "gv" => Some(Self::Dot),
            "html" | "htm" => Some(Self::Html),
            _ => None,
        }
    }

    /// A recorder that keeps as many nodes as this format can usefully hold.
    pub fn recorder(self) -> Recorder {
        Recorder::new(match self {
            Self::JsonLines => 100_000,
            Self::Dot | Self::Html => 500,
        })
    }

    /// Writes the search that `log` recorded, which solved `instance` and ended in `outcome`.
    pub fn write(self, instance: &Instance, log: &Log, outcome: &Outcome, file: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::JsonLines => lines::write(instance, log, outcome, file),
            Self::Dot => dot::write(instance, log, file),
            Self::Html => file.write_all(viewer::html(instance, log, outcome).as_bytes()),
        }
    }
}
