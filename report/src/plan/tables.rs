//! The tables that describe a plan.

use wasteloc_model::{Access, Cost, Facility, Haul, Leg};

use crate::Table;
use crate::number::{Currency, decimal, part, tonnes, whole};
use crate::view::{Open, View};

/// The parts of `cost` that are not zero, with the transport, the bill and the objective, in euros.
pub fn cost_table(cost: &Cost) -> Table {
    cost_table_in(Currency::EURO, cost)
}

/// As [`cost_table`], with another symbol.
pub fn cost_table_in(currency: Currency, cost: &Cost) -> Table {
    let mut table = bill(currency, cost);
    let steering = [
        ("Price of carbon", cost.carbon),
        ("Station penalty", cost.penalty),
        ("Access penalty", cost.access_penalty),
        ("Dispersion reward", -cost.dispersion),
    ];
    add_parts(&mut table, &steering);
    table.total(["Objective", &whole(cost.objective())]);
    table
}

/// The money that is really paid. Where that is all transport, it is not said twice.
pub(super) fn bill(currency: Currency, cost: &Cost) -> Table {
    let mut table = Table::new().left("Item").right(&format!("{currency} a year"));
    let hauls = [
        ("Collection of waste", cost.collection),
        ("Transfer to the incinerator", cost.transfer),
        ("Collection of recyclables", cost.recycling),
    ];
    add_parts(&mut table, &hauls);
    table.total(["Transport", &whole(cost.transport())]);
    let others = [("Fees", cost.fees), ("Running costs", cost.running), ("New facilities", cost.capital)];
    if others.iter().any(|other| other.1 != 0.0) {
        add_parts(&mut table, &others);
        table.total(["Total", &whole(cost.total())]);
    }
    table
}

fn add_parts(table: &mut Table, parts: &[(&str, f64)]) {
    for &(part, amount) in parts.iter().filter(|part| part.1 != 0.0) {
        table.row([part, &whole(amount)]);
    }
}

/// A column of figures: its header, whether it is shown, and its cell for a facility.
type Column<'a> = (&'a str, bool, &'a dyn Fn(&Open) -> String);

/// The load of each facility of a kind, against its capacity. Other terms have columns only where there are some.
pub(super) fn facilities(view: &View, facility: Facility) -> Table {
    let instance = view.instance;
    let any = |has: &dyn Fn(&Open) -> bool| view.all(facility).any(has);
    let fee = |open: &Open| instance.fee(facility, open.site);
    let running = |open: &Open| instance.running_cost(facility, open.site);
    let room = |open: &Open| instance.room(facility, open.site).filter(|&room| room > 0.0);
    let all_years: f64 = view.audit.years.iter().map(|year| year.growth).sum();
    let filled = |open: &Open| room(open).map(|room| gauge(all_years * open.load / room)).unwrap_or_default();
    let km = |open: &Open| view.mean_km(Leg::Transfer, open.site).map(|km| decimal(km, 1)).unwrap_or_default();
    let has_one_way = !view.plan.has_several_incinerators() && view.knows_km(Leg::Transfer.truck());

    let is_one_off = instance.scenario().one_off_capital;
    let has_capital = any(&|open| instance.is_sized(facility, open.site) || is_one_off && open.price > 0.0);
    let [fee_header, running_header, capital_header] =
        ["Fee", "Running", if is_one_off { "Paid once" } else { "Capital" }].map(|it| view.currency().header(it));
    let all: [Column; 6] = [
        ("Room filled", any(&|open| room(open).is_some()), &filled),
        ("Direct, t", facility == Facility::Incinerator, &|open| tonnes(direct_tonnes(open))),
        ("km to incinerator", facility == Facility::Station && has_one_way, &km),
        (&(fee_header + "/t"), any(&|open| fee(open) != 0.0), &|open| decimal(fee(open), 2)),
        (&running_header, any(&|open| running(open) != 0.0), &|open| whole(running(open))),
        (&capital_header, has_capital, &|open| whole(open.price)),
    ];
    let columns: Vec<Column> = all.into_iter().filter(|column| column.1).collect();
    let loads = Table::new().left("Site").right(&format!("Load, t {}", view.when())).right("Capacity");
    let loads = loads.gauge(if view.grows() { "Used at most" } else { "Used" });
    let mut table = columns.iter().fold(loads, |table, column| table.right(column.0)).left("Status");
    for open in view.all(facility) {
        let figures = columns.iter().map(|column| column.2(open));
        table.row(load_cells(view, open).into_iter().chain(figures).chain([status(view, open)]));
    }
    table
}

/// The tonnes that come to an incinerator without passing a station.
pub(super) fn direct_tonnes(open: &Open) -> f64 {
    open.arrivals.iter().map(|haul| haul.tonnes).sum()
}

fn gauge(share: f64) -> String {
    format!("{:.0}%", 100.0 * share)
}

