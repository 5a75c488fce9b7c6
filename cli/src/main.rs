//! The `wasteloc` command: arguments, progress and exit status. The library crates do the work.

mod commands;
mod ctrl_c;
mod exit;
mod flags;
mod input;
mod live_line;
mod many_solves;
mod output;
mod panics;
mod solver_args;
mod switches;

use std::process::ExitCode;

use clap::Parser;

/// Sites a region's waste transfer stations, recycling centres and incinerator, and proves the plan optimal.
#[derive(Parser)]
#[command(name = "wasteloc", version, after_help = exit::HELP)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    solver_args::start_clock();
    panics::held_back(|| Cli::parse().command.run().unwrap_or_else(|failure| failure.report())).into()
}
