//! The 0-1 knapsack: which clients a site should take when it cannot take all that would pay.
//!
//! Sort the items by profit per unit of weight and take them until one does not fit: the **critical item**. Taking a
//! fraction of it gives the LP bound. The best whole choice differs from this greedy one in a few items near the
//! critical one, so a depth-first search works outwards from there. Weights are real numbers and are never rounded.

/// A search that takes more steps settles for the LP bound.
const MOST_STEPS: u32 = 400;

#[derive(Clone, Copy, Debug)]
pub(super) struct Item {
    /// Above zero.
    pub profit: f64,
    pub weight: f64,
    /// `profit / weight`, filled in by [`Knapsack::solve`].
    pub ratio: f64,
    /// The caller's name for it.
    pub id: u32,
}

pub(super) struct Packed {
    /// No choice earns more. Unless the search was cut short, the chosen items earn exactly this.
    pub ceiling: f64,
    /// The critical item's ratio: what a unit of capacity is worth.
    pub price: f64,
}

/// A solver that keeps its memory from one knapsack to the next.
#[derive(Default)]
pub(super) struct Knapsack {
    pub items: Vec<Item>,
    capacity: f64,
    best: f64,
    /// The items in which the current choice, and the best one, differ from the greedy choice.
    flips: Vec<usize>,
    best_flips: Vec<usize>,
    steps: u32,
}

impl Knapsack {
    /// Solves for [`Self::items`], and appends the ids of those chosen to `chosen`.
    pub fn solve(&mut self, capacity: f64, chosen: &mut Vec<u32>) -> Packed {
        let (mut profit, mut weight) =
            self.items.iter().fold((0.0, 0.0), |sum, item| (sum.0 + item.profit, sum.1 + item.weight));
        if weight <= capacity {
            chosen.extend(self.items.iter().map(|item| item.id));
            return Packed { ceiling: profit, price: 0.0 };
        }
        self.items.iter_mut().for_each(|item| item.ratio = item.profit / item.weight);
        self.items.sort_unstable_by(|a, b| b.ratio.total_cmp(&a.ratio));
        (profit, weight) = (0.0, 0.0);
        let mut critical = 0;
        while critical + 1 < self.items.len() && weight + self.items[critical].weight <= capacity {
            profit += self.items[critical].profit;
            weight += self.items[critical].weight;
            critical += 1;
        }
        (self.capacity, self.best, self.steps) = (capacity, profit, 0);
        self.flips.clear();
        self.best_flips.clear();
        self.search(profit, weight, critical, critical);

        let kept = (0..critical).filter(|place| !self.best_flips.contains(place));
        let added = self.best_flips.iter().copied().filter(|&place| place >= critical);
        chosen.extend(kept.chain(added).map(|place| self.items[place].id));
        let price = self.items[critical].ratio;
        let ceiling = if self.steps < MOST_STEPS { self.best } else { profit + price * (capacity - weight) };
        Packed { ceiling, price }
    }

    /// Items before `inside` are still in and may be dropped. Items from `outside` on are out and may be added.
    fn search(&mut self, profit: f64, weight: f64, inside: usize, outside: usize) {
        self.steps += 1;
        let slack = self.capacity - weight;
        if slack >= 0.0 {
            if profit > self.best {
                self.best = profit;
                self.best_flips.clone_from(&self.flips);
            }
            for place in outside..self.items.len() {
                let item = self.items[place];
                if profit + slack * item.ratio <= self.best || self.steps >= MOST_STEPS {
                    return;
                }
                self.flips.push(place);
                self.search(profit + item.profit, weight + item.weight, inside, place + 1);
                self.flips.pop();
            }
        } else {
            for place in (0..inside).rev() {
                let item = self.items[place];
                if profit + slack * item.ratio <= self.best || self.steps >= MOST_STEPS {
                    return;
                }
                self.flips.push(place);
                self.search(profit - item.profit, weight - item.weight, place, outside);
                self.flips.pop();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ceiling_is_never_below_the_best_subset_and_usually_equals_it() {
        let (mut random, mut knapsack, mut exact) = (fastrand::Rng::with_seed(7), Knapsack::default(), 0);
        for _ in 0..500 {
            let item =
                |id| Item { profit: 0.1 + random.f64(), weight: f64::from(random.u8(0..9)) * 0.7, ratio: 0.0, id };
            let items: Vec<Item> = (0..10).map(item).collect();
            let capacity = 20.0 * random.f64();
            let total = |ids: &[u32]| {
                ids.iter().map(|&id| items[id as usize]).fold((0.0, 0.0), |s, i| (s.0 + i.profit, s.1 + i.weight))
            };
            let subsets = (0..1024).map(|set| total(&(0..10).filter(|id| set >> id & 1 == 1).collect::<Vec<u32>>()));
            let best = subsets.filter(|&(_, weight)| weight <= capacity).map(|(profit, _)| profit).fold(0.0, f64::max);

            knapsack.items.clone_from(&items);
            let mut chosen = Vec::new();
            let ceiling = knapsack.solve(capacity, &mut chosen).ceiling;
            let (profit, weight) = total(&chosen);
            assert!(ceiling >= best - 1e-9 && weight <= capacity + 1e-9);
            exact += usize::from((ceiling - profit).abs() < 1e-9);
        }
        assert!(exact > 490);
    }
}
