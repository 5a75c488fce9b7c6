//! The only module that knows minilp. It answers optimal, infeasible or failed.
//!
//! minilp can panic on a singular basis, and has neither a deadline nor an iteration limit. So under a time limit
//! or an interrupt flag it runs on a thread of its own, which is abandoned if the search must stop.
//!
//! Rounding error can also make it say optimal, or infeasible, when that is false. So its word is never taken. It
//! gives no duals, so the dual program is solved as well, and the bound is worked out here from those prices.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use minilp::OptimizationDirection::Minimize;
use minilp::{ComparisonOp, Problem, Variable};

use crate::search::Stop;

/// Σ coefficient × variable ≤ limit, or = limit. No variable may repeat.
pub(super) struct Row {
    pub terms: Vec<(usize, f64)>,
    pub is_equation: bool,
    pub limit: f64,
}

/// A minimisation over variables that run from 0 to an upper limit.
#[derive(Default)]
pub(super) struct Program {
    /// Each variable's cost and upper limit.
    variables: Vec<(f64, f64)>,
    rows: Vec<Row>,
}

pub(super) enum Answer {
    /// A proven bound, and a point that all but reaches it.
    Optimal {
        bound: f64,
        values: Vec<f64>,
        solves: u64,
    },
    Infeasible,
    /// Nothing is known, so the node must not be pruned.
    Failed,
}

impl Program {
    pub fn variable(&mut self, cost: f64, upper: f64) -> usize {
        self.variables.push((cost, upper));
        self.variables.len() - 1
    }

    pub fn at_most(&mut self, terms: Vec<(usize, f64)>, limit: f64) {
        self.rows.push(Row { terms, is_equation: false, limit });
    }

    pub fn exactly(&mut self, terms: Vec<(usize, f64)>, limit: f64) {
        self.rows.push(Row { terms, is_equation: true, limit });
    }

    /// Solves the program. After each solve, `cut(objective, values)` may give one more valid row to solve with.
    pub fn solve(self, stop: &Stop, cut: impl FnMut(f64, &[f64]) -> Option<Row> + Send + 'static) -> Answer {
        if !stop.can_come_from_outside() {
            return catch_unwind(AssertUnwindSafe(|| self.solve_here(stop, cut))).unwrap_or(Answer::Failed);
        }
        let (sender, receiver) = channel();
        let own_stop = stop.clone();
        let work = move || sender.send(self.solve_here(&own_stop, cut)).ok();
        if std::thread::Builder::new().name("simplex".into()).spawn(work).is_err() {
            return Answer::Failed;
        }
        loop {
            match receiver.recv_timeout(Duration::from_millis(10)) {
                Ok(answer) => return answer,
                Err(RecvTimeoutError::Timeout) if !stop.is_due() => {}
                Err(_) => return Answer::Failed,
            }
        }
    }

    fn solve_here(mut self, stop: &Stop, mut cut: impl FnMut(f64, &[f64]) -> Option<Row>) -> Answer {
        let mut problem = Problem::new(Minimize);
        let handles: Vec<Variable> =
            self.variables.iter().map(|&(cost, upper)| problem.add_var(cost, (0.0, upper))).collect();
        let translate = |row: &Row| {
            let terms: Vec<(Variable, f64)> =
                row.terms.iter().map(|&(variable, factor)| (handles[variable], factor)).collect();
            (terms, if row.is_equation { ComparisonOp::Eq } else { ComparisonOp::Le })
        };
        for row in &self.rows {
            let (terms, comparison) = translate(row);
            problem.add_constraint(terms, comparison, row.limit);
        }
        let Ok(mut solution) = problem.solve() else {
            // With no costs, any feasible point has objective 0. So a bound above 0 proves that there is none.
            self.variables.iter_mut().for_each(|(cost, _)| *cost = 0.0);
            return if self.dual_bound(1.0).is_some_and(|bound| bound > 1e-9) {
                Answer::Infeasible
            } else {
                Answer::Failed
            };
        };
        let mut solves = 1;
        let values = loop {
            let values: Vec<f64> = handles.iter().map(|&variable| solution[variable]).collect();
            let Some(row) = cut(solution.objective(), &values).filter(|_| !stop.is_due()) else { break values };
            let (terms, comparison) = translate(&row);
            let Ok(next) = solution.add_constraint(terms, comparison, row.limit) else { break values };
            self.rows.push(row);
            (solution, solves) = (next, solves + 1);
        };
        if stop.is_due() || values.iter().any(|value| !value.is_finite()) {
            return Answer::Failed;
        }
        self.dual_bound(f64::INFINITY).map_or(Answer::Failed, |bound| Answer::Optimal { bound, values, solves })
    }

    /// Has minilp find a price for each row, no larger than `dearest`, and works out the bound that they prove.
    ///
    /// Adding price × (row − limit) to the objective, for each row, makes no feasible point dearer. What is left has no
    /// rows, and is least when just the variables of negative cost are at their upper limits. That holds for any
    /// prices, so bad ones give a weak bound and never a wrong one.
    fn dual_bound(&self, dearest: f64) -> Option<f64> {
        let mut dual = Problem::new(Minimize);
        let mut columns: Vec<Vec<(Variable, f64)>> = vec![Vec::new(); self.variables.len()];
        let mut handles = Vec::with_capacity(self.rows.len());
        for row in &self.rows {
            let price = dual.add_var(row.limit, (if row.is_equation { -dearest } else { 0.0 }, dearest));
            row.terms.iter().for_each(|&(variable, factor)| columns[variable].push((price, factor)));
            handles.push(price);
        }
        for (mut column, &(cost, upper)) in columns.into_iter().zip(&self.variables) {
            column.push((dual.add_var(upper, (0.0, f64::INFINITY)), 1.0));
            dual.add_constraint(column, ComparisonOp::Ge, -cost);
        }
        let solution = dual.solve().ok()?;

        let mut costs: Vec<f64> = self.variables.iter().map(|&(cost, _)| cost).collect();
        let (mut bound, mut magnitude) = (0.0, 0.0);
        for (row, handle) in self.rows.iter().zip(handles) {
            let price = if row.is_equation { solution[handle] } else { solution[handle].max(0.0) };
            row.terms.iter().for_each(|&(variable, factor)| costs[variable] += price * factor);
            bound -= price * row.limit;
            magnitude += price.abs() * (1.0 + row.limit.abs());
        }
        bound += costs.iter().zip(&self.variables).map(|(cost, (_, upper))| cost.min(0.0) * upper).sum::<f64>();
        Some(bound - 1e-14 * magnitude).filter(|bound| bound.is_finite())
    }
}
