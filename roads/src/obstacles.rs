//! What stands between a site that is cut off and the others: the ways, nodes and tags to look at.
//!
//! A breadth-first search that may break the rules finds the route with the fewest obstacles. The tags to blame for
//! each are found by leaving out one after another, for as long as it stays closed.

use std::cell::OnceCell;
use std::collections::VecDeque;

use crate::extract::{Element, Extract, Extras};
use crate::network::{Dart, Network};
use crate::pbf::Origin;
use crate::rules::{self, Access, Both, Profile};
use crate::watch::Watch;

const UNREACHED: u32 = u32::MAX;
/// With its paths a network is several times as large. One with more edges than this is not read again for a message.
const MOST_EDGES: usize = 1_000_000;

/// The network with its tracks and paths, which is read only if no road at all leads to some site.
pub(crate) struct Paths<'a> {
    file: Origin<'a>,
    profiles: Both<Profile>,
    watch: Watch<'a>,
    network: OnceCell<Option<Network>>,
}

impl<'a> Paths<'a> {
    pub fn new(file: Origin<'a>, profiles: Both<Profile>, watch: Watch<'a>) -> Self {
        Self { file, profiles, watch: watch.silent(), network: OnceCell::new() }
    }

    /// `None` if `roads`, the network without them, is too large, or if the reading is stopped.
    pub fn network(&self, roads: &Network) -> Option<&Network> {
        let read = || {
            let extras = Extras { places: false, paths: true };
            let mut extract = Extract::read(self.file, self.profiles, extras, self.watch).ok()?;
            Some(Network::new(&mut extract, self.watch).ok()?.0)
        };
        self.network.get_or_init(|| (roads.edges.len() <= MOST_EDGES).then(read)?).as_ref()
    }
}

/// A way or a node that stops a vehicle.
pub(crate) struct Obstacle {
    /// As in `way 12 (maxweight=7.5)`.
    pub text: String,
    /// A smaller truck would pass.
    pub is_size: bool,
}

/// The routes with the fewest obstacles from one site to everywhere, or to it from everywhere.
pub(crate) struct Trespass<'a> {
    network: &'a Network,
    truck: usize,
    inward: bool,
    /// For each dart, pointing away from the site: the obstacles up to its end, and the dart before it.
    labels: Vec<(u32, Option<Dart>)>,
}

impl<'a> Trespass<'a> {
    /// `site` holds the darts on which the site lies.
    pub fn new(network: &'a Network, truck: usize, site: &[Dart], inward: bool) -> Self {
        let mut search = Self { network, truck, inward, labels: vec![(UNREACHED, None); 2 * network.edges.len()] };
        let mut queue = VecDeque::new();
        for &dart in site {
            search.reach(dart, None, &mut queue);
        }
        while let Some(dart) = queue.pop_front() {
            for &exit in network.exits(network.head(dart)).iter().filter(|&&exit| exit != dart.reversed()) {
                search.reach(exit, Some(dart), &mut queue);
            }
        }
        search
    }

    fn reach(&mut self, dart: Dart, before: Option<Dart>, queue: &mut VecDeque<Dart>) {
        let is_obstructed = self.obstructions(dart, before).next().is_some();
        let count = before.map_or(0, |before| self.labels[before.index()].0) + u32::from(is_obstructed);
        if count < self.labels[dart.index()].0 {
            self.labels[dart.index()] = (count, before);
            if is_obstructed { queue.push_back(dart) } else { queue.push_front(dart) }
        }
    }

    fn driven(&self, dart: Dart) -> Dart {
        if self.inward { dart.reversed() } else { dart }
    }

    /// The closed barrier at the start of a dart, and its way if that is closed and was not already being driven.
    fn obstructions(&self, dart: Dart, before: Option<Dart>) -> impl Iterator<Item = Element> + use<> {
        let Self { network, truck, .. } = *self;
        let junction = network.tail(dart);
        let is_barred = before.is_some() && network.barrier(junction, truck).access == Access::Closed;
        let is_closed = !network.is_usable(self.driven(dart), truck)
            && before.is_none_or(|before| network.way(before) != network.way(dart));
        let node = is_barred.then(|| network.barrier_node(junction)).flatten();
        node.into_iter().chain(is_closed.then(|| network.way(dart)))
    }

    /// The darts from the one of `ends` that has the fewest obstacles back to the site, if any road leads there.
    fn route(&self, ends: &[Dart]) -> Option<Vec<Dart>> {
        let reached = ends.iter().copied().filter(|end| self.labels[end.index()].0 != UNREACHED);
        let end = reached.min_by_key(|end| self.labels[end.index()].0)?;
        Some(std::iter::successors(Some(end), |dart| self.labels[dart.index()].1).collect())
    }

    /// What stops the vehicle on its way to or from the site on the darts `ends`, the nearest to that site first.
    pub fn obstacles(&self, ends: &[Dart], profile: Profile, bans: &[Vec<Dart>]) -> Vec<Obstacle> {
        let Some(route) = self.route(ends) else { return Vec::new() };
        let at = |&dart: &Dart| {
            let elements = self.obstructions(dart, self.labels[dart.index()].1);
            elements.map(move |element| self.describe(element, self.driven(dart), profile))
        };
        let mut obstacles: Vec<Obstacle> = route.iter().flat_map(at).collect();
        if obstacles.is_empty() {
            let mut driven: Vec<Dart> = route.into_iter().map(|dart| self.driven(dart)).collect();
            if !self.inward {
                driven.reverse();
            }
            obstacles.push(self.broken_ban(&driven, bans));
        }
        obstacles
    }

    fn describe(&self, element: Element, dart: Dart, profile: Profile) -> Obstacle {
        // Only a one-way street is closed without its tags being kept.
        let Some(tags) = self.network.tags(element) else {
            return Obstacle { text: format!("{element} (oneway)"), is_size: false };
        };
        let stops = |tags: &_, profile| match element {
            Element::Node(_) => rules::barrier(tags, profile).access == Access::Closed,
            Element::Way(_) => rules::road(tags, [profile; 2])
                .is_some_and(|road| road.passages[0][usize::from(dart.is_backward())].access == Access::Closed),
        };
        let mut blamed = tags.clone();
        for tag in tags.iter().filter(|tag| tag.0 != "barrier") {
            let fewer: Vec<_> = blamed.iter().copied().filter(|other| other != tag).collect();
            if stops(&fewer, profile) {
                blamed = fewer;
            }
        }
        let shown: Vec<String> = blamed.iter().map(|(key, value)| format!("{key}={value}")).collect();
        Obstacle { text: format!("{element} ({})", shown.join(", ")), is_size: !stops(&tags, profile.shrunk()) }
    }

    fn broken_ban(&self, route: &[Dart], bans: &[Vec<Dart>]) -> Obstacle {
        let starting = |rest: &[Dart]| {
            let from = bans.partition_point(|ban| ban[0] < rest[0]);
            bans[from..].iter().take_while(|ban| ban[0] == rest[0]).find(|ban| rest.starts_with(ban))
        };
        let text = match (0..route.len()).find_map(|at| starting(&route[at..])) {
            Some(ban) => {
                let [from, to] = [ban[0], ban[ban.len() - 1]].map(|dart| self.network.way(dart));
                format!("the turn restriction from {from} to {to}")
            }
            None => "a one-way street or a turn restriction".to_owned(),
        };
        Obstacle { text, is_size: false }
    }
}
