//! Making the reward concave, so that its tangents bound it.
//!
//! The reward of the open sites is g(y) = ½ yᵀRy. Where the number of open sites is fixed, y moves only in
//! directions x with Σx = 0, and g is concave if xᵀRx ≤ 0 in all of them. Such an R is of **negative type**.
//! Great-circle distances are; road distances and population weights need not be.
//!
//! For any other R, add ½ μ Σ (y − y²), which is zero wherever y is 0 or 1. That replaces R by R − μI, which is of
//! negative type once the **curvature** μ is at least R's largest eigenvalue on Σx = 0. Too small a μ would make
//! bounds silently wrong. So Lanczos's method only estimates it, and none is used unless a Cholesky factorisation, or the
//! size of R's entries, proves it.

use super::rewards::Rewards;
use crate::kernels::{add_scaled, dot};
use crate::rounding::Rounding;
use crate::search::Stop;

/// Above this many sites a factorisation takes too long.
const MOST_SITES_TO_FACTORISE: usize = 6_000;
/// Lanczos's method finds the largest eigenvalue to a few digits in this many steps, and always from below.
const LANCZOS_STEPS: usize = 60;
const ABOVE_ESTIMATE: f64 = 1.02;
/// After a trial fails, the next is at least this share of the highest reward.
const LEAST_RETRIAL: f64 = 1e-4;
/// Among this few free sites, the curvature is worth working out again.
const CHEAP_TO_FACTORISE: usize = 100;
/// So many rows are factorised together, so that each earlier row is fetched from memory once for them all.
const BLOCK: usize = 16;

/// A μ that is valid for moves among some sites, and so among any of them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Curvature {
    pub mu: f64,
    /// How many sites it was worked out for.
    sites: usize,
}

impl Curvature {
    /// The curvature for the `free` sites, given that of a node above. The fewer they are, the less the rewards need, and
    /// the stronger their tangents are.
    pub fn among(free: &[usize], above: Option<Self>, rewards: &Rewards, stop: &Stop) -> Self {
        let known = above.unwrap_or_else(|| Self {
            mu: *rewards.curvature.get_or_init(|| curvature(rewards, &rewards.hosts, stop)),
            sites: rewards.hosts.len(),
        });
        let has_shrunk = free.len() <= CHEAP_TO_FACTORISE && 4 * free.len() <= 3 * known.sites;
        if has_shrunk && known.mu > 1e-6 * rewards.ceiling() {
            Self { mu: known.mu.min(curvature(rewards, free, stop)), sites: free.len() }
        } else {
            known
        }
    }
}

/// A proven μ ≥ 0 for moves among `sites`, near the least such.
fn curvature(rewards: &Rewards, sites: &[usize], stop: &Stop) -> f64 {
    let n = sites.len();
    if rewards.negative_type.is_some() || n < 2 {
        return 0.0;
    }
    // No entry of R is outside 0..ceiling, and subtracting a constant from them all changes nothing on Σx = 0.
    let crude = rewards.ceiling() * n as f64 / 2.0;
    let Some(matrix) = (n <= MOST_SITES_TO_FACTORISE).then(|| centred(rewards, sites, stop)).flatten() else {
        return crude;
    };
    // A factorisation in floating point can pass a matrix that is indefinite by this much.
    let error = |shift: f64| Rounding::of(n).error(n as f64 * (4.0 * rewards.ceiling() + shift));
    let mut trial = (-ABOVE_ESTIMATE * least_eigenvalue(&matrix, stop)).max(0.0) + error(0.0);
    while trial < crude && stop.cause().is_none() {
        if is_positive_definite(&matrix, trial, stop) {
            return trial + error(trial);
        }
        trial = (1.5 * trial).max(LEAST_RETRIAL * rewards.ceiling());
    }
    crude
}

