//! The prices of the sinks' capacities during an ascent. They move as the clients' [multipliers](super::multipliers) do.

use super::pricing::Pricer;
use crate::facility::sinks::Sinks;
use crate::facility::subproblem::Subproblem;

pub(super) struct SinkPrices<'a> {
    sinks: &'a Sinks,
    assigned_loads: Vec<f64>,
    total_demand: f64,
    pub current: Vec<f64>,
    pub best: Vec<f64>,
    /// For each sink, the running average of its load less its capacity, and the direction that this gives its price.
    excess: Vec<f64>,
    direction: Vec<f64>,
}

impl<'a> SinkPrices<'a> {
    /// `None` if there are no sinks.
    pub fn new(node: &Subproblem<'a>, start: &[f64]) -> Option<Self> {
        let (sinks, total_demand) = (node.problem.sinks.as_deref()?, node.problem.demand.iter().sum());
        let price =
            |sink: usize| start.get(sink).copied().filter(|_| sinks.capacity[sink] < total_demand).unwrap_or(0.0);
        let (current, zeros) = ((0..sinks.len()).map(price).collect::<Vec<f64>>(), vec![0.0; sinks.len()]);
        let assigned_loads = node.domain.assigned_loads(node.problem);
        Some(Self {
            sinks,
            assigned_loads,
            total_demand,
            best: current.clone(),
            current,
            excess: zeros.clone(),
            direction: zeros,
        })
    }

    /// Gives the loads of the pricer's last answer this `share` of the average.
    pub fn record(&mut self, pricer: &Pricer, share: f64) {
        let mut loads = vec![0.0; self.sinks.len()];
        for &slot in &pricer.picked {
            let (site, taken) = (pricer.sites[slot], pricer.taken(slot).map(|place| pricer.set.demands[place]));
            loads[self.sinks.cheapest(site, &self.current).0] += self.assigned_loads[site] + taken.sum::<f64>();
        }
        for ((excess, load), capacity) in self.excess.iter_mut().zip(loads).zip(&self.sinks.capacity) {
            *excess += share * (load - capacity.min(self.total_demand) - *excess);
        }
    }

    /// Sets the direction of the next step, and returns how fast the bound should rise along it. The clients' `scales` add up
    /// to so much, and a sink's is their share for a unit of demand.
    pub fn aim(&mut self, scales: f64) -> f64 {
        for (sink, direction) in self.direction.iter_mut().enumerate() {
            let (excess, capacity) = (self.excess[sink], self.sinks.capacity[sink]);
            let can_move = capacity < self.total_demand && (excess > 0.0 || self.current[sink] > 0.0);
            *direction = if can_move {
                excess / capacity.max(excess.abs()).max(f64::MIN_POSITIVE) * scales / self.total_demand
            } else {
                0.0
            };
        }
        self.direction.iter().zip(&self.excess).map(|(direction, excess)| direction * excess).sum()
    }

    pub fn step(&mut self, length: f64) {
        self.current
            .iter_mut()
            .zip(&self.direction)
            .for_each(|(price, push)| *price = (*price + length * push).max(0.0));
    }
}
