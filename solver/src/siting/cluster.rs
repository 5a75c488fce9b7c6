//! Choosing the site of a single incinerator, many candidates at a time.
//!
//! A **cluster** is a set of candidates. Pretend that each station hauls to whichever of them is nearest, and that
//! each town may drive straight to any of them. No real plan with its incinerator in the cluster costs less, so one
//! bound can prune them all. A cluster that survives is halved, and a single candidate is the root of a facility problem.
//! With dispersion, a wide range of counts blurs the bound too, and may be halved first.

use std::sync::Arc;

use wasteloc_model::{Facility, Hauls, Leg};

use super::candidates::{Candidates, Onward};
use super::favourites::favourites;
use crate::debug::DebugSolution;
use crate::events::Decision;
use crate::facility::{self, Count, Domain, Level, Node, Problem, Visit, WarmStart};
use crate::search::{Child, Tree, Verdict};

/// From this many arcs on, it pays to bound a cluster on fewer of them.
const MANY_ARCS: usize = 2_000;
/// So many of the likeliest candidates are tried for a first plan.
const FIRST_TRIES: usize = 3;
/// A capped fallback lies above a town's likely price by these shares of that price less its transfer, of its longest
/// haul, and of the dearest station.
const ABOVE_PRICE: f64 = 0.15;
const ABOVE_HAUL: f64 = 0.05;
const ABOVE_STATION: f64 = 0.3;

/// A node of the tree above the facility problem's own.
pub(super) enum SitingNode {
    Cluster(Cluster),
    Facility(Node),
}

impl SitingNode {
    /// How many sites of the first level may open.
    pub fn count(&self) -> Count {
        match self {
            Self::Cluster(cluster) => cluster.count,
            Self::Facility(node) => node.domain.counts[Level::First],
        }
    }
}

/// The plans whose one incinerator is among some candidates.
pub(super) struct Cluster {
    /// Their numbers among all the candidates.
    members: Vec<usize>,
    /// How many stations there may be.
    count: Count,
    /// Good multipliers for some incinerator, less each town's own cost of transfer to it. Those vary little from one
    /// incinerator to the next.
    warm: Arc<WarmStart>,
}

/// The stations' problem and the candidates for their incinerator.
pub(super) struct Enumeration<'e> {
    pub problem: &'e Problem,
    pub candidates: &'e Candidates<'e>,
}

