//! Costing a solution of a node, and offering it to the search.
//!
//! A cost is always added up afresh from terms of one sign, never by taking one large sum from another.

use wasteloc_model::{Choice, Facility, fits, most_load};

use super::subproblem::Subproblem;
use crate::events::Step;
use crate::facility::problem::{Level, Shipment};
use crate::search::Objective;

/// A Lagrangian bound holds even for plans that spend a full facility's allowance for rounding, and ours do not. So what that allowance
/// is worth counts as a tie, up to this share of the objective.
const ALLOWANCE_TIE: f64 = 9e-10;

/// A visit to a node of a facility problem.
pub(crate) type Visit<'a> = crate::search::Visit<'a, Solution>;

/// Which sites are open, and who goes where.
#[derive(Clone, Debug, Default)]
pub(crate) struct Solution {
    /// In ascending order.
    pub open: Vec<usize>,
    /// For each client, its site, or `None` for the fallback that it began with. If it is divided, that of its largest share.
    pub site_of: Vec<Option<usize>>,
    /// The shares of the clients that are divided, in order of client.
    pub divided: Vec<Share>,
    /// The places of its incinerators, in ascending order.
    pub incinerators: Vec<usize>,
    /// Where the sites send their loads, if there are sinks. Each sink is one of `incinerators`.
    pub shipments: Vec<Shipment>,
    /// What serving the clients costs: the objective without its constant, its fixed costs and its rewards.
    pub hauls: f64,
    /// The capacities that its flows fill, each at the price of a further unit.
    pub worth_of_capacity: f64,
}

/// The part of a client that a site serves, or with no site, its fallback.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Share {
    pub client: usize,
    pub site: Option<usize>,
    pub part: f64,
}

impl Solution {
    /// The shares of all the clients, in order.
    pub fn shares(&self) -> impl Iterator<Item = Share> {
        let mut divided = self.divided.iter().copied().peekable();
        let mut next = 0;
        std::iter::from_fn(move || {
            let whole = || Some(Share { client: next, site: *self.site_of.get(next)?, part: 1.0 });
            let share = divided.next_if(|share| share.client <= next).or_else(whole)?;
            next = share.client + 1;
            Some(share)
        })
    }

    /// Each mention of a client's site, with that client.
    fn sites_mut(&mut self) -> impl Iterator<Item = (usize, &mut Option<usize>)> {
        self.site_of.iter_mut().enumerate().chain(self.divided.iter_mut().map(|share| (share.client, &mut share.site)))
    }
}

/// What may be a solution, in one node's terms: for each client the site of an arc in play, or `None` for its fallback.
/// Where clients may be split only its open sites count, since the best shares follow from them.
#[derive(Clone, Default)]
pub(crate) struct Proposal {
    /// It includes the sites fixed open.
    pub open: Vec<usize>,
    pub site_of: Vec<Option<usize>>,
}

