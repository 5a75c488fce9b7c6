//! Finds passengers: facilities that bring nothing to a plan.
//!
//! A facility is a passenger if the scenario does not force it, its dispersion reward does not exceed its
//! cost, and some cheapest assignment leaves it idle. The last condition does not depend on how a solve breaks ties.

use rayon::prelude::*;
use wasteloc_model::{Choice, Facility, Instance};

use crate::questions::batch::Batch;
use crate::questions::decisions::{Decisions, FACILITIES, Placement};
use crate::questions::error::QuestionError;
use crate::{CheckedPlan, Status};

/// A saving in running costs counts as none up to this share of its cost, plus this many euros.
const TIE: (f64, f64) = (1e-9, 1e-6);

/// Whether a plan has a passenger.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    HasPassenger,
    HasNone,
    /// This limit stopped the test.
    Unknown(Status),
}

/// Tests each facility of `best` by solving for the assignment without it.
pub(super) fn verdict(batch: &Batch, instance: &Instance, best: &CheckedPlan) -> Result<Verdict, QuestionError> {
    let CheckedPlan { plan, audit } = best;
    let mut suspects = Vec::new();
    for facility in FACILITIES {
        let open = plan.hosts(facility);
        let loads = audit.loads(facility);
        let is_incinerator = facility == Facility::Incinerator;
        if is_incinerator && open.len() == 1 {
            continue;
        }
        for &site in open.iter().filter(|&&site| instance.choice(facility, site) == Choice::Free) {
            let rewards = open.iter().map(|&other| instance.pair_reward(site, other));
            let reward: f64 = if is_incinerator { 0.0 } else { rewards.sum() };
            if reward <= fixed_cost(instance, (facility, site)) {
                if loads[site] == 0.0 {
                    return Ok(Verdict::HasPassenger);
                }
                suspects.push((facility, site));
            }
        }
    }
    let mut pinned = Decisions::of(instance);
    for facility in FACILITIES.into_iter().filter(|&facility| facility != Facility::Incinerator || instance.has_waste())
    {
        pinned.pin(facility, plan);
    }
    let no_dearer = running_cost(instance, best) * (1.0 + TIE.0) + TIE.1;
    let tests = suspects.len();
    let test = |placement: Placement| -> Result<Verdict, QuestionError> {
        let without = batch.solve_part(instance, &pinned.with(placement, Choice::Closed), tests)?;
        Ok(match (without.best, without.status) {
            (Some(other), _) if running_cost(instance, &other) <= no_dearer => Verdict::HasPassenger,
            (_, Status::Optimal | Status::Infeasible) => Verdict::HasNone,
            (_, limit) => Verdict::Unknown(limit),
        })
    };
    let verdicts = suspects.into_par_iter().map(test).collect::<Result<Vec<_>, _>>()?;
    if verdicts.contains(&Verdict::HasPassenger) {
        return Ok(Verdict::HasPassenger);
    }
    Ok(verdicts.into_iter().find(|verdict| *verdict != Verdict::HasNone).unwrap_or(Verdict::HasNone))
}

/// The costs that depend on the assignment: hauling, fees, and what sizes cost above the cheapest.
fn running_cost(instance: &Instance, CheckedPlan { plan, audit }: &CheckedPlan) -> f64 {
    let open =
        FACILITIES.into_iter().flat_map(|facility| plan.hosts(facility).iter().map(move |&site| (facility, site)));
    let enlargement = |(facility, site)| Some(audit.size(facility, site)?.cost - instance.capital_cost(facility, site));
    audit.cost.transport() + audit.cost.fees + open.filter_map(enlargement).sum::<f64>()
}

/// What opening a facility at its cheapest size adds to the objective.
pub(super) fn fixed_cost(instance: &Instance, (facility, site): Placement) -> f64 {
    let penalty = if facility == Facility::Station { instance.scenario().station_penalty } else { 0.0 };
    instance.capital_cost(facility, site) + penalty
}
