//! The compact LP: the [facility problem](crate::facility) as it is written, with each 0-or-1 variable free to lie between.
//!
//! It has a variable x for each arc, and a row x ≤ y, which is what makes its bound strong and the program large. But with
//! many clients to a site few arcs are ever used, and few of those **links** ever bind. So an arc is added only when its
//! reduced cost is low, and a link only when an answer breaks it, and the dual simplex method goes on from the last basis. The
//! duals are multipliers for the Lagrangian, whose knapsacks then do at least as well.

use std::sync::Arc;

use wasteloc_model::Choice;

use super::program::Program;
use super::relaxed::{DualMethod, Effort, Flow, Relaxed};
use super::warm::{Basis, Name, WarmStart};
use crate::facility::bound::Lagrangian;
use crate::facility::variables::Visit;
use crate::kernels::{add_scaled, max};
use crate::lp::{Ending, Status};

/// A value this near 0 or 1 is whole, and a link that is broken by no more is met.
const NOISE: f64 = 1e-7;
/// An arc is added along with those that are wanted if its reduced cost is under this share of what its client pays.
const WANTED_AT_FIRST: f64 = 0.5;
const WANTED_LATER: f64 = 0.1;

pub(super) struct Compact;

impl DualMethod for Compact {
    fn maximise(
        &self,
        lagrangian: &mut Lagrangian,
        warm: &mut WarmStart,
        effort: Effort,
        visit: &mut Visit,
    ) -> Relaxed {
        let node = lagrangian.node;
        let goal = visit.cutoff().min(lagrangian.worst);
        if effort > Effort::Probe {
            lagrangian.pricer.keep_arcs_under(node, &node.domain.fallback);
        }
        if warm.basis.is_none() {
            lagrangian.evaluate(&warm.multipliers);
        }
        let mut lp = CompactLp::new(lagrangian, warm);
        let (duals, estimate) = loop {
            let ending = lp.program.solve(effort, visit);
            let mut duals = lp.program.lp.duals().to_vec();
            let mut cost = lp.program.cost();
            if let Ending::Infeasible(ray) = &ending {
                // Along the ray the bound rises for ever, so go as far as it takes.
                add_scaled(&mut duals, 2.0 * ((goal - cost).abs() / lp.program.unit + 1.0), ray);
                cost = goal;
            }
            visit.count(0, 4 * node.arcs.len() as u64);
            if ending == Ending::Unfinished || (effort == Effort::Probe && cost < goal) {
                break (duals, cost);
            }
            let has_new_links = cost < goal && lp.add_broken_links();
            if !(lp.add_wanted_arcs(&duals) || has_new_links) {
                break (duals, cost);
            }
        };
        let program = &lp.program;
        visit.count(0, program.lp.work() + 50 * (lp.arcs.len() + program.rows.len()) as u64);
        if effort == Effort::Probe {
            if estimate >= goal {
                lagrangian.pricer.keep_arcs_under(node, &node.domain.fallback);
                lagrangian.evaluate(&program.multipliers(&duals, false));
            }
            return Relaxed { estimate, ..Relaxed::new(Vec::new()) };
        }
        lagrangian.evaluate(&program.multipliers(&duals, false));
        warm.basis = Some(Arc::new(Basis { entries: program.entries(), ..Basis::default() }));
        Relaxed { estimate, ..Relaxed::of_program(node, program.openness(), lp.flows(), NOISE) }
    }
}

struct CompactLp<'a> {
    program: Program<'a>,
    /// For each site that can overflow, its row.
    capacity_rows: Vec<Option<usize>>,
    /// For each of the node's arcs, its variable x, if it has one.
    variable_of: Vec<Option<u32>>,
    /// The `(arc, site)`s that have.
    arcs: Vec<(usize, usize)>,
}

