//! What a sweep and a ranking share: each is a list of labelled solves, to be tabled, charted and mapped.

use serde_json::json;
use wasteloc_model::{Facility, Instance, Plan, Scenario};
use wasteloc_solver::{CheckedPlan, Outcome, Status};

use super::chart::{self, Bar};
use super::words::{changed_settings, limit};
use crate::cell::guard;
use crate::map::{self, Network};
use crate::number::{Currency, percent, whole};
use crate::{Page, Table, plan};

/// More bars than this would not be read.
const MAX_BARS: usize = 25;

/// One solve among many.
pub(super) struct Row<'a> {
    /// What sets it apart from the others.
    pub label: String,
    pub instance: &'a Instance,
    pub outcome: &'a Outcome,
}

impl<'a> Row<'a> {
    pub fn currency(&self) -> Currency<'a> {
        Currency::of(self.instance.scenario())
    }

    pub fn plan(&self) -> Option<&Plan> {
        self.outcome.best.as_ref().map(|best| &best.plan)
    }

    /// The sites of its plan's incinerators.
    pub fn incinerators(&self) -> impl Iterator<Item = usize> {
        self.plan().into_iter().flat_map(|plan| plan.hosts(Facility::Incinerator)).copied()
    }

    /// What the solve proved, in a word or three.
    pub fn result(&self) -> String {
        match (self.outcome.status, self.outcome.gap()) {
            (Status::Optimal | Status::Infeasible, _) => self.outcome.status.name().to_owned(),
            (_, None) => "stopped, no plan yet".to_owned(),
            (_, Some(gap)) if gap.is_finite() => format!("unproved, gap {}", percent(gap)),
            (_, Some(_)) => "unproved".to_owned(),
        }
    }

    pub fn is_proved(&self) -> bool {
        limit(self.outcome.status).is_none()
    }

    /// The cells under the columns that [`plan_columns`] adds.
    pub fn cells(&self, recycling: bool) -> Vec<String> {
        let cell = |text: &dyn Fn(&CheckedPlan) -> String| self.outcome.best.as_ref().map_or(String::new(), text);
        let mut cells = vec![cell(&|best| best.plan.stations.len().to_string())];
        cells.extend(recycling.then(|| cell(&|best| best.plan.centres.len().to_string())));
        cells.extend([
            cell(&|best| whole(best.audit.cost.transport())),
            cell(&|best| whole(best.audit.cost.objective())),
        ]);
        cells.push(self.result());
        cells
    }
}

/// Whether any of `rows` may have recycling centres.
pub(super) fn has_recycling(rows: &[Row]) -> bool {
    rows.iter().any(|row| row.instance.scenario().max_centres > 0)
}

/// The currency of `rows`.
pub(super) fn currency<'a>(rows: &[Row<'a>]) -> Currency<'a> {
    rows.first().map_or(Currency::EURO, Row::currency)
}

/// `table` with columns for the size and cost of the plans in `rows`.
pub(super) fn plan_columns(mut table: Table, rows: &[Row]) -> Table {
    let currency = currency(rows);
    table = table.right("Stations");
    if has_recycling(rows) {
        table = table.right("Centres");
    }
    table.right(&currency.header("Transport")).right(&currency.header("Objective")).left("Result")
}

/// Adds the caveats that hold for `rows`, whose solves together ended in `status`.
pub(super) fn add_notes(page: &mut Page, rows: &[Row], status: Status) {
    if let Some(limit) = limit(status) {
        let unproved = rows.iter().filter(|row| !row.is_proved()).count();
        page.note(format!("{limit} left {unproved} of the {} rows unproved: they may have better plans.", rows.len()));
    }
    if let Some(terms) = rows.iter().filter_map(|row| plan::steering(row.instance.scenario())).max_by_key(|it| it.len())
    {
        page.note(format!("Optimal means the least objective. It includes {terms}, so another plan may cost less."));
    }
    if rows.iter().any(|row| row.outcome.status == Status::Infeasible) {
        page.note("To learn why a row is infeasible, solve it alone with the same settings.");
    }
    if rows.iter().any(|row| row.instance.collection().are_estimates()) {
        page.note("Collection distances are estimates, from the straight line between sites.");
    }
}

