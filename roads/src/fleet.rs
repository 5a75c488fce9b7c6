//! How each kind of vehicle serves the sites, and what must be said of that.

use wasteloc_model::{Distances, Notice, Site};

use crate::doubts;
use crate::network::{Dart, Network};
use crate::obstacles::{Paths, Trespass};
use crate::rules::{Access, Profile, Setting};
use crate::snap::Snap;
use crate::zones::Zones;

/// One vehicle's view of the network, and where the sites join it.
pub(crate) struct Fleet {
    pub truck: usize,
    /// What messages call it.
    pub name: String,
    pub profile: Profile,
    pub bans: Vec<Vec<Dart>>,
    pub zones: Zones,
    pub snaps: Vec<Option<Snap>>,
}

impl Fleet {
    /// Warnings for the sites that it joins far from their nearest road, or reaches only by leave.
    pub fn doubts(&self, network: &Network, sites: &[Site], candidates: &[Vec<Snap>]) -> Vec<Notice> {
        let mut warnings = Vec::new();
        let borders: Vec<_> = self.snaps.iter().flatten().map(|snap| self.zones.enclosing(snap.edge)).collect();
        // If all sites are behind the same gate, no route passes it.
        let are_apart = borders.windows(2).any(|pair| pair[0] != pair[1]);
        for ((site, near), snap) in sites.iter().zip(candidates).zip(&self.snaps) {
            let Some(snap) = *snap else { continue };
            warnings.extend(doubts::moved(&site.name, &self.name, near[0], snap));
            // A yard behind a private gate is the site's own, but a street is not.
            let is_doubtful = are_apart && snap.setting(network) == Setting::Street;
            if let Some(border) = self.zones.enclosing(snap.edge).filter(|_| is_doubtful) {
                let is_private = |&&exit: &&Dart| network.passage(exit, self.truck).access == Access::Private;
                let way = network.exits(border).iter().find(is_private).map(|&exit| network.way(exit));
                let element = way.or(network.barrier_node(border));
                warnings.extend(element.map(|element| doubts::enclosed(&site.name, &self.name, element)));
            }
        }
        warnings
    }

    /// Warnings for the sites that `table` shows to be cut off, each with what stands in the way.
    pub fn cut_off(
        &self,
        network: &Network,
        sites: &[Site],
        candidates: &[Vec<Snap>],
        table: &Distances,
        paths: &Paths,
    ) -> Vec<Notice> {
        let darts = |site: usize| {
            let nearest = || candidates[site].iter().copied().find(|snap| snap.setting(network) != Setting::Sealed);
            let positions = self.snaps[site].or_else(nearest).into_iter().flat_map(|snap| snap.positions(network));
            positions.map(|(dart, _)| dart).collect::<Vec<_>>()
        };
        let mut searches = [None, None];
        let mut search_by_paths = None;
        doubts::cut_off(sites, table, &self.name, |main, site, inward| {
            let search = searches[usize::from(inward)]
                .get_or_insert_with(|| Trespass::new(network, self.truck, &darts(main), inward));
            let obstacles = search.obstacles(&darts(site), self.profile, &self.bans);
            let Some(wider) = obstacles.is_empty().then(|| paths.network(network)).flatten() else { return obstacles };
            let way = |site| darts(site).first().map_or(Vec::new(), |&dart| wider.darts_of(network.way(dart)));
            let search = search_by_paths.get_or_insert_with(|| Trespass::new(wider, self.truck, &way(main), false));
            search.obstacles(&way(site), self.profile, &[])
        })
    }
}
