//! A plan as CSV, for a spreadsheet.

use wasteloc_model::{Instance, Plan};

use crate::cell::{csv, guard};
use crate::view::View;

/// One row for each open facility.
pub fn facilities_csv(instance: &Instance, plan: &Plan) -> String {
    let view = View::new(instance, plan);
    let yes_or_no = |yes: bool| if yes { "yes" } else { "no" }.to_owned();
    let rows = view.open.iter().map(|open| {
        let location = instance.sites()[open.site].location;
        [
            guard(view.name(open.site)),
            open.facility.to_string(),
            yes_or_no(open.existing),
            yes_or_no(open.is_idle()),
            amount(Some(open.load)),
            amount(Some(open.capacity)),
            open.senders.len().to_string(),
            amount(view.transfer(open).map(|haul| haul.km)),
            amount(Some(instance.capital_cost(open.facility, open.site))),
            location.map(|location| location.lat.to_string()).unwrap_or_default(),
            location.map(|location| location.lon.to_string()).unwrap_or_default(),
        ]
    });
    let header = [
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
    ];
    csv(&header, rows)
}

/// One row for each site. The first five columns hold the whole plan, so that it can be edited and checked.
///
/// `hosts` lists the facilities at the site, which is the only trace of one that is idle.
pub fn assignments_csv(instance: &Instance, plan: &Plan) -> String {
    let view = View::new(instance, plan);
    let name = |site: Option<usize>| site.map(|site| guard(view.name(site))).unwrap_or_default();
    let rows = instance.sites().iter().enumerate().map(|(index, site)| {
        let hosts = view.open.iter().filter(|open| open.site == index).map(|open| open.facility.to_string());
        [
            name(Some(index)),
            name(plan.station_of[index]),
            name(plan.centre_of[index]),
            name(plan.incinerator),
            hosts.collect::<Vec<_>>().join(" "),
            amount(Some(site.waste)),
            amount(view.collection(index).map(|haul| haul.km)),
            amount(Some(site.recyclables)),
            amount(view.recycling(index).map(|haul| haul.km)),
        ]
    });
    let header =
        ["name", "station", "centre", "incinerator", "hosts", "waste", "waste_km", "recyclables", "recyclables_km"];
    csv(&header, rows)
}

/// At most three decimals. Empty if there is no amount, or no limit to it.
fn amount(amount: Option<f64>) -> String {
    let finite = amount.filter(|amount| amount.is_finite());
    finite.map(|amount| ((1000.0 * amount).round() / 1000.0).to_string()).unwrap_or_default()
}
