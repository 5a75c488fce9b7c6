//! Narrows an infeasible instance down to a few towns and rules that are infeasible by themselves.
//!
//! This is the deletion filter: drop a rule, or some towns' tonnage, and if there is still no plan leave it out for
//! good. Whatever is left at any moment is proved infeasible, so the filter can stop whenever its budget runs out.

use wasteloc_model::{Choice, Facility, InputError, Instance, Leg, Region, Scenario, Site, Size};

use super::allowance::forced_outlay;
use super::probe::{Answer, Prober};
use super::reason::{Cause, Reason, amount, cargo, counted, is_short_of_room, limit, names};
use crate::questions::batch::Batch;
use crate::questions::decisions::{Decisions, NETWORKS, Placement, most, most_load};
use crate::questions::error::QuestionError;

/// A rule that the filter can drop. The limits on collection stay, since without them geography would not matter.
#[derive(Clone, Copy, PartialEq)]
enum Rule {
    /// An incinerator's includes its room.
    Capacity(Facility),
    TransferLimit,
    Exclusive,
    Count(Facility),
    Budget(Facility),
}

/// Some of an instance's rules, and some of its tonnages: each a town's in the network of a facility.
#[derive(Clone)]
struct Conflict {
    rules: Vec<Rule>,
    demands: Vec<Placement>,
}

/// Finds a small set of towns and rules that leave no plan.
pub(super) fn find(batch: &Batch, instance: &Instance) -> Result<Reason, QuestionError> {
    let mut prober = Prober::new(batch, instance.region());
    let mut conflict = Conflict::whole(instance);
    // Drops what `drop` does, if there is still no plan without it.
    let mut shrink = |conflict: &mut Conflict, drop: &dyn Fn(&mut Conflict)| -> Result<bool, QuestionError> {
        if prober.is_spent() {
            return Ok(false);
        }
        let mut smaller = conflict.clone();
        drop(&mut smaller);
        let infeasible =
            matches!(prober.ask(&smaller.region(instance)?, &smaller.scenario(instance))?, Answer::Infeasible);
        if infeasible {
            *conflict = smaller;
        }
        Ok(infeasible)
    };
    for network in NETWORKS {
        shrink(&mut conflict, &|conflict| conflict.demands.retain(|demand| demand.0 != network))?;
    }
    for rule in conflict.rules.clone() {
        shrink(&mut conflict, &|conflict| conflict.rules.retain(|other| *other != rule))?;
    }
    // Most towns are beside the point, so they go in runs, which are halved down to single towns.
    let mut run = conflict.demands.len().max(2);
    while run > 1 {
        run = run.div_ceil(2);
        let mut start = 0;
        while start < conflict.demands.len() {
            let end = conflict.demands.len().min(start + run);
            if !shrink(&mut conflict, &|conflict| drop(conflict.demands.drain(start..end)))? {
                start = end;
            }
        }
    }
    Ok(conflict.reason(instance))
}

impl Conflict {
    fn whole(instance: &Instance) -> Self {
        let scenario = instance.scenario();
        let sites = || 0..instance.sites().len();
        let plants_fill = sites().any(|site| most_load(instance, Facility::Incinerator, site).is_finite());
        let rules = [
            (Rule::Capacity(Facility::Station), instance.has_waste()),
            (Rule::Capacity(Facility::Centre), scenario.max_centres > 0),
            (Rule::Capacity(Facility::Incinerator), instance.has_waste() && plants_fill),
            (Rule::TransferLimit, instance.has_waste() && limit(instance, Leg::Transfer).is_some()),
            (Rule::Count(Facility::Station), scenario.max_stations.is_some()),
            (Rule::Count(Facility::Centre), scenario.max_centres > 0),
            (Rule::Count(Facility::Incinerator), instance.has_waste() && has_plant_count(instance)),
            (Rule::Budget(Facility::Station), scenario.station_budget.is_some()),
            (Rule::Budget(Facility::Centre), scenario.centre_budget.is_some()),
            (Rule::Budget(Facility::Incinerator), scenario.incinerator_budget.is_some()),
            (Rule::Exclusive, scenario.exclusive),
        ];
        let demands = NETWORKS.into_iter().flat_map(|network| sites().map(move |site| (network, site)));
        Self {
            rules: rules.into_iter().filter_map(|(rule, applies)| applies.then_some(rule)).collect(),
            demands: demands.filter(|&(network, site)| instance.tonnes(network, site) > 0.0).collect(),
        }
    }

