//! Column generation (Dantzig and Wolfe, 1960; Gilmore and Gomory, 1961): the best multipliers, exactly.
//!
//! A [`Pattern`](super::pattern::Pattern) is a site with a set of clients that fit in it. The **master** [`program`] mixes
//! patterns so that each client is served once. There are far too many to list, so it starts with a few. Its duals are
//! multipliers for the [Lagrangian](super::lagrangian), whose knapsacks give a bound and, at each site, the pattern that the
//! master would most like to have. When it wants none, the master's cost and the bound have met.
//!
//! Left alone, the duals of a master with few columns swing wildly, so they are kept in [`boxes`].

mod boxes;
mod program;

use std::sync::Arc;

use super::answer::{Effort, Relaxed};
use super::cover::has_site_knapsack;
use super::lagrangian::Lagrangian;
use super::subset_rows;
use super::volume;
use super::warm::{Basis, Warm};
use crate::events::Step;
use crate::facility::layout::Visit;
use crate::facility::subproblem::{Infeasible, Subproblem};
use crate::lp::{Ending, State};
use program::{Duals, Master};

/// Once the bound is this near the master's cost, as a share of the way to the cutoff, branching gains more than pricing.
const NEAR_ENOUGH: f64 = 0.01;
/// A guard against cycling. It is far more rounds than any solve has needed.
const MOST_ROUNDS: usize = 2_000;
/// A probe prices nothing, and takes only so many steps of the dual simplex method.
const PROBE_PIVOTS: usize = 30;
/// Cuts are added while a round of them closes this share of the gap that is left.
const LEAST_CUT_GAIN: f64 = 0.08;

pub(super) fn relax(
    node: &Subproblem,
    warm: &mut Warm,
    effort: Effort,
    visit: &mut Visit,
) -> Result<Relaxed, Infeasible> {
    let (floors, dearest) = node.cheapest_and_dearest();
    let is_cold = warm.basis.is_none();
    if is_cold {
        warm.basis = Some(Arc::new(Basis { patterns: volume::gather_patterns(node, warm, visit), ..Basis::default() }));
    }
    let mut master = Master::new(node, &floors, &dearest, has_site_knapsack(node, visit.options), warm);
    if effort == Effort::Probe {
        master.solve_briefly(PROBE_PIVOTS, visit.stop);
        visit.count(1, master.work());
        return Ok(Relaxed { estimate: master.cost(), ..Relaxed::new(f64::NEG_INFINITY, Vec::new()) });
    }
    let mut function = Lagrangian::new(node, &node.problem.fixed_cost, visit);
    function.pricer.keep_arcs_under(node, &node.domain.fallback);
    let worst = function.worst(&dearest);
    let mut pricing = Pricing {
        node,
        function,
        goal: visit.cutoff().min(worst),
        bound: f64::NEG_INFINITY,
        best: None,
        rounds: 0,
        columns: 0,
    };
    if is_cold {
        // The multipliers that the ascent left give a pattern for every site.
        pricing.price(master.centre(), &mut master);
    }
    let is_solved;
    (master, is_solved) = pricing.run(master, visit);

    let (mut before, mut cuts) = (f64::NEG_INFINITY, 0);
    while is_solved
        && effort >= if 1.0 > 0.0 { Effort::Node } else { Effort::Root }
        && visit.options.cuts
        && pricing.bound < pricing.goal
        && !visit.stop.is_due()
    {
        let gap = (visit.incumbent() - master.cost()).min(0.02 * master.cost());
        let Some(best) = pricing.best.as_ref().filter(|_| master.cost() - before > LEAST_CUT_GAIN * gap) else { break };
        let stake = |member: usize| floors.get(member).map_or(f64::INFINITY, |floor| best.clients[member] - floor);
        let (found, work) = subset_rows::separate(&master.answer(0.0).patterns, floors.len(), stake);
        visit.count(0, work);
        if found.is_empty() || master.cuts() as f64 > floors.len() as f64 {
            break;
        }
        (before, cuts) = (master.cost(), cuts + found.len());
        (master, _) = pricing.run(master.rebuilt(&found), visit);
    }

    let Pricing { mut function, goal, bound, best, rounds, columns, .. } = pricing;
    let mut relaxed = Relaxed::new(bound, vec![0.0; node.problem.sites()]);
    if let Some(best) = best.filter(|_| bound < goal && !visit.stop.is_due()) {
        (relaxed, *warm) = (master.answer(bound), master.warm(&best));
        if effort >= Effort::Node && visit.options.fixing {
            function.price_side_rules(&best.side);
            function.pricer.thresholds =
                function.pricer.sites.iter().map(|&site| best.sites[site] - (goal - bound) * 1.0).collect();
            relaxed.reduced_costs = Some(function.reduced_costs(&best.clients, None, visit.cutoff()));
        }
    }
    visit.count(rounds as u64, master.work() + function.pricer.work);
    if effort >= Effort::Node {
        visit.note(|| Step::ColumnsGenerated { rounds, columns, cuts });
    }
    if bound >= worst { Err(Infeasible) } else { Ok(relaxed) }
}

