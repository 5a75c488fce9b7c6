//! The clients' multipliers, or prices, during an ascent, and the steps that move them.
//!
//! A client served too seldom should have its price raised, and one served too often should have it lowered. These
//! errors are a **subgradient** of the bound. Following it alone zigzags, so a step is deflected: it follows their running
//! average.

use multiversion::multiversion;

use crate::facility::kernels::{blend, dot, max, min};
use crate::facility::subproblem::Subproblem;

/// With nothing to start from, a price lies this share of the way from a client's cheapest choice to its dearest.
const FIRST_PRICE: f64 = 0.2;
/// A client that went unserved in this share of recent answers has its scale widened by this factor.
const UNSERVED: f64 = 0.75;
const WIDENING: f64 = 1.3;

pub(super) struct Multipliers {
    /// The prices being tried, padded with zeros to a power of two.
    pub current: Vec<f64>,
    /// The prices of the best bound so far.
    pub best: Vec<f64>,
    /// For each client, 1 less the number of times that the last answer served it.
    pub subgradient: Vec<f64>,
    /// For each client, its dearest choice.
    pub dearest: Vec<f64>,
    average: Vec<f64>,
    direction: Vec<f64>,
    /// For each client, its cheapest choice. No lower price is ever useful.
    floors: Vec<f64>,
    /// For each client, the size of a typical change in its price. A city's is far larger than a village's.
    scales: Vec<f64>,
    least_scales: Vec<f64>,
}

impl Multipliers {
    /// Starts from `start`, or where that has nothing to say, from a little above each client's cheapest choice.
    /// Huge prices would drown the bound in rounding error, so none starts more than `most_cost` above that.
    pub fn new(node: &Subproblem, start: &[f64], most_cost: f64) -> Self {
        let (clients, fallback) = (node.problem.clients(), &node.domain.fallback);
        let (floors, dearest) = node.cheapest_and_dearest();
        let spread = |client: usize| dearest[client] - floors[client];
        let first_price = |client: usize| match start.get(client) {
            Some(price) if price.is_finite() => {
                price.min(floors[client] + most_cost).clamp(floors[client], fallback[client])
            }
            _ => floors[client] + FIRST_PRICE * spread(client),
        };
        let best: Vec<f64> = (0..clients).map(first_price).collect();

        let has_choice = |client: usize| floors[client] < fallback[client];
        let choosers = (0..clients).filter(|&client| has_choice(client)).count().max(1) as f64;
        let surplus: f64 = best.iter().zip(&floors).map(|(price, floor)| price - floor).sum();
        let fixed_costs = node.free.iter().map(|&site| node.problem.fixed_cost[site]).filter(|&cost| cost < most_cost);
        let at_stake: f64 = (0..clients).map(spread).chain(fixed_costs).sum();
        let typical = Some(surplus.max(1e-3 * at_stake)).filter(|&sum| sum > 0.0).unwrap_or(1e-3) / choosers;
        // A price at its floor must still be able to move.
        let least_scale = |client: usize| {
            if has_choice(client) { 0.3 * spread(client).clamp(0.05 * typical, typical) } else { 0.0 }
        };

        let mut current = best.clone();
        current.resize(clients.next_power_of_two(), 0.0);
        let zeros = vec![0.0; clients];
        let mut prices = Self {
            current,
            best,
            subgradient: zeros.clone(),
            average: zeros.clone(),
            direction: zeros.clone(),
            least_scales: (0..clients).map(least_scale).collect(),
            floors,
            dearest,
            scales: zeros,
        };
        prices.rescale();
        prices
    }

    /// Scales each price by how far it lies above its floor. Returns the sum of the scales.
    pub fn rescale(&mut self) -> f64 {
        for (client, scale) in self.scales.iter_mut().enumerate() {
            *scale = max(self.best[client], self.current[client]) - self.floors[client] + self.least_scales[client];
        }
        self.scales.iter().sum()
    }

    /// For each client, a price that lies `margin` scales above any in use, or infinity if no arc costs that much.
    pub fn headroom(&mut self, margin: f64) -> &[f64] {
        for (client, limit) in self.direction.iter_mut().enumerate() {
            let scale = max(self.scales[client], f64::MIN_POSITIVE);
            let price = max(self.best[client], self.current[client]) + margin * scale;
            *limit = if price < self.dearest[client] { price } else { f64::INFINITY };
        }
        &self.direction
    }

    /// Gives the latest subgradient this `share` of the average.
    pub fn deflect(&mut self, share: f64) {
        blend(&mut self.average, share, &self.subgradient);
    }

    /// Widens the scale of each client that goes unserved step after step. A remote village may have to pay for a whole
    /// site, of which its own small costs give no hint.
    pub fn widen_unserved(&mut self, fallback: &[f64]) {
        let prices = self.current.iter().zip(fallback);
        for ((scale, &push), (price, fallback)) in self.scales.iter_mut().zip(&self.average).zip(prices) {
            *scale *= if (push > UNSERVED) & (price < fallback) { WIDENING } else { 1.0 };
        }
    }

    /// Sets the direction of the next step, and returns how fast the bound should rise along it.
    pub fn aim(&mut self, ceilings: &[f64]) -> f64 {
        aim(self, ceilings);
        dot(&self.direction, &self.average)
    }

    pub fn step(&mut self, length: f64, ceilings: &[f64]) {
        step(self, length, ceilings);
    }

    pub fn keep_as_best(&mut self) {
        let clients = self.best.len();
        self.best.copy_from_slice(&self.current[..clients]);
    }

    pub fn return_to_best(&mut self) {
        self.current[..self.best.len()].copy_from_slice(&self.best);
    }
}

/// The direction is the scaled average, less the prices that are at a limit and would pass it.
#[multiversion(targets("x86_64+avx2"))]
fn aim(prices: &mut Multipliers, ceilings: &[f64]) {
    let limits = prices.floors.iter().zip(ceilings);
    let pushes = prices.average.iter().zip(&prices.scales);
    for (((direction, &price), (&floor, &ceiling)), (&push, scale)) in
        prices.direction.iter_mut().zip(&prices.current).zip(limits).zip(pushes)
    {
        let stuck = ((push > 0.0) & (price >= ceiling)) | ((push < 0.0) & (price <= floor));
        *direction = if stuck { 0.0 } else { push * scale };
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn step(prices: &mut Multipliers, length: f64, ceilings: &[f64]) {
    let limits = prices.floors.iter().zip(ceilings);
    for ((price, direction), (&floor, &ceiling)) in prices.current.iter_mut().zip(&prices.direction).zip(limits) {
        *price = min(max(*price + length * direction, floor), ceiling);
    }
}
