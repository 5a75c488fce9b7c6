//! A plan that someone brought: its cost, the rules that it breaks, and its distance from the optimum.

use std::collections::BTreeSet;

use serde_json::{Value, json};
use wasteloc_model::{Changes, Facility, Instance, Leg, Plan, Violation};
use wasteloc_solver::questions::Given;
use wasteloc_solver::{Outcome, Status};

use super::words::differences;
use crate::number::{Currency, count, percent, tonnes};
use crate::plan::{self, Account, Baseline};
use crate::view::View;
use crate::{Answer, Page};

/// A plan beside the outcome of solving its instance.
pub struct Comparison<'a> {
    instance: &'a Instance,
    /// `None` for a list of facilities that has no assignments.
    account: Option<Account<'a>>,
    /// A mere list of facilities, with what the search for its assignments found.
    list: Option<&'a Given>,
    baseline: Option<&'a Baseline>,
    optimum: &'a Outcome,
}

impl<'a> Comparison<'a> {
    /// Checks `plan`, which must have been made for the sites of `instance`. `optimum` is what a solve returned.
    pub fn new(instance: &'a Instance, plan: &'a Plan, optimum: &'a Outcome) -> Self {
        Self { instance, account: Some(Account::new(instance, plan)), list: None, baseline: None, optimum }
    }

    /// The same for what [`plan_file::given`](super::plan_file::given) found.
    pub fn of_given(instance: &'a Instance, given: &'a Given, optimum: &'a Outcome) -> Self {
        let account = given.plan.as_ref().map(|plan| Account::new(instance, plan));
        Self { instance, account, list: given.search.map(|_| given), baseline: None, optimum }
    }

    /// Sets the plan beside a baseline too, if there is one.
    #[must_use]
    pub fn with_baseline(self, baseline: Option<&'a Baseline>) -> Self {
        let Some(baseline) = baseline else { return self };
        Self { account: self.account.map(|account| account.with_baseline(baseline)), baseline: Some(baseline), ..self }
    }

    /// Whether there is a plan, and it breaks no rule.
    pub fn is_feasible(&self) -> bool {
        self.account.is_some() && self.violations().is_empty()
    }

    /// Infeasible if the plan is, and otherwise how the searches ended.
    pub fn status(&self) -> Status {
        let search = self.list.and_then(|list| list.search).unwrap_or(Status::Optimal);
        match search {
            _ if !self.violations().is_empty() => Status::Infeasible,
            Status::Optimal | Status::GapLimit => {
                self.baseline.and_then(Baseline::stopped_by).unwrap_or(self.optimum.status)
            }
            _ => search,
        }
    }

    /// What `check` prints.
    pub fn page(&self) -> Page {
        let mut page = self.verdict();
        if let Some(account) = &self.account {
            page.headlines(account.money().into_iter().chain(self.facilities(&account.view)));
            page.append(account.in_brief());
        }
        page.append(self.against_the_optimum());
        page
    }

    /// The same in full, with its maps.
    pub(super) fn full_page(&self) -> Page {
        let mut page = self.verdict();
        if let Some(account) = &self.account {
            page.append(account.first_page());
        }
        page.append(self.against_the_optimum());
        if let Some(account) = &self.account {
            page.append(account.in_full()).append(account.appendix());
        }
        page
    }

    /// Where the assignments were found and not given, the files of a plan's folder. Its page is the check's own.
    pub(super) fn plan_files(&self) -> Vec<(&'static str, Option<String>)> {
        let Some(account) = self.account.as_ref().filter(|_| self.list.is_some()) else { return Vec::new() };
        let mut json = self.json();
        json.as_object_mut().map(|fields| fields.shift_remove("optimum"));
        let contents = [Some(format!("{json:#}\n")), None].into_iter().chain(account.sheets_and_maps());
        Answer::FILES.iter().copied().zip(contents).collect()
    }

    /// What `check --json` prints.
    pub fn json(&self) -> Value {
        let violations = self.violations().iter().map(|violation| plan::violation_json(self.instance, violation));
        let unserved =
            self.obstacle().map(|message| json!({"rule": "no_assignments", "message": message, "sites": []}));
        let mut result = json!({
            "format_version": plan::FORMAT_VERSION,
            "feasible": self.is_feasible(),
            "violations": violations.chain(unserved).collect::<Value>(),
            "extra_cost": self.extra_cost(),
            "assignments_status": self.list.and_then(|list| list.search).map_or("given", Status::name),
        });
        let plan = self.account.as_ref().map(|account| account.view.plan);
        plan::add_plan(&mut result, self.instance, plan);
        plan::add_baseline(&mut result, self.instance, plan, self.baseline);
        result["settings"] = json!(self.instance.scenario());
        result["optimum"] = plan::json(self.instance, self.optimum);
        result
    }

    fn violations(&self) -> &[Violation] {
        self.account.as_ref().map_or(&[], |account| &account.view.audit.violations)
    }

    /// Why a list has no assignments, if that is known.
    fn obstacle(&self) -> Option<String> {
        Some(format!("The plan cannot serve the towns, because {}.", self.list?.obstacle.as_ref()?))
    }

