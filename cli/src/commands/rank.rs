//! `wasteloc rank`.

use crate::exit::{Exit, Failure};

/// The arguments of `rank`.
#[derive(clap::Args)]
pub struct Args {}

/// Runs the command.
pub fn run(_args: Args) -> Result<Exit, Failure> {
    Err(Failure::Usage("rank is not written yet".into()))
}
