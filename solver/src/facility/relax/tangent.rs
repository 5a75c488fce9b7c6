//! A linear ceiling on the reward, for the Lagrangian relaxation.
//!
//! With Q = R − μI of negative type (see [`curvature`](crate::facility::curvature)) and p sites open, the reward is
//! ½ yᵀQy + ½ μp, which is concave. A concave function lies under each of its tangents, so for any point ȳ
//!
//! ```text
//! reward(y)  ≤  (Qȳ)ᵀy − ½ ȳᵀQȳ + ½ μp.
//! ```
//!
//! Each site thus earns its **slope** (Qȳ)ₖ whichever others open. The ceiling is tightest near ȳ, so ȳ follows the
//! average of the sites picked. It must sum to p, and agree with the sites already decided.
//!
//! Slopes are updated as ȳ moves, so rounding error gathers in them. The updates are counted, and the ceiling is raised by
//! all that they could have lost.

use crate::DispersionBound;
use crate::facility::kernels::{add_scaled, blend, dot};
use crate::facility::layout::Visit;
use crate::facility::rewards::Rewards;
use crate::facility::subproblem::Subproblem;
use crate::rounding::Rounding;
use crate::search::Stop;

/// A point y, with its slopes Qy. Both are indexed by site.
#[derive(Clone)]
struct Point {
    at: Vec<f64>,
    slopes: Vec<f64>,
    /// The slopes, and the sum of the point, are at most as far off as so many additions could put them.
    roundings: f64,
}

impl Point {
    fn add(&mut self, site: usize, amount: f64, rewards: &Rewards, curvature: f64) {
        self.at[site] += amount;
        add_scaled(&mut self.slopes, amount, rewards.row(site));
        self.slopes[site] -= amount * curvature;
        self.roundings += 2.0;
    }

    /// Slopes are linear in the point, so they blend as it does.
    fn blend(&mut self, share: f64, goal: &Self) {
        blend(&mut self.at, share, &goal.at);
        blend(&mut self.slopes, share, &goal.slopes);
        self.roundings += share * (goal.roundings - self.roundings) + 4.0;
    }

    fn copy(&mut self, other: &Self) {
        self.at.copy_from_slice(&other.at);
        self.slopes.copy_from_slice(&other.slopes);
        self.roundings = other.roundings;
    }
}

pub(super) struct Tangent<'a> {
    rewards: &'a Rewards,
    curvature: f64,
    /// The part of the ceiling that depends on neither y nor ȳ.
    offset: f64,
    /// How many sites are open.
    count: usize,
    /// The pairwise bound has one fixed set of slopes, and no point to move.
    moves: bool,
    best: Point,
    current: Point,
    picks: Point,
    average: Point,
    picked: Vec<usize>,
    is_picked: Vec<bool>,
}

impl<'a> Tangent<'a> {
    /// Starts from the point `start`, moved to agree with `node`. `None` if there is no reward still to settle.
    pub fn new(node: &Subproblem<'a>, start: &[f64], visit: &Visit) -> Option<Self> {
        let rewards = node.problem.rewards.as_deref().filter(|_| !node.free.is_empty())?;
        let sites = node.problem.sites();
        let origin = Point { at: vec![0.0; sites], slopes: vec![0.0; sites], roundings: 0.0 };
        let (mut best, moves) = (origin.clone(), visit.options.dispersion_bound == DispersionBound::Tangents);
        let curvature = node.domain.curvature.map_or(0.0, |(curvature, _)| curvature);
        if moves {
            node.open.iter().for_each(|&site| best.add(site, 1.0, rewards, curvature));
            spread(node, start).for_each(|(site, amount)| best.add(site, amount, rewards, curvature));
        } else {
            best.slopes = pairwise_slopes(node, rewards, visit.stop);
        }
        let offset = if moves { curvature * node.domain.count.most as f64 / 2.0 } else { 0.0 };
        let (current, average, is_picked) = (best.clone(), best.clone(), vec![false; sites]);
        let count = node.domain.count.most;
        Some(Self {
            rewards,
            curvature,
            offset,
            count,
            moves,
            best,
            current,
            picks: origin,
            average,
            picked: Vec::new(),
            is_picked,
        })
    }

    /// What each site earns under the current tangent.
    pub fn slopes(&self) -> &[f64] {
        &self.current.slopes
    }

