//! The rounds of column generation: solve the master, price its duals, and add the patterns that it wants.

use super::duals::Duals;
use super::program::Master;
use crate::facility::layout::Visit;
use crate::facility::relax::lagrangian::Lagrangian;
use crate::facility::relax::subset_rows;
use crate::lp::{Ending, State};

/// Progress is judged against the gap that is left, but a poor incumbent makes that no wider than this share of the bound.
const WIDEST_GAP: f64 = 0.02;
/// Once the bound is this near the master's cost, as a share of the gap, branching gains more than pricing.
const NEAR_ENOUGH: f64 = 0.01;
/// Cuts are added while a round of them closes this share of the gap.
const LEAST_CUT_GAIN: f64 = 0.08;
/// A guard against cycling. It is far more rounds than any solve has needed.
const MOST_ROUNDS: usize = 2_000;
/// Patterns are also sought this share of the way from the master's duals to the best so far (Wentges, 1997).
const SMOOTHING: f64 = 0.8;

pub(super) struct Generation<'a> {
    pub function: Lagrangian<'a>,
    /// A bound of this much ends the node.
    pub goal: f64,
    /// The best bound so far, and the duals that gave it.
    pub bound: f64,
    pub best: Option<Duals>,
    pub rounds: usize,
    pub columns: usize,
    pub cuts: usize,
}

impl<'a> Generation<'a> {
    pub fn new(function: Lagrangian<'a>, goal: f64) -> Self {
        Self { function, goal, bound: f64::NEG_INFINITY, best: None, rounds: 0, columns: 0, cuts: 0 }
    }

    /// Adds rounds of [cuts](subset_rows) to a solved master, while they pay. It takes at most one for each client.
    pub fn cut(&mut self, master: &mut Master, visit: &mut Visit) {
        let mut before = f64::NEG_INFINITY;
        while let Some(best) = &self.best
            && self.bound < self.goal
            && self.bound - before > LEAST_CUT_GAIN * (self.goal - self.bound).min(WIDEST_GAP * self.bound.abs())
            && master.cuts.len() <= master.floors.len()
            && !visit.stop.is_due()
        {
            let stake =
                |member: usize| master.floors.get(member).map_or(f64::INFINITY, |floor| best.clients[member] - floor);
            let (found, work) = subset_rows::separate(&master.answer(self.bound).patterns, master.floors.len(), stake);
            visit.count(0, work);
            if found.is_empty() {
                return;
            }
            (before, self.cuts, *master) = (self.bound, self.cuts + found.len(), master.rebuilt(&found));
            self.run(master, visit);
        }
    }

    /// Solves the master and prices its duals, in turn, until they agree. Returns whether they did.
    pub fn run(&mut self, master: &mut Master, visit: &Visit) -> bool {
        for round in 0..MOST_ROUNDS {
            if round > 0 && master.is_crowded() {
                *master = master.rebuilt(&[]);
            }
            let is_optimal = master.solve(visit.stop) == Ending::Optimal;
            if self.bound >= self.goal || visit.stop.is_due() {
                break;
            }
            let (duals, cost) = (master.duals(), master.cost());
            let smoothed = self.best.as_ref().map(|best| duals.towards(best, SMOOTHING));
            let added = self.price(duals, master);
            smoothed.filter(|_| added > 0).into_iter().for_each(|duals| _ = self.price(duals, master));
            if self.bound >= self.goal || !is_optimal {
                break;
            }
            let gap = (self.goal - cost).min(WIDEST_GAP * cost.abs());
            let is_near = visit.cutoff().is_finite() && cost - self.bound < NEAR_ENOUGH * gap;
            if !master.widen_boxes() && (added == 0 || is_near) {
                return true;
            }
        }
        false
    }

    /// Takes the bound at these `duals`, and gives the master each site's best pattern if it earns more than the site's dual.
    /// Returns how many were new.
    pub fn price(&mut self, duals: Duals, master: &mut Master) -> usize {
        let (problem, function, before) = (master.node.problem, &mut self.function, self.columns);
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
