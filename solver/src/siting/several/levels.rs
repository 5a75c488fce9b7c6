//! The bound on a selection of incinerators, by playing off the network's two levels against each other.
//!
//! A town's waste takes a **path**: through a station to an incinerator, or straight there. Let it *pay* each facility that
//! it passes, and take those payments off what the facilities cost. A real plan is unaffected, whatever they are. But now
//! the levels come apart, which is Guignard and Kim's (1987) Lagrangian decomposition:
//!
//! - Given the payments to stations, the towns and the incinerators are a facility problem. An arc is the cheapest path.
//! - Given the payments to incinerators, so are the towns and the stations.
//!
//! Either problem's bound, plus the least that the other level can lose, is a bound. Its prices also say what each town
//! would pay each of its sites, and a site that is far from being picked can be paid more for nothing. Those are the
//! payments for the next turn. This is block coordinate ascent: it never falls, and may stop short of the best.
//!
//! A path's cost is worked out when needed, so nothing holds a number for each town, station and incinerator.

use std::sync::Arc;

use multiversion::multiversion;
use wasteloc_model::{Choice, fits};

use super::proposal::propose;
use crate::facility::{self, Appraisal, Arcs, Count, Layout, Problem, Quota, Terms, Visit};
use crate::siting::node::{Payments, Selection};
use crate::siting::waste::{Plant, Waste};

/// The two levels of one selection.
pub(super) struct Levels<'a> {
    waste: &'a Waste<'a>,
    selection: &'a Selection,
    /// The numbers of the plants that are not closed, and their places, each once.
    pub live: Vec<usize>,
    places: Vec<usize>,
    /// For each station's place and then each of those, what a tonne costs from the one through the other.
    onward: Vec<f64>,
    /// For each town and then each of those places, the cost of its cheapest path there, payment to a station included.
    paths: Vec<f64>,
    /// In the same order, what it would pay an incinerator there.
    to_plants: Vec<f64>,
    /// For each arc to a place, what it costs from end to end, payment to an incinerator included.
    through: Vec<f64>,
    /// For each town, the same for its direct haul.
    direct: Vec<f64>,
    pub payments: Payments,
}

impl<'a> Levels<'a> {
    pub fn new(waste: &'a Waste<'a>, selection: &'a Selection, visit: &mut Visit) -> Self {
        let live: Vec<usize> = (0..waste.plants.len()).filter(|&it| selection.choices[it] != Choice::Closed).collect();
        let mut places: Vec<usize> = live.iter().map(|&plant| waste.plants[plant].place).collect();
        places.dedup();
        let mut onward = Vec::with_capacity(waste.places() * places.len());
        for station in visit.stop.cut_short(0..waste.places()) {
            onward.extend(places.iter().map(|&place| waste.onward_cost(station, place)));
        }
        onward.resize(waste.places() * places.len(), 0.0);
        visit.count(0, 20 * onward.len() as u64);
        let (pairs, arcs) = (waste.problem.clients() * places.len(), waste.problem.arcs.range(waste.places() - 1).end);
        let (paths, to_plants, through) = (vec![0.0; pairs], vec![0.0; pairs], vec![0.0; arcs]);
        let (direct, payments) = (vec![f64::INFINITY; waste.problem.clients()], Payments::clone(&selection.start));
        let mut levels = Self { waste, selection, live, places, onward, paths, to_plants, through, direct, payments };
        if levels.payments.to_stations.is_empty() {
            levels.share_out_fixed_costs();
        }
        levels
    }

    /// The first payments: each tonne pays its share of a full station.
    fn share_out_fixed_costs(&mut self) {
        let problem = &self.waste.problem;
        for place in 0..self.waste.places() {
            let reach: f64 = problem.arcs.of(place).map(|(client, _)| problem.demand[client]).sum();
            let shares =
                problem.sizes_at(place).iter().map(|&it| problem.fixed_cost[it] / problem.capacity[it].min(reach));
            let share = shares.fold(f64::INFINITY, f64::min);
            let payments = problem.arcs.of(place).map(|(client, _)| finite(share * problem.demand[client]) as f32);
            self.payments.to_stations.extend(payments.map(|payment| payment.min(f32::MAX)));
        }
    }

