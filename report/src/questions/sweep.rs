//! One solve for each point of a sweep: as tables, JSON, CSV, and a page with charts and maps.

use serde_json::{Map, Value, json};
use wasteloc_model::Cost;
use wasteloc_solver::questions::{Axis, Point, Sweep};

use super::chart::{self, MAX_SERIES, Mark, Series};
use super::rows::{self, Row};
use super::words::names;
use crate::map::Network;
use crate::{Page, Table, cell, plan};

/// The most points that get a map.
const MAX_MAPS: usize = 8;

/// A chart's subject, and the figure that it plots.
type Measure = (&'static str, fn(&Cost) -> f64);

/// What `sweep` prints.
pub fn text(sweep: &Sweep) -> String {
    tables(sweep).to_string()
}

/// One offline page, which adds charts of the costs and maps of the plans.
pub fn html(sweep: &Sweep) -> String {
    let rows = rows(sweep);
    let settings: Vec<&str> = sweep.axes.iter().map(Axis::setting).collect();
    let mut page = Page::new(&format!("What if {} changed?", settings.join(" and ")));
    match horizontal_axis(sweep) {
        Some(axis) => add_curves(&mut page, sweep, &rows, axis),
        None => rows::add_extra_costs(&mut page, &rows),
    }
    page.heading("Results").append(tables(sweep));
    let planned: Vec<&Row> = rows.iter().filter(|row| row.plan().is_some()).collect();
    let shown = planned.len().min(MAX_MAPS);
    let spread: Vec<&Row> = (0..shown).map(|place| planned[place * (planned.len() - 1) / (shown - 1).max(1)]).collect();
    let cut =
        if shown < planned.len() { format!(", in {shown} of the {} plans", planned.len()) } else { String::new() };
    rows::add_maps(&mut page, &format!("Waste{cut}"), Network::Waste, &spread);
    rows::add_maps(&mut page, &format!("Recycling{cut}"), Network::Recycling, &spread);
    if let Some(first) = rows.first() {
        rows::add_settings(&mut page, first.instance, &settings);
    }
    page.html()
}

/// What `sweep --json` prints. Each of `rows` is as `solve --json` gives it, with its `values` added.
pub fn json(sweep: &Sweep) -> Value {
    let row = |point: &Point| {
        let mut row = plan::json(&point.instance, &point.outcome);
        let value = |(axis, text): (&Axis, &String)| {
            let typed = match row["settings"].get(axis.setting()) {
                _ if axis.names_sites() => json!(text),
                Some(Value::Array(_)) => json!(text),
                Some(value) => value.clone(),
                // Some settings are not written at their defaults.
                None => json!(text.parse::<f64>().ok()),
            };
            (axis.setting().to_owned(), typed)
        };
        let values: Map<String, Value> = sweep.axes.iter().zip(&point.values).map(value).collect();
        row["values"] = values.into();
        row
    };
    let rows: Value = sweep.points.iter().map(row).collect();
    json!({"format_version": plan::FORMAT_VERSION, "status": sweep.status.name(), "rows": rows})
}

/// One row for each point, for a spreadsheet.
pub fn csv(sweep: &Sweep) -> String {
    let header: Vec<&str> = sweep.axes.iter().map(Axis::setting).chain(rows::CSV_COLUMNS).collect();
    let cells = |(point, row): (&Point, Row)| {
        point.values.iter().map(|value| cell::guard(value)).chain(rows::csv_cells(&row)).collect::<Vec<_>>()
    };
    cell::csv(&header, sweep.points.iter().zip(rows(sweep)).map(cells))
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

/// A table of costs, and one of sites.
fn tables(sweep: &Sweep) -> Page {
    let rows = rows(sweep);
    let recycling = rows::has_recycling(&rows);
    let column = |table: Table, axis: &Axis| {
        if axis.names_sites() { table.left(axis.setting()) } else { table.right(axis.setting()) }
    };
    let varied = sweep.axes.iter().fold(Table::new(), column);
    let mut costs = rows::plan_columns(varied.clone().left("Incinerator"), &rows);
    let mut sites = varied.left("Stations (* is new)");
    if recycling {
        sites = sites.left("Centres");
    }
    for (point, row) in sweep.points.iter().zip(&rows) {
        let incinerator = names(row.instance, row.incinerators());
        costs.row(point.values.iter().cloned().chain([incinerator]).chain(row.cells(recycling)));
        if let Some(plan) = row.plan() {
            let stations = plan.stations.iter().map(|&site| &row.instance.sites()[site]);
            let stations =
                stations.map(|site| format!("{}{}", site.name, if site.existing_station { "" } else { "*" }));
            let lists = [stations.collect::<Vec<_>>().join(", "), names(row.instance, plan.centres.iter().copied())];
            sites.row(point.values.iter().cloned().chain(lists));
        }
    }
    let mut page = Page::new("");
    page.table(costs);
    rows::add_notes(&mut page, &rows, sweep.status);
    if rows.iter().any(|row| row.plan().is_some()) {
        page.heading("Where the facilities are").table(sites);
    }
    page
}

/// The numeric axis with the most values, if there is a plan to plot and the other axes make few enough curves.
fn horizontal_axis(sweep: &Sweep) -> Option<usize> {
    let is_numeric =
        |axis: &Axis| !axis.names_sites() && axis.values().iter().all(|value| value.parse::<f64>().is_ok());
    let numeric = sweep.axes.iter().enumerate().rev().filter(|(_, axis)| is_numeric(axis));
    let (place, axis) = numeric.max_by_key(|(_, axis)| axis.values().len())?;
    let has_plan = sweep.points.iter().any(|point| point.outcome.best.is_some());
    (has_plan && axis.values().len() > 1 && sweep.points.len() <= MAX_SERIES * axis.values().len()).then_some(place)
}

/// Adds the curves of transport against `axis`, and beside them those of the objective if it is not the same.
fn add_curves(page: &mut Page, sweep: &Sweep, rows: &[Row], axis: usize) {
    let figure = |(subject, measure): Measure| {
        let caption = format!("{} a year", rows::currency(rows).header(subject));
        let mut series: Vec<Series> = Vec::new();
        for (point, row) in sweep.points.iter().zip(rows) {
            let y = row.outcome.best.as_ref().map(|best| measure(&best.audit.cost));
            let details = [row.label.clone()]
                .into_iter()
                .chain(y.map(|y| row.currency().whole(y)))
                .chain([row.result()])
                .collect();
            let mark = Mark { x: point.values[axis].parse().unwrap_or(0.0), y, proved: row.is_proved(), details };
            let name = label(sweep, point, Some(axis));
            match series.iter_mut().find(|series| series.name == name) {
                Some(series) => series.marks.push(mark),
                None => series.push(Series { name, marks: vec![mark] }),
            }
        }
        series.iter_mut().for_each(|series| series.marks.sort_by(|a, b| a.x.total_cmp(&b.x)));
        let chart = chart::lines(&caption, sweep.axes[axis].setting(), &series);
        (caption, chart)
    };
    let mut costs = rows.iter().filter_map(|row| Some(row.outcome.best.as_ref()?.audit.cost));
    let measures: [Measure; 2] = [("Transport", Cost::transport), ("Objective", Cost::objective)];
    let differ = costs.any(|cost| cost.objective() != cost.transport());
    page.figures(measures.into_iter().take(if differ { 2 } else { 1 }).map(figure));
}
