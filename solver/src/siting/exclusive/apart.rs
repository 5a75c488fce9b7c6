//! Searching each network on its own: exactly for a bound, or briefly for a plan.

use std::collections::BTreeSet;

use wasteloc_model::{Choice, Facility};

use super::contest::{Contest, PlanVisit, RECYCLING, WASTE};
use super::multipliers::Multipliers;
use super::shares;
use crate::events::Step;
use crate::facility::{Level, Solution};
use crate::search::{self, Finish, Verdict, sum_of_bounds};
use crate::siting::network::SitingTree;
use crate::{Options, Status};

/// The nodes that a network gets when it is searched only for a good solution.
const HEURISTIC_NODES: u64 = 30;

/// One network's solution.
#[derive(Clone)]
pub(super) struct Half {
    solution: Solution,
    /// Without multipliers, and rounded up.
    objective: f64,
    reward: f64,
    /// The places of its stations or centres.
    pub open: Vec<usize>,
}

impl Half {
    fn new(network: &SitingTree, solution: Solution, objective: f64, multipliers: &Multipliers) -> Self {
        let problem = &network.problem;
        let open = problem.places(problem.listed_facility(), &solution.open);
        let mut half = Self { objective, reward: problem.reward(&solution.open), open, solution };
        half.objective -= problem.rounding().down(half.places().map(|place| multipliers.at(place)).sum());
        half
    }

    fn places(&self) -> impl Iterator<Item = usize> {
        self.open.iter().chain(self.solution.incinerators.iter()).copied()
    }
}

/// The two networks, solved apart.
pub(super) struct Apart {
    pub bound: f64,
    /// Both were solved to the end, and no multiplier is so large that rounding could hide a better pair.
    pub is_exact: bool,
    pub halves: Vec<Half>,
    /// The sites that both use, and the priced sites that neither uses.
    pub shared: Vec<usize>,
    pub unused: Vec<usize>,
}

/// Solves the node's relaxation and records its bound. The error is the verdict if there is no pair of solutions.
pub(super) fn solve_apart(
    networks: &[SitingTree],
    node: &Contest,
    visit: &mut PlanVisit,
) -> Result<Apart, Verdict<Contest>> {
    let networks = within(networks, node, &node.multipliers).ok_or(Verdict::Infeasible)?;
    let finish = run(&networks, visit.options.node_limit, visit);
    if finish.status == Status::Infeasible {
        return Err(Verdict::Infeasible);
    }
    let refund = visit.outline.rounding.up(node.multipliers.iter().map(|(_, multiplier)| multiplier).sum());
    let bound = sum_of_bounds(finish.trees.iter().map(|answer| answer.bound).chain([-refund]));
    visit.raise_bound(bound);

    let mut halves = Vec::new();
    for (network, tree) in networks.iter().zip(finish.trees) {
        halves.push(Half::new(network, tree.best.ok_or(Verdict::Unfinished)?, tree.objective, &node.multipliers));
    }
    let [waste, recycling] = [WASTE, RECYCLING].map(|side| halves[side].places().collect::<BTreeSet<usize>>());
    let shared = waste.intersection(&recycling).copied().collect();
    let priced = node.multipliers.iter().map(|(place, _)| place);
    let unused = priced.filter(|place| !waste.contains(place) && !recycling.contains(place)).collect();
    let magnitude: f64 = halves.iter().map(|half| half.objective + 2.0 * half.reward).sum();
    Ok(Apart { bound, is_exact: finish.status == Status::Optimal && refund <= magnitude, halves, shared, unused })
}

/// A search within this one. Its nodes count as the work of one relaxation.
fn run(networks: &[SitingTree], node_limit: Option<u64>, visit: &mut PlanVisit) -> Finish<Solution> {
    let options = Options { node_limit, gap: visit.options.gap, ..visit.inner_options() };
    let finish = search::run(networks, visit.context(&options));
    visit.add_work(finish.inner_work());
    finish
}

