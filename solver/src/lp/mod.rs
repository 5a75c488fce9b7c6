//! A small sparse simplex method, which can start from any basis.
//!
//! ```text
//! minimise cᵀx   such that   least ≤ Ax ≤ most,   lower ≤ x ≤ upper
//! ```
//!
//! Each row has a **logical** variable that takes up its slack, so a **basis** is as many variables as there are rows.
//! The others rest at a bound. [`dual`] pivots until the basic variables are within their bounds, which suits a program
//! that has just been restricted. [`primal`] pivots until no variable can lower the cost, which suits one that has just
//! gained columns. Both work through the [`factors`] of the basis. The textbook is Maros, *Computational Techniques of
//! the Simplex Method* (2003).
//!
//! No proof rests on this module. Its duals are only a proposal, from which the caller works out a safe bound.

mod dual;
mod factors;
mod matrix;
mod order;
mod primal;
mod tableau;
mod vector;

use crate::search::Stop;
pub(crate) use tableau::{Ending, Lp, Status};

impl Lp {
    /// Solves from the present basis, in at most so many `pivots`: first it makes the values feasible, and then the reduced
    /// costs.
    pub fn solve(&mut self, pivots: usize, stop: &Stop) -> Ending {
        let last_pivot = self.pivots + pivots;
        self.prepare();
        match dual::run(self, last_pivot, stop) {
            Ending::Optimal => primal::run(self, last_pivot, stop),
            ending => ending,
        }
    }
}

#[cfg(test)]
mod tests;
