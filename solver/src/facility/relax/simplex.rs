//! The LP relaxation as the textbook has it, solved by the simplex method.
//!
//! The program is the [facility problem](crate::facility) with every 0-or-1 variable free to lie in between. The
//! reward is one more variable, held under [tangents](super::tangent): solve, add the tangent at the answer, and solve
//! again. With the pairwise bound it is instead one variable for each pair, at most the openness of either site.

use super::lp::{Answer, Program, Row};
use super::{Effort, Flow, Relax, Relaxed, Warm, Whole};
use crate::DispersionBound;
use crate::facility::propagate::Infeasible;
use crate::facility::subproblem::Subproblem;
use crate::facility::{Rewards, Visit};

/// A value this near 0 or 1 counts as whole.
const WHOLE: f64 = 1e-7;
/// Money is scaled so that the largest cost is this much, since minilp's tolerances are absolute.
const LARGEST_COST: f64 = 1e3;
/// A program of more variables would take minilp hours and gigabytes. Such a node gets only an easy bound.
const MOST_VARIABLES: usize = 400_000;

pub(super) struct Simplex;

impl Relax for Simplex {
    fn bound(
        &self,
        node: &Subproblem,
        fixed_cost: &[f64],
        warm: &mut Warm,
        effort: Effort,
        visit: &mut Visit,
    ) -> Result<Relaxed, Infeasible> {
        let rewards = node.problem.rewards.as_deref();
        let pairwise = rewards.is_some() && visit.options.dispersion_bound == DispersionBound::Pairwise;
        let squared = if rewards.is_some() { node.free.len().pow(2) / if pairwise { 2 } else { 50 } } else { 0 };
        let size = node.arcs.len() + squared;
        if size > MOST_VARIABLES {
            return Ok(easy_bound(node, fixed_cost));
        }

        let mut model = Model::new(node, fixed_cost);
        let mut cuts = None;
        match rewards {
            Some(rewards) if pairwise => model.add_pairs(node, rewards),
            Some(rewards) => cuts = Some(model.add_reward(node, rewards, warm, effort, visit.cutoff())),
            None => {}
        }
        let Model { program, unit, constant } = model;
        let cut = move |objective: f64, values: &[f64]| cuts.as_mut()?.next(objective, values);
        match program.solve(visit.stop, cut) {
            Answer::Infeasible => Err(Infeasible),
            Answer::Failed => Ok(easy_bound(node, fixed_cost)),
            Answer::Optimal { bound, values, solves } => {
                visit.count(solves, (solves + 10) * 300 * size as u64);
                let relaxed = read(node, &values, constant + bound * unit);
                warm.tangent_point.clone_from(&relaxed.openness);
                Ok(relaxed)
            }
        }
    }
}

/// The variables are the free sites in order, then the arcs in order, then the rest.
struct Model {
    program: Program,
    /// Euros per unit of the program's objective.
    unit: f64,
    /// Euros that the program's objective leaves out.
    constant: f64,
}

impl Model {
    fn new(node: &Subproblem, fixed_cost: &[f64]) -> Self {
        let (problem, domain) = (node.problem, &node.domain);
        let earned = |site: usize| problem.rewards.as_ref().map_or(0.0, |rewards| rewards.with(site, &node.open));
        let opening: Vec<f64> = node.free.iter().map(|&site| fixed_cost[site] - earned(site)).collect();
        let pair_ceiling = problem.rewards.as_ref().map(|rewards| rewards.ceiling());
        let costs = opening.iter().chain(&node.arcs.costs).chain(&domain.fallback).chain(&pair_ceiling);
        let unit = costs.filter(|cost| cost.is_finite()).fold(1e-9, |largest: f64, cost| largest.max(cost.abs()))
            / LARGEST_COST;
        let mut constant =
            domain.constant + node.open.iter().map(|&site| fixed_cost[site]).sum::<f64>() - problem.reward(&node.open);

        let mut program = Program::default();
        let mut switch = vec![None; problem.sites()];
        for (&site, cost) in node.free.iter().zip(opening) {
            switch[site] = Some(program.variable(cost / unit, 1.0));
        }
        let mut ways: Vec<Vec<(usize, f64)>> = vec![Vec::new(); problem.clients()];
        for (site, &switch) in switch.iter().enumerate() {
            let mut load = Vec::new();
            for (client, cost) in node.arcs.of(site) {
                let flow = program.variable(cost / unit, 1.0);
                ways[client].push((flow, 1.0));
                load.push((flow, problem.demand[client] / domain.room[site]));
                if let Some(switch) = switch {
                    program.at_most(vec![(flow, 1.0), (switch, -1.0)], 0.0);
                }
            }
            if node.can_overflow(site) {
                load.extend(switch.map(|switch| (switch, -1.0)));
                program.at_most(load, if switch.is_some() { 0.0 } else { 1.0 });
            }
        }
        for (mut ways, &fallback) in ways.into_iter().zip(&domain.fallback) {
            if ways.is_empty() {
                constant += fallback;
                continue;
            }
            ways.extend(fallback.is_finite().then(|| (program.variable(fallback / unit, 1.0), 1.0)));
            program.exactly(ways, 1.0);
        }
        if !node.free.is_empty() {
            let (vacancies, all) =
                (node.vacancies(), |sign: f64| (0..node.free.len()).map(|switch| (switch, sign)).collect());
            if vacancies.least == vacancies.most {
                program.exactly(all(1.0), vacancies.most as f64);
            } else {
                program.at_most(all(1.0), vacancies.most as f64);
                program.at_most(all(-1.0), -(vacancies.least as f64));
            }
        }
        Self { program, unit, constant }
    }

