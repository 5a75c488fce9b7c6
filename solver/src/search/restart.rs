//! When a tree gives up its quick way of bounding nodes, and starts again with a dearer one.
//!
//! Visits say when they would have liked a dear way, and at what price. Once those visits have cost that much, the tree
//! restarts, so a wrong first guess costs about as much again. But a tree whose gap is closing fast gets twice as long, and so on.

/// A tree goes on if its bound would reach the incumbent in so many more doublings of its work, at the last one's rate.
const DOUBLINGS_ALLOWED: f64 = 3.0;

#[derive(Clone, Copy, Default)]
pub(super) struct Restart {
    /// The price of the last restart. It buys every way that costs no more.
    pub paid: u64,
    /// The price of the next, once it is due.
    pub due: Option<u64>,
    /// The work of the visits that have asked for one, when to look at it next, and the bound at the last look.
    stalled: u64,
    next_look: u64,
    last_bound: Option<f64>,
}

impl Restart {
    /// Counts the `work` of a visit that asked for a restart at this `price`. The tree then has this `bound` and `cutoff`.
    pub fn ask(&mut self, work: u64, price: u64, bound: f64, cutoff: f64) {
        self.stalled += work;
        if self.stalled > self.next_look.max(price / 2) {
            self.next_look = 2 * self.stalled;
            if self.last_bound.replace(bound).is_some_and(|last| DOUBLINGS_ALLOWED * (bound - last) < cutoff - bound) {
                self.due = Some(price);
            }
        }
    }

    /// Begins afresh, having paid what was due.
    pub fn pay(&mut self) {
        *self = Self { paid: self.due.unwrap_or(self.paid), ..Self::default() };
    }
}
