//! Choosing the site of a single incinerator, many candidates at a time.
//!
//! A **cluster** is a set of candidates. Pretend that each station hauls to whichever of them is nearest, and that
//! each town may drive straight to any of them. No real plan with its incinerator in the cluster costs less, so one
//! bound can prune them all. A cluster that survives is halved, and a single candidate is a real facility problem.
//! With dispersion, a wide range of counts blurs the bound too, and may be halved first.

use std::sync::Arc;

use super::favourites::favourites;
use super::node::{Cluster, NetworkNode};
use super::waste::Waste;
use crate::debug::DebugSolution;
use crate::events::Decision;
use crate::facility::{self, Count, Node, Terms, Visit, Warm};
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

/// Looks for a first plan around the likeliest candidates, and makes the root: the cluster of them all.
/// If `ascend`, it also finds multipliers for the cluster to start from.
pub(super) fn start(waste: &Waste, count: Count, ascend: bool, visit: &mut Visit) -> Cluster {
    let mut warm = Warm::default();
    for plant in favourites(waste).take(FIRST_TRIES) {
        let km = transfer_km(waste, &[plant], visit);
        let root = Node::root(&waste.problem, terms(waste, &[plant], count, &km));
        warm = facility::first_solution(&waste.problem, &root, ascend && waste.plants.len() > 1, visit);
        add_transfer(waste, &mut warm, &km, -1.0);
        if visit.incumbent().is_finite() || !visit.options.heuristics || visit.stop.is_due() {
            break;
        }
    }
    Cluster { candidates: (0..waste.plants.len()).collect(), count, warm: Arc::new(warm) }
}

pub(super) fn explore(waste: &Waste, cluster: Cluster, visit: &mut Visit) -> Verdict<NetworkNode> {
    let (Cluster { candidates, count, warm }, problem) = (cluster, &waste.problem);
    if candidates.is_empty() {
        return Verdict::Infeasible;
    }
    let placed = |task| NetworkNode::Placed(None, task);
    let km = transfer_km(waste, &candidates, visit);
    let mut start = Warm::clone(&warm);
    add_transfer(waste, &mut start, &km, 1.0);
    let shortcut = problem.arcs.len() > MANY_ARCS && visit.incumbent().is_finite() && !start.multipliers.is_empty();
    if candidates.len() > 1 || shortcut {
        let mut terms = terms(waste, &candidates, count, &km);
        if shortcut {
            cap_fallbacks(waste, &mut terms, &start, &km);
        }
        if let Some(verdict) = facility::screen(problem, &Node::root(problem, terms), &mut start, visit) {
            return verdict.map(placed);
        }
    }
    if candidates.len() == 1 {
        let root = Node::root(problem, terms(waste, &candidates, count, &km)).starting_from(start);
        return problem.explore(root.into(), visit).map(placed);
    }
    let child = |decision: Decision, candidates: Vec<usize>, count: Count| Child {
        decision,
        bound: f64::NEG_INFINITY,
        bytes: 8 * candidates.len(),
        dive: false,
        node: NetworkNode::Cluster(Cluster { candidates, count, warm: Arc::clone(&warm) }),
    };
    let children = if count_blurs_more(waste, &places(waste, &candidates), count) {
        let halves = count.split_after(count.least.midpoint(count.most));
        halves.map(|half| child(problem.decision(half), candidates.clone(), half))
    } else {
        halve(waste, candidates).map(|half| child(Decision::Incinerator { sites: places(waste, &half) }, half, count))
    };
    Verdict::Branched(children.into())
}

/// The objective of a known solution, if its incinerator is in the cluster.
pub(super) fn objective_in(waste: &Waste, cluster: &Cluster, known: &DebugSolution) -> f64 {
    let plant = cluster.candidates.iter().find(|&&plant| known.incinerators == [waste.plants[plant].place]);
    plant.map_or(f64::INFINITY, |&plant| {
        let (_, terms) = waste.placed(&[waste.plants[plant]], cluster.count);
        waste.problem.objective_in(&Node::root(&waste.problem, terms).into(), known)
    })
}

fn places(waste: &Waste, candidates: &[usize]) -> Vec<usize> {
    candidates.iter().map(|&plant| waste.plants[plant].place).collect()
}

/// Whether a cluster's bound loses far more to its range of counts than to the spread of its sites. With dispersion, a
/// bound earns the reward of the highest count and pays for the lowest.
fn count_blurs_more(waste: &Waste, places: &[usize], count: Count) -> bool {
    if waste.problem.rewards.is_none() {
        return false;
    }
    let mean = |total: f64, items: usize| total / items as f64;
    let station_cost = mean(waste.problem.fixed_cost.iter().sum(), waste.problem.sites());
    let spread = mean(places.iter().map(|&place| km(waste, places[0], place)).sum(), places.len());
    (count.most - count.least) as f64 * station_cost
        > 2.0 * spread * waste.instance.scenario().transfer_cost * waste.tonnes
}

