//! `sweep` reads its axes and solves every point of their grid.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use wasteloc_model::{Facility, Minimise, Scenario};
use wasteloc_solver::questions::{Axis, QuestionError, Sweep, sweep};
use wasteloc_solver::{Options, Status};

use crate::enumerate::optimum;
use crate::support::{assert_same, no_time, towns};

fn run(axes: &[&str], options: &Options) -> Result<Sweep, QuestionError> {
    let axes: Vec<Axis> = axes.iter().map(|axis| axis.parse().unwrap()).collect();
    let most_done = AtomicUsize::new(0);
    let on_row = |done, _| _ = most_done.fetch_max(done, Relaxed);
    let result = sweep(&towns(&[0.0, 20.0, 45.0, 80.0]), &Scenario::default(), &axes, options, &on_row)?;
    assert_eq!(most_done.into_inner(), result.points.len());
    Ok(result)
}

#[test]
fn lists_and_ranges_are_spelt_out() {
    for (text, values) in [
        ("max_stations=1:3", "1|2|3"),
        ("--dispersion=0.1:0.3:0.1, 7", "0.1|0.2|0.3|7"),
        ("dispersion=0.3:0:0.1", "0.3|0.2|0.1|0"),
        ("collection-limit=30:20:-4", "30|26|22"),
        ("station-penalty=0:1e6:5e5", "0|500000|1000000"),
        ("exclusive=no,yes", "no|yes"),
        ("incinerator=1:3,Ovar\\, North,=1+1", "1:3|Ovar, North|=1+1"),
    ] {
        assert_eq!(text.parse::<Axis>().unwrap().values().join("|"), values);
    }
}

#[test]
fn a_bad_axis_is_refused_with_its_cause() {
    for (text, cause) in [
        ("dispersion", "gives no values"),
        ("dispersion=1,,2", "an empty value"),
        ("dispersion=1:5:0", "not a range"),
        ("dispersion=1:5:-1", "not a range"),
        ("dispersion=1:inf:1", "not a range"),
        ("dispersion=0:1e300:1e-300", "more than 10000 values"),
        ("max-stations=1:2:0.5", "whole number"),
        ("dispersal=1", "no setting"),
        ("landfill-budget=none", "no setting"),
        ("station-capacity=none", "Give a number"),
        ("may-close=centre+depot", "station, centre or incinerator"),
    ] {
        let error = text.parse::<Axis>().unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn a_bad_grid_is_refused_before_any_solve() {
    for (axes, cause) in [
        (&["dispersion=1", "dispersion=2"][..], "varied twice"),
        (&["dispersion=1:200", "station-cost=1:200"], "more than 10000 points"),
        (&["incinerator=A,Nowhere"], "Nowhere"),
        (&["collection-limit=5,-5"], "collection-limit is -5"),
    ] {
        let error = run(axes, &Options::default()).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn every_point_is_a_row_and_agrees_with_brute_force() {
    let result = run(&["collection-limit=10,25", "max-stations=0:2,none"], &Options::default()).unwrap();
    let expected = [10.0, 25.0].into_iter().flat_map(|km| [Some(0), Some(1), Some(2), None].map(|most| (km, most)));
    assert_eq!((result.status, result.points.len()), (Status::Optimal, 8));
    for (point, settings) in result.points.iter().zip(expected) {
        let scenario = point.instance.scenario();
        assert_eq!((scenario.collection_limit, scenario.max_stations), settings);
        assert_same(point.outcome.objective, optimum(point.instance.region(), scenario), &point.values.join(" "));
    }
    assert_eq!(result.points[0].outcome.status, Status::Infeasible);
}

#[test]
fn lists_choices_and_switches_vary_and_none_does_without() {
    let mut given = Scenario::default();
    given.centre_budget = Some(5.0);
    given.may_close = vec![Facility::Incinerator];
    given.close_station = vec!["A".into()];
    let scenarios = |axis: &str| {
        let swept = sweep(&towns(&[0.0, 20.0]), &given, &[axis.parse().unwrap()], &no_time(), &|_, _| ()).unwrap();
        swept.points.iter().map(|point| point.instance.scenario().clone()).collect::<Vec<_>>()
    };
    let [none, both] = &scenarios("may-close=none,station+centre")[..] else { panic!() };
    assert_eq!((&none.may_close[..], &both.may_close[..]), (&[][..], &[Facility::Station, Facility::Centre][..]));
    let [none, more] = &scenarios("close-station=none,B")[..] else { panic!() };
    assert_eq!((none.close_station.join(""), more.close_station.join("")), ("A".into(), "AB".into()));
    assert!(scenarios("centre-budget=none,9").iter().map(|it| it.centre_budget).eq([None, Some(9.0)]));
    assert!(scenarios("collection-minutes=none,9").iter().map(|it| it.collection_limit).eq([25.0, Scenario::NO_LIMIT]));
    assert!(
        scenarios("minimise=transport,cost").iter().map(|it| it.minimise).eq([Minimise::Transport, Minimise::Cost])
    );
    assert!(scenarios("incinerator-fee=-2:2:2").iter().map(|it| it.incinerator_fee).eq([-2.0, 0.0, 2.0]));
}

#[test]
fn points_that_had_no_time_say_so() {
    let result = run(&["max-stations=0,3"], &no_time()).unwrap();
    assert_eq!(result.status, Status::TimeLimit);
    assert!(result.points.iter().all(|point| point.outcome.status == Status::TimeLimit));
}
