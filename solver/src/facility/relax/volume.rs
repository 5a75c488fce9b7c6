//! The volume algorithm (Barahona and Anbil, 2000): a quick ascent towards the best multipliers.
//!
//! It is subgradient ascent on the [Lagrangian](super::lagrangian): evaluate it, step the
//! [`multipliers`](super::multipliers) against their errors, and repeat. Steps follow an average of recent subgradients,
//! and the [`averages`](super::averages) of the answers approach the LP's solution. The length of a step is Polyak's: as long
//! as would reach the incumbent if the bound were linear, times a factor that grows with success and shrinks with failure.
//! Stopping early costs strength, and never correctness.

use std::collections::VecDeque;
use std::sync::Arc;

use super::answer::{Effort, Relaxed};
use super::averages::Averages;
use super::lagrangian::Lagrangian;
use super::multipliers::Multipliers;
use super::pattern::Pattern;
use super::side_multipliers::SideMultipliers;
use super::tangent::Tangent;
use super::warm::Warm;
use crate::facility::domain::Regime;
use crate::facility::layout::Visit;
use crate::facility::solution::Solution;
use crate::facility::subproblem::{Infeasible, Subproblem};

/// Polyak's factor: where it starts, what a success and a run of failures multiply it by, and the most that converges.
const FIRST_FACTOR: f64 = 0.8;
const AFTER_SUCCESS: f64 = 1.1;
const AFTER_FAILURES: f64 = 0.6;
const MOST_FACTOR: f64 = 2.0;
/// No step moves a price by more than this share of its scale for each unit of error.
const LONGEST_STEP: f64 = 0.6;
/// A step aims no higher than this share of the prices' scales above the bound, however poor the incumbent.
const HIGHEST_AIM: f64 = 0.2;
/// The working set reaches this share of a price's scale above it, unless there are few arcs anyway.
const HEADROOM: f64 = 0.3;
const FEW_ARCS: usize = 400;

pub(super) fn relax(
    node: &Subproblem,
    fixed_cost: &[f64],
    warm: &mut Warm,
    effort: Effort,
    visit: &mut Visit,
) -> Result<Relaxed, Infeasible> {
    let mut ascent = Ascent::new(node, fixed_cost, warm, visit);
    ascent.climb(&Schedule::of(effort, node), visit);
    let Ascent { bound, worst, mut function, mut prices, mut tangent, mut side, averages, whole, steps, .. } = ascent;
    side.iter_mut().for_each(|side| side.return_to_best(warm));
    let mut relaxed = Relaxed { whole, ..Relaxed::new(bound, averages.openness()) };
    if bound < visit.cutoff().min(worst) && effort >= Effort::Node {
        relaxed.flows = averages.flows(node);
        if visit.options.fixing {
            prices.return_to_best();
            side.iter().for_each(|side| function.price_side_rules(&side.prices()));
            tangent.iter_mut().for_each(Tangent::return_to_best);
            relaxed.reduced_costs = Some(function.reduced_costs(&prices.current, tangent.as_ref(), visit.cutoff()));
        }
    }
    visit.count(steps.into(), function.pricer.work);
    (warm.multipliers, warm.tangent_point) = (prices.best, tangent.map_or_else(Vec::new, Tangent::into_best_point));
    if bound >= worst { Err(Infeasible) } else { Ok(relaxed) }
}

/// Climbs a little further, and returns the patterns that it met last. They come near to solving the master.
pub(super) fn gather_patterns(node: &Subproblem, warm: &mut Warm, visit: &mut Visit) -> Vec<Arc<Pattern>> {
    let mut ascent = Ascent::new(node, &node.problem.fixed_cost, warm, visit);
    ascent.met = Some(VecDeque::new());
    ascent.climb(&Schedule::GATHERING, visit);
    visit.count(ascent.steps.into(), ascent.function.pricer.work);
    warm.multipliers = ascent.prices.best;
    ascent.side.iter_mut().for_each(|side| side.return_to_best(warm));
    ascent.met.into_iter().flatten().map(Arc::new).collect()
}

/// How carefully an ascent goes, and when it gives up.
struct Schedule {
    most_steps: u32,
    /// Progress is judged every so many steps.
    window: u32,
    /// A window must close this share of the gap that is left.
    least_progress: f64,
    /// The share of each new answer in the running averages.
    averaging: f64,
    /// The share of each new subgradient in the direction of the next step.
    deflection: f64,
    /// Polyak's factor shrinks after every so many failures in a row.
    failures: u32,
}

