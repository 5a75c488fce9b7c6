//! The settings that allow more plans the higher they are, and what a search for the least value needs to know of each.

use wasteloc_model::{Choice, Facility, Haul, Instance, Leg, Region, Scenario, Site, Size};

use crate::CheckedPlan;
use crate::questions::decisions::{most, sizes};
use crate::questions::error::QuestionError;

/// Capacities and budgets that differ by less than this share are not told apart. The check itself forgives 1e-9.
const RESOLUTION: f64 = 1e-7;

/// A setting that allows more plans the higher it is.
#[derive(Clone, Copy)]
pub(super) enum Dial {
    Km(Leg),
    Minutes(Leg),
    Count(Facility),
    Capacity(Facility),
    /// The capacity of one more size, which costs what the largest does.
    LargerSize(Facility),
    Budget(Facility),
    MaxExposed,
}

fn largest_size(instance: &Instance, facility: Facility) -> Option<Size> {
    sizes(instance.scenario(), facility).iter().copied().max_by(|a, b| a.capacity.total_cmp(&b.capacity))
}

impl Dial {
    /// The dials that bear on `instance`.
    pub fn all(instance: &Instance) -> Vec<Self> {
        let legs = [Leg::Collection, Leg::Recycling, Leg::Transfer];
        let kinds = [Facility::Station, Facility::Centre, Facility::Incinerator];
        let of_legs = [Self::Km, Self::Minutes].into_iter().flat_map(|dial| legs.map(dial));
        let of_kinds =
            [Self::Count, Self::Capacity, Self::LargerSize, Self::Budget].into_iter().flat_map(|dial| kinds.map(dial));
        of_legs.chain(of_kinds).chain([Self::MaxExposed]).filter(|dial| dial.bears_on(instance)).collect()
    }

    fn bears_on(self, instance: &Instance) -> bool {
        let has_network = |facility: Facility| match facility {
            Facility::Centre => instance.scenario().max_centres > 0,
            _ => instance.has_waste(),
        };
        let is_driven =
            |leg: Leg| has_network(if leg == Leg::Recycling { Facility::Centre } else { Facility::Station });
        let has_subject = match self {
            Self::Km(_) | Self::Minutes(_) => Leg::ALL.iter().any(|&leg| self.limits(instance, leg) && is_driven(leg)),
            // Stations that must be open count, and cost, even without waste.
            Self::Count(Facility::Station) | Self::Budget(Facility::Station) => true,
            Self::Count(facility) | Self::Capacity(facility) | Self::Budget(facility) => has_network(facility),
            Self::LargerSize(facility) => has_network(facility) && largest_size(instance, facility).is_some(),
            Self::MaxExposed => instance.has_waste(),
        };
        has_subject && self.current(instance) < Scenario::NO_LIMIT
    }

    /// Whether it limits the hauls on `leg`. Recycling follows collection unless it has a limit of its own.
    fn limits(self, instance: &Instance, leg: Leg) -> bool {
        let given = instance.given_scenario();
        match (self, leg) {
            (Self::Km(Leg::Collection), Leg::Recycling) => given.recycling_limit.is_none(),
            (Self::Minutes(Leg::Collection), Leg::Recycling) => given.recycling_minutes.is_none(),
            (Self::Km(own) | Self::Minutes(own), _) => own == leg,
            _ => false,
        }
    }

