//! The data of a facility problem, which no node changes.

mod arcs;
mod curvature;
mod quota;
mod rewards;
mod sinks;
mod transfers;

use std::ops::Range;
use std::sync::Arc;

use wasteloc_model::{Choice, Facility, most_load};

use crate::events::{Decision, Network};
use crate::rounding::Rounding;
use crate::search::Outline;
pub(crate) use arcs::Arcs;
pub(crate) use curvature::Curvature;
pub(crate) use quota::{Count, Quota};
pub(crate) use rewards::Rewards;
pub(crate) use sinks::{Shipment, Sinks, with_least_allowance};
pub(crate) use transfers::Transfers;

/// The most items that a knapsack swaps in and out, each of which is one more term in its sums.
pub(crate) const KNAPSACK_CORE: usize = 64;

/// The sites of one kind have a count of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Level {
    /// The sites that only clients use: stations, centres, or the plants of a network that has no stations.
    First,
    /// The plants behind stations.
    Second,
}

impl Level {
    pub const BOTH: [Self; 2] = [Self::First, Self::Second];
}

/// A facility problem. No cost or reward is negative. Clones share the large tables.
///
/// A **place** that can be built at several sizes is one site for each, side by side and the largest first. Only one of
/// them may open.
#[derive(Clone)]
pub(crate) struct Problem {
    pub network: Network,
    /// What the first level's sites are, for events.
    pub facility: Facility,
    /// For each client, what it takes of a site's capacity.
    pub demand: Vec<f64>,
    /// For each client, its number in events.
    pub client_ids: Vec<usize>,
    /// For each site, its place, which is its number in events. They ascend within each level.
    pub place_of: Vec<usize>,
    /// For each site, the cost of opening it.
    pub fixed_cost: Vec<f64>,
    pub capacity: Vec<f64>,
    /// For each site, what it takes of its level's budget.
    pub outlay: Vec<f64>,
    /// For each site, what is decided from the outset.
    pub choices: Vec<Choice>,
    /// An arc to a station includes the cheapest way on from there.
    pub arcs: Arc<Arcs>,
    /// For each [`Level`], how many of its sites may open.
    pub counts: [Count; 2],
    /// For each [`Level`], the most that its open sites' outlays may come to. It may be infinite.
    pub budgets: [f64; 2],
    /// The sites of each place that has several sizes.
    pub sized_places: Vec<Range<usize>>,
    /// One for each such place that must open.
    pub quotas: Vec<Quota>,
    /// Between sites of the first level.
    pub rewards: Option<Arc<Rewards>>,
    /// A reward that every solution earns.
    pub rebate: f64,
    /// The ways from the first level to the second, if there is one.
    pub transfers: Option<Arc<Transfers>>,
    /// A place may have a site open on only one level.
    pub exclusive: bool,
    /// A client may be divided among sites.
    pub split: bool,
    /// Every cost is a whole number.
    pub integral: bool,
}

impl Problem {
    /// A problem of one level, in which any number of sites may open. Set the fields that differ.
    pub fn new(network: Network, demand: Vec<f64>, fixed_cost: Vec<f64>, arcs: Arcs) -> Self {
        let sites = fixed_cost.len();
        Self {
            network,
            facility: Facility::Station,
            client_ids: (0..demand.len()).collect(),
            demand,
            place_of: (0..sites).collect(),
            fixed_cost,
            capacity: vec![f64::INFINITY; sites],
            outlay: vec![0.0; sites],
            budgets: [f64::INFINITY; 2],
            rebate: 0.0,
            split: false,
            choices: vec![Choice::Free; sites],
            arcs: Arc::new(arcs),
            counts: [Count::up_to(sites), Count::up_to(0)],
            sized_places: Vec::new(),
            quotas: Vec::new(),
            rewards: None,
            transfers: None,
            exclusive: false,
            integral: false,
        }
    }

    pub fn sites(&self) -> usize {
        self.choices.len()
    }

    pub fn clients(&self) -> usize {
        self.demand.len()
    }

    /// The sites from this one on are the second level.
    pub fn first_plant(&self) -> usize {
        self.transfers.as_ref().map_or(self.sites(), |transfers| transfers.first_plant())
    }

    pub fn sites_on(&self, level: Level) -> Range<usize> {
        match level {
            Level::First => 0..self.first_plant(),
            Level::Second => self.first_plant()..self.sites(),
        }
    }

    pub fn level_of(&self, site: usize) -> Level {
        if site < self.first_plant() { Level::First } else { Level::Second }
    }

    /// What the sites of a level are.
    pub fn facility_on(&self, level: Level) -> Facility {
        match level {
            Level::First => self.facility,
            Level::Second => Facility::Incinerator,
        }
    }

