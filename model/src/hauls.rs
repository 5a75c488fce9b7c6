//! Hauls: how long each is, whether it is allowed, and what a tonne on it adds to the objective.

use crate::years::Years;
use crate::{Distances, Facility, Minimise, Scenario, Truck};

/// A kind of haul. Each has its own limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Leg {
    /// Waste from a town, to a station or straight to an incinerator.
    Collection,
    /// Compacted waste from a station to an incinerator.
    Transfer,
    /// Recyclables from a town to a centre.
    Recycling,
}

impl Leg {
    /// Every kind.
    pub const ALL: &[Self] = &[Self::Collection, Self::Transfer, Self::Recycling];

    /// The leg on which a town sends to a `facility`.
    pub fn to(facility: Facility) -> Self {
        if facility == Facility::Centre { Self::Recycling } else { Self::Collection }
    }

    /// The truck that drives it.
    pub fn truck(self) -> Truck {
        if self == Self::Transfer { Truck::Transfer } else { Truck::Collection }
    }

    /// `collection`, `transfer` or `recycling`, as in the names of its settings.
    pub fn name(self) -> &'static str {
        match self {
            Self::Collection => "collection",
            Self::Transfer => "transfer",
            Self::Recycling => "recycling",
        }
    }
}

/// What a scenario says of one truck.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TruckTerms {
    /// Tonnes a trip.
    pub payload: f64,
    /// In km/h, where the region has no minutes.
    pub speed: f64,
    /// Minutes a trip for loading, queuing and tipping.
    pub turnaround: f64,
    /// Kilograms of CO2 for each km.
    pub co2: f64,
    /// Money for a tonne and a km, one way. It is 0 where the truck is paid by the km or the hour.
    pub tonne_km_cost: f64,
    /// Money for each km, there and back.
    pub km_cost: f64,
    /// Money for each hour.
    pub hour_cost: f64,
}

impl Scenario {
    /// What it says of one truck.
    pub fn truck(&self, truck: Truck) -> TruckTerms {
        let terms =
            |[payload, speed, turnaround, co2, rate]: [f64; 5], km: Option<f64>, hour: Option<f64>| TruckTerms {
                payload,
                speed,
                turnaround,
                co2,
                tonne_km_cost: if km.or(hour).is_some() { 0.0 } else { rate },
                km_cost: km.unwrap_or(0.0),
                hour_cost: hour.unwrap_or(0.0),
            };
        match truck {
            Truck::Collection => terms(
                [
                    self.collection_payload,
                    self.collection_speed,
                    self.collection_turnaround,
                    self.collection_co2,
                    self.collection_cost,
                ],
                self.collection_km_cost,
                self.collection_hour_cost,
            ),
            Truck::Transfer => terms(
                [
                    self.transfer_payload,
                    self.transfer_speed,
                    self.transfer_turnaround,
                    self.transfer_co2,
                    self.transfer_cost,
                ],
                self.transfer_km_cost,
                self.transfer_hour_cost,
            ),
        }
    }

    /// What a kilogram of CO2 adds to the objective.
    pub(crate) fn price_of_a_kilogram(&self) -> f64 {
        if self.minimise == Minimise::Cost { self.carbon_price / 1000.0 } else { 0.0 }
    }
}

/// The hauls of one [`Leg`], between any two sites.
///
/// A haul's **price** is what a tonne of the first year adds to the objective: trucks, carbon and years are all in it.
#[derive(Clone, Debug)]
pub struct Hauls {
    km: Distances,
    minutes: Option<Distances>,
    speed: f64,
    most_km: f64,
    most_minutes: f64,
    per_km: f64,
    per_minute: f64,
    per_trip: f64,
}

impl Hauls {
    pub(crate) fn new(scenario: &Scenario, leg: Leg, km: Distances, minutes: Option<Distances>, years: Years) -> Self {
        let (most_km, most_minutes) = match leg {
            Leg::Collection => (scenario.collection_limit, scenario.collection_minutes),
            Leg::Transfer => (scenario.transfer_limit, scenario.transfer_minutes),
            Leg::Recycling => (
                scenario.recycling_limit.unwrap_or(scenario.collection_limit),
                scenario.recycling_minutes.or(scenario.collection_minutes),
            ),
        };
        let truck = scenario.truck(leg.truck());
        let trips = years.mean / truck.payload;
        let driven_km = truck.km_cost + truck.co2 * scenario.price_of_a_kilogram();
        Self {
            km,
            minutes,
            speed: truck.speed,
            most_km,
            most_minutes: most_minutes.unwrap_or(f64::INFINITY),
            per_km: years.mean * truck.tonne_km_cost + trips * 2.0 * driven_km,
            per_minute: trips * 2.0 * truck.hour_cost / 60.0,
            per_trip: trips * truck.turnaround * truck.hour_cost / 60.0,
        }
    }

