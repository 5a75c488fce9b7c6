//! Tiny regions with several incinerators, sizes, fees and a limit on the residents exposed.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use wasteloc_model::{Facility, Instance, Region, Scenario, Site, Size};
use wasteloc_solver::{CheckedPlan, Options, Status, solve};

use crate::promises::{assert_proves_or_encloses, tolerance};
use crate::seeds::each_seed;
use crate::switches::runs;
use crate::{enumerate, generate};

/// The sizes that brute force can manage.
pub const TINY: RangeInclusive<usize> = 2..=6;

/// What a best plan shows of the settings.
fn features(instance: &Instance, best: &CheckedPlan) -> [(&'static str, bool); 11] {
    let (plan, scenario) = (&best.plan, instance.scenario());
    let plants = plan.hosts(Facility::Incinerator);
    let is_divided = |&station: &usize| plan.transfers.iter().filter(|it| it.station == station).count() > 1;
    let matters = |change: fn(&mut Scenario)| {
        let mut changed = scenario.clone();
        change(&mut changed);
        let is_same = |other: f64| (other - best.audit.cost.objective()).abs() <= tolerance(other);
        changed != *scenario && !enumerate::optimum(instance.region(), &changed).is_some_and(is_same)
    };
    [
        ("three plants", plants.len() == 3),
        ("a divided load", plan.stations.iter().any(is_divided)),
        ("old and new plants", plants.len() > 1 && instance.sites()[plants[0]].existing_incinerator),
        ("exclusive plants", plants.len() > 1 && scenario.exclusive && !plan.centres.is_empty()),
        ("plants with dispersion", plants.len() > 1 && best.audit.cost.dispersion > 0.0),
        ("plants with links", plants.len() > 1 && instance.sites().iter().any(|site| site.linked_to.is_some())),
        ("sizes of stations", scenario.station_size.len() > 1 && plan.stations.len() > 1),
        ("a forced station with sizes", scenario.station_size.len() > 1 && !scenario.open_station.is_empty()),
        ("sizes of centres", scenario.centre_size.len() > 1 && plan.centres.len() > 1),
        ("sizes of plants", scenario.incinerator_size.len() > 1 && plants.len() > 1),
        ("residents", matters(|scenario| scenario.max_exposed = None)),
    ]
}

#[test]
fn all_relaxations_and_switches_agree_with_brute_force() {
    let mut seen = BTreeSet::new();
    each_seed(300, |seed| {
        let instance = generate::network(seed, TINY);
        let optimum = enumerate::optimum(instance.region(), instance.scenario());
        for (run, options) in runs(seed) {
            let case = format!("seed {seed}, run {run}");
            let outcome = solve(&instance, &options).expect(&case);
            assert_proves_or_encloses(&outcome, optimum, &case);
            let features = outcome.best.filter(|_| run == 0).map(|best| features(&instance, &best));
            seen.extend(features.into_iter().flatten().filter(|it| it.1).map(|it| it.0));
        }
    });
    assert_eq!(seen.len(), 11, "the best plans show only {seen:?}");
}

#[test]
fn forced_stations_whose_sizes_are_free_need_no_branching() {
    let town = |number: u8| Site::new(format!("T{number}"), 1e3).at(40.0 + f64::from(number) / 200.0, 0.0);
    let region = Region::new((0..30).map(town).collect()).unwrap();
    let mut scenario = Scenario::default();
    scenario.station_size = vec![Size::new(1e4, 1e5), Size::new(2e4, 2e5), Size::new(4e4, 3e5)];
    scenario.open_station = (1..=8).map(|number| format!("T{}", 3 * number)).collect();
    scenario.incinerator = Some("T0".into());
    let mut options = Options::default();
    options.node_limit = Some(3);
    let outcome = solve(&Instance::new(&region, &scenario).unwrap(), &options).unwrap();
    assert_eq!((outcome.status, outcome.best.unwrap().audit.cost.capital), (Status::Optimal, 8e5));
}
