//! Relaxations: easier problems whose optimum is a bound for a node.
//!
//! Both let sites be partly open. [`simplex`] solves that linear program directly, and [`lagrangian`] approaches
//! it from the dual side. Either can solve every model alone.

mod averages;
mod knapsack;
mod lagrangian;
mod lp;
mod prices;
mod pricing;
mod reduced_costs;
mod simplex;
mod tangent;
mod working_set;

pub(super) use reduced_costs::ReducedCosts;

use super::Visit;
use super::propagate::Infeasible;
use super::subproblem::Subproblem;
use crate::{DispersionBound, Options, Relaxation};

/// A way to bound a node. Where there are rewards, the node's count of open sites is fixed.
trait Relax {
    /// Bounds `node`, whose sites cost `fixed_cost` to open. It may start from `warm`, and updates it.
    fn bound(
        &self,
        node: &Subproblem,
        fixed_cost: &[f64],
        warm: &mut Warm,
        effort: Effort,
        visit: &mut Visit,
    ) -> Result<Relaxed, Infeasible>;
}

/// How hard to try, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Effort {
    /// A rough idea, for choosing a branch.
    Probe,
    /// Enough to prune if that is easy.
    Glance,
    /// An ordinary node, which starts near its parent's answer.
    Node,
    /// A node below a hard root.
    HardNode,
    /// A root, where all that is gained is inherited by the whole tree.
    Root,
    /// A root again, when its answer foretells a large tree.
    HardRoot,
}

/// Where a relaxation starts. Any values are valid; good ones save time.
#[derive(Clone, Debug, Default)]
pub(crate) struct Warm {
    /// For each client, its price. Empty if there is none yet.
    pub multipliers: Vec<f64>,
    /// For each site, its place in the point where the reward's tangent is taken. Empty if there is none yet.
    pub tangent_point: Vec<f64>,
}

impl Warm {
    /// A start near the solution that opens `open`: each client's price lies between its best and next best choice.
    pub(super) fn near(node: &Subproblem, open: &[usize]) -> Self {
        let mut choices: Vec<[f64; 2]> = node.domain.fallback.iter().map(|&cost| [cost, f64::INFINITY]).collect();
        let mut tangent_point = vec![0.0; node.problem.sites()];
        for &site in open {
            tangent_point[site] = 1.0;
            for (client, cost) in node.arcs.of(site) {
                let [best, next] = choices[client];
                choices[client] = [best.min(cost), next.min(best.max(cost))];
            }
        }
        let price = |&[best, next]: &[f64; 2]| if next.is_finite() { best + 0.3 * (next - best) } else { best };
        Self { multipliers: choices.iter().map(price).collect(), tangent_point }
    }
}

/// The share of a client's demand that goes to a site.
#[derive(Clone, Copy, Debug)]
pub(super) struct Flow {
    pub client: usize,
    pub site: usize,
    pub share: f64,
}

/// A relaxation's answer.
pub(super) struct Relaxed {
    /// No solution of the node costs less. Minus infinity if the relaxation failed.
    pub bound: f64,
    /// For each site, how far it is open.
    pub openness: Vec<f64>,
    /// The assignments in use. They may be left out where no capacity can bind.
    pub flows: Vec<Flow>,
    /// The answer itself, if nothing in it is fractional.
    pub whole: Option<Whole>,
    pub reduced_costs: Option<ReducedCosts>,
}

/// A relaxation's answer that is a solution too.
#[derive(Default)]
pub(super) struct Whole {
    pub open: Vec<usize>,
    pub site_of: Vec<Option<usize>>,
}

/// Whether the options choose the Lagrangian relaxation. It is the faster at every size measured, so `Auto` does,
/// except for the pairwise bound, which is a linear program's device.
pub(super) fn uses_multipliers(options: &Options) -> bool {
    match options.relaxation {
        Relaxation::Auto => options.dispersion_bound == DispersionBound::Tangents,
        Relaxation::Simplex => false,
        Relaxation::Lagrangian => true,
    }
}

/// Bounds a node with the relaxation that the options choose.
pub(super) fn relax(
    node: &Subproblem,
    warm: &mut Warm,
    effort: Effort,
    visit: &mut Visit,
) -> Result<Relaxed, Infeasible> {
    let method: &dyn Relax = if uses_multipliers(visit.options) { &lagrangian::Lagrangian } else { &simplex::Simplex };
    let vacancies = node.vacancies();
    if node.problem.rewards.is_none() || vacancies.least == vacancies.most {
        return method.bound(node, &node.problem.fixed_cost, warm, effort, visit);
    }

    // Tangents need a fixed count, and this node has a range. Pad any of its solutions with more sites, up to the
    // most allowed: hauls get no dearer and rewards no smaller. So it is a relaxation to open the most, and
    // charge for only the cheapest few that must open anyway.
    let mut padded = node.clone();
    let mut fixed_cost = node.problem.fixed_cost.clone();
    let mut charges: Vec<f64> = node.free.iter().map(|&site| std::mem::take(&mut fixed_cost[site])).collect();
    charges.sort_unstable_by(f64::total_cmp);
    padded.domain.constant += charges[..vacancies.least].iter().sum::<f64>();
    padded.domain.count.least = padded.domain.count.most;
    let effort = if effort == Effort::Probe { effort } else { Effort::Glance };
    let relaxed = method.bound(&padded, &fixed_cost, warm, effort, visit)?;
    Ok(Relaxed { whole: None, reduced_costs: None, ..relaxed })
}
