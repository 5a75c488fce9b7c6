//! A linear program as it is written down, and a bound on it that holds whatever the simplex method got wrong.
//!
//! Take from the objective dual × (row − its limit), for each row. That makes no feasible point dearer. What is left has no
//! rows, and is least when just the variables of negative cost are at 1. That holds for any duals, so bad ones give a weak
//! bound and never a wrong one (Neumaier and Shcherbina, 2004).

use super::tableau::{Ending, Lp, State};
use crate::rounding::Rounding;
use crate::search::Stop;

/// Costs are scaled so that the largest is this much, since the simplex method's tolerances are absolute.
const LARGEST_COST: f64 = 1e3;
/// A guard against stalling, in pivots for each row and variable.
const MOST_PIVOTS: usize = 20;

/// least ≤ Σ coefficient × variable ≤ most. No variable may repeat.
struct Row {
    least: f64,
    terms: Vec<(usize, f64)>,
    most: f64,
    state: State,
}

/// A minimisation over variables that run from 0 to 1. It may gain rows between solves.
#[derive(Default)]
pub(crate) struct Program {
    costs: Vec<f64>,
    states: Vec<State>,
    rows: Vec<Row>,
    pub work: u64,
}

pub(crate) enum Answer {
    /// A proven bound, and a point that all but reaches it.
    Optimal {
        bound: f64,
        values: Vec<f64>,
    },
    Infeasible,
    /// Nothing is known.
    Failed,
}

impl Program {
    pub fn variable(&mut self, cost: f64) -> usize {
        self.costs.push(cost);
        self.states.push(if cost < 0.0 { State::Upper } else { State::Lower });
        self.costs.len() - 1
    }

    pub fn between(&mut self, least: f64, terms: Vec<(usize, f64)>, most: f64) {
        if terms.iter().any(|term| term.1 != 0.0) && (least.is_finite() || most.is_finite()) {
            self.rows.push(Row { least, terms, most, state: State::Basic });
        }
    }

    pub fn at_most(&mut self, terms: Vec<(usize, f64)>, most: f64) {
        self.between(f64::NEG_INFINITY, terms, most);
    }

    /// Solves from the basis of the last solve.
    pub fn solve(&mut self, stop: &Stop) -> Answer {
        let largest = |numbers: &mut dyn Iterator<Item = f64>| numbers.map(f64::abs).fold(1e-100, f64::max);
        let unit = largest(&mut self.costs.iter().copied()) / LARGEST_COST;
        let scales: Vec<f64> = self.rows.iter().map(|row| largest(&mut row.terms.iter().map(|it| it.1))).collect();
        let (mut lp, mut columns) = (Lp::default(), vec![Vec::new(); self.costs.len()]);
        for (row, scale) in self.rows.iter().zip(&scales) {
            let index = lp.add_row(row.least / scale, row.most / scale, row.state);
            row.terms.iter().for_each(|&(variable, factor)| columns[variable].push((index, factor / scale)));
        }
        let columns = columns.into_iter().zip(&self.costs).zip(&self.states);
        let variables: Vec<usize> =
            columns.map(|((entries, cost), &state)| lp.add_column(cost / unit, (0.0, 1.0), entries, state)).collect();

        let ending = lp.solve(MOST_PIVOTS * (self.rows.len() + variables.len()), stop);
        self.work += lp.work + 100 * variables.len() as u64;
        self.rows.iter_mut().enumerate().for_each(|(index, row)| row.state = lp.row_state(index));
        self.states = variables.iter().map(|&variable| lp.state(variable)).collect();
        let unscaled =
            |duals: &[f64], unit: f64| duals.iter().zip(&scales).map(|(dual, by)| dual * unit / by).collect();
        let values: Vec<f64> = variables.iter().map(|&variable| lp.value(variable).clamp(0.0, 1.0)).collect();
        match ending {
            Ending::Optimal => match self.bound(unscaled(lp.duals(), unit), 1.0) {
                bound if bound.is_finite() && values.iter().all(|it| it.is_finite()) => {
                    Answer::Optimal { bound, values }
                }
                _ => Answer::Failed,
            },
            // With no costs, any feasible point has objective 0. So a bound above 0 proves that there is none.
            Ending::Infeasible(ray) if [1.0, -1.0].iter().any(|&sign| self.bound(unscaled(&ray, sign), 0.0) > 0.0) => {
                Answer::Infeasible
            }
            _ => Answer::Failed,
        }
    }

    /// The bound that `duals` prove when each cost is multiplied by `weight`.
    fn bound(&self, duals: Vec<f64>, weight: f64) -> f64 {
        let rounding = Rounding::of(self.rows.len() + self.costs.len());
        let mut reduced: Vec<f64> = self.costs.iter().map(|cost| rounding.down(weight * cost)).collect();
        let mut bound = 0.0;
        for (row, dual) in self.rows.iter().zip(duals) {
            let limit = if dual > 0.0 { row.least } else { row.most };
            if limit.is_finite() {
                row.terms.iter().for_each(|&(variable, factor)| reduced[variable] -= rounding.up(dual * factor));
                bound += rounding.down(dual * limit);
            }
        }
        bound + rounding.down(reduced.iter().map(|cost| cost.min(0.0)).sum())
    }
}
