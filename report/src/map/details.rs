//! What the map says about a site or a haul on hover.

use wasteloc_model::printable;

use crate::number::{decimal, tonnes, whole};
use crate::view::{Haul, Leg, Open, View};

/// The site's name, then a line for each facility that it hosts and each haul that leaves it.
pub(super) fn of_site(view: &View, site: usize) -> String {
    let mut lines = vec![view.name(site).to_owned()];
    lines.extend(view.instance.sites()[site].population.map(|people| format!("Population: {}", whole(people))));
    for open in view.open.iter().filter(|open| open.site == site) {
        let what = view.label(open).map_or(open.description().to_owned(), |_| format!("Plant ({})", kind(view, open)));
        lines.push(format!("{what}: {}", load(open)));
    }
    let transfers = view.all_transfers().filter(|haul| haul.from == site);
    for haul in view.collection(site).into_iter().chain(transfers).chain(view.recycling(site)) {
        let (amount, to, km) = (tonnes(haul.tonnes), view.name(haul.to), decimal(haul.km, 1));
        lines.push(format!("{}: {amount} t to {to}, {km} km", cargo(haul.leg)));
    }
    join(&lines)
}

/// What an incinerator is, such as "existing landfill".
pub(super) fn kind(view: &View, open: &Open) -> String {
    format!("{} {}", if open.existing { "existing" } else { "new" }, view.label(open).unwrap_or("incinerator"))
}

/// What a facility takes, against the size that it has or is built at.
pub(super) fn load(open: &Open) -> String {
    match (open.is_idle(), open.capacity.is_finite()) {
        (true, _) => "idle".to_owned(),
        (false, true) => format!("{} of {} t a year", tonnes(open.load), tonnes(open.capacity)),
        (false, false) => format!("{} t a year", tonnes(open.load)),
    }
}

pub(super) fn of_haul(view: &View, haul: &Haul) -> String {
    join(&[
        format!("{} to {}", view.name(haul.from), view.name(haul.to)),
        format!("{}: {} t a year over {} km", cargo(haul.leg), tonnes(haul.tonnes), decimal(haul.km, 1)),
        format!("Cost: {} a year", view.currency().whole(haul.cost)),
    ])
}

fn cargo(leg: Leg) -> &'static str {
    match leg {
        Leg::Collection => "Waste",
        Leg::Transfer => "Compacted waste",
        Leg::Recycling => "Recyclables",
    }
}

fn join(lines: &[String]) -> String {
    lines.iter().map(|line| printable(line)).collect::<Vec<_>>().join("\n")
}
