//! A plan that someone brought: its cost, the rules that it breaks, and its distance from the optimum.

use std::collections::BTreeSet;

use serde_json::{Value, json};
use wasteloc_model::{Audit, Facility, Instance, Plan, Violation, check};
use wasteloc_solver::{Outcome, Status};

use super::words::{differences, names};
use crate::number::{Currency, count, percent, tonnes};
use crate::view::View;
use crate::{Page, plan};

/// A plan beside the outcome of solving its instance.
pub struct Comparison<'a> {
    instance: &'a Instance,
    plan: &'a Plan,
    audit: Audit,
    optimum: &'a Outcome,
}

impl<'a> Comparison<'a> {
    /// Checks `plan`, which must have been made for the sites of `instance`. `optimum` is what a solve returned.
    pub fn new(instance: &'a Instance, plan: &'a Plan, optimum: &'a Outcome) -> Self {
        Self { instance, plan, audit: check(instance, plan), optimum }
    }

    /// Whether the plan breaks no rule.
    pub fn is_feasible(&self) -> bool {
        self.audit.violations.is_empty()
    }

    /// What `check` prints.
    pub fn page(&self) -> Page {
        let mut page = Page::new("Check of a plan");
        let violations = &self.audit.violations;
        if violations.is_empty() {
            page.paragraph("The plan meets every rule.");
        } else {
            page.heading(format!("The plan breaks {}", count(violations.len(), "rule")));
            page.list(violations.iter().map(|violation| violation.describe(self.instance.region())));
        }
        page.headlines(self.facilities());
        page.heading("Costs").table(plan::cost_table_in(Currency::of(self.instance.scenario()), &self.audit.cost));
        page.heading("Against the optimum").paragraph(self.distance());
        if let Some(best) = &self.optimum.best {
            let mut changes = differences(self.instance, self.plan, &best.plan);
            let sites = 0..self.instance.sites().len();
            let view = [self.plan, &best.plan].map(|plan| View::new(self.instance, plan));
            let hauls = |view: &View, site| [view.collection(site), view.recycling(site)].map(|haul| Some(haul?.to));
            let moved = sites.filter(|&site| hauls(&view[0], site) != hauls(&view[1], site)).count();
            changes.extend((moved > 0).then(|| format!("another destination for {}", count(moved, "site"))));
            changes.extend(refinements(&view[0], &view[1]));
            if !changes.is_empty() {
                page.heading("The solver's plan has").list(changes);
            }
        }
        page
    }

    /// What `check --json` prints.
    pub fn json(&self) -> Value {
        let violation = |violation: &Violation| {
            let (rule, sites) = rule(violation);
            let sites: Vec<&str> = sites.iter().map(|&site| self.instance.sites()[site].name.as_str()).collect();
            json!({"rule": rule, "message": violation.describe(self.instance.region()), "sites": sites})
        };
        let mut result = json!({
            "format_version": plan::FORMAT_VERSION,
            "feasible": self.is_feasible(),
            "violations": self.audit.violations.iter().map(violation).collect::<Value>(),
            "extra_cost": self.extra_cost(),
        });
        for (field, value) in plan::plan_json(self.instance, self.plan).as_object().into_iter().flatten() {
            result[field] = value.clone();
        }
        result["optimum"] = plan::json(self.instance, self.optimum);
        result
    }

    /// The plan's objective less that of the solver's.
    fn extra_cost(&self) -> Option<f64> {
        Some(self.audit.cost.objective() - self.optimum.objective?)
    }

    fn facilities(&self) -> Vec<(&'static str, String)> {
        let view = View::new(self.instance, self.plan);
        let idle = view.open.iter().filter(|open| open.is_idle());
        let idle: Vec<String> = idle.map(|open| format!("{} ({})", view.name(open.site), open.facility)).collect();
        let incinerators = if self.plan.has_several_incinerators() { "Incinerators" } else { "Incinerator" };
        let lists = [
            (incinerators, names(self.instance, self.plan.hosts(Facility::Incinerator).iter().copied())),
            ("Stations", names(self.instance, self.plan.stations.iter().copied())),
            ("Centres", names(self.instance, self.plan.centres.iter().copied())),
            ("Open but idle", idle.join(", ")),
        ];
        lists.into_iter().filter(|(_, list)| !list.is_empty()).collect()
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

/// How `other` differs from `base` at the facilities that both have: in size, and in where a station sends.
fn refinements(base: &View, other: &View) -> Vec<String> {
    let mut phrases = Vec::new();
    for after in &other.open {
        let Some(before) = base.all(after.facility).find(|before| before.site == after.site) else { continue };
        let (facility, name) = (after.facility, other.name(after.site));
        if before.capacity != after.capacity {
            let [old, new] = [before.capacity, after.capacity].map(tonnes);
            phrases.push(format!("a size of {new} t in place of {old} t for the {facility} at {name}"));
        }
        let [old, new] = [(base, before), (other, after)]
            .map(|(view, open)| view.transfers(open).map(|haul| haul.to).collect::<BTreeSet<_>>());
        if other.plan.has_several_incinerators() && old != new && !new.is_empty() {
            phrases.push(format!("transfers from {name} to {}", names(other.instance, new)));
        }
    }
    phrases
}

/// The name of a broken rule in JSON, and the sites that it concerns.
fn rule(violation: &Violation) -> (&'static str, Vec<usize>) {
    match *violation {
        Violation::NoIncinerator => ("no_incinerator", vec![]),
        Violation::MustBeOpen { site, .. } => ("must_be_open", vec![site]),
        Violation::MustBeClosed { site, .. } => ("must_be_closed", vec![site]),
        Violation::TooMany { .. } => ("too_many", vec![]),
        Violation::Shared { site } => ("exclusive", vec![site]),
        Violation::NoCentre { site } => ("no_centre", vec![site]),
        Violation::NotOpen { from, to, .. } => ("not_open", vec![from, to]),
        Violation::BrokenLink { site, station } => ("broken_link", vec![site, station]),
        Violation::TooFar { from, to, .. } => ("too_far", vec![from, to]),
        Violation::TransferTooFar { station, .. } => ("transfer_too_far", vec![station]),
        Violation::Overloaded { site, .. } => ("overloaded", vec![site]),
        Violation::TransferTooFarTo { station, incinerator, .. } => ("transfer_too_far", vec![station, incinerator]),
        Violation::Unbalanced { station, .. } => ("unbalanced", vec![station]),
        Violation::NoSuchSize { site, .. } => ("no_such_size", vec![site]),
        Violation::TooExposed { site, .. } => ("too_exposed", vec![site]),
        _ => ("other", vec![]),
    }
}