/// The Lagrangian's side of column generation.
struct Pricing<'a> {
    node: &'a Subproblem<'a>,
    function: Lagrangian<'a>,
    /// A bound of this much ends the node.
    goal: f64,
    /// The best bound so far, and the duals that gave it.
    bound: f64,
    best: Option<Duals>,
    rounds: usize,
    columns: usize,
}

impl Pricing<'_> {
    /// Solves the master and prices its duals, in turn, until they agree. Also returns whether they did.
    fn run<'m>(&mut self, mut master: Master<'m>, visit: &Visit) -> (Master<'m>, bool) {
        for _ in 0..MOST_ROUNDS {
            let is_optimal = master.solve(visit.stop) == Ending::Optimal;
            if self.bound >= self.goal || visit.stop.is_due() {
                break;
            }
            let (added, cost) = (self.price(master.duals(), &mut master), master.cost());
            if self.bound >= self.goal || !is_optimal {
                break;
            }
            let is_near =
                visit.cutoff().is_finite() && cost - self.bound < NEAR_ENOUGH * (self.goal - cost).min(0.02 * cost);
            if !master.widen_boxes() && (added == 0 || is_near) {
                return (master, true);
            }
            if master.is_crowded() {
                master = master.rebuilt(&[]);
            }
        }
        (master, false)
    }

    /// Takes the bound at these `duals`, and gives the master each site's best pattern if it earns more than the site's dual.
    /// Returns how many were new.
    fn price(&mut self, duals: Duals, master: &mut Master) -> usize {
        let (problem, function, before) = (self.node.problem, &mut self.function, self.columns);
        function.price_side_rules(&duals.side);
        function.pricer.thresholds = function.pricer.sites.iter().map(|&site| duals.sites[site]).collect();
        let bound = function.evaluate(&duals.clients, None);
        for slot in 0..function.pricer.sites.len() {
            let site = function.pricer.sites[slot];
            let wanted = duals.sites[site] + master.least_gain();
            if function.pricer.earnings[slot] > wanted {
                function.solve_slot(slot, &duals.clients);
            }
            let pricer = &function.pricer;
            if pricer.earnings[slot] > wanted {
                let pattern = pricer.pattern(problem, slot, &duals.side.sinks);
                self.columns += usize::from(pattern.is_some_and(|pattern| master.add(pattern)));
            }
        }
        self.columns += usize::from(
            function.pricer.selection().is_some_and(|sites| master.add_selection(sites.into(), State::Lower)),
        );
        self.rounds += 1;
        if bound > self.bound {
            (self.bound, self.best) = (bound, Some(duals));
        }
        self.columns - before
    }
}
