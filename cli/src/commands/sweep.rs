//! `wasteloc sweep`: one solve for each value of one or more settings.

use wasteloc_report::questions::Findings;
use wasteloc_solver::questions::{self, Axis};

use crate::exit::{Exit, Failure};
use crate::input::InputArgs;
use crate::many_solves::{OutputArgs, with_bar};
use crate::solver_args::SolverArgs;

/// The arguments of `sweep`.
#[derive(clap::Args)]
pub struct Args {
    /// A setting and its values: max-stations=8,9,12 or collection-limit=25:35:5. Repeat it for a grid
    #[arg(long, value_name = "SETTING=VALUES", required = true)]
    vary: Vec<Axis>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    solver: SolverArgs,
}

/// Reads, solves every point, prints and writes.
pub fn run(args: Args) -> Result<Exit, Failure> {
    let input = args.input.with_axes(&args.vary).with_threads(args.solver.threads());
    let loaded = args.solver.read_in_time(false, move || input.load_aloud())?;
    args.output.ensure_writable(Findings::SWEEP_FILES, &loaded.files)?;
    let options = args.solver.options();
    let sweep = with_bar(|on_row| questions::sweep(&loaded.region, &loaded.scenario, &args.vary, &options, on_row))?;
    args.output.give(&Findings::of_sweep(&loaded, &sweep))?;
    Ok(sweep.status.into())
}
