//! Tolls: Lagrangian multipliers for the rule that a site hosts one facility.
//!
//! Charge a toll for each use of a contested site, and give it back once. A real plan uses a site once at most, so it
//! never pays more than it gets back, and the bound stays valid. A toll between what the two networks would lose by
//! yielding the site settles the contest: the one that needs it less leaves, and the bound rises by its loss.
//!
//! Those losses differ a thousandfold from site to site, so each toll has a step of its own. The step grows while the
//! toll keeps moving one way, and halves when it turns.

use std::collections::BTreeMap;

#[derive(Clone, Copy)]
struct Toll {
    amount: f64,
    /// Its last move, up or down.
    step: f64,
}

/// The tolls above zero, by site.
#[derive(Clone, Default)]
pub(super) struct Tolls(BTreeMap<usize, Toll>);

impl Tolls {
    /// Each tolled site, with its toll.
    pub fn iter(&self) -> impl Iterator<Item = (usize, f64)> {
        self.0.iter().map(|(&site, toll)| (site, toll.amount))
    }

    pub fn at(&self, site: usize) -> f64 {
        self.0.get(&site).map_or(0.0, |toll| toll.amount)
    }

    pub fn lift(&mut self, site: usize) {
        self.0.remove(&site);
    }

    /// Raises the tolls of `shared` sites, starting new ones at `first_step`, and lowers those of `unused` ones.
    pub fn adjust(&mut self, shared: &[usize], unused: &[usize], first_step: f64) {
        for (sites, sign) in [(shared, 1.0), (unused, -1.0)] {
            for &site in sites {
                let toll = self.0.entry(site).or_insert(Toll { amount: 0.0, step: first_step });
                toll.step *= if toll.step * sign > 0.0 { 1.4 } else { -0.5 };
                toll.amount += toll.step;
            }
        }
        self.0.retain(|_, toll| toll.amount > 0.0);
    }
}
