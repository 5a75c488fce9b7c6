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
    let others = [
        ("Fees", cost.fees),
        ("New facilities", cost.capital),
        ("Station penalty", cost.penalty),
        ("Dispersion reward", -cost.dispersion),
    ];
    for (parts, total, sum) in
        [(&transport[..], "Transport", cost.transport()), (&others[..], "Objective", cost.objective())]
    {
        for &(part, amount) in parts.iter().filter(|part| part.1 != 0.0) {
            table.row([part, &whole(amount)]);
        }
        table.total([total, &whole(sum)]);
    }
    table
}

/// A column of figures: its header, whether it is shown, and its cell for a facility.
type Column<'a> = (&'a str, bool, &'a dyn Fn(&Open) -> String);

/// The load of each facility of a kind, against its capacity. Fees and sizes have columns only where there are some.
pub(super) fn facilities(view: &View, facility: Facility) -> Table {
    let fee = |open: &Open| view.instance.fee(facility, open.site);
    let has_fees = view.all(facility).any(|open| fee(open) != 0.0);
    let has_sizes = view.all(facility).any(|open| view.instance.is_sized(facility, open.site));
    let km = |open: &Open| view.transfer_km(open).map(|km| decimal(km, 1)).unwrap_or_default();
    let (fee_header, capital_header) = (view.currency().header("Fee") + "/t", view.currency().header("Capital"));
    let all: [Column; 4] = [
        ("Direct, t", facility == Facility::Incinerator, &|open| tonnes(direct_tonnes(view, open))),
        ("km to incinerator", facility == Facility::Station && !view.plan.has_several_incinerators(), &km),
        (&fee_header, has_fees, &|open| decimal(fee(open), 2)),
        (&capital_header, has_sizes, &|open| whole(open.capital)),
    ];
    let columns: Vec<Column> = all.into_iter().filter(|column| column.1).collect();
    let loads = Table::new().left("Site").right("Load, t a year").right("Capacity").gauge("Used");
    let mut table = columns.iter().fold(loads, |table, column| table.right(column.0)).left("Status");
    for open in view.all(facility) {
        let figures = columns.iter().map(|column| column.2(open));
        table.row(load_cells(view, open).into_iter().chain(figures).chain([status(view, open)]));
    }
    table
}

/// The tonnes a year that come to an incinerator without passing a station.
pub(super) fn direct_tonnes(view: &View, open: &Open) -> f64 {
    open.senders.iter().map(|&site| view.instance.sites()[site].waste).sum()
}

/// What each station sends to each incinerator.
pub(super) fn transfers(view: &View) -> Table {
    let mut table = Table::new().left("Station").left("Incinerator").right("t a year").right("km");
    for haul in view.all_transfers() {
        table.row([view.name(haul.from), view.name(haul.to), &tonnes(haul.tonnes), &decimal(haul.km, 1)]);
    }
    table
}

fn load_cells(view: &View, open: &Open) -> [String; 4] {
    let is_limited = open.capacity.is_finite();
    let used = (is_limited && open.capacity > 0.0).then(|| format!("{:.0}%", 100.0 * open.load / open.capacity));
    let capacity = if is_limited { tonnes(open.capacity) } else { "no limit".to_owned() };
    [view.name(open.site).to_owned(), tonnes(open.load), capacity, used.unwrap_or_default()]
}

fn status(view: &View, open: &Open) -> String {
    let label = view.label(open).map(|label| format!(" {label}")).unwrap_or_default();
    format!("{}{label}{}", if open.existing { "existing" } else { "new" }, if open.is_idle() { ", idle" } else { "" })
}

/// What follows the name of a site to which towns haul direct: " (incinerator)", or the site's own label.
fn direct_suffix(view: &View, site: usize) -> String {
    format!(" ({})", view.instance.sites()[site].incinerator_label.as_deref().unwrap_or("incinerator"))
}

/// For each of `facilities`, the sites that send to it.
pub(super) fn senders<'a>(view: &View, facilities: impl Iterator<Item = &'a Open>) -> Table {
    let mut table = Table::new().left("To").left("From");
    for open in facilities.filter(|open| !open.senders.is_empty()) {
        let suffix =
            if open.facility == Facility::Incinerator { direct_suffix(view, open.site) } else { String::new() };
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
        let suffix = view.direct(site).map(|to| direct_suffix(view, to)).unwrap_or_default();
        let hauls = [cells(view.collection(site), &suffix), cells(view.recycling(site), "")];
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
            "collection-limit" | "transfer-limit" | "recycling-limit" | "exposure-radius" => " km",
            "collection-cost" | "transfer-cost" => " € per tonne and km",
            "station-capacity" | "centre-capacity" | "incinerator-capacity" => " t a year",
            "station-fee" | "centre-fee" | "incinerator-fee" => " € per tonne",
            "station-size" | "centre-size" | "incinerator-size" => " (t a year : € a year)",
            "max-exposed" => " residents",
            "station-penalty" | "station-cost" | "centre-cost" | "incinerator-cost" => " € a year each",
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
