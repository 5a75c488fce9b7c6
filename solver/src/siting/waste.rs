//! The waste network: the stations' problem, and what open incinerators mean for it.
//!
//! Given the incinerators, a station hauls to the cheapest of them, which is a surcharge on each tonne that it takes. A town
//! in reach of one has the direct haul as its fallback. Only if an incinerator can fill up is there more to it: then each is
//! a [sink](crate::facility::Sinks), and direct hauls are arcs to its gate.

use std::sync::Arc;

use wasteloc_model::{Choice, Facility, Instance, Size, fits};

use crate::facility::{Arcs, Count, Problem, Sinks, Terms};

/// One way to have an incinerator.
#[derive(Clone, Copy)]
pub(super) struct Plant {
    pub place: usize,
    pub size: Size,
}

#[derive(Clone)]
pub(super) struct Waste<'a> {
    pub instance: &'a Instance,
    pub problem: Problem,
    /// In order of place. Where there may be only one incinerator, a place has just its cheapest size that takes all the waste.
    pub plants: Vec<Plant>,
    /// The places that must have an incinerator, and how many there may be in all.
    pub forced: Vec<usize>,
    pub most: usize,
    pub tonnes: f64,
    /// For each place, the fees for a tonne at its station and at its incinerator.
    pub station_fee: Vec<f64>,
    pub gate_fee: Vec<f64>,
}

impl<'a> Waste<'a> {
    pub fn new(instance: &'a Instance, problem: Problem) -> Self {
        let (places, tonnes) = (0..instance.sites().len(), problem.demand.iter().sum());
        let choice = |place: usize| instance.choice(Facility::Incinerator, place);
        let forced: Vec<usize> = places.clone().filter(|&place| choice(place) == Choice::Open).collect();
        let most = instance.most(Facility::Incinerator).unwrap_or(usize::MAX).min(places.len());
        let may_host = |&place: &usize| {
            (choice(place) == Choice::Open || (choice(place) == Choice::Free && forced.len() < most))
                && !(instance.scenario().exclusive && problem.is_forced(place))
        };
        let mut plants = Vec::new();
        for place in places.clone().filter(may_host) {
            let mut sizes = instance.sizes(Facility::Incinerator, place);
            if most == 1 {
                sizes = Size::cheapest_for(tonnes, &sizes).into_iter().filter(|it| fits(tonnes, it.capacity)).collect();
            }
            plants.extend(useful_sizes(&sizes).map(|size| Plant { place, size }));
        }
        let fees = |facility| places.clone().map(|place| instance.fee(facility, place)).collect();
        let (station_fee, gate_fee) = (fees(Facility::Station), fees(Facility::Incinerator));
        Self { instance, problem, plants, forced, most, tonnes, station_fee, gate_fee }
    }

    pub fn places(&self) -> usize {
        self.instance.sites().len()
    }

    /// What a transfer of so many `km` costs for a tonne. Infinite beyond the limit.
    pub fn transfer_cost(&self, km: f64) -> f64 {
        let scenario = self.instance.scenario();
        if km <= scenario.transfer_limit { km * scenario.transfer_cost } else { f64::INFINITY }
    }

    /// What a tonne costs from a station's door until it is through the gate of the incinerator at `place`.
    pub fn onward_cost(&self, station: usize, place: usize) -> f64 {
        self.station_fee[station]
            + self.transfer_cost(self.instance.transfer().km(station, place))
            + self.gate_fee[place]
    }

    /// The clients that may haul straight to `place`, and what that costs them without the fee.
    pub fn direct_hauls(&self, place: usize) -> impl Iterator<Item = (usize, f64)> {
        let is_unlinked = |client: usize| self.instance.sites()[self.problem.client_ids[client]].linked_to.is_none();
        self.problem.arcs.of(place).filter(move |&(client, _)| is_unlinked(client))
    }

    /// The terms when a station pays `onward` for each tonne, by place, and towns may haul straight to any of `places`,
    /// where a tonne pays `fee`.
    pub fn terms(&self, places: &[usize], count: Count, onward: &[f64], fee: impl Fn(usize) -> f64) -> Terms {
        let mut fallback = vec![f64::INFINITY; self.problem.clients()];
        for &place in places {
            let fee = fee(place);
            for (client, cost) in self.direct_hauls(place) {
                fallback[client] = fallback[client].min(cost + fee * self.problem.demand[client]);
            }
        }
        let surcharge = Some(self.problem.place_of.iter().map(|&place| onward[place]).collect());
        Terms {
            surcharge,
            fallback,
            constant: 0.0,
            count,
            quotas: Vec::new(),
            barred: Vec::new(),
            destinations: places.to_vec(),
        }
    }

    /// The stations' problem when just these `plants` are open. If it has sinks it is a problem of its own.
    pub fn placed(&self, plants: &[Plant], count: Count) -> (Option<Problem>, Terms) {
        let places: Vec<usize> = plants.iter().map(|plant| plant.place).collect();
        let costs = |station: usize| places.iter().map(move |&place| self.onward_cost(station, place));
        let onward: Vec<f64> = (0..self.places()).map(|station| costs(station).fold(f64::INFINITY, f64::min)).collect();
        let mut terms = self.terms(&places, count, &onward, |place| self.gate_fee[place]);
        terms.constant = plants.iter().map(|plant| plant.size.cost).sum();
        terms.barred = if self.instance.scenario().exclusive { places.clone() } else { Vec::new() };
        if plants.iter().all(|plant| plant.size.capacity >= self.tonnes) {
            return (None, terms);
        }

        let (mut problem, mut arcs, mut detours) = (self.problem.clone(), Arcs::clone(&self.problem.arcs), Vec::new());
        for &station in &problem.place_of {
            detours.extend(costs(station).map(|cost| if cost.is_finite() { cost - onward[station] } else { cost }));
        }
        for plant in plants {
            self.direct_hauls(plant.place).for_each(|(client, cost)| arcs.push(client, cost));
            arcs.end_site();
            problem.add_site(plant.place, 0.0, plant.size.capacity, Choice::Open);
            detours.extend(places.iter().map(|&other| if other == plant.place { 0.0 } else { f64::INFINITY }));
            terms.surcharge.iter_mut().for_each(|surcharge| surcharge.push(self.gate_fee[plant.place]));
        }
        let with_gates = |count: Count| Count { least: count.least + plants.len(), most: count.most + plants.len() };
        (problem.arcs, problem.count, terms.count) = (Arc::new(arcs), with_gates(problem.count), with_gates(count));
        problem.sinks = Some(Arc::new(Sinks::new(plants.iter().map(|plant| plant.size.capacity).collect(), detours)));
        terms.fallback.fill(f64::INFINITY);
        (Some(problem), terms)
    }
}

/// Of sizes in order of capacity, those that no larger one is as cheap as. The largest comes first.
pub(super) fn useful_sizes(sizes: &[Size]) -> impl Iterator<Item = Size> {
    let mut cheapest = f64::INFINITY;
    sizes.iter().rev().copied().filter(move |size| {
        let is_useful = size.cost < cheapest;
        cheapest = cheapest.min(size.cost);
        is_useful
    })
}
