//! The alternatives are the cheapest sets of facilities in which every facility brings something.

use std::collections::{HashMap, HashSet};

use wasteloc_model::{Choice, Facility, Instance, Site, check};
use wasteloc_solver::questions::{Alternatives, alternatives};
use wasteloc_solver::{Options, Status, solve};

use crate::enumerate::{Layout, layouts, standing_cost};
use crate::support::{along_a_road, assert_same, close, no_time, tiny, towns, with};

type Facilities = (Option<usize>, Vec<usize>, Vec<usize>);

fn best(instance: &Instance, wanted: usize, options: &Options) -> Alternatives {
    alternatives(instance, &solve(instance, &Options::default()).unwrap(), wanted, options).unwrap()
}

/// The objective of each set of facilities that has none that could close at no loss to hauling or standing costs.
fn by_brute_force(instance: &Instance) -> HashMap<Facilities, f64> {
    let (region, scenario) = (instance.region(), instance.scenario());
    let key = |Layout { incinerators, stations, centres, objective }| {
        ((incinerators.first().copied(), stations, centres), objective)
    };
    let all: HashMap<Facilities, f64> = layouts(region, scenario).into_iter().map(key).collect();
    let standing = |set: &Facilities| standing_cost(region, scenario, &set.1, &set.2);
    let no_more = |a: f64, b: f64| a <= b + 1e-11 * (1.0 + b.abs());
    let has_passenger = |set: &Facilities| {
        let placements =
            (0..region.sites().len()).flat_map(|site| [(Facility::Station, site), (Facility::Centre, site)]);
        placements.filter(|&(facility, site)| instance.choice(facility, site) == Choice::Free).any(
            |(facility, site)| {
                let mut less = set.clone();
                if facility == Facility::Station { &mut less.1 } else { &mut less.2 }.retain(|&other| other != site);
                less != *set
                    && no_more(standing(&less), standing(set))
                    && all
                        .get(&less)
                        .is_some_and(|&objective| close(objective - standing(&less), all[set] - standing(set)))
            },
        )
    };
    all.iter().filter(|(set, _)| !has_passenger(set)).map(|(set, &objective)| (set.clone(), objective)).collect()
}

#[test]
fn the_list_agrees_with_brute_force() {
    let (mut ties, mut exhausted) = (0, 0);
    for seed in 0..500 {
        let (instance, case) = (tiny(seed), format!("seed {seed}"));
        let (wanted, reference) = (if seed % 10 == 0 { 40 } else { 8 }, by_brute_force(&instance));
        let mut objectives: Vec<f64> = reference.values().copied().collect();
        objectives.sort_by(f64::total_cmp);
        objectives.truncate(wanted);
        let found = best(&instance, wanted, &Options::default());
        assert_eq!(found.status, if reference.is_empty() { Status::Infeasible } else { Status::Optimal }, "{case}");
        assert_eq!(found.plans.len(), objectives.len(), "{case}");
        let mut seen = HashSet::new();
        for (alternative, &objective) in found.plans.iter().zip(&objectives) {
            let plan = &alternative.best.plan;
            let set = (plan.incinerator, plan.stations.clone(), plan.centres.clone());
            assert_same(Some(alternative.objective), Some(objective), &case);
            assert_same(Some(alternative.objective), reference.get(&set).copied(), &case);
            assert!(alternative.proved && check(&instance, plan).violations.is_empty() && seen.insert(set), "{case}");
        }
        ties += usize::from(objectives.windows(2).any(|pair| close(pair[0], pair[1])));
        exhausted += usize::from((1..wanted).contains(&objectives.len()));
    }
    assert!(ties > 30 && exhausted > 30, "only {ties} lists had ties, and {exhausted} ran out");
}

#[test]
fn useless_sites_do_not_multiply_the_plans() {
    // A hosts the incinerator and B a station. Any of 2⁴⁰ sets of stations could stand idle in the empty land beyond.
    let mut sites = vec![Site::new("A", 900.0), Site::new("B", 100.0)];
    sites.extend((0..40).map(|field| Site::new(format!("Field {field}"), 0.0)));
    let km: Vec<f64> = [0.0, 30.0].into_iter().chain((0..40).map(|field| 60.0 + f64::from(field))).collect();
    let region = along_a_road(sites, &km);
    for penalty in ["0", "0.001"] {
        let found = best(&with(&region, &[("incinerator", "A"), ("station-penalty", penalty)]), 5, &Options::default());
        assert_eq!((found.status, found.plans.len()), (Status::Optimal, 1));
    }
}

#[test]
fn a_list_cut_short_says_so() {
    let found = best(&with(&towns(&[0.0, 10.0, 20.0]), &[("max-stations", "0")]), 3, &no_time());
    assert_eq!((found.status, found.plans.len()), (Status::TimeLimit, 1));
}
