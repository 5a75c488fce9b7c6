//! The least value of one setting at which a plan exists.
//!
//! Raising a limit, a count or a capacity never removes a plan, so the search raises the value until there is one,
//! and then bisects. Each plan found brings the upper end down to what that plan really uses: its longest haul, its
//! number of facilities, its largest load. The value is least once a solve just below it is proved infeasible.

use wasteloc_model::{Choice, Facility, Instance, Region, Scenario, Site, Size};

use super::probe::{Answer, Prober};
use crate::CheckedPlan;
use crate::questions::decisions::{most, own_capacity, sizes, tonnes};
use crate::questions::error::QuestionError;

/// Capacities that differ by less than this share are not told apart. The check itself forgives 1e-9.
const CAPACITY_RESOLUTION: f64 = 1e-7;

/// A setting that allows more plans the higher it is.
#[derive(Clone, Copy)]
pub(super) enum Dial {
    CollectionLimit,
    TransferLimit,
    RecyclingLimit,
    Count(Facility),
    Capacity(Facility),
    /// The capacity of one more size, which costs what the largest does.
    LargerSize(Facility),
    MaxExposed,
}

fn largest_size(instance: &Instance, facility: Facility) -> Option<Size> {
    sizes(instance.scenario(), facility).iter().copied().max_by(|a, b| a.capacity.total_cmp(&b.capacity))
}

/// What turning one dial can do.
pub(super) enum Threshold {
    /// `plan` is feasible with the dial at `value`, and if `least` no plan is feasible below.
    At { value: f64, least: bool, plan: Box<CheckedPlan> },
    /// No value gives a plan.
    Never,
    /// A limit came first.
    Unknown,
}

impl Dial {
    /// The dials that bear on `instance`.
    pub fn all(instance: &Instance) -> Vec<Self> {
        let waste = instance.has_waste();
        let recycling = instance.scenario().max_centres > 0;
        let larger_size = |facility, applies: bool| {
            (Self::LargerSize(facility), applies && largest_size(instance, facility).is_some())
        };
        let dials = [
            (Self::CollectionLimit, waste || instance.scenario().recycling_limit.is_none()),
            (Self::RecyclingLimit, recycling),
            (Self::TransferLimit, waste),
            (Self::Count(Facility::Station), true),
            (Self::Count(Facility::Centre), recycling),
            (Self::Count(Facility::Incinerator), waste),
            (Self::Capacity(Facility::Station), waste),
            (Self::Capacity(Facility::Centre), recycling),
            (Self::Capacity(Facility::Incinerator), waste && instance.scenario().incinerator_capacity.is_some()),
            larger_size(Facility::Station, waste),
            larger_size(Facility::Centre, recycling),
            larger_size(Facility::Incinerator, waste),
            (Self::MaxExposed, waste && instance.scenario().max_exposed.is_some()),
        ];
        dials.into_iter().filter_map(|(dial, applies)| applies.then_some(dial)).collect()
    }