    fn add_pairs(&mut self, node: &Subproblem, rewards: &Rewards) {
        for (first, &site) in node.free.iter().enumerate() {
            for (second, &other) in node.free[..first].iter().enumerate() {
                let both = self.program.variable(-rewards.row(site)[other] / self.unit, 1.0);
                self.program.at_most(vec![(both, 1.0), (first, -1.0)], 0.0);
                self.program.at_most(vec![(both, 1.0), (second, -1.0)], 0.0);
            }
        }
    }

    /// Adds a variable for the reward among the free sites.
    fn add_reward(&mut self, node: &Subproblem, rewards: &Rewards, warm: &Warm, effort: Effort, cutoff: f64) -> Cuts {
        let vacancies = node.vacancies().most as f64;
        let curvature = node.domain.curvature.map_or(0.0, |(curvature, _)| curvature) / self.unit;
        let row = |&site: &usize| -> Vec<f64> {
            node.free
                .iter()
                .map(|&other| if other == site { -curvature } else { rewards.row(site)[other] / self.unit })
                .collect()
        };
        let ceiling = rewards.ceiling() / self.unit * vacancies * vacancies / 2.0;
        let cuts = Cuts {
            matrix: node.free.iter().map(row).collect(),
            offset: curvature * vacancies / 2.0,
            reward: self.program.variable(-1.0, ceiling),
            enough: (cutoff - self.constant) / self.unit,
            left: if effort == Effort::Root { 40 } else { 12 },
        };
        let start: Vec<f64> =
            node.free.iter().map(|&site| warm.tangent_point.get(site).map_or(1.0, |at| at + 0.01)).collect();
        let scale = vacancies / start.iter().sum::<f64>();
        let (first, _) = cuts.tangent(&start.iter().map(|at| at * scale).collect::<Vec<f64>>());
        self.program.at_most(first.terms, first.limit);
        cuts
    }
}

/// Makes tangent rows for the free sites' reward.
struct Cuts {
    /// R − μI.
    matrix: Vec<Vec<f64>>,
    offset: f64,
    reward: usize,
    /// An objective that prunes the node.
    enough: f64,
    left: usize,
}

impl Cuts {
    /// The tangent at a point, and the reward there.
    fn tangent(&self, point: &[f64]) -> (Row, f64) {
        let times_point = |row: &[f64]| row.iter().zip(point).map(|(a, b)| a * b).sum::<f64>();
        let slopes: Vec<f64> = self.matrix.iter().map(|row| times_point(row)).collect();
        let half_square = times_point(&slopes) / 2.0;
        let terms = slopes.iter().map(|slope| -slope).enumerate().chain([(self.reward, 1.0)]).collect();
        (Row { terms, is_equation: false, limit: self.offset - half_square }, self.offset + half_square)
    }

    /// The tangent at an answer, if the answer claims more reward than it has.
    fn next(&mut self, objective: f64, values: &[f64]) -> Option<Row> {
        self.left = self.left.checked_sub(1)?;
        let (row, reward) = self.tangent(&values[..self.matrix.len()]);
        (values[self.reward] > reward + 1e-7 && objective < self.enough).then_some(row)
    }
}

fn read(node: &Subproblem, values: &[f64], bound: f64) -> Relaxed {
    let (switches, shares) = values.split_at(node.free.len());
    let mut openness = vec![0.0; node.problem.sites()];
    node.open.iter().for_each(|&site| openness[site] = 1.0);
    node.free.iter().zip(switches).for_each(|(&site, value)| openness[site] = value.clamp(0.0, 1.0));
    let mut flows = Vec::new();
    for site in node.available() {
        let used = node.arcs.range(site).filter(|&arc| shares[arc] > WHOLE);
        flows.extend(used.map(|arc| Flow {
            client: node.arcs.clients[arc] as usize,
            site,
            share: shares[arc].min(1.0),
        }));
    }
    let is_whole = |value: f64| !(WHOLE..=1.0 - WHOLE).contains(&value);
    let whole = (switches.iter().copied().all(is_whole) && flows.iter().all(|flow| is_whole(flow.share))).then(|| {
        let mut site_of = vec![None; node.problem.clients()];
        flows.iter().for_each(|flow| site_of[flow.client] = Some(flow.site));
        Whole { open: node.available().filter(|&site| openness[site] > 0.5).collect(), site_of }
    });
    Relaxed { bound, openness, flows, whole, reduced_costs: None }
}

/// What holds without an LP: each client pays at least for its cheapest choice.
fn easy_bound(node: &Subproblem, fixed_cost: &[f64]) -> Relaxed {
    let mut cheapest = node.domain.fallback.clone();
    for (&client, &cost) in node.arcs.clients.iter().zip(&node.arcs.costs) {
        cheapest[client as usize] = cheapest[client as usize].min(cost);
    }
    let paid = node.domain.constant
        + node.open.iter().map(|&site| fixed_cost[site]).sum::<f64>()
        + cheapest.iter().sum::<f64>();
    let mut openness = vec![0.5; node.problem.sites()];
    node.open.iter().for_each(|&site| openness[site] = 1.0);
    Relaxed {
        bound: paid - node.problem.reward_ceiling(),
        openness,
        flows: Vec::new(),
        whole: None,
        reduced_costs: None,
    }
}
