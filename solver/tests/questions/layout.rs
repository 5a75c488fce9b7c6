//! The best assignments for given facilities, and today's network.

use wasteloc_model::Facility::{Centre, Incinerator, Station};
use wasteloc_model::{Instance, Region, Site, Violation, check};
use wasteloc_solver::questions::{Given, Layout, assign};
use wasteloc_solver::{Options, Status, solve};

use crate::support::{assert_same, tiny, towns, with};

/// Three towns of 100 t at 0, 10 and 50 km.
fn road(edit: impl FnOnce(&mut [Site])) -> Region {
    let region = towns(&[0.0, 10.0, 50.0]);
    let mut sites = region.sites().to_vec();
    edit(&mut sites);
    region.with_sites(sites).unwrap()
}

fn today(instance: &Instance) -> Given {
    Given::today(instance, &Options::default()).unwrap()
}

#[test]
fn the_facilities_of_an_optimum_give_that_optimum() {
    let mut compared = 0;
    for seed in 0..150 {
        let instance = tiny(seed);
        let optimum = solve(&instance, &Options::default()).unwrap();
        let Some(best) = optimum.best else { continue };
        let layout = Layout::of(&instance, &best.plan, &best.audit);
        let assigned = assign(&instance, &layout, &Options::default()).unwrap();
        assert_same(assigned.objective, optimum.objective, &format!("seed {seed}"));
        let again = assigned.best.unwrap();
        assert_eq!(Layout::of(&instance, &again.plan, &again.audit), layout, "seed {seed}");
        compared += 1;
    }
    assert!(compared > 30, "{compared}");
}

#[test]
fn a_given_size_is_kept_and_an_open_one_is_chosen() {
    let settings = [
        ("collection-cost", "1"),
        ("transfer-cost", "0"),
        ("collection-limit", "99"),
        ("station-size", "100:0"),
        ("station-size", "200:5000"),
    ];
    let instance = with(&road(|_| ()), &settings);
    let objective = |capacity| {
        let mut layout = Layout::default();
        layout.open(Incinerator, 2, None);
        layout.open(Station, 0, capacity);
        assign(&instance, &layout, &Options::default()).unwrap().objective
    };
    // B hauls 40 km to the incinerator, or 10 km to the larger station.
    assert_eq!([None, Some(100.0), Some(200.0)].map(objective), [Some(4000.0), Some(4000.0), Some(6000.0)]);
    assert_eq!(objective(Some(150.0)), None);
}

#[test]
fn facilities_that_break_a_rule_have_no_plan_and_can_still_be_costed() {
    let mut layout = Layout::default();
    layout.open(Incinerator, 0, None);
    layout.open(Station, 2, None);
    for rule in [("max-stations", "0"), ("close-station", "C"), ("open-station", "B"), ("transfer-limit", "49")] {
        let instance = with(&road(|_| ()), &[rule]);
        assert_eq!(assign(&instance, &layout, &Options::default()).unwrap().status, Status::Infeasible, "{rule:?}");
        let plan = Given::assigned(&instance, &layout, &Options::default()).unwrap().plan.unwrap();
        assert_eq!(check(&instance, &plan).violations.len(), 1, "{rule:?}");
    }
}

#[test]
fn no_limit_on_hauls_counts_or_budgets_binds_today() {
    let region = road(|sites| {
        sites[0].existing_incinerator = true;
        sites[0].existing_centre = true;
        sites[1].existing_centre = true;
    });
    let settings = [
        ("collection-cost", "1"),
        ("recycling-limit", "99"),
        ("max-centres", "1"),
        ("may-close", "centre"),
        ("centre-running-cost", "7"),
        ("centre-budget", "10"),
    ];
    let instance = with(&region, &settings);
    let audit = check(&instance, &today(&instance).plan.unwrap());
    assert_eq!(audit.cost.total(), 100.0 * (10.0 + 50.0) + 10.0 * 40.0 + 14.0);
    let broken = [
        Violation::TooFar { facility: Incinerator, from: 2, to: 0, km: 50.0, limit: 25.0 },
        Violation::TooMany { facility: Centre, open: 2, most: 1 },
        Violation::OverBudget { facility: Centre, spent: 14.0, budget: 10.0 },
    ];
    assert_eq!(audit.violations, broken);
}

#[test]
fn a_network_that_cannot_serve_its_towns_says_why() {
    let obstacle = |plants: usize, settings: &[(&str, &str)]| {
        let region = road(|sites| sites[..plants].iter_mut().for_each(|site| site.existing_incinerator = true));
        let given = today(&with(&region, settings));
        assert_eq!((given.plan, given.search), (None, Some(Status::Infeasible)));
        given.obstacle.unwrap()
    };
    assert!(obstacle(0, &[]).contains("no incinerator"));
    assert!(obstacle(1, &[("incinerator-capacity", "150")]).ends_with("room for 50% of it"));
    let growing = [("incinerator-capacity", "360"), ("years", "2"), ("growth", "0.5")];
    assert!(obstacle(1, &growing).ends_with("for all of 2 years: they have room for 80% of it"));
    assert!(obstacle(2, &[("incinerator-capacity", "150")]).contains("with --split they would"));
}
