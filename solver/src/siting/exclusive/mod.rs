//! One facility per site, when there is a recycling network too.
//!
//! The relaxation here is to solve the two networks apart, strengthened by [`tolls`] on the sites that both want. If
//! they share no site, that is a plan. Otherwise take a site that both use: in any real plan at least one of them does
//! without it, and those are the two children. A site that one network cannot do without is no contest: see [`claims`].

mod claims;
mod tolls;

use std::sync::OnceLock;

use wasteloc_model::Choice;

use super::Network;
use crate::events::{self, Decision, Step};
use crate::facility::Layout;
use crate::search::{self, Child, Finish, Outline, Stop, Tree, Verdict, Visit};
use crate::{Options, SolveError, Status};
use claims::honour_claims;
use tolls::Tolls;

const WASTE: usize = 0;
const RECYCLING: usize = 1;
/// The nodes that a network gets when it is searched only for a good solution.
const HEURISTIC_NODES: u64 = 30;
/// How often the tolls are adjusted at the root, and at any other node.
const ROOT_ROUNDS: usize = 12;
const NODE_ROUNDS: usize = 2;

pub(super) fn search(networks: &[Network], options: &Options, stop: &Stop) -> Result<Finish<Vec<Layout>>, SolveError> {
    let tree = Exclusive { networks, failure: OnceLock::new() };
    let finish = search::run(std::slice::from_ref(&tree), options, stop)?;
    match tree.failure.into_inner() {
        Some(failure) => Err(failure),
        None => Ok(finish.summed().map(|mut plans| plans.remove(0))),
    }
}

struct Exclusive<'a> {
    networks: &'a [Network<'a>],
    /// Why a search within this one could not run.
    failure: OnceLock<SolveError>,
}

#[derive(Clone, Default)]
struct Node {
    /// For each network, the sites that it may not use.
    yielded: [Vec<usize>; 2],
    tolls: Tolls,
}

/// The two networks, solved apart.
struct Apart {
    bound: f64,
    is_exact: bool,
    /// Each network's solution, and its objective without tolls.
    solutions: Vec<(Layout, f64)>,
    /// The sites that both use, and the tolled sites that neither uses.
    shared: Vec<usize>,
    unused: Vec<usize>,
}

type PlanVisit<'a> = Visit<'a, Vec<Layout>>;

impl Tree for Exclusive<'_> {
    type Node = Node;
    type Solution = Vec<Layout>;

    fn outline(&self) -> Outline {
        let floor = self.networks.iter().map(|network| network.outline().floor).sum();
        Outline { network: events::Network::Both, floor, integral: false, size: self.networks[WASTE].outline().size }
    }

    /// Each network yields the sites where the other must be.
    fn start(&self, visit: &mut PlanVisit) -> Node {
        let mut root = Node::default();
        for (own, other) in [(WASTE, RECYCLING), (RECYCLING, WASTE)] {
            let choices = &self.networks[other].problem().choices;
            root.yielded[own].extend((0..choices.len()).filter(|&site| choices[site] == Choice::Open));
        }
        if visit.options.heuristics
            && self.propagate(&mut root, visit)
            && let Some(waste) = self.dip_into(WASTE, &root.yielded[WASTE], visit)
        {
            self.recycle_around(&waste, visit);
        }
        root
    }

    fn explore(&self, mut node: Node, visit: &mut PlanVisit) -> Verdict<Node> {
        if !self.propagate(&mut node, visit) {
            return Verdict::Infeasible;
        }
        let rounds = if visit.id == 0 { ROOT_ROUNDS } else { NODE_ROUNDS };
        let mut best: Option<(Apart, Tolls)> = None;
        for _ in 0..rounds {
            let apart = match self.solve_apart(&node, visit) {
                Ok(apart) => apart,
                Err(verdict) => return verdict,
            };
            report(&apart, visit);
            if visit.is_pruned() {
                return Verdict::Pruned;
            }
            if apart.shared.is_empty() {
                offer(&apart.solutions, false, visit);
                if apart.is_exact && apart.unused.is_empty() {
                    return Verdict::Solved;
                }
            } else if visit.options.heuristics && best.as_ref().is_none_or(|(best, _)| apart.bound > best.bound) {
                self.recycle_around(&apart.solutions[WASTE], visit);
            }
            if visit.is_pruned() {
                return Verdict::Pruned;
            }

            // Tolls need an incumbent to size them, and a few contests are settled sooner by branching.
            let (tried, contests) = (node.tolls.clone(), apart.shared.len() + node.tolls.iter().count());
            let worth_tolls = visit.incumbent().is_finite() && contests > 2;
            if worth_tolls {
                let first_step = 0.5 * (visit.incumbent() - visit.bound()) / contests as f64;
                node.tolls.adjust(&apart.shared, &apart.unused, first_step);
            }
            if best.as_ref().is_none_or(|(best, _)| apart.bound > best.bound) {
                best = Some((apart, tried));
            }
            if !worth_tolls {
                break;
            }
        }
        best.and_then(|(apart, tolls)| self.branch(Node { tolls, ..node }, &apart)).unwrap_or(Verdict::Unfinished)
    }
}

