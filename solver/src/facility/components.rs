//! Finding the parts of a node that have nothing to do with each other, and making a root of each.
//!
//! Two sites are **connected** if some client can still use either, or a quota binds both. Once fixing has removed enough
//! arcs, a region often falls into several **components**, which only the count of all sites ties together.

use std::sync::Arc;

use wasteloc_model::Choice;

use super::count::Count;
use super::domain::{Domain, Rules};
use super::subproblem::Subproblem;

/// Sites that are connected, and the clients that can use them or are assigned to them.
#[derive(Default)]
pub(super) struct Component {
    /// In ascending order.
    pub sites: Vec<usize>,
    pub clients: Vec<usize>,
}

/// The components of all that is undecided. Free sites that nobody can use are one more.
pub(super) fn components(node: &Subproblem) -> Vec<Component> {
    let (problem, domain) = (node.problem, &node.domain);
    let mut sets = DisjointSets((0..problem.sites()).collect());
    let (mut site_of, mut last_unused) = (vec![None; problem.clients()], None);
    for site in node.available() {
        for (client, _) in node.arcs.of(site) {
            sets.join(site, *site_of[client].get_or_insert(site));
        }
        if node.arcs.range(site).is_empty() && domain.choices[site] == Choice::Free {
            sets.join(site, *last_unused.get_or_insert(site));
        }
    }
    for quota in domain.quotas.iter().filter(|quota| quota.can_bind(&domain.choices)) {
        let mut free = quota.sites.iter().copied().filter(|&site| domain.choices[site] == Choice::Free);
        free.next().into_iter().for_each(|first| free.by_ref().for_each(|site| sets.join(site, first)));
    }

    let (mut components, mut number) = (Vec::<Component>::new(), vec![None; problem.sites()]);
    for site in (0..problem.sites()).filter(|&it| domain.choices[it] == Choice::Free || !node.arcs.range(it).is_empty())
    {
        let own = *number[sets.find(site)].get_or_insert(components.len());
        components.resize_with(components.len().max(own + 1), Component::default);
        components[own].sites.push(site);
    }
    for (client, site) in site_of.into_iter().enumerate() {
        let site = site.or(domain.fallback_site[client].map(|site| site as usize));
        site.and_then(|site| number[sets.find(site)]).into_iter().for_each(|own| components[own].clients.push(client));
    }
    components
}

impl Component {
    /// The domain of this component alone, with a `count` of its sites open. Other sites are closed, and other clients cost
    /// nothing.
    pub fn domain(&self, whole: &Domain, count: Count) -> Domain {
        let (sites, clients) = (whole.choices.len(), whole.fallback.len());
        let mut choices = vec![Choice::Closed; sites];
        self.sites.iter().for_each(|&site| choices[site] = whole.choices[site]);
        let mut quotas = whole.quotas.clone();
        for quota in &mut quotas {
            let (here, everywhere) = (quota.possible(&choices), quota.possible(&whole.choices));
            let is_own = quota.can_bind(&whole.choices) && here.least < here.most;
            quota.count = if is_own { quota.count.less(everywhere.least - here.least) } else { here };
        }
        let rules = Arc::new(Rules { count, choices: choices.clone(), ..Rules::clone(&whole.rules) });
        let (fallback, fallback_site, assigned) = (vec![0.0; clients], vec![None; clients], vec![true; clients]);
        let room = whole.room.clone();
        let mut domain =
            Domain { choices, room, fallback, fallback_site, assigned, count, quotas, constant: 0.0, rules, ..*whole };
        for &client in &self.clients {
            domain.fallback[client] = whole.fallback[client];
            (domain.fallback_site[client], domain.assigned[client]) =
                (whole.fallback_site[client], whole.assigned[client]);
        }
        domain
    }
}

/// Union-find: each site points to another of its set, and one of them to itself.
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
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b)] = a.min(b);
    }
}
