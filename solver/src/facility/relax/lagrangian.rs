//! The Lagrangian relaxation: the tuned path.
//!
//! Drop the rule that each client j is served exactly once, and instead pay it a price, its **multiplier** λⱼ, each
//! time that it is served, after charging that price once. A real solution is unaffected, so for *any* prices
//!
//! ```text
//! L(λ) = Σ λⱼ + the least that the sites can lose at those prices
//! ```
//!
//! is a bound. The second term is easy: see [`pricing`](super::pricing). The best L(λ) equals the LP bound, and is
//! higher where capacities bind, because knapsacks are solved in whole clients.
//!
//! Good prices are found by the **volume algorithm**. A client served too seldom should have its price raised, and
//! one served too often should have it lowered. Each step starts from the best prices so far and follows a running
//! average of those errors. The running average of the answers approaches the LP's solution, and guides rounding
//! and branching.

use multiversion::multiversion;

use super::pricing::Pricer;
use super::tangent::Tangent;
use super::{Effort, Flow, ReducedCosts, Relax, Relaxed, Warm, Whole};
use crate::facility::Visit;
use crate::facility::kernels::{LANES, blend, dot, max, min, total};
use crate::facility::propagate::Infeasible;
use crate::facility::subproblem::Subproblem;
use crate::tune;

pub(super) struct Lagrangian;

/// When an ascent gives up.
struct Patience {
    most_steps: u32,
    /// Progress is judged every so many steps.
    window: u32,
    /// A window must close this share of the gap to the target.
    least_progress: f64,
    /// The weight of each new answer in the running averages, at first and at the least.
    shares: (f64, f64),
}

impl Patience {
    fn of(effort: Effort) -> Self {
        match effort {
            Effort::Probe => {
                Self { most_steps: tune("PS", 15.0) as u32, window: 100, least_progress: 0.0, shares: (0.2, 0.2) }
            }
            Effort::Glance => Self {
                most_steps: 200,
                window: tune("GW", 10.0) as u32,
                least_progress: tune("GP", 0.15),
                shares: (0.3, 0.1),
            },
            Effort::Node => Self {
                most_steps: tune("NS", 300.0) as u32,
                window: tune("NW", 20.0) as u32,
                least_progress: tune("NPR", 0.1),
                shares: (tune("NA0", 0.2), tune("NA1", 0.1)),
            },
            Effort::Root => Self {
                most_steps: 2000,
                window: tune("RW", 40.0) as u32,
                least_progress: tune("RP", 0.03),
                shares: (tune("RA0", 0.2), tune("RA1", 0.03)),
            },
        }
    }
}

impl Relax for Lagrangian {
    fn bound(
        &self,
        node: &Subproblem,
        fixed_cost: &[f64],
        warm: &mut Warm,
        effort: Effort,
        visit: &mut Visit,
    ) -> Result<Relaxed, Infeasible> {
        let mut ascent = Ascent::new(node, fixed_cost, warm, visit);
        ascent.climb(&Patience::of(effort), visit);
        if ascent.bound > ascent.worst {
            return Err(Infeasible);
        }
        let more_to_do = ascent.bound < visit.cutoff() && matches!(effort, Effort::Node | Effort::Root);
        let reduced_costs = (more_to_do && visit.options.fixing).then(|| ascent.reduced_costs(visit.cutoff()));
        visit.count(ascent.steps.into(), ascent.pricer.work);
        let flows = if more_to_do { ascent.flows() } else { Vec::new() };
        let mut openness = vec![0.0; node.problem.sites()];
        ascent
            .pricer
            .sites
            .iter()
            .zip(&ascent.openness)
            .for_each(|(&site, weight)| openness[site] = weight / ascent.total_weight);
        warm.multipliers = ascent.best;
        warm.tangent_point = ascent.tangent.map_or_else(Vec::new, Tangent::into_best_point);
        Ok(Relaxed { bound: ascent.bound, openness, flows, whole: ascent.whole, reduced_costs })
    }
}

