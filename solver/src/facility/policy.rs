//! How much effort a node gets, and of what kind. Nothing here bears on whether an answer is right.
//!
//! An **ascent** is a run of the volume algorithm, and the **master** is the LP of column generation. Most roots are closed by a
//! short ascent. One that is not moves on to a stronger [`Method`], which its tree inherits:
//!
//! | If | Then |
//! |---|---|
//! | Capacities bind, with many clients to a site, or placed plants fill up | The compact LP, if it beats the ascent |
//! | Capacities bind or the tree is large, with few clients to a site | Column generation |
//! | Many sites are half open | A longer ascent |
//!
//! The first two have a price in work. A tree gets one only when it has spent as much, and restarts to use it from the root
//! on, so an easy tree never pays. A root that has spent the compact LP's price needs no restart for it.
//!
//! While a station could send to a plant that is free, only the ascent applies. A node whose plants have just been placed counts
//! as a root.

use std::sync::Arc;

use super::bound::suits_site_knapsack;
use super::districts::{Districts, districts};
use super::dual::{Effort, Method, Relaxed, WarmStart};
use super::problem::Level;
use super::variables::{Domain, Subproblem, Visit};
use crate::Relaxation;

/// A node is relaxed again if fixing decided this share of it. A root takes less, since its whole tree gains.
const WORTH_AGAIN: f64 = 0.6;
const WORTH_AGAIN_AT_ROOT: f64 = 0.1;
/// So many half-open sites, by their distances from whole, foretell a large tree.
const MUCH_DOUBT: f64 = 5.0;
/// With more clients than this to a site, a master is so dense and so degenerate that the compact LP does better.
const LONGEST_PATTERNS: f64 = 15.0;
/// A compact LP of more arcs than this would take hours.
const MOST_ARCS_IN_LP: usize = 400_000;
/// A tree that takes less work than this, about a tenth of a second, is not worth a restart or a neighbourhood search.
const SMALL_TREE: u64 = 100_000_000;
/// A root takes about this much work, times the square of the number of clients: by column generation, and by the compact LP.
const MASTER_WORK: u64 = 4_000;
const LP_WORK: u64 = 50;

/// What a node inherits of the choices made above it.
#[derive(Clone, Default)]
pub(crate) struct Strategy {
    pub method: Method,
    /// The sets of sites whose counts may be branched on.
    pub districts: Districts,
    /// The root above it, within which neighbourhoods are searched.
    pub root: Option<Arc<Domain>>,
    /// How many arcs the node had where the compact LP last failed to beat the ascent.
    pub lp_failed_at: Option<usize>,
    /// Whether its root had the site knapsack. That gains more with each level of a tree, and the compact LP lacks it.
    pub has_site_knapsack: bool,
}

/// What to do with a node once it has been bounded, and its sites fixed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Next {
    /// Bound it again: it has shrunk, or there is a stronger method or a better incumbent to aim at.
    Again,
    /// The same, but only once no other node has a lower bound. By then a better incumbent may have pruned it.
    Wait,
    /// Decompose it if it has fallen apart, and otherwise bound it again.
    Decompose,
    /// Decompose it if it has fallen apart, and otherwise branch.
    Branch,
}

/// The choices for one visit, which may bound its node in several **rounds**.
pub(crate) struct Policy {
    pub strategy: Strategy,
    pub is_root: bool,
    had_free_plants: bool,
    /// As the round began: the incumbent, the bound, and whether it is the first that column generation bounds.
    incumbent: f64,
    bound: f64,
    is_first_master: bool,
    /// If the round tries the compact LP in place of an ascent, that method and the bound that it reached.
    on_trial_against: Option<(Method, f64)>,
    /// The method of the last round in which heuristics ran.
    rounded_after: Option<Method>,
}

impl Policy {
    pub fn new(strategy: Strategy, is_root: bool, domain: &Domain) -> Self {
        let had_free_plants = domain.has_free_plants();
        Self {
            strategy,
            is_root,
            had_free_plants,
            incumbent: f64::INFINITY,
            bound: f64::NEG_INFINITY,
            is_first_master: false,
            on_trial_against: None,
            rounded_after: None,
        }
    }

