//! The restricted master program, built afresh at each node from the patterns and the basis of its parent.
//!
//! ```text
//! minimise   Σ cost[p] z[p]  +  Σ fixed[k] y[k]
//! such that  Σ(p serves j) z[p] = 1            for each client j, whose fallback is the top of its box
//!            Σ(p at k) z[p] ≤ y[k]             for each site k
//!            the count, the quotas, and the capacities of the sinks
//! ```
//!
//! A pattern that the node no longer allows is cut down to what it does allow. If it was basic it also stays, held at zero,
//! so that the parent's basis is still a basis and the dual simplex method can start from it.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use wasteloc_model::Choice;

use super::boxes::Boxes;
use crate::facility::count::Count;
use crate::facility::relax::answer::{Flow, Relaxed};
use crate::facility::relax::lagrangian::SidePrices;
use crate::facility::relax::pattern::Pattern;
use crate::facility::relax::subset_rows::{SubsetRow, members};
use crate::facility::relax::warm::{Basis, Warm};
use crate::facility::subproblem::Subproblem;
use crate::lp::{Ending, Lp, State};
use crate::search::Stop;

/// A client's box reaches this share of its price's scale to either side. The ascent's prices are nearer the mark than
/// a parent's are after a branching.
const BOX_WIDTH: f64 = 0.3;
const FIRST_BOX_WIDTH: f64 = 0.05;
/// Each client needs a little less than 1, by up to this much, so that no two pivots tie.
const PERTURBATION: f64 = 1e-7;
/// A value this near 0 or 1 is whole.
const NOISE: f64 = 1e-4;
/// For each client, so many patterns outside the basis are handed on, and so many make the program crowded.
const PATTERNS_KEPT: usize = 1;
const PATTERNS_IN_A_CROWD: usize = 6;
/// A guard against stalling, in pivots for each row.
const MOST_PIVOTS: usize = 50;

/// The rows that a master could have.
#[derive(Clone, Copy)]
enum Row {
    Client(usize),
    Site(usize),
    /// The load already assigned to a site must go to the sinks.
    Assigned(usize),
    Sink(usize),
    /// Under the site knapsack, a site is as open as the selections that have it, and those add up to one.
    Selected(usize),
    Selections,
    Count,
    Quota(usize),
}

/// The master's duals, in money.
pub(super) struct Duals {
    /// Padded to a power of two.
    pub clients: Vec<f64>,
    /// What a pattern must earn to be wanted.
    pub sites: Vec<f64>,
    pub side: SidePrices,
}

/// A row of the program, and the variables that belong to it: its box, or its site's `y`.
#[derive(Clone, Copy)]
struct Entry {
    row: usize,
    variables: [Option<usize>; 2],
}

pub(super) struct Master<'a> {
    node: &'a Subproblem<'a>,
    /// Each client's cheapest and dearest choice. Costs in the program are above the first, in `unit`s.
    floors: &'a [f64],
    dearest: &'a [f64],
    unit: f64,
    /// With rewards, the sites are all decided, so the reward is part of this.
    constant: f64,
    /// The rows of the sinks are in shares of this.
    total_demand: f64,
    assigned_loads: Vec<f64>,
    /// The prices that it started from.
    centre: Vec<f64>,
    sink_centre: Vec<f64>,
    pub lp: Lp,
    boxes: Boxes,
    /// For each row that it could have, in the order of [`Self::index`].
    entries: Vec<Option<Entry>>,
    /// Each pattern's variable, and whether the node allows it.
    patterns: Vec<(Arc<Pattern>, usize, bool)>,
    fingerprints: HashSet<u64>,
    has_selections: bool,
    selections: Vec<(Arc<[usize]>, usize)>,
    /// Each cut and its row, and for each member the rows of the cuts that it is in.
    cuts: Vec<(SubsetRow, usize)>,
    cut_rows: Vec<Vec<usize>>,
}