    fn towns(&self, network: Facility) -> Vec<usize> {
        self.demands.iter().filter(|demand| demand.0 == network).map(|demand| demand.1).collect()
    }

    /// The region with only these tonnages and capacities.
    fn region(&self, instance: &Instance) -> Result<Region, InputError> {
        let given = instance.region().sites();
        let mut sites: Vec<Site> = given.to_vec();
        for site in &mut sites {
            (site.waste, site.recyclables) = (0.0, 0.0);
            if !self.rules.contains(&Rule::Capacity(Facility::Station)) {
                site.station_capacity = Some(Region::MAX_AMOUNT);
            }
            if !self.rules.contains(&Rule::Capacity(Facility::Centre)) {
                site.centre_capacity = Some(Region::MAX_AMOUNT);
            }
            if !self.rules.contains(&Rule::Capacity(Facility::Incinerator)) {
                site.incinerator_capacity = None;
                site.incinerator_room = None;
            }
        }
        for town in self.towns(Facility::Station) {
            sites[town].waste = given[town].waste;
        }
        for town in self.towns(Facility::Centre) {
            sites[town].recyclables = given[town].recyclables;
        }
        instance.region().with_sites(sites)
    }

    /// The scenario with only these rules.
    fn scenario(&self, instance: &Instance) -> Scenario {
        let mut scenario = instance.scenario().clone();
        scenario.exclusive = self.rules.contains(&Rule::Exclusive);
        if !self.rules.contains(&Rule::TransferLimit) {
            scenario.transfer_limit = Scenario::NO_LIMIT;
            scenario.transfer_minutes = None;
        }
        if !self.rules.contains(&Rule::Count(Facility::Station)) {
            scenario.max_stations = None;
        }
        if !self.rules.contains(&Rule::Count(Facility::Centre)) && scenario.max_centres > 0 {
            scenario.max_centres = instance.sites().len();
        }
        if !self.rules.contains(&Rule::Count(Facility::Incinerator)) && has_plant_count(instance) {
            scenario.max_incinerators = Some(instance.sites().len());
        }
        if !self.rules.contains(&Rule::Capacity(Facility::Incinerator)) {
            scenario.incinerator_capacity = None;
        }
        for (facility, budget, sizes) in [
            (Facility::Station, &mut scenario.station_budget, &mut scenario.station_size),
            (Facility::Centre, &mut scenario.centre_budget, &mut scenario.centre_size),
            (Facility::Incinerator, &mut scenario.incinerator_budget, &mut scenario.incinerator_size),
        ] {
            if !self.rules.contains(&Rule::Budget(facility)) {
                *budget = None;
            }
            if !self.rules.contains(&Rule::Capacity(facility)) {
                // A budget must still pay for the cheapest size.
                let cost = sizes.iter().map(|size| size.cost).reduce(f64::min).filter(|_| budget.is_some());
                *sizes = Vec::from_iter(cost.map(|cost| Size::new(Region::MAX_AMOUNT, cost)));
            }
        }
        scenario
    }

