//! Regions with barely enough facilities to reach every town, or one too few.

use fastrand::Rng;
use wasteloc_model::{Instance, Region, Scenario, Site};
use wasteloc_solver::{CheckedPlan, Outcome, Relaxation, Status, solve};

use crate::promises::{assert_proves, options};

pub fn scattered(towns: usize, degrees: f64, random: &mut Rng) -> Region {
    let town = |number| {
        let tonnes = 100.0 * (4.0 * random.f64()).exp();
        let mut site = Site::new(format!("T{number}"), tonnes);
        site.recyclables = tonnes / 6.0;
        site.at(40.0 + degrees * random.f64(), -8.0 + degrees * random.f64())
    };
    Region::new((0..towns).map(town).collect()).unwrap()
}

/// Only the collection limit and the count of stations bind.
pub fn scenario(max_stations: Option<usize>) -> Scenario {
    let mut scenario = Scenario::default();
    (scenario.transfer_limit, scenario.station_capacity, scenario.max_stations) = (1e4, 1e9, max_stations);
    scenario
}

pub fn solved(region: &Region, scenario: &Scenario, node_limit: Option<u64>) -> Outcome<CheckedPlan> {
    let mut options = options(Relaxation::Auto);
    options.node_limit = node_limit;
    solve(&Instance::new(region, scenario).unwrap(), &options).unwrap()
}

/// The fewest sites that reach every town, by trying each set of them.
fn least_cover(instance: &Instance) -> usize {
    let (towns, limit) = (instance.sites().len(), instance.scenario().collection_limit);
    let near = |town| (0..towns).filter(|&site| instance.collection().km(town, site) <= limit).map(|s| 1 << s).sum();
    let choices: Vec<u32> = (0..towns).map(near).collect();
    let covers = (0..1_u32 << towns).filter(|set| choices.iter().all(|choice| choice & set != 0));
    covers.map(u32::count_ones).min().unwrap() as usize
}

#[test]
fn the_least_count_with_a_plan_is_the_least_cover() {
    for seed in 0..100 {
        let region = scattered(15, 0.7, &mut Rng::with_seed(seed));
        // The incinerator is one of the cover's sites.
        let least = least_cover(&Instance::new(&region, &scenario(None)).unwrap()) - 1;
        let status = |count| solved(&region, &scenario(Some(count)), None).status;
        assert_eq!([status(least - 1), status(least)], [Status::Infeasible, Status::Optimal], "seed {seed}");
    }
}

#[test]
fn each_count_too_low_fails_at_the_root_and_the_next_is_solved_in_few_nodes() {
    for seed in 0..4 {
        let region = scattered(200, 2.0, &mut Rng::with_seed(seed));
        let mut outcomes = (20..60).map(|count| solved(&region, &scenario(Some(count)), Some(2_000)));
        let fails_at_root = |outcome: &Outcome<_>| outcome.status == Status::Infeasible && outcome.stats.nodes <= 1;
        assert!(outcomes.next().as_ref().is_some_and(fails_at_root), "seed {seed}");
        assert_eq!(outcomes.find(|outcome| !fails_at_root(outcome)).unwrap().status, Status::Optimal, "seed {seed}");
    }
}

#[test]
fn dear_stations_give_the_best_plan_of_the_least_count_in_few_nodes() {
    for seed in 0..4 {
        let (region, mut dear) = (scattered(150, 1.7, &mut Rng::with_seed(seed)), scenario(None));
        dear.station_penalty = 1e8;
        let outcome = solved(&region, &dear, Some(2_000));
        let count = outcome.best.as_ref().unwrap().plan.stations.len();
        let hauls = |count| solved(&region, &scenario(Some(count)), None).objective;
        assert_eq!(hauls(count - 1), None, "seed {seed}");
        assert_proves(&outcome, hauls(count).map(|hauls| hauls + 1e8 * count as f64), &format!("seed {seed}"));
    }
}
