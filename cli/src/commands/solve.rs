//! `wasteloc solve`: the best plan for a region.

use std::path::{Path, PathBuf};

use clap::builder::{PathBufValueParser, TypedValueParser};
use wasteloc_model::{Instance, Plan, printable};
use wasteloc_report::lesson::TreeFormat;
use wasteloc_report::plan::Report;
use wasteloc_report::questions::{alternatives, diagnosis};
use wasteloc_report::{map, plan, reading};
use wasteloc_solver::{Status, questions};

use crate::exit::{Exit, Failure};
use crate::input::InputArgs;
use crate::output;
use crate::solver_args::SolverArgs;

const EXAMPLE_NOTE: &str = "This is the built-in example: real towns (GeoNames, CC BY 4.0) whose tonnages and \
    distances are estimates. To edit it, run: wasteloc init DIR";

/// What `--out` writes.
const FILES: [&str; 6] = ["plan.json", "report.html", "facilities.csv", "assignments.csv", "plan.geojson", "map.svg"];

/// The arguments of `solve`.
#[derive(clap::Args)]
pub struct Args {
    /// Print JSON in place of the text
    #[arg(long)]
    json: bool,
    /// Also write the plan to this folder as JSON, CSV, GeoJSON, a map and a report
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Also list the K best plans that differ in a facility, the optimum included
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u16).range(1..=10_000))]
    alternatives: Option<u16>,
    /// Also write the search tree: as a page (.html), a graph (.dot) or events (.jsonl)
    #[arg(long, value_name = "FILE", value_parser = PathBufValueParser::new().try_map(tree_file))]
    tree: Option<(PathBuf, TreeFormat)>,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    solver: SolverArgs,
}

/// Reads, solves, prints and writes.
pub fn run(args: Args) -> Result<Exit, Failure> {
    let is_example = args.input.is_example();
    let loaded = args.solver.read_in_time(args.json, move || args.input.load())?;
    let instance = Instance::new(&loaded.region, &loaded.scenario)?;
    if let Some(folder) = &args.out {
        FILES.iter().try_for_each(|name| output::ensure_writable(&folder.join(name), &loaded.files))?;
    }
    if let Some((path, _)) = &args.tree {
        output::ensure_writable(path, &loaded.files)?;
        if args.out.iter().any(|folder| FILES.iter().any(|name| folder.join(name) == *path)) {
            return Err(Failure::Usage("--tree names a file that --out also writes. Give it another name".into()));
        }
    }
    let recorder = args.tree.as_ref().map(|(_, format)| format.recorder());
    let outcome = args.solver.solve(&instance, recorder.as_ref())?;

    let mut report = Report::new(&instance, &outcome).with_source(reading::summary(&loaded));
    if is_example {
        report = report.with_note(EXAMPLE_NOTE);
    }
    let mut json = plan::json(&instance, &outcome);
    json["read"] = reading::summary(&loaded).into();
    json["advice"] = report.advice().into();
    let mut exit = outcome.status.into();
    if outcome.status == Status::Infeasible {
        let why = questions::diagnose(&instance, &args.solver.options())?;
        report = report.with_sections(diagnosis::page(&why));
        diagnosis::add_json(&mut json, &instance, &why);
    }
    if let Some(wanted) = args.alternatives {
        let found = questions::alternatives(&instance, &outcome, wanted.into(), &args.solver.options())?;
        report = report.with_sections(alternatives::page(&instance, &found));
        alternatives::add_json(&mut json, &instance, &found);
        if exit == Exit::Success {
            exit = found.status.into();
        }
    }

    let json = format!("{json:#}\n");
    output::print(if args.json { json.clone() } else { report.text() })?;
    if let Some(folder) = &args.out {
        let best = outcome.best.as_ref().map(|best| &best.plan);
        write(folder, contents(json, report.html(), &instance, best), &loaded.files)?;
    }
    if let Some(((path, format), recorder)) = args.tree.zip(recorder) {
        let log = recorder.finish();
        output::write_file(&path, &loaded.files, |file| format.write(&instance, &log, &outcome, file))?;
        output::note(format_args!("Wrote {}", printable(&path.to_string_lossy())));
        log.cut_note().into_iter().for_each(output::note);
    }
    Ok(exit)
}

fn tree_file(path: PathBuf) -> Result<(PathBuf, TreeFormat), &'static str> {
    let format = TreeFormat::of(&path).ok_or("end the name in .html, .dot or .jsonl")?;
    Ok((path, format))
}

/// The content of each of [`FILES`]. The last four need a plan, and the last two coordinates as well.
fn contents(json: String, html: String, instance: &Instance, best: Option<&Plan>) -> [Option<String>; FILES.len()] {
    [
        Some(json),
        Some(html),
        best.map(|best| plan::facilities_csv(instance, best)),
        best.map(|best| plan::assignments_csv(instance, best)),
        best.and_then(|best| plan::geojson(instance, best)).map(|features| format!("{features}\n")),
        best.and_then(|best| map::plan(instance, best)).map(|map| map.to_string()),
    ]
}

fn write(folder: &Path, contents: [Option<String>; FILES.len()], inputs: &[PathBuf]) -> Result<(), Failure> {
    let (files, absent): (Vec<_>, Vec<_>) = FILES.into_iter().zip(contents).partition(|(_, content)| content.is_some());
    output::write_folder(folder, files.iter().filter_map(|(name, content)| Some((name, content.as_ref()?))), inputs)?;
    let names: Vec<&str> = files.iter().map(|&(name, _)| name).collect();
    output::note(format_args!("Wrote {} in {}", names.join(", "), printable(&folder.to_string_lossy())));
    for (stale, _) in absent.iter().filter(|(name, _)| folder.join(name).exists()) {
        output::note(format_args!("warning: {stale} there is from an earlier run, and does not show this result"));
    }
    Ok(())
}