/// A good solution of one network, from a short search.
pub(super) fn search_briefly(network: &SitingTree, yielded: &[usize], visit: &mut PlanVisit) -> Option<Half> {
    let free = Multipliers::default();
    let answer = run(&[restricted(network, usize::MAX, yielded, &free)?], Some(HEURISTIC_NODES), visit).trees.pop()?;
    Some(Half::new(network, answer.best?, answer.objective, &free))
}

/// Looks for a plan that keeps one network's solution, so the other must yield all its sites. Returns whether it found one.
pub(super) fn build_around(networks: &[SitingTree], side: usize, kept: &Half, visit: &mut PlanVisit) -> bool {
    let Some(other) = search_briefly(&networks[1 - side], &kept.places().collect::<Vec<usize>>(), visit) else {
        return false;
    };
    let mut halves = [kept.clone(), other];
    halves.swap(0, side);
    offer(&halves, true, visit);
    true
}

pub(super) fn offer(halves: &[Half], heuristic: bool, visit: &mut PlanVisit) {
    let cost = halves.iter().map(|half| half.objective + half.reward).sum();
    let objective = visit.outline.objective(cost, halves.iter().map(|half| half.reward).sum());
    let incinerators = &halves[WASTE].solution.incinerators;
    visit.offer(objective, halves.iter().map(|half| half.solution.clone()).collect(), |_| Step::Incumbent {
        objective: objective.value,
        incinerator: incinerators.first().copied(),
        incinerators: incinerators.to_vec(),
        open: halves.iter().flat_map(|half| half.open.iter().copied()).collect(),
        heuristic,
    });
}

/// The two networks as a node leaves them, with these `multipliers`. `None` if one must use a place that it has yielded.
pub(super) fn within<'a>(
    networks: &[SitingTree<'a>],
    node: &Contest,
    multipliers: &Multipliers,
) -> Option<[SitingTree<'a>; 2]> {
    let most = shares::most(networks, node.stations);
    let restrict = |side: usize| restricted(&networks[side], most[side], &node.yielded[side], multipliers);
    Some([restrict(WASTE)?, restrict(RECYCLING)?])
}

/// A network that pays `multipliers`, and has at `most` so many facilities, none at the `yielded` places.
fn restricted<'a>(
    network: &SitingTree<'a>,
    most: usize,
    yielded: &[usize],
    multipliers: &Multipliers,
) -> Option<SitingTree<'a>> {
    let mut network = network.clone();
    if let Some(candidates) = &mut network.candidates {
        candidates.plants.retain(|plant| !yielded.contains(&plant.place));
        for plant in &mut candidates.plants {
            plant.cost += multipliers.at(plant.place);
        }
    }
    let problem = &mut network.problem;
    if problem.facility != Facility::Incinerator {
        let count = &mut problem.counts[Level::First];
        count.most = count.most.min(most);
    }
    for (cost, &place) in problem.fixed_cost.iter_mut().zip(&problem.place_of) {
        *cost += multipliers.at(place);
    }
    for &place in yielded {
        for site in problem.sites_at(Level::First, place).chain(problem.sites_at(Level::Second, place)) {
            if problem.is_forced(site) {
                return None;
            }
            problem.choices[site] = Choice::Closed;
        }
    }
    Some(network)
}

pub(super) fn report(apart: &Apart, visit: &mut PlanVisit) {
    let bound = visit.bound();
    visit.note(|| {
        let used = apart.halves.iter().flat_map(Half::places);
        let mut open: Vec<usize> = used.filter(|site| !apart.shared.contains(site)).collect();
        open.sort_unstable();
        let incinerators = apart.halves[WASTE].solution.incinerators.to_vec();
        Step::Relaxed { bound, incinerators, open, free: apart.shared.iter().map(|&site| (site, 0.5)).collect() }
    });
}
