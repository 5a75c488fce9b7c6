//! The clients' prices λ during an ascent. A client's error is 1 less the number of times that the last answer served it.

use super::coordinates::Coordinates;
use crate::facility::bound::{Lagrangian, Multipliers};
use crate::facility::problem::Level;
use crate::kernels::max;

/// With nothing to start from, a price lies this share of the way from a client's cheapest choice to its dearest.
const FIRST_PRICE: f64 = 0.2;
/// A client that went unserved in this share of recent answers has its scale widened by this factor.
const UNSERVED: f64 = 0.75;
const WIDENING: f64 = 1.3;
/// The working set reaches this share of a price's scale above it, unless there are few arcs anyway.
const HEADROOM: f64 = 0.3;
const FEW_ARCS: usize = 400;

pub(super) struct Clients {
    coordinates: Coordinates,
    /// A price at its floor must still be able to move.
    least_scales: Vec<f64>,
}

impl Clients {
    /// Sets the `current` prices from `start`, or where that has nothing to say, a little above each client's cheapest choice.
    /// Huge prices would drown the bound in rounding error, so none starts more than `most_cost` above that.
    pub fn new(lagrangian: &Lagrangian, start: &Multipliers, most_cost: f64, current: &mut Multipliers) -> Self {
        let node = lagrangian.node;
        let clients = 0..node.problem.clients();
        let floors = &lagrangian.cheapest;
        let fallback = &node.domain.fallback;
        let spread = |client: usize| lagrangian.dearest[client] - floors[client];
        let first_price = |client: usize| match start.clients.get(client) {
            Some(price) if price.is_finite() => {
                price.min(floors[client] + most_cost).clamp(floors[client], fallback[client])
            }
            _ => floors[client] + FIRST_PRICE * spread(client),
        };
        current.clients = clients.clone().map(first_price).collect();

        let has_choice = |client: usize| floors[client] < fallback[client];
        let choosers = clients.clone().filter(|&client| has_choice(client)).count().max(1) as f64;
        let surplus: f64 = current.clients.iter().zip(floors).map(|(price, floor)| price - floor).sum();
        let free = node.free.iter().chain(&node.free_plants);
        let fixed_costs = free.map(|&site| node.problem.fixed_cost[site]).filter(|&cost| cost < most_cost);
        let at_stake: f64 = clients.clone().map(spread).chain(fixed_costs).sum();
        let typical = Some(surplus.max(1e-3 * at_stake)).filter(|&sum| sum > 0.0).unwrap_or(1e-3) / choosers;
        let least_scale =
            |client: usize| if has_choice(client) { 0.3 * spread(client).clamp(0.05 * typical, typical) } else { 0.0 };
        let least_scales = clients.map(least_scale).collect();
        Self { coordinates: Coordinates::new(floors.clone()), least_scales }
    }

    /// For each client, the higher of its current price and that of the best bound.
    fn in_use<'m>(lagrangian: &'m Lagrangian, current: &'m Multipliers) -> impl Iterator<Item = f64> + 'm {
        let best = &lagrangian.best().clients;
        let best = if best.is_empty() { &current.clients } else { best };
        best.iter().zip(&current.clients).map(|(&best, &current)| max(best, current))
    }

    /// Scales each price by how far it lies above its floor. Returns the sum of the scales.
    pub fn rescale(&mut self, lagrangian: &Lagrangian, current: &Multipliers) -> f64 {
        let Coordinates { scales, floors, .. } = &mut self.coordinates;
        for (client, price) in Self::in_use(lagrangian, current).enumerate() {
            scales[client] = price - floors[client] + self.least_scales[client];
        }
        scales.iter().sum()
    }

    /// Keeps the arcs that cost up to a little more than any price in use.
    pub fn rebuild_working_set(&self, lagrangian: &mut Lagrangian, current: &Multipliers) {
        let node = lagrangian.node;
        let keeps_all = node.arcs.len() < FEW_ARCS || node.domain.has_free_plants();
        let limit = |(client, price): (usize, f64)| {
            let limit = price + HEADROOM * max(self.coordinates.scales[client], f64::MIN_POSITIVE);
            if keeps_all || limit >= lagrangian.dearest[client] { f64::INFINITY } else { limit }
        };
        let limits: Vec<f64> = Self::in_use(lagrangian, current).enumerate().map(limit).collect();
        lagrangian.pricer.keep_arcs_under(node, &limits);
    }

    /// Gives the errors of the last answer this `share` of their averages.
    pub fn record(&mut self, lagrangian: &Lagrangian, share: f64) {
        let pricer = &lagrangian.pricer;
        let errors = &mut self.coordinates.subgradient;
        errors.fill(1.0);
        for &slot in &pricer.picked {
            // While plants are free, it is they that serve.
            if lagrangian.paths.is_none() || lagrangian.node.problem.level_of(pricer.sites[slot]) == Level::Second {
                for (place, share) in pricer.taken(slot) {
                    errors[pricer.set.clients[place] as usize] -= share;
                }
            }
        }
        self.coordinates.deflect(share);
    }

    /// Whether the last answer serves nobody twice, and leaves out only those who are content with their fallback.
    pub fn are_all_content(&self, lagrangian: &Lagrangian, current: &Multipliers) -> bool {
        let prices = current.clients.iter().zip(&lagrangian.node.domain.fallback);
        let is_content =
            |(&error, (price, fallback)): (&f64, (&f64, &f64))| error == 0.0 || (error == 1.0 && price >= fallback);
        self.coordinates.subgradient.iter().zip(prices).all(is_content)
    }

    /// Widens the scale of each client that goes unserved step after step. A remote village may have to pay for a whole
    /// site, of which its own small costs give no hint.
    pub fn widen_unserved(&mut self, lagrangian: &Lagrangian, current: &Multipliers) {
        let Coordinates { scales, average, .. } = &mut self.coordinates;
        let prices = current.clients.iter().zip(&lagrangian.node.domain.fallback);
        for ((scale, &push), (price, fallback)) in scales.iter_mut().zip(&*average).zip(prices) {
            *scale *= if (push > UNSERVED) & (price < fallback) { WIDENING } else { 1.0 };
        }
    }

    /// Sets the direction of the next step, and returns how fast the bound should rise along it. Now and then it sees whether
    /// the working set's ceilings hold the prices back, beside the slope of the `others`.
    pub fn aim(&mut self, lagrangian: &mut Lagrangian, current: &Multipliers, steps: u32, others: f64) -> f64 {
        let slope = self.coordinates.aim(&current.clients, &lagrangian.pricer.set.ceilings);
        if !steps.is_multiple_of(5) && slope > 0.0 {
            return slope;
        }
        let unfettered = self.coordinates.aim(&current.clients, &lagrangian.node.domain.fallback);
        if unfettered + others > 1.1 * (slope + others) {
            self.rebuild_working_set(lagrangian, current);
        }
        self.coordinates.aim(&current.clients, &lagrangian.pricer.set.ceilings)
    }

    pub fn step(&self, lagrangian: &Lagrangian, length: f64, current: &mut Multipliers) {
        self.coordinates.step(&mut current.clients, length, &lagrangian.pricer.set.ceilings);
    }
}
