//! The model solved by trying everything.
//!
//! It reads the plain data of a region and a scenario, and shares no logic with the solver, with `Instance` or
//! with the model's check. It suits up to eight sites or so, or six with several incinerators.

use wasteloc_model::public::Benchmark;
use wasteloc_model::{Region, Scenario, Site, Size};

use crate::amount::Amount;
use crate::assign::{Load, cheapest_assignment, cheapest_transfers, most_in};

/// A choice of facilities, with the objective of the cheapest plan that uses just those.
#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    pub incinerators: Vec<usize>,
    pub stations: Vec<usize>,
    pub centres: Vec<usize>,
    pub objective: f64,
}

/// Every feasible choice of facilities, cheapest first. Those with a facility that brings nothing are included.
pub fn layouts(region: &Region, scenario: &Scenario) -> Vec<Layout> {
    let mut layouts = Vec::new();
    Rules { region, scenario }.visit(|incinerators, stations, centres, objective: f64| {
        let [incinerators, stations, centres] = [incinerators, stations, centres].map(<[usize]>::to_vec);
        layouts.push(Layout { incinerators, stations, centres, objective });
        None
    });
    layouts.sort_by(|a, b| a.objective.total_cmp(&b.objective));
    layouts
}

/// The least objective, or `None` if there is no plan.
pub fn optimum(region: &Region, scenario: &Scenario) -> Option<f64> {
    optimum_in(region, scenario)
}

/// The same in any kind of number. It is exact only with tables of distances and without population weights.
pub fn optimum_in<N: Amount>(region: &Region, scenario: &Scenario) -> Option<N> {
    let mut least = None;
    Rules { region, scenario }.visit(|_, _, _, objective| {
        least = N::least(least.into_iter().chain([objective]));
        least
    });
    least
}

/// The part of the objective that these stations and centres cause by being open: capital + penalty − dispersion.
/// The cost of a size is not in it.
pub fn standing_cost(region: &Region, scenario: &Scenario, stations: &[usize], centres: &[usize]) -> f64 {
    let rules = Rules { region, scenario };
    rules.stations_cost::<f64>(stations) + rules.centres_cost::<f64>(centres)
}

/// The least cost of a public instance, or `None` if there is no plan.
pub fn benchmark_optimum<N: Amount>(benchmark: &Benchmark) -> Option<N> {
    let cost = |open: Vec<usize>| {
        let ways = |client: usize| {
            let costs = open.iter().map(|&site| (site, benchmark.costs[site][client]));
            costs.filter(|(_, cost)| cost.is_finite()).map(|(site, cost)| (site, N::of(cost))).collect()
        };
        let clients = benchmark.demands.iter().enumerate().map(|(client, &demand)| (demand, ways(client)));
        let hauls = cheapest_assignment(clients.collect(), &benchmark.capacities, None, &|_| Some(N::ZERO))?;
        Some(hauls + N::sum(open.iter().map(|&site| N::of(benchmark.fixed_costs[site]))))
    };
    N::least(subsets(benchmark.fixed_costs.len()).filter(|open| benchmark.open.contains(&open.len())).filter_map(cost))
}

#[derive(Clone, Copy)]
struct Rules<'a> {
    region: &'a Region,
    scenario: &'a Scenario,
}

impl<'a> Rules<'a> {
    /// Calls `found(incinerators, stations, centres, objective)` for each feasible choice of facilities. If that
    /// returns an objective, later choices that cannot beat it may be passed over.
    fn visit<N: Amount>(self, mut found: impl FnMut(&[usize], &[usize], &[usize], N) -> Option<N>) {
        let recycling: Vec<(Vec<usize>, N)> = subsets(self.sites().len())
            .filter(|centres| self.centres_allowed(centres))
            .filter_map(|centres| {
                let cost = self.recycling_hauls::<N>(&centres)? + self.centres_cost(&centres);
                Some((centres, cost))
            })
            .collect();
        let Some(least_recycling) = N::least(recycling.iter().map(|(_, cost)| *cost)) else { return };
        let mut to_beat = None;
        let all_plants: Vec<Vec<usize>> = subsets(self.sites().len()).filter(|it| self.plants_allowed(it)).collect();
        let overlap = |these: &[usize], those: &[usize]| these.iter().any(|site| those.contains(site));
        for stations in subsets(self.sites().len()).filter(|stations| self.stations_allowed(stations)) {
            let standing: N = self.stations_cost(&stations);
            for plants in &all_plants {
                let ceiling = to_beat.map(|objective: N| objective - least_recycling - standing);
                let Some(hauls) = self.waste_hauls(plants, &stations, ceiling) else { continue };
                for (centres, recyclables) in &recycling {
                    let shared =
                        || overlap(&stations, centres) || overlap(plants, &stations) || overlap(plants, centres);
                    if !(self.scenario.exclusive && shared()) {
                        to_beat = found(plants, &stations, centres, hauls + standing + *recyclables);
                    }
                }
            }
        }
    }

