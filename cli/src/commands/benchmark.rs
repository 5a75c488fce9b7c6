//! `wasteloc benchmark`.

use crate::exit::{Exit, Failure};

/// The arguments of `benchmark`.
#[derive(clap::Args)]
pub struct Args {}

/// Runs the command.
pub fn run(_args: Args) -> Result<Exit, Failure> {
    Err(Failure::Usage("benchmark is not written yet".into()))
}
