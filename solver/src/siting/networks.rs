//! Turning a region into facility problems: one for the stations and one for the centres.

use std::sync::Arc;

use wasteloc_model::{Choice, Facility, Instance, Site};

use super::Network;
use super::incinerator::Waste;
use crate::SolveError;
use crate::events;
use crate::facility::{Arcs, Count, Problem, Rewards};
use crate::search::Stop;

/// Each arc takes 12 bytes, and each thread works on a copy of its own.
const MOST_ARCS: usize = 101_000_000;
/// Each open facility needs its reward with every site, and a time limit cannot cut short the check that adds them up.
const MOST_REWARDS: usize = 25_000_000;

/// The station network, then the recycling network if there is one. `None` if the search must stop first.
pub(super) fn build<'a>(instance: &'a Instance, stop: &Stop) -> Result<Option<Vec<Network<'a>>>, SolveError> {
    let rewards = rewards(instance);
    let Some(stations) = problem(instance, Facility::Station, rewards.clone(), stop)? else { return Ok(None) };
    let mut networks = vec![if instance.has_waste() {
        Network::Waste(Waste::new(instance, stations))
    } else {
        Network::Plain(stations)
    }];
    if instance.scenario().max_centres > 0 {
        let Some(centres) = problem(instance, Facility::Centre, rewards, stop)? else { return Ok(None) };
        networks.push(Network::Plain(centres));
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

fn rewards(instance: &Instance) -> Option<Arc<Rewards>> {
    let (sites, ceiling) = (instance.sites().len(), reward_ceiling(instance));
    (ceiling > 0.0).then(|| {
        let may_host = |&site: &usize| {
            [Facility::Station, Facility::Centre].iter().any(|&kind| instance.choice(kind, site) != Choice::Closed)
        };
        let negative_type = instance.collection().are_estimates() && !instance.scenario().population_weighted;
        let (hosts, instance) = ((0..sites).filter(may_host).collect(), instance.clone());
        Arc::new(Rewards::new(sites, hosts, ceiling, negative_type, move |a, b| instance.pair_reward(a, b)))
    })
}

fn problem(
    instance: &Instance,
    facility: Facility,
    rewards: Option<Arc<Rewards>>,
    stop: &Stop,
) -> Result<Option<Problem>, SolveError> {
    let (scenario, sites) = (instance.scenario(), instance.sites());
    let is_waste = facility == Facility::Station;
    let (network, limit, most, penalty) = if is_waste {
        (
            events::Network::Waste,
            scenario.collection_limit,
            scenario.max_stations.unwrap_or(usize::MAX),
            scenario.station_penalty,
        )
    } else {
        (events::Network::Recycling, instance.recycling_limit(), scenario.max_centres, 0.0)
    };
    let choices: Vec<Choice> = (0..sites.len()).map(|site| instance.choice(facility, site)).collect();
    let hosts = choices.iter().filter(|&&choice| choice != Choice::Closed).count();
    if rewards.is_some() && most.min(hosts) * sites.len() > MOST_REWARDS {
        return Err(SolveError::TooManyPairs(MOST_REWARDS / sites.len()));
    }
    let tonnes = |site: &Site| if is_waste { site.waste } else { site.recyclables };
    let towns: Vec<usize> = (0..sites.len()).filter(|&town| tonnes(&sites[town]) > 0.0).collect();

    // Sites that cannot host a station keep their arcs here, since those are also the direct hauls to an incinerator.
    let mut by_town = Arcs::with_capacity(towns.len(), 0);
    for &town in &towns {
        let per_km = tonnes(&sites[town]) * scenario.collection_cost;
        match sites[town]
            .linked_to
            .filter(|_| is_waste)
            .map(|station| (station, instance.collection().km(town, station)))
        {
            Some((station, km)) if km.is_finite() => by_town.push(station, per_km * km),
            Some(_) => {}
            None => instance.collection().within(town, limit, |site, km| by_town.push(site, per_km * km)),
        }
        by_town.end_site();
        if by_town.len() > MOST_ARCS {
            return Err(SolveError::TooLarge(MOST_ARCS));
        }
        if stop.is_due() {
            return Ok(None);
        }
    }
    let Some(arcs) = by_town.transposed(sites.len(), stop) else { return Ok(None) };
    Ok(Some(Problem {
        network,
        demand: towns.iter().map(|&town| tonnes(&sites[town])).collect(),
        client_ids: towns,
        fixed_cost: (0..sites.len()).map(|site| instance.capital_cost(facility, site) + penalty).collect(),
        capacity: (0..sites.len()).map(|site| instance.capacity(facility, site)).collect(),
        choices,
        arcs: Arc::new(arcs),
        count: Count { least: 0, most: most.min(sites.len()) },
        rewards: rewards.filter(|_| most > 1),
        integral: false,
    }))
}
