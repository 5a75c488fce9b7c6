//! Asks only whether a plan exists, at a bounded cost.

use wasteloc_model::{Instance, Region, Scenario};

use crate::questions::QuestionError;
use crate::questions::batch::Batch;
use crate::{CheckedPlan, Options, Status};

/// The most solves in one line of enquiry.
const MAX_PROBES: usize = 150;

/// A line of enquiry ends once this many of its solves have run out of nodes, since those are the dear ones.
const MAX_UNKNOWN: usize = 3;

/// A solve's nodes times the region's sites stays within this, since larger regions have dearer nodes.
const NODES_TIMES_SITES: usize = 600_000;

/// Whether a plan exists.
pub(super) enum Answer {
    Feasible(Box<CheckedPlan>),
    Infeasible,
    /// A limit came first. This is never taken for infeasible.
    Unknown,
}

/// One line of enquiry, and what is left of its budget.
pub(super) struct Prober<'a> {
    batch: &'a Batch,
    probes: usize,
    unknown: usize,
}

impl<'a> Prober<'a> {
    pub fn new(batch: &'a Batch) -> Self {
        Self { batch, probes: 0, unknown: 0 }
    }

    /// Whether every further answer would be unknown.
    pub fn is_spent(&self) -> bool {
        self.probes >= MAX_PROBES || self.unknown >= MAX_UNKNOWN || self.batch.stopped().is_some()
    }

    /// Looks for any plan at all. Hauling keeps its price, since that steers the search towards one.
    pub fn ask(&mut self, region: &Region, scenario: &Scenario) -> Result<Answer, QuestionError> {
        if self.is_spent() {
            return Ok(Answer::Unknown);
        }
        let mut scenario = scenario.clone();
        (scenario.dispersion, scenario.station_penalty) = (0.0, 0.0);
        (scenario.station_cost, scenario.centre_cost) = (0.0, 0.0);
        let outcome = self.batch.solve(&Instance::new(region, &scenario)?, |options| {
            bound_work(options, region);
            options.gap = f64::INFINITY;
        })?;
        self.probes += 1;
        Ok(match (outcome.best, outcome.status) {
            (Some(best), _) => Answer::Feasible(Box::new(best)),
            (None, Status::Infeasible) => Answer::Infeasible,
            (None, _) => {
                self.unknown += 1;
                Answer::Unknown
            }
        })
    }
}

/// Limits a solve's nodes, and keeps it to one thread so that the limit always falls at the same node.
pub(super) fn bound_work(options: &mut Options, region: &Region) {
    let nodes = (NODES_TIMES_SITES / region.sites().len()) as u64;
    options.node_limit = Some(options.node_limit.map_or(nodes, |limit| limit.min(nodes)));
    options.threads = Some(1);
}
