//! An axis with round ticks.

use super::CHARACTER;
use crate::number::{decimal, round_below};

/// The range of an axis, and the round step between its ticks.
pub(super) struct Scale {
    low: f64,
    high: f64,
    pub step: f64,
}

impl Scale {
    pub fn around(values: impl Iterator<Item = f64>) -> Self {
        let (mut low, mut high) =
            values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        // Values that differ only by rounding error get a flat line.
        if high - low <= 1e-9 * high.abs().max(1.0) {
            let margin = (high.abs() / 100.0).max(1.0);
            (low, high) = (low - margin, high + margin);
        }
        Self { low, high, step: round_below((high - low) / 4.0) }
    }

    /// With both ends on ticks.
    pub fn widened(self) -> Self {
        let Self { low, high, step } = self;
        Self { low: (low / step).floor() * step, high: (high / step).ceil() * step, step }
    }

    /// Takes fewer ticks until their numbers fit side by side in `width`.
    pub fn thin_out(&mut self, width: f64) {
        while self.ticks().iter().map(|tick| CHARACTER * (tick.1.len() + 2) as f64).sum::<f64>() > width
            && self.ticks().len() > 2
        {
            self.step = round_below(2.6 * self.step);
        }
    }

    /// How far along the axis `value` lies, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        (value - self.low) / (self.high - self.low)
    }

    pub fn ticks(&self) -> Vec<(f64, String)> {
        let places = (-self.step.log10()).ceil().max(0.0) as usize;
        let steps = (self.low / self.step - 1e-6).ceil() as i64..=(self.high / self.step + 1e-6).floor() as i64;
        steps.map(|steps| steps as f64 * self.step).map(|value| (value, decimal(value, places))).collect()
    }
}
