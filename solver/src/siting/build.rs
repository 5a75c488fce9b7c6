//! Turning a region into facility problems: one for its waste and one for its recyclables.

use std::sync::Arc;

use wasteloc_model::{Choice, Facility, Instance, Leg};

use super::candidates::Candidates;
use super::network::SitingTree;
use crate::SolveError;
use crate::events::Network;
use crate::facility::{Arcs, Count, Level, Problem, Quota, Rewards, Transfers};
use crate::search::Stop;

/// Each arc takes 12 bytes, and each thread works on a copy of its own.
const MOST_ARCS: usize = 101_000_000;
/// Each open facility needs its reward with every site, and a time limit cannot cut short the check that adds them up.
const MOST_REWARDS: usize = 25_000_000;

/// Great-circle distances are worked out to within this many km, as long as none is over so many, near the far side.
const GREAT_CIRCLE_NOISE: f64 = 2e-11;
const FAR_SIDE: f64 = 15_000.0;

/// The waste network, then the recycling network if there is one. `None` if the search must stop first.
pub(super) fn networks<'a>(instance: &'a Instance, stop: &Stop) -> Result<Option<Vec<SitingTree<'a>>>, SolveError> {
    let mut networks: Vec<SitingTree> = Vec::new();
    for facility in [Facility::Station, Facility::Centre] {
        if facility == Facility::Centre && instance.scenario().max_centres == 0 {
            continue;
        }
        let Some(mut network) = network(instance, facility, stop)? else { return Ok(None) };
        let problem = &mut network.problem;
        if problem.facility == facility && problem.counts[Level::First].most > 1 {
            // Networks with the same sites share their rewards, which are dear to work out.
            let twin = networks.first().map(|other| &other.problem).filter(|other| other.place_of == problem.place_of);
            let shared = twin.filter(|twin| twin.transfers.is_none()).and_then(|twin| twin.rewards.clone());
            problem.rewards = shared.or_else(|| rewards(instance, problem));
        }
        networks.push(network);
    }
    Ok(Some(networks))
}

/// The network in which towns haul to a `facility`, but for its rewards.
fn network<'a>(instance: &'a Instance, facility: Facility, stop: &Stop) -> Result<Option<SitingTree<'a>>, SolveError> {
    let places = instance.sites().len();
    let own = hosts(instance, facility);
    let most = instance.most(facility).unwrap_or(usize::MAX).min(own.len());
    if instance.scenario().dispersion > 0.0 && most * places > MOST_REWARDS {
        return Err(SolveError::TooManyPairs(MOST_REWARDS / places));
    }
    let has_plants = facility == Facility::Station && instance.has_waste();
    let plants = if has_plants { hosts(instance, Facility::Incinerator) } else { Vec::new() };
    let mut all = [&own[..], &plants].concat();
    all.sort_unstable();
    all.dedup();
    let Some(mut builder) = Builder::new(instance, facility, all, stop)? else { return Ok(None) };

    let rebate = rebate(instance, &plants);
    let plant_price = |place: usize| instance.gate_price(Facility::Incinerator, place) + rebate;
    builder.problem.rebate = rebate * builder.problem.demand.iter().sum::<f64>();

    let mut candidates = None;
    if !has_plants {
        builder.add_first_level(facility, &own, |place| instance.gate_price(facility, place))?;
    } else if instance.most(Facility::Incinerator) == Some(1) {
        // Any host's arcs may be the direct hauls, so the stations' fees wait until the incinerator is placed.
        builder.add_first_level(facility, &builder.hosts.clone(), |_| 0.0)?;
        candidates = Some(Candidates::new(instance, &builder.problem, &plants, plant_price));
    } else if own.is_empty() {
        builder.add_first_level(Facility::Incinerator, &plants, plant_price)?;
    } else if !builder.add_both_levels(&own, &plants, plant_price, stop)? {
        return Ok(None);
    }
    Ok(Some(SitingTree { problem: builder.finish(), candidates }))
}

/// No cost may be negative, so where some of the `plants` pay for a tonne, all of them are made dearer by so much. Every tonne
/// ends at one, so that is given back as a constant.
fn rebate(instance: &Instance, plants: &[usize]) -> f64 {
    plants.iter().map(|&plant| -instance.gate_price(Facility::Incinerator, plant)).fold(0.0, f64::max)
}

/// That constant.
pub(crate) fn total_rebate(instance: &Instance) -> f64 {
    rebate(instance, &hosts(instance, Facility::Incinerator))
        * instance.sites().iter().map(|site| site.waste).sum::<f64>()
}

/// The places that can have a `facility`, in ascending order.
fn hosts(instance: &Instance, facility: Facility) -> Vec<usize> {
    let may_build = instance.most(facility) != Some(0);
    let can_host = |&place: &usize| match instance.choice(facility, place) {
        Choice::Free => may_build,
        choice => choice == Choice::Open,
    };
    (0..instance.sites().len()).filter(can_host).collect()
}

