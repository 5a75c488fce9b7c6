//! The questions on regions with several incinerators, sizes and fees, against one solve for each set of facilities.

use std::collections::{HashMap, HashSet};

use fastrand::Rng;
use wasteloc_model::{Choice, Distances, Facility, Instance, Region, Scenario, Site, Size};
use wasteloc_solver::questions::{Change, Criterion, alternatives, candidates, diagnose, rank, rank_by, sweep};
use wasteloc_solver::{Options, Status, solve};

use crate::support::{assert_same, close, towns, with};

/// Three or four towns with a network's settings drawn at random. `None` if those contradict each other.
fn network(seed: u64) -> Option<Instance> {
    let mut rng = Rng::with_seed(seed);
    let count = rng.usize(3..=4);
    let site = |index: usize| {
        let mut site = Site::new(format!("S{index}"), f64::from(10 * rng.u32(0..=10)));
        site.population = Some(f64::from(100 * rng.u32(1..=6)));
        site.existing_incinerator = rng.u32(..8) == 0;
        site.incinerator_capacity = (rng.u32(..5) == 0).then(|| f64::from(10 * rng.u32(2..=16)));
        site.station_capacity = (rng.u32(..5) == 0).then(|| f64::from(10 * rng.u32(2..=12)));
        site.incinerator_fee = (rng.u32(..3) == 0).then(|| f64::from(rng.u32(..4)));
        site.station_fee = (rng.u32(..3) == 0).then(|| f64::from(rng.u32(..3)));
        site
    };
    let sites: Vec<Site> = (0..count).map(site).collect();
    let km: Vec<f64> = (0..count).map(|_| f64::from(rng.u32(..70))).collect();
    let roads = Distances::from_fn(count, |from, to| (km[from] - km[to]).abs());
    let mut scenario = Scenario::default();
    for (setting, values) in [
        ("max-incinerators", &["", "1", "2", "2", "3"][..]),
        ("incinerator-capacity", &["", "", "60", "130"]),
        ("incinerator-cost", &["", "40", "300"]),
        ("station-cost", &["", "15"]),
        ("max-stations", &["", "", "0", "1"]),
        ("transfer-limit", &["", "", "10", "30"]),
        ("collection-limit", &["", "8"]),
        ("max-exposed", &["", "", "", "350"]),
        ("open-incinerator", &["", "", "", "", "", "S1"]),
        ("exclusive", &["", "", "", "yes"]),
    ] {
        match values[rng.usize(..values.len())] {
            "" => {}
            value => scenario.set(setting, value).unwrap(),
        }
    }
    if rng.bool() {
        scenario.station_size = vec![Size::new(30.0, f64::from(rng.u32(..2))), Size::new(70.0, 40.0)];
    }
    if rng.u32(..3) == 0 {
        scenario.incinerator_size = vec![Size::new(50.0, 0.0), Size::new(120.0, 90.0)];
    }
    let region = Region::new(sites).unwrap().with_collection(roads).unwrap();
    Instance::new(&region, &scenario).ok().filter(Instance::has_waste)
}

fn networks(seeds: u64) -> impl Iterator<Item = (Instance, String)> {
    (0..seeds).filter_map(|seed| Some((network(seed)?, format!("seed {seed}"))))
}

fn optimum(region: &Region, scenario: &Scenario) -> Option<f64> {
    solve(&Instance::new(region, scenario).ok()?, &Options::default()).unwrap().objective
}

/// The incinerators and the stations, each as a mask of sites.
type Set = [u32; 2];
const KINDS: [Facility; 2] = [Facility::Incinerator, Facility::Station];

/// The objective of every set of facilities that has a plan.
fn every_set(instance: &Instance) -> HashMap<Set, f64> {
    let (count, most) = (instance.sites().len(), instance.most(Facility::Incinerator));
    let objective = |set: Set| {
        let names = |mask: u32| (0..count).filter(move |site| mask >> site & 1 == 1).map(|site| format!("S{site}"));
        let mut scenario = instance.scenario().clone();
        scenario.max_incinerators = most;
        scenario.open_incinerator.extend(names(set[0]));
        scenario.close_incinerator.extend(names(!set[0]));
        scenario.open_station.extend(names(set[1]));
        scenario.close_station.extend(names(!set[1]));
        Some((set, optimum(instance.region(), &scenario)?))
    };
    let existing: u32 = (0..count).map(|site| u32::from(instance.exists(Facility::Incinerator, site)) << site).sum();
    let plants = (0..1 << count).filter(|plants| plants & existing == existing);
    plants.flat_map(|a| (0..1 << count).map(move |b| [a, b])).filter_map(objective).collect()
}

