//! The Lagrangian relaxation: the tuned path.
//!
//! Drop the rule that each client j is served exactly once. Instead charge it a price, its **multiplier** λⱼ, and pay
//! that price to each site that serves it. A real solution is unaffected, so for *any* prices
//!
//! ```text
//! L(λ) = Σ λⱼ + the least that the sites can lose at those prices
//! ```
//!
//! is a bound. The second term is easy: see [`pricing`](super::pricing). The best L(λ) equals the LP bound, and is
//! higher where capacities bind, because knapsacks are solved in whole clients.
//!
//! Good prices are found by **subgradient ascent**: evaluate L, step the [`prices`](super::prices) against their
//! errors, and repeat. A step is as long as would reach the incumbent if L were linear, times a **boldness** that grows
//! with success and shrinks with failure. Stopping early costs strength, and never correctness.

use super::averages::Averages;
use super::prices::Prices;
use super::pricing::Pricer;
use super::tangent::Tangent;
use super::{Effort, ReducedCosts, Relax, Relaxed, Warm, Whole};
use crate::facility::Visit;
use crate::facility::kernels::sum;
use crate::facility::propagate::Infeasible;
use crate::facility::subproblem::Subproblem;

/// No step moves a price by more than this share of its scale for each unit of error.
const LONGEST_STEP: f64 = 0.6;
/// The working set reaches this share of a price's scale above it, unless there are few arcs anyway.
const HEADROOM: f64 = 0.3;
const FEW_ARCS: usize = 400;

pub(super) struct Lagrangian;

impl Relax for Lagrangian {
    fn bound(
        &self,
        node: &Subproblem,
        fixed_cost: &[f64],
        warm: &mut Warm,
        effort: Effort,
        visit: &mut Visit,
    ) -> Result<Relaxed, Infeasible> {
        let mut ascent = Ascent::new(node, fixed_cost, warm, visit);
        ascent.climb(&Patience::of(effort), visit);
        let more_to_do = ascent.bound < visit.cutoff().min(ascent.worst) && effort >= Effort::Node;
        let reduced_costs = (more_to_do && visit.options.fixing).then(|| ascent.reduced_costs(visit.cutoff()));
        visit.count(ascent.steps.into(), ascent.pricer.work);
        if ascent.bound > ascent.worst {
            return Err(Infeasible);
        }
        let Ascent { bound, prices, tangent, averages, whole, .. } = ascent;
        *warm =
            Warm { multipliers: prices.best, tangent_point: tangent.map_or_else(Vec::new, Tangent::into_best_point) };
        let flows = if more_to_do { averages.flows(node) } else { Vec::new() };
        Ok(Relaxed { bound, openness: averages.openness(), flows, whole, reduced_costs })
    }
}

/// How carefully an ascent goes, and when it gives up.
struct Patience {
    most_steps: u32,
    /// Progress is judged every so many steps.
    window: u32,
    /// A window must close this share of the gap that is left.
    least_progress: f64,
    /// The share of each new answer in the running averages.
    average_share: f64,
    /// The share of each new answer's errors in the direction of the next step.
    momentum_share: f64,
    /// Boldness shrinks after every so many failures in a row.
    failures: u32,
}

impl Patience {
    fn of(effort: Effort) -> Self {
        let (most_steps, window, least_progress, average_share, momentum_share, failures) = match effort {
            Effort::Probe => (15, 100, 0.0, 0.2, 0.35, 3),
            Effort::Glance => (200, 5, 0.25, 0.2, 0.35, 3),
            Effort::Node => (300, 12, 0.1, 0.1, 0.35, 3),
            Effort::HardNode => (300, 40, 0.1, 0.1, 0.2, 10),
            Effort::Root => (2000, 16, 0.07, 0.07, 0.35, 3),
            Effort::HardRoot => (5000, 200, 0.05, 0.03, 0.15, 20),
        };
        Self { most_steps, window, least_progress, average_share, momentum_share, failures }
    }
}

struct Ascent<'a> {
    node: &'a Subproblem<'a>,
    fixed_cost: &'a [f64],
    prices: Prices,
    pricer: Pricer,
    tangent: Option<Tangent<'a>>,
    averages: Averages,
    /// For each slot, what it costs to open under the current tangent.
    opening: Vec<f64>,
    /// The best bound so far.
    bound: f64,
    /// No solution of the node costs this much, so a higher bound proves that there is none.
    worst: f64,
    whole: Option<Whole>,
    steps: u32,
}

impl<'a> Ascent<'a> {
    fn new(node: &'a Subproblem<'a>, fixed_cost: &'a [f64], warm: &Warm, visit: &Visit) -> Self {
        let (prices, pricer) = (Prices::new(node, &warm.multipliers), Pricer::new(node));
        let opening: Vec<f64> = pricer.sites.iter().map(|&site| fixed_cost[site]).collect();
        let tangent = |rewards| Tangent::new(node, rewards, &warm.tangent_point, visit);
        let mut ascent = Self {
            node,
            fixed_cost,
            tangent: node.problem.rewards.as_deref().map(tangent),
            averages: Averages::new(node, pricer.capacitated),
            bound: f64::NEG_INFINITY,
            worst: (node.domain.constant + sum(&prices.dearest) + sum(&opening)) * (1.0 + 1e-6) + 1.0,
            whole: None,
            steps: 0,
            prices,
            pricer,
            opening,
        };
        ascent.rebuild_working_set();
        ascent
    }

