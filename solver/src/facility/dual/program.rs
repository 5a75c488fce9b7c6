//! What the two linear programs share: the sites' variables y and all the rows on them, and the way on to the sinks.
//!
//! ```text
//! least ≤ Σ y[k] ≤ most                   for the count, each quota, and the sizes of each place
//! Σ outlay[k] y[k] ≤ budget
//! the load of site k ≤ Σ(s) f[k,s]        if there are sinks
//! Σ(k) f[k,s] ≤ capacity[s]               for each sink s
//! ```
//!
//! Every row and variable has a [`Name`], so a node's program starts from the basis of its parent's, whatever has gone since.

use rustc_hash::FxHashMap;
use wasteloc_model::Choice;

use super::relaxed::Effort;
use super::warm::{Basis, Entry, Name};
use crate::facility::bound::{Lagrangian, Multipliers, entry};
use crate::facility::problem::{Count, Level, Sinks};
use crate::facility::variables::{Subproblem, Visit};
use crate::kernels::{max, min};
use crate::lp::{Ending, Lp, Status};

/// A probe takes only so many pivots.
const PROBE_PIVOTS: usize = 30;
/// A guard against stalling, in pivots for each row.
const MOST_PIVOTS: usize = 50;

pub(super) struct Row {
    pub name: Name,
    /// The variables at the two sides of its box, if it has one.
    pub sides: Option<[usize; 2]>,
    /// Its dual when the program began, in the program's units.
    pub first_dual: f64,
}

pub(super) struct Program<'a> {
    pub node: &'a Subproblem<'a>,
    pub lp: Lp,
    /// For each client, its cheapest choice, and the price that it starts from. Costs in the program are above the first.
    pub floors: Vec<f64>,
    pub prices: Vec<f64>,
    /// The money that counts as 1.
    pub unit: f64,
    /// In the order of the program's own.
    pub rows: Vec<Row>,
    variables: Vec<(Name, usize)>,
    known: FxHashMap<Name, Entry>,
    /// For each client, its row, if it still has a choice.
    pub client_rows: Vec<Option<usize>>,
    /// For each site, its variable y, and the row that sends its load on.
    pub open: Vec<Option<usize>>,
    balance_rows: Vec<Option<usize>>,
    pub total_demand: f64,
}

impl<'a> Program<'a> {
    /// A program with nothing in it yet, that will start from this `basis`, or else from these multipliers.
    pub fn new(lagrangian: &Lagrangian<'a>, start: &Multipliers, basis: &Basis) -> Self {
        let node = lagrangian.node;
        let problem = node.problem;
        let fallback = &node.domain.fallback;
        let floors = lagrangian.cheapest.clone();
        let price = |client: usize| entry(&start.clients, client).clamp(floors[client], fallback[client]);
        let prices: Vec<f64> = (0..problem.clients()).map(price).collect();
        let choosers = (0..problem.clients()).filter(|&client| floors[client] < fallback[client]);
        let surplus: f64 = choosers.clone().map(|client| prices[client] - floors[client]).sum();
        let spread: f64 = choosers.clone().map(|client| lagrangian.dearest[client] - floors[client]).sum();
        let fixed: f64 = node.free.iter().map(|&site| problem.fixed_cost[site]).sum();
        let scale = [surplus, spread, fixed].into_iter().find(|&sum| sum > 0.0).unwrap_or(1.0);
        Self {
            node,
            lp: Lp::default(),
            unit: scale / choosers.count().max(1) as f64,
            floors,
            prices,
            rows: Vec::new(),
            variables: Vec::new(),
            known: basis.entries.iter().copied().collect(),
            client_rows: vec![None; problem.clients()],
            open: vec![None; problem.sites()],
            balance_rows: vec![None; problem.sites()],
            total_demand: problem.demand.iter().sum(),
        }
    }

    /// Whether there is no basis to start from.
    pub fn is_cold(&self) -> bool {
        self.known.is_empty()
    }

    /// What a row or variable was in the basis that it starts from.
    pub fn known(&self, name: Name) -> Option<Entry> {
        self.known.get(&name).copied()
    }

    /// What the dual of a row is above, in money.
    fn floor(&self, name: Name) -> f64 {
        if let Name::Client(client) = name { self.floors[client as usize] } else { 0.0 }
    }

    /// Adds a row whose sum lies in a `range`. If it is new, its logical variable has this status, and its dual is thought
    /// to be so much money.
    pub fn add_row(&mut self, name: Name, range: (f64, f64), (status, dual): (Status, f64)) -> usize {
        let known = self.known(name).map_or((status, dual), |entry| (entry.status, entry.dual));
        let first_dual = (known.1 - self.floor(name)) / self.unit;
        self.rows.push(Row { name, sides: None, first_dual });
        self.lp.add_row(range, known.0, first_dual)
    }

    /// The duals that it began with.
    pub fn first_duals(&self) -> Vec<f64> {
        self.rows.iter().map(|row| row.first_dual).collect()
    }

