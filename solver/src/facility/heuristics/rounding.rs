//! Rounding: open the sites that the relaxation opens most, and improve on that by local search: a Lagrangian heuristic.
//!
//! [`interchange`](mod@super::interchange) moves sites and ignores capacities, and [`packing`](super::packing) moves clients
//! under them. Neither knows of sizes. So they also run with every place at its largest, and a solution is cut to size when
//! it is offered.

use super::core;
use super::interchange::interchange;
use super::packing::Packing;
use crate::facility::bound::Multipliers;
use crate::facility::dual::Relaxed;
use crate::facility::problem::Level;
use crate::facility::propagate::propagate;
use crate::facility::variables::{Subproblem, Visit};

/// How many sites a thorough search may move in order to fit the capacities.
const THOROUGH_REPAIRS: usize = 30;
/// How long [`interchange()`] may roam to reach every client: for the first solution, and in a thorough search.
const FIRST_PATIENCE: usize = 30;
const THOROUGH_PATIENCE: usize = 5;

/// Builds a solution from nothing, and returns its open sites even if it is infeasible.
pub(crate) fn construct(node: &Subproblem, visit: &mut Visit) -> Vec<usize> {
    let largest = largest_only(node, visit);
    let view = largest.as_ref().unwrap_or(node);
    // Where sites cost nothing, as many open as may.
    let are_free = view.free.iter().all(|&site| view.problem.fixed_cost[site] == 0.0);
    let core = core::core(view, if are_free { view.vacancies().most } else { view.vacancies().least });
    let open = interchange(core.as_ref().unwrap_or(view), view.open.clone(), &view.free, FIRST_PATIENCE, visit);
    if node.offer_from(view, view.with_nearest(open.clone()), visit).is_infinite()
        && view.is_capacitated()
        && let Some(packing) = Packing::new(view, open.clone(), &[], visit.stop)
    {
        packing.search(node, 3, THOROUGH_REPAIRS, visit);
    }
    open
}

/// Opens the sites that the relaxation opens most, and improves on that. A root is worth being `thorough` about.
pub(crate) fn round(
    node: &Subproblem,
    relaxed: &Relaxed,
    multipliers: &Multipliers,
    thorough: bool,
    visit: &mut Visit,
) {
    let priced = with_sinks_priced(node, multipliers);
    let view = priced.as_ref().unwrap_or(node);
    round_by(node, view, |site| relaxed.openness[site], relaxed, thorough, visit);
    if (thorough || visit.incumbent().is_infinite())
        && let Some(largest) = largest_only(view, visit)
    {
        let openness = |site: usize| relaxed.openness[node.problem.sizes_of(site)].iter().sum();
        round_by(node, &largest, openness, relaxed, thorough, visit);
    }
}

/// Searches a simpler `view` of a `node`.
fn round_by(
    node: &Subproblem,
    view: &Subproblem,
    openness: impl Fn(usize) -> f64,
    relaxed: &Relaxed,
    thorough: bool,
    visit: &mut Visit,
) {
    let mut liked: Vec<usize> = view.free.clone();
    liked.sort_by(|&a, &b| openness(b).total_cmp(&openness(a)));
    let vacancies = view.vacancies();
    let wanted: f64 = liked.iter().map(|&site| openness(site)).sum();
    let count = ((wanted + 0.7) as usize).clamp(vacancies.least, vacancies.most);
    let mut takeable = compatible(view, &liked).take(vacancies.most);
    let mut rounded: Vec<usize> = view.open.iter().copied().chain(takeable.by_ref().take(count)).collect();

    // Clients that may be split need no packing, only room enough.
    if view.divides_clients() {
        while node.offer_from(view, view.with_nearest(rounded.clone()), visit).is_infinite()
            && let Some(site) = takeable.next().filter(|&site| openness(site) > 0.0 && !visit.stop.is_due())
        {
            rounded.push(site);
        }
        if !thorough {
            return;
        }
    }
    if thorough || !feels_capacities(view, relaxed) {
        let considered = if thorough { liked.len() } else { liked.partition_point(|&site| openness(site) > 0.01) };
        let patience = if thorough { THOROUGH_PATIENCE } else { 0 };
        let core = thorough.then(|| core::core(view, count)).flatten();
        let open = interchange(
            core.as_ref().unwrap_or(view),
            rounded.clone(),
            &liked[..considered.max(count)],
            patience,
            visit,
        );
        if node.offer_from(view, view.with_nearest(open), visit).is_finite() && view.domain.has_final_costs() {
            return;
        }
    }
    if view.couples_clients()
        && !view.problem.split
        && let Some(packing) = Packing::new(view, rounded, &relaxed.flows, visit.stop)
    {
        let (patience, repairs) = match (thorough, visit.incumbent().is_finite()) {
            (true, _) => (8, THOROUGH_REPAIRS),
            (false, false) => (2, 5),
            (false, true) => (2, 0),
        };
        packing.search(node, patience, repairs, visit);
    }
}

/// Those of the `liked` sites that can open along with all those before them: one size to a place, and within the budget.
pub(super) fn compatible<'a>(node: &'a Subproblem, liked: &'a [usize]) -> impl Iterator<Item = usize> + 'a {
    let problem = node.problem;
    let mut funds = problem.funds_left(Level::First, &node.open);
    let mut is_taken = vec![false; problem.sites()];
    liked.iter().copied().filter(move |&site| {
        let can_open = !is_taken[site] && problem.outlay[site] <= funds;
        if can_open {
            funds -= problem.outlay[site];
            is_taken[problem.sizes_of(site)].fill(true);
        }
        can_open
    })
}

/// The node with each arc dearer by what its sink charges, which local search could not know otherwise. `None` if it has no sinks.
fn with_sinks_priced<'a>(node: &Subproblem<'a>, multipliers: &Multipliers) -> Option<Subproblem<'a>> {
    node.domain.sinks()?;
    let mut priced = node.clone();
    for (site, (_, surcharge)) in multipliers.outlets(node).into_iter().enumerate() {
        priced.add_surcharge(site, surcharge);
    }
    Some(priced)
}

/// Whether the relaxation all but fills any site that it uses. If so, a search that ignores capacities is wasted.
fn feels_capacities(node: &Subproblem, relaxed: &Relaxed) -> bool {
    let mut loads = vec![0.0; node.problem.sites()];
    for flow in &relaxed.flows {
        loads[flow.site] += flow.share * node.problem.demand[flow.client];
    }
    node.available().any(|site| {
        let openness = relaxed.openness[site];
        node.can_overflow(site) && openness > 0.3 && loads[site] > 0.8 * openness * node.domain.room[site]
    })
}

/// The node with only the largest free size at each place. `None` if no place has a choice, or that leaves no solution.
fn largest_only<'a>(node: &Subproblem<'a>, visit: &mut Visit) -> Option<Subproblem<'a>> {
    let place_of = &node.problem.place_of;
    let mut smaller = node.free.windows(2).filter(|pair| place_of[pair[0]] == place_of[pair[1]]).peekable();
    smaller.peek()?;
    let mut largest = node.clone();
    for pair in smaller {
        largest.decide(pair[1], false);
    }
    (propagate(&mut largest, visit, &mut Vec::new()).is_ok() && !visit.stop.is_due()).then_some(largest)
}
