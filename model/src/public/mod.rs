//! The public facility-location benchmarks: p-median, capacitated p-median, and facility location with
//! and without capacities.

use std::ops::RangeInclusive;

/// Open some sites and send each client to one of them, at least cost.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Benchmark {
    /// For each site, the cost of opening it.
    pub fixed_costs: Vec<f64>,
    /// For each site, the demand that it can serve. Infinite where there is no limit.
    pub capacities: Vec<f64>,
    /// For each client, its demand.
    pub demands: Vec<f64>,
    /// `costs[site][client]` is the cost of serving all of that client's demand from that site.
    pub costs: Vec<Vec<f64>>,
    /// How many sites may be open.
    pub open: RangeInclusive<usize>,
}

impl Benchmark {
    /// The cost of opening `open_sites` and sending each client to `site_of[client]`,
    /// or `None` if that breaks a rule.
    pub fn check(&self, open_sites: &[usize], site_of: &[usize]) -> Option<f64> {
        let mut loads = vec![None; self.fixed_costs.len()];
        let mut cost = 0.0;
        for &site in open_sites {
            if loads.get_mut(site)?.replace(0.0).is_some() {
                return None;
            }
            cost += self.fixed_costs[site];
        }
        for (client, &site) in site_of.iter().enumerate() {
            *loads.get_mut(site)?.as_mut()? += self.demands.get(client)?;
            cost += self.costs[site][client];
        }
        let fits = loads.iter().zip(&self.capacities).all(|(load, most)| load.unwrap_or(0.0) <= most * (1.0 + 1e-9));
        (fits && site_of.len() == self.demands.len() && self.open.contains(&open_sites.len())).then_some(cost)
    }
}