impl<'a> Master<'a> {
    pub fn new(
        node: &'a Subproblem<'a>,
        floors: &'a [f64],
        dearest: &'a [f64],
        has_selections: bool,
        warm: &Warm,
    ) -> Self {
        let (problem, fallback) = (node.problem, &node.domain.fallback);
        let price =
            |client: usize| warm.multipliers.get(client).map_or(0.0, |&it| it).clamp(floors[client], fallback[client]);
        let centre: Vec<f64> = (0..problem.clients()).map(price).collect();
        let choosers = (0..problem.clients()).filter(|&client| floors[client] < fallback[client]);
        let surplus: f64 = choosers.clone().map(|client| centre[client] - floors[client]).sum();
        let spread: f64 = choosers.clone().map(|client| dearest[client] - floors[client]).sum();
        let fixed: f64 = node.free.iter().map(|&site| problem.fixed_cost[site]).sum();
        let scale = [surplus, spread, fixed, 1.0].into_iter().find(|&sum| sum > 0.0).unwrap_or(1.0);
        let mut master = Self {
            node,
            floors,
            dearest,
            unit: scale / choosers.count().max(1) as f64,
            constant: node.domain.constant - problem.reward(&node.open),
            total_demand: problem.demand.iter().sum(),
            assigned_loads: problem.sinks.as_ref().map_or_else(Vec::new, |_| node.domain.assigned_loads(problem)),
            centre,
            sink_centre: (0..problem.gates()).map(|sink| warm.sink_prices.get(sink).map_or(0.0, |&it| it)).collect(),
            lp: Lp::default(),
            boxes: Boxes::default(),
            entries: Vec::new(),
            patterns: Vec::new(),
            fingerprints: HashSet::new(),
            has_selections,
            selections: Vec::new(),
            cuts: Vec::new(),
            cut_rows: vec![Vec::new(); problem.clients() + problem.sites()],
        };
        master.build(warm.basis.as_deref().unwrap_or(&Basis::default()));
        master
    }

    fn index(&self, row: Row) -> usize {
        let (clients, sites, sinks) =
            (self.node.problem.clients(), self.node.problem.sites(), self.node.problem.gates());
        let first_sink = clients + sites + self.assigned_loads.len();
        match row {
            Row::Client(client) => client,
            Row::Site(site) => clients + site,
            Row::Assigned(site) => clients + sites + site,
            Row::Sink(sink) => first_sink + sink,
            Row::Selected(site) => first_sink + sinks + site,
            Row::Selections => first_sink + sinks + sites,
            Row::Count => first_sink + sinks + sites + 1,
            Row::Quota(quota) => first_sink + sinks + sites + 2 + quota,
        }
    }

    fn entry(&self, row: Row) -> Option<Entry> {
        self.entries[self.index(row)]
    }

