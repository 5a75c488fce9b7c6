//! A node of the search over both networks.

use super::multipliers::Multipliers;
use crate::facility::{Count, Solution};
use crate::search::Visit;

pub(super) const WASTE: usize = 0;
pub(super) const RECYCLING: usize = 1;

#[derive(Clone)]
pub(super) struct Contest {
    /// How many stations there are.
    pub stations: Count,
    /// For each network, the places that it may not use.
    pub yielded: [Vec<usize>; 2],
    pub multipliers: Multipliers,
    /// No contest has been branched on above it.
    pub is_first: bool,
}

pub(super) type PlanVisit<'a> = Visit<'a, Vec<Solution>>;