impl<'a> CompactLp<'a> {
    /// If there is no basis to start from, the `lagrangian` has been evaluated at the multipliers.
    fn new(lagrangian: &Lagrangian<'a>, warm: &WarmStart) -> Self {
        let node = lagrangian.node;
        let no_basis = Basis::default();
        let basis = warm.basis.as_deref().unwrap_or(&no_basis);
        let mut program = Program::new(lagrangian, &warm.multipliers, basis);
        for (client, &fallback) in node.domain.fallback.iter().enumerate() {
            let floor = program.floors[client];
            if floor < fallback {
                let price = program.prices[client];
                let row = program.add_row(Name::Client(client as u32), (1.0, 1.0), (Status::Lower, price));
                program.client_rows[client] = Some(row);
                if fallback.is_finite() {
                    let cold = if price < fallback { Status::Lower } else { Status::Basic };
                    program.add_variable(
                        Name::Fallback(client as u32),
                        fallback - floor,
                        (0.0, 1.0),
                        [(row, 1.0)],
                        cold,
                    );
                }
            }
        }
        let mut capacity_rows = vec![None; node.problem.sites()];
        for (site, price) in node.available().zip(&lagrangian.pricer.capacity_prices) {
            let scale = program.scale(site);
            if node.can_overflow(site) {
                let name = Name::Site(site as u32);
                capacity_rows[site] = Some(program.add_row(name, (-2.0, 0.0), (Status::Basic, -price * scale)));
            }
            program.add_site(
                site,
                capacity_rows[site].map(|row| (row, -node.domain.room[site] / scale)),
                Status::Lower,
            );
        }
        program.add_site_rows(&warm.multipliers);
        program.add_sinks(lagrangian, &warm.multipliers);

        let duals = program.first_duals();
        let mut lp = Self { program, capacity_rows, variable_of: vec![None; node.arcs.len()], arcs: Vec::new() };
        if warm.basis.is_some() {
            lp.inherit(basis);
        } else {
            lp.crash(&duals);
        }
        lp.add_arcs_under(WANTED_AT_FIRST, &duals);
        lp
    }

    /// Takes over the arcs and links of a `basis`, as far as they are still in play.
    fn inherit(&mut self, basis: &Basis) {
        let node = self.program.node;
        for &(name, _) in &basis.entries {
            if let Name::Arc(client, site) | Name::Link(client, site) = name
                && let Some(arc) = node.arcs.find(client as usize, site as usize)
            {
                let variable = self.add_arc(arc, site as usize, Status::Lower);
                if matches!(name, Name::Arc(..)) {
                    continue;
                } else if node.domain.choices[site as usize] == Choice::Free {
                    self.add_link(arc, site as usize, Status::Basic);
                } else if self.program.lp.status(variable) == Status::Basic {
                    // The site has opened, so the arc's own upper bound takes over the link and its dual.
                    self.program.lp.set_start(variable, Status::Upper);
                }
            }
        }
    }

    /// A first basis near these `duals`. Each client pays every site that it would at their prices, so those links bind, but
    /// for the site that it pays least, which sets its price.
    fn crash(&mut self, duals: &[f64]) {
        let node = self.program.node;
        let mut paying = Vec::new();
        let mut marginal: Vec<Option<(usize, f64)>> = vec![None; node.problem.clients()];
        for site in node.available() {
            let is_open = node.domain.choices[site] == Choice::Open;
            for (arc, client, reduced_cost) in self.reduced_costs(site, duals).filter(|&(.., cost)| cost <= 0.0) {
                paying.push((arc, site, client));
                // A client never pays more than an open site costs.
                let rank = if is_open { -f64::from(1 << 30) + reduced_cost } else { -reduced_cost };
                if marginal[client].is_none_or(|(_, best)| rank < best) {
                    marginal[client] = Some((arc, rank));
                }
            }
        }
        for (arc, site, client) in paying {
            let takes_fallback = self.program.prices[client] >= node.domain.fallback[client];
            let is_marginal = !takes_fallback && marginal[client].is_some_and(|(marginal, _)| marginal == arc);
            if is_marginal {
                self.add_arc(arc, site, Status::Basic);
            } else if node.domain.choices[site] == Choice::Free {
                self.add_arc(arc, site, Status::Basic);
                self.add_link(arc, site, Status::Lower);
            }
        }
    }

    /// The `(arc, client, reduced cost)`s of a site at these `duals`, links aside.
    fn reduced_costs<'s>(&'s self, site: usize, duals: &'s [f64]) -> impl Iterator<Item = (usize, usize, f64)> + 's {
        let program = &self.program;
        let node = program.node;
        let per_unit: f64 = self.site_entries(site, 1.0).map(|(row, entry)| duals[row] * entry).sum();
        node.arcs.range(site).zip(node.arcs.of(site)).map(move |(arc, (client, cost))| {
            let price = program.client_rows[client].map_or(0.0, |row| duals[row]);
            (
                arc,
                client,
                (cost - program.floors[client]) / program.unit - price - per_unit * node.problem.demand[client],
            )
        })
    }

