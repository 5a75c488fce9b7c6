//! One node, from selection to branching. Every kind of facility goes through [`process`].
//!
//! The search enters at `explore`, at the foot of this file. Against the textbook's node, the bound is Lagrangian, steps 1, 3
//! and 4 are new, and steps 2 to 5 may repeat. The `visit` holds the node's bound, the incumbent, and the cutoff at which a
//! bound prunes.

use std::convert::Infallible;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;

use super::dual::{self, Effort, Method, Relaxed, WarmStart};
use super::node::Node;
use super::policy::{Next, Policy};
use super::problem::Problem;
use super::variables::{Domain, Infeasible, Solution, Subproblem, Visit};
use super::{branch, decompose, fixing, heuristics, start};
use crate::debug::DebugSolution;
use crate::events::Step;
use crate::search::{Outline, Tree, Verdict};

/// A step either lets the node go on, or breaks off with the verdict on it.
type Outcome<T = ()> = ControlFlow<Verdict<Node>, T>;

/// Takes a node through its steps, until one of them ends it. Each `?` returns the verdict, if that step has reached one.
fn process(problem: &Problem, node: &Node, visit: &mut Visit) -> Outcome<Infallible> {
    let mut subproblem = node.load(problem);
    let mut warm = WarmStart::clone(&node.warm);
    let mut policy = Policy::new(node.strategy.clone(), node.origin.is_none(), &node.domain);

    // 1. Propagate the decisions that led here.
    propagate(&mut subproblem, visit, |_| Verdict::Infeasible)?;
    if let Some(hint) = &node.hint {
        subproblem.offer(&subproblem.project(hint), true, visit);
    }
    loop {
        end_if_decided(&subproblem, visit)?;

        // 2. Bound it, and prune it if the bound reaches the incumbent.
        let (method, effort) = policy.begin_round(&subproblem, &warm, visit);
        let relaxed = bound(&mut subproblem, method, effort, &mut warm, visit)?;

        // 3. Look for a better incumbent with primal heuristics.
        if policy.wants_heuristics(visit) {
            heuristics::run(&subproblem, &relaxed, &warm, &policy, visit);
            end_if_pruned(visit)?;
        }

        // 4. Fix what the reduced costs rule out, and propagate that too. `checked` only runs the step, unless debugging.
        let fixed = subproblem.checked("fixing", visit, |node, visit| fixing::fix(node, &relaxed, visit));
        if fixed > 0.0 {
            propagate(&mut subproblem, visit, nothing_left)?;
        }

        // 5. Go round again, or decompose it, or branch. If both of those decline, it goes round again too.
        let next = policy.end_round(&subproblem, &relaxed, fixed, visit);
        if next == Next::Wait {
            return Break(pause(&subproblem, warm, policy));
        }
        if next != Next::Again
            && policy.looks_for_parts(visit)
            && let Some(parted) = decompose::split(&subproblem, &relaxed, &warm, &policy, visit)
        {
            return Break(decompose::take_turn(problem, parted, visit));
        }
        if next == Next::Branch
            && let Some(children) = branch::split(&subproblem, &relaxed, &warm, &policy, fixed, visit)
        {
            return Break(Verdict::Branched(children));
        }
    }
}

/// Propagates, and reports what that decided. If no solution is left, `if_empty` gives the verdict.
fn propagate(node: &mut Subproblem, visit: &mut Visit, if_empty: fn(&mut Visit) -> Verdict<Node>) -> Outcome {
    let mut trail = Vec::new();
    let outcome =
        node.checked("propagation", visit, |node, visit| super::propagate::propagate(node, visit, &mut trail));
    for step in trail {
        visit.note(|| step);
    }
    match outcome {
        Ok(()) => end_if_pruned(visit),
        Err(Infeasible) => Break(if_empty(visit)),
    }
}

/// Relaxes the node, and records and reports the bound. An answer with nothing fractional in it is offered as a solution.
fn bound(
    node: &mut Subproblem,
    method: Method,
    effort: Effort,
    warm: &mut WarmStart,
    visit: &mut Visit,
) -> Outcome<Relaxed> {
    let relaxed = node.checked("bounding", visit, |node, visit| {
        dual::relax(node, method, effort, warm, visit).inspect(|relaxed| visit.raise_bound(relaxed.bound))
    });
    let Ok(relaxed) = relaxed else { return Break(nothing_left(visit)) };
    report(node, &relaxed, visit);
    end_if_pruned(visit)?;
    if let Some(whole) = relaxed.whole.as_ref().filter(|_| effort >= Effort::Node) {
        node.offer(whole, false, visit);
        if visit.is_pruned() {
            return Break(Verdict::Solved);
        }
    }
    Continue(relaxed)
}

