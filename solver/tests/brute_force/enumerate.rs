//! The model solved by trying everything.
//!
//! It reads the plain data of a region and a scenario, and shares no logic with the solver, with `Instance` or
//! with the model's check. It suits up to eight sites or so.

use wasteloc_model::public::Benchmark;
use wasteloc_model::{Region, Scenario, Site};

/// A choice of facilities, with the objective of the cheapest plan that uses just those.
#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    pub incinerator: Option<usize>,
    pub stations: Vec<usize>,
    pub centres: Vec<usize>,
    pub objective: f64,
}

/// Every feasible choice of facilities, cheapest first. Those with a facility that brings nothing are included.
pub fn layouts(region: &Region, scenario: &Scenario) -> Vec<Layout> {
    let mut layouts = Vec::new();
    Rules { region, scenario }.visit(|incinerator, stations, centres, objective| {
        layouts.push(Layout { incinerator, stations: stations.to_vec(), centres: centres.to_vec(), objective });
    });
    layouts.sort_by(|a, b| a.objective.total_cmp(&b.objective));
    layouts
}

/// The least objective, or `None` if there is no plan.
pub fn optimum(region: &Region, scenario: &Scenario) -> Option<f64> {
    let mut least = f64::INFINITY;
    Rules { region, scenario }.visit(|_, _, _, objective| least = least.min(objective));
    least.is_finite().then_some(least)
}

/// The part of the objective that these stations and centres cause by being open: capital + penalty − dispersion.
pub fn standing_cost(region: &Region, scenario: &Scenario, stations: &[usize], centres: &[usize]) -> f64 {
    let rules = Rules { region, scenario };
    rules.stations_cost(stations) + rules.centres_cost(centres)
}

/// The least cost of a public instance, or `None` if there is no plan.
pub fn benchmark_optimum(benchmark: &Benchmark) -> Option<f64> {
    let cost = |open: Vec<usize>| {
        let ways = |client: usize| open.iter().map(|&site| (Some(site), benchmark.costs[site][client])).collect();
        let clients = benchmark.demands.iter().enumerate().map(|(client, &demand)| (demand, ways(client)));
        let hauls = cheapest_assignment(clients.collect(), benchmark.capacities.clone())?;
        Some(hauls + open.iter().map(|&site| benchmark.fixed_costs[site]).sum::<f64>())
    };
    let allowed = subsets(benchmark.fixed_costs.len()).filter(|open| benchmark.open.contains(&open.len()));
    allowed.filter_map(cost).min_by(f64::total_cmp)
}

#[derive(Clone, Copy)]
struct Rules<'a> {
    region: &'a Region,
    scenario: &'a Scenario,
}

impl<'a> Rules<'a> {
    /// Calls `found(incinerator, stations, centres, objective)` for each feasible choice of facilities.
    fn visit(self, mut found: impl FnMut(Option<usize>, &[usize], &[usize], f64)) {
        let recycling: Vec<(Vec<usize>, f64)> = subsets(self.sites().len())
            .filter(|centres| self.centres_allowed(centres))
            .filter_map(|centres| {
                let cost = self.recycling_hauls(&centres)? + self.centres_cost(&centres);
                Some((centres, cost))
            })
            .collect();
        for stations in subsets(self.sites().len()).filter(|stations| self.stations_allowed(stations)) {
            for incinerator in self.incinerators() {
                let Some(hauls) = self.waste_hauls(incinerator, &stations) else { continue };
                let waste = hauls + self.stations_cost(&stations);
                for (centres, recyclables) in &recycling {
                    let shared = || {
                        stations.iter().any(|site| centres.contains(site))
                            || incinerator.is_some_and(|site| stations.contains(&site) || centres.contains(&site))
                    };
                    if !(self.scenario.exclusive && shared()) {
                        found(incinerator, &stations, centres, waste + recyclables);
                    }
                }
            }
        }
    }

