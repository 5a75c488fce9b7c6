//! Solving a node's [`components`](super::components) apart.
//!
//! One tree over independent parts is as large as the *product* of their own trees, since it must settle each part again
//! under every way of settling the others. Searched apart they cost only the sum (Gamrath and others, 2015).
//!
//! Where the count of all sites binds, a component has a search for each count that it might get. An
//! [`allocation`](super::allocation) of their bounds gives the node's bound, and says which of them to search further. An
//! allocation of their incumbents gives a solution. The node takes turns with the rest of its tree, so that one hard
//! component cannot hold up the others' bounds.

use std::sync::Arc;

use wasteloc_model::Choice;

use super::allocation::Allocation;
use super::components::{Component, components};
use super::count::Count;
use super::layout::{Layout, Visit};
use super::node::{Lineage, Node, Snapshot};
use super::problem::Problem;
use super::relax::{Relaxed, Warm, separate};
use super::subproblem::Subproblem;
use crate::events::Step;
use crate::search::{Budget, Search, Tree, Verdict, with_workers};

/// A turn lasts for this much work, or for this share of all the node's turns so far.
const LEAST_TURN: u64 = 20_000_000;
const TURN_SHARE: u64 = 4;
/// A site or an assignment this far from 0 and 1 means that its component needs a search.
const FRACTIONAL: f64 = 0.02;

/// A node that has fallen apart. `N` is a node of the searches within it.
pub(crate) struct Decomposition<N> {
    pub(super) whole: Arc<Snapshot>,
    warm: Warm,
    parts: Vec<Part<N>>,
    /// How many free sites open in all, if that ties the parts together.
    total: Option<Count>,
    /// The cost of all that is in no part.
    settled_cost: f64,
    asks_for_restart: bool,
    spent: u64,
}

struct Part<N> {
    component: Component,
    /// How many of its sites the relaxation opened.
    opened: f64,
    /// With a total, one for each number of its free sites. Without, just one.
    cases: Vec<Case<N>>,
}

struct Case<N> {
    count: Count,
    bound: f64,
    best: Option<(f64, Arc<Layout>)>,
    /// From when it starts until it is proven.
    search: Option<Box<Search<N, Layout>>>,
    is_proven: bool,
}

impl<N: From<Node> + Send> Decomposition<N> {
    /// Takes a node apart, if at least two of its components need a search.
    pub(super) fn of(
        node: &Node,
        whole: &Subproblem,
        relaxed: &Relaxed,
        warm: &Warm,
        visit: &mut Visit,
    ) -> Option<Self> {
        let (problem, domain) = (whole.problem, &whole.domain);
        if problem.rewards.is_some() || problem.sinks.is_some() {
            return None;
        }
        let is_fractional = |value: f64| (FRACTIONAL..1.0 - FRACTIONAL).contains(&value);
        let mut in_doubt: Vec<bool> = relaxed.openness.iter().map(|&value| is_fractional(value)).collect();
        relaxed.flows.iter().for_each(|flow| in_doubt[flow.site] |= is_fractional(flow.share));
        let components = components(whole);
        visit.count(0, 3 * whole.arcs.len() as u64);
        components.iter().filter(|it| it.sites.iter().any(|&site| in_doubt[site])).nth(1)?;

        // A least count that the relaxation exceeds anyway is dropped, unless it is a rule. That can only let in more solutions.
        let (vacancies, opened) = (whole.vacancies(), whole.free.iter().map(|&it| relaxed.openness[it]).sum::<f64>());
        let is_slack = domain.rules.count.least <= whole.open.len() && opened > vacancies.least as f64 + FRACTIONAL;
        let total = (vacancies.most < whole.free.len() || (vacancies.least > 0 && !is_slack)).then_some(vacancies);
        let (prices, values) = separate(whole, &warm.multipliers, visit);
        let (mut fixed, mut fallback) = (problem.fixed_cost.clone(), domain.fallback.clone());
        for component in &components {
            component.sites.iter().for_each(|&site| fixed[site] = 0.0);
            component.clients.iter().for_each(|&client| fallback[client] = 0.0);
        }
        let settled_cost = domain.constant + whole.open.iter().map(|&site| fixed[site]).chain(fallback).sum::<f64>();
        visit.note(|| Step::Decomposed { parts: components.iter().map(|it| problem.places(&it.sites)).collect() });
        let part = |component| Part::new(component, whole, relaxed, total, &prices, &values);
        let parts = components.into_iter().map(part).collect();
        Some(Self {
            whole: node.snapshot(whole).0,
            warm: warm.clone(),
            parts,
            total,
            settled_cost,
            asks_for_restart: visit.has_asked_for_restart(),
            spent: 0,
        })
    }

