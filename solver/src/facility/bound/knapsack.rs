//! The 0-1 knapsack: which clients a site should take when it cannot take all that would pay.
//!
//! Sort the items by profit per unit of weight and take them until one does not fit: the **critical item**. Taking a
//! fraction of it gives the LP bound. The best whole choice differs from this greedy one in a few items near the
//! critical one, so a dynamic program works outwards from there, an item at a time. It keeps each **state**, a set
//! of items, that no lighter one matches and that could still beat the best: the expanding core of Pisinger (1997).
//! Weights are real numbers and are never rounded.

use crate::facility::problem::KNAPSACK_CORE;
use crate::kernels::max;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Item {
    /// Above zero.
    pub profit: f64,
    pub weight: f64,
    /// `profit / weight`.
    pub ratio: f64,
    /// The caller's name for it.
    pub id: u32,
}

impl Item {
    pub fn new(profit: f64, weight: f64, id: u32) -> Self {
        Self { profit, weight, ratio: profit / weight, id }
    }
}

pub(crate) struct Packed {
    /// No choice earns more. Unless the program was cut short, the chosen items earn exactly this.
    pub ceiling: f64,
    /// The critical item's ratio: what a unit of capacity is worth.
    pub price: f64,
    /// How much is taken of the last item chosen.
    pub last_share: f64,
}

/// A set of items, which need not fit yet.
#[derive(Clone, Copy)]
struct State {
    profit: f64,
    weight: f64,
    /// Bit `i` says that it differs from the greedy choice in item `core[i]`.
    flips: u64,
}

/// A solver that keeps its memory from one knapsack to the next.
#[derive(Default)]
pub(crate) struct Knapsack {
    pub items: Vec<Item>,
    /// The steps of work done so far.
    pub work: u64,
    /// A program that must keep more states than this settles for a bound.
    most_states: usize,
    /// The items considered for flipping, in order.
    core: Vec<usize>,
    /// From the lightest up, and so from the least profitable up.
    states: Vec<State>,
    merged: Vec<State>,
}

impl Knapsack {
    pub fn new(most_states: usize) -> Self {
        Self { most_states, ..Self::default() }
    }

    /// Solves for [`Self::items`] when any share of one may be taken, and appends the ids of those chosen to `chosen`.
    pub fn solve_continuous(&mut self, capacity: f64, chosen: &mut Vec<u32>) -> Packed {
        let Some((greedy, critical)) = self.find_critical(capacity) else { return self.take_all(chosen) };
        chosen.extend(self.items[..=critical].iter().map(|item| item.id));
        let Item { ratio, weight, .. } = self.items[critical];
        let left = capacity - greedy.weight;
        Packed { ceiling: greedy.profit + ratio * left, price: ratio, last_share: left / weight }
    }

    fn take_all(&self, chosen: &mut Vec<u32>) -> Packed {
        chosen.extend(self.items.iter().map(|item| item.id));
        Packed { ceiling: self.items.iter().map(|item| item.profit).sum(), price: 0.0, last_share: 1.0 }
    }

    /// Sorts the items, and returns the greedy choice and the place of the critical item. `None` if they all fit.
    fn find_critical(&mut self, capacity: f64) -> Option<(State, usize)> {
        if self.items.iter().map(|item| item.weight).sum::<f64>() <= capacity {
            return None;
        }
        self.work += 30 * self.items.len() as u64;
        self.items.sort_unstable_by(|a, b| b.ratio.total_cmp(&a.ratio));
        let mut greedy = State { profit: 0.0, weight: 0.0, flips: 0 };
        let mut critical = 0;
        while critical + 1 < self.items.len() && greedy.weight + self.items[critical].weight <= capacity {
            greedy.profit += self.items[critical].profit;
            greedy.weight += self.items[critical].weight;
            critical += 1;
        }
        Some((greedy, critical))
    }

    /// Solves for [`Self::items`], and appends the ids of those chosen to `chosen`. Only profits above `enough` are of
    /// interest: if there is none, the ceiling may be as high as that and the choice a poor one.
    pub fn solve(&mut self, capacity: f64, enough: f64, chosen: &mut Vec<u32>) -> Packed {
        let Some((greedy, critical)) = self.find_critical(capacity) else { return self.take_all(chosen) };
        let (best, ceiling) = self.improve(greedy, critical, capacity, enough);

        let flipped = || self.core.iter().enumerate().filter(|&(bit, _)| best.flips >> bit & 1 == 1).map(|(_, &at)| at);
        let first = chosen.len();
        chosen.extend(self.items[..critical].iter().map(|item| item.id));
        // Dropped items come in descending order, so each is still where it was put.
        for place in flipped().filter(|&place| place < critical) {
            chosen.swap_remove(first + place);
        }
        chosen.extend(flipped().filter(|&place| place >= critical).map(|place| self.items[place].id));
        Packed { ceiling, price: self.items[critical].ratio, last_share: 1.0 }
    }