    fn sites(self) -> &'a [Site] {
        self.region.sites()
    }

    fn incinerators(self) -> Vec<Option<usize>> {
        if self.sites().iter().all(|site| site.waste == 0.0) {
            return vec![None];
        }
        let allowed = |site: &Site| {
            site.can_host_incinerator
                && !self.scenario.close_incinerator.contains(&site.name)
                && self.scenario.incinerator.as_ref().is_none_or(|name| *name == site.name)
        };
        (0..self.sites().len()).filter(|&site| allowed(&self.sites()[site])).map(Some).collect()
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

    fn stations_cost(self, open: &[usize]) -> f64 {
        let new = open.iter().map(|&site| &self.sites()[site]).filter(|site| !site.existing_station);
        let capital: f64 = new.map(|site| site.station_cost.unwrap_or(self.scenario.station_cost)).sum();
        capital + self.scenario.station_penalty * open.len() as f64 - self.dispersion(open)
    }

    fn centres_cost(self, open: &[usize]) -> f64 {
        let capital = open.iter().map(|&site| self.sites()[site].centre_cost.unwrap_or(self.scenario.centre_cost));
        capital.sum::<f64>() - self.dispersion(open)
    }

    fn dispersion(self, open: &[usize]) -> f64 {
        if self.scenario.dispersion == 0.0 {
            return 0.0;
        }
        let people = |site: usize| self.sites()[site].population.unwrap_or(0.0);
        let mean = (0..self.sites().len()).map(people).sum::<f64>() / self.sites().len() as f64;
        let share = |site| if self.scenario.population_weighted { 2.0 * mean / (mean + people(site)) } else { 1.0 };
        let pairs = open.iter().flat_map(|&a| open.iter().filter(move |&&b| a < b).map(move |&b| (a, b)));
        let reward = |(a, b)| (share(a) + share(b)) / 2.0 * (self.collection_km(a, b) + self.collection_km(b, a)) / 2.0;
        self.scenario.dispersion * pairs.map(reward).sum::<f64>()
    }

    /// The incinerator's own cost, and the cheapest way of bringing all waste to it.
    fn waste_hauls(self, incinerator: Option<usize>, stations: &[usize]) -> Option<f64> {
        let Some(incinerator) = incinerator else { return Some(0.0) };
        let scenario = self.scenario;
        let client = |(from, site): (usize, &Site)| {
            let collect = |to, limit| price(self.collection_km(from, to), limit, scenario.collection_cost);
            let onward =
                |via| price(self.transfer_km(via, incinerator), scenario.transfer_limit, scenario.transfer_cost);
            let through = |via, limit| (Some(via), site.waste * (collect(via, limit) + onward(via)));
            let ways = match site.linked_to {
                Some(station) => vec![through(station, f64::MAX)],
                None => {
                    let direct = (None, site.waste * collect(incinerator, scenario.collection_limit));
                    stations.iter().map(|&via| through(via, scenario.collection_limit)).chain([direct]).collect()
                }
            };
            (site.waste, ways)
        };
        let clients = self.sites().iter().enumerate().filter(|(_, site)| site.waste > 0.0).map(client);
        let capacities = self.sites().iter().map(|site| site.station_capacity.unwrap_or(scenario.station_capacity));
        Some(cheapest_assignment(clients.collect(), capacities.collect())? + self.sites()[incinerator].incinerator_cost)
    }

    fn recycling_hauls(self, centres: &[usize]) -> Option<f64> {
        let scenario = self.scenario;
        if scenario.max_centres == 0 {
            return Some(0.0);
        }
        let limit = scenario.recycling_limit.unwrap_or(scenario.collection_limit);
        let client = |(from, site): (usize, &Site)| {
            let cost = |to| site.recyclables * price(self.collection_km(from, to), limit, scenario.collection_cost);
            (site.recyclables, centres.iter().map(|&to| (Some(to), cost(to))).collect())
        };
        let clients = self.sites().iter().enumerate().filter(|(_, site)| site.recyclables > 0.0).map(client);
        let capacities = self.sites().iter().map(|site| site.centre_capacity.unwrap_or(scenario.centre_capacity));
        cheapest_assignment(clients.collect(), capacities.collect())
    }

    fn collection_km(self, from: usize, to: usize) -> f64 {
        if let Some(table) = self.region.collection() {
            return table.km(from, to);
        }
        let [a, b] = [from, to].map(|site| self.sites()[site].location.expect("coordinates stand in for a table"));
        let haversine = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
        let across = a.lat.to_radians().cos() * b.lat.to_radians().cos() * haversine(a.lon - b.lon);
        self.scenario.detour * 2.0 * 6371.0088 * (haversine(a.lat - b.lat) + across).sqrt().asin()
    }

    fn transfer_km(self, from: usize, to: usize) -> f64 {
        self.region.transfer().map_or_else(|| self.collection_km(from, to), |table| table.km(from, to))
    }
}

/// The cost of a tonne over `km`, infinite beyond the limit.
fn price(km: f64, limit: f64, rate: f64) -> f64 {
    if km <= limit { km * rate } else { f64::INFINITY }
}

fn subsets(sites: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..1_u32 << sites).map(move |mask| (0..sites).filter(|site| mask >> site & 1 == 1).collect())
}

/// A client's tonnage, and its ways: the site whose capacity each would use, if any, and its cost.
type Client = (f64, Vec<(Option<usize>, f64)>);

/// The least cost of giving each client one of its ways without passing a capacity.
fn cheapest_assignment(mut clients: Vec<Client>, mut room: Vec<f64>) -> Option<f64> {
    fn assign(clients: &[Client], room: &mut [f64], spent: f64, least: &mut f64) {
        if spent + clients.iter().map(|(_, ways)| ways[0].1).sum::<f64>() >= *least {
            return;
        }
        let Some(((tonnes, ways), rest)) = clients.split_first() else { return *least = spent };
        for &(site, cost) in ways {
            match site {
                None => assign(rest, room, spent + cost, least),
                Some(site) if *tonnes <= room[site] => {
                    let before = room[site];
                    room[site] -= tonnes;
                    assign(rest, room, spent + cost, least);
                    room[site] = before;
                }
                Some(_) => {}
            }
        }
    }

    if clients.iter().any(|(_, ways)| ways.is_empty()) {
        return None;
    }
    clients.iter_mut().for_each(|(_, ways)| ways.sort_by(|a, b| a.1.total_cmp(&b.1)));
    // 0.1 t and 0.2 t do fit in 0.3 t, whatever their binary sum says.
    room.iter_mut().for_each(|room| *room *= 1.0 + 1e-12);
    let mut least = f64::INFINITY;
    assign(&clients, &mut room, 0.0, &mut least);
    least.is_finite().then_some(least)
}
