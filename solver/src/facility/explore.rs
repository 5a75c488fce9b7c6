//! One node of the facility problem, from start to finish.
//!
//! 1. **Propagate** its decisions.
//! 2. **Relax** it for a bound. If that reaches the incumbent, prune.
//! 3. Look for a better incumbent with **heuristics**.
//! 4. **Fix** what the reduced costs rule out. If that was much, go round again.
//! 5. If it has fallen apart, **decompose** it. Otherwise **branch**.
//!
//! Most roots are closed by a short ascent. One that is not goes round again under a stronger [`Regime`], which its whole
//! tree inherits.

use std::sync::Arc;

use super::count::Count;
use super::curvature::update_curvature;
use super::decomposition::Decomposition;
use super::districts::districts;
use super::domain::{Regime, Rules, Terms};
use super::layout::{Layout, Visit};
use super::node::{Lineage, Node};
use super::problem::Problem;
use super::propagate::propagate;
use super::relax::{Effort, Relaxed, Warm, relax, uses_multipliers};
use super::subproblem::{Infeasible, Subproblem};
use super::{branch, fixing, heuristics, neighbourhood};
use crate::Relaxation;
use crate::debug::DebugSolution;
use crate::events::Step;
use crate::search::{Outline, Tree, Verdict};

/// A node is relaxed again if fixing decided this share of it. A root takes less, since its whole tree gains.
const WORTH_AGAIN: f64 = 0.6;
const WORTH_AGAIN_AT_ROOT: f64 = 0.1;
/// If fixing decided less than this share, relaxing again would raise no new question.
const BARELY_FIXED: f64 = 0.05;
/// So many half-open sites, by their distances from whole, foretell a large tree.
const MUCH_DOUBT: f64 = 5.0;
/// With more clients than this to a site, a master is so dense and so degenerate that the ascent does better.
const LONGEST_PATTERNS: f64 = 12.0;
/// Diving and neighbourhood search may take one part in this many of a tree's work.
const RATION: u64 = 8;

/// What waits in a facility problem's tree.
pub(crate) enum Task {
    Node(Node),
    Parts(Box<Decomposition<Task>>),
}

impl From<Node> for Task {
    fn from(node: Node) -> Self {
        Self::Node(node)
    }
}

impl Tree for Problem {
    type Node = Task;
    type Solution = Layout;

    fn outline(&self) -> Outline {
        self.outline()
    }