fn report(node: &Subproblem, relaxed: &Relaxed, visit: &mut Visit) {
    let bound = visit.bound();
    visit.note(|| {
        let problem = node.problem;
        let places = |sites: &[usize]| problem.places(problem.listed_facility(), sites);
        let openness = |place: usize| {
            let sizes = problem.sites_at(super::problem::Level::First, place);
            (place, sizes.map(|site| relaxed.openness[site]).sum::<f64>().min(1.0))
        };
        let free = places(&node.free).into_iter().map(openness).collect();
        Step::Relaxed { bound, incinerators: node.incinerators(), open: places(&node.open), free }
    });
}

/// Ends the node if its bound prunes it, or the search must stop.
fn end_if_pruned(visit: &Visit) -> Outcome {
    if visit.is_pruned() {
        Break(Verdict::Pruned)
    } else if visit.stop.is_due() {
        Break(Verdict::Unfinished)
    } else {
        Continue(())
    }
}

/// With every site decided, each client takes its cheapest choice, or if it may be split, its cheapest shares. If that fits, and
/// no sink is in question, nothing can be better. If it does not fit and no client has another choice, there is no solution.
fn end_if_decided(node: &Subproblem, visit: &mut Visit) -> Outcome {
    let has_choices = node.arcs.len() > 0 && !node.problem.split;
    if !node.free.is_empty() || node.domain.has_free_plants() || (has_choices && !node.domain.has_final_costs()) {
        return Continue(());
    }
    let objective = node.offer(&node.with_nearest(node.open.clone()), false, visit);
    if objective.value.is_finite() {
        visit.raise_bound(objective.cutoff.min(visit.incumbent()));
        Break(Verdict::Solved)
    } else if has_choices {
        Continue(())
    } else {
        Break(nothing_left(visit))
    }
}

/// Once the incumbent has removed solutions, finding none left means only that none beats it.
fn nothing_left(visit: &mut Visit) -> Verdict<Node> {
    if visit.cutoff().is_infinite() {
        return Verdict::Infeasible;
    }
    visit.raise_bound(visit.cutoff());
    Verdict::Pruned
}

/// Puts a root back among the open nodes, as far as it has come.
fn pause(root: &Subproblem, warm: WarmStart, policy: Policy) -> Verdict<Node> {
    let (domain, bytes) = root.pack(true);
    Verdict::Paused(Node { strategy: policy.strategy, ..Node::root(domain, warm) }, bytes)
}

/// Steps 1 and 2 alone, for a `domain` whose figures need belong to no real plan. `None` if they do not end it.
pub(crate) fn quick_bound(
    problem: &Problem,
    domain: Domain,
    warm: &mut WarmStart,
    visit: &mut Visit,
) -> Option<Verdict<Node>> {
    let mut subproblem = Subproblem::new(problem, domain);
    visit.count(0, problem.arcs.len() as u64);
    let mut steps = || {
        propagate(&mut subproblem, visit, |_| Verdict::Infeasible)?;
        bound(&mut subproblem, Method::Ascent, Effort::Quick, warm, visit)
    };
    steps().break_value()
}

impl Tree for Problem {
    type Node = Node;
    type Solution = Solution;

    fn outline(&self) -> Outline {
        self.outline()
    }

    fn start(&self, visit: &mut Visit) -> Node {
        let domain = Arc::new(Domain::new(self, Vec::new()));
        let warm = start::first_solution(self, &domain, false, visit);
        Node::root(domain, warm)
    }

    /// Resumes a node that has been decomposed, or else processes it and tells the pseudocosts what its branching gained.
    fn explore(&self, node: Node, visit: &mut Visit) -> Verdict<Node> {
        if node.parts.is_some() {
            return decompose::take_turn(self, node, visit);
        }
        let Break(verdict) = process(self, &node, visit);
        if let Some(origin) = &node.origin {
            match verdict {
                Verdict::Branched(_) | Verdict::Paused(..) => origin.observe(visit.bound(), visit),
                Verdict::Pruned | Verdict::Infeasible | Verdict::Solved => origin.observe(visit.incumbent(), visit),
                Verdict::Unfinished => {}
            }
        }
        verdict
    }

    fn objective_in(&self, node: &Node, known: &DebugSolution) -> f64 {
        node.load(self).objective_of(known)
    }
}
