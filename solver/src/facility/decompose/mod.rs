//! Solving a node's [`components`](mod@components) apart.
//!
//! One tree over independent parts is as large as the *product* of their own trees, since it must settle each part again
//! under every way of settling the others. Searched apart they cost only the sum (Gamrath and others, 2015).
//!
//! Where the count of all sites binds, a component has a search for each count that it might get. An [`allocation`] of their
//! bounds gives the node's bound, and says which of them to search further. An allocation of their incumbents gives a
//! solution. The node takes turns with the rest of its tree, so that one hard component cannot hold up the others' bounds.

mod allocation;
mod components;

use wasteloc_model::Choice;

use super::bound::{Lagrangian, Pricer};
use super::dual::{Relaxed, WarmStart};
use super::node::Node;
use super::parts::{Case, Part, Parts};
use super::policy::{Policy, Strategy};
use super::problem::{Count, Problem};
use super::variables::{Solution, Subproblem, Visit};
use crate::events::Step;
use crate::search::{Limits, Search, Verdict, with_workers};
use allocation::Allocation;
pub(crate) use components::connected_sites;
use components::{Component, components, domain_of};

/// A turn lasts for this much work, or for this share of all the node's turns so far.
const LEAST_TURN: u64 = 20_000_000;
const TURN_SHARE: u64 = 4;
/// A site or an assignment this far from 0 and 1 means that its component needs a search.
const FRACTIONAL: f64 = 0.02;

/// Takes a node apart, if at least two of its components need a search.
pub(crate) fn split(
    whole: &Subproblem,
    relaxed: &Relaxed,
    warm: &WarmStart,
    policy: &Policy,
    visit: &mut Visit,
) -> Option<Node> {
    let problem = whole.problem;
    let domain = &whole.domain;
    if problem.reward_ceiling() > 0.0 || !domain.has_final_costs() || domain.has_budget[super::Level::First] {
        return None;
    }
    let is_fractional = |value: f64| (FRACTIONAL..1.0 - FRACTIONAL).contains(&value);
    let mut in_doubt: Vec<bool> = relaxed.openness.iter().map(|&value| is_fractional(value)).collect();
    for flow in relaxed.flows.iter().filter(|_| !problem.split) {
        in_doubt[flow.site] |= is_fractional(flow.share);
    }
    let components = components(whole);
    visit.count(0, 3 * whole.arcs.len() as u64);
    components.iter().filter(|component| component.sites.iter().any(|&site| in_doubt[site])).nth(1)?;
    let places = |component: &Component| problem.places(problem.facility, &component.sites);
    visit.note(|| Step::Decomposed { parts: components.iter().map(places).collect() });

    // A least count that the relaxation exceeds anyway is dropped, unless it is a rule. That can only let in more solutions.
    let vacancies = whole.vacancies();
    let opened: f64 = whole.free.iter().map(|&site| relaxed.openness[site]).sum();
    let is_slack = domain.rules.count.least <= whole.open_on(super::Level::First).len()
        && opened > vacancies.least as f64 + FRACTIONAL;
    let places = whole.free.chunk_by(|&a, &b| problem.place_of[a] == problem.place_of[b]).count();
    let total = (vacancies.most < places || (vacancies.least > 0 && !is_slack)).then_some(vacancies);

    let mut fixed = problem.fixed_cost.clone();
    let mut fallback = domain.fallback.clone();
    for component in &components {
        for &site in &component.sites {
            fixed[site] = 0.0;
        }
        for &client in &component.clients {
            fallback[client] = 0.0;
        }
    }
    let settled_cost = domain.constant + whole.open.iter().map(|&site| fixed[site]).chain(fallback).sum::<f64>();

    let lagrangian = Lagrangian::new(whole, &problem.fixed_cost, Pricer::new(whole, true, false));
    let (prices, values, work) = lagrangian.separate(&warm.multipliers.clients);
    visit.count(1, work);
    let part = |component: Component| Part {
        opened: component
            .sites
            .iter()
            .filter(|&&site| site < problem.first_plant())
            .map(|&site| relaxed.openness[site])
            .sum(),
        cases: cases(&component, whole, total, &prices, &values),
        sites: component.sites,
        clients: component.clients,
    };
    let parts = components.into_iter().map(part).collect();
    let parts = Parts { parts, total, settled_cost, restart_request: visit.restart_request(), spent: 0 };
    let strategy = Strategy { root: None, ..policy.strategy.clone() };
    Some(Node { parts: Some(Box::new(parts)), strategy, ..Node::root(whole.pack(policy.is_root).0, warm.clone()) })
}

/// Each case starts with the component's share of the Lagrangian bound, from the clients' `prices` and the sites' `values`.
fn cases(
    component: &Component,
    whole: &Subproblem,
    total: Option<Count>,
    prices: &[f64],
    values: &[f64],
) -> Vec<Case<Node>> {
    let problem = whole.problem;
    let rounding = problem.rounding();
    let with =
        |choice: Choice| component.sites.iter().copied().filter(move |&site| whole.domain.choices[site] == choice);
    let open = with(Choice::Open).filter(|&site| site < problem.first_plant()).count();
    let mut free: Vec<f64> = with(Choice::Free).map(|site| rounding.down(values[site])).collect();
    free.sort_unstable_by(f64::total_cmp);
    let paid = rounding.down(component.clients.iter().map(|&client| prices[client]).sum());
    let base = paid + with(Choice::Open).map(|site| rounding.down(values[site])).sum::<f64>();
    let case = |count: Count, picked: usize| {
        let bound = (base + free[..picked].iter().sum::<f64>()).max(0.0);
        let bound = if problem.integral { bound.ceil() } else { bound };
        Case { count, bound, best: None, search: None, is_proven: false }
    };
    let exactly = |picked: usize| case(Count { least: open + picked, most: open + picked }, picked);
    match total {
        Some(total) => (0..=free.len().min(total.most)).map(exactly).collect(),
        None => vec![case(Count { least: open, most: open + free.len() }, free.partition_point(|&value| value < 0.0))],
    }
}

