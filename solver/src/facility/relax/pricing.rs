//! The Lagrangian subproblem: the best answer when clients pay prices and nobody has to be served.
//!
//! Each site takes the clients whose price exceeds their cost, or the best knapsack of them if they do not all fit.
//! Its **value** is what it costs to open, less what it earns. Then the sites of lowest value are picked, as many as
//! the count allows, or else the cheapest that [`cover`](super::cover) the demand. A place that must open gets its best size.
//!
//! Knapsacks are dear, so every site first gets an optimistic value from one vectorised pass, and its knapsack is solved
//! only if that value would get it picked. Earnings are rounded up and values down, so a wrong pick cannot raise the bound.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::cover::Cover;
use super::knapsack::{Item, Knapsack};
use super::pattern::Pattern;
use super::penalties::Penalties;
use super::working_set::WorkingSet;
use crate::Options;
use crate::facility::count::Count;
use crate::facility::domain::Regime;
use crate::facility::problem::Problem;
use crate::facility::subproblem::Subproblem;
use crate::rounding::Rounding;

/// A site's knapsack that must keep more states than this settles for a bound. With none, that is the LP's.
const MOST_STATES: usize = 256;

/// Solves the subproblem again and again without allocating. All is indexed by slot, the open sites first.
pub(super) struct Pricer {
    pub set: WorkingSet,
    /// For each slot, its site.
    pub sites: Vec<usize>,
    /// Whether any capacity can bind.
    pub capacitated: bool,
    /// For each slot, what it pays for each unit that it takes.
    pub surcharges: Vec<f64>,
    /// For each slot, a ceiling on what it can earn. It is exact for those solved, unless a knapsack was cut short.
    pub earnings: Vec<f64>,
    /// For each slot, its cost of opening less its earnings.
    pub values: Vec<f64>,
    /// The slots picked: those fixed open, then one of each forced place, and then the rest.
    pub picked: Vec<usize>,
    pub cover: Option<Cover>,
    pub penalties: Penalties,
    /// For each slot, the earnings up to which its best pattern is of no interest. Empty if all are.
    pub thresholds: Vec<f64>,
    clients: usize,
    /// The steps of work done so far.
    pub work: u64,
    /// The arcs that the solved slots take, as places in the working set, and each slot's range of them.
    taken: Vec<u32>,
    taken_by: Vec<Option<(u32, u32)>>,
    /// For each slot, its place, of which only one size may be picked. Empty if there are no sizes.
    places: Vec<usize>,
    is_place_taken: Vec<bool>,
    /// The slots of each place that must open, and whose size is still free.
    pub forced: Vec<Vec<usize>>,
    fixed_open: usize,
    vacancies: Count,
    /// For each slot, its room, or infinity if it cannot overflow.
    rooms: Vec<f64>,
    /// For each slot, what a unit of its capacity was worth when last solved. Any such price gives a valid ceiling.
    pub capacity_prices: Vec<f64>,
    /// `(value, slot)` of the free slots.
    queue: Vec<Reverse<(i64, u32)>>,
    knapsack: Knapsack,
    rounding: Rounding,
}

/// An integer that sorts as `value` does.
fn rank(value: f64) -> i64 {
    let bits = value.to_bits() as i64;
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}

impl Pricer {
    pub fn new(node: &Subproblem, options: &Options) -> Self {
        let sites: Vec<usize> = node.available().collect();
        let room = |&site: &usize| if node.can_overflow(site) { node.domain.room[site] } else { f64::INFINITY };
        let rooms: Vec<f64> = sites.iter().map(room).collect();
        let slots = sites.len();
        let sized = if node.problem.quotas.is_empty() { &[] } else { &sites[..] };
        let places: Vec<usize> = sized.iter().map(|&site| node.problem.place_of[site]).collect();
        let slot_of = |site: &usize| Some(node.open.len() + node.free.binary_search(site).ok()?);
        Self {
            forced: node.forced_places().map(|sizes| sizes.iter().filter_map(slot_of).collect()).collect(),
            set: WorkingSet::default(),
            sites,
            capacitated: node.is_capacitated() || node.problem.sinks.is_some() || node.domain.regime == Regime::Exact,
            surcharges: vec![0.0; slots],
            earnings: vec![0.0; slots],
            values: vec![0.0; slots],
            picked: Vec::with_capacity(slots),
            cover: Cover::new(node, options),
            penalties: Penalties::new(Knapsack::new(MOST_STATES)),
            thresholds: Vec::new(),
            clients: node.problem.clients(),
            work: 0,
            taken: Vec::with_capacity(4 * node.problem.clients()),
            taken_by: vec![None; slots],
            is_place_taken: vec![false; places.iter().max().map_or(0, |last| last + 1)],
            places,
            fixed_open: node.open.len(),
            vacancies: node.vacancies(),
            rooms,
            capacity_prices: vec![0.0; slots],
            queue: Vec::with_capacity(slots),
            knapsack: Knapsack::new(if node.problem.divisible { 0 } else { MOST_STATES }),
            rounding: node.problem.rounding(),
        }
    }

