//! `wasteloc rank`: the best plan for each incinerator site, least objective first, and which sites are efficient.

use wasteloc_model::Instance;
use wasteloc_report::questions::Findings;
use wasteloc_solver::questions;

use crate::criteria::CriteriaArgs;
use crate::exit::{Exit, Failure};
use crate::input::InputArgs;
use crate::many_solves::{OutputArgs, with_bar};
use crate::output;
use crate::solver_args::SolverArgs;

/// The arguments of `rank`.
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    criteria: CriteriaArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    solver: SolverArgs,
}

/// Reads, solves for every host, prints and writes.
pub fn run(args: Args) -> Result<Exit, Failure> {
    let input = args.input.with_numbers(args.criteria.headers()?);
    let input = input.with_threads(args.solver.threads());
    let mut loaded = args.solver.read_in_time(false, move || input.load_aloud())?;
    output::warn(CriteriaArgs::free_incinerator(&mut loaded).as_slice());
    let instance = &Instance::new(&loaded.region, &loaded.scenario)?;
    let criteria = args.criteria.criteria(&loaded, instance)?;
    args.output.ensure_writable(Findings::RANK_FILES, &loaded.files)?;
    let ranking = &with_bar(|on_row| questions::rank_by(instance, &criteria, &args.solver.options(), on_row))?;
    args.output.give(&Findings::of_ranking(&loaded, instance, ranking))?;
    Ok(ranking.status.into())
}
