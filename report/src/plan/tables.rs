//! The tables that describe a plan.

use serde_json::{Value, json};
use wasteloc_model::{Cost, Facility, Instance};

use crate::Table;
use crate::number::{Currency, decimal, tonnes, whole};
use crate::view::{Haul, Open, View};

/// The parts of `cost` that are not zero, with the transport total and the objective, in euros.
pub fn cost_table(cost: &Cost) -> Table {
    cost_table_in(Currency::EURO, cost)
}

/// As [`cost_table`], with another symbol.
pub fn cost_table_in(currency: Currency, cost: &Cost) -> Table {
    let mut table = Table::new().left("Item").right(&format!("{currency} a year"));
    let transport = [
        ("Collection of waste", cost.collection),
        ("Transfer to the incinerator", cost.transfer),
        ("Collection of recyclables", cost.recycling),
    ];
    let others =
        [("New facilities", cost.capital), ("Station penalty", cost.penalty), ("Dispersion reward", -cost.dispersion)];
    for (parts, total, sum) in [(transport, "Transport", cost.transport()), (others, "Objective", cost.objective())] {
        for (part, amount) in parts.into_iter().filter(|&(_, amount)| amount != 0.0) {
            table.row([part, &whole(amount)]);
        }
        table.total([total, &whole(sum)]);
    }
    table
}

/// The load of each station, against its capacity.
pub(super) fn stations(view: &View) -> Table {
    let mut table = load_columns().right("km to incinerator").left("Status");
    for open in view.all(Facility::Station) {
        let km = view.transfer(open).map(|haul| decimal(haul.km, 1)).unwrap_or_default();
        table.row(load_cells(view, open).into_iter().chain([km, status(open)]));
    }
    table
}

/// The load of each centre, against its capacity.
pub(super) fn centres(view: &View) -> Table {
    let mut table = load_columns().left("Status");
    view.all(Facility::Centre).for_each(|open| table.row(load_cells(view, open).into_iter().chain([status(open)])));
    table
}

fn load_columns() -> Table {
    Table::new().left("Site").right("Load, t a year").right("Capacity").gauge("Used")
}

fn load_cells(view: &View, open: &Open) -> [String; 4] {
    let used = if open.capacity > 0.0 { format!("{:.0}%", 100.0 * open.load / open.capacity) } else { String::new() };
    [view.name(open.site).to_owned(), tonnes(open.load), tonnes(open.capacity), used]
}

fn status(open: &Open) -> String {
    format!("{}{}", if open.existing { "existing" } else { "new" }, if open.is_idle() { ", idle" } else { "" })
}

/// For each of `facilities`, the sites that send to it.
pub(super) fn senders<'a>(view: &View, facilities: impl Iterator<Item = &'a Open>) -> Table {
    let mut table = Table::new().left("To").left("From");
    for open in facilities.filter(|open| !open.senders.is_empty()) {
        let suffix = if open.facility == Facility::Incinerator { " (incinerator)" } else { "" };
        let senders: Vec<&str> = open.senders.iter().map(|&site| view.name(site)).collect();
        table.row([format!("{}{suffix}", view.name(open.site)), senders.join(", ")]);
    }
    table
}

/// For each site, how much it sends, where, and how far.
pub(super) fn sites(view: &View) -> Table {
    let mut table = Table::new().left("Site").right("Waste, t").left("Goes to").right("km");
    if !view.plan.centres.is_empty() {
        table = table.right("Recyclables, t").left("Go to").right("km");
    }
    let cells = |haul: Option<Haul>, suffix: &str| match haul {
        Some(haul) => [tonnes(haul.tonnes), format!("{}{suffix}", view.name(haul.to)), decimal(haul.km, 1)],
        None => [tonnes(0.0), String::new(), String::new()],
    };
    for site in 0..view.instance.sites().len() {
        let suffix = if view.plan.station_of[site].is_none() { " (incinerator)" } else { "" };
        let hauls = [cells(view.collection(site), suffix), cells(view.recycling(site), "")];
        table.row([view.name(site).to_owned()].into_iter().chain(hauls.into_iter().flatten()));
    }
    table
}

/// The settings that bear on the plan, by the names of their flags.
pub(super) fn settings(instance: &Instance) -> Table {
    let mut table = Table::new().left("Setting").left("Value");
    let mut settings = json!(instance.scenario());
    settings["recycling-limit"] = instance.recycling_limit().into();
    if instance.scenario().max_stations.is_none() {
        settings["max-stations"] = "no limit".into();
    }
    for (setting, value) in settings.as_object().into_iter().flatten() {
        let unit = match setting.as_str() {
            "detour" if !instance.collection().are_estimates() => continue,
            "detour" => " road km per km in a straight line",
            "collection-limit" | "transfer-limit" | "recycling-limit" => " km",
            "collection-cost" | "transfer-cost" => " € per tonne and km",
            "station-capacity" | "centre-capacity" => " t a year",
            "station-penalty" | "station-cost" | "centre-cost" => " € a year each",
            "dispersion" => " € per km between two facilities of a kind",
            _ => "",
        };
        let value = in_words(value);
        if !value.is_empty() {
            table.row([setting, &(value + &unit.replace('€', &Currency::of(instance.scenario()).to_string()))]);
        }
    }
    table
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
