//! The allowed pairs of client and site, stored site by site.

use std::ops::Range;

use crate::search::Stop;

/// A sparse table. Each site's arcs lie side by side, so that a pass over them reads memory in order.
#[derive(Clone, Debug)]
pub(crate) struct Arcs {
    /// Site `k` has the arcs `starts[k]..starts[k + 1]`.
    starts: Vec<usize>,
    pub clients: Vec<u32>,
    pub costs: Vec<f64>,
}

impl Arcs {
    /// A table with no sites yet, and memory for `arcs` arcs.
    pub fn with_capacity(sites: usize, arcs: usize) -> Self {
        let mut starts = Vec::with_capacity(sites + 1);
        starts.push(0);
        Self { starts, clients: Vec::with_capacity(arcs), costs: Vec::with_capacity(arcs) }
    }

    /// Adds an arc to the site being built.
    pub fn push(&mut self, client: usize, cost: f64) {
        self.clients.push(client as u32);
        self.costs.push(cost);
    }

    /// Ends the site being built.
    pub fn end_site(&mut self) {
        self.starts.push(self.clients.len());
    }

    /// The same arcs with the roles of client and site swapped. `None` if the search must stop first.
    pub fn transposed(&self, clients: usize, stop: &Stop) -> Option<Self> {
        let mut starts = vec![0; clients + 1];
        for &client in &self.clients {
            starts[client as usize + 1] += 1;
        }
        for client in 0..clients {
            starts[client + 1] += starts[client];
        }
        let mut next = starts.clone();
        let mut swapped = Self { starts, clients: vec![0; self.len()], costs: vec![0.0; self.len()] };
        for site in 0..self.sites() {
            if stop.is_due() {
                return None;
            }
            for (client, cost) in self.of(site) {
                (swapped.clients[next[client]], swapped.costs[next[client]]) = (site as u32, cost);
                next[client] += 1;
            }
        }
        Some(swapped)
    }

    pub fn len(&self) -> usize {
        self.clients.len()
    }

    /// The numbers of a site's arcs.
    pub fn range(&self, site: usize) -> Range<usize> {
        self.starts[site]..self.starts[site + 1]
    }

    /// A site's arcs as `(client, cost)`, in order of client.
    pub fn of(&self, site: usize) -> impl ExactSizeIterator<Item = (usize, f64)> {
        let range = self.range(site);
        self.clients[range.clone()].iter().zip(&self.costs[range]).map(|(&client, &cost)| (client as usize, cost))
    }

    /// The cost of an arc, if it exists.
    pub fn cost(&self, client: usize, site: usize) -> Option<f64> {
        self.find(client, site).map(|arc| self.costs[arc])
    }

    /// The number of an arc, if it exists.
    pub fn find(&self, client: usize, site: usize) -> Option<usize> {
        let range = self.range(site);
        self.clients[range.clone()].binary_search(&(client as u32)).ok().map(|at| range.start + at)
    }

    /// Whether a site has arcs to all these `clients`, which are in ascending order.
    pub fn has_all(&self, site: usize, clients: &[u32]) -> bool {
        let mut own = self.clients[self.range(site)].iter();
        clients.iter().all(|client| own.find(|&other| other >= client) == Some(client))
    }

    /// A copy of some of the arcs. `sieve(site)` gives `None` to drop all of a site's arcs, or else a function from
    /// client and cost to the new cost and whether the arc stays.
    pub fn filtered<F: Fn(usize, f64) -> (f64, bool)>(&self, sieve: impl Fn(usize) -> Option<F>) -> Self {
        let mut copy = Self::with_capacity(self.sites(), self.len().min(1 << 16));
        let mut kept = 0;
        for site in 0..self.sites() {
            if let Some(sieve) = sieve(site) {
                let room = copy.clients.len().max(kept + self.range(site).len());
                copy.clients.resize(room, 0);
                copy.costs.resize(room, 0.0);
                let clients = &mut copy.clients[..];
                let costs = &mut copy.costs[..room];
                for (client, cost) in self.of(site) {
                    // Copying first and counting afterwards needs no branch.
                    let (cost, stays) = sieve(client, cost);
                    (clients[kept], costs[kept]) = (client as u32, cost);
                    kept += usize::from(stays);
                }
            }
            copy.starts.push(kept);
        }
        copy.clients.truncate(kept);
        copy.costs.truncate(kept);
        copy
    }

    /// Keeps some of the arcs. `sieve(site)` gives `None` to drop all of a site's arcs, or else a test of client and cost.
    pub fn retain<F: Fn(usize, f64) -> bool>(&mut self, sieve: impl Fn(usize) -> Option<F>) {
        let mut kept = 0;
        let mut first = 0;
        let arcs = self.len();
        let clients = &mut self.clients[..];
        let costs = &mut self.costs[..arcs];
        for (site, end) in self.starts[1..].iter_mut().enumerate() {
            if let Some(stays) = sieve(site) {
                for arc in first..*end {
                    let client = clients[arc];
                    let cost = costs[arc];
                    (clients[kept], costs[kept]) = (client, cost);
                    kept += usize::from(stays(client as usize, cost));
                }
            }
            first = std::mem::replace(end, kept);
        }
        self.clients.truncate(kept);
        self.costs.truncate(kept);
    }

    pub fn sites(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn bytes(&self) -> usize {
        12 * self.len() + 8 * self.starts.len()
    }
}