    pub fn setting(self) -> &'static str {
        match self {
            Self::CollectionLimit => "collection-limit",
            Self::TransferLimit => "transfer-limit",
            Self::RecyclingLimit => "recycling-limit",
            Self::Count(Facility::Station) => "max-stations",
            Self::Count(Facility::Incinerator) => "max-incinerators",
            Self::Count(_) => "max-centres",
            Self::Capacity(Facility::Station) => "station-capacity",
            Self::Capacity(Facility::Incinerator) => "incinerator-capacity",
            Self::Capacity(_) => "centre-capacity",
            Self::LargerSize(Facility::Station) => "station-size",
            Self::LargerSize(Facility::Incinerator) => "incinerator-size",
            Self::LargerSize(_) => "centre-size",
            Self::MaxExposed => "max-exposed",
        }
    }

    /// Where `instance` has the dial.
    pub fn current(self, instance: &Instance) -> f64 {
        let scenario = instance.scenario();
        match self {
            Self::CollectionLimit => scenario.collection_limit,
            Self::TransferLimit => scenario.transfer_limit,
            Self::RecyclingLimit => instance.recycling_limit(),
            Self::Count(facility) => most(instance, facility) as f64,
            Self::Capacity(Facility::Station) => scenario.station_capacity,
            Self::Capacity(Facility::Incinerator) => scenario.incinerator_capacity.unwrap_or(f64::INFINITY),
            Self::Capacity(_) => scenario.centre_capacity,
            Self::LargerSize(facility) => largest_size(instance, facility).map_or(0.0, |size| size.capacity),
            Self::MaxExposed => scenario.max_exposed.unwrap_or(f64::INFINITY),
        }
    }

    /// The scenario of `instance` with the dial at `value`.
    pub fn turned(self, instance: &Instance, value: f64) -> Result<Scenario, QuestionError> {
        let mut scenario = instance.scenario().clone();
        let text = match self {
            Self::LargerSize(facility) => {
                Size::new(value, largest_size(instance, facility).map_or(0.0, |size| size.cost)).to_string()
            }
            _ => value.to_string(),
        };
        scenario.set(self.setting(), &text)?;
        Ok(scenario)
    }

    /// Searches for the least value with a plan, given that the current value has none.
    pub fn threshold(self, instance: &Instance, prober: &mut Prober) -> Result<Threshold, QuestionError> {
        let current = self.current(instance);
        let ceiling = self.ceiling(instance);
        // The search has given up on values up to `low`, and has proved that those up to `proved` have no plan.
        let mut low = current;
        let mut proved = current;
        let mut found: Option<(f64, Box<CheckedPlan>)> = None;
        let mut last_was_low = false;
        while !prober.is_spent() {
            let (value, is_middle) = match &found {
                None if low >= ceiling => break,
                None => (self.first_try(instance, low, ceiling), false),
                Some((high, _)) if self.below(*high) <= low => break,
                // Only a probe just below the top can finish, so one follows each middle that turns out too low.
                Some((high, _)) => match self.middle(low, *high).min(self.below(*high)) {
                    middle if middle > low && !last_was_low => (middle, true),
                    _ => (self.below(*high), false),
                },
            };
            match prober.ask(instance.region(), &self.turned(instance, value)?)? {
                Answer::Feasible(plan) => found = Some((self.used(instance, &plan).min(value), plan)),
                Answer::Infeasible => (low, proved) = (value, value),
                Answer::Unknown => low = value,
            }
            last_was_low = is_middle && low == value;
        }
        Ok(match found {
            Some((value, plan)) => Threshold::At { value, least: self.below(value) <= proved, plan },
            None if proved >= ceiling => Threshold::Never,
            None => Threshold::Unknown,
        })
    }

    /// Whether it is the limit on the haul of a collection truck.
    pub fn limits_collection(self) -> bool {
        matches!(self, Self::CollectionLimit | Self::RecyclingLimit)
    }

    /// Whether turning it could change anything.
    pub fn has_room(self, instance: &Instance) -> bool {
        self.current(instance) < self.ceiling(instance)
    }

    /// A value beyond which nothing changes.
    pub fn ceiling(self, instance: &Instance) -> f64 {
        let sites = 0..instance.sites().len();
        let ceiling = match self {
            Self::CollectionLimit | Self::RecyclingLimit => instance.collection().ceiling(),
            Self::TransferLimit => instance.transfer().ceiling(),
            // Their count itself closes sites to incinerators.
            Self::Count(Facility::Incinerator) => sites.len() as f64,
            Self::Count(facility) => {
                sites.filter(|&site| instance.choice(facility, site) != Choice::Closed).count() as f64
            }
            Self::Capacity(facility) | Self::LargerSize(facility) => {
                sites.map(|site| tonnes(instance, facility, site)).sum()
            }
            Self::MaxExposed => instance.exposed().into_iter().flatten().fold(0.0, f64::max),
        };
        ceiling.min(Region::MAX_AMOUNT)
    }

    /// A value to try while no plan is known. Long hauls of collection and many incinerators make a solve dear, so
    /// those only double.
    fn first_try(self, instance: &Instance, low: f64, ceiling: f64) -> f64 {
        match self {
            Self::CollectionLimit | Self::RecyclingLimit => (2.0 * low).clamp(ceiling / 64.0, ceiling),
            Self::Count(Facility::Incinerator) => (2.0 * low).max(1.0).min(ceiling),
            // A size beyond a site's own capacity is lost to that site, so more is better only between two such capacities.
            Self::LargerSize(facility) => {
                let own = instance.sites().iter().filter_map(|site| own_capacity(site, facility));
                own.filter(|&capacity| capacity > low).fold(ceiling, f64::min)
            }
            _ => ceiling,
        }
    }

    fn middle(self, low: f64, high: f64) -> f64 {
        let middle = (low + high) / 2.0;
        if matches!(self, Self::Count(_)) { middle.floor() } else { middle }
    }

    /// The next value down.
    fn below(self, value: f64) -> f64 {
        match self {
            Self::Count(_) => value - 1.0,
            Self::Capacity(_) | Self::LargerSize(_) => value * (1.0 - CAPACITY_RESOLUTION),
            _ => value.next_down(),
        }
    }

    /// The least value at which this very plan is feasible.
    fn used(self, instance: &Instance, CheckedPlan { plan, audit }: &CheckedPlan) -> f64 {
        let sites = instance.sites().iter().enumerate();
        let haul = |from: usize, to: Option<usize>| to.map(|to| instance.collection().km(from, to));
        let recycling = sites.clone().filter_map(|(town, _)| haul(town, plan.centre_of[town]));
        match self {
            Self::Count(facility) => plan.hosts(facility).len() as f64,
            Self::RecyclingLimit => recycling.fold(0.0, f64::max),
            Self::CollectionLimit => sites
                .filter(|(_, site)| site.waste > 0.0 && site.linked_to.is_none())
                .filter_map(|(town, _)| haul(town, plan.station_of[town].or(audit.incinerator_of[town])))
                .chain(recycling.filter(|_| instance.scenario().recycling_limit.is_none()))
                .fold(0.0, f64::max),
            Self::TransferLimit => {
                let km = audit.transfers.iter().map(|sent| instance.transfer().km(sent.station, sent.incinerator));
                km.fold(0.0, f64::max)
            }
            Self::MaxExposed => {
                let exposed = instance.exposed().unwrap_or_default();
                let hosts = plan.hosts(Facility::Incinerator).iter();
                let new = hosts.filter(|&&site| !instance.exists(Facility::Incinerator, site));
                new.filter_map(|&site| exposed.get(site).copied()).fold(0.0, f64::max)
            }
            Self::Capacity(facility) | Self::LargerSize(facility) => {
                let is_governed = |&(at, site): &(usize, &Site)| match self {
                    Self::LargerSize(_) => instance.is_sized(facility, at),
                    _ => !instance.is_sized(facility, at) && own_capacity(site, facility).is_none(),
                };
                let governed = sites.filter(is_governed).map(|(at, _)| audit.loads(facility)[at]);
                // Fourteen digits shed the rounding error of the sum, and stay within what the check forgives.
                let load = governed.fold(0.0, f64::max);
                format!("{load:.13e}").parse().unwrap_or(load)
            }
        }
    }
}