struct Ascent<'a> {
    node: &'a Subproblem<'a>,
    fixed_cost: &'a [f64],
    pricer: Pricer,
    tangent: Option<Tangent<'a>>,
    /// The best bound so far, and its prices.
    bound: f64,
    best: Vec<f64>,
    /// The prices being tried, padded to a power of two.
    trial: Vec<f64>,
    /// For each client, its cheapest choice. No lower price is ever useful.
    cheapest: Vec<f64>,
    /// For each client, the size of a typical change in its price. A city's is far larger than a village's.
    scales: Vec<f64>,
    least_scales: Vec<f64>,
    /// For each client, 1 less the number of times that it is served: in the last answer, and on average.
    errors: Vec<f64>,
    average_errors: Vec<f64>,
    direction: Vec<f64>,
    /// For each slot, what it costs to open under the tangent being tried.
    opening: Vec<f64>,
    /// The weighted sums of the answers, by slot and by arc. Later answers weigh more.
    openness: Vec<f64>,
    usage: Vec<f64>,
    total_weight: f64,
    /// No solution of the node costs this much, so a higher bound proves that there is none.
    worst: f64,
    whole: Option<Whole>,
    steps: u32,
}

impl<'a> Ascent<'a> {
    fn new(node: &'a Subproblem<'a>, fixed_cost: &'a [f64], warm: &Warm, visit: &Visit) -> Self {
        let (clients, fallback) = (node.problem.clients(), &node.domain.fallback);
        let mut cheapest = fallback.clone();
        let mut dearest: Vec<f64> = fallback.iter().map(|&cost| if cost.is_finite() { cost } else { 0.0 }).collect();
        for (&client, &cost) in node.arcs.clients.iter().zip(&node.arcs.costs) {
            let client = client as usize;
            (cheapest[client], dearest[client]) = (min(cheapest[client], cost), max(dearest[client], cost));
        }
        let all_fixed: f64 = node.available().map(|site| fixed_cost[site]).sum();
        let worst = (node.domain.constant + dearest.iter().sum::<f64>() + all_fixed) * (1.0 + 1e-6) + 1.0;

        let start = |client: usize| match warm.multipliers.get(client) {
            Some(price) if price.is_finite() => price.clamp(cheapest[client], fallback[client]),
            _ => cheapest[client] + 0.2 * (dearest[client] - cheapest[client]),
        };
        let best: Vec<f64> = (0..clients).map(start).collect();
        let undecided = (0..clients).filter(|&client| cheapest[client] < fallback[client]).count().max(1) as f64;
        let surplus: f64 = best.iter().zip(&cheapest).map(|(price, cheapest)| price - cheapest).sum();
        let span = worst - node.domain.constant - cheapest.iter().sum::<f64>();
        let typical = (surplus / undecided).max(1e-3 * span / undecided);
        let least_scale = |client: usize| {
            let spread = dearest[client] - cheapest[client];
            if cheapest[client] < fallback[client] {
                tune("LS", 0.3) * spread.clamp(0.05 * typical, typical)
            } else {
                0.0
            }
        };
        let pricer = Pricer::new(node);
        let rewards = node.problem.rewards.as_deref();
        let mut trial = best.clone();
        trial.resize(clients.next_power_of_two(), 0.0);
        let mut ascent = Self {
            node,
            fixed_cost,
            tangent: rewards
                .map(|rewards| Tangent::new(node, rewards, &warm.tangent_point, visit.options.dispersion_bound)),
            bound: f64::NEG_INFINITY,
            best,
            trial,
            least_scales: (0..clients).map(least_scale).collect(),
            cheapest,
            scales: vec![0.0; clients],
            errors: vec![0.0; clients],
            average_errors: vec![0.0; clients],
            direction: vec![0.0; clients],
            opening: pricer.sites.iter().map(|&site| fixed_cost[site]).collect(),
            openness: vec![0.0; pricer.sites.len()],
            usage: vec![0.0; if pricer.capacitated { node.arcs.len() } else { 0 }],
            total_weight: 0.0,
            pricer,
            worst,
            whole: None,
            steps: 0,
        };
        ascent.rescale();
        ascent.rebuild();
        ascent
    }

