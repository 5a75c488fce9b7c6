//! Where results go: standard output, standard error, and files that are written whole or not at all.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

pub use wasteloc_model::save::ensure_writable;
use wasteloc_model::save::{self, SaveError};
use wasteloc_model::{Notice, printable};

use crate::ctrl_c;
use crate::exit::Failure;

/// Writes a result to standard output, ending it with a newline. A reader that has gone, as `head` does, is no error.
pub fn print(text: impl Display) -> Result<(), Failure> {
    let text = text.to_string();
    match writeln!(io::stdout().lock(), "{}", text.strip_suffix('\n').unwrap_or(&text)) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(SaveError::Write { path: "standard output".into(), source: error }.into())
        }
        _ => Ok(()),
    }
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub fn note(line: impl Display) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// Writes each warning to standard error.
pub fn warn(warnings: &[Notice]) {
    warnings.iter().for_each(|warning| note(format_args!("warning: {warning}")));
}

/// Tells the user of a failure, one line for each problem.
pub fn error(failure: &Failure) {
    failure.to_string().lines().for_each(|line| note(format_args!("error: {line}")));
}

/// Says which files were written in a folder.
pub fn wrote(names: &[&str], folder: &Path) {
    note(format_args!("Wrote {} in {}", names.join(", "), printable(&folder.to_string_lossy())));
}

/// Writes `(name, content)` pairs under `folder`: all of them or none, and none over one of `inputs`.
pub fn write_folder(
    folder: &Path,
    files: impl IntoIterator<Item = (impl AsRef<Path>, impl AsRef<[u8]>)>,
    inputs: &[PathBuf],
) -> Result<(), Failure> {
    ctrl_c::listen();
    Ok(save::folder(folder, files, inputs)?)
}

/// Writes one file as `fill` produces it: whole or not at all, and not over one of `inputs`.
pub fn write_file(
    path: &Path,
    inputs: &[PathBuf],
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    ctrl_c::listen();
    Ok(save::file(path, inputs, fill)?)
}
