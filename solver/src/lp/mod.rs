//! A small sparse simplex method, which can start from any basis.
//!
//! ```text
//! minimise cᵀx   such that   least ≤ Ax ≤ most,   lower ≤ x ≤ upper
//! ```
//!
//! Each row has a **logical** variable that takes up its slack, so a **basis** is as many variables as there are rows.
//! The others rest at a bound. [`dual`] pivots until the basic variables are within their bounds, which suits a program
//! that has just been restricted. [`primal`] pivots until no variable can lower the cost, which suits one that has just
//! gained columns. Both work through the [`factors`] of the basis. The textbook is Maros, *Computational Techniques of
//! the Simplex Method* (2003).
//!
//! No proof rests on this module. Its duals are only a proposal, from which the caller works out a safe bound.

mod dual;
mod factors;
mod matrix;
mod primal;
mod program;
mod solve;
mod tableau;

pub(crate) use program::{Answer, Program};
pub(crate) use tableau::{Ending, Lp, State};

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;
    use crate::search::Stop;

    /// A feasible point whose cost equals the bound that the duals prove is optimal, whatever found it.
    #[test]
    fn random_programs_end_with_a_certificate() {
        let (mut random, stop) = (fastrand::Rng::with_seed(3), Stop::new(&Options::default()));
        let (mut optimal, mut infeasible) = (0, 0);
        for _ in 0..600 {
            let (mut lp, mut columns) = (Lp::default(), Vec::new());
            let range = |least: i8, width: i8| (f64::from(least), f64::from(least + width));
            let rows: Vec<(f64, f64)> =
                (0..random.usize(1..25)).map(|_| range(random.i8(-1..2), random.i8(0..3))).collect();
            rows.iter().for_each(|&(least, most)| _ = lp.add_row(least, most, State::Basic));
            // The second batch of columns starts from the first one's basis, and some claim a place in it.
            for _ in 0..2 {
                for _ in 0..2 * rows.len() {
                    let entry = |row| (random.u8(..4) == 0).then(|| (row, f64::from(random.i8(-2..3))));
                    let entries: Vec<(usize, f64)> = (0..rows.len()).filter_map(entry).collect();
                    let (cost, state) = (f64::from(random.i8(-3..6)), [State::Basic, State::Lower][random.usize(..2)]);
                    columns.push((lp.add_column(cost, (0.0, 1.0), entries.clone(), state), cost, entries));
                }
                let bound = |duals: &[f64], costs: f64| {
                    let of_rows = rows.iter().zip(duals).map(|(row, dual)| (dual * row.0).min(dual * row.1));
                    let earns = |entries: &[(usize, f64)]| entries.iter().map(|&(row, a)| duals[row] * a).sum::<f64>();
                    let of_columns = columns.iter().map(|(_, cost, entries)| (costs * cost - earns(entries)).min(0.0));
                    of_rows.chain(of_columns).sum::<f64>()
                };
                match lp.solve(10_000, &stop) {
                    Ending::Optimal => {
                        let mut sums = vec![0.0; rows.len()];
                        for (column, _, entries) in &columns {
                            assert!((-1e-7..1.0 + 1e-7).contains(&lp.value(*column)));
                            entries.iter().for_each(|&(row, a)| sums[row] += a * lp.value(*column));
                        }
                        assert!(rows.iter().zip(sums).all(|(row, sum)| row.0 - 1e-7 < sum && sum < row.1 + 1e-7));
                        assert!((bound(lp.duals(), 1.0) - lp.objective()).abs() < 1e-6);
                        optimal += 1;
                    }
                    Ending::Infeasible(ray) => {
                        let opposite: Vec<f64> = ray.iter().map(|weight| -weight).collect();
                        assert!(bound(&ray, 0.0).max(bound(&opposite, 0.0)) > 1e-9);
                        infeasible += 1;
                    }
                    Ending::Unfinished => panic!("a small program was left unfinished"),
                }
            }
        }
        assert!(optimal > 300 && infeasible > 50, "{optimal} optimal and {infeasible} infeasible");
    }
}
