//! The charts of a sweep's figures against one of its settings.

use wasteloc_solver::questions::{Axis, Sweep};

use super::label;
use crate::Page;
use crate::chart::{self, MAX_SERIES, Mark, Series};
use crate::number::{percent, whole};
use crate::questions::figures::Figure;
use crate::questions::rows::{self, Row};

/// The numeric axis with the most values, if there is a plan to plot and the other axes make few enough curves.
pub(super) fn horizontal_axis(sweep: &Sweep) -> Option<usize> {
    let is_numeric =
        |axis: &Axis| !axis.names_sites() && axis.values().iter().all(|value| value.parse::<f64>().is_ok());
    let numeric = sweep.axes.iter().enumerate().rev().filter(|(_, axis)| is_numeric(axis));
    let (place, axis) = numeric.max_by_key(|(_, axis)| axis.values().len())?;
    let is_legible = axis.values().len() > 1 && sweep.points.len() <= MAX_SERIES * axis.values().len();
    (sweep.planned() > 0 && is_legible).then_some(place)
}

/// Adds the curves of transport against `axis`, and beside them those of the other figures that say something else.
pub(super) fn add(page: &mut Page, sweep: &Sweep, rows: &[Row], axis: usize) {
    let chart = |figure: Figure| {
        let caption = match figure {
            Figure::Near => "Residents within the access distance, %".to_owned(),
            _ => format!("{} a year", figure.header(rows::currency(rows))),
        };
        let mut series: Vec<Series> = Vec::new();
        for (point, row) in sweep.points.iter().zip(rows) {
            let y = row.outcome.best.as_ref().map(|best| figure.of(row.instance, best));
            let amount = |y: f64| match figure {
                Figure::Co2 => format!("{} t", whole(y)),
                Figure::Near => percent(y / 100.0),
                _ => row.currency().whole(y),
            };
            let details = [row.label.clone()].into_iter().chain(y.map(amount)).chain([row.result()]).collect();
            let mark = Mark { x: point.values[axis].parse().unwrap_or(0.0), y, proved: row.is_proved(), details };
            let name = label(sweep, point, Some(axis));
            match series.iter_mut().find(|series| series.name == name) {
                Some(series) => series.marks.push(mark),
                None => series.push(Series { name, marks: vec![mark] }),
            }
        }
        series.iter_mut().for_each(|series| series.marks.sort_by(|a, b| a.x.total_cmp(&b.x)));
        let chart = chart::lines(&caption, sweep.axes[axis].setting(), &series);
        (caption, chart)
    };
    let mut costs = rows.iter().filter_map(|row| Some(row.outcome.best.as_ref()?.audit.cost));
    let has_own_objective = costs.any(|cost| cost.objective() != cost.transport());
    let is_charted = |figure: &Figure| match figure {
        Figure::Transport | Figure::Bill | Figure::Co2 => true,
        Figure::Near => {
            rows.iter().all(|row| row.outcome.best.iter().all(|best| figure.of(row.instance, best).is_finite()))
        }
        Figure::Objective => has_own_objective,
        _ => false,
    };
    page.figures(rows::figures(rows).into_iter().filter(is_charted).map(chart));
}
