//! Building a node's master program from the patterns and the basis of its parent.
//!
//! A pattern that the node no longer allows is cut down to what it does allow. If it was basic it also stays, held at zero,
//! so that the parent's basis is still a basis and the dual simplex method can start from it. Its rows are **held** with it.

use std::collections::HashSet;
use std::sync::Arc;

use wasteloc_model::Choice;

use super::boxes::Boxes;
use super::program::{Entry, Master, Row, SLACK};
use crate::facility::count::Count;
use crate::facility::relax::pattern::Pattern;
use crate::facility::relax::subset_rows::SubsetRow;
use crate::facility::relax::warm::{Basis, Warm};
use crate::facility::subproblem::Subproblem;
use crate::lp::{Lp, State};

/// A client's box reaches this share of its price's scale to either side. The ascent's prices are nearer the mark than
/// a parent's are after a branching.
const BOX_WIDTH: f64 = 0.3;
const FIRST_BOX_WIDTH: f64 = 0.05;
/// Each client needs a little less than 1, by up to this much, so that no two pivots tie.
const PERTURBATION: f64 = 1e-7;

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

    /// The same program with more `cuts`, only the patterns worth handing on, and boxes around its present duals.
    pub fn rebuilt(&self, cuts: &[SubsetRow]) -> Self {
        let mut warm = self.warm(&self.duals());
        let basis = warm.basis.as_mut().map(Arc::make_mut);
        basis.into_iter().for_each(|basis| basis.cuts.extend(cuts.iter().map(|&cut| (cut, State::Basic))));
        let mut rebuilt = Self::new(self.node, self.floors, self.dearest, self.has_selections, &warm);
        rebuilt.lp.work = self.work();
        rebuilt
    }

    fn build(&mut self, basis: &Basis) {
        let (node, problem) = (self.node, self.node.problem);
        self.entries = vec![None; self.index(Row::Quota(node.domain.quotas.len()))];
        let allowed: Vec<Option<Arc<Pattern>>> = basis.patterns.iter().map(|pattern| self.cut_down(pattern)).collect();
        let is_unchanged = |at: usize| allowed[at].as_ref().is_some_and(|it| Arc::ptr_eq(it, &basis.patterns[at]));
        let mut is_held = vec![false; problem.clients() + problem.sites()];
        for pattern in (0..basis.basic).filter(|&at| !is_unchanged(at)).map(|at| &basis.patterns[at]) {
            let rows = pattern.clients().map(Row::Client).chain([Row::Site(pattern.site)]);
            rows.for_each(|row| is_held[self.index(row)] = true);
        }

        let selections = basis.selections.iter().filter(|_| self.has_selections);
        let is_closed = |site: &usize| node.domain.choices[*site] == Choice::Closed;
        let selections: Vec<_> =
            selections.filter(|(sites, state)| *state == State::Basic || !sites.iter().any(is_closed)).collect();
        selections
            .iter()
            .flat_map(|(sites, _)| sites.iter())
            .for_each(|&site| is_held[self.index(Row::Site(site))] = true);

        for (client, &is_held) in is_held[..problem.clients()].iter().enumerate() {
            self.add_client(client, is_held, basis);
        }
        self.add_side_rows(basis);
        let mut quotas_of = vec![Vec::new(); problem.sites()];
        for (index, quota) in node.domain.quotas.iter().enumerate() {
            if let Some(entry) = self.entry(Row::Quota(index)) {
                quota.sites.iter().for_each(|&site| quotas_of[site].push(entry.row));
            }
        }
        for (site, quotas) in quotas_of.into_iter().enumerate() {
            if node.domain.choices[site] != Choice::Closed || is_held[self.index(Row::Site(site))] {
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

    fn add_client(&mut self, client: usize, is_held: bool, basis: &Basis) {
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
        } else if is_held {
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
}
