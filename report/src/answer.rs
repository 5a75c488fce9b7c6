//! All that a solve has to say, put together once for the terminal, for JSON and for the plan's folder.

use std::path::Path;

use serde_json::Value;
use wasteloc_model::Instance;
use wasteloc_model::read::Loaded;
use wasteloc_model::save::SaveError;
use wasteloc_solver::questions::{self, Diagnosis, QuestionError};
use wasteloc_solver::{Options, Outcome, Status};

use crate::plan::{self, Account, Baseline, Report};
use crate::questions::{alternatives, diagnosis};
use crate::{Files, Saved, reading};

/// The result of a solve, with what was read and, where there is no plan, why.
pub struct Answer<'a> {
    loaded: &'a Loaded,
    instance: &'a Instance,
    outcome: &'a Outcome,
    report: Report<'a>,
    json: Value,
    status: Status,
    why: Diagnosis,
}

impl<'a> Answer<'a> {
    /// The files of a plan's folder. All but the first two need a plan, the maps coordinates, and the last a baseline.
    pub const FILES: &'static [&'static str] = &[
        "plan.json",
        "report.html",
        "facilities.csv",
        "assignments.csv",
        "plan.geojson",
        "map.svg",
        "hauls.csv",
        "years.csv",
        "changes.csv",
    ];

    /// The answer for `outcome`, which came from solving `instance`. If there is no plan, it seeks the reasons and
    /// remedies under `options`.
    pub fn new(
        loaded: &'a Loaded,
        instance: &'a Instance,
        outcome: &'a Outcome,
        options: &Options,
    ) -> Result<Self, QuestionError> {
        let mut report = Report::new(instance, outcome).with_source(reading::summary(loaded));
        let mut json = plan::json(instance, outcome);
        json["read"] = reading::summary(loaded).into();
        json["advice"] = report.advice().into();
        plan::add_baseline(&mut json, instance, None, None);
        let mut why = Diagnosis::default();
        if outcome.status == Status::Infeasible {
            why = questions::diagnose(instance, options)?;
            report = report.with_sections(diagnosis::page(&why));
            diagnosis::add_json(&mut json, instance, &why);
        }
        Ok(Self { loaded, instance, outcome, report, json, status: outcome.status, why })
    }

    /// Adds a caveat about the data.
    #[must_use]
    pub fn with_note(self, note: impl Into<String>) -> Self {
        Self { report: self.report.with_note(note), ..self }
    }

    /// Sets the plan beside a baseline, if there is one.
    #[must_use]
    pub fn with_baseline(mut self, baseline: Option<&'a Baseline>) -> Self {
        let Some(baseline) = baseline else { return self };
        self.report = self.report.with_baseline(baseline);
        let best = self.outcome.best.as_ref().map(|best| &best.plan);
        plan::add_baseline(&mut self.json, self.instance, best, Some(baseline));
        if matches!(self.status, Status::Optimal | Status::GapLimit) {
            self.status = baseline.stopped_by().unwrap_or(self.status);
        }
        self
    }

    /// Seeks and adds the `wanted` best plans that differ in a facility, the optimum included.
    pub fn with_alternatives(mut self, wanted: usize, options: &Options) -> Result<Self, QuestionError> {
        let found = questions::alternatives(self.instance, self.outcome, wanted, options)?;
        self.report = self.report.with_sections(alternatives::page(self.instance, &found));
        alternatives::add_json(&mut self.json, self.instance, &found);
        if matches!(self.status, Status::Optimal | Status::GapLimit) {
            self.status = found.status;
        }
        Ok(self)
    }

    /// How the solve ended or, if it finished, how the searches for a baseline and for alternatives did.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The account, as text or as a page.
    pub fn report(&self) -> &Report<'a> {
        &self.report
    }

    /// Where there is no plan, the commands that give one, cheapest first. `arguments` are those of this solve.
    pub fn commands(&self, arguments: &[String]) -> Vec<String> {
        diagnosis::commands(&self.why, arguments)
    }

    /// What `solve --json` prints.
    pub fn json(&self) -> &Value {
        &self.json
    }

    /// Writes those of [`Self::FILES`] that it has to `folder`: all of them or none, and none over an input.
    pub fn save(&self, folder: &Path) -> Result<Saved, SaveError> {
        self.files().save(folder)
    }

    /// The content of those of [`Self::FILES`] that it has.
    pub fn files(&self) -> Files {
        let contents = [Some(format!("{:#}\n", self.json)), Some(self.report.html())];
        let others = self.report.account.as_ref().map(Account::sheets_and_maps).unwrap_or_default();
        Files::new(Self::FILES.iter().copied().zip(contents.into_iter().chain(others)), &self.loaded.files)
    }
}
