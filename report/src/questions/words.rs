//! Phrases that the answers share.

use serde_json::{Value, json};
use wasteloc_model::{Facility, Instance, Plan, Scenario};
use wasteloc_solver::Status;

/// The names of `sites`, with commas between them.
pub(super) fn names(instance: &Instance, sites: impl IntoIterator<Item = usize>) -> String {
    sites.into_iter().map(|site| instance.sites()[site].name.as_str()).collect::<Vec<_>>().join(", ")
}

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

/// The `settings` that differ from those of `base`, each as its name and value. Both are scenarios as JSON.
pub(super) fn changed_settings(base: &Value, settings: &Value) -> Vec<String> {
    let same = |a: &Value, b: &Value| a == b || a.as_f64().is_some_and(|a| Some(a) == b.as_f64());
    // Some settings are written only where they are set, so their absence counts too.
    let always_written = json!(Scenario::default());
    let is_unset = |setting: &&String| always_written.get(setting).is_none() && settings.get(setting).is_none();
    let unset = base.as_object().into_iter().flat_map(|base| base.keys()).filter(is_unset);
    let stated = settings.as_object().into_iter().flatten();
    let changed = stated
        .filter(|(setting, value)| !same(&base[setting], value))
        .chain(unset.map(|setting| (setting, &Value::Null)))
        .filter(|(setting, _)| *setting != "currency");
    let phrase = |(setting, value): (&String, &Value)| match value.as_f64() {
        Some(Scenario::NO_LIMIT) => format!("{setting} lifted"),
        Some(number) => format!("{setting} {number}"),
        None if value.is_null() => format!("{setting} not set"),
        None => format!("{setting} {value}"),
    };
    changed.map(phrase).collect()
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
        match (added.len(), dropped.len(), names(instance, added), names(instance, dropped)) {
            (0, 0, ..) => None,
            (0, _, _, dropped) => Some(format!("no {kind} at {dropped}")),
            (_, 0, added, _) => Some(format!("extra {kind}{plural} at {added}")),
            (_, _, added, dropped) => Some(format!("{kind}{plural} at {added} in place of {dropped}")),
        }
    };
    kinds.into_iter().filter_map(phrase).collect()
}
