//! Local search on the open sites, capacities aside: open one, close one, or swap two, while that saves anything.
//! This is the interchange of Teitz and Bart (1968), in the fast form of Whitaker (1983).
//!
//! Knowing each client's best and second-best choice, one pass over a closed site's arcs prices its swap with *every*
//! open site at once. A client that nothing reaches pays a prohibitive cost, so coverage is repaired first.
//! If that fails, [`penalties`] takes over.

mod penalties;

use wasteloc_model::Choice;

use crate::facility::problem::Level;
use crate::facility::variables::Subproblem;
use crate::facility::variables::Visit;
use crate::kernels::{add_scaled, max, min};

/// Improves on `open`, bringing in only `candidates`. If that strands a client, it roams among all the free sites, and
/// has the `patience` for that many fruitless swaps for each vacancy.
pub(crate) fn interchange(
    node: &Subproblem,
    open: Vec<usize>,
    candidates: &[usize],
    patience: usize,
    visit: &mut Visit,
) -> Vec<usize> {
    let mut search = Interchange::new(node, open);
    search.fill(candidates, visit);
    search.descend(candidates, visit);
    let mut open = search.open.clone();
    if patience > 0 && search.stranded().next().is_some() {
        open = search.roam(patience * node.vacancies().most, visit).unwrap_or(open);
    }
    visit.count(0, search.work);
    open
}

/// What opening a site would add, and which site, if any, would close for it.
struct Swap {
    change: f64,
    leaving: Option<usize>,
}

struct Interchange<'a> {
    node: &'a Subproblem<'a>,
    open: Vec<usize>,
    is_open: Vec<bool>,
    /// More than any change could save.
    prohibitive: f64,
    /// For each client, what it pays when nothing serves it.
    penalties: Vec<f64>,
    /// For each client, its best and second-best cost, and the place in `open` of the best, or past the end.
    best: Vec<f64>,
    second: Vec<f64>,
    best_place: Vec<usize>,
    /// For each place in `open`, what closing it would add. Infinite if it is fixed open.
    losses: Vec<f64>,
    /// For each place in `open`, how much of that loss the site being tried would win back.
    regained: Vec<f64>,
    /// For each site, the reward that it earns with the open ones.
    pull: Vec<f64>,
    /// What the open sites leave of the budget.
    funds: f64,
    /// The open sites have changed since closing one was last tried.
    may_close: bool,
    work: u64,
}

impl<'a> Interchange<'a> {
    fn new(node: &'a Subproblem<'a>, open: Vec<usize>) -> Self {
        let problem = node.problem;
        let clients = node.problem.clients();
        let dearest = |costs: &[f64]| costs.iter().copied().filter(|cost| cost.is_finite()).fold(0.0, max);
        let haul = dearest(&node.arcs.costs).max(dearest(&node.domain.fallback));
        let prohibitive = 1.0 + haul * (1 + clients) as f64 + dearest(&problem.fixed_cost) + problem.reward_ceiling();
        let mut search = Self {
            node,
            open: Vec::new(),
            is_open: vec![false; problem.sites()],
            prohibitive,
            penalties: vec![prohibitive; clients],
            best: vec![0.0; clients],
            second: vec![0.0; clients],
            best_place: vec![0; clients],
            losses: Vec::new(),
            regained: Vec::new(),
            pull: vec![0.0; problem.sites()],
            funds: problem.funds(Level::First),
            may_close: true,
            work: 0,
        };
        for site in open {
            search.set(site, true);
        }
        search.refresh();
        search
    }

    fn set(&mut self, site: usize, open: bool) {
        self.is_open[site] = open;
        if open {
            self.open.push(site)
        } else {
            self.open.retain(|&other| other != site)
        }
        self.funds = self.node.problem.funds_left(Level::First, &self.open);
        if let Some(rewards) = &self.node.problem.rewards {
            add_scaled(&mut self.pull, if open { 1.0 } else { -1.0 }, rewards.row(site));
        }
    }

    fn swap(&mut self, arriving: usize, leaving: Option<usize>) {
        if let Some(site) = leaving {
            self.set(site, false);
        }
        self.set(arriving, true);
    }

    fn net_cost(&self, site: usize) -> f64 {
        self.node.problem.fixed_cost[site] - self.pull[site]
    }

    fn refresh(&mut self) {
        let node = self.node;
        for ((best, &fallback), &penalty) in self.best.iter_mut().zip(&node.domain.fallback).zip(&self.penalties) {
            *best = if fallback.is_finite() { fallback } else { penalty };
        }
        self.second.copy_from_slice(&self.best);
        self.best_place.fill(self.open.len());
        for (place, &site) in self.open.iter().enumerate() {
            self.work += 2 * node.arcs.range(site).len() as u64;
            for (client, cost) in node.arcs.of(site) {
                let best = self.best[client];
                self.best_place[client] = if cost < best { place } else { self.best_place[client] };
                (self.best[client], self.second[client]) = (min(best, cost), min(self.second[client], max(best, cost)));
            }
        }
        self.losses.clear();
        for place in 0..self.open.len() {
            let site = self.open[place];
            self.losses.push(if node.domain.choices[site] == Choice::Free {
                -self.net_cost(site)
            } else {
                f64::INFINITY
            });
        }
        self.losses.push(f64::INFINITY);
        for (client, &place) in self.best_place.iter().enumerate() {
            self.losses[place] += self.second[client] - self.best[client];
        }
        self.regained.resize(self.losses.len(), 0.0);
        self.may_close = true;
    }

