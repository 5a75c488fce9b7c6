//! Public instances: the optimum, threads and limits.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use wasteloc_solver::solve_benchmark;

use crate::promises::{self, RELAXATIONS, assert_proves, options};
use crate::{enumerate, generate};

/// The sizes that brute force can manage.
const TINY: RangeInclusive<usize> = 1..=8;
/// Sizes at which the search has a real tree, and the relaxations must vouch for each other.
const SMALL: RangeInclusive<usize> = 10..=15;

#[test]
fn all_relaxations_agree_with_brute_force() {
    let (seeds, mut infeasible) = (2000, 0);
    for seed in 0..seeds {
        let benchmark = generate::benchmark(seed, TINY);
        let optimum = enumerate::benchmark_optimum(&benchmark);
        infeasible += u64::from(optimum.is_none());
        for relaxation in RELAXATIONS {
            let case = format!("seed {seed}, {relaxation:?}");
            assert_proves(&solve_benchmark(&benchmark, &options(relaxation)).expect(&case), optimum, &case);
        }
    }
    assert!((seeds / 20..seeds / 2).contains(&infeasible), "{infeasible} are infeasible");
}

#[test]
fn the_plan_is_the_same_at_any_number_of_threads() {
    for seed in 0..25 {
        let benchmark = generate::benchmark(seed, SMALL);
        promises::assert_repeatable(|options| solve_benchmark(&benchmark, options), &format!("seed {seed}"));
    }
}

#[test]
fn a_limit_gives_a_true_bound_and_no_false_proof() {
    let mut seen = HashSet::new();
    for seed in 0..300 {
        let benchmark = generate::benchmark(seed, TINY);
        let optimum = enumerate::benchmark_optimum(&benchmark);
        let solve = |options: &_| solve_benchmark(&benchmark, options);
        promises::assert_limits_are_truthful(solve, optimum, &format!("seed {seed}"), &mut seen);
    }
    promises::assert_every_limit_was_met(&seen);
}
