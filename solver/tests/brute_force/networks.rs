//! Tiny regions with several incinerators, sizes, fees and a limit on the residents exposed.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use wasteloc_model::{Facility, Instance, Scenario};
use wasteloc_solver::{CheckedPlan, solve};

use crate::promises::{assert_proves_or_encloses, tolerance};
use crate::seeds::each_seed;
use crate::switches::runs;
use crate::{enumerate, generate};

/// The sizes that brute force can manage.
pub const TINY: RangeInclusive<usize> = 2..=6;

/// What a best plan shows of the settings.
fn features(instance: &Instance, best: &CheckedPlan) -> [(&'static str, bool); 10] {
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
    assert_eq!(seen.len(), 10, "the best plans show only {seen:?}");
}
