//! The Lagrangian relaxation (Geoffrion, 1974), from which every bound and every reduced cost comes.
//!
//! Drop the rule that each client j is served exactly once. Instead charge it a price, its **multiplier** λⱼ, and pay
//! that price to each site that serves it. A real solution is unaffected, so for *any* prices
//!
//! ```text
//! L(λ) = Σ λⱼ + the least that the sites can lose at those prices
//! ```
//!
//! is a bound. The second term is easy: see [`pricing`]. The best L(λ) equals the LP bound, and is higher where capacities
//! bind, because knapsacks are solved in whole clients. Every other awkward rule is relaxed in the same way, and
//! [`Multipliers`] holds them all:
//!
//! | Rule | Multiplier |
//! |---|---|
//! | A count or a quota of sites | σ, paid to each open site, and charged for the count that is allowed |
//! | A budget | β, paid by each open site for its outlay, and given back for the budget |
//! | Waste reaches a free plant only through an open station | ω, paid to the station by each unit on that [path](paths) |
//! | A placed plant's capacity | ρ, paid by each unit that it takes, and given back for its capacity |
//! | A [subset-row cut](subset_rows) | A [penalty](penalties) in the knapsacks |
//! | The reward, which is quadratic | The point of its [`tangent`] |
//!
//! L is a difference of large sums, so each of them is [rounded](crate::rounding) against it. Whatever proposes the
//! multipliers may then be as inexact as it likes.

mod cover;
mod knapsack;
mod multipliers;
mod paths;
mod pattern;
mod penalties;
mod pricing;
mod reduced_costs;
pub(crate) mod subset_rows;
mod tangent;
mod working_set;

use super::problem::{Count, Level};
use super::variables::Subproblem;
use crate::kernels::{max, min, sum};
use crate::rounding::Rounding;
pub(crate) use cover::suits_site_knapsack;
pub(crate) use multipliers::{Multipliers, entry};
pub(crate) use paths::Paths;
pub(crate) use pattern::Pattern;
pub(crate) use pricing::Pricer;
pub(crate) use reduced_costs::ReducedCosts;
pub(crate) use tangent::Tangent;

/// L, for one node. It remembers the highest value that it has had, which is the node's bound.
pub(crate) struct Lagrangian<'a> {
    pub node: &'a Subproblem<'a>,
    pub fixed_cost: &'a [f64],
    /// It holds the answer at the last multipliers: which sites open, and whom they take.
    pub pricer: Pricer,
    pub paths: Option<Paths<'a>>,
    /// For each client, its cheapest and its dearest choice.
    pub cheapest: Vec<f64>,
    pub dearest: Vec<f64>,
    /// No solution costs this much, so a bound that reaches it proves that there is none.
    pub worst: f64,
    /// Its value at the last multipliers.
    pub value: f64,
    bound: f64,
    best: Multipliers,
    evaluations: u64,
    /// λ, as far as the working set allows, and padded to a power of two.
    lambda: Vec<f64>,
    /// For each slot (a site that is not closed), its fixed cost with σ and β, and that less the slope of the tangent.
    charges: Vec<f64>,
    opening: Vec<f64>,
    /// The terms that belong to no client and no site.
    constant: f64,
    /// The reward that no tangent stands for: all of it once every site is decided.
    settled_reward: f64,
    assigned_loads: Vec<f64>,
    rounding: Rounding,
}

impl<'a> Lagrangian<'a> {
    /// The relaxation of a node whose sites cost `fixed_cost` to open. Its pricer's working set is still to be built.
    pub fn new(node: &'a Subproblem<'a>, fixed_cost: &'a [f64], pricer: Pricer) -> Self {
        let problem = node.problem;
        let rounding = problem.rounding();
        let (cheapest, dearest) = node.cheapest_and_dearest();
        let paths = Paths::new(node);
        let longest_detour = match (&paths, node.domain.sinks()) {
            (Some(paths), _) => paths.longest_detour(),
            (None, Some(sinks)) => longest(node.available().flat_map(|site| sinks.detours(site))),
            (None, None) => 0.0,
        };
        let fixed: f64 = node.available().map(|site| fixed_cost[site]).sum();
        let worst = node.domain.constant + sum(&dearest) + fixed + longest_detour * sum(&problem.demand);
        Self {
            node,
            fixed_cost,
            pricer,
            paths,
            cheapest,
            dearest,
            worst: rounding.up(worst).next_up(),
            value: f64::NEG_INFINITY,
            bound: f64::NEG_INFINITY,
            best: Multipliers::default(),
            evaluations: 0,
            lambda: vec![0.0; problem.clients().next_power_of_two()],
            charges: Vec::new(),
            opening: Vec::new(),
            constant: 0.0,
            settled_reward: rounding.up(if node.free.is_empty() { problem.reward(&node.open) } else { problem.rebate }),
            assigned_loads: node.domain.sinks().map_or_else(Vec::new, |_| node.domain.assigned_loads(problem)),
            rounding,
        }
    }

