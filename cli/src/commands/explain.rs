//! `wasteloc explain`: the search narrated, or its switches compared.

use std::time::Duration;

use wasteloc_model::Instance;
use wasteloc_report::lesson::{Comparison, Recorder, narrate};
use wasteloc_solver::{Options, Status, solve};

use crate::exit::{Exit, Failure};
use crate::input::InputArgs;
use crate::output;
use crate::solver_args::SolverArgs;
use crate::switches::Switches;

const REGION_HELP: &str = "A region folder, a workbook or a sites file [default: 8 towns, or 24 with --compare]";

/// Where each solve of a comparison stops, unless the flags say otherwise.
const COMPARED_NODES: u64 = 200;
const COMPARED_TIME: Duration = Duration::from_secs(60);

/// The arguments of `explain`.
#[derive(clap::Args)]
#[command(mut_arg("region", |region| region.help(REGION_HELP)))]
pub struct Args {
    /// Tabulate root bound, nodes and time under each switch. Each solve stops at 200 nodes or 60 s by default
    #[arg(long)]
    compare: bool,
    /// Narrate this many nodes, and sum up the rest
    #[arg(long, value_name = "N", default_value_t = 25, conflicts_with = "compare")]
    nodes: usize,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    solver: SolverArgs,
}

/// Runs the command.
pub fn run(args: Args) -> Result<Exit, Failure> {
    let lesson = if args.compare { wasteloc_data::LESSON_24 } else { wasteloc_data::LESSON_8 };
    args.input.warn_of_baseline("explain");
    let input = args.input.with_threads(args.solver.threads());
    let loaded = args.solver.read_in_time(false, move || input.load_aloud_or(lesson))?;
    let instance = Instance::new(&loaded.region, &loaded.scenario)?;
    if args.compare {
        let (comparison, exit) = args.solver.with_live_line(|options| compare(&instance, options.clone()))?;
        output::print(comparison)?;
        return Ok(exit);
    }
    let recorder = Recorder::new(args.nodes);
    let outcome = args.solver.solve(&instance, Some(&recorder))?;
    let log = recorder.finish();
    output::print(narrate(&instance, &log, &outcome))?;
    if log.cut_note().is_some() {
        output::note("To hear more of the search, raise --nodes.");
    }
    Ok(outcome.status.into())
}

/// Solves once as the flags say, and once more for each switch. Meeting a limit is a result like any other.
fn compare(instance: &Instance, mut given: Options) -> Result<(Comparison, Exit), Failure> {
    given.node_limit.get_or_insert(COMPARED_NODES);
    given.time_limit.get_or_insert(COMPARED_TIME);
    let (mut comparison, mut exit) = (Comparison::of(instance.scenario()), Exit::Success);
    for (setting, switches) in [("as given", Switches::default())].into_iter().chain(Switches::departures()) {
        let (recorder, mut options) = (Recorder::new(0), given.clone());
        switches.apply(&mut options);
        options.listener = Some(recorder.listener());
        let outcome = solve(instance, &options)?;
        if matches!(outcome.status, Status::Interrupted | Status::Infeasible) {
            exit = outcome.status.into();
        }
        comparison.add(setting, &recorder.finish(), outcome);
        if exit == Exit::Stopped {
            break;
        }
    }
    Ok((comparison, exit))
}
