//! One solve for each point of a sweep: as tables, JSON, CSV, and a page with charts and maps.

mod curves;
mod openings;
mod regret;
mod savings;

use std::collections::HashSet;

use serde_json::{Map, Value, json};
use wasteloc_model::{Facility, Plan, Scenario};
use wasteloc_solver::questions::{Axis, Opening, Point, Sweep};

pub use self::regret::csv as regret_csv;
use super::figures::Figure;
use super::rows::{self, Row};
use super::words::starred;
use crate::map::Network;
use crate::plan::Baseline;
use crate::view::KINDS;
use crate::{Page, Table, cell, plan};

/// The most points that get a map.
const MAX_MAPS: usize = 8;

/// What `sweep` prints.
pub fn text(sweep: &Sweep) -> String {
    text_against(sweep, &[])
}

/// Here and below, `baselines` is empty or has one for each point.
pub(super) fn text_against(sweep: &Sweep, baselines: &[Baseline]) -> String {
    tables(sweep).append(savings::page(sweep, baselines)).append(regret::page(sweep)).to_string()
}

/// One offline page, which adds charts of the costs and maps of the plans.
pub fn html(sweep: &Sweep) -> String {
    html_against(sweep, &[])
}

pub(super) fn html_against(sweep: &Sweep, baselines: &[Baseline]) -> String {
    let rows = rows(sweep);
    let settings: Vec<&str> = sweep.axes.iter().map(Axis::setting).collect();
    let mut page = Page::new(&format!("What if {} changed?", settings.join(" and ")));
    page.append(regret::page(sweep)).append(savings::page(sweep, baselines)).heading("The best plan at each point");
    match curves::horizontal_axis(sweep) {
        Some(axis) => curves::add(&mut page, sweep, &rows, axis),
        None => rows::add_extra_costs(&mut page, &rows),
    }
    page.append(tables(sweep));
    add_maps(&mut page, "Waste", Network::Waste, &rows);
    add_maps(&mut page, "Recycling", Network::Recycling, &rows);
    if let Some(first) = rows.first() {
        rows::add_settings(&mut page, first.instance, &settings);
    }
    page.html()
}

/// Adds maps of one `network`: for the first plan with each set of its facilities, or for some that are spread among those.
fn add_maps(page: &mut Page, title: &str, network: Network, rows: &[Row]) {
    let mut seen = HashSet::new();
    let hosts = |plan: &Plan| KINDS.map(|kind| network.has(kind).then(|| plan.hosts(kind).to_vec()));
    let distinct: Vec<&Row> =
        rows.iter().filter(|row| row.plan().is_some_and(|plan| seen.insert(hosts(plan)))).collect();
    let shown = distinct.len().min(MAX_MAPS);
    let spread: Vec<&Row> =
        (0..shown).map(|place| distinct[place * (distinct.len() - 1) / (shown - 1).max(1)]).collect();
    let planned = rows.iter().filter(|row| row.plan().is_some()).count();
    let which = match distinct.len() {
        sets if shown < sets => format!(", in {shown} of the {planned} plans"),
        1 if planned > 1 => ", with the same facilities in every plan".to_owned(),
        sets if sets < planned => format!(", with each of the {sets} sets of facilities"),
        _ => String::new(),
    };
    rows::add_maps(page, &format!("{title}{which}"), network, &spread);
}

/// What `sweep --json` prints. Each of `rows` is as `solve --json` gives it, with its `values` added.
pub fn json(sweep: &Sweep) -> Value {
    json_against(sweep, &[])
}

pub(super) fn json_against(sweep: &Sweep, baselines: &[Baseline]) -> Value {
    let row = |(place, point): (usize, &Point)| {
        let mut row = plan::json(&point.instance, &point.outcome);
        let best = point.outcome.best.as_ref().map(|best| &best.plan);
        plan::add_baseline(&mut row, &point.instance, best, baselines.get(place));
        row["values"] = values(sweep, point);
        row
    };
    let mut json = json!({
        "format_version": plan::FORMAT_VERSION,
        "status": sweep.status.name(),
        "rows": sweep.points.iter().enumerate().map(row).collect::<Value>(),
        "openings": openings::json(sweep),
    });
    if let Some(regret) = &sweep.regret {
        json["regret"] = regret::json(sweep, regret);
    }
    json
}

/// The settings of `point`, each with the type that it has in a scenario.
fn values(sweep: &Sweep, point: &Point) -> Value {
    let settings = json!(point.instance.given_scenario());
    let value = |(axis, text): (&Axis, &String)| {
        let takes = |value: &str| Scenario::default().set(axis.setting(), value).is_ok();
        let typed = match settings.get(axis.setting()) {
            _ if axis.names_sites() => json!(text),
            _ if text == "none" => Value::Null,
            Some(Value::Array(_)) => json!(text),
            Some(value) => value.clone(),
            // Some settings are not written at their defaults.
            None if takes("false") => json!(false),
            None if takes("0.5") => json!(text.parse::<f64>().ok()),
            None => text.parse::<usize>().map_or_else(|_| json!(text.to_lowercase()), Value::from),
        };
        (axis.setting().to_owned(), typed)
    };
    sweep.axes.iter().zip(&point.values).map(value).collect::<Map<_, _>>().into()
}

