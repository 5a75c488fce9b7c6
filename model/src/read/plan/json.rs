//! A plan from the JSON that `solve` writes. Only decisions are read: costs and loads are worked out afresh.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::{Draft, Onward, PlanFile};
use crate::plan_format::{FORMAT_VERSION, changed_settings};
use crate::{Facility, InputError, Instance, Leg, Notice, Share};

const CURE: &str = "Give the output of `wasteloc solve --json`, or its assignments.csv, or lists of the open incinerators, stations and centres";

#[derive(Deserialize)]
struct Stored {
    incinerator: Option<String>,
    incinerators: Option<Vec<Open>>,
    transfers: Option<Vec<StoredTransfer>>,
    stations: Option<Vec<Open>>,
    centres: Option<Vec<Open>>,
    assignments: Option<Vec<Assignment>>,
    hauls: Option<Vec<StoredHaul>>,
    settings: Option<Value>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a site's name, or an object with a \"name\" and perhaps a number as \"capacity\"")]
enum Open {
    Name(String),
    Object { name: String, capacity: Option<f64> },
}

#[derive(Deserialize)]
struct StoredTransfer {
    station: String,
    incinerator: String,
    tonnes: Option<f64>,
}

#[derive(Deserialize)]
struct StoredHaul {
    from: String,
    to: String,
    kind: String,
    facility: Option<Facility>,
    tonnes: f64,
}

#[derive(Deserialize)]
struct Assignment {
    name: String,
    station: Option<String>,
    centre: Option<String>,
    incinerator: Option<String>,
    #[serde(flatten)]
    others: Map<String, Value>,
}

#[derive(Deserialize)]
struct Version {
    format_version: Option<u64>,
}

/// Whether a file holds JSON rather than a table.
pub fn is_json(bytes: &[u8]) -> bool {
    decode(bytes).trim_start().starts_with(['{', '['])
}

/// Reads a plan, or without assignments a mere list of facilities.
pub(super) fn read(instance: &Instance, file: &str, bytes: &[u8]) -> Result<PlanFile, InputError> {
    let mut stored = parse(&decode(bytes)).map_err(|notice| notice.in_file(file))?;
    let assignments = stored.assignments.unwrap_or_default();
    let mut draft = Draft::new(instance, file);
    draft.is_list = assignments.is_empty();
    if draft.is_list {
        let lists = [&stored.incinerators, &stored.stations, &stored.centres];
        if stored.incinerator.is_none() && lists.into_iter().all(Option::is_none) {
            return Err(Notice::new("there is no plan in it: no assignments", CURE).in_file(file).into());
        }
        stored.transfers = None;
        stored.hauls = None;
    }
    // The file's tonnes are those of its own waste-factor.
    let factor = stored.settings.as_ref().map(|settings| settings["waste-factor"].as_f64().unwrap_or(1.0));
    let scale = factor.map_or(1.0, |factor| instance.scenario().waste_factor / factor);
    let main = find(&mut draft, "incinerator", stored.incinerator);
    let mut unknown_keys = Vec::new();
    for Assignment { name, station, centre, incinerator, others } in assignments {
        let (station, centre) = (find(&mut draft, "station", station), find(&mut draft, "centre", centre));
        let incinerator = find(&mut draft, "incinerator", incinerator);
        if let Some(site) = find(&mut draft, "name", Some(name)) {
            let twice = draft.assign(site, station, centre).err();
            draft.errors.extend(twice);
            draft.plan.incinerator_of[site] = incinerator;
        }
        unknown_keys.extend(others.into_iter().map(|(key, _)| key));
    }
    unknown_keys.sort();
    unknown_keys.dedup();
    let ignored = |key| {
        Notice::new(format!("\"{key}\" in the assignments is ignored"), "Use name, station, centre and incinerator")
    };
    draft.warnings.extend(unknown_keys.into_iter().map(ignored));

    read_shares(&mut draft, &stored.hauls.unwrap_or_default(), scale);
    for StoredTransfer { station, incinerator, tonnes } in stored.transfers.into_iter().flatten() {
        let tonnes = tonnes.map(|tonnes| tonnes * scale);
        if let [Some(station), Some(incinerator)] =
            [station, incinerator].map(|name| find(&mut draft, "transfers", Some(name)))
        {
            let unclear = draft.send_on(Onward { station, incinerator, tonnes }).err();
            draft.errors.extend(unclear);
        }
    }

    let lists = [
        (Facility::Incinerator, stored.incinerators),
        (Facility::Station, stored.stations),
        (Facility::Centre, stored.centres),
    ];
    let [incinerators, stations, centres] = lists.map(|(facility, list)| {
        // In a plan that was made without sizes, a capacity is no decision.
        let had_sizes =
            stored.settings.as_ref().is_none_or(|settings| settings.get(format!("{facility}-size")).is_some());
        Some(list?.into_iter().filter_map(|entry| host(&mut draft, facility, entry, had_sizes)).collect::<Vec<_>>())
    });
    let incinerators = match (main, incinerators) {
        (Some(main), list) if !draft.allows_several() && list.as_ref().is_none_or(|list| list.len() < 2) => {
            if list.is_some_and(|list| list != [main]) {
                let message = format!(
                    "the incinerator is taken to be at \"{}\", as its own field says",
                    instance.sites()[main].name
                );
                draft.warnings.push(Notice::new(message, "Name the same site under incinerators"));
            }
            vec![main]
        }
        (_, Some(list)) => {
            if main.is_some_and(|main| !list.contains(&main)) {
                let message = "\"incinerator\" is ignored, since its site is not among the incinerators";
                draft.warnings.push(Notice::new(message, "To open one there, add it to that list"));
            }
            list
        }
        (_, None) if draft.allows_several() || draft.is_list => {
            draft.implied(Facility::Incinerator).into_iter().chain(main).collect()
        }
        (_, None) => draft.used(Facility::Incinerator),
    };
    draft.open_incinerators(incinerators);
    draft.plan.stations = stations.unwrap_or_else(|| draft.implied(Facility::Station));
    draft.plan.centres = centres.unwrap_or_else(|| draft.implied(Facility::Centre));
    draft.warnings.extend(stored.settings.and_then(|settings| other_settings(instance, &settings)));
    draft.finish()
}

/// Records the shares of each town that has several `hauls` on one leg. For any other, its assignment says it all.
fn read_shares(draft: &mut Draft, hauls: &[StoredHaul], scale: f64) {
    let mut senders: BTreeMap<(&str, &str), Vec<&StoredHaul>> = BTreeMap::new();
    for haul in hauls.iter().filter(|haul| haul.kind != Leg::Transfer.name()) {
        senders.entry((&haul.from, &haul.kind)).or_default().push(haul);
    }
    for haul in senders.into_values().filter(|hauls| hauls.len() > 1).flatten() {
        let ends = [&haul.from, &haul.to].map(|name| find(draft, "hauls", Some(name.clone())));
        let [Some(town), Some(site)] = ends else { continue };
        let facility = haul.facility.or((haul.kind == Leg::Recycling.name()).then_some(Facility::Centre));
        let Some(facility) = facility.filter(|&facility| Leg::to(facility).name() == haul.kind) else {
            let message = format!("hauls: it is not clear what \"{}\" sends to at \"{}\"", haul.from, haul.to);
            let cure = "Give it the kind recycling, or the kind collection with station or incinerator as its facility";
            draft.errors.push(Notice::new(message, cure));
            continue;
        };
        let sender = &draft.instance.sites()[town];
        let whole = if facility == Facility::Centre { sender.recyclables } else { sender.waste };
        if whole > 0.0 {
            let unclear = draft.share(Share::new(town, facility, site, scale * haul.tonnes / whole)).err();
            draft.errors.extend(unclear);
        }
    }
}

/// The site of an open facility. Its capacity is recorded as its size, if the plan `had_sizes`.
fn host(draft: &mut Draft, facility: Facility, entry: Open, had_sizes: bool) -> Option<usize> {
    let (name, capacity) = match entry {
        Open::Name(name) => (name, None),
        Open::Object { name, capacity } => (name, capacity.filter(|_| had_sizes)),
    };
    let site = find(draft, &format!("{facility}s"), Some(name))?;
    if let Some(capacity) = capacity {
        draft.size(facility, site, capacity);
    }
    Some(site)
}

/// A byte-order mark decides the encoding, since PowerShell saves redirected output as UTF-16.
fn decode(bytes: &[u8]) -> std::borrow::Cow<'_, str> {
    encoding_rs::UTF_8.decode(bytes).0
}

