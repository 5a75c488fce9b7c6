//! `wasteloc check`: what a given plan costs, which rules it breaks, and how far it is from the optimum.

use std::path::PathBuf;

use wasteloc_model::Instance;
use wasteloc_report::plan::Baseline;
use wasteloc_report::questions::Findings;
use wasteloc_report::questions::check::Comparison;
use wasteloc_report::questions::plan_file;

use crate::exit::{Exit, Failure};
use crate::input::InputArgs;
use crate::many_solves::OutputArgs;
use crate::output;
use crate::solver_args::SolverArgs;

/// The arguments of `check`.
#[derive(clap::Args)]
#[command(override_usage = "wasteloc check [OPTIONS] [REGION] <PLAN>")]
pub struct Args {
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    input: InputArgs,
    /// A plan.json, an assignments.csv, or a table with the name and kind of each open facility
    #[arg(help_heading = None)]
    plan: Option<PathBuf>,
    #[command(flatten)]
    solver: SolverArgs,
}

/// Reads the plan, solves for the optimum, and compares the two.
pub fn run(mut args: Args) -> Result<Exit, Failure> {
    // A path alone is the plan. The parser could tell that too, but then refuses flags between the two.
    let Some(plan) = args.plan.or_else(|| args.input.take_region()) else {
        return Err(Failure::Usage("check needs a plan. Run: wasteloc check [REGION] PLAN".into()));
    };
    let input = args.input.with_threads(args.solver.threads());
    let loaded = args.solver.read_in_time(false, move || input.load())?;
    let instance = Instance::new(&loaded.region, &loaded.scenario)?;
    args.output.ensure_writable(Findings::CHECK_FILES, &loaded.files)?;
    let (given, warnings) = args.solver.with_live_line(|options| plan_file::given(&instance, &plan, options))?;
    output::warn(&warnings);
    let baseline = args.solver.with_live_line(|options| Baseline::find(&loaded, &instance, options))?;
    output::warn(baseline.as_ref().map_or(&[], Baseline::warnings));
    let optimum = args.solver.solve(&instance, None)?;

    let comparison = Comparison::of_given(&instance, &given, &optimum).with_baseline(baseline.as_ref());
    args.output.give(&Findings::of_check(&loaded, &plan, &comparison))
}
