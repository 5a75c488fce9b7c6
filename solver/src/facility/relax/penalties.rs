//! A knapsack that pays a penalty for taking two members of a [subset-row cut](super::subset_rows).
//!
//! Penalties tie items together, which a dynamic program cannot follow. So this is a small branch-and-bound of its own, depth
//! first and in order of profit per weight, after Horowitz and Sahni (1974). Its bound is the LP's, as if later
//! items paid nothing.

use super::knapsack::Item;
use super::subset_rows::SubsetRow;

/// A search that takes more steps than this settles for a bound.
const MOST_STEPS: u64 = 20_000;

#[derive(Default)]
pub(super) struct Penalties {
    amounts: Vec<f64>,
    /// For each member, the cuts that it is in. Empty if there are no penalties.
    cuts_of: Vec<Vec<u32>>,
    /// For each cut, how many of its members are taken.
    taken: Vec<u8>,
    /// The items, each with its member.
    items: Vec<(Item, usize)>,
    path: Vec<u32>,
    best_path: Vec<u32>,
    best: f64,
    /// The highest bound of any branch that was not searched.
    unsearched: f64,
    steps: u64,
}

impl Penalties {
    /// Sets the cuts and their penalties, among so many `members`.
    pub fn set(&mut self, cuts: &[(SubsetRow, f64)], members: usize) {
        self.amounts.clear();
        self.cuts_of.iter_mut().for_each(Vec::clear);
        for (cut, amount) in cuts.iter().filter(|(_, amount)| *amount > 0.0) {
            self.cuts_of.resize(members, Vec::new());
            cut.0.iter().for_each(|&member| self.cuts_of[member].push(self.amounts.len() as u32));
            self.amounts.push(*amount);
        }
        self.taken.resize(self.amounts.len(), 0);
    }

    pub fn is_empty(&self) -> bool {
        self.amounts.is_empty()
    }

    /// Whether a pattern with these members pays any.
    pub fn are_due(&mut self, members: impl Iterator<Item = usize> + Clone) -> bool {
        let paid: f64 = members.clone().map(|member| self.take(member)).sum();
        members.for_each(|member| self.put_back(member));
        paid > 0.0
    }

    /// Takes a member, and returns the penalties that it brings on.
    fn take(&mut self, member: usize) -> f64 {
        let mut paid = 0.0;
        for &cut in &self.cuts_of[member] {
            self.taken[cut as usize] += 1;
            paid += if self.taken[cut as usize] == 2 { self.amounts[cut as usize] } else { 0.0 };
        }
        paid
    }

    fn put_back(&mut self, member: usize) {
        self.cuts_of[member].iter().for_each(|&cut| self.taken[cut as usize] -= 1);
    }

    /// Solves for `items` and their members, at the site that is the member `site`. Only earnings above `enough` are of
    /// interest. Appends the ids of those chosen, and returns a ceiling on the earnings and the work that took.
    pub fn solve(
        &mut self,
        items: impl Iterator<Item = (Item, usize)>,
        site: usize,
        room: f64,
        enough: f64,
        chosen: &mut Vec<u32>,
    ) -> (f64, u64) {
        self.items.clear();
        self.items.extend(items);
        self.items.sort_unstable_by(|a, b| b.0.ratio.total_cmp(&a.0.ratio));
        self.best_path.clear();
        (self.best, self.unsearched, self.steps) = (enough.max(0.0), 0.0, 0);
        self.take(site);
        self.search(0, 0.0, room);
        self.put_back(site);
        chosen.extend(&self.best_path);
        (self.best.max(self.unsearched), 30 * self.items.len() as u64 + 15 * self.steps)
    }

    fn search(&mut self, first: usize, earned: f64, room: f64) {
        if earned > self.best {
            self.best = earned;
            self.best_path.clone_from(&self.path);
        }
        for next in first..self.items.len() {
            self.steps += 1;
            let (item, member) = self.items[next];
            if item.weight > room {
                continue;
            }
            let bound = earned + self.fill(next, room);
            if bound <= self.best {
                return;
            } else if self.steps > MOST_STEPS {
                return self.unsearched = self.unsearched.max(bound);
            }
            let paid = self.take(member);
            self.path.push(item.id);
            self.search(next + 1, earned + (item.profit - paid), room - item.weight);
            self.path.pop();
            self.put_back(member);
        }
    }

    /// What the items from `first` on earn in so much `room`, if they may be cut and pay no penalties.
    fn fill(&self, first: usize, mut room: f64) -> f64 {
        let mut earned = 0.0;
        for (item, _) in &self.items[first..] {
            if item.weight > room {
                return earned + room * item.ratio;
            }
            (earned, room) = (earned + item.profit, room - item.weight);
        }
        earned
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_the_best_subset() {
        let (mut random, mut penalties, site) = (fastrand::Rng::with_seed(2), Penalties::default(), 9);
        for _ in 0..500 {
            let items: Vec<Item> = (0..9).map(|id| Item::new(0.01 + random.f64(), 0.1 + random.f64(), id)).collect();
            let cut = |_| (SubsetRow(random.choose_multiple(0..=site, 3).try_into().unwrap()), random.f64());
            let (cuts, room): (Vec<(SubsetRow, f64)>, f64) = ((0..6).map(cut).collect(), 5.0 * random.f64());
            let earnings = |set: usize| {
                let taken = || items.iter().filter(|item| set >> item.id & 1 == 1);
                let is_due = |cut: &SubsetRow| cut.0.iter().filter(|&&it| it == site || set >> it & 1 == 1).count() > 1;
                let paid: f64 = cuts.iter().filter(|(cut, _)| is_due(cut)).map(|(_, amount)| amount).sum();
                let fits = taken().map(|item| item.weight).sum::<f64>() <= room;
                if fits { taken().map(|item| item.profit).sum::<f64>() - paid } else { 0.0 }
            };
            let mut chosen = Vec::new();
            penalties.set(&cuts, site + 1);
            let (ceiling, _) =
                penalties.solve(items.iter().map(|it| (*it, it.id as usize)), site, room, 0.0, &mut chosen);
            assert!((ceiling - (0..512).map(earnings).fold(0.0, f64::max)).abs() < 1e-9);
            assert!((ceiling - earnings(chosen.iter().map(|id| 1 << id).sum())).abs() < 1e-9);
        }
    }
}
