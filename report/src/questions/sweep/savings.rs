//! What each point's plan saves against the baseline, which is costed under that point's settings.

use wasteloc_model::Savings;
use wasteloc_solver::questions::{Point, Sweep};

use super::axis_columns;
use crate::Page;
use crate::number::{Currency, count, decimal, whole};
use crate::plan::{Baseline, Contrast};
use crate::questions::rows::cents;
use crate::view::{View, capitalised};

/// The figures of a point at which both the baseline and the solver have a plan.
struct Saving {
    /// The baseline's bill, and the plan's.
    bills: [f64; 2],
    saved: Savings,
    knows_km: bool,
    /// The rules that the baseline breaks.
    breaches: usize,
}

fn saving(point: &Point, baseline: &Baseline) -> Option<Saving> {
    let after = View::new(&point.instance, &point.outcome.best.as_ref()?.plan);
    let contrast = Contrast::new(baseline, &after)?;
    Some(Saving {
        bills: [&contrast.before, &after].map(|view| view.audit.cost.total()),
        saved: contrast.changes.saved,
        knows_km: contrast.before.knows_all_km() && after.knows_all_km(),
        breaches: contrast.breaches().len(),
    })
}

/// A row for each point that has a plan. Empty without `baselines`, which otherwise has one for each point.
pub(super) fn page(sweep: &Sweep, baselines: &[Baseline]) -> Page {
    let mut page = Page::new("");
    let planned = || sweep.points.iter().zip(baselines).filter(|(point, _)| point.outcome.best.is_some());
    let Some((point, first)) = planned().next() else { return page };
    let currency = Currency::of(point.instance.scenario());
    let table = axis_columns(sweep).right(&currency.header(first.title())).right(&currency.header("Plan"));
    let mut table =
        table.right(&currency.header("Saving")).right("CO2 saved, t").left(&format!("{} breaks", first.title()));
    for (point, baseline) in planned() {
        let cells = saving(point, baseline).map_or(vec!["not costed".to_owned()], |it| {
            let co2 = if it.knows_km { decimal(it.saved.co2, 1) } else { "unknown".to_owned() };
            let breaches = if it.breaches > 0 { count(it.breaches, "rule") } else { "none".to_owned() };
            vec![whole(it.bills[0]), whole(it.bills[1]), whole(it.saved.total), co2, breaches]
        });
        table.row(point.values.iter().cloned().chain(cells));
    }
    page.heading(format!("What each plan saves against {}", first.name())).table(table);
    let meaning = "It is costed under each row's settings. The bills are for a year, and the CO2 for the first.";
    page.paragraph(format!("{} {meaning}", first.meaning()));
    if let Some(lack) = planned().find_map(|(point, baseline)| baseline.lack(&point.instance)) {
        page.note(format!("{}, in the first row that is not costed.", capitalised(&lack.message)));
    }
    if planned().any(|(_, baseline)| baseline.is_unproved()) {
        page.note(format!("Some assignments of {} are not proven the best, so a saving may be less.", first.network()));
    }
    page
}

/// The columns that sweep.csv gains where there is a baseline. Those on trucks and CO2 are for the first year.
pub(super) const CSV_COLUMNS: [&str; 6] =
    ["baseline_total", "saving", "present_value_saved", "co2_saved", "truck_km_saved", "truck_hours_saved"];

pub(super) fn csv_cells(point: &Point, baseline: &Baseline) -> [String; CSV_COLUMNS.len()] {
    let Some(Saving { bills, saved, knows_km, .. }) = saving(point, baseline) else { return Default::default() };
    let [co2, km] = [saved.co2, saved.trucks.km].map(|figure| knows_km.then_some(figure));
    [Some(bills[0]), Some(saved.total), Some(saved.present_value), co2, km, Some(saved.trucks.hours)].map(cents)
}
