//! The independent check: costs a plan from the original data and lists each rule that it breaks.
//!
//! It shares no code with the solver but the rule for what [`fits`], and every plan passes it before anyone sees it.

use std::collections::HashSet;
use std::hash::Hash;

use crate::{Audit, Choice, Facility, Instance, Plan, Size, Transfer, Violation, fits};

/// Costs `plan` and lists each rule that it breaks.
pub fn check(instance: &Instance, plan: &Plan) -> Audit {
    let sites = instance.sites().len();
    let audit = Audit {
        station_load: vec![0.0; sites],
        centre_load: vec![0.0; sites],
        incinerator_load: vec![0.0; sites],
        incinerator_of: vec![None; sites],
        ..Audit::default()
    };
    let hosts = |&facility: &Facility| plan.hosts(facility).iter().map(move |&site| (facility, site));
    let mut checker = Checker { instance, plan, built: Facility::ALL.iter().flat_map(hosts).collect(), audit };
    if is_well_formed(plan, sites) {
        checker.waste();
        checker.transfers();
        checker.recyclables();
        for &facility in Facility::ALL {
            checker.sites(facility);
            checker.loads(facility);
        }
        checker.objective_and_sharing();
    } else {
        checker.audit.violations.push(Violation::Malformed);
    }
    checker.audit
}

fn is_well_formed(plan: &Plan, sites: usize) -> bool {
    let hosts = Facility::ALL.iter().flat_map(|&facility| plan.hosts(facility));
    let outlets = plan.station_of.iter().chain(&plan.centre_of).chain(&plan.incinerator_of).flatten();
    let ends = plan.transfers.iter().flat_map(|transfer| [&transfer.station, &transfer.incinerator]);
    let mut mentioned = hosts.chain(outlets).chain(ends).chain(plan.sizes.iter().map(|size| &size.site));
    plan.station_of.len() == sites
        && plan.centre_of.len() == sites
        && (plan.incinerator_of.len() == sites || plan.incinerator_of.iter().all(Option::is_none))
        && mentioned.all(|&site| site < sites)
        && Facility::ALL.iter().all(|&facility| are_distinct(plan.hosts(facility)))
        && are_distinct(plan.sizes.iter().map(|size| (size.facility, size.site)))
        && are_distinct(plan.transfers.iter().map(|transfer| (transfer.station, transfer.incinerator)))
        && plan.transfers.iter().all(|transfer| (0.0..f64::INFINITY).contains(&transfer.tonnes))
}

fn are_distinct<T: Eq + Hash>(items: impl IntoIterator<Item = T>) -> bool {
    let mut seen = HashSet::new();
    items.into_iter().all(|item| seen.insert(item))
}

struct Checker<'a> {
    instance: &'a Instance,
    plan: &'a Plan,
    built: HashSet<(Facility, usize)>,
    audit: Audit,
}