    /// Searches the parts for one turn.
    pub(super) fn take_turn(mut self: Box<Self>, problem: &Problem, visit: &mut Visit) -> Verdict<Box<Self>>
    where
        Problem: Tree<Node = N, Solution = Layout>,
    {
        let (rounding, whole) = (problem.rounding(), self.whole.load(problem));
        if self.asks_for_restart {
            visit.ask_for_restart();
        }
        let outline = visit.outline;
        let down = |sum: f64| if outline.is_exact(sum) { sum } else { rounding.down(sum) };
        let total = self.total.unwrap_or(Count { least: 0, most: 0 });
        // A turn counts as a node, so under a node limit they must not grow.
        let grown = if visit.options.node_limit.is_some() { 0 } else { self.spent / TURN_SHARE };
        let (began, turn) = (visit.work().total, LEAST_TURN.max(grown));
        loop {
            let bounds = self.table(|case| case.bound);
            let allocation = Allocation::new(&bounds, total);
            visit.count(0, 3 * allocation.work());
            if allocation.cost().is_infinite() {
                return Verdict::Infeasible;
            }
            visit.raise_bound(down(self.settled_cost + allocation.cost()));
            let chosen = allocation.counts();
            let unproven =
                self.parts.iter().zip(&chosen).filter(|&(part, &count)| !part.cases[count].is_proven).count();
            let used = visit.work().total - began;
            if visit.is_pruned() {
                return Verdict::Pruned;
            } else if unproven == 0 {
                return Verdict::Solved;
            } else if visit.stop.is_due() {
                return Verdict::Unfinished;
            } else if used >= turn {
                self.spent += used;
                let searches = self.parts.iter().flat_map(|part| &part.cases).filter_map(|case| case.search.as_ref());
                let bytes = searches.map(|search| search.bytes()).sum();
                return Verdict::Paused(self, bytes);
            }

            // With its fellows at their bounds, a case is of use only if it costs less than its limit.
            let others = allocation.others();
            for (index, &count) in chosen.iter().enumerate() {
                let limit = visit.incumbent() - down(self.settled_cost + others[index][count]);
                self.prepare(problem, (index, count), limit, visit);
            }
            self.advance(problem, &chosen, turn / unproven as u64, visit);
            self.offer_best(&whole, total, visit);
        }
    }

    fn table(&self, entry: impl Fn(&Case<N>) -> f64) -> Vec<Vec<f64>> {
        self.parts.iter().map(|part| part.cases.iter().map(&entry).collect()).collect()
    }

    /// Gives one case a search, unless it is proven, and a `limit`.
    fn prepare(&mut self, problem: &Problem, (index, count): (usize, usize), limit: f64, visit: &Visit)
    where
        Problem: Tree<Node = N, Solution = Layout>,
    {
        let Part { component, opened, cases } = &mut self.parts[index];
        let (case, options, trees) = (&mut cases[count], visit.inner_options(), std::slice::from_ref(problem));
        if case.is_proven || visit.stop.is_due() {
            return;
        }
        let search = case.search.get_or_insert_with(|| {
            let snapshot = Snapshot {
                domain: component.domain(&self.whole.domain, case.count),
                source: self.whole.source.clone(),
            };
            // Another count moves all the prices, and an ascent follows that far sooner than the old basis would.
            let is_near = (case.count.least as f64 - FRACTIONAL..=case.count.most as f64 + FRACTIONAL).contains(opened);
            let is_own = |site: usize| component.sites.binary_search(&site).is_ok();
            let warm = Arc::new(if is_near {
                self.warm.with_patterns(|it| is_own(it.site))
            } else {
                Warm::with_prices(self.warm.multipliers.clone(), Vec::new())
            });
            let root = Node { parent: Arc::new(snapshot), warm, lineage: Lineage::Part(visit.best.clone()) };
            let mut search = Search::new(trees, [Some(root.into())], &options);
            search.inherit(visit);
            Box::new(search)
        });
        search.set_limit(limit);
    }

