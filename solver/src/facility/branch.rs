//! Splitting a node: listing the questions that its relaxation leaves open, and making the two children.
//!
//! Sites come first. Assignments matter only where capacities bind, and are asked about once the sites are clear.

use std::sync::Arc;

use super::node::{Origin, Restriction};
use super::propagate::{Infeasible, propagate};
use super::relax::{Effort, Flow, Relaxed, Warm, relax};
use super::subproblem::Subproblem;
use super::{Count, Node, Visit};
use crate::branching::{Branching, Candidate, Gains, Question};
use crate::events::Decision;
use crate::search::Child;

/// A value this near 0 or 1 is no reason to branch, while there are others.
const CLEAR: f64 = 0.02;
/// Assignments become candidates once every site is this near 0 or 1.
const NEARLY_CLEAR: f64 = 0.1;
/// The most candidates that a rule is shown, and the most assignments among them.
const MOST_CANDIDATES: usize = 50;
const MOST_ASSIGNMENTS: usize = 5;

/// A question in the subproblem's own numbering, with the relaxation's answer.
type Open = (Question, f64);

/// Makes the children. Unless it `must`, it declines when fixing has answered all that the relaxation left open.
pub(super) fn split(
    node: &Node,
    subproblem: &Subproblem,
    relaxed: &Relaxed,
    warm: &Warm,
    must: bool,
    visit: &mut Visit,
) -> Option<Vec<Child<Node>>> {
    let mut open = open_questions(subproblem, relaxed, CLEAR);
    if open.is_empty() && must {
        open = open_questions(subproblem, relaxed, 1e-6);
        if open.is_empty() {
            open.extend(last_resort(subproblem, relaxed));
        }
    }
    if open.is_empty() {
        return None;
    }
    open.sort_by(|a, b| (a.1 - 0.5).abs().total_cmp(&(b.1 - 0.5).abs()));
    open.truncate(MOST_CANDIDATES);

    let candidates: Vec<Candidate> = open.iter().map(|&question| candidate(subproblem, question, visit)).collect();
    let parent_bound = visit.bound();
    let mut bounds = vec![[parent_bound; 2]; open.len()];
    let rule = Arc::clone(&visit.options.branching);
    let mut probe = |index: usize| {
        bounds[index] =
            [false, true].map(|yes| probe(subproblem, origin(subproblem, open[index], yes, parent_bound), warm, visit));
        let [no, yes] = bounds[index].map(|bound| (bound.min(visit.incumbent()) - parent_bound).clamp(0.0, 1e100));
        Gains { no, yes }
    };
    let chosen = rule.choose(&mut Branching { candidates: &candidates, probe: &mut probe }).min(open.len() - 1);

    let (parent, bytes) = node.bequeath(subproblem);
    let warm = Arc::new(warm.clone());
    // A yes decides far more than a no, so it is the way to dive unless the relaxation is clearly against it.
    let yes_first = open[chosen].1 >= 0.3;
    let child = |yes: bool| {
        let origin = origin(subproblem, open[chosen], yes, parent_bound);
        Child {
            node: Node { parent: Arc::clone(&parent), warm: Arc::clone(&warm), origin: Some(origin) },
            decision: decision(subproblem, origin.restriction),
            bound: bounds[chosen][usize::from(yes)],
            bytes: bytes / 2,
            dive: yes == yes_first,
        }
    };
    Some(vec![child(yes_first), child(!yes_first)])
}

