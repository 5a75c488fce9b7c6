//! A ranking's tables: what it costs to open each site, and what it costs to lose each.

use wasteloc_model::{Choice, Facility, Instance};
use wasteloc_solver::Status;
use wasteloc_solver::questions::{Host, Ranking};

use super::criteria::{EFFICIENT, measures};
use super::{allows_several, host_rows, losses};
use crate::number::{tonnes, whole};
use crate::questions::figures::Figure;
use crate::questions::rows::{self, Row};
use crate::questions::words::{differences, starred, title};
use crate::{Page, Table};

/// The tables that the ranking has rows for, with their legends and notes.
pub(super) fn page(instance: &Instance, ranking: &Ranking) -> Page {
    let facility = ranking.facility;
    let mut all = host_rows(instance, ranking);
    all.extend(losses(instance, ranking).into_iter().map(|(_, row)| row));
    let mut figures = rows::figures(&all);
    let mut page = Page::new("");
    if ranking.hosts.is_empty() {
        page.paragraph("No site may host the incinerator.");
    } else if facility == Facility::Incinerator {
        page.table(openings(instance, ranking, &figures));
        page.paragraph("Costs are for a year. Extra is the objective above that of the best site.");
        add_legend(&mut page, instance, ranking);
        add_losses(&mut page, instance, ranking, &figures);
    } else {
        // What changes is named, so it need not be counted, and the extra cost stands for the objective.
        figures.retain(|figure| {
            !matches!(figure, Figure::Stations | Figure::Centres | Figure::Closed | Figure::Objective)
        });
        if let Some(best) = &ranking.best.best {
            let objective = rows::currency(&all).whole(best.audit.cost.objective());
            page.paragraph(format!("Extra is the objective above that of the best plan, which is {objective} a year."));
        }
        add_losses(&mut page, instance, ranking, &figures);
        if ranking.hosts.iter().any(|host| is_listed(ranking, host)) {
            page.heading(format!("What it costs to open each {facility} (* is new)"));
            page.table(openings(instance, ranking, &figures));
        }
        add_legend(&mut page, instance, ranking);
    }
    rows::add_legend(&mut page, &figures);
    // A facility that no plan can do without is a finding, and calls for no note.
    all.retain(|row| {
        row.outcome.status != Status::Infeasible
            || ranking.best.status == Status::Infeasible
            || facility == Facility::Incinerator
    });
    rows::add_notes(&mut page, &all, ranking.status);
    page
}

/// A station or a centre of the best plan costs nothing to open, so it is listed for that only if there are criteria to weigh.
fn is_listed(ranking: &Ranking, host: &Host) -> bool {
    ranking.facility == Facility::Incinerator || host.loss.is_none() || !ranking.criteria.is_empty()
}

/// The tonnes that the host takes in its own plan.
fn load(ranking: &Ranking, host: &Host) -> String {
    host.outcome.best.as_ref().map_or(String::new(), |best| tonnes(best.audit.loads(ranking.facility)[host.site]))
}

/// How the facilities of `row` differ from those of the best plan.
fn changes(ranking: &Ranking, row: &Row) -> String {
    let plans = ranking.best.best.as_ref().zip(row.plan());
    plans.map_or(String::new(), |(best, plan)| differences(row.instance, &best.plan, plan).join(", and "))
}

