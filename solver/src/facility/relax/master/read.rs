//! Reading a solved master program: its cost, its duals, its answer, and where the next should start.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::duals::Duals;
use super::program::{Entry, Master, Row, SLACK};
use crate::facility::relax::answer::{Flow, Relaxed};
use crate::facility::relax::lagrangian::SidePrices;
use crate::facility::relax::warm::{Basis, Warm};
use crate::lp::State;

/// A value this near 0 or 1 is whole.
const NOISE: f64 = 1e-4;

impl Master<'_> {
    /// The objective of its last solve.
    pub fn cost(&self) -> f64 {
        self.constant + self.floors.iter().sum::<f64>() + self.lp.objective() * self.unit
    }

    /// The prices that it started from, at which any pattern that earns anything is wanted.
    pub fn centre(&self) -> Duals {
        let mut clients = self.centre.clone();
        clients.resize(clients.len().next_power_of_two(), 0.0);
        Duals { clients, sites: vec![0.0; self.node.problem.sites()], side: SidePrices::of_sinks(&self.sink_centre) }
    }

    fn dual(&self, index: usize) -> f64 {
        let dual = self.entries[index].map_or(0.0, |entry| self.lp.duals()[entry.row] * self.unit);
        self.floors.get(index).unwrap_or(&0.0) + if dual.is_finite() { dual } else { 0.0 }
    }

    /// The duals of its last solve, moved to where the Lagrangian is valid.
    pub fn duals(&self) -> Duals {
        let (problem, domain, dual) = (self.node.problem, &self.node.domain, |row| self.dual(self.index(row)));
        let price = |client: usize| dual(Row::Client(client)).clamp(self.floors[client], domain.fallback[client]);
        let mut clients: Vec<f64> = (0..problem.clients()).map(price).collect();
        clients.resize(clients.len().next_power_of_two(), 0.0);
        Duals {
            clients,
            sites: (0..problem.sites()).map(|site| -dual(Row::Site(site))).collect(),
            side: SidePrices {
                count: dual(Row::Count),
                sinks: (0..problem.gates()).map(|sink| (-dual(Row::Sink(sink)) / self.total_demand).max(0.0)).collect(),
                quotas: (0..domain.quotas.len()).map(|quota| dual(Row::Quota(quota))).collect(),
                cuts: self
                    .cuts
                    .iter()
                    .map(|&(cut, row)| (cut, (-self.lp.duals()[row] * self.unit).clamp(0.0, f64::MAX)))
                    .collect(),
            },
        }
    }

    /// What its last solve opens and assigns.
    pub fn answer(&self, bound: f64) -> Relaxed {
        let (node, value) =
            (self.node, |variable: usize| Some(self.lp.value(variable)).filter(|&it| it > 0.0).unwrap_or(0.0));
        let open = |site: usize| Some(value(self.entry(Row::Site(site))?.variables[0]?).min(1.0));
        let openness = (0..node.problem.sites()).map(|site| open(site).unwrap_or(0.0)).collect();
        let (mut patterns, mut shares) = (Vec::new(), BTreeMap::new());
        for (pattern, variable, _) in
            self.patterns.iter().filter(|(_, it, allowed)| *allowed && value(*it) > NOISE / 10.0)
        {
            pattern
                .clients()
                .for_each(|client| *shares.entry((pattern.site, client)).or_insert(0.0) += value(*variable));
            patterns.extend((!pattern.clients.is_empty()).then(|| (Arc::clone(pattern), value(*variable))));
        }
        let flows =
            shares.into_iter().map(|((site, client), share)| Flow { client, site, share: f64::min(share, 1.0) });
        let relaxed = Relaxed { estimate: self.cost().max(bound), patterns, ..Relaxed::new(bound, openness) };
        relaxed.with_flows(flows.collect(), node.available(), node.problem.clients(), NOISE)
    }

    /// Where the next master should start. `best` are the duals that gave the bound.
    pub fn warm(&self, best: &Duals) -> Warm {
        let lp = &self.lp;
        let (basic, mut others): (Vec<_>, Vec<_>) = self.patterns.iter().partition(|it| lp.state(it.1) == State::Basic);
        others.retain(|(.., is_allowed)| *is_allowed);
        others.sort_by(|a, b| lp.reduced_cost(a.1).total_cmp(&lp.reduced_cost(b.1)));
        others.truncate(lp.rows());
        let state = |variable: Option<usize>| variable.map_or(State::Lower, |variable| lp.state(variable));
        let states = |entry: Entry| [lp.row_state(entry.row), state(entry.variables[0]), state(entry.variables[1])];
        let basis = Basis {
            basic: basic.len(),
            patterns: basic.into_iter().chain(others).map(|(pattern, ..)| Arc::clone(pattern)).collect(),
            states: self.entries.iter().map(|entry| entry.map_or(SLACK, states)).collect(),
            duals: (0..self.entries.len()).map(|index| self.dual(index)).collect(),
            selections: self
                .selections
                .iter()
                .filter(|(_, it)| lp.reduced_cost(*it) < 1.0)
                .map(|(sites, it)| (Arc::clone(sites), lp.state(*it)))
                .collect(),
            cuts: self
                .cuts
                .iter()
                .map(|&(cut, row)| (cut, lp.row_state(row)))
                .filter(|it| it.1 != State::Basic)
                .collect(),
        };
        let multipliers = best.clients[..self.node.problem.clients()].to_vec();
        Warm { basis: Some(Arc::new(basis)), ..Warm::with_prices(multipliers, best.side.sinks.clone()) }
    }
}
