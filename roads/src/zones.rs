//! Zones for local traffic and private zones, and the turns that enter them.
//!
//! For each of the two tiers, the roads and barriers of that tier or above make up zones, and the other roads fall
//! into districts between them. A zone belongs to the longest district that it touches, and is entered only from that
//! one. The others are enclaves: a driveway, a stretch that nobody tagged, a yard behind a gate. So a route pays once
//! for a zone, whatever lies within it, and nothing for leaving.

use crate::network::{Dart, Network};
use crate::rules::{Access, Setting};

const TIERS: [Access; 2] = [Access::Local, Access::Private];

/// A service road counts this many times less towards the size of a district, so that a works does not outrank a town.
const YARD_DISCOUNT: u32 = 100;

/// The tiers of zone that a turn enters, as a bit for each.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Entry(u8);

impl Entry {
    pub const NONE: Self = Self(0);

    /// What a zone for local traffic weighs. The rest of a route's weight is its remainder by this.
    pub const LEAST_WEIGHT: u64 = 1 << 40;

    /// A zone for local traffic outweighs any trip, and a private zone any number of those that a trip could meet.
    pub fn weight(self) -> u64 {
        Self::LEAST_WEIGHT * (u64::from(self.0 & 1) | u64::from(self.0 >> 1) << 10)
    }
}

/// The zones of one vehicle.
pub(crate) struct Zones {
    /// For each dart, the tiers whose zone at its head it approaches from outside.
    approaches: Vec<Entry>,
    /// For each edge in an enclave of a private zone, a junction at which the two meet. In order of edge.
    enclosed: Vec<(u32, u32)>,
    truck: usize,
}

impl Zones {
    /// For a vehicle that does not mind whom the roads are for.
    pub fn ignored(network: &Network, truck: usize) -> Self {
        Self { approaches: vec![Entry::NONE; 2 * network.edges.len()], enclosed: Vec::new(), truck }
    }

    pub fn new(network: &Network, truck: usize) -> Self {
        let mut zones = Self::ignored(network, truck);
        for (bit, tier) in TIERS.into_iter().enumerate() {
            zones.add_tier(network, tier, 1 << bit);
        }
        zones
    }

    fn add_tier(&mut self, network: &Network, tier: Access, bit: u8) {
        let truck = self.truck;
        let is_of_tier = |access| tier <= access && access < Access::Closed;
        let is_outside = |dart| network.passage(dart, truck).access < tier;
        let inside: Vec<Dart> =
            network.darts().filter(|&dart| is_of_tier(network.passage(dart, truck).access)).collect();
        let gates = network.barriers(truck).filter(|(_, barrier)| is_of_tier(barrier.access));
        let mut members: Vec<u32> = gates.map(|(junction, _)| junction).collect();
        members.extend(inside.iter().flat_map(|&dart| [network.tail(dart), network.head(dart)]));
        if members.is_empty() {
            return;
        }
        members.sort_unstable();
        members.dedup();
        let mut zones = Partition::new(network.junctions() as usize);
        for dart in inside {
            zones.join(network.tail(dart), network.head(dart));
        }

        let outer_edges = |junction| {
            let exits = network.exits(junction).iter();
            exits.filter(|&&exit| is_outside(exit) || is_outside(exit.reversed())).map(|exit| exit.edge())
        };
        let mut districts = Partition::new(network.edges.len());
        for junction in (0..network.junctions()).filter(|&junction| network.barrier(junction, truck).access < tier) {
            let mut edges = outer_edges(junction);
            let Some(first) = edges.next() else { continue };
            edges.for_each(|edge| districts.join(first, edge));
        }
        let mut lengths = vec![0_u64; network.edges.len()];
        for (number, edge) in (0..).zip(&network.edges) {
            let discount = if edge.road.setting == Setting::Yard { YARD_DISCOUNT } else { 1 };
            lengths[districts.find(number) as usize] += u64::from(edge.centimetres / discount);
        }

        // For each zone, the length of the district that it belongs to.
        let mut longest = vec![0; network.junctions() as usize];
        for &junction in &members {
            let longest = &mut longest[zones.find(junction) as usize];
            *longest =
                outer_edges(junction).map(|edge| lengths[districts.find(edge) as usize]).fold(*longest, u64::max);
        }
        let mut enclaves = Vec::new();
        for &junction in &members {
            let entries = network.exits(junction).iter().map(|exit| exit.reversed());
            for entry in entries.filter(|&entry| is_outside(entry)) {
                let district = districts.find(entry.edge());
                if lengths[district as usize] == longest[zones.find(junction) as usize] {
                    self.approaches[entry.index()].0 |= bit;
                } else if tier == Access::Private {
                    enclaves.push((district, junction));
                }
            }
        }
        if !enclaves.is_empty() {
            enclaves.sort_unstable();
            let border = |edge| {
                let at = enclaves.binary_search_by_key(&districts.find(edge), |enclave| enclave.0).ok()?;
                Some((edge, enclaves[at].1))
            };
            self.enclosed = (0..network.edges.len() as u32).filter_map(border).collect();
        }
    }

