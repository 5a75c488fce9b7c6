//! A plan from the JSON that `solve` writes. Only names are read: costs and loads are worked out afresh.

use serde::Deserialize;
use serde_json::{Map, Value, json};
use wasteloc_model::{Facility, InputError, Instance, Notice};

use super::{Draft, PlanFile};
use crate::plan::FORMAT_VERSION;
use crate::questions::words::changed_settings;

const CURE: &str = "Give the output of `wasteloc solve --json`, or its assignments.csv";

#[derive(Deserialize)]
struct Stored {
    incinerator: Option<String>,
    stations: Option<Vec<Open>>,
    centres: Option<Vec<Open>>,
    assignments: Option<Vec<Assignment>>,
    settings: Option<Value>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a site's name, or an object with a \"name\"")]
enum Open {
    Name(String),
    Object { name: String },
}

#[derive(Deserialize)]
struct Assignment {
    name: String,
    station: Option<String>,
    centre: Option<String>,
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

/// Reads a plan from JSON. `file` names it in messages.
///
/// The open facilities are those under `stations` and `centres`, or without such a list those that sites send to.
pub fn from_json(instance: &Instance, file: &str, bytes: &[u8]) -> Result<PlanFile, InputError> {
    let stored = parse(&decode(bytes)).map_err(|notice| notice.in_file(file))?;
    let assignments =
        stored.assignments.ok_or_else(|| Notice::new("there is no plan in it: no assignments", CURE).in_file(file))?;
    let mut draft = Draft::new(instance, file);
    draft.plan.incinerator = find(&mut draft, "incinerator", stored.incinerator);
    let mut unknown_keys = Vec::new();
    for Assignment { name, station, centre, others } in assignments {
        let (station, centre) = (find(&mut draft, "station", station), find(&mut draft, "centre", centre));
        let twice = find(&mut draft, "name", Some(name)).and_then(|site| draft.assign(site, station, centre).err());
        draft.errors.extend(twice);
        unknown_keys.extend(others.into_iter().map(|(key, _)| key));
    }
    unknown_keys.sort();
    unknown_keys.dedup();
    let ignored = |key| Notice::new(format!("\"{key}\" in the assignments is ignored"), "Use name, station and centre");
    draft.warnings.extend(unknown_keys.into_iter().map(ignored));

    let [stations, centres] = [("stations", stored.stations), ("centres", stored.centres)].map(|(field, list)| {
        let names = list?.into_iter().map(|(Open::Name(name) | Open::Object { name })| name);
        Some(names.filter_map(|name| find(&mut draft, field, Some(name))).collect::<Vec<_>>())
    });
    draft.plan.stations = stations.unwrap_or_else(|| draft.implied(Facility::Station));
    draft.plan.centres = centres.unwrap_or_else(|| draft.implied(Facility::Centre));
    draft.warnings.extend(stored.settings.and_then(|settings| other_settings(instance, &settings)));
    draft.finish()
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
    (!differing.is_empty()).then(|| Notice::new(message, "Give the same flags to check it under those"))
}
