//! The second level of the Lagrangian, while plants are free.
//!
//! A client's waste takes a **path**: through a station to a plant, or straight there. It is the plants that serve clients
//! and earn their prices λⱼ. The rule that a path needs its station is relaxed: a plant may use any station, and pays it ωⱼₖ
//! for each unit. So each level is again a set of knapsacks, with these profits for client j:
//!
//! ```text
//! at station k    demandⱼ · ωⱼₖ
//! at plant l      λⱼ − the least, over k, of  costⱼₖ + demandⱼ · (ωⱼₖ + detourₖₗ)    or λⱼ − costⱼₗ, if it goes direct
//! ```
//!
//! A station may divide its load, so a plant's knapsack is the continuous one unless all its clients come direct.
//! A path's cost is worked out when needed, so nothing holds a number for each client, station and plant.

use multiversion::multiversion;

use super::working_set::WorkingSet;
use crate::facility::problem::{Level, Transfers};
use crate::facility::variables::Subproblem;
use crate::kernels::{max, min};

/// So many plants are priced at once, in registers.
const BLOCK: usize = 16;
type Block = [f64; BLOCK];

/// A client's way to a station that is still in play.
#[derive(Clone, Copy)]
pub(crate) struct Haul {
    /// Its number among the problem's, and the station's row.
    pub number: u32,
    row: u32,
    /// What a unit costs.
    pub cost: f64,
}

pub(crate) struct Paths<'a> {
    node: &'a Subproblem<'a>,
    transfers: &'a Transfers,
    /// Client j's hauls are `hauls[starts[j]..starts[j + 1]]`.
    starts: Vec<usize>,
    hauls: Vec<Haul>,
    /// For each arc to a station, its haul's number.
    haul_of: Vec<u32>,
    /// The columns of the plants that are not closed, neighbours together, and for each column its index among those.
    columns: Vec<usize>,
    index_of: Vec<usize>,
    /// For each block of those and then each station's row, the detours.
    detours: Vec<Block>,
    /// For each client and then each block, the least that a unit's path costs when it pays no station.
    floors: Vec<f64>,
    /// For each of `columns`, the clients that would pay through a station, and their profits.
    offers: Vec<Vec<(u32, f64)>>,
}

impl<'a> Paths<'a> {
    /// `None` unless some plants are free.
    pub fn new(node: &'a Subproblem<'a>) -> Option<Self> {
        let problem = node.problem;
        let transfers = problem.transfers.as_deref().filter(|_| node.domain.has_free_plants())?;
        let mut is_in_play = vec![false; transfers.hauls.len()];
        let mut haul_of = Vec::with_capacity(node.arcs.len());
        for station in problem.sites_on(Level::First) {
            for (client, _) in node.arcs.of(station) {
                let number = transfers.hauls.find(transfers.line_of(station), client).expect("an arc is a haul");
                is_in_play[number] = true;
                haul_of.push(number as u32);
            }
        }
        let mut starts = vec![0];
        let mut hauls = Vec::new();
        for (client, demand) in problem.demand.iter().enumerate() {
            for (number, (row, cost)) in transfers.hauls.range(client).zip(transfers.hauls.of(client)) {
                if is_in_play[number] {
                    hauls.push(Haul { number: number as u32, row: row as u32, cost: cost / demand });
                }
            }
            starts.push(hauls.len());
        }

        let plants = node.open_on(Level::Second).iter().chain(&node.free_plants);
        let mut columns: Vec<usize> = plants.map(|&plant| transfers.line_of(plant)).collect();
        columns.sort_unstable();
        columns.dedup();
        let mut index_of = vec![0; columns.last().map_or(0, |last| last + 1)];
        gather_neighbours(&mut columns, transfers);
        for (index, &column) in columns.iter().enumerate() {
            index_of[column] = index;
        }
        let mut detours = Vec::new();
        for block in columns.chunks(BLOCK) {
            let entry =
                |row: usize, lane: usize| block.get(lane).map_or(f64::INFINITY, |&column| transfers.row(row)[column]);
            detours.extend((0..transfers.rows()).map(|row| std::array::from_fn(|lane| entry(row, lane))));
        }
        let nearest: Vec<f64> =
            detours.iter().map(|block: &Block| block.iter().copied().fold(f64::INFINITY, min)).collect();
        let mut floors = Vec::new();
        for own in starts.windows(2).map(|ends| &hauls[ends[0]..ends[1]]) {
            let floor = |nearest: &[f64]| {
                own.iter().map(|haul| haul.cost + nearest[haul.row as usize]).fold(f64::INFINITY, min)
            };
            floors.extend(nearest.chunks(transfers.rows()).map(floor));
        }
        let offers = vec![Vec::new(); columns.len()];
        Some(Self { node, transfers, starts, hauls, haul_of, columns, index_of, detours, floors, offers })
    }

    pub fn longest_detour(&self) -> f64 {
        super::longest(self.detours.iter().flatten())
    }

    pub fn hauls_of(&self, client: usize) -> &[Haul] {
        &self.hauls[self.starts[client]..self.starts[client + 1]]
    }