    /// Begins a round, and says how to bound the node in it.
    pub fn begin_round(&mut self, node: &Subproblem, warm: &WarmStart, visit: &Visit) -> (Method, Effort) {
        if self.had_free_plants && !node.domain.has_free_plants() {
            *self = Self::new(Strategy::default(), true, &node.domain);
        }
        if visit.options.relaxation == Relaxation::Simplex && self.method() != Method::Simplex && suits_lp(node) {
            self.adopt(Method::Simplex, node, visit);
        }
        if self.is_root && node.domain.has_free_plants() && visit.options.districts {
            self.strategy.districts = districts(node, Level::Second, visit.stop);
        }
        self.strategy.has_site_knapsack |=
            self.is_root && visit.options.site_knapsack && suits_site_knapsack(node, false);
        self.incumbent = visit.incumbent();
        self.bound = visit.bound();
        self.is_first_master = self.method() == Method::ColumnGeneration && !warm.has_patterns();
        (self.method(), if self.is_root { Effort::Root } else { Effort::Node })
    }

    pub fn method(&self) -> Method {
        self.strategy.method
    }

    /// Heuristics run once for each method, and after each of a root's ascents, which they give a better aim.
    pub fn wants_heuristics(&mut self, visit: &Visit) -> bool {
        let is_new = self.rounded_after.replace(self.method()) != Some(self.method());
        visit.options.heuristics && (is_new || self.is_root_ascent()) && !self.must_wait(visit)
    }

    /// Whether a search of neighbourhoods could repay its cost.
    pub fn is_large_tree(&self, visit: &Visit) -> bool {
        self.method() == Method::ColumnGeneration || visit.spent.total + visit.work().total >= SMALL_TREE
    }

    /// Ends a round in which this share of the node was `fixed`.
    pub fn end_round(&mut self, node: &Subproblem, relaxed: &Relaxed, fixed: f64, visit: &mut Visit) -> Next {
        // An ascent that has just failed to rise would fail again, whatever it aims at.
        let has_new_aim = self.is_root_ascent() && visit.incumbent() < self.incumbent && visit.bound() > self.bound;
        // A tree with no site to decide branches on assignments alone, and the ascent chooses those badly.
        let needs_lp = self.is_root && node.free.is_empty();
        if let Some((method, bound)) = self.on_trial_against.take()
            && relaxed.estimate <= bound
            && !needs_lp
        {
            self.strategy.method = method;
            if !node.domain.has_free_plants() {
                self.strategy.districts = Districts::default();
            }
            self.strategy.lp_failed_at = Some(node.arcs.len());
        }
        let has_shrunk = fixed > if self.is_root { WORTH_AGAIN_AT_ROOT } else { WORTH_AGAIN };
        if self.had_free_plants && !node.domain.has_free_plants() {
            Next::Again
        } else if self.is_first_master {
            // Cuts come next, and cost far less on the parts than on the whole.
            if self.must_wait(visit) { Next::Wait } else { Next::Decompose }
        } else if has_new_aim || has_shrunk {
            Next::Again
        } else if let Some(method) = self.stronger_method(node, relaxed, visit) {
            self.on_trial_against = (method == Method::Simplex).then_some((self.method(), relaxed.bound));
            self.adopt(method, node, visit);
            if self.must_wait(visit) { Next::Wait } else { Next::Again }
        } else {
            Next::Branch
        }
    }

    /// An easy tree is not worth the look.
    pub fn looks_for_parts(&self, visit: &Visit) -> bool {
        visit.options.decomposition && self.method() != Method::Ascent
    }

    fn is_root_ascent(&self) -> bool {
        self.is_root && !self.method().is_exact()
    }

    /// Each stage of a root under column generation costs several times the last, so it gives way to a lower bound.
    fn must_wait(&self, visit: &Visit) -> bool {
        self.is_root && self.method() == Method::ColumnGeneration && visit.bound() > visit.rival
    }

