//! The best plan for each incinerator site: as a table, JSON, CSV, and a page with charts and maps.

use serde_json::{Map, Value, json};
use wasteloc_model::{Choice, Facility, Instance};
use wasteloc_solver::questions::{Host, Ranking};

use super::chart::{self, Dot};
use super::rows::{self, Row};
use super::words::names;
use crate::map::Network;
use crate::number::{decimal, tonnes, whole};
use crate::{Page, Table, cell, plan};

/// How many of the best hosts get a map.
const MAPS: usize = 4;

const EFFICIENT: &str = "A site is efficient if no other is as good on every criterion and better on one.";

/// What `rank` prints.
pub fn text(instance: &Instance, ranking: &Ranking) -> String {
    table(instance, ranking).to_string()
}

/// One offline page, which adds charts of the extra costs and of the frontier, and maps of the best plans.
pub fn html(instance: &Instance, ranking: &Ranking) -> String {
    let rows = rows(instance, ranking);
    let (title, others) = match allows_several(instance) {
        true => ("Sites for an incinerator", "the stations and the other incinerators"),
        false => ("Sites for the incinerator", "the stations"),
    };
    let mut page = Page::new(title);
    page.paragraph(format!("Each site is shown with its own best plan, so {others} move to suit it."));
    rows::add_extra_costs(&mut page, &rows);
    add_frontiers(&mut page, instance, ranking, &rows);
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
        row["exposed"] = host.exposed.into();
        let values = ranking.criteria.iter().map(|it| (it.name.clone(), json!(it.values.get(&host.site))));
        row["criteria"] = values.collect::<Map<_, _>>().into();
        row["efficient"] = host.efficient.into();
        row
    };
    let rows: Value = ranking.hosts.iter().map(row).collect();
    let criteria = ranking.criteria.iter().map(|it| json!({"name": it.name, "more_is_better": it.more_is_better}));
    json!({
        "format_version": plan::FORMAT_VERSION,
        "status": ranking.status.name(),
        "criteria": criteria.collect::<Value>(),
        "rows": rows,
    })
}

/// One row for each host, for a spreadsheet.
pub fn csv(instance: &Instance, ranking: &Ranking) -> String {
    let criteria: Vec<String> = ranking.criteria.iter().map(|criterion| cell::guard(&criterion.name)).collect();
    let mut header =
        [&["name", "population", "extra_cost"][..], &rows::CSV_COLUMNS, &["exposed", "efficient"]].concat();
    header.extend(criteria.iter().map(String::as_str));
    let number = |number: Option<f64>| number.map(|number| number.to_string()).unwrap_or_default();
    let cells = |(host, row): (&Host, Row)| {
        let population = number(instance.sites()[host.site].population);
        let mut cells = vec![cell::guard(&row.label), population, rows::cents(host.extra_cost)];
        cells.extend(rows::csv_cells(&row));
        cells.extend([number(host.exposed), if host.efficient { "yes" } else { "no" }.to_owned()]);
        cells.extend(ranking.criteria.iter().map(|criterion| number(criterion.values.get(&host.site).copied())));
        cells
    };
    cell::csv(&header, ranking.hosts.iter().zip(rows(instance, ranking)).map(cells))
}

fn rows<'a>(instance: &'a Instance, ranking: &'a Ranking) -> Vec<Row<'a>> {
    let row =
        |host: &'a Host| Row { label: instance.sites()[host.site].name.clone(), instance, outcome: &host.outcome };
    ranking.hosts.iter().map(row).collect()
}

fn allows_several(instance: &Instance) -> bool {
    instance.most(Facility::Incinerator) != Some(1)
}

/// A criterion other than the objective.
struct Measure<'a> {
    header: &'a str,
    /// What a chart's axis calls it.
    title: String,
    more_is_better: bool,
    /// One for each host.
    values: Vec<f64>,
    /// The decimals that the values need, up to six.
    places: usize,
}

/// The residents exposed, if they are known, and then the planner's own criteria.
fn measures<'a>(instance: &Instance, ranking: &'a Ranking) -> Vec<Measure<'a>> {
    let exposed = ranking.hosts.iter().map(|host| host.exposed).collect::<Option<_>>().map(|values| {
        let title = format!("Residents within {} km", instance.scenario().exposure_radius);
        Measure::new("Exposed", title, false, values)
    });
    let own = ranking.criteria.iter().map(|criterion| {
        let values = ranking.hosts.iter().map(|host| criterion.values[&host.site]).collect();
        Measure::new(&criterion.name, criterion.name.clone(), criterion.more_is_better, values)
    });
    exposed.into_iter().chain(own).collect()
}

