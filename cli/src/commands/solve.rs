//! `wasteloc solve`.

use crate::exit::{Exit, Failure};

/// The arguments of `solve`.
#[derive(clap::Args)]
pub struct Args {}

/// Runs the command.
pub fn run(_args: Args) -> Result<Exit, Failure> {
    Err(Failure::Usage("solve is not written yet".into()))
}
