//! Diving (Sadykov and others, 2019): commit to the pattern that the master likes best, solve again, and so on to the end.
//!
//! Each step settles a whole site with all its clients, so a dive reaches a solution in far fewer steps than branching does.

use crate::facility::layout::Visit;
use crate::facility::propagate::propagate;
use crate::facility::relax::{Effort, Relaxed, Warm, relax};
use crate::facility::subproblem::Subproblem;

/// Patterns with this much weight are taken along with the best of the others. No two of them can overlap.
const SURE: f64 = 0.9;

pub(in crate::facility) fn dive(node: &Subproblem, relaxed: &Relaxed, warm: &Warm, visit: &mut Visit) {
    let (mut node, mut warm, mut patterns) = (node.clone(), warm.clone(), relaxed.patterns.clone());
    loop {
        patterns.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut settled = false;
        for (pattern, weight) in &patterns {
            let fits = pattern.load <= node.domain.room[pattern.site];
            if fits
                && node.arcs.has_all(pattern.site, &pattern.clients)
                && !pattern.clients().any(|it| node.domain.assigned[it])
            {
                pattern.clients().for_each(|client| node.assign(client, pattern.site));
                settled = true;
                if *weight < SURE {
                    break;
                }
            }
        }
        if !settled || propagate(&mut node, visit, &mut Vec::new()).is_err() || visit.stop.is_due() {
            return;
        }
        let Ok(relaxed) = relax(&node, &mut warm, Effort::Screen, visit) else { return };
        if let Some(whole) = &relaxed.whole {
            node.offer(whole, true, visit);
            return;
        }
        patterns = relaxed.patterns;
    }
}
