//! The independent check: costs a plan from the original data and lists each rule that it breaks.
//!
//! It shares no code with the solver, and every plan passes it before anyone sees it.

use std::collections::HashSet;

use crate::{Choice, Facility, Instance, Plan, Violation, fits};

/// What a plan costs, in euros a year.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Cost {
    /// Hauling uncompacted waste to stations or straight to the incinerator.
    pub collection: f64,
    /// Hauling compacted waste from stations to the incinerator.
    pub transfer: f64,
    /// Hauling recyclables to centres.
    pub recycling: f64,
    /// New facilities.
    pub capital: f64,
    /// The station penalty.
    pub penalty: f64,
    /// The dispersion reward. It is positive, and the objective subtracts it.
    pub dispersion: f64,
}

impl Cost {
    /// All hauling: the figure in the report's tables.
    pub fn transport(&self) -> f64 {
        self.collection + self.transfer + self.recycling
    }

    /// What the solver minimises.
    pub fn objective(&self) -> f64 {
        self.transport() + self.capital + self.penalty - self.dispersion
    }
}

/// The result of [`check`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Audit {
    /// The plan's cost. Hauls that have no road are left out of it.
    pub cost: Cost,
    /// For each site, the tonnes a year that its station takes.
    pub station_load: Vec<f64>,
    /// For each site, the tonnes a year that its centre takes.
    pub centre_load: Vec<f64>,
    /// The rules broken. Empty if the plan is feasible.
    pub violations: Vec<Violation>,
}

/// Costs `plan` and lists each rule that it breaks.
pub fn check(instance: &Instance, plan: &Plan) -> Audit {
    let sites = instance.sites().len();
    let audit = Audit { station_load: vec![0.0; sites], centre_load: vec![0.0; sites], ..Audit::default() };
    let hosts = |facility: Facility| plan.hosts(facility).iter().map(move |&site| (facility, site));
    let built = [Facility::Station, Facility::Centre, Facility::Incinerator].into_iter().flat_map(hosts).collect();
    let mut checker = Checker { instance, plan, built, audit };
    if is_well_formed(plan, sites) {
        checker.waste();
        checker.recyclables();
        checker.facilities();
    } else {
        checker.audit.violations.push(Violation::Malformed);
    }
    checker.audit
}

fn is_well_formed(plan: &Plan, sites: usize) -> bool {
    let distinct = |open: &[usize]| open.iter().collect::<HashSet<_>>().len() == open.len();
    let hosts = plan.stations.iter().chain(&plan.centres).chain(&plan.incinerator);
    let mut mentioned = hosts.chain(plan.station_of.iter().chain(&plan.centre_of).flatten());
    plan.station_of.len() == sites
        && plan.centre_of.len() == sites
        && mentioned.all(|&site| site < sites)
        && distinct(&plan.stations)
        && distinct(&plan.centres)
}

struct Checker<'a> {
    instance: &'a Instance,
    plan: &'a Plan,
    built: HashSet<(Facility, usize)>,
    audit: Audit,
}

impl Checker<'_> {
    fn waste(&mut self) {
        let (scenario, plan) = (self.instance.scenario(), self.plan);
        if self.instance.has_waste() && plan.incinerator.is_none() {
            self.audit.violations.push(Violation::NoIncinerator);
        }
        for (from, site) in self.instance.sites().iter().enumerate().filter(|(_, site)| site.waste > 0.0) {
            let station = plan.station_of[from];
            let mut limit = scenario.collection_limit;
            match site.linked_to {
                Some(link) if station == Some(link) => limit = f64::INFINITY,
                Some(link) => self.audit.violations.push(Violation::BrokenLink { site: from, station: link }),
                None => {}
            }
            if let Some(to) = station {
                self.audit.station_load[to] += site.waste;
                self.audit.cost.collection += site.waste * self.haul(Facility::Station, from, to, limit);
            } else if let Some(to) = plan.incinerator {
                self.audit.cost.collection += site.waste * self.haul(Facility::Incinerator, from, to, limit);
            }
        }
        let Some(incinerator) = plan.incinerator else { return };
        for (station, &load) in self.audit.station_load.iter().enumerate().filter(|(_, load)| **load > 0.0) {
            let (km, limit) = (self.instance.transfer().km(station, incinerator), scenario.transfer_limit);
            if km > limit {
                self.audit.violations.push(Violation::TransferTooFar { station, km, limit });
            }
            if km.is_finite() {
                self.audit.cost.transfer += load * km * scenario.transfer_cost;
            }
        }
    }

    fn recyclables(&mut self) {
        let (required, limit) = (self.instance.scenario().max_centres > 0, self.instance.recycling_limit());
        for (from, site) in self.instance.sites().iter().enumerate().filter(|(_, site)| site.recyclables > 0.0) {
            if let Some(to) = self.plan.centre_of[from] {
                self.audit.centre_load[to] += site.recyclables;
                self.audit.cost.recycling += site.recyclables * self.haul(Facility::Centre, from, to, limit);
            } else if required {
                self.audit.violations.push(Violation::NoCentre { site: from });
            }
        }
    }

    /// Checks one haul by collection truck, and returns its cost per tonne.
    fn haul(&mut self, facility: Facility, from: usize, to: usize, limit: f64) -> f64 {
        if !self.built.contains(&(facility, to)) {
            self.audit.violations.push(Violation::NotOpen { facility, from, to });
        }
        let km = self.instance.collection().km(from, to);
        if km > limit || km.is_infinite() {
            self.audit.violations.push(Violation::TooFar { facility, from, to, km, limit });
        }
        if km.is_finite() { km * self.instance.scenario().collection_cost } else { 0.0 }
    }

    fn facilities(&mut self) {
        let (instance, scenario) = (self.instance, self.instance.scenario());
        let Audit { cost, violations, station_load, centre_load } = &mut self.audit;
        let mut hosted = vec![0; instance.sites().len()];
        for (facility, most, loads) in [
            (Facility::Station, scenario.max_stations, &station_load[..]),
            (Facility::Centre, Some(scenario.max_centres), &centre_load[..]),
            (Facility::Incinerator, None, &[][..]),
        ] {
            let open = self.plan.hosts(facility);
            if let Some(most) = most.filter(|&most| open.len() > most) {
                violations.push(Violation::TooMany { facility, open: open.len(), most });
            }
            let needed = facility != Facility::Incinerator || instance.has_waste();
            let required = (0..hosted.len()).filter(|&site| needed && instance.choice(facility, site) == Choice::Open);
            violations.extend(
                required
                    .filter(|&site| !self.built.contains(&(facility, site)))
                    .map(|site| Violation::MustBeOpen { facility, site }),
            );
            for (place, &site) in open.iter().enumerate() {
                if instance.choice(facility, site) == Choice::Closed {
                    violations.push(Violation::MustBeClosed { facility, site });
                }
                hosted[site] += 1;
                cost.capital += instance.capital_cost(facility, site);
                if scenario.dispersion > 0.0 {
                    cost.dispersion +=
                        open[..place].iter().map(|&other| instance.pair_reward(site, other)).sum::<f64>();
                }
            }
            for (site, &load) in loads.iter().enumerate() {
                let capacity = instance.capacity(facility, site);
                if !fits(load, capacity) {
                    violations.push(Violation::Overloaded { facility, site, load, capacity });
                }
            }
        }
        cost.penalty = scenario.station_penalty * self.plan.stations.len() as f64;
        if scenario.exclusive {
            violations
                .extend((0..hosted.len()).filter(|&site| hosted[site] > 1).map(|site| Violation::Shared { site }));
        }
    }
}
