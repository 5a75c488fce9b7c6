//! The multipliers of every rule that the Lagrangian relaxes, as one value.

use super::subset_rows::SubsetRow;
use super::tangent::Tangent;
use crate::facility::variables::Subproblem;

/// Any values give a valid bound, and one that is missing is 0. All are in money.
#[derive(Clone, Debug, Default)]
pub(crate) struct Multipliers {
    /// λ: for each client, what it pays to be served.
    pub clients: Vec<f64>,
    /// ω: while plants are free, for each [haul](crate::facility::problem::Transfers::hauls) what a unit pays the station.
    pub payments: Vec<f32>,
    /// ρ: once they are placed, for each site of the second level what a unit of its capacity costs.
    pub sinks: Vec<f64>,
    /// σ: what the first level's count, and each quota, pays an open site. It is a charge if negative.
    pub count: f64,
    pub quotas: Vec<f64>,
    /// β: for each level, what an open site pays for a unit of its outlay.
    pub budgets: [f64; 2],
    /// Each cut, and the penalty for taking two of its members.
    pub cuts: Vec<(SubsetRow, f64)>,
    /// Where the reward's tangent is taken.
    pub tangent: Option<Tangent>,
    /// For each site, the earnings up to which it is of no interest to know them exactly. This only saves work.
    pub thresholds: Vec<f64>,
}

impl Multipliers {
    /// The same as `*self = other.clone()`, but it keeps its memory.
    pub fn copy(&mut self, other: &Self) {
        self.clients.clone_from(&other.clients);
        self.payments.clone_from(&other.payments);
        self.sinks.clone_from(&other.sinks);
        self.count = other.count;
        self.budgets = other.budgets;
        self.quotas.clone_from(&other.quotas);
        self.cuts.clone_from(&other.cuts);
        self.thresholds.clone_from(&other.thresholds);
        match (&mut self.tangent, &other.tangent) {
            (Some(own), Some(other)) => own.copy(other),
            (own, other) => own.clone_from(other),
        }
    }

    /// The point this `share` of the way to `other`. Plants must be placed, and the sites decided if they earn rewards.
    pub fn towards(&self, other: &Self, share: f64) -> Self {
        let mix = |own: f64, other: Option<&f64>| own + share * (other.unwrap_or(&0.0) - own);
        let all = |own: &[f64], other: &[f64]| (0..own.len()).map(|index| mix(own[index], other.get(index))).collect();
        let penalty = |cut: SubsetRow| other.cuts.iter().find(|known| known.0 == cut).map(|known| &known.1);
        Self {
            clients: all(&self.clients, &other.clients),
            sinks: all(&self.sinks, &other.sinks),
            count: mix(self.count, Some(&other.count)),
            quotas: all(&self.quotas, &other.quotas),
            budgets: [0, 1].map(|level| mix(self.budgets[level], other.budgets.get(level))),
            cuts: self.cuts.iter().map(|&(cut, own)| (cut, mix(own, penalty(cut)))).collect(),
            thresholds: all(&self.thresholds, &other.thresholds),
            ..Self::default()
        }
    }

    /// For each site, its cheapest sink at these prices, and what a unit pays there. Empty if there are no sinks.
    pub fn outlets(&self, node: &Subproblem) -> Vec<(usize, f64)> {
        let Some(sinks) = node.domain.sinks() else { return Vec::new() };
        let rho = |sink: usize| entry(&self.sinks, sinks.plants[sink] - node.problem.first_plant());
        (0..node.problem.sites()).map(|site| sinks.cheapest(site, rho)).collect()
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        let tangent = self.tangent.as_ref().map_or(0, |tangent| 2 * tangent.point.len());
        8 * (self.clients.len() + self.sinks.len() + self.thresholds.len() + tangent) + 4 * self.payments.len()
    }
}

/// An entry of a list of multipliers, or 0 if it is missing or makes no sense.
pub(crate) fn entry(multipliers: &[f64], index: usize) -> f64 {
    multipliers.get(index).copied().filter(|multiplier| multiplier.is_finite()).unwrap_or(0.0)
}