    fn build(&mut self, basis: &Basis) {
        let (node, problem) = (self.node, self.node.problem);
        self.entries = vec![None; self.index(Row::Quota(node.domain.quotas.len()))];
        let allowed: Vec<Option<Arc<Pattern>>> = basis.patterns.iter().map(|pattern| self.cut_down(pattern)).collect();
        let is_unchanged = |at: usize| allowed[at].as_ref().is_some_and(|it| Arc::ptr_eq(it, &basis.patterns[at]));
        let mut is_haunted = vec![false; problem.clients() + problem.sites()];
        for pattern in (0..basis.basic).filter(|&at| !is_unchanged(at)).map(|at| &basis.patterns[at]) {
            let rows = pattern.clients().map(Row::Client).chain([Row::Site(pattern.site)]);
            rows.for_each(|row| is_haunted[self.index(row)] = true);
        }

        let selections = basis.selections.iter().filter(|_| self.has_selections);
        let is_closed = |site: &usize| node.domain.choices[*site] == Choice::Closed;
        let selections: Vec<_> =
            selections.filter(|(sites, state)| *state == State::Basic || !sites.iter().any(is_closed)).collect();
        selections
            .iter()
            .flat_map(|(sites, _)| sites.iter())
            .for_each(|&site| is_haunted[self.index(Row::Site(site))] = true);

        for client in 0..problem.clients() {
            self.add_client(client, is_haunted[client], basis);
        }
        self.add_side_rows(basis);
        let mut quotas_of = vec![Vec::new(); problem.sites()];
        for (index, quota) in node.domain.quotas.iter().enumerate() {
            if let Some(entry) = self.entry(Row::Quota(index)) {
                quota.sites.iter().for_each(|&site| quotas_of[site].push(entry.row));
            }
        }
        for (site, quotas) in quotas_of.into_iter().enumerate() {
            if node.domain.choices[site] != Choice::Closed || is_haunted[self.index(Row::Site(site))] {
                self.add_site(site, quotas, basis);
            }
        }

        selections.into_iter().for_each(|(sites, state)| _ = self.add_selection(Arc::clone(sites), *state));
        // A cut on a member that is gone says nothing, unless it holds a pattern of the old basis.
        for &(cut, state) in basis.cuts.iter().filter(|(cut, _)| cut.0.iter().all(|&it| self.entries[it].is_some())) {
            let row = self.lp.add_row(f64::NEG_INFINITY, 1.0, state);
            cut.0.iter().for_each(|&member| self.cut_rows[member].push(row));
            self.cuts.push((cut, row));
        }

        for (at, pattern) in basis.patterns[..basis.basic].iter().enumerate() {
            self.add_column(Arc::clone(pattern), State::Basic, is_unchanged(at));
        }
        allowed.into_iter().flatten().for_each(|pattern| _ = self.add_column(pattern, State::Lower, true));
        for site in
            (0..self.assigned_loads.len()).filter(|&site| self.entry(Row::Assigned(site)).is_some()).collect::<Vec<_>>()
        {
            for sink in 0..problem.gates() {
                self.add(Pattern { site, sink, clients: Box::default(), cost: 0.0, load: 0.0 });
            }
        }
    }

    /// A pattern less the clients that have lost their arcs to its site. `None` if what is left is of no use.
    fn cut_down(&self, pattern: &Arc<Pattern>) -> Option<Arc<Pattern>> {
        let (node, site) = (self.node, pattern.site);
        if node.arcs.has_all(site, &pattern.clients) {
            return (pattern.clients.is_empty() || pattern.load <= node.domain.room[site]).then(|| Arc::clone(pattern));
        }
        let (mut clients, mut cost, mut load) = (Vec::new(), 0.0, 0.0);
        for (client, arc) in pattern.clients().filter_map(|client| Some((client, node.arcs.cost(client, site)?))) {
            clients.push(client as u32);
            (cost, load) = (cost + arc, load + node.problem.demand[client]);
        }
        (!clients.is_empty() && load <= node.domain.room[site])
            .then(|| Arc::new(Pattern { site, sink: pattern.sink, clients: clients.into(), cost, load }))
    }

    fn add_client(&mut self, client: usize, is_haunted: bool, basis: &Basis) {
        let (floor, fallback) = (self.floors[client], self.node.domain.fallback[client]);
        let known = basis.states.get(client).copied();
        if floor < fallback {
            let need = 1.0 - PERTURBATION * (client as f64 * std::f64::consts::SQRT_2).fract();
            let centre = (basis.duals.get(client).unwrap_or(&self.centre[client]) - floor) / self.unit;
            let width = if known.is_some() { BOX_WIDTH } else { FIRST_BOX_WIDTH } * (centre.max(0.0) + 1.0) / 2.0;
            let states = known.unwrap_or([State::Lower, State::Basic, State::Lower]);
            let centre = if known.is_some() { centre } else { centre + width };
            self.add_boxed(
                Row::Client(client),
                (need, need),
                (centre, width),
                (0.0, (fallback - floor) / self.unit),
                states,
            );
        } else if is_haunted {
            let state =
                if known.is_some_and(|states| states.contains(&State::Basic)) { State::Basic } else { State::Lower };
            self.entries[client] = Some(Entry { row: self.lp.add_row(0.0, 0.0, state), variables: [None; 2] });
        }
    }

