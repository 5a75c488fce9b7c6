//! Seeded programs, against minilp and against the certificate that each ending must come with.

use minilp::{ComparisonOp, OptimizationDirection, Problem};

use super::{Ending, Lp, Status};
use crate::Options;
use crate::search::Stop;

/// A variable that runs from 0 to 1.
struct Column {
    variable: usize,
    cost: f64,
    entries: Vec<(usize, f64)>,
}

#[derive(Default)]
struct Case {
    lp: Lp,
    rows: Vec<(f64, f64)>,
    columns: Vec<Column>,
}

impl Case {
    /// Adds rows, in which the old variables have entries too, and then variables. Some of each claim a place in the basis.
    fn grow(&mut self, random: &mut fastrand::Rng) {
        let entry = |random: &mut fastrand::Rng| {
            Some(f64::from(random.i8(-2..3))).filter(|&it| it != 0.0 && random.u8(..4) == 0)
        };
        let status = |random: &mut fastrand::Rng| [Status::Basic, Status::Lower, Status::Upper][random.usize(..3)];
        for _ in 0..random.usize(1..14) {
            let least = f64::from(random.i8(-1..2));
            let range = (least, least + f64::from(random.i8(0..3)));
            let row = self.lp.add_row(range, status(random), random.f64() - 0.5);
            self.rows.push(range);
            for column in &mut self.columns {
                if let Some(entry) = entry(random) {
                    self.lp.add_entry(row, column.variable, entry);
                    column.entries.push((row, entry));
                }
            }
        }
        for _ in 0..2 * self.rows.len() {
            let entries: Vec<(usize, f64)> =
                (0..self.rows.len()).filter_map(|row| Some((row, entry(random)?))).collect();
            let cost = f64::from(random.i8(-3..6));
            let variable = self.lp.add_column(cost, (0.0, 1.0), entries.clone(), status(random));
            self.columns.push(Column { variable, cost, entries });
        }
    }

    /// The bound that `duals` prove, when each cost is multiplied by `weight`.
    fn bound(&self, duals: &[f64], weight: f64) -> f64 {
        let of_rows = self.rows.iter().zip(duals).map(|(row, dual)| (dual * row.0).min(dual * row.1));
        let earns = |column: &Column| column.entries.iter().map(|&(row, entry)| duals[row] * entry).sum::<f64>();
        of_rows.chain(self.columns.iter().map(|column| (weight * column.cost - earns(column)).min(0.0))).sum()
    }

    fn is_feasible(&self) -> bool {
        let mut sums = vec![0.0; self.rows.len()];
        for column in &self.columns {
            for &(row, entry) in &column.entries {
                sums[row] += entry * self.lp.value(column.variable);
            }
        }
        self.columns.iter().all(|column| (-1e-7..1.0 + 1e-7).contains(&self.lp.value(column.variable)))
            && self.rows.iter().zip(sums).all(|(row, sum)| row.0 - 1e-7 < sum && sum < row.1 + 1e-7)
    }

    /// minilp's optimum, or `None` if it finds no solution.
    fn by_minilp(&self) -> Option<f64> {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let mut terms = vec![Vec::new(); self.rows.len()];
        for column in &self.columns {
            let variable = problem.add_var(column.cost, (0.0, 1.0));
            for &(row, entry) in &column.entries {
                terms[row].push((variable, entry));
            }
        }
        for (mut terms, &range) in terms.into_iter().zip(&self.rows) {
            terms.push((problem.add_var(0.0, range), -1.0));
            problem.add_constraint(terms, ComparisonOp::Eq, 0.0);
        }
        problem.solve().ok().map(|solution| solution.objective())
    }
}

#[test]
fn seeded_programs_agree_with_minilp_and_end_with_a_certificate() {
    let mut random = fastrand::Rng::with_seed(3);
    let stop = Stop::new(&Options::default());
    let mut optimal = 0;
    let mut infeasible = 0;
    for _ in 0..400 {
        let mut case = Case::default();
        // Each solve starts from the basis of the last.
        for _ in 0..3 {
            case.grow(&mut random);
            match case.lp.solve(10_000, &stop) {
                Ending::Optimal => {
                    let objective = case.lp.objective();
                    assert!(case.is_feasible());
                    assert!((case.bound(case.lp.duals(), 1.0) - objective).abs() < 1e-6);
                    assert!(case.by_minilp().is_some_and(|theirs| (theirs - objective).abs() < 1e-6));
                    optimal += 1;
                }
                Ending::Infeasible(ray) => {
                    assert!(case.bound(&ray, 0.0) > 1.0 - 1e-6);
                    assert_eq!(case.by_minilp(), None);
                    infeasible += 1;
                }
                Ending::Unfinished => panic!("a small program was left unfinished"),
            }
        }
    }
    assert!(optimal > 300 && infeasible > 30, "{optimal} optimal and {infeasible} infeasible");
}
