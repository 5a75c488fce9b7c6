//! The candidates for a single incinerator, and what placing it means for the stations.
//!
//! Each station then hauls to it, which is a surcharge on each tonne that the station takes. A town in its reach has the
//! direct haul as its fallback. All the waste pays the one gate fee, so that is a constant.

use wasteloc_model::{Choice, Facility, Instance, Size, fits};

use crate::facility::{Count, Domain, Level, Problem};

/// A place for the incinerator.
#[derive(Clone, Copy)]
pub(super) struct Plant {
    pub place: usize,
    /// A site there, whose arcs are the direct hauls too.
    pub site: usize,
    /// Its cheapest size that takes all the waste, and the fees on that.
    pub cost: f64,
}

#[derive(Clone)]
pub(super) struct Candidates<'a> {
    pub instance: &'a Instance,
    /// In order of place.
    pub plants: Vec<Plant>,
    pub tonnes: f64,
    /// For each site, the fee for a tonne at its station.
    station_fees: Vec<f64>,
}

/// What a transfer of so many `km` costs for a tonne. Infinite beyond the limit.
pub(super) fn transfer_cost(instance: &Instance, km: f64) -> f64 {
    let scenario = instance.scenario();
    if km <= scenario.transfer_limit { km * scenario.transfer_cost } else { f64::INFINITY }
}

impl<'a> Candidates<'a> {
    /// Those of the `hosts` that can take all the waste of the stations' `problem`.
    pub fn new(instance: &'a Instance, problem: &Problem, hosts: &[usize]) -> Self {
        let tonnes: f64 = problem.demand.iter().sum();
        let forced =
            hosts.iter().filter(|&&place| instance.choice(Facility::Incinerator, place) == Choice::Open).count();
        let plant = |&place: &usize| {
            let site = problem.sites_at(Level::First, place).start;
            let size = Size::cheapest_for(tonnes, &instance.sizes(Facility::Incinerator, place))?;
            let is_taken = instance.scenario().exclusive && problem.is_forced(site);
            let cost = size.cost + instance.fee(Facility::Incinerator, place) * tonnes;
            (fits(tonnes, size.capacity) && !is_taken && forced <= 1).then_some(Plant { place, site, cost })
        };
        let station_fees = problem.place_of.iter().map(|&place| instance.fee(Facility::Station, place)).collect();
        Self { instance, plants: hosts.iter().filter_map(plant).collect(), tonnes, station_fees }
    }

    pub fn places(&self, members: &[usize]) -> Vec<usize> {
        members.iter().map(|&plant| self.plants[plant].place).collect()
    }

    /// The stations' domain on the most favourable terms that any of the `members` offers, with a `count` of stations.
    /// `transfer_km` has the distance from each place to the nearest of them.
    pub fn domain(&self, problem: &Problem, members: &[usize], count: Count, transfer_km: &[f64]) -> Domain {
        let instance = self.instance;
        let mut domain = Domain::new(problem, self.places(members));
        domain.counts[Level::First] = count;
        let surcharge = |(&place, fee): (&usize, &f64)| fee + transfer_cost(instance, transfer_km[place]);
        domain.surcharges = Some(problem.place_of.iter().zip(&self.station_fees).map(surcharge).collect());
        domain.constant = f64::INFINITY;
        for plant in members.iter().map(|&plant| self.plants[plant]) {
            domain.constant = domain.constant.min(plant.cost);
            for (client, cost) in problem.arcs.of(plant.site) {
                if cost < domain.fallback[client] && instance.sites()[problem.client_ids[client]].linked_to.is_none() {
                    domain.fallback[client] = cost;
                }
            }
        }
        if let &[plant] = members
            && instance.scenario().exclusive
        {
            domain.choices[problem.sizes_of(self.plants[plant].site)].fill(Choice::Closed);
        }
        domain
    }
}
