//! `wasteloc import`.

use crate::exit::{Exit, Failure};

/// The arguments of `import`.
#[derive(clap::Args)]
pub struct Args {}

/// Runs the command.
pub fn run(_args: Args) -> Result<Exit, Failure> {
    Err(Failure::Usage("import is not written yet".into()))
}