    /// Builds the working set from each client's arcs that cost less than its entry in `limits`.
    pub fn keep_arcs_under(&mut self, node: &Subproblem, limits: &[f64]) {
        self.set.rebuild(node, limits, self.capacitated);
        self.work += 3 * node.arcs.len() as u64;
    }

    /// Picks the best sites when each slot costs `opening` to open, and returns the sum of their values.
    pub fn pick(&mut self, prices: &[f64], opening: &[f64]) -> f64 {
        let by_count = self.pick_by_count(prices, opening);
        let Some(mut cover) = self.cover.take_if(|cover| !cover.is_met_by(&self.picked)) else { return by_count };
        // A site that is picked on an optimistic value may lose its place once that is exact.
        let total = loop {
            let total = cover.solve(&self.values, None, &mut self.work);
            let mut fell_short = false;
            for slot in cover.picked() {
                let hoped = self.values[slot];
                self.solve_slot(slot, prices, opening);
                fell_short |= self.values[slot] > hoped;
            }
            if !fell_short {
                break total;
            }
        };
        if total > by_count {
            self.picked.clear();
            self.picked.extend(cover.picked());
        }
        self.cover = Some(cover);
        total.max(by_count)
    }

    /// The sites that the last [`Self::pick`] found to hold the demand, if it has to look for such.
    pub fn selection(&self) -> Option<Vec<usize>> {
        let cover = self.cover.as_ref()?;
        let slots = if cover.is_met_by(&self.picked) { self.picked.clone() } else { cover.picked().collect() };
        let mut sites: Vec<usize> = slots.into_iter().map(|slot| self.sites[slot]).collect();
        sites.sort_unstable();
        Some(sites)
    }

    /// As [`Self::pick`], whether or not the sites can hold the demand. Free slots are picked from the lowest value up.
    pub fn pick_by_count(&mut self, prices: &[f64], opening: &[f64]) -> f64 {
        self.estimate(prices, opening);
        self.picked.clear();
        self.is_place_taken.fill(false);
        for slot in 0..self.fixed_open {
            self.solve_slot(slot, prices, opening);
            self.picked.push(slot);
        }
        for place in 0..self.forced.len() {
            (0..self.forced[place].len()).for_each(|size| self.solve_slot(self.forced[place][size], prices, opening));
            let best = self.forced[place].iter().copied().min_by_key(|&slot| rank(self.values[slot]));
            best.into_iter().for_each(|slot| self.pick_slot(slot));
        }

        let mut queue = std::mem::take(&mut self.queue);
        queue.clear();
        queue.extend((self.fixed_open..self.sites.len()).map(|slot| Reverse((rank(self.values[slot]), slot as u32))));
        let mut queue = BinaryHeap::from(queue);
        while self.picked.len() < self.fixed_open + self.vacancies.most
            && let Some(Reverse((_, slot))) = queue.pop()
        {
            let (slot, hoped) = (slot as usize, self.values[slot as usize]);
            if hoped >= 0.0 && self.picked.len() >= self.fixed_open + self.vacancies.least {
                break;
            }
            if self.places.get(slot).is_some_and(|&place| self.is_place_taken[place]) {
                continue;
            }
            self.solve_slot(slot, prices, opening);
            if self.values[slot] > hoped {
                queue.push(Reverse((rank(self.values[slot]), slot as u32)));
            } else {
                self.pick_slot(slot);
            }
        }
        self.queue = queue.into_vec();
        self.picked.iter().map(|&slot| self.rounding.down(self.values[slot])).sum()
    }

