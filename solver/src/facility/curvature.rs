//! Making the reward concave, so that its tangents bound it.
//!
//! The reward of the open sites is g(y) = ½ yᵀRy. Where the number of open sites is fixed, y moves only in
//! directions x with Σx = 0, and g is concave if xᵀRx ≤ 0 in all of them. Such an R is of **negative type**.
//! Great-circle distances are; road distances and population weights need not be.
//!
//! For any other R, add ½ μ Σ (y − y²), which is zero wherever y is 0 or 1. That replaces R by R − μI, which is of
//! negative type once the **curvature** μ is at least R's largest eigenvalue on Σx = 0. Too small a μ would make
//! bounds silently wrong, so none is used unless a Cholesky factorisation, or the size of R's entries, proves it.

use super::Rewards;
use super::kernels::dot;
use crate::search::Stop;

/// Above this many sites a factorisation takes too long.
const MOST_SITES_TO_FACTORISE: usize = 2_500;

/// A proven μ ≥ 0 for moves among `sites`, near the least such.
pub(super) fn curvature(rewards: &Rewards, sites: &[usize], stop: &Stop) -> f64 {
    let n = sites.len();
    if rewards.negative_type || n < 2 {
        return 0.0;
    }
    // No entry of R is outside 0..ceiling, and subtracting a constant from them all changes nothing on Σx = 0.
    let mut proven = rewards.ceiling() * n as f64 / 2.0;
    if n > MOST_SITES_TO_FACTORISE {
        return proven;
    }
    let centred = centred(rewards, sites);
    let mut factor = vec![0.0; n * n];
    // A factorisation in floating point can pass a matrix that is indefinite by about this much.
    let rounding = 1e-15 * rewards.ceiling() * (n * n) as f64;
    if is_positive_definite(&centred, rounding, &mut factor, n, stop) {
        return 2.0 * rounding;
    }
    let mut refuted = 1e-4 * rewards.ceiling();
    while proven > 1.05 * refuted && stop.cause().is_none() {
        let trial = (proven * refuted).sqrt();
        if is_positive_definite(&centred, trial, &mut factor, n, stop) { proven = trial } else { refuted = trial }
    }
    proven + rounding
}

/// −PRP + c·11ᵀ, where P projects on Σx = 0. It acts as −R there, and is positive along the ones.
fn centred(rewards: &Rewards, sites: &[usize]) -> Vec<f64> {
    let n = sites.len() as f64;
    let mean = |&site: &usize| sites.iter().map(|&other| rewards.row(site)[other]).sum::<f64>() / n;
    let means: Vec<f64> = sites.iter().map(mean).collect();
    let offset = rewards.ceiling() / n - means.iter().sum::<f64>() / n;
    let mut matrix = Vec::with_capacity(sites.len() * sites.len());
    for (&site, mean) in sites.iter().zip(&means) {
        let row = rewards.row(site);
        matrix.extend(sites.iter().zip(&means).map(|(&other, other_mean)| mean + other_mean + offset - row[other]));
    }
    matrix
}

/// Whether `matrix + shift·I` has a Cholesky factor. A stop counts as no.
fn is_positive_definite(matrix: &[f64], shift: f64, factor: &mut [f64], n: usize, stop: &Stop) -> bool {
    for i in 0..n {
        let (above, row) = factor.split_at_mut(i * n);
        for j in 0..i {
            row[j] = (matrix[i * n + j] - dot(&row[..j], &above[j * n..][..j])) / above[j * n + j];
        }
        let pivot = matrix[i * n + i] + shift - dot(&row[..i], &row[..i]);
        if pivot.is_nan() || pivot <= 0.0 || stop.cause().is_some() {
            return false;
        }
        row[i] = pivot.sqrt();
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;

    fn curvature_of(sites: usize, pair: fn(usize, usize) -> f64) -> f64 {
        let all: Vec<usize> = (0..sites).collect();
        curvature(&Rewards::new(sites, all.clone(), 10.0, false, pair), &all, &Stop::new(&Options::default()))
    }

    #[test]
    fn points_on_a_line_need_no_correction() {
        assert!(curvature_of(8, |a, b| a.abs_diff(b) as f64) < 1e-9);
    }

    #[test]
    fn two_far_pairs_need_their_eigenvalue() {
        // x = (1, 1, −1, −1) has xᵀRx / xᵀx = 10.
        let found = curvature_of(4, |a, b| if a != b && a / 2 == b / 2 { 10.0 } else { 0.0 });
        assert!((10.0..10.6).contains(&found), "{found}");
    }
}
