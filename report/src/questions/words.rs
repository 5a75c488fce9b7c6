//! Phrases that the answers share.

use wasteloc_model::{Facility, Instance, Plan};
use wasteloc_solver::Status;

/// "Station", as the title of a column.
pub(super) fn title(facility: Facility) -> &'static str {
    match facility {
        Facility::Station => "Station",
        Facility::Centre => "Centre",
        _ => "Incinerator",
    }
}

/// The names of the `sites` of a `facility`, with a star on each that is new.
pub(super) fn starred(instance: &Instance, facility: Facility, sites: impl IntoIterator<Item = usize>) -> String {
    let star = |site: usize| if instance.exists(facility, site) { "" } else { "*" };
    sites
        .into_iter()
        .map(|site| format!("{}{}", instance.sites()[site].name, star(site)))
        .collect::<Vec<_>>()
        .join(", ")
}

/// What left a search unfinished, as the subject of a sentence. `None` if it finished.
pub(super) fn limit(status: Status) -> Option<&'static str> {
    match status {
        Status::Optimal | Status::Infeasible => None,
        Status::GapLimit => Some("The requested gap"),
        Status::TimeLimit => Some("The time limit"),
        Status::NodeLimit => Some("A limit on nodes"),
        _ => Some("An interruption"),
    }
}

/// How the facilities of `plan` differ from those of `base`, in phrases such as "station at A in place of B".
pub(super) fn differences(instance: &Instance, base: &Plan, plan: &Plan) -> Vec<String> {
    let kinds = [
        ("incinerator", base.hosts(Facility::Incinerator), plan.hosts(Facility::Incinerator)),
        ("station", &base.stations, &plan.stations),
        ("centre", &base.centres, &plan.centres),
    ];
    let only = |these: &[usize], not: &[usize]| -> Vec<usize> {
        these.iter().copied().filter(|site| !not.contains(site)).collect()
    };
    let phrase = |(kind, before, after): (&str, &[usize], &[usize])| {
        let (added, dropped) = (only(after, before), only(before, after));
        let plural = if added.len() > 1 { "s" } else { "" };
        match (added.len(), dropped.len(), instance.names(added), instance.names(dropped)) {
            (0, 0, ..) => None,
            (0, _, _, dropped) => Some(format!("no {kind} at {dropped}")),
            (_, 0, added, _) => Some(format!("extra {kind}{plural} at {added}")),
            (_, _, added, dropped) => Some(format!("{kind}{plural} at {added} in place of {dropped}")),
        }
    };
    kinds.into_iter().filter_map(phrase).collect()
}