    /// Bounds the selection by the incinerators' problem. Its sites are the `live` plants. `None` if it holds no plan.
    pub fn appraise_plants(&mut self, thorough: bool, visit: &mut Visit) -> Option<Appraisal> {
        let payments = &self.payments.to_stations;
        let (stations, mut terms) = self.stations(|arc| -f64::from(payments[arc]));
        // A town that might haul direct adds nothing to what the stations must hold.
        self.places
            .iter()
            .flat_map(|&it| self.waste.direct_hauls(it))
            .for_each(|(client, _)| terms.fallback[client] = 0.0);
        let loss =
            Some(facility::least_loss(&stations, terms, &self.payments.stations, visit)).filter(|it| it.is_finite())?;
        self.find_paths(visit);
        let plants = self.plants(|pair| self.paths[pair]);
        let terms = Terms { constant: loss, ..self.plant_terms(&plants) };
        let appraisal = facility::appraise(&plants, terms, thorough, &mut self.payments.plants, visit)?;

        let slacks = self.by_place(|site| appraisal.sites[site].slack);
        let towns = self.payments.plants.multipliers.iter().zip(&plants.demand);
        let rows = self.to_plants.chunks_mut(slacks.len()).zip(self.paths.chunks(slacks.len()));
        for ((payments, paths), (price, tonnes)) in rows.zip(towns) {
            for ((payment, path), slack) in payments.iter_mut().zip(paths).zip(&slacks) {
                *payment = (price + slack * tonnes - path).max(0.0);
            }
        }
        Some(appraisal)
    }

    /// Bounds the selection by the stations' problem, at the payments that [`Self::appraise_plants`] has set.
    pub fn appraise_stations(&mut self, visit: &mut Visit) -> Option<f64> {
        let plants =
            self.plants(|pair| if self.paths[pair].is_finite() { -self.to_plants[pair] } else { f64::INFINITY });
        let loss = facility::least_loss(&plants, self.plant_terms(&plants), &self.payments.plants, visit);
        self.find_ways_on(visit);
        let (stations, terms) = self.stations(|arc| self.through[arc]);
        let terms = Terms { constant: Some(loss).filter(|it| it.is_finite())?, fallback: self.direct.clone(), ..terms };
        // The towns' prices are for whole paths on both levels, so each starts from the other's.
        self.payments.stations.multipliers.clone_from(&self.payments.plants.multipliers);
        let appraisal = facility::appraise(&stations, terms, false, &mut self.payments.stations, visit)?;

        let (problem, prices) = (&self.waste.problem, &self.payments.stations.multipliers);
        for place in 0..self.waste.places() {
            let sizes = problem.sizes_at(place).iter().map(|&site| appraisal.sites[site].slack);
            let slack = finite(sizes.fold(f64::INFINITY, f64::min));
            for (arc, (client, _)) in problem.arcs.range(place).zip(problem.arcs.of(place)) {
                let payment = prices[client] + slack * problem.demand[client] - self.through[arc];
                self.payments.to_stations[arc] = (payment.max(0.0) as f32).min(f32::MAX);
            }
        }
        self.payments.plants.multipliers.clone_from(prices);
        Some(appraisal.bound)
    }

    /// A good choice of plants at the present payments, or by turns the incumbent's, whose stations can still be improved.
    /// Also returns each town's price there.
    pub fn propose(&mut self, visit: &mut Visit) -> Option<(Vec<usize>, Vec<f64>)> {
        self.find_paths(visit);
        let own = visit.best.as_deref().filter(|_| visit.id.is_multiple_of(2)).and_then(|best| self.plants_of(best));
        let open = own.or_else(|| propose(&self.plants(|pair| self.paths[pair]), visit))?;
        let mut rents = vec![f64::INFINITY; self.places.len()];
        self.columns().enumerate().filter(|(site, _)| open.contains(site)).for_each(|(_, column)| rents[column] = 0.0);
        Some((open.iter().map(|&site| self.live[site]).collect(), self.prices_at(&rents)))
    }

