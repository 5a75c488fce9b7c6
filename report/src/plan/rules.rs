//! The rules that a plan breaks, as JSON.

use serde_json::{Value, json};
use wasteloc_model::{Instance, Violation};

/// A broken rule with its name, its sentence and its sites.
pub(crate) fn violation_json(instance: &Instance, violation: &Violation) -> Value {
    let (rule, sites) = rule(violation);
    let sites: Vec<&str> = sites.iter().map(|&site| instance.sites()[site].name.as_str()).collect();
    json!({"rule": rule, "message": violation.describe(instance.region()), "sites": sites})
}

/// The name of a broken rule in JSON, and the sites that it concerns.
fn rule(violation: &Violation) -> (&'static str, Vec<usize>) {
    match *violation {
        Violation::NoIncinerator => ("no_incinerator", vec![]),
        Violation::MustBeOpen { site, .. } => ("must_be_open", vec![site]),
        Violation::MustBeClosed { site, .. } => ("must_be_closed", vec![site]),
        Violation::TooMany { .. } => ("too_many", vec![]),
        Violation::Shared { site } => ("exclusive", vec![site]),
        Violation::NoCentre { site } => ("no_centre", vec![site]),
        Violation::NotOpen { from, to, .. } => ("not_open", vec![from, to]),
        Violation::BrokenLink { site, station } => ("broken_link", vec![site, station]),
        Violation::TooFar { from, to, .. } => ("too_far", vec![from, to]),
        Violation::TransferTooFar { station, .. } => ("transfer_too_far", vec![station]),
        Violation::Overloaded { site, .. } => ("overloaded", vec![site]),
        Violation::TransferTooFarTo { station, incinerator, .. } => ("transfer_too_far", vec![station, incinerator]),
        Violation::Unbalanced { station, .. } => ("unbalanced", vec![station]),
        Violation::NoSuchSize { site, .. } => ("no_such_size", vec![site]),
        Violation::TooExposed { site, .. } => ("too_exposed", vec![site]),
        Violation::TooSlow { from, to, .. } => ("too_slow", vec![from, to]),
        Violation::OverBudget { .. } => ("over_budget", vec![]),
        Violation::OutOfRoom { site, .. } => ("out_of_room", vec![site]),
        Violation::Split { site, .. } => ("split", vec![site]),
        Violation::NotWhole { site, .. } => ("not_whole", vec![site]),
        _ => ("other", vec![]),
    }
}
