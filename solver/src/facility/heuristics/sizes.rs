//! Local search knows nothing of sizes. So it is run with every place at its largest, and a solution is cut to size when offered.

use wasteloc_model::Choice;

use crate::facility::layout::Visit;
use crate::facility::propagate::propagate;
use crate::facility::subproblem::Subproblem;

/// The node with only the largest free size at each place. `None` if no place has a choice, or that leaves no solution.
pub(super) fn largest_only<'a>(node: &Subproblem<'a>, visit: &Visit) -> Option<Subproblem<'a>> {
    let is_free = |site: &&usize| node.domain.choices[**site] == Choice::Free;
    let mut smaller =
        node.problem.quotas.iter().flat_map(|sizes| sizes.sites.iter().filter(is_free).skip(1)).peekable();
    smaller.peek()?;
    let mut largest = node.clone();
    smaller.for_each(|&site| largest.decide(site, false));
    (propagate(&mut largest, visit, &mut Vec::new()).is_ok() && !visit.stop.is_due()).then_some(largest)
}
