//! One node of the facility problem, from start to finish.
//!
//! 1. **Propagate** its decisions.
//! 2. **Relax** it for a bound. If that reaches the incumbent, prune.
//! 3. Look for a better incumbent with **heuristics**.
//! 4. **Fix** what the reduced costs rule out. If that was much, go round again.
//! 5. If it has fallen apart, **decompose** it. Otherwise **branch**.
//!
//! Most roots are closed by a short ascent. One that is not goes round again under a stronger [regime](super::regime),
//! which its whole tree inherits.

use std::sync::Arc;

use super::curvature::update_curvature;
use super::decomposition::Decomposition;
use super::domain::Regime;
use super::layout::{Layout, Visit};
use super::node::{Lineage, Node};
use super::primal::look_for_solutions;
use super::problem::Problem;
use super::propagate::propagate;
use super::regime::escalate;
use super::relax::{Effort, Relaxed, Warm, relax};
use super::subproblem::{Infeasible, Subproblem};
use super::task::Task;
use super::{branch, fixing, start};
use crate::debug::DebugSolution;
use crate::events::Step;
use crate::search::{Outline, Tree, Verdict};

/// A node is relaxed again if fixing decided this share of it. A root takes less, since its whole tree gains.
const WORTH_AGAIN: f64 = 0.6;
const WORTH_AGAIN_AT_ROOT: f64 = 0.1;
/// If fixing decided less than this share, relaxing again would raise no new question.
const BARELY_FIXED: f64 = 0.05;

impl Tree for Problem {
    type Node = Task;
    type Solution = Layout;

    fn outline(&self) -> Outline {
        self.outline()
    }

    fn start(&self, visit: &mut Visit) -> Task {
        start::root(self, self.count, visit).into()
    }

    fn explore(&self, task: Task, visit: &mut Visit) -> Verdict<Task> {
        let node = match task {
            Task::Node(node) => node,
            Task::Parts(parts) => return parts.take_turn(self, visit).map(Task::Parts),
        };
        let Err(verdict) = examine(self, &node, visit);
        if let Some(origin) = node.origin().filter(|_| !matches!(verdict, Verdict::Unfinished)) {
            let goes_on = matches!(verdict, Verdict::Branched(_) | Verdict::Paused(..));
            origin.observe(if goes_on { visit.bound() } else { visit.incumbent() }, visit);
        }
        verdict
    }

    fn objective_in(&self, task: &Task, known: &DebugSolution) -> f64 {
        match task {
            Task::Node(node) => node.load(self).objective_of(known),
            Task::Parts(parts) => parts.whole.load(self).objective_of(known),
        }
    }
}

/// A step that may end the node, with a verdict.
type Flow<T> = Result<T, Verdict<Task>>;

/// Takes a node through its steps, until one of them ends it.
fn examine(problem: &Problem, node: &Node, visit: &mut Visit) -> Flow<std::convert::Infallible> {
    let (mut subproblem, mut warm) = (node.load(problem), Warm::clone(&node.warm));
    tighten(&mut subproblem, visit).map_err(|Infeasible| Verdict::Infeasible)?;
    if let Lineage::Part(hint) = &node.lineage {
        begin_part(&mut subproblem, hint.as_deref(), &warm, visit)?;
    }
    let (is_root, mut last_regime) = (node.origin().is_none(), None);
    loop {
        carry_on(visit)?;
        end_if_decided(&subproblem, visit)?;
        let (regime, incumbent) = (subproblem.domain.regime, visit.incumbent());
        let is_first_master = regime == Regime::Exact && !warm.has_basis();
        let is_root_ascent = is_root && regime != Regime::Exact;

        let effort = if is_root { Effort::Root } else { Effort::Node };
        let relaxed = subproblem.checked("bounding", visit, |node, visit| bound(node, &mut warm, effort, visit));
        let relaxed = relaxed.map_err(|Infeasible| nothing_left(visit))?;
        carry_on(visit)?;
        if let Some(whole) = &relaxed.whole {
            subproblem.offer(whole, false, visit);
            carry_on(visit).map_err(|ended| if visit.is_pruned() { Verdict::Solved } else { ended })?;
        }
        if is_first_master {
            wait_if_behind(node, &subproblem, &warm, visit)?;
        }

        if visit.options.heuristics && (last_regime.replace(regime) != Some(regime) || is_root_ascent) {
            look_for_solutions(node, &subproblem, &relaxed, &warm, visit);
            carry_on(visit)?;
        }

        let fixed = subproblem.checked("fixing", visit, |node, visit| fixing::fix(node, &relaxed, visit));
        if fixed > 0.0 {
            tighten(&mut subproblem, visit).map_err(|Infeasible| nothing_left(visit))?;
            carry_on(visit)?;
        }

        // An ascent aims at the incumbent, so a better one lets it climb further.
        let has_new_aim = is_root_ascent && visit.incumbent() < incumbent;
        if is_first_master {
            // Cuts come next, and cost far less on the parts than on the whole.
            decompose(node, &subproblem, &relaxed, &warm, visit)?;
        } else if has_new_aim || fixed > if is_root { WORTH_AGAIN_AT_ROOT } else { WORTH_AGAIN } {
            continue;
        } else if escalate(&mut subproblem, &relaxed, is_root, visit) {
            wait_if_behind(node, &subproblem, &warm, visit)?;
        } else {
            decompose(node, &subproblem, &relaxed, &warm, visit)?;
            if let Some(children) = branch::split(node, &subproblem, &relaxed, &warm, fixed < BARELY_FIXED, visit) {
                return Err(Verdict::Branched(children).map(Task::Node));
            }
        }
    }
}