impl Exclusive<'_> {
    /// Settles the contests that only one network can win. Returns false if that shows the node to hold no plan.
    fn propagate(&self, node: &mut Node, visit: &PlanVisit) -> bool {
        !visit.options.propagation || honour_claims(self.networks, &mut node.yielded)
    }

    /// Solves the node's relaxation and records its bound. The error is the verdict if there is no pair of solutions.
    fn solve_apart(&self, node: &Node, visit: &mut PlanVisit) -> Result<Apart, Verdict<Node>> {
        let restrict = |side: usize| restricted(&self.networks[side], &node.yielded[side], &node.tolls);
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

    /// Splits on the unsettled site with the highest toll, or else with most recyclables: it is dearest to yield.
    /// `None` if there is nothing to split on, which happens only when a limit cut the relaxation short.
    fn branch(&self, mut node: Node, apart: &Apart) -> Option<Verdict<Node>> {
        let problem = self.networks[RECYCLING].problem();
        let tonnes = |site: usize| problem.client_ids.binary_search(&site).map_or(0.0, |client| problem.demand[client]);
        let unsettled = apart.shared.iter().chain(&apart.unused).copied();
        let by_stake = |&a: &usize, &b: &usize| {
            node.tolls.at(a).total_cmp(&node.tolls.at(b)).then(tonnes(a).total_cmp(&tonnes(b)))
        };
        let site = unsettled.max_by(by_stake).or_else(|| node.tolls.iter().map(|(site, _)| site).next())?;
        node.tolls.lift(site);
        let child = |side: usize| {
            let mut node = node.clone();
            node.yielded[side].push(site);
            let decision = Decision::Yield { site, network: self.networks[side].outline().network };
            Child { node, decision, bound: apart.bound, bytes: 1000, dive: side == RECYCLING }
        };
        Some(Verdict::Branched(vec![child(RECYCLING), child(WASTE)]))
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
    fn dip_into(&self, side: usize, yielded: &[usize], visit: &mut PlanVisit) -> Option<(Layout, f64)> {
        let network = restricted(&self.networks[side], yielded, &Tolls::default())?;
        let answer = self.run(&[network], Some(HEURISTIC_NODES), visit)?.answers.pop()?;
        Some((answer.best?, answer.objective))
    }

    /// Looks for a plan in which recycling yields every site that `waste` uses.
    fn recycle_around(&self, waste: &(Layout, f64), visit: &mut PlanVisit) {
        if let Some(recycling) = self.dip_into(RECYCLING, &sites_used(&waste.0).collect::<Vec<usize>>(), visit) {
            offer(&[waste.clone(), recycling], true, visit);
        }
    }
}

fn sites_used(layout: &Layout) -> impl Iterator<Item = usize> {
    layout.open.iter().chain(&layout.destination).copied()
}

/// A network that pays `tolls`, and whose facilities keep off the `yielded` sites. `None` if one of those must be open.
fn restricted<'a>(network: &Network<'a>, yielded: &[usize], tolls: &Tolls) -> Option<Network<'a>> {
    let mut network = network.clone();
    let problem = match &mut network {
        Network::Waste(waste) => {
            waste.candidates.retain(|site| !yielded.contains(site));
            tolls.iter().for_each(|(site, toll)| waste.incinerator_cost[site] += toll);
            &mut waste.problem
        }
        Network::Plain(problem) => problem,
    };
    tolls.iter().for_each(|(site, toll)| problem.fixed_cost[site] += toll);
    let allowed =
        yielded.iter().all(|&site| std::mem::replace(&mut problem.choices[site], Choice::Closed) != Choice::Open);
    allowed.then_some(network)
}

fn report(apart: &Apart, visit: &mut PlanVisit) {
    let bound = visit.bound();
    visit.note(|| {
        let used = apart.solutions.iter().flat_map(|(layout, _)| sites_used(layout));
        let mut open: Vec<usize> = used.filter(|site| !apart.shared.contains(site)).collect();
        open.sort_unstable();
        let incinerators = apart.solutions[WASTE].0.destination.into_iter().collect();
        Step::Relaxed { bound, incinerators, open, free: apart.shared.iter().map(|&site| (site, 0.5)).collect() }
    });
}

fn offer(solutions: &[(Layout, f64)], heuristic: bool, visit: &mut PlanVisit) {
    let objective = solutions.iter().map(|(_, objective)| objective).sum();
    let layouts: Vec<Layout> = solutions.iter().map(|(layout, _)| layout.clone()).collect();
    visit.offer(objective, layouts, |layouts| {
        let open = layouts.iter().flat_map(|layout| layout.open.iter().copied()).collect();
        Step::Incumbent { objective, incinerator: layouts[WASTE].destination, open, heuristic }
    });
}