/// The transfer distance, kept finite.
fn km(waste: &Waste, from: usize, to: usize) -> f64 {
    waste.instance.transfer().km(from, to).min(1e30)
}

/// Lets each town buy its way out at a little over its likely price. That relaxes the problem further, but hardly
/// lowers its bound, and makes most arcs useless.
fn cap_fallbacks(waste: &Waste, terms: &mut Terms, likely: &Warm, transfer_km: &[f64]) {
    let (scenario, problem) = (waste.instance.scenario(), &waste.problem);
    let longest_haul = scenario.collection_cost * scenario.collection_limit;
    let dearest_station = problem.fixed_cost.iter().copied().fold(0.0, f64::max);
    for (client, &town) in problem.client_ids.iter().enumerate() {
        // A town that may be out of reach keeps its lack of a fallback, which is what proves a cluster infeasible.
        if transfer_km[town] <= scenario.transfer_limit {
            let (price, tonnes) = (likely.multipliers[client], problem.demand[client]);
            let beyond_transfer = (price - tonnes * scenario.transfer_cost * transfer_km[town]).abs();
            let margin =
                ABOVE_PRICE * beyond_transfer + ABOVE_HAUL * tonnes * longest_haul + ABOVE_STATION * dearest_station;
            // The floor below relies on no cost being negative.
            terms.fallback[client] = terms.fallback[client].min((price + margin).max(0.0));
        }
    }
}

/// For each place, the distance to the nearest candidate. If the search must stop, zero stands in as a bound.
fn transfer_km(waste: &Waste, candidates: &[usize], visit: &mut Visit) -> Vec<f64> {
    let (roads, targets) = (waste.instance.transfer(), places(waste, candidates));
    visit.count(0, (waste.places() * (20 + candidates.len())) as u64);
    let hurry = |place: usize| candidates.len() > 64 && place.is_multiple_of(16) && visit.stop.is_due();
    let nearest = |place: usize| roads.nearest(place, &targets);
    let mut km: Vec<f64> = (0..waste.places()).take_while(|&place| !hurry(place)).map(nearest).collect();
    km.resize(waste.places(), 0.0);
    km
}

/// The most favourable terms that any of the candidates offers. All the waste pays the one gate fee, so that is a constant.
fn terms(waste: &Waste, candidates: &[usize], count: Count, transfer_km: &[f64]) -> Terms {
    let onward: Vec<f64> =
        transfer_km.iter().zip(&waste.station_fee).map(|(&km, fee)| fee + waste.transfer_cost(km)).collect();
    let mut terms = waste.terms(&places(waste, candidates), count, &onward, |_| 0.0);
    let plants = candidates.iter().map(|&plant| waste.plants[plant]);
    terms.constant =
        plants.map(|it| it.size.cost + waste.gate_fee[it.place] * waste.tonnes).fold(f64::INFINITY, f64::min);
    if waste.instance.scenario().exclusive && candidates.len() == 1 {
        terms.barred.clone_from(&terms.destinations);
    }
    terms
}

/// Adds to each multiplier `sign` times what transferring its town's waste from the town itself would cost.
fn add_transfer(waste: &Waste, warm: &mut Warm, transfer_km: &[f64], sign: f64) {
    let (rate, problem) = (sign * waste.instance.scenario().transfer_cost, &waste.problem);
    for ((multiplier, &town), tonnes) in warm.multipliers.iter_mut().zip(&problem.client_ids).zip(&problem.demand) {
        *multiplier += rate * tonnes * transfer_km[town];
    }
}

/// Splits candidates into the half nearer one end of the cluster and the half nearer the other.
fn halve(waste: &Waste, candidates: Vec<usize>) -> [Vec<usize>; 2] {
    let km = |from: usize, to: usize| km(waste, waste.plants[from].place, waste.plants[to].place);
    let farthest =
        |from: usize| candidates.iter().copied().max_by(|&a, &b| km(from, a).total_cmp(&km(from, b))).unwrap_or(from);
    let one_end = farthest(candidates[0]);
    let other_end = farthest(one_end);
    let mut ranked: Vec<(f64, usize)> =
        candidates.iter().map(|&plant| (km(one_end, plant) - km(other_end, plant), plant)).collect();
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (near, far) = ranked.split_at(ranked.len() / 2);
    [near, far].map(|half| {
        let mut plants: Vec<usize> = half.iter().map(|&(_, plant)| plant).collect();
        plants.sort_unstable();
        plants
    })
}
