//! The search as a Graphviz graph: a box for each node, coloured by its fate, and a decision on each edge.

use std::collections::{BTreeMap, HashSet};
use std::io::{self, Write};

use wasteloc_model::Instance;
use wasteloc_solver::events::{Fate, Step};

use super::Log;
use super::words::{Words, fate_name};
use crate::number::count;

#[derive(Default)]
struct Node {
    title: String,
    bound: f64,
    fate: Option<Fate>,
    incumbent: Option<f64>,
    /// The patterns that column generation added, if it ran.
    patterns: Option<usize>,
    cuts: usize,
    parts: Option<usize>,
}

pub(super) fn write(instance: &Instance, log: &Log, file: &mut dyn Write) -> io::Result<()> {
    writeln!(file, "digraph search {{")?;
    writeln!(file, "  graph [fontname=Helvetica, labelloc=t, label={}]", quoted(&log.cut_note().unwrap_or_default()))?;
    writeln!(file, "  node [fontname=Helvetica, shape=box, style=\"rounded,filled\"]\n  edge [fontname=Helvetica]")?;
    let (mut nodes, mut rooted) = (BTreeMap::<u64, Node>::new(), HashSet::new());
    for event in &log.events {
        let (id, node) = (event.node, nodes.entry(event.node).or_default());
        match event.step {
            Step::Created { parent, ref decision, bound, .. } => {
                let label = Words(instance).label(event.network, decision);
                (node.title, node.bound) = (format!("Node {id}"), bound);
                match parent {
                    Some(parent) => writeln!(file, "  {parent} -> {id} [label={}]", quoted(&format!(" {label} ")))?,
                    None if rooted.insert(event.network) => node.title += &format!(": {label}"),
                    None => node.title += &format!(": {label}, restarted"),
                }
            }
            Step::Incumbent { objective, .. } => node.incumbent = Some(objective),
            Step::ColumnsGenerated { columns, cuts, .. } => {
                *node.patterns.get_or_insert(0) += columns;
                node.cuts += cuts;
            }
            Step::Decomposed { ref parts, .. } => node.parts = Some(parts.len()),
            Step::Closed { fate, bound, .. } => (node.fate, node.bound) = (Some(fate), bound),
            _ => {}
        }
    }
    for (id, node) in nodes {
        let mut label = format!("{}\n{}", node.title, node.fate.map_or("open at the cut", fate_name));
        if node.fate != Some(Fate::Infeasible) {
            label += &format!("\nbound {}", Words(instance).money(node.bound));
        }
        label.extend(node.patterns.map(|patterns| format!("\n{} generated", count(patterns, "pattern"))));
        label.extend((node.cuts > 0).then(|| format!("\n{} added", count(node.cuts, "cut"))));
        label.extend(node.parts.map(|parts| format!("\n{} searched apart", count(parts, "part"))));
        label.extend(node.incumbent.map(|objective| format!("\nfound {}", Words(instance).money(objective))));
        let pen = if node.incumbent.is_some() { 3 } else { 1 };
        writeln!(file, "  {id} [label={}, fillcolor=\"{}\", penwidth={pen}]", quoted(&label), colour(node.fate))?;
    }
    writeln!(file, "}}")
}

fn colour(fate: Option<Fate>) -> &'static str {
    match fate {
        Some(Fate::Branched) => "#bcdcf5",
        Some(Fate::Pruned) => "#f8d29a",
        Some(Fate::Infeasible) => "#cfd3d8",
        Some(Fate::Solved) => "#a5e0c4",
        Some(Fate::Restarted) => "#e0d0f0",
        _ => "#ffffff",
    }
}

/// A DOT string. Graphviz gives a meaning to backslashes and to HTML entities.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n"))
}