    /// Returns the best choice found, and a ceiling on any other.
    fn improve(&mut self, greedy: State, critical: usize, capacity: f64, enough: f64) -> (State, f64) {
        let count = self.items.len();
        let price = self.items[critical].ratio;
        let lp_bound = greedy.profit + price * (capacity - greedy.weight);
        self.core.clear();
        if lp_bound <= enough {
            return (greedy, lp_bound);
        }
        self.states.clear();
        self.states.push(greedy);
        // Items before `inside` are in every choice so far, and those from `outside` on are in none.
        let mut inside = critical;
        let mut outside = critical;
        let mut best = greedy;
        let mut ceiling = lp_bound;
        while !self.states.is_empty() && (inside > 0 || outside < count) {
            if self.states.len() > self.most_states || self.core.len() == KNAPSACK_CORE {
                return (best, ceiling.max(best.profit).max(enough));
            }
            let adding = inside == 0 || (outside < count && outside - critical <= critical - inside);
            let (place, sign) = if adding { (outside, 1.0) } else { (inside - 1, -1.0) };
            (inside, outside) = (inside.min(place), outside.max(place + 1));
            let item = self.items[place];
            if lp_bound - (item.profit - price * item.weight).abs() <= max(best.profit, enough) {
                continue;
            }
            self.merge(State { profit: sign * item.profit, weight: sign * item.weight, flips: 1 << self.core.len() });
            self.core.push(place);
            let fitting = self.states.partition_point(|state| state.weight <= capacity);
            best = self.states[..fitting].last().copied().filter(|state| state.profit > best.profit).unwrap_or(best);

            // Room can be filled at no better than the next item's ratio, and freed at no less than the last one's.
            let filling = self.items.get(outside).map_or(0.0, |item| item.ratio);
            let freeing = inside.checked_sub(1).map_or(f64::INFINITY, |place| self.items[place].ratio);
            ceiling = best.profit;
            self.states.retain(|state| {
                let slack = capacity - state.weight;
                let hope = state.profit + slack * if slack >= 0.0 { filling } else { freeing };
                ceiling = max(ceiling, hope);
                hope > max(best.profit, enough)
            });
        }
        (best, best.profit.max(enough))
    }

    /// Adds each choice again with `change` made, and drops those that a lighter one matches.
    fn merge(&mut self, change: State) {
        let changed = |state: State| State {
            profit: state.profit + change.profit,
            weight: state.weight + change.weight,
            flips: state.flips | change.flips,
        };
        let old = &self.states;
        let merged = &mut self.merged;
        self.work += 20 + 8 * old.len() as u64;
        merged.clear();
        let mut plain = 0;
        let mut altered = 0;
        while plain < old.len() || altered < old.len() {
            let take_plain =
                altered == old.len() || (plain < old.len() && old[plain].weight <= changed(old[altered]).weight);
            let next = if take_plain { old[plain] } else { changed(old[altered]) };
            (plain, altered) = (plain + usize::from(take_plain), altered + usize::from(!take_plain));
            match merged.last_mut() {
                Some(last) if next.profit <= last.profit => {}
                Some(last) if next.weight == last.weight => *last = next,
                _ => merged.push(next),
            }
        }
        std::mem::swap(&mut self.states, &mut self.merged);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ceiling_is_never_below_the_best_subset_and_usually_equals_it() {
        let mut random = fastrand::Rng::with_seed(7);
        let mut knapsack = Knapsack::new(256);
        let mut exact = 0;
        for _ in 0..500 {
            let item = |id| Item::new(0.1 + random.f64(), f64::from(random.u8(0..9)) * 0.7, id);
            let items: Vec<Item> = (0..10).map(item).collect();
            let capacity = 20.0 * random.f64();
            let total = |ids: &[u32]| {
                ids.iter().map(|&id| items[id as usize]).fold((0.0, 0.0), |s, i| (s.0 + i.profit, s.1 + i.weight))
            };
            let subsets = (0..1024).map(|set| total(&(0..10).filter(|id| set >> id & 1 == 1).collect::<Vec<u32>>()));
            let best = subsets.filter(|&(_, weight)| weight <= capacity).map(|(profit, _)| profit).fold(0.0, f64::max);

            knapsack.items.clone_from(&items);
            let mut chosen = Vec::new();
            let ceiling = knapsack.solve(capacity, 0.0, &mut chosen).ceiling;
            let (profit, weight) = total(&chosen);
            assert!(ceiling >= best - 1e-9 && weight <= capacity + 1e-9);
            exact += usize::from((ceiling - profit).abs() < 1e-9);
        }
        assert!(exact > 490);
    }
}
