//! The master's duals, as multipliers for the Lagrangian.

use crate::facility::relax::lagrangian::SidePrices;
use crate::facility::relax::subset_rows::SubsetRow;

/// All in money.
pub(super) struct Duals {
    /// Padded to a power of two.
    pub clients: Vec<f64>,
    /// What a pattern must earn to be wanted.
    pub sites: Vec<f64>,
    pub side: SidePrices,
}

impl Duals {
    /// The point this `share` of the way to `other`, in which a missing dual is 0.
    pub fn towards(&self, other: &Self, share: f64) -> Self {
        let mix = |own: f64, other: Option<f64>| own + share * (other.unwrap_or(0.0) - own);
        let all = |own: &[f64], other: &[f64]| (0..own.len()).map(|at| mix(own[at], other.get(at).copied())).collect();
        let penalty = |cut: SubsetRow| other.side.cuts.iter().find(|it| it.0 == cut).map(|it| it.1);
        let side = SidePrices {
            count: mix(self.side.count, Some(other.side.count)),
            quotas: all(&self.side.quotas, &other.side.quotas),
            sinks: all(&self.side.sinks, &other.side.sinks),
            cuts: self.side.cuts.iter().map(|&(cut, own)| (cut, mix(own, penalty(cut)))).collect(),
        };
        // Rounding must not take a price past both ends, and so past its ceiling.
        let price = |(&own, &other): (&f64, &f64)| mix(own, Some(other)).clamp(own.min(other), own.max(other));
        Self {
            clients: self.clients.iter().zip(&other.clients).map(price).collect(),
            sites: all(&self.sites, &other.sites),
            side,
        }
    }
}
