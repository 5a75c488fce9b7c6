//! `wasteloc benchmark`: a public facility-location instance, through the same solver as a region.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use wasteloc_model::public::{self, Format};
use wasteloc_report::benchmark as report;
use wasteloc_solver::solve_benchmark;

use crate::exit::{Exit, Failure};
use crate::output;
use crate::solver_args::SolverArgs;

/// The arguments of `benchmark`.
#[derive(clap::Args)]
pub struct Args {
    /// The instance, as it was published
    file: PathBuf,
    /// The file's layout
    #[arg(long, value_parser = formats())]
    format: Format,
    /// How many sites to open, for --format tsplib
    #[arg(long, value_name = "P", required_if_eq("format", "tsplib"))]
    medians: Option<usize>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    solver: SolverArgs,
}

/// Runs the command.
pub fn run(args: Args) -> Result<Exit, Failure> {
    let read = move || public::read_with_medians(&args.file, args.format, args.medians);
    let benchmark = args.solver.read_in_time(args.json, read)?;
    let outcome = args.solver.with_live_line(|options| solve_benchmark(&benchmark, options))?;
    output::print(if args.json { report::json(&outcome) } else { report::text(&benchmark, &outcome) })?;
    Ok(outcome.status.into())
}

fn formats() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name())).try_map(|name| name.parse())
}
