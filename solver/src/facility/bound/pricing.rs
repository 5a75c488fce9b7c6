//! The Lagrangian subproblem: the best answer when clients pay prices and nobody has to be served.
//!
//! Each site takes the clients whose price exceeds their cost, or the best knapsack of them if they do not all fit.
//! Its **value** is what it costs to open, less what it earns. Then on each level the sites of lowest value are picked, one
//! size to a place and as many as the count allows, or else the cheapest that [`cover`](super::cover) the demand.
//!
//! Knapsacks are dear, so every site first gets an optimistic value from one vectorised pass, and its knapsack is solved
//! only if that value would get it picked. Earnings are rounded up and values down, so a wrong pick cannot raise the bound.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::cover::Cover;
use super::knapsack::{Item, Knapsack};
use super::pattern::Pattern;
use super::penalties::Penalties;
use super::working_set::WorkingSet;
use crate::facility::problem::{Count, Level};
use crate::facility::variables::Subproblem;
use crate::rounding::Rounding;

/// A site's knapsack that must keep more states than this settles for a bound.
const MOST_STATES: usize = 256;

/// Solves the subproblem again and again without allocating. All is indexed by **slot**: a site's place in
/// [`Subproblem::available`].
pub(crate) struct Pricer {
    pub set: WorkingSet,
    /// For each slot, its site.
    pub sites: Vec<usize>,
    /// Whether it matters which clients a site takes, and not only what it earns.
    pub tracks_flows: bool,
    /// For each slot, its cheapest sink, and what it pays there for each unit.
    pub sink_of: Vec<usize>,
    pub surcharges: Vec<f64>,
    /// For each slot, a ceiling on what it can earn. It is exact for those solved, unless a knapsack was cut short.
    pub earnings: Vec<f64>,
    /// For each slot, its cost of opening less its earnings.
    pub values: Vec<f64>,
    /// For each slot, what a unit of its capacity was worth when last solved. Any such price gives a valid ceiling.
    pub capacity_prices: Vec<f64>,
    /// For each slot, the earnings up to which its best pattern is of no interest. Empty if all are.
    pub thresholds: Vec<f64>,
    /// The slots picked, those fixed open first.
    pub picked: Vec<usize>,
    /// For each [`Level`], its free slots and how many of them may be picked.
    pub levels: [(Range<usize>, Count); 2],
    /// For each slot, the first that is a size of the same place.
    pub place_of: Vec<usize>,
    pub cover: Option<Cover>,
    pub penalties: Penalties,
    /// The steps of work done so far.
    pub work: u64,
    /// The items that the solved slots take, as places in the working set, and each slot's share of them.
    taken: Vec<u32>,
    takings: Vec<Option<Taking>>,
    /// For each slot, its room, or infinity if it cannot overflow.
    rooms: Vec<f64>,
    is_place_taken: Vec<bool>,
    /// `(value, slot)` of the free slots.
    queue: Vec<Reverse<(i64, u32)>>,
    knapsack: Knapsack,
    clients: usize,
    /// Clients may be split, so every knapsack is the continuous one.
    split: bool,
    rounding: Rounding,
}

/// What a solved slot takes: a range of [`Pricer::taken`], of whose last item it may take only a share.
#[derive(Clone, Copy, Default)]
struct Taking {
    first: u32,
    end: u32,
    last_share: f64,
}

/// An integer that sorts as `value` does.
fn rank(value: f64) -> i64 {
    let bits = value.to_bits() as i64;
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}

impl Pricer {
    pub fn new(node: &Subproblem, tracks_flows: bool, has_site_knapsack: bool) -> Self {
        let problem = node.problem;
        let sites: Vec<usize> = node.available().collect();
        let slots = sites.len();
        let takes_transfers = |site: usize| node.domain.has_free_plants() && problem.level_of(site) == Level::Second;
        let room = |&site: &usize| {
            if node.can_overflow(site) || takes_transfers(site) { node.domain.room[site] } else { f64::INFINITY }
        };
        let first_free = node.open.len();
        let first_plant = first_free + node.free.len();
        let mut place_of: Vec<usize> = (0..slots).collect();
        for slot in (first_free + 1..slots).filter(|&slot| slot != first_plant) {
            if problem.place_of[sites[slot]] == problem.place_of[sites[slot - 1]] {
                place_of[slot] = place_of[slot - 1];
            }
        }
        Self {
            set: WorkingSet::default(),
            tracks_flows,
            sink_of: vec![0; slots],
            surcharges: vec![0.0; slots],
            earnings: vec![0.0; slots],
            values: vec![0.0; slots],
            capacity_prices: vec![0.0; slots],
            thresholds: Vec::new(),
            picked: Vec::with_capacity(slots),
            levels: [
                (first_free..first_plant, node.vacancies()),
                (first_plant..slots, node.vacancies_on(Level::Second)),
            ],
            place_of,
            cover: has_site_knapsack.then(|| Cover::new(node)),
            penalties: Penalties::new(Knapsack::new(MOST_STATES)),
            work: 0,
            taken: Vec::with_capacity(4 * problem.clients()),
            takings: vec![None; slots],
            rooms: sites.iter().map(room).collect(),
            is_place_taken: vec![false; slots],
            queue: Vec::with_capacity(slots),
            knapsack: Knapsack::new(MOST_STATES),
            clients: problem.clients(),
            split: problem.split,
            rounding: problem.rounding(),
            sites,
        }
    }

    /// Builds the working set from each client's arcs that cost less than its entry in `limits`.
    pub fn keep_arcs_under(&mut self, node: &Subproblem, limits: &[f64]) {
        self.set.rebuild(node, limits, self.tracks_flows);
        self.work += 3 * node.arcs.len() as u64;
    }

