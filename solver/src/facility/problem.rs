//! The data of a facility problem.

use std::sync::Arc;

use wasteloc_model::{Choice, most_load};

use super::arcs::Arcs;
use super::count::{Count, Quota};
use super::rewards::Rewards;
use super::sinks::Sinks;
use crate::events::{Decision, Network};
use crate::rounding::Rounding;
use crate::search::Outline;

/// The most items that a knapsack swaps in and out, each of which is one more term in its sums.
pub(super) const KNAPSACK_CORE: usize = 64;

/// A tree that takes less work than this, about a tenth of a second, is not worth a restart or a neighbourhood search.
pub(super) const SMALL_TREE: u64 = 100_000_000;
/// A root under column generation takes about this much work, times the square of the number of clients.
const MASTER_WORK: u64 = 4_000;

/// A facility problem. No cost or reward is negative. Clones share the large tables.
///
/// A **place** that can be built at several sizes is one site for each, under a quota that lets only one of them open.
/// The first sites are the places themselves, at their largest. Smaller sizes follow, and last the gates of any sinks.
#[derive(Clone)]
pub(crate) struct Problem {
    pub network: Network,
    /// For each client, what it takes of a site's capacity.
    pub demand: Vec<f64>,
    /// For each client, its number in events.
    pub client_ids: Vec<usize>,
    /// For each site, its place, which is its number in events.
    pub place_of: Vec<usize>,
    /// For each site, the cost of opening it.
    pub fixed_cost: Vec<f64>,
    pub capacity: Vec<f64>,
    /// For each site, what is decided from the outset.
    pub choices: Vec<Choice>,
    pub arcs: Arc<Arcs>,
    pub count: Count,
    pub quotas: Vec<Quota>,
    pub rewards: Option<Arc<Rewards>>,
    pub sinks: Option<Arc<Sinks>>,
    /// Every cost is a whole number.
    pub integral: bool,
    /// Sites may share a client. Such a problem can only be [appraised](super::appraisal).
    pub divisible: bool,
}

impl Problem {
    /// A problem in which any number of sites may open. Set the fields that differ.
    pub fn new(network: Network, demand: Vec<f64>, fixed_cost: Vec<f64>, arcs: Arcs) -> Self {
        let sites = fixed_cost.len();
        Self {
            network,
            client_ids: (0..demand.len()).collect(),
            demand,
            place_of: (0..sites).collect(),
            fixed_cost,
            capacity: vec![f64::INFINITY; sites],
            choices: vec![Choice::Free; sites],
            arcs: Arc::new(arcs),
            count: Count { least: 0, most: sites },
            quotas: Vec::new(),
            rewards: None,
            sinks: None,
            integral: false,
            divisible: false,
        }
    }

    /// Adds a site, whose arcs are the caller's business.
    pub fn add_site(&mut self, place: usize, fixed_cost: f64, capacity: f64, choice: Choice) {
        self.place_of.push(place);
        self.fixed_cost.push(fixed_cost);
        self.capacity.push(capacity);
        self.choices.push(choice);
    }

    pub fn place_count(&self) -> usize {
        self.place_of.iter().enumerate().take_while(|(site, place)| site == *place).count()
    }

    pub fn sites(&self) -> usize {
        self.choices.len()
    }

    pub fn clients(&self) -> usize {
        self.demand.len()
    }

    pub fn rounding(&self) -> Rounding {
        Rounding::of(self.clients() + self.sites() + KNAPSACK_CORE)
    }

    pub fn outline(&self) -> Outline {
        let (floor, rounding) = (-self.reward_ceiling(), self.rounding());
        let restart_after = SMALL_TREE + MASTER_WORK * (self.clients() as u64).pow(2);
        Outline {
            network: self.network,
            floor,
            integral: self.integral,
            rounding,
            size: self.arcs.len(),
            restart_after,
        }
    }

    /// A little more than a site can take, so that whatever [fits](wasteloc_model::fits) is within it however it is added up.
    pub fn room(&self, site: usize) -> f64 {
        most_load(self.capacity[site]) + 2.0 * self.doubt(site)
    }

    /// How far a sum of demands near a site's capacity can be off.
    pub fn doubt(&self, site: usize) -> f64 {
        if self.capacity[site].is_finite() { self.rounding().error(self.capacity[site]) } else { 0.0 }
    }

    /// The reward for all pairs of `open` sites.
    pub fn reward(&self, open: &[usize]) -> f64 {
        self.rewards.as_ref().map_or(0.0, |rewards| rewards.total(open))
    }

    /// A reward that no solution exceeds.
    pub fn reward_ceiling(&self) -> f64 {
        let most = self.count.most.min(self.sites()) as f64;
        self.rewards.as_ref().map_or(0.0, |rewards| rewards.ceiling() * most * most / 2.0)
    }

    /// A solution that pays this much, for anything, cannot beat the `incumbent`.
    pub fn most_cost(&self, incumbent: f64) -> f64 {
        self.rounding().up(incumbent + self.reward_ceiling()).next_up()
    }

    /// The sites at a place: one for each size.
    pub fn sizes_at(&self, place: usize) -> &[usize] {
        self.quota_at(place).map_or(std::slice::from_ref(&self.place_of[place]), |quota| &quota.sites)
    }

    /// Whether a place must be open, at whatever size.
    pub fn is_forced(&self, place: usize) -> bool {
        self.choices[place] == Choice::Open || self.quota_at(place).is_some_and(|quota| quota.count.least > 0)
    }

    fn quota_at(&self, place: usize) -> Option<&Quota> {
        self.quotas.binary_search_by_key(&place, |quota| quota.sites[0]).ok().map(|found| &self.quotas[found])
    }

    /// How many of the sites, at the end, are the gates of sinks.
    pub fn gates(&self) -> usize {
        self.sinks.as_ref().map_or(0, |sinks| sinks.len())
    }

    /// The places of `sites`, for events: in ascending order, each once, and without gates.
    pub fn places(&self, sites: &[usize]) -> Vec<usize> {
        let proper = sites.iter().filter(|&&site| site < self.sites() - self.gates());
        let mut places: Vec<usize> = proper.map(|&site| self.place_of[site]).collect();
        places.sort_unstable();
        places.dedup();
        places
    }

    /// A range of counts as one side of a branching, for events.
    pub fn decision(&self, count: Count) -> Decision {
        let Count { least, most } = count.less(self.gates());
        Decision::Count { least, most }
    }
}
