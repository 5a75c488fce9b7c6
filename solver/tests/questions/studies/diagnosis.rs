//! Reasons are true, and remedies give a plan, are least, and are all found.

use std::collections::HashSet;

use wasteloc_model::{Facility, Instance, Scenario};
use wasteloc_solver::Options;
use wasteloc_solver::questions::{Cause, Change, Diagnosis, diagnose};

use super::{optimum, studies};
use crate::support::{assert_same, towns, with};

/// Each setting, with a value that allows all that it can. But for split, it is tried only where the scenario has it.
const AMPLE: [(&str, &str); 8] = [
    ("split", "yes"),
    ("station-budget", "1e6"),
    ("centre-budget", "1e6"),
    ("incinerator-budget", "1e6"),
    ("collection-minutes", "1e6"),
    ("transfer-minutes", "1e6"),
    ("recycling-minutes", "1e6"),
    ("years", "1"),
];

fn explain(instance: &Instance) -> Diagnosis {
    diagnose(instance, &Options::default()).unwrap()
}

/// The scenario as a flag would change it.
fn flagged(mut scenario: Scenario, setting: &str, value: impl ToString) -> Scenario {
    scenario.set(setting, &value.to_string()).unwrap();
    scenario
}

/// The scenario with a change made by its flag. A larger size is left to the tests of networks.
fn changed(scenario: Scenario, setting: &str, change: &Change) -> Option<Scenario> {
    Some(match *change {
        Change::Raise { to, .. } if !setting.ends_with("size") => flagged(scenario, setting, to),
        Change::Shorten { to, .. } => flagged(scenario, setting, to),
        Change::LetClose(facility) => flagged(scenario, setting, facility),
        Change::TurnOn | Change::TurnOff => flagged(scenario, setting, *change == Change::TurnOn),
        _ => return None,
    })
}

#[test]
fn each_remedy_gives_a_plan_and_is_least_and_none_is_missed() {
    let mut met = HashSet::new();
    for (instance, case) in studies(700).filter(|(it, _)| optimum(it.region(), it.given_scenario()).is_none()) {
        let given = || instance.given_scenario().clone();
        let best = |scenario: Scenario| optimum(instance.region(), &scenario);
        let diagnosis = explain(&instance);
        assert!(diagnosis.undecided.is_empty(), "{case}: {:?}", diagnosis.undecided);
        for remedy in &diagnosis.remedies {
            let (setting, case) = (remedy.setting, format!("{case}, {}", remedy.setting));
            let scenario = changed(given(), setting, &remedy.change).unwrap_or(remedy.scenario.clone());
            assert!(remedy.least && remedy.optimal, "{case}");
            assert_same(Some(remedy.best.audit.cost.objective()), best(scenario), &case);
            let less = match remedy.change {
                Change::Raise { to, .. } if setting.starts_with("max-") => Some(to - 1.0),
                Change::Raise { to, .. } if !setting.ends_with("size") => Some(to * (1.0 - 1e-6)),
                Change::Shorten { to, .. } => Some(to as f64 + 1.0),
                _ => None,
            };
            assert_eq!(less.and_then(|less| best(flagged(given(), setting, less))), None, "{case}");
            met.insert(setting);
        }
        for pair in &diagnosis.pairs {
            let case = format!("{case}, {} and {}", pair.setting, pair.then.setting);
            let first = changed(given(), pair.setting, &pair.change);
            let both = first.clone().and_then(|first| changed(first, pair.then.setting, &pair.then.change));
            assert_same(
                Some(pair.then.best.audit.cost.objective()),
                best(both.unwrap_or(pair.then.scenario.clone())),
                &case,
            );
            assert_eq!(first.and_then(best), None, "{case}");
            assert_eq!(changed(given(), pair.then.setting, &pair.then.change).and_then(best), None, "{case}");
            met.extend((pair.change == Change::TurnOn).then_some("split in a pair"));
        }
        let offers = |setting: &str| diagnosis.remedies.iter().any(|remedy| remedy.setting == setting);
        for (setting, ample) in AMPLE.into_iter().filter(|(setting, _)| *setting == "split" || given().differs(setting))
        {
            assert!(
                offers(setting) || best(flagged(given(), setting, ample)).is_none(),
                "{case}: {setting} would help"
            );
        }
        for &facility in Facility::ALL {
            let is_offered = diagnosis.remedies.iter().any(|remedy| remedy.change == Change::LetClose(facility));
            assert_eq!(is_offered, best(flagged(given(), "may-close", facility)).is_some(), "{case}: {facility}");
        }
    }
    for setting in AMPLE.map(|(setting, _)| setting).into_iter().chain(["may-close", "split in a pair"]) {
        assert!(met.contains(setting), "{setting} is not in {met:?}");
    }
}

