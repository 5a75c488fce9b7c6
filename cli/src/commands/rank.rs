//! `wasteloc rank`: what it costs to have a facility at each site, or to lose it, and which sites are efficient.

use wasteloc_report::questions::Findings;

use crate::exit::{Exit, Failure};
use crate::input::InputArgs;
use crate::many_solves::{OutputArgs, with_bar};
use crate::output;
use crate::rank_args::RankArgs;
use crate::solver_args::SolverArgs;

/// The arguments of `rank`.
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    question: RankArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    solver: SolverArgs,
}

/// Reads, solves for every host, prints and writes.
pub fn run(args: Args) -> Result<Exit, Failure> {
    let input = args.question.input(args.input)?.with_threads(args.solver.threads());
    let mut loaded = args.solver.read_in_time(false, move || input.load_aloud())?;
    output::warn(args.question.free_incinerator(&mut loaded).as_slice());
    args.output.ensure_writable(Findings::RANK_FILES, &loaded.files)?;
    let (instance, ranking) = with_bar(|on_row| args.question.ask(&loaded, &args.solver.options(), on_row))?;
    let findings = Findings::of_ranking(&loaded, &instance, &ranking);
    args.output.give(&findings.against_baseline(&loaded, &args.solver.options())?)
}