    pub fn setting(self) -> &'static str {
        let of_leg = |leg: Leg, [collection, transfer, recycling]: [&'static str; 3]| match leg {
            Leg::Collection => collection,
            Leg::Transfer => transfer,
            _ => recycling,
        };
        let of_kind = |facility: Facility, [station, centre, incinerator]: [&'static str; 3]| match facility {
            Facility::Station => station,
            Facility::Centre => centre,
            _ => incinerator,
        };
        match self {
            Self::Km(leg) => of_leg(leg, ["collection-limit", "transfer-limit", "recycling-limit"]),
            Self::Minutes(leg) => of_leg(leg, ["collection-minutes", "transfer-minutes", "recycling-minutes"]),
            Self::Count(kind) => of_kind(kind, ["max-stations", "max-centres", "max-incinerators"]),
            Self::Capacity(kind) => of_kind(kind, ["station-capacity", "centre-capacity", "incinerator-capacity"]),
            Self::LargerSize(kind) => of_kind(kind, ["station-size", "centre-size", "incinerator-size"]),
            Self::Budget(kind) => of_kind(kind, ["station-budget", "centre-budget", "incinerator-budget"]),
            Self::MaxExposed => "max-exposed",
        }
    }

    /// Where `instance` has the dial.
    pub fn current(self, instance: &Instance) -> f64 {
        let scenario = instance.scenario();
        match self {
            Self::Km(leg) => instance.hauls(leg).most_km(),
            Self::Minutes(leg) => instance.hauls(leg).most_minutes(),
            Self::Count(facility) => most(instance, facility) as f64,
            Self::Capacity(Facility::Station) => scenario.station_capacity,
            Self::Capacity(Facility::Incinerator) => scenario.incinerator_capacity.unwrap_or(f64::INFINITY),
            Self::Capacity(_) => scenario.centre_capacity,
            Self::LargerSize(facility) => largest_size(instance, facility).map_or(0.0, |size| size.capacity),
            Self::Budget(facility) => instance.budget(facility).unwrap_or(f64::INFINITY),
            Self::MaxExposed => scenario.max_exposed.unwrap_or(f64::INFINITY),
        }
    }

    /// The scenario of `instance` with the dial at `value`.
    pub fn turned(self, instance: &Instance, value: f64) -> Result<Scenario, QuestionError> {
        let mut scenario = instance.given_scenario().clone();
        let text = match self {
            Self::LargerSize(facility) => {
                Size::new(value, largest_size(instance, facility).map_or(0.0, |size| size.cost)).to_string()
            }
            _ => value.to_string(),
        };
        scenario.set(self.setting(), &text)?;
        Ok(scenario)
    }

    /// Whether it is a limit on the haul of a collection truck.
    pub fn limits_collection(self) -> bool {
        matches!(self, Self::Km(leg) | Self::Minutes(leg) if leg != Leg::Transfer)
    }

    /// Whether turning it could change anything.
    pub fn has_room(self, instance: &Instance) -> bool {
        self.current(instance) < self.ceiling(instance)
    }

    /// A value beyond which nothing changes.
    pub fn ceiling(self, instance: &Instance) -> f64 {
        let sites = 0..instance.sites().len();
        let ceiling = match self {
            Self::Km(leg) => instance.hauls(leg).distances().ceiling(),
            Self::Minutes(leg) => match instance.region().minutes(leg.truck()) {
                Some(table) => table.ceiling(),
                None => 60.0 * Self::Km(leg).ceiling(instance) / instance.scenario().truck(leg.truck()).speed,
            },
            // Their count itself closes sites to incinerators.
            Self::Count(Facility::Incinerator) => sites.len() as f64,
            Self::Count(facility) => {
                sites.filter(|&site| instance.choice(facility, site) != Choice::Closed).count() as f64
            }
            Self::Capacity(facility) | Self::LargerSize(facility) => {
                instance.peak(sites.map(|site| instance.tonnes(facility, site)).sum())
            }
            Self::Budget(facility) => {
                let dearest = |site| instance.offers(facility, site).iter().map(|it| it.outlay).fold(0.0, f64::max);
                sites.map(dearest).sum()
            }
            Self::MaxExposed => instance.exposed().into_iter().flatten().fold(0.0, f64::max),
        };
        ceiling.min(Region::MAX_AMOUNT)
    }

    /// A value to try while no plan is known. Long hauls of collection and many incinerators make a solve dear, so
    /// those only double.
    pub fn first_try(self, instance: &Instance, low: f64, ceiling: f64) -> f64 {
        match self {
            _ if self.limits_collection() => (2.0 * low).clamp(ceiling / 64.0, ceiling),
            Self::Count(Facility::Incinerator) => (2.0 * low).max(1.0).min(ceiling),
            // A size beyond a site's own capacity is lost to that site, so more is better only between two such capacities.
            Self::LargerSize(facility) => {
                let own = instance.sites().iter().filter_map(|site| site.own(facility).capacity);
                own.filter(|&capacity| capacity > low).fold(ceiling, f64::min)
            }
            _ => ceiling,
        }
    }

    pub fn middle(self, low: f64, high: f64) -> f64 {
        let middle = (low + high) / 2.0;
        if matches!(self, Self::Count(_)) { middle.floor() } else { middle }
    }

    /// The next value down.
    pub fn below(self, value: f64) -> f64 {
        match self {
            Self::Count(_) => value - 1.0,
            Self::Capacity(_) | Self::LargerSize(_) | Self::Budget(_) => value * (1.0 - RESOLUTION),
            _ => value.next_down(),
        }
    }

    /// The least value at which this very plan is feasible.
    pub fn used(self, instance: &Instance, CheckedPlan { plan, audit }: &CheckedPlan) -> f64 {
        let is_linked = |haul: &Haul| haul.leg == Leg::Collection && instance.sites()[haul.from].linked_to.is_some();
        let limited = audit.hauls.iter().filter(|haul| self.limits(instance, haul.leg) && !is_linked(haul));
        match self {
            Self::Km(_) => limited.map(|haul| haul.km).fold(0.0, f64::max),
            Self::Minutes(_) => limited.map(|haul| haul.minutes).fold(0.0, f64::max),
            Self::Count(facility) => plan.hosts(facility).len() as f64,
            Self::Budget(facility) => without_noise(audit.spent(facility)),
            Self::MaxExposed => {
                let exposed = instance.exposed().unwrap_or_default();
                let hosts = plan.hosts(Facility::Incinerator).iter();
                let new = hosts.filter(|&&site| !instance.exists(Facility::Incinerator, site));
                new.filter_map(|&site| exposed.get(site).copied()).fold(0.0, f64::max)
            }
            Self::Capacity(facility) | Self::LargerSize(facility) => {
                let is_governed = |&(at, site): &(usize, &Site)| match self {
                    Self::LargerSize(_) => instance.is_sized(facility, at),
                    _ => !instance.is_sized(facility, at) && site.own(facility).capacity.is_none(),
                };
                let governed = instance.sites().iter().enumerate().filter(is_governed);
                without_noise(instance.peak(governed.map(|(at, _)| audit.loads(facility)[at]).fold(0.0, f64::max)))
            }
        }
    }
}

/// Fourteen digits shed the rounding error of a sum, and stay within what the check forgives.
fn without_noise(sum: f64) -> f64 {
    format!("{sum:.13e}").parse().unwrap_or(sum)
}