/// The lower triangle of −PRP + c·11ᵀ, where P projects on Σx = 0. It acts as −R there, and is positive along the ones.
/// `None` if the search must stop first.
fn centred(rewards: &Rewards, sites: &[usize], stop: &Stop) -> Option<Vec<Vec<f64>>> {
    let n = sites.len() as f64;
    let mean = |&site: &usize| sites.iter().map(|&other| rewards.row(site)[other]).sum::<f64>() / n;
    let means: Vec<f64> = sites.iter().take_while(|_| stop.cause().is_none()).map(mean).collect();
    let offset = rewards.ceiling() / n - means.iter().sum::<f64>() / n;
    let row = |i: usize| {
        let row = rewards.row(sites[i]);
        (0..=i).map(|j| means[i] + means[j] + offset - row[sites[j]]).collect()
    };
    (means.len() == sites.len()).then(|| (0..sites.len()).map(row).collect())
}

/// Lanczos's estimate: the least eigenvalue of the tridiagonal matrix that acts as `matrix` does on a few vectors.
fn least_eigenvalue(matrix: &[Vec<f64>], stop: &Stop) -> f64 {
    let n = matrix.len();
    let mut random = fastrand::Rng::with_seed(0);
    let (mut next, mut last): (Vec<f64>, _) = ((0..n).map(|_| random.f64() - 0.5).collect(), vec![0.0; n]);
    // Each entry on the diagonal, and the one before it.
    let mut tridiagonal: Vec<(f64, f64)> = Vec::new();
    while tridiagonal.len() < LANCZOS_STEPS.min(n) && stop.cause().is_none() {
        let length = dot(&next, &next).sqrt();
        if length == 0.0 {
            break;
        }
        let vector: Vec<f64> = next.iter().map(|entry| entry / length).collect();
        next = last.iter().map(|entry| -length * entry).collect();
        for (i, row) in matrix.iter().enumerate() {
            next[i] += dot(row, &vector[..=i]);
            add_scaled(&mut next[..i], vector[i], row);
        }
        let along = dot(&next, &vector);
        add_scaled(&mut next, -along, &vector);
        tridiagonal.push((along, if tridiagonal.is_empty() { 0.0 } else { length }));
        last = vector;
    }
    // By Sturm's theorem, a number is under every eigenvalue if subtracting it leaves all the pivots positive.
    let is_under = |shift: f64| {
        let pivot = |last: f64, &(entry, beside): &(f64, f64)| {
            Some(entry - shift - beside * beside / last).filter(|&it| it > 0.0)
        };
        tridiagonal.iter().try_fold(1.0, pivot).is_some()
    };
    let reach = 3.0 * tridiagonal.iter().map(|(entry, beside)| entry.abs().max(*beside)).fold(0.0, f64::max);
    let halve = |(low, high): (f64, f64), _| {
        let middle = low.midpoint(high);
        if is_under(middle) { (middle, high) } else { (low, middle) }
    };
    (0..f64::MANTISSA_DIGITS).fold((-reach, reach), halve).0
}

/// Whether `matrix + shift·I` has a Cholesky factor. A stop counts as no.
fn is_positive_definite(matrix: &[Vec<f64>], shift: f64, stop: &Stop) -> bool {
    let mut factor: Vec<Vec<f64>> = Vec::with_capacity(matrix.len());
    let eliminate = |row: &mut [f64], above: &[f64]| {
        let j = above.len() - 1;
        row[j] = (row[j] - dot(&row[..j], &above[..j])) / above[j];
    };
    for block in matrix.chunks(BLOCK) {
        let mut block = block.to_vec();
        let first = factor.len();
        for above in factor.iter() {
            block.iter_mut().for_each(|row| eliminate(row, above));
        }
        for mut row in block {
            for above in factor[first..].iter() {
                eliminate(&mut row, above);
            }
            let i = factor.len();
            let pivot = row[i] + shift - dot(&row[..i], &row[..i]);
            if pivot.is_nan() || pivot <= 0.0 || stop.cause().is_some() {
                return false;
            }
            row[i] = pivot.sqrt();
            factor.push(row);
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;

    fn curvature_of(sites: usize, pair: fn(usize, usize) -> f64) -> f64 {
        let all: Vec<usize> = (0..sites).collect();
        curvature(&Rewards::new(sites, all.clone(), 10.0, None, pair), &all, &Stop::new(&Options::default()))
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
