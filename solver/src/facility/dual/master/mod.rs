//! Column generation (Dantzig and Wolfe, 1960; Gilmore and Gomory, 1961): the best multipliers, exactly.
//!
//! A [`Pattern`](crate::facility::bound::Pattern) is a site with a set of clients that fit in it. The **master** program
//! mixes [`patterns`] so that each client is served once. There are far too many to list, so it starts with a few. Its duals
//! are multipliers for the Lagrangian, whose knapsacks give a bound and, at each site, the pattern that the master would most
//! like to have. When it wants none, the master's cost and the bound have met.
//!
//! Left alone, the duals of a master with few columns swing wildly, so they are kept in [`boxes`]. The rounds are in
//! [`generation`].

mod boxes;
mod generation;
mod patterns;

use std::sync::Arc;

use super::relaxed::{DualMethod, Effort, Relaxed};
use super::volume;
use super::warm::{Basis, WarmStart};
use crate::events::Step;
use crate::facility::bound::{Lagrangian, Multipliers};
use crate::facility::variables::Visit;
use generation::Generation;
use patterns::Master;

pub(super) struct ColumnGeneration;

impl DualMethod for ColumnGeneration {
    /// The first master of a tree gets no cuts, since its bound alone may show that they are not worth the work.
    fn maximise(
        &self,
        lagrangian: &mut Lagrangian,
        warm: &mut WarmStart,
        effort: Effort,
        visit: &mut Visit,
    ) -> Relaxed {
        let node = lagrangian.node;
        let goal = visit.cutoff().min(lagrangian.worst);
        let unfinished = Relaxed::new(vec![0.0; node.problem.sites()]);
        let is_first = !warm.has_patterns();
        if is_first {
            let patterns = volume::gather_patterns(lagrangian, &warm.multipliers, visit);
            if lagrangian.bound() >= goal {
                return unfinished;
            }
            let thresholds = vec![0.0; node.problem.sites()];
            warm.multipliers = Multipliers { thresholds, ..lagrangian.best().clone() };
            warm.basis = Some(Arc::new(Basis { is_of_master: true, patterns, ..Basis::default() }));
        }
        let mut master = Master::new(lagrangian, warm);
        if effort == Effort::Probe {
            master.program.solve(effort, visit);
            visit.count(1, master.work());
            return Relaxed { estimate: master.program.cost(), ..unfinished };
        }

        lagrangian.pricer.keep_arcs_under(node, &node.domain.fallback);
        let mut generation = Generation { lagrangian, goal, rounds: 0, columns: 0, cuts: 0 };
        if is_first {
            generation.price(&warm.multipliers, &mut master);
        }
        if generation.run(&mut master, visit) && !is_first && effort >= Effort::Node && visit.options.cuts {
            generation.cut(&mut master, visit);
        }
        let Generation { rounds, columns, cuts, .. } = generation;
        visit.count(0, master.work());
        if effort >= Effort::Node {
            visit.note(|| Step::ColumnsGenerated { rounds, columns, cuts });
        }
        if lagrangian.bound() >= goal || visit.stop.is_due() {
            return unfinished;
        }
        warm.basis = Some(Arc::new(master.basis()));
        master.answer()
    }
}