impl Subproblem<'_> {
    /// Opens `open`, and sends each client its cheapest way.
    pub fn with_nearest(&self, open: Vec<usize>) -> Proposal {
        Proposal { site_of: self.nearest(&open), open }
    }

    /// A solution from elsewhere in the tree, as far as this node allows it. A client whose arc is gone takes its fallback.
    pub fn project(&self, solution: &Solution) -> Proposal {
        let choices = &self.domain.choices;
        let free = solution.open.iter().copied().filter(|&site| choices[site] == Choice::Free);
        let is_in_play = |client: usize, site: usize| {
            !self.domain.assigned[client]
                && choices[site] != Choice::Closed
                && self.arcs.cost(client, site).is_some_and(f64::is_finite)
        };
        let kept = |(client, site): (usize, &Option<usize>)| site.filter(|&site| is_in_play(client, site));
        Proposal {
            open: self.domain.sites(Choice::Open).chain(free).collect(),
            site_of: solution.site_of.iter().enumerate().map(kept).collect(),
        }
    }

    /// Spells a proposal out. `None` if it breaks one of the tree's rules. The plants must be placed.
    pub fn complete(&self, proposal: &Proposal) -> Option<Solution> {
        let problem = self.problem;
        let domain = &self.domain;
        let mut open = proposal.open.clone();
        open.sort_unstable();
        if domain.has_free_plants() || !self.keeps_rules(&open) {
            return None;
        }
        let mut solution = if problem.split {
            self.divide(&open)?
        } else {
            Solution { open, site_of: proposal.site_of.clone(), ..Solution::default() }
        };
        let cost = |Share { client, site, part }| {
            Some(part * site.map_or(Some(domain.fallback[client]), |site| self.arcs.cost(client, site))?)
        };
        solution.hauls = solution.shares().map(cost).sum::<Option<f64>>().filter(|hauls| hauls.is_finite())?;
        for (client, site) in solution.sites_mut() {
            *site = site.or(domain.fallback_site[client].map(|site| site as usize));
        }
        let loads = self.loads(&solution);
        if !solution.open.iter().all(|&site| fits(loads[site], problem.capacity[site])) {
            return None;
        }
        if let Some(sinks) = domain.sinks() {
            let (shipments, worth) = sinks.transport(&loads, problem.rounding())?;
            solution.hauls += sinks.cost(&shipments);
            solution.shipments = shipments;
            solution.worth_of_capacity = solution.worth_of_capacity.max(worth);
        }
        Some(solution)
    }

    /// `open` is in ascending order.
    fn keeps_rules(&self, open: &[usize]) -> bool {
        let problem = self.problem;
        let rules = &self.domain.rules;
        let has_two_sizes = |pair: &[usize]| problem.sizes_of(pair[0]).contains(&pair[1]);
        let is_affordable = |level: Level| fits(problem.outlay_of(level, open), problem.budgets[level]);
        rules.count.contains(open.partition_point(|&site| site < problem.first_plant()))
            && rules.quotas.iter().all(|quota| quota.is_met(open))
            && Level::BOTH.into_iter().all(is_affordable)
            && !open.windows(2).any(has_two_sizes)
    }

    /// All that a solution pays, and its reward.
    pub fn cost_and_reward(&self, solution: &Solution) -> (f64, f64) {
        let fixed: f64 = solution.open.iter().map(|&site| self.problem.fixed_cost[site]).sum();
        (self.domain.constant + solution.hauls + fixed, self.problem.reward(&solution.open))
    }

    /// Offers a proposal to the search, if it is feasible. Returns its objective, which is otherwise infinite.
    pub fn offer(&self, proposal: &Proposal, heuristic: bool, visit: &mut Visit) -> Objective {
        let Some(mut solution) = self.complete(proposal) else { return Objective::NONE };
        self.cut_to_size(&mut solution);
        self.offer_solution(solution, heuristic, visit)
    }

    /// Offers what a heuristic found in a `view` of this node, which may be narrower or have other costs. Returns its objective.
    pub fn offer_from(&self, view: &Subproblem, mut proposal: Proposal, visit: &mut Visit) -> f64 {
        for (client, site) in proposal.site_of.iter_mut().enumerate() {
            let fallback = view.domain.fallback_site[client];
            if site.is_none() && fallback != self.domain.fallback_site[client] {
                *site = fallback.map(|site| site as usize);
            }
        }
        self.offer(&proposal, true, visit).value
    }

    /// Offers a solution that is known to be feasible, of this node or of one with the same rules and plants.
    pub fn offer_solution(&self, mut solution: Solution, heuristic: bool, visit: &mut Visit) -> Objective {
        let objective = self.objective(&solution, visit);
        if !visit.would_accept(objective.value) {
            return objective;
        }
        let mut tidied =
            if self.close_idle_sites(&mut solution) { self.objective(&solution, visit) } else { objective };
        let allowance = most_load(solution.worth_of_capacity) - solution.worth_of_capacity;
        tidied.cutoff -= allowance.min(ALLOWANCE_TIE * tidied.value.abs());
        let problem = self.problem;
        solution.incinerators = problem.places(Facility::Incinerator, &solution.open);
        solution.incinerators.extend(&self.domain.rules.destinations);
        visit.offer(tidied, solution, |solution| Step::Incumbent {
            objective: tidied.value,
            incinerator: solution.incinerators.first().copied(),
            incinerators: solution.incinerators.clone(),
            open: problem.places(problem.listed_facility(), &solution.open),
            heuristic,
        });
        objective
    }

    fn objective(&self, solution: &Solution, visit: &Visit) -> Objective {
        let (cost, reward) = self.cost_and_reward(solution);
        visit.outline.objective(cost, reward)
    }

    /// For each site, the demand that it serves. It is added up in order of client, as the independent check does, so the
    /// two agree to the last bit.
    fn loads(&self, solution: &Solution) -> Vec<f64> {
        let mut loads = vec![0.0; self.problem.sites()];
        for share in solution.shares() {
            if let Some(site) = share.site {
                loads[site] += share.part * self.problem.demand[share.client];
            }
        }
        loads
    }

    /// Builds each place of the first level at the cheapest size that holds its load, among those that the rules allow.
    fn cut_to_size(&self, solution: &mut Solution) {
        let problem = self.problem;
        if problem.sized_places.is_empty() {
            return;
        }
        let loads = self.loads(solution);
        let allowed = &self.domain.rules.choices;
        let cheapest_size = |site: usize| {
            let is_free = problem.level_of(site) == Level::First && allowed[site] == Choice::Free;
            let suits =
                |&size: &usize| is_free && allowed[size] == Choice::Free && fits(loads[site], problem.capacity[size]);
            problem.sizes_of(site).rev().find(suits).unwrap_or(site)
        };
        let open: Vec<usize> = solution.open.iter().map(|&site| cheapest_size(site)).collect();
        if open == solution.open || !self.keeps_rules(&open) {
            return;
        }
        let before = std::mem::replace(&mut solution.open, open.clone());
        let resized = |site: usize| before.binary_search(&site).map_or(site, |index| open[index]);
        for (_, site) in solution.sites_mut() {
            *site = site.map(resized);
        }
        for shipment in &mut solution.shipments {
            shipment.site = resized(shipment.site);
        }
    }

    /// Closes each site of the first level that serves nobody, earns no more than it costs, and may close. Returns whether
    /// any did.
    fn close_idle_sites(&self, solution: &mut Solution) -> bool {
        let problem = self.problem;
        let at_first = solution.open.len();
        let mut needed: Vec<bool> = self.domain.rules.choices.iter().map(|&choice| choice == Choice::Open).collect();
        needed[problem.first_plant()..].fill(true);
        for site in solution.shares().filter_map(|share| share.site) {
            needed[site] = true;
        }
        // Closing one site lowers the others' rewards, so go round again until none closes.
        loop {
            let before = solution.open.clone();
            for &site in before.iter().filter(|&&site| !needed[site]) {
                let reward = problem.rewards.as_ref().map_or(0.0, |rewards| rewards.with(site, &solution.open));
                let others: Vec<usize> = solution.open.iter().copied().filter(|&other| other != site).collect();
                if reward <= problem.fixed_cost[site] && self.keeps_rules(&others) {
                    solution.open = others;
                }
            }
            if solution.open.len() == before.len() {
                return solution.open.len() < at_first;
            }
        }
    }
}