    /// The smallest live plants that would serve a layout, by their numbers among those.
    fn plants_of(&self, layout: &Layout) -> Option<Vec<usize>> {
        let smallest = |(sink, &place): (usize, &usize)| {
            let load: f64 = layout.shipments.iter().filter(|it| it.sink == sink).map(|it| it.amount).sum();
            let load = if layout.shipments.is_empty() { self.waste.tonnes } else { load };
            let mut plants = self.live.iter().map(|&plant| self.waste.plants[plant]);
            plants.rposition(|plant| plant.place == place && fits(load, plant.size.capacity))
        };
        layout.destinations.iter().enumerate().map(smallest).collect()
    }

    /// The districts of the live plants, by their numbers in the network.
    pub fn districts(&self, visit: &mut Visit) -> Arc<[Arc<[usize]>]> {
        let districts = facility::districts_of(&self.plants(|pair| self.paths[pair]), visit);
        districts.iter().map(|sites| sites.iter().map(|&site| self.live[site]).collect()).collect()
    }

    /// The terms of the incinerators' problem: the selection's quotas, among the live plants.
    fn plant_terms(&self, plants: &Problem) -> Terms {
        let live = |quota: &Quota| quota.sites.iter().filter_map(|plant| self.live.binary_search(plant).ok()).collect();
        let quotas =
            self.selection.quotas.iter().map(|quota| Quota { sites: live(quota), count: quota.count }).collect();
        Terms { quotas, ..Terms::plain(plants) }
    }

    /// For each town, the cost of its cheapest path to the `live` plants, if each charges a `rent` for a tonne.
    pub fn prices_at(&self, rents: &[f64]) -> Vec<f64> {
        let price = |(paths, tonnes): (&[f64], &f64)| cheapest(paths, *tonnes, rents);
        self.paths.chunks(self.places.len()).zip(&self.waste.problem.demand).map(price).collect()
    }

    /// For each place, the least of a figure over its live plants.
    fn by_place(&self, figure: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut least = vec![f64::INFINITY; self.places.len()];
        for (site, column) in self.columns().enumerate() {
            least[column] = least[column].min(figure(site));
        }
        least.into_iter().map(finite).collect()
    }

    /// For each live plant, the number of its place among `places`.
    fn columns(&self) -> impl Iterator<Item = usize> {
        self.live.iter().map(|&plant| self.places.partition_point(|&place| place < self.waste.plants[plant].place))
    }

    /// The places that an open incinerator keeps a station from.
    fn barred(&self) -> Vec<usize> {
        let is_barred = |plant: &&usize| {
            self.selection.choices[**plant] == Choice::Open && self.waste.instance.scenario().exclusive
        };
        self.live.iter().filter(is_barred).map(|&plant| self.waste.plants[plant].place).collect()
    }

    fn find_paths(&mut self, visit: &mut Visit) {
        let (waste, problem, width, barred) = (self.waste, &self.waste.problem, self.places.len(), self.barred());
        self.paths.fill(f64::INFINITY);
        for (column, &place) in self.places.iter().enumerate() {
            for (client, cost) in waste.direct_hauls(place) {
                self.paths[client * width + column] = cost + waste.gate_fee[place] * problem.demand[client];
            }
        }
        for (station, onward) in self.onward.chunks(width).enumerate() {
            if visit.stop.is_due() {
                return self.paths.fill(0.0);
            }
            let can_open = problem.choices[station] != Choice::Closed && !barred.contains(&station);
            for (arc, (client, cost)) in problem.arcs.range(station).zip(problem.arcs.of(station)).filter(|_| can_open)
            {
                if fits(problem.demand[client], problem.capacity[station]) {
                    let start = cost + f64::from(self.payments.to_stations[arc]);
                    lower(&mut self.paths[client * width..][..width], start, problem.demand[client], onward);
                }
            }
        }
        visit.count(0, (self.through.len() * (width + 8) / 3) as u64);
    }

    fn find_ways_on(&mut self, visit: &mut Visit) {
        let (waste, problem, width) = (self.waste, &self.waste.problem, self.places.len());
        self.direct.fill(f64::INFINITY);
        for (column, &place) in self.places.iter().enumerate() {
            for (client, cost) in waste.direct_hauls(place) {
                let paid = waste.gate_fee[place] * problem.demand[client] + self.to_plants[client * width + column];
                self.direct[client] = self.direct[client].min(cost + paid);
            }
        }
        self.through.fill(0.0);
        for (station, onward) in self.onward.chunks(width).enumerate().take_while(|_| !visit.stop.is_due()) {
            for (arc, (client, cost)) in problem.arcs.range(station).zip(problem.arcs.of(station)) {
                self.through[arc] =
                    cost + cheapest(&self.to_plants[client * width..][..width], problem.demand[client], onward);
            }
        }
        visit.count(0, (self.through.len() * (width + 8) / 3) as u64);
    }