    /// Raises the bound until it prunes or stalls.
    fn climb(&mut self, patience: &Patience, visit: &Visit) {
        let goal = visit.cutoff().min(self.worst.next_up());
        let (mut share, mut boldness, mut failures) = (patience.shares.0, tune("F0", 0.3), 0);
        let mut reach = tune("RE", 0.1) * self.scales.iter().sum::<f64>();
        self.bound = self.evaluate();
        self.record(1.0);
        self.keep_if_whole();
        let mut checkpoint = self.bound;
        let (grow, shrink, red, kappa, fmax) =
            (tune("GR", 1.3), tune("SH", 0.7), tune("RED", 3.0) as u32, tune("KA", 1.0), tune("FM", 2.0));
        while self.bound < goal
            && (self.whole.is_none() || self.tangent.is_some())
            && self.steps < patience.most_steps
            && !visit.stop.is_due()
        {
            // The step that would reach the target if the bound were linear, times the boldness.
            let gap = (visit.incumbent() - self.bound).min(reach);
            let slope = self.aim(false);
            let promise = self.tangent.as_ref().map_or(0.0, Tangent::promise);
            if self.steps.is_multiple_of(5) || slope == 0.0 {
                let held_back = self.aim(true) - slope;
                if held_back > tune("HB", 0.2) * (slope + promise) {
                    self.rebuild();
                    continue;
                }
                self.aim(false);
            }
            if slope + promise <= 1e-12 * gap {
                break;
            }
            let length = (boldness * gap / (slope + kappa * promise)).min(tune("ML", 1.0));
            advance(&mut self.trial, &self.best, length, &self.direction, &self.cheapest, &self.pricer.set.ceilings);
            if let Some(tangent) = &mut self.tangent {
                tangent.step((kappa * length).min(1.0));
            }

            let bound = self.evaluate();
            self.record(share.max(1.0 / f64::from(self.steps)));
            self.keep_if_whole();
            if bound > self.bound {
                self.accept(bound);
                failures = 0;
                if dot(&self.errors, &self.direction) >= 0.0 {
                    boldness = (boldness * grow).min(fmax);
                }
            } else {
                failures += 1;
                if failures % red == 0 {
                    boldness *= shrink;
                }
            }
            if self.steps.is_multiple_of(patience.window) {
                if self.bound - checkpoint < patience.least_progress * (goal - self.bound).min(reach) {
                    break;
                }
                checkpoint = self.bound;
                share = (share * 0.8).max(patience.shares.1);
                self.rescale();
                reach = tune("RE", 0.1) * self.scales.iter().sum::<f64>();
            }
        }
    }

    /// Sets the direction, and returns how fast the bound should rise along it.
    /// With `unfettered`, it is the direction that the prices would take if every arc were in the working set.
    fn aim(&mut self, unfettered: bool) -> f64 {
        let ceilings = if unfettered { &self.node.domain.fallback } else { &self.pricer.set.ceilings };
        aim(&mut self.direction, &self.average_errors, &self.scales, &self.best, &self.cheapest, ceilings);
        dot(&self.direction, &self.average_errors)
    }

    /// The bound at the prices being tried.
    fn evaluate(&mut self) -> f64 {
        self.steps += 1;
        let mut constant = self.node.domain.constant;
        if let Some(tangent) = &self.tangent {
            constant -= tangent.intercept();
            for (opening, &site) in self.opening.iter_mut().zip(&self.pricer.sites) {
                *opening = self.fixed_cost[site] - tangent.slopes()[site];
            }
        }
        constant + sum(&self.trial) + self.pricer.pick(&self.trial, &self.opening)
    }

    /// Gives the last answer this `share` of the running averages.
    fn record(&mut self, share: f64) {
        let weight = if share < 1.0 { self.total_weight * share / (1.0 - share) } else { 1.0 };
        self.total_weight += weight;
        self.errors.fill(1.0);
        let pricer = &self.pricer;
        for &slot in &pricer.picked {
            self.openness[slot] += weight;
            for place in pricer.taken(slot) {
                self.errors[pricer.set.clients[place] as usize] -= 1.0;
                if pricer.capacitated {
                    self.usage[pricer.set.arcs[place] as usize] += weight;
                }
            }
        }
        blend(&mut self.average_errors, share, &self.errors);
        if let Some(tangent) = &mut self.tangent {
            tangent.record(pricer.picked.iter().map(|&slot| pricer.sites[slot]), share);
        }
    }

    fn accept(&mut self, bound: f64) {
        self.bound = bound;
        let clients = self.best.len();
        self.best.copy_from_slice(&self.trial[..clients]);
        self.tangent.iter_mut().for_each(Tangent::accept);
    }

