//! No setting of the switches changes the optimum.

use std::sync::Arc;

use fastrand::Rng;
use wasteloc_model::Instance;
use wasteloc_solver::branching::{Branching, BranchingRule, MostFractional, Pseudocost, Reliability, Strong};
use wasteloc_solver::{NodeOrder, Options, Relaxation, solve, solve_benchmark};

use crate::promises::{RELAXATIONS, assert_proves, cut_short, options};
use crate::regions::TINY;
use crate::seeds::each_seed;
use crate::{enumerate, generate};

/// How many settings the switches have between them.
const SETTINGS: u64 = 4 * 5 * 3 * 8 * 128;

/// A poor rule, and one that is out of range: it asks for the candidate after the last.
struct LeastFractional;

impl BranchingRule for LeastFractional {
    fn choose(&self, node: &mut Branching<'_>) -> usize {
        node.candidates().len()
    }
}

/// One of the settings of all the switches. They repeat after [`SETTINGS`].
fn setting(mut number: u64) -> Options {
    let mut digit = |base: u64| {
        let digit = number % base;
        number /= base;
        digit as usize
    };
    let rules: [Arc<dyn BranchingRule>; 5] = [
        Arc::new(MostFractional),
        Arc::new(Pseudocost),
        Arc::new(Reliability),
        Arc::new(Strong),
        Arc::new(LeastFractional),
    ];
    let mut options = options(RELAXATIONS.get(digit(4)).copied().unwrap_or(Relaxation::Auto));
    options.branching = Arc::clone(&rules[digit(5)]);
    options.node_order = [NodeOrder::DepthFirst, NodeOrder::BestBound, NodeOrder::Hybrid][digit(3)];
    [options.heuristics, options.fixing, options.propagation] = [(); 3].map(|()| digit(2) == 0);
    [options.column_generation, options.districts, options.site_knapsack] = [(); 3].map(|()| digit(2) == 0);
    [options.decomposition, options.neighbourhood_search, options.cuts] = [(); 3].map(|()| digit(2) == 0);
    options.eager_restart = digit(2) == 0;
    options
}

/// A setting drawn at random.
pub fn any_setting(seed: u64) -> Options {
    setting(Rng::with_seed(seed).u64(..SETTINGS))
}

/// Each relaxation as it comes, and a setting drawn at random. A poor one can need thousands of nodes for a tiny
/// network, so all but the first have a limit.
pub fn runs(seed: u64) -> impl Iterator<Item = (usize, Options)> {
    let [first, second, third] = RELAXATIONS.map(options);
    [first].into_iter().chain([second, third, any_setting(seed)].map(cut_short)).enumerate()
}

#[test]
fn any_setting_finds_a_regions_optimum() {
    each_seed(400, |seed| {
        let (region, scenario) = generate::region(seed, TINY);
        let (instance, optimum) = (Instance::new(&region, &scenario).unwrap(), enumerate::optimum(&region, &scenario));
        for number in [seed, Rng::with_seed(seed).u64(..SETTINGS)] {
            let case = format!("seed {seed}, setting {number}");
            assert_proves(&solve(&instance, &setting(number)).expect(&case), optimum, &case);
        }
    });
}

#[test]
fn any_setting_finds_a_public_instances_optimum() {
    each_seed(400, |seed| {
        let (benchmark, case) = (generate::benchmark(seed, TINY), format!("seed {seed}"));
        let outcome = solve_benchmark(&benchmark, &any_setting(seed)).expect(&case);
        assert_proves(&outcome, enumerate::benchmark_optimum(&benchmark), &case);
    });
}
