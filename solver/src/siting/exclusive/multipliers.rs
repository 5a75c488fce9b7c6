//! Lagrangian multipliers for the rule that a site hosts one facility.
//!
//! Charge a multiplier for each use of a contested site, and give it back once. A real plan uses a site once at most, so it
//! never pays more than it gets back, and the bound stays valid. A multiplier between what the two networks would lose by
//! yielding the site settles the contest: the one that needs it less leaves, and the bound rises by its loss.
//!
//! Those losses differ a thousandfold from site to site, so each multiplier has a step of its own. The step grows while the
//! multiplier keeps moving one way, and halves when it turns.

use std::collections::BTreeMap;

#[derive(Clone, Copy)]
struct Multiplier {
    amount: f64,
    /// Its last move, up or down.
    step: f64,
}

/// The multipliers above zero, by site.
#[derive(Clone, Default)]
pub(super) struct Multipliers(BTreeMap<usize, Multiplier>);

impl Multipliers {
    /// Each priced site, with its multiplier.
    pub fn iter(&self) -> impl Iterator<Item = (usize, f64)> {
        self.0.iter().map(|(&site, multiplier)| (site, multiplier.amount))
    }

    pub fn at(&self, site: usize) -> f64 {
        self.0.get(&site).map_or(0.0, |multiplier| multiplier.amount)
    }

    pub fn lift(&mut self, site: usize) {
        self.0.remove(&site);
    }

    /// Raises the multipliers of `shared` sites, starting new ones at `first_step`, and lowers those of `unused` ones.
    pub fn adjust(&mut self, shared: &[usize], unused: &[usize], first_step: f64) {
        for (sites, sign) in [(shared, 1.0), (unused, -1.0)] {
            for &site in sites {
                let multiplier = self.0.entry(site).or_insert(Multiplier { amount: 0.0, step: first_step });
                multiplier.step *= if multiplier.step * sign > 0.0 { 1.4 } else { -0.5 };
                multiplier.amount += multiplier.step;
            }
        }
        self.0.retain(|_, multiplier| multiplier.amount > 0.0);
    }
}
