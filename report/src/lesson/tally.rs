//! What is known of a whole search, however little of it the log keeps.

use std::collections::HashMap;

use wasteloc_solver::events::{Decision, Event, Fate, Network, Step};

#[derive(Clone, Debug, Default)]
pub(super) struct Tally {
    pub visited: usize,
    pub incumbents: usize,
    pub fixings: usize,
    pub cuts: usize,
    /// Each set of incinerator sites that a branching made.
    pub clusters: Vec<Cluster>,
    fates: Vec<(Fate, usize)>,
    /// For each tree, its newest root, and the bound with which a root was last closed.
    roots: Vec<(Network, u64, Option<f64>)>,
    /// The cluster of each open node that is in one.
    cluster_of: HashMap<u64, usize>,
    /// The cluster of the node closed last. Its children are created next.
    inherited: Option<usize>,
}

/// Some incinerator sites, and how the search under them went.
#[derive(Clone, Debug)]
pub(super) struct Cluster {
    /// Empty if only the count has been branched on so far.
    pub sites: Vec<usize>,
    /// The least and most stations, if a branching above has limited them.
    pub count: Option<(usize, usize)>,
    /// The node at its top.
    pub node: u64,
    pub nodes: usize,
    /// The top node's fate and bound, or `Unfinished` if any node below is.
    pub ending: (Fate, f64),
}

impl Tally {
    /// How many nodes ended this way.
    pub fn ended(&self, fate: Fate) -> usize {
        self.fates.iter().find(|entry| entry.0 == fate).map_or(0, |entry| entry.1)
    }

    /// The sum over the trees of what their roots proved. After a restart, it is the new root that counts.
    pub fn root_bound(&self) -> Option<f64> {
        self.roots.iter().filter_map(|&(_, _, bound)| bound).reduce(|a, b| a + b)
    }

    pub fn add(&mut self, event: &Event) {
        match event.step {
            Step::Created { parent: None, .. } => self.plant(event.network, event.node),
            Step::Created { ref decision, .. } => self.create(event.network, event.node, decision),
            Step::Visited => self.visited += 1,
            Step::Incumbent { .. } => self.incumbents += 1,
            Step::ColumnsGenerated { cuts, .. } => self.cuts += cuts,
            Step::Fixed { .. } => self.fixings += 1,
            Step::Closed { fate, bound, .. } => self.close(event.node, fate, bound),
            _ => {}
        }
    }

    /// A tree's second root takes the place of its first, and opens the question of the incinerator again.
    fn plant(&mut self, network: Network, node: u64) {
        let Some(root) = self.roots.iter_mut().find(|root| root.0 == network) else {
            return self.roots.push((network, node, None));
        };
        root.1 = node;
        if network == Network::Waste {
            self.clusters.clear();
        }
    }

    fn create(&mut self, network: Network, node: u64, decision: &Decision) {
        let above = self.inherited.map(|cluster| &self.clusters[cluster]);
        let sites_above = above.map_or(&[][..], |above| &above.sites);
        let narrowed = match *decision {
            Decision::Incinerator { ref sites } => Some((sites.clone(), above.and_then(|above| above.count))),
            Decision::Count { least, most } if network == Network::Waste && sites_above.len() != 1 => {
                Some((sites_above.to_vec(), Some((least, most))))
            }
            _ => None,
        };
        let mut cluster = self.inherited;
        if let Some((sites, count)) = narrowed {
            cluster = Some(self.clusters.len());
            self.clusters.push(Cluster { sites, count, node, nodes: 0, ending: (Fate::Unfinished, 0.0) });
        }
        if let Some(cluster) = cluster {
            self.clusters[cluster].nodes += 1;
            self.cluster_of.insert(node, cluster);
        }
    }

    fn close(&mut self, node: u64, fate: Fate, bound: f64) {
        match self.fates.iter_mut().find(|entry| entry.0 == fate) {
            Some(entry) => entry.1 += 1,
            None => self.fates.push((fate, 1)),
        }
        if let Some(root) = self.roots.iter_mut().find(|root| root.1 == node) {
            root.2 = Some(if fate == Fate::Infeasible { f64::INFINITY } else { bound });
        }
        self.inherited = self.cluster_of.remove(&node);
        if let Some(cluster) = self.inherited.map(|cluster| &mut self.clusters[cluster])
            && (cluster.node == node || fate == Fate::Unfinished)
        {
            cluster.ending = (fate, bound);
        }
    }
}
