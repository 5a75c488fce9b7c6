//! The tests' own footing: brute force is right on a worked example, and the generator yields every awkward kind.

use std::collections::BTreeMap;

use wasteloc_model::{Distances, Instance, Region, Scenario, Site};

use crate::regions::{SEEDS, TINY};
use crate::{enumerate, generate};

/// The first seeds of those that the solver is tested on.
const SAMPLE: u64 = SEEDS * 8 / 9;

#[test]
fn brute_force_solves_a_worked_example() {
    // Three towns on one road, at 0, 20 and 100 km.
    let sites = vec![Site::new("A", 300.0), Site::new("B", 10.0), Site::new("C", 50.0)];
    let at: [f64; 3] = [0.0, 20.0, 100.0];
    let roads = Distances::from_fn(3, |from, to| (at[from] - at[to]).abs());
    let region = Region::new(sites).unwrap().with_collection(roads).unwrap();
    let mut scenario = Scenario::default();
    (scenario.collection_cost, scenario.transfer_cost, scenario.station_cost) = (1.0, 0.25, 400.0);
    let best = &enumerate::layouts(&region, &scenario)[0];
    assert_eq!((&best.incinerators[..], &best.stations[..]), (&[0][..], &[2][..]));
    assert_eq!(best.objective, 10.0 * 20.0 + 50.0 * 100.0 * 0.25 + 400.0);
    scenario.max_stations = Some(0);
    assert_eq!(enumerate::optimum(&region, &scenario), None);
}

#[test]
fn the_generator_yields_every_kind_of_case() {
    let mut counts = BTreeMap::new();
    for seed in 0..SAMPLE {
        let (region, scenario) = generate::region(seed, TINY);
        Instance::new(&region, &scenario).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        let optimum = enumerate::optimum(&region, &scenario);
        let kinds = match optimum {
            Some(optimum) => [features(&region, &scenario), effects(&region, &scenario, optimum)].concat(),
            None => vec![("infeasible", true)],
        };
        for (kind, present) in kinds {
            *counts.entry(kind).or_insert(0) += u64::from(present);
        }
    }
    assert!(counts.values().all(|&count| count >= 10) && counts["infeasible"] < SAMPLE / 2, "{counts:#?}");
}

/// What the data of a case holds.
fn features(region: &Region, scenario: &Scenario) -> Vec<(&'static str, bool)> {
    let sites = region.sites();
    let any = |test: fn(&Site) -> bool| sites.iter().any(test);
    let any_road = |test: &dyn Fn(&Distances, usize, usize) -> bool| {
        let mut pairs = (0..sites.len()).flat_map(|from| (0..sites.len()).map(move |to| (from, to)));
        region.collection().is_some_and(|roads| pairs.any(|(from, to)| test(roads, from, to)))
    };
    let shortcut = |roads: &Distances, from, to| {
        (0..sites.len()).any(|via| roads.km(from, via) + roads.km(via, to) + 1.0 < roads.km(from, to))
    };
    vec![
        ("no waste at all", !any(|site| site.waste > 0.0)),
        ("some zero tonnages", any(|site| site.waste > 0.0) && any(|site| site.waste == 0.0)),
        ("coordinates", region.collection().is_none()),
        ("transfer distances", region.transfer().is_some()),
        ("asymmetric", any_road(&|roads, from, to| roads.km(from, to) != roads.km(to, from))),
        ("non-metric with dispersion", scenario.dispersion > 0.0 && any_road(&shortcut)),
        ("non-zero diagonal", any_road(&|roads, from, to| from == to && roads.km(from, to) > 0.0)),
        ("missing road", any_road(&|roads, from, to| roads.km(from, to).is_infinite())),
        ("road on the limit", any_road(&|roads, from, to| roads.km(from, to) == scenario.collection_limit)),
        ("link", any(|site| site.linked_to.is_some() && site.waste > 0.0)),
        (
            "link beyond the limit",
            any_road(&|roads, from, to| {
                sites[from].linked_to == Some(to) && roads.km(from, to) > scenario.collection_limit
            }),
        ),
        ("existing station", any(|site| site.existing_station)),
        ("barred host", any(|site| !(site.can_host_station && site.can_host_centre && site.can_host_incinerator))),
        ("own capacity", any(|site| site.station_capacity.is_some() || site.centre_capacity.is_some())),
        ("own cost", any(|site| site.station_cost.is_some() || site.incinerator_cost > 0.0)),
        ("fixed costs with dispersion", scenario.station_cost > 0.0 && scenario.dispersion > 0.0),
    ]
}

/// Which of a case's rules really move its optimum.
fn effects(region: &Region, scenario: &Scenario, optimum: f64) -> Vec<(&'static str, bool)> {
    let matters = |change: fn(&mut Scenario)| {
        let mut changed = scenario.clone();
        change(&mut changed);
        changed != *scenario && enumerate::optimum(region, &changed).is_none_or(|other| (other - optimum).abs() > 1e-6)
    };
    let (exact_fit, whole) = (matters(|s| s.station_capacity *= 1.0 - 1e-7), scenario.station_capacity.fract() == 0.0);
    let layouts = enumerate::layouts(region, scenario);
    vec![
        ("tie", layouts.get(1).is_some_and(|second| second.objective == optimum)),
        ("tight stations", matters(|s| s.station_capacity = 1e9)),
        ("tight centres", matters(|s| s.centre_capacity = 1e9)),
        ("exact fit in whole tonnes", exact_fit && whole),
        ("exact fit in decimals", exact_fit && !whole),
        ("limit on stations", matters(|s| s.max_stations = None)),
        ("transfer limit", matters(|s| s.transfer_limit = 1e9)),
        ("exclusivity", matters(|s| s.exclusive = false)),
        ("population weights", matters(|s| s.population_weighted = false)),
        ("forced incinerator", matters(|s| s.incinerator = None)),
        ("forced site", matters(|s| (s.open_station, s.open_centre) = (vec![], vec![]))),
        ("forbidden site", matters(|s| (s.close_station, s.close_centre) = (vec![], vec![]))),
    ]
}