fn openings(instance: &Instance, ranking: &Ranking, figures: &[Figure]) -> Table {
    let rows = host_rows(instance, ranking);
    let measures = measures(instance, ranking);
    let currency = rows::currency(&rows);
    let is_plant = ranking.facility == Facility::Incinerator;
    let mut columns = Table::new().right("Rank").left(title(ranking.facility));
    if is_plant {
        columns = columns.right("Population");
    }
    columns = measures.iter().fold(columns, |columns, measure| columns.right(measure.header));
    columns = columns.right(&currency.header("Extra"));
    if !measures.is_empty() {
        columns = columns.left("Efficient");
    }
    let has_company = !is_plant || allows_several(instance);
    if has_company {
        columns = columns.right("Takes, t").left(if is_plant { "Beside" } else { "Against the best plan" });
    }
    let mut table = rows::plan_columns(columns, figures, currency);
    let listed = ranking.hosts.iter().zip(&rows).enumerate().filter(|(_, (host, _))| is_listed(ranking, host));
    for ((place, (host, row)), rank) in listed.zip(1_usize..) {
        let mut cells = vec![host.extra_cost.map_or(String::new(), |_| rank.to_string())];
        if is_plant {
            cells.extend([row.label.clone(), instance.sites()[host.site].population.map(whole).unwrap_or_default()]);
        } else {
            cells.push(starred(instance, ranking.facility, [host.site]));
        }
        cells.extend(measures.iter().map(|measure| measure.cell(place)));
        cells.push(host.extra_cost.map(whole).unwrap_or_default());
        cells.extend((!measures.is_empty()).then(|| if host.efficient { "yes" } else { "" }.to_owned()));
        if has_company {
            let beside = || instance.names(row.incinerators().filter(|&site| site != host.site));
            cells.extend([load(ranking, host), if is_plant { beside() } else { changes(ranking, row) }]);
        }
        table.row(cells.into_iter().chain(row.cells(figures)));
    }
    table
}

fn add_losses(page: &mut Page, instance: &Instance, ranking: &Ranking, figures: &[Figure]) {
    let facility = ranking.facility;
    let losses = losses(instance, ranking);
    let Some((_, first)) = losses.first() else { return };
    let currency = first.currency();
    let columns = Table::new().right("Rank").left(title(facility)).right(&currency.header("Extra")).right("Takes, t");
    let mut table = rows::plan_columns(columns.left("Against the best plan"), figures, currency);
    for ((host, row), rank) in losses.iter().zip(1_usize..) {
        let extra = host.loss.as_ref().and_then(|loss| loss.extra_cost);
        let cells = [
            extra.map_or(String::new(), |_| rank.to_string()),
            starred(instance, facility, [host.site]),
            extra.map(whole).unwrap_or_default(),
            load(ranking, host),
            if row.outcome.status == Status::Infeasible {
                "no plan can do without it".into()
            } else {
                changes(ranking, row)
            },
        ];
        table.row(cells.into_iter().chain(row.cells(figures)));
    }
    let subject = match facility {
        Facility::Incinerator => "existing incinerator of the best plan".to_owned(),
        _ => format!("{facility} of the best plan (* is new)"),
    };
    page.heading(format!("What it costs to lose each {subject}")).table(table);
    let would_save = |(host, _): &(&Host, Row)| {
        instance.choice(facility, host.site) == Choice::Open
            && host.loss.as_ref().is_some_and(|loss| loss.extra_cost.is_some_and(|extra| extra <= -0.5))
    };
    if losses.iter().any(would_save) {
        page.note(format!(
            "Closing a {facility} whose extra is negative would save. To allow that, give --may-close {facility}."
        ));
    }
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
    let facility = ranking.facility;
    let is_plant = facility == Facility::Incinerator;
    if is_plant && !has_exposed && instance.sites().iter().any(|site| site.population.is_some()) {
        page.note("Residents exposed are left out, since some sites with waste have no population.");
    }
    let is_fixed = |host: &Host| instance.choice(facility, host.site) == Choice::Open;
    if !ranking.hosts.iter().all(is_fixed) {
        return;
    }
    if is_plant && instance.scenario().incinerator.is_none() {
        page.note("These must be open, and no other may be. To compare sites for one more, raise max-incinerators.");
    } else if !is_plant && (0..instance.sites().len()).any(|site| instance.choice(facility, site) == Choice::Free) {
        page.note(format!("No other may open beside these. To compare sites for one more, raise max-{facility}s."));
    }
}
