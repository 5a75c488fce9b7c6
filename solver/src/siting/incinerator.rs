//! Choosing the incinerator's site, many candidates at a time.
//!
//! A **cluster** is a set of candidates. Pretend that each station hauls to whichever of them is nearest, and that
//! each town may drive straight to any of them. No real plan with its incinerator in the cluster costs less, so one
//! bound can prune them all. A cluster that survives is halved, and a single candidate is a real facility problem.
//! With dispersion, a wide range of counts blurs the bound too, and may be halved first.

use std::sync::Arc;

use wasteloc_model::{Choice, Facility, Instance};

use super::NetworkNode;
use super::favourites::favourites;
use crate::events::Decision;
use crate::facility::{self, Count, Node, Problem, Terms, Visit, Warm};
use crate::search::{Child, Verdict};

/// From this many arcs on, it pays to bound a cluster on fewer of them.
const MANY_ARCS: usize = 2_000;

pub(super) struct Cluster {
    candidates: Vec<usize>,
    /// How many stations there may be.
    count: Count,
    /// Good multipliers for some incinerator, less each town's own cost of transfer to it. Those vary little from one
    /// incinerator to the next.
    warm: Arc<Warm>,
}

/// The stations' problem, and the sites that may host the incinerator.
#[derive(Clone)]
pub(super) struct Waste<'a> {
    instance: &'a Instance,
    pub problem: Problem,
    pub candidates: Vec<usize>,
    /// For each site, what the incinerator costs there.
    pub incinerator_cost: Vec<f64>,
}

impl<'a> Waste<'a> {
    pub fn new(instance: &'a Instance, problem: Problem) -> Self {
        let has_station = |site: usize| instance.scenario().exclusive && problem.choices[site] == Choice::Open;
        let may_host =
            |&site: &usize| instance.choice(Facility::Incinerator, site) != Choice::Closed && !has_station(site);
        let incinerator_cost =
            (0..problem.sites()).map(|site| instance.capital_cost(Facility::Incinerator, site)).collect();
        Self { instance, candidates: (0..problem.sites()).filter(may_host).collect(), incinerator_cost, problem }
    }

    /// Looks for a first plan around the likeliest candidates, and makes the root: the cluster of them all.
    /// If `ascend`, it also finds multipliers for the cluster to start from.
    pub fn start(&self, count: Count, ascend: bool, visit: &mut Visit) -> NetworkNode {
        let mut warm = Warm::default();
        for site in favourites(self.instance, self).take(3) {
            let km = self.transfer_km(&[site], visit);
            let root = Node::root(&self.problem, self.terms(&[site], count, &km));
            warm = facility::open_search(&self.problem, &root, ascend && self.candidates.len() > 1, visit);
            self.add_transfer(&mut warm, &km, -1.0);
            if visit.incumbent().is_finite() || !visit.options.heuristics || visit.stop.is_due() {
                break;
            }
        }
        NetworkNode::Cluster(Cluster { candidates: self.candidates.clone(), count, warm: Arc::new(warm) })
    }

    pub fn explore(&self, cluster: Cluster, visit: &mut Visit) -> Verdict<NetworkNode> {
        let Cluster { candidates, count, warm } = cluster;
        if candidates.is_empty() {
            return Verdict::Infeasible;
        }
        let km = self.transfer_km(&candidates, visit);
        let mut start = Warm::clone(&warm);
        self.add_transfer(&mut start, &km, 1.0);
        let shortcut =
            self.problem.arcs.len() > MANY_ARCS && visit.incumbent().is_finite() && !start.multipliers.is_empty();
        if candidates.len() > 1 || shortcut {
            let mut terms = self.terms(&candidates, count, &km);
            if shortcut {
                self.cap_fallbacks(&mut terms, &start, &km);
            }
            if let Some(verdict) = facility::glance(&self.problem, &Node::root(&self.problem, terms), &mut start, visit)
            {
                return verdict.map(NetworkNode::Placed);
            }
        }
        if candidates.len() == 1 {
            let root = Node::root(&self.problem, self.terms(&candidates, count, &km)).starting_from(start);
            return facility::explore(&self.problem, &root, visit).map(NetworkNode::Placed);
        }
        let child = |decision: Decision, candidates: Vec<usize>, count: Count| Child {
            decision,
            bound: f64::NEG_INFINITY,
            bytes: 8 * candidates.len(),
            dive: false,
            node: NetworkNode::Cluster(Cluster { candidates, count, warm: Arc::clone(&warm) }),
        };
        let children = if self.count_blurs_more(&candidates, count) {
            let halves = count.split_after(count.least.midpoint(count.most));
            halves.map(|half| child(half.decision(), candidates.clone(), half))
        } else {
            self.halve(candidates).map(|half| child(Decision::Incinerator { sites: half.clone() }, half, count))
        };
        Verdict::Branched(children.into())
    }

