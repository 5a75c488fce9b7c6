//! Large neighbourhood search (Shaw, 1998): keep most of the incumbent, and solve a few neighbouring sites' clients exactly.
//!
//! The neighbourhood is a node like any other, with all the other clients assigned, so the same search solves it. It starts
//! where the node's relaxation disagrees with the incumbent, since that is where a better solution is likeliest to differ.

use std::sync::Arc;

use fastrand::Rng;
use wasteloc_model::Choice;

use super::plants;
use crate::branching::Pseudocost;
use crate::facility::dual::{Relaxed, WarmStart};
use crate::facility::node::Node;
use crate::facility::variables::{Domain, Proposal, Solution, Subproblem, Visit};
use crate::search::{Limits, Search};
use crate::{Options, Relaxation};

/// A neighbourhood frees about so many clients at first, and at least so many sites.
const CLIENTS: std::ops::Range<usize> = 20..60;
const LEAST_SITES: usize = 3;
/// They grow by this factor when one is solved to the end, and shrink by this power of it when one is not.
const GROWTH: f64 = 1.05;
const SHRINKING: i32 = 4;
/// Its search gives up after so many nodes, or so much work.
const LIMITS: Limits = Limits { nodes: 100, work: 15_000_000 };
/// One visit searches no more neighbourhoods than this, however well they do.
const MOST_NEIGHBOURHOODS: usize = 100;

/// Searches neighbourhoods of the incumbent while the budget lasts. They lie within the `root` above a `node`, or within the
/// node itself if it is one. While its plants are free, they keep the incumbent's.
pub(super) fn search(node: &Subproblem, root: Option<&Domain>, relaxed: &Relaxed, warm: &WarmStart, visit: &mut Visit) {
    let Some(incumbent) = visit.best.clone() else { return };
    let root = match root {
        _ if node.domain.has_free_plants() => {
            plants::root_with(node.problem, plants::of(&incumbent, node.problem), visit)
                .map(|root| Domain::clone(&root.pack(true).0))
        }
        Some(root) => Some(root.clone()),
        None => Some(Domain::clone(&node.pack(true).0)),
    };
    let Some(root) = root.map(|root| Subproblem::new(node.problem, root)) else { return };
    let mut random = Rng::with_seed(visit.id ^ visit.work().total);
    for _ in 0..MOST_NEIGHBOURHOODS {
        if !visit.has_heuristic_budget() {
            return;
        }
        visit.spend_heuristic_budget(|visit| improve(&root, relaxed, warm, &mut random, visit));
    }
}

/// Searches one neighbourhood of the incumbent.
fn improve(root: &Subproblem, relaxed: &Relaxed, warm: &WarmStart, random: &mut Rng, visit: &mut Visit) {
    let Some(incumbent) = &visit.best else { return };
    let problem = root.problem;
    let mut kept = root.project(incumbent);
    for share in &incumbent.divided {
        kept.site_of[share.client] = None;
    }
    let wanted = (visit.neighbourhood_scale * random.usize(CLIENTS) as f64) as usize;
    let is_freed = choose_sites(root, &kept, relaxed, wanted, random);
    let mut domain = root.domain.clone();
    for &site in kept.open.iter().filter(|&&site| !is_freed[site]) {
        domain.choices[site] = Choice::Open;
    }
    for (client, site) in kept.site_of.iter().enumerate() {
        if let Some(site) = site.filter(|&site| !is_freed[site])
            && let Some(cost) = root.arcs.cost(client, site)
        {
            domain.assign(client, problem.demand[client], site, cost);
        }
    }
    visit.count(0, 5 * root.arcs.len() as u64);
    let change = if sub_mip(root, domain, warm, visit) { GROWTH } else { GROWTH.powi(-SHRINKING) };
    let largest = problem.clients() as f64 / CLIENTS.end as f64 + 0.5;
    visit.neighbourhood_scale = (visit.neighbourhood_scale * change).clamp(0.5, largest);
}

/// Searches a `domain` that lies `within` some node for a short while, and offers the best solution. Returns whether it came to the end.
fn sub_mip(within: &Subproblem, domain: Domain, warm: &WarmStart, visit: &mut Visit) -> bool {
    let options = Options {
        decomposition: false,
        neighbourhood_search: false,
        relaxation: Relaxation::Lagrangian,
        branching: Arc::new(Pseudocost),
        ..visit.inner_options()
    };
    let trees = std::slice::from_ref(within.problem);
    let mut search = Search::new(trees, [Some(Node::root(domain, warm.without_basis()))], &options);
    search.set_limit(visit.cutoff());
    visit.add_work(search.advance(trees, LIMITS, visit.context(&options), &|_| {}));
    if let Some(found) = search.best() {
        within.offer_solution(Solution::clone(found), true, visit);
    }
    search.is_proven()
}

/// Marks the open sites to free, until they have the `wanted` number of clients: one to start from, and then again
/// and again the one that their clients like best.
fn choose_sites(root: &Subproblem, kept: &Proposal, relaxed: &Relaxed, wanted: usize, random: &mut Rng) -> Vec<bool> {
    let problem = root.problem;
    let mut agreement = relaxed.openness.clone();
    let mut members = vec![Vec::new(); problem.sites()];
    for (client, site) in kept.site_of.iter().enumerate() {
        if let &Some(site) = site {
            members[site].push(client);
        }
    }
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
    let mut is_freed = vec![false; problem.sites()];
    for &site in &kept.open {
        is_freed[site] = members[site].is_empty();
    }
    let mut sites = 0;
    let mut clients = 0;
    while sites < LEAST_SITES || clients < wanted {
        let scores = waiting.iter().map(|(_, pull)| pull * random.f64().sqrt()).enumerate();
        let Some((at, _)) = scores.max_by(|a, b| a.1.total_cmp(&b.1)) else { break };
        let (site, _) = waiting.swap_remove(at);
        is_freed[site] = true;
        sites += 1;
        clients += members[site].len();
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