    /// Adds a variable that costs so much money. It has the `cold` status if there is no basis to start from.
    pub fn add_variable(
        &mut self,
        name: Name,
        cost: f64,
        bounds: (f64, f64),
        entries: impl IntoIterator<Item = (usize, f64)>,
        cold: Status,
    ) -> usize {
        let status = if self.is_cold() { cold } else { self.known(name).map_or(Status::Lower, |entry| entry.status) };
        let variable = self.lp.add_column(cost / self.unit, bounds, entries, status);
        self.variables.push((name, variable));
        variable
    }

    /// Adds a site's variable y, with its entries in rows that are the caller's own.
    pub fn add_site(&mut self, site: usize, entries: impl IntoIterator<Item = (usize, f64)>, cold: Status) {
        let choice = self.node.domain.choices[site];
        let bounds = (f64::from(choice == Choice::Open), f64::from(choice != Choice::Closed));
        let cost = self.node.problem.fixed_cost[site];
        self.open[site] = Some(self.add_variable(Name::Open(site as u32), cost, bounds, entries, cold));
    }

    /// Adds the rows on the sites, once those have their variables. Returns the rows that an answer might fail to meet.
    pub fn add_site_rows(&mut self, start: &Multipliers) -> Vec<usize> {
        let node = self.node;
        let problem = node.problem;
        let mut rows = Vec::new();
        for level in Level::BOTH.into_iter().filter(|&level| level == Level::First || node.domain.has_free_plants()) {
            rows.push(self.add_count(Name::Count(level), problem.sites_on(level), node.domain.counts[level], 0.0));
            if node.domain.has_budget[level] || self.was_tight(Name::Budget(level)) {
                rows.push(self.add_budget(level, start.budgets[level]));
            }
        }
        for (index, quota) in node.domain.quotas.iter().enumerate() {
            let name = Name::Quota(index as u32);
            if self.was_tight(name) || quota.can_bind(&node.domain.choices) {
                rows.push(self.add_count(name, quota.sites.iter().copied(), quota.count, entry(&start.quotas, index)));
            }
        }
        for sizes in &problem.sized_places {
            if sizes.clone().filter(|&site| self.open[site].is_some()).count() > 1 {
                self.add_count(Name::Sizes(sizes.start as u32), sizes.clone(), Count::up_to(1), 0.0);
            }
        }
        rows
    }

    /// A row that can no longer bind stays if the basis rests on it.
    fn was_tight(&self, name: Name) -> bool {
        self.known(name).is_some_and(|entry| entry.status != Status::Basic)
    }

    /// The whole budget counts as 1.
    fn add_budget(&mut self, level: Level, beta: f64) -> usize {
        let problem = self.node.problem;
        let funds = problem.funds(level);
        let row = self.add_row(Name::Budget(level), (-1.0, 1.0), (Status::Basic, -beta * funds));
        for site in problem.sites_on(level).filter(|&site| problem.outlay[site] > 0.0) {
            if let Some(variable) = self.open[site] {
                self.lp.add_entry(row, variable, problem.outlay[site] / funds);
            }
        }
        row
    }

    fn add_count(&mut self, name: Name, sites: impl Iterator<Item = usize>, count: Count, dual: f64) -> usize {
        let row = self.add_row(name, (count.least as f64, count.most as f64), (Status::Basic, dual));
        for variable in sites.filter_map(|site| self.open[site]) {
            self.lp.add_entry(row, variable, 1.0);
        }
        row
    }

    /// Adds the way on to any sinks. Returns the sinks' rows.
    pub fn add_sinks(&mut self, lagrangian: &Lagrangian, start: &Multipliers) -> Vec<usize> {
        let node = self.node;
        let Some(sinks) = node.domain.sinks() else { return Vec::new() };
        let total = self.total_demand;
        let mut sink_rows = vec![None; sinks.len()];
        for (sink, &plant) in sinks.plants.iter().enumerate().filter(|&(sink, _)| sinks.capacity[sink] < total) {
            let room = sinks.room(sink, node.problem.rounding()) / self.scale(plant);
            let dual = -entry(&start.sinks, plant - node.problem.first_plant()) * self.scale(plant);
            sink_rows[sink] =
                Some(self.add_row(Name::Sink(sink as u32), (f64::NEG_INFINITY, room), (Status::Basic, dual)));
        }
        let assigned = lagrangian.assigned_loads();
        let rho = |sink: usize| entry(&start.sinks, sinks.plants[sink] - node.problem.first_plant());
        for site in node.available().filter(|&site| assigned[site] + node.reach[site] > 0.0) {
            self.add_shipments(site, assigned[site], sinks.cheapest(site, rho).1, sinks, &sink_rows);
        }
        sink_rows.into_iter().flatten().collect()
    }