/// Ends the node with its first turn as separate parts, if it has fallen apart. An easy tree is not worth the look.
fn decompose(node: &Node, whole: &Subproblem, relaxed: &Relaxed, warm: &Warm, visit: &mut Visit) -> Flow<()> {
    let is_worth_a_look = visit.options.decomposition && whole.domain.regime != Regime::Easy;
    let parts = is_worth_a_look.then(|| Decomposition::of(node, whole, relaxed, warm, visit)).flatten();
    parts.map_or(Ok(()), |parts| Err(Box::new(parts).take_turn(whole.problem, visit).map(Task::Parts)))
}

/// Tries the whole's `incumbent` on a part. The part may have been given a hopeless count, which an ascent shows soonest.
fn begin_part(part: &mut Subproblem, incumbent: Option<&Layout>, warm: &Warm, visit: &mut Visit) -> Flow<()> {
    carry_on(visit)?;
    incumbent.into_iter().for_each(|layout| _ = part.offer(&part.project(layout), true, visit));
    if part.domain.regime == Regime::Exact {
        end_if_decided(part, visit)?;
        part.domain.regime = Regime::Easy;
        bound(part, &mut warm.clone(), Effort::Node, visit).map_err(|Infeasible| nothing_left(visit))?;
        part.domain.regime = Regime::Exact;
    }
    Ok(())
}

/// Each stage of a root under column generation costs several times the last. So while another node has a lower bound, it
/// waits. By its next turn a better incumbent may have pruned it.
fn wait_if_behind(node: &Node, subproblem: &Subproblem, warm: &Warm, visit: &Visit) -> Flow<()> {
    if node.origin().is_some() || subproblem.domain.regime != Regime::Exact || visit.bound() <= visit.rival {
        return Ok(());
    }
    let (parent, bytes) = node.snapshot(subproblem);
    Err(Verdict::Paused(Node { parent, warm: Arc::new(warm.clone()), lineage: Lineage::Root }.into(), bytes))
}

/// Only bounds a node, whose terms need belong to no real plan. Returns `None` if that decides nothing.
pub(crate) fn screen(problem: &Problem, node: &Node, warm: &mut Warm, visit: &mut Visit) -> Option<Verdict<Task>> {
    let mut subproblem = node.load(problem);
    visit.count(0, problem.arcs.len() as u64);
    let mut steps = || {
        tighten(&mut subproblem, visit).map_err(|Infeasible| Verdict::Infeasible)?;
        carry_on(visit)?;
        bound(&subproblem, warm, Effort::Screen, visit).map_err(|Infeasible| Verdict::Infeasible)?;
        carry_on(visit)
    };
    steps().err()
}

/// Ends the node if its bound prunes it, or the search must stop.
fn carry_on(visit: &Visit) -> Flow<()> {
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
    let outcome = subproblem.checked("propagation", visit, |node, visit| propagate(node, visit, &mut trail));
    trail.into_iter().for_each(|step| visit.note(|| step));
    outcome.map(|()| update_curvature(subproblem, visit.stop))
}

/// With every site decided, each client takes its cheapest choice. If that fits, and no sink is in question, nothing can be
/// better. If it does not fit and no client has another choice, there is no solution.
fn end_if_decided(node: &Subproblem, visit: &mut Visit) -> Flow<()> {
    let has_choices = node.arcs.len() > 0;
    if !node.free.is_empty() || (has_choices && node.problem.sinks.is_some()) {
        return Ok(());
    }
    let objective = node.offer(&node.with_nearest(node.open.clone()), false, visit);
    if objective.value.is_finite() {
        visit.raise_bound(objective.cutoff.min(visit.incumbent()));
        return Err(Verdict::Solved);
    }
    if has_choices { Ok(()) } else { Err(nothing_left(visit)) }
}

/// Once the incumbent has removed solutions, finding none left means only that none beats it.
pub(crate) fn nothing_left<N>(visit: &mut Visit) -> Verdict<N> {
    if visit.cutoff().is_infinite() {
        return Verdict::Infeasible;
    }
    visit.raise_bound(visit.cutoff());
    Verdict::Pruned
}

/// Relaxes the node, and records and reports the bound.
fn bound(node: &Subproblem, warm: &mut Warm, effort: Effort, visit: &mut Visit) -> Result<Relaxed, Infeasible> {
    let relaxed = relax(node, warm, effort, visit)?;
    visit.raise_bound(relaxed.bound);
    let (bound, problem) = (visit.bound(), node.problem);
    let openness = |place: usize| {
        (place, problem.sizes_at(place).iter().map(|&site| relaxed.openness[site]).sum::<f64>().min(1.0))
    };
    visit.note(|| Step::Relaxed {
        bound,
        incinerators: node.domain.rules.destinations.to_vec(),
        open: problem.places(&node.open),
        free: problem.places(&node.free).into_iter().map(openness).collect(),
    });
    Ok(relaxed)
}
