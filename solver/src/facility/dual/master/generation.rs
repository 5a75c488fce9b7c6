//! The rounds of column generation: solve the master, price its duals, and add the patterns that it wants.

use std::sync::Arc;

use super::patterns::Master;
use crate::facility::bound::{Lagrangian, Multipliers, subset_rows};
use crate::facility::dual::relaxed::Effort;
use crate::facility::variables::Visit;
use crate::lp::{Ending, Status};

/// Progress is judged against the gap that is left, but a poor incumbent makes that no wider than this share of the bound.
const WIDEST_GAP: f64 = 0.02;
/// Once the bound is this near the master's cost, as a share of the gap, branching gains more than pricing.
const NEAR_ENOUGH: f64 = 0.01;
/// Cuts are added while a round of them closes this share of the gap.
const LEAST_CUT_GAIN: f64 = 0.08;
/// Each cut makes the knapsacks harder, so none is added once they have taken this many times the master's work.
const DEAREST_PRICING: u64 = 3;
/// A guard against cycling. It is far more rounds than any solve has needed.
const MOST_ROUNDS: usize = 2_000;
/// Patterns are also sought this share of the way from the master's duals to the best so far (Wentges, 1997).
const SMOOTHING: f64 = 0.8;

pub(super) struct Generation<'l, 'a> {
    pub lagrangian: &'l mut Lagrangian<'a>,
    /// A bound of this much ends the node.
    pub goal: f64,
    pub rounds: usize,
    pub columns: usize,
    pub cuts: usize,
}

impl<'a> Generation<'_, 'a> {
    /// How far it is from `value` to the goal.
    fn gap(&self, value: f64) -> f64 {
        (self.goal - value).min(WIDEST_GAP * value.abs())
    }

    /// Adds rounds of [cuts](subset_rows) to a solved master, while they pay. It takes at most one for each client.
    pub fn cut(&mut self, master: &mut Master<'a>, visit: &mut Visit) {
        let clients = master.program.floors.len();
        let mut before = f64::NEG_INFINITY;
        loop {
            let bound = self.lagrangian.bound();
            let has_paid = bound - before > LEAST_CUT_GAIN * self.gap(bound);
            let is_dear = self.lagrangian.pricer.work > DEAREST_PRICING * master.work();
            if bound >= self.goal || is_dear || !has_paid || master.cuts.len() > clients || visit.stop.is_due() {
                return;
            }
            let prices = &self.lagrangian.best().clients;
            let stake =
                |member: usize| master.program.floors.get(member).map_or(f64::INFINITY, |floor| prices[member] - floor);
            let (found, work) = subset_rows::separate(&master.answer().patterns, clients, stake);
            visit.count(0, work);
            if found.is_empty() {
                return;
            }
            before = bound;
            self.cuts += found.len();
            *master = master.rebuilt(self.lagrangian, &found);
            self.run(master, visit);
        }
    }

    /// Solves the master and prices its duals, in turn, until they agree. Returns whether they did.
    pub fn run(&mut self, master: &mut Master<'a>, visit: &Visit) -> bool {
        for round in 0..MOST_ROUNDS {
            if round > 0 && master.is_crowded() {
                *master = master.rebuilt(self.lagrangian, &[]);
            }
            let is_optimal = master.program.solve(Effort::Node, visit) == Ending::Optimal;
            if self.lagrangian.bound() >= self.goal || visit.stop.is_due() {
                break;
            }
            let duals = master.multipliers();
            let cost = master.program.cost();
            let smoothed = (self.rounds > 0).then(|| duals.towards(self.lagrangian.best(), SMOOTHING));
            let added = self.price(&duals, master);
            if let Some(smoothed) = smoothed.filter(|_| added > 0) {
                self.price(&smoothed, master);
            }
            if self.lagrangian.bound() >= self.goal || !is_optimal {
                break;
            }
            let is_near = visit.cutoff().is_finite() && cost - self.lagrangian.bound() < NEAR_ENOUGH * self.gap(cost);
            if !master.boxes.widen(&mut master.program.lp) && (added == 0 || is_near) {
                return true;
            }
        }
        false
    }

    /// Takes the bound at these `duals`, and gives the master each site's best pattern if it earns more than the site's own
    /// dual, which is its threshold. Returns how many were new.
    pub fn price(&mut self, duals: &Multipliers, master: &mut Master) -> usize {
        let lagrangian = &mut *self.lagrangian;
        lagrangian.evaluate(duals);
        // A pattern that would gain less is lost in the simplex method's tolerance.
        let least_gain = 1e-8 * master.program.unit;
        let mut added = 0;
        for slot in 0..lagrangian.pricer.sites.len() {
            let wanted = lagrangian.pricer.thresholds[slot] + least_gain;
            if lagrangian.pricer.earnings[slot] > wanted {
                lagrangian.solve_slot(slot);
            }
            if lagrangian.pricer.earnings[slot] > wanted
                && let Some(pattern) = lagrangian.pricer.pattern(slot)
            {
                added += usize::from(master.add_pattern(Arc::new(pattern), Status::Lower));
            }
        }
        if let Some(sites) = lagrangian.pricer.selection() {
            added += usize::from(master.add_selection(sites.into(), Status::Lower));
        }
        self.rounds += 1;
        self.columns += added;
        added
    }
}
