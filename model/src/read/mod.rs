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
//! Reading goes in stages. Each module imports only from those listed before it.
//!
//! | Stage | Modules |
//! |---|---|
//! | Vocabulary | `account`, `notes`, `hint`, `geometry`, `line`, `unit`, `number`, `header`, `field`, `sort` |
//! | Bytes and text | `archive`, `file`, `zipped`, `code_page`, `text` |
//! | A grid of cells | `delimited`, `sheet`, `soundness`, `grid`, `workbook`, `gis` |
//! | What the settings say | `role`, `format`, `settings`, `folder` |
//! | A table with named columns, selected and joined | `table` |
//! | Meaning | `boundaries`, `sites`, `facilities`, `distances` |
//! | A region | `opener`, `unread`, `pin`, `loaded`, `source`, `samples`, `survey`, `authors`, `report` |

mod account;
mod archive;
mod authors;
mod boundaries;
mod code_page;
mod delimited;
mod distances;
mod facilities;
mod field;
mod file;
mod folder;
mod format;
mod geometry;
mod gis;
mod grid;
mod header;
mod hint;
mod line;
mod loaded;
mod notes;
mod number;
mod opener;
mod pin;
pub mod plan;
mod report;
mod role;
mod samples;
mod settings;
mod sheet;
mod sites;
mod sort;
mod soundness;
mod source;
mod survey;
mod table;
mod text;
mod unit;
mod unread;
mod workbook;
mod zipped;

use std::path::Path;

pub use account::{ColumnAccount, Omission, TableAccount};
pub use authors::{Authors, authors};
pub use format::BaselineSource;
pub(crate) use hint::Hint;
pub use loaded::{Extract, Loaded};
pub use report::{ReportScenario, report_scenarios};
pub use samples::{Sample, SampleColumn};
pub use source::Source;
pub use survey::{Inventory, Job, Likeness};

use crate::InputError;

/// Reads a region folder, a workbook or a lone sites file. [`Source`] has more options.
pub fn region(path: impl AsRef<Path>) -> Result<Loaded, InputError> {
    Source::new(path).read()
}

/// Reads a region folder held in memory, as the name and content of each file.
pub fn from_memory(files: &[(&str, &[u8])]) -> Result<Loaded, InputError> {
    Source::in_memory(files).read()
}

/// One row of a [`table()`].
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
    rows(&file::File::on_disk(path.as_ref()))
}

/// As [`table()`], for the `content` of a file of this `name`.
pub fn table_in_memory(name: impl AsRef<Path>, content: &[u8]) -> Result<Vec<Row>, InputError> {
    let name = name.as_ref();
    rows(&file::File::confined_folder(&[(name.to_owned(), content.into())]).beside(&name.to_string_lossy()))
}

fn rows(file: &file::File) -> Result<Vec<Row>, InputError> {
    let sheet = opener::Opener::default().first_table(file)?;
    let row = |line: line::Line| Row {
        number: line.number,
        cells: line.cells.into_iter().map(|cell| cell.text.into_owned()).collect(),
    };
    Ok(sheet.lines().map(|line| line.map(row)).collect::<Result<_, _>>()?)
}
