//! When a tree gives up its quick way of bounding nodes, and starts again with the dear one.
//!
//! Visits say when they would have liked the dear way. Once those have cost what it would, the tree restarts, so a wrong first
//! guess costs about as much again. But a tree whose gap is closing fast gets twice as long, and so on.

/// A tree goes on if its bound would reach the incumbent in so many more doublings of its work, at the last one's rate.
const DOUBLINGS_ALLOWED: f64 = 3.0;

#[derive(Clone, Copy)]
pub(super) enum Restart {
    /// The tree was handed its root, and cannot make another.
    Impossible,
    /// The work of the visits that asked for one, when to look at it next, and the bound at the last look.
    Possible {
        stalled: u64,
        next_look: u64,
        last_bound: Option<f64>,
    },
    Due,
    /// With the bound that the tree had proved by then.
    Done(f64),
}

impl Restart {
    pub fn after(work: u64) -> Self {
        Self::Possible { stalled: 0, next_look: work / 2, last_bound: None }
    }

    /// Due at the first request, since no bound can have gained on this one.
    pub const EAGER: Self = Self::Possible { stalled: 0, next_look: 0, last_bound: Some(f64::INFINITY) };

    /// Counts the `work` of a visit that asked for a restart, after which the tree has this `bound` and `cutoff`.
    pub fn ask(&mut self, work: u64, bound: f64, cutoff: f64) {
        let Self::Possible { stalled, next_look, last_bound } = self else { return };
        *stalled += work;
        if *stalled > *next_look {
            *next_look = 2 * *stalled;
            if last_bound.replace(bound).is_some_and(|last| DOUBLINGS_ALLOWED * (bound - last) < cutoff - bound) {
                *self = Self::Due;
            }
        }
    }
}
