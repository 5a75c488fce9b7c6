//! What the map says about a site or a haul on hover.

use wasteloc_model::{Facility, Haul, Leg, printable};

use crate::number::{part, tonnes, whole};
use crate::view::{Open, View, capitalised, cargo};

/// The site's name, then a line for each facility that it hosts or closes and each haul that leaves it.
pub(super) fn of_site(view: &View, site: usize) -> String {
    let mut lines = vec![view.name(site).to_owned()];
    lines.extend(view.instance.sites()[site].population.map(|people| format!("Population: {}", whole(people))));
    for open in view.open.iter().filter(|open| open.site == site) {
        let is_plain = open.facility != Facility::Station && !open.existing;
        let what = if is_plain { view.noun(open.facility, site).to_owned() } else { kind(view, open) };
        lines.push(format!("{}: {}", capitalised(&what), load(view, open)));
    }
    for &(facility, _) in view.closed.iter().filter(|closed| closed.1 == site) {
        lines.push(format!("Existing {}: closed", view.noun(facility, site)));
    }
    for haul in Leg::ALL.iter().flat_map(|&leg| view.sent(leg, site)) {
        lines.push(format!("{} t to {}, {}", carried(view, haul), view.name(haul.to), length(view, haul)));
    }
    join(&lines)
}

/// What a facility is, such as "existing landfill".
pub(super) fn kind(view: &View, open: &Open) -> String {
    format!("{} {}", if open.existing { "existing" } else { "new" }, view.noun(open.facility, open.site))
}

/// What a facility takes, against the size that it has or is built at.
pub(super) fn load(view: &View, open: &Open) -> String {
    match (open.is_idle(), open.capacity.is_finite()) {
        (true, _) => "idle".to_owned(),
        (false, true) => format!("{} of {} t {}", tonnes(open.load), tonnes(open.capacity), view.when()),
        (false, false) => format!("{} t {}", tonnes(open.load), view.when()),
    }
}

pub(super) fn of_haul(view: &View, haul: &Haul) -> String {
    join(&[
        format!("{} to {}", view.name(haul.from), view.name(haul.to)),
        format!("{} t {} over {}", carried(view, haul), view.when(), length(view, haul)),
        format!("Cost: {} a year", view.currency().whole(haul.cost)),
    ])
}

/// Such as "Waste: 1,200", or for a split town "Waste (40%): 1,200".
fn carried(view: &View, haul: &Haul) -> String {
    let share = view.share(haul).map(|share| format!(" ({})", part(share))).unwrap_or_default();
    format!("{}{share}: {}", cargo(haul.leg), tonnes(haul.tonnes))
}

fn length(view: &View, haul: &Haul) -> String {
    format!("{} {}", view.length(haul), view.unit(haul.leg))
}

fn join(lines: &[String]) -> String {
    lines.iter().map(|line| printable(line)).collect::<Vec<_>>().join("\n")
}
