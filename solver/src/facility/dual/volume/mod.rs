//! The volume algorithm (Barahona and Anbil, 2000): a quick ascent towards the best multipliers.
//!
//! It is subgradient ascent on the Lagrangian: evaluate it, step each multiplier against the error in its rule, and repeat.
//! Steps follow an average of recent subgradients, and the [`averages`] of the answers approach the LP's solution. The length
//! of a step is Polyak's: as long as would reach the incumbent if the bound were linear, times a factor that grows with
//! success and shrinks with failure.
//!
//! All the multipliers move in one step. Each kind is a [`Block`], which knows its errors and its scale. Only those of the
//! [`budgets`] take no steps.

mod averages;
mod budgets;
mod clients;
mod coordinates;
mod payments;
mod side_rules;
mod tangent_point;

use std::collections::VecDeque;
use std::sync::Arc;

use super::relaxed::{DualMethod, Effort, Relaxed};
use super::warm::WarmStart;
use crate::facility::bound::{Lagrangian, Multipliers, Pattern};
use crate::facility::variables::{Proposal, Visit};
use averages::Averages;
use budgets::Budget;
use clients::Clients;
use coordinates::Block;
use payments::Payments;
use side_rules::SideRules;
use tangent_point::TangentPoint;

/// Polyak's factor: where it starts, what a success and a run of failures multiply it by, and the most that converges.
const FIRST_FACTOR: f64 = 0.8;
const AFTER_SUCCESS: f64 = 1.1;
const AFTER_FAILURES: f64 = 0.6;
const MOST_FACTOR: f64 = 2.0;
/// Inherited payments are easily upset and slow to mend. So they start gently, and a step back up is no failure.
const GENTLE_FACTOR: f64 = 0.3;
/// A dive's bound ends far below the incumbent that its steps aim at.
const DIVING_FACTOR: f64 = 0.03;
/// No step moves a multiplier by more than this share of its scale for each unit of error.
const LONGEST_STEP: f64 = 0.6;
/// A step aims no higher than this share of the prices' scales above the bound, however poor the incumbent.
const HIGHEST_AIM: f64 = 0.2;

/// An ascent judges its progress once in so many steps. All else about its pace follows from that one number.
#[derive(Clone, Copy)]
struct Patience(u32);

impl Patience {
    const ROOT: Self = Self(16);
    const GATHERING: Self = Self(100);

    /// The share of each new answer in the averages.
    fn share(self) -> f64 {
        0.35 / f64::from(self.0).sqrt()
    }

    /// The share of the gap that must close between two judgements.
    fn progress(self) -> f64 {
        self.share().max(0.05)
    }

    /// Polyak's factor shrinks after every so many failures in a row.
    fn failures(self) -> u32 {
        (self.0 / 5).clamp(3, 20)
    }

    /// The share of each new subgradient in the direction of the next step.
    fn deflection(self) -> f64 {
        0.6 / f64::from(self.failures()).sqrt()
    }

    fn most_steps(self) -> u32 {
        40 * self.0
    }
}

pub(super) struct Volume {
    pub is_long: bool,
}

impl DualMethod for Volume {
    fn maximise(
        &self,
        lagrangian: &mut Lagrangian,
        warm: &mut WarmStart,
        effort: Effort,
        visit: &mut Visit,
    ) -> Relaxed {
        let node = lagrangian.node;
        let patience = match (effort, self.is_long) {
            (Effort::Probe | Effort::Quick, _) => Patience(5),
            _ if node.domain.has_free_plants() => Patience(20),
            // In a large tree a longer ascent pays at every node, unless knapsacks make each of its steps dear.
            (Effort::Node, true) if !node.is_capacitated() => Patience(40),
            (Effort::Node, _) => Patience(12),
            (Effort::Dive, _) | (Effort::Root, false) => Patience::ROOT,
            (Effort::Root, true) => Patience(200),
        };
        let mut ascent = Ascent::new(lagrangian, &warm.multipliers, visit);
        let factor = match effort {
            Effort::Dive => DIVING_FACTOR,
            _ if ascent.inherits_payments => GENTLE_FACTOR,
            _ => FIRST_FACTOR,
        };
        ascent.climb(patience, factor, visit);
        warm.basis = None;
        let Ascent { averages, whole, .. } = ascent;
        let is_wanted = effort >= Effort::Dive && lagrangian.bound() < visit.cutoff();
        let flows = if is_wanted { averages.flows(node) } else { Vec::new() };
        Relaxed { whole, flows, ..Relaxed::new(averages.openness()) }
    }
}

/// Climbs a little further, and returns the patterns that it met last. They come near to solving the master.
pub(super) fn gather_patterns(lagrangian: &mut Lagrangian, start: &Multipliers, visit: &Visit) -> Vec<Arc<Pattern>> {
    let mut ascent = Ascent::new(lagrangian, start, visit);
    ascent.met = Some(VecDeque::new());
    ascent.climb(Patience::GATHERING, FIRST_FACTOR, visit);
    ascent.met.into_iter().flatten().map(Arc::new).collect()
}

struct Ascent<'l, 'a> {
    lagrangian: &'l mut Lagrangian<'a>,
    current: Multipliers,
    clients: Clients,
    /// The other kinds of multiplier that this node has.
    others: Vec<Box<dyn Block>>,
    budgets: Vec<Budget>,
    averages: Averages,
    whole: Option<Proposal>,
    steps: u32,
    inherits_payments: bool,
    /// The latest patterns that it picked, if they are wanted.
    met: Option<VecDeque<Pattern>>,
}

