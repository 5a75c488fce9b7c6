//! What the trucks do and emit in the first year, and which figures rest on our defaults.

use serde_json::{Value, json};
use wasteloc_model::{Leg, Scenario, Truck, TruckWork};

use super::settings::unit;
use crate::number::{decimal, listed, whole};
use crate::view::{View, capitalised, cargo};
use crate::{Page, Table};

/// A setting that was not given, though a figure depends on it.
struct Assumption {
    setting: String,
    value: f64,
    /// The figures that rest on it.
    bears_on: &'static str,
    source: &'static str,
}

const FROM_THE_REPORT: &str = "Ercole and Reyes Salazar (2021)";
const ROUND_FIGURE: &str = "a round figure of wasteloc's own";

fn assumptions(view: &View) -> Vec<Assumption> {
    let scenario = view.instance.scenario();
    let mut assumptions = Vec::new();
    for truck in Truck::ALL.into_iter().filter(|&truck| view.first_year().truck(truck).trips > 0.0) {
        let terms = scenario.truck(truck);
        let [is_by_trip, is_by_hour] = [terms.km_cost + terms.hour_cost > 0.0, terms.hour_cost > 0.0];
        let trips = if is_by_trip { "transport, trips, km, hours, CO2" } else { "trips, km, hours, CO2" };
        let hours = if is_by_hour { "transport, hours" } else { "hours" };
        let all = [
            ("cost", terms.tonne_km_cost, terms.tonne_km_cost > 0.0, "transport", FROM_THE_REPORT),
            ("payload", terms.payload, true, trips, ROUND_FIGURE),
            ("speed", terms.speed, view.instance.region().minutes(truck).is_none(), hours, ROUND_FIGURE),
            ("turnaround", terms.turnaround, true, hours, "none is assumed"),
            ("co2", terms.co2, view.knows_km(truck), "CO2", Scenario::TRUCK_CO2_SOURCE),
        ];
        for (term, value, counts, bears_on, source) in all {
            let setting = format!("{truck}-{term}");
            if counts && !scenario.states(&setting) {
                assumptions.push(Assumption { setting, value, bears_on, source });
            }
        }
    }
    assumptions
}

/// The tonnes of CO2 from each leg's trucks, where their km are known.
fn emitted(view: &View, leg: Leg) -> Option<f64> {
    let co2 = view.first_year().co2;
    let tonnes = match leg {
        Leg::Transfer => co2.transfer,
        Leg::Recycling => co2.recycling,
        _ => co2.collection,
    };
    (view.knows_km(leg.truck()) || view.hauls(leg).next().is_none()).then_some(tonnes)
}

/// The tonnes of CO2 from all sources, if all are known.
pub(super) fn total_co2(view: &View) -> Option<f64> {
    view.knows_all_km().then(|| view.first_year().co2.total())
}

/// The section on trucks and CO2. Empty if nothing is hauled.
pub(super) fn section(view: &View) -> Page {
    let mut page = Page::new("");
    if view.audit.hauls.is_empty() {
        return page;
    }
    let year = view.first_year();
    let cells = |title: &str, work: TruckWork, co2: Option<f64>| {
        let unknown = || "unknown".to_owned();
        let km = co2.map_or_else(unknown, |_| whole(work.km));
        [title.to_owned(), whole(work.trips), km, whole(work.hours), co2.map_or_else(unknown, |co2| decimal(co2, 1))]
    };
    let mut table = Table::new().left("Source").right("Trips").right("Truck-km").right("Hours").right("CO2, t");
    for &leg in Leg::ALL.iter().filter(|&&leg| year.leg(leg).trips > 0.0) {
        table.row(cells(&format!("Hauling {}", cargo(leg).to_lowercase()), year.leg(leg), emitted(view, leg)));
    }
    let co2 = year.co2;
    let facilities =
        [("At stations", co2.stations), ("At centres", co2.centres), ("At incinerators", co2.incinerators)];
    for (title, tonnes) in facilities.into_iter().filter(|source| source.1 != 0.0) {
        table.row([title, "", "", "", &decimal(tonnes, 1)]);
    }
    table.total(cells("All", year.trucks(), total_co2(view)));
    page.heading(format!("Trucks and CO2, {}", view.when())).table(table);
    let mut scope = "A trip is a full load, there and back. The rounds within a town are not counted.".to_owned();
    if !view.knows_all_km() {
        scope += " The region has only minutes, so the trucks' km and CO2 are unknown.";
    } else if facilities.iter().all(|source| source.1 == 0.0) {
        scope += " Nor is any CO2 at the facilities.";
    }
    page.paragraph(scope);
    page
}

/// In a sentence, the defaults that the figures rest on, if there are any.
pub(super) fn defaults_note(view: &View) -> Option<String> {
    let settings: Vec<String> = assumptions(view).iter().map(|it| format!("{} {}", it.setting, it.value)).collect();
    (!settings.is_empty()).then(|| {
        let cure = "Give your own. The report and the JSON say where each comes from";
        format!("These figures rest on our defaults for {}. {cure}.", listed(&settings))
    })
}

/// The same as a table, with where each comes from.
pub(super) fn defaults_table(view: &View) -> Option<Table> {
    let assumptions = assumptions(view);
    let mut table = Table::new().left("Setting").left("Default").left("Bears on").left("Source");
    for Assumption { setting, value, bears_on, source } in &assumptions {
        let unit = unit(view.instance.scenario(), setting).replace('€', &view.currency().to_string());
        table.row([setting, &format!("{value} {unit}"), *bears_on, &capitalised(source)]);
    }
    (!assumptions.is_empty()).then_some(table)
}

pub(super) fn defaults_json(view: &View) -> Value {
    let fields = |Assumption { setting, value, bears_on, source }| json!({"setting": setting, "value": value, "bears_on": bears_on, "source": source});
    assumptions(view).into_iter().map(fields).collect()
}

pub(super) fn work_json(view: &View) -> Value {
    let fields = |work: TruckWork, has_km: bool| {
        let km = (has_km || work.trips == 0.0).then_some(work.km);
        json!({"trips": work.trips, "km": km, "hours": work.hours})
    };
    let mut all = fields(view.first_year().trucks(), view.knows_all_km());
    for truck in Truck::ALL {
        all[truck.to_string()] = fields(view.first_year().truck(truck), view.knows_km(truck));
    }
    all
}

pub(super) fn co2_json(view: &View) -> Value {
    let co2 = view.first_year().co2;
    json!({
        "collection": emitted(view, Leg::Collection),
        "transfer": emitted(view, Leg::Transfer),
        "recycling": emitted(view, Leg::Recycling),
        "stations": co2.stations,
        "centres": co2.centres,
        "incinerators": co2.incinerators,
        "total": total_co2(view),
    })
}
