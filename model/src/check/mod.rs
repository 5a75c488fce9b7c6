//! The independent check: costs a plan from the original data and lists each rule that it breaks.
//!
//! It shares no code with the solver but the rule for what [`fits`], and it goes by the figures as they are stated, never
//! by the solver's prices. Every plan passes it before anyone sees it.

mod audit;
mod bill;
mod violation;

use std::collections::HashSet;
use std::hash::Hash;

pub use self::audit::{Audit, Cost, Emissions, Haul, TruckWork, Year};
pub use self::violation::Violation;
use crate::{Choice, Facility, Instance, Leg, Plan, Share, Size, Transfer, fits};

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
        bill::draw_up(instance, &mut checker.audit);
        checker.budgets();
    } else {
        checker.audit.violations.push(Violation::Malformed);
    }
    checker.audit
}

fn is_well_formed(plan: &Plan, sites: usize) -> bool {
    let hosts = Facility::ALL.iter().flat_map(|&facility| plan.hosts(facility));
    let outlets = plan.station_of.iter().chain(&plan.centre_of).chain(&plan.incinerator_of).flatten();
    let ends = plan.transfers.iter().flat_map(|transfer| [&transfer.station, &transfer.incinerator]);
    let sharers = plan.shares.iter().flat_map(|share| [&share.town, &share.site]);
    let mut mentioned = hosts.chain(outlets).chain(ends).chain(sharers).chain(plan.sizes.iter().map(|size| &size.site));
    plan.station_of.len() == sites
        && plan.centre_of.len() == sites
        && (plan.incinerator_of.len() == sites || plan.incinerator_of.iter().all(Option::is_none))
        && mentioned.all(|&site| site < sites)
        && Facility::ALL.iter().all(|&facility| are_distinct(plan.hosts(facility)))
        && are_distinct(plan.sizes.iter().map(|size| (size.facility, size.site)))
        && are_distinct(plan.transfers.iter().map(|transfer| (transfer.station, transfer.incinerator)))
        && plan.transfers.iter().all(|transfer| (0.0..f64::INFINITY).contains(&transfer.tonnes))
        && are_distinct(plan.shares.iter().map(|share| (share.town, share.facility, share.site)))
        && plan.shares.iter().all(|share| share.part > 0.0 && share.part.is_finite())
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
        for (town, site) in instance.sites().iter().enumerate().filter(|(_, site)| site.waste > 0.0) {
            let shares = self.shares(Leg::Collection, town);
            let is_linked = |share: &Share| share.facility == Facility::Station && Some(share.site) == site.linked_to;
            if let Some(station) = site.linked_to.filter(|_| shares.is_empty() || !shares.iter().all(is_linked)) {
                self.audit.violations.push(Violation::BrokenLink { site: town, station });
            }
            let direct = Share::largest(&shares).filter(|share| share.facility == Facility::Incinerator);
            self.audit.incinerator_of[town] = direct.map(|share| share.site);
            for share in &shares {
                self.collect(share, site.waste, !is_linked(share));
            }
        }
    }

    /// A town's shares, which must make a whole.
    fn shares(&mut self, leg: Leg, town: usize) -> Vec<Share> {
        let shares = self.plan.shares_of(self.instance, leg, town);
        let sum: f64 = shares.iter().map(|share| share.part).sum();
        if shares.len() > 1 && !self.instance.scenario().split {
            self.audit.violations.push(Violation::Split { site: town, leg });
        }
        if !(shares.is_empty() || fits(sum, 1.0) && fits(1.0, sum)) {
            self.audit.violations.push(Violation::NotWhole { site: town, leg, sum });
        }
        shares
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
        let Haul { km, minutes, .. } = self.haul(Leg::Transfer, station, Facility::Incinerator, incinerator, tonnes);
        let hauls = self.instance.hauls(Leg::Transfer);
        let limit = hauls.most_km();
        if km > limit && self.plan.has_several_incinerators() {
            self.audit.violations.push(Violation::TransferTooFarTo { station, incinerator, km, limit });
        } else if km > limit {
            self.audit.violations.push(Violation::TransferTooFar { station, km, limit });
        } else if minutes > hauls.most_minutes() {
            let (facility, limit) = (Facility::Incinerator, hauls.most_minutes());
            self.audit.violations.push(Violation::TooSlow { facility, from: station, to: incinerator, minutes, limit });
        }
        self.audit.transfers.push(transfer);
    }

    fn recyclables(&mut self) {
        let scenario = self.instance.scenario();
        for (town, site) in self.instance.sites().iter().enumerate().filter(|(_, site)| site.recyclables > 0.0) {
            let shares = self.shares(Leg::Recycling, town);
            if shares.is_empty() && scenario.max_centres > 0 {
                self.audit.violations.push(Violation::NoCentre { site: town });
            }
            for share in &shares {
                let km = self.collect(share, site.recyclables, true);
                if scenario.access_distance.is_some_and(|near| km > near) {
                    self.audit.cost.access_penalty +=
                        share.part * site.population.unwrap_or(0.0) * scenario.access_penalty;
                }
            }
        }
    }

    /// Checks the haul of one share of a town's `tonnes`, and returns its km.
    fn collect(&mut self, share: &Share, tonnes: f64, is_limited: bool) -> f64 {
        let &Share { town: from, facility, site: to, part } = share;
        let leg = Leg::to(facility);
        let Haul { km, minutes, .. } = self.haul(leg, from, facility, to, part * tonnes);
        let hauls = self.instance.hauls(leg);
        let limit = if is_limited { hauls.most_km() } else { f64::INFINITY };
        if km > limit || km.is_infinite() {
            self.audit.violations.push(Violation::TooFar { facility, from, to, km, limit });
        } else if is_limited && minutes > hauls.most_minutes() {
            self.audit.violations.push(Violation::TooSlow { facility, from, to, minutes, limit: hauls.most_minutes() });
        }
        km
    }

    /// Records a haul, which must end at an open facility.
    fn haul(&mut self, leg: Leg, from: usize, facility: Facility, to: usize, tonnes: f64) -> Haul {
        if !self.built.contains(&(facility, to)) {
            self.audit.violations.push(Violation::NotOpen { facility, from, to });
        }
        let (km, minutes) = self.instance.hauls(leg).length(from, to);
        let haul = Haul { leg, from, to, facility, tonnes, km, minutes, cost: 0.0 };
        self.audit.loads_mut(facility)[to] += tonnes;
        self.audit.hauls.push(haul);
        haul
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
            Size::cheapest_for(instance.peak(load), &instance.sizes(facility, site))
        })
    }

    /// Holds each load against its capacity in every year, and the loads of all the years against its room.
    fn loads(&mut self, facility: Facility) {
        let scenario = self.instance.scenario();
        let growths: Vec<f64> = (0..scenario.years).map(|year| (1.0 + scenario.growth).powi(year as i32)).collect();
        for site in 0..self.instance.sites().len() {
            let first = self.audit.loads(facility)[site];
            if first == 0.0 {
                continue;
            }
            let built = self.audit.size(facility, site);
            let capacity = built.map_or_else(|| self.instance.capacity(facility, site), |size| size.capacity);
            let load = growths.iter().map(|growth| first * growth).fold(0.0, f64::max);
            if !fits(load, capacity) {
                self.audit.violations.push(Violation::Overloaded { facility, site, load, capacity });
            } else if first > capacity {
                // What fits is over only by the error of adding it up.
                self.audit.loads_mut(facility)[site] = capacity;
            }
            let tonnes: f64 = growths.iter().map(|growth| first * growth).sum();
            if let Some(room) = self.instance.room(facility, site).filter(|&room| !fits(tonnes, room)) {
                self.audit.violations.push(Violation::OutOfRoom { facility, site, tonnes, room });
            }
        }
    }

    fn budgets(&mut self) {
        for &facility in Facility::ALL {
            let spent = self.audit.spent(facility);
            if let Some(budget) = self.instance.budget(facility).filter(|&budget| !fits(spent, budget)) {
                self.audit.violations.push(Violation::OverBudget { facility, spent, budget });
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
