//! Settling how many facilities there are, before asking where.
//!
//! Relaxations are poor at this when the count is set by reach, and not by the cost of hauls. So the root asks
//! [set covering](facility::least_sites) for the least count, in two cases:
//!
//! - No first plan was found. Perhaps the count allowed is too low.
//! - Sites are **dear**. The best plan then has the least count or little more, so the root branches into exactly
//!   that count, where every plan pays much the same for its sites, and all higher ones.

use wasteloc_model::Choice;

use super::node::NetworkNode;
use crate::events::{Reason, Step};
use crate::facility::{self, Count, Goal, Problem, Visit};
use crate::search::{Child, Verdict};

/// Looks at the count where that is worth it. Returns a narrower range to search, if it finds one, or else the root's verdict.
/// Besides the problem's sites, so many `incinerators` may reach towns from the `usable` places.
pub(super) fn settle(
    problem: &Problem,
    usable: &[bool],
    incinerators: usize,
    visit: &mut Visit,
) -> Result<Option<Count>, Verdict<NetworkNode>> {
    let most = problem.count.most;
    if visit.options.propagation && visit.incumbent().is_infinite() {
        let least = least_count(problem, usable, incinerators, Goal::Verdict, visit).least;
        if least > most {
            visit.note(|| Step::CountRaised { least, reason: Reason::Coverage });
            return Err(Verdict::Infeasible);
        }
    }
    if !come_first(problem, visit) {
        return Ok(None);
    }
    let fewest = least_count(problem, usable, incinerators, Goal::Number, visit);
    let least = fewest.least.min(most);
    if least > 0 {
        visit.note(|| Step::CountRaised { least, reason: Reason::Coverage });
    }
    if fewest.most >= most { Ok(Some(Count { least, most })) } else { Err(split(problem, fewest, visit)) }
}

/// Whether to branch on the count first: most sites cost more to open than hauling everything in their reach would.
pub(super) fn come_first(problem: &Problem, visit: &Visit) -> bool {
    let free = || (0..problem.sites()).filter(|&site| problem.choices[site] == Choice::Free);
    let is_dear = |&site: &usize| {
        let fixed = problem.fixed_cost[site];
        fixed > 0.0 && fixed > problem.arcs.of(site).map(|(_, cost)| cost).sum()
    };
    visit.options.propagation && problem.rewards.is_none() && 2 * free().filter(is_dear).count() > free().count()
}

/// Branches into the range of the `fewest` sites, and all higher counts. Each child must pay for its least number of
/// the cheapest sites.
fn split(problem: &Problem, fewest: Count, visit: &mut Visit) -> Verdict<NetworkNode> {
    let hosts = (0..problem.sites()).filter(|&site| problem.choices[site] != Choice::Closed);
    let mut costs: Vec<f64> = hosts.map(|site| problem.fixed_cost[site]).collect();
    costs.sort_unstable_by(f64::total_cmp);
    let floor = |count: usize| problem.rounding().down(costs.iter().take(count).sum());
    visit.raise_bound(floor(fewest.least));
    let child = |count: Count| Child {
        node: NetworkNode::Counts(count),
        decision: problem.decision(count),
        bound: floor(count.least),
        bytes: 0,
        dive: count == fewest,
    };
    Verdict::Branched(Count { least: fewest.least, ..problem.count }.split_after(fewest.most).map(child).into())
}

/// The range that holds the fewest facilities that reach every town: usually one number. Incinerators reach towns too, and
/// are not counted.
fn least_count(problem: &Problem, usable: &[bool], incinerators: usize, goal: Goal, visit: &mut Visit) -> Count {
    let is_usable = |site: usize| usable.get(site) == Some(&true);
    let sites = facility::least_sites(problem, is_usable, problem.count.most + incinerators, goal, visit);
    let forced = problem.choices.iter().filter(|&&choice| choice == Choice::Open).count();
    let facilities = |sites: usize| sites.saturating_sub(incinerators).max(forced);
    Count { least: facilities(sites.least), most: facilities(sites.most) }
}
