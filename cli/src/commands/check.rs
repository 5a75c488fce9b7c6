//! `wasteloc check`.

use crate::exit::{Exit, Failure};

/// The arguments of `check`.
#[derive(clap::Args)]
pub struct Args {}

/// Runs the command.
pub fn run(_args: Args) -> Result<Exit, Failure> {
    Err(Failure::Usage("check is not written yet".into()))
}
