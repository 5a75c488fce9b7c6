//! The Lagrangian subproblem: the best answer when clients pay prices and nobody has to be served.
//!
//! Each site takes the clients whose price exceeds their cost, or the best knapsack of them if they do not all fit.
//! Its **value** is what it costs to open, less what it earns. Then the sites of lowest value are picked, as many as
//! the count allows.
//!
//! Knapsacks are dear, so every site first gets a hopeful value from one vectorised pass, and its knapsack is solved
//! only if that value would get it picked.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::knapsack::{Item, Knapsack};
use super::working_set::WorkingSet;
use crate::facility::Count;
use crate::facility::subproblem::Subproblem;

/// Solves the subproblem again and again without allocating. All is indexed by slot, the open sites first.
pub(super) struct Pricer {
    pub set: WorkingSet,
    /// For each slot, its site.
    pub sites: Vec<usize>,
    /// Whether any capacity can bind.
    pub capacitated: bool,
    /// For each slot, a ceiling on what it can earn. It is exact for those picked, unless a knapsack was cut short.
    pub earnings: Vec<f64>,
    /// For each slot, its cost of opening less its earnings.
    pub values: Vec<f64>,
    /// The slots picked: those fixed open, then the free ones from the lowest value up.
    pub picked: Vec<usize>,
    /// The arcs that the picked slots take, as places in the working set, each with its slot.
    taken: Vec<u32>,
    taken_by: Vec<(usize, usize)>,
    /// The steps of work done so far.
    pub work: u64,
    fixed_open: usize,
    vacancies: Count,
    /// For each slot, its room, or infinity if it cannot overflow.
    rooms: Vec<f64>,
    /// For each slot, what a unit of its capacity was worth when last solved. Any such price gives a valid ceiling.
    capacity_prices: Vec<f64>,
    /// `(value, not yet solved, slot)` of the free slots.
    queue: Vec<Reverse<(i64, u32)>>,
    knapsack: Knapsack,
}

const UNSOLVED: u32 = 1 << 31;

/// An integer that sorts as `value` does.
fn rank(value: f64) -> i64 {
    let bits = value.to_bits() as i64;
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}

impl Pricer {
    pub fn new(node: &Subproblem) -> Self {
        let sites: Vec<usize> = node.available().collect();
        let room = |&site: &usize| if node.can_overflow(site) { node.domain.room[site] } else { f64::INFINITY };
        let rooms: Vec<f64> = sites.iter().map(room).collect();
        let slots = sites.len();
        Self {
            set: WorkingSet::default(),
            sites,
            capacitated: node.is_capacitated(),
            earnings: vec![0.0; slots],
            values: vec![0.0; slots],
            picked: Vec::with_capacity(slots),
            taken: Vec::with_capacity(4 * node.problem.clients()),
            taken_by: vec![(0, 0); slots],
            work: 0,
            fixed_open: node.open.len(),
            vacancies: node.vacancies(),
            rooms,
            capacity_prices: vec![0.0; slots],
            queue: Vec::with_capacity(slots),
            knapsack: Knapsack::default(),
        }
    }

    /// Picks the best sites when each slot costs `opening` to open, and returns the sum of their values.
    pub fn pick(&mut self, prices: &[f64], opening: &[f64]) -> f64 {
        self.set.earnings(prices, &self.capacity_prices, &mut self.earnings);
        self.work += (self.set.len() + 8 * self.sites.len() + 4 * prices.len()) as u64;
        for (slot, opening) in opening.iter().enumerate() {
            if self.capacity_prices[slot] > 0.0 {
                self.earnings[slot] += self.capacity_prices[slot] * self.rooms[slot];
            }
            self.values[slot] = opening - self.earnings[slot];
        }
        self.taken.clear();
        self.picked.clear();
        for slot in 0..self.fixed_open {
            self.solve_slot(slot, prices, opening);
            self.picked.push(slot);
        }

        let mut queue = std::mem::take(&mut self.queue);
        queue.clear();
        queue.extend(
            (self.fixed_open..self.sites.len()).map(|slot| Reverse((rank(self.values[slot]), UNSOLVED | slot as u32))),
        );
        let mut queue = BinaryHeap::from(queue);
        while self.picked.len() < self.fixed_open + self.vacancies.most
            && let Some(Reverse((_, entry))) = queue.pop()
        {
            let slot = (entry & !UNSOLVED) as usize;
            let hoped = self.values[slot];
            if hoped >= 0.0 && self.picked.len() >= self.fixed_open + self.vacancies.least {
                break;
            }
            if entry & UNSOLVED != 0 {
                self.solve_slot(slot, prices, opening);
            }
            if self.values[slot] > hoped {
                queue.push(Reverse((rank(self.values[slot]), slot as u32)));
            } else {
                self.picked.push(slot);
            }
        }
        self.queue = queue.into_vec();
        self.picked.iter().map(|&slot| self.values[slot]).sum()
    }

    /// Works out which arcs a slot takes, and makes its value exact.
    pub fn solve_slot(&mut self, slot: usize, prices: &[f64], opening: &[f64]) {
        let (set, first) = (&self.set, self.taken.len());
        let range = set.range(slot);
        self.work += 2 * range.len() as u64;
        // Writing every place and keeping some needs no branch.
        self.taken.resize(first + range.len(), 0);
        let mut end = first;
        for (place, (&client, &cost)) in range.clone().zip(set.clients[range.clone()].iter().zip(&set.costs[range])) {
            self.taken[end] = place as u32;
            end += usize::from(prices[client as usize] > cost);
        }
        self.taken.truncate(end);

        let load = || self.taken[first..].iter().map(|&place| set.demands[place as usize]).sum::<f64>();
        if self.capacity_prices[slot] > 0.0 || (self.rooms[slot].is_finite() && load() > self.rooms[slot]) {
            self.knapsack.items.clear();
            self.knapsack.items.extend(self.taken.drain(first..).map(|id| {
                let place = id as usize;
                let profit = prices[set.clients[place] as usize] - set.costs[place];
                Item { profit, weight: set.demands[place], ratio: 0.0, id }
            }));
            let packed = self.knapsack.solve(self.rooms[slot], &mut self.taken);
            self.work += std::mem::take(&mut self.knapsack.work);
            (self.earnings[slot], self.capacity_prices[slot]) = (packed.ceiling, packed.price);
            self.values[slot] = opening[slot] - packed.ceiling;
        }
        self.taken_by[slot] = (first, self.taken.len());
    }

    /// The places in the working set of the arcs that a picked slot takes.
    pub fn taken(&self, slot: usize) -> impl Iterator<Item = usize> {
        let (first, end) = self.taken_by[slot];
        self.taken[first..end].iter().map(|&place| place as usize)
    }
}
