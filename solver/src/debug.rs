//! Following a known solution down the tree, to find the step that loses it.
//!
//! A wrong "optimal" shows only at the end of a search, far from its cause. Give the search a solution that it ought to
//! find, as [`Options::debug_solution`](crate::Options::debug_solution), and every bound, prune, propagation, fixing and
//! branching is held against it, in the searches within the search too. While that solution would still beat the
//! incumbent, each step must keep it or one as good. The first that does not ends the solve with
//! [`SolveError::LostSolution`](crate::SolveError::LostSolution), which names the step and the node.
//!
//! The search is never told the solution, and takes the same course with it as without. Any feasible plan will do, but the
//! optimum is followed furthest. Switch the heuristics off to keep the incumbent from catching up with it early.

use wasteloc_model::{Audit, Facility, Plan};

use crate::BenchmarkPlan;

/// A solution that the search must not lose.
#[derive(Clone, Debug, Default)]
pub struct DebugSolution {
    /// A benchmark's sites count as stations.
    stations: Known,
    centres: Known,
    incinerators: Known,
    /// A fault for the search to commit, which shows that it would be caught.
    #[cfg(test)]
    pub(crate) planted: Option<&'static str>,
}

/// One kind of facility in a known solution, by the numbers that events use.
#[derive(Clone, Debug, Default)]
pub(crate) struct Known {
    pub open: Vec<usize>,
    /// For each client, the place that it hauls to.
    pub place_of: Vec<Option<usize>>,
    /// For each place, what it takes. A benchmark has no sizes, and needs none.
    pub loads: Vec<f64>,
}

impl DebugSolution {
    /// A region's plan, with the `audit` that [`check`](wasteloc_model::check) gives it.
    pub fn of_plan(plan: &Plan, audit: &Audit) -> Self {
        let known = |facility, place_of: &[Option<usize>]| Known {
            open: plan.hosts(facility).to_vec(),
            place_of: place_of.to_vec(),
            loads: audit.loads(facility).to_vec(),
        };
        Self {
            stations: known(Facility::Station, &plan.station_of),
            centres: known(Facility::Centre, &plan.centre_of),
            incinerators: known(Facility::Incinerator, &audit.incinerator_of),
            #[cfg(test)]
            planted: None,
        }
    }

    /// A public benchmark's plan.
    pub fn of_benchmark(plan: &BenchmarkPlan) -> Self {
        let place_of = plan.site_of.iter().copied().map(Some).collect();
        Self { stations: Known { open: plan.open_sites.clone(), place_of, loads: Vec::new() }, ..Self::default() }
    }

    pub(crate) fn of(&self, facility: Facility) -> &Known {
        match facility {
            Facility::Centre => &self.centres,
            Facility::Incinerator => &self.incinerators,
            _ => &self.stations,
        }
    }
}
