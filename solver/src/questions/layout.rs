//! The best assignments for facilities that are already chosen.
//!
//! It is one more solve, of a region in which those facilities stand and nothing else can be built.

use std::collections::BTreeMap;

use wasteloc_model::{Audit, ChosenSize, Facility, InputError, Instance, Offer, Plan, Scenario, Site, check};

use super::batch::without_plan;
use super::error::QuestionError;
use crate::{CheckedPlan, Options, Outcome, Status, solve};

/// Which facilities are open, and perhaps at which sizes. It says nothing of who sends to whom.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout {
    /// Each kind and site, with its capacity if that is decided.
    open: BTreeMap<(Facility, usize), Option<f64>>,
}

impl Layout {
    /// The facilities of `plan`, at the sizes that its `audit` under `instance` found.
    pub fn of(instance: &Instance, plan: &Plan, audit: &Audit) -> Self {
        let mut layout = Self::default();
        for &facility in Facility::ALL {
            for &site in plan.hosts(facility) {
                let size = audit.size(facility, site).filter(|_| instance.is_sized(facility, site));
                layout.open(facility, site, size.map(|size| size.capacity));
            }
        }
        layout
    }

    /// Every facility that exists, and no other.
    pub fn existing(instance: &Instance) -> Self {
        let mut layout = Self::default();
        for &facility in Facility::ALL {
            for site in (0..instance.sites().len()).filter(|&site| instance.exists(facility, site)) {
                layout.open(facility, site, None);
            }
        }
        layout
    }

    /// Opens a `facility` at `site`. A `capacity` counts only where sizes are on offer, and without one the best is chosen.
    pub fn open(&mut self, facility: Facility, site: usize, capacity: Option<f64>) {
        self.open.insert((facility, site), capacity);
    }

    /// The sites that host `facility`, in ascending order.
    pub fn hosts(&self, facility: Facility) -> impl Iterator<Item = usize> {
        self.open.keys().filter(move |open| open.0 == facility).map(|open| open.1)
    }

    /// The capacity at which the `facility` at `site` is built, if that is decided and sizes are on offer.
    pub fn capacity(&self, instance: &Instance, facility: Facility, site: usize) -> Option<f64> {
        self.open.get(&(facility, site)).copied().flatten().filter(|_| instance.is_sized(facility, site))
    }

    /// The ways to build the `facility` at `site`. A capacity that is not on offer is left for the check to name.
    pub(super) fn offers(&self, instance: &Instance, facility: Facility, site: usize) -> Vec<Offer> {
        let offers = instance.offers(facility, site);
        let capacity = self.capacity(instance, facility, site);
        let chosen = offers.iter().copied().find(|offer| Some(offer.size.capacity) == capacity);
        chosen.map_or(offers, |offer| vec![offer])
    }

    /// The region of `instance` with these facilities and no others, under `scenario` less its rules on where they are.
    fn impose(&self, instance: &Instance, mut scenario: Scenario) -> Result<Instance, InputError> {
        for setting in PLACING {
            scenario.reset(setting);
        }
        scenario.max_centres = self.hosts(Facility::Centre).count();
        scenario.max_incinerators = Some(self.hosts(Facility::Incinerator).count().max(1));

        let mut sites = instance.region().sites().to_vec();
        for site in &mut sites {
            site.may_close = None;
            site.linked_to = site.linked_to.filter(|&station| self.open.contains_key(&(Facility::Station, station)));
            for &facility in Facility::ALL {
                let columns = Columns::of(site, facility);
                *columns.exists = false;
                *columns.can_host = false;
            }
        }
        for &(facility, site) in self.open.keys() {
            let offers = self.offers(instance, facility, site);
            if offers.len() > 1 {
                scenario.set(&format!("open-{facility}"), &sites[site].name)?;
                *Columns::of(&mut sites[site], facility).can_host = true;
                continue;
            }
            // With nothing left to choose it may as well exist, and spend its whole outlay on running.
            let columns = Columns::of(&mut sites[site], facility);
            *columns.exists = true;
            *columns.running_cost = offers.first().map(|offer| offer.outlay);
            if instance.is_sized(facility, site) {
                *columns.capacity = Some(offers.first().map_or(0.0, |offer| offer.size.capacity));
            }
        }
        Instance::new(&instance.region().with_sites(sites)?, &scenario)
    }

    /// The best plan with these facilities under `scenario`. Its audit is by `instance`, whose rules it may break.
    pub(super) fn solve(
        &self,
        instance: &Instance,
        scenario: Scenario,
        options: &Options,
    ) -> Result<Outcome, QuestionError> {
        let options = Options { listener: None, ..options.clone() };
        let mut outcome = solve(&self.impose(instance, scenario)?, &options)?;
        let Some(CheckedPlan { mut plan, audit: imposed }) = outcome.best.take() else { return Ok(outcome) };
        for &(facility, site) in self.open.keys() {
            let capacity = self.capacity(instance, facility, site);
            plan.sizes.extend(capacity.map(|capacity| ChosenSize::new(facility, site, capacity)));
        }
        plan.tidy(instance);
        let audit = check(instance, &plan);
        let objective = audit.cost.objective();
        // The two objectives differ by a constant: the dispersion reward.
        let bound = objective - (imposed.cost.objective() - outcome.bound);
        Ok(Outcome { best: Some(CheckedPlan { plan, audit }), objective: Some(objective), bound, ..outcome })
    }
}

/// The settings that only bear on where facilities are.
const PLACING: [&str; 13] = [
    "incinerator",
    "open-incinerator",
    "close-incinerator",
    "open-station",
    "close-station",
    "open-centre",
    "close-centre",
    "may-close",
    "max-stations",
    "max-exposed",
    "exclusive",
    "dispersion",
    "population-weighted",
];

/// A site's columns for one kind of facility.
struct Columns<'a> {
    exists: &'a mut bool,
    can_host: &'a mut bool,
    capacity: &'a mut Option<f64>,
    running_cost: &'a mut Option<f64>,
}

impl<'a> Columns<'a> {
    fn of(site: &'a mut Site, facility: Facility) -> Self {
        match facility {
            Facility::Station => Self {
                exists: &mut site.existing_station,
                can_host: &mut site.can_host_station,
                capacity: &mut site.station_capacity,
                running_cost: &mut site.station_running_cost,
            },
            Facility::Centre => Self {
                exists: &mut site.existing_centre,
                can_host: &mut site.can_host_centre,
                capacity: &mut site.centre_capacity,
                running_cost: &mut site.centre_running_cost,
            },
            _ => Self {
                exists: &mut site.existing_incinerator,
                can_host: &mut site.can_host_incinerator,
                capacity: &mut site.incinerator_capacity,
                running_cost: &mut site.incinerator_running_cost,
            },
        }
    }
}

/// Finds the best plan of `instance` that has exactly the facilities of `layout`, at its sizes.
///
/// Every rule binds, so the outcome is infeasible if the facilities themselves break one, such as a count or a budget.
///
/// # Panics
/// If `layout` has a site that `instance` has not.
pub fn assign(instance: &Instance, layout: &Layout, options: &Options) -> Result<Outcome, QuestionError> {
    let outcome = layout.solve(instance, instance.scenario().clone(), options)?;
    if outcome.best.as_ref().is_some_and(|best| !best.audit.violations.is_empty()) {
        return Ok(Outcome { stats: outcome.stats, ..without_plan(Status::Infeasible) });
    }
    Ok(outcome)
}