    fn start(&self, visit: &mut Visit) -> Task {
        start_with(self, self.count, visit)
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
    if let Lineage::Root(Some(hint)) = &node.lineage {
        subproblem.offer(&subproblem.project(hint), true, visit);
    }
    if node.origin().is_none() && subproblem.domain.regime == Regime::Exact && 1.0 > 0.0 {
        // A part of a larger node, which may have been given a hopeless count. An ascent shows that sooner.
        subproblem.domain.regime = Regime::Easy;
        carry_on(visit)?;
        end_if_decided(&subproblem, visit)?;
        bound(&subproblem, &mut warm.clone(), Effort::Node, visit).map_err(|Infeasible| nothing_left(visit))?;
        subproblem.domain.regime = Regime::Exact;
    }
    let (is_root, mut looked_under) = (node.origin().is_none(), None);
    loop {
        carry_on(visit)?;
        end_if_decided(&subproblem, visit)?;
        let effort = if is_root { Effort::Root } else { Effort::Node };
        let relaxed = subproblem.checked("bounding", visit, |node, visit| bound(node, &mut warm, effort, visit));
        let relaxed = relaxed.map_err(|Infeasible| nothing_left(visit))?;
        carry_on(visit)?;

        let incumbent = visit.incumbent();
        if let Some(whole) = &relaxed.whole {
            subproblem.offer(whole, false, visit);
            carry_on(visit).map_err(|ended| if visit.is_pruned() { Verdict::Solved } else { ended })?;
        }
        let is_new = looked_under.replace(subproblem.domain.regime) != Some(subproblem.domain.regime);
        if visit.options.heuristics && (is_new || (is_root && subproblem.domain.regime != Regime::Exact)) {
            look_for_solutions(node, &subproblem, &relaxed, &warm, visit);
            carry_on(visit)?;
        }

        let fixed = subproblem.checked("fixing", visit, |node, visit| fixing::fix(node, &relaxed, visit));
        if fixed > 0.0 {
            tighten(&mut subproblem, visit).map_err(|Infeasible| nothing_left(visit))?;
            carry_on(visit)?;
        }
        // An ascent aims at the incumbent, so a better one lets it climb further.
        let has_new_aim = visit.incumbent() < incumbent && subproblem.domain.regime != Regime::Exact;
        if fixed > WORTH_AGAIN || (is_root && (fixed > WORTH_AGAIN_AT_ROOT || has_new_aim)) {
            continue;
        }
        if escalate(&mut subproblem, &relaxed, &warm, is_root, visit) {
            continue;
        }
        if visit.options.decomposition
            && subproblem.domain.regime != Regime::Easy
            && let Some(parts) = Decomposition::of(node, &subproblem, &relaxed, &warm, visit)
        {
            return Err(Box::new(parts).take_turn(problem, visit).map(Task::Parts));
        }
        if let Some(children) = branch::split(node, &subproblem, &relaxed, &warm, fixed < BARELY_FIXED, visit) {
            return Err(Verdict::Branched(children).map(Task::Node));
        }
    }
}

/// Moves a node to a stronger regime, if that is likely to cost less than the nodes it saves. Returns whether it did.
fn escalate(node: &mut Subproblem, relaxed: &Relaxed, warm: &Warm, is_root: bool, visit: &mut Visit) -> bool {
    let (regime, options) = (node.domain.regime, visit.options);
    if regime == Regime::Exact || !uses_multipliers(options) {
        return false;
    }
    let fills_up = node.is_capacitated() || node.problem.sinks.is_some();
    let has_master = options.column_generation && (node.problem.rewards.is_none() || node.free.is_empty());
    let choosers = node
        .cheapest_and_dearest()
        .0
        .iter()
        .zip(&node.domain.fallback)
        .filter(|(floor, fallback)| floor < fallback)
        .count();
    let in_use: f64 = node.available().filter(|&site| node.reach[site] > 0.0).map(|site| relaxed.openness[site]).sum();
    let has_master = has_master && choosers as f64 <= LONGEST_PATTERNS * in_use;
    let wants_master = has_master && (fills_up);
    if wants_master && (visit.has_restarted || options.relaxation == Relaxation::ColumnGeneration) {
        let districts = if options.districts { districts(node, &warm.multipliers, visit.stop) } else { Vec::new() };
        node.domain.rules = Arc::new(Rules { districts: districts.into(), ..Rules::clone(&node.domain.rules) });
        node.domain.regime = Regime::Exact;
        return true;
    } else if wants_master {
        visit.ask_for_restart();
    }
    if is_root && foretells_large_tree(node, relaxed) {
        node.domain.regime = Regime::Hard;
    }
    node.domain.regime != regime
}

fn foretells_large_tree(node: &Subproblem, relaxed: &Relaxed) -> bool {
    let doubt = |&site: &usize| relaxed.openness[site].min(1.0 - relaxed.openness[site]);
    node.free.iter().map(doubt).sum::<f64>() > MUCH_DOUBT
}

/// Rounds the relaxation. In a large tree it also dives and searches neighbourhoods, as far as their ration allows.
fn look_for_solutions(node: &Node, subproblem: &Subproblem, relaxed: &Relaxed, warm: &Warm, visit: &mut Visit) {
    let (is_root, regime) = (node.origin().is_none(), subproblem.domain.regime);
    heuristics::round(subproblem, relaxed, is_root && regime != Regime::Exact, visit);
    let ration = RATION;
    let dives_now = if is_root { visit.holds_ration } else { visit.has_ration(ration) && visit.id % 4 == 0 };
    if regime == Regime::Exact && dives_now {
        visit.rationed(|visit| heuristics::dive(subproblem, relaxed, warm, visit));
    }
    if regime == Regime::Easy || subproblem.domain.rules.is_neighbourhood || !visit.options.neighbourhood_search {
        return;
    }
    if visit.best.is_none() || !visit.has_ration(ration) {
        return;
    }
    let snapshot = match &node.lineage {
        Lineage::Root(_) => node.snapshot(subproblem).0,
        Lineage::Child(_, root) => Arc::clone(root),
    };
    let (root, mut random) =
        (snapshot.load(subproblem.problem), fastrand::Rng::with_seed(visit.id ^ visit.work().total));
    while visit.has_ration(ration) {
        visit.rationed(|visit| {
            neighbourhood::improve::<Task>(&root, &snapshot.source, relaxed, warm, &mut random, visit)
        });
    }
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

/// Looks for a first solution with a `count` of sites, and makes the root of all such solutions.
pub(crate) fn start_with(problem: &Problem, count: Count, visit: &mut Visit) -> Task {
    let root = Node::root(problem, Terms { count, ..Terms::plain(problem) });
    let warm = first_solution(problem, &root, false, visit);
    root.starting_from(warm).into()
}

/// Looks for a first solution, before any node is visited, and returns where the root's relaxation should start.
/// If `ascend`, it also works on the multipliers, so that roots under similar terms can borrow them.
pub(crate) fn first_solution(problem: &Problem, root: &Node, ascend: bool, visit: &mut Visit) -> Warm {
    let mut subproblem = root.load(problem);
    let mut warm = Warm::clone(&root.warm);
    if propagate(&mut subproblem, visit, &mut Vec::new()).is_err() || visit.stop.is_due() {
        return warm;
    }
    if visit.options.heuristics {
        warm = Warm::near(&subproblem, &heuristics::construct(&subproblem, visit));
    }
    if ascend && uses_multipliers(visit.options) {
        update_curvature(&mut subproblem, visit.stop);
        for regime in [Regime::Easy, Regime::Hard] {
            subproblem.domain.regime = regime;
            let Ok(relaxed) = relax(&subproblem, &mut warm, Effort::Root, visit) else { break };
            if visit.options.heuristics {
                heuristics::round(&subproblem, &relaxed, true, visit);
            }
            if relaxed.bound >= visit.cutoff() || !foretells_large_tree(&subproblem, &relaxed) {
                break;
            }
        }
    }
    warm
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
