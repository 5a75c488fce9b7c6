//! Splitting a node: listing the questions that its relaxation leaves open, and making the two children.
//!
//! A question is about a site, the count of all sites or of a [district](super::districts), or an assignment. Assignments
//! matter only where capacities bind. The ascent's averages are too rough to compare them with sites, so there they wait
//! until the sites are clear.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use super::count::{Count, Quota};
use super::domain::{Regime, Restriction};
use super::layout::Visit;
use super::node::{Lineage, Node, Origin};
use super::propagate::propagate;
use super::relax::{Effort, Flow, Relaxed, Warm, relax};
use super::subproblem::{Infeasible, Subproblem};
use crate::branching::{Branching, Candidate, Gains, Question};
use crate::events::Decision;
use crate::search::Child;

/// A value this near 0 or 1 is no reason to branch, while there are others.
const CLEAR: f64 = 0.02;
/// Under an ascent, a count must be this far from whole, and assignments wait until every site is this near 0 or 1.
const NEARLY_CLEAR: f64 = 0.1;
/// The most candidates that a rule is shown, and the most assignments among them.
const MOST_CANDIDATES: usize = 50;
const MOST_ASSIGNMENTS: usize = 5;
/// A yes decides far more than a no, so it is the way to dive unless the relaxation's answer is under this.
const LEANING_TO_YES: f64 = 0.3;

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
    let parent_bound = visit.bound();
    let describe = |question: Open| {
        let sides = [false, true].map(|yes| origin(subproblem, question, yes, parent_bound));
        (candidate(subproblem, question, &sides, visit), sides)
    };
    let mut open: Vec<(Candidate, [Origin; 2])> = open.into_iter().map(describe).collect();
    if subproblem.domain.regime == Regime::Exact {
        open.sort_by(|a, b| b.0.expected.score().total_cmp(&a.0.expected.score()));
        open.truncate(MOST_CANDIDATES);
    }
    open.sort_by(|a, b| (a.0.value - 0.5).abs().total_cmp(&(b.0.value - 0.5).abs()));
    open.truncate(MOST_CANDIDATES);
    let (candidates, sides): (Vec<Candidate>, Vec<[Origin; 2]>) = open.into_iter().unzip();
    let last = candidates.len().checked_sub(1)?;

    let mut bounds = vec![[parent_bound; 2]; candidates.len()];
    let rule = Arc::clone(&visit.options.branching);
    let mut probe = |index: usize| {
        let [no, yes] = [0, 1].map(|side| {
            let (bound, estimate) = probe(subproblem, &sides[index][side].restriction, warm, visit);
            bounds[index][side] = bound.max(parent_bound);
            let gain = (estimate.min(visit.incumbent()) - relaxed.estimate.max(parent_bound)).clamp(0.0, 1e100);
            sides[index][side].observe(parent_bound + gain, visit);
            gain
        });
        Gains { no, yes }
    };
    let is_exact = subproblem.domain.regime == Regime::Exact;
    let chosen = rule.choose(&mut Branching { candidates: &candidates, probe: &mut probe, is_exact }).min(last);

    let (parent, bytes) = node.snapshot(subproblem);
    let root = match &node.lineage {
        Lineage::Root | Lineage::Part(_) => &parent,
        Lineage::Child(_, root) => root,
    };
    let (warm, yes_first) = (Arc::new(warm.clone()), candidates[chosen].value >= LEANING_TO_YES);
    let child = |yes: bool| {
        let origin = sides[chosen][usize::from(yes)].clone();
        Child {
            decision: decision(subproblem, &origin.restriction),
            node: Node {
                parent: Arc::clone(&parent),
                warm: Arc::clone(&warm),
                lineage: Lineage::Child(origin, Arc::clone(root)),
            },
            bound: bounds[chosen][usize::from(yes)],
            // A sibling that is visited first leaves this node the only one to keep their parent alive.
            bytes: bytes + warm.bytes(),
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
    if (least..most).contains(&(total as usize)) && (NEARLY_CLEAR..1.0 - NEARLY_CLEAR).contains(&total.fract()) {
        open.push((Question::MoreThan { count: total as usize }, total.fract()));
    }
    let mut totals = Vec::new();
    for (district, sites) in node.domain.rules.districts.iter().enumerate().rev() {
        let total: f64 = sites.iter().map(|&site| relaxed.openness[site]).sum();
        let allowed = quota(node, sites).count;
        // Of the districts that hold the same half-open sites, the largest leaves them the fewest substitutes.
        if unclear(total.fract())
            && (allowed.least..allowed.most).contains(&(total as usize))
            && (!totals.contains(&total))
        {
            totals.push(total);
            open.push((Question::District { district, count: total as usize }, total.fract()));
        }
    }

    let fractional = open.iter().map(|(_, value)| value.min(1.0 - value)).fold(0.0, f64::max);
    if fractional < NEARLY_CLEAR || node.domain.regime == Regime::Exact {
        let binds = |site| node.can_overflow(site) || node.problem.sinks.is_some();
        let live =
            |flow: &&Flow| unclear(flow.share) && binds(flow.site) && node.arcs.find(flow.client, flow.site).is_some();
        // Splitting a small client hardly moves the bound.
        let stake = |flow: &Flow| flow.share.min(1.0 - flow.share) * node.problem.demand[flow.client];
        let mut flows: Vec<&Flow> = relaxed.flows.iter().filter(live).collect();
        flows.sort_by(|a, b| stake(b).total_cmp(&stake(a)));
        flows.truncate(if node.domain.regime == Regime::Exact { 20 } else { MOST_ASSIGNMENTS });
        open.extend(flows.iter().map(|it| (Question::Assignment { client: it.client, site: it.site }, it.share)));
    }
    open
}

/// The counts that a district may still have.
fn quota(node: &Subproblem, sites: &Arc<[usize]>) -> Quota {
    let mut quota = Quota { sites: Arc::clone(sites), count: Count { least: 0, most: sites.len() } };
    let branched = &node.domain.quotas[node.domain.rules.quotas..];
    let known = branched.iter().find(|known| Arc::ptr_eq(&known.sites, sites)).map_or(quota.count, |known| known.count);
    let possible = quota.possible(&node.domain.choices);
    quota.count = Count { least: known.least.max(possible.least), most: known.most.min(possible.most) };
    quota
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

/// A question as a rule sees it: in the numbering of events, and with what the pseudocosts expect of its `sides`.
fn candidate(node: &Subproblem, (question, value): Open, sides: &[Origin; 2], visit: &Visit) -> Candidate {
    let problem = node.problem;
    let (question, tonnes) = match question {
        Question::Site { site } => (Question::Site { site: problem.place_of[site] }, node.reach[site]),
        Question::MoreThan { count } => {
            (Question::MoreThan { count: count - problem.gates() }, problem.demand.iter().sum())
        }
        Question::District { district, .. } => {
            (question, node.domain.rules.districts[district].iter().map(|&site| node.reach[site]).fold(0.0, f64::max))
        }
        Question::Assignment { client, site } => {
            let question = Question::Assignment { client: problem.client_ids[client], site: problem.place_of[site] };
            (question, problem.demand[client])
        }
    };
    let [no, yes] = sides.each_ref().map(|it| it.distance * visit.pseudocosts.gain_per_unit(it.variable, it.up));
    let observations = visit.pseudocosts.observations(sides[0].variable);
    Candidate { question, value, tonnes, expected: Gains { no, yes }, observations }
}

/// One answer to a question. For pseudocosts, the count and each site, district and client are one variable apiece.
fn origin(node: &Subproblem, (question, value): Open, yes: bool, parent_bound: f64) -> Origin {
    let (restriction, variable) = match question {
        Question::MoreThan { count } => (Restriction::Count(node.domain.count.split_after(count)[usize::from(yes)]), 0),
        Question::Site { site } => (Restriction::Site { site, open: yes }, 1 + site as u64),
        Question::District { district, count } => {
            let (whole, mut hasher) = (quota(node, &node.domain.rules.districts[district]), DefaultHasher::new());
            whole.sites.hash(&mut hasher);
            (
                Restriction::Quota(Quota { count: whole.count.split_after(count)[usize::from(yes)], ..whole }),
                hasher.finish(),
            )
        }
        Question::Assignment { client, site } => {
            (Restriction::Assignment { client, site, assigned: yes }, (1 + node.problem.sites() + client) as u64)
        }
    };
    let distance = if yes { 1.0 - value } else { value }.max(CLEAR);
    Origin { restriction, variable, up: yes, distance, parent_bound }
}

/// A quick bound for one child, and a guess at the bound that a visit would give it.
fn probe(node: &Subproblem, restriction: &Restriction, warm: &Warm, visit: &mut Visit) -> (f64, f64) {
    let mut child = node.clone();
    child.restrict(restriction);
    visit.count(0, 4 * child.arcs.len() as u64);
    let relaxed = match propagate(&mut child, visit, &mut Vec::new()) {
        Ok(()) if visit.stop.is_due() => return (f64::NEG_INFINITY, f64::NEG_INFINITY),
        Ok(()) => relax(&child, &mut warm.clone(), Effort::Probe, visit),
        Err(Infeasible) => Err(Infeasible),
    };
    relaxed.map_or((visit.incumbent(), f64::INFINITY), |relaxed| (relaxed.bound, relaxed.estimate))
}

fn decision(node: &Subproblem, restriction: &Restriction) -> Decision {
    let problem = node.problem;
    let least_size = |sites: &[usize]| {
        let capacities = |sites: &[usize]| sites.iter().map(|&it| problem.capacity[it]).fold(f64::INFINITY, f64::min);
        let is_whole_place = |&site: &usize| {
            let sizes = problem.sizes_at(problem.place_of[site]).iter();
            sizes
                .filter(|&&size| node.domain.choices[size] != wasteloc_model::Choice::Closed)
                .all(|it| sites.contains(it))
        };
        (!sites.iter().all(is_whole_place)).then(|| capacities(sites))
    };
    match *restriction {
        Restriction::Site { site, open } if problem.sizes_at(problem.place_of[site]).len() > 1 => {
            Decision::Size { site: problem.place_of[site], capacity: problem.capacity[site], chosen: open }
        }
        Restriction::Site { site, open } => Decision::Site { site, open },
        Restriction::Count(count) => problem.decision(count),
        Restriction::Quota(Quota { ref sites, count: Count { least, most } }) => {
            Decision::District { sites: problem.places(sites), least_size: least_size(sites), least, most }
        }
        Restriction::Assignment { client, site, assigned } => {
            Decision::Assignment { client: problem.client_ids[client], site: problem.place_of[site], assigned }
        }
    }
}
