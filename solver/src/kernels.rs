//! The hot loops. Each is compiled twice, and the processor's features choose a version at run time.
//!
//! Sums are kept in four lanes and added in a fixed order, so every version gives the same bits.

use multiversion::multiversion;

pub(crate) const LANES: usize = 4;

/// Adds up the lanes.
#[inline(always)]
pub(crate) fn total(lanes: [f64; LANES]) -> f64 {
    (lanes[0] + lanes[2]) + (lanes[1] + lanes[3])
}

/// The larger of two numbers, neither of which is NaN. Unlike `f64::max`, it is one instruction.
#[inline(always)]
pub(crate) fn max(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// The smaller of two numbers, neither of which is NaN.
#[inline(always)]
pub(crate) fn min(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// Σ numbers.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn sum(numbers: &[f64]) -> f64 {
    let (blocks, rest) = numbers.as_chunks::<LANES>();
    let add = |sums: [f64; LANES], block: &[f64; LANES]| std::array::from_fn(|lane| sums[lane] + block[lane]);
    total(blocks.iter().fold([0.0; LANES], add)) + rest.iter().sum::<f64>()
}

/// Σ a·b.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks::<LANES>(), b.as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        for lane in 0..LANES {
            sums[lane] += a[lane] * b[lane];
        }
    }
    total(sums) + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

/// `target += factor · source`.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn add_scaled(target: &mut [f64], factor: f64, source: &[f64]) {
    for (target, source) in target.iter_mut().zip(source) {
        *target += factor * source;
    }
}

/// Moves `target` the given `share` of the way towards `goal`.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn blend(target: &mut [f64], share: f64, goal: &[f64]) {
    for (target, goal) in target.iter_mut().zip(goal) {
        *target += share * (goal - *target);
    }
}