/// Searches the parts of a `node` for one turn.
pub(crate) fn take_turn(problem: &Problem, mut node: Node, visit: &mut Visit) -> Verdict<Node> {
    let mut parts = node.parts.take().expect("only a node that has fallen apart takes turns");
    let whole = node.load(problem);
    if let Some(work) = parts.restart_request {
        visit.ask_for_restart(work);
    }
    let outline = visit.outline;
    let down = |sum: f64| if outline.is_exact(sum) { sum } else { problem.rounding().down(sum) };
    let total = parts.total.unwrap_or(Count::up_to(0));
    // A turn counts as a node, so under a node limit they must not grow.
    let turn = LEAST_TURN.max(if visit.options.node_limit.is_some() { 0 } else { parts.spent / TURN_SHARE });
    let began = visit.work().total;
    loop {
        let bounds = parts.table(|case| case.bound);
        let allocation = Allocation::new(&bounds, total);
        visit.count(0, 3 * allocation.work());
        if allocation.cost().is_infinite() {
            return Verdict::Infeasible;
        }
        visit.raise_bound(down(parts.settled_cost + allocation.cost()));
        let chosen = allocation.counts();
        let unproven = parts.parts.iter().zip(&chosen).filter(|&(part, &case)| !part.cases[case].is_proven).count();
        let used = visit.work().total - began;
        if visit.is_pruned() {
            return Verdict::Pruned;
        } else if unproven == 0 {
            return Verdict::Solved;
        } else if visit.stop.is_due() {
            return Verdict::Unfinished;
        } else if used >= turn {
            parts.spent += used;
            let searches = parts.parts.iter().flat_map(|part| &part.cases).filter_map(|case| case.search.as_ref());
            let bytes = searches.map(|search| search.bytes()).sum();
            return Verdict::Paused(Node { parts: Some(parts), ..node }, bytes);
        }

        // With its fellows at their bounds, a case is of use only if it costs less than its limit.
        for ((part, &case), others) in parts.parts.iter_mut().zip(&chosen).zip(allocation.others()) {
            let limit = visit.incumbent() - down(parts.settled_cost + others[case]);
            prepare(problem, &node, part, case, limit, visit);
        }
        advance(problem, &mut parts, &chosen, turn / unproven as u64, visit);
        offer_best(&whole, &parts, total, visit);
    }
}

/// Gives one case of a `part` a search, unless it is proven, and a `limit`.
fn prepare(problem: &Problem, whole: &Node, part: &mut Part<Node>, case: usize, limit: f64, visit: &Visit) {
    let Part { sites, clients, opened, cases } = part;
    let Case { count, search, is_proven, .. } = &mut cases[case];
    if *is_proven || visit.stop.is_due() {
        return;
    }
    let search = search.get_or_insert_with(|| {
        // Another count moves all the prices, and an ascent follows that far sooner than the old basis would.
        let is_near = (count.least as f64 - FRACTIONAL..=count.most as f64 + FRACTIONAL).contains(opened);
        let warm = if is_near {
            whole.warm.with_patterns(|pattern| sites.binary_search(&pattern.site).is_ok())
        } else {
            whole.warm.without_basis()
        };
        let root = Node::root(domain_of(sites, clients, &whole.domain, *count), warm);
        let root = Node { strategy: whole.strategy.clone(), hint: visit.best.clone(), ..root };
        let mut search = Search::new(std::slice::from_ref(problem), [Some(root)], &visit.inner_options());
        search.inherit(visit);
        Box::new(search)
    });
    search.set_limit(limit);
}

/// Searches each part's `chosen` case for about so much `work`. After the first turn, they are worth a thread each.
fn advance(problem: &Problem, parts: &mut Parts<Node>, chosen: &[usize], work: u64, visit: &mut Visit) {
    let options = visit.inner_options();
    let context = visit.context(&options);
    let advance = |case: &mut Case<Node>| {
        let search = case.search.as_mut()?;
        let work = search.advance(std::slice::from_ref(problem), Limits { nodes: u64::MAX, work }, context, &|_| {});
        case.bound = case.bound.max(search.bound());
        case.best = search.incumbent().zip(search.best().cloned());
        case.is_proven = search.is_proven();
        case.search.take_if(|_| case.is_proven);
        Some(work)
    };
    with_workers(context.threads, parts.spent > 0, &advance, |workers| {
        for (part, &case) in parts.parts.iter_mut().zip(chosen) {
            workers.push(&mut part.cases[case]);
        }
        for work in std::iter::from_fn(|| workers.pop()).flatten() {
            visit.add_work(work);
        }
    });
}

/// Puts the parts' incumbents together, if that makes a better solution.
fn offer_best(whole: &Subproblem, parts: &Parts<Node>, total: Count, visit: &mut Visit) {
    let costs = parts.table(|case| case.best.as_ref().map_or(f64::INFINITY, |(cost, _)| *cost));
    let allocation = Allocation::new(&costs, total);
    if !visit.would_accept(parts.settled_cost + allocation.cost()) {
        return;
    }
    let mut solution = Solution { site_of: vec![None; whole.problem.clients()], ..Solution::default() };
    for (part, case) in parts.parts.iter().zip(allocation.counts()) {
        let Some((_, own)) = &part.cases[case].best else { return };
        solution.open.extend(&own.open);
        for &client in &part.clients {
            solution.site_of[client] = own.site_of[client];
        }
    }
    whole.offer(&whole.project(&solution), false, visit);
}
