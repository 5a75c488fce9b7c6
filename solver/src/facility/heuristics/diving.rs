//! Diving: commit to what the relaxation likes best, solve again, and so on to the end.
//!
//! Each step settles many sites, or under column generation a site with all its clients (Sadykov and others, 2019). So a dive
//! reaches a solution in far fewer steps than branching does.

use std::sync::Arc;

use super::rounding::{compatible, round};
use crate::facility::bound::Pattern;
use crate::facility::dual::{Effort, Method, Relaxed, WarmStart, relax};
use crate::facility::propagate::propagate;
use crate::facility::variables::{Subproblem, Visit};

/// Sites and patterns with this much weight are taken along with the best of the others. No two such patterns can overlap.
const SURE: f64 = 0.9;
/// A step opens this share of the further sites that the relaxation wants.
const STRIDE: f64 = 0.25;

/// Opens the sites that the ascent opens most until it wants no more, and rounds the rest.
pub(super) fn on_sites(node: &Subproblem, relaxed: &Relaxed, warm: &WarmStart, visit: &mut Visit) {
    let mut node = node.clone();
    let mut warm = warm.clone();
    let mut openness = relaxed.openness.clone();
    while open_most_liked(&mut node, &openness)
        && propagate(&mut node, visit, &mut Vec::new()).is_ok()
        && !visit.stop.is_due()
    {
        let Ok(relaxed) = relax(&node, Method::Ascent, Effort::Dive, &mut warm, visit) else { return };
        if relaxed.bound >= visit.cutoff() {
            return;
        }
        if node.free.iter().map(|&site| relaxed.openness[site]).sum::<f64>() < 0.5 {
            return round(&node, &relaxed, &warm.multipliers, true, visit);
        }
        openness = relaxed.openness;
    }
}

/// Returns whether it opened any site.
fn open_most_liked(node: &mut Subproblem, openness: &[f64]) -> bool {
    let mut liked = node.free.clone();
    liked.sort_by(|&a, &b| openness[b].total_cmp(&openness[a]));
    let sure = liked.partition_point(|&site| openness[site] > SURE);
    let further: f64 = liked[sure..].iter().map(|&site| openness[site]).sum();
    let count = node.vacancies().most.min(sure + (STRIDE * further).ceil() as usize);
    let opened: Vec<usize> = compatible(node, &liked).take(count).collect();
    for &site in &opened {
        node.decide(site, true);
    }
    !opened.is_empty()
}

pub(super) fn on_patterns(node: &Subproblem, relaxed: &Relaxed, warm: &WarmStart, visit: &mut Visit) {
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
