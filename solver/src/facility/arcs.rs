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
        self.clients.iter().for_each(|&client| starts[client as usize + 1] += 1);
        (0..clients).for_each(|client| starts[client + 1] += starts[client]);
        let mut next = starts.clone();
        let mut swapped = Self { starts, clients: vec![0; self.len()], costs: vec![0.0; self.len()] };
        for site in 0..self.starts.len() - 1 {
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
        let range = self.range(site);
        self.clients[range.clone()].binary_search(&(client as u32)).ok().map(|at| self.costs[range.start + at])
    }

    /// Keeps the arcs for which `keep(site, client, cost)` holds. Sites for which `wanted` fails lose them all.
    pub fn retain(&mut self, wanted: impl Fn(usize) -> bool, mut keep: impl FnMut(usize, usize, f64) -> bool) {
        let (mut kept, mut first) = (0, 0);
        for site in 0..self.starts.len() - 1 {
            let end = self.starts[site + 1];
            if wanted(site) {
                for arc in first..end {
                    // Copying first and counting afterwards needs no branch.
                    let (client, cost) = (self.clients[arc], self.costs[arc]);
                    (self.clients[kept], self.costs[kept]) = (client, cost);
                    kept += usize::from(keep(site, client as usize, cost));
                }
            }
            (first, self.starts[site + 1]) = (end, kept);
        }
        self.clients.truncate(kept);
        self.costs.truncate(kept);
    }

    pub fn bytes(&self) -> usize {
        12 * self.len() + 8 * self.starts.len()
    }
}
