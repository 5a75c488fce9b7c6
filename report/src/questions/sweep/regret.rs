//! Which set of facilities is safest: as sections of a sweep's page, as JSON and as CSV. Sets are numbered from the safest.

use serde_json::{Value, json};
use wasteloc_model::{Facility, Instance};
use wasteloc_solver::Status;
use wasteloc_solver::questions::{Axis, Bet, Point, Regret, Sweep, Trial};

use super::{axis_columns, label, value_cells, values};
use crate::chart::{self, Bar};
use crate::map::{self, Network};
use crate::number::{Currency, count, tonnes, whole};
use crate::questions::rows::cents;
use crate::questions::words::limit;
use crate::view::{KINDS, closed};
use crate::{Page, Table, cell};

/// The most sets that get a row, and a column.
const MAX_ROWS: usize = 25;
const MAX_COLUMNS: usize = 6;

/// One facility of a set.
#[derive(Clone, Copy, PartialEq)]
struct Built {
    facility: Facility,
    site: usize,
    /// Where it is built at one of the sizes.
    capacity: Option<f64>,
}

/// The point that a set came from.
fn home<'a>(sweep: &'a Sweep, bet: &Bet) -> &'a Point {
    &sweep.points[bet.best_at[0]]
}

fn facilities(sweep: &Sweep, bet: &Bet) -> Vec<Built> {
    let instance = &home(sweep, bet).instance;
    let built = |facility, site| Built { facility, site, capacity: bet.layout.capacity(instance, facility, site) };
    KINDS.into_iter().flat_map(|facility| bet.layout.hosts(facility).map(move |site| built(facility, site))).collect()
}

/// One phrase for each kind, such as "stations at Ash, Elm (15,000 t)".
fn in_words(instance: &Instance, facilities: &[Built]) -> Vec<String> {
    let name = |built: &Built| {
        let size = built.capacity.map(|capacity| format!(" ({} t)", tonnes(capacity)));
        format!("{}{}", instance.sites()[built.site].name, size.unwrap_or_default())
    };
    let phrase = |kind: &[Built]| {
        let names: Vec<String> = kind.iter().map(name).collect();
        format!("{}{} at {}", kind[0].facility, if kind.len() > 1 { "s" } else { "" }, names.join(", "))
    };
    facilities.chunk_by(|a, b| a.facility == b.facility).map(phrase).collect()
}

/// What `bet` has that `base` has not, and what it lacks.
fn difference(sweep: &Sweep, base: &Bet, bet: &Bet) -> String {
    let only = |word: &str, these: &Bet, not: &Bet| {
        let mut own = facilities(sweep, these);
        let others = facilities(sweep, not);
        own.retain(|built| !others.contains(built));
        let phrases = in_words(&home(sweep, these).instance, &own);
        (!own.is_empty()).then(|| format!("{word} {}", phrases.join(", and ")))
    };
    only("adds", bet, base).into_iter().chain(only("drops", base, bet)).collect::<Vec<_>>().join(", and ")
}

/// The verdict, the safest set, and tables of all the sets and of their extra costs. Empty unless regret was asked for.
pub(super) fn page(sweep: &Sweep) -> Page {
    let mut page = Page::new("");
    let Some(regret) = &sweep.regret else { return page };
    page.heading("Which facilities are safest");
    let Some(first) = regret.bets.first() else {
        page.paragraph("No point has a plan, so there are no facilities to compare.");
        return page;
    };
    let Point { instance, outcome, .. } = home(sweep, first);
    let currency = Currency::of(instance.scenario());
    page.paragraph(
        "Each point of the sweep is one possible future. A set of facilities is safe if it costs little more than the best \
         in all of them.",
    );
    page.paragraph(verdict(sweep, regret, currency));
    page.list(in_words(instance, &facilities(sweep, first)));
    let closures = outcome.best.iter().flat_map(|best| closed(instance, &best.plan));
    let closures: Vec<Built> = closures.map(|(facility, site)| Built { facility, site, capacity: None }).collect();
    if !closures.is_empty() {
        page.paragraph(format!("It closes the {}.", in_words(instance, &closures).join(", and the ")));
    }
    if let Some(limit) = limit(sweep.status) {
        page.note(format!("{limit} left some costs unproved, so another set may be safer."));
    }
    if regret.bets.len() > 1 {
        add_chart(&mut page, regret, currency);
        page.table(sets(sweep, regret, currency));
        page.heading(currency.header("The extra cost of each set at each point")).table(extra_costs(sweep, regret));
        page.paragraph(
            "Each set keeps its facilities and sizes, and gets its best assignments at each point. Extra is its objective \
             above that point's best, for a year. It cannot serve a point where it would break a capacity, a limit, a count \
             or a budget.",
        );
        if regret.bets.len() > MAX_COLUMNS {
            page.note(format!(
                "Only the safest of the {} sets are shown here. The JSON and the CSV have all.",
                regret.bets.len()
            ));
        }
    }
    if let Some(best) = &outcome.best {
        let caption = format!("Set 1, with its hauls for {}", label(sweep, home(sweep, first), None));
        let panel = |&network| Some((&caption, map::panel(instance, &best.plan, network)?));
        let maps: Vec<_> = Network::of(&best.plan).iter().filter_map(panel).collect();
        if !maps.is_empty() {
            page.figures(maps);
        }
    }
    page
}

