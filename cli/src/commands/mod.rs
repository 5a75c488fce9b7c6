//! The commands, one to a file. Each has its `Args` and a `run`.

mod benchmark;
mod check;
mod distances;
mod explain;
mod export;
mod import;
mod init;
mod inspect;
mod rank;
mod reproduce;
pub mod solve;
mod sweep;
mod textbook;
mod ui;

use crate::exit::{Exit, Failure};

/// A command with its arguments.
#[derive(clap::Subcommand)]
pub enum Command {
    /// Find the optimal plan for a region, and prove it
    Solve(Box<solve::Args>),
    /// Plan on a live map in the browser
    Ui(Box<ui::Args>),
    /// Show how a region's files are read, and solve nothing
    Inspect(Box<inspect::Args>),
    /// Route on an OpenStreetMap extract once, and write a region folder that needs none
    Distances(Box<distances::Args>),
    /// Reproduce every table of the 2021 report from a clone of its authors' repository
    Reproduce(Box<reproduce::Args>),
    /// Turn a clone of the report authors' repository into region folders
    Import(Box<import::Args>),
    /// Write a built-in example as files to edit
    Init(Box<init::Args>),
    /// Solve once for each value of one or more settings
    Sweep(Box<sweep::Args>),
    /// Rank the sites for an incinerator, or what each station or centre is worth
    Rank(Box<rank::Args>),
    /// Cost a plan, and list each rule that it breaks
    Check(Box<check::Args>),
    /// Write the MILP as MPS or LP, for any other solver
    Export(Box<export::Args>),
    /// Narrate the search
    Explain(Box<explain::Args>),
    /// Solve a small region by plain LP-based branch-and-bound, node by node
    Textbook(Box<textbook::Args>),
    /// Solve a public facility-location instance
    Benchmark(Box<benchmark::Args>),
}

impl Command {
    /// Runs the command, which was parsed from `arguments`.
    pub fn run(self, arguments: &[String]) -> Result<Exit, Failure> {
        match self {
            Self::Solve(args) => solve::run(*args, arguments),
            Self::Ui(args) => ui::run(*args),
            Self::Inspect(args) => inspect::run(*args),
            Self::Distances(args) => distances::run(*args),
            Self::Reproduce(args) => reproduce::run(*args),
            Self::Import(args) => import::run(*args),
            Self::Init(args) => init::run(*args),
            Self::Sweep(args) => sweep::run(*args),
            Self::Rank(args) => rank::run(*args),
            Self::Check(args) => check::run(*args),
            Self::Export(args) => export::run(*args),
            Self::Explain(args) => explain::run(*args),
            Self::Textbook(args) => textbook::run(*args),
            Self::Benchmark(args) => benchmark::run(*args),
        }
    }
}