/// Adds a chart of how far the best of `rows` are above the least objective.
pub(super) fn add_extra_costs(page: &mut Page, rows: &[Row]) {
    let mut costed: Vec<(&Row, f64)> = rows.iter().filter_map(|row| Some((row, row.outcome.objective?))).collect();
    costed.sort_by(|a, b| a.1.total_cmp(&b.1));
    let Some(&(_, least)) = costed.first() else { return };
    let bar = |&(row, objective): &(&Row, f64)| {
        let text = format!("+{}", row.currency().whole(objective - least));
        Bar { label: row.label.clone(), value: objective - least, text, proved: row.is_proved() }
    };
    let bars: Vec<Bar> = costed.iter().take(MAX_BARS).map(bar).collect();
    let cut =
        if costed.len() > MAX_BARS { format!(", for the best {MAX_BARS} of {}", costed.len()) } else { String::new() };
    let caption = format!("Objective above the least, a year{cut}");
    page.figures([(&caption, chart::bars(&caption, &bars))]);
}

/// Adds a section of maps of `rows`, side by side. Each caption has the objective, by which rows are compared, and the
/// transport where that is not all of it.
pub(super) fn add_maps(page: &mut Page, heading: &str, network: Network, rows: &[&Row]) {
    let figure = |row: &&Row| {
        let best = row.outcome.best.as_ref().filter(|best| Network::of(&best.plan).contains(&network))?;
        let unproved = if row.is_proved() { "" } else { ", unproved" };
        let cost = best.audit.cost;
        let [objective, transport] = [cost.objective(), cost.transport()].map(|amount| row.currency().whole(amount));
        let caption = if objective == transport {
            format!("{}: transport {transport}{unproved}", row.label)
        } else {
            format!("{}: objective {objective} (transport {transport}){unproved}", row.label)
        };
        Some((caption, map::panel(row.instance, &best.plan, network)?))
    };
    let figures: Vec<_> = rows.iter().filter_map(figure).collect();
    if !figures.is_empty() {
        page.heading(heading).figures(figures);
    }
}

/// Adds the settings that are not the defaults, but for those that are `varied`.
pub(super) fn add_settings(page: &mut Page, instance: &Instance, varied: &[&str]) {
    let mut base = json!(Scenario::default());
    let settings = json!(instance.scenario());
    varied.iter().for_each(|&setting| base[setting] = settings[setting].clone());
    let changed = changed_settings(&base, &settings);
    let changed = if changed.is_empty() { "none".to_owned() } else { changed.join(", ") };
    page.heading("Settings").paragraph(format!("Fixed settings that differ from the defaults: {changed}."));
}

/// The CSV columns for the cost and the facilities of a plan.
pub(super) const CSV_COLUMNS: [&str; 10] = [
    "status",
    "objective",
    "bound",
    "transport",
    "incinerator",
    "stations",
    "centres",
    "incinerators",
    "fees",
    "capital",
];

/// The cells of `row` under [`CSV_COLUMNS`].
pub(super) fn csv_cells(row: &Row) -> [String; CSV_COLUMNS.len()] {
    let best = row.outcome.best.as_ref();
    let count = |open: fn(&Plan) -> usize| row.plan().map_or(String::new(), |plan| open(plan).to_string());
    let incinerator = row.plan().and_then(|plan| plan.incinerator);
    [
        row.outcome.status.name().to_owned(),
        cents(row.outcome.objective),
        cents(Some((100.0 * row.outcome.bound).floor() / 100.0)),
        cents(best.map(|best| best.audit.cost.transport())),
        incinerator.map_or(String::new(), |site| guard(&row.instance.sites()[site].name)),
        count(|plan| plan.stations.len()),
        count(|plan| plan.centres.len()),
        count(|plan| plan.hosts(Facility::Incinerator).len()),
        cents(best.map(|best| best.audit.cost.fees)),
        cents(best.map(|best| best.audit.cost.capital)),
    ]
}

/// Money with two decimals, or nothing.
pub(super) fn cents(amount: Option<f64>) -> String {
    amount.filter(|amount| amount.is_finite()).map_or(String::new(), |amount| format!("{amount:.2}"))
}
