//! A plan as CSV, for a spreadsheet.

use std::collections::BTreeMap;

use wasteloc_model::plan_format::{outlet_header, share_header, size_header, transfer_headers};
use wasteloc_model::{Facility, Haul, Instance, Leg, Plan, Share};

use crate::cell::{csv, guard, yes_or_no};
use crate::view::View;

/// The columns of [`facilities_csv`].
pub const FACILITY_COLUMNS: &[&str] = &[
    "name",
    "facility",
    "existing",
    "idle",
    "load",
    "capacity",
    "senders",
    "transfer_km",
    "capital_cost",
    "lat",
    "lon",
    "fee",
    "label",
    "running_cost",
];

/// The columns that [`assignments_csv`] always has.
pub const ASSIGNMENT_COLUMNS: &[&str] =
    &["name", "station", "centre", "incinerator", "hosts", "waste", "waste_km", "recyclables", "recyclables_km"];

/// One row for each open facility.
pub fn facilities_csv(instance: &Instance, plan: &Plan) -> String {
    let view = View::new(instance, plan);
    let rows = view.open.iter().map(|open| {
        let location = instance.sites()[open.site].location;
        [
            guard(view.name(open.site)),
            open.facility.to_string(),
            yes_or_no(open.existing),
            yes_or_no(open.is_idle()),
            amount(Some(open.load)),
            amount(Some(open.capacity)),
            open.arrivals.len().to_string(),
            amount(view.mean_km(Leg::Transfer, open.site).filter(|_| open.facility == Facility::Station)),
            amount(Some(open.capital)),
            location.map(|location| location.lat.to_string()).unwrap_or_default(),
            location.map(|location| location.lon.to_string()).unwrap_or_default(),
            amount(Some(instance.fee(open.facility, open.site))),
            view.label(open.facility, open.site).map(guard).unwrap_or_default(),
            amount(Some(instance.running_cost(open.facility, open.site))),
        ]
    });
    csv(FACILITY_COLUMNS, rows)
}

/// One row for each site. It holds the whole plan, so that it can be edited and checked.
///
/// `hosts` lists the facilities at the site, which is the only trace of one that is idle. Columns for sizes follow
/// if the scenario offers some, for transfers if several incinerators are open, and for shares if a town is split.
pub fn assignments_csv(instance: &Instance, plan: &Plan) -> String {
    let view = View::new(instance, plan);
    let name = |site: Option<usize>| site.map(|site| guard(view.name(site))).unwrap_or_default();
    let several = plan.has_several_incinerators();
    let transfers = if several { transfer_columns(&view) } else { vec![] };
    let refinements = [size_columns(&view), transfers, share_columns(&view)].concat();
    let rows = instance.sites().iter().enumerate().map(|(index, site)| {
        let hosts = view.open.iter().filter(|open| open.site == index).map(|open| open.facility.to_string());
        [
            name(Some(index)),
            name(plan.station_of[index]),
            name(plan.centre_of[index]),
            name(if several { view.audit.incinerator_of[index] } else { plan.incinerator }),
            hosts.collect::<Vec<_>>().join(" "),
            amount(Some(site.waste)),
            amount(view.mean_km(Leg::Collection, index)),
            amount(Some(site.recyclables)),
            amount(view.mean_km(Leg::Recycling, index)),
        ]
        .into_iter()
        .chain(refinements.iter().map(move |(_, cells)| cells[index].clone()))
    });
    let refinement_headers = refinements.iter().map(|(header, _)| header.as_str());
    let header: Vec<&str> = ASSIGNMENT_COLUMNS.iter().copied().chain(refinement_headers).collect();
    csv(&header, rows)
}

