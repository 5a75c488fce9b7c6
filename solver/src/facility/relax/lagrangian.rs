//! The Lagrangian relaxation (Geoffrion, 1974), from which every bound on the tuned path comes.
//!
//! Drop the rule that each client j is served exactly once. Instead charge it a price, its **multiplier** λⱼ, and pay
//! that price to each site that serves it. A real solution is unaffected, so for *any* prices
//!
//! ```text
//! L(λ) = Σ λⱼ + the least that the sites can lose at those prices
//! ```
//!
//! is a bound. The second term is easy: see [`pricing`](super::pricing). The best L(λ) equals the LP bound, and is
//! higher where capacities bind, because knapsacks are solved in whole clients. Quotas, cuts and the capacities of sinks are
//! priced in the same way.
//!
//! L(λ) is a difference of large sums, so each of them is [rounded](crate::rounding) against it. Whatever proposes the
//! multipliers may then be as inexact as it likes.

use super::pricing::Pricer;
use super::reduced_costs::ReducedCosts;
use super::subset_rows::SubsetRow;
use super::tangent::Tangent;
use crate::facility::count::Count;
use crate::facility::kernels::sum;
use crate::facility::layout::Visit;
use crate::facility::subproblem::Subproblem;
use crate::rounding::Rounding;

/// The multipliers of all the rules but the clients'. One that is missing is 0.
#[derive(Default)]
pub(super) struct SidePrices {
    /// What the count and each quota pay an open site, which is a charge if negative.
    pub count: f64,
    pub quotas: Vec<f64>,
    /// What each sink charges for a unit.
    pub sinks: Vec<f64>,
    /// Each cut's penalty.
    pub cuts: Vec<(SubsetRow, f64)>,
}

impl SidePrices {
    pub fn of_sinks(sinks: &[f64]) -> Self {
        Self { sinks: sinks.to_vec(), ..Self::default() }
    }
}

pub(super) struct Lagrangian<'a> {
    node: &'a Subproblem<'a>,
    fixed_cost: &'a [f64],
    pub pricer: Pricer,
    rounding: Rounding,
    /// For each slot, its fixed cost less what quotas pay it.
    charges: Vec<f64>,
    /// That, less the slope of the last tangent.
    opening: Vec<f64>,
    /// The terms that no client's price changes.
    constant: f64,
    /// The reward, if every site is decided and so no tangent is needed.
    settled_reward: f64,
}

impl<'a> Lagrangian<'a> {
    /// The relaxation of a node whose sites cost `fixed_cost` to open. Its pricer's working set is still to be built.
    pub fn new(node: &'a Subproblem<'a>, fixed_cost: &'a [f64], visit: &Visit) -> Self {
        let (pricer, rounding) = (Pricer::new(node, visit.options), node.problem.rounding());
        let settled_reward = if node.free.is_empty() { rounding.up(node.problem.reward(&node.open)) } else { 0.0 };
        let mut function = Self {
            node,
            fixed_cost,
            pricer,
            rounding,
            settled_reward,
            charges: vec![],
            opening: vec![],
            constant: 0.0,
        };
        function.price_side_rules(&SidePrices::default());
        function
    }

