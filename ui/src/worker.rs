//! The threads that do the slow work: one that keeps solving the latest study, and one for a question.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use serde_json::{Value, json};
use wasteloc_model::Notice;
use wasteloc_report::live;
use wasteloc_report::plan::{Baseline, Report, verdict_under};
use wasteloc_roads::Watch;
use wasteloc_solver::questions::{self, QuestionError};
use wasteloc_solver::{Options, Status};

use crate::advice::Advice;
use crate::board::Part;
use crate::desk::{Desk, State};
use crate::ground::Ground;
use crate::question::Question;
use crate::reading::Reading;
use crate::solved::{Case, Solved};
use crate::study::Study;

/// Solves each new revision, and skips those that were overtaken. It never returns.
pub fn keep_solving(desk: &Arc<Desk>) {
    let mut revision = 0;
    loop {
        let state = desk.after(revision);
        revision = state.revision;
        let job = Job { desk: Arc::clone(desk), revision, study: Arc::clone(state.study()), stop: state.stop.clone() };
        drop(state);
        let mut warnings = Vec::new();
        if let Err(errors) = guarded(|| job.run(&mut warnings)) {
            job.post_result(json!({"status": "error"}), &errors, &warnings, |_| {});
        }
        job.post(Part::Work, &Value::Null);
    }
}

/// Answers a question, unless `stop` has given way to another flag by then.
pub fn answer(desk: &Desk, question: &Question, case: Arc<Case>, stop: &Arc<AtomicBool>) {
    let is_wanted = |state: &State| state.asking.as_ref().is_some_and(|flag| Arc::ptr_eq(flag, stop));
    let on_row = |done: usize, all: usize| {
        desk.change(|state| {
            is_wanted(state).then(|| state.board.post(Part::Question, &json!({"done": done, "all": all})))
        });
    };
    let answered = guarded(|| question.ask(case, &desk.options(stop), &on_row));
    desk.change(|state| {
        if !is_wanted(state) {
            return;
        }
        state.asking = None;
        match answered {
            Ok(answered) => {
                state.answered = Some(Arc::new(answered));
                state.post_answer();
            }
            Err(errors) => {
                let advice: Vec<_> = errors.iter().map(|error| Advice::error(error, &desk.controls)).collect();
                state.board.post(Part::Question, &json!({"notices": advice}));
            }
        }
    });
}

/// Does some work, and gives whatever stops it as notices, a panic included.
fn guarded<T>(work: impl FnOnce() -> Result<T, QuestionError>) -> Result<T, Vec<Notice>> {
    match catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(result)) => Ok(result),
        Ok(Err(QuestionError::Input(error))) => Err(error.notices().to_vec()),
        Ok(Err(error)) => Err(vec![Notice::new(error.to_string(), "")]),
        Err(cause) => {
            let words = cause.downcast_ref::<String>().map(String::as_str).or(cause.downcast_ref::<&str>().copied());
            let message = format!("this is a bug in wasteloc: {}", words.unwrap_or("it panicked"));
            Err(vec![Notice::new(message, "Undo the last change")])
        }
    }
}

/// The work for one revision.
#[derive(Clone)]
struct Job {
    desk: Arc<Desk>,
    revision: u64,
    study: Arc<Study>,
    stop: Arc<AtomicBool>,
}

impl Job {
    fn run(&self, warnings: &mut Vec<Notice>) -> Result<(), QuestionError> {
        let Some(ground) = self.ground()? else {
            self.post_result(
                json!({"status": "interrupted", "verdict": "Stopped before the roads were ready."}),
                &[],
                &[],
                |_| {},
            );
            return Ok(());
        };
        warnings.clone_from(&ground.loaded.warnings);
        let case = Arc::new(Case::new(&self.study, &ground)?);
        warnings.clone_from(&case.loaded.warnings);
        self.if_present(|state| {
            state.case = Some(Arc::clone(&case));
            state.board.post(Part::Work, &json!({"stage": "solving"}));
        });

        let options = self.desk.options(&self.stop);
        let baseline = Baseline::find(&case.loaded, &case.instance, &options)?;
        warnings.extend(baseline.iter().flat_map(Baseline::warnings).cloned());
        let outcome = wasteloc_solver::solve(&case.instance, &self.watched(&options, &case, warnings))?;
        if self.desk.state().revision != self.revision {
            return Ok(());
        }
        warnings.extend(Report::new(&case.instance, &outcome).advice().map(as_notice));
        let mut json = json!({
            "status": outcome.status.name(),
            "verdict": verdict_under(case.instance.scenario(), &outcome),
            "gap": outcome.gap(),
            "seconds": outcome.stats.seconds,
            "plan": outcome.best.as_ref().map(|best| case.plan_json(best, baseline.as_ref())),
        });
        if outcome.status == Status::Infeasible {
            self.post_result(json.clone(), &[], warnings, |_| {});
            self.post(Part::Work, &json!({"stage": "diagnosing"}));
            json["why"] = live::diagnosis(&questions::diagnose(&case.instance, &options)?);
        }
        let solved = Arc::new(Solved { case, outcome, baseline });
        self.post_result(json, &[], warnings, |state| {
            state.solved = Some(solved);
            state.post_pin();
            state.board.post(Part::Work, &Value::Null);
        });
        Ok(())
    }

