//! A solve as JSON. Its fields are a promise: later versions may add to them, and no more.

use serde_json::{Value, json};
use wasteloc_model::{Facility, Instance, Plan};
use wasteloc_solver::{Outcome, Status};

use crate::view::{Haul, Open, View};

/// The `format_version` of every JSON output.
pub const FORMAT_VERSION: u32 = 1;

const PLAN_FIELDS: [&str; 7] =
    ["cost", "incinerator", "incinerators", "stations", "centres", "transfers", "assignments"];

/// What `solve --json` prints. Without a plan its fields are null, and so is a bound that is not finite.
pub fn json(instance: &Instance, outcome: &Outcome) -> Value {
    let mut result = json!({
        "format_version": FORMAT_VERSION,
        "status": outcome.status.name(),
        "objective": outcome.objective,
        "bound": outcome.bound,
        "gap": outcome.gap(),
    });
    let plan = outcome.best.as_ref().map_or(Value::Null, |best| plan_json(instance, &best.plan));
    for field in PLAN_FIELDS {
        result[field] = plan[field].clone();
    }
    let stats = outcome.stats;
    result["stats"] = json!({"nodes": stats.nodes, "inner_nodes": stats.inner_nodes, "iterations": stats.iterations, "seconds": stats.seconds});
    result["distances_estimated"] = instance.collection().are_estimates().into();
    result["settings"] = json!(instance.scenario());
    result
}

/// What stands for [`json()`] when time runs out before the input is read.
pub fn unread_json() -> Value {
    let mut result = json!({"format_version": FORMAT_VERSION, "status": Status::TimeLimit.name()});
    for field in ["objective", "bound", "gap"].into_iter().chain(PLAN_FIELDS) {
        result[field] = Value::Null;
    }
    result["stats"] = json!({"nodes": 0, "inner_nodes": 0, "iterations": 0, "seconds": 0.0});
    result
}

/// The part of [`json()`] that describes a plan: its objective, cost, facilities and assignments.
pub fn plan_json(instance: &Instance, plan: &Plan) -> Value {
    let view = View::new(instance, plan);
    let name = |site: Option<usize>| site.map(|site| view.name(site));
    let describe = |open: &Open| {
        let mut fields = json!({"name": view.name(open.site)});
        if open.facility != Facility::Centre {
            fields["existing"] = open.existing.into();
        }
        if open.facility == Facility::Incinerator {
            fields["label"] = view.label(open).into();
        }
        fields["load"] = open.load.into();
        fields["capacity"] = open.capacity.into();
        fields["sized"] = instance.is_sized(open.facility, open.site).into();
        fields["capital"] = open.capital.into();
        fields["fee"] = instance.fee(open.facility, open.site).into();
        fields["idle"] = open.is_idle().into();
        fields
    };
    let assignment = |site: usize| {
        let [station, centre, incinerator] = [plan.station_of[site], plan.centre_of[site], view.direct(site)].map(name);
        json!({"name": view.name(site), "station": station, "centre": centre, "incinerator": incinerator})
    };
    let transfer = |Haul { from, to, tonnes, km, .. }| json!({"station": view.name(from), "incinerator": view.name(to), "tonnes": tonnes, "km": km});
    let cost = view.cost;
    json!({
        "objective": cost.objective(),
        "cost": {
            "transport": cost.transport(),
            "collection": cost.collection,
            "transfer": cost.transfer,
            "recycling": cost.recycling,
            "fees": cost.fees,
            "capital": cost.capital,
            "penalty": cost.penalty,
            "dispersion": cost.dispersion,
        },
        "incinerator": name(plan.incinerator),
        "incinerators": view.all(Facility::Incinerator).map(describe).collect::<Value>(),
        "stations": view.all(Facility::Station).map(describe).collect::<Value>(),
        "centres": view.all(Facility::Centre).map(describe).collect::<Value>(),
        "transfers": view.all_transfers().map(transfer).collect::<Value>(),
        "assignments": (0..instance.sites().len()).map(assignment).collect::<Value>(),
    })
}
