//! The terms on which a site can have a facility, in one form for all three kinds.
//!
//! A site's own figure comes before the scenario's. [`Own`] and [`Usual`] gather those two for one kind.

use crate::{Facility, Scenario, Site, Size};

/// One way to have a facility at a site, as a solver sees it: years, running costs and penalties are all in it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Offer {
    /// The size as it is stated.
    pub size: Size,
    /// The most tonnes that it can take in the first year, so that every year fits, and all of them fit its room.
    pub capacity: f64,
    /// What it takes of its kind's budget: its capital and running cost, as a level yearly amount.
    pub outlay: f64,
    /// What it adds to the objective.
    pub price: f64,
}

/// What a site says of one kind of facility. Where it gives no figure, the scenario's serves.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Own {
    /// One already stands there.
    pub exists: bool,
    /// A new one may be built there.
    pub can_host: bool,
    /// Tonnes a year.
    pub capacity: Option<f64>,
    /// The capital of a new one.
    pub cost: Option<f64>,
    /// Money for each tonne taken.
    pub fee: Option<f64>,
    /// Money a year while it is open.
    pub running_cost: Option<f64>,
    /// Kilograms for each tonne taken.
    pub co2: Option<f64>,
    /// The tonnes that it can still take in all.
    pub room: Option<f64>,
}

impl Own {
    pub(crate) fn of(site: &Site, facility: Facility) -> Self {
        match facility {
            Facility::Station => Self {
                exists: site.existing_station,
                can_host: site.can_host_station,
                capacity: site.station_capacity,
                cost: site.station_cost,
                fee: site.station_fee,
                running_cost: site.station_running_cost,
                co2: site.station_co2,
                room: None,
            },
            Facility::Centre => Self {
                exists: site.existing_centre,
                can_host: site.can_host_centre,
                capacity: site.centre_capacity,
                cost: site.centre_cost,
                fee: site.centre_fee,
                running_cost: site.centre_running_cost,
                co2: site.centre_co2,
                room: None,
            },
            Facility::Incinerator => Self {
                exists: site.existing_incinerator,
                can_host: site.can_host_incinerator,
                capacity: site.incinerator_capacity,
                cost: site.own_incinerator_cost(),
                fee: site.incinerator_fee,
                running_cost: site.incinerator_running_cost,
                co2: site.incinerator_co2,
                room: site.incinerator_room,
            },
        }
    }

    /// The ways to build it, each with its whole capital, from the smallest to the largest.
    pub(crate) fn sizes(&self, usual: &Usual) -> Vec<Size> {
        let cost = if self.exists { 0.0 } else { self.cost.unwrap_or(usual.cost) };
        if self.exists || usual.sizes.is_empty() {
            return vec![Size::new(self.capacity.unwrap_or(usual.capacity), cost)];
        }
        let allowed = usual.sizes.iter().filter(|size| self.capacity.is_none_or(|most| size.capacity <= most));
        let mut sizes: Vec<Size> = allowed.map(|size| Size::new(size.capacity, size.cost + cost)).collect();
        sizes.sort_by(|a, b| a.capacity.total_cmp(&b.capacity));
        sizes.dedup();
        sizes
    }
}

/// What a scenario says of one kind of facility.
pub(crate) struct Usual<'a> {
    pub capacity: f64,
    pub cost: f64,
    pub fee: f64,
    pub running_cost: f64,
    pub co2: f64,
    pub budget: Option<f64>,
    pub sizes: &'a [Size],
}

impl<'a> Usual<'a> {
    pub fn of(scenario: &'a Scenario, facility: Facility) -> Self {
        match facility {
            Facility::Station => Self {
                capacity: scenario.station_capacity,
                cost: scenario.station_cost,
                fee: scenario.station_fee,
                running_cost: scenario.station_running_cost,
                co2: scenario.station_co2,
                budget: scenario.station_budget,
                sizes: &scenario.station_size,
            },
            Facility::Centre => Self {
                capacity: scenario.centre_capacity,
                cost: scenario.centre_cost,
                fee: scenario.centre_fee,
                running_cost: scenario.centre_running_cost,
                co2: scenario.centre_co2,
                budget: scenario.centre_budget,
                sizes: &scenario.centre_size,
            },
            Facility::Incinerator => Self {
                capacity: scenario.incinerator_capacity.unwrap_or(f64::INFINITY),
                cost: scenario.incinerator_cost,
                fee: scenario.incinerator_fee,
                running_cost: scenario.incinerator_running_cost,
                co2: scenario.incinerator_co2,
                budget: scenario.incinerator_budget,
                sizes: &scenario.incinerator_size,
            },
        }
    }
}
