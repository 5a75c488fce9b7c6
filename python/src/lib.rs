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

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::branching::{Candidate, Gains, Node};
    #[pymodule_export]
    use crate::locate::locate;
    #[pymodule_export]
    use crate::questions::{Reply, check, rank, site_names, solve, sweep};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `wasteloc` command, and gives its exit status.
    #[pyfunction]
    fn command(py: Python<'_>, words: Vec<OsString>) -> u8 {
        py.detach(|| wasteloc::run(words))
    }

    /// The text that a cell of one of the CSV outputs stands for.
    #[pyfunction]
    fn unguard(cell: &str) -> &str {
        wasteloc_report::cell::unguard(cell)
    }
}
