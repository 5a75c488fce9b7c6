//! The one rule for what fits in a capacity. The checks and the solver all call it, so they cannot disagree.

/// Sums of decimal tonnages carry rounding error, so a load may pass its capacity by this share.
const TOLERANCE: f64 = 1e-9;

/// The greatest load that [`fits`] in `capacity`: one part in 10⁹ more than it.
#[inline]
pub fn most_load(capacity: f64) -> f64 {
    capacity * (1.0 + TOLERANCE)
}

/// Whether a facility of this `capacity` can take `load`.
///
/// ```
/// assert!(wasteloc_model::fits(0.1 + 0.2, 0.3));
/// assert!(!wasteloc_model::fits(0.300_001, 0.3));
/// ```
#[inline]
pub fn fits(load: f64, capacity: f64) -> bool {
    load <= most_load(capacity)
}