    /// The plan's objective less that of the solver's.
    fn extra_cost(&self) -> Option<f64> {
        Some(self.account.as_ref()?.view.audit.cost.objective() - self.optimum.objective?)
    }

    /// Whether the plan meets the rules, and where its assignments came from.
    fn verdict(&self) -> Page {
        let mut page = Page::new("Check of a plan");
        let violations = self.violations();
        if self.account.is_none() {
            page.paragraph(self.obstacle().unwrap_or("A limit came before any assignments were found.".into()));
            return page;
        } else if violations.is_empty() {
            page.paragraph("The plan meets every rule.");
        } else {
            page.heading(format!("The plan breaks {}", count(violations.len(), "rule")));
            page.list(violations.iter().map(|violation| violation.describe(self.instance.region())));
        }
        if let Some(list) = self.list {
            use Violation::{TooFar, TooSlow, TransferTooFar, TransferTooFarTo};
            let is_haul = |rule: &Violation| {
                matches!(rule, TooFar { .. } | TooSlow { .. } | TransferTooFar { .. } | TransferTooFarTo { .. })
            };
            let best = if list.search == Some(Status::Optimal) {
                "the best assignments"
            } else {
                "the best assignments found so far"
            };
            let limits =
                if violations.iter().any(is_haul) { " without the limits on hauls, which none meet" } else { "" };
            page.paragraph(format!("It only lists the open facilities. These are {best}{limits}."));
        }
        page
    }

    fn against_the_optimum(&self) -> Page {
        let mut page = Page::new("");
        page.heading("Against the optimum").paragraph(self.distance());
        if let (Some(account), Some(best)) = (&self.account, &self.optimum.best) {
            let mut phrases = differences(self.instance, account.view.plan, &best.plan);
            phrases.extend(refinements(&account.view, &View::new(self.instance, &best.plan)));
            if !phrases.is_empty() {
                page.heading("The solver's plan has").list(phrases);
            }
        }
        page
    }

    fn facilities(&self, view: &View) -> Vec<(String, String)> {
        let idle = view.open.iter().filter(|open| open.is_idle());
        let idle: Vec<String> = idle.map(|open| format!("{} ({})", view.name(open.site), open.facility)).collect();
        let incinerators = if view.plan.has_several_incinerators() { "Incinerators" } else { "Incinerator" };
        let lists = [
            (incinerators, self.instance.names(view.plan.hosts(Facility::Incinerator).iter().copied())),
            ("Stations", self.instance.names(view.plan.stations.iter().copied())),
            ("Centres", self.instance.names(view.plan.centres.iter().copied())),
            ("Open but idle", idle.join(", ")),
        ];
        lists.into_iter().filter(|(_, list)| !list.is_empty()).map(|(title, list)| (title.to_owned(), list)).collect()
    }

    fn distance(&self) -> String {
        let scenario = self.instance.scenario();
        let (money, verdict) =
            (|amount| Currency::of(scenario).whole(amount), plan::verdict_under(scenario, self.optimum));
        let (Some(objective), Some(extra)) = (self.optimum.objective, self.extra_cost()) else {
            return verdict;
        };
        let proved = self.optimum.status == Status::Optimal;
        let best = format!("{}, {}", if proved { "the optimum" } else { "the solver's best" }, money(objective));
        let share = percent(extra.abs() / objective.abs().max(1.0));
        let comparison = match extra {
            _ if extra.abs() < 0.005 => format!("Its objective equals {best}."),
            0.0.. => format!("Its objective is {} ({share}) above {best}.", money(extra)),
            _ if self.is_feasible() => format!("Its objective is {} ({share}) below {best}.", money(-extra)),
            _ => format!("Its objective is {} ({share}) below {best}, but it breaks the rules.", money(-extra)),
        };
        if proved { comparison } else { format!("{comparison} The solve: {verdict}") }
    }
}

/// How `other` differs from `base` but for its sites: in who sends where, and in sizes.
fn refinements(base: &View, other: &View) -> Vec<String> {
    let Changes { resized, moves, .. } = Changes::between(&base.audit, &other.audit);
    let (transfers, towns): (Vec<_>, Vec<_>) = moves.into_iter().partition(|it| it.leg == Leg::Transfer);
    let moved: BTreeSet<usize> = towns.iter().map(|it| it.from).collect();
    let mut phrases = Vec::new();
    phrases.extend((!moved.is_empty()).then(|| format!("another destination for {}", count(moved.len(), "site"))));
    for (facility, site) in resized {
        let [old, new] =
            [base, other].map(|view| tonnes(view.audit.size(facility, site).map_or(0.0, |it| it.capacity)));
        phrases.push(format!("a size of {new} t in place of {old} t for the {facility} at {}", other.name(site)));
    }
    for it in transfers.iter().filter(|_| other.plan.has_several_incinerators()) {
        let plants = other.instance.names(it.after.iter().map(|haul| haul.to));
        phrases.push(format!("other transfers from {}, to {plants}", other.name(it.from)));
    }
    phrases
}
