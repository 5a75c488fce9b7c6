//! The restricted master program: a [`Program`] whose clients are served by patterns z.
//!
//! ```text
//! minimise   Σ cost[p] z[p]  +  Σ fixed[k] y[k]
//! such that  Σ(p serves j) z[p] = 1            for each client j, whose fallback is the top of its box
//!            Σ(p at k) z[p] ≤ y[k]             for each site k
//! ```
//!
//! It starts with its parent's patterns, each cut down to what the node still allows.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use wasteloc_model::Choice;

use super::boxes::Boxes;
use crate::facility::bound::subset_rows::{SubsetRow, members};
use crate::facility::bound::{Lagrangian, Multipliers, Pattern};
use crate::facility::dual::program::Program;
use crate::facility::dual::relaxed::{Flow, Relaxed};
use crate::facility::dual::warm::{Basis, Name, WarmStart};
use crate::lp::Status;

/// A client's box reaches this share of its price's scale to either side. The ascent's prices are nearer the mark than
/// a parent's are after a branching.
const BOX_WIDTH: f64 = 0.3;
const FIRST_BOX_WIDTH: f64 = 0.05;
/// Each client needs a little less than 1, by up to this much, so that no two pivots tie.
const PERTURBATION: f64 = 1e-7;
/// So many patterns for each row make the program crowded.
const PATTERNS_IN_A_CROWD: usize = 6;
/// A value this near 0 or 1 is whole.
const NOISE: f64 = 1e-4;

pub(super) struct Master<'a> {
    pub program: Program<'a>,
    pub boxes: Boxes,
    /// For each site, the row that limits its patterns.
    site_rows: Vec<Option<usize>>,
    /// Each pattern and its variable.
    patterns: Vec<(Arc<Pattern>, usize)>,
    fingerprints: FxHashSet<u64>,
    /// Under the site knapsack: the row that selections share, each site's row, and each selection and its variable.
    selection_row: Option<usize>,
    selected_rows: Vec<Option<usize>>,
    selections: Vec<(Arc<[usize]>, usize)>,
    /// Each cut and its row, and for each member the rows of the cuts that it is in.
    pub cuts: Vec<(SubsetRow, usize)>,
    cut_rows: Vec<Vec<usize>>,
    /// That of the programs that it was rebuilt from.
    earlier_work: u64,
}

impl<'a> Master<'a> {
    pub fn new(lagrangian: &Lagrangian<'a>, warm: &WarmStart) -> Self {
        let node = lagrangian.node;
        let problem = node.problem;
        let basis = warm.basis.as_deref().expect("a master starts from some patterns");
        let mut master = Self {
            program: Program::new(lagrangian, &warm.multipliers, basis),
            boxes: Boxes::default(),
            site_rows: vec![None; problem.sites()],
            patterns: Vec::new(),
            fingerprints: FxHashSet::default(),
            selection_row: None,
            selected_rows: vec![None; problem.sites()],
            selections: Vec::new(),
            cuts: Vec::new(),
            cut_rows: vec![Vec::new(); problem.clients() + problem.sites()],
            earlier_work: 0,
        };
        master.add_clients();
        // One more site, or a sink's whole capacity, is seldom worth more than all the clients' prices together.
        let width = master.program.rows.len().max(1) as f64;
        master.add_sites(lagrangian.pricer.cover.is_some());
        let mut side_rows = master.program.add_site_rows(&warm.multipliers);
        side_rows.extend(master.program.add_sinks(lagrangian, &warm.multipliers));
        for row in side_rows.into_iter().chain(master.selection_row) {
            let width = width + master.program.rows[row].first_dual.abs();
            master.boxes.add(&mut master.program, row, width, (f64::NEG_INFINITY, f64::INFINITY), Status::Lower);
        }
        master.inherit(basis);
        master
    }

    /// The same program with more `cuts`, only the patterns worth handing on, and boxes around its present duals.
    pub fn rebuilt(&self, lagrangian: &Lagrangian<'a>, cuts: &[SubsetRow]) -> Self {
        let mut basis = self.basis();
        basis.cuts.extend(cuts.iter().map(|&cut| (cut, Status::Basic, 0.0)));
        let mut rebuilt =
            Self::new(lagrangian, &WarmStart { multipliers: self.multipliers(), basis: Some(Arc::new(basis)) });
        rebuilt.earlier_work = self.work();
        rebuilt
    }