    pub fn price_side_rules(&mut self, prices: &SidePrices) {
        let SidePrices { count: count_price, quotas: quota_prices, sinks: sink_prices, cuts } = prices;
        let (node, rounding) = (self.node, self.rounding);
        let (mut paid, mut charged) = (node.domain.constant, cuts.iter().map(|(_, penalty)| penalty).sum::<f64>());
        self.pricer.penalties.set(cuts, node.problem.clients() + node.problem.sites());
        let mut price_count = |count: Count, price: f64| {
            let (subsidy, charge) = (price.max(0.0), (-price).max(0.0));
            (paid, charged) = (paid + subsidy * count.least as f64, charged + charge * count.most as f64);
            (charge, subsidy)
        };
        let everywhere = price_count(node.domain.count, *count_price);
        let mut by_site = vec![everywhere; if quota_prices.is_empty() { 0 } else { node.problem.sites() }];
        for (quota, &price) in node.domain.quotas.iter().zip(quota_prices).filter(|(_, price)| **price != 0.0) {
            let (charge, subsidy) = price_count(quota.count, price);
            quota.sites.iter().for_each(|&site| by_site[site] = (by_site[site].0 + charge, by_site[site].1 + subsidy));
        }
        let charge = |&site: &usize| {
            let (charge, subsidy) = by_site.get(site).copied().unwrap_or(everywhere);
            rounding.down(self.fixed_cost[site] + charge) - rounding.up(subsidy)
        };
        self.charges = self.pricer.sites.iter().map(charge).collect();

        if let Some(sinks) = &node.problem.sinks {
            let limited = sink_prices.iter().enumerate().filter(|(_, price)| **price > 0.0);
            charged += limited.map(|(sink, price)| price * sinks.room(sink, rounding)).sum::<f64>();
            let loads = node.domain.assigned_loads(node.problem);
            for (surcharge, &site) in self.pricer.surcharges.iter_mut().zip(&self.pricer.sites) {
                // A site that reaches no sink has no arcs either.
                *surcharge =
                    Some(rounding.down(sinks.cheapest(site, sink_prices).1)).filter(|it| it.is_finite()).unwrap_or(0.0);
                paid += *surcharge * loads[site];
            }
        }
        self.constant = rounding.down(paid) - rounding.up(charged + self.settled_reward);
        self.opening.clone_from(&self.charges);
    }

    /// The bound at `prices`, which lie from 0 to the ceilings of the working set, and are padded to a power of two.
    pub fn evaluate(&mut self, prices: &[f64], tangent: Option<&Tangent>) -> f64 {
        self.apply(prices, tangent) + self.pricer.pick(prices, &self.opening)
    }

    /// Sets what the sites cost to open, and returns the part of the bound that is not theirs.
    fn apply(&mut self, prices: &[f64], tangent: Option<&Tangent>) -> f64 {
        if let Some(tangent) = tangent {
            let slots = self.opening.iter_mut().zip(&self.charges).zip(&self.pricer.sites);
            slots.for_each(|((opening, charge), &site)| *opening = charge - tangent.slopes()[site]);
        }
        self.constant + self.rounding.down(sum(prices)) - tangent.map_or(0.0, Tangent::intercept)
    }

    /// Makes a slot's value exact, at the `prices` of the last evaluation.
    pub fn solve_slot(&mut self, slot: usize, prices: &[f64]) {
        self.pricer.solve_slot(slot, prices, &self.opening);
    }

    pub fn reduced_costs(&mut self, prices: &[f64], tangent: Option<&Tangent>, cutoff: f64) -> ReducedCosts {
        let base = self.apply(prices, tangent);
        ReducedCosts::new(self.node, &mut self.pricer, prices, &self.opening, base, cutoff)
    }

    /// No solution costs this much, so a higher bound proves that there is none. `dearest` has each client's dearest choice.
    pub fn worst(&self, dearest: &[f64]) -> f64 {
        let (node, problem) = (self.node, self.node.problem);
        let longest_detour = problem.sinks.as_ref().map_or(0.0, |sinks| {
            let detours = node.available().flat_map(|site| sinks.detours(site));
            detours.copied().filter(|cost| cost.is_finite()).fold(0.0, f64::max)
        });
        let fixed: f64 = node.available().map(|site| self.fixed_cost[site]).sum();
        self.rounding.up(node.domain.constant + sum(dearest) + fixed + longest_detour * sum(&problem.demand)).next_up()
    }
}

/// A bound in terms that can be shared out: each client's price, as near `wanted` as is valid, and each site's value.
pub(in crate::facility) fn separate(node: &Subproblem, wanted: &[f64], visit: &mut Visit) -> (Vec<f64>, Vec<f64>) {
    let mut function = Lagrangian::new(node, &node.problem.fixed_cost, visit);
    let mut prices: Vec<f64> = wanted.iter().zip(&node.domain.fallback).map(|(a, b)| a.min(*b).max(0.0)).collect();
    function.pricer.keep_arcs_under(node, &prices);
    prices.resize(prices.len().next_power_of_two(), 0.0);
    let Lagrangian { pricer, opening, .. } = &mut function;
    pricer.estimate(&prices, opening);
    let mut values = vec![0.0; node.problem.sites()];
    for slot in 0..pricer.sites.len() {
        pricer.solve_slot(slot, &prices, opening);
        values[pricer.sites[slot]] = pricer.values[slot];
    }
    visit.count(1, pricer.work);
    (prices, values)
}
