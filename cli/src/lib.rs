//! The `wasteloc` command: arguments, progress and exit status. The other crates do the work.
//!
//! It is a library so that the Python package can hold the command, and read its keywords as these same flags.

mod commands;
mod ctrl_c;
mod exit;
mod flags;
mod input;
mod live_line;
mod many_solves;
mod output;
mod panics;
mod rank_args;
mod solver_args;
mod sweep_args;
mod switches;

use std::ffi::OsString;

use clap::Parser;

/// What the Python package shares with the command. It may change in any release.
#[doc(hidden)]
pub mod shared {
    pub use crate::commands::solve::{AlternativesArgs, EXAMPLE_NOTE};
    pub use crate::exit::Failure;
    pub use crate::flags::{Definition, Kind};
    pub use crate::input::InputArgs;
    pub use crate::rank_args::RankArgs;
    pub use crate::solver_args::SolverArgs;
    pub use crate::sweep_args::SweepArgs;
}

/// Sites a region's waste transfer stations, recycling centres and incinerators, and proves the plan optimal.
#[derive(Parser)]
#[command(name = "wasteloc", version, after_help = exit::HELP)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

/// Runs a command line, whose first word is the program's name, and gives the exit status.
///
/// It takes charge of the process: of Ctrl-C, of panics' messages, and of exiting after `--help` or bad usage.
pub fn run(words: Vec<OsString>) -> u8 {
    solver_args::start_clock();
    let arguments: Vec<String> = words.iter().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let run = || Cli::parse_from(words).command.run(&arguments).inspect_err(output::error);
    panics::held_back(|| run().unwrap_or_else(|failure| failure.exit())) as u8
}
