//! The LP relaxation as the textbook has it, solved by the simplex method.
//!
//! The program is the [facility problem](crate::facility) with every 0-or-1 variable free to lie in between. The
//! reward is one more variable, held under [tangents](super::tangent): solve, add the tangent at the answer, and solve
//! again (Kelley's cutting planes). With the pairwise bound it is instead one variable for each pair, at most the
//! openness of either site.

use super::answer::{Effort, Flow, Relaxed};
use super::tangent::ceiling_error;
use super::warm::Warm;
use crate::DispersionBound;
use crate::facility::count::Count;
use crate::facility::layout::Visit;
use crate::facility::rewards::Rewards;
use crate::facility::subproblem::{Infeasible, Subproblem};
use crate::lp::{Answer, Program};

/// A value this near 0 or 1 counts as whole.
const WHOLE: f64 = 1e-7;
/// A program of more variables would take hours. Such a node gets only an easy bound.
const MOST_VARIABLES: usize = 400_000;
/// The most tangents that are added at a root, and at any other node.
const ROOT_CUTS: usize = 40;
const NODE_CUTS: usize = 12;

pub(super) fn relax(
    node: &Subproblem,
    fixed_cost: &[f64],
    warm: &mut Warm,
    effort: Effort,
    visit: &mut Visit,
) -> Result<Relaxed, Infeasible> {
    let rewards = node.problem.rewards.as_deref();
    let pairwise = rewards.is_some() && visit.options.dispersion_bound == DispersionBound::Pairwise;
    let squared = if rewards.is_some() { node.free.len().pow(2) / if pairwise { 2 } else { 50 } } else { 0 };
    if node.arcs.len() + squared > MOST_VARIABLES {
        return Ok(easy_bound(node, fixed_cost));
    }

    let (mut program, constant) = formulate(node, fixed_cost);
    let mut cuts = None;
    match rewards {
        Some(rewards) if pairwise => add_pairs(&mut program, node, rewards),
        Some(rewards) => cuts = Some(Tangents::new(&mut program, node, rewards, warm)),
        None => {}
    }
    let mut cuts_left = if effort == Effort::Root { ROOT_CUTS } else { NODE_CUTS };
    loop {
        let answer = program.solve(visit.stop);
        visit.count(1, std::mem::take(&mut program.work));
        let (bound, values) = match answer {
            Answer::Infeasible => return Err(Infeasible),
            Answer::Failed => return Ok(easy_bound(node, fixed_cost)),
            Answer::Optimal { bound, values } => (constant + bound, values),
        };
        let wants_cut = cuts_left > 0 && bound < visit.cutoff();
        if !(wants_cut && cuts.as_ref().is_some_and(|cuts| cuts.cut_off(&mut program, &values))) {
            let relaxed = read(node, &values, bound);
            warm.tangent_point.clone_from(&relaxed.openness);
            return Ok(relaxed);
        }
        cuts_left -= 1;
    }
}

/// The program, and the money that its objective leaves out. The variables are the free sites in order, then the arcs in
/// order, then the rest.
fn formulate(node: &Subproblem, fixed_cost: &[f64]) -> (Program, f64) {
    let (problem, domain, rounding) = (node.problem, &node.domain, node.problem.rounding());
    let mut paid = domain.constant + node.open.iter().map(|&site| fixed_cost[site]).sum::<f64>();
    let mut program = Program::default();
    let mut switches = vec![None; problem.sites()];
    for &site in &node.free {
        let earned = problem.rewards.as_ref().map_or(0.0, |rewards| rewards.with(site, &node.open));
        switches[site] = Some(program.variable(rounding.down(fixed_cost[site]) - rounding.up(earned)));
    }
    let (mut ways, mut loads) = (vec![Vec::new(); problem.clients()], vec![Vec::new(); problem.sites()]);
    for (site, &switch) in switches.iter().enumerate() {
        for (client, cost) in node.arcs.of(site) {
            let flow = program.variable(cost);
            ways[client].push((flow, 1.0));
            loads[site].push((flow, problem.demand[client]));
            switch.into_iter().for_each(|switch| program.at_most(vec![(flow, 1.0), (switch, -1.0)], 0.0));
        }
        if node.can_overflow(site) {
            let (mut load, room) = (loads[site].clone(), domain.room[site]);
            load.extend(switch.map(|switch| (switch, -room)));
            program.at_most(load, if switch.is_some() { 0.0 } else { room });
        }
    }
    for (mut ways, &fallback) in ways.into_iter().zip(&domain.fallback) {
        if ways.is_empty() {
            paid += fallback;
        } else {
            ways.extend(fallback.is_finite().then(|| (program.variable(fallback), 1.0)));
            program.between(1.0, ways, 1.0);
        }
    }
    let mut count = |sites: &[usize], Count { least, most }| {
        let terms = sites.iter().filter_map(|&site| Some((switches[site]?, 1.0))).collect();
        program.between(least as f64, terms, most as f64);
    };
    count(&node.free, node.vacancies());
    for quota in domain.quotas.iter().filter(|quota| quota.can_bind(&domain.choices)) {
        count(&quota.sites, quota.count.less(quota.possible(&domain.choices).least));
    }
    add_sinks(&mut program, node, loads);
    (program, rounding.down(paid) - rounding.up(problem.reward(&node.open)))
}

