//! `wasteloc solve`: the best plan for a region.

use std::path::PathBuf;

use clap::builder::{PathBufValueParser, TypedValueParser};
use wasteloc_model::{Instance, printable};
use wasteloc_report::Answer;
use wasteloc_report::lesson::TreeFormat;
use wasteloc_report::plan::Baseline;
use wasteloc_solver::Status;

use crate::exit::{Exit, Failure};
use crate::input::InputArgs;
use crate::solver_args::SolverArgs;
use crate::{live_line, output};

/// The caveat that goes with the built-in example.
pub const EXAMPLE_NOTE: &str = "This is the built-in example: real towns (GeoNames, CC BY 4.0) whose tonnages and \
    distances are estimates. To edit it, run: wasteloc init DIR";

/// The arguments of `solve`.
#[derive(clap::Args)]
pub struct Args {
    /// Print JSON in place of the text
    #[arg(long)]
    json: bool,
    /// Also write the plan to this folder as JSON, CSV, GeoJSON, a map and a report
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    alternatives: AlternativesArgs,
    /// Also write the search tree: as a page (.html), a graph (.dot) or events (.jsonl)
    #[arg(long, value_name = "FILE", value_parser = PathBufValueParser::new().try_map(tree_file))]
    tree: Option<(PathBuf, TreeFormat)>,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    solver: SolverArgs,
}

/// The wish for plans beside the best.
#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct AlternativesArgs {
    /// Also list the K best plans that differ in a facility, the optimum included
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u16).range(1..=10_000))]
    alternatives: Option<u16>,
}

impl AlternativesArgs {
    /// How many plans to list, if any.
    pub fn wanted(&self) -> Option<usize> {
        self.alternatives.map(usize::from)
    }
}

/// Reads, solves, prints and writes. `arguments` are the words that `args` came from.
pub fn run(args: Args, arguments: &[String]) -> Result<Exit, Failure> {
    let is_example = args.input.is_example();
    let input = args.input.with_threads(args.solver.threads());
    let loaded = args.solver.read_in_time(args.json, move || input.load())?;
    let instance = Instance::new(&loaded.region, &loaded.scenario)?;
    if let Some(folder) = &args.out {
        Answer::FILES.iter().try_for_each(|name| output::ensure_writable(&folder.join(name), &loaded.files))?;
    }
    if let Some((path, _)) = &args.tree {
        output::ensure_writable(path, &loaded.files)?;
        if args.out.iter().any(|folder| Answer::FILES.iter().any(|name| folder.join(name) == *path)) {
            return Err(Failure::Usage("--tree names a file that --out also writes. Give it another name".into()));
        }
    }
    let baseline = args.solver.with_live_line(|options| Baseline::find(&loaded, &instance, options))?;
    output::warn(baseline.as_ref().map_or(&[], Baseline::warnings));
    let recorder = args.tree.as_ref().map(|(_, format)| format.recorder());
    let outcome = args.solver.solve(&instance, recorder.as_ref())?;

    let answer = || Answer::new(&loaded, &instance, &outcome, &args.solver.options());
    let answer = if outcome.status == Status::Infeasible { live_line::while_diagnosing(answer) } else { answer() };
    let mut answer = answer?.with_baseline(baseline.as_ref());
    if is_example {
        answer = answer.with_note(EXAMPLE_NOTE);
    }
    if let Some(wanted) = args.alternatives.wanted() {
        answer = answer.with_alternatives(wanted, &args.solver.options())?;
    }
    output::print(if args.json { format!("{:#}", answer.json()) } else { answer.report().text() })?;
    let commands = answer.commands(arguments);
    if !args.json && !commands.is_empty() {
        let lines: String = commands.iter().map(|command| format!("\n  {}", printable(command))).collect();
        output::print(format!("\nTo make a change, run its command. The cheapest is first:{lines}"))?;
    }
    if let Some(folder) = &args.out {
        let saved = answer.save(folder)?;
        output::wrote(&saved.names, folder);
        output::warn(&saved.warnings);
    }
    if let Some(((path, format), recorder)) = args.tree.zip(recorder) {
        let log = recorder.finish();
        output::write_file(&path, &loaded.files, |file| format.write(&instance, &log, &outcome, file))?;
        output::note(format_args!("Wrote {}", printable(&path.to_string_lossy())));
        log.cut_note().into_iter().for_each(output::note);
    }
    Ok(answer.status().into())
}

fn tree_file(path: PathBuf) -> Result<(PathBuf, TreeFormat), &'static str> {
    let format = TreeFormat::of(&path).ok_or("end the name in .html, .dot or .jsonl")?;
    Ok((path, format))
}