/// A problem whose sites are being added.
struct Builder<'a> {
    instance: &'a Instance,
    problem: Problem,
    /// The places that towns may haul to, and the hauls to each.
    hosts: Vec<usize>,
    hauls: Arcs,
    /// For each site so far: its host's number, what a tonne pays there, and whether only direct hauls may come.
    columns: Vec<(usize, f64, bool)>,
}

impl<'a> Builder<'a> {
    /// Finds the hauls from the towns to these `hosts`. `None` if the search must stop first.
    fn new(
        instance: &'a Instance,
        facility: Facility,
        hosts: Vec<usize>,
        stop: &Stop,
    ) -> Result<Option<Self>, SolveError> {
        let towns: Vec<usize> =
            (0..instance.sites().len()).filter(|&town| instance.tonnes(facility, town) > 0.0).collect();
        let demand: Vec<f64> = towns.iter().map(|&town| instance.tonnes(facility, town)).collect();
        let mut number_of = vec![None; instance.sites().len()];
        for (number, &place) in hosts.iter().enumerate() {
            number_of[place] = Some(number);
        }

        let mut by_town = Arcs::with_capacity(towns.len(), 0);
        for &town in &towns {
            instance.outlets(facility, town, |place, price| {
                if let Some(host) = number_of[place] {
                    by_town.push(host, price);
                }
            });
            by_town.end_site();
            if by_town.len() > MOST_ARCS {
                return Err(SolveError::TooLarge(MOST_ARCS));
            }
            if stop.is_due() {
                return Ok(None);
            }
        }
        let Some(hauls) = by_town.transposed(hosts.len(), stop) else { return Ok(None) };
        let network = if facility == Facility::Station { Network::Waste } else { Network::Recycling };
        let problem = Problem {
            client_ids: towns,
            split: instance.scenario().split,
            ..Problem::new(network, demand, Vec::new(), Arcs::with_capacity(0, 0))
        };
        Ok(Some(Self { instance, problem, hosts, hauls, columns: Vec::new() }))
    }

    fn add_first_level(
        &mut self,
        facility: Facility,
        places: &[usize],
        fee: impl Fn(usize) -> f64,
    ) -> Result<(), SolveError> {
        self.problem.facility = facility;
        self.add_sites(Level::First, facility, places, fee)
    }

    /// Adds a site for each useful size of a `facility` at each of the `places`, where a tonne pays `fee`. A place that cannot
    /// host one gets a closed site.
    fn add_sites(
        &mut self,
        level: Level,
        facility: Facility,
        places: &[usize],
        fee: impl Fn(usize) -> f64,
    ) -> Result<(), SolveError> {
        let instance = self.instance;
        let problem = &mut self.problem;
        problem.budgets[level] = instance.budget(facility).unwrap_or(f64::INFINITY);
        problem.counts[level] = Count::up_to(instance.most(facility).unwrap_or(usize::MAX).min(places.len()));
        for &place in places {
            let choice = instance.choice(facility, place);
            let sizes = match choice {
                Choice::Closed => vec![Size::default()],
                _ => useful_sizes(instance, facility, place),
            };
            let sites = problem.sites()..problem.sites() + sizes.len();
            let host = self.hosts.partition_point(|&host| host < place);
            for size in &sizes {
                problem.place_of.push(place);
                problem.fixed_cost.push(size.price);
                problem.outlay.push(size.outlay);
                problem.capacity.push(size.capacity);
                problem.choices.push(if sizes.len() > 1 { Choice::Free } else { choice });
                self.columns.push((host, fee(place), facility == Facility::Incinerator));
            }
            if sizes.len() > 1 {
                problem.sized_places.push(sites.clone());
                if choice == Choice::Open {
                    problem.quotas.push(Quota { sites: sites.collect(), count: Count { least: 1, most: 1 } });
                }
            }
        }
        let arcs: usize = self.columns.iter().map(|&(host, ..)| self.hauls.range(host).len()).sum();
        if arcs > MOST_ARCS { Err(SolveError::TooLarge(MOST_ARCS)) } else { Ok(()) }
    }