impl Checker<'_> {
    fn waste(&mut self) {
        let (instance, plan) = (self.instance, self.plan);
        if instance.has_waste() && plan.incinerator.is_none() {
            self.audit.violations.push(Violation::NoIncinerator);
        }
        for (from, site) in instance.sites().iter().enumerate().filter(|(_, site)| site.waste > 0.0) {
            let station = plan.station_of[from];
            let mut limit = instance.scenario().collection_limit;
            match site.linked_to {
                Some(link) if station == Some(link) => limit = f64::INFINITY,
                Some(link) => self.audit.violations.push(Violation::BrokenLink { site: from, station: link }),
                None => {}
            }
            if let Some(to) = station {
                self.audit.station_load[to] += site.waste;
                self.audit.cost.collection += site.waste * self.haul(Facility::Station, from, to, limit);
            } else if let Some(to) = plan.destination_of(instance, from) {
                self.audit.incinerator_of[from] = Some(to);
                self.audit.incinerator_load[to] += site.waste;
                self.audit.cost.collection += site.waste * self.haul(Facility::Incinerator, from, to, limit);
            }
        }
    }

    fn transfers(&mut self) {
        for station in 0..self.instance.sites().len() {
            let load = self.audit.station_load[station];
            let transfers = self.plan.transfers_from(self.instance, station, load);
            let sent: f64 = transfers.iter().map(|transfer| transfer.tonnes).sum();
            if !(transfers.is_empty() || fits(sent, load) && fits(load, sent)) {
                self.audit.violations.push(Violation::Unbalanced { station, load, sent });
            }
            transfers.into_iter().for_each(|transfer| self.transfer(transfer));
        }
    }

    fn transfer(&mut self, transfer: Transfer) {
        let Transfer { station, incinerator, tonnes } = transfer;
        self.require_open(Facility::Incinerator, station, incinerator);
        let scenario = self.instance.scenario();
        let (km, limit) = (self.instance.transfer().km(station, incinerator), scenario.transfer_limit);
        if km > limit && self.plan.has_several_incinerators() {
            self.audit.violations.push(Violation::TransferTooFarTo { station, incinerator, km, limit });
        } else if km > limit {
            self.audit.violations.push(Violation::TransferTooFar { station, km, limit });
        }
        if km.is_finite() {
            self.audit.cost.transfer += tonnes * km * scenario.transfer_cost;
        }
        self.audit.incinerator_load[incinerator] += tonnes;
        self.audit.transfers.push(transfer);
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
        self.require_open(facility, from, to);
        let km = self.instance.collection().km(from, to);
        if km > limit || km.is_infinite() {
            self.audit.violations.push(Violation::TooFar { facility, from, to, km, limit });
        }
        if km.is_finite() { km * self.instance.scenario().collection_cost } else { 0.0 }
    }

    fn require_open(&mut self, facility: Facility, from: usize, to: usize) {
        if !self.built.contains(&(facility, to)) {
            self.audit.violations.push(Violation::NotOpen { facility, from, to });
        }
    }

    /// Checks how many of a kind are open, and where, and settles the size of each.
    fn sites(&mut self, facility: Facility) {
        let (instance, open) = (self.instance, self.plan.hosts(facility));
        if let Some(most) = instance.most(facility).filter(|&most| open.len() > most) {
            self.audit.violations.push(Violation::TooMany { facility, open: open.len(), most });
        }
        let needed = facility != Facility::Incinerator || instance.has_waste();
        for site in 0..instance.sites().len() {
            if needed && instance.choice(facility, site) == Choice::Open && !self.built.contains(&(facility, site)) {
                self.audit.violations.push(Violation::MustBeOpen { facility, site });
            }
        }
        for &site in open {
            if instance.choice(facility, site) == Choice::Closed {
                self.audit.violations.push(self.forbidden(facility, site));
            }
            if let Some(size) = self.size(facility, site) {
                self.audit.cost.capital += size.cost;
                self.audit.sizes.insert((facility, site), size);
            }
        }
    }

    /// The rule that a `facility` at a closed `site` breaks.
    fn forbidden(&self, facility: Facility, site: usize) -> Violation {
        let most = self.instance.scenario().max_exposed.filter(|_| facility == Facility::Incinerator);
        match most.and_then(|most| Some((self.instance.exposed().ok()?[site], most))) {
            Some((exposed, most)) if exposed > most => Violation::TooExposed { site, exposed, most },
            _ => Violation::MustBeClosed { facility, site },
        }
    }

    /// The size of an open facility. One that is stated and not on offer is costed as if none were stated.
    fn size(&mut self, facility: Facility, site: usize) -> Option<Size> {
        let (instance, load) = (self.instance, self.audit.loads(facility)[site]);
        self.plan.size(instance, facility, site, load).or_else(|| {
            let capacity = self.plan.stated_capacity(instance, facility, site)?;
            self.audit.violations.push(Violation::NoSuchSize { facility, site, capacity });
            Size::cheapest_for(load, &instance.sizes(facility, site))
        })
    }

    /// Charges the fees of a kind, and holds each load against its capacity.
    fn loads(&mut self, facility: Facility) {
        for site in 0..self.instance.sites().len() {
            let load = self.audit.loads(facility)[site];
            if load == 0.0 {
                continue;
            }
            self.audit.cost.fees += load * self.instance.fee(facility, site);
            let built = self.audit.size(facility, site);
            let capacity = built.map_or_else(|| self.instance.capacity(facility, site), |size| size.capacity);
            if !fits(load, capacity) {
                self.audit.violations.push(Violation::Overloaded { facility, site, load, capacity });
            } else if load > capacity {
                // What fits is over only by the error of adding it up.
                self.audit.loads_mut(facility)[site] = capacity;
            }
        }
    }

    /// Adds the penalty and the dispersion reward, and looks for sites that exclusive facilities share.
    fn objective_and_sharing(&mut self) {
        let (instance, plan, scenario) = (self.instance, self.plan, self.instance.scenario());
        self.audit.cost.penalty = scenario.station_penalty * plan.stations.len() as f64;
        for open in [&plan.stations, &plan.centres].into_iter().filter(|_| scenario.dispersion > 0.0) {
            for (place, &site) in open.iter().enumerate() {
                let rewards = open[..place].iter().map(|&other| instance.pair_reward(site, other));
                self.audit.cost.dispersion += rewards.sum::<f64>();
            }
        }
        if scenario.exclusive {
            let mut hosted = vec![0; instance.sites().len()];
            self.built.iter().for_each(|&(_, site)| hosted[site] += 1);
            let shared = (0..hosted.len()).filter(|&site| hosted[site] > 1);
            self.audit.violations.extend(shared.map(|site| Violation::Shared { site }));
        }
    }
}
