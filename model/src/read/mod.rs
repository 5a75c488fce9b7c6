//! Reading regions and scenarios from files, as planners save them.
//!
//! The aim is the same region as from clean files, or else a message that names the cause. Where a file could mean
//! two things it is refused, or read the likelier way with a warning; it is never guessed at in silence.
//!
//! ```
//! use wasteloc_model::read;
//!
//! let sites = "Waste by town\n\nMunicipality;Waste (t/year)\nÁgueda;16.034,5\nOvar;9.100\nTotal;25.134,5\n";
//! let region = read::from_memory(&[("sites.csv", sites.as_bytes())])?.region;
//! assert_eq!(region.sites().len(), 2);
//! assert_eq!(region.sites()[region.find("ovar")?].waste, 9100.0);
//! # Ok::<(), wasteloc_model::InputError>(())
//! ```
//!
//! Reading goes in steps, each with its modules: bytes (`file`, `folder`), text (`text`), rows of cells (`delimited`,
//! `workbook`, `sheet`), headers and numbers (`header`, `number`), and meaning (`settings`, `sites`, `distances`,
//! `boundaries`). `source` runs them in order.

mod authors;
mod boundaries;
mod delimited;
mod distances;
mod file;
mod folder;
mod format;
mod header;
mod notes;
mod number;
mod opener;
mod report;
mod settings;
mod shapes;
mod sheet;
mod sites;
mod soundness;
mod source;
mod text;
mod workbook;

use std::path::{Path, PathBuf};

pub use authors::{Authors, authors};
pub use report::{ReportScenario, report_scenarios};
pub use source::Source;

use crate::{InputError, Notice, Region, Scenario};

/// A region as it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The sites, distances and boundaries.
    pub region: Region,
    /// The settings in its files, over the defaults.
    pub scenario: Scenario,
    /// What was assumed or left out. Show these to the user.
    pub warnings: Vec<Notice>,
    /// Every file read from disk, so that no output overwrites one.
    pub files: Vec<PathBuf>,
}

/// Reads a region folder, a workbook or a lone sites file. [`Source`] has more options.
pub fn region(path: impl AsRef<Path>) -> Result<Loaded, InputError> {
    Source::new(path).read()
}

/// Reads a region folder held in memory, as the name and content of each file.
pub fn from_memory(files: &[(&str, &[u8])]) -> Result<Loaded, InputError> {
    Source::in_memory(files).read()
}

/// One row of a [`table`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// Counted from 1, as a spreadsheet shows it.
    pub number: usize,
    /// The cells exactly as written, outer spaces included.
    pub cells: Vec<String>,
}

/// Reads the rows that are not empty from any table, in any encoding and with any separator, or from a workbook.
pub fn table(path: impl AsRef<Path>) -> Result<Vec<Row>, InputError> {
    let sheet = opener::Opener::default().first_table(&file::File::on_disk(path.as_ref()))?;
    let row = |line: sheet::Line| Row {
        number: line.number,
        cells: line.cells.into_iter().map(|cell| cell.text.into_owned()).collect(),
    };
    Ok(sheet.lines().map(|line| line.map(row)).collect::<Result<_, _>>()?)
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_unstable_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}