    /// The entries of a variable that brings so much `demand` to a site.
    fn site_entries(&self, site: usize, demand: f64) -> impl Iterator<Item = (usize, f64)> + use<> {
        let capacity = self.capacity_rows[site].map(|row| (row, demand / self.program.scale(site)));
        capacity.into_iter().chain(self.program.balance_entry(site, demand))
    }

    /// If any arc is missing that these `duals` want, adds it and those that are nearly wanted, and returns true.
    fn add_wanted_arcs(&mut self, duals: &[f64]) -> bool {
        let is_wanted = |(arc, _, cost): (usize, usize, f64)| cost < -1e-9 && self.variable_of[arc].is_none();
        let has_any = self.program.node.available().any(|site| self.reduced_costs(site, duals).any(is_wanted));
        if has_any {
            self.add_arcs_under(WANTED_LATER, duals);
        }
        has_any
    }

    /// Adds the arcs whose reduced costs are under this `share` of what their clients pay a site at the most, or of what
    /// a typical client of their size does.
    fn add_arcs_under(&mut self, share: f64, duals: &[f64]) {
        let node = self.program.node;
        let demand = &node.problem.demand;
        let mut paid = vec![0.0; demand.len()];
        for (_, client, cost) in node.available().flat_map(|site| self.reduced_costs(site, duals)) {
            paid[client] = max(paid[client], -cost);
        }
        let typical = paid.iter().sum::<f64>() / self.program.total_demand;
        let mut wanted = Vec::new();
        for site in node.available() {
            let is_low =
                |&(_, client, cost): &(usize, usize, f64)| cost <= share * max(paid[client], typical * demand[client]);
            wanted.extend(self.reduced_costs(site, duals).filter(is_low).map(|(arc, ..)| (arc, site)));
        }
        for (arc, site) in wanted {
            self.add_arc(arc, site, Status::Lower);
        }
    }

    /// Gives an arc a variable, unless it has one. That has the `cold` status if there is no basis to start from.
    fn add_arc(&mut self, arc: usize, site: usize, cold: Status) -> usize {
        if let Some(variable) = self.variable_of[arc] {
            return variable as usize;
        }
        let node = self.program.node;
        let client = node.arcs.clients[arc] as usize;
        let entries = self
            .site_entries(site, node.problem.demand[client])
            .chain(self.program.client_rows[client].map(|row| (row, 1.0)));
        let cost = node.arcs.costs[arc] - self.program.floors[client];
        let variable =
            self.program.add_variable(Name::Arc(client as u32, site as u32), cost, (0.0, 1.0), entries, cold);
        self.variable_of[arc] = Some(variable as u32);
        self.arcs.push((arc, site));
        variable
    }

    /// An open site needs none.
    fn add_link(&mut self, arc: usize, site: usize, logical: Status) {
        let program = &mut self.program;
        let node = program.node;
        if let Some((x, y)) = self.variable_of[arc].zip(program.open[site])
            && node.domain.choices[site] == Choice::Free
        {
            let row = program.add_row(Name::Link(node.arcs.clients[arc], site as u32), (-2.0, 0.0), (logical, 0.0));
            program.lp.add_entry(row, x as usize, 1.0);
            program.lp.add_entry(row, y, -1.0);
        }
    }

    fn share(&self, arc: usize) -> f64 {
        self.variable_of[arc].map_or(0.0, |variable| self.program.lp.value(variable as usize).min(1.0))
    }

    /// Returns whether the last answer broke any.
    fn add_broken_links(&mut self) -> bool {
        let openness = self.program.openness();
        let rows = self.program.rows.len();
        for index in 0..self.arcs.len() {
            let (arc, site) = self.arcs[index];
            if self.share(arc) > openness[site] + NOISE {
                self.add_link(arc, site, Status::Basic);
            }
        }
        self.program.rows.len() > rows
    }

    fn flows(&self) -> Vec<Flow> {
        let clients = &self.program.node.arcs.clients;
        let flows =
            self.arcs.iter().map(|&(arc, site)| Flow { client: clients[arc] as usize, site, share: self.share(arc) });
        flows.filter(|flow| flow.share > NOISE).collect()
    }
}
