//! What a sweep and a ranking share: each is a list of labelled solves, to be tabled, charted and mapped.

use serde_json::json;
use wasteloc_model::plan_format::changed_settings;
use wasteloc_model::{Facility, Instance, Plan, Scenario};
use wasteloc_solver::{CheckedPlan, Outcome, Status};

use super::figures::Figure;
use super::words::limit;
use crate::cell::guard;
use crate::chart::{self, Bar};
use crate::map::{self, Network};
use crate::number::{Currency, percent};
use crate::view::knows_all_km;
use crate::{Page, Svg, Table, plan};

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

    /// The cells under the columns that [`plan_columns`] adds for `figures`.
    pub fn cells(&self, figures: &[Figure]) -> Vec<String> {
        let cells = figures.iter().map(|figure| figure.cell(self.instance, self.outcome.best.as_ref()));
        cells.chain([self.result()]).collect()
    }
}

/// The figures that matter for `rows`.
pub(super) fn figures(rows: &[Row]) -> Vec<Figure> {
    Figure::shown(&rows.iter().map(|row| (row.instance, row.outcome.best.as_ref())).collect::<Vec<_>>())
}

/// The currency of `rows`.
pub(super) fn currency<'a>(rows: &[Row<'a>]) -> Currency<'a> {
    rows.first().map_or(Currency::EURO, Row::currency)
}

/// `table` with a column for each of `figures`, and one for what was proved.
pub(super) fn plan_columns(table: Table, figures: &[Figure], currency: Currency) -> Table {
    figures.iter().fold(table, |table, figure| table.right(&figure.header(currency))).left("Result")
}

/// Says what those of `figures` mean whose titles do not.
pub(super) fn add_legend(page: &mut Page, figures: &[Figure]) {
    let meaning = |figure: &Figure| match figure {
        Figure::Closed => Some("Closed counts the existing facilities that a plan does without."),
        Figure::Bill => Some("The bill is transport, fees, capital and running costs."),
        Figure::PresentValue => {
            Some("Money is the level yearly amount, but for the present value, which is that of all the years' bills.")
        }
        Figure::Co2 => Some("CO2 is for the first year."),
        Figure::Near => Some("Near is the share of residents within the access distance of their centre."),
        _ => None,
    };
    let meanings: Vec<&str> = figures.iter().filter_map(meaning).collect();
    if !meanings.is_empty() {
        page.paragraph(meanings.join(" "));
    }
}

/// Adds the caveats that hold for `rows`, whose solves together ended in `status`.
pub(super) fn add_notes(page: &mut Page, rows: &[Row], status: Status) {
    let unproved = rows.iter().filter(|row| !row.is_proved()).count();
    if let Some(limit) = limit(status).filter(|_| unproved > 0) {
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
    let least = rows.iter().filter_map(|row| row.outcome.objective).fold(f64::INFINITY, f64::min);
    let extras = rows.iter().filter_map(|row| Some((row, row.outcome.objective? - least)));
    if let Some(chart) = bars("Objective above the least, a year", extras.collect()) {
        page.figures([chart]);
    }
}

/// A chart of the least of some rows' `extras`, with its caption. `None` if there are none. A saving has no length.
pub(super) fn bars(subject: &str, mut extras: Vec<(&Row, f64)>) -> Option<(String, Svg)> {
    extras.sort_by(|a, b| a.1.total_cmp(&b.1));
    let bar = |&(row, extra): &(&Row, f64)| {
        let text = format!("{}{}", if extra > -0.5 { "+" } else { "" }, row.currency().whole(extra));
        Bar { label: row.label.clone(), value: extra.max(0.0), text, proved: row.is_proved() }
    };
    let bars: Vec<Bar> = extras.iter().take(MAX_BARS).map(bar).collect();
    let cut =
        if extras.len() > MAX_BARS { format!(", for the best {MAX_BARS} of {}", extras.len()) } else { String::new() };
    let caption = format!("{subject}{cut}");
    let chart = chart::bars(&caption, &bars);
    (!bars.is_empty()).then_some((caption, chart))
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
    let mut fixed = instance.given_scenario().clone();
    varied.iter().for_each(|setting| fixed.reset(setting));
    let changed = changed_settings(&json!(Scenario::default()), &json!(fixed));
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

/// The columns that end each CSV file. Those on CO2 and trucks are for the first year.
pub(super) const LAST_CSV_COLUMNS: [&str; 11] = [
    "total",
    "running",
    "carbon",
    "access_penalty",
    "present_value",
    "closed",
    "co2",
    "truck_trips",
    "truck_km",
    "truck_hours",
    "percent_near",
];

/// The cells of `row` under [`LAST_CSV_COLUMNS`].
pub(super) fn last_csv_cells(row: &Row) -> [String; LAST_CSV_COLUMNS.len()] {
    let Some(best @ CheckedPlan { audit, .. }) = &row.outcome.best else { return Default::default() };
    let trucks = audit.years[0].trucks();
    let rounded = |amount: f64| cents(Some(amount));
    [
        rounded(audit.cost.total()),
        rounded(audit.cost.running),
        rounded(audit.cost.carbon),
        rounded(audit.cost.access_penalty),
        rounded(audit.present_value),
        Figure::Closed.of(row.instance, best).to_string(),
        rounded(Figure::Co2.of(row.instance, best)),
        rounded(trucks.trips),
        cents(knows_all_km(row.instance, audit).then_some(trucks.km)),
        rounded(trucks.hours),
        rounded(Figure::Near.of(row.instance, best)),
    ]
}

/// Money with two decimals, or nothing.
pub(super) fn cents(amount: Option<f64>) -> String {
    amount.filter(|amount| amount.is_finite()).map_or(String::new(), |amount| format!("{:.2}", amount + 0.0))
}