    fn adopt(&mut self, method: Method, node: &Subproblem, visit: &Visit) {
        self.strategy.method = method;
        if method.is_exact() && visit.options.districts && !node.domain.has_free_plants() {
            self.strategy.districts = districts(node, Level::First, visit.stop);
        }
    }

    /// A method that is likely to cost less than the nodes that it saves.
    fn stronger_method(&self, node: &Subproblem, relaxed: &Relaxed, visit: &mut Visit) -> Option<Method> {
        let options = visit.options;
        if self.method() == Method::ColumnGeneration || has_paths(node) {
            return None;
        }
        let has_one_level = !node.domain.has_free_plants();
        let has_master = options.column_generation && is_linear(node) && has_one_level && !node.divides_clients();
        if has_master && options.relaxation == Relaxation::ColumnGeneration {
            return Some(Method::ColumnGeneration);
        }
        let clients_squared = (node.problem.clients() as u64).pow(2);

        let is_weak = node.couples_clients() || self.method() == Method::LongAscent;
        let suits_master =
            has_master && is_weak && options.relaxation != Relaxation::Simplex && has_short_patterns(node, relaxed);
        if suits_master && claim_restart(SMALL_TREE + MASTER_WORK * clients_squared, visit) {
            return Some(Method::ColumnGeneration);
        }

        let has_better = suits_master || self.strategy.has_site_knapsack;
        let wants_lp = node.domain.sinks().is_some() || (node.is_capacitated() && !has_better);
        if wants_lp && options.relaxation == Relaxation::Auto && self.method() != Method::Simplex && suits_lp(node) {
            let price = LP_WORK * clients_squared;
            let is_due = match self.strategy.lp_failed_at {
                Some(arcs) => 2 * node.arcs.len() <= arcs,
                None => {
                    (self.is_root && visit.spent.total + visit.work().total >= price) || claim_restart(price, visit)
                }
            };
            if is_due {
                return Some(Method::Simplex);
            }
        }

        (self.is_root && self.method() == Method::Ascent && has_one_level && foretells_large_tree(node, relaxed))
            .then_some(Method::LongAscent)
    }
}

/// Whether the tree had spent this much work by its last restart. If not, it is asked to restart once it has.
fn claim_restart(price: u64, visit: &mut Visit) -> bool {
    let has_paid = visit.restart_paid >= Some(price);
    if !has_paid {
        visit.ask_for_restart(price);
    }
    has_paid
}

/// Whether a station could still send to a plant that is free.
fn has_paths(node: &Subproblem) -> bool {
    node.domain.has_free_plants() && !(node.free.is_empty() && node.open_on(Level::First).is_empty())
}

/// Whether a linear program can state the node: it has no such paths, and its sites are decided if they earn rewards.
fn is_linear(node: &Subproblem) -> bool {
    !has_paths(node) && (node.problem.rewards.is_none() || node.free.is_empty())
}

fn suits_lp(node: &Subproblem) -> bool {
    is_linear(node) && node.arcs.len() <= MOST_ARCS_IN_LP
}

fn has_short_patterns(node: &Subproblem, relaxed: &Relaxed) -> bool {
    let mut has_choice = vec![false; node.problem.clients()];
    for &client in &node.arcs.clients {
        has_choice[client as usize] = true;
    }
    let in_use: f64 = node.available().filter(|&site| node.reach[site] > 0.0).map(|site| relaxed.openness[site]).sum();
    has_choice.iter().filter(|&&has| has).count() as f64 <= LONGEST_PATTERNS * in_use
}

/// Whether many sites are half open.
pub(crate) fn foretells_large_tree(node: &Subproblem, relaxed: &Relaxed) -> bool {
    let doubt = |&site: &usize| relaxed.openness[site].min(1.0 - relaxed.openness[site]);
    node.free.iter().map(doubt).sum::<f64>() > MUCH_DOUBT
}