impl Schedule {
    const NODE: Self =
        Self { most_steps: 300, window: 12, least_progress: 0.1, averaging: 0.1, deflection: 0.35, failures: 3 };
    const PROBE: Self = Self { most_steps: 15, window: 100, averaging: 0.2, ..Self::NODE };
    const SCREEN: Self = Self { most_steps: 200, window: 5, least_progress: 0.25, averaging: 0.2, ..Self::NODE };
    const ROOT: Self = Self { most_steps: 2000, window: 16, least_progress: 0.07, averaging: 0.07, ..Self::NODE };
    const HARD_NODE: Self = Self { window: 40, deflection: 0.2, failures: 10, ..Self::NODE };
    const GATHERING: Self = Self { most_steps: 2000, window: 100, least_progress: 0.02, ..Self::HARD_NODE };
    const HARD_ROOT: Self =
        Self { most_steps: 5000, window: 200, least_progress: 0.05, averaging: 0.03, deflection: 0.15, failures: 20 };

    fn of(effort: Effort, node: &Subproblem) -> Self {
        match (effort, node.domain.regime == Regime::Hard) {
            (Effort::Probe, _) => Self::PROBE,
            (Effort::Screen, _) => Self::SCREEN,
            // In a large tree a longer ascent pays at every node, unless knapsacks make each of its steps dear.
            (Effort::Node, true) if !node.is_capacitated() => Self::HARD_NODE,
            (Effort::Node, _) => Self::NODE,
            (Effort::Root, false) => Self::ROOT,
            (Effort::Root, true) => Self::HARD_ROOT,
        }
    }
}

struct Ascent<'a> {
    node: &'a Subproblem<'a>,
    function: Lagrangian<'a>,
    prices: Multipliers,
    tangent: Option<Tangent<'a>>,
    side: Option<SideMultipliers<'a>>,
    averages: Averages,
    /// The best bound so far.
    bound: f64,
    /// A bound of this much proves that the node has no solution.
    worst: f64,
    whole: Option<Solution>,
    steps: u32,
    /// The latest patterns that it picked, if they are wanted.
    met: Option<VecDeque<Pattern>>,
}

impl<'a> Ascent<'a> {
    fn new(node: &'a Subproblem<'a>, fixed_cost: &'a [f64], warm: &Warm, visit: &Visit) -> Self {
        let prices = Multipliers::new(node, &warm.multipliers, node.problem.most_cost(visit.incumbent()));
        let function = Lagrangian::new(node, fixed_cost, visit);
        let mut ascent = Self {
            node,
            tangent: Tangent::new(node, &warm.tangent_point, visit),
            side: SideMultipliers::new(node, warm),
            averages: Averages::new(node, function.pricer.capacitated),
            bound: f64::NEG_INFINITY,
            worst: function.worst(&prices.dearest),
            whole: None,
            steps: 0,
            met: None,
            prices,
            function,
        };
        ascent.rebuild_working_set();
        ascent
    }

    /// Raises the bound until it prunes or stalls.
    fn climb(&mut self, schedule: &Schedule, visit: &Visit) {
        let goal = visit.cutoff().min(self.worst);
        self.try_prices(1.0, 1.0);
        let mut reach = self.reach();
        let (mut checkpoint, mut factor, mut failures) = (self.bound, FIRST_FACTOR, 0);
        while self.bound < goal && self.steps < schedule.most_steps && !visit.stop.is_due() {
            let gap = (visit.incumbent() - self.bound).min(reach);
            let slope = self.aim() + self.side.as_mut().map_or(0.0, |side| side.aim(reach / HIGHEST_AIM));
            if slope <= 1e-12 * gap || (self.whole.is_some() && self.tangent.is_none() && self.side.is_none()) {
                break;
            }
            let length = (factor * gap / slope).min(LONGEST_STEP);
            self.prices.step(length, &self.function.pricer.set.ceilings);
            self.tangent.iter_mut().for_each(|tangent| tangent.step(length));
            self.side.iter_mut().for_each(|side| side.step(length));

            if self.try_prices(schedule.averaging.max(1.0 / f64::from(self.steps + 1)), schedule.deflection) {
                (factor, failures) = ((factor * AFTER_SUCCESS).min(MOST_FACTOR), 0);
            } else {
                failures += 1;
                factor *= if failures % schedule.failures == 0 { AFTER_FAILURES } else { 1.0 };
            }
            if self.steps > 3 {
                self.prices.widen_unserved(&self.node.domain.fallback);
            }
            if self.steps.is_multiple_of(schedule.window) {
                if self.bound - checkpoint < schedule.least_progress * (goal - self.bound).min(reach) {
                    break;
                }
                (checkpoint, reach) = (self.bound, self.reach());
            }
        }
    }

