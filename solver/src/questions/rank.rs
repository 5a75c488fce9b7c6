//! What if that town refuses? The best plan for each site of the incinerator.

use wasteloc_model::{Choice, Facility, Instance, Notice};

use super::batch::{Batch, cost, overall, without_plan};
use super::decisions::Decisions;
use super::{OnRow, QuestionError};
use crate::{Options, Outcome, Status};

/// A site for the incinerator, and the best plan that has it there.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Host {
    /// The site.
    pub site: usize,
    /// How its solve ended.
    pub outcome: Outcome,
    /// Its objective less that of the cheapest host, if it has a plan.
    pub extra_cost: Option<f64>,
}

/// The result of [`rank`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ranking {
    /// Every site that may host the incinerator: the cheapest first, and those without a plan last.
    pub hosts: Vec<Host>,
    /// The limit that left some host unproved, if any. Otherwise `Optimal`, or `Infeasible` if no host has a plan.
    pub status: Status,
}

/// Finds the best plan for each site that may host the incinerator.
///
/// The scenario's `incinerator` is set aside, since that is the choice in question. `close_incinerator` holds.
pub fn rank(instance: &Instance, options: &Options, on_row: OnRow) -> Result<Ranking, QuestionError> {
    if !instance.has_waste() {
        let message = "no site has waste, so there is no incinerator to rank sites for";
        return Err(Notice::new(message, "Fill in the waste column, or use solve").into());
    }
    Batch::run(options, |batch| {
        let mut scenario = instance.scenario().clone();
        scenario.incinerator = None;
        let instance = &Instance::new(instance.region(), &scenario)?;
        let mut decisions = Decisions::of(instance);
        let sites: Vec<usize> = decisions.hosts(Facility::Incinerator).collect();

        // One free solve shows whether any host has a plan. Unless facilities are exclusive it also settles the
        // recycling centres, which do not depend on the incinerator.
        let free = batch.solve(instance, |options| options.time_limit = options.time_limit.map(|left| left / 4))?;
        if let Some(best) = free.best.as_ref().filter(|_| free.status == Status::Optimal && !scenario.exclusive) {
            decisions.pin(Facility::Centre, &best.plan);
        }
        let outcomes = if free.status == Status::Infeasible {
            vec![without_plan(Status::Infeasible); sites.len()]
        } else {
            let hosted =
                |row: usize| decisions.with((Facility::Incinerator, sites[row]), Choice::Open).impose(instance);
            batch.solve_rows(sites.len(), hosted, on_row)?
        };

        let host = |(site, outcome): (usize, Outcome)| {
            let found_free = free.best.as_ref().is_some_and(|best| best.plan.incinerator == Some(site));
            let use_free = found_free && outcome.status != Status::Optimal && cost(&free) <= cost(&outcome);
            Host { site, outcome: if use_free { free.clone() } else { outcome }, extra_cost: None }
        };
        let mut hosts: Vec<Host> = sites.iter().copied().zip(outcomes).map(host).collect();
        let infeasible = |host: &Host| host.outcome.status == Status::Infeasible;
        hosts.sort_by(|a, b| cost(&a.outcome).total_cmp(&cost(&b.outcome)).then(infeasible(a).cmp(&infeasible(b))));
        let least = hosts.first().map_or(0.0, |host| cost(&host.outcome));
        for host in &mut hosts {
            host.extra_cost = host.outcome.objective.map(|objective| objective - least);
        }
        Ok(Ranking { status: overall(hosts.iter().map(|host| host.outcome.status)), hosts })
    })
}
