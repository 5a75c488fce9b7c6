//! What the live map shares with the reports, as JSON for its page. It may change in any release.

use std::collections::HashMap;

use serde_json::{Value, json};
use wasteloc_model::{Changes, Facility, Instance, Move, Plan, Site};
use wasteloc_solver::questions::Diagnosis;

pub use crate::map::atlas::Atlas;
use crate::plan::{Account, Baseline, side_by_side};
use crate::questions::diagnosis::adds_free_incinerators;
use crate::questions::offer::Offer;
use crate::view::{Open, View};

/// The style sheet of every report.
pub const STYLE: &str = crate::page::STYLE;

/// A plan's headlines, its facilities, and the sections that say what it does and costs.
pub fn plan(instance: &Instance, plan: &Plan, baseline: Option<&Baseline>) -> Value {
    let mut account = Account::new(instance, plan);
    if let Some(baseline) = baseline {
        account = account.with_baseline(baseline);
    }
    let view = &account.view;
    let facility = |open: &Open| {
        json!({
            "site": open.site,
            "kind": open.facility,
            "noun": view.noun(open.facility, open.site),
            "existing": open.existing,
            "load": open.load,
            "capacity": open.capacity,
        })
    };
    json!({
        "total": view.audit.cost.total(),
        "money": account.money(),
        "network": account.network(),
        "facilities": view.open.iter().map(facility).collect::<Value>(),
        "page": account.beside_a_map(),
    })
}

/// What differs from a `pinned` plan to the `present` one. Their regions may differ too, so sites are matched by name.
pub fn difference(pinned: (&Instance, &Plan), present: (&Instance, &Plan), atlas: Option<&Atlas>) -> Value {
    let [before, after] = [pinned, present].map(|(instance, plan)| View::new(instance, plan));
    let mut sites: Vec<&Site> = present.0.sites().iter().collect();
    let indices: HashMap<&str, usize> = sites.iter().enumerate().map(|(at, site)| (&site.name[..], at)).collect();
    let mut renumbered = Vec::new();
    for site in pinned.0.sites() {
        let index = indices.get(&site.name[..]).copied();
        renumbered.push(index.unwrap_or(sites.len()));
        sites.extend(index.is_none().then_some(site));
    }
    let changes = Changes::across(&before.audit, &after.audit, &renumbered);

    let at = |site: usize| atlas.zip(sites[site].location).map(|(atlas, location)| atlas.place(location));
    let facilities = |list: &[(Facility, usize)]| -> Value {
        list.iter().map(|&(kind, site)| json!({"name": sites[site].name, "kind": kind, "at": at(site)})).collect()
    };
    let moved = |it: &Move| {
        let before: Vec<_> = it.before.iter().filter_map(|haul| at(haul.to)).collect();
        json!({"leg": it.leg.name(), "at": at(it.from), "before": before, "tonnes": it.tonnes})
    };
    json!({
        "saving": changes.saved.total,
        "opened": facilities(&changes.opened),
        "closed": facilities(&changes.closed),
        "resized": facilities(&changes.resized),
        "moves": changes.moves.iter().map(moved).collect::<Value>(),
        "table": side_by_side("Pinned", &before, &after),
    })
}

/// Why there is no plan, and each remedy with the settings that take it up, cheapest first.
pub fn diagnosis(diagnosis: &Diagnosis) -> Value {
    let remedy = |offer: Offer| json!({"words": offer.words(), "adds_free_incinerators": adds_free_incinerators(&offer), "settings": offer.settings(), "total": offer.remedy.best.audit.cost.total()});
    json!({
        "reasons": diagnosis.reasons.iter().map(|reason| &reason.message[..]).collect::<Value>(),
        "remedies": Offer::all(diagnosis).into_iter().map(remedy).collect::<Value>(),
        "undecided": diagnosis.undecided,
    })
}
