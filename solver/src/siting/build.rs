//! Turning a region into facility problems: one for the stations and one for the centres.

use std::sync::Arc;

use wasteloc_model::{Choice, Facility, Instance, Site};

use super::network::Network;
use super::waste::{Waste, useful_sizes};
use crate::SolveError;
use crate::events;
use crate::facility::{Arcs, Count, Problem, Quota, Rewards};
use crate::search::Stop;

/// Each arc takes 12 bytes, and each thread works on a copy of its own.
const MOST_ARCS: usize = 101_000_000;
/// Each open facility needs its reward with every site, and a time limit cannot cut short the check that adds them up.
const MOST_REWARDS: usize = 25_000_000;

/// Great-circle distances are worked out to within this many km, as long as none is over so many, near the far side.
const GREAT_CIRCLE_NOISE: f64 = 2e-11;
const FAR_SIDE: f64 = 15_000.0;

/// The station network, then the recycling network if there is one. `None` if the search must stop first.
pub(super) fn networks<'a>(instance: &'a Instance, stop: &Stop) -> Result<Option<Vec<Network<'a>>>, SolveError> {
    let mut problems: Vec<Problem> = Vec::new();
    for facility in [Facility::Station, Facility::Centre] {
        if facility == Facility::Station || instance.scenario().max_centres > 0 {
            let Some(mut problem) = problem(instance, facility, stop)? else { return Ok(None) };
            // Networks with the same sites share their rewards, which are dear to work out.
            let twin =
                problems.iter().find(|other| other.place_of == problem.place_of).and_then(|it| it.rewards.clone());
            problem.rewards = twin.or_else(|| rewards(instance, &problem.place_of)).filter(|_| problem.count.most > 1);
            problems.push(problem);
        }
    }
    let mut networks: Vec<Network> = problems.into_iter().map(Network::Plain).collect();
    if instance.has_waste() {
        let waste = Waste::new(instance, networks[0].problem().clone());
        if waste.most > 1 && waste.plants.len() * waste.places() > MOST_ARCS {
            return Err(SolveError::TooManyCandidates(MOST_ARCS / waste.places()));
        }
        networks[0] = Network::Waste(waste);
    }
    Ok(Some(networks))
}

/// A bound that needs no network: nothing paid, and the highest reward for every pair of each kind.
pub(super) fn floor(instance: &Instance) -> f64 {
    -reward_ceiling(instance) * (instance.sites().len() as f64).powi(2)
}

fn reward_ceiling(instance: &Instance) -> f64 {
    let scenario = instance.scenario();
    let weight = scenario.dispersion * if scenario.population_weighted { 2.0 } else { 1.0 };
    if weight > 0.0 { weight * instance.collection().ceiling() } else { 0.0 }
}

/// The rewards between sites at these places. After them there is room for the gates of incinerators, which earn none.
fn rewards(instance: &Instance, place_of: &[usize]) -> Option<Arc<Rewards>> {
    let (scenario, ceiling) = (instance.scenario(), reward_ceiling(instance));
    (ceiling > 0.0).then(|| {
        let may_host = |&site: &usize| {
            [Facility::Station, Facility::Centre]
                .iter()
                .any(|&kind| instance.choice(kind, place_of[site]) != Choice::Closed)
        };
        let hosts = (0..place_of.len()).filter(may_host).collect();
        let per_km = scenario.dispersion * scenario.detour;
        let is_spherical =
            instance.collection().are_estimates() && !scenario.population_weighted && ceiling < per_km * FAR_SIDE;
        let gates = instance.most(Facility::Incinerator).unwrap_or(usize::MAX).min(instance.sites().len());
        let (sites, instance, place_of) = (place_of.len() + gates, instance.clone(), place_of.to_vec());
        let pair = move |a: usize, b: usize| {
            place_of.get(a).zip(place_of.get(b)).map_or(0.0, |(&a, &b)| instance.pair_reward(a, b))
        };
        Arc::new(Rewards::new(sites, hosts, ceiling, is_spherical.then_some(per_km * GREAT_CIRCLE_NOISE), pair))
    })
}

