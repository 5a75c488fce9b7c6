//! The result of a public benchmark instance, as text and JSON. Sites are numbered from 1, as in the files.

use serde_json::json;
use wasteloc_model::public::Benchmark;
use wasteloc_solver::{BenchmarkPlan, Outcome, Status};

/// The result as a few lines of text.
pub fn text(benchmark: &Benchmark, outcome: &Outcome<BenchmarkPlan>) -> String {
    let size = format!("{} sites, {} clients", benchmark.fixed_costs.len(), benchmark.demands.len());
    let open_sites = outcome.best.as_ref().map(|plan| {
        let numbers: Vec<String> = from_one(&plan.open_sites).iter().map(usize::to_string).collect();
        numbers.join(" ")
    });
    let rows = [
        ("Instance", Some(size)),
        ("Status", Some(verdict(outcome.status).to_owned())),
        ("Objective", outcome.objective.map(amount)),
        ("Bound", outcome.bound.is_finite().then(|| amount(outcome.bound))),
        ("Gap", outcome.gap().map(|gap| format!("{:.4}%", 100.0 * gap))),
        ("Open sites", open_sites),
        ("Nodes", Some(outcome.stats.nodes.to_string())),
        ("Time", Some(format!("{:.4} s", outcome.stats.seconds))),
    ];
    rows.into_iter().filter_map(|(label, value)| Some(format!("{label:<12}{}\n", value?))).collect()
}

/// The result as JSON. A figure that does not exist, such as the objective without a plan, is `null`, and so are
/// the `shares` unless some client is divided.
pub fn json(outcome: &Outcome<BenchmarkPlan>) -> String {
    let (plan, stats) = (outcome.best.as_ref(), outcome.stats);
    let share =
        |&(client, site, part): &(usize, usize, f64)| json!({"client": client + 1, "site": site + 1, "share": part});
    let result = json!({
        "format_version": crate::plan::FORMAT_VERSION,
        "status": outcome.status.name(),
        "objective": outcome.objective,
        "bound": outcome.bound,
        "gap": outcome.gap(),
        "open_sites": plan.map(|plan| from_one(&plan.open_sites)),
        "assignments": plan.map(|plan| from_one(&plan.site_of)),
        "shares": plan.filter(|plan| plan.shares.len() > plan.site_of.len()).map(|plan| Vec::from_iter(plan.shares.iter().map(share))),
        "stats": {"nodes": stats.nodes, "iterations": stats.iterations, "seconds": stats.seconds},
    });
    format!("{result:#}\n")
}

fn verdict(status: Status) -> &'static str {
    match status {
        Status::Optimal => "optimal: no cheaper plan exists",
        Status::Infeasible => "infeasible: no plan exists",
        Status::GapLimit => "proven to be within the gap asked for",
        Status::TimeLimit => "stopped by the time limit, before a proof",
        Status::NodeLimit => "stopped by the node limit, before a proof",
        _ => "interrupted before a proof",
    }
}

/// At most four decimals, and none that is a trailing zero.
fn amount(value: f64) -> String {
    format!("{value:.4}").trim_end_matches('0').trim_end_matches('.').to_owned()
}

fn from_one(sites: &[usize]) -> Vec<usize> {
    sites.iter().map(|site| site + 1).collect()
}