    fn sites(self) -> &'a [Site] {
        self.region.sites()
    }

    fn plants_allowed(self, open: &[usize]) -> bool {
        let scenario = self.scenario;
        if self.sites().iter().all(|site| site.waste == 0.0) {
            return open.is_empty();
        }
        let stays = |site: &Site| site.existing_incinerator && !scenario.close_incinerator.contains(&site.name);
        let is_forced = |site: &Site| {
            stays(site) || scenario.incinerator.iter().chain(&scenario.open_incinerator).any(|name| *name == site.name)
        };
        let may_be_built = |index: usize, site: &Site| {
            site.can_host_incinerator
                && !scenario.close_incinerator.contains(&site.name)
                && scenario.max_exposed.is_none_or(|most| self.exposed(index) <= most)
        };
        let allowed = |(index, site): (usize, &Site)| match open.contains(&index) {
            true => stays(site) || may_be_built(index, site),
            false => !is_forced(site),
        };
        let usual = self.sites().iter().filter(|site| is_forced(site)).count().max(1);
        (1..=scenario.max_incinerators.unwrap_or(usual)).contains(&open.len())
            && self.sites().iter().enumerate().all(allowed)
    }

    fn exposed(self, site: usize) -> f64 {
        let near = (0..self.sites().len()).filter(|&it| self.great_circle(site, it) <= self.scenario.exposure_radius);
        near.filter_map(|other| self.sites()[other].population).sum()
    }

    fn stations_allowed(self, open: &[usize]) -> bool {
        let allowed = |(index, site): (usize, &Site)| match open.contains(&index) {
            true => site.existing_station || site.can_host_station && !self.scenario.close_station.contains(&site.name),
            false => !site.existing_station && !self.scenario.open_station.contains(&site.name),
        };
        self.scenario.max_stations.is_none_or(|most| open.len() <= most) && self.sites().iter().enumerate().all(allowed)
    }

    fn centres_allowed(self, open: &[usize]) -> bool {
        let allowed = |(index, site): (usize, &Site)| match open.contains(&index) {
            true => site.can_host_centre && !self.scenario.close_centre.contains(&site.name),
            false => !self.scenario.open_centre.contains(&site.name),
        };
        open.len() <= self.scenario.max_centres && self.sites().iter().enumerate().all(allowed)
    }

    fn stations_cost<N: Amount>(self, open: &[usize]) -> N {
        let new = open.iter().map(|&site| &self.sites()[site]).filter(|site| !site.existing_station);
        let capital = N::sum(new.map(|site| N::of(site.station_cost.unwrap_or(self.scenario.station_cost))));
        capital + N::of(self.scenario.station_penalty) * N::of(open.len() as f64) - self.dispersion(open)
    }

    fn centres_cost<N: Amount>(self, open: &[usize]) -> N {
        let capital = open.iter().map(|&site| self.sites()[site].centre_cost.unwrap_or(self.scenario.centre_cost));
        N::sum(capital.map(N::of)) - self.dispersion(open)
    }

    fn dispersion<N: Amount>(self, open: &[usize]) -> N {
        if self.scenario.dispersion == 0.0 {
            return N::ZERO;
        }
        let people = |site: usize| self.sites()[site].population.unwrap_or(0.0);
        let mean = (0..self.sites().len()).map(people).sum::<f64>() / self.sites().len() as f64;
        let share = |site| if self.scenario.population_weighted { 2.0 * mean / (mean + people(site)) } else { 1.0 };
        let pairs = open.iter().flat_map(|&a| open.iter().filter(move |&&b| a < b).map(move |&b| (a, b)));
        let km = |from, to| N::of(self.collection_km(from, to));
        let reward = |(a, b)| N::of((share(a) + share(b)) / 4.0) * (km(a, b) + km(b, a));
        N::of(self.scenario.dispersion) * N::sum(pairs.map(reward))
    }

    /// The incinerators' own cost, and the cheapest way of bringing all waste to them, at the best of their sizes.
    fn waste_hauls<N: Amount>(self, plants: &[usize], stations: &[usize], ceiling: Option<N>) -> Option<N> {
        let scenario = self.scenario;
        let (mut builds, mut capital) = (vec![Vec::new()], N::ZERO);
        for site in plants.iter().map(|&plant| &self.sites()[plant]) {
            let usual = scenario.incinerator_capacity.unwrap_or(f64::INFINITY);
            let sizes = sizes(site.existing_incinerator, site.incinerator_capacity, usual, &scenario.incinerator_size);
            builds = builds.iter().flat_map(|built| sizes.iter().map(|&it| [&built[..], &[it]].concat())).collect();
            let own = Some(site.incinerator_cost).filter(|&cost| cost > 0.0).unwrap_or(scenario.incinerator_cost);
            capital = capital + if site.existing_incinerator { N::ZERO } else { N::of(own) };
        }
        let cost = |built: &Vec<Size>| {
            let capital = capital + N::sum(built.iter().map(|size| N::of(size.cost)));
            Some(capital + self.hauls_to(plants, built, stations, ceiling.map(|ceiling| ceiling - capital))?)
        };
        N::least(builds.iter().filter_map(cost))
    }

    /// The cheapest way of bringing all waste to `plants` that are `built` so, with fees and the stations' sizes.
    fn hauls_to<N: Amount>(
        self,
        plants: &[usize],
        built: &[Size],
        stations: &[usize],
        ceiling: Option<N>,
    ) -> Option<N> {
        let (scenario, sites) = (self.scenario, self.sites());
        let gate_fee = |plant: usize| N::of(sites[plant].incinerator_fee.unwrap_or(scenario.incinerator_fee));
        let onward = |via: usize, plant: usize| {
            let haul: N = price(self.transfer_km(via, plant), scenario.transfer_limit, scenario.transfer_cost)?;
            Some(haul + gate_fee(plant) + N::of(sites[via].station_fee.unwrap_or(scenario.station_fee)))
        };
        // A way through a station pays for its cheapest plant, and the surcharge for any other.
        let mut rates: Vec<Vec<Option<N>>> =
            stations.iter().map(|&via| plants.iter().map(|&plant| onward(via, plant)).collect()).collect();
        let least: Vec<Option<N>> = rates.iter().map(|rates| N::least(rates.iter().flatten().copied())).collect();
        for (rates, least) in rates.iter_mut().zip(&least) {
            rates.iter_mut().for_each(|rate| *rate = rate.zip(*least).map(|(rate, least)| rate - least));
        }

        let client = |(from, site): (usize, &Site)| {
            let limit = if site.linked_to.is_some() { f64::MAX } else { scenario.collection_limit };
            let ends = stations.iter().zip(least.clone()).chain(plants.iter().map(|it| (it, Some(gate_fee(*it)))));
            let way = |(facility, (&to, rest)): (usize, (&usize, Option<N>))| {
                let is_allowed = site.linked_to.is_none_or(|station| station == to && facility < stations.len());
                let haul: N = price(self.collection_km(from, to), limit, scenario.collection_cost)?;
                Some((facility, N::of(site.waste) * (haul + rest.filter(|_| is_allowed)?)))
            };
            (site.waste, ends.enumerate().filter_map(way).collect())
        };
        let clients = sites.iter().enumerate().filter(|(_, site)| site.waste > 0.0).map(client).collect();
        let sizes_at = |site: &Site| {
            sizes(site.existing_station, site.station_capacity, scenario.station_capacity, &scenario.station_size)
        };
        let sizes: Vec<Vec<Size>> = stations.iter().map(|&site| sizes_at(&sites[site])).collect();
        let capacities = [largest(&sizes)?, built.iter().map(|size| size.capacity).collect()].concat();
        let tonnes: f64 = sites.iter().map(|site| site.waste).sum();
        if tonnes > built.iter().map(|size| most_in(size.capacity)).sum() {
            return None;
        }
        cheapest_assignment(clients, &capacities, ceiling, &|loads| {
            let (compacted, direct) = loads.split_at(stations.len());
            let capital = cost_of_sizes(&sizes, compacted)?;
            if plants.len() < 2 {
                return Some(capital);
            }
            let compacted: Vec<N> = compacted.iter().map(|load| load.1).collect();
            let transfers = |most: &dyn Fn(f64) -> f64| {
                let room =
                    |(size, load): (&Size, &Load<N>)| N::tonnes_within(most(size.capacity.min(2.0 * tonnes))) - load.1;
                let rooms: Vec<N> = built.iter().zip(direct).map(room).collect();
                rooms.iter().all(|&room| room >= N::ZERO).then(|| cheapest_transfers(&compacted, rooms, &rates))?
            };
            // The allowance is drawn on only where nothing fits without it. A hair is left spare, for the rounding in any sum.
            let with_allowance = || transfers(&|capacity| most_in(capacity) * (1.0 - 1e-13));
            let with_rounding = || transfers(&|capacity| capacity * (1.0 + 1e-14));
            Some(capital + transfers(&|capacity| capacity).or_else(with_rounding).or_else(with_allowance)?)
        })
    }

    fn recycling_hauls<N: Amount>(self, centres: &[usize]) -> Option<N> {
        let (scenario, sites) = (self.scenario, self.sites());
        if scenario.max_centres == 0 {
            return Some(N::ZERO);
        }
        let limit = scenario.recycling_limit.unwrap_or(scenario.collection_limit);
        let client = |(from, site): (usize, &Site)| {
            let way = |(facility, &to): (usize, &usize)| {
                let haul: N = price(self.collection_km(from, to), limit, scenario.collection_cost)?;
                let fee = N::of(sites[to].centre_fee.unwrap_or(scenario.centre_fee));
                Some((facility, N::of(site.recyclables) * (haul + fee)))
            };
            (site.recyclables, centres.iter().enumerate().filter_map(way).collect())
        };
        let clients = sites.iter().enumerate().filter(|(_, site)| site.recyclables > 0.0).map(client);
        let sizes_at =
            |&at: &usize| sizes(false, sites[at].centre_capacity, scenario.centre_capacity, &scenario.centre_size);
        let sizes: Vec<Vec<Size>> = centres.iter().map(sizes_at).collect();
        cheapest_assignment(clients.collect(), &largest(&sizes)?, None, &|loads| cost_of_sizes(&sizes, loads))
    }

    fn collection_km(self, from: usize, to: usize) -> f64 {
        let estimate = || self.scenario.detour * self.great_circle(from, to);
        self.region.collection().map_or_else(estimate, |table| table.km(from, to))
    }

    fn transfer_km(self, from: usize, to: usize) -> f64 {
        self.region.transfer().map_or_else(|| self.collection_km(from, to), |table| table.km(from, to))
    }

    fn great_circle(self, from: usize, to: usize) -> f64 {
        let [a, b] = [from, to].map(|site| self.sites()[site].location.expect("every site has coordinates"));
        let haversine = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
        let across = a.lat.to_radians().cos() * b.lat.to_radians().cos() * haversine(a.lon - b.lon);
        2.0 * 6371.0088 * (haversine(a.lat - b.lat) + across).sqrt().asin()
    }
}