    pub fn facility_at(&self, site: usize) -> Facility {
        self.facility_on(self.level_of(site))
    }

    /// The sites of one level at a place: one for each size.
    pub fn sites_at(&self, level: Level, place: usize) -> Range<usize> {
        let sites = self.sites_on(level);
        let places = &self.place_of[sites.clone()];
        let first = places.partition_point(|&other| other < place);
        let sizes = places[first..].iter().take_while(|&&other| other == place).count();
        sites.start + first..sites.start + first + sizes
    }

    /// A site and its other sizes.
    pub fn sizes_of(&self, site: usize) -> Range<usize> {
        let next = self.sized_places.partition_point(|sizes| sizes.end <= site);
        self.sized_places.get(next).filter(|sizes| sizes.contains(&site)).cloned().unwrap_or(site..site + 1)
    }

    /// Whether a site's place must be open, at whatever size.
    pub fn is_forced(&self, site: usize) -> bool {
        self.choices[site] == Choice::Open || self.quotas.iter().any(|quota| quota.sites.contains(&site))
    }

    /// The places of those `sites` that are of one kind, for events: in ascending order, and each once.
    pub fn places(&self, facility: Facility, sites: &[usize]) -> Vec<usize> {
        let of_kind = sites.iter().filter(|&&site| self.facility_at(site) == facility);
        let mut places: Vec<usize> = of_kind.map(|&site| self.place_of[site]).collect();
        places.sort_unstable();
        places.dedup();
        places
    }

    /// The facility that a plan lists as open in this network, apart from its incinerators.
    pub fn listed_facility(&self) -> Facility {
        if self.network == Network::Recycling { Facility::Centre } else { Facility::Station }
    }

    /// A range of counts as one side of a branching, for events.
    pub fn decision(&self, level: Level, Count { least, most }: Count) -> Decision {
        match self.facility_on(level) {
            Facility::Incinerator => Decision::Incinerators { least, most },
            _ => Decision::Count { least, most },
        }
    }

    pub fn rounding(&self) -> Rounding {
        Rounding::of(self.clients() + self.sites() + KNAPSACK_CORE)
    }

    pub fn outline(&self) -> Outline {
        Outline {
            network: self.network,
            floor: -self.reward_ceiling(),
            integral: self.integral,
            rounding: self.rounding(),
            size: self.arcs.len(),
        }
    }

    /// A little more than a site can take, so that whatever [fits](wasteloc_model::fits) is within it however it is added up.
    pub fn room(&self, site: usize) -> f64 {
        most_load(self.capacity[site]) + 2.0 * self.load_error(site)
    }

    /// A little more than a level may spend, in the same way.
    pub fn funds(&self, level: Level) -> f64 {
        self.rounding().up(most_load(self.budgets[level]))
    }

    /// What those of the `sites` that are on a level take of its budget.
    pub fn outlay_of(&self, level: Level, sites: &[usize]) -> f64 {
        sites.iter().filter(|&&site| self.level_of(site) == level).map(|&site| self.outlay[site]).sum()
    }

    /// What those of the `open` sites that are on a level leave of its budget.
    pub fn funds_left(&self, level: Level, open: &[usize]) -> f64 {
        if self.budgets[level].is_finite() { self.funds(level) - self.outlay_of(level, open) } else { f64::INFINITY }
    }

    /// How far a sum of demands near a site's capacity can be off.
    pub fn load_error(&self, site: usize) -> f64 {
        if self.capacity[site].is_finite() { self.rounding().error(self.capacity[site]) } else { 0.0 }
    }

    /// The rebate, and the reward for all pairs of `open` sites.
    pub fn reward(&self, open: &[usize]) -> f64 {
        self.rebate + self.rewards.as_ref().map_or(0.0, |rewards| rewards.total(open))
    }

    /// A reward that no solution exceeds.
    pub fn reward_ceiling(&self) -> f64 {
        let most = self.counts[Level::First].most.min(self.sites()) as f64;
        self.rebate + self.rewards.as_ref().map_or(0.0, |rewards| rewards.ceiling() * most * most / 2.0)
    }

    /// A solution that pays this much, for anything whole, cannot beat the `incumbent`.
    pub fn most_cost(&self, incumbent: f64) -> f64 {
        self.rounding().up(incumbent + self.reward_ceiling()).next_up()
    }
}

impl<T> std::ops::Index<Level> for [T; 2] {
    type Output = T;

    fn index(&self, level: Level) -> &T {
        &self[level as usize]
    }
}

impl<T> std::ops::IndexMut<Level> for [T; 2] {
    fn index_mut(&mut self, level: Level) -> &mut T {
        &mut self[level as usize]
    }
}