    /// The highest value so far, and the multipliers that gave it.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    pub fn best(&self) -> &Multipliers {
        &self.best
    }

    pub fn evaluations(&self) -> u64 {
        self.evaluations
    }

    /// The best multipliers. While plants are free, ρ is what their knapsacks made of a unit of capacity, to start from later.
    pub fn into_best(mut self) -> Multipliers {
        if self.paths.is_some() {
            let first_plant = self.node.problem.first_plant();
            self.best.sinks = vec![0.0; self.node.problem.sites() - first_plant];
            for (&site, &price) in self.pricer.sites.iter().zip(&self.pricer.capacity_prices) {
                if site >= first_plant {
                    self.best.sinks[site - first_plant] = price;
                }
            }
        }
        self.best
    }

    /// Evaluates L. Returns whether that is its highest value so far.
    pub fn evaluate(&mut self, multipliers: &Multipliers) -> bool {
        let base = self.apply(multipliers);
        self.pricer.estimate(&self.lambda, &self.opening);
        let value = base + self.pricer.pick(&self.lambda, &self.opening);
        self.record(value, multipliers)
    }

    /// The same, once `settle` has seen the sites' values and set β to suit them. It is asked again if they were too optimistic.
    pub fn evaluate_settled(
        &mut self,
        multipliers: &mut Multipliers,
        mut settle: impl FnMut(&Pricer, &mut Multipliers),
    ) -> bool {
        let prices = self.apply_to_clients(multipliers);
        self.apply_to_sites(multipliers);
        self.pricer.estimate(&self.lambda, &self.opening);
        loop {
            settle(&self.pricer, multipliers);
            let base = prices + self.apply_to_sites(multipliers);
            self.pricer.revalue(&self.opening);
            let hoped = self.pricer.values.clone();
            let value = base + self.pricer.pick(&self.lambda, &self.opening);
            if self.pricer.values.iter().zip(hoped).all(|(&exact, hoped)| exact <= hoped) {
                return self.record(value, multipliers);
            }
        }
    }

    fn record(&mut self, value: f64, multipliers: &Multipliers) -> bool {
        self.evaluations += 1;
        self.value = value;
        let is_best = value > self.bound;
        if is_best {
            self.bound = value;
            self.best.copy(multipliers);
        }
        is_best
    }

    /// Makes a slot's value exact, at the last multipliers.
    pub fn solve_slot(&mut self, slot: usize) {
        self.pricer.solve_slot(slot, &self.lambda, &self.opening);
    }

    /// What each decision would add to the bound, at the best multipliers.
    pub fn reduced_costs(&mut self, cutoff: f64) -> ReducedCosts {
        let best = std::mem::take(&mut self.best);
        let base = self.apply(&best);
        self.best = best;
        // A site that earns less than its threshold by the whole gap is fixed, however much less.
        let gap = cutoff.min(self.worst) - self.bound;
        for threshold in &mut self.pricer.thresholds {
            *threshold -= gap;
        }
        ReducedCosts::new(self.node, &mut self.pricer, &self.lambda, &self.opening, base, cutoff)
    }

    /// L in terms that can be shared out: each client's price, as near `wanted` as is valid, and each site's value.
    pub fn separate(mut self, wanted: &[f64]) -> (Vec<f64>, Vec<f64>, u64) {
        self.pricer.keep_arcs_under(self.node, wanted);
        self.apply(&Multipliers { clients: wanted.to_vec(), ..Multipliers::default() });
        self.pricer.estimate(&self.lambda, &self.opening);
        let mut values = vec![0.0; self.node.problem.sites()];
        for slot in 0..self.pricer.sites.len() {
            self.solve_slot(slot);
            values[self.pricer.sites[slot]] = self.pricer.values[slot];
        }
        (self.lambda, values, self.pricer.work)
    }

    /// Sets what the sites pay and earn, and returns the part of L that is not theirs.
    fn apply(&mut self, multipliers: &Multipliers) -> f64 {
        self.apply_to_clients(multipliers) + self.apply_to_sites(multipliers)
    }

    /// Sets what the sites earn, and returns Σ λⱼ.
    fn apply_to_clients(&mut self, multipliers: &Multipliers) -> f64 {
        let ceilings = &self.pricer.set.ceilings;
        for ((lambda, &wanted), &ceiling) in self.lambda.iter_mut().zip(&multipliers.clients).zip(ceilings) {
            *lambda = min(max(wanted, 0.0), ceiling);
        }
        let prices = self.rounding.down(sum(&self.lambda));
        if let Some(paths) = &mut self.paths {
            // The items that it lists are net of the prices.
            self.pricer.work += paths.list_items(&self.lambda, &multipliers.payments, &mut self.pricer.set);
            self.lambda.fill(0.0);
        }
        prices
    }

    /// Sets what the sites pay, and returns the terms that belong to no client and no site.
    fn apply_to_sites(&mut self, multipliers: &Multipliers) -> f64 {
        self.price_side_rules(multipliers);
        self.pricer.thresholds.clear();
        if !multipliers.thresholds.is_empty() {
            self.pricer.thresholds.extend(self.pricer.sites.iter().map(|&site| multipliers.thresholds[site]));
        }

        self.opening.clone_from(&self.charges);
        let mut intercept = 0.0;
        if self.node.problem.rewards.is_some() && !self.node.free.is_empty() {
            let tangent = multipliers.tangent.as_ref().expect("free sites that earn rewards have a tangent");
            for (opening, &site) in self.opening.iter_mut().zip(&self.pricer.sites) {
                *opening -= tangent.slopes[site];
            }
            intercept = tangent.intercept(self.node);
        }
        self.constant - intercept
    }

    /// Works σ, β, ρ and the cuts' penalties into what the sites pay, and into the constant.
    fn price_side_rules(&mut self, multipliers: &Multipliers) {
        let node = self.node;
        let problem = node.problem;
        let rounding = self.rounding;
        // With no side rule, nothing here changes from one evaluation to the next.
        let has_none = node.domain.quotas.is_empty()
            && node.domain.has_budget == [false; 2]
            && node.domain.sinks().is_none()
            && multipliers.thresholds.is_empty();
        if has_none && !self.charges.is_empty() && self.pricer.thresholds.is_empty() {
            return;
        }

        // Terms of each sign are added up apart, so that each sum can be rounded the safe way.
        let mut gains = node.domain.constant;
        let mut losses =
            self.settled_reward + multipliers.cuts.iter().map(|(_, penalty)| penalty.max(0.0)).sum::<f64>();
        self.pricer.penalties.set(&multipliers.cuts, problem.clients() + problem.sites());
        let mut charges = self.fixed_cost.to_vec();
        let mut subsidies = vec![0.0; problem.sites()];
        let mut price_row = |sites: &mut dyn Iterator<Item = usize>, count: Count, sigma: f64| {
            if sigma > 0.0 {
                gains += sigma * count.least as f64;
                for site in sites {
                    subsidies[site] += sigma;
                }
            } else if sigma < 0.0 {
                losses -= sigma * count.most as f64;
                for site in sites {
                    charges[site] -= sigma;
                }
            }
        };
        price_row(&mut problem.sites_on(Level::First), node.domain.counts[Level::First], multipliers.count);
        for (index, quota) in node.domain.quotas.iter().enumerate() {
            price_row(&mut quota.sites.iter().copied(), quota.count, entry(&multipliers.quotas, index));
        }
        for level in Level::BOTH.into_iter().filter(|&level| node.domain.has_budget[level]) {
            let beta = entry(&multipliers.budgets, level as usize).max(0.0);
            losses += beta * problem.funds(level);
            for site in problem.sites_on(level) {
                charges[site] += beta * problem.outlay[site];
            }
        }
        self.charges.clear();
        self.charges
            .extend(self.pricer.sites.iter().map(|&site| rounding.down(charges[site]) - rounding.up(subsidies[site])));

        if let Some(sinks) = node.domain.sinks() {
            let rho = |sink: usize| entry(&multipliers.sinks, sinks.plants[sink] - problem.first_plant()).max(0.0);
            let is_limited = |sink: usize| sinks.capacity[sink].is_finite();
            let rho: Vec<f64> = (0..sinks.len()).map(|sink| if is_limited(sink) { rho(sink) } else { 0.0 }).collect();
            losses += (0..sinks.len())
                .filter(|&sink| rho[sink] > 0.0)
                .map(|sink| rho[sink] * sinks.room(sink, rounding))
                .sum::<f64>();
            for (slot, &site) in self.pricer.sites.iter().enumerate() {
                let (sink, cost) = sinks.cheapest(site, |sink| rho[sink]);
                // A site that reaches no sink has no arcs either.
                let surcharge = if cost.is_finite() { rounding.down(cost) } else { 0.0 };
                self.pricer.surcharges[slot] = surcharge;
                self.pricer.sink_of[slot] = sink;
                gains += surcharge * self.assigned_loads[site];
            }
        }
        self.constant = rounding.down(gains) - rounding.up(losses);
    }

    /// For each site, the demand that is bound to it. Empty unless there are sinks.
    pub fn assigned_loads(&self) -> &[f64] {
        &self.assigned_loads
    }
}

/// The highest of those `costs` that are finite.
fn longest<'c>(costs: impl IntoIterator<Item = &'c f64>) -> f64 {
    costs.into_iter().copied().filter(|cost| cost.is_finite()).fold(0.0, max)
}