    fn add_side_rows(&mut self, basis: &Basis) {
        let (node, problem) = (self.node, self.node.problem);
        let range = |count: Count| (count.least as f64, count.most as f64);
        let mut rows = vec![(Row::Count, range(node.domain.count), 0.0)];
        for (index, quota) in node.domain.quotas.iter().enumerate() {
            let was_tight = basis.states.get(self.index(Row::Quota(index))).is_some_and(|it| it[0] != State::Basic);
            if was_tight || quota.can_bind(&node.domain.choices) {
                rows.push((Row::Quota(index), range(quota.count), 0.0));
            }
        }
        rows.extend(self.has_selections.then_some((Row::Selections, (1.0, 1.0), 0.0)));
        if let Some(sinks) = &problem.sinks {
            for sink in (0..sinks.len()).filter(|&sink| sinks.capacity[sink].is_finite()) {
                let most = sinks.room(sink, problem.rounding()) / self.total_demand;
                rows.push((Row::Sink(sink), (f64::NEG_INFINITY, most), -self.sink_centre[sink] * self.total_demand));
            }
            for site in (0..problem.sites()).filter(|&site| self.assigned_loads[site] > 0.0) {
                let index = self.index(Row::Assigned(site));
                let state = basis.states.get(index).map_or(State::Basic, |states| states[0]);
                self.entries[index] = Some(Entry { row: self.lp.add_row(1.0, 1.0, state), variables: [None; 2] });
            }
        }
        // One more site, or a sink's whole capacity, is seldom worth more than all the clients' prices together.
        let width = self.lp.rows().max(1) as f64;
        for (row, sum, first_dual) in rows {
            let index = self.index(row);
            let centre = basis.duals.get(index).unwrap_or(&first_dual) / self.unit;
            let states = basis.states.get(index).copied().unwrap_or(SLACK);
            self.add_boxed(row, sum, (centre, width + centre.abs()), (f64::NEG_INFINITY, f64::INFINITY), states);
        }
    }

    fn add_boxed(&mut self, row: Row, sum: (f64, f64), around: (f64, f64), range: (f64, f64), states: [State; 3]) {
        let (index, row) = (self.index(row), self.lp.add_row(sum.0, sum.1, states[0]));
        let variables = self.boxes.add(&mut self.lp, row, around, range, [states[1], states[2]]).map(Some);
        self.entries[index] = Some(Entry { row, variables });
    }

    fn add_site(&mut self, site: usize, mut quota_rows: Vec<usize>, basis: &Basis) {
        let (index, choice) = (self.index(Row::Site(site)), self.node.domain.choices[site]);
        let cold = if choice == Choice::Free { [State::Lower, State::Basic, State::Lower] } else { SLACK };
        let states = basis.states.get(index).copied().unwrap_or(cold);
        let row = self.lp.add_row(f64::NEG_INFINITY, 0.0, states[0]);
        let selected = self.index(Row::Selected(site));
        let state = basis.states.get(selected).map_or(State::Basic, |states| states[0]);
        if self.has_selections && (choice != Choice::Open || state != State::Basic) {
            quota_rows.push(self.lp.add_row(0.0, f64::INFINITY, state));
            self.entries[selected] = quota_rows.last().map(|&row| Entry { row, variables: [None; 2] });
        }
        let counts = self.entry(Row::Count).map(|entry| entry.row).into_iter().chain(quota_rows).map(|row| (row, 1.0));
        let bounds = (f64::from(choice == Choice::Open), f64::from(choice != Choice::Closed));
        let cost = self.node.problem.fixed_cost[site] / self.unit;
        let open = self.lp.add_column(cost, bounds, counts.chain([(row, -1.0)]), states[1]);
        self.entries[index] = Some(Entry { row, variables: [Some(open), None] });
    }

    /// Adds a set of sites that hold all the demand. Returns whether it is new.
    pub fn add_selection(&mut self, sites: Arc<[usize]>, state: State) -> bool {
        if self.selections.iter().any(|(known, _)| *known == sites) {
            return false;
        }
        let rows = sites.iter().map(|&site| (Row::Selected(site), -1.0)).chain([(Row::Selections, 1.0)]);
        let entries: Vec<(usize, f64)> = rows.filter_map(|(row, value)| Some((self.entry(row)?.row, value))).collect();
        self.selections.push((sites, self.lp.add_column(0.0, (0.0, f64::INFINITY), entries, state)));
        true
    }

