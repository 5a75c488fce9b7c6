//! A sub-MIP: a short search of its own within a restricted domain, for the solutions that it finds.

use std::sync::Arc;

use crate::branching::Pseudocost;
use crate::facility::dual::WarmStart;
use crate::facility::node::Node;
use crate::facility::variables::{Domain, Solution, Subproblem, Visit};
use crate::search::{Budget, Search};
use crate::{Options, Relaxation};

/// Searches a `domain` that lies `within` some node, and offers the best solution. Returns whether it came to the end.
pub(super) fn search(within: &Subproblem, domain: Domain, warm: &WarmStart, budget: Budget, visit: &mut Visit) -> bool {
    let options = Options {
        decomposition: false,
        neighbourhood_search: false,
        relaxation: Relaxation::Lagrangian,
        branching: Arc::new(Pseudocost),
        ..visit.inner_options()
    };
    let trees = std::slice::from_ref(within.problem);
    let mut search = Search::new(trees, [Some(Node::root(domain, warm.without_basis()))], &options);
    search.set_limit(visit.cutoff());
    visit.add_work(search.advance(trees, budget, visit.context(&options)));
    if let Some(found) = search.best() {
        within.offer_solution(Solution::clone(found), true, visit);
    }
    search.is_proven()
}
