//! Exclusive regions that plain branching on contested sites would take very long over.

use fastrand::Rng;
use wasteloc_model::{Region, Site};
use wasteloc_solver::Status;

use crate::covering::{scattered, scenario, solved};

#[test]
fn a_lone_town_that_needs_two_facilities_is_caught_without_branching() {
    let town = |number: u32, lat: f64| {
        let mut site = Site::new(format!("T{number}"), 1000.0).at(lat, -8.0);
        site.recyclables = 100.0;
        site
    };
    let mut towns: Vec<Site> = (0..40).map(|number| town(number, 40.0 + 0.05 * f64::from(number))).collect();
    towns.push(town(40, 45.0));
    let (region, mut scenario) = (Region::new(towns).unwrap(), scenario(Some(15)));
    scenario.max_centres = 15;
    assert_eq!(solved(&region, &scenario, None).status, Status::Optimal);
    scenario.exclusive = true;
    assert_eq!(solved(&region, &scenario, Some(1)).status, Status::Infeasible);
}

#[test]
fn networks_that_both_want_every_site_are_solved_in_few_nodes() {
    for (seed, dispersion) in [(0, 0.0), (1, 0.0), (2, 5.0), (3, 5.0)] {
        let (region, mut scenario) = (scattered(25, 0.5, &mut Rng::with_seed(seed)), scenario(None));
        (scenario.exclusive, scenario.max_centres, scenario.dispersion) = (true, 8, dispersion);
        assert_eq!(solved(&region, &scenario, Some(0)).best.map(|best| best.plan.centres.is_empty()), Some(false));
        assert_eq!(solved(&region, &scenario, Some(300)).status, Status::Optimal, "seed {seed}");
    }
}
