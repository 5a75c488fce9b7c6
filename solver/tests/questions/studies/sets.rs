//! Alternatives, rankings and regret, against the objective of every set of facilities.

use std::collections::{BTreeMap, BTreeSet};

use wasteloc_model::{Choice, Facility, Instance, Plan, Scenario};
use wasteloc_solver::questions::{Axis, QuestionError, alternatives, rank_sites, sweep_with_regret};
use wasteloc_solver::{Options, Status, solve};

use super::{optimum, studies};
use crate::support::{assert_same, close};

type Set = BTreeSet<(Facility, usize)>;

fn placements(instance: &Instance) -> impl Iterator<Item = (Facility, usize)> {
    Facility::ALL.iter().flat_map(|&facility| (0..instance.sites().len()).map(move |site| (facility, site)))
}

fn free(instance: &Instance) -> Vec<(Facility, usize)> {
    placements(instance).filter(|&(facility, site)| instance.choice(facility, site) == Choice::Free).collect()
}

fn open_in(plan: &Plan) -> Set {
    Facility::ALL.iter().flat_map(|&facility| plan.hosts(facility).iter().map(move |&site| (facility, site))).collect()
}

/// The scenario in which, of the free placements, those of `set` are open and the rest closed.
fn pinned(instance: &Instance, set: &Set) -> Scenario {
    let mut scenario = instance.scenario().clone();
    scenario.max_incinerators = instance.most(Facility::Incinerator);
    for (facility, site) in free(instance) {
        let verb = if set.contains(&(facility, site)) { "open" } else { "close" };
        scenario.set(&format!("{verb}-{facility}"), &instance.sites()[site].name).unwrap();
    }
    scenario
}

/// The objective of each set of the free placements that has a plan.
fn every_set(instance: &Instance) -> BTreeMap<Set, f64> {
    let free = free(instance);
    let set = |mask: usize| (0..free.len()).filter(|bit| mask >> bit & 1 == 1).map(|bit| free[bit]).collect::<Set>();
    let costed = |set: Set| optimum(instance.region(), &pinned(instance, &set)).map(|objective| (set, objective));
    (0..1 << free.len()).map(set).filter_map(costed).collect()
}

/// The studies that have a plan, and few enough sets.
fn small_studies(seeds: u64) -> impl Iterator<Item = (Instance, String)> {
    let is_small = |instance: &Instance| instance.has_waste() && free(instance).len() <= 8;
    studies(seeds).filter(move |(it, _)| is_small(it) && optimum(it.region(), it.scenario()).is_some())
}

#[test]
fn alternatives_are_the_cheapest_sets_without_a_passenger() {
    let mut listed = 0;
    for (instance, case) in small_studies(900).filter(|(instance, _)| instance.scenario().dispersion == 0.0) {
        let all = every_set(&instance);
        let mut sets = all.clone();
        sets.retain(|set, &mut objective| {
            !set.iter().any(|&(facility, site)| {
                let mut less = set.clone();
                less.remove(&(facility, site));
                let price = instance.offers(facility, site).iter().map(|offer| offer.price).fold(f64::MAX, f64::min);
                all.get(&less).is_some_and(|less| less + price <= objective || close(less + price, objective))
            })
        });
        let mut objectives: Vec<f64> = sets.values().copied().collect();
        objectives.sort_by(f64::total_cmp);
        objectives.truncate(12);
        let options = Options::default();
        let found = alternatives(&instance, &solve(&instance, &options).unwrap(), 12, &options).unwrap();
        assert_eq!((found.status, found.plans.len()), (Status::Optimal, objectives.len()), "{case}");
        for (alternative, objective) in found.plans.iter().zip(objectives) {
            let mut set = open_in(&alternative.best.plan);
            set.retain(|&(facility, site)| instance.choice(facility, site) == Choice::Free);
            assert_same(Some(alternative.objective), Some(objective), &case);
            assert_same(Some(alternative.objective), sets.remove(&set), &case);
            listed += 1;
        }
    }
    assert!(listed > 500, "only {listed} plans were listed");
}

