//! Finding the parts of a node that have nothing to do with each other, and making a root of each.
//!
//! Two sites are **connected** if some client can still use either, or a rule on the sites binds both. Once fixing has removed
//! enough arcs, a region often falls into several **components**, which only the count of all sites ties together.

use std::sync::Arc;

use wasteloc_model::Choice;

use crate::facility::problem::{Arcs, Count};
use crate::facility::variables::{Domain, Rules, Subproblem};

/// Sites that are connected, and the clients that can use them. Both are in ascending order.
#[derive(Default)]
pub(crate) struct Component {
    pub sites: Vec<usize>,
    pub clients: Vec<usize>,
}

/// The components of the sites that have `arcs` to some of so many `clients`, or are in any of the `groups`. The sites of a
/// group are connected too.
pub(crate) fn connected_sites(arcs: &Arcs, clients: usize, groups: &[Vec<usize>]) -> Vec<Component> {
    let mut sets = DisjointSets((0..arcs.sites()).collect());
    let mut is_used: Vec<bool> = (0..arcs.sites()).map(|site| !arcs.range(site).is_empty()).collect();
    let mut site_of = vec![None; clients];
    for site in 0..arcs.sites() {
        for (client, _) in arcs.of(site) {
            sets.join(site, *site_of[client].get_or_insert(site));
        }
    }
    for group in groups {
        for &site in group {
            sets.join(site, group[0]);
            is_used[site] = true;
        }
    }

    let mut components: Vec<Component> = Vec::new();
    let mut number_of = vec![0; arcs.sites()];
    for site in (0..arcs.sites()).filter(|&site| is_used[site]) {
        // A set is known by its lowest site.
        if sets.find(site) == site {
            number_of[site] = components.len();
            components.push(Component::default());
        }
        components[number_of[sets.find(site)]].sites.push(site);
    }
    for (client, site) in site_of.into_iter().enumerate() {
        if let Some(site) = site {
            components[number_of[sets.find(site)]].clients.push(client);
        }
    }
    components
}

/// The components of all that is undecided in a node. Free sites that nobody can use are one more. A client that has no
/// choice left belongs with its site, whose room it takes.
pub(super) fn components(node: &Subproblem) -> Vec<Component> {
    let problem = node.problem;
    let domain = &node.domain;
    let is_free = |site: &usize| domain.choices[*site] == Choice::Free;
    let unused = node.free.iter().copied().filter(|&site| node.arcs.range(site).is_empty()).collect();
    let binding = domain.quotas.iter().filter(|quota| quota.can_bind(&domain.choices));
    let quotas = binding.map(|quota| quota.sites.iter().copied().filter(is_free).collect());
    let sizes = problem.sized_places.iter().map(|sizes| sizes.clone().filter(is_free).collect());
    let groups: Vec<Vec<usize>> = quotas.chain(sizes).chain([unused]).collect();
    let mut components = connected_sites(&node.arcs, problem.clients(), &groups);

    let mut component_of = vec![None; problem.sites()];
    let mut is_settled = vec![true; problem.clients()];
    for (number, component) in components.iter().enumerate() {
        for &site in &component.sites {
            component_of[site] = Some(number);
        }
        for &client in &component.clients {
            is_settled[client] = false;
        }
    }
    for client in (0..problem.clients()).filter(|&client| is_settled[client]) {
        if let Some(number) = domain.fallback_site[client].and_then(|site| component_of[site as usize]) {
            components[number].clients.push(client);
        }
    }
    components
}

/// The domain of one component alone, with a `count` of its first level's sites open. Other sites are closed, and other
/// clients cost nothing.
pub(super) fn domain_of(sites: &[usize], clients: &[usize], whole: &Domain, count: Count) -> Domain {
    let mut part = whole.clone();
    part.choices.fill(Choice::Closed);
    for &site in sites {
        part.choices[site] = whole.choices[site];
    }
    for quota in &mut part.quotas {
        let here = quota.possible(&part.choices);
        let everywhere = quota.possible(&whole.choices);
        let is_own = quota.can_bind(&whole.choices) && here.least < here.most;
        quota.count = if is_own { quota.count.less(everywhere.least - here.least) } else { here };
    }
    part.counts = [count, Count::up_to(whole.choices.len())];
    part.constant = 0.0;
    part.fallback.fill(0.0);
    part.fallback_site.fill(None);
    part.assigned.fill(true);
    for &client in clients {
        part.fallback[client] = whole.fallback[client];
        part.fallback_site[client] = whole.fallback_site[client];
        part.assigned[client] = whole.assigned[client];
    }
    let quotas = part.quotas[..whole.rules.quotas.len()].to_vec();
    part.rules = Arc::new(Rules { count, choices: part.choices.clone(), quotas, destinations: Vec::new() });
    part
}

/// Union-find: each site points to another of its set, and the lowest to itself.
struct DisjointSets(Vec<usize>);

impl DisjointSets {
    fn find(&mut self, mut site: usize) -> usize {
        while self.0[site] != site {
            self.0[site] = self.0[self.0[site]];
            site = self.0[site];
        }
        site
    }

    fn join(&mut self, a: usize, b: usize) {
        let a = self.find(a);
        let b = self.find(b);
        self.0[a.max(b)] = a.min(b);
    }
}
