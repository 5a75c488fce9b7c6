//! The best plan with and without a facility at each site: as tables, JSON, CSV, and a page with charts and maps.

mod criteria;
mod tables;

use serde_json::{Map, Value, json};
use wasteloc_model::{Facility, Instance};
use wasteloc_solver::questions::{Host, Ranking};
use wasteloc_solver::{CheckedPlan, Status};

use super::rows::{self, Row};
use super::words::limit;
use crate::map::Network;
use crate::number::{Currency, count, listed};
use crate::plan::{Account, Baseline};
use crate::{Page, cell, plan};

/// How many of the best hosts get a map.
const MAPS: usize = 4;

/// What `rank` prints.
pub fn text(instance: &Instance, ranking: &Ranking) -> String {
    text_against(instance, ranking, None)
}

pub(super) fn text_against(instance: &Instance, ranking: &Ranking, baseline: Option<&Baseline>) -> String {
    tables::page(instance, ranking).append(best_against(instance, ranking, baseline)).to_string()
}

/// What the best plan changes from the `baseline`. Empty without either.
fn best_against(instance: &Instance, ranking: &Ranking, baseline: Option<&Baseline>) -> Page {
    let changes = |(best, baseline): (&CheckedPlan, _)| {
        Account::new(instance, &best.plan).with_baseline(baseline).against_baseline("What the best plan does")
    };
    ranking.best.best.as_ref().zip(baseline).map_or(Page::new(""), changes)
}

/// One offline page, which adds charts of the extra costs and of the frontier, and maps of the best plans.
pub fn html(instance: &Instance, ranking: &Ranking) -> String {
    html_against(instance, ranking, None)
}

pub(super) fn html_against(instance: &Instance, ranking: &Ranking, baseline: Option<&Baseline>) -> String {
    let mut page = match ranking.facility {
        Facility::Incinerator => incinerator_figures(instance, ranking),
        _ => figures(instance, ranking),
    };
    page.append(tables::page(instance, ranking)).append(best_against(instance, ranking, baseline));
    rows::add_settings(&mut page, instance, &[]);
    page.html()
}

/// The top of a page on incinerators.
fn incinerator_figures(instance: &Instance, ranking: &Ranking) -> Page {
    let rows = host_rows(instance, ranking);
    let (title, others) = match allows_several(instance) {
        true => ("Sites for an incinerator", "the stations and the other incinerators"),
        false => ("Sites for the incinerator", "the stations"),
    };
    let mut page = Page::new(title);
    page.paragraph(format!("Each site is shown with its own best plan, so {others} move to suit it."));
    rows::add_extra_costs(&mut page, &rows);
    criteria::add_frontiers(&mut page, instance, ranking, &rows);
    rows::add_maps(&mut page, "The best sites", Network::Waste, &rows.iter().take(MAPS).collect::<Vec<_>>());
    page.heading("Every site");
    page
}

/// The top of a page on stations or centres.
fn figures(instance: &Instance, ranking: &Ranking) -> Page {
    let facility = ranking.facility;
    let rows = host_rows(instance, ranking);
    let losses = losses(instance, ranking);
    let mut page = Page::new(&format!("What each {facility} is worth"));
    page.paragraph("Each site is opened or closed in turn, and all the other facilities move to suit that.");
    page.list(findings(instance, ranking, &losses));
    let to_lose = losses.iter().filter_map(|(host, row)| Some((row, host.loss.as_ref()?.extra_cost?)));
    let others = ranking.hosts.iter().zip(&rows).filter(|(host, _)| host.loss.is_none());
    let to_open = others.filter_map(|(host, row)| Some((row, host.extra_cost?)));
    let charts = [
        rows::bars("The extra cost of losing each, a year", to_lose.collect()),
        rows::bars("The extra cost of opening each, a year", to_open.collect()),
    ];
    if charts.iter().any(Option::is_some) {
        page.figures(charts.into_iter().flatten());
    }
    criteria::add_frontiers(&mut page, instance, ranking, &rows);
    let network = if facility == Facility::Centre { Network::Recycling } else { Network::Waste };
    let best = Row { label: "The best plan".into(), instance, outcome: &ranking.best };
    let without = losses.iter().take(MAPS - 1).map(|(_, row)| Row { label: format!("Without {}", row.label), ..*row });
    let mapped: Vec<Row> = [best].into_iter().chain(without).collect();
    rows::add_maps(&mut page, "The best plan, and the cheapest losses", network, &mapped.iter().collect::<Vec<_>>());
    page.heading("Every site");
    page
}

/// What the tables come to, in a few sentences.
fn findings(instance: &Instance, ranking: &Ranking, losses: &[(&Host, Row)]) -> Vec<String> {
    let Some(best) = &ranking.best.best else { return vec![plan::verdict_under(instance.scenario(), &ranking.best)] };
    let currency = Currency::of(instance.scenario());
    let worth = |what: &str, host: &Host, extra: f64| {
        let name = &instance.sites()[host.site].name;
        let effect = if extra > -0.5 { "adds" } else { "saves" };
        format!("The {what} is {name}. That {effect} {} a year.", currency.whole(extra.abs()))
    };
    let open = count(best.plan.hosts(ranking.facility).len(), ranking.facility.noun());
    let bill = currency.whole(best.audit.cost.total());
    let mut sentences = vec![format!("The best plan has {open}, and its whole bill is {bill} a year.")];
    let priced: Vec<(&Host, f64)> =
        losses.iter().filter_map(|(host, _)| Some((*host, host.loss.as_ref()?.extra_cost?))).collect();
    sentences.extend(priced.first().map(|&(host, extra)| worth("cheapest to lose", host, extra)));
    sentences.extend(priced.iter().skip(1).next_back().map(|&(host, extra)| worth("dearest to lose", host, extra)));
    let needed = losses.iter().filter(|(_, row)| row.outcome.status == Status::Infeasible);
    let needed: Vec<&str> = needed.map(|(_, row)| row.label.as_str()).collect();
    sentences.extend((!needed.is_empty()).then(|| format!("Every plan needs {}.", listed(&needed))));
    let mut others = ranking.hosts.iter().filter(|host| !best.plan.hosts(ranking.facility).contains(&host.site));
    sentences.extend(others.find_map(|host| Some(worth("cheapest other to have open", host, host.extra_cost?))));
    sentences.extend(limit(ranking.status).map(|limit| format!("{limit} left some of this unproved.")));
    let steering = plan::steering(instance.scenario());
    sentences.extend(steering.map(|terms| format!("These extra costs are of the objective, which includes {terms}.")));
    sentences
}