    /// The rest of that tangent's ceiling.
    pub fn intercept(&self) -> f64 {
        let Point { at, slopes, roundings } = &self.current;
        let error = ceiling_error(self.rewards, self.curvature, self.count, at.len() + *roundings as usize);
        self.offset - dot(at, slopes) / 2.0 + if self.moves { error } else { 0.0 }
    }

    /// Blends the sites just picked into the average. Only those that changed cost any work.
    pub fn record(&mut self, picked: impl Iterator<Item = usize> + Clone, share: f64) {
        if !self.moves {
            return;
        }
        picked.clone().for_each(|site| self.is_picked[site] = true);
        for &site in self.picked.iter().filter(|&&site| !self.is_picked[site]) {
            self.picks.add(site, -1.0, self.rewards, self.curvature);
        }
        self.picked.clear();
        for site in picked {
            self.is_picked[site] = false;
            self.picked.push(site);
            if self.picks.at[site] == 0.0 {
                self.picks.add(site, 1.0, self.rewards, self.curvature);
            }
        }
        self.average.blend(share, &self.picks);
    }

    /// How fast the bound would rise, at first, on moving towards the average: −xᵀQx for that move x.
    pub fn promise(&self) -> f64 {
        let (from, to) = (&self.current, &self.average);
        (2.0 * dot(&from.at, &to.slopes) - dot(&from.at, &from.slopes) - dot(&to.at, &to.slopes)).max(0.0)
    }

    /// Moves the point `share` of the way towards the average.
    pub fn step(&mut self, share: f64) {
        self.current.blend(share, &self.average);
    }

    pub fn keep_as_best(&mut self) {
        self.best.copy(&self.current);
    }

    pub fn return_to_best(&mut self) {
        self.current.copy(&self.best);
    }

    pub fn into_best_point(self) -> Vec<f64> {
        self.best.at
    }
}

/// The most that a tangent can lie under the reward of `count` sites, if each slope comes of so many `roundings`.
///
/// No slope exceeds S = count × the highest reward + μ, so each is off by at most δ = roundings × u × S. The sites picked
/// add up `count` of them, the intercept half as many, and a point whose sum is a little off costs twice as many again.
pub(super) fn ceiling_error(rewards: &Rewards, curvature: f64, count: usize, roundings: usize) -> f64 {
    let count = count as f64;
    2.0 * count * (Rounding::of(roundings).error(count * rewards.ceiling() + curvature) + count * rewards.noise())
}

/// Shares the vacancies among the free sites, in proportion to `start`.
fn spread(node: &Subproblem, start: &[f64]) -> impl Iterator<Item = (usize, f64)> {
    let vacancies = node.vacancies().most;
    let mut weights: Vec<(usize, f64)> = node
        .free
        .iter()
        .filter_map(|&site| Some((site, *start.get(site)?)))
        .filter(|&(_, weight)| weight > 1e-3)
        .collect();
    if weights.iter().map(|(_, weight)| weight).sum::<f64>() < 0.3 * vacancies as f64 {
        let stride = node.free.len() / vacancies;
        weights.extend(node.free.iter().step_by(stride).map(|&site| (site, 1.0)));
    }
    let scale = vacancies as f64 / weights.iter().map(|(_, weight)| weight).sum::<f64>();
    weights.into_iter().map(move |(site, weight)| (site, weight * scale))
}

/// The report's bound, y·y′ ≤ min(y, y′). Here the minimum is bounded in turn by the mean of the two, or by the free
/// one if the other is open. If the search must stop, the highest reward stands in for those not yet added up.
fn pairwise_slopes(node: &Subproblem, rewards: &Rewards, stop: &Stop) -> Vec<f64> {
    let mut slopes = vec![rewards.ceiling() * node.available().count() as f64; node.problem.sites()];
    let with = |site: usize, others: &[usize]| {
        let row = rewards.row(site);
        node.problem.rounding().up(others.iter().map(|&other| row[other]).sum())
    };
    for &site in stop.cut_short(&node.open) {
        slopes[site] = with(site, &node.open) / 2.0;
    }
    for &site in stop.cut_short(&node.free) {
        slopes[site] = with(site, &node.open) + with(site, &node.free) / 2.0;
    }
    slopes
}
