//! A plan year by year: in words, as a table, as charts and as CSV. Years count from 1.

use wasteloc_model::Year;

use super::contrast::Contrast;
use super::sheets::{TRUCK_COLUMNS, amount};
use crate::chart::{self, Mark, Series};
use crate::number::{decimal, tonnes, whole};
use crate::view::{View, capitalised};
use crate::{Svg, Table, cell};

/// One row for each year, with the parts of its bill, and the baseline's bill and CO2 if there is one.
pub(super) fn csv(view: &View, contrast: Option<&Contrast>) -> String {
    let money = ["transport", "fees", "running", "capital", "bill", "present_value"];
    let mut header = [&["year", "tonnes", "waste", "recyclables"][..], &money, &TRUCK_COLUMNS].concat();
    header.extend(contrast.iter().flat_map(|_| ["baseline_bill", "baseline_co2"]));
    let row = |(place, year): (usize, &Year)| {
        let cost = year.cost;
        let trucks = year.trucks();
        let by_km = |view: &View, figure: f64| view.knows_all_km().then_some(figure);
        let tonnes = [(place + 1) as f64, year.waste + year.recyclables, year.waste, year.recyclables];
        let money = [cost.transport(), cost.fees, cost.running, cost.capital, cost.total(), year.weight * cost.total()];
        let mut figures: Vec<Option<f64>> = tonnes.into_iter().chain(money).map(Some).collect();
        figures.extend([Some(trucks.trips), by_km(view, trucks.km), Some(trucks.hours), by_km(view, year.co2.total())]);
        if let Some(Contrast { before, .. }) = contrast {
            let year = &before.audit.years[place];
            figures.extend([Some(year.cost.total()), by_km(before, year.co2.total())]);
        }
        figures.into_iter().map(amount)
    };
    cell::csv(&header, view.audit.years.iter().enumerate().map(row))
}

/// What "a year" means where there are several.
pub(super) fn meaning(view: &View) -> String {
    let scenario = view.instance.scenario();
    let rate = |share: f64| format!("{}%", (1e8 * share.abs()).round() / 1e6);
    let tonnes = match scenario.growth {
        0.0 => "stay the same".to_owned(),
        growth => format!("{} by {} a year", if growth > 0.0 { "grow" } else { "fall" }, rate(growth)),
    };
    let discount = match scenario.discount {
        0.0 => "undiscounted".to_owned(),
        discount => format!("discounted at {} a year", rate(discount)),
    };
    format!(
        "The plan serves {} years, in which the tonnes {tonnes}. Its bills come to a present value of {}, {discount}. \
         Each sum \"a year\" is the level amount with the same present value.",
        scenario.years,
        view.currency().whole(view.audit.present_value)
    )
}

pub(super) fn table(view: &View, contrast: Option<&Contrast>) -> Table {
    let money = |title: &str| view.currency().header(title);
    let mut table = Table::new().right("Year").right("Tonnes").right(&money("Bill")).right(&money("Present value"));
    if view.knows_all_km() {
        table = table.right("CO2, t");
    }
    if let Some(contrast) = contrast {
        table = table.right(&money(&format!("Bill of {}", contrast.baseline.network()))).right(&money("Saving"));
    }
    let cells = |title: String, years: std::ops::Range<usize>| {
        let sum =
            |view: &View, figure: fn(&Year) -> f64| view.audit.years[years.clone()].iter().map(figure).sum::<f64>();
        let bill = |view: &View| sum(view, |year| year.cost.total());
        let mut cells = vec![title, tonnes(sum(view, |year| year.waste + year.recyclables)), whole(bill(view))];
        cells.push(whole(sum(view, |year| year.weight * year.cost.total())));
        cells.extend(view.knows_all_km().then(|| decimal(sum(view, |year| year.co2.total()), 1)));
        cells.extend(contrast.iter().flat_map(|it| [bill(&it.before), bill(&it.before) - bill(view)]).map(whole));
        cells
    };
    for year in 0..view.audit.years.len() {
        table.row(cells((year + 1).to_string(), year..year + 1));
    }
    table.total(cells("All".to_owned(), 0..view.audit.years.len()));
    table
}

/// The bill in each year, and beside it the saving so far or else the tonnes. Each has its caption.
pub(super) fn charts(view: &View, contrast: Option<&Contrast>) -> Vec<(String, Svg)> {
    let currency = view.currency();
    let curve = |name: &str, values: Vec<f64>, words: &dyn Fn(f64) -> String| {
        let mark = |(value, year): (f64, u32)| {
            let details = vec![format!("{name}, year {year}"), words(value)];
            Mark { x: year.into(), y: Some(value), proved: true, details }
        };
        Series { name: name.to_owned(), marks: values.into_iter().zip(1..).map(mark).collect() }
    };
    let money = |amount: f64| currency.whole(amount);
    let bills = |view: &View| view.audit.years.iter().map(|year| year.cost.total()).collect();
    let mut curves = vec![curve("The plan", bills(view), &money)];
    curves.extend(contrast.map(|it| curve(&capitalised(it.baseline.network()), bills(&it.before), &money)));
    let mut charts = vec![(currency.header("The bill in each year"), curves)];
    if let Some(contrast) = contrast {
        let saved = curve("Saved so far", contrast.saved_so_far(view), &money);
        charts.push((currency.header("Saved so far, at present value"), vec![saved]));
    } else if view.grows() {
        let amounts = view.audit.years.iter().map(|year| year.waste + year.recyclables).collect();
        charts.push(("Tonnes in each year".to_owned(), vec![curve("Hauled", amounts, &|it| tonnes(it) + " t")]));
    }
    charts.into_iter().map(|(caption, curves)| (caption.clone(), chart::lines(&caption, "Year", &curves))).collect()
}