    /// The distances.
    pub fn distances(&self) -> &Distances {
        &self.km
    }

    /// The limit in km. It is [`Scenario::NO_LIMIT`] if there is none.
    pub fn most_km(&self) -> f64 {
        self.most_km
    }

    /// The limit in minutes. It is infinite if there is none.
    pub fn most_minutes(&self) -> f64 {
        self.most_minutes
    }

    /// The km and the minutes of a haul, one way. Both are infinite if either table has no road.
    pub fn length(&self, from: usize, to: usize) -> (f64, f64) {
        let km = self.km.km(from, to);
        let minutes = self.minutes_of(from, to, km);
        if km.is_finite() && minutes.is_finite() { (km, minutes) } else { (f64::INFINITY, f64::INFINITY) }
    }

    /// The price of a haul. It is infinite beyond the limits.
    pub fn price(&self, from: usize, to: usize) -> f64 {
        let (km, minutes) = self.length(from, to);
        if self.allows(km, minutes) { self.price_of(km, minutes) } else { f64::INFINITY }
    }

    /// The price of a haul that no limit binds, such as a linked town's. It is infinite if there is no road.
    pub fn price_unlimited(&self, from: usize, to: usize) -> f64 {
        let (km, minutes) = self.length(from, to);
        self.price_of(km, minutes)
    }

    /// Calls `visit(to, price)`, in order of `to`, for each haul within the limits.
    pub fn within(&self, from: usize, mut visit: impl FnMut(usize, f64)) {
        self.km.within(from, self.reach(), |to, km| {
            let minutes = self.minutes_of(from, to, km);
            if self.allows(km, minutes) {
                visit(to, self.price_of(km, minutes));
            }
        });
    }

    /// The least price of a haul to one of `targets` within the limits. If there is none, the error has the least beyond them.
    pub fn cheapest(&self, from: usize, targets: &[usize]) -> Result<f64, f64> {
        if self.minutes.is_none() {
            let km = self.km.nearest(from, targets);
            let minutes = self.at_speed(km);
            let price = self.price_of(km, minutes);
            return if self.allows(km, minutes) { Ok(price) } else { Err(price) };
        }
        let least = |price: fn(&Self, usize, usize) -> f64| {
            targets.iter().map(|&to| price(self, from, to)).fold(f64::INFINITY, f64::min)
        };
        Some(least(Self::price)).filter(|price| price.is_finite()).ok_or_else(|| least(Self::price_unlimited))
    }

    /// About how much a further km adds to a price. It is exact where the minutes come from a speed.
    pub fn price_of_a_km(&self) -> f64 {
        self.per_km + self.per_minute * self.at_speed(1.0)
    }

    /// About how many km the longest haul within the limits has.
    pub fn usual_reach(&self) -> f64 {
        self.most_km.min(self.most_minutes / self.at_speed(1.0))
    }

    /// So many km that no haul within the limits has more.
    fn reach(&self) -> f64 {
        if self.minutes.is_some() { self.most_km } else { self.most_km.min(self.usual_reach() * (1.0 + 1e-9)) }
    }

    fn allows(&self, km: f64, minutes: f64) -> bool {
        km <= self.most_km && minutes <= self.most_minutes && minutes.is_finite()
    }

    fn minutes_of(&self, from: usize, to: usize, km: f64) -> f64 {
        self.minutes.as_ref().map_or_else(|| self.at_speed(km), |table| table.km(from, to))
    }

    fn at_speed(&self, km: f64) -> f64 {
        60.0 * km / self.speed
    }

    fn price_of(&self, km: f64, minutes: f64) -> f64 {
        if km.is_finite() { km * self.per_km + minutes * self.per_minute + self.per_trip } else { f64::INFINITY }
    }
}