    /// Picks the best sites when each slot costs `opening` to open, and returns the sum of their values. They must have had
    /// their [estimates](Self::estimate).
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

    /// As [`Self::pick`], whether or not the sites can hold the demand.
    pub fn pick_by_count(&mut self, prices: &[f64], opening: &[f64]) -> f64 {
        self.picked.clear();
        self.is_place_taken.fill(false);
        for slot in 0..self.levels[Level::First].0.start {
            self.solve_slot(slot, prices, opening);
            self.picked.push(slot);
        }
        for (slots, vacancies) in self.levels.clone() {
            self.pick_lowest(slots, vacancies, prices, opening);
        }
        self.picked.iter().map(|&slot| self.rounding.down(self.values[slot])).sum()
    }

    /// Picks among one level's free `slots`, from the lowest value up.
    fn pick_lowest(&mut self, slots: Range<usize>, vacancies: Count, prices: &[f64], opening: &[f64]) {
        let mut queue = std::mem::take(&mut self.queue);
        queue.clear();
        queue.extend(slots.map(|slot| Reverse((rank(self.values[slot]), slot as u32))));
        let mut queue = BinaryHeap::from(queue);
        let mut picks = 0;
        while picks < vacancies.most
            && let Some(Reverse((_, slot))) = queue.pop()
        {
            let slot = slot as usize;
            let hoped = self.values[slot];
            if hoped >= 0.0 && picks >= vacancies.least {
                break;
            }
            if self.is_place_taken[self.place_of[slot]] {
                continue;
            }
            self.solve_slot(slot, prices, opening);
            if self.values[slot] > hoped {
                queue.push(Reverse((rank(self.values[slot]), slot as u32)));
            } else {
                self.picked.push(slot);
                self.is_place_taken[self.place_of[slot]] = true;
                picks += 1;
            }
        }
        self.queue = queue.into_vec();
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
        self.takings.fill(None);
    }

    /// Brings the values up to date with new costs of `opening`.
    pub fn revalue(&mut self, opening: &[f64]) {
        for ((value, opening), earnings) in self.values.iter_mut().zip(opening).zip(&self.earnings) {
            *value = opening - earnings;
        }
    }

    /// Works out which items a slot takes, and makes its value exact, unless that is done already.
    pub fn solve_slot(&mut self, slot: usize, prices: &[f64], opening: &[f64]) {
        if self.takings[slot].is_some() {
            return;
        }
        let set = &self.set;
        let first = self.taken.len();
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
        let mut last_share = 1.0;
        if self.capacity_prices[slot] + self.surcharges[slot] > 0.0 || !self.penalties.is_empty() || is_full() {
            last_share = self.solve_knapsack(slot, first, prices);
            self.values[slot] = opening[slot] - self.earnings[slot];
        }
        self.takings[slot] = Some(Taking { first: first as u32, end: self.taken.len() as u32, last_share });
    }

    /// Narrows the items from `first` on to the best that fit. Returns the share that is taken of the last.
    fn solve_knapsack(&mut self, slot: usize, first: usize, prices: &[f64]) -> f64 {
        let set = &self.set;
        let surcharge = self.surcharges[slot];
        let room = self.rooms[slot];
        let item = |id: u32| {
            let place = id as usize;
            let weight = set.demands[place];
            Item::new(prices[set.clients[place] as usize] - set.costs[place] - surcharge * weight, weight, id)
        };
        self.knapsack.items.clear();
        self.knapsack.items.extend(self.taken.drain(first..).map(item).filter(|item| item.profit > 0.0));
        let enough = self.thresholds.get(slot).copied().unwrap_or(0.0);
        let mut packed = if self.split || set.is_divisible(slot) {
            self.knapsack.solve_continuous(room, &mut self.taken)
        } else {
            self.knapsack.solve(room, enough, &mut self.taken)
        };
        self.work += std::mem::take(&mut self.knapsack.work);

        let client = |place: &u32| set.clients[*place as usize] as usize;
        let site = self.clients + self.sites[slot];
        if !self.penalties.is_empty()
            && packed.ceiling > enough
            && self.penalties.are_due(self.taken[first..].iter().map(client).chain([site]))
        {
            self.taken.truncate(first);
            let items = self.knapsack.items.iter().map(|item| (*item, client(&item.id)));
            let (ceiling, work) = self.penalties.solve(items, site, room, enough, &mut self.taken);
            // Penalties are taken from sums as large as the LP bound without them: at most twice the ceiling.
            packed.ceiling = packed.ceiling.min(ceiling + self.rounding.error(2.0 * packed.ceiling));
            self.work += work;
        }
        self.earnings[slot] = self.rounding.up(packed.ceiling);
        self.capacity_prices[slot] = packed.price;
        packed.last_share
    }

    /// The pattern of a solved slot, if it takes anyone.
    pub fn pattern(&self, slot: usize) -> Option<Pattern> {
        let places = || self.taken(slot).map(|(place, _)| place);
        let mut clients: Box<[u32]> = places().map(|place| self.set.clients[place]).collect();
        clients.sort_unstable();
        let cost = places().map(|place| self.set.costs[place]).sum();
        let load = places().map(|place| self.set.demands[place]).sum();
        (!clients.is_empty()).then_some(Pattern { site: self.sites[slot], clients, cost, load })
    }

    /// The items that a solved slot takes, as places in the working set, each with the share of it.
    pub fn taken(&self, slot: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
        let Taking { first, end, last_share } = self.takings[slot].unwrap_or_default();
        let items = &self.taken[first as usize..end as usize];
        let share = move |index: usize| if index + 1 == items.len() { last_share } else { 1.0 };
        items.iter().enumerate().map(move |(index, &place)| (place as usize, share(index)))
    }
}
