//! Pseudocosts: how much branching on each variable has raised the bound so far (Bénichou and others, 1971).
//!
//! Moving a variable a `distance` down to 0 or up to 1 raised the bound by some gain. The average gain per
//! unit of distance predicts what the same move will do at another node.

use std::collections::BTreeMap;

/// One observed branching.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Observation {
    pub variable: u64,
    pub up: bool,
    pub gain_per_unit: f64,
}

#[derive(Clone, Copy, Debug, Default)]
struct Average {
    sum: f64,
    count: u32,
}

impl Average {
    fn add(&mut self, value: f64) {
        self.sum += value;
        self.count += 1;
    }

    fn get(self) -> Option<f64> {
        (self.count > 0).then(|| self.sum / f64::from(self.count))
    }
}

/// The averages, down and up, for each variable and over all of them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pseudocosts {
    variables: BTreeMap<u64, [Average; 2]>,
    overall: [Average; 2],
}

impl Pseudocosts {
    pub fn learn(&mut self, observation: Observation) {
        self.variables.entry(observation.variable).or_default()[usize::from(observation.up)]
            .add(observation.gain_per_unit);
        self.overall[usize::from(observation.up)].add(observation.gain_per_unit);
    }

    /// The expected gain per unit. A variable never tried is taken to be like the rest.
    pub fn gain_per_unit(&self, variable: u64, up: bool) -> f64 {
        let own = self.variables.get(&variable).and_then(|averages| averages[usize::from(up)].get());
        own.or(self.overall[usize::from(up)].get()).unwrap_or(1.0)
    }

    /// How often the variable has been tried in its less tried direction.
    pub fn observations(&self, variable: u64) -> u32 {
        self.variables.get(&variable).map_or(0, |[down, up]| down.count.min(up.count))
    }
}