#[test]
fn alternatives_are_the_cheapest_sets_without_a_passenger() {
    let mut several = 0;
    for (instance, case) in networks(120) {
        let mut sets = every_set(&instance);
        let all = sets.clone();
        sets.retain(|set, objective| {
            let is_passenger = |(kind, site): (usize, usize)| {
                let mut less = *set;
                less[kind] &= !(1 << site);
                let idle = all.get(&less).map(|less| less + instance.capital_cost(KINDS[kind], site));
                less != *set
                    && instance.choice(KINDS[kind], site) == Choice::Free
                    && idle.is_some_and(|idle| close(idle, *objective))
            };
            !(0..instance.sites().len()).flat_map(|site| [(0, site), (1, site)]).any(is_passenger)
        });
        let mut objectives: Vec<f64> = sets.values().copied().collect();
        objectives.sort_by(f64::total_cmp);
        objectives.truncate(12);
        let options = Options::default();
        let found = alternatives(&instance, &solve(&instance, &options).unwrap(), 12, &options).unwrap();
        assert_eq!(found.status, if all.is_empty() { Status::Infeasible } else { Status::Optimal }, "{case}");
        assert_eq!(found.plans.len(), objectives.len(), "{case}");
        for (alternative, objective) in found.plans.iter().zip(objectives) {
            let plan = &alternative.best.plan;
            let set = KINDS.map(|kind| plan.hosts(kind).iter().map(|site| 1 << site).sum());
            assert_same(Some(alternative.objective), Some(objective), &case);
            assert_same(Some(alternative.objective), sets.remove(&set), &case);
            several += usize::from(plan.has_several_incinerators());
        }
    }
    assert!(several > 50, "only {several} plans had several incinerators");
}

#[test]
fn each_candidate_gets_the_best_plan_that_includes_it() {
    let mut several = 0;
    for (instance, case) in networks(80) {
        let (sets, hosts) = (every_set(&instance), rank(&instance, &Options::default(), &|_, _| ()).unwrap().hosts);
        let is_free = |&site: &usize| instance.choice(Facility::Incinerator, site) == Choice::Free;
        assert!((0..instance.sites().len()).filter(is_free).all(|site| hosts.iter().any(|host| host.site == site)));
        for host in hosts {
            let including = sets.iter().filter(|(set, _)| set[0] >> host.site & 1 == 1);
            assert_same(host.outcome.objective, including.map(|(_, cost)| *cost).reduce(f64::min), &case);
            several += usize::from(host.outcome.best.is_some_and(|best| best.plan.has_several_incinerators()));
        }
    }
    assert!(several > 20, "only {several} plans had several incinerators");
}

#[test]
fn a_site_is_efficient_unless_another_beats_it() {
    // B and C tie as the cheapest, and so do A and D as the dearest.
    let region = towns(&[0.0, 10.0, 20.0, 30.0]);
    let efficient = |region: &Region, criteria: &[Criterion]| {
        let hosts = rank_by(&with(region, &[]), criteria, &Options::default(), &|_, _| ()).unwrap().hosts;
        let mut sites: Vec<usize> = hosts.iter().filter(|host| host.efficient).map(|host| host.site).collect();
        sites.sort_unstable();
        sites
    };
    assert_eq!(efficient(&region, &[]), [1, 2]);
    let mut sites = region.sites().to_vec();
    sites.iter_mut().zip([10.0, 50.0, 40.0, 45.0]).for_each(|(site, people)| site.population = Some(people));
    let region = Region::new(sites).unwrap().with_collection(region.collection().unwrap().clone()).unwrap();
    assert_eq!(efficient(&region, &[]), [0, 2]);
    let instance = with(&region, &[]);
    let mut access = Criterion::new("access", candidates(&instance).unwrap().into_iter().zip([2.0, 1.0, 2.0, 3.0]));
    assert_eq!(efficient(&region, &[access.clone()]), [0, 1, 2]);
    access.more_is_better = true;
    assert_eq!(efficient(&region, &[access.clone()]), [0, 2, 3]);
    access.values.remove(&3);
    let refusal = rank_by(&instance, &[access], &Options::default(), &|_, _| ()).unwrap_err().to_string();
    assert!(refusal.contains("no value for \"D\""), "{refusal}");
}

/// The scenario with `setting` at `value`, or with one more size of that capacity.
fn turned(instance: &Instance, setting: &str, value: f64) -> Scenario {
    let mut scenario = instance.scenario().clone();
    scenario.set(setting, &format!("{value}{}", if setting.ends_with("size") { ":1000" } else { "" })).unwrap();
    scenario
}