/// One row for each point, for a spreadsheet.
pub fn csv(sweep: &Sweep) -> String {
    csv_against(sweep, &[])
}

pub(super) fn csv_against(sweep: &Sweep, baselines: &[Baseline]) -> String {
    let settings = sweep.axes.iter().map(Axis::setting);
    let mut header: Vec<&str> = settings.chain(rows::CSV_COLUMNS).chain(rows::LAST_CSV_COLUMNS).collect();
    if !baselines.is_empty() {
        header.extend(savings::CSV_COLUMNS);
    }
    let cells = |(place, row): (usize, Row)| {
        let point = &sweep.points[place];
        let saved = baselines.get(place).into_iter().flat_map(|baseline| savings::csv_cells(point, baseline));
        value_cells(point)
            .chain(rows::csv_cells(&row))
            .chain(rows::last_csv_cells(&row))
            .chain(saved)
            .collect::<Vec<_>>()
    };
    cell::csv(&header, rows(sweep).into_iter().enumerate().map(cells))
}

/// The values of `point` in a CSV file. A negative number is no formula, so it stays a number.
fn value_cells(point: &Point) -> impl Iterator<Item = String> {
    let is_negative = |value: &str| value.parse::<f64>().is_ok_and(|number| number.is_finite() && number < 0.0);
    point.values.iter().map(move |value| if is_negative(value) { value.clone() } else { cell::guard(value) })
}

fn rows(sweep: &Sweep) -> Vec<Row<'_>> {
    let points = sweep.points.iter();
    points
        .map(|point| Row { label: label(sweep, point, None), instance: &point.instance, outcome: &point.outcome })
        .collect()
}

/// The settings of `point` in words, but for the axis `except`.
fn label(sweep: &Sweep, point: &Point, except: Option<usize>) -> String {
    let named = sweep.axes.iter().zip(&point.values).enumerate().filter(|(axis, _)| Some(*axis) != except);
    named.map(|(_, (axis, value))| format!("{} {value}", axis.setting())).collect::<Vec<_>>().join(", ")
}

/// A table with a column for each axis.
fn axis_columns(sweep: &Sweep) -> Table {
    let column = |table: Table, axis: &Axis| {
        if axis.names_sites() { table.left(axis.setting()) } else { table.right(axis.setting()) }
    };
    sweep.axes.iter().fold(Table::new(), column)
}

/// A table of costs, one of sites, and one of how often each is open.
fn tables(sweep: &Sweep) -> Page {
    let rows = rows(sweep);
    let figures = rows::figures(&rows);
    let openings = sweep.openings();
    let planned = sweep.planned();
    // Most of a network that exists is in every plan, and is then named once, in the last table.
    let is_mostly_given = planned > 1 && figures.contains(&Figure::Closed);
    let is_settled = |facility: Facility, site: usize| {
        is_mostly_given && openings.iter().any(|it| (it.facility, it.site, it.points) == (facility, site, planned))
    };
    let names_plants =
        planned == 0 || rows.iter().flat_map(Row::incinerators).any(|site| !is_settled(Facility::Incinerator, site));
    let costs = if names_plants { axis_columns(sweep).left("Incinerator") } else { axis_columns(sweep) };
    let mut costs = rows::plan_columns(costs, &figures, rows::currency(&rows));
    let mut sites = axis_columns(sweep).left("Stations (* is new)");
    let centres_exist = openings.iter().any(|opening| opening.facility == Facility::Centre && opening.exists);
    if figures.contains(&Figure::Centres) {
        sites = sites.left("Centres");
    }
    for (point, row) in sweep.points.iter().zip(&rows) {
        let incinerator = names_plants.then(|| row.instance.names(row.incinerators()));
        costs.row(point.values.iter().cloned().chain(incinerator).chain(row.cells(&figures)));
        if let Some(plan) = row.plan() {
            let open = |kind: Facility| plan.hosts(kind).iter().copied().filter(move |&site| !is_settled(kind, site));
            let stations = starred(row.instance, Facility::Station, open(Facility::Station));
            let centres = if centres_exist {
                starred(row.instance, Facility::Centre, open(Facility::Centre))
            } else {
                row.instance.names(open(Facility::Centre))
            };
            sites.row(point.values.iter().cloned().chain([stations, centres]));
        }
    }
    let mut page = Page::new("");
    page.table(costs);
    rows::add_legend(&mut page, &figures);
    rows::add_notes(&mut page, &rows, sweep.status);
    let varies = |it: &Opening| it.facility != Facility::Incinerator && (1..planned).contains(&it.points);
    if planned > 0 && !is_mostly_given {
        page.heading("Where the facilities are").table(sites);
    } else if openings.iter().any(varies) {
        page.heading("The facilities that are not in every plan").table(sites);
    }
    if planned > 1 {
        page.heading("How often each site opens").table(openings::table(sweep, &openings));
    }
    page
}
