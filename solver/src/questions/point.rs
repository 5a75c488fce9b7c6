//! One point of a sweep, which regret also works from.

use wasteloc_model::Instance;

use crate::Outcome;

/// One combination of values, and its best plan.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Point {
    /// A value for each axis.
    pub values: Vec<String>,
    /// The region under the scenario with those values.
    pub instance: Instance,
    /// How its solve ended.
    pub outcome: Outcome,
}
