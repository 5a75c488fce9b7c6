//! Finds passengers: facilities that bring nothing to a plan.
//!
//! A facility is a passenger if the scenario does not force it, its dispersion reward does not exceed its
//! price, and the others serve the towns as cheaply without it. The last condition does not depend on how a solve breaks ties.

use rayon::prelude::*;
use wasteloc_model::{Choice, Facility, Instance, Minimise};

use crate::questions::batch::Batch;
use crate::questions::decisions::{Decisions, FACILITIES, Placement, cheapest_offer};
use crate::questions::error::QuestionError;
use crate::{CheckedPlan, Status};

/// A saving counts as none up to this share of the amounts that were added up, plus this many euros.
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
    let no_dearer = variable_costs(instance, best).iter().map(|cost| cost + TIE.0 * cost.abs()).sum::<f64>() + TIE.1;
    let is_no_dearer = |other: &CheckedPlan| variable_costs(instance, other).iter().sum::<f64>() <= no_dearer;
    let tests = suspects.len();
    let test = |placement: Placement| -> Result<Verdict, QuestionError> {
        let without = batch.solve_part(instance, &pinned.with(placement, Choice::Closed), tests)?;
        Ok(match (without.best, without.status) {
            (Some(other), _) if is_no_dearer(&other) => Verdict::HasPassenger,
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

/// The terms of the objective that depend on the assignment. Among them is what sizes cost above the cheapest.
fn variable_costs(instance: &Instance, CheckedPlan { plan, audit }: &CheckedPlan) -> Vec<f64> {
    let open =
        FACILITIES.into_iter().flat_map(|facility| plan.hosts(facility).iter().map(move |&site| (facility, site)));
    let enlargement = |(facility, site): Placement| {
        let size = audit.size(facility, site)?;
        let built = instance.offers(facility, site).into_iter().find(|offer| offer.size == size)?;
        Some(built.price - fixed_cost(instance, (facility, site)))
    };
    let mut costs = vec![audit.cost.transport(), audit.cost.access_penalty, open.filter_map(enlargement).sum()];
    if instance.scenario().minimise == Minimise::Cost {
        costs.extend([audit.cost.fees, audit.cost.carbon]);
    }
    costs
}

/// What opening a facility at its cheapest size adds to the objective.
pub(super) fn fixed_cost(instance: &Instance, placement: Placement) -> f64 {
    cheapest_offer(instance, placement).map_or(0.0, |offer| offer.price)
}