/// The sizes that a facility can have, given its `own` capacity, the `usual` one, and the sizes `offered` to new ones.
fn sizes(exists: bool, own: Option<f64>, usual: f64, offered: &[Size]) -> Vec<Size> {
    if exists || offered.is_empty() {
        return vec![Size::new(own.unwrap_or(usual), 0.0)];
    }
    offered.iter().copied().filter(|size| own.is_none_or(|most| size.capacity <= most)).collect()
}

/// The most that each facility can take. `None` if one has no size at all.
fn largest(sizes: &[Vec<Size>]) -> Option<Vec<f64>> {
    sizes.iter().map(|sizes| sizes.iter().map(|size| size.capacity).reduce(f64::max)).collect()
}

/// What it costs to give each facility the cheapest size that holds its load.
fn cost_of_sizes<N: Amount>(sizes: &[Vec<Size>], loads: &[Load<N>]) -> Option<N> {
    sizes.iter().zip(loads).try_fold(N::ZERO, |total, (sizes, load)| {
        let holding = sizes.iter().filter(|size| load.0 <= most_in(size.capacity));
        Some(total + N::least(holding.map(|size| N::of(size.cost)))?)
    })
}

/// The cost of a tonne over `km`, unless that is beyond the limit.
fn price<N: Amount>(km: f64, limit: f64, rate: f64) -> Option<N> {
    (km <= limit).then(|| N::of(km) * N::of(rate))
}

fn subsets(sites: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..1_u32 << sites).map(move |mask| (0..sites).filter(|site| mask >> site & 1 == 1).collect())
}
