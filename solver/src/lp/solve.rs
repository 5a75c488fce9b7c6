//! Solving from any basis: first make the values feasible, and then the reduced costs.

use super::tableau::{Ending, Lp};
use super::{dual, primal};
use crate::search::Stop;

impl Lp {
    /// Solves from the present basis, in at most so many `pivots`.
    pub fn solve(&mut self, pivots: usize, stop: &Stop) -> Ending {
        let last_pivot = self.pivots + pivots;
        self.prepare();
        match dual::run(self, last_pivot, stop) {
            Ending::Optimal => primal::run(self, last_pivot, stop),
            ending => ending,
        }
    }
}
