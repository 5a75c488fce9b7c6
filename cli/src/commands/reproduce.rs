//! `wasteloc reproduce`: every table of the 2021 report, from its authors' data.

use std::path::PathBuf;

use wasteloc_model::{Instance, Notice, read};
use wasteloc_report::reproduction::{Agreement, Reproduction, Solved};

use crate::exit::{Exit, Failure};
use crate::output;
use crate::solver_args::SolverArgs;

/// The arguments of `reproduce`.
#[derive(clap::Args)]
pub struct Args {
    /// A clone of https://github.com/chiclez/MSW_Portugal
    #[allow(rustdoc::bare_urls, reason = "this is also the text of --help")]
    path: Option<PathBuf>,
    /// Print JSON in place of the tables
    #[arg(long)]
    json: bool,
    /// Also write reproduce.json and reproduce.html, with charts and maps, to this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    solver: SolverArgs,
}

/// Solves the report's scenarios one after another, so that each time is that of one solve alone.
pub fn run(args: Args) -> Result<Exit, Failure> {
    let authors = read::authors(args.path.ok_or_else(no_data)?)?;
    let mut solves = Vec::new();
    for case in read::report_scenarios() {
        let region = if case.year == 2001 { &authors.region_2001 } else { &authors.region_2019 };
        let instance = Instance::new(region, &case.scenario)?;
        let outcome = args.solver.with_live_line(|options| wasteloc_solver::solve(&instance, options))?;
        solves.push(Solved::new(case.name, instance, outcome));
    }
    let reproduction = Reproduction::new(&solves);
    let json = || format!("{:#}\n", reproduction.json());
    output::print(if args.json { json() } else { reproduction.text() })?;
    if let Some(folder) = &args.out {
        let files = [("reproduce.json", json()), ("reproduce.html", reproduction.html())];
        output::write_folder(folder, files, &authors.files)?;
    }
    Ok(match reproduction.agreement() {
        Agreement::Match => Exit::Success,
        Agreement::Unproven => Exit::Stopped,
        _ => Exit::Infeasible,
    })
}

fn no_data() -> Notice {
    Notice::new(
        "reproduce needs the report's data, which belongs to its authors and does not come with wasteloc",
        "Run `git clone https://github.com/chiclez/MSW_Portugal`, then `wasteloc reproduce MSW_Portugal`",
    )
}
