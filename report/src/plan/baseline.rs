//! The plan that another is measured against: today's network, or one from a file.

use serde_json::{Value, json};
use wasteloc_model::{Audit, Facility, Instance, Notice, Plan, Violation, check};
use wasteloc_solver::Status;
use wasteloc_solver::questions::Given;

use super::json::add_plan;
use super::rules::violation_json;
use crate::view::capitalised;

/// What the setting `baseline` names, with its assignments.
#[derive(Clone, Debug)]
pub struct Baseline {
    /// The name of its file. `None` for today's network.
    file: Option<String>,
    given: Given,
    warnings: Vec<Notice>,
}

impl Baseline {
    /// What was `given` in the `file` of that name, or without one today's network. [`Self::find`] reads and assigns it.
    pub(crate) fn new(instance: &Instance, file: Option<String>, given: Given, warnings: Vec<Notice>) -> Self {
        let mut baseline = Self { file, given, warnings };
        baseline.warnings.extend(baseline.lack(instance));
        baseline
    }

    /// What was assumed in reading it, and why it has no cost if it has none. Show these to the user.
    pub fn warnings(&self) -> &[Notice] {
        &self.warnings
    }

    /// Its assignments, unless it has none.
    pub fn plan(&self) -> Option<&Plan> {
        self.given.plan.as_ref()
    }

    /// The limit that stopped the search for its assignments, if one did.
    pub fn stopped_by(&self) -> Option<Status> {
        self.given.search.filter(|status| !matches!(status, Status::Optimal | Status::GapLimit | Status::Infeasible))
    }

    /// Whether it has assignments that a search found, and did not prove the best.
    pub(crate) fn is_unproved(&self) -> bool {
        self.plan().is_some() && self.given.search.is_some_and(|status| status != Status::Optimal)
    }

    pub(super) fn json(&self, instance: &Instance) -> Value {
        let broken = self.plan().map(|plan| self.broken(&check(instance, plan))).unwrap_or_default();
        let mut fields = json!({
            "source": self.file.as_deref().unwrap_or("today"),
            "status": self.given.search.map_or("given", Status::name),
            "reason": self.lack(instance).map(|notice| notice.message),
            "feasible": self.plan().is_some() && broken.is_empty(),
            "violations": broken.iter().map(|violation| violation_json(instance, violation)).collect::<Value>(),
        });
        add_plan(&mut fields, instance, self.plan());
        fields
    }

    /// What to call it after "against".
    pub(crate) fn name(&self) -> &'static str {
        if self.file.is_some() { "the baseline" } else { "today" }
    }

    /// What to call it as the subject of a sentence.
    pub(crate) fn network(&self) -> &'static str {
        if self.file.is_some() { "the baseline" } else { "today's network" }
    }

    /// What to call it over a column or a map.
    pub(crate) fn title(&self) -> &'static str {
        if self.file.is_some() { "Baseline" } else { "Today" }
    }

    /// What it is, in a sentence.
    pub(crate) fn meaning(&self) -> String {
        match &self.file {
            None => "Today is every existing facility, with each town sending to the best of them.".to_owned(),
            Some(file) if self.given.search.is_some() => {
                format!("The baseline is the facilities in {file}, with each town sending to the best of them.")
            }
            Some(file) => format!("The baseline is the plan in {file}."),
        }
    }

    /// The rules that it breaks. An order to open or close a facility is no rule for today's network.
    pub(super) fn broken(&self, audit: &Audit) -> Vec<Violation> {
        let is_order = |rule: &Violation| matches!(rule, Violation::MustBeOpen { .. } | Violation::MustBeClosed { .. });
        audit.violations.iter().filter(|rule| self.file.is_some() || !is_order(rule)).cloned().collect()
    }

    /// Why it has no cost, if it has none.
    pub(crate) fn lack(&self, instance: &Instance) -> Option<Notice> {
        if self.plan().is_some() {
            return None;
        }
        let has_plant = (0..instance.sites().len()).any(|site| instance.exists(Facility::Incinerator, site));
        let (why, cure) = match (&self.given.obstacle, &self.file) {
            (None, _) => ("a limit stopped the search for its assignments", "Raise the limit"),
            (Some(why), Some(_)) => (&why[..], "Change the facilities in its file"),
            (Some(why), None) if instance.has_waste() && !has_plant => {
                (&why[..], "Say where the waste goes today, with existing_incinerator or --facilities")
            }
            (Some(why), None) => (&why[..], "Check the capacities, or give --baseline a plan that adds to them"),
        };
        Some(Notice::new(format!("{} cannot be costed, because {why}", self.network()), cure))
    }

    /// That as a note on a page.
    pub(super) fn lack_note(&self, instance: &Instance) -> Option<String> {
        self.lack(instance).map(|lack| format!("{}. So no saving is shown.", capitalised(&lack.message)))
    }
}
