//! What if? One solve for each combination of the values of some settings.

use wasteloc_model::{InputError, Instance, Notice, Region, Scenario};

use super::axis::Axis;
use super::axis::MAX_POINTS;
use super::batch::OnRow;
use super::batch::{Batch, overall};
use super::error::QuestionError;
use crate::{Options, Outcome, Status};

/// One combination of values, and its best plan.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Point {
    /// A value for each axis.
    pub values: Vec<String>,
    /// The region under the scenario with those values.
    pub instance: Instance,
    /// How its solve ended.
    pub outcome: Outcome,
}

/// The result of [`sweep`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sweep {
    /// The settings that were varied.
    pub axes: Vec<Axis>,
    /// Every combination, feasible or not. The last axis varies fastest.
    pub points: Vec<Point>,
    /// The limit that left some point unproved, if any. Otherwise `Optimal`, or `Infeasible` if no point has a plan.
    pub status: Status,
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
            axes.iter().zip(values).try_for_each(|(axis, value)| axis.apply(value, &mut scenario))?;
            Instance::new(region, &scenario)
        };
        let instances = grid.iter().map(instance).collect::<Result<Vec<_>, _>>()?;
        let outcomes = batch.solve_rows(grid.len(), |row| Ok(instances[row].clone()), on_row)?;
        let status = overall(outcomes.iter().map(|outcome| outcome.status));
        let rows = grid.into_iter().zip(instances).zip(outcomes);
        let points = rows.map(|((values, instance), outcome)| Point { values, instance, outcome }).collect();
        Ok(Sweep { axes: axes.to_vec(), points, status })
    })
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
