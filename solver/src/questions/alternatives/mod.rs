//! What else is nearly as good? The cheapest plans that differ in a facility, by Lawler's method.
//!
//! An alternative is a set of facilities with its cheapest assignment and sizes. Once the best plan of some part of the
//! plans is known, the rest of that part splits into smaller parts that do not overlap (see [`partition`]), and one
//! solve finds the best of each. The next alternative is the cheapest best of all the parts still waiting.

mod dominance;
mod idle;
mod partition;

use rayon::prelude::*;
use wasteloc_model::Instance;

use super::batch::{Batch, overall};
use super::decisions::Decisions;
use super::error::QuestionError;
use crate::{CheckedPlan, Options, Outcome, Status};

/// How many plans may be passed over for having a facility that brings nothing, for each alternative asked for.
/// [`partition`] avoids nearly all such plans; this bounds the work where full facilities hide them from it.
const PASSES_PER_ALTERNATIVE: usize = 200;

/// One set of facilities, with its cheapest assignment.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Alternative {
    /// The plan.
    pub best: CheckedPlan,
    /// Its objective.
    pub objective: f64,
    /// Whether it is proved that every cheaper alternative is listed before it.
    pub proved: bool,
}

/// The result of [`alternatives`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Alternatives {
    /// The cheapest first, the optimum included.
    pub plans: Vec<Alternative>,
    /// How many were asked for. If the status is `Optimal` and there are fewer, no more exist.
    pub wanted: usize,
    /// `Optimal` if the list is proved, `Infeasible` if there is no plan, and otherwise the limit that was reached.
    pub status: Status,
}

/// Finds the `wanted` cheapest plans that differ in a facility. `outcome` is the result of solving `instance`.
///
/// Plans that tie are listed one by one. A plan is left out if it has a facility that brings nothing: one that is
/// not forced, saves nothing in the rest of the objective, and earns no more dispersion reward than it costs.
pub fn alternatives(
    instance: &Instance,
    outcome: &Outcome,
    wanted: usize,
    options: &Options,
) -> Result<Alternatives, QuestionError> {
    Batch::run(options, |batch| {
        let mut queue = Queue { waiting: Vec::new(), unproved_from: f64::INFINITY, limit: Status::Optimal };
        queue.add(Decisions::of(instance), outcome.clone(), f64::NEG_INFINITY);
        let mut plans = Vec::new();
        let mut passes_left = wanted.saturating_mul(PASSES_PER_ALTERNATIVE);
        while plans.len() < wanted
            && let Some(part) = queue.pop_cheapest()
        {
            match idle::verdict(batch, instance, &part.best)? {
                idle::Verdict::HasPassenger => passes_left = passes_left.saturating_sub(1),
                verdict => {
                    if let idle::Verdict::Unknown(limit) = verdict {
                        queue.leave_unproved(f64::NEG_INFINITY, limit);
                    }
                    let proved = part.objective <= queue.unproved_from;
                    plans.push(Alternative { best: part.best.clone(), objective: part.objective, proved });
                }
            }
            if plans.len() == wanted {
                break;
            }
            if let Some(limit) = batch.stopped().or((passes_left == 0).then_some(Status::NodeLimit)) {
                queue.leave_unproved(part.bound, limit);
                continue;
            }
            let smaller = partition::around(instance, &part.decisions, &part.best.plan, batch);
            let parts = smaller.len();
            let solve = |decisions: Decisions| -> Result<_, QuestionError> {
                Ok((batch.solve_part(instance, &decisions, parts)?, decisions))
            };
            for (outcome, decisions) in smaller.into_par_iter().map(solve).collect::<Result<Vec<_>, _>>()? {
                queue.add(decisions, outcome, part.bound);
            }
            if let Some(limit) = batch.stopped() {
                queue.leave_unproved(part.bound, limit);
            }
        }
        plans.sort_by(|a, b| a.objective.total_cmp(&b.objective));
        let status = match outcome.status {
            Status::Infeasible => Status::Infeasible,
            _ if plans.len() == wanted && plans.iter().all(|plan| plan.proved) => Status::Optimal,
            _ => queue.limit,
        };
        Ok(Alternatives { plans, wanted, status })
    })
}

/// Some of the plans, and the best of them.
struct Part {
    decisions: Decisions,
    best: CheckedPlan,
    objective: f64,
    /// No plan of the part has a lower objective.
    bound: f64,
}

/// The parts that hold all the plans not yet seen.
struct Queue {
    waiting: Vec<Part>,
    /// A plan that a limit hid could cost as little as this.
    unproved_from: f64,
    /// The gravest limit that was reached, or `Optimal`.
    limit: Status,
}

impl Queue {
    /// Takes in a solved part, of which no plan is cheaper than `floor`.
    fn add(&mut self, decisions: Decisions, outcome: Outcome, floor: f64) {
        let bound = outcome.bound.max(floor);
        if !matches!(outcome.status, Status::Optimal | Status::Infeasible) {
            self.leave_unproved(bound, outcome.status);
        }
        if let (Some(best), Some(objective)) = (outcome.best, outcome.objective) {
            self.waiting.push(Part { decisions, best, objective, bound });
        }
    }

    fn leave_unproved(&mut self, bound: f64, limit: Status) {
        self.unproved_from = self.unproved_from.min(bound);
        self.limit = overall([self.limit, limit].into_iter());
    }

    /// Of parts that tie, the one that has waited longest.
    fn pop_cheapest(&mut self) -> Option<Part> {
        let objective = |place: &usize| self.waiting[*place].objective;
        let place = (0..self.waiting.len()).min_by(|a, b| objective(a).total_cmp(&objective(b)))?;
        Some(self.waiting.remove(place))
    }
}
