//! Searching each network on its own: exactly for a bound, or briefly for a plan.

use wasteloc_model::Choice;

use super::tolls::Tolls;
use super::{Exclusive, Node, PlanVisit, RECYCLING, WASTE, offer, shares};
use crate::events::Step;
use crate::facility::Layout;
use crate::search::{self, Finish, Verdict};
use crate::siting::Network;
use crate::{Options, Status};

/// The nodes that a network gets when it is searched only for a good solution.
const HEURISTIC_NODES: u64 = 30;

/// The two networks, solved apart.
pub(super) struct Apart {
    pub bound: f64,
    pub is_exact: bool,
    /// Each network's solution, and its objective without tolls.
    pub solutions: Vec<(Layout, f64)>,
    /// The sites that both use, and the tolled sites that neither uses.
    pub shared: Vec<usize>,
    pub unused: Vec<usize>,
}

impl Exclusive<'_> {
    /// Solves the node's relaxation and records its bound. The error is the verdict if there is no pair of solutions.
    pub(super) fn solve_apart(&self, node: &Node, visit: &mut PlanVisit) -> Result<Apart, Verdict<Node>> {
        let most = shares::most(self.networks, node.stations);
        let restrict = |side: usize| restricted(&self.networks[side], most[side], &node.yielded[side], &node.tolls);
        let networks = [restrict(WASTE).ok_or(Verdict::Infeasible)?, restrict(RECYCLING).ok_or(Verdict::Infeasible)?];
        let finish = self.run(&networks, visit.options.node_limit, visit).ok_or(Verdict::Unfinished)?;
        if finish.status == Status::Infeasible {
            return Err(Verdict::Infeasible);
        }
        let refund: f64 = node.tolls.iter().map(|(_, toll)| toll).sum();
        let bound = finish.answers.iter().map(|answer| answer.bound).sum::<f64>() - refund;
        visit.raise_bound(bound);

        let (mut solutions, mut uses) = (Vec::new(), vec![0; self.networks[WASTE].problem().sites()]);
        for answer in finish.answers {
            let layout = answer.best.ok_or(Verdict::Unfinished)?;
            sites_used(&layout).for_each(|site| uses[site] += 1);
            let paid: f64 = sites_used(&layout).map(|site| node.tolls.at(site)).sum();
            solutions.push((layout, answer.objective - paid));
        }
        let shared = (0..uses.len()).filter(|&site| uses[site] > 1).collect();
        let unused = node.tolls.iter().map(|(site, _)| site).filter(|&site| uses[site] == 0).collect();
        Ok(Apart { bound, is_exact: finish.status == Status::Optimal, solutions, shared, unused })
    }

    /// A search within this one. It is silent, and its nodes count as the work of one relaxation.
    fn run(&self, networks: &[Network], node_limit: Option<u64>, visit: &mut PlanVisit) -> Option<Finish<Layout>> {
        // A search that is already on a pool stays there.
        let threads = visit.options.threads.filter(|&threads| threads == 1 || rayon::current_thread_index().is_none());
        let options = Options { threads, node_limit, listener: None, on_progress: None, ..visit.options.clone() };
        let finish = search::run(networks, &options, visit.stop).map_err(|failure| self.failure.set(failure));
        finish.ok().inspect(|finish| visit.count(finish.iterations, finish.work))
    }

    /// A good solution of one network, from a short search.
    pub(super) fn dip_into(&self, side: usize, yielded: &[usize], visit: &mut PlanVisit) -> Option<(Layout, f64)> {
        let network = restricted(&self.networks[side], usize::MAX, yielded, &Tolls::default())?;
        let answer = self.run(&[network], Some(HEURISTIC_NODES), visit)?.answers.pop()?;
        Some((answer.best?, answer.objective))
    }

    /// Looks for a plan that keeps one network's solution, so the other must yield all its sites. Returns whether it
    /// found one.
    pub(super) fn build_around(&self, side: usize, kept: &(Layout, f64), visit: &mut PlanVisit) -> bool {
        let taken: Vec<usize> = sites_used(&kept.0).collect();
        let Some(other) = self.dip_into(1 - side, &taken, visit) else { return false };
        let mut solutions = [kept.clone(), other];
        solutions.swap(0, side);
        offer(&solutions, true, visit);
        true
    }
}

fn sites_used(layout: &Layout) -> impl Iterator<Item = usize> {
    layout.open.iter().chain(&layout.destination).copied()
}

/// A network that pays `tolls`, and has at `most` so many facilities, none at the `yielded` sites. `None` if one of
/// those must be open.
fn restricted<'a>(network: &Network<'a>, most: usize, yielded: &[usize], tolls: &Tolls) -> Option<Network<'a>> {
    let mut network = network.clone();
    let problem = match &mut network {
        Network::Waste(waste) => {
            waste.candidates.retain(|site| !yielded.contains(site));
            tolls.iter().for_each(|(site, toll)| waste.incinerator_cost[site] += toll);
            &mut waste.problem
        }
        Network::Plain(problem) => problem,
    };
    problem.count.most = problem.count.most.min(most);
    tolls.iter().for_each(|(site, toll)| problem.fixed_cost[site] += toll);
    let allowed =
        yielded.iter().all(|&site| std::mem::replace(&mut problem.choices[site], Choice::Closed) != Choice::Open);
    allowed.then_some(network)
}

pub(super) fn report(apart: &Apart, visit: &mut PlanVisit) {
    let bound = visit.bound();
    visit.note(|| {
        let used = apart.solutions.iter().flat_map(|(layout, _)| sites_used(layout));
        let mut open: Vec<usize> = used.filter(|site| !apart.shared.contains(site)).collect();
        open.sort_unstable();
        let incinerators = apart.solutions[WASTE].0.destination.into_iter().collect();
        Step::Relaxed { bound, incinerators, open, free: apart.shared.iter().map(|&site| (site, 0.5)).collect() }
    });
}
