//! What if? One solve for each combination of the values of some settings.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::time::Instant;

use wasteloc_model::{Facility, InputError, Instance, Notice, Region, Scenario};

use super::axis::{Axis, MAX_POINTS};
use super::batch::{Batch, OnRow, overall};
use super::decisions::FACILITIES;
use super::error::QuestionError;
use super::point::Point;
use super::regret::Regret;
use crate::{Options, Status, solve};

/// The result of [`sweep`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sweep {
    /// The settings that were varied.
    pub axes: Vec<Axis>,
    /// Every combination, feasible or not. The last axis varies fastest.
    pub points: Vec<Point>,
    /// The limit that left some solve unproved, if any. Otherwise `Optimal`, or `Infeasible` if no point has a plan.
    pub status: Status,
    /// How each point's facilities would do at the other points, if that was asked.
    pub regret: Option<Regret>,
}

/// How often a facility is open in a sweep.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Opening {
    /// Its kind.
    pub facility: Facility,
    /// Where it is.
    pub site: usize,
    /// Whether it stands today.
    pub exists: bool,
    /// The number of points whose plan has it.
    pub points: usize,
}

impl Sweep {
    /// The number of points that have a plan.
    pub fn planned(&self) -> usize {
        self.points.iter().filter(|point| point.outcome.best.is_some()).count()
    }

    /// Each facility that exists or that some plan opens: by kind, and then the most often open first.
    pub fn openings(&self) -> Vec<Opening> {
        let Some(Point { instance, .. }) = self.points.first() else { return Vec::new() };
        let mut openings = Vec::new();
        for facility in FACILITIES {
            let existing = (0..instance.sites().len()).filter(|&site| instance.exists(facility, site));
            let mut counts: BTreeMap<usize, usize> = existing.map(|site| (site, 0)).collect();
            for best in self.points.iter().filter_map(|point| point.outcome.best.as_ref()) {
                for &site in best.plan.hosts(facility) {
                    *counts.entry(site).or_default() += 1;
                }
            }
            let first = openings.len();
            let opening = |(site, points)| Opening { facility, site, exists: instance.exists(facility, site), points };
            openings.extend(counts.into_iter().map(opening));
            openings[first..].sort_by_key(|opening| Reverse(opening.points));
        }
        openings
    }
}

/// Solves `scenario` with each combination of the values of `axes`, in parallel.
pub fn sweep(
    region: &Region,
    scenario: &Scenario,
    axes: &[Axis],
    options: &Options,
    on_row: OnRow,
) -> Result<Sweep, QuestionError> {
    Batch::run(options, |batch| {
        let grid = grid(axes)?;
        let instance = |values: &Vec<String>| -> Result<Instance, InputError> {
            let mut scenario = scenario.clone();
            axes.iter().zip(values).for_each(|(axis, value)| axis.make_way(value, &mut scenario));
            axes.iter().zip(values).try_for_each(|(axis, value)| axis.apply_in(region, value, &mut scenario))?;
            Instance::new(region, &scenario)
        };
        let instances = grid.iter().map(instance).collect::<Result<Vec<_>, _>>()?;
        let outcomes = batch.solve_rows(grid.len(), |row, options| Ok(solve(&instances[row], options)?), on_row)?;
        let status = overall(outcomes.iter().map(|outcome| outcome.status));
        let rows = grid.into_iter().zip(instances).zip(outcomes);
        let points = rows.map(|((values, instance), outcome)| Point { values, instance, outcome }).collect();
        Ok(Sweep { axes: axes.to_vec(), points, status, regret: None })
    })
}

/// As [`sweep`], and then costs the facilities of each point at every other. The sweep may take half of a time limit.
pub fn sweep_with_regret(
    region: &Region,
    scenario: &Scenario,
    axes: &[Axis],
    options: &Options,
    on_row: OnRow,
) -> Result<Sweep, QuestionError> {
    let started = Instant::now();
    let half = Options { time_limit: options.time_limit.map(|limit| limit / 2), ..options.clone() };
    let swept = sweep(region, scenario, axes, &half, on_row)?;
    let time_limit = options.time_limit.map(|limit| limit.saturating_sub(started.elapsed()));
    let rest = Options { time_limit, ..options.clone() };
    let regret = Batch::run(&rest, |batch| Regret::of(&swept.points, batch, on_row))?;
    let trials = regret.bets.iter().flat_map(|bet| &bet.trials).map(|trial| trial.status);
    Ok(Sweep { status: overall(trials.chain([swept.status])), regret: Some(regret), ..swept })
}

fn grid(axes: &[Axis]) -> Result<Vec<Vec<String>>, Notice> {
    let mut grid = vec![Vec::new()];
    for (place, axis) in axes.iter().enumerate() {
        if axes[..place].iter().any(|other| other.setting() == axis.setting()) {
            return Err(Notice::new(format!("{} is varied twice", axis.setting()), "Give all its values in one list"));
        }
        if grid.len() * axis.values().len() > MAX_POINTS {
            return Err(Notice::new(format!("the sweep has more than {MAX_POINTS} points"), "Give fewer values"));
        }
        let extended = |values: Vec<String>| {
            axis.values().iter().map(move |value| values.iter().chain([value]).cloned().collect::<Vec<_>>())
        };
        grid = grid.into_iter().flat_map(extended).collect();
    }
    Ok(grid)
}
