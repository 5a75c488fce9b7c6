//! What a question about a region hands back to Python. It is all plain data, so that a result pickles.

use std::collections::HashMap;
use std::path::PathBuf;

use pyo3::prelude::*;
use wasteloc_model::read::Loaded;
use wasteloc_report::questions::Findings;
use wasteloc_report::{Answer, Files};

use crate::errors::exception;

/// Each file that such a result can have, with its content if this one has it.
type Contents = HashMap<String, Option<String>>;

/// A result as its command prints it, and the files of its folder: a `wasteloc._results.Reply`.
#[derive(IntoPyObject)]
pub struct Reply {
    text: String,
    files: Contents,
    /// The files that it came from. Their paths are absolute, since it may be saved from another working directory.
    inputs: Vec<PathBuf>,
    sites: Sites,
    /// The search as JSON Lines, if it was recorded.
    pub events: Option<String>,
}

impl Reply {
    pub fn new(loaded: &Loaded, text: String, files: &Files) -> Self {
        Self {
            text,
            files: files.contents().map(|(name, content)| (name.into(), content.map(String::from))).collect(),
            inputs: files.inputs().iter().map(|path| std::path::absolute(path).unwrap_or(path.clone())).collect(),
            sites: Sites::new(loaded),
            events: None,
        }
    }

    pub fn of(loaded: &Loaded, findings: &Findings) -> Self {
        Self::new(loaded, findings.text(), &findings.files())
    }
}

/// What the sites are called, in their order: a `wasteloc._sites.SitesAsRead`.
#[derive(IntoPyObject)]
pub struct Sites {
    names: Vec<String>,
    ids: Vec<String>,
    /// How many come before those from tables of facilities.
    towns: usize,
    /// The role of the table and the header of the column that the names came from.
    name_column: Option<(&'static str, String)>,
    /// The same for the ids, which may also serve as the names.
    id_column: Option<(&'static str, String)>,
}

impl Sites {
    pub fn new(loaded: &Loaded) -> Self {
        let column = |field| loaded.column(field).map(|(table, column)| (table.role, column.header.clone()));
        Self {
            names: loaded.region.sites().iter().map(|site| site.name.clone()).collect(),
            ids: loaded.ids.clone(),
            towns: loaded.facilities.start,
            name_column: column("name"),
            id_column: column("id").or(column("name").filter(|_| loaded.ids.iter().any(|id| !id.is_empty()))),
        }
    }
}

/// Writes the files of a [`Reply`], and gives their names and the warnings.
#[pyfunction]
pub fn save(
    py: Python<'_>,
    mut files: Contents,
    inputs: Vec<PathBuf>,
    folder: PathBuf,
) -> PyResult<(Vec<&'static str>, Vec<String>)> {
    let names = [Findings::SWEEP_FILES, Findings::RANK_FILES, Findings::CHECK_FILES, Answer::FILES].concat();
    let files = Files::new(names.into_iter().filter_map(|name| Some((name, files.remove(name)?))), &inputs);
    let saved = py.detach(|| files.save(&folder)).map_err(exception)?;
    Ok((saved.names, saved.warnings.iter().map(ToString::to_string).collect()))
}