#[test]
fn remedies_are_feasible_and_least_and_reasons_hold_by_themselves() {
    let mut settings = HashSet::new();
    for (instance, case) in networks(500) {
        let (region, scenario) = (instance.region(), instance.scenario());
        let diagnosis = diagnose(&instance, &Options::default()).unwrap();
        if optimum(region, scenario).is_some() {
            // Counting must find nothing here, which leaves the one reason that takes infeasibility for granted.
            let is_fallback = |message: &str| message.contains("rules together") || message.contains("The rules:");
            assert!(diagnosis.reasons.iter().all(|it| is_fallback(&it.message)), "{case}: {:?}", diagnosis.reasons);
            continue;
        }
        assert!(diagnosis.undecided.is_empty() && !diagnosis.reasons.is_empty(), "{case}: {:?}", diagnosis.undecided);
        for remedy in &diagnosis.remedies {
            let case = format!("{case}, {}", remedy.setting);
            assert!(remedy.least && remedy.optimal, "{case}");
            assert_same(Some(remedy.best.audit.cost.objective()), optimum(region, &remedy.scenario), &case);
            if let Change::Raise { to, .. } = remedy.change {
                let below = if remedy.setting.starts_with("max-") { to - 1.0 } else { to * (1.0 - 1e-6) };
                assert_eq!(optimum(region, &turned(&instance, remedy.setting, below)), None, "{case}");
            }
            settings.insert(remedy.setting);
        }
        assert!(diagnosis.remedies.is_sorted_by_key(|remedy| remedy.best.audit.cost.objective()), "{case}");
        for pair in &diagnosis.pairs {
            let case = format!("{case}, {} and {}", pair.setting, pair.then.setting);
            assert_same(Some(pair.then.best.audit.cost.objective()), optimum(region, &pair.then.scenario), &case);
            for (setting, change) in [(pair.setting, &pair.change), (pair.then.setting, &pair.then.change)] {
                let Change::Raise { to, .. } = *change else { continue };
                assert_eq!(optimum(region, &turned(&instance, setting, to)), None, "{case}: {setting} would do alone");
            }
            settings.insert("a pair");
        }
        for (setting, applies, values) in [
            ("max-incinerators", true, &[4.0][..]),
            ("incinerator-capacity", true, &[1e6]),
            ("max-exposed", true, &[1e6]),
            ("station-size", !scenario.station_size.is_empty(), &[80.0, 100.0, 1e6]),
            ("incinerator-size", !scenario.incinerator_size.is_empty(), &[130.0, 150.0, 1e6]),
        ] {
            if applies && diagnosis.remedies.iter().all(|remedy| remedy.setting != setting) {
                let helps = |&value: &f64| optimum(region, &turned(&instance, setting, value)).is_some();
                assert!(!values.iter().any(helps), "{case}: {setting} would help");
            }
        }
        for reason in
            diagnosis.reasons.iter().filter(|it| !it.sites.is_empty() && !it.message.contains("must be open, at"))
        {
            let mut sites = instance.sites().to_vec();
            (0..sites.len()).filter(|site| !reason.sites.contains(site)).for_each(|site| sites[site].waste = 0.0);
            let region = Region::new(sites).unwrap().with_collection(instance.collection().clone()).unwrap();
            assert_eq!(optimum(&region, scenario), None, "{case}: {}", reason.message);
        }
    }
    for setting in
        ["max-incinerators", "incinerator-capacity", "station-size", "incinerator-size", "max-exposed", "a pair"]
    {
        assert!(settings.contains(setting), "{setting} is not in {settings:?}");
    }
}

#[test]
fn the_causes_in_a_network_are_named() {
    let region = towns(&[0.0, 10.0, 200.0, 400.0]);
    for (settings, words) in [
        (&[("max-incinerators", "2")][..], "no site can serve two of them, so it takes 3, but max-incinerators is 2"),
        (&[("incinerator-capacity", "120")], "400 t of waste a year, but 3 incinerators can take at most 360 t."),
        (&[("incinerator-size", "90:1"), ("incinerator-size", "50:1")], "270 t, even at the largest size"),
        (&[("close-incinerator", "D")], "No site for an incinerator is within reach of the waste from D"),
        (
            &[("max-incinerators", "1"), ("incinerator", "A"), ("open-incinerator", "C")],
            "2 incinerators must be open, at A and C, but max-incinerators is 1",
        ),
    ] {
        let instance = with(&region, &[&[("max-incinerators", "3")], settings].concat());
        let reasons = diagnose(&instance, &Options::default()).unwrap().reasons;
        assert!(reasons.iter().any(|reason| reason.message.contains(words)), "{reasons:?}");
    }
}

#[test]
fn every_setting_of_a_network_can_be_swept() {
    let instance = networks(50).map(|(instance, _)| instance).find(|it| optimum(it.region(), it.scenario()).is_some());
    let instance = instance.unwrap();
    for (text, points) in [
        ("max-incinerators=1:3", 3),
        ("incinerator-capacity=50:150:50", 3),
        ("incinerator-cost=0,500", 2),
        ("incinerator-fee=0:2", 3),
        ("station-fee=0,1.5", 2),
        ("centre-fee=0,1.5", 2),
        ("station-size=20:5,200:9", 2),
        ("max-exposed=900,5000", 2),
        ("exposure-radius=0,1", 2),
    ] {
        let (region, axis) = (instance.region(), text.parse().unwrap());
        let swept = sweep(region, instance.scenario(), &[axis], &Options::default(), &|_, _| ()).unwrap();
        assert_eq!(swept.points.len(), points, "{text}");
        for point in &swept.points {
            let mut scenario = instance.scenario().clone();
            scenario.set(swept.axes[0].setting(), &point.values[0]).unwrap();
            assert_same(point.outcome.objective, optimum(region, &scenario), text);
        }
    }
}
