//! The multipliers of sinks, ρ, and of quotas, σ, during an ascent.

use super::coordinates::{Block, Coordinates};
use crate::facility::bound::{Lagrangian, Multipliers, entry};

/// An inequality, whose multiplier is never negative.
#[derive(Clone, Copy)]
enum Rule {
    /// A sink's load is at most its capacity. Both are counted in a `unit` of about that capacity.
    Sink { sink: usize, plant: usize, unit: f64 },
    /// A quota's count is at least its least, if the `sign` is 1, or at most its most, if that is −1.
    Quota { quota: usize, sign: f64 },
}

pub(super) struct SideRules {
    rules: Vec<Rule>,
    values: Vec<f64>,
    no_ceilings: Vec<f64>,
    coordinates: Coordinates,
    /// For each rule, the share of the clients' prices that one unit of its error stands for.
    shares: Vec<f64>,
}

impl SideRules {
    /// Sets the `current` multipliers from `start`. `None` if no such rule can bind.
    pub fn start(lagrangian: &Lagrangian, start: &Multipliers, current: &mut Multipliers) -> Option<Box<dyn Block>> {
        let node = lagrangian.node;
        let problem = node.problem;
        let mut found: Vec<(Rule, f64, f64)> = Vec::new();
        if let Some(sinks) = node.domain.sinks() {
            let demand: f64 = problem.demand.iter().sum();
            for (sink, &capacity) in sinks.capacity.iter().enumerate().filter(|&(_, &capacity)| capacity < demand) {
                let plant = sinks.plants[sink] - problem.first_plant();
                let unit = capacity.max(1e-3 * demand);
                found.push((Rule::Sink { sink, plant, unit }, entry(&start.sinks, plant) * unit, unit / demand));
            }
        }
        for (index, quota) in node.domain.quotas.iter().enumerate() {
            let possible = quota.possible(&node.domain.choices);
            let share = 1.0 / node.domain.counts[problem.level_of(quota.sites[0])].least.max(1) as f64;
            for (sign, can_bind) in
                [(1.0, possible.least < quota.count.least), (-1.0, possible.most > quota.count.most)]
            {
                if can_bind {
                    found.push((Rule::Quota { quota: index, sign }, sign * entry(&start.quotas, index), share));
                }
            }
        }
        if found.is_empty() {
            return None;
        }
        let side = Self {
            rules: found.iter().map(|&(rule, ..)| rule).collect(),
            values: found.iter().map(|&(_, value, _)| value.max(0.0)).collect(),
            no_ceilings: vec![f64::INFINITY; found.len()],
            coordinates: Coordinates::new(vec![0.0; found.len()]),
            shares: found.iter().map(|&(.., share)| share).collect(),
        };
        current.sinks = vec![0.0; problem.sites() - problem.first_plant()];
        current.quotas = vec![0.0; node.domain.quotas.len()];
        side.write(current);
        Some(Box::new(side))
    }

    fn write(&self, current: &mut Multipliers) {
        current.quotas.fill(0.0);
        for (&rule, value) in self.rules.iter().zip(&self.values) {
            match rule {
                Rule::Sink { plant, unit, .. } => current.sinks[plant] = value / unit,
                Rule::Quota { quota, sign } => current.quotas[quota] += sign * value,
            }
        }
    }
}

impl Block for SideRules {
    fn record(&mut self, lagrangian: &Lagrangian, _: &Multipliers, share: f64) {
        let domain = &lagrangian.node.domain;
        let pricer = &lagrangian.pricer;
        let load = |&slot: &usize| {
            let taken: f64 = pricer.taken(slot).map(|(place, share)| share * pricer.set.demands[place]).sum();
            lagrangian.assigned_loads()[pricer.sites[slot]] + taken
        };
        for (&rule, error) in self.rules.iter().zip(&mut self.coordinates.subgradient) {
            *error = match rule {
                Rule::Sink { sink, unit, .. } => {
                    let load: f64 = pricer.picked.iter().filter(|&&slot| pricer.sink_of[slot] == sink).map(load).sum();
                    (load - domain.sinks().map_or(0.0, |sinks| sinks.capacity[sink])) / unit
                }
                Rule::Quota { quota, sign } => {
                    let quota = &domain.quotas[quota];
                    let open =
                        pricer.picked.iter().filter(|&&slot| quota.sites.binary_search(&pricer.sites[slot]).is_ok());
                    let limit = if sign > 0.0 { quota.count.least } else { quota.count.most };
                    sign * (limit as f64 - open.count() as f64)
                }
            };
        }
        self.coordinates.deflect(share);
    }

    fn aim(&mut self, _: &Lagrangian, _: &Multipliers, scale: f64) -> f64 {
        let Coordinates { scales, average, .. } = &mut self.coordinates;
        // A small sink can be overfilled many times over, which says no more of its price than twice would.
        for ((own, error), share) in scales.iter_mut().zip(&*average).zip(&self.shares) {
            *own = scale * share / error.abs().max(1.0);
        }
        self.coordinates.aim(&self.values, &self.no_ceilings)
    }

    fn step(&mut self, _: &Lagrangian, length: f64, current: &mut Multipliers) {
        self.coordinates.step(&mut self.values, length, &self.no_ceilings);
        self.write(current);
    }
}
