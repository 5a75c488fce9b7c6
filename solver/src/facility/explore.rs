//! One node of the facility problem, from start to finish.
//!
//! 1. **Propagate** its decisions.
//! 2. **Relax** it for a bound. If that reaches the incumbent, prune.
//! 3. **Round** the relaxation to look for a better incumbent.
//! 4. **Fix** what the reduced costs rule out. If that was much, go round again.
//! 5. **Branch**.
//!
//! A root whose relaxation leaves many sites half open is **hard**. Its tree will be large, so it and its nodes are
//! relaxed with more patience.

use super::curvature::curvature;
use super::propagate::{Infeasible, propagate};
use super::relax::{Effort, Relaxed, Warm, relax, uses_multipliers};
use super::subproblem::Subproblem;
use super::{Node, Problem, Visit, branch, fixing, heuristics};
use crate::events::Step;
use crate::search::{Child, Verdict};

/// Examines a node, and reports what its branching gained.
pub(crate) fn explore(problem: &Problem, node: &Node, visit: &mut Visit) -> Verdict<Node> {
    let (Ok(verdict) | Err(verdict)) = examine(problem, node, visit).map(Verdict::Branched);
    if let Some(origin) = node.origin.filter(|_| !matches!(verdict, Verdict::Unfinished)) {
        let reached = if matches!(verdict, Verdict::Branched(_)) { visit.bound() } else { visit.incumbent() };
        origin.teach(reached, visit);
    }
    verdict
}

/// Returns the node's children, or as soon as any step ends the node, the verdict.
fn examine(problem: &Problem, node: &Node, visit: &mut Visit) -> Result<Vec<Child<Node>>, Verdict<Node>> {
    let (mut subproblem, mut warm) = (node.load(problem), Warm::clone(&node.warm));
    tighten(&mut subproblem, visit).map_err(|Infeasible| Verdict::Infeasible)?;
    let mut effort = if node.origin.is_none() { Effort::Root } else { effort_below_root(&subproblem) };
    let mut reduced = false;
    loop {
        carry_on(visit)?;
        if is_solved_outright(&subproblem, visit) {
            return Err(Verdict::Solved);
        }
        let relaxed =
            bound(&subproblem, &mut warm, effort, visit).map_err(|Infeasible| nothing_left(reduced, visit))?;
        carry_on(visit)?;

        let incumbent = visit.incumbent();
        if let Some(whole) = &relaxed.whole {
            subproblem.offer(&whole.open, &whole.site_of, false, visit);
            if visit.is_pruned() {
                return Err(Verdict::Solved);
            }
        }
        if visit.options.heuristics && (effort >= Effort::Root || !reduced) {
            heuristics::round(&subproblem, &relaxed, effort >= Effort::Root, visit);
            carry_on(visit)?;
        }

        let fixed = fixing::fix(&mut subproblem, &relaxed, visit);
        if fixed > 0.0 {
            reduced = true;
            tighten(&mut subproblem, visit).map_err(|Infeasible| nothing_left(reduced, visit))?;
            carry_on(visit)?;
        }
        let again = if effort >= Effort::Root { fixed > 0.1 || visit.incumbent() < incumbent } else { fixed > 0.6 };
        if !again && effort == Effort::Root && foretells_large_tree(&subproblem, &relaxed, visit) {
            (effort, subproblem.domain.hard) = (Effort::HardRoot, true);
        } else if !again {
            if let Some(children) = branch::split(node, &subproblem, &relaxed, &warm, fixed < 0.05, visit) {
                return Ok(children);
            }
            effort = effort_below_root(&subproblem);
        }
    }
}

