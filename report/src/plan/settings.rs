//! The settings that a plan was made under, as a table.

use serde_json::{Value, json};
use wasteloc_model::{Instance, Scenario, Truck};

use crate::Table;
use crate::number::{Currency, whole};

/// The settings that bear on the plan, by the names of their flags.
pub(super) fn table(instance: &Instance) -> Table {
    let scenario = instance.scenario();
    let mut table = Table::new().left("Setting").left("Value");
    let mut settings = json!(scenario);
    settings["recycling-limit"] = instance.recycling_limit().into();
    settings["max-stations"] = scenario.max_stations.map_or(Scenario::NO_LIMIT, |most| most as f64).into();
    for (setting, value) in settings.as_object().into_iter().flatten() {
        let words = in_words(value);
        if words.is_empty() || is_replaced(instance, setting) {
            continue;
        }
        let unit = unit(scenario, setting).replace('€', &Currency::of(scenario).to_string());
        let is_unlimited = value.as_f64() == Some(Scenario::NO_LIMIT);
        table.row([setting, if is_unlimited { "no limit".to_owned() } else { format!("{words} {unit}") }.trim_end()]);
    }
    table
}

/// Whether something else has taken a setting's place.
fn is_replaced(instance: &Instance, setting: &str) -> bool {
    let scenario = instance.scenario();
    match setting {
        "detour" => !instance.collection().are_estimates(),
        "collection-cost" => scenario.truck(Truck::Collection).tonne_km_cost != scenario.collection_cost,
        "transfer-cost" => scenario.truck(Truck::Transfer).tonne_km_cost != scenario.transfer_cost,
        _ => false,
    }
}

/// What follows a setting's value, with € for the currency.
pub(super) fn unit(scenario: &Scenario, setting: &str) -> &'static str {
    let (subject, term) = setting.split_once('-').unwrap_or(("", setting));
    let is_truck = ["collection", "transfer"].contains(&subject);
    match (subject, term) {
        (_, "detour") => "road km per km in a straight line",
        (_, "limit" | "radius" | "distance") => "km",
        (_, "minutes") => "minutes one way",
        (_, "turnaround") => "minutes a trip",
        (_, "payload") => "t a trip",
        (_, "speed") => "km/h",
        (_, "km-cost") => "€ per km",
        (_, "hour-cost") => "€ per hour",
        (_, "cost") if is_truck => "€ per tonne and km",
        (_, "co2") if is_truck => "kg per km",
        (_, "co2") => "kg per tonne",
        ("carbon", "price") => "€ per tonne of CO2",
        (_, "capacity") => "t a year",
        (_, "fee") => "€ per tonne",
        (_, "size") if scenario.one_off_capital => "(t a year : € once)",
        (_, "size") => "(t a year : € a year)",
        (_, "exposed") => "residents",
        ("access", "penalty") => "€ a year for each resident further away",
        (_, "cost") if scenario.one_off_capital => "€ each, once",
        (_, "cost" | "running-cost" | "penalty") => "€ a year each",
        (_, "budget") => "€ a year",
        (_, "growth" | "discount") => "a year",
        (_, "dispersion") => "€ per km between two facilities of a kind",
        _ => "",
    }
}

fn in_words(value: &Value) -> String {
    match value {
        Value::Bool(on) => if *on { "yes" } else { "no" }.to_owned(),
        Value::Number(number) => match number.as_f64() {
            Some(number) if number.fract() == 0.0 => whole(number),
            _ => number.to_string(),
        },
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(in_words).collect::<Vec<_>>().join(", "),
        Value::Null | Value::Object(_) => String::new(),
    }
}