fn verdict(sweep: &Sweep, regret: &Regret, currency: Currency) -> String {
    let first = &regret.bets[0];
    let (point, extra) = first.worst();
    let sets = count(regret.bets.len(), "set");
    if regret.safest().is_none() {
        let points = count(first.unserved, "point");
        return format!(
            "Of {sets} of facilities, none is known to serve every point. Set 1 comes nearest, and leaves {points} unserved:"
        );
    }
    match regret.bets.len() {
        1 => "Every point that has a plan has the same facilities, so there is nothing to regret:".to_owned(),
        _ if whole(extra) == "0" => {
            format!("Of {sets} of facilities, set 1 is the safest. It is as good as the best at every point:")
        }
        _ => format!(
            "Of {sets} of facilities, set 1 is the safest. At worst, with {}, it costs {} a year more than the best:",
            label(sweep, &sweep.points[point], None),
            currency.whole(extra)
        ),
    }
}

/// Adds bars for the worst extra costs of the sets that serve every point.
fn add_chart(page: &mut Page, regret: &Regret, currency: Currency) {
    let bar = |(bet, number): (&Bet, usize)| {
        let value = bet.worst().1;
        let proved = bet.trials.iter().all(|trial| limit(trial.status).is_none());
        Bar { label: format!("Set {number}"), value, text: format!("+{}", currency.whole(value)), proved }
    };
    let bars: Vec<Bar> = regret.bets.iter().zip(1..=MAX_ROWS).filter(|(bet, _)| bet.unserved == 0).map(bar).collect();
    if bars.len() > 1 {
        let caption = "The worst extra cost a year, of each set that serves every point";
        page.figures([(caption, chart::bars(caption, &bars))]);
    }
}

fn sets(sweep: &Sweep, regret: &Regret, currency: Currency) -> Table {
    let worst = currency.header("Worst extra");
    let mut table = Table::new().right("Set").right(&worst).right("Best at").left("Against set 1");
    for (bet, number) in regret.bets.iter().zip(1..=MAX_ROWS) {
        let worst = match bet.unserved {
            0 => whole(bet.worst().1),
            unserved => format!("{unserved} unserved"),
        };
        table.row([
            number.to_string(),
            worst,
            count(bet.best_at.len(), "point"),
            difference(sweep, &regret.bets[0], bet),
        ]);
    }
    table
}

fn extra_costs(sweep: &Sweep, regret: &Regret) -> Table {
    let shown = &regret.bets[..regret.bets.len().min(MAX_COLUMNS)];
    let mut table = (1..=shown.len()).fold(axis_columns(sweep), |table, number| table.right(&format!("Set {number}")));
    let cell = |trial: Trial| match (trial.extra_cost, trial.status) {
        (Some(extra), Status::Optimal) => whole(extra),
        (Some(extra), _) => format!("? {}", whole(extra)),
        (None, Status::Infeasible) => "cannot serve".to_owned(),
        (None, _) => "not known".to_owned(),
    };
    for (place, point) in
        sweep.points.iter().enumerate().filter(|(_, point)| point.outcome.status != Status::Infeasible)
    {
        table.row(point.values.iter().cloned().chain(shown.iter().map(|bet| cell(bet.trials[place]))));
    }
    table
}

pub(super) fn json(sweep: &Sweep, regret: &Regret) -> Value {
    let values: Vec<Value> = sweep.points.iter().map(|point| values(sweep, point)).collect();
    let set = |(bet, number): (&Bet, usize)| {
        let instance = &home(sweep, bet).instance;
        let facility = |Built { facility, site, capacity }| {
            let name = &instance.sites()[site].name;
            json!({"facility": facility, "name": name, "existing": instance.exists(facility, site), "size": capacity})
        };
        let trial = |(trial, values): (&Trial, &Value)| json!({"values": values, "status": trial.status.name(), "objective": trial.objective, "extra_cost": trial.extra_cost});
        json!({
            "set": number,
            "facilities": facilities(sweep, bet).into_iter().map(facility).collect::<Value>(),
            "worst_extra_cost": (bet.unserved == 0).then(|| bet.worst().1),
            "unserved": bet.unserved,
            "best_at": bet.best_at,
            "points": bet.trials.iter().zip(&values).map(trial).collect::<Value>(),
        })
    };
    json!({"safest": regret.safest().map(|_| 1), "sets": regret.bets.iter().zip(1..).map(set).collect::<Value>()})
}

/// One row for each set of facilities at each point, for a spreadsheet. `None` unless regret was asked for.
pub fn csv(sweep: &Sweep) -> Option<String> {
    let settings = sweep.axes.iter().map(Axis::setting);
    let header: Vec<&str> = ["set"].into_iter().chain(settings).chain(["status", "objective", "extra_cost"]).collect();
    let mut rows = Vec::new();
    for (bet, number) in sweep.regret.as_ref()?.bets.iter().zip(1_usize..) {
        for (point, trial) in sweep.points.iter().zip(&bet.trials) {
            let figures = [trial.status.name().to_owned(), cents(trial.objective), cents(trial.extra_cost)];
            rows.push([number.to_string()].into_iter().chain(value_cells(point)).chain(figures).collect::<Vec<_>>());
        }
    }
    Some(cell::csv(&header, rows))
}
