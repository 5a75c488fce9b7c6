//! The next-best plans, as a section of a solve's report and as fields of its JSON.

use serde_json::Value;
use wasteloc_model::Instance;
use wasteloc_solver::questions::Alternatives;

use super::figures::Figure;
use super::words::{differences, limit};
use crate::number::{Currency, count, whole};
use crate::{Page, Table, plan};

/// A table of the plans, each with its extra cost and how it differs from the first. Empty if there is no plan.
pub fn page(instance: &Instance, alternatives: &Alternatives) -> Page {
    let mut page = Page::new("Alternatives");
    let Some(first) = alternatives.plans.first() else { return page };
    let currency = Currency::of(instance.scenario());
    let solves: Vec<_> = alternatives.plans.iter().map(|alternative| (instance, Some(&alternative.best))).collect();
    let mut figures = Figure::shown(&solves);
    figures.retain(|figure| matches!(figure, Figure::Transport | Figure::Bill | Figure::Co2 | Figure::Near));
    let columns = Table::new().right("Plan").right(&currency.header("Objective")).right(&currency.header("Extra"));
    let mut table = figures.iter().fold(columns, |table, it| table.right(&it.header(currency))).left("Against plan 1");
    for (alternative, place) in alternatives.plans.iter().zip(1..) {
        let mut cells = vec![
            format!("{}{place}", if alternative.proved { "" } else { "? " }),
            whole(alternative.objective),
            whole(alternative.objective - first.objective),
        ];
        cells.extend(figures.iter().map(|figure| figure.cell(instance, Some(&alternative.best))));
        cells.push(differences(instance, &first.best.plan, &alternative.best.plan).join(", and "));
        table.row(cells);
    }
    page.heading("The best plans that differ in a facility").table(table);
    let found = alternatives.plans.len();
    if let Some(limit) = limit(alternatives.status) {
        page.note(format!("{limit} ended the search early. More plans may exist, and may beat those marked ?."));
    } else if found < alternatives.wanted {
        let plans = count(found, "plan");
        page.paragraph(format!("That is all: {plans}, leaving out any with a facility that brings nothing."));
    }
    page
}

/// Adds `alternatives`, the best plan included, and `alternatives_status` to the JSON of a solve.
pub fn add_json(solve: &mut Value, instance: &Instance, alternatives: &Alternatives) {
    let entries = alternatives.plans.iter().map(|alternative| {
        let mut entry = plan::plan_json(instance, &alternative.best.plan);
        entry["extra_cost"] = (alternative.objective - alternatives.plans[0].objective).into();
        entry["proved"] = alternative.proved.into();
        entry
    });
    solve["alternatives"] = entries.collect();
    solve["alternatives_status"] = alternatives.status.name().into();
}
