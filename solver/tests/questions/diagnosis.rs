//! Reasons are true and name the cause, and remedies are feasible, least and complete.

use std::collections::HashSet;

use wasteloc_model::{Instance, Region, Scenario};
use wasteloc_solver::Options;
use wasteloc_solver::questions::{Cause, Change, Diagnosis, diagnose};

use crate::enumerate::optimum;
use crate::support::{assert_same, no_time, tiny, towns, with};

const DIALS: [&str; 7] = [
    "collection-limit",
    "recycling-limit",
    "transfer-limit",
    "max-stations",
    "max-centres",
    "station-capacity",
    "centre-capacity",
];

fn explain(instance: &Instance) -> Diagnosis {
    diagnose(instance, &Options::default()).unwrap()
}

fn changed(instance: &Instance, setting: &str, value: f64) -> Scenario {
    let mut scenario = instance.scenario().clone();
    scenario.set(setting, &value.to_string()).unwrap();
    scenario
}

fn infeasible_cases() -> impl Iterator<Item = (Instance, String)> {
    let cases = (0..1500).map(|seed| (tiny(seed), format!("seed {seed}")));
    cases.filter(|(instance, _)| optimum(instance.region(), instance.scenario()).is_none())
}

#[test]
fn each_remedy_is_feasible_and_least_and_none_is_missed() {
    let mut settings = HashSet::new();
    for (instance, case) in infeasible_cases() {
        // A least limit equals a distance to the last bit, so brute force must not estimate distances in its own way.
        let region = &instance.region().clone().with_collection(instance.collection().clone()).unwrap();
        let diagnosis = explain(&instance);
        assert!(diagnosis.undecided.is_empty(), "{case}");
        // The tests of networks and of studies cover these.
        let elsewhere = ["max-incinerators", "split", "may-close"];
        for remedy in diagnosis.remedies.iter().filter(|remedy| !elsewhere.contains(&remedy.setting)) {
            let case = format!("{case}, {}", remedy.setting);
            assert!(remedy.least && remedy.optimal, "{case}");
            assert_same(Some(remedy.best.audit.cost.objective()), optimum(region, &remedy.scenario), &case);
            if let Change::Raise { to, .. } = remedy.change {
                assert_eq!(remedy.scenario, changed(&instance, remedy.setting, to), "{case}");
                let below = if remedy.setting.starts_with("max-") { to - 1.0 } else { to * (1.0 - 1e-7) };
                assert_eq!(optimum(region, &changed(&instance, remedy.setting, below)), None, "{case}");
            }
            settings.insert(remedy.setting);
        }
        for setting in DIALS.into_iter().filter(|&dial| diagnosis.remedies.iter().all(|remedy| remedy.setting != dial))
        {
            assert_eq!(optimum(region, &changed(&instance, setting, 1e12)), None, "{case}: {setting} would help");
        }
    }
    assert!(DIALS.iter().chain(&["exclusive", "incinerator"]).all(|dial| settings.contains(dial)), "{settings:?}");
}

#[test]
fn the_towns_of_a_reason_have_no_plan_by_themselves() {
    let mut causes = HashSet::new();
    for (instance, case) in infeasible_cases() {
        let reasons = explain(&instance).reasons;
        assert!(!reasons.is_empty(), "{case}");
        for reason in reasons {
            causes.insert(reason.cause.name());
            if reason.sites.is_empty() || reason.message.contains("must be open at") {
                continue;
            }
            let mut sites = instance.sites().to_vec();
            for (_, site) in sites.iter_mut().enumerate().filter(|(site, _)| !reason.sites.contains(site)) {
                (site.waste, site.recyclables) = (0.0, 0.0);
            }
            let region = Region::new(sites).unwrap().with_collection(instance.collection().clone()).unwrap();
            let region = region.with_transfer(instance.transfer().clone()).unwrap();
            assert_eq!(optimum(&region, instance.scenario()), None, "{case}: {}", reason.message);
        }
    }
    assert_eq!(causes.len(), 6, "{causes:?}");
}

#[test]
fn each_cause_is_named_in_a_planners_terms() {
    let region = towns(&[0.0, 10.0, 100.0, 200.0]);
    let recycling = [("max-centres", "4"), ("transfer-limit", "200")];
    for (settings, cause, words) in [
        (&[("close-centre", "D")][..], Cause::Unreachable, "a centre is within the collection limit of 25 km from D."),
        (&[("max-stations", "1")], Cause::TooFewFacilities, "A, C and D"),
        (&[("centre-capacity", "8")], Cause::Capacity, "A sends 10 t a year, against a capacity of 8 t"),
        (
            &[("max-centres", "3"), ("centre-capacity", "12")],
            Cause::Capacity,
            "40 t of recyclables a year, but 3 centres",
        ),
        (&[("transfer-limit", "90")], Cause::NoIncineratorSite, "the transfer limit of 90 km"),
        (&[("exclusive", "yes"), ("open-station", "C")], Cause::Exclusive, "only to C, where a station must be open"),
        (&[("exclusive", "yes")], Cause::Exclusive, "one facility to a site"),
    ] {
        let reasons = explain(&with(&region, &[&recycling[..], settings].concat())).reasons;
        assert!(
            matches!(&reasons[..], [first, ..] if first.cause == cause && first.message.contains(words)),
            "{reasons:?}"
        );
    }
}

#[test]
fn without_time_nothing_is_claimed() {
    let diagnosis = diagnose(&with(&towns(&[0.0, 50.0]), &[("max-stations", "0")]), &no_time()).unwrap();
    assert!(diagnosis.remedies.is_empty());
    assert!(diagnosis.undecided.contains(&"max-stations") && diagnosis.undecided.contains(&"collection-limit"));
}
