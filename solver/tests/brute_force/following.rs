//! Solving again with the best plan as the debug solution: no step loses it, and following it changes nothing.

use std::fmt::Debug;
use std::sync::Arc;

use wasteloc_model::Instance;
use wasteloc_model::public::Benchmark;
use wasteloc_solver::debug::DebugSolution;
use wasteloc_solver::{CheckedPlan, NodeOrder, Options, Outcome, Relaxation, SolveError, solve, solve_benchmark};

use crate::met::Met;
use crate::promises::{cut_short, options};
use crate::seeds::each_seed;
use crate::switches::any_setting;
use crate::{crowded, generate, networks, regions};

/// Follows plans, and notes the steps of the searches that do.
#[derive(Default)]
struct Followed(Met);

impl Followed {
    fn region(&self, instance: &Instance, options: Options, case: &str) {
        let known = |best: &CheckedPlan| DebugSolution::of_plan(&best.plan, &best.audit);
        self.follow(|options| solve(instance, options), known, options, case);
    }

    fn benchmark(&self, benchmark: &Benchmark, options: Options, case: &str) {
        self.follow(|options| solve_benchmark(benchmark, options), DebugSolution::of_benchmark, options, case);
    }

    fn follow<P: Debug + PartialEq>(
        &self,
        solve: impl Fn(&Options) -> Result<Outcome<P>, SolveError>,
        known: impl Fn(&P) -> DebugSolution,
        mut options: Options,
        case: &str,
    ) {
        options.heuristics = true;
        let first = solve(&options).expect(case);
        let Some(best) = &first.best else { return };
        options.debug_solution = Some(Arc::new(known(best)));
        self.0.listen(&mut options);
        let again = solve(&options).expect(case);
        assert_eq!((&again.best, again.stats.nodes), (&first.best, first.stats.nodes), "{case}");

        // Without heuristics the incumbent comes late, so the known plan is followed furthest.
        options.heuristics = false;
        solve(&options).unwrap_or_else(|error| panic!("{case}, no heuristics: {error}"));

        // Without decomposition, and unless networks are exclusive, only a neighbourhood has inner nodes.
        if first.stats.inner_nodes > 0 && !options.decomposition {
            self.0.note("inner nodes");
        }
    }
}

#[test]
fn tiny_cases_keep_their_optimum_under_any_setting() {
    let followed = Followed::default();
    each_seed(200, |seed| {
        let (region, scenario) = generate::region(seed, regions::TINY);
        let options = cut_short(any_setting(seed));
        let case = |kind| format!("{kind} {seed}");
        followed.region(&Instance::new(&region, &scenario).unwrap(), options.clone(), &case("region"));
        followed.region(&generate::network(seed, networks::TINY), options.clone(), &case("network"));
        followed.benchmark(&generate::benchmark(seed, regions::TINY), options.clone(), &case("benchmark"));
    });
    followed.0.assert_has(&["assignment", "size", "plant", "columns", "exclusive"]);
}

#[test]
fn crowded_cases_keep_their_optimum() {
    let followed = Followed::default();
    each_seed(6, |seed| {
        for relaxation in [Relaxation::Auto, Relaxation::ColumnGeneration] {
            let (mut options, case) = (options(relaxation), |kind| format!("{kind} {seed}, {relaxation:?}"));
            (options.node_limit, options.eager_restart) = (Some(100), true);
            followed.region(&crowded::region(seed, crowded::MIDDLING), options.clone(), &case("region"));
            options.decomposition = seed % 2 == 0;
            followed.benchmark(&crowded::benchmark(seed, crowded::MIDDLING), options, &case("benchmark"));
        }
    });
    followed.0.assert_has(&["district", "assignment", "columns", "cuts", "restart", "parts"]);
}

#[test]
fn regions_of_a_hundred_sites_keep_their_best_plan() {
    let followed = Followed::default();
    each_seed(6, |seed| {
        let (instance, mut options) = (crowded::region(seed, 95..=105), options(Relaxation::ColumnGeneration));
        (options.node_limit, options.decomposition) = (Some(8), seed % 6 < 4);
        followed.region(&instance, options.clone(), &format!("seed {seed}"));
        if seed % 6 > 3 {
            // A dive under the quick ascent gets deep enough to branch on assignments.
            (options.relaxation, options.column_generation) = (Relaxation::Lagrangian, false);
            (options.node_order, options.node_limit) = (NodeOrder::DepthFirst, Some(250));
            followed.region(&instance, options, &format!("seed {seed}, a dive"));
        }
    });
    followed.0.assert_has(&["district", "assignment", "columns", "cuts", "parts", "exclusive", "inner nodes"]);
}