impl Enumeration<'_> {
    /// Looks for a first plan with a `count` of stations around the likeliest candidates, and returns where clusters should
    /// start. If `ascend`, it works on those multipliers.
    pub fn first_plan(&self, count: Count, ascend: bool, visit: &mut Visit) -> WarmStart {
        let mut warm = WarmStart::default();
        let at_first = visit.incumbent();
        for plant in favourites(self.problem, self.candidates).take(FIRST_TRIES) {
            let onward = self.onward(&[plant], visit);
            let root = self.candidates.domain(self.problem, &[plant], count, &onward);
            warm = facility::first_solution(self.problem, &root, ascend && self.candidates.plants.len() > 1, visit);
            self.add_transfer(&mut warm, &onward, -1.0);
            if at_first.min(visit.incumbent()).is_finite() || !visit.options.heuristics || visit.stop.is_due() {
                break;
            }
        }
        warm
    }

    /// The cluster of all the candidates.
    pub fn root(&self, count: Count, warm: WarmStart) -> Cluster {
        Cluster { members: (0..self.candidates.plants.len()).collect(), count, warm: Arc::new(warm) }
    }

    pub fn explore(&self, cluster: Cluster, visit: &mut Visit) -> Verdict<SitingNode> {
        let Cluster { members, count, warm } = cluster;
        let problem = self.problem;
        if members.is_empty() {
            return Verdict::Infeasible;
        }
        let onward = self.onward(&members, visit);
        let mut start = WarmStart::clone(&warm);
        self.add_transfer(&mut start, &onward, 1.0);
        let has_shortcut =
            problem.arcs.len() > MANY_ARCS && visit.incumbent().is_finite() && !start.multipliers.clients.is_empty();
        if members.len() > 1 || has_shortcut {
            let mut domain = self.candidates.domain(problem, &members, count, &onward);
            if has_shortcut {
                self.cap_fallbacks(&mut domain, &start, &onward);
            }
            if let Some(verdict) = facility::quick_bound(problem, domain, &mut start, visit) {
                return verdict.map(SitingNode::Facility);
            }
        }
        if members.len() == 1 {
            let root = Node::root(self.candidates.domain(problem, &members, count, &onward), start);
            return problem.explore(root, visit).map(SitingNode::Facility);
        }

        let child = |decision: Decision, members: Vec<usize>, count: Count| Child {
            decision,
            bound: f64::NEG_INFINITY,
            bytes: 8 * members.len(),
            dive: false,
            node: SitingNode::Cluster(Cluster { members, count, warm: Arc::clone(&warm) }),
        };
        let children = if self.count_blurs_more(&members, count) {
            let halves = count.split_after(count.least.midpoint(count.most));
            halves.map(|half| child(problem.decision(Level::First, half), members.clone(), half))
        } else {
            self.halve(&members)
                .map(|half| child(Decision::Incinerator { sites: self.candidates.places(&half) }, half, count))
        };
        Verdict::Branched(children.into())
    }

    /// The objective of a known solution, if its incinerator is in the cluster.
    pub fn objective_in(&self, cluster: &Cluster, known: &DebugSolution) -> f64 {
        let instance = self.candidates.instance;
        let is_known = |&&plant: &&usize| known.of(Facility::Incinerator).open == [self.candidates.plants[plant].place];
        let Some(&plant) = cluster.members.iter().find(is_known) else { return f64::INFINITY };
        let place = self.candidates.plants[plant].place;
        let onward: Vec<Onward> =
            (0..instance.sites().len()).map(|from| self.transfers().cheapest(from, &[place])).collect();
        let root =
            Node::root(self.candidates.domain(self.problem, &[plant], cluster.count, &onward), WarmStart::default());
        self.problem.objective_in(&root, known)
    }

    /// Whether a cluster's bound loses far more to its range of counts than to the spread of its sites. With dispersion, a
    /// bound earns the reward of the highest count and pays for the lowest.
    fn count_blurs_more(&self, members: &[usize], count: Count) -> bool {
        if self.problem.rewards.is_none() {
            return false;
        }
        let station_cost = self.problem.fixed_cost.iter().sum::<f64>() / self.problem.sites() as f64;
        let spread = members.iter().map(|&plant| self.km(members[0], plant)).sum::<f64>() / members.len() as f64;
        let cost_per_km = self.transfers().price_of_a_km() * self.candidates.tonnes;
        (count.most - count.least) as f64 * station_cost > 2.0 * spread * cost_per_km
    }

    /// The transfer distance between two candidates, kept finite.
    fn km(&self, from: usize, to: usize) -> f64 {
        let Candidates { instance, plants, .. } = self.candidates;
        instance.transfer().km(plants[from].place, plants[to].place).min(1e30)
    }

    /// Lets each town buy its way out at a little over its likely price. That relaxes the problem further, but hardly
    /// lowers its bound, and makes most arcs useless.
    fn cap_fallbacks(&self, domain: &mut Domain, likely: &WarmStart, onward: &[Onward]) {
        let collection = self.candidates.instance.hauls(Leg::Collection);
        let problem = self.problem;
        let longest_haul = collection.price_of_a_km() * collection.usual_reach();
        let dearest_station = problem.fixed_cost.iter().copied().fold(0.0, f64::max);
        for (client, &town) in problem.client_ids.iter().enumerate() {
            // A town that may be out of reach keeps its lack of a fallback, which is what proves a cluster infeasible.
            if let Ok(transfer) = onward[town] {
                let price = likely.multipliers.clients[client];
                let tonnes = problem.demand[client];
                let beyond_transfer = (price - tonnes * transfer).abs();
                let margin = ABOVE_PRICE * beyond_transfer
                    + ABOVE_HAUL * tonnes * longest_haul
                    + ABOVE_STATION * dearest_station;
                // The floor below relies on no cost being negative.
                domain.fallback[client] = domain.fallback[client].min((price + margin).max(0.0));
            }
        }
    }

    /// For each place, the transfer to the nearest member. If the search must stop, zero stands in as a bound.
    fn onward(&self, members: &[usize], visit: &mut Visit) -> Vec<Onward> {
        let places = self.candidates.instance.sites().len();
        let targets = self.candidates.places(members);
        visit.count(0, (places * (20 + members.len())) as u64);
        let must_stop = |place: usize| members.len() > 64 && place.is_multiple_of(16) && visit.stop.is_due();
        let cheapest = |place: usize| self.transfers().cheapest(place, &targets);
        let mut onward: Vec<Onward> = (0..places).take_while(|&place| !must_stop(place)).map(cheapest).collect();
        onward.resize(places, Ok(0.0));
        onward
    }

    fn transfers(&self) -> &Hauls {
        self.candidates.instance.hauls(Leg::Transfer)
    }

    /// Adds to each multiplier `sign` times what transferring its town's waste from the town itself would cost.
    fn add_transfer(&self, warm: &mut WarmStart, onward: &[Onward], sign: f64) {
        let towns = self.problem.client_ids.iter().zip(&self.problem.demand);
        for (multiplier, (&town, tonnes)) in warm.multipliers.clients.iter_mut().zip(towns) {
            let (Ok(price) | Err(price)) = onward[town];
            *multiplier += sign * tonnes * price;
        }
    }

    /// Splits a cluster into the half nearer one end of it and the half nearer the other.
    fn halve(&self, members: &[usize]) -> [Vec<usize>; 2] {
        let farthest = |from: usize| {
            members.iter().copied().max_by(|&a, &b| self.km(from, a).total_cmp(&self.km(from, b))).unwrap_or(from)
        };
        let one_end = farthest(members[0]);
        let other_end = farthest(one_end);
        let mut ranked: Vec<(f64, usize)> =
            members.iter().map(|&plant| (self.km(one_end, plant) - self.km(other_end, plant), plant)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (near, far) = ranked.split_at(ranked.len() / 2);
        [near, far].map(|half| {
            let mut members: Vec<usize> = half.iter().map(|&(_, plant)| plant).collect();
            members.sort_unstable();
            members
        })
    }
}
