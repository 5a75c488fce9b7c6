//! Column generation (Dantzig and Wolfe, 1960; Gilmore and Gomory, 1961): the best multipliers, exactly.
//!
//! A [`Pattern`](super::pattern::Pattern) is a site with a set of clients that fit in it. The **master** [`program`] mixes
//! patterns so that each client is served once. There are far too many to list, so it starts with a few. Its duals are
//! multipliers for the [Lagrangian](super::lagrangian), whose knapsacks give a bound and, at each site, the pattern that the
//! master would most like to have. When it wants none, the master's cost and the bound have met.
//!
//! Left alone, the duals of a master with few columns swing wildly, so they are kept in [`boxes`].

mod boxes;
mod program;

use super::answer::{Effort, Relaxed};
use super::lagrangian::Lagrangian;
use super::pattern::Pattern;
use super::warm::Warm;
use crate::events::Step;
use crate::facility::layout::Visit;
use crate::facility::subproblem::{Infeasible, Subproblem};
use crate::lp::Ending;
use program::{Duals, Master};

/// Once the bound is this near the master's cost, as a share of the way to the cutoff, branching gains more than pricing.
const NEAR_ENOUGH: f64 = 0.01;
/// A guard against cycling. It is far more rounds than any solve has needed.
const MOST_ROUNDS: usize = 2_000;

pub(super) fn relax(
    node: &Subproblem,
    warm: &mut Warm,
    effort: Effort,
    visit: &mut Visit,
) -> Result<Relaxed, Infeasible> {
    let (floors, dearest) = node.cheapest_and_dearest();
    let mut master = Master::new(node, &floors, &dearest, warm);
    let mut function = Lagrangian::new(node, &node.problem.fixed_cost, visit);
    function.pricer.keep_arcs_under(node, &node.domain.fallback);
    let worst = function.worst(&dearest);
    let goal = visit.cutoff().min(worst);

    let (mut bound, mut best, mut rounds, mut columns) = (f64::NEG_INFINITY, None, 0, 0);
    let most_rounds = if effort == Effort::Probe { 1 } else { MOST_ROUNDS };
    // Without a basis, the multipliers that the ascent left give the first patterns.
    let (mut duals, mut is_optimal) = (master.centre(), true);
    if warm.basis.is_some() {
        is_optimal = master.solve(visit.stop) == Ending::Optimal;
        duals = master.duals();
    }
    while rounds < most_rounds && !visit.stop.is_due() {
        rounds += 1;
        function.price_side_rules(&duals.quotas, &duals.sinks);
        let value = function.evaluate(&duals.clients, None);
        let added = generate(node, &mut function, &duals, &mut master);
        columns += added;
        if value > bound {
            (bound, best) = (value, Some(duals));
        }
        let is_first = rounds == 1 && warm.basis.is_none();
        let is_boxed_in = !is_first && master.widen_boxes();
        let is_near =
            || effort < Effort::Root && goal < worst && master.cost() - bound < NEAR_ENOUGH * (goal - master.cost());
        if bound >= goal || !is_optimal || (!is_first && !is_boxed_in && (added == 0 || is_near())) {
            break;
        }
        if master.is_crowded() {
            master = master.thinned();
        }
        is_optimal = master.solve(visit.stop) == Ending::Optimal;
        duals = master.duals();
    }

    let mut relaxed = Relaxed::new(bound, vec![0.0; node.problem.sites()]);
    if let Some(best) = best.filter(|_| bound < goal && !visit.stop.is_due()) {
        relaxed =
            if effort == Effort::Probe { Relaxed { estimate: master.cost(), ..relaxed } } else { master.answer(bound) };
        if effort >= Effort::Node && visit.options.fixing {
            function.price_side_rules(&best.quotas, &best.sinks);
            relaxed.reduced_costs = Some(function.reduced_costs(&best.clients, None, visit.cutoff()));
        }
        if effort > Effort::Probe {
            *warm = master.warm(&best);
        }
    }
    visit.count(rounds as u64, master.work() + function.pricer.work);
    if effort >= Effort::Node {
        visit.note(|| Step::ColumnsGenerated { rounds, columns });
    }
    if bound >= worst { Err(Infeasible) } else { Ok(relaxed) }
}

/// Gives the master each site's best pattern, if it earns more than the site's dual. Returns how many were new.
fn generate(node: &Subproblem, function: &mut Lagrangian, duals: &Duals, master: &mut Master) -> usize {
    let mut added = 0;
    for slot in 0..function.pricer.sites.len() {
        let site = function.pricer.sites[slot];
        if function.pricer.earnings[slot] > duals.sites[site] {
            function.solve_slot(slot, &duals.clients);
        }
        let pricer = &function.pricer;
        if pricer.earnings[slot] > duals.sites[site] && pricer.taken(slot).next().is_some() {
            let mut clients: Box<[u32]> = pricer.taken(slot).map(|place| pricer.set.clients[place]).collect();
            clients.sort_unstable();
            let cost = pricer.taken(slot).map(|place| pricer.set.costs[place]).sum();
            let load = clients.iter().map(|&client| node.problem.demand[client as usize]).sum();
            let sink = node.problem.sinks.as_ref().map_or(0, |sinks| sinks.cheapest(site, &duals.sinks).0);
            added += usize::from(master.add(Pattern { site, sink, clients, cost, load }));
        }
    }
    added
}