    /// Searches each part's `chosen` case for about so much `work`. After the first turn, they are worth a thread each.
    fn advance(&mut self, problem: &Problem, chosen: &[usize], work: u64, visit: &mut Visit)
    where
        Problem: Tree<Node = N, Solution = Layout>,
    {
        let (options, budget) = (visit.inner_options(), Budget { nodes: u64::MAX, work });
        let context = visit.context(&options);
        let advance = |case: &mut Case<N>| {
            let search = case.search.as_mut()?;
            let work = search.advance(std::slice::from_ref(problem), budget, context);
            case.bound = case.bound.max(search.bound());
            case.best = search.incumbent().zip(search.best().cloned());
            case.is_proven = search.is_proven();
            case.search.take_if(|_| case.is_proven);
            Some(work)
        };
        let cases = self.parts.iter_mut().zip(chosen).map(|(part, &count)| &mut part.cases[count]);
        with_workers(context.threads, self.spent > 0, &advance, |workers| {
            cases.filter(|case| case.search.is_some()).for_each(|case| workers.push(case));
            std::iter::from_fn(|| workers.pop()).flatten().for_each(|work| visit.add_work(work));
        });
    }

    /// Puts the parts' incumbents together, if that makes a better solution.
    fn offer_best(&self, whole: &Subproblem, total: Count, visit: &mut Visit) {
        let costs = self.table(|case| case.best.as_ref().map_or(f64::INFINITY, |(cost, _)| *cost));
        let allocation = Allocation::new(&costs, total);
        if !visit.would_accept(self.settled_cost + allocation.cost()) {
            return;
        }
        let mut layout = Layout { site_of: vec![None; whole.problem.clients()], ..Layout::default() };
        for (part, count) in self.parts.iter().zip(allocation.counts()) {
            let Some((_, own)) = &part.cases[count].best else { return };
            layout.open.extend(&own.open);
            part.component.clients.iter().for_each(|&client| layout.site_of[client] = own.site_of[client]);
        }
        whole.offer(&whole.project(&layout), false, visit);
    }
}

impl<N> Part<N> {
    /// Each case starts with the component's share of the Lagrangian bound, from the clients' `prices` and the sites' `values`.
    fn new(
        component: Component,
        whole: &Subproblem,
        relaxed: &Relaxed,
        total: Option<Count>,
        prices: &[f64],
        values: &[f64],
    ) -> Self {
        let rounding = whole.problem.rounding();
        let values_of = |choice: Choice| {
            let sites = component.sites.iter().filter(move |&&site| whole.domain.choices[site] == choice);
            sites.map(|&site| rounding.down(values[site]))
        };
        let (open, mut free) = (values_of(Choice::Open).count(), values_of(Choice::Free).collect::<Vec<f64>>());
        free.sort_unstable_by(f64::total_cmp);
        let paid = rounding.down(component.clients.iter().map(|&client| prices[client]).sum());
        let base = paid + values_of(Choice::Open).sum::<f64>();
        let case = |count: Count, picked: usize| {
            let bound = (base + free[..picked].iter().sum::<f64>()).max(0.0);
            let bound = if whole.problem.integral { bound.ceil() } else { bound };
            Case { count, bound, best: None, search: None, is_proven: false }
        };
        let exactly = |picked: usize| case(Count { least: open + picked, most: open + picked }, picked);
        let cases = match total {
            Some(total) => (0..=free.len().min(total.most)).map(exactly).collect(),
            None => vec![case(Count { least: open, most: open + free.len() }, free.partition_point(|&it| it < 0.0))],
        };
        Self { opened: component.sites.iter().map(|&site| relaxed.openness[site]).sum(), component, cases }
    }
}
