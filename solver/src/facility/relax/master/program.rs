//! The restricted master program: its rows, and adding columns to it.
//!
//! ```text
//! minimise   Σ cost[p] z[p]  +  Σ fixed[k] y[k]
//! such that  Σ(p serves j) z[p] = 1            for each client j, whose fallback is the top of its box
//!            Σ(p at k) z[p] ≤ y[k]             for each site k
//!            the count, the quotas, and the capacities of the sinks
//! ```

use std::collections::HashSet;
use std::sync::Arc;

use super::boxes::Boxes;
use crate::facility::relax::pattern::Pattern;
use crate::facility::relax::subset_rows::{SubsetRow, members};
use crate::facility::subproblem::Subproblem;
use crate::lp::{Ending, Lp, State};
use crate::search::Stop;

/// So many patterns for each row make the program crowded.
const PATTERNS_IN_A_CROWD: usize = 6;
/// A guard against stalling, in pivots for each row.
const MOST_PIVOTS: usize = 50;

/// The rows that a master could have.
#[derive(Clone, Copy)]
pub(super) enum Row {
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

/// The states of a row that does not bind.
pub(super) const SLACK: [State; 3] = [State::Basic, State::Lower, State::Lower];

/// A row of the program, and the variables that belong to it: its box, or its site's `y`.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub row: usize,
    pub variables: [Option<usize>; 2],
}

pub(super) struct Master<'a> {
    pub node: &'a Subproblem<'a>,
    /// Each client's cheapest and dearest choice. Costs in the program are above the first, in `unit`s.
    pub floors: &'a [f64],
    pub dearest: &'a [f64],
    pub unit: f64,
    /// With rewards, the sites are all decided, so the reward is part of this.
    pub constant: f64,
    /// The rows of the sinks are in shares of this.
    pub total_demand: f64,
    pub assigned_loads: Vec<f64>,
    /// The prices that it started from.
    pub centre: Vec<f64>,
    pub sink_centre: Vec<f64>,
    pub lp: Lp,
    pub boxes: Boxes,
    /// For each row that it could have, in the order of [`Self::index`].
    pub entries: Vec<Option<Entry>>,
    /// Each pattern's variable, and whether the node allows it.
    pub patterns: Vec<(Arc<Pattern>, usize, bool)>,
    pub fingerprints: HashSet<u64>,
    pub has_selections: bool,
    pub selections: Vec<(Arc<[usize]>, usize)>,
    /// Each cut and its row, and for each member the rows of the cuts that it is in.
    pub cuts: Vec<(SubsetRow, usize)>,
    pub cut_rows: Vec<Vec<usize>>,
}

impl Master<'_> {
    pub fn index(&self, row: Row) -> usize {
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

    pub fn entry(&self, row: Row) -> Option<Entry> {
        self.entries[self.index(row)]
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

    pub fn add_column(&mut self, pattern: Arc<Pattern>, state: State, is_allowed: bool) -> bool {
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

    /// Returns whether any box was in the way.
    pub fn widen_boxes(&mut self) -> bool {
        self.boxes.widen(&mut self.lp)
    }

    pub fn is_crowded(&self) -> bool {
        self.patterns.len() > PATTERNS_IN_A_CROWD * self.lp.rows()
    }

    /// A pattern that would gain less than this is lost in the simplex method's tolerance.
    pub fn least_gain(&self) -> f64 {
        1e-8 * self.unit
    }

    pub fn work(&self) -> u64 {
        self.lp.work + 200 * (self.patterns.len() + self.lp.rows()) as u64
    }
}