fn load_cells(view: &View, open: &Open) -> [String; 4] {
    let is_limited = open.capacity.is_finite();
    let used = (is_limited && open.capacity > 0.0).then(|| gauge(view.instance.peak(open.load) / open.capacity));
    let capacity = if is_limited { tonnes(open.capacity) } else { "no limit".to_owned() };
    [view.name(open.site).to_owned(), tonnes(open.load), capacity, used.unwrap_or_default()]
}

fn status(view: &View, open: &Open) -> String {
    let label = view.label(open.facility, open.site).map(|label| format!(" {label}")).unwrap_or_default();
    format!("{}{label}{}", if open.existing { "existing" } else { "new" }, if open.is_idle() { ", idle" } else { "" })
}

/// The existing facilities that are closed, with what each could take and would cost to run.
pub(super) fn closures(view: &View) -> Table {
    let running = view.currency().header("Running cost saved");
    let mut table = Table::new().left("Site").left("Facility").right("Capacity, t a year").right(&running);
    for &(facility, site) in &view.closed {
        let capacity = Some(view.instance.capacity(facility, site)).filter(|capacity| capacity.is_finite());
        let capacity = capacity.map_or("no limit".to_owned(), tonnes);
        let running = whole(view.instance.running_cost(facility, site));
        table.row([view.name(site), view.noun(facility, site), &capacity, &running]);
    }
    table
}

/// What each station sends to each incinerator.
pub(super) fn transfers(view: &View) -> Table {
    let table = Table::new().left("Station").left("Incinerator");
    let mut table = table.right(&format!("t {}", view.when())).right(view.unit(Leg::Transfer));
    for haul in view.hauls(Leg::Transfer) {
        table.row([view.name(haul.from), view.name(haul.to), &tonnes(haul.tonnes), &view.length(haul)]);
    }
    table
}

/// Where a haul ends. A town's direct haul says what stands there, if that is a town or has a station too.
pub(super) fn destination(view: &View, haul: &Haul) -> String {
    let name = view.name(haul.to);
    let is_direct = haul.leg == Leg::Collection && haul.facility == Facility::Incinerator;
    let is_unclear = view.instance.sites()[haul.to].waste > 0.0 || view.plan.stations.contains(&haul.to);
    if is_direct && is_unclear { format!("{name} ({})", view.noun(haul.facility, haul.to)) } else { name.to_owned() }
}

/// `text`, and after it the haul's share if its town is split.
pub(super) fn with_share(view: &View, haul: &Haul, text: &str) -> String {
    view.share(haul).map_or(text.to_owned(), |share| format!("{text} ({})", part(share)))
}

/// For each of `facilities`, the sites that send to it.
pub(super) fn senders<'a>(view: &View, facilities: impl Iterator<Item = &'a Open>) -> Table {
    let mut table = Table::new().left("To").left("From");
    for open in facilities {
        let Some(first) = open.arrivals.first() else { continue };
        let senders: Vec<String> = open.arrivals.iter().map(|it| with_share(view, it, view.name(it.from))).collect();
        table.row([destination(view, first), senders.join(", ")]);
    }
    table
}

/// For each town, how much it sends, where, and how far. A split town has a row for each share.
pub(super) fn sites(view: &View) -> Table {
    let legs = [(Leg::Collection, "Waste, t", "Goes to"), (Leg::Recycling, "Recyclables, t", "Go to")];
    let legs: Vec<_> = legs.into_iter().filter(|&(leg, ..)| view.hauls(leg).next().is_some()).collect();
    let add_columns =
        |table: Table, &(leg, amount, to): &(Leg, &str, &str)| table.right(amount).left(to).right(view.unit(leg));
    let mut table = legs.iter().fold(Table::new().left("Site"), add_columns);
    let cells =
        |haul: &Haul| [tonnes(haul.tonnes), with_share(view, haul, &destination(view, haul)), view.length(haul)];
    for site in 0..view.instance.sites().len() {
        let rows = legs.iter().map(|&(leg, ..)| view.sent(leg, site).count()).max().unwrap_or(0);
        for row in 0..rows {
            let hauls = legs.iter().flat_map(|&(leg, ..)| view.sent(leg, site).nth(row).map(cells).unwrap_or_default());
            table.row([view.name(site).to_owned()].into_iter().chain(hauls));
        }
    }
    table
}

/// How far residents live from their centre, in words.
pub(super) fn access(view: &View, access: Access) -> String {
    let [mean, most, longest] = [access.mean, access.ninetieth_percentile, access.longest].map(|km| decimal(km, 1));
    let target = view.instance.scenario().access_distance.zip(access.share_within);
    let target = target.map(|(km, share)| format!(" {} live within the target of {km} km.", part(share)));
    format!(
        "Residents live {mean} km from their recycling centre on average. Nine in ten live within {most} km, and the \
         furthest {longest} km away.{}",
        target.unwrap_or_default()
    )
}
