//! `wasteloc sweep`.

use crate::exit::{Exit, Failure};

/// The arguments of `sweep`.
#[derive(clap::Args)]
pub struct Args {}

/// Runs the command.
pub fn run(_args: Args) -> Result<Exit, Failure> {
    Err(Failure::Usage("sweep is not written yet".into()))
}
