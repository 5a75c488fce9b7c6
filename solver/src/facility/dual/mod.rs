//! The Lagrangian dual: looking for the multipliers that give the highest [bound](super::bound).
//!
//! Three methods do that. None of them proves anything: each only proposes multipliers, and the [`Lagrangian`] works out
//! the bound. So none needs to be exact, and stopping one early costs strength and never correctness.
//!
//! | Method | Is | Suits |
//! |---|---|---|
//! | [`volume`] | A subgradient ascent, quick and rough | Every root, and whatever the others cannot do |
//! | [`compact`] | The textbook's LP, by the dual simplex method | Many clients to a site |
//! | [`master`] | Column generation, with cuts | Few clients to a site, where whole clients matter |

mod compact;
mod master;
mod program;
mod relaxed;
mod volume;
mod warm;

use super::bound::{Lagrangian, Pricer, suits_site_knapsack};
use super::problem::Level;
use super::variables::{Infeasible, Subproblem, Visit};
pub(crate) use relaxed::{DualMethod, Effort, Flow, Relaxed};
pub(crate) use warm::WarmStart;

/// The ways to look for multipliers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Method {
    /// The volume algorithm.
    #[default]
    Ascent,
    /// The same, with the patience that a large tree repays.
    LongAscent,
    /// The compact LP.
    Simplex,
    ColumnGeneration,
}

impl Method {
    /// Whether it solves a linear program. That needs the plants placed or no stations, and the sites decided if they earn rewards.
    pub fn is_exact(self) -> bool {
        matches!(self, Self::Simplex | Self::ColumnGeneration)
    }

    fn implementation(self) -> &'static dyn DualMethod {
        match self {
            Self::Ascent => &volume::Volume { is_long: false },
            Self::LongAscent => &volume::Volume { is_long: true },
            Self::Simplex => &compact::Compact,
            Self::ColumnGeneration => &master::ColumnGeneration,
        }
    }
}

/// Bounds a node. The `method` starts from `warm`, which is then moved to where it ended.
pub(crate) fn relax(
    node: &Subproblem,
    method: Method,
    effort: Effort,
    warm: &mut WarmStart,
    visit: &mut Visit,
) -> Result<Relaxed, Infeasible> {
    let padded = pad(node);
    let (node, fixed_cost) = padded.as_ref().map_or((node, &node.problem.fixed_cost), |(node, costs)| (node, costs));
    let is_rough = padded.is_some() && !node.domain.has_free_plants();
    let effort = if is_rough { effort.min(Effort::Quick) } else { effort };

    let mut lagrangian = Lagrangian::new(node, fixed_cost, pricer(node, method, visit));
    let mut relaxed = method.implementation().maximise(&mut lagrangian, warm, effort, visit);
    relaxed.bound = lagrangian.bound();
    // The compact LP's own value shows whether it beats the ascent, whatever the knapsacks add to it.
    if method != Method::Simplex {
        relaxed.estimate = relaxed.estimate.max(relaxed.bound);
    }
    let is_infeasible = relaxed.bound >= lagrangian.worst;
    if relaxed.bound < visit.cutoff()
        && !is_infeasible
        && effort >= Effort::Node
        && visit.options.fixing
        && !visit.stop.is_due()
    {
        relaxed.reduced_costs = Some(lagrangian.reduced_costs(visit.cutoff()));
    }
    if padded.is_some() {
        relaxed.whole = None;
        relaxed.reduced_costs = relaxed.reduced_costs.map(|costs| costs.without(node.problem.sites_on(Level::First)));
    }
    visit.count(lagrangian.evaluations(), lagrangian.pricer.work);
    if lagrangian.evaluations() > 0 {
        warm.multipliers = lagrangian.into_best();
    }
    if is_infeasible { Err(Infeasible) } else { Ok(relaxed) }
}

fn pricer(node: &Subproblem, method: Method, visit: &Visit) -> Pricer {
    let has_site_knapsack =
        visit.options.site_knapsack && suits_site_knapsack(node, method == Method::ColumnGeneration);
    Pricer::new(node, method.is_exact() || node.couples_clients(), has_site_knapsack)
}

/// Tangents need a fixed count. If a node with rewards has a range, pad any of its solutions with more sites, up to the most
/// allowed: hauls get no dearer and rewards no smaller. So it is a relaxation to open the most, and charge for only the
/// cheapest few that must open anyway, budget aside. Returns that node, and its fixed costs.
fn pad<'a>(node: &Subproblem<'a>) -> Option<(Subproblem<'a>, Vec<f64>)> {
    let problem = node.problem;
    let vacancies = node.vacancies();
    if problem.rewards.is_none() || vacancies.least == vacancies.most {
        return None;
    }
    let mut padded = node.clone();
    let mut fixed_cost = problem.fixed_cost.clone();
    let mut charges: Vec<f64> = node.free.iter().map(|&site| std::mem::take(&mut fixed_cost[site])).collect();
    charges.sort_unstable_by(f64::total_cmp);
    padded.domain.constant += problem.rounding().down(charges[..vacancies.least].iter().sum());
    let count = &mut padded.domain.counts[Level::First];
    count.least = count.most;
    padded.domain.has_budget[Level::First] = false;
    for quota in padded.domain.quotas.iter_mut().filter(|quota| problem.level_of(quota.sites[0]) == Level::First) {
        quota.count.most = quota.sites.len();
    }
    Some((padded, fixed_cost))
}
