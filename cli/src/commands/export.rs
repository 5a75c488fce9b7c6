//! `wasteloc export`.

use crate::exit::{Exit, Failure};

/// The arguments of `export`.
#[derive(clap::Args)]
pub struct Args {}

/// Runs the command.
pub fn run(_args: Args) -> Result<Exit, Failure> {
    Err(Failure::Usage("export is not written yet".into()))
}
