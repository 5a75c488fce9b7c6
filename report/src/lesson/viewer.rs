//! The search as one offline page. This gathers the events, their sentences and the map; `tree.js` replays them.

use std::f64::consts::TAU;

use serde_json::{Value, json};
use wasteloc_model::{Choice, Facility, Instance};
use wasteloc_solver::Outcome;
use wasteloc_solver::events::Step;

use super::sentences::Narrator;
use super::words::{Words, money_sign};
use super::{Log, lines};
use crate::map::projection::Projection;
use crate::map::shapes::Point;
use crate::markup::{self, px};
use crate::page::STYLE;

const MAP_WIDTH: f64 = 400.0;
const MAP_HEIGHT: f64 = 340.0;

pub(super) fn html(instance: &Instance, log: &Log, outcome: &Outcome) -> String {
    let mut narrator = Narrator::new(instance);
    let events = log.events.iter().filter_map(|event| {
        let mut line = lines::line(event)?;
        line["text"] = narrator.tell(event).into();
        match &event.step {
            Step::Created { decision, .. } => line["label"] = Words(instance).label(event.network, decision).into(),
            Step::Relaxed { free, .. } => {
                line["free"] = free.iter().map(|&(site, share)| json!([site, (100.0 * share).round() as u8])).collect();
            }
            _ => {}
        }
        Some(line)
    });
    let search = json!({"events": events.collect::<Value>(), "map": map(instance), "moneySign": money_sign(instance.scenario())});
    let values = json!({
        // Inside a script element only `<` has a meaning, and JSON can spell it another way.
        "search": search.to_string().replace('<', "\\u003c"),
        "verdict": Words(instance).verdict(outcome),
        "cut": log.cut_note(),
        "styles": [STYLE, include_str!("../../templates/tree.css")],
        "scripts": [include_str!("../../templates/tree-drawing.js"), include_str!("../../templates/tree.js")],
    });
    markup::render(include_str!("../../templates/tree.html"), values)
}

/// Where each site is drawn, and what is decided about it beforehand. Without coordinates the sites stand in a ring.
fn map(instance: &Instance) -> Value {
    let (region, sites) = (instance.region(), instance.sites());
    let is_located = sites.iter().all(|site| site.location.is_some());
    let projection = Projection::fit(region, MAP_WIDTH, MAP_HEIGHT).filter(|_| is_located);
    let describe = |site: usize| {
        let (sin, cos) = (TAU * site as f64 / sites.len() as f64).sin_cos();
        let in_ring = Point { x: MAP_WIDTH * (0.5 + 0.4 * sin), y: MAP_HEIGHT * (0.5 - 0.45 * cos) };
        let at = projection.as_ref().zip(sites[site].location).map_or(in_ring, |(map, location)| map.place(location));
        let given = |facility| match instance.choice(facility, site) {
            Choice::Free => "undecided",
            Choice::Open => "open",
            Choice::Closed => "closed",
        };
        json!({
            "name": Words(instance).name(site),
            "x": px(at.x),
            "y": px(at.y),
            "waste": given(Facility::Station),
            "recycling": given(Facility::Centre),
            "incinerator": given(Facility::Incinerator) != "closed",
        })
    };
    json!({
        "severalPlants": Words(instance).has_several_plants(),
        "width": MAP_WIDTH,
        "height": projection.as_ref().map_or(MAP_HEIGHT, |map| map.height),
        "outlines": projection.as_ref().map(|map| map.outlines(region)).unwrap_or_default(),
        "sites": (0..sites.len()).map(describe).collect::<Value>(),
    })
}