    fn rescale(&mut self) {
        for (client, scale) in self.scales.iter_mut().enumerate() {
            *scale = self.best[client] - self.cheapest[client] + self.least_scales[client];
        }
    }

    /// Makes the working set reach some way above the best prices.
    fn rebuild(&mut self) {
        let margin = if self.node.arcs.len() < tune("WS", 1500.0) as usize { f64::INFINITY } else { tune("MG", 0.3) };
        for (client, limit) in self.direction.iter_mut().enumerate() {
            *limit = (self.best[client] + margin * self.scales[client].max(f64::MIN_POSITIVE)).next_up();
        }
        self.pricer.set.rebuild(self.node, &self.direction, self.pricer.capacitated);
        self.pricer.work += 3 * self.node.arcs.len() as u64;
    }

    /// Keeps the last answer if it is a solution: it serves nobody twice, and leaves out only those who are content
    /// with their fallback.
    fn keep_if_whole(&mut self) {
        let (pricer, fallback) = (&self.pricer, &self.node.domain.fallback);
        let content = |client: usize| self.errors[client] == 1.0 && self.trial[client] >= fallback[client];
        if !(0..fallback.len()).all(|client| self.errors[client] == 0.0 || content(client)) {
            return;
        }
        let whole = self.whole.get_or_insert_with(|| Whole { open: vec![], site_of: vec![] });
        whole.open.clear();
        whole.site_of.clear();
        whole.site_of.resize(fallback.len(), None);
        for &slot in &pricer.picked {
            let site = pricer.sites[slot];
            whole.open.push(site);
            pricer.taken(slot).for_each(|place| whole.site_of[pricer.set.clients[place] as usize] = Some(site));
        }
    }

    fn flows(&self) -> Vec<Flow> {
        let mut flows = Vec::new();
        for site in self.node.available().filter(|_| self.pricer.capacitated) {
            for arc in self.node.arcs.range(site).filter(|&arc| self.usage[arc] > 1e-3 * self.total_weight) {
                flows.push(Flow {
                    client: self.node.arcs.clients[arc] as usize,
                    site,
                    share: self.usage[arc] / self.total_weight,
                });
            }
        }
        flows
    }

    /// Goes back to the best prices, and reads the reduced costs off the answer there.
    fn reduced_costs(&mut self, cutoff: f64) -> ReducedCosts {
        self.trial[..self.best.len()].copy_from_slice(&self.best);
        self.tangent.iter_mut().for_each(|tangent| tangent.step(0.0));
        let bound = self.evaluate();
        ReducedCosts::new(self.node, &mut self.pricer, &self.trial, &self.opening, bound, cutoff)
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn sum(numbers: &[f64]) -> f64 {
    let (blocks, rest) = numbers.as_chunks::<LANES>();
    total(blocks.iter().fold([0.0; LANES], |sums, block| std::array::from_fn(|lane| sums[lane] + block[lane])))
        + rest.iter().sum::<f64>()
}

/// Sets `direction` to the scaled errors, leaving out prices that are at a limit and would pass it.
#[multiversion(targets("x86_64+avx2"))]
fn aim(direction: &mut [f64], errors: &[f64], scales: &[f64], prices: &[f64], floors: &[f64], ceilings: &[f64]) {
    let n = direction.len();
    let (errors, scales, prices, floors, ceilings) =
        (&errors[..n], &scales[..n], &prices[..n], &floors[..n], &ceilings[..n]);
    for j in 0..n {
        let stuck = ((errors[j] > 0.0) & (prices[j] >= ceilings[j])) | ((errors[j] < 0.0) & (prices[j] <= floors[j]));
        direction[j] = if stuck { 0.0 } else { errors[j] * scales[j] };
    }
}

/// `trial = start + length · direction`, kept within the limits.
#[multiversion(targets("x86_64+avx2"))]
fn advance(trial: &mut [f64], start: &[f64], length: f64, direction: &[f64], floors: &[f64], ceilings: &[f64]) {
    for ((((trial, start), direction), &floor), &ceiling) in
        trial.iter_mut().zip(start).zip(direction).zip(floors).zip(ceilings)
    {
        *trial = min(max(start + length * direction, floor), ceiling);
    }
}
