//! Regions: the optimum, the plan that is said to reach it, threads and limits.

use std::collections::HashSet;
use std::ops::RangeInclusive;
use std::time::Duration;

use wasteloc_model::{Instance, Region, Scenario, Site};
use wasteloc_solver::{CheckedPlan, Relaxation, SolveError, Status, solve};

use crate::promises::{self, RELAXATIONS, assert_proves, options, tolerance};
use crate::seeds::each_seed;
use crate::{enumerate, generate};

/// The sizes that brute force can manage.
pub const TINY: RangeInclusive<usize> = 1..=7;
/// Sizes at which the search has a real tree, and the relaxations must vouch for each other.
const SMALL: RangeInclusive<usize> = 9..=12;
pub const SEEDS: u64 = 1500;

fn instance(seed: u64, sizes: RangeInclusive<usize>) -> Instance {
    let (region, scenario) = generate::region(seed, sizes);
    Instance::new(&region, &scenario).unwrap_or_else(|error| panic!("seed {seed}: {error}"))
}

#[test]
fn all_relaxations_agree_with_brute_force() {
    each_seed(SEEDS, |seed| {
        let instance = instance(seed, TINY);
        let (region, scenario) = (instance.region(), instance.scenario());
        let layouts = enumerate::layouts(region, scenario);
        for relaxation in RELAXATIONS {
            let case = format!("seed {seed}, {relaxation:?}");
            let outcome = solve(&instance, &options(relaxation)).expect(&case);
            assert_proves(&outcome, layouts.first().map(|layout| layout.objective), &case);
            let Some(best) = outcome.best else { continue };
            let (plan, optimum) = (&best.plan, layouts[0].objective);
            let mut ties = layouts.iter().take_while(|layout| layout.objective <= optimum + tolerance(optimum));
            assert!(
                ties.any(|tie| (&tie.incinerators[..], &tie.stations, &tie.centres)
                    == (plan.incinerator.as_slice(), &plan.stations, &plan.centres)),
                "{case}: brute force does not count these facilities among the best: {plan:?}"
            );
            assert_idle_facilities_pay(region, scenario, &best, &case);
        }
    });
}

/// Closing a facility that takes no load, and that nothing forces open, would raise the objective.
fn assert_idle_facilities_pay(region: &Region, scenario: &Scenario, best: &CheckedPlan, case: &str) {
    let plan = &best.plan;
    let cost = |stations: &[usize], centres: &[usize]| enumerate::standing_cost(region, scenario, stations, centres);
    let with_all = cost(&plan.stations, &plan.centres);
    for (index, site) in region.sites().iter().enumerate() {
        let without = |open: &[usize]| open.iter().copied().filter(|&other| other != index).collect::<Vec<_>>();
        let forced = site.existing_station || scenario.open_station.contains(&site.name);
        if plan.stations.contains(&index) && best.audit.station_load[index] == 0.0 && !forced {
            assert!(cost(&without(&plan.stations), &plan.centres) > with_all, "{case}: station {index} brings nothing");
        }
        let forced = scenario.open_centre.contains(&site.name);
        if plan.centres.contains(&index) && best.audit.centre_load[index] == 0.0 && !forced {
            assert!(cost(&plan.stations, &without(&plan.centres)) > with_all, "{case}: centre {index} brings nothing");
        }
    }
}

#[test]
fn the_plan_is_the_same_at_any_number_of_threads() {
    for (seeds, sizes) in [(100, TINY), (8, SMALL)] {
        for seed in 0..seeds {
            let instance = instance(seed, sizes.clone());
            promises::assert_repeatable(|options| solve(&instance, options), &format!("seed {seed} of {sizes:?}"));
        }
    }
}

#[test]
fn a_limit_gives_a_true_bound_and_no_false_proof() {
    let mut seen = HashSet::new();
    for seed in 0..150 {
        let instance = instance(seed, TINY);
        let optimum = enumerate::optimum(instance.region(), instance.scenario());
        let solve = |options: &_| solve(&instance, options);
        promises::assert_limits_are_truthful(solve, optimum, &format!("seed {seed}"), &mut seen);
    }
    promises::assert_every_limit_was_met(&seen);
}

#[test]
fn dispersion_among_too_many_facilities_is_refused_with_a_count_that_works() {
    let site = |index: u32| Site::new(format!("Town {index}"), 1.0).at(40.0 + f64::from(index) * 1e-3, -8.0);
    let region = Region::new((0..6250).map(site).collect()).unwrap();
    let mut options = options(Relaxation::Auto);
    options.time_limit = Some(Duration::ZERO);
    let status_with = |max_stations: Option<usize>| {
        let mut scenario = Scenario::default();
        (scenario.dispersion, scenario.max_stations) = (1.0, max_stations);
        solve(&Instance::new(&region, &scenario).unwrap(), &options).map(|outcome| outcome.status)
    };
    assert!(matches!(status_with(None), Err(SolveError::TooManyPairs(4000))));
    assert!(matches!(status_with(Some(4001)), Err(SolveError::TooManyPairs(4000))));
    assert!(matches!(status_with(Some(4000)), Ok(Status::TimeLimit)));
}
