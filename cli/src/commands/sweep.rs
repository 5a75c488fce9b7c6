//! `wasteloc sweep`: one solve for each value of one or more settings.

use wasteloc_report::questions::Findings;

use crate::exit::{Exit, Failure};
use crate::input::InputArgs;
use crate::many_solves::{OutputArgs, with_bar};
use crate::solver_args::SolverArgs;
use crate::sweep_args::SweepArgs;

/// The arguments of `sweep`.
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    question: SweepArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    solver: SolverArgs,
}

/// Reads, solves every point, prints and writes.
pub fn run(args: Args) -> Result<Exit, Failure> {
    let input = args.question.input(args.input).with_threads(args.solver.threads());
    let loaded = args.solver.read_in_time(false, move || input.load_aloud())?;
    args.output.ensure_writable(Findings::SWEEP_FILES, &loaded.files)?;
    let sweep = with_bar(|on_row| args.question.ask(&loaded, &args.solver.options(), on_row))?;
    args.output.give(&Findings::of_sweep(&loaded, &sweep).against_baseline(&loaded, &args.solver.options())?)
}