fn parse(text: &str) -> Result<Stored, Notice> {
    if !text.trim_start().starts_with('{') {
        return Err(Notice::new("this is not the JSON of one plan", CURE));
    }
    let refuse = |error: serde_json::Error| Notice::new(error.to_string(), CURE);
    let Version { format_version } = serde_json::from_str(text).map_err(refuse)?;
    if let Some(version) = format_version.filter(|&version| version > FORMAT_VERSION.into()) {
        let message = format!("its format_version is {version}, and this wasteloc reads up to {FORMAT_VERSION}");
        return Err(Notice::new(message, "Install a later wasteloc"));
    }
    serde_json::from_str(text).map_err(refuse)
}

fn find(draft: &mut Draft, field: &str, name: Option<String>) -> Option<usize> {
    let found = draft.instance.region().find(&name.filter(|name| !name.is_empty())?);
    found.map_err(|unknown| draft.errors.push(Notice::new(format!("{field}: {}", unknown.message), unknown.cure))).ok()
}

/// A warning that the plan was made under other settings than those that it is checked against.
fn other_settings(instance: &Instance, stored: &Value) -> Option<Notice> {
    let differing = changed_settings(&json!(instance.scenario()), stored);
    let message = format!("the plan was made under other settings: {}", differing.join(", "));
    (!differing.is_empty()).then(|| Notice::new(message, "Give the same flags to cost it under those"))
}
