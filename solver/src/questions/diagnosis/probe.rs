//! Asks only whether a plan exists, at a bounded cost.

use wasteloc_model::{Facility, Instance, Region, Scenario};

use super::counting;
use crate::questions::batch::Batch;
use crate::questions::decisions::most;
use crate::questions::error::QuestionError;
use crate::{CheckedPlan, Options, Relaxation, Status};

/// The most solves in one line of enquiry.
const MAX_PROBES: usize = 150;

/// A line of enquiry ends once it has done as much work as this many solves may.
const LONG_SOLVES: u64 = 3;

/// Whether a plan exists.
pub(super) enum Answer {
    Feasible(Box<CheckedPlan>),
    Infeasible,
    /// A limit came first. This is never taken for infeasible.
    Unknown,
    /// The scenario does not apply to the region, as when it allows stations and their truck has no roads.
    Refused,
}

/// One line of enquiry, and what is left of its budget.
pub(super) struct Prober<'a> {
    batch: &'a Batch,
    probes: usize,
    work_left: u64,
}

impl<'a> Prober<'a> {
    pub fn new(batch: &'a Batch, region: &Region) -> Self {
        Self { batch, probes: 0, work_left: LONG_SOLVES * most_work(region) }
    }

    /// With one of so many `shares` of the budget.
    pub fn divided(self, shares: u64) -> Self {
        Self { work_left: self.work_left / shares, ..self }
    }

    /// Whether every further answer would be unknown.
    pub fn is_spent(&self) -> bool {
        self.probes >= MAX_PROBES || self.work_left == 0 || self.batch.stopped().is_some()
    }

    /// Looks for any plan at all. Hauling keeps its price, since that steers the search towards one.
    /// So do facilities that have a budget.
    pub fn ask(&mut self, region: &Region, scenario: &Scenario) -> Result<Answer, QuestionError> {
        if self.is_spent() {
            return Ok(Answer::Unknown);
        }
        let mut scenario = scenario.clone();
        (scenario.dispersion, scenario.station_penalty) = (0.0, 0.0);
        for (cost, budget) in [
            (&mut scenario.station_cost, scenario.station_budget),
            (&mut scenario.centre_cost, scenario.centre_budget),
            (&mut scenario.incinerator_cost, scenario.incinerator_budget),
        ] {
            if budget.is_none() {
                *cost = 0.0;
            }
        }
        let Ok(instance) = Instance::new(region, &scenario) else { return Ok(Answer::Refused) };
        self.probes += 1;
        // A search can take long to see that several incinerators or a budget are too little, where counting sees it at once.
        let has_budget = Facility::ALL.iter().any(|&facility| instance.budget(facility).is_some());
        if (has_budget || most(&instance, Facility::Incinerator) > 1)
            && !counting::reasons(&instance, self.batch).is_empty()
        {
            return Ok(Answer::Infeasible);
        }
        let outcome = self.batch.solve(&instance, |options| {
            bound_work(options, region);
            options.gap = f64::INFINITY;
        })?;
        self.work_left = self.work_left.saturating_sub(outcome.stats.work);
        Ok(match (outcome.best, outcome.status) {
            (Some(best), _) => Answer::Feasible(Box::new(best)),
            (None, Status::Infeasible) => Answer::Infeasible,
            (None, _) => Answer::Unknown,
        })
    }
}

/// Limits a solve's nodes and work, and keeps it to one thread so that the limit always falls at the same node.
pub(super) fn bound_work(options: &mut Options, region: &Region) {
    let nodes = most_nodes(region);
    options.node_limit = Some(options.node_limit.map_or(nodes, |limit| limit.min(nodes)));
    options.work_limit = most_work(region);
    options.threads = Some(1);
    options.relaxation = Relaxation::Auto;
}

/// The most work for one solve: a fraction of a second, and more where even a root takes that long.
fn most_work(region: &Region) -> u64 {
    200_000_000 + 1_000 * (region.sites().len() as u64).pow(2)
}

/// The most nodes for one solve. The work at a node grows with the square of the number of sites.
fn most_nodes(region: &Region) -> u64 {
    (20_000_000 / (region.sites().len() as u64).pow(2)).clamp(60, 50_000)
}