    fn reason(&self, instance: &Instance) -> Reason {
        let mut loads = Vec::new();
        let mut rules = Vec::new();
        for network in NETWORKS {
            let towns = self.towns(network);
            if !towns.is_empty() {
                loads.push(format!("the {} of {}", cargo(network), names(instance, &towns)));
                rules.extend(limit(instance, Leg::to(network)));
            }
        }
        rules.dedup();
        rules.extend(self.rules.iter().map(|rule| rule.describe(instance)));
        let sites = 0..instance.sites().len();
        let is_barred =
            |facility: Facility| sites.clone().any(|site| instance.choice(facility, site) == Choice::Closed);
        let is_restricted = |&(network, town): &Placement| match network {
            Facility::Centre => is_barred(Facility::Centre),
            _ => {
                instance.sites()[town].linked_to.is_some()
                    || is_barred(Facility::Station)
                    || is_barred(Facility::Incinerator)
            }
        };
        if self.demands.iter().any(is_restricted) {
            rules.push("the sites and links that are required or forbidden".into());
            let exposed = instance.scenario().max_exposed.filter(|_| !self.towns(Facility::Station).is_empty());
            rules.extend(exposed.map(|most| format!("at most {most} residents exposed to a new incinerator")));
        }
        let loads = loads.join(", and also ");
        let rules = if rules.is_empty() { "the roads that there are".into() } else { rules.join("; ") };
        let has = |wanted: fn(&Rule) -> bool| self.rules.iter().any(wanted);
        let cause = match () {
            () if self.rules.contains(&Rule::Exclusive) => Cause::Exclusive,
            () if has(|rule| matches!(rule, Rule::Budget(_))) => Cause::Budget,
            () if has(|rule| matches!(rule, Rule::Capacity(_))) => Cause::Capacity,
            () if matches!(self.rules[..], [Rule::Count(_)]) => Cause::TooFewFacilities,
            () => Cause::Conflict,
        };
        let message = match self.rules[..] {
            _ if loads.is_empty() => format!("No plan meets these rules together: {rules}."),
            [Rule::Count(facility)] => {
                format!("It takes more {facility}s than are allowed to serve {loads}. The rules: {rules}.")
            }
            _ => format!("No plan can serve {loads} under these rules together: {rules}."),
        };
        let mut sites: Vec<usize> = self.demands.iter().map(|demand| demand.1).collect();
        sites.sort_unstable();
        sites.dedup();
        Reason { cause, sites, message }
    }
}

/// Whether the number of incinerators is a rule to name. By default it only says that there is one, or that those stay which stand.
fn has_plant_count(instance: &Instance) -> bool {
    let may_close = |site: usize| {
        instance.exists(Facility::Incinerator, site) && instance.choice(Facility::Incinerator, site) != Choice::Open
    };
    instance.scenario().max_incinerators.is_some() || (0..instance.sites().len()).any(may_close)
}

impl Rule {
    fn describe(self, instance: &Instance) -> String {
        match self {
            Self::TransferLimit => limit(instance, Leg::Transfer).unwrap_or_default(),
            Self::Exclusive => "one facility to a site (exclusive)".into(),
            Self::Capacity(facility) => {
                // Their count alone can close a site to incinerators, and that rule may have been dropped.
                let may_host = |&site: &usize| {
                    facility == Facility::Incinerator || instance.choice(facility, site) != Choice::Closed
                };
                let mut capacities =
                    (0..instance.sites().len()).filter(may_host).map(|site| instance.capacity(facility, site));
                let fills_up =
                    facility == Facility::Incinerator && is_short_of_room(instance, 0..instance.sites().len());
                let words = match capacities.next().filter(|&first| capacities.all(|other| other == first)) {
                    _ if fills_up => "the capacities of the incinerators, and the room left in them".into(),
                    Some(tonnes) => format!("a capacity of {tonnes} t a year for each {facility}"),
                    None => format!("the capacities of the {facility}s"),
                };
                match instance.scenario().waste_factor * instance.peak(1.0) {
                    1.0 => words,
                    fullest => {
                        format!("{words}, when the fullest year has {}% of the file's tonnes", amount(100.0 * fullest))
                    }
                }
            }
            Self::Budget(facility) => {
                let allowed = format!("the {facility}-budget of {}", instance.budget(facility).unwrap_or_default());
                match forced_outlay(instance, &Decisions::of(instance), facility) {
                    0.0 => allowed,
                    forced => format!("{allowed}, of which {} goes to those that must be open", amount(forced)),
                }
            }
            Self::Count(facility) => {
                let allowed = format!("at most {}", counted(most(instance, facility), facility));
                match Decisions::of(instance).sites(facility, Choice::Open).count() {
                    0 => allowed,
                    forced => format!("{allowed}, of which {forced} must stay where they are"),
                }
            }
        }
    }
}
