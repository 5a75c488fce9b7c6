//! How many facilities of a kind can be open: by their count, and by what their budget pays for.

use wasteloc_model::{Choice, Facility, Instance};

use super::reason::{Cause, Reason, amount, counted, names};
use super::town::MARGIN;
use crate::questions::decisions::{Decisions, cheapest_offer, most};

/// A limit on the number of facilities of one kind, those that must be open included.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    pub most: usize,
    facility: Facility,
    /// The budget, if it is that which sets the limit.
    budget: Option<f64>,
}

impl Allowance {
    /// The scenario's count, and then the budget if that pays for fewer.
    pub fn all(instance: &Instance, decisions: &Decisions, facility: Facility) -> Vec<Self> {
        let count = Self { most: most(instance, facility), facility, budget: None };
        let Some(budget) = instance.budget(facility) else { return vec![count] };
        let mut spent = forced_outlay(instance, decisions, facility);
        let mut free: Vec<f64> = outlays(instance, decisions, facility, Choice::Free).collect();
        free.sort_by(f64::total_cmp);
        let is_paid_for = |&&outlay: &&f64| {
            spent += outlay;
            spent <= budget * MARGIN
        };
        let most = decisions.sites(facility, Choice::Open).count() + free.iter().take_while(is_paid_for).count();
        let binds = most < count.most && most < decisions.hosts(facility).count();
        // A budget that the forced facilities overspend is a reason of its own.
        if binds && over_budget(instance, decisions, facility).is_none() {
            vec![count, Self { most, facility, budget: Some(budget) }]
        } else {
            vec![count]
        }
    }

    /// The cause of a reason that rests on this limit, where the count would give the `usual` one.
    pub fn cause(self, usual: Cause) -> Cause {
        if self.budget.is_some() { Cause::Budget } else { usual }
    }

    /// "max-centres is 3", or what the budget pays for.
    pub fn words(self) -> String {
        let Self { most, facility, .. } = self;
        match self.budget {
            Some(budget) if most == 0 => format!("the {facility}-budget of {budget} pays for none"),
            Some(budget) => format!("the {facility}-budget of {budget} pays for at most {most}"),
            None => format!("max-{facility}s is {most}"),
        }
    }

    /// A sentence to follow one that has counted the facilities, if it is the budget that allows no more.
    pub fn remark(self) -> String {
        self.budget
            .map_or(String::new(), |budget| format!(" The {}-budget of {budget} pays for no more.", self.facility))
    }
}

/// More facilities must be open than the count allows, or than the budget pays for.
pub(super) fn too_many_forced(instance: &Instance, decisions: &Decisions, facility: Facility) -> Vec<Reason> {
    let most = most(instance, facility);
    let over_count = (decisions.sites(facility, Choice::Open).count() > most).then(|| {
        let objection = format!("but max-{facility}s is {most}");
        about_forced(instance, decisions, facility, Cause::TooFewFacilities, &objection)
    });
    over_count.into_iter().chain(over_budget(instance, decisions, facility)).collect()
}

fn over_budget(instance: &Instance, decisions: &Decisions, facility: Facility) -> Option<Reason> {
    let spent = forced_outlay(instance, decisions, facility);
    let budget = instance.budget(facility).filter(|budget| spent > budget * MARGIN)?;
    let objection = format!("for at least {} a year, but {facility}-budget is {budget}", amount(spent));
    Some(about_forced(instance, decisions, facility, Cause::Budget, &objection))
}

fn about_forced(
    instance: &Instance,
    decisions: &Decisions,
    facility: Facility,
    cause: Cause,
    objection: &str,
) -> Reason {
    let sites: Vec<usize> = decisions.sites(facility, Choice::Open).collect();
    let message =
        format!("{} must be open, at {}, {objection}.", counted(sites.len(), facility), names(instance, &sites));
    Reason { cause, sites, message }
}

/// The least that the facilities which must be open take of their budget.
pub(super) fn forced_outlay(instance: &Instance, decisions: &Decisions, facility: Facility) -> f64 {
    outlays(instance, decisions, facility, Choice::Open).sum()
}

fn outlays(
    instance: &Instance,
    decisions: &Decisions,
    facility: Facility,
    choice: Choice,
) -> impl Iterator<Item = f64> {
    let offers = decisions.sites(facility, choice).filter_map(move |site| cheapest_offer(instance, (facility, site)));
    offers.map(|offer| offer.outlay)
}
