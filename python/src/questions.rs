//! `solve`, `sweep`, `rank` and `check`. Each gives what its command prints and writes.

use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;
use pyo3::prelude::*;
use wasteloc::shared::{AlternativesArgs, CriteriaArgs, EXAMPLE_NOTE, InputArgs, SolverArgs};
use wasteloc_model::Instance;
use wasteloc_report::lesson::TreeFormat;
use wasteloc_report::questions::check::Comparison;
use wasteloc_report::questions::{plan_file, rank as ranking, sweep as sweeping};
use wasteloc_report::{Answer, Files, reading};
use wasteloc_solver::questions::{self, Axis};

use crate::branching::Rule;
use crate::call::{Call, Request};
use crate::errors::exception;
use crate::keywords::{Keywords, known_to, parse};

/// A result as its command prints it, and the files of its folder.
#[pyclass(frozen, module = "wasteloc._native")]
pub struct Reply {
    #[pyo3(get)]
    text: String,
    /// The search as JSON Lines, if it was recorded.
    #[pyo3(get)]
    events: Option<String>,
    files: Files,
}

#[pymethods]
impl Reply {
    fn file(&self, name: &str) -> Option<&str> {
        self.files.get(name)
    }

    /// Writes the files, and gives their names and the warnings.
    fn save(&self, py: Python<'_>, folder: PathBuf) -> PyResult<(Vec<&'static str>, Vec<String>)> {
        let saved = py.detach(|| self.files.save(&folder)).map_err(exception)?;
        Ok((saved.names, saved.warnings.iter().map(ToString::to_string).collect()))
    }
}

impl Reply {
    fn new<const N: usize>(text: String, files: [(&'static str, String); N], inputs: &[PathBuf]) -> Self {
        Self { text, events: None, files: Files::new(files.map(|(name, content)| (name, Some(content))), inputs) }
    }
}

/// The flags of every question, and its `own`.
#[derive(Args)]
struct Flags<Own: Args> {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    solver: SolverArgs,
    #[command(flatten)]
    own: Own,
}

#[derive(Args)]
struct SweepArgs {
    #[arg(long, required = true)]
    vary: Vec<Axis>,
}

#[derive(Args)]
struct CheckArgs {
    #[arg(long)]
    plan: PathBuf,
}

/// The names of the sites in their order, which is that of an array of distances.
#[pyfunction]
pub fn site_names(py: Python<'_>, keywords: Keywords) -> PyResult<Vec<String>> {
    // Which question is asked does not matter here, so neither do its own flags.
    let input: InputArgs = parse(known_to::<InputArgs>(keywords))?;
    let loaded = py.detach(|| input.read(wasteloc_data::EXAMPLE)).map_err(exception)?;
    Ok(loaded.region.sites().iter().map(|site| site.name.clone()).collect())
}

#[pyfunction]
pub fn solve(py: Python<'_>, request: Request, rule: Option<Py<PyAny>>, events: bool) -> PyResult<Reply> {
    let (call, Flags::<AlternativesArgs> { input, solver, own }) = Call::new(request)?;
    call.run(py, || {
        let loaded = call.load(&input, &solver)?;
        let instance = Instance::new(&loaded.region, &loaded.scenario)?;
        let recorder = events.then(|| TreeFormat::JsonLines.recorder());
        let mut options = call.options(&solver);
        options.listener = recorder.as_ref().map(|recorder| recorder.listener());
        if let Some(function) = rule {
            options.branching = Arc::new(Rule { function, call: Arc::clone(&call) });
        }
        let outcome = wasteloc_solver::solve(&instance, &options)?;

        let mut answer = Answer::new(&loaded, &instance, &outcome, &call.options(&solver))?;
        if input.is_example() {
            answer = answer.with_note(EXAMPLE_NOTE);
        }
        if let Some(wanted) = own.wanted() {
            answer = answer.with_alternatives(wanted, &call.options(&solver))?;
        }
        let events = recorder.map(|recorder| {
            let mut lines = Vec::new();
            let written = TreeFormat::JsonLines.write(&instance, &recorder.finish(), &outcome, &mut lines);
            written.expect("writing to memory cannot fail");
            String::from_utf8_lossy(&lines).into_owned()
        });
        Ok(Reply { text: answer.report().text(), events, files: answer.files() })
    })
}

#[pyfunction]
pub fn sweep(py: Python<'_>, request: Request) -> PyResult<Reply> {
    let (call, Flags::<SweepArgs> { input, solver, own }) = Call::new(request)?;
    call.run(py, || {
        let loaded = call.load(&input.with_axes(&own.vary), &solver)?;
        let sweep = &questions::sweep(&loaded.region, &loaded.scenario, &own.vary, &call.options(&solver), &|_, _| ())?;
        let files = [
            ("sweep.json", format!("{:#}\n", sweeping::json(sweep))),
            ("sweep.csv", sweeping::csv(sweep)),
            ("sweep.html", sweeping::html(sweep)),
        ];
        Ok(Reply::new(sweeping::text(sweep), files, &loaded.files))
    })
}

#[pyfunction]
pub fn rank(py: Python<'_>, request: Request) -> PyResult<Reply> {
    let (call, Flags::<CriteriaArgs> { input, solver, own }) = Call::new(request)?;
    call.run(py, || {
        let mut loaded = call.load(&input.with_numbers(own.headers()?), &solver)?;
        call.warn(CriteriaArgs::free_incinerator(&mut loaded).as_slice());
        let instance = &Instance::new(&loaded.region, &loaded.scenario)?;
        let criteria = own.criteria(&loaded, instance)?;
        let hosts = &questions::rank_by(instance, &criteria, &call.options(&solver), &|_, _| ())?;
        let files = [
            ("rank.json", format!("{:#}\n", ranking::json(instance, hosts))),
            ("rank.csv", ranking::csv(instance, hosts)),
            ("rank.html", ranking::html(instance, hosts)),
        ];
        Ok(Reply::new(ranking::text(instance, hosts), files, &loaded.files))
    })
}

#[pyfunction]
pub fn check(py: Python<'_>, request: Request) -> PyResult<Reply> {
    let (call, Flags::<CheckArgs> { input, solver, own }) = Call::new(request)?;
    call.run(py, || {
        let loaded = call.load(&input, &solver)?;
        let instance = Instance::new(&loaded.region, &loaded.scenario)?;
        let given = plan_file::read(&instance, &own.plan)?;
        call.warn(&given.warnings);
        let optimum = wasteloc_solver::solve(&instance, &call.options(&solver))?;
        let comparison = Comparison::new(&instance, &given.plan, &optimum);
        let mut page = comparison.page();
        page.paragraph(reading::summary(&loaded));
        let files = [("check.json", format!("{:#}\n", comparison.json())), ("check.html", page.html())];
        Ok(Reply::new(page.to_string(), files, &[loaded.files, vec![own.plan]].concat()))
    })
}