impl<'a> Measure<'a> {
    fn new(header: &'a str, title: String, more_is_better: bool, values: Vec<f64>) -> Self {
        let suffice = |&places: &usize| values.iter().all(|value| format!("{value:.places$}").parse() == Ok(*value));
        Self { header, title, more_is_better, places: (0..6).find(suffice).unwrap_or(6), values }
    }

    fn cell(&self, host: usize) -> String {
        decimal(self.values[host], self.places)
    }
}

/// Adds a chart of the extra cost against each other criterion.
fn add_frontiers(page: &mut Page, instance: &Instance, ranking: &Ranking, rows: &[Row]) {
    let (measures, currency) = (measures(instance, ranking), rows::currency(rows));
    if measures.is_empty() || ranking.hosts.iter().filter(|host| host.extra_cost.is_some()).count() < 2 {
        return;
    }
    let figure = |measure: &Measure| {
        let dot = |(place, (host, row)): (usize, (&Host, &Row))| {
            let extra = host.extra_cost?;
            let mut details = vec![format!("+{} a year, {}", currency.whole(extra), row.result())];
            details.extend(measures.iter().map(|measure| format!("{}: {}", measure.title, measure.cell(place))));
            Some(Dot {
                name: row.label.clone(),
                x: measure.values[place],
                y: extra,
                efficient: host.efficient,
                details,
            })
        };
        let dots: Vec<Dot> = ranking.hosts.iter().zip(rows).enumerate().filter_map(dot).collect();
        let caption = format!("{} and the extra cost, in {currency} a year", measure.title);
        let chart = chart::frontier(&caption, &measure.title, measure.more_is_better, &dots);
        (caption, chart)
    };
    let efficient = names(instance, ranking.hosts.iter().filter(|host| host.efficient).map(|host| host.site));
    page.heading("The efficient sites").paragraph(format!("{efficient}. {EFFICIENT}"));
    page.figures(measures.iter().map(figure));
}

fn table(instance: &Instance, ranking: &Ranking) -> Page {
    let (rows, measures, several) = (rows(instance, ranking), measures(instance, ranking), allows_several(instance));
    let recycling = rows::has_recycling(&rows);
    let mut columns = Table::new().right("Rank").left("Incinerator").right("Population");
    columns = measures.iter().fold(columns, |columns, measure| columns.right(measure.header));
    columns = columns.right(&rows::currency(&rows).header("Extra"));
    if !measures.is_empty() {
        columns = columns.left("Efficient");
    }
    if several {
        columns = columns.right("Takes, t").left("Beside");
    }
    let mut table = rows::plan_columns(columns, &rows);
    for (place, (host, row)) in ranking.hosts.iter().zip(&rows).enumerate() {
        let mut cells = vec![
            host.extra_cost.map_or(String::new(), |_| (place + 1).to_string()),
            row.label.clone(),
            instance.sites()[host.site].population.map(whole).unwrap_or_default(),
        ];
        cells.extend(measures.iter().map(|measure| measure.cell(place)));
        cells.push(host.extra_cost.map(whole).unwrap_or_default());
        cells.extend((!measures.is_empty()).then(|| if host.efficient { "yes" } else { "" }.to_owned()));
        if several {
            let load = host.outcome.best.as_ref().map(|best| tonnes(best.audit.incinerator_load[host.site]));
            cells.extend([
                load.unwrap_or_default(),
                names(instance, row.incinerators().filter(|&site| site != host.site)),
            ]);
        }
        table.row(cells.into_iter().chain(row.cells(recycling)));
    }
    let mut page = Page::new("");
    if rows.is_empty() {
        page.paragraph("No site may host the incinerator.");
    } else {
        page.table(table).paragraph("Costs are for a year. Extra is the objective above that of the best site.");
        add_legend(&mut page, instance, ranking);
    }
    rows::add_notes(&mut page, &rows, ranking.status);
    page
}

/// Says what the columns mean, and why one may be missing.
fn add_legend(page: &mut Page, instance: &Instance, ranking: &Ranking) {
    let has_exposed = ranking.hosts.iter().all(|host| host.exposed.is_some());
    let exposed = format!("Exposed is the population within {} km.", instance.scenario().exposure_radius);
    if has_exposed {
        page.paragraph(format!("{exposed} {EFFICIENT}"));
    } else if !ranking.criteria.is_empty() {
        page.paragraph(EFFICIENT);
    }
    if !has_exposed && instance.sites().iter().any(|site| site.population.is_some()) {
        page.note("Residents exposed are left out, since some sites with waste have no population.");
    }
    let is_fixed = |host: &Host| instance.choice(Facility::Incinerator, host.site) == Choice::Open;
    if instance.scenario().incinerator.is_none() && ranking.hosts.iter().all(is_fixed) {
        page.note("These must be open, and no other may be. To compare sites for one more, raise max-incinerators.");
    }
}
