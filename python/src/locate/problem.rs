//! The caller's problem as a [`Benchmark`], and the benchmark's plan as the caller's.
//!
//! A benchmark knows no site that must be open or closed, and needs none. A closed site is left out. An open one gains
//! a client of its own, which has no demand, costs nothing, and can go nowhere else.

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use wasteloc_model::fits;
use wasteloc_model::public::Benchmark;
use wasteloc_solver::BenchmarkPlan;

use crate::errors::InputError;

/// A `wasteloc._locate.Problem`, whose lengths Python has checked.
#[derive(FromPyObject)]
pub struct Problem {
    /// Native doubles, one client's row after another.
    costs: PyBackedBytes,
    weights: Vec<f64>,
    pub demand: Vec<f64>,
    fixed: Vec<f64>,
    pub capacity: Vec<f64>,
    pub count: Option<usize>,
    pub split: bool,
    /// The sites that are not closed, in ascending order.
    pub allowed: Vec<usize>,
    /// Those of them that must be open.
    pub open: Vec<usize>,
    /// What messages call each client.
    pub client_names: Vec<String>,
    site_names: Vec<String>,
}

impl Problem {
    /// The cost of serving `client` from `site`, before its weight.
    pub fn cost(&self, client: usize, site: usize) -> f64 {
        f64::from_ne_bytes(self.costs.as_chunks().0[client * self.sites() + site])
    }

    /// How many sites there are, the closed ones included.
    pub fn sites(&self) -> usize {
        self.fixed.len()
    }

    pub fn benchmark(&self) -> PyResult<Benchmark> {
        let clients = self.weights.len() + self.open.len();
        let mut costs = vec![Vec::with_capacity(clients); self.allowed.len()];
        for client in 0..self.weights.len() {
            for (costs, &site) in costs.iter_mut().zip(&self.allowed) {
                costs.push(self.weighted_cost(client, site)?);
            }
        }
        for (costs, site) in costs.iter_mut().zip(&self.allowed) {
            costs.extend(self.open.iter().map(|open| if open == site { 0.0 } else { f64::INFINITY }));
        }
        let mut benchmark = Benchmark::new(costs);
        benchmark.demands.clone_from(&self.demand);
        benchmark.demands.resize(clients, 0.0);
        benchmark.fixed_costs = self.allowed.iter().map(|&site| self.fixed[site]).collect();
        benchmark.capacities = self.allowed.iter().map(|&site| self.capacity[site]).collect();
        benchmark.split = self.split;
        if let Some(count) = self.count {
            benchmark.open = count..=count;
        }
        Ok(benchmark)
    }

    fn weighted_cost(&self, client: usize, site: usize) -> PyResult<f64> {
        let cost = self.cost(client, site);
        let weighted = cost * self.weights[client];
        let cure = match cost {
            f64::INFINITY => return Ok(cost),
            0.0.. if weighted.is_finite() => return Ok(weighted),
            0.0.. => "Times its weight, that is too large. Give inf where the site cannot serve the client",
            _ => "Give 0 or more, or inf where the site cannot serve the client",
        };
        let place = format!("costs[{}, {}]", self.client_names[client], self.site_names[site]);
        Err(InputError::new_err(format!("{place} is {cost:?}. {cure}.")))
    }

    /// Turns a plan for [`Self::benchmark`] into one for this problem.
    pub fn restore(&self, plan: &mut BenchmarkPlan) {
        plan.site_of.truncate(self.weights.len());
        plan.shares.retain(|&(client, ..)| client < self.weights.len());
        let in_shares = plan.shares.iter_mut().map(|(_, site, _)| site);
        for site in plan.open_sites.iter_mut().chain(&mut plan.site_of).chain(in_shares) {
            *site = self.allowed[*site];
        }
        self.settle_weightless(plan);
    }

    /// A client of weight 0 costs nothing anywhere, so the solver puts it anywhere. This moves each whole one to the cheapest
    /// open site that has room, until none can move.
    fn settle_weightless(&self, plan: &mut BenchmarkPlan) {
        let mut loads = vec![0.0; self.sites()];
        for &(client, site, part) in &plan.shares {
            loads[site] += part * self.demand[client];
        }
        let is_movable =
            |&&mut (client, _, part): &&mut (usize, usize, f64)| self.weights[client] == 0.0 && part == 1.0;
        let mut has_moved = true;
        while std::mem::take(&mut has_moved) {
            for &mut (client, ref mut site, _) in plan.shares.iter_mut().filter(is_movable) {
                let demand = self.demand[client];
                let is_better = |&other: &usize| {
                    self.cost(client, other) < self.cost(client, *site)
                        && fits(loads[other] + demand, self.capacity[other])
                };
                let better = plan.open_sites.iter().copied().filter(is_better);
                if let Some(best) = better.min_by(|&a, &b| self.cost(client, a).total_cmp(&self.cost(client, b))) {
                    loads[*site] -= demand;
                    loads[best] += demand;
                    *site = best;
                    plan.site_of[client] = best;
                    has_moved = true;
                }
            }
        }
    }
}