impl<'l, 'a> Ascent<'l, 'a> {
    fn new(lagrangian: &'l mut Lagrangian<'a>, start: &Multipliers, visit: &Visit) -> Self {
        let node = lagrangian.node;
        let mut current = Multipliers { budgets: start.budgets, ..Multipliers::default() };
        let clients = Clients::new(lagrangian, start, node.problem.most_cost(visit.incumbent()), &mut current);
        let others = [
            Payments::start(lagrangian, start, &mut current),
            SideRules::start(lagrangian, start, &mut current),
            TangentPoint::start(lagrangian, start, &mut current),
        ];
        let averages = Averages::new(node, lagrangian.pricer.tracks_flows && !node.domain.has_free_plants());
        let others = others.into_iter().flatten().collect();
        let inherits_payments = lagrangian.paths.is_some() && !start.payments.is_empty();
        let budgets = Budget::all(lagrangian);
        Self {
            inherits_payments,
            lagrangian,
            current,
            clients,
            others,
            budgets,
            averages,
            whole: None,
            steps: 0,
            met: None,
        }
    }

    /// Raises the bound until it prunes or stalls, with this first `factor`.
    fn climb(&mut self, patience: Patience, mut factor: f64, visit: &Visit) {
        let goal = visit.cutoff().min(self.lagrangian.worst);
        let mut scale = self.clients.rescale(self.lagrangian, &self.current);
        self.clients.rebuild_working_set(self.lagrangian, &self.current);
        self.evaluate(1.0, 1.0);
        let mut checkpoint = self.lagrangian.bound();
        let mut failures = 0;
        let mut reach = 0.0;
        while self.lagrangian.bound() < goal && self.steps < patience.most_steps() && !visit.stop.is_due() {
            // Aim.
            let mut slope: f64 =
                self.others.iter_mut().map(|block| block.aim(self.lagrangian, &self.current, scale)).sum();
            slope += self.clients.aim(self.lagrangian, &self.current, self.steps, slope);
            if self.steps == 1 || self.steps.is_multiple_of(patience.0) {
                reach = HIGHEST_AIM * scale + self.others.iter().map(|block| block.reach()).sum::<f64>();
            }
            let gap = (visit.incumbent() - self.lagrangian.bound()).min(reach);
            if slope <= 1e-12 * gap || (self.whole.is_some() && self.others.is_empty() && self.budgets.is_empty()) {
                break;
            }

            // Step.
            let length = (factor * gap / slope).min(LONGEST_STEP);
            for block in &mut self.others {
                block.step(self.lagrangian, length, &mut self.current);
            }
            self.clients.step(self.lagrangian, length, &mut self.current);

            // Evaluate.
            let before = self.lagrangian.value;
            if self.evaluate(patience.share().max(1.0 / f64::from(self.steps + 1)), patience.deflection()) {
                factor = (factor * AFTER_SUCCESS).min(MOST_FACTOR);
                failures = 0;
            } else if !(self.inherits_payments && self.lagrangian.value > before) {
                failures += 1;
                factor *= if failures % patience.failures() == 0 { AFTER_FAILURES } else { 1.0 };
            }
            if self.steps > 3 {
                self.clients.widen_unserved(self.lagrangian, &self.current);
            }

            // Judge.
            if self.steps.is_multiple_of(patience.0) {
                let bound = self.lagrangian.bound();
                let is_slow = bound - checkpoint < patience.progress() * (goal - bound).min(reach);
                if is_slow && self.steps >= self.least_steps(patience) {
                    break;
                }
                checkpoint = bound;
                scale = self.clients.rescale(self.lagrangian, &self.current);
            }
        }
    }

    /// With two levels the bound often falls at first, while their multipliers adjust to each other.
    fn least_steps(&self, patience: Patience) -> u32 {
        let domain = &self.lagrangian.node.domain;
        let must_settle = domain.has_free_plants() || (domain.sinks().is_some() && patience.0 >= Patience::ROOT.0);
        if must_settle { 3 * patience.0 } else { 0 }
    }

    /// Evaluates the current multipliers, and gives the answer its shares of the averages and of the direction.
    /// Returns whether the bound is the best so far.
    fn evaluate(&mut self, share: f64, deflection: f64) -> bool {
        self.steps += 1;
        let problem = self.lagrangian.node.problem;
        let is_best = if self.budgets.is_empty() {
            self.lagrangian.evaluate(&self.current)
        } else {
            self.lagrangian.evaluate_settled(&mut self.current, |pricer, current| {
                for budget in &mut self.budgets {
                    budget.settle(problem, pricer, current);
                }
            })
        };
        let lagrangian = &*self.lagrangian;
        let pricer = &lagrangian.pricer;
        self.clients.record(lagrangian, deflection);
        for block in &mut self.others {
            block.record(lagrangian, &self.current, deflection);
        }
        for budget in &mut self.budgets {
            budget.record(problem, pricer);
        }
        self.averages.record(pricer, share);
        if let Some(met) = &mut self.met {
            met.extend(pricer.picked.iter().filter_map(|&slot| pricer.pattern(slot)));
            met.drain(..met.len().saturating_sub(6 * self.current.clients.len()));
        }
        if self.clients.are_all_content(lagrangian, &self.current) && lagrangian.paths.is_none() {
            self.keep_answer();
        }
        is_best
    }

    fn keep_answer(&mut self) {
        let pricer = &self.lagrangian.pricer;
        let Proposal { open, site_of } = self.whole.get_or_insert_default();
        open.clear();
        site_of.clear();
        site_of.resize(self.current.clients.len(), None);
        for &slot in &pricer.picked {
            let site = pricer.sites[slot];
            open.push(site);
            for (place, _) in pricer.taken(slot) {
                site_of[pricer.set.clients[place] as usize] = Some(site);
            }
        }
    }
}