/// What `rank --json` prints. Each of `rows` is as `solve --json` gives it, with the host's figures added.
pub fn json(instance: &Instance, ranking: &Ranking) -> Value {
    let row = |host: &Host| {
        let site = &instance.sites()[host.site];
        let mut row = plan::json(instance, &host.outcome);
        if ranking.facility == Facility::Incinerator {
            row["incinerator"] = site.name.as_str().into();
            row["settings"]["incinerator"] = site.name.as_str().into();
        }
        row["extra_cost"] = host.extra_cost.into();
        row["population"] = site.population.into();
        row["exposed"] = host.exposed.into();
        let values = ranking.criteria.iter().map(|it| (it.name.clone(), json!(it.values.get(&host.site))));
        row["criteria"] = values.collect::<Map<_, _>>().into();
        row["efficient"] = host.efficient.into();
        row["name"] = site.name.as_str().into();
        row["existing"] = instance.exists(ranking.facility, host.site).into();
        row["cost_to_lose"] = host.loss.as_ref().and_then(|loss| loss.extra_cost).into();
        row["without"] = host.loss.as_ref().map(|loss| plan::json(instance, &loss.outcome)).into();
        row
    };
    let rows: Value = ranking.hosts.iter().map(row).collect();
    let criteria = ranking.criteria.iter().map(|it| json!({"name": it.name, "more_is_better": it.more_is_better}));
    json!({
        "format_version": plan::FORMAT_VERSION,
        "status": ranking.status.name(),
        "kind": ranking.facility,
        "criteria": criteria.collect::<Value>(),
        "rows": rows,
    })
}

/// The same with the `baseline`, and the `changes` from it to the best plan.
pub(super) fn json_against(instance: &Instance, ranking: &Ranking, baseline: Option<&Baseline>) -> Value {
    let mut json = json(instance, ranking);
    plan::add_baseline(&mut json, instance, ranking.best.best.as_ref().map(|best| &best.plan), baseline);
    json
}

/// One row for each host, for a spreadsheet.
pub fn csv(instance: &Instance, ranking: &Ranking) -> String {
    let criteria: Vec<String> = ranking.criteria.iter().map(|criterion| cell::guard(&criterion.name)).collect();
    let mut header =
        [&["name", "population", "extra_cost"][..], &rows::CSV_COLUMNS, &["exposed", "efficient"]].concat();
    header.extend(criteria.iter().map(String::as_str));
    header.extend(["existing", "cost_to_lose", "status_without"].into_iter().chain(rows::LAST_CSV_COLUMNS));
    let number = |number: Option<f64>| number.map(|number| number.to_string()).unwrap_or_default();
    let cells = |(host, row): (&Host, Row)| {
        let population = number(instance.sites()[host.site].population);
        let mut cells = vec![cell::guard(&row.label), population, rows::cents(host.extra_cost)];
        cells.extend(rows::csv_cells(&row));
        cells.extend([number(host.exposed), cell::yes_or_no(host.efficient)]);
        cells.extend(ranking.criteria.iter().map(|criterion| number(criterion.values.get(&host.site).copied())));
        cells.extend([
            cell::yes_or_no(instance.exists(ranking.facility, host.site)),
            rows::cents(host.loss.as_ref().and_then(|loss| loss.extra_cost)),
            host.loss.as_ref().map_or("", |loss| loss.outcome.status.name()).to_owned(),
        ]);
        cells.extend(rows::last_csv_cells(&row));
        cells
    };
    cell::csv(&header, ranking.hosts.iter().zip(host_rows(instance, ranking)).map(cells))
}

fn host_rows<'a>(instance: &'a Instance, ranking: &'a Ranking) -> Vec<Row<'a>> {
    let row =
        |host: &'a Host| Row { label: instance.sites()[host.site].name.clone(), instance, outcome: &host.outcome };
    ranking.hosts.iter().map(row).collect()
}

/// The hosts that have a loss, each with the solve without it, the cheapest to lose first.
fn losses<'a>(instance: &'a Instance, ranking: &'a Ranking) -> Vec<(&'a Host, Row<'a>)> {
    let loss = |host: &'a Host| {
        let label = instance.sites()[host.site].name.clone();
        Some((host, Row { label, instance, outcome: &host.loss.as_ref()?.outcome }))
    };
    let mut losses: Vec<_> = ranking.hosts.iter().filter_map(loss).collect();
    let objective = |row: &Row| row.outcome.objective.unwrap_or(f64::INFINITY);
    losses.sort_by(|a, b| objective(&a.1).total_cmp(&objective(&b.1)));
    losses
}

fn allows_several(instance: &Instance) -> bool {
    instance.most(Facility::Incinerator) != Some(1)
}
