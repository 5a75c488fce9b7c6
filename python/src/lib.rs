//! `wasteloc._native`, the compiled half of the Python package. `python/wasteloc/_native.pyi` gives its types.
//!
//! The Python half turns frames into files and results into frames. This half reads keywords as the command's flags,
//! and calls the libraries without the GIL.
#![cfg(feature = "module")]

mod branching;
mod call;
mod errors;
mod keywords;
mod locate;
mod questions;
mod reply;

#[pyo3::pymodule]
mod _native {
    use std::collections::HashMap;
    use std::ffi::OsString;

    use pyo3::prelude::*;
    use wasteloc_report::plan::{ASSIGNMENT_COLUMNS, FACILITY_COLUMNS};

    #[pymodule_export]
    use crate::branching::{Candidate, Gains, Node};
    #[pymodule_export]
    use crate::locate::locate;
    #[pymodule_export]
    use crate::questions::{check, definitions, rank, sites, solve, sweep};
    #[pymodule_export]
    use crate::reply::save;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `wasteloc` command, and gives its exit status.
    #[pyfunction]
    fn command(py: Python<'_>, words: Vec<OsString>) -> u8 {
        py.detach(|| wasteloc::run(words))
    }

    /// The columns that each CSV file of a plan would have, were there a plan.
    #[pyfunction]
    fn plan_columns() -> HashMap<&'static str, &'static [&'static str]> {
        HashMap::from([("facilities.csv", FACILITY_COLUMNS), ("assignments.csv", ASSIGNMENT_COLUMNS)])
    }

    /// The text that a cell of one of the CSV outputs stands for.
    #[pyfunction]
    fn unguard(cell: &str) -> &str {
        wasteloc_report::cell::unguard(cell)
    }
}
