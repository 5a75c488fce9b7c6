//! Regions and comparisons that the tests share.

use std::time::Duration;

use wasteloc_model::{Distances, Instance, Region, Scenario, Site};
use wasteloc_solver::Options;

use crate::generate;

/// A region that brute force can manage.
pub fn tiny(seed: u64) -> Instance {
    let (region, scenario) = generate::region(seed, 1..=6);
    Instance::new(&region, &scenario).unwrap()
}

/// `sites` along a straight road, at the given km.
pub fn along_a_road(sites: Vec<Site>, km: &[f64]) -> Region {
    let roads = Distances::from_fn(km.len(), |from, to| (km[from] - km[to]).abs());
    Region::new(sites).unwrap().with_collection(roads).unwrap()
}

/// Towns A, B, C and so on along a straight road, each with 100 t of waste and 10 t of recyclables.
pub fn towns(km: &[f64]) -> Region {
    let town = |name: char| {
        let mut site = Site::new(name, 100.0);
        site.recyclables = 10.0;
        site
    };
    along_a_road(('A'..).take(km.len()).map(town).collect(), km)
}

/// `region` under the default scenario with these settings.
pub fn with(region: &Region, settings: &[(&str, &str)]) -> Instance {
    let mut scenario = Scenario::default();
    settings.iter().for_each(|(setting, value)| scenario.set(setting, value).unwrap());
    Instance::new(region, &scenario).unwrap()
}

pub fn no_time() -> Options {
    let mut options = Options::default();
    options.time_limit = Some(Duration::ZERO);
    options
}

pub fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-6 + 1e-9 * a.abs()
}

#[track_caller]
pub fn assert_same(ours: Option<f64>, reference: Option<f64>, case: &str) {
    let same = ours.zip(reference).map_or(ours == reference, |(a, b)| close(a, b));
    assert!(same, "{case}: {ours:?} against {reference:?}");
}
