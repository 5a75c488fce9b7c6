//! The best plan for each incinerator site: as a table, JSON, CSV, and a page with a chart and maps.

use serde_json::{Value, json};
use wasteloc_model::Instance;
use wasteloc_solver::questions::{Host, Ranking};

use super::rows::{self, Row};
use crate::map::Network;
use crate::number::whole;
use crate::{Page, Table, cell, plan};

/// How many of the best hosts get a map.
const MAPS: usize = 4;

/// What `rank` prints.
pub fn text(instance: &Instance, ranking: &Ranking) -> String {
    table(instance, ranking).to_string()
}

/// One offline page, which adds a chart of the extra costs and maps of the best plans.
pub fn html(instance: &Instance, ranking: &Ranking) -> String {
    let rows = rows(instance, ranking);
    let mut page = Page::new("Sites for the incinerator");
    page.paragraph("Each site is shown with its own best plan, so the stations move to suit it.");
    rows::add_extra_costs(&mut page, &rows);
    rows::add_maps(&mut page, "The best sites", Network::Waste, &rows.iter().take(MAPS).collect::<Vec<_>>());
    page.heading("Every site").append(table(instance, ranking));
    rows::add_settings(&mut page, instance, &[]);
    page.html()
}

/// What `rank --json` prints. Each of `rows` is as `solve --json` gives it, with the host's figures added.
pub fn json(instance: &Instance, ranking: &Ranking) -> Value {
    let row = |host: &Host| {
        let (mut row, site) = (plan::json(instance, &host.outcome), &instance.sites()[host.site]);
        row["incinerator"] = site.name.as_str().into();
        row["settings"]["incinerator"] = site.name.as_str().into();
        row["extra_cost"] = host.extra_cost.into();
        row["population"] = site.population.into();
        row
    };
    let rows: Value = ranking.hosts.iter().map(row).collect();
    json!({"format_version": plan::FORMAT_VERSION, "status": ranking.status.name(), "rows": rows})
}

/// One row for each host, for a spreadsheet.
pub fn csv(instance: &Instance, ranking: &Ranking) -> String {
    let header = [&["name", "population", "extra_cost"][..], &rows::CSV_COLUMNS].concat();
    let cells = |(host, row): (&Host, Row)| {
        let population = instance.sites()[host.site].population.map_or(String::new(), |people| people.to_string());
        [cell::guard(&row.label), population, rows::cents(host.extra_cost)].into_iter().chain(rows::csv_cells(&row))
    };
    cell::csv(&header, ranking.hosts.iter().zip(rows(instance, ranking)).map(cells))
}

fn rows<'a>(instance: &'a Instance, ranking: &'a Ranking) -> Vec<Row<'a>> {
    let row =
        |host: &'a Host| Row { label: instance.sites()[host.site].name.clone(), instance, outcome: &host.outcome };
    ranking.hosts.iter().map(row).collect()
}

fn table(instance: &Instance, ranking: &Ranking) -> Page {
    let rows = rows(instance, ranking);
    let recycling = rows::has_recycling(&rows);
    let columns = Table::new()
        .right("Rank")
        .left("Incinerator")
        .right("Population")
        .right(&rows::currency(&rows).header("Extra"));
    let mut table = rows::plan_columns(columns, &rows);
    for ((host, row), place) in ranking.hosts.iter().zip(&rows).zip(1..) {
        let cells = [
            host.extra_cost.map_or(String::new(), |_| format!("{place}")),
            row.label.clone(),
            instance.sites()[host.site].population.map(whole).unwrap_or_default(),
            host.extra_cost.map(whole).unwrap_or_default(),
        ];
        table.row(cells.into_iter().chain(row.cells(recycling)));
    }
    let mut page = Page::new("");
    if rows.is_empty() {
        page.paragraph("No site may host the incinerator.");
    } else {
        page.table(table).paragraph("Costs are for a year. Extra is the objective above that of the best site.");
    }
    rows::add_notes(&mut page, &rows, ranking.status);
    page
}