    fn add_clients(&mut self) {
        let program = &mut self.program;
        for (client, &fallback) in program.node.domain.fallback.iter().enumerate() {
            let floor = program.floors[client];
            if floor < fallback {
                let name = Name::Client(client as u32);
                let need = 1.0 - PERTURBATION * (client as f64 * std::f64::consts::SQRT_2).fract();
                let row = program.add_row(name, (need, need), (Status::Lower, program.prices[client]));
                program.client_rows[client] = Some(row);
                let share = if program.known(name).is_some() { BOX_WIDTH } else { FIRST_BOX_WIDTH };
                let width = share * (program.rows[row].first_dual.max(0.0) + 1.0) / 2.0;
                let range = (0.0, (fallback - floor) / program.unit);
                self.boxes.add(program, row, width, range, Status::Basic);
            }
        }
    }

    fn add_sites(&mut self, has_selections: bool) {
        let program = &mut self.program;
        let node = program.node;
        self.selection_row =
            has_selections.then(|| program.add_row(Name::Selections, (1.0, 1.0), (Status::Basic, 0.0)));
        for site in node.available() {
            let is_free = node.domain.choices[site] == Choice::Free;
            let (logical, open) = if is_free { (Status::Lower, Status::Basic) } else { (Status::Basic, Status::Lower) };
            let row = program.add_row(Name::Site(site as u32), (f64::NEG_INFINITY, 0.0), (logical, 0.0));
            self.site_rows[site] = Some(row);
            let name = Name::Selected(site as u32);
            let was_tight = program.known(name).is_some_and(|entry| entry.status != Status::Basic);
            if has_selections && (is_free || was_tight) {
                self.selected_rows[site] = Some(program.add_row(name, (0.0, f64::INFINITY), (Status::Basic, 0.0)));
            }
            let selected = self.selected_rows[site].map(|row| (row, 1.0));
            program.add_site(site, selected.into_iter().chain([(row, -1.0)]), open);
        }
    }

    /// Takes over the selections, cuts and patterns of a `basis`.
    fn inherit(&mut self, basis: &Basis) {
        let node = self.program.node;
        for (sites, status) in &basis.selections {
            if sites.iter().all(|&site| node.domain.choices[site] != Choice::Closed) {
                self.add_selection(Arc::clone(sites), *status);
            }
        }
        let clients = node.problem.clients();
        for &(cut, status, penalty) in &basis.cuts {
            let row_of = |member: usize| {
                if member < clients { self.program.client_rows[member] } else { self.site_rows[member - clients] }
            };
            if cut.0.iter().all(|&member| row_of(member).is_some()) {
                let row = self.program.lp.add_row((f64::NEG_INFINITY, 1.0), status, -penalty / self.program.unit);
                for member in cut.0 {
                    self.cut_rows[member].push(row);
                }
                self.cuts.push((cut, row));
            }
        }
        for (index, pattern) in basis.patterns.iter().enumerate() {
            if let Some(allowed) = self.cut_down(pattern) {
                let is_basic = index < basis.basic && Arc::ptr_eq(&allowed, pattern);
                self.add_pattern(allowed, if is_basic { Status::Basic } else { Status::Lower });
            }
        }
    }

    /// A pattern less the clients that have lost their arcs to its site. `None` if what is left is of no use.
    fn cut_down(&self, pattern: &Arc<Pattern>) -> Option<Arc<Pattern>> {
        let node = self.program.node;
        let site = pattern.site;
        if node.arcs.has_all(site, &pattern.clients) {
            return (pattern.load <= node.domain.room[site]).then(|| Arc::clone(pattern));
        }
        let mut clients = Vec::new();
        let mut cost = 0.0;
        let mut load = 0.0;
        for (client, arc) in pattern.clients().filter_map(|client| Some((client, node.arcs.cost(client, site)?))) {
            clients.push(client as u32);
            cost += arc;
            load += node.problem.demand[client];
        }
        (!clients.is_empty() && load <= node.domain.room[site])
            .then(|| Arc::new(Pattern { site, clients: clients.into(), cost, load }))
    }

