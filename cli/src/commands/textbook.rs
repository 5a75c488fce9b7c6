//! `wasteloc textbook`: plain LP-based branch-and-bound, with a line for each node.

use wasteloc_model::{Instance, Notice};
use wasteloc_report::Answer;
use wasteloc_report::lesson::textbook_line;
use wasteloc_report::plan::Baseline;
use wasteloc_solver::textbook;

use crate::exit::{Exit, Failure};
use crate::input::InputArgs;
use crate::output;
use crate::solver_args::SolverArgs;

const REGION_HELP: &str = "A region folder, a workbook or a sites file [default: 8 towns]";
const CAVEAT: &str =
    "The textbook solver trusts floating point. Its plan is checked, but for a proof use: wasteloc solve";

/// The arguments of `textbook`.
#[derive(clap::Args)]
#[command(mut_arg("region", |region| region.help(REGION_HELP)))]
pub struct Args {
    /// Print JSON in place of the text
    #[arg(long)]
    json: bool,
    /// Print the plan alone, with no line for each node
    #[arg(long)]
    quiet: bool,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    solver: SolverArgs,
}

/// Reads, solves and prints.
pub fn run(args: Args) -> Result<Exit, Failure> {
    let loaded = args.solver.read_in_time(args.json, move || args.input.load_or(wasteloc_data::LESSON_8))?;
    let instance = Instance::new(&loaded.region, &loaded.scenario)?;
    let baseline = Baseline::find(&loaded, &instance, &args.solver.options())?;
    output::warn(baseline.as_ref().map_or(&[], Baseline::warnings));
    let shows_nodes = !args.json && !args.quiet;
    let outcome = textbook::solve(&instance, &args.solver.options(), |visit| {
        if shows_nodes {
            // If the output cannot be written, printing the plan will say so.
            let _ = output::print(textbook_line(&instance, visit));
        }
    });
    let outcome = outcome.map_err(|error| Notice::new(error.to_string(), "Use wasteloc solve"))?;
    if shows_nodes {
        output::print("")?;
    }
    let answer = Answer::new(&loaded, &instance, &outcome, &args.solver.options())?;
    let answer = answer.with_baseline(baseline.as_ref()).with_note(CAVEAT);
    output::print(if args.json { format!("{:#}", answer.json()) } else { answer.report().text() })?;
    Ok(answer.status().into())
}
