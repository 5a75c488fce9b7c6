//! The questions on regions with closures, budgets, split towns, trucks and years, against one solve for each set of facilities.

mod diagnosis;
mod sets;

use fastrand::Rng;
use wasteloc_model::{Distances, Instance, Region, Scenario, Site, Truck};
use wasteloc_solver::{Options, Status, solve, textbook};

/// For each setting, what it may be. Those of one line come together, and an empty one is left out.
const SETTINGS: &[&[&str]] = &[
    &["", "max-incinerators=2"],
    &["", "", "incinerator-capacity=130"],
    &["", "incinerator-cost=300", "incinerator-running-cost=200 incinerator-cost=100"],
    &["", "", "", "incinerator-budget=250", "incinerator-budget=450"],
    &["", "", "incinerator-fee=-3", "incinerator-co2=-90"],
    &["", "station-cost=15", "station-running-cost=20"],
    &["", "", "station-capacity=70", "station-size=40:5 station-size=110:25"],
    &["", "", "station-budget=10", "station-budget=40"],
    &["", "", "", "max-stations=1"],
    &["", "max-centres=2", "max-centres=3"],
    &["", "centre-running-cost=10", "centre-cost=8 centre-running-cost=3"],
    &["", "centre-capacity=25", "centre-size=15:2 centre-size=60:12"],
    &["", "", "centre-budget=12", "centre-budget=25"],
    &["", "", "access-distance=10 access-penalty=0.1"],
    &["", "may-close=station may-close=centre", "may-close=centre may-close=incinerator"],
    &["", "", "minimise=transport"],
    &["", "", "split=yes"],
    &["", "collection-limit=35", "collection-minutes=40", "collection-minutes=30 collection-limit=30"],
    &["", "", "", "recycling-minutes=45"],
    &["", "", "transfer-minutes=20", "transfer-limit=30"],
    &["", "collection-km-cost=0.4 collection-hour-cost=12 collection-turnaround=10", "transfer-hour-cost=20"],
    &["", "", "carbon-price=150 station-co2=4"],
    &["", "", "years=6 growth=0.08 discount=0.05", "years=4 growth=-0.1", "years=5 growth=0.1 one-off-capital=yes"],
    &["", "", "", "waste-factor=1.25", "waste-factor=0.5"],
    &["", "", "", "", "", "exclusive=yes"],
    &["", "", "", "", "", "dispersion=0.2"],
];

/// Three or four towns on a road. `None` if the settings that were drawn contradict each other.
fn study(seed: u64) -> Option<Instance> {
    let mut rng = Rng::with_seed(seed);
    let count = rng.usize(3..=4);
    let site = |index: usize| {
        let mut site = Site::new(format!("S{index}"), f64::from(10 * rng.u32(0..=9)));
        site.recyclables = f64::from(5 * rng.u32(0..=4));
        site.population = Some(f64::from(100 * rng.u32(1..=6)));
        site.existing_station = rng.u32(..5) == 0;
        site.existing_centre = rng.u32(..5) == 0;
        site.existing_incinerator = rng.u32(..7) == 0;
        site.can_host_station = rng.u32(..4) > 0;
        site.can_host_centre = rng.u32(..4) > 0;
        site.can_host_incinerator = rng.u32(..3) > 0;
        site.linked_to = (site.existing_station && rng.u32(..4) == 0).then_some(index);
        site.incinerator_room = (rng.u32(..4) == 0).then(|| f64::from(100 * rng.u32(1..=8)));
        site.incinerator_fee = (rng.u32(..4) == 0).then(|| f64::from(rng.i32(-4..4)));
        site
    };
    let sites: Vec<Site> = (0..count).map(site).collect();
    let km: Vec<f64> = (0..count).map(|_| f64::from(rng.u32(..55))).collect();
    let roads = Distances::from_fn(count, |from, to| (km[from] - km[to]).abs());
    let mut region = Region::new(sites).unwrap().with_collection(roads.clone()).unwrap();
    if rng.bool() {
        let minutes = Distances::from_fn(count, |from, to| roads.km(from, to) * (0.8 + f64::from(rng.u32(..4)) / 2.0));
        region = region.with_minutes(Truck::Collection, minutes).unwrap();
    }
    let mut scenario = Scenario::default();
    for choices in SETTINGS {
        for (setting, value) in choices[rng.usize(..choices.len())].split(' ').filter_map(|it| it.split_once('=')) {
            scenario.set(setting, value).unwrap();
        }
    }
    Instance::new(&region, &scenario).ok()
}

/// The studies of the first so many seeds, each with its name.
pub fn studies(seeds: u64) -> impl Iterator<Item = (Instance, String)> {
    (0..seeds).filter_map(|seed| Some((study(seed)?, format!("study {seed}"))))
}

/// `None` if there is no plan, or the scenario does not apply.
pub fn optimum(region: &Region, scenario: &Scenario) -> Option<f64> {
    solve(&Instance::new(region, scenario).ok()?, &Options::default()).unwrap().objective
}

#[test]
fn the_textbook_solver_obeys_each_term_or_refuses_it_by_name() {
    let mut agreed = 0;
    for (instance, case) in studies(1500) {
        match textbook::solve(&instance, &Options::default(), |_| {}) {
            Ok(plain) => {
                let real = optimum(instance.region(), instance.given_scenario());
                let agrees = |(a, b): (f64, f64)| (a - b).abs() <= 1e-6 * a.abs().max(1.0);
                assert!(
                    real.zip(plain.objective).map_or(real == plain.objective, agrees),
                    "{case}: {real:?}, {plain:?}"
                );
                agreed += usize::from(plain.status == Status::Optimal);
            }
            Err(textbook::Error::Split) => assert!(instance.scenario().split, "{case}"),
            Err(error) => {
                assert!(
                    matches!(error, textbook::Error::Sizes | textbook::Error::SeveralIncinerators),
                    "{case}: {error}"
                );
            }
        }
    }
    assert!(agreed > 50, "only {agreed} optima were compared");
}
