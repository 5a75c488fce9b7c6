//! Stored event logs: today's types read their values, and today's logs keep their fields.

use std::collections::HashMap;
use std::path::Path;

use serde_json::{Value, from_value, json};
use wasteloc_model::Scenario;
use wasteloc_solver::events::{Decision, Fate, Network, Reason};

use crate::{answer, assert_keeps, assert_keeps_fields, stored};

fn events(log: &Path) -> Vec<Value> {
    std::fs::read_to_string(log).unwrap().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn todays_types_read_every_stored_event_and_write_it_back() {
    for region in stored() {
        for event in events(&region.join("out/events.jsonl")) {
            for (field, old) in event.as_object().unwrap() {
                let new = match field.as_str() {
                    "settings" => from_value::<Scenario>(old.clone()).map(|read| json!(read)),
                    "network" => from_value::<Network>(old.clone()).map(|read| json!(read)),
                    "decision" => from_value::<Decision>(old.clone()).map(|read| json!(read)),
                    "reason" => from_value::<Reason>(old.clone()).map(|read| json!(read)),
                    "fate" => from_value::<Fate>(old.clone()).map(|read| json!(read)),
                    _ => continue,
                };
                assert_keeps(old, &new.unwrap_or_else(|error| panic!("{event}: {error}")), &event.to_string());
            }
        }
    }
}

/// The search itself may differ, so each of today's events is held against a stored one of its kind.
#[test]
fn todays_events_have_the_fields_of_the_stored_ones() {
    let kind = |event: &Value| (event["event"].to_string(), event["decision"]["kind"].to_string());
    let old = stored().into_iter().flat_map(|region| events(&region.join("out/events.jsonl")));
    let old: HashMap<_, Value> = old.map(|event| (kind(&event), event)).collect();
    let folder = tempfile::tempdir().unwrap();
    let log = folder.path().join("events.jsonl");
    let mut new = Vec::new();
    for region in stored() {
        answer("solve", &region, &["--tree".as_ref(), log.as_os_str()]);
        new.extend(events(&log));
    }
    for event in &new {
        old.get(&kind(event)).into_iter().for_each(|old| assert_keeps_fields(old, event, &event.to_string()));
    }
    for name in ["start", "created", "visited", "relaxed", "incumbent", "closed", "end"] {
        assert!(new.iter().any(|event| event["event"] == name), "no event is called {name}");
    }
}
