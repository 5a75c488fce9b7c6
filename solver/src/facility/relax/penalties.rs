//! A knapsack that pays a penalty for taking two members of a [subset-row cut](super::subset_rows).
//!
//! Penalties tie items together, which a dynamic program cannot follow. So a small branch-and-bound decides the **tied** items,
//! depth first and in order of profit per weight, after Horowitz and Sahni (1974). Its bound is the LP's, as if later items paid
//! nothing. At its leaves an ordinary [`knapsack`](super::knapsack) fills what room is left with the others.

use super::knapsack::{Item, Knapsack};
use super::subset_rows::SubsetRow;

/// A search that takes more work than this settles for a bound.
const MOST_WORK: u64 = 500_000;

#[derive(Default)]
pub(super) struct Penalties {
    amounts: Vec<f64>,
    /// For each member, the cuts that it is in. Empty if there are no penalties.
    cuts_of: Vec<Vec<u32>>,
    /// For each cut, how many of its members are taken.
    taken: Vec<u8>,
    /// The items in order of profit per weight, each with its member if it is tied.
    items: Vec<(Item, Option<usize>)>,
    knapsack: Knapsack,
    path: Vec<u32>,
    best_path: Vec<u32>,
    best: f64,
    /// The highest bound of any branch that was not searched.
    unsearched: f64,
    work: u64,
}

impl Penalties {
    pub fn new(knapsack: Knapsack) -> Self {
        Self { knapsack, ..Self::default() }
    }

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
        self.items.extend(items.map(|(item, member)| (item, Some(member))));
        self.items.sort_unstable_by(|a, b| b.0.ratio.total_cmp(&a.0.ratio));
        self.take(site);
        self.untie();
        self.best_path.clear();
        (self.best, self.unsearched, self.work) = (enough.max(0.0), 0.0, 40 * self.items.len() as u64);
        self.search(0, 0.0, room);
        self.put_back(site);
        chosen.extend(&self.best_path);
        (self.best.max(self.unsearched), self.work)
    }

    /// Frees each item whose cuts have no other member here.
    fn untie(&mut self) {
        let members: Vec<usize> = self.items.iter().filter_map(|&(_, member)| member).collect();
        members.iter().for_each(|&member| _ = self.take(member));
        for (_, member) in &mut self.items {
            member.take_if(|member| self.cuts_of[*member].iter().all(|&cut| self.taken[cut as usize] < 2));
        }
        members.into_iter().for_each(|member| self.put_back(member));
    }

    /// Decides the tied items from `first` on.
    fn search(&mut self, first: usize, earned: f64, room: f64) {
        for next in first..=self.items.len() {
            let tied = match self.items.get(next) {
                Some(&(item, Some(member))) if item.weight <= room => Some((item, member)),
                Some(_) => continue,
                None => None,
            };
            let bound = earned + self.fill(next, room);
            if bound <= self.best {
                return;
            } else if self.work > MOST_WORK {
                return self.unsearched = self.unsearched.max(bound);
            }
            let Some((item, member)) = tied else { return self.finish(earned, room) };
            let paid = self.take(member);
            self.path.push(item.id);
            self.search(next + 1, earned + (item.profit - paid), room - item.weight);
            self.path.pop();
            self.put_back(member);
        }
    }

    /// What the free items, and the tied ones from `first` on, earn in so much room if they may be cut and pay no penalties.
    fn fill(&mut self, first: usize, whole_room: f64) -> f64 {
        let (mut earned, mut room) = (0.0, whole_room);
        self.work += 10 + self.items.len() as u64;
        let (before, after) = self.items.split_at(first);
        for (item, _) in before.iter().filter(|(_, member)| member.is_none()).chain(after) {
            if item.weight <= room {
                (earned, room) = (earned + item.profit, room - item.weight);
            } else if item.weight <= whole_room {
                return earned + room * item.ratio;
            }
        }
        earned
    }

    /// Fills the room that the tied items have left.
    fn finish(&mut self, earned: f64, room: f64) {
        let free = self.items.iter().filter(|(item, member)| member.is_none() && item.weight <= room);
        self.knapsack.items.clear();
        self.knapsack.items.extend(free.map(|(item, _)| item));
        let (tied, enough) = (self.path.len(), self.best - earned);
        let packed = self.knapsack.solve(room, enough, &mut self.path);
        self.work += std::mem::take(&mut self.knapsack.work);
        self.unsearched = self.unsearched.max(earned + packed.ceiling);
        if packed.profit > enough {
            self.best = earned + packed.profit;
            self.best_path.clone_from(&self.path);
        }
        self.path.truncate(tied);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_the_best_subset() {
        let (mut random, mut penalties, site) = (fastrand::Rng::with_seed(2), Penalties::new(Knapsack::new(256)), 9);
        for count in (1..7).cycle().take(600) {
            let items: Vec<Item> = (0..9).map(|id| Item::new(0.01 + random.f64(), 0.1 + random.f64(), id)).collect();
            let cut = |_| (SubsetRow(random.choose_multiple(0..=site, 3).try_into().unwrap()), random.f64());
            let (cuts, room): (Vec<(SubsetRow, f64)>, f64) = ((0..count).map(cut).collect(), 5.0 * random.f64());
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
