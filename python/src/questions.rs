//! `solve`, `sweep`, `rank` and `check`. Each gives what its command prints and writes.

use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;
use pyo3::prelude::*;
use wasteloc::shared::{AlternativesArgs, Definition, EXAMPLE_NOTE, InputArgs, RankArgs, SolverArgs, SweepArgs};
use wasteloc_model::Instance;
use wasteloc_report::Answer;
use wasteloc_report::lesson::TreeFormat;
use wasteloc_report::plan::Baseline;
use wasteloc_report::questions::check::Comparison;
use wasteloc_report::questions::{Findings, plan_file};

use crate::branching::Rule;
use crate::call::{Call, Request};
use crate::errors::exception;
use crate::keywords::{Keywords, known_to, parse};
use crate::reply::{Reply, Sites};

/// The flags of every question, and its `own`.
#[derive(Args)]
struct Flags<Own: Args> {
    #[command(flatten)]
    own: Own,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    solver: SolverArgs,
}

#[derive(Args)]
struct CheckArgs {
    /// The plan to check
    #[arg(long)]
    plan: PathBuf,
}

/// The flags that each function takes as keywords, as JSON.
#[pyfunction]
pub fn definitions() -> String {
    let definitions = serde_json::json!({
        "solve": Definition::all::<Flags<AlternativesArgs>>(),
        "sweep": Definition::all::<Flags<SweepArgs>>(),
        "rank": Definition::all::<Flags<RankArgs>>(),
        "check": Definition::all::<Flags<CheckArgs>>(),
        "locate": Definition::all::<SolverArgs>(),
    });
    definitions.to_string()
}

/// The sites in their order, which is that of an array of distances.
#[pyfunction]
pub fn sites(py: Python<'_>, keywords: Keywords) -> PyResult<Sites> {
    // Which question is asked does not matter here, so neither do its own flags.
    let input: InputArgs = parse(known_to::<InputArgs>(keywords))?;
    let loaded = py.detach(|| input.awaiting_distances().read(wasteloc_data::EXAMPLE)).map_err(exception)?;
    Ok(Sites::new(&loaded))
}

#[pyfunction]
pub fn solve(py: Python<'_>, request: Request, rule: Option<Py<PyAny>>, events: bool) -> PyResult<Reply> {
    let (call, Flags::<AlternativesArgs> { input, solver, own }) = Call::new(request)?;
    call.run(py, &solver, || {
        let loaded = call.load(&input, &solver)?;
        let instance = Instance::new(&loaded.region, &loaded.scenario)?;
        let baseline = Baseline::find(&loaded, &instance, &call.options(&solver))?;
        call.warn(baseline.as_ref().map_or(&[], Baseline::warnings));
        let recorder = events.then(|| TreeFormat::JsonLines.recorder());
        let mut options = call.options(&solver);
        options.listener = recorder.as_ref().map(|recorder| recorder.listener());
        if let Some(function) = rule {
            options.branching = Arc::new(Rule { function, call: Arc::clone(&call), sites: None });
        }
        let outcome = wasteloc_solver::solve(&instance, &options)?;

        let mut answer =
            Answer::new(&loaded, &instance, &outcome, &call.options(&solver))?.with_baseline(baseline.as_ref());
        if input.is_example() {
            answer = answer.with_note(EXAMPLE_NOTE);
        }
        if let Some(wanted) = own.wanted() {
            answer = answer.with_alternatives(wanted, &call.options(&solver))?;
        }
        let mut reply = Reply::new(&loaded, answer.report().text(), &answer.files());
        if let Some(recorder) = recorder {
            let mut lines = Vec::new();
            let written = TreeFormat::JsonLines.write(&instance, &recorder.finish(), &outcome, &mut lines);
            written.expect("writing to memory cannot fail");
            reply.events = Some(String::from_utf8_lossy(&lines).into_owned());
        }
        Ok(reply)
    })
}

#[pyfunction]
pub fn sweep(py: Python<'_>, request: Request) -> PyResult<Reply> {
    let (call, Flags::<SweepArgs> { input, solver, own }) = Call::new(request)?;
    call.run(py, &solver, || {
        let loaded = call.load(&own.input(input), &solver)?;
        let sweep = &own.ask(&loaded, &call.options(&solver), &|_, _| ())?;
        let findings = Findings::of_sweep(&loaded, sweep).against_baseline(&loaded, &call.options(&solver))?;
        call.warn(findings.warnings());
        Ok(Reply::of(&loaded, &findings))
    })
}

#[pyfunction]
pub fn rank(py: Python<'_>, request: Request) -> PyResult<Reply> {
    let (call, Flags::<RankArgs> { input, solver, own }) = Call::new(request)?;
    call.run(py, &solver, || {
        let mut loaded = call.load(&own.input(input)?, &solver)?;
        call.warn(own.free_incinerator(&mut loaded).as_slice());
        let (instance, ranking) = own.ask(&loaded, &call.options(&solver), &|_, _| ())?;
        let findings = Findings::of_ranking(&loaded, &instance, &ranking);
        let findings = findings.against_baseline(&loaded, &call.options(&solver))?;
        call.warn(findings.warnings());
        Ok(Reply::of(&loaded, &findings))
    })
}

#[pyfunction]
pub fn check(py: Python<'_>, request: Request) -> PyResult<Reply> {
    let (call, Flags::<CheckArgs> { input, solver, own }) = Call::new(request)?;
    call.run(py, &solver, || {
        let loaded = call.load(&input, &solver)?;
        let instance = Instance::new(&loaded.region, &loaded.scenario)?;
        let (given, warnings) = plan_file::given(&instance, &own.plan, &call.options(&solver))?;
        call.warn(&warnings);
        let baseline = Baseline::find(&loaded, &instance, &call.options(&solver))?;
        call.warn(baseline.as_ref().map_or(&[], Baseline::warnings));
        let optimum = wasteloc_solver::solve(&instance, &call.options(&solver))?;
        let comparison = Comparison::of_given(&instance, &given, &optimum).with_baseline(baseline.as_ref());
        Ok(Reply::of(&loaded, &Findings::of_check(&loaded, &own.plan, &comparison)))
    })
}