    /// The stations' problem, when each arc to a place has this `cost` at every size.
    fn stations(&self, cost: impl Fn(usize) -> f64) -> (Problem, Terms) {
        let problem = &self.waste.problem;
        let mut arcs = Arcs::clone(&problem.arcs);
        for (site, &place) in problem.place_of.iter().enumerate() {
            arcs.range(site).zip(arcs.range(place)).for_each(|(arc, to_place)| arcs.costs[arc] = cost(to_place));
        }
        let terms = Terms { count: self.selection.stations, barred: self.barred(), ..Terms::plain(problem) };
        (Problem { arcs: Arc::new(arcs), ..problem.clone() }, terms)
    }

    /// The incinerators' problem, when each pair of a town and a place has this `cost`. Stations may divide a town's waste.
    fn plants(&self, cost: impl Fn(usize) -> f64) -> Problem {
        let (waste, width, towns) = (self.waste, self.places.len(), self.waste.problem.clients());
        let mut arcs = Arcs::with_capacity(self.live.len(), self.live.len() * towns);
        for column in self.columns() {
            let costs = (0..towns).map(|town| (town, cost(town * width + column)));
            costs.filter(|(_, cost)| cost.is_finite()).for_each(|(town, cost)| arcs.push(town, cost));
            arcs.end_site();
        }
        let figures = |figure: fn(Plant) -> f64| self.live.iter().map(|&plant| figure(waste.plants[plant])).collect();
        let (mut place_of, mut quotas) = (Vec::new(), Vec::new());
        for sizes in self.live.chunk_by(|&a, &b| waste.plants[a].place == waste.plants[b].place) {
            let sites = place_of.len()..place_of.len() + sizes.len();
            place_of.resize(sites.end, sites.start);
            let least = usize::from(waste.forced.contains(&waste.plants[sizes[0]].place));
            quotas.extend((sizes.len() > 1).then(|| Quota { sites: sites.collect(), count: Count { least, most: 1 } }));
        }
        Problem {
            place_of,
            quotas,
            capacity: figures(|plant| plant.size.capacity),
            choices: self.live.iter().map(|&plant| self.selection.choices[plant]).collect(),
            count: self.selection.incinerators,
            divisible: true,
            ..Problem::new(waste.problem.network, waste.problem.demand.clone(), figures(|plant| plant.size.cost), arcs)
        }
    }
}

/// A figure that is only a suggestion, with 0 in place of one that makes no sense.
fn finite(figure: f64) -> f64 {
    if figure < 1e30 { figure } else { 0.0 }
}

/// Lowers each of `costs` to `start` + `tonnes` × its rate, if that is less.
#[multiversion(targets("x86_64+avx2"))]
fn lower(costs: &mut [f64], start: f64, tonnes: f64, rates: &[f64]) {
    for (cost, rate) in costs.iter_mut().zip(rates) {
        let other = start + tonnes * rate;
        *cost = if other < *cost { other } else { *cost };
    }
}

/// The least of each of `starts` + `tonnes` × its rate.
#[multiversion(targets("x86_64+avx2"))]
fn cheapest(starts: &[f64], tonnes: f64, rates: &[f64]) -> f64 {
    const LANES: usize = 8;
    let lesser = |least: f64, (start, rate): (&f64, &f64)| {
        if start + tonnes * rate < least { start + tonnes * rate } else { least }
    };
    let ((start_blocks, start_rest), (rate_blocks, rate_rest)) =
        (starts.as_chunks::<LANES>(), rates.as_chunks::<LANES>());
    let mut lanes = [f64::INFINITY; LANES];
    for (starts, rates) in start_blocks.iter().zip(rate_blocks) {
        lanes = std::array::from_fn(|lane| lesser(lanes[lane], (&starts[lane], &rates[lane])));
    }
    start_rest.iter().zip(rate_rest).fold(lanes.into_iter().fold(f64::INFINITY, f64::min), lesser)
}