/// Only bounds a node, whose terms need belong to no real plan. Returns `None` if that decides nothing.
pub(crate) fn glance(problem: &Problem, node: &Node, warm: &mut Warm, visit: &mut Visit) -> Option<Verdict<Node>> {
    let mut subproblem = node.load(problem);
    visit.count(0, problem.arcs.len() as u64);
    let mut steps = || {
        tighten(&mut subproblem, visit).map_err(|Infeasible| Verdict::Infeasible)?;
        carry_on(visit)?;
        bound(&subproblem, warm, Effort::Glance, visit).map_err(|Infeasible| Verdict::Infeasible)?;
        carry_on(visit)
    };
    steps().err()
}

/// Looks for a first plan, before any node is visited, and returns where the root's relaxation should start.
/// If `ascend`, it also works on the multipliers, so that roots under similar terms can borrow them.
pub(crate) fn open_search(problem: &Problem, root: &Node, ascend: bool, visit: &mut Visit) -> Warm {
    let mut subproblem = root.load(problem);
    let mut warm = Warm::default();
    if propagate(&mut subproblem, visit, &mut Vec::new()).is_err() || visit.stop.is_due() {
        return warm;
    }
    if visit.options.heuristics {
        warm = Warm::near(&subproblem, &heuristics::construct(&subproblem, visit));
    }
    if ascend && uses_multipliers(visit.options) {
        update_curvature(&mut subproblem, visit);
        for effort in [Effort::Root, Effort::HardRoot] {
            let Ok(relaxed) = relax(&subproblem, &mut warm, effort, visit) else { break };
            if visit.options.heuristics {
                heuristics::round(&subproblem, &relaxed, true, visit);
            }
            if relaxed.bound >= visit.cutoff() || !foretells_large_tree(&subproblem, &relaxed, visit) {
                break;
            }
        }
    }
    warm
}

/// Whether so many sites are half open that a long ascent will cost less than the nodes it saves.
fn foretells_large_tree(subproblem: &Subproblem, relaxed: &Relaxed, visit: &Visit) -> bool {
    const MUCH_DOUBT: f64 = 5.0;
    let doubt = |&site: &usize| relaxed.openness[site].min(1.0 - relaxed.openness[site]);
    uses_multipliers(visit.options) && subproblem.free.iter().map(doubt).sum::<f64>() > MUCH_DOUBT
}

/// In a large tree a longer ascent pays at every node, unless knapsacks make each of its steps dear.
fn effort_below_root(subproblem: &Subproblem) -> Effort {
    if subproblem.domain.hard && !subproblem.is_capacitated() { Effort::HardNode } else { Effort::Node }
}

/// Ends the node if its bound prunes it, or the search must stop.
fn carry_on(visit: &Visit) -> Result<(), Verdict<Node>> {
    if visit.is_pruned() {
        Err(Verdict::Pruned)
    } else if visit.stop.is_due() {
        Err(Verdict::Unfinished)
    } else {
        Ok(())
    }
}

/// Propagates, and reports what that decided.
fn tighten(subproblem: &mut Subproblem, visit: &mut Visit) -> Result<(), Infeasible> {
    let mut trail = Vec::new();
    visit.count(0, 4 * subproblem.arcs.len() as u64 + 500);
    let outcome = propagate(subproblem, visit, &mut trail);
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

/// Once reduced costs have removed solutions, finding none left means only that none beats the incumbent.
fn nothing_left(reduced: bool, visit: &mut Visit) -> Verdict<Node> {
    if reduced {
        visit.raise_bound(visit.cutoff());
        return Verdict::Pruned;
    }
    Verdict::Infeasible
}

/// Relaxes the node, and records and reports the bound.
fn bound(subproblem: &Subproblem, warm: &mut Warm, effort: Effort, visit: &mut Visit) -> Result<Relaxed, Infeasible> {
    let relaxed = relax(subproblem, warm, effort, visit)?;
    visit.raise_bound(relaxed.bound);
    let bound = visit.bound();
    visit.note(|| Step::Relaxed {
        bound,
        incinerators: subproblem.domain.destinations.to_vec(),
        open: subproblem.open.clone(),
        free: subproblem.free.iter().map(|&site| (site, relaxed.openness[site])).collect(),
    });
    Ok(relaxed)
}
