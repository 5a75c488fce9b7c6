//! The running average of the Lagrangian subproblem's answers.
//!
//! Each answer opens whole sites, and serves some clients twice and others not at all. But as the prices settle, those
//! errors cancel, and the average approaches the LP's fractional solution. It guides rounding and branching.

use crate::facility::bound::Pricer;
use crate::facility::dual::relaxed::Flow;
use crate::facility::variables::Subproblem;

/// Weighted sums of the answers. Giving later ones ever more weight spares scaling the earlier ones down.
pub(super) struct Averages {
    by_site: Vec<f64>,
    /// Empty unless flows are wanted.
    by_arc: Vec<f64>,
    total_weight: f64,
}

impl Averages {
    pub fn new(node: &Subproblem, with_flows: bool) -> Self {
        let by_arc = vec![0.0; if with_flows { node.arcs.len() } else { 0 }];
        Self { by_site: vec![0.0; node.problem.sites()], by_arc, total_weight: 0.0 }
    }

    /// Gives the pricer's last answer this `share` of the average.
    pub fn record(&mut self, pricer: &Pricer, share: f64) {
        let weight = if share < 1.0 { self.total_weight * share / (1.0 - share) } else { 1.0 };
        self.total_weight += weight;
        for &slot in &pricer.picked {
            self.by_site[pricer.sites[slot]] += weight;
            if !self.by_arc.is_empty() {
                for (arc, taken) in
                    pricer.taken(slot).filter_map(|(place, taken)| Some((pricer.set.arc(place)?, taken)))
                {
                    self.by_arc[arc] += weight * taken;
                }
            }
        }
    }

    pub fn openness(&self) -> Vec<f64> {
        self.by_site.iter().map(|weight| weight / self.total_weight).collect()
    }

    pub fn flows(&self, node: &Subproblem) -> Vec<Flow> {
        let mut flows = Vec::new();
        for site in node.available().filter(|&site| !self.by_arc.is_empty() && self.by_site[site] > 0.0) {
            for arc in node.arcs.range(site).filter(|&arc| self.by_arc[arc] > 1e-3 * self.total_weight) {
                let client = node.arcs.clients[arc] as usize;
                flows.push(Flow { client, site, share: self.by_arc[arc] / self.total_weight });
            }
        }
        flows
    }
}
