//! All that a solve has to say, put together once for the terminal, for JSON and for the plan's folder.

use std::path::Path;

use serde_json::Value;
use wasteloc_model::Instance;
use wasteloc_model::read::Loaded;
use wasteloc_model::save::SaveError;
use wasteloc_solver::questions::{self, Diagnosis, QuestionError};
use wasteloc_solver::{Options, Outcome, Status};

use crate::plan::{self, Report};
use crate::questions::{alternatives, diagnosis};
use crate::{Files, Saved, map, reading};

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
    /// The files of a plan's folder. The last four need a plan, and the last two coordinates as well.
    pub const FILES: &'static [&'static str] =
        &["plan.json", "report.html", "facilities.csv", "assignments.csv", "plan.geojson", "map.svg"];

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

    /// How the solve ended or, if it finished, how the search for alternatives did.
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
        let (instance, best) = (self.instance, self.outcome.best.as_ref().map(|best| &best.plan));
        let contents = [
            Some(format!("{:#}\n", self.json)),
            Some(self.report.html()),
            best.map(|best| plan::facilities_csv(instance, best)),
            best.map(|best| plan::assignments_csv(instance, best)),
            best.and_then(|best| plan::geojson(instance, best)).map(|features| format!("{features}\n")),
            best.and_then(|best| map::plan(instance, best)).map(|map| map.to_string()),
        ];
        Files::new(Self::FILES.iter().copied().zip(contents), &self.loaded.files)
    }
}
