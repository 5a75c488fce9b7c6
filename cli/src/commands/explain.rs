//! `wasteloc explain`.

use crate::exit::{Exit, Failure};

/// The arguments of `explain`.
#[derive(clap::Args)]
pub struct Args {}

/// Runs the command.
pub fn run(_args: Args) -> Result<Exit, Failure> {
    Err(Failure::Usage("explain is not written yet".into()))
}
