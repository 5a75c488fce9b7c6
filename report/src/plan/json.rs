//! A solve as JSON. Its fields are a promise: later versions may add to them, and no more.

use serde_json::{Value, json};
use wasteloc_model::plan_format::FORMAT_VERSION;
use wasteloc_model::{Access, Facility, Haul, Instance, Leg, Plan, Year};
use wasteloc_solver::{Outcome, Status};

use super::trucks;
use crate::view::{Open, View};

/// The fields that are null where there is no plan.
const PLAN_FIELDS: [&str; 17] = [
    "cost",
    "incinerator",
    "incinerators",
    "stations",
    "centres",
    "transfers",
    "assignments",
    "closed",
    "hauls",
    "cost_per_tonne",
    "cost_per_resident",
    "access",
    "trucks",
    "co2",
    "present_value",
    "years",
    "defaults",
];

/// What `solve --json` prints. Without a plan its fields are null, and so is a bound that is not finite.
pub fn json(instance: &Instance, outcome: &Outcome) -> Value {
    let mut result = json!({
        "format_version": FORMAT_VERSION,
        "status": outcome.status.name(),
        "objective": outcome.objective,
        "bound": outcome.bound,
        "gap": outcome.gap(),
    });
    add_plan(&mut result, instance, outcome.best.as_ref().map(|best| &best.plan));
    let stats = outcome.stats;
    result["stats"] = json!({"nodes": stats.nodes, "inner_nodes": stats.inner_nodes, "iterations": stats.iterations, "seconds": stats.seconds});
    result["distances_estimated"] = instance.collection().are_estimates().into();
    result["settings"] = json!(instance.scenario());
    result
}

/// What stands for [`json()`] when time runs out before the input is read.
pub fn unread_json() -> Value {
    let mut result = json!({"format_version": FORMAT_VERSION, "status": Status::TimeLimit.name()});
    for field in ["objective", "bound", "gap", "baseline", "changes"].into_iter().chain(PLAN_FIELDS) {
        result[field] = Value::Null;
    }
    result["stats"] = json!({"nodes": 0, "inner_nodes": 0, "iterations": 0, "seconds": 0.0});
    result
}

/// Adds the fields of [`plan_json`] to `result`. They are null if there is no `plan`.
pub(crate) fn add_plan(result: &mut Value, instance: &Instance, plan: Option<&Plan>) {
    let mut fields = plan.map_or(Value::Null, |plan| plan_json(instance, plan));
    for field in ["objective"].into_iter().chain(PLAN_FIELDS) {
        result[field] = fields[field].take();
    }
}

/// The part of [`json()`] that describes a plan: its objective, cost, facilities, hauls and years.
pub fn plan_json(instance: &Instance, plan: &Plan) -> Value {
    let view = &View::new(instance, plan);
    let name = |site: Option<usize>| site.map(|site| view.name(site));
    let open = |facility| view.all(facility).map(|open| open_json(view, open)).collect::<Value>();
    let assignment = |site: usize| {
        let outlets = [plan.station_of[site], plan.centre_of[site], view.audit.incinerator_of[site]];
        let [station, centre, incinerator] = outlets.map(name);
        json!({"name": view.name(site), "station": station, "centre": centre, "incinerator": incinerator})
    };
    let transfer = |haul: &Haul| {
        let [station, incinerator] = [haul.from, haul.to].map(|site| view.name(site));
        json!({"station": station, "incinerator": incinerator, "tonnes": haul.tonnes, "km": view.km(haul)})
    };
    let cost = view.audit.cost;
    let mut result = json!({
        "objective": cost.objective(),
        "cost": {
            "transport": cost.transport(),
            "collection": cost.collection,
            "transfer": cost.transfer,
            "recycling": cost.recycling,
            "fees": cost.fees,
            "capital": cost.capital,
            "running": cost.running,
            "total": cost.total(),
            "carbon": cost.carbon,
            "penalty": cost.penalty,
            "access_penalty": cost.access_penalty,
            "dispersion": cost.dispersion,
        },
        "incinerator": name(plan.incinerator),
        "cost_per_tonne": view.audit.cost_per_tonne(),
        "cost_per_resident": view.cost_per_resident(),
        "present_value": view.audit.present_value,
    });
    // These are moved in, where the macro would copy them.
    result["incinerators"] = open(Facility::Incinerator);
    result["stations"] = open(Facility::Station);
    result["centres"] = open(Facility::Centre);
    result["closed"] = view.closed.iter().map(|&closed| facility_json(view, closed)).collect();
    result["transfers"] = view.hauls(Leg::Transfer).map(transfer).collect();
    result["assignments"] = (0..instance.sites().len()).map(assignment).collect();
    result["hauls"] = view.audit.hauls.iter().map(|haul| haul_json(view, haul)).collect();
    result["access"] = view.access().map(access_json).into();
    result["trucks"] = trucks::work_json(view);
    result["co2"] = trucks::co2_json(view);
    result["years"] = years_json(view);
    result["defaults"] = trucks::defaults_json(view);
    result
}

fn open_json(view: &View, open: &Open) -> Value {
    let &Open { facility, site, .. } = open;
    json!({
        "name": view.name(site),
        "existing": open.existing,
        "label": view.label(facility, site),
        "load": open.load,
        "capacity": open.capacity,
        "sized": view.instance.is_sized(facility, site),
        "capital": open.capital,
        "running_cost": view.instance.running_cost(facility, site),
        "fee": view.instance.fee(facility, site),
        "idle": open.is_idle(),
    })
}

/// A facility in a list of several kinds.
pub(super) fn facility_json(view: &View, (facility, site): (Facility, usize)) -> Value {
    json!({"name": view.name(site), "kind": facility, "label": view.label(facility, site)})
}

fn years_json(view: &View) -> Value {
    let fields = |(year, number): (&Year, usize)| {
        json!({
            "year": number,
            "tonnes": year.waste + year.recyclables,
            "waste": year.waste,
            "recyclables": year.recyclables,
            "bill": year.cost.total(),
            "present_value": year.weight * year.cost.total(),
            "co2": view.knows_all_km().then(|| year.co2.total()),
        })
    };
    view.audit.years.iter().zip(1..).map(fields).collect()
}

fn haul_json(view: &View, haul: &Haul) -> Value {
    json!({
        "from": view.name(haul.from),
        "to": view.name(haul.to),
        "kind": haul.leg.name(),
        "facility": haul.facility,
        "tonnes": haul.tonnes,
        "km": view.km(haul),
        "minutes": haul.minutes,
        "cost": haul.cost,
    })
}

fn access_json(access: Access) -> Value {
    json!({
        "residents": access.residents,
        "mean_km": access.mean,
        "p90_km": access.ninetieth_percentile,
        "longest_km": access.longest,
        "share_within": access.share_within,
    })
}
