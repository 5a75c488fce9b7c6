//! Solving again with the best plan as the debug solution: no step loses it, and following it changes nothing.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::sync::{Arc, Mutex};

use wasteloc_model::Instance;
use wasteloc_model::public::Benchmark;
use wasteloc_solver::debug::DebugSolution;
use wasteloc_solver::events::{Decision, Event, Network, Step};
use wasteloc_solver::{CheckedPlan, Options, Outcome, Relaxation, SolveError, Status, solve, solve_benchmark};

use crate::promises::{cut_short, options};
use crate::seeds::each_seed;
use crate::switches::any_setting;
use crate::{crowded, generate, networks, regions};

/// The kinds of step that the searches have really taken.
#[derive(Default)]
struct Followed(Arc<Mutex<BTreeSet<&'static str>>>);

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
        let again = solve(&options).expect(case);
        if ![first.status, again.status].contains(&Status::TimeLimit) {
            assert_eq!((&again.best, again.stats.nodes), (&first.best, first.stats.nodes), "{case}");
        }

        // Without heuristics the incumbent comes late, so the known plan is followed furthest.
        let seen = Arc::clone(&self.0);
        options.listener = Some(Arc::new(move |event| seen.lock().unwrap().extend(kind(event))));
        options.heuristics = false;
        solve(&options).unwrap_or_else(|error| panic!("{case}, no heuristics: {error}"));

        // Without decomposition, and unless networks are exclusive, only a neighbourhood has inner nodes.
        if first.stats.inner_nodes > 0 && !options.decomposition {
            self.0.lock().unwrap().insert("inner nodes");
        }
    }

    fn assert_met(&self, kinds: &[&str]) {
        let seen = self.0.lock().unwrap();
        assert!(kinds.iter().all(|kind| seen.contains(kind)), "of {kinds:?}, the searches met only {seen:?}");
    }
}

fn kind(event: &Event) -> Option<&'static str> {
    Some(match event.step {
        Step::Created { decision: Decision::District { .. }, .. } => "district",
        Step::Created { decision: Decision::Assignment { .. }, .. } => "assignment",
        Step::Created { decision: Decision::Size { .. }, .. } => "size",
        Step::Created { decision: Decision::Plant { .. }, .. } => "plant",
        Step::ColumnsGenerated { .. } => "columns",
        Step::Decomposed { .. } => "parts",
        Step::Relaxed { .. } if event.network == Network::Both => "exclusive",
        _ => return None,
    })
}

#[test]
fn tiny_cases_keep_their_optimum_under_any_setting() {
    let followed = Followed::default();
    each_seed(300, |seed| {
        let (region, scenario) = generate::region(seed, regions::TINY);
        let options = cut_short(any_setting(seed));
        let case = |kind| format!("{kind} {seed}");
        followed.region(&Instance::new(&region, &scenario).unwrap(), options.clone(), &case("region"));
        followed.region(&generate::network(seed, networks::TINY), options.clone(), &case("network"));
        followed.benchmark(&generate::benchmark(seed, regions::TINY), options.clone(), &case("benchmark"));
    });
    followed.assert_met(&["assignment", "size", "plant", "columns", "exclusive"]);
}

#[test]
fn crowded_cases_keep_their_optimum() {
    let followed = Followed::default();
    each_seed(6, |seed| {
        let mut options = options(Relaxation::Auto);
        options.node_limit = Some(300);
        followed.region(&crowded::region(seed, crowded::MIDDLING), options.clone(), &format!("region {seed}"));
        options.decomposition = seed % 2 == 0;
        followed.benchmark(&crowded::benchmark(seed, crowded::MIDDLING), options, &format!("benchmark {seed}"));
    });
    followed.assert_met(&["district", "assignment", "columns", "parts"]);
}

#[test]
fn regions_of_a_hundred_sites_keep_their_best_plan() {
    let followed = Followed::default();
    each_seed(6, |seed| {
        let (instance, mut options) = (crowded::region(seed, 95..=105), options(Relaxation::Auto));
        (options.node_limit, options.decomposition) = (Some(15), seed % 6 < 4);
        followed.region(&instance, options, &format!("seed {seed}"));
    });
    followed.assert_met(&["district", "assignment", "columns", "parts", "exclusive", "inner nodes"]);
}
