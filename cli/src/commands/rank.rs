//! `wasteloc rank`: the best plan for each incinerator site, least objective first.

use wasteloc_model::{Instance, Notice};
use wasteloc_report::questions::rank as report;
use wasteloc_solver::questions;

use crate::exit::{Exit, Failure};
use crate::input::InputArgs;
use crate::many_solves::{OutputArgs, with_bar};
use crate::output;
use crate::solver_args::SolverArgs;

/// The arguments of `rank`.
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    solver: SolverArgs,
}

/// Reads, solves for every host, prints and writes.
pub fn run(args: Args) -> Result<Exit, Failure> {
    let mut loaded = args.solver.read_in_time(false, move || args.input.load_aloud())?;
    if let Some(name) = loaded.scenario.incinerator.take() {
        let message = format!("rank tries every site, so it sets aside the incinerator at \"{name}\"");
        output::warn(&[Notice::new(message, "Use close-incinerator to leave sites out")]);
    }
    let instance = &Instance::new(&loaded.region, &loaded.scenario)?;
    let output = args.output.prepare("rank", &loaded.files)?;
    let ranking = &with_bar(|on_row| questions::rank(instance, &args.solver.options(), on_row))?;
    let files = || [report::csv(instance, ranking), report::html(instance, ranking)];
    output.give(|| report::text(instance, ranking), || report::json(instance, ranking), files)?;
    Ok(ranking.status.into())
}
