//! `wasteloc check`: what a given plan costs, which rules it breaks, and how far it is from the optimum.

use std::path::PathBuf;

use wasteloc_model::Instance;
use wasteloc_report::questions::Findings;
use wasteloc_report::questions::check::Comparison;
use wasteloc_report::questions::plan_file::{self, PlanFile};

use crate::exit::{Exit, Failure};
use crate::input::InputArgs;
use crate::output;
use crate::solver_args::SolverArgs;

/// The arguments of `check`.
#[derive(clap::Args)]
#[command(allow_missing_positional = true)]
pub struct Args {
    /// Print JSON in place of the text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputArgs,
    /// A plan.json, or an assignments.csv with the columns name, station, centre and incinerator
    #[arg(help_heading = None)]
    plan: PathBuf,
    #[command(flatten)]
    solver: SolverArgs,
}

/// Reads the plan, solves for the optimum, and compares the two.
pub fn run(args: Args) -> Result<Exit, Failure> {
    let input = args.input.with_threads(args.solver.threads());
    let loaded = args.solver.read_in_time(false, move || input.load())?;
    let instance = Instance::new(&loaded.region, &loaded.scenario)?;
    let PlanFile { plan, warnings, .. } = plan_file::read(&instance, &args.plan)?;
    output::warn(&warnings);
    let optimum = args.solver.with_live_line(|options| wasteloc_solver::solve(&instance, options))?;
    let comparison = Comparison::new(&instance, &plan, &optimum);
    let findings = Findings::of_check(&loaded, &args.plan, &comparison);
    output::print(if args.json { format!("{:#}", findings.json()) } else { findings.text() })?;
    Ok(if comparison.is_feasible() { optimum.status.into() } else { Exit::Infeasible })
}
