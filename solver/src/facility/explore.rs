//! One node of the facility problem, from start to finish.
//!
//! 1. **Propagate** its decisions.
//! 2. **Relax** it for a bound. If that reaches the incumbent, prune.
//! 3. **Round** the relaxation to look for a better incumbent.
//! 4. **Fix** what the reduced costs rule out. If that was much, go round again.
//! 5. **Branch**.

use super::curvature::curvature;
use super::propagate::{Infeasible, propagate};
use super::relax::{Effort, Relaxed, Warm, relax};
use super::subproblem::Subproblem;
use super::{Node, Problem, Visit, branch, fixing, heuristics};
use crate::events::Step;
use crate::search::{Lesson, Verdict};

/// Examines a node, and reports what its branching gained.
pub(crate) fn explore(problem: &Problem, node: &Node, visit: &mut Visit) -> Verdict<Node> {
    let verdict = examine(problem, node, visit);
    if let Some(origin) = node.origin.filter(|_| !matches!(verdict, Verdict::Unfinished)) {
        let reached = if matches!(verdict, Verdict::Branched(_)) { visit.bound() } else { visit.incumbent() };
        if reached.is_finite() && origin.parent_bound.is_finite() {
            let gain_per_unit = (reached - origin.parent_bound).max(0.0) / origin.distance;
            visit.learn(Lesson { variable: origin.variable, up: origin.up, gain_per_unit });
        }
    }
    verdict
}

fn examine(problem: &Problem, node: &Node, visit: &mut Visit) -> Verdict<Node> {
    let mut subproblem = node.load(problem);
    let mut warm = Warm::clone(&node.warm);
    let mut effort = if node.origin.is_none() { Effort::Root } else { Effort::Node };
    // Once reduced costs have removed solutions, finding none left means only that none beats the incumbent.
    let mut reduced = false;
    let mut round = 0;
    loop {
        round += 1;
        if tighten(&mut subproblem, visit).is_err() {
            return nothing_left(reduced, visit);
        }
        if visit.stop.is_due() {
            return Verdict::Unfinished;
        }
        if is_solved_outright(&subproblem, visit) {
            return Verdict::Solved;
        }
        let Ok(mut relaxed) = relax(&subproblem, &mut warm, effort, visit) else {
            return nothing_left(reduced, visit);
        };
        visit.raise_bound(relaxed.bound);
        report(&subproblem, &relaxed, visit);
        if visit.is_pruned() {
            return Verdict::Pruned;
        }
        if visit.stop.is_due() {
            return Verdict::Unfinished;
        }
        if let Some(whole) = &relaxed.whole {
            subproblem.offer(&whole.open, &whole.site_of, false, visit);
            if visit.is_pruned() {
                return Verdict::Solved;
            }
        }

        let incumbent = visit.incumbent();
        if visit.options.heuristics {
            heuristics::round(&subproblem, &relaxed, effort, round, visit);
            if visit.is_pruned() {
                return Verdict::Pruned;
            }
        }
        let mut again = effort == Effort::Root && visit.incumbent() < incumbent;
        let (sites, arcs) = (subproblem.free.len(), subproblem.arcs.len());
        let mut fixed = (0, 0);
        if let Some(reduced_costs) =
            relaxed.reduced_costs.as_mut().filter(|_| visit.options.fixing && visit.cutoff().is_finite())
        {
            fixed = fixing::fix(&mut subproblem, reduced_costs, visit);
            reduced |= fixed != (0, 0);
            let share = if effort == Effort::Root { crate::tune("RA", 0.1) } else { crate::tune("NA", 0.4) };
            again |= fixed.0 as f64 > share * sites as f64 || fixed.1 as f64 > share * arcs as f64;
            if tighten(&mut subproblem, visit).is_err() {
                return nothing_left(reduced, visit);
            }
        }
        if !again
            && let Some(children) =
                branch::split(node, &subproblem, &relaxed, &warm, fixed.0 == 0 && 20 * fixed.1 <= arcs, visit)
        {
            return Verdict::Branched(children);
        }
        if !again {
            effort = Effort::Node;
        }
    }
}

