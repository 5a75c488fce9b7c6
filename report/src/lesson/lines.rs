//! The search as JSON Lines. Its fields are a promise: later versions may add to them, and no more.

use std::io::{self, Write};

use serde_json::{Value, json};
use wasteloc_model::Instance;
use wasteloc_solver::Outcome;
use wasteloc_solver::events::{Event, Step};

use super::Log;
use crate::plan::FORMAT_VERSION;

pub(super) fn write(instance: &Instance, log: &Log, outcome: &Outcome, file: &mut dyn Write) -> io::Result<()> {
    let sites: Vec<&str> = instance.sites().iter().map(|site| site.name.as_str()).collect();
    let start =
        json!({"event": "start", "format_version": FORMAT_VERSION, "sites": sites, "settings": instance.scenario()});
    let end = json!({
        "event": "end",
        "status": outcome.status.name(),
        "objective": outcome.objective,
        "bound": outcome.bound,
        "nodes": outcome.stats.nodes,
        "inner_nodes": outcome.stats.inner_nodes,
        "nodes_written": log.nodes,
        "cut": log.is_cut,
    });
    let mut lines = [start].into_iter().chain(log.events.iter().filter_map(line)).chain([end]);
    lines.try_for_each(|line| writeln!(file, "{line}"))
}

/// One event. A number that is not finite becomes null.
pub(super) fn line(event: &Event) -> Option<Value> {
    let (name, fields) = match &event.step {
        Step::Created { parent, decision, bound, .. } => {
            ("created", json!({"parent": parent, "decision": decision, "bound": bound}))
        }
        Step::Visited => ("visited", json!({})),
        Step::Propagated { sites, open, reason, .. } => {
            ("propagated", json!({"sites": sites, "open": open, "reason": reason}))
        }
        Step::Relaxed { bound, incinerators, open, free, .. } => {
            ("relaxed", json!({"bound": bound, "incinerators": incinerators, "open_sites": open, "free": free}))
        }
        Step::Incumbent { objective, incinerator, incinerators, open, heuristic, .. } => (
            "incumbent",
            json!({
                "objective": objective,
                "incinerator": incinerator,
                "incinerators": incinerators,
                "open_sites": open,
                "heuristic": heuristic,
            }),
        ),
        Step::ColumnsGenerated { rounds, columns, cuts, .. } => {
            ("columns_generated", json!({"rounds": rounds, "columns": columns, "cuts": cuts}))
        }
        Step::Decomposed { parts, .. } => ("decomposed", json!({"parts": parts})),
        Step::Fixed { site, open, otherwise, .. } => {
            ("fixed", json!({"site": site, "open": open, "otherwise": otherwise}))
        }
        Step::CountRaised { least, reason, .. } => ("count_raised", json!({"least": least, "reason": reason})),
        Step::ArcsRemoved { count, .. } => ("arcs_removed", json!({"count": count})),
        Step::Closed { fate, bound, cutoff, .. } => ("closed", json!({"fate": fate, "bound": bound, "cutoff": cutoff})),
        _ => return None,
    };
    let mut line = json!({"event": name, "network": event.network, "node": event.node});
    line.as_object_mut()?.extend(fields.as_object()?.clone());
    Some(line)
}
