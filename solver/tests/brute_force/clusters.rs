//! Regions large enough for the shortcuts that tiny ones never take, against trying each incinerator site alone.

use fastrand::Rng;
use wasteloc_model::{Instance, Region, Scenario, Site};
use wasteloc_solver::{Relaxation, solve};

use crate::promises::{assert_proves, options};

/// Fifty towns that nearly all reach each other. Transfer may be far cheaper than collection, or far dearer.
fn region(random: &mut Rng) -> (Region, Scenario) {
    let town = |number| {
        let tonnes = 1000.0 * (5.0 * random.f64()).exp();
        Site::new(format!("T{number}"), tonnes).at(40.0 + random.f64(), -8.0 + random.f64())
    };
    let region = Region::new((0..50).map(town).collect()).unwrap();
    let mut scenario = Scenario::default();
    scenario.collection_limit = 125.0;
    scenario.station_capacity = 1e9;
    scenario.max_stations = Some(random.usize(2..8));
    scenario.transfer_limit = random.choice([60.0, 500.0]).unwrap();
    scenario.transfer_cost = random.choice([0.0, 0.045, 0.045, 20.0]).unwrap();
    scenario.station_cost = random.choice([0.0, 50_000.0]).unwrap();
    scenario.exclusive = random.bool();
    (region, scenario)
}

#[test]
fn pruning_clusters_loses_no_incinerator_site() {
    // Without heuristics, a forced site has no borrowed prices, and so takes no shortcut.
    let mut plain = options(Relaxation::Lagrangian);
    plain.heuristics = false;
    for seed in 0..12 {
        let (region, scenario) = region(&mut Rng::with_seed(seed));
        let hosted_at = |site: &Site| {
            let mut scenario = scenario.clone();
            scenario.incinerator = Some(site.name.clone());
            solve(&Instance::new(&region, &scenario).unwrap(), &plain).unwrap().objective
        };
        let optimum = region.sites().iter().filter_map(hosted_at).reduce(f64::min);
        let outcome = solve(&Instance::new(&region, &scenario).unwrap(), &options(Relaxation::Auto)).unwrap();
        assert_proves(&outcome, optimum, &format!("seed {seed}"));
    }
}

#[test]
fn halving_a_range_of_counts_loses_no_plan() {
    for seed in 0..3 {
        let (region, mut scenario) = region(&mut Rng::with_seed(seed));
        (scenario.dispersion, scenario.station_cost, scenario.max_stations) = (20.0, 50_000.0, Some(12));
        let outcome = |incinerator: Option<&Site>| {
            let mut scenario = scenario.clone();
            scenario.incinerator = incinerator.map(|site| site.name.clone());
            solve(&Instance::new(&region, &scenario).unwrap(), &options(Relaxation::Auto)).unwrap()
        };
        let optimum = region.sites().iter().filter_map(|site| outcome(Some(site)).objective).reduce(f64::min);
        assert_proves(&outcome(None), optimum, &format!("seed {seed}"));
    }
}