#[test]
fn each_reason_holds_by_itself_and_counting_finds_none_where_there_is_a_plan() {
    let mut budgets = 0;
    for (instance, case) in studies(700) {
        let has_plan = optimum(instance.region(), instance.given_scenario()).is_some();
        let reasons = explain(&instance).reasons;
        assert!(!reasons.is_empty(), "{case}");
        for reason in reasons {
            let case = format!("{case}: {}", reason.message);
            assert!(!reason.message.contains("000000000000") && !reason.message.contains(" inf "), "{case}");
            if has_plan {
                // That leaves the one reason that takes infeasibility for granted.
                assert!(reason.message.contains("rules together") || reason.message.contains("The rules:"), "{case}");
            } else if !reason.sites.is_empty()
                && !reason.message.contains("must be open, at")
                && !reason.message.contains("must be open at")
            {
                let mut sites = instance.region().sites().to_vec();
                for (_, site) in sites.iter_mut().enumerate().filter(|(site, _)| !reason.sites.contains(site)) {
                    site.waste = 0.0;
                    site.recyclables = 0.0;
                }
                assert_eq!(
                    optimum(&instance.region().with_sites(sites).unwrap(), instance.given_scenario()),
                    None,
                    "{case}"
                );
                budgets += usize::from(reason.cause == Cause::Budget);
            }
        }
    }
    assert!(budgets > 10, "only {budgets} reasons were budgets");
}

#[test]
fn each_new_cause_is_named_in_a_planners_terms() {
    let mut sites = towns(&[0.0; 3]).sites().to_vec();
    sites[0].existing_centre = true;
    sites[0].incinerator_room = Some(1000.0);
    let region = towns(&[0.0, 10.0, 100.0]).with_sites(sites).unwrap();
    for (settings, cause, words) in [
        (
            "centre-running-cost=7 centre-budget=5",
            Cause::Budget,
            "at A, for at least 7 a year, but centre-budget is 5.",
        ),
        (
            "centre-cost=7 centre-budget=5",
            Cause::Budget,
            "it takes 1 centre, beside the 1 that must be open out of their reach, but the centre-budget of 5 pays for at most 1.",
        ),
        ("incinerator-cost=9 incinerator-budget=5", Cause::Budget, "the incinerator-budget of 5 pays for none."),
        (
            "close-centre=C collection-minutes=30",
            Cause::Unreachable,
            "within the collection limit of 30 minutes from C.",
        ),
        ("transfer-minutes=60", Cause::NoIncineratorSite, "limit of 25 km and the transfer limit of 60 minutes."),
        (
            "centre-capacity=8 split=yes",
            Cause::Capacity,
            "Even together, the centres in reach have no room for the recyclables of C:",
        ),
        (
            "centre-capacity=11 years=3 growth=0.1",
            Cause::Capacity,
            "of 9.09 t. This is for the first year, with capacity kept back for 21% more",
        ),
        ("incinerator=A years=4", Cause::Capacity, "can take at most 250 t. The room that is left must last 4 years."),
    ] {
        let settings = settings.split(' ').filter_map(|setting| setting.split_once('='));
        let reasons =
            explain(&with(&region, &[("max-centres", "3")].into_iter().chain(settings).collect::<Vec<_>>())).reasons;
        assert!(
            reasons.iter().any(|reason| reason.cause == cause && reason.message.contains(words)),
            "{words}\n{reasons:?}"
        );
    }
}

#[test]
fn a_limit_in_km_is_offered_only_if_it_suits_the_recyclables_that_would_follow_it() {
    // The waste needs 30 km. The recyclables need 60, and have no limit in km only while collection-limit is not given.
    let settings = [("max-stations", "0"), ("max-centres", "1"), ("open-centre", "A"), ("recycling-minutes", "200")];
    let remedies = explain(&with(&towns(&[0.0, 30.0, 60.0]), &settings)).remedies;
    let limit = remedies.iter().find(|remedy| remedy.setting == "collection-limit").unwrap();
    assert_eq!(limit.change, Change::Raise { from: 25.0, to: 60.0 });
}
