//! `wasteloc rank`: the best plan for each incinerator site, least objective first, and which sites are efficient.

use wasteloc_model::read::Loaded;
use wasteloc_model::{InputError, Instance, Notice};
use wasteloc_report::questions::rank as report;
use wasteloc_solver::questions::{self, Criterion};

use crate::exit::{Exit, Failure};
use crate::input::InputArgs;
use crate::many_solves::{OutputArgs, with_bar};
use crate::output;
use crate::solver_args::SolverArgs;

/// The arguments of `rank`.
#[derive(clap::Args)]
pub struct Args {
    /// A column of the sites to weigh beside cost and residents exposed. Less is better, or more with COLUMN:max;
    /// repeat for more
    #[arg(long, value_name = "COLUMN[:max]", value_parser = column)]
    criterion: Vec<Column>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    solver: SolverArgs,
}

/// What one `--criterion` says.
#[derive(Clone)]
struct Column {
    header: String,
    more_is_better: bool,
}

fn column(text: &str) -> Result<Column, &'static str> {
    let (header, more_is_better) = match text.rsplit_once(':') {
        Some((header, sense)) if sense.trim().eq_ignore_ascii_case("max") => (header, true),
        Some((header, sense)) if sense.trim().eq_ignore_ascii_case("min") => (header, false),
        _ => (text, false),
    };
    match header.trim() {
        "" => Err("name a column of the sites"),
        header => Ok(Column { header: header.to_owned(), more_is_better }),
    }
}

/// Reads, solves for every host, prints and writes.
pub fn run(args: Args) -> Result<Exit, Failure> {
    let headers: Vec<String> = args.criterion.iter().map(|column| column.header.clone()).collect();
    if let Some(twice) = (0..headers.len()).find(|&place| headers[..place].contains(&headers[place])) {
        return Err(Failure::Usage(format!("--criterion names {:?} twice. Give each column once", headers[twice])));
    }
    let input = args.input.with_numbers(headers);
    let mut loaded = args.solver.read_in_time(false, move || input.load_aloud())?;
    if let Some(name) = loaded.scenario.incinerator.take() {
        let message = format!("rank tries every site, so it sets aside the incinerator at \"{name}\"");
        output::warn(&[Notice::new(message, "Use close-incinerator to leave sites out")]);
    }
    let instance = &Instance::new(&loaded.region, &loaded.scenario)?;
    let criteria = criteria(&args.criterion, &loaded, instance)?;
    let output = args.output.prepare("rank", &loaded.files)?;
    let ranking = &with_bar(|on_row| questions::rank_by(instance, &criteria, &args.solver.options(), on_row))?;
    let files = || [report::csv(instance, ranking), report::html(instance, ranking)];
    output.give(|| report::text(instance, ranking), || report::json(instance, ranking), files)?;
    Ok(ranking.status.into())
}

/// Only the candidates need a value in each column.
fn criteria(columns: &[Column], loaded: &Loaded, instance: &Instance) -> Result<Vec<Criterion>, InputError> {
    let sites = questions::candidates(instance)?;
    let criterion = |column: &Column| {
        let values = loaded.numbers(&column.header, sites.iter().copied())?;
        let mut criterion = Criterion::new(&column.header, sites.iter().copied().zip(values));
        criterion.more_is_better = column.more_is_better;
        Ok(criterion)
    };
    columns.iter().map(criterion).collect()
}