/// The questions whose answers are further than `clear` from 0 and 1.
fn open_questions(node: &Subproblem, relaxed: &Relaxed, clear: f64) -> Vec<Open> {
    let Count { least, most } = node.domain.count;
    if node.problem.rewards.is_some() && least < most {
        // Tangents need the count fixed, so it comes before all else.
        return vec![(Question::MoreThan { count: least.midpoint(most) }, 0.5)];
    }
    let unclear = |value: f64| value > clear && value < 1.0 - clear;
    let sites = node.free.iter().map(|&site| (Question::Site { site }, relaxed.openness[site]));
    let mut open: Vec<Open> = sites.filter(|(_, value)| unclear(*value)).collect();

    let total = node.open.len() as f64 + node.free.iter().map(|&site| relaxed.openness[site]).sum::<f64>();
    let count = total as usize;
    if (least..most).contains(&count) && (0.1..0.9).contains(&total.fract()) {
        open.push((Question::MoreThan { count }, total.fract()));
    }
    let fractional = open.iter().map(|(_, value)| value.min(1.0 - value)).fold(0.0, f64::max);
    if fractional < NEARLY_CLEAR {
        let live = |client, site| node.can_overflow(site) && node.arcs.cost(client, site).is_some();
        let flows = relaxed.flows.iter().filter(|flow| unclear(flow.share) && live(flow.client, flow.site));
        // Splitting a small client hardly moves the bound.
        let stake = |flow: &Flow| flow.share.min(1.0 - flow.share) * node.problem.demand[flow.client];
        let mut flows: Vec<&Flow> = flows.collect();
        flows.sort_by(|a, b| stake(b).total_cmp(&stake(a)));
        flows.truncate(MOST_ASSIGNMENTS);
        open.extend(
            flows.iter().map(|flow| (Question::Assignment { client: flow.client, site: flow.site }, flow.share)),
        );
    }
    open
}

/// The relaxation looks whole but has not proved it, or has failed. Any undecided site or arc makes progress.
fn last_resort(node: &Subproblem, relaxed: &Relaxed) -> Option<Open> {
    if let Some(&site) = node.free.iter().max_by(|&&a, &&b| relaxed.openness[a].total_cmp(&relaxed.openness[b])) {
        return Some((Question::Site { site }, relaxed.openness[site]));
    }
    let arcs = node.open.iter().flat_map(|&site| node.arcs.of(site).map(move |(client, _)| (client, site)));
    let heaviest = arcs.max_by(|a, b| node.problem.demand[a.0].total_cmp(&node.problem.demand[b.0]));
    heaviest.map(|(client, site)| (Question::Assignment { client, site }, 0.5))
}

fn candidate(node: &Subproblem, (question, value): Open, visit: &Visit) -> Candidate {
    let [no, yes] = [false, true].map(|yes| origin(node, (question, value), yes, 0.0));
    let expected = |side: Origin| side.distance * visit.pseudocosts.gain_per_unit(side.variable, side.up);
    let (question, tonnes) = match question {
        Question::Site { site } => (question, node.reach[site]),
        Question::MoreThan { .. } => (question, node.problem.demand.iter().sum()),
        Question::Assignment { client, site } => {
            (Question::Assignment { client: node.problem.client_ids[client], site }, node.problem.demand[client])
        }
    };
    let observations = visit.pseudocosts.observations(no.variable);
    Candidate { question, value, tonnes, expected: Gains { no: expected(no), yes: expected(yes) }, observations }
}

/// One answer to a question. For pseudocosts, the count and each site and client are one variable apiece.
fn origin(node: &Subproblem, (question, value): Open, yes: bool, parent_bound: f64) -> Origin {
    let (restriction, variable) = match question {
        Question::MoreThan { count } => (Restriction::Count(node.domain.count.split_after(count)[usize::from(yes)]), 0),
        Question::Site { site } => (Restriction::Site { site, open: yes }, 1 + site),
        Question::Assignment { client, site } => {
            (Restriction::Assignment { client, site, assigned: yes }, 1 + node.problem.sites() + client)
        }
    };
    let distance = if yes { 1.0 - value } else { value }.max(CLEAR);
    Origin { restriction, variable, up: yes, distance, parent_bound }
}

/// A quick bound for one child.
fn probe(node: &Subproblem, side: Origin, warm: &Warm, visit: &mut Visit) -> f64 {
    let mut child = node.clone();
    child.restrict(side.restriction);
    let bound = match propagate(&mut child, visit, &mut Vec::new()) {
        Ok(()) if visit.stop.is_due() => return side.parent_bound,
        Ok(()) => relax(&child, &mut warm.clone(), Effort::Probe, visit).map_or(f64::INFINITY, |relaxed| relaxed.bound),
        Err(Infeasible) => f64::INFINITY,
    };
    side.teach(bound.min(visit.incumbent()), visit);
    bound.max(side.parent_bound)
}

fn decision(node: &Subproblem, restriction: Restriction) -> Decision {
    match restriction {
        Restriction::Site { site, open } => Decision::Site { site, open },
        Restriction::Count(count) => count.decision(),
        Restriction::Assignment { client, site, assigned } => {
            Decision::Assignment { client: node.problem.client_ids[client], site, assigned }
        }
    }
}