    fn pick_slot(&mut self, slot: usize) {
        self.picked.push(slot);
        self.places.get(slot).into_iter().for_each(|&place| self.is_place_taken[place] = true);
    }

    /// Gives every slot its optimistic value, and forgets which were solved.
    pub fn estimate(&mut self, prices: &[f64], opening: &[f64]) {
        self.set.earnings(prices, &self.capacity_prices, &self.surcharges, &mut self.earnings);
        self.work += (self.set.len() + 8 * self.sites.len() + 4 * prices.len()) as u64;
        for (slot, opening) in opening.iter().enumerate() {
            if self.capacity_prices[slot] > 0.0 {
                self.earnings[slot] += self.capacity_prices[slot] * self.rooms[slot];
            }
            self.earnings[slot] = self.rounding.up(self.earnings[slot]);
            self.values[slot] = opening - self.earnings[slot];
        }
        self.taken.clear();
        self.taken_by.fill(None);
    }

    /// Works out which arcs a slot takes, and makes its value exact, unless that is done already.
    pub fn solve_slot(&mut self, slot: usize, prices: &[f64], opening: &[f64]) {
        if self.taken_by[slot].is_some() {
            return;
        }
        let (set, first, surcharge) = (&self.set, self.taken.len(), self.surcharges[slot]);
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
        let is_full = || self.rooms[slot].is_finite() && load() > self.rooms[slot];
        if self.capacity_prices[slot] + surcharge > 0.0 || !self.penalties.is_empty() || is_full() {
            let item = |id: u32| {
                let (place, weight) = (id as usize, set.demands[id as usize]);
                Item::new(prices[set.clients[place] as usize] - set.costs[place] - surcharge * weight, weight, id)
            };
            self.knapsack.items.clear();
            self.knapsack.items.extend(self.taken.drain(first..).map(item).filter(|item| item.profit > 0.0));
            let enough = self.thresholds.get(slot).copied().unwrap_or(0.0);
            let mut packed = self.knapsack.solve(self.rooms[slot], enough, &mut self.taken);
            self.work += std::mem::take(&mut self.knapsack.work);
            let (client, site) = (|place: &u32| set.clients[*place as usize] as usize, self.clients + self.sites[slot]);
            if !self.penalties.is_empty()
                && packed.ceiling > enough
                && self.penalties.are_due(self.taken[first..].iter().map(client).chain([site]))
            {
                self.taken.truncate(first);
                let items = self.knapsack.items.iter().map(|item| (*item, client(&item.id)));
                let (ceiling, work) = self.penalties.solve(items, site, self.rooms[slot], enough, &mut self.taken);
                // Penalties are taken from sums as large as the LP bound without them: at most twice the ceiling.
                packed.ceiling = packed.ceiling.min(ceiling + self.rounding.error(2.0 * packed.ceiling));
                self.work += work;
            }
            (self.earnings[slot], self.capacity_prices[slot]) = (self.rounding.up(packed.ceiling), packed.price);
            self.values[slot] = opening[slot] - self.earnings[slot];
        }
        self.taken_by[slot] = Some((first as u32, self.taken.len() as u32));
    }

    /// The pattern of a solved slot, if it takes anyone.
    pub fn pattern(&self, problem: &Problem, slot: usize, sink_prices: &[f64]) -> Option<Pattern> {
        let (site, mut clients) =
            (self.sites[slot], self.taken(slot).map(|it| self.set.clients[it]).collect::<Box<[u32]>>());
        clients.sort_unstable();
        let cost = self.taken(slot).map(|place| self.set.costs[place]).sum();
        let load = clients.iter().map(|&client| problem.demand[client as usize]).sum();
        let sink = problem.sinks.as_ref().map_or(0, |sinks| sinks.cheapest(site, sink_prices).0);
        (!clients.is_empty()).then_some(Pattern { site, sink, clients, cost, load })
    }

    /// The places in the working set of the arcs that a solved slot takes.
    pub fn taken(&self, slot: usize) -> impl Iterator<Item = usize> + Clone {
        let (first, end) = self.taken_by[slot].unwrap_or_default();
        self.taken[first as usize..end as usize].iter().map(|&place| place as usize)
    }
}
