//! A knapsack that pays a penalty for taking two members of a [subset-row cut](super::subset_rows).
//!
//! Penalties tie items together, which a dynamic program cannot follow. So a small branch-and-bound unties them. Once one
//! member of a cut is taken, its penalty can be shared out among the others, and the rest are ignored. That leaves an ordinary
//! [`knapsack`](super::knapsack), which is a bound. If its choice owes more than it was charged, the search branches on the
//! item that owes most.

use super::knapsack::{Item, Knapsack};
use super::subset_rows::SubsetRow;

/// The work that all searches at one set of penalties may take, so that a time limit holds. After that they settle for bounds.
const MOST_WORK: u64 = 5_000_000;

/// An item, and the member that it is.
type Tied = (Item, usize);

#[derive(Default)]
pub(crate) struct Penalties {
    amounts: Vec<f64>,
    /// For each member, the cuts that it is in. Empty if there are no penalties.
    cuts_of: Vec<Vec<usize>>,
    /// For each cut, how many of its members are taken, and how many are undecided.
    taken: Vec<u8>,
    undecided: Vec<u8>,
    knapsack: Knapsack,
    path: Vec<u32>,
    best_path: Vec<u32>,
    best: f64,
    /// The highest bound of any branch that was not searched.
    unsearched: f64,
    work: u64,
}

