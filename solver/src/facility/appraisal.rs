//! The relaxation alone, for a floor above that plays two facility problems off against each other.
//!
//! Such problems are no part of a search. They offer no solutions, their constants may be negative, and each client keeps
//! all its arcs, since the other problem will want a price for each.

use std::sync::Arc;

use super::curvature::update_curvature;
use super::districts::districts;
use super::domain::{Regime, Terms};
use super::layout::Visit;
use super::node::Node;
use super::problem::Problem;
use super::propagate::survey;
use super::relax::{self, Effort, Warm};
use super::subproblem::Subproblem;

/// What an ascent says of a problem. Its prices are left in the [`Warm`].
pub(crate) struct Appraisal {
    pub bound: f64,
    pub sites: Vec<SiteAppraisal>,
}

#[derive(Clone, Copy)]
pub(crate) struct SiteAppraisal {
    pub openness: f64,
    /// The bound if it is closed, and if it is open.
    pub if_closed: f64,
    pub if_open: f64,
    /// About how much more each unit could pay it before it would be picked.
    pub slack: f64,
    /// What a unit of its capacity is worth.
    pub rent: f64,
}

fn load<'a>(problem: &'a Problem, terms: Terms, visit: &mut Visit) -> Option<Subproblem<'a>> {
    let mut node = Node::root(problem, terms).load(problem);
    visit.count(0, 6 * problem.arcs.len() as u64);
    survey(&mut node).ok()?;
    update_curvature(&mut node, visit.stop);
    Some(node)
}

/// Looks for the best prices, briefly unless `thorough`. `None` if the problem has no solution.
pub(crate) fn appraise(
    problem: &Problem,
    terms: Terms,
    thorough: bool,
    warm: &mut Warm,
    visit: &mut Visit,
) -> Option<Appraisal> {
    let mut node = load(problem, terms, visit)?;
    let effort;
    (node.domain.regime, effort) = if thorough { (Regime::Hard, Effort::Root) } else { (Regime::Easy, Effort::Node) };
    let relaxed = relax::ascend(&node, warm, effort, visit).ok()?;
    let site = |site: usize| {
        let plain = SiteAppraisal {
            openness: relaxed.openness[site],
            if_closed: relaxed.bound,
            if_open: relaxed.bound,
            slack: 0.0,
            rent: 0.0,
        };
        relaxed.reduced_costs.as_ref().map_or(plain, |costs| {
            let (if_closed, if_open) = costs.bounds_if(site);
            let reach: f64 = problem.arcs.of(site).map(|(client, _)| problem.demand[client]).sum();
            let slack = costs.slack(site) / reach.min(problem.capacity[site]).max(f64::MIN_POSITIVE);
            SiteAppraisal { if_closed, if_open, slack, rent: costs.rent(site), ..plain }
        })
    };
    Some(Appraisal { bound: relaxed.bound, sites: (0..problem.sites()).map(site).collect() })
}

/// The problem's [districts](super::districts).
pub(crate) fn districts_of(problem: &Problem, visit: &mut Visit) -> Vec<Arc<[usize]>> {
    load(problem, Terms::plain(problem), visit).map_or_else(Vec::new, |node| districts(&node, visit.stop))
}

/// The least that the sites can lose when each arc's cost is a payment, with its sign changed, and nobody has to be served.
pub(crate) fn least_loss(problem: &Problem, terms: Terms, warm: &Warm, visit: &mut Visit) -> f64 {
    load(problem, terms, visit).map_or(f64::INFINITY, |node| relax::at_no_price(&node, warm, visit))
}
