//! Column generation (Dantzig and Wolfe, 1960; Gilmore and Gomory, 1961): the best multipliers, exactly.
//!
//! A [`Pattern`](super::pattern::Pattern) is a site with a set of clients that fit in it. The **master** [`program`] mixes
//! patterns so that each client is served once. There are far too many to list, so it starts with a few. Its duals are
//! multipliers for the [Lagrangian](super::lagrangian), whose knapsacks give a bound and, at each site, the pattern that the
//! master would most like to have. When it wants none, the master's cost and the bound have met.
//!
//! Left alone, the duals of a master with few columns swing wildly, so they are kept in [`boxes`]. The rounds are in
//! [`generation`].

mod boxes;
mod build;
mod duals;
mod generation;
mod program;
mod read;

use std::sync::Arc;

use super::answer::{Effort, Relaxed};
use super::cover::has_site_knapsack;
use super::lagrangian::Lagrangian;
use super::volume;
use super::warm::{Basis, Warm};
use crate::events::Step;
use crate::facility::layout::Visit;
use crate::facility::subproblem::{Infeasible, Subproblem};
use generation::Generation;
use program::Master;

/// A probe prices nothing, and takes only so many steps of the dual simplex method.
const PROBE_PIVOTS: usize = 30;

/// The first master of a tree gets no cuts, since its bound alone may show that they are not worth the work.
pub(super) fn relax(
    node: &Subproblem,
    warm: &mut Warm,
    effort: Effort,
    visit: &mut Visit,
) -> Result<Relaxed, Infeasible> {
    let (is_first, (floors, dearest)) = (!warm.has_basis(), node.cheapest_and_dearest());
    if is_first {
        warm.basis = Some(Arc::new(Basis { patterns: volume::gather_patterns(node, warm, visit), ..Basis::default() }));
    }
    let mut master = Master::new(node, &floors, &dearest, has_site_knapsack(node, visit.options), warm);
    if effort == Effort::Probe {
        master.lp.solve(PROBE_PIVOTS, visit.stop);
        visit.count(1, master.work());
        return Ok(Relaxed { estimate: master.cost(), ..Relaxed::new(f64::NEG_INFINITY, Vec::new()) });
    }

    let mut function = Lagrangian::new(node, &node.problem.fixed_cost, visit);
    function.pricer.keep_arcs_under(node, &node.domain.fallback);
    let worst = function.worst(&dearest);
    let mut generation = Generation::new(function, visit.cutoff().min(worst));
    if is_first {
        generation.price(master.centre(), &mut master);
    }
    if generation.run(&mut master, visit) && !is_first && effort >= Effort::Node && visit.options.cuts {
        generation.cut(&mut master, visit);
    }

    let Generation { mut function, goal, bound, best, rounds, columns, cuts } = generation;
    let mut relaxed = Relaxed::new(bound, vec![0.0; node.problem.sites()]);
    if let Some(best) = best.filter(|_| bound < goal && !visit.stop.is_due()) {
        (relaxed, *warm) = (master.answer(bound), master.warm(&best));
        if effort >= Effort::Node && visit.options.fixing {
            function.price_side_rules(&best.side);
            // A site that earns less than its dual by the whole gap is fixed, however much less.
            function.pricer.thresholds =
                function.pricer.sites.iter().map(|&it| best.sites[it] - (goal - bound)).collect();
            relaxed.reduced_costs = Some(function.reduced_costs(&best.clients, None, visit.cutoff()));
        }
    }
    visit.count(rounds as u64, master.work() + function.pricer.work);
    if effort >= Effort::Node {
        visit.note(|| Step::ColumnsGenerated { rounds, columns, cuts });
    }
    if bound >= worst { Err(Infeasible) } else { Ok(relaxed) }
}
