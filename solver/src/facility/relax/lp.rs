//! The only module that knows minilp. It answers optimal, infeasible or failed.
//!
//! minilp can panic on a singular basis, and has neither a deadline nor an iteration limit. So it runs on a thread of
//! its own, which is abandoned if the search must stop. Its answers are checked against the rows, and only a cold
//! solve is believed when it says infeasible.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use minilp::{ComparisonOp, OptimizationDirection, Variable};

use crate::search::Stop;

/// How far an answer may break a row before it is distrusted.
const ROW_TOLERANCE: f64 = 1e-6;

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
    Optimal {
        objective: f64,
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

    fn solve_here(self, stop: &Stop, mut cut: impl FnMut(f64, &[f64]) -> Option<Row>) -> Answer {
        let mut problem = minilp::Problem::new(OptimizationDirection::Minimize);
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
        let mut next = match problem.solve() {
            Err(minilp::Error::Infeasible) => return Answer::Infeasible,
            other => other.ok(),
        };
        let (mut answer, mut solves) = (Answer::Failed, 0);
        while let Some(solution) = next.take() {
            let values: Vec<f64> = handles.iter().map(|&variable| solution[variable]).collect();
            if !self.admits(&values) {
                break;
            }
            let objective = self.variables.iter().zip(&values).map(|((cost, _), value)| cost * value).sum();
            if let Some(row) = cut(objective, &values).filter(|_| !stop.is_due()) {
                let (terms, comparison) = translate(&row);
                next = solution.add_constraint(terms, comparison, row.limit).ok();
            }
            solves += 1;
            answer = Answer::Optimal { objective, values, solves };
        }
        answer
    }

    fn admits(&self, values: &[f64]) -> bool {
        let holds = |row: &Row| {
            let excess = row.terms.iter().map(|&(variable, factor)| factor * values[variable]).sum::<f64>() - row.limit;
            (if row.is_equation { excess.abs() } else { excess }) <= ROW_TOLERANCE
        };
        let in_range =
            |(&(_, upper), value): (&(f64, f64), &f64)| (-ROW_TOLERANCE..=upper + ROW_TOLERANCE).contains(value);
        self.rows.iter().all(holds) && self.variables.iter().zip(values).all(in_range)
    }
}
