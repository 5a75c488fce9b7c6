//! Choosing how a tree's nodes are bounded.
//!
//! Most roots are closed by a short ascent, or soon after it. One that leaves many sites half open gets a longer one. Column
//! generation costs a hundred times more, so a node only asks for it, and gets it once its tree has restarted, or at once
//! if the options say so. The master has no room for dispersion, so then it waits until the sites are decided.

use std::sync::Arc;

use super::districts::districts;
use super::domain::{Regime, Rules};
use super::layout::Visit;
use super::relax::{Relaxed, uses_multipliers};
use super::subproblem::Subproblem;
use crate::Relaxation;

/// So many half-open sites, by their distances from whole, foretell a large tree.
const MUCH_DOUBT: f64 = 5.0;
/// With more clients than this to a site, a master is so dense and so degenerate that the ascent does better.
const LONGEST_PATTERNS: f64 = 15.0;

/// Moves a node to a stronger regime, if that is likely to cost less than the nodes it saves. Returns whether it did.
pub(super) fn escalate(node: &mut Subproblem, relaxed: &Relaxed, is_root: bool, visit: &mut Visit) -> bool {
    let (regime, options) = (node.domain.regime, visit.options);
    if regime == Regime::Exact || !uses_multipliers(options) {
        return false;
    }
    let is_asked_for = options.relaxation == Relaxation::ColumnGeneration;
    let has_master = options.column_generation && (node.problem.rewards.is_none() || node.free.is_empty());
    if has_master && (is_asked_for || suits_master(node, relaxed)) {
        if is_asked_for || visit.has_restarted {
            let districts = if options.districts { districts(node, visit.stop) } else { Vec::new() };
            node.domain.rules = Arc::new(Rules { districts: districts.into(), ..Rules::clone(&node.domain.rules) });
            node.domain.regime = Regime::Exact;
            return true;
        }
        visit.ask_for_restart();
    }
    if is_root && foretells_large_tree(node, relaxed) {
        node.domain.regime = Regime::Hard;
    }
    node.domain.regime != regime
}

/// Whether the ascent is at its weakest, under capacities or in a large tree, and a master's patterns would be short.
fn suits_master(node: &Subproblem, relaxed: &Relaxed) -> bool {
    let is_weak = node.is_capacitated() || node.problem.sinks.is_some() || node.domain.regime == Regime::Hard;
    is_weak && {
        let mut has_choice = vec![false; node.problem.clients()];
        node.arcs.clients.iter().for_each(|&client| has_choice[client as usize] = true);
        let in_use: f64 =
            node.available().filter(|&site| node.reach[site] > 0.0).map(|site| relaxed.openness[site]).sum();
        has_choice.iter().filter(|&&has| has).count() as f64 <= LONGEST_PATTERNS * in_use
    }
}

pub(super) fn foretells_large_tree(node: &Subproblem, relaxed: &Relaxed) -> bool {
    let doubt = |&site: &usize| relaxed.openness[site].min(1.0 - relaxed.openness[site]);
    node.free.iter().map(doubt).sum::<f64>() > MUCH_DOUBT
}