/// Only bounds a node, whose terms need belong to no real plan. Returns `None` if that decides nothing.
pub(crate) fn glance(problem: &Problem, node: &Node, warm: &mut Warm, visit: &mut Visit) -> Option<Verdict<Node>> {
    let mut subproblem = node.load(problem);
    visit.count(0, problem.arcs.len() as u64);
    if visit.stop.is_due() {
        return Some(Verdict::Unfinished);
    }
    let relaxed = tighten(&mut subproblem, visit).and_then(|()| relax(&subproblem, warm, Effort::Glance, visit));
    let Ok(relaxed) = relaxed else { return Some(Verdict::Infeasible) };
    visit.raise_bound(relaxed.bound);
    report(&subproblem, &relaxed, visit);
    visit.is_pruned().then_some(Verdict::Pruned)
}

/// Looks for a first plan, before any node is visited, and returns where the root's relaxation should start.
/// If `ascend`, it also works on the multipliers, so that roots under similar terms can borrow them.
pub(crate) fn open_search(problem: &Problem, root: &Node, ascend: bool, visit: &mut Visit) -> Warm {
    let mut subproblem = root.load(problem);
    let mut warm = Warm::default();
    if propagate(&mut subproblem, visit.options, &mut Vec::new()).is_err() || visit.stop.is_due() {
        return warm;
    }
    if visit.options.heuristics {
        warm = Warm::near(&subproblem, &heuristics::construct(&subproblem, visit));
    }
    if ascend && super::relax::uses_multipliers(visit.options) {
        update_curvature(&mut subproblem, visit);
        if let Ok(relaxed) = relax(&subproblem, &mut warm, Effort::Root, visit)
            && visit.options.heuristics
        {
            heuristics::round(&subproblem, &relaxed, Effort::Root, 1, visit);
        }
    }
    warm
}

fn tighten(subproblem: &mut Subproblem, visit: &mut Visit) -> Result<(), Infeasible> {
    let mut trail = Vec::new();
    visit.count(0, 4 * subproblem.arcs.len() as u64 + 500);
    let outcome = propagate(subproblem, visit.options, &mut trail);
    trail.into_iter().for_each(|step| visit.note(|| step));
    outcome.map(|()| update_curvature(subproblem, visit))
}

/// The fewer sites are free, the less curvature the rewards need, and the stronger their tangents are.
fn update_curvature(subproblem: &mut Subproblem, visit: &Visit) {
    const CHEAP_TO_FACTORISE: usize = 100;
    let Some(rewards) = &subproblem.problem.rewards else { return };
    let (known, known_for) = subproblem.domain.curvature.unwrap_or_else(|| {
        (*rewards.curvature.get_or_init(|| curvature(rewards, &rewards.hosts, visit.stop)), rewards.hosts.len())
    });
    let free = subproblem.free.len();
    let worth_redoing = known > 1e-6 * rewards.ceiling() && free <= CHEAP_TO_FACTORISE && 4 * free <= 3 * known_for;
    subproblem.domain.curvature = Some(if worth_redoing {
        (known.min(curvature(rewards, &subproblem.free, visit.stop)), free)
    } else {
        (known, known_for)
    });
}

/// With every site decided, each client takes its cheapest choice. If that fits, nothing can be better.
fn is_solved_outright(subproblem: &Subproblem, visit: &mut Visit) -> bool {
    if !subproblem.free.is_empty() {
        return false;
    }
    let objective = subproblem.offer(&subproblem.open, &subproblem.nearest(&subproblem.open), false, visit);
    if objective.is_finite() {
        visit.raise_bound(objective.min(visit.incumbent()));
    }
    objective.is_finite()
}

fn nothing_left(reduced: bool, visit: &mut Visit) -> Verdict<Node> {
    if reduced {
        visit.raise_bound(visit.cutoff());
        return Verdict::Pruned;
    }
    Verdict::Infeasible
}

fn report(subproblem: &Subproblem, relaxed: &Relaxed, visit: &mut Visit) {
    let bound = visit.bound();
    visit.note(|| Step::Relaxed {
        bound,
        incinerators: subproblem.domain.destinations.to_vec(),
        open: subproblem.open.clone(),
        free: subproblem.free.iter().map(|&site| (site, relaxed.openness[site])).collect(),
    });
}
