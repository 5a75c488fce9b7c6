//! The one rule by which multipliers move.
//!
//! A rule that the last answer broke should have its multiplier raised, and one that it more than met should have it lowered.
//! These errors are a **subgradient** of the bound. Following it alone zigzags, so a step is deflected: it follows their
//! running average. And a city's price moves far more than a village's, so each multiplier has a **scale**.

use multiversion::multiversion;

use crate::facility::bound::{Lagrangian, Multipliers};
use crate::kernels::{blend, dot, max, min};

/// One kind of multiplier, besides the clients'.
pub(super) trait Block {
    /// Gives the errors of the last answer this `share` of their averages.
    fn record(&mut self, lagrangian: &Lagrangian, current: &Multipliers, share: f64);

    /// Sets the direction of the next step, and returns how fast the bound should rise along it. The clients' scales add up
    /// to `scale`.
    fn aim(&mut self, lagrangian: &Lagrangian, current: &Multipliers, scale: f64) -> f64;

    /// How much more than the clients' prices it could add to the bound, as of the last aim.
    fn reach(&self) -> f64 {
        0.0
    }

    fn step(&mut self, lagrangian: &Lagrangian, length: f64, current: &mut Multipliers);
}

/// What some multipliers need in order to move. Their values are kept elsewhere.
pub(super) struct Coordinates {
    pub subgradient: Vec<f64>,
    pub average: Vec<f64>,
    pub scales: Vec<f64>,
    /// No lower value is ever useful.
    pub floors: Vec<f64>,
    direction: Vec<f64>,
}

impl Coordinates {
    pub fn new(floors: Vec<f64>) -> Self {
        let zeros = vec![0.0; floors.len()];
        Self { subgradient: zeros.clone(), average: zeros.clone(), scales: zeros.clone(), floors, direction: zeros }
    }

    /// Gives the latest subgradient this `share` of the average.
    pub fn deflect(&mut self, share: f64) {
        blend(&mut self.average, share, &self.subgradient);
    }

    /// Sets the direction of the next step, and returns how fast the bound should rise along it.
    pub fn aim(&mut self, values: &[f64], ceilings: &[f64]) -> f64 {
        aim(self, values, ceilings);
        dot(&self.direction, &self.average)
    }

    pub fn step(&self, values: &mut [f64], length: f64, ceilings: &[f64]) {
        step(self, values, length, ceilings);
    }
}

/// The direction is the scaled average, less the values that are at a limit and would pass it.
#[multiversion(targets("x86_64+avx2"))]
fn aim(coordinates: &mut Coordinates, values: &[f64], ceilings: &[f64]) {
    let limits = coordinates.floors.iter().zip(ceilings);
    let pushes = coordinates.average.iter().zip(&coordinates.scales);
    for (((direction, &value), (&floor, &ceiling)), (&push, scale)) in
        coordinates.direction.iter_mut().zip(values).zip(limits).zip(pushes)
    {
        let is_stuck = ((push > 0.0) & (value >= ceiling)) | ((push < 0.0) & (value <= floor));
        *direction = if is_stuck { 0.0 } else { push * scale };
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn step(coordinates: &Coordinates, values: &mut [f64], length: f64, ceilings: &[f64]) {
    let limits = coordinates.floors.iter().zip(ceilings);
    for ((value, direction), (&floor, &ceiling)) in values.iter_mut().zip(&coordinates.direction).zip(limits) {
        *value = min(max(*value + length * direction, floor), ceiling);
    }
}
