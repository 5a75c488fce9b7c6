//! The candidates for a single incinerator, and what placing it means for the stations.
//!
//! Each station then hauls to it, which is a surcharge on each tonne that the station takes. A town in its reach has the
//! direct haul as its fallback. All the waste pays the one gate fee, so that is a constant.

use wasteloc_model::{Choice, Facility, Instance, fits};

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

/// The price of a transfer from a place to the nearest of some candidates. It is an error beyond the limits.
pub(super) type Onward = Result<f64, f64>;

impl<'a> Candidates<'a> {
    /// Those of the `hosts` that can take all the waste of the stations' `problem` within the budget.
    pub fn new(instance: &'a Instance, problem: &Problem, hosts: &[usize], gate_price: impl Fn(usize) -> f64) -> Self {
        let tonnes: f64 = problem.demand.iter().sum();
        let forced =
            hosts.iter().filter(|&&place| instance.choice(Facility::Incinerator, place) == Choice::Open).count();
        let plant = |&place: &usize| {
            let site = problem.sites_at(Level::First, place).start;
            let offers = instance.offers(Facility::Incinerator, place).into_iter();
            let offer =
                offers.filter(|offer| fits(tonnes, offer.capacity)).min_by(|a, b| a.outlay.total_cmp(&b.outlay))?;
            let is_affordable = instance.budget(Facility::Incinerator).is_none_or(|budget| fits(offer.outlay, budget));
            let is_taken = instance.scenario().exclusive && problem.is_forced(site);
            let cost = offer.price + gate_price(place) * tonnes;
            (is_affordable && !is_taken && forced <= 1).then_some(Plant { place, site, cost })
        };
        let station_fees =
            problem.place_of.iter().map(|&place| instance.gate_price(Facility::Station, place)).collect();
        Self { instance, plants: hosts.iter().filter_map(plant).collect(), tonnes, station_fees }
    }

    pub fn places(&self, members: &[usize]) -> Vec<usize> {
        members.iter().map(|&plant| self.plants[plant].place).collect()
    }

    /// The stations' domain on the most favourable terms that any of the `members` offers, with a `count` of stations.
    /// `onward` has an entry for each place.
    pub fn domain(&self, problem: &Problem, members: &[usize], count: Count, onward: &[Onward]) -> Domain {
        let instance = self.instance;
        let mut domain = Domain::new(problem, self.places(members));
        domain.counts[Level::First] = count;
        let surcharge = |(&place, fee): (&usize, &f64)| fee + onward[place].unwrap_or(f64::INFINITY);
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
