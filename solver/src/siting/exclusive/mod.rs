//! One facility per site, when there is a recycling network too.
//!
//! The relaxation here is to solve the two networks [`apart`], strengthened by [`tolls`] on the sites that both want.
//! If they share no site, that is a plan. Otherwise take a site that both use: in any real plan at least one of them
//! does without it, and those are the two children.
//!
//! Two things come before that: the [`claims`] of a network on sites that it cannot do without, and the networks'
//! [`shares`] of the sites when there are too few for both.

mod apart;
mod claims;
mod shares;
mod tolls;

use std::sync::OnceLock;

use wasteloc_model::Choice;

use super::Network;
use crate::events::{self, Decision, Step};
use crate::facility::{Count, Layout};
use crate::search::{self, Child, Finish, Outline, Stop, Tree, Verdict, Visit};
use crate::{Options, SolveError};
use apart::{Apart, report};
use claims::honour_claims;
use tolls::Tolls;

const WASTE: usize = 0;
const RECYCLING: usize = 1;
/// How often the tolls are adjusted before the first contest is branched on, and after.
const FIRST_ROUNDS: usize = 12;
const LATER_ROUNDS: usize = 2;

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

#[derive(Clone)]
struct Node {
    /// How many stations there are.
    stations: Count,
    /// For each network, the sites that it may not use.
    yielded: [Vec<usize>; 2],
    tolls: Tolls,
    /// No contest has been branched on above it.
    is_first: bool,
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
        let stations = shares::whole_range(self.networks);
        let mut root = Node { stations, yielded: Default::default(), tolls: Tolls::default(), is_first: true };
        for (own, other) in [(WASTE, RECYCLING), (RECYCLING, WASTE)] {
            let choices = &self.networks[other].problem().choices;
            root.yielded[own].extend((0..choices.len()).filter(|&site| choices[site] == Choice::Open));
        }
        if visit.options.heuristics && self.propagate(&mut root, visit) {
            for side in [WASTE, RECYCLING] {
                let kept = self.dip_into(side, &root.yielded[side], visit);
                if kept.is_some_and(|kept| self.build_around(side, &kept, visit)) {
                    break;
                }
            }
        }
        root
    }

    fn explore(&self, mut node: Node, visit: &mut PlanVisit) -> Verdict<Node> {
        if !self.propagate(&mut node, visit) {
            return Verdict::Infeasible;
        }
        let rounds = if node.is_first { FIRST_ROUNDS } else { LATER_ROUNDS };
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
            } else if visit.options.heuristics
                && best.as_ref().is_none_or(|(best, _)| apart.bound > best.bound)
                && !self.build_around(WASTE, &apart.solutions[WASTE], visit)
            {
                self.build_around(RECYCLING, &apart.solutions[RECYCLING], visit);
            }
            if visit.is_pruned() {
                return Verdict::Pruned;
            }
            if let Some(halves) = shares::halve(self.networks, node.stations, &apart) {
                return branch_on_count(&node, halves);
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
        node.is_first = false;
        let child = |side: usize| {
            let mut node = node.clone();
            node.yielded[side].push(site);
            let decision = Decision::Yield { site, network: self.networks[side].outline().network };
            Child { node, decision, bound: apart.bound, bytes: 1000, dive: side == RECYCLING }
        };
        Some(Verdict::Branched(vec![child(RECYCLING), child(WASTE)]))
    }
}

fn branch_on_count(node: &Node, halves: [Count; 2]) -> Verdict<Node> {
    let child = |stations: Count| Child {
        node: Node { stations, tolls: Tolls::default(), ..node.clone() },
        decision: stations.decision(),
        bound: f64::NEG_INFINITY,
        bytes: 1000,
        dive: false,
    };
    Verdict::Branched(halves.map(child).into())
}

fn offer(solutions: &[(Layout, f64)], heuristic: bool, visit: &mut PlanVisit) {
    let objective = solutions.iter().map(|(_, objective)| objective).sum();
    let layouts: Vec<Layout> = solutions.iter().map(|(layout, _)| layout.clone()).collect();
    visit.offer(objective, layouts, |layouts| {
        let open = layouts.iter().flat_map(|layout| layout.open.iter().copied()).collect();
        Step::Incumbent { objective, incinerator: layouts[WASTE].destination, open, heuristic }
    });
}