/// A network's problem, but for its rewards. A station's fee is left out, since its arcs are the direct hauls too.
fn problem(instance: &Instance, facility: Facility, stop: &Stop) -> Result<Option<Problem>, SolveError> {
    let (scenario, places) = (instance.scenario(), instance.sites().len());
    let most = instance.most(facility).unwrap_or(usize::MAX).min(places);
    let hosts = (0..places).filter(|&place| instance.choice(facility, place) != Choice::Closed).count();
    if scenario.dispersion > 0.0 && most.min(hosts) * places > MOST_REWARDS {
        return Err(SolveError::TooManyPairs(MOST_REWARDS / places));
    }
    let (network, penalty, tonnes): (_, _, fn(&Site) -> f64) = match facility {
        Facility::Station => (events::Network::Waste, scenario.station_penalty, |site| site.waste),
        _ => (events::Network::Recycling, 0.0, |site| site.recyclables),
    };
    let towns: Vec<usize> = (0..places).filter(|&town| tonnes(&instance.sites()[town]) > 0.0).collect();
    let demand: Vec<f64> = towns.iter().map(|&town| tonnes(&instance.sites()[town])).collect();
    let Some(mut arcs) = hauls(instance, facility, &towns, &demand, stop)? else { return Ok(None) };

    let mut problem = Problem::new(network, demand, Vec::new(), Arcs::with_capacity(0, 0));
    (problem.client_ids, problem.count) = (towns, Count { least: 0, most });
    let mut smaller = Vec::new();
    for place in 0..places {
        let (choice, sizes) = (instance.choice(facility, place), instance.sizes(facility, place));
        let mut sizes = useful_sizes(&sizes);
        let (cost, capacity) = sizes.next().map_or((0.0, 0.0), |size| (size.cost, size.capacity));
        problem.add_site(place, cost + penalty, capacity, choice);
        smaller.extend(sizes.filter(|_| choice != Choice::Closed).map(|size| (place, size)));
    }
    for sizes in smaller.chunk_by(|a, b| a.0 == b.0) {
        let (place, first) = (sizes[0].0, problem.sites());
        for (_, size) in sizes {
            problem.add_site(place, size.cost + penalty, size.capacity, Choice::Free);
            arcs.repeat_site(place);
        }
        if arcs.len() > MOST_ARCS {
            return Err(SolveError::TooLarge(MOST_ARCS));
        }
        let least = usize::from(std::mem::replace(&mut problem.choices[place], Choice::Free) == Choice::Open);
        let sites = std::iter::once(place).chain(first..problem.sites()).collect();
        problem.quotas.push(Quota { sites, count: Count { least, most: 1 } });
    }
    Ok(Some(Problem { arcs: Arc::new(arcs), ..problem }))
}

/// The arcs from `towns` to each place, even one that can host nothing. `None` if the search must stop first.
fn hauls(
    instance: &Instance,
    facility: Facility,
    towns: &[usize],
    demand: &[f64],
    stop: &Stop,
) -> Result<Option<Arcs>, SolveError> {
    let (scenario, roads, is_waste) = (instance.scenario(), instance.collection(), facility == Facility::Station);
    let limit = if is_waste { scenario.collection_limit } else { instance.recycling_limit() };
    let fee = |place: usize| if is_waste { 0.0 } else { instance.fee(facility, place) };
    let fees: Vec<f64> = (0..instance.sites().len()).map(fee).collect();
    let mut by_town = Arcs::with_capacity(towns.len(), 0);
    for (&town, tonnes) in towns.iter().zip(demand) {
        let mut haul =
            |place: usize, km: f64| by_town.push(place, tonnes * scenario.collection_cost * km + tonnes * fees[place]);
        match instance.sites()[town].linked_to.filter(|_| is_waste).map(|station| (station, roads.km(town, station))) {
            Some((station, km)) if km.is_finite() => haul(station, km),
            Some(_) => {}
            None => roads.within(town, limit, haul),
        }
        by_town.end_site();
        if by_town.len() > MOST_ARCS {
            return Err(SolveError::TooLarge(MOST_ARCS));
        }
        if stop.is_due() {
            return Ok(None);
        }
    }
    Ok(by_town.transposed(instance.sites().len(), stop))
}