/// The items to take next. Unless they are forced, the search then goes on without them.
struct Branch {
    items: Vec<Tied>,
    is_forced: bool,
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
            for &member in &cut.0 {
                self.cuts_of[member].push(self.amounts.len());
            }
            self.amounts.push(*amount);
        }
        self.taken.resize(self.amounts.len(), 0);
        self.undecided.resize(self.amounts.len(), 0);
        self.work = 0;
    }

    pub fn is_empty(&self) -> bool {
        self.amounts.is_empty()
    }

    /// Whether a pattern with these members pays any.
    pub fn are_due(&mut self, members: impl Iterator<Item = usize> + Clone) -> bool {
        let paid: f64 = members.clone().map(|member| self.take(member)).sum();
        for member in members {
            self.put_back(member);
        }
        paid > 0.0
    }

    /// Takes a member, and returns the penalties that it brings on.
    fn take(&mut self, member: usize) -> f64 {
        let mut paid = 0.0;
        for &cut in &self.cuts_of[member] {
            self.taken[cut] += 1;
            paid += if self.taken[cut] == 2 { self.amounts[cut] } else { 0.0 };
        }
        paid
    }

    fn put_back(&mut self, member: usize) {
        for &cut in &self.cuts_of[member] {
            self.taken[cut] -= 1;
        }
    }

    /// Solves for `items` and their members, at the site that is the member `site`. Only earnings above `enough` are of
    /// interest. Appends the ids of those chosen, and returns a ceiling on the earnings and the work that took.
    pub fn solve(
        &mut self,
        items: impl Iterator<Item = Tied>,
        site: usize,
        room: f64,
        enough: f64,
        chosen: &mut Vec<u32>,
    ) -> (f64, u64) {
        let before = self.work;
        self.best_path.clear();
        (self.best, self.unsearched) = (enough.max(0.0), 0.0);
        self.take(site);
        self.search(items.collect(), &[], 0.0, room);
        self.put_back(site);
        chosen.extend(&self.best_path);
        (self.best.max(self.unsearched), self.work - before)
    }

    /// Takes some `items`, and searches among the `undecided`, depth first.
    fn search(&mut self, mut undecided: Vec<Tied>, items: &[Tied], mut earned: f64, mut room: f64) {
        for &(item, member) in items {
            (earned, room) = (earned + (item.profit - self.take(member)), (room - item.weight).max(0.0));
            self.path.push(item.id);
        }
        undecided.retain(|(item, _)| item.weight <= room);
        while let Some(branch) = self.branch(&mut undecided, earned, room) {
            self.search(undecided.clone(), &branch.items, earned, room);
            if branch.is_forced {
                break;
            }
        }
        self.path.truncate(self.path.len() - items.len());
        for &(_, member) in items.iter() {
            self.put_back(member);
        }
    }

    /// Bounds a node. Unless that ends it, moves the items to take next out of the `undecided`.
    fn branch(&mut self, undecided: &mut Vec<Tied>, earned: f64, room: f64) -> Option<Branch> {
        let profits = self.net_profits(undecided);
        let mut chosen = Vec::with_capacity(undecided.len());
        let paying = (0..profits.len()).filter(|&at| profits[at] > 0.0);
        self.knapsack.items.clear();
        self.knapsack.items.extend(paying.map(|at| Item::new(profits[at], undecided[at].0.weight, at as u32)));
        let packed = self.knapsack.solve(room, self.best - earned, &mut chosen);
        self.work += std::mem::take(&mut self.knapsack.work) + 20 * undecided.len() as u64;
        if packed.ceiling <= self.best - earned {
            return None;
        }
        let bound = earned + packed.ceiling;
        let debtor = self.charge_in_full(undecided, &chosen, earned);
        let Some(debtor) = debtor.filter(|_| bound > self.best && self.work <= MOST_WORK) else {
            self.unsearched = self.unsearched.max(bound);
            return None;
        };

        // An item whose reduced profit exceeds the gap, on either side, is decided without branching.
        let (price, value_of_room) =
            Some((packed.price, packed.price * room)).filter(|it| it.1.is_finite()).unwrap_or_default();
        let reduced = |at: usize| profits[at] - price * undecided[at].0.weight;
        let surplus: f64 = (0..profits.len()).map(|at| reduced(at).max(0.0)).sum();
        let gap = (earned + value_of_room + surplus - self.best).max(0.0);
        let is_forced = reduced(debtor) > gap;
        let (items, rest): (Vec<usize>, Vec<usize>) = (0..profits.len())
            .filter(|&at| reduced(at) >= -gap)
            .partition(|&at| if is_forced { reduced(at) > gap } else { at == debtor });
        let [items, rest] = [items, rest].map(|places| places.into_iter().map(|at| undecided[at]).collect());
        *undecided = rest;
        Some(Branch { items, is_forced })
    }

    /// Each item's profit, less its share of the penalties that any undecided member would bring on.
    fn net_profits(&mut self, undecided: &[Tied]) -> Vec<f64> {
        let cuts = || undecided.iter().flat_map(|&(_, member)| &self.cuts_of[member]);
        for &cut in cuts() {
            self.undecided[cut] = 0;
        }
        for &cut in cuts() {
            self.undecided[cut] += 1;
        }
        let share = |&cut: &usize| match self.taken[cut] {
            1 => self.amounts[cut] / f64::from(self.undecided[cut]),
            _ => 0.0,
        };
        let net = |&(item, member): &Tied| item.profit - self.cuts_of[member].iter().map(share).sum::<f64>();
        undecided.iter().map(net).collect()
    }

    /// Keeps the `chosen` among the `undecided` if they earn most so far. Returns the one that owes most beyond its share.
    fn charge_in_full(&mut self, undecided: &[Tied], chosen: &[u32], earned: f64) -> Option<usize> {
        let picks = || chosen.iter().map(|&at| undecided[at as usize]);
        let earned = earned + picks().map(|(item, member)| item.profit - self.take(member)).sum::<f64>();
        if earned > self.best {
            self.best = earned;
            self.best_path.clone_from(&self.path);
            self.best_path.extend(picks().map(|(item, _)| item.id));
        }
        let owed = |at: usize| {
            let due = self.cuts_of[undecided[at].1].iter().filter(|&&cut| self.taken[cut].min(self.undecided[cut]) > 1);
            (at, due.map(|&cut| self.amounts[cut]).sum::<f64>())
        };
        let debts = chosen.iter().map(|&at| owed(at as usize)).filter(|&(_, owed)| owed > 0.0);
        let debtor = debts.max_by(|a, b| a.1.total_cmp(&b.1));
        for (_, member) in picks() {
            self.put_back(member);
        }
        debtor.map(|(at, _)| at)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_the_best_subset() {
        let mut random = fastrand::Rng::with_seed(2);
        let mut penalties = Penalties::new(Knapsack::new(256));
        let site = 9;
        for count in (1..16).cycle().take(900) {
            let item = |id| Item::new(0.01 + random.f64(), (random.f64() - 0.1).max(0.0), id);
            let items: Vec<Item> = (0..9).map(item).collect();
            let cut = |_| (SubsetRow(random.choose_multiple(0..=site, 3).try_into().unwrap()), random.f64());
            let cuts: Vec<(SubsetRow, f64)> = (0..count).map(cut).collect();
            let room = if count % 4 == 0 { f64::INFINITY } else { 5.0 * random.f64() };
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