    fn add_shipments(
        &mut self,
        site: usize,
        assigned: f64,
        surcharge: f64,
        sinks: &Sinks,
        sink_rows: &[Option<usize>],
    ) {
        let range = (f64::NEG_INFINITY, -assigned / self.scale(site));
        let balance = self.add_row(Name::Balance(site as u32), range, (Status::Lower, -surcharge * self.scale(site)));
        self.balance_rows[site] = Some(balance);
        let (cheapest, _) = sinks.cheapest(site, |_| 0.0);
        for (sink, detour) in sinks.detours(site).iter().enumerate().filter(|(_, detour)| detour.is_finite()) {
            let sink_scale = self.scale(sinks.plants[sink]);
            let scale = self.scale(site).min(sink_scale);
            let entries =
                [Some((balance, -scale / self.scale(site))), sink_rows[sink].map(|row| (row, scale / sink_scale))];
            let name = Name::Shipment(site as u32, sink as u32);
            let cold = if sink == cheapest { Status::Basic } else { Status::Lower };
            self.add_variable(name, detour * scale, (0.0, f64::INFINITY), entries.into_iter().flatten(), cold);
        }
    }

    /// The demand that counts as 1 in a site's rows.
    pub fn scale(&self, site: usize) -> f64 {
        self.node.problem.capacity[site].min(self.total_demand).max(f64::MIN_POSITIVE)
    }

    /// The entry of a variable that brings this `load` to a site, in the row that sends it on.
    pub fn balance_entry(&self, site: usize, load: f64) -> Option<(usize, f64)> {
        Some((self.balance_rows[site]?, load / self.scale(site)))
    }

    pub fn solve(&mut self, effort: Effort, visit: &Visit) -> Ending {
        let pivots = if effort == Effort::Probe { PROBE_PIVOTS } else { MOST_PIVOTS * self.lp.rows() };
        self.lp.solve(pivots, visit.stop)
    }

    /// The objective of its last solve, in money. With rewards the sites are all decided, so the reward is a constant.
    pub fn cost(&self) -> f64 {
        let constant = self.node.domain.constant - self.node.problem.reward(&self.node.open);
        constant + self.floors.iter().sum::<f64>() + self.lp.objective() * self.unit
    }

    /// For each site, how far its last solve opens it.
    pub fn openness(&self) -> Vec<f64> {
        let value = |variable: usize| min(max(self.lp.value(variable), 0.0), 1.0);
        self.open.iter().map(|variable| variable.map_or(0.0, value)).collect()
    }

    /// The `duals` of its rows, as multipliers. The count's and the thresholds matter only `with_patterns`.
    pub fn multipliers(&self, duals: &[f64], with_patterns: bool) -> Multipliers {
        let node = self.node;
        let problem = node.problem;
        let mut multipliers = Multipliers {
            clients: self.floors.clone(),
            sinks: vec![0.0; problem.sites_on(Level::Second).len()],
            quotas: vec![0.0; node.domain.quotas.len()],
            thresholds: vec![0.0; if with_patterns { problem.sites() } else { 0 }],
            ..Multipliers::default()
        };
        for (index, row) in self.rows.iter().enumerate() {
            let dual = entry(duals, index) * self.unit;
            match (row.name, node.domain.sinks()) {
                (Name::Client(client), _) => multipliers.clients[client as usize] += dual.max(0.0),
                (Name::Quota(quota), _) => multipliers.quotas[quota as usize] = dual,
                (Name::Budget(level), _) => multipliers.budgets[level] = (-dual / problem.funds(level)).max(0.0),
                (Name::Count(_), _) if with_patterns => multipliers.count = dual,
                (Name::Site(site), _) if with_patterns => multipliers.thresholds[site as usize] = -dual,
                (Name::Sink(sink), Some(sinks)) => {
                    let plant = sinks.plants[sink as usize];
                    multipliers.sinks[plant - problem.first_plant()] = (-dual / self.scale(plant)).max(0.0);
                }
                _ => {}
            }
        }
        multipliers
    }

    /// Where the next program should start, as far as its named rows and variables go.
    pub fn entries(&self) -> Vec<(Name, Entry)> {
        let lp = &self.lp;
        let row_entry = |(index, row): (usize, &Row)| {
            let sides = row.sides.map_or([Status::Lower; 2], |sides| sides.map(|side| lp.status(side)));
            let dual = self.floor(row.name) + entry(lp.duals(), index) * self.unit;
            (row.name, Entry { status: lp.row_status(index), sides, dual })
        };
        let rows = self.rows.iter().enumerate().map(row_entry);
        let rows = rows.filter(|(name, entry)| !matches!(name, Name::Link(..)) || entry.status != Status::Basic);
        let variables = self.variables.iter().filter(|&&(_, variable)| lp.status(variable) != Status::Lower);
        let variable_entry = |&(name, variable): &(Name, usize)| {
            (name, Entry { status: lp.status(variable), sides: [Status::Lower; 2], dual: 0.0 })
        };
        rows.chain(variables.map(variable_entry)).collect()
    }
}
