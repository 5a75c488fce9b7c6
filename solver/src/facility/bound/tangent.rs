//! A linear ceiling on the reward.
//!
//! With Q = R − μI of negative type (see [`Curvature`](crate::facility::problem::Curvature)) and p sites open, the reward is
//! ½ yᵀQy + ½ μp, which is concave. A concave function lies under each of its tangents, so for any point ȳ
//!
//! ```text
//! reward(y)  ≤  (Qȳ)ᵀy − ½ ȳᵀQȳ + ½ μp.
//! ```
//!
//! Each site thus earns its **slope** (Qȳ)ₖ whichever others open. The ceiling is tightest near ȳ, which must sum to p, and
//! agree with the sites already decided. Only the first level counts in y.
//!
//! Slopes are updated as ȳ moves, so rounding error gathers in them. The updates are counted, and the ceiling is raised by
//! all that they could have lost.

use crate::facility::problem::{Level, Rewards};
use crate::facility::variables::Subproblem;
use crate::kernels::{add_scaled, blend, dot};
use crate::rounding::Rounding;

/// A point ȳ, with its slopes Qȳ. Both are indexed by site, and the slopes hold for one node.
#[derive(Clone, Debug)]
pub(crate) struct Tangent {
    pub point: Vec<f64>,
    pub slopes: Vec<f64>,
    /// The slopes, and the sum of the point, are at most as far off as so many additions could put them.
    roundings: f64,
}

impl Tangent {
    /// The point 0, which is no tangent until sites are added to it.
    pub fn origin(sites: usize) -> Self {
        Self { point: vec![0.0; sites], slopes: vec![0.0; sites], roundings: 0.0 }
    }

    /// The tangent at `start`, moved to agree with `node`. `None` if there is no reward still to settle.
    pub fn near(start: &[f64], node: &Subproblem) -> Option<Self> {
        if node.problem.rewards.is_none() || node.free.is_empty() {
            return None;
        }
        let mut tangent = Self::origin(node.problem.sites());
        for (site, amount) in node.open_on(Level::First).iter().map(|&site| (site, 1.0)).chain(spread(node, start)) {
            tangent.add(site, amount, node);
        }
        Some(tangent)
    }

    pub fn add(&mut self, site: usize, amount: f64, node: &Subproblem) {
        let (rewards, mu) = reward_of(node);
        self.point[site] += amount;
        add_scaled(&mut self.slopes, amount, rewards.row(site));
        self.slopes[site] -= amount * mu;
        self.roundings += 2.0;
    }

    /// Moves this `share` of the way to `goal`. Slopes are linear in the point, so they blend as it does.
    pub fn blend(&mut self, share: f64, goal: &Self) {
        blend(&mut self.point, share, &goal.point);
        blend(&mut self.slopes, share, &goal.slopes);
        self.roundings += share * (goal.roundings - self.roundings) + 4.0;
    }

    pub fn copy(&mut self, other: &Self) {
        self.point.clone_from(&other.point);
        self.slopes.clone_from(&other.slopes);
        self.roundings = other.roundings;
    }

    /// The part of the ceiling that does not depend on y.
    ///
    /// No slope exceeds S = p × the highest reward + μ, so each is off by at most δ = roundings × u × S. The sites picked add
    /// up p of them, the intercept half as many, and a point whose sum is a little off costs twice as many again.
    pub fn intercept(&self, node: &Subproblem) -> f64 {
        let (rewards, mu) = reward_of(node);
        let p = node.domain.counts[Level::First].most as f64;
        let delta = Rounding::of(self.point.len() + self.roundings as usize).error(p * rewards.ceiling() + mu);
        mu * p / 2.0 - dot(&self.point, &self.slopes) / 2.0 + 2.0 * p * (delta + p * rewards.noise())
    }
}

/// R and μ.
fn reward_of<'a>(node: &Subproblem<'a>) -> (&'a Rewards, f64) {
    let rewards = node.problem.rewards.as_deref().expect("only a reward has tangents");
    (rewards, node.domain.curvature.expect("propagation works out the curvature").mu)
}

/// Shares the vacancies among the free sites, in proportion to `start`.
fn spread(node: &Subproblem, start: &[f64]) -> impl Iterator<Item = (usize, f64)> {
    let vacancies = node.vacancies().most;
    let weights = node.free.iter().filter_map(|&site| Some((site, *start.get(site)?)));
    let mut weights: Vec<(usize, f64)> = weights.filter(|&(_, weight)| weight > 1e-3).collect();
    if weights.iter().map(|(_, weight)| weight).sum::<f64>() < 0.3 * vacancies as f64 {
        let stride = node.free.len() / vacancies;
        weights.extend(node.free.iter().step_by(stride).map(|&site| (site, 1.0)));
    }
    let scale = vacancies as f64 / weights.iter().map(|(_, weight)| weight).sum::<f64>();
    weights.into_iter().map(move |(site, weight)| (site, weight * scale))
}