/// One row for each haul, with what its truck does and emits in the first year.
pub(super) fn hauls_csv(view: &View) -> String {
    let row = |haul: &Haul| {
        let truck = view.instance.scenario().truck(haul.leg.truck());
        let work = haul.work(&truck);
        let truck_km = view.km(haul).map(|_| work.km);
        let words =
            [guard(view.name(haul.from)), guard(view.name(haul.to)), haul.leg.name().into(), haul.facility.to_string()];
        let lengths = [Some(haul.tonnes), view.km(haul), Some(haul.minutes), Some(haul.cost)];
        let trucks = [Some(work.trips), truck_km, Some(work.hours), truck_km.map(|km| km * truck.co2 / 1000.0)];
        words.into_iter().chain(lengths.map(amount)).chain(trucks.map(amount))
    };
    let header = ["from", "to", "kind", "facility", "tonnes", "km", "minutes", "cost"];
    csv(&[&header[..], &TRUCK_COLUMNS].concat(), view.audit.hauls.iter().map(row))
}

/// The columns on trucks and CO2, as sweep.csv also names them.
pub(super) const TRUCK_COLUMNS: [&str; 4] = ["truck_trips", "truck_km", "truck_hours", "co2"];

/// A header, and a cell for each site.
type Column = (String, Vec<String>);

fn size_columns(view: &View) -> Vec<Column> {
    let column = |&facility: &Facility| {
        let mut cells = vec![String::new(); view.instance.sites().len()];
        let sized = view.all(facility).filter(|open| view.instance.is_sized(facility, open.site));
        sized.for_each(|open| cells[open.site] = open.capacity.to_string());
        cells.iter().any(|cell| !cell.is_empty()).then(|| (size_header(facility), cells))
    };
    Facility::ALL.iter().filter_map(column).collect()
}

/// A station's largest transfer comes first, without tonnes: it takes the rest, and so follows an edit of the load.
fn transfer_columns(view: &View) -> Vec<Column> {
    let mut columns: Vec<Column> = Vec::new();
    for station in view.all(Facility::Station) {
        let mut hauls: Vec<&Haul> = view.transfers(station).collect();
        hauls.sort_by(|a, b| b.tonnes.total_cmp(&a.tonnes));
        for (place, haul) in hauls.iter().enumerate() {
            if columns.len() == 2 * place {
                let empty = |header| (header, vec![String::new(); view.instance.sites().len()]);
                columns.extend(transfer_headers(place).map(empty));
            }
            columns[2 * place].1[station.site] = guard(view.name(haul.to));
            if place > 0 {
                columns[2 * place + 1].1[station.site] = haul.tonnes.to_string();
            }
        }
    }
    columns
}

/// A town's largest share is in the usual columns, and takes the rest. These hold its others.
fn share_columns(view: &View) -> Vec<Column> {
    let sites = view.instance.sites().len();
    // By leg, by place, and then with the outlets before the part.
    let mut columns: BTreeMap<(u8, usize, u8), Column> = BTreeMap::new();
    for leg in [Leg::Collection, Leg::Recycling] {
        for town in (0..sites).filter(|&town| view.sent(leg, town).count() > 1) {
            let mut shares = view.plan.shares_of(view.instance, leg, town);
            shares.sort_by(|a, b| b.part.total_cmp(&a.part));
            for (place, &Share { facility, site, part, .. }) in shares.iter().enumerate().skip(1) {
                let outlet = (facility as u8, outlet_header(facility, place), guard(view.name(site)));
                for (order, header, cell) in [outlet, (u8::MAX, share_header(leg, place), part.to_string())] {
                    let empty = || (header, vec![String::new(); sites]);
                    columns.entry((leg as u8, place, order)).or_insert_with(empty).1[town] = cell;
                }
            }
        }
    }
    columns.into_values().collect()
}

/// At most three decimals. Empty if there is no amount, or no limit to it.
pub(super) fn amount(amount: Option<f64>) -> String {
    let finite = amount.filter(|amount| amount.is_finite());
    finite.map(|amount| ((1000.0 * amount).round() / 1000.0).to_string()).unwrap_or_default()
}