    /// Raises the bound until it prunes or stalls.
    fn climb(&mut self, patience: &Patience, visit: &Visit) {
        let goal = visit.cutoff().min(self.worst.next_up());
        self.try_prices(1.0, 1.0);
        let mut reach = self.reach();
        let (mut checkpoint, mut boldness, mut failures) = (self.bound, 0.8, 0);
        while self.bound < goal && self.steps < patience.most_steps && !visit.stop.is_due() {
            let gap = (visit.incumbent() - self.bound).min(reach);
            let slope = self.aim();
            if slope <= 1e-12 * gap || (self.whole.is_some() && self.tangent.is_none()) {
                break;
            }
            let length = (boldness * gap / slope).min(LONGEST_STEP);
            self.prices.step(length, &self.pricer.set.ceilings);
            self.tangent.iter_mut().for_each(|tangent| tangent.step(length));

            if self.try_prices(patience.average_share.max(1.0 / f64::from(self.steps + 1)), patience.momentum_share) {
                (boldness, failures) = ((boldness * 1.1).min(2.0), 0);
            } else {
                failures += 1;
                boldness *= if failures % patience.failures == 0 { 0.6 } else { 1.0 };
            }
            if self.steps > 3 {
                self.prices.hurry_neglected(&self.node.domain.fallback);
            }
            if self.steps.is_multiple_of(patience.window) {
                if self.bound - checkpoint < patience.least_progress * (goal - self.bound).min(reach) {
                    break;
                }
                (checkpoint, reach) = (self.bound, self.reach());
            }
        }
    }

    /// How much higher to aim, at the most: a share of what the prices and the tangent could gain.
    fn reach(&mut self) -> f64 {
        0.2 * self.prices.rescale() + self.tangent.as_ref().map_or(0.0, Tangent::promise)
    }

    /// Sets the direction of the next step, and returns how fast the bound should rise along it.
    fn aim(&mut self) -> f64 {
        let promise = self.tangent.as_ref().map_or(0.0, Tangent::promise);
        let slope = self.prices.aim(&self.pricer.set.ceilings) + promise;
        // Now and then, see whether the working set's ceilings hold the prices back.
        if self.steps.is_multiple_of(5) || slope == 0.0 {
            let unfettered = self.prices.aim(&self.node.domain.fallback) + promise;
            if unfettered > 1.1 * slope {
                self.rebuild_working_set();
            }
            return self.prices.aim(&self.pricer.set.ceilings) + promise;
        }
        slope
    }

    fn rebuild_working_set(&mut self) {
        let margin = if self.node.arcs.len() < FEW_ARCS { f64::INFINITY } else { HEADROOM };
        self.pricer.set.rebuild(self.node, self.prices.headroom(margin), self.pricer.capacitated);
        self.pricer.work += 3 * self.node.arcs.len() as u64;
    }

    /// The bound at the current prices.
    fn evaluate(&mut self) -> f64 {
        self.steps += 1;
        let mut constant = self.node.domain.constant;
        if let Some(tangent) = &self.tangent {
            constant -= tangent.intercept();
            for (opening, &site) in self.opening.iter_mut().zip(&self.pricer.sites) {
                *opening = self.fixed_cost[site] - tangent.slopes()[site];
            }
        }
        constant + sum(&self.prices.current) + self.pricer.pick(&self.prices.current, &self.opening)
    }

    /// Evaluates the current prices, and gives the answer its shares of the averages and of the momentum.
    /// Returns whether the bound is the best so far.
    fn try_prices(&mut self, average_share: f64, momentum_share: f64) -> bool {
        let bound = self.evaluate();
        let (pricer, errors) = (&self.pricer, &mut self.prices.errors);
        errors.fill(1.0);
        for &slot in &pricer.picked {
            pricer.taken(slot).for_each(|place| errors[pricer.set.clients[place] as usize] -= 1.0);
        }
        self.prices.absorb_errors(momentum_share);
        self.averages.record(pricer, average_share);
        if let Some(tangent) = &mut self.tangent {
            tangent.record(pricer.picked.iter().map(|&slot| pricer.sites[slot]), momentum_share);
        }
        self.keep_if_whole();
        let better = bound > self.bound;
        if better {
            self.bound = bound;
            self.prices.keep_as_best();
            self.tangent.iter_mut().for_each(Tangent::keep_as_best);
        }
        better
    }

    /// Keeps the last answer if it is a solution: it serves nobody twice, and leaves out only those who are content
    /// with their fallback.
    fn keep_if_whole(&mut self) {
        let (pricer, prices, fallback) = (&self.pricer, &self.prices, &self.node.domain.fallback);
        let content = |client: usize| prices.errors[client] == 1.0 && prices.current[client] >= fallback[client];
        if !(0..fallback.len()).all(|client| prices.errors[client] == 0.0 || content(client)) {
            return;
        }
        let Whole { open, site_of } = self.whole.get_or_insert_default();
        open.clear();
        site_of.clear();
        site_of.resize(fallback.len(), None);
        for &slot in &pricer.picked {
            let site = pricer.sites[slot];
            open.push(site);
            pricer.taken(slot).for_each(|place| site_of[pricer.set.clients[place] as usize] = Some(site));
        }
    }

    /// Goes back to the best prices, and reads the reduced costs off the answer there.
    fn reduced_costs(&mut self, cutoff: f64) -> ReducedCosts {
        self.prices.return_to_best();
        self.tangent.iter_mut().for_each(Tangent::return_to_best);
        let bound = self.evaluate();
        ReducedCosts::new(self.node, &mut self.pricer, &self.prices.current, &self.opening, bound, cutoff)
    }
}
