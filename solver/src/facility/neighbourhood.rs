//! Large neighbourhood search (Shaw, 1998): keep most of the incumbent, and solve a few neighbouring sites' clients exactly.
//!
//! The neighbourhood is a node like any other, with all the other clients assigned, so the same search solves it. It starts
//! where the node's relaxation disagrees with the incumbent, since that is where a better solution is likeliest to differ.

use std::sync::Arc;

use fastrand::Rng;
use wasteloc_model::Choice;

use super::domain::{Regime, Rules, Source};
use super::layout::{Layout, Visit};
use super::node::{Lineage, Node, Snapshot};
use super::problem::Problem;
use super::relax::{Relaxed, Warm};
use super::solution::Solution;
use super::subproblem::Subproblem;
use crate::branching::Pseudocost;
use crate::search::{Budget, Search, Tree};
use crate::{Options, Relaxation};

/// A neighbourhood frees about so many clients at first, and at least so many sites.
const CLIENTS: std::ops::Range<usize> = 20..60;
const LEAST_SITES: usize = 3;
/// They grow by this factor when one is solved to the end, and shrink by this power of it when one is not.
const GROWTH: f64 = 1.05;
const SHRINKING: i32 = 4;
/// Its search gives up after so many nodes, or so much work.
const MOST_NODES: u64 = 100;
const MOST_WORK: u64 = 15_000_000;

/// Searches one neighbourhood of the incumbent, within the `root` of the tree, whose arcs come from `source`.
pub(super) fn improve<N: From<Node> + Send>(
    root: &Subproblem,
    source: &Source,
    relaxed: &Relaxed,
    warm: &Warm,
    random: &mut Rng,
    visit: &mut Visit,
) where
    Problem: Tree<Node = N, Solution = Layout>,
{
    let Some(incumbent) = visit.best.clone() else { return };
    let (problem, kept) = (root.problem, root.project(&incumbent));
    let is_freed = choose_sites(root, &kept, relaxed, (visit.ambition * random.usize(CLIENTS) as f64) as usize, random);
    let mut domain = root.domain.clone();
    kept.open.iter().filter(|&&site| !is_freed[site]).for_each(|&site| domain.choices[site] = Choice::Open);
    for (client, site) in kept.site_of.iter().enumerate() {
        if let Some((site, cost)) =
            site.filter(|&it| !is_freed[it]).and_then(|it| Some((it, root.arcs.cost(client, it)?)))
        {
            domain.assign(client, problem.demand[client], site, cost);
        }
    }
    domain.rules = Arc::new(Rules { is_neighbourhood: true, ..Rules::clone(&domain.rules) });
    domain.regime = Regime::Easy;
    let snapshot = Snapshot { domain, source: source.clone() };
    let warm = Arc::new(Warm::with_prices(warm.multipliers.clone(), warm.sink_prices.clone()));
    let node = Node { parent: Arc::new(snapshot), warm, lineage: Lineage::Root };

    let (options, trees) = (
        Options {
            decomposition: false,
            relaxation: Relaxation::Lagrangian,
            branching: Arc::new(Pseudocost),
            ..visit.inner_options()
        },
        std::slice::from_ref(problem),
    );
    let mut search = Search::new(trees, [Some(node.into())], &options);
    search.set_limit(visit.cutoff());
    let work = search.advance(trees, Budget { nodes: MOST_NODES, work: MOST_WORK }, visit.context(&options));
    visit.add_work(work);
    let change = if search.is_proven() { GROWTH } else { GROWTH.powi(-SHRINKING) };
    visit.ambition = (visit.ambition * change).clamp(0.5, problem.clients() as f64 / CLIENTS.end as f64 + 0.5);
    visit.count(0, 5 * root.arcs.len() as u64);
    if let Some(found) = search.best() {
        root.offer(&root.project(found), true, visit);
    }
}

/// Marks the open sites to free, until they have the `wanted` number of clients: one to start from, and then again and again the one that their clients like best.
fn choose_sites(root: &Subproblem, kept: &Solution, relaxed: &Relaxed, wanted: usize, random: &mut Rng) -> Vec<bool> {
    let (problem, mut agreement) = (root.problem, relaxed.openness.clone());
    let mut members = vec![Vec::new(); problem.sites()];
    kept.site_of.iter().enumerate().for_each(|(client, site)| site.iter().for_each(|&site| members[site].push(client)));
    if !relaxed.flows.is_empty() {
        agreement.fill(0.0);
        for flow in relaxed.flows.iter().filter(|flow| kept.site_of[flow.client] == Some(flow.site)) {
            agreement[flow.site] += flow.share / members[flow.site].len() as f64;
        }
    }
    let mut waiting: Vec<(usize, f64)> = kept
        .open
        .iter()
        .filter(|&&site| !members[site].is_empty())
        .map(|&site| (site, 1e-9 * (1.05 - agreement[site])))
        .collect();
    let (floors, _) = root.cheapest_and_dearest();
    let (mut is_freed, mut sites, mut clients) = (vec![false; problem.sites()], 0, 0);
    kept.open.iter().for_each(|&site| is_freed[site] = members[site].is_empty());
    while sites < LEAST_SITES || clients < wanted {
        let scores = waiting.iter().map(|(_, pull)| pull * random.f64().sqrt()).enumerate();
        let Some((at, _)) = scores.max_by(|a, b| a.1.total_cmp(&b.1)) else { break };
        let (site, _) = waiting.swap_remove(at);
        (is_freed[site], sites, clients) = (true, sites + 1, clients + members[site].len());
        // A client pulls a site by how its costs there and at its own site compare, above its cheapest.
        let pull = |clients: &[usize], from: usize, to: usize| -> f64 {
            let above = |client: usize, site: usize| Some(root.arcs.cost(client, site)? - floors[client]);
            let ratio = |&client: &usize| Some(above(client, from)? / above(client, to)?.max(f64::MIN_POSITIVE));
            clients.iter().filter_map(ratio).map(|ratio| 0.1 + ratio.min(1.0)).sum()
        };
        for (other, total) in &mut waiting {
            *total += pull(&members[site], site, *other) + pull(&members[*other], *other, site);
        }
    }
    is_freed
}
