//! `wasteloc init`.

use crate::exit::{Exit, Failure};

/// The arguments of `init`.
#[derive(clap::Args)]
pub struct Args {}

/// Runs the command.
pub fn run(_args: Args) -> Result<Exit, Failure> {
    Err(Failure::Usage("init is not written yet".into()))
}
