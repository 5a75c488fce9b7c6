//! One facility per site, when there is a recycling network too.
//!
//! The relaxation here is to solve the two networks [`apart`], strengthened by [`multipliers`] on the sites that both want.
//! If they share no site, that is a plan. Otherwise take a site that both use: in any real plan at least one of them
//! does without it, and those are the two children.
//!
//! Two things come before that: the [`claims`] of a network on sites that it cannot do without, and the networks'
//! [`shares`] of the sites when there are too few for both.

mod apart;
mod claims;
mod contest;
mod multipliers;
mod shares;

use wasteloc_model::Facility;

use super::network::SitingTree;
use crate::debug::DebugSolution;
use crate::events::{self, Decision};
use crate::facility::{Count, Level, Solution, WarmStart};
use crate::search::{self, Child, Context, Finish, Outline, Tree, Verdict};
use apart::{Apart, build_around, offer, report, search_briefly, solve_apart, within};
use claims::honour_claims;
use contest::{Contest, PlanVisit, RECYCLING, WASTE};
use multipliers::Multipliers;

/// How often the multipliers are adjusted before the first contest is branched on, and after.
const FIRST_ROUNDS: usize = 12;
const LATER_ROUNDS: usize = 2;

pub(super) fn search(networks: &[SitingTree], context: Context, show: search::Show<Solution>) -> Finish<Vec<Solution>> {
    let show = |plans: &[&Vec<Solution>]| show(&Vec::from_iter(plans[0]));
    search::run_showing(&[Exclusive { networks }], context, &show).summed().map(|mut plans| plans.remove(0))
}

struct Exclusive<'a> {
    networks: &'a [SitingTree<'a>],
}

impl Tree for Exclusive<'_> {
    type Node = Contest;
    type Solution = Vec<Solution>;

    fn outline(&self) -> Outline {
        let floor = self.networks.iter().map(|network| network.outline().floor).sum();
        Outline { network: events::Network::Both, floor, ..self.networks[WASTE].outline() }
    }

    /// Each network yields the sites where the other must be.
    fn start(&self, visit: &mut PlanVisit) -> Contest {
        let stations = shares::whole_range(self.networks);
        let mut root =
            Contest { stations, yielded: Default::default(), multipliers: Multipliers::default(), is_first: true };
        for (own, other) in [(WASTE, RECYCLING), (RECYCLING, WASTE)] {
            let problem = &self.networks[other].problem;
            root.yielded[own].extend(
                (0..problem.sites()).filter(|&site| problem.is_forced(site)).map(|site| problem.place_of[site]),
            );
        }
        if visit.options.heuristics && self.propagate(&mut root, visit) {
            for side in [WASTE, RECYCLING] {
                let kept = search_briefly(&self.networks[side], &root.yielded[side], visit);
                if kept.is_some_and(|kept| build_around(self.networks, side, &kept, visit)) {
                    break;
                }
            }
        }
        root
    }

    fn explore(&self, mut node: Contest, visit: &mut PlanVisit) -> Verdict<Contest> {
        if !self.propagate(&mut node, visit) {
            return Verdict::Infeasible;
        }
        let rounds = if node.is_first { FIRST_ROUNDS } else { LATER_ROUNDS };
        let mut best: Option<(Apart, Multipliers)> = None;
        for _ in 0..rounds {
            let apart = match solve_apart(self.networks, &node, visit) {
                Ok(apart) => apart,
                Err(verdict) => return verdict,
            };
            report(&apart, visit);
            if visit.is_pruned() {
                return Verdict::Pruned;
            }
            if apart.shared.is_empty() {
                offer(&apart.halves, false, visit);
                if apart.is_exact && apart.unused.is_empty() {
                    return Verdict::Solved;
                }
            } else if visit.options.heuristics
                && best.as_ref().is_none_or(|(best, _)| apart.bound > best.bound)
                && !build_around(self.networks, WASTE, &apart.halves[WASTE], visit)
            {
                build_around(self.networks, RECYCLING, &apart.halves[RECYCLING], visit);
            }
            if visit.is_pruned() {
                return Verdict::Pruned;
            }
            if let Some(halves) =
                shares::halve(self.networks, node.stations, apart.halves.iter().map(|half| half.open.len()).sum())
            {
                return branch_on_count(&node, halves);
            }

            // Multipliers need an incumbent to size them, and a few contests are settled sooner by branching.
            let tried = node.multipliers.clone();
            let contests = apart.shared.len() + node.multipliers.iter().count();
            let is_worth_pricing = visit.incumbent().is_finite() && contests > 2;
            if is_worth_pricing {
                let first_step = 0.5 * (visit.incumbent() - visit.bound()) / contests as f64;
                node.multipliers.adjust(&apart.shared, &apart.unused, first_step);
            }
            if best.as_ref().is_none_or(|(best, _)| apart.bound > best.bound) {
                best = Some((apart, tried));
            }
            if !is_worth_pricing {
                break;
            }
        }
        best.and_then(|(apart, multipliers)| self.branch(Contest { multipliers, ..node }, &apart))
            .unwrap_or(Verdict::Unfinished)
    }

    fn objective_in(&self, node: &Contest, known: &DebugSolution) -> f64 {
        let counted = node.stations.contains(known.of(Facility::Station).open.len());
        let networks = within(self.networks, node, &Multipliers::default()).filter(|_| counted);
        let objective = |network: &SitingTree| {
            network.objective_in(&network.root(network.problem.counts[Level::First], WarmStart::default()), known)
        };
        networks.map_or(f64::INFINITY, |both| both.iter().map(objective).sum())
    }
}

impl Exclusive<'_> {
    /// Settles the contests that only one network can win. Returns false if that shows the node to hold no plan.
    fn propagate(&self, node: &mut Contest, visit: &PlanVisit) -> bool {
        !visit.options.propagation || honour_claims(self.networks, &mut node.yielded)
    }

    /// Splits on the unsettled site with the highest multiplier, or else with most recyclables: it is dearest to yield.
    /// `None` if there is nothing to split on, which happens only when a limit cut the relaxation short.
    fn branch(&self, mut node: Contest, apart: &Apart) -> Option<Verdict<Contest>> {
        let problem = &self.networks[RECYCLING].problem;
        let tonnes = |site: usize| problem.client_ids.binary_search(&site).map_or(0.0, |client| problem.demand[client]);
        let unsettled = apart.shared.iter().chain(&apart.unused).copied();
        let by_stake = |&a: &usize, &b: &usize| {
            node.multipliers.at(a).total_cmp(&node.multipliers.at(b)).then(tonnes(a).total_cmp(&tonnes(b)))
        };
        let site = unsettled.max_by(by_stake).or_else(|| node.multipliers.iter().map(|(site, _)| site).next())?;
        node.multipliers.lift(site);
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

fn branch_on_count(node: &Contest, halves: [Count; 2]) -> Verdict<Contest> {
    let child = |stations: Count| Child {
        node: Contest { stations, multipliers: Multipliers::default(), ..node.clone() },
        decision: Decision::Count { least: stations.least, most: stations.most },
        bound: f64::NEG_INFINITY,
        bytes: 1000,
        dive: false,
    };
    Verdict::Branched(halves.map(child).into())
}