#[test]
fn each_site_of_each_kind_gets_its_cost_to_open_and_to_lose() {
    let mut lost = BTreeSet::new();
    for (instance, case) in small_studies(400) {
        let sets = every_set(&instance);
        let least =
            |holds: &dyn Fn(&Set) -> bool| sets.iter().filter(|(set, _)| holds(set)).map(|it| *it.1).reduce(f64::min);
        let best = least(&|_| true).unwrap();
        for &facility in Facility::ALL {
            let ranking = match rank_sites(&instance, facility, &[], &Options::default(), &|_, _| ()) {
                Err(QuestionError::Input(_)) if facility != Facility::Incinerator => {
                    assert!(sets.keys().flatten().all(|open| open.0 != facility), "{case}");
                    continue;
                }
                ranking => ranking.unwrap(),
            };
            let is_ranked = |site: usize| ranking.hosts.iter().any(|host| host.site == site);
            assert!(sets.keys().flatten().all(|open| open.0 != facility || is_ranked(open.1)), "{case}");
            assert!(ranking.hosts.is_sorted_by_key(|host| host.extra_cost.unwrap_or(f64::INFINITY)), "{case}");
            for host in &ranking.hosts {
                let case = format!("{case}, {facility} {}", host.site);
                let placement = (facility, host.site);
                let is_forced = instance.choice(facility, host.site) == Choice::Open;
                let with = least(&|set| is_forced || set.contains(&placement));
                assert_same(host.outcome.objective, with, &case);
                if facility != Facility::Incinerator {
                    assert_same(host.extra_cost, with.map(|with| with - best), &case);
                    let is_in_best = open_in(&ranking.best.best.as_ref().unwrap().plan).contains(&placement);
                    assert_eq!(host.loss.is_some(), is_in_best, "{case}");
                }
                let Some(loss) = &host.loss else { continue };
                let mut closed = instance.given_scenario().clone();
                closed.set(&format!("close-{facility}"), &instance.sites()[host.site].name).unwrap();
                assert_same(loss.extra_cost, optimum(instance.region(), &closed).map(|without| without - best), &case);
                lost.insert((facility, is_forced));
            }
        }
    }
    assert_eq!(lost.len(), 5, "{lost:?}");
}

#[test]
fn regret_costs_each_set_at_each_point_and_names_the_safest() {
    let axes = ["waste-factor=0.5,1,1.6", "carbon-price=0,900"].map(|axis| axis.parse::<Axis>().unwrap());
    let mut met = BTreeSet::new();
    for (instance, case) in small_studies(400) {
        let sweep =
            sweep_with_regret(instance.region(), instance.given_scenario(), &axes, &Options::default(), &|_, _| ());
        let sweep = sweep.unwrap();
        let regret = sweep.regret.as_ref().unwrap();
        assert_eq!(regret.bets.iter().map(|bet| bet.best_at.len()).sum::<usize>(), sweep.planned(), "{case}");
        for bet in &regret.bets {
            let own = sweep.points[bet.best_at[0]].outcome.best.as_ref().unwrap();
            let set = open_in(&own.plan);
            for (point, trial) in sweep.points.iter().zip(&bet.trials) {
                // A site's own capacity and cost stand in for its size.
                let mut sites = instance.region().sites().to_vec();
                for &(facility, site) in &set {
                    let size = own.audit.size(facility, site).filter(|_| instance.is_sized(facility, site));
                    let Some(size) = size else { continue };
                    let site = &mut sites[site];
                    let figures = (Some(size.capacity), Some(size.cost));
                    match facility {
                        Facility::Station => (site.station_capacity, site.station_cost) = figures,
                        _ => (site.centre_capacity, site.centre_cost) = figures,
                    }
                    met.insert("a size");
                }
                let mut scenario = pinned(&point.instance, &set);
                scenario.station_size.clear();
                scenario.centre_size.clear();
                let objective = optimum(&instance.region().with_sites(sites).unwrap(), &scenario);
                assert_same(trial.objective, objective, &case);
                assert_same(trial.extra_cost, objective.zip(point.outcome.objective).map(|(a, b)| a - b), &case);
            }
            let serves = bet.trials.iter().filter(|trial| trial.objective.is_some()).count();
            assert_eq!(bet.unserved, sweep.planned() - serves, "{case}");
            met.extend((bet.unserved > 0).then_some("a point unserved"));
        }
        let worst = regret.bets.iter().filter(|bet| bet.unserved == 0).map(|bet| bet.worst().1).reduce(f64::min);
        assert_eq!(regret.safest().map(|bet| bet.worst().1), worst, "{case}");
        met.extend(worst.filter(|&worst| worst > 1.0).map(|_| "regret"));

        for opening in sweep.openings() {
            let plans = sweep.points.iter().filter_map(|point| point.outcome.best.as_ref());
            let points = plans.filter(|best| best.plan.hosts(opening.facility).contains(&opening.site)).count();
            assert_eq!(opening.points, points, "{case}");
        }
    }
    assert_eq!(met.len(), 3, "{met:?}");
}