    /// Whether a cluster's bound loses far more to its range of counts than to the spread of its sites. With dispersion, a
    /// bound earns the reward of the highest count and pays for the lowest.
    fn count_blurs_more(&self, candidates: &[usize], count: Count) -> bool {
        if self.problem.rewards.is_none() {
            return false;
        }
        let mean = |total: f64, items: usize| total / items as f64;
        let station_cost = mean(self.problem.fixed_cost.iter().sum(), self.problem.sites());
        let spread = mean(candidates.iter().map(|&site| self.km(candidates[0], site)).sum(), candidates.len());
        let per_km = self.instance.scenario().transfer_cost * self.problem.demand.iter().sum::<f64>();
        (count.most - count.least) as f64 * station_cost > 2.0 * spread * per_km
    }

    /// The transfer distance, kept finite.
    fn km(&self, from: usize, to: usize) -> f64 {
        self.instance.transfer().km(from, to).min(1e30)
    }

    /// Lets each town buy its way out at a little over its likely price. That relaxes the problem further, but hardly
    /// lowers its bound, and makes most arcs useless.
    fn cap_fallbacks(&self, terms: &mut Terms, likely: &Warm, transfer_km: &[f64]) {
        let scenario = self.instance.scenario();
        let longest_trip = scenario.collection_cost * scenario.collection_limit;
        let dearest_station = self.problem.fixed_cost.iter().copied().fold(0.0, f64::max);
        for (client, &town) in self.problem.client_ids.iter().enumerate() {
            // A town that may be out of reach keeps its lack of a fallback, which is what proves a cluster infeasible.
            if transfer_km[town] <= scenario.transfer_limit {
                let (price, tonnes) = (likely.multipliers[client], self.problem.demand[client]);
                let beyond_transfer = (price - tonnes * scenario.transfer_cost * transfer_km[town]).abs();
                let margin = 0.15 * beyond_transfer + 0.05 * tonnes * longest_trip + 0.3 * dearest_station;
                // The floor below relies on no cost being negative.
                terms.fallback[client] = terms.fallback[client].min((price + margin).max(0.0));
            }
        }
    }

    /// For each site, the distance to the nearest candidate. If the search must stop, zero stands in as a bound.
    fn transfer_km(&self, candidates: &[usize], visit: &mut Visit) -> Vec<f64> {
        let (roads, sites) = (self.instance.transfer(), self.problem.sites());
        visit.count(0, (sites * (20 + candidates.len())) as u64);
        let hurry = |site: usize| candidates.len() > 64 && site.is_multiple_of(16) && visit.stop.is_due();
        let nearest = |site: usize| roads.nearest(site, candidates);
        let mut km: Vec<f64> = (0..sites).take_while(|&site| !hurry(site)).map(nearest).collect();
        km.resize(sites, 0.0);
        km
    }

    /// The most favourable terms that any of the candidates offers.
    fn terms(&self, candidates: &[usize], count: Count, transfer_km: &[f64]) -> Terms {
        let (instance, scenario) = (self.instance, self.instance.scenario());
        let surcharge =
            |&km: &f64| if km <= scenario.transfer_limit { km * scenario.transfer_cost } else { f64::INFINITY };
        let mut fallback = vec![f64::INFINITY; self.problem.clients()];
        for &site in candidates {
            self.problem.arcs.of(site).for_each(|(client, cost)| fallback[client] = fallback[client].min(cost));
        }
        for (fallback, &town) in fallback.iter_mut().zip(&self.problem.client_ids) {
            if instance.sites()[town].linked_to.is_some() {
                *fallback = f64::INFINITY;
            }
        }
        let capital = candidates.iter().map(|&site| self.incinerator_cost[site]);
        Terms {
            surcharge: Some(transfer_km.iter().map(surcharge).collect()),
            fallback,
            constant: capital.fold(f64::INFINITY, f64::min),
            count,
            barred: (scenario.exclusive && candidates.len() == 1).then(|| candidates[0]),
            destinations: candidates.to_vec(),
        }
    }

    /// Adds to each multiplier `sign` times what transferring its town's waste from the town itself would cost.
    fn add_transfer(&self, warm: &mut Warm, transfer_km: &[f64], sign: f64) {
        let rate = sign * self.instance.scenario().transfer_cost;
        for ((multiplier, &town), tonnes) in
            warm.multipliers.iter_mut().zip(&self.problem.client_ids).zip(&self.problem.demand)
        {
            *multiplier += rate * tonnes * transfer_km[town];
        }
    }

    /// Splits candidates into the half nearer one end of the cluster and the half nearer the other.
    fn halve(&self, candidates: Vec<usize>) -> [Vec<usize>; 2] {
        let km = |from: usize, to: usize| self.km(from, to);
        let farthest = |from: usize| {
            candidates.iter().copied().max_by(|&a, &b| km(from, a).total_cmp(&km(from, b))).unwrap_or(from)
        };
        let one_end = farthest(candidates[0]);
        let other_end = farthest(one_end);
        let mut ranked: Vec<(f64, usize)> =
            candidates.iter().map(|&site| (km(one_end, site) - km(other_end, site), site)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (near, far) = ranked.split_at(ranked.len() / 2);
        [near, far].map(|half| {
            let mut sites: Vec<usize> = half.iter().map(|&(_, site)| site).collect();
            sites.sort_unstable();
            sites
        })
    }
}
