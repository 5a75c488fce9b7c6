//! Escaping a dead end, when there are barely enough sites to reach every client.
//!
//! Then any swap that reaches one client strands another, and plain descent stops. So let a stranded client pay a mere
//! **penalty**, and force in a site that reaches it, whatever that costs. Penalties rise while their clients stay
//! stranded, until the search prefers to strand others. After each solution they fall again, so that it moves on.

use super::Interchange;
use crate::facility::problem::Arcs;
use crate::facility::variables::Visit;
use crate::kernels::{max, min};

/// A penalty rises by this share of the usual spread of a client's costs, and by `GROWTH` of its rise so far.
const UNIT: f64 = 0.1;
const GROWTH: f64 = 0.02;
/// After a solution, a penalty keeps this share of its rise.
const DECAY: f64 = 0.7;
/// Polishing a solution uses up as much patience as this many swaps.
const POLISHING: usize = 20;
/// A site that has moved stays put for this many steps, or one more, so that swaps do not go round in circles.
const REST: usize = 2;

impl Interchange<'_> {
    /// Searches until `patience` swaps in a row bring no better solution. Returns the best that strands nobody.
    pub(crate) fn roam(&mut self, patience: usize, visit: &Visit) -> Option<Vec<usize>> {
        let sites_of = self.node.arcs.transposed(self.best.len(), visit.stop)?;
        let (dearest, spread) = dearest_and_spread(&sites_of, self.best.len());
        let unit = UNIT * spread + 1e-9 * self.prohibitive;
        let mut rises = vec![unit; dearest.len()];
        let mut rests_until = vec![0; self.is_open.len()];
        let mut random = fastrand::Rng::with_seed(visit.id);
        let mut best = None;
        let mut best_cost = f64::INFINITY;
        let mut stranded = Vec::new();
        let mut step = 0;
        let mut deadline = patience;
        while step < deadline && !visit.stop.is_due() {
            step += 1;
            self.charge(|client| dearest[client] + rises[client]);
            stranded.clear();
            stranded.extend(self.stranded());
            if let Some(&client) = random.choice(&stranded) {
                let rested = |site: usize| rests_until[site] < step;
                let moved = self.force_in(sites_of.of(client).map(|(site, _)| site), rested);
                for site in moved.into_iter().flatten() {
                    rests_until[site] = step + REST + step % 2;
                }
                for &client in stranded.iter() {
                    rises[client] += unit + GROWTH * rises[client];
                }
                continue;
            }
            let prohibitive = self.prohibitive;
            let free = &self.node.free;
            self.charge(|_| prohibitive);
            self.descend(free, visit);
            if self.is_saving(self.cost() - best_cost) {
                (best, best_cost, deadline) = (Some(self.open.clone()), self.cost(), step + patience);
            }
            for rise in rises.iter_mut() {
                *rise *= DECAY;
            }
            self.charge(|client| dearest[client] + rises[client]);
            self.descend(free, visit);
            step += POLISHING;
        }
        best
    }

    /// Sets what each client pays if it is stranded.
    fn charge(&mut self, penalty: impl Fn(usize) -> f64) {
        for (client, charged) in self.penalties.iter_mut().enumerate() {
            *charged = penalty(client);
        }
        self.refresh();
    }

    /// Opens whichever of the closed `sites` adds least. Returns the sites that moved.
    fn force_in(&mut self, sites: impl Iterator<Item = usize>, may_move: impl Fn(usize) -> bool) -> [Option<usize>; 2] {
        let swaps = sites.filter(|&site| may_move(site)).map(|site| (site, self.best_swap(site, &may_move)));
        let least = swaps.filter(|(_, swap)| swap.change.is_finite()).min_by(|a, b| a.1.change.total_cmp(&b.1.change));
        let Some((site, swap)) = least else { return [None; 2] };
        self.swap(site, swap.leaving);
        [Some(site), swap.leaving]
    }
}

/// Each client's dearest arc, and how far above its cheapest that lies on average.
fn dearest_and_spread(sites_of: &Arcs, clients: usize) -> (Vec<f64>, f64) {
    let costs = |client: usize| sites_of.of(client).map(|(_, cost)| cost);
    let dearest: Vec<f64> = (0..clients).map(|client| costs(client).fold(0.0, max)).collect();
    let spread: f64 = dearest.iter().enumerate().map(|(client, &top)| top - costs(client).fold(top, min)).sum();
    (dearest, spread / clients as f64)
}