    /// Adds `stations`, the `plants` behind them, and the ways between. Returns false if the search must stop first.
    fn add_both_levels(
        &mut self,
        stations: &[usize],
        plants: &[usize],
        plant_price: impl Fn(usize) -> f64,
        stop: &Stop,
    ) -> Result<bool, SolveError> {
        let instance = self.instance;
        if stations.len() * plants.len() > MOST_ARCS {
            return Err(SolveError::TooManyCandidates(MOST_ARCS / stations.len()));
        }
        let gate_fees: Vec<f64> = plants.iter().map(|&plant| plant_price(plant)).collect();
        let mut detours = Vec::with_capacity(stations.len() * plants.len());
        let mut onward = vec![f64::INFINITY; instance.sites().len()];
        let mut hauls = Arcs::with_capacity(stations.len(), 0);
        for &station in stations {
            if stop.is_due() {
                return Ok(false);
            }
            let cost = |(&plant, fee): (&usize, &f64)| instance.hauls(Leg::Transfer).price(station, plant) + fee;
            let costs: Vec<f64> = plants.iter().zip(&gate_fees).map(cost).collect();
            let cheapest = costs.iter().copied().fold(f64::INFINITY, f64::min);
            detours.extend(costs.iter().map(|&cost| if cost.is_finite() { cost - cheapest } else { cost }));
            onward[station] = instance.gate_price(Facility::Station, station) + cheapest;
            self.copy_hauls((self.hosts.partition_point(|&host| host < station), onward[station], false), &mut hauls);
        }
        let Some(hauls) = hauls.transposed(self.problem.clients(), stop) else { return Ok(false) };

        self.add_first_level(Facility::Station, stations, |place| onward[place])?;
        let first_plant = self.problem.sites();
        self.add_sites(Level::Second, Facility::Incinerator, plants, plant_price)?;
        let line = |(site, place): (usize, &usize)| {
            if site < first_plant { stations } else { plants }.partition_point(|other| other < place)
        };
        let line_of = self.problem.place_of.iter().enumerate().map(line).collect();
        self.problem.transfers = Some(Arc::new(Transfers::new(line_of, first_plant, detours, hauls)));
        self.problem.exclusive = instance.scenario().exclusive;
        Ok(true)
    }

    /// Adds a site's column to `arcs`. A linked town hauls direct to nobody.
    fn copy_hauls(&self, (host, fee, is_direct): (usize, f64, bool), arcs: &mut Arcs) {
        let problem = &self.problem;
        for (client, cost) in self.hauls.of(host) {
            let is_linked = || self.instance.sites()[problem.client_ids[client]].linked_to.is_some();
            if fee.is_finite() && !(is_direct && is_linked()) {
                arcs.push(client, cost + problem.demand[client] * fee);
            }
        }
        arcs.end_site();
    }

    fn finish(self) -> Problem {
        let are_the_hauls = self.columns.iter().copied().eq((0..self.hosts.len()).map(|host| (host, 0.0, false)));
        if are_the_hauls {
            return Problem { arcs: Arc::new(self.hauls), ..self.problem };
        }
        let mut arcs = Arcs::with_capacity(self.columns.len(), self.hauls.len());
        for &column in &self.columns {
            self.copy_hauls(column, &mut arcs);
        }
        Problem { arcs: Arc::new(arcs), ..self.problem }
    }
}

/// The figures of one site.
#[derive(Default)]
struct Size {
    capacity: f64,
    price: f64,
    /// Only a budget gives it any.
    outlay: f64,
}

/// The sizes of a `facility` at a place that no larger one is as cheap as, the largest first.
fn useful_sizes(instance: &Instance, facility: Facility, place: usize) -> Vec<Size> {
    let mut useful: Vec<Size> = Vec::new();
    for offer in instance.offers(facility, place).into_iter().rev() {
        let outlay = instance.budget(facility).map_or(0.0, |_| offer.outlay);
        let size = Size { capacity: offer.capacity, price: offer.price, outlay };
        if useful.last().is_none_or(|larger| size.price < larger.price || size.outlay < larger.outlay) {
            // A landfill's room can leave several sizes the same capacity.
            useful.pop_if(|larger| larger.capacity == size.capacity);
            useful.push(size);
        }
    }
    useful
}

/// A bound that needs no network: nothing paid, the whole rebate, and the highest reward for every pair of each kind.
pub(super) fn floor(instance: &Instance) -> f64 {
    -reward_ceiling(instance) * (instance.sites().len() as f64).powi(2) - total_rebate(instance)
}

fn reward_ceiling(instance: &Instance) -> f64 {
    let scenario = instance.scenario();
    let weight = scenario.dispersion * if scenario.population_weighted { 2.0 } else { 1.0 };
    if weight > 0.0 { weight * instance.collection().ceiling() } else { 0.0 }
}

/// The rewards between a problem's sites. Plants earn none.
fn rewards(instance: &Instance, problem: &Problem) -> Option<Arc<Rewards>> {
    let scenario = instance.scenario();
    let ceiling = Some(reward_ceiling(instance)).filter(|&ceiling| ceiling > 0.0)?;
    let place_of = problem.place_of[..problem.first_plant()].to_vec();
    let may_host = |&site: &usize| {
        [Facility::Station, Facility::Centre]
            .iter()
            .any(|&kind| instance.choice(kind, place_of[site]) != Choice::Closed)
    };
    let hosts = (0..place_of.len()).filter(may_host).collect();
    let per_km = scenario.dispersion * scenario.detour;
    let is_spherical =
        instance.collection().are_estimates() && !scenario.population_weighted && ceiling < per_km * FAR_SIDE;
    let instance = instance.clone();
    let pair = move |a: usize, b: usize| {
        place_of.get(a).zip(place_of.get(b)).map_or(0.0, |(&a, &b)| instance.pair_reward(a, b))
    };
    let noise = is_spherical.then_some(per_km * GREAT_CIRCLE_NOISE);
    Some(Arc::new(Rewards::new(problem.sites(), hosts, ceiling, noise, pair)))
}
