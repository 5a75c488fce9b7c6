//! `wasteloc reproduce`.

use crate::exit::{Exit, Failure};

/// The arguments of `reproduce`.
#[derive(clap::Args)]
pub struct Args {}

/// Runs the command.
pub fn run(_args: Args) -> Result<Exit, Failure> {
    Err(Failure::Usage("reproduce is not written yet".into()))
}