/// Each site sends on at least its load, and no sink takes more than it can. `loads` has each site's arcs and their demands.
fn add_sinks(program: &mut Program, node: &Subproblem, loads: Vec<Vec<(usize, f64)>>) {
    let (problem, rounding) = (node.problem, node.problem.rounding());
    let Some(sinks) = &problem.sinks else { return };
    let (assigned, mut arrivals) = (node.domain.assigned_loads(problem), vec![Vec::new(); sinks.len()]);
    for (site, mut load) in loads.into_iter().enumerate() {
        let most = rounding.up(assigned[site] + node.reach[site]);
        for (sink, detour) in sinks.detours(site).iter().enumerate().filter(|(_, it)| it.is_finite() && most > 0.0) {
            let shipment = program.variable(detour * most);
            load.push((shipment, -most));
            arrivals[sink].push((shipment, most));
        }
        program.at_most(load, -rounding.down(assigned[site]));
    }
    arrivals.into_iter().enumerate().for_each(|(sink, terms)| program.at_most(terms, sinks.room(sink, rounding)));
}

fn add_pairs(program: &mut Program, node: &Subproblem, rewards: &Rewards) {
    for (first, &site) in node.free.iter().enumerate() {
        for (second, &other) in node.free[..first].iter().enumerate() {
            let both = program.variable(-rewards.row(site)[other]);
            program.at_most(vec![(both, 1.0), (first, -1.0)], 0.0);
            program.at_most(vec![(both, 1.0), (second, -1.0)], 0.0);
        }
    }
}

/// Makes tangent rows for the free sites' reward.
struct Tangents {
    /// R − μI.
    matrix: Vec<Vec<f64>>,
    vacancies: f64,
    offset: f64,
    /// The variable for the reward, as a share of this ceiling.
    reward: usize,
    ceiling: f64,
}

impl Tangents {
    /// Adds the variable, and a first tangent.
    fn new(program: &mut Program, node: &Subproblem, rewards: &Rewards, warm: &Warm) -> Self {
        let (vacancies, curvature) = (node.vacancies().most, node.domain.curvature.map_or(0.0, |(it, _)| it));
        let entry = |site: usize, other: usize| if other == site { -curvature } else { rewards.row(site)[other] };
        let row = |&site: &usize| node.free.iter().map(|&other| entry(site, other)).collect();
        let ceiling = rewards.ceiling() * (vacancies * vacancies) as f64 / 2.0;
        let tangents = Self {
            matrix: node.free.iter().map(row).collect(),
            vacancies: vacancies as f64,
            offset: curvature * vacancies as f64 / 2.0 + ceiling_error(rewards, curvature, vacancies, node.free.len()),
            reward: program.variable(-ceiling),
            ceiling,
        };
        let start = node.free.iter().map(|&site| warm.tangent_point.get(site).map_or(1.0, |at| at + 0.01));
        tangents.add(program, &start.collect::<Vec<f64>>(), f64::INFINITY);
        tangents
    }

    /// Adds the tangent at an answer, if the answer claims more reward than it has. Returns whether it did.
    fn cut_off(&self, program: &mut Program, values: &[f64]) -> bool {
        self.add(program, &values[..self.matrix.len()], (values[self.reward] - WHOLE) * self.ceiling)
    }

    /// Adds the tangent at `weights`, scaled to fill the vacancies, if the reward there is less than `claimed`.
    fn add(&self, program: &mut Program, weights: &[f64], claimed: f64) -> bool {
        let scale = self.vacancies / weights.iter().sum::<f64>();
        let times_point = |row: &[f64]| row.iter().zip(weights).map(|(a, b)| a * b * scale).sum::<f64>();
        let slopes: Vec<f64> = self.matrix.iter().map(|row| times_point(row)).collect();
        let half_square = times_point(&slopes) / 2.0;
        let is_violated = self.offset + half_square < claimed;
        if is_violated {
            let terms = slopes.iter().map(|slope| -slope).enumerate().chain([(self.reward, self.ceiling)]).collect();
            program.at_most(terms, self.offset - half_square);
        }
        is_violated
    }
}

fn read(node: &Subproblem, values: &[f64], bound: f64) -> Relaxed {
    let (switches, shares) = values.split_at(node.free.len());
    let mut openness = vec![0.0; node.problem.sites()];
    node.open.iter().for_each(|&site| openness[site] = 1.0);
    node.free.iter().zip(switches).for_each(|(&site, &value)| openness[site] = value);
    let mut flows = Vec::new();
    for site in node.available() {
        let used = node.arcs.range(site).filter(|&arc| shares[arc] > WHOLE);
        flows.extend(used.map(|arc| Flow { client: node.arcs.clients[arc] as usize, site, share: shares[arc] }));
    }
    Relaxed::new(bound, openness).with_flows(flows, node.available(), node.problem.clients(), WHOLE)
}

/// What holds without an LP: each client pays at least for its cheapest choice.
fn easy_bound(node: &Subproblem, fixed_cost: &[f64]) -> Relaxed {
    let fixed = node.open.iter().map(|&site| fixed_cost[site]);
    let paid = node.domain.constant + fixed.chain(node.cheapest_and_dearest().0).sum::<f64>();
    let mut openness = vec![0.5; node.problem.sites()];
    node.open.iter().for_each(|&site| openness[site] = 1.0);
    Relaxed::new(node.problem.rounding().down(paid) - node.problem.reward_ceiling(), openness)
}
