//! The prices of quotas and of the sinks' capacities during an ascent. They move as the clients'
//! [multipliers](super::multipliers) do.

use super::lagrangian::SidePrices;
use super::pricing::Pricer;
use super::warm::Warm;
use crate::facility::subproblem::Subproblem;

/// The price of a rule that a sum lies in a range. It is a subsidy to the sum if positive, and a charge if negative.
struct Multiplier {
    least: f64,
    most: f64,
    /// What the sum typically is, and what it would be if it took in every client.
    typical: f64,
    whole: f64,
    current: f64,
    best: f64,
    /// The running average of the sum, and the direction that this gives the price.
    average: f64,
    direction: f64,
}

pub(super) struct SideMultipliers<'a> {
    node: &'a Subproblem<'a>,
    assigned_loads: Vec<f64>,
    /// Those of the sinks, and then those of the quotas that come from branching.
    all: Vec<Multiplier>,
}

impl<'a> SideMultipliers<'a> {
    /// `None` if there are no such rules.
    pub fn new(node: &'a Subproblem<'a>, warm: &Warm) -> Option<Self> {
        let (problem, quotas) = (node.problem, node.domain.quotas.get(node.domain.rules.quotas..).unwrap_or_default());
        if problem.sinks.is_none() && quotas.is_empty() {
            return None;
        }
        let multiplier = |least: f64, most: f64, typical: f64, whole: f64, current: f64| Multiplier {
            least,
            most,
            typical,
            whole,
            current,
            best: current,
            average: 0.0,
            direction: 0.0,
        };
        let (demand, mut all) = (problem.demand.iter().sum::<f64>(), Vec::new());
        for (sink, &capacity) in problem.sinks.iter().flat_map(|sinks| &sinks.capacity).enumerate() {
            let price = warm.sink_prices.get(sink).filter(|_| capacity < demand).map_or(0.0, |price| -price);
            all.push(multiplier(f64::NEG_INFINITY, capacity, capacity.clamp(1e-3 * demand, demand), demand, price));
        }
        let open = node.domain.count.least.max(1) as f64;
        for (index, quota) in quotas.iter().enumerate() {
            let price = warm.quota_prices.get(index).copied().unwrap_or(0.0);
            all.push(multiplier(quota.count.least as f64, quota.count.most as f64, 1.0, open, price));
        }
        Some(Self { node, assigned_loads: node.domain.assigned_loads(problem), all })
    }

    pub fn prices(&self) -> SidePrices {
        let (sinks, quotas) = self.all.split_at(self.node.problem.gates());
        let rules = self.node.domain.quotas.iter().take(self.node.domain.rules.quotas).map(|_| 0.0);
        let quotas = rules.chain(quotas.iter().map(|it| it.current)).collect();
        SidePrices { sinks: sinks.iter().map(|it| -it.current).collect(), quotas, ..SidePrices::default() }
    }

    /// Gives the sums of the pricer's last answer this `share` of the averages.
    pub fn record(&mut self, pricer: &Pricer, share: f64) {
        let (node, prices, mut sums) = (self.node, self.prices(), vec![0.0; self.all.len()]);
        for &slot in &pricer.picked {
            let site = pricer.sites[slot];
            if let Some(sinks) = &node.problem.sinks {
                let taken: f64 = pricer.taken(slot).map(|place| pricer.set.demands[place]).sum();
                sums[sinks.cheapest(site, &prices.sinks).0] += self.assigned_loads[site] + taken;
            }
            for (sum, quota) in sums[node.problem.gates()..].iter_mut().rev().zip(node.domain.quotas.iter().rev()) {
                *sum += f64::from(quota.sites.binary_search(&site).is_ok());
            }
        }
        self.all.iter_mut().zip(sums).for_each(|(it, sum)| it.average += share * (sum - it.average));
    }

    /// Sets the direction of the next step, and returns how fast the bound should rise along it. The clients' `scales` add up
    /// to so much, and a rule's is their share for one unit of its sum.
    pub fn aim(&mut self, scales: f64) -> f64 {
        let aim = |it: &mut Multiplier| {
            let wanted = match it.current {
                0.0 => it.average.clamp(it.least, it.most),
                price => {
                    if price > 0.0 {
                        it.least
                    } else {
                        it.most
                    }
                }
            };
            it.direction = ((wanted - it.average) / it.typical).clamp(-1.0, 1.0) * scales / it.whole;
            it.direction * (wanted - it.average)
        };
        self.all.iter_mut().map(aim).sum()
    }

    /// A price that would change its sign stops at 0.
    pub fn step(&mut self, length: f64) {
        for it in &mut self.all {
            let next = it.current + length * it.direction;
            it.current = if next * it.current < 0.0 { 0.0 } else { next };
        }
    }

    pub fn keep_as_best(&mut self) {
        self.all.iter_mut().for_each(|it| it.best = it.current);
    }

    /// Goes back to the best prices, and leaves them in `warm`.
    pub fn return_to_best(&mut self, warm: &mut Warm) {
        self.all.iter_mut().for_each(|it| it.current = it.best);
        let (sinks, quotas) = self.all.split_at(self.node.problem.gates());
        warm.sink_prices = sinks.iter().map(|it| -it.best).collect();
        warm.quota_prices = quotas.iter().map(|it| it.best).collect();
    }
}