    /// Adds a pattern that the node allows. Returns whether it is new.
    pub fn add(&mut self, pattern: Pattern) -> bool {
        self.add_column(Arc::new(pattern), State::Lower, true)
    }

    fn add_column(&mut self, pattern: Arc<Pattern>, state: State, is_allowed: bool) -> bool {
        let (site, sinks) = (pattern.site, &self.node.problem.sinks);
        let detour = sinks.as_ref().map_or(0.0, |sinks| sinks.detours(site)[pattern.sink]);
        if detour.is_infinite() || (is_allowed && !self.fingerprints.insert(pattern.fingerprint())) {
            return false;
        }
        let (own_row, load) = match pattern.clients.is_empty() {
            true => (Row::Assigned(site), self.assigned_loads[site]),
            false => (Row::Site(site), pattern.load),
        };
        let cost = pattern.cost - pattern.clients().map(|client| self.floors[client]).sum::<f64>() + detour * load;
        let ones = pattern.clients().chain([self.index(own_row)]).map(|index| (index, 1.0));
        let at_sink = sinks.as_ref().map(|_| (self.index(Row::Sink(pattern.sink)), load / self.total_demand));
        let entries = ones.chain(at_sink).filter_map(|(index, value)| Some((self.entries[index]?.row, value)));
        let mut met: Vec<usize> =
            members(&pattern, self.floors.len()).flat_map(|it| &self.cut_rows[it]).copied().collect();
        met.sort_unstable();
        let entries =
            entries.chain(met.chunk_by(|a, b| a == b).filter(|same| same.len() > 1).map(|same| (same[0], 1.0)));
        let upper = if is_allowed { f64::INFINITY } else { 0.0 };
        let variable = self.lp.add_column(cost / self.unit, (0.0, upper), entries, state);
        self.patterns.push((pattern, variable, is_allowed));
        true
    }

    pub fn solve(&mut self, stop: &Stop) -> Ending {
        self.lp.solve(MOST_PIVOTS * self.lp.rows(), stop)
    }

    pub fn solve_briefly(&mut self, pivots: usize, stop: &Stop) {
        self.lp.solve(pivots, stop);
    }

    /// Returns whether any box was in the way.
    pub fn widen_boxes(&mut self) -> bool {
        self.boxes.widen(&mut self.lp)
    }

    pub fn is_crowded(&self) -> bool {
        self.patterns.len() > PATTERNS_IN_A_CROWD * self.lp.rows()
    }

    /// The same program with more `cuts`, only the patterns worth handing on, and boxes around its present duals.
    pub fn rebuilt(self, cuts: &[SubsetRow]) -> Self {
        let mut warm = self.warm(&self.duals());
        let basis = warm.basis.as_mut().map(Arc::make_mut);
        basis.into_iter().for_each(|basis| basis.cuts.extend(cuts.iter().map(|&cut| (cut, State::Basic))));
        let mut rebuilt = Self::new(self.node, self.floors, self.dearest, self.has_selections, &warm);
        (rebuilt.lp.work, rebuilt.lp.pivots) = (self.work(), self.lp.pivots);
        rebuilt
    }

    /// A pattern that would gain less than this is lost in the simplex method's tolerance.
    pub fn least_gain(&self) -> f64 {
        1e-8 * self.unit
    }

    pub fn cuts(&self) -> usize {
        self.cuts.len()
    }

    pub fn work(&self) -> u64 {
        self.lp.work + 200 * (self.patterns.len() + self.lp.rows()) as u64
    }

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
        others.truncate(((PATTERNS_KEPT as f64) * lp.rows() as f64) as usize);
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

/// The states of a row that does not bind.
const SLACK: [State; 3] = [State::Basic, State::Lower, State::Lower];