    /// Adds a set of sites that hold all the demand, under the site knapsack. Returns whether it is new.
    pub fn add_selection(&mut self, sites: Arc<[usize]>, status: Status) -> bool {
        let is_new = self.selections.iter().all(|(known, _)| *known != sites);
        let Some(shared) = self.selection_row.filter(|_| is_new) else { return false };
        let entries = sites.iter().filter_map(|&site| Some((self.selected_rows[site]?, -1.0))).chain([(shared, 1.0)]);
        let variable = self.program.lp.add_column(0.0, (0.0, f64::INFINITY), entries, status);
        self.selections.push((sites, variable));
        true
    }

    /// Adds a pattern that the node allows. Returns whether it is new.
    pub fn add_pattern(&mut self, pattern: Arc<Pattern>, status: Status) -> bool {
        if !self.fingerprints.insert(pattern.fingerprint()) {
            return false;
        }
        let program = &mut self.program;
        let cost = pattern.cost - pattern.clients().map(|client| program.floors[client]).sum::<f64>();
        let mut met: Vec<usize> =
            members(&pattern, program.floors.len()).flat_map(|member| &self.cut_rows[member]).copied().collect();
        met.sort_unstable();
        let cuts = met.chunk_by(|a, b| a == b).filter(|same| same.len() > 1).map(|same| same[0]);
        let ones = pattern
            .clients()
            .filter_map(|client| program.client_rows[client])
            .chain(self.site_rows[pattern.site])
            .chain(cuts);
        let entries = ones.map(|row| (row, 1.0)).chain(program.balance_entry(pattern.site, pattern.load));
        let variable = program.lp.add_column(cost / program.unit, (0.0, f64::INFINITY), entries, status);
        self.patterns.push((pattern, variable));
        true
    }

    pub fn is_crowded(&self) -> bool {
        self.patterns.len() > PATTERNS_IN_A_CROWD * self.program.lp.rows()
    }

    pub fn work(&self) -> u64 {
        self.earlier_work + self.program.lp.work() + 200 * (self.patterns.len() + self.program.lp.rows()) as u64
    }

    /// The duals of its last solve.
    pub fn multipliers(&self) -> Multipliers {
        let cuts = self.cuts.iter().map(|&(cut, row)| (cut, self.penalty(row))).collect();
        Multipliers { cuts, ..self.program.multipliers(self.program.lp.duals(), true) }
    }

    fn penalty(&self, row: usize) -> f64 {
        (-self.program.lp.duals()[row] * self.program.unit).clamp(0.0, f64::MAX)
    }

    /// What its last solve opens and assigns.
    pub fn answer(&self) -> Relaxed {
        let weighted = self.patterns.iter().map(|(pattern, variable)| (pattern, self.program.lp.value(*variable)));
        let patterns: Vec<(Arc<Pattern>, f64)> = weighted
            .filter(|&(_, weight)| weight > NOISE / 10.0)
            .map(|(pattern, weight)| (Arc::clone(pattern), weight))
            .collect();
        let mut shares = BTreeMap::new();
        for (pattern, weight) in &patterns {
            for client in pattern.clients() {
                *shares.entry((pattern.site, client)).or_insert(0.0) += weight;
            }
        }
        let flows =
            shares.into_iter().map(|((site, client), share)| Flow { client, site, share: f64::min(share, 1.0) });
        let relaxed = Relaxed::of_program(self.program.node, self.program.openness(), flows.collect(), NOISE);
        Relaxed { estimate: self.program.cost(), patterns, ..relaxed }
    }

    /// Where the next master should start.
    pub fn basis(&self) -> Basis {
        let lp = &self.program.lp;
        let (basic, mut others): (Vec<_>, Vec<_>) =
            self.patterns.iter().partition(|(_, variable)| lp.status(*variable) == Status::Basic);
        others.sort_by(|a, b| lp.reduced_cost(a.1).total_cmp(&lp.reduced_cost(b.1)));
        others.truncate(lp.rows());
        let promising = self.selections.iter().filter(|(_, variable)| lp.reduced_cost(*variable) < 1.0);
        let binding = self.cuts.iter().filter(|&&(_, row)| lp.row_status(row) != Status::Basic);
        Basis {
            is_of_master: true,
            entries: self.program.entries(),
            basic: basic.len(),
            patterns: basic.into_iter().chain(others).map(|(pattern, _)| Arc::clone(pattern)).collect(),
            selections: promising.map(|(sites, variable)| (Arc::clone(sites), lp.status(*variable))).collect(),
            cuts: binding.map(|&(cut, row)| (cut, lp.row_status(row), self.penalty(row))).collect(),
        }
    }
}