    /// Reads and routes, as far as the last revision's work does not serve. `None` if it was stopped.
    fn ground(&self) -> Result<Option<Arc<Ground>>, QuestionError> {
        let known = self.desk.state().reading.clone().filter(|reading| reading.serves(&self.study));
        let reading = known.unwrap_or_else(|| {
            let reading = Arc::new(Reading::new(&self.study));
            let json = reading.json.to_string();
            // It is kept even if this revision is overtaken, since the next may have the same files.
            self.desk.change(|state| {
                state.reading = Some(Arc::clone(&reading));
                state.ground = None;
                state.board.post_text(Part::Reading, json);
                state.board.post(Part::Ground, &Value::Null);
            });
            reading
        });
        let loaded = reading.loaded.as_ref().map_err(Clone::clone)?;
        let last = self.desk.state().ground.clone();
        if let Some(ground) = last.clone().filter(|ground| ground.plots == self.study.plots) {
            return Ok(Some(ground));
        }
        let report = |progress: wasteloc_roads::Progress| {
            self.post(Part::Work, &json!({"stage": "routing", "detail": progress.to_string()}));
        };
        let threads = self.desk.options(&self.stop).threads;
        let watch = Watch::default().interrupt(&self.stop).threads(threads).progress(&report);
        let atlas = last.and_then(|ground| ground.atlas.clone());
        let Some(ground) = Ground::new(loaded, &self.study.plots, atlas, watch).map(Arc::new) else { return Ok(None) };
        let json = ground.json().to_string();
        self.desk.change(|state| {
            state.ground = Some(Arc::clone(&ground));
            state.board.post_text(Part::Ground, json);
        });
        Ok(Some(ground))
    }

    /// `options` that show the gap, and each better plan, as the search goes.
    fn watched(&self, options: &Options, case: &Arc<Case>, warnings: &[Notice]) -> Options {
        let mut options = options.clone();
        let job = self.clone();
        options.on_progress = Some(Arc::new(move |progress| {
            job.post(Part::Work, &json!({"stage": "solving", "gap": progress.gap()}));
        }));
        let job = self.clone();
        let case = Arc::clone(case);
        let warnings = warnings.to_vec();
        options.on_plan = Some(Arc::new(move |best| {
            if !job.stop.load(Ordering::SeqCst) {
                job.post_result(
                    json!({"status": "running", "plan": case.plan_json(best, None)}),
                    &[],
                    &warnings,
                    |_| {},
                );
            }
        }));
        options
    }

    /// Shows a result with its notices, and does `more` in the same breath.
    fn post_result(&self, mut json: Value, errors: &[Notice], warnings: &[Notice], more: impl FnOnce(&mut State)) {
        let controls = &self.desk.controls;
        let errors = errors.iter().map(|error| Advice::error(error, controls));
        let advice: Vec<_> = errors.chain(warnings.iter().map(|warning| Advice::warning(warning, controls))).collect();
        json["notices"] = json!(advice);
        let text = json.to_string();
        self.if_present(|state| {
            state.board.post_text(Part::Result, text);
            more(state);
        });
    }

    fn post(&self, part: Part, content: &Value) {
        self.if_present(|state| state.board.post(part, content));
    }

    fn if_present(&self, change: impl FnOnce(&mut State)) {
        self.desk.change(|state| (state.revision == self.revision).then(|| change(state)));
    }
}

/// Advice whose last sentence is its cure.
fn as_notice(advice: &str) -> Notice {
    let (message, cure) = advice.trim_end_matches('.').rsplit_once(". ").unwrap_or((advice, ""));
    Notice::new(message, cure)
}
