//! Relaxations: easier problems whose optimum is a bound for a node.
//!
//! The tuned path is the [`lagrangian`] relaxation, which gives a bound for any multipliers. Two methods look for good ones:
//! the [`volume`] algorithm is quick and stops short, and column generation, in [`master`], is slower and exact. The other
//! path is the textbook's: [`simplex`] solves the LP relaxation directly. Either path can solve every model alone.

mod answer;
mod averages;
mod cover;
mod knapsack;
mod lagrangian;
mod master;
mod multipliers;
mod pattern;
mod penalties;
mod pricing;
mod reduced_costs;
mod side_multipliers;
mod simplex;
mod subset_rows;
mod tangent;
mod volume;
mod warm;
mod working_set;

pub(super) use answer::{Effort, Flow, Relaxed};
pub(super) use lagrangian::separate;
pub(crate) use warm::Warm;

use super::domain::Regime;
use super::layout::Visit;
use super::subproblem::{Infeasible, Subproblem};
use crate::{DispersionBound, Options, Relaxation};
use lagrangian::Lagrangian;
use side_multipliers::SideMultipliers;
use tangent::Tangent;

/// Whether the options choose the Lagrangian relaxation. It is the faster at every size measured, so `Auto` does,
/// except for the pairwise bound, which is a linear program's device.
pub(super) fn uses_multipliers(options: &Options) -> bool {
    match options.relaxation {
        Relaxation::Auto => options.dispersion_bound == DispersionBound::Tangents,
        Relaxation::Simplex => false,
        Relaxation::Lagrangian | Relaxation::ColumnGeneration => true,
    }
}

/// Bounds a node with the relaxation that the options choose. It may start from `warm`, and updates it.
pub(super) fn relax(
    node: &Subproblem,
    warm: &mut Warm,
    effort: Effort,
    visit: &mut Visit,
) -> Result<Relaxed, Infeasible> {
    if node.domain.regime == Regime::Exact {
        return master::relax(node, warm, effort, visit);
    }
    let method = if uses_multipliers(visit.options) { volume::relax } else { simplex::relax };
    match padded(node) {
        None => method(node, &node.problem.fixed_cost, warm, effort, visit),
        Some((padded, fixed_cost)) => {
            let relaxed = method(&padded, &fixed_cost, warm, effort.min(Effort::Screen), visit)?;
            Ok(Relaxed { whole: None, ..relaxed })
        }
    }
}

/// Bounds a node by the volume algorithm, whatever the options choose.
pub(super) fn ascend(
    node: &Subproblem,
    warm: &mut Warm,
    effort: Effort,
    visit: &mut Visit,
) -> Result<Relaxed, Infeasible> {
    match padded(node) {
        None => volume::relax(node, &node.problem.fixed_cost, warm, effort, visit),
        Some((padded, fixed_cost)) => volume::relax(&padded, &fixed_cost, warm, Effort::Screen, visit),
    }
}

/// The Lagrangian bound when every client's price is 0, with the rest as `warm` has it.
pub(super) fn at_no_price(node: &Subproblem, warm: &Warm, visit: &mut Visit) -> f64 {
    let padded = padded(node);
    let (node, fixed_cost) = padded.as_ref().map_or((node, &node.problem.fixed_cost), |(node, costs)| (node, costs));
    let tangent = Tangent::new(node, &warm.tangent_point, visit);
    let (mut function, prices) =
        (Lagrangian::new(node, fixed_cost, visit), vec![0.0; node.problem.clients().next_power_of_two()]);
    SideMultipliers::new(node, warm).into_iter().for_each(|side| function.price_side_rules(&side.prices()));
    function.pricer.keep_arcs_under(node, &prices[..node.problem.clients()]);
    let bound = function.evaluate(&prices, tangent.as_ref());
    visit.count(1, function.pricer.work);
    bound
}

/// Tangents need a fixed count. If a node with rewards has a range, pad any of its solutions with more sites, up to the most
/// allowed: hauls get no dearer and rewards no smaller. So it is a relaxation to open the most, and charge for only the
/// cheapest few that must open anyway. Returns that node, and its fixed costs.
fn padded<'a>(node: &Subproblem<'a>) -> Option<(Subproblem<'a>, Vec<f64>)> {
    let vacancies = node.vacancies();
    (node.problem.rewards.is_some() && vacancies.least < vacancies.most).then(|| {
        let (mut padded, mut fixed_cost) = (node.clone(), node.problem.fixed_cost.clone());
        let mut charges: Vec<f64> = node.free.iter().map(|&site| std::mem::take(&mut fixed_cost[site])).collect();
        charges.sort_unstable_by(f64::total_cmp);
        padded.domain.constant += node.problem.rounding().down(charges[..vacancies.least].iter().sum());
        padded.domain.count.least = padded.domain.count.most;
        padded.domain.quotas.clear();
        (padded, fixed_cost)
    })
}
