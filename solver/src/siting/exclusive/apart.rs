//! Searching each network on its own: exactly for a bound, or briefly for a plan.

use wasteloc_model::Choice;

use super::contest::{Contest, PlanVisit, RECYCLING, WASTE};
use super::shares;
use super::tolls::Tolls;
use crate::events::Step;
use crate::facility::Layout;
use crate::search::{self, Finish, Verdict, sum_of_bounds};
use crate::siting::network::Network;
use crate::{Options, Status};

/// The nodes that a network gets when it is searched only for a good solution.
const HEURISTIC_NODES: u64 = 30;

/// One network's solution.
#[derive(Clone)]
pub(super) struct Half {
    layout: Layout,
    /// Without tolls, and rounded up.
    objective: f64,
    reward: f64,
    /// The places of its stations or centres.
    pub open: Vec<usize>,
}

impl Half {
    fn new(network: &Network, layout: Layout, objective: f64, tolls: &Tolls) -> Self {
        let problem = network.problem();
        let sites: Vec<usize> = layout.open.iter().copied().filter(|&site| site < problem.sites()).collect();
        let mut half = Self { objective, reward: problem.reward(&sites), open: problem.places(&sites), layout };
        half.objective -= problem.rounding().down(half.places().map(|place| tolls.at(place)).sum());
        half
    }

    fn places(&self) -> impl Iterator<Item = usize> {
        self.open.iter().chain(self.layout.destinations.iter()).copied()
    }
}

/// The two networks, solved apart.
pub(super) struct Apart {
    pub bound: f64,
    /// Both were solved to the end, and no toll is so large that rounding could hide a better pair.
    pub is_exact: bool,
    pub halves: Vec<Half>,
    /// The sites that both use, and the tolled sites that neither uses.
    pub shared: Vec<usize>,
    pub unused: Vec<usize>,
}

/// Solves the node's relaxation and records its bound. The error is the verdict if there is no pair of solutions.
pub(super) fn solve_apart(
    networks: &[Network],
    node: &Contest,
    visit: &mut PlanVisit,
) -> Result<Apart, Verdict<Contest>> {
    let networks = within(networks, node, &node.tolls).ok_or(Verdict::Infeasible)?;
    let finish = run(&networks, visit.options.node_limit, visit);
    if finish.status == Status::Infeasible {
        return Err(Verdict::Infeasible);
    }
    let refund = visit.outline.rounding.up(node.tolls.iter().map(|(_, toll)| toll).sum());
    let bound = sum_of_bounds(finish.answers.iter().map(|answer| answer.bound).chain([-refund]));
    visit.raise_bound(bound);

    let (mut halves, mut uses) = (Vec::new(), vec![0; networks[WASTE].problem().sites()]);
    for (network, answer) in networks.iter().zip(finish.answers) {
        let half = Half::new(network, answer.best.ok_or(Verdict::Unfinished)?, answer.objective, &node.tolls);
        half.places().for_each(|place| uses[place] += 1);
        halves.push(half);
    }
    let shared = (0..uses.len()).filter(|&site| uses[site] > 1).collect();
    let unused = node.tolls.iter().map(|(site, _)| site).filter(|&site| uses[site] == 0).collect();
    let magnitude: f64 = halves.iter().map(|half| half.objective + 2.0 * half.reward).sum();
    Ok(Apart { bound, is_exact: finish.status == Status::Optimal && refund <= magnitude, halves, shared, unused })
}

/// A search within this one. Its nodes count as the work of one relaxation.
fn run(networks: &[Network], node_limit: Option<u64>, visit: &mut PlanVisit) -> Finish<Layout> {
    let options = Options { node_limit, gap: visit.options.gap, ..visit.inner_options() };
    let finish = search::run(networks, visit.context(&options));
    visit.add_work(finish.inner_work());
    finish
}

/// A good solution of one network, from a short search.
pub(super) fn dip_into(network: &Network, yielded: &[usize], visit: &mut PlanVisit) -> Option<Half> {
    let free = Tolls::default();
    let answer =
        run(&[restricted(network, usize::MAX, yielded, &free)?], Some(HEURISTIC_NODES), visit).answers.pop()?;
    Some(Half::new(network, answer.best?, answer.objective, &free))
}

/// Looks for a plan that keeps one network's solution, so the other must yield all its sites. Returns whether it found one.
pub(super) fn build_around(networks: &[Network], side: usize, kept: &Half, visit: &mut PlanVisit) -> bool {
    let Some(other) = dip_into(&networks[1 - side], &kept.places().collect::<Vec<usize>>(), visit) else {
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
    let incinerators = &halves[WASTE].layout.destinations;
    visit.offer(objective, halves.iter().map(|half| half.layout.clone()).collect(), |_| Step::Incumbent {
        objective: objective.value,
        incinerator: incinerators.first().copied(),
        incinerators: incinerators.to_vec(),
        open: halves.iter().flat_map(|half| half.open.iter().copied()).collect(),
        heuristic,
    });
}

/// The two networks as a node leaves them, with these `tolls`. `None` if one must use a place that it has yielded.
pub(super) fn within<'a>(networks: &[Network<'a>], node: &Contest, tolls: &Tolls) -> Option<[Network<'a>; 2]> {
    let most = shares::most(networks, node.stations);
    let restrict = |side: usize| restricted(&networks[side], most[side], &node.yielded[side], tolls);
    Some([restrict(WASTE)?, restrict(RECYCLING)?])
}

/// A network that pays `tolls`, and has at `most` so many facilities, none at the `yielded` places.
fn restricted<'a>(network: &Network<'a>, most: usize, yielded: &[usize], tolls: &Tolls) -> Option<Network<'a>> {
    let mut network = network.clone();
    let problem = match &mut network {
        Network::Waste(waste) => {
            waste.plants.retain(|plant| !yielded.contains(&plant.place));
            waste.plants.iter_mut().for_each(|plant| plant.size.cost += tolls.at(plant.place));
            &mut waste.problem
        }
        Network::Plain(problem) => problem,
    };
    problem.count.most = problem.count.most.min(most);
    problem.fixed_cost.iter_mut().zip(&problem.place_of).for_each(|(cost, &place)| *cost += tolls.at(place));
    for &place in yielded {
        if problem.is_forced(place) {
            return None;
        }
        problem.sizes_at(place).to_vec().into_iter().for_each(|site| problem.choices[site] = Choice::Closed);
    }
    Some(network)
}

pub(super) fn report(apart: &Apart, visit: &mut PlanVisit) {
    let bound = visit.bound();
    visit.note(|| {
        let used = apart.halves.iter().flat_map(Half::places);
        let mut open: Vec<usize> = used.filter(|site| !apart.shared.contains(site)).collect();
        open.sort_unstable();
        let incinerators = apart.halves[WASTE].layout.destinations.to_vec();
        Step::Relaxed { bound, incinerators, open, free: apart.shared.iter().map(|&site| (site, 0.5)).collect() }
    });
}
