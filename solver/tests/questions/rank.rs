//! `rank` gives the true optimum for each incinerator site.

use wasteloc_solver::questions::{QuestionError, rank};
use wasteloc_solver::{Options, Status};

use crate::enumerate::layouts;
use crate::support::{assert_same, no_time, tiny, towns, with};

#[test]
fn each_host_agrees_with_brute_force() {
    let mut with_plan = 0;
    for seed in 0..500 {
        let (instance, case) = (tiny(seed), format!("seed {seed}"));
        let ranking = rank(&instance, &Options::default(), &|_, _| ());
        if !instance.has_waste() {
            assert!(matches!(ranking, Err(QuestionError::Input(_))), "{case}");
            continue;
        }
        let hosts = ranking.unwrap().hosts;
        let mut scenario = instance.scenario().clone();
        scenario.incinerator = None;
        let layouts = layouts(instance.region(), &scenario);
        for layout in &layouts {
            assert!(hosts.iter().any(|host| layout.incinerators == [host.site]), "{case}");
        }
        for host in &hosts {
            let best = layouts.iter().find(|layout| layout.incinerators == [host.site]);
            assert_same(host.outcome.objective, best.map(|best| best.objective), &case);
            assert_same(host.extra_cost, best.map(|best| best.objective - layouts[0].objective), &case);
            assert_eq!(host.outcome.status, if best.is_some() { Status::Optimal } else { Status::Infeasible });
            with_plan += usize::from(best.is_some());
        }
        assert!(hosts.is_sorted_by_key(|host| host.extra_cost.unwrap_or(f64::INFINITY)), "{case}");
    }
    assert!(with_plan > 400, "only {with_plan} hosts had a plan");
}

#[test]
fn hosts_that_had_no_time_are_not_called_infeasible() {
    let ranking = rank(&with(&towns(&[0.0, 10.0, 20.0]), &[]), &no_time(), &|_, _| ()).unwrap();
    assert_eq!(ranking.status, Status::TimeLimit);
    assert_eq!(ranking.hosts.iter().map(|host| host.outcome.status).collect::<Vec<_>>(), [Status::TimeLimit; 3]);
}