    /// How much higher to aim, at the most: a share of what the prices and the tangent could gain.
    fn reach(&mut self) -> f64 {
        HIGHEST_AIM * self.prices.rescale() + self.tangent.as_ref().map_or(0.0, Tangent::promise)
    }

    /// Sets the direction of the next step, and returns how fast the bound should rise along it.
    fn aim(&mut self) -> f64 {
        let promise = self.tangent.as_ref().map_or(0.0, Tangent::promise);
        let slope = self.prices.aim(&self.function.pricer.set.ceilings) + promise;
        // Now and then, see whether the working set's ceilings hold the prices back.
        if self.steps.is_multiple_of(5) || slope == 0.0 {
            let unfettered = self.prices.aim(&self.node.domain.fallback) + promise;
            if unfettered > 1.1 * slope {
                self.rebuild_working_set();
            }
            return self.prices.aim(&self.function.pricer.set.ceilings) + promise;
        }
        slope
    }

    fn rebuild_working_set(&mut self) {
        let margin = if self.node.arcs.len() < FEW_ARCS { f64::INFINITY } else { HEADROOM };
        self.function.pricer.keep_arcs_under(self.node, self.prices.headroom(margin));
    }

    /// Evaluates the current prices, and gives the answer its shares of the averages and of the direction.
    /// Returns whether the bound is the best so far.
    fn try_prices(&mut self, averaging: f64, deflection: f64) -> bool {
        self.steps += 1;
        self.side.iter().for_each(|side| self.function.price_side_rules(&side.prices()));
        let bound = self.function.evaluate(&self.prices.current, self.tangent.as_ref());
        let (pricer, errors) = (&self.function.pricer, &mut self.prices.subgradient);
        errors.fill(1.0);
        for &slot in &pricer.picked {
            pricer.taken(slot).for_each(|place| errors[pricer.set.clients[place] as usize] -= 1.0);
        }
        self.prices.deflect(deflection);
        self.averages.record(pricer, averaging);
        self.side.iter_mut().for_each(|side| side.record(pricer, deflection));
        if let Some(tangent) = &mut self.tangent {
            tangent.record(pricer.picked.iter().map(|&slot| pricer.sites[slot]), deflection);
        }
        if let Some(met) = &mut self.met {
            let sink_prices = self.side.as_ref().map_or_else(Vec::new, |side| side.prices().sinks);
            met.extend(pricer.picked.iter().filter_map(|&slot| pricer.pattern(self.node.problem, slot, &sink_prices)));
            met.drain(..met.len().saturating_sub(6 * self.node.problem.clients()));
        }
        self.keep_if_whole();
        let better = bound > self.bound;
        if better {
            self.bound = bound;
            self.prices.keep_as_best();
            self.side.iter_mut().for_each(SideMultipliers::keep_as_best);
            self.tangent.iter_mut().for_each(Tangent::keep_as_best);
        }
        better
    }

    /// Keeps the last answer if it is a solution: it serves nobody twice, and leaves out only those who are content
    /// with their fallback.
    fn keep_if_whole(&mut self) {
        let (pricer, prices, fallback) = (&self.function.pricer, &self.prices, &self.node.domain.fallback);
        let content = |client: usize| prices.subgradient[client] == 1.0 && prices.current[client] >= fallback[client];
        if !(0..fallback.len()).all(|client| prices.subgradient[client] == 0.0 || content(client)) {
            return;
        }
        let Solution { open, site_of } = self.whole.get_or_insert_default();
        open.clear();
        site_of.clear();
        site_of.resize(fallback.len(), None);
        for &slot in &pricer.picked {
            let site = pricer.sites[slot];
            open.push(site);
            pricer.taken(slot).for_each(|place| site_of[pricer.set.clients[place] as usize] = Some(site));
        }
    }
}