    /// The haul of an arc to a station.
    pub fn haul_of(&self, arc: usize) -> usize {
        self.haul_of[arc] as usize
    }

    /// The first haul of a client's cheapest path to a `plant`.
    pub fn cheapest_haul(&self, client: usize, plant: usize, omega: &[f32]) -> Option<usize> {
        let column = self.transfers.line_of(plant);
        let cost =
            |haul: &Haul| haul.cost + payment(omega, haul.number) + self.transfers.row(haul.row as usize)[column];
        let costs = self.hauls_of(client).iter().map(|haul| (haul.number as usize, cost(haul)));
        costs.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(number, _)| number)
    }

    /// Fills the working set with each site's profitable items. Returns the work that took.
    pub fn list_items(&mut self, lambda: &[f64], omega: &[f32], set: &mut WorkingSet) -> u64 {
        let work = self.find_offers(lambda, omega);
        let node = self.node;
        let demand = &node.problem.demand;
        set.clear();
        for site in node.available() {
            let arcs = node.arcs.range(site).zip(node.arcs.of(site));
            if node.problem.level_of(site) == Level::First {
                for (arc, (client, _)) in arcs {
                    set.offer(client, demand[client], demand[client] * payment(omega, self.haul_of[arc]), Some(arc));
                }
            } else {
                let column = self.index_of[self.transfers.line_of(site)];
                let mut offers =
                    self.offers[column].iter().map(|&(client, profit)| (client as usize, profit)).peekable();
                for (arc, (client, cost)) in arcs {
                    while let Some((earlier, profit)) = offers.next_if(|offer| offer.0 < client) {
                        set.offer(earlier, demand[earlier], profit, None);
                    }
                    let direct = lambda[client] - cost;
                    match offers.next_if(|offer| offer.0 == client) {
                        Some((_, profit)) if profit > direct => set.offer(client, demand[client], profit, None),
                        Some(_) => set.offer_divisible(client, demand[client], direct, arc),
                        None => set.offer(client, demand[client], direct, Some(arc)),
                    }
                }
                for (client, profit) in offers {
                    set.offer(client, demand[client], profit, None);
                }
            }
            set.end_slot();
        }
        work + 2 * node.arcs.len() as u64 + 6 * set.len() as u64
    }

    /// Prices each client's cheapest path to each plant, and keeps those that cost less than its price.
    fn find_offers(&mut self, lambda: &[f64], omega: &[f32]) -> u64 {
        let problem = self.node.problem;
        let rounding = problem.rounding();
        let blocks = self.columns.len().div_ceil(BLOCK);
        let mut paid = Vec::new();
        let mut work = 0;
        self.offers.iter_mut().for_each(Vec::clear);
        for (client, (&price, &demand)) in lambda.iter().zip(&problem.demand).enumerate() {
            let affordable = rounding.up(price / demand);
            let hauls = self.hauls[self.starts[client]..self.starts[client + 1]].iter();
            paid.clear();
            paid.extend(
                hauls
                    .map(|haul| (haul.row, haul.cost + payment(omega, haul.number)))
                    .filter(|haul| haul.1 < affordable),
            );
            let floors = &self.floors[client * blocks..][..blocks];
            for (block, detours) in self.detours.chunks(self.transfers.rows()).enumerate() {
                if floors[block] < affordable {
                    work += 3 * paid.len() + BLOCK;
                    for (offers, cost) in self.offers[block * BLOCK..].iter_mut().zip(cheapest_paths(&paid, detours)) {
                        if cost < affordable {
                            offers.push((client as u32, price - rounding.down(demand * cost)));
                        }
                    }
                }
            }
        }
        (work + 2 * self.hauls.len()) as u64
    }
}

/// Orders plants' `columns` so that each block lies around one station. Most clients can then pass over most blocks.
fn gather_neighbours(columns: &mut [usize], transfers: &Transfers) {
    for first in (0..columns.len().saturating_sub(BLOCK)).step_by(BLOCK) {
        let rest = &mut columns[first..];
        let rows = (0..transfers.rows()).map(|row| transfers.row(row));
        if let Some(nearest) = rows.min_by(|a, b| a[rest[0]].total_cmp(&b[rest[0]])) {
            rest.select_nth_unstable_by(BLOCK, |&a, &b| nearest[a].total_cmp(&nearest[b]));
        }
    }
}

/// ω for one haul. A negative entry pays nothing.
fn payment(omega: &[f32], haul: u32) -> f64 {
    omega.get(haul as usize).map_or(0.0, |&paid| min(max(f64::from(paid), 0.0), f64::from(f32::MAX)))
}

/// For each plant of a block, the least of cost + detour over some `(row, cost)` hauls.
#[multiversion(targets("x86_64+avx2"))]
fn cheapest_paths(hauls: &[(u32, f64)], detours: &[Block]) -> Block {
    let mut least = [f64::INFINITY; BLOCK];
    for &(row, cost) in hauls {
        let detours = &detours[row as usize];
        least = std::array::from_fn(|lane| min(least[lane], cost + detours[lane]));
    }
    least
}
