//! How far floating-point arithmetic can stray, so that every bound can err on the safe side.
//!
//! Each operation is exact to a factor 1 ± u, where u = 2⁻⁵³. A sum of n terms, added in any order, is therefore within
//! about n·u·Σ|terms| of the truth (Higham, *Accuracy and Stability of Numerical Algorithms*, chapter 4). What counts is
//! the **magnitude** Σ|terms|, and not the result: a bound of 147 that is the difference of two sums near 10¹² has lost
//! ten digits. So a bound is lowered by that much before it may prune or fix anything, as Neumaier and Shcherbina (2004)
//! do for linear programs.

/// The operations that go into one term of a sum, at the most, before it is added.
const OPERATIONS_PER_TERM: usize = 16;
/// Plans are told apart if they differ by this many times the error of one sum. A bound is the difference of several
/// larger sums, and must be able to come that near to a plan that it equals.
const TIES: f64 = 128.0;
/// However long the sums, plans that differ by this share are told apart.
const WIDEST_TOLERANCE: f64 = 1e-10;

/// A proven limit on the relative error of the sums in one problem.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rounding(f64);

impl Rounding {
    /// For sums of at most so many terms. It is twice the textbook's n·u, and the spare half covers the few operations
    /// that apply the margin, or that move from a bound to a reduced cost.
    pub fn of(terms: usize) -> Self {
        Self((terms + OPERATIONS_PER_TERM) as f64 * f64::EPSILON)
    }

    /// The most that a sum can be off, if its terms have this `magnitude`.
    pub fn error(self, magnitude: f64) -> f64 {
        self.0 * magnitude
    }

    /// No more than the true value of a `sum` whose terms all have one sign.
    pub fn down(self, sum: f64) -> f64 {
        sum * (1.0 - self.0.copysign(sum))
    }

    /// No less than the true value of a `sum` whose terms all have one sign.
    pub fn up(self, sum: f64) -> f64 {
        sum * (1.0 + self.0.copysign(sum))
    }

    /// Two objectives whose terms have this `magnitude` tie if they differ by less than this.
    pub fn tolerance(self, magnitude: f64) -> f64 {
        (TIES * self.0).min(WIDEST_TOLERANCE) * magnitude
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sum_of_mixed_magnitudes_is_within_the_error_of_the_exact_one() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut inexact = 0;
        for terms in 1..400 {
            // Whole numbers of 53 bits, shifted: exact as doubles, and their sum is exact in 128 bits.
            let mut term = || i128::from(random.i64(-(1 << 53)..1 << 53)) << random.u32(..50);
            let exact: Vec<i128> = (0..terms).map(|_| term()).collect();
            let sum: f64 = exact.iter().map(|&term| term as f64).sum();
            let off = (sum as i128 - exact.iter().sum::<i128>()).abs() as f64;
            assert!(off <= Rounding::of(terms).error(exact.iter().map(|term| term.abs() as f64).sum()));
            inexact += usize::from(off > 0.0);
        }
        assert!(inexact > 300);
    }
}