    /// What a vehicle enters by turning from one dart into the next.
    pub fn entry(&self, network: &Network, from: Dart, to: Dart) -> Entry {
        let approach = self.approaches[from.index()];
        if approach == Entry::NONE || to == from.reversed() {
            return Entry::NONE;
        }
        let barrier = network.barrier(network.tail(to), self.truck);
        let access = network.passage(to, self.truck).access.max(barrier.access);
        let tiers = TIERS.into_iter().enumerate().map(|(bit, tier)| u8::from(access >= tier) << bit);
        Entry(approach.0 & tiers.sum::<u8>())
    }

    /// What each way of turning into `exit` enters.
    fn entries(&self, network: &Network, exit: Dart) -> impl Iterator<Item = Entry> {
        let others = network.exits(network.tail(exit)).iter().filter(move |&&other| other != exit);
        let arrivals = others.map(|other| other.reversed()).filter(|&from| network.is_usable(from, self.truck));
        arrivals.map(move |from| self.entry(network, from, exit))
    }

    /// The most that a vehicle may enter by taking `exit`, if its way in is not known.
    pub fn entry_by(&self, network: &Network, exit: Dart) -> Entry {
        self.entries(network, exit).max().unwrap_or_default()
    }

    /// Whether any zone is approached at a junction.
    pub fn begin_at(&self, network: &Network, junction: u32) -> bool {
        network.exits(junction).iter().any(|exit| self.approaches[exit.reversed().index()] != Entry::NONE)
    }

    /// Whether what a vehicle enters at a junction depends on its way in.
    pub fn depend_on_way_in(&self, network: &Network, junction: u32) -> bool {
        let differs = |&exit: &Dart| {
            network.is_usable(exit, self.truck)
                && self.entries(network, exit).min() != self.entries(network, exit).max()
        };
        self.begin_at(network, junction) && network.exits(junction).iter().any(differs)
    }

    /// If a private zone shuts off the district of an edge, a junction at which the two meet.
    pub fn enclosing(&self, edge: u32) -> Option<u32> {
        self.enclosed.binary_search_by_key(&edge, |enclosed| enclosed.0).ok().map(|at| self.enclosed[at].1)
    }
}

/// Disjoint sets, with path halving.
struct Partition(Vec<u32>);

impl Partition {
    fn new(size: usize) -> Self {
        Self((0..size as u32).collect())
    }

    fn find(&mut self, mut member: u32) -> u32 {
        while self.0[member as usize] != member {
            let grandparent = self.0[self.0[member as usize] as usize];
            self.0[member as usize] = grandparent;
            member = grandparent;
        }
        member
    }

    fn join(&mut self, one: u32, other: u32) {
        let roots = [self.find(one), self.find(other)];
        self.0[roots[0].max(roots[1]) as usize] = roots[0].min(roots[1]);
    }
}
