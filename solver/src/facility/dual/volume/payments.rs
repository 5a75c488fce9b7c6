//! The payments ω to stations during an ascent, while plants are free.
//!
//! A payment rises while plants draw more through its haul than its station takes. And a client that no station takes
//! raises its price and all its payments as one, which leaves the plants' answer alone: that is how both levels' prices
//! rise together.

use super::coordinates::Block;
use crate::facility::bound::{Lagrangian, Multipliers, Paths};
use crate::facility::problem::Level;

/// A typical payment is a station's fixed cost for each unit that it holds, and this share of a client's range of costs.
const SHARE_OF_RANGE: f64 = 0.2;
/// A station is first paid this share of that, less what it is dearer than its client's best.
const FIRST_PAYMENT: f64 = 0.5;
/// Plants want a haul that they draw on by this share. A payment that has sunk under zero then starts again from zero.
const WANTED: f32 = 0.01;

pub(super) struct Payments {
    /// For each haul, the average of its errors: the share that plants draw through it, less the share that its station takes.
    average: Vec<f32>,
    /// For each client, the average of its errors on the first level: 1 less the shares that stations take or that go direct.
    unserved: Vec<f64>,
    /// For each client, the size of a typical change in what a unit pays.
    scales: Vec<f64>,
    least_scale: f64,
}

fn paths<'l, 'a>(lagrangian: &'l Lagrangian<'a>) -> &'l Paths<'a> {
    lagrangian.paths.as_ref().expect("payments are made while plants are free")
}

impl Payments {
    /// Sets the `current` payments from `start`. `None` unless plants are free.
    pub fn start(lagrangian: &Lagrangian, start: &Multipliers, current: &mut Multipliers) -> Option<Box<dyn Block>> {
        let paths = lagrangian.paths.as_ref()?;
        let node = lagrangian.node;
        let problem = node.problem;
        let hauls = problem.transfers.as_ref()?.hauls.len();
        let stations = node.free.iter().filter(|&&site| node.reach[site] > 0.0);
        let mut shares: Vec<f64> = stations.map(|&site| lagrangian.fixed_cost[site] / node.holds(site)).collect();
        shares.sort_by(f64::total_cmp);
        let share = shares.get(shares.len() / 2).copied().unwrap_or(0.0);
        let spread = lagrangian.dearest.iter().zip(&lagrangian.cheapest).map(|(a, b)| a - b).sum::<f64>()
            / problem.demand.iter().sum::<f64>();
        let typical = share + SHARE_OF_RANGE * spread;
        current.payments = start.payments.clone();
        if current.payments.is_empty() {
            current.payments = vec![0.0; hauls];
            for client in 0..problem.clients() {
                let own = paths.hauls_of(client);
                let cheapest = own.iter().map(|haul| haul.cost).fold(f64::INFINITY, f64::min);
                for haul in own {
                    current.payments[haul.number as usize] = (FIRST_PAYMENT * typical + cheapest - haul.cost) as f32;
                }
            }
        }
        let clients = problem.clients();
        Some(Box::new(Self {
            average: vec![0.0; hauls],
            unserved: vec![0.0; clients],
            scales: vec![0.0; clients],
            least_scale: typical,
        }))
    }
}

impl Block for Payments {
    fn record(&mut self, lagrangian: &Lagrangian, current: &Multipliers, share: f64) {
        let paths = paths(lagrangian);
        let pricer = &lagrangian.pricer;
        for average in &mut self.average {
            *average = if average.abs() > 1e-6 { *average * (1.0 - share as f32) } else { 0.0 };
        }
        for unserved in &mut self.unserved {
            *unserved += share * (1.0 - *unserved);
        }
        for &slot in &pricer.picked {
            let site = pricer.sites[slot];
            let is_station = lagrangian.node.problem.level_of(site) == Level::First;
            for (place, taken) in pricer.taken(slot) {
                let client = pricer.set.clients[place] as usize;
                match pricer.set.arc(place) {
                    Some(arc) => {
                        self.unserved[client] -= share * taken;
                        if is_station {
                            self.average[paths.haul_of(arc)] -= (share * taken) as f32;
                        }
                    }
                    None => {
                        if let Some(haul) = paths.cheapest_haul(client, site, &current.payments) {
                            self.average[haul] += (share * taken) as f32;
                        }
                    }
                }
            }
        }
    }

    fn aim(&mut self, lagrangian: &Lagrangian, current: &Multipliers, _: f64) -> f64 {
        let paths = paths(lagrangian);
        let mut slope = 0.0;
        for (client, demand) in lagrangian.node.problem.demand.iter().enumerate() {
            let mut highest: f32 = 0.0;
            let mut squares = 0.0;
            for haul in paths.hauls_of(client) {
                let paid = current.payments[haul.number as usize];
                let error = self.average[haul.number as usize];
                highest = highest.max(paid);
                squares += if paid > 0.0 || error > 0.0 { error * error } else { 0.0 };
            }
            self.scales[client] = f64::from(highest) + self.least_scale;
            slope += demand * self.scales[client] * (f64::from(squares) + self.unserved[client].powi(2));
        }
        slope
    }

    fn step(&mut self, lagrangian: &Lagrangian, length: f64, current: &mut Multipliers) {
        let paths = paths(lagrangian);
        for (client, demand) in lagrangian.node.problem.demand.iter().enumerate() {
            let pace = length * self.scales[client];
            let together = pace * self.unserved[client];
            current.clients[client] += demand * together;
            for haul in paths.hauls_of(client) {
                let paid = &mut current.payments[haul.number as usize];
                let error = self.average[haul.number as usize];
                let from = if error > WANTED { paid.max(0.0) } else { *paid };
                *paid = from + together as f32 + pace as f32 * error;
            }
        }
    }
}
