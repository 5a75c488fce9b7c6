//! Cost against opposition: the sites that no other beats on one criterion without losing on another.

use std::collections::BTreeMap;

use wasteloc_model::Cost;

/// Objectives tie if they differ by no more than this share of their terms. A solve proves its optimum ten times more closely.
const TIE: f64 = 1e-9;

/// A planner's own measure of a site for a facility.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Criterion {
    /// What it is called.
    pub name: String,
    /// Whether a greater value is the better one.
    pub more_is_better: bool,
    /// The value at each site. Every one of the [`candidates`](super::candidates) needs one.
    pub values: BTreeMap<usize, f64>,
}

impl Criterion {
    /// A criterion of which less is better, with `values` as pairs of a site and a number.
    pub fn new(name: impl Into<String>, values: impl IntoIterator<Item = (usize, f64)>) -> Self {
        Self { name: name.into(), more_is_better: false, values: values.into_iter().collect() }
    }

    /// The value at `site`, signed so that less is better.
    pub(super) fn burden(&self, site: usize) -> f64 {
        if self.more_is_better { -self.values[&site] } else { self.values[&site] }
    }
}

/// How a site does. Less is better throughout.
pub(super) struct Score {
    pub cost: Cost,
    pub burdens: Vec<f64>,
}

impl Score {
    /// Whether this is at least as good as `other` on every criterion, and better on one.
    pub fn dominates(&self, other: &Self) -> bool {
        let tie = TIE * magnitude(&self.cost).max(magnitude(&other.cost));
        let saving = other.cost.objective() - self.cost.objective();
        let pairs = || self.burdens.iter().zip(&other.burdens);
        saving >= -tie && pairs().all(|(a, b)| a <= b) && (saving > tie || pairs().any(|(a, b)| a < b))
    }
}

/// How large the terms of an objective are. Earnings can leave the objective itself near 0.
fn magnitude(cost: &Cost) -> f64 {
    cost.objective().abs() + cost.dispersion + (-cost.fees).max(0.0) + (-cost.carbon).max(0.0)
}
