//! Diving (Sadykov and others, 2019): commit to the pattern that the master likes best, solve again, and so on to the end.
//!
//! Each step settles a whole site with all its clients, so a dive reaches a solution in far fewer steps than branching does.

use std::sync::Arc;

use crate::facility::bound::Pattern;
use crate::facility::dual::{Effort, Method, Relaxed, WarmStart, relax};
use crate::facility::propagate::propagate;
use crate::facility::variables::{Subproblem, Visit};

/// Patterns with this much weight are taken along with the best of the others. No two of them can overlap.
const SURE: f64 = 0.9;

pub(super) fn dive(node: &Subproblem, relaxed: &Relaxed, warm: &WarmStart, visit: &mut Visit) {
    let mut node = node.clone();
    let mut warm = warm.clone();
    let mut patterns = relaxed.patterns.clone();
    while take_heaviest(&mut node, patterns)
        && propagate(&mut node, visit, &mut Vec::new()).is_ok()
        && !visit.stop.is_due()
    {
        let Ok(relaxed) = relax(&node, Method::ColumnGeneration, Effort::Quick, &mut warm, visit) else { return };
        if let Some(whole) = &relaxed.whole {
            node.offer(whole, true, visit);
            return;
        }
        patterns = relaxed.patterns;
    }
}

/// Assigns the clients of the heaviest `patterns`. Returns whether there were any.
fn take_heaviest(node: &mut Subproblem, mut patterns: Vec<(Arc<Pattern>, f64)>) -> bool {
    patterns.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut has_moved = false;
    for (pattern, weight) in patterns {
        let is_allowed = pattern.load <= node.domain.room[pattern.site]
            && node.arcs.has_all(pattern.site, &pattern.clients)
            && !pattern.clients().any(|client| node.domain.assigned[client]);
        if is_allowed {
            for client in pattern.clients() {
                node.assign(client, pattern.site);
            }
            has_moved = true;
            if weight < SURE {
                break;
            }
        }
    }
    has_moved
}