    /// The clients that nothing serves.
    fn stranded(&self) -> impl Iterator<Item = usize> {
        let fallback = &self.node.domain.fallback;
        (0..fallback.len())
            .filter(|&client| self.best_place[client] == self.open.len() && fallback[client].is_infinite())
    }

    /// The objective, but for its constant.
    fn cost(&self) -> f64 {
        let standing = self.open.iter().map(|&site| self.net_cost(site) + self.pull[site] / 2.0);
        self.best.iter().copied().chain(standing).sum()
    }

    /// A change must save more than rounding error could.
    fn is_saving(&self, change: f64) -> bool {
        change < -1e-13 * self.prohibitive
    }

    /// Greedily opens the site that saves most, while one does or the count demands it.
    /// Savings in hauls only shrink as sites open, so an old figure is a ceiling and most need no second look.
    fn fill(&mut self, candidates: &[usize], visit: &Visit) {
        let node = self.node;
        let count = self.node.count();
        let mut hopes: Vec<(usize, f64)> =
            candidates.iter().filter(|&&site| !self.is_open[site]).map(|&site| (site, f64::INFINITY)).collect();
        while self.open.len() < count.most && !visit.stop.is_due() {
            let mut top: Option<(usize, f64)> = None;
            hopes.retain(|&(site, _)| node.problem.outlay[site] <= self.funds);
            hopes.sort_by(|a, b| b.1.total_cmp(&a.1));
            for (place, (site, hope)) in hopes.iter_mut().enumerate() {
                let beats_top = |saving: f64| top.is_none_or(|(_, top)| saving - self.net_cost(*site) > top);
                if beats_top(*hope) {
                    *hope = node.arcs.of(*site).map(|(client, cost)| max(self.best[client] - cost, 0.0)).sum();
                    if beats_top(*hope) {
                        top = Some((place, *hope - self.net_cost(*site)));
                    }
                }
            }
            let Some((place, _)) = top.filter(|&(_, saving)| self.is_saving(-saving) || self.open.len() < count.least)
            else {
                break;
            };
            let (site, _) = hopes.remove(place);
            self.set(site, true);
            for (client, cost) in node.arcs.of(site) {
                self.best[client] = min(self.best[client], cost);
            }
        }
        self.refresh();
    }

    /// Makes changes that save something, until there are none.
    fn descend(&mut self, candidates: &[usize], visit: &Visit) {
        let mut unchanged = 0;
        for (tried, &site) in candidates.iter().cycle().take(20 * candidates.len()).enumerate() {
            if unchanged >= candidates.len() || (tried % 16 == 0 && visit.stop.is_due()) {
                break;
            }
            unchanged += 1;
            if self.try_closing() || (!self.is_open[site] && self.try_opening(site)) {
                unchanged = 0;
            }
        }
    }

    fn try_closing(&mut self) -> bool {
        if !std::mem::take(&mut self.may_close) || self.open.len() <= self.node.count().least {
            return false;
        }
        let Some(place) = self.losses.iter().position(|&loss| self.is_saving(loss)) else { return false };
        self.set(self.open[place], false);
        self.refresh();
        true
    }

    /// Opens `site`, alone or in place of another, if that saves anything.
    fn try_opening(&mut self, site: usize) -> bool {
        let Swap { change, leaving } = self.best_swap(site, |_| true);
        if !self.is_saving(change) {
            return false;
        }
        self.swap(site, leaving);
        self.refresh();
        true
    }

    /// The cheapest way to open `site`.
    fn best_swap(&mut self, site: usize, may_leave: impl Fn(usize) -> bool) -> Swap {
        self.work += (self.node.arcs.range(site).len() + self.open.len()) as u64;
        self.regained.fill(0.0);
        let mut alone = self.net_cost(site);
        for (client, cost) in self.node.arcs.of(site) {
            if cost < self.second[client] {
                alone -= max(self.best[client] - cost, 0.0);
                self.regained[self.best_place[client]] += self.second[client] - max(cost, self.best[client]);
            }
        }
        let outlay = &self.node.problem.outlay;
        let has_vacancy = self.open.len() < self.node.count().most && outlay[site] <= self.funds;
        let mut best = Swap { change: if has_vacancy { alone } else { f64::INFINITY }, leaving: None };
        for (place, &other) in self.open.iter().enumerate() {
            let mut change = alone + self.losses[place] - self.regained[place];
            if change < best.change && outlay[site] - outlay[other] <= self.funds && may_leave(other) {
                change += self.node.problem.rewards.as_ref().map_or(0.0, |rewards| rewards.row(other)[site]);
                best = if change < best.change { Swap { change, leaving: Some(other) } } else { best };
            }
        }
        best
    }
}
