//! The dual simplex method (Lemke, 1954): keep the reduced costs right, and pivot until the values are.
//!
//! The variable that leaves is the one furthest out of bounds, measured by the dual steepest edge of Forrest and Goldfarb.
//! Costs are first shifted until the basis is dual feasible, and a little further, so that ties cannot stall it.

use super::tableau::{Ending, LEAST_PIVOT, Lp, State, TOLERANCE};
use crate::search::Stop;

/// Shifted reduced costs are at least this far on their right side, and up to twice as far.
const PERTURBATION: f64 = 1e-7;

/// Makes the basis primal feasible. It is optimal for the shifted costs, and the true ones are back on return.
pub(super) fn run(lp: &mut Lp, last_pivot: usize, stop: &Stop) -> Ending {
    let mut weights = vec![1.0; lp.states.len()];
    if leaving_row(lp, &weights).is_none() {
        return Ending::Optimal;
    }
    let mut random = fastrand::Rng::with_seed(0);
    for variable in 0..lp.states.len() {
        let (freedom, margin) = (lp.freedom(variable), PERTURBATION * (1.0 + random.f64()));
        let shift = freedom * (margin - (freedom * lp.reduced_costs[variable]).min(0.0));
        lp.shifts[variable] += shift;
        lp.reduced_costs[variable] += shift;
    }
    let ending = iterate(lp, &mut weights, last_pivot, stop);
    lp.shifts.fill(0.0);
    lp.compute_duals();
    ending
}

fn iterate(lp: &mut Lp, weights: &mut [f64], last_pivot: usize, stop: &Stop) -> Ending {
    let mut overlaps = vec![0.0; lp.rows()];
    while let Some((row, excess)) = leaving_row(lp, weights) {
        if lp.pivots >= last_pivot || (lp.pivots.is_multiple_of(16) && stop.is_due()) {
            return Ending::Unfinished;
        }
        lp.compute_row(row);
        let entering = ratio_test(lp, excess.signum());
        entering.into_iter().for_each(|variable| lp.compute_column(variable));
        let Some(entering) = entering.filter(|&variable| lp.is_accurate(row, variable)) else {
            if lp.factors.has_updates() {
                lp.refresh();
                continue;
            }
            return entering.map_or_else(|| Ending::Infeasible(lp.inverse_row.clone()), |_| Ending::Unfinished);
        };

        // Each weight is the squared length of a row of the basis's inverse.
        let (pivot, own) = (lp.column[row], lp.inverse_row.iter().map(|entry| entry * entry).sum::<f64>());
        overlaps.copy_from_slice(&lp.inverse_row);
        lp.factors.ftran(&mut overlaps);
        for ((&variable, &entry), overlap) in lp.basis.iter().zip(&lp.column).zip(&overlaps) {
            if entry != 0.0 {
                let ratio = entry / pivot;
                weights[variable] = (weights[variable] + ratio * (ratio * own - 2.0 * overlap)).max(1e-4);
            }
        }
        weights[entering] = own / (pivot * pivot);

        // The tolerance may have let in a reduced cost of the wrong sign, which would step backwards.
        if lp.freedom(entering) * lp.reduced_costs[entering] < 0.0 {
            lp.shifts[entering] -= std::mem::take(&mut lp.reduced_costs[entering]);
        }
        lp.move_by(entering, excess / pivot);
        lp.pivot(row, entering, if excess > 0.0 { State::Upper } else { State::Lower });
    }
    Ending::Optimal
}

/// The row to mend next, and how far its variable is above its upper bound, or below its lower one.
fn leaving_row(lp: &Lp, weights: &[f64]) -> Option<(usize, f64)> {
    let (mut best, mut best_score) = (None, 0.0);
    for (row, &variable) in lp.basis.iter().enumerate() {
        let ((lower, upper), value) = (lp.bounds[variable], lp.values[variable]);
        if value < lower - TOLERANCE || value > upper + TOLERANCE {
            let excess = value - value.clamp(lower, upper);
            let score = excess * excess / weights[variable];
            if score > best_score {
                (best, best_score) = (Some((row, excess)), score);
            }
        }
    }
    best
}

/// Harris's test: of the variables whose reduced costs are among the first to reach zero, the one with the largest pivot.
fn ratio_test(lp: &Lp, sign: f64) -> Option<usize> {
    let candidate = |&variable: &usize| {
        let freedom = lp.freedom(variable);
        let rate = sign * freedom * lp.row[variable];
        (rate > LEAST_PIVOT).then(|| (variable, rate, (freedom * lp.reduced_costs[variable]).max(0.0)))
    };
    let (mut longest, mut near) = (f64::INFINITY, Vec::new());
    for (variable, rate, slack) in lp.in_row.iter().filter_map(candidate) {
        if slack <= longest * rate {
            longest = longest.min((slack + TOLERANCE) / rate);
            near.push((variable, rate, slack));
        }
    }
    let first = near.into_iter().filter(|&(_, rate, slack)| slack <= longest * rate);
    first.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(variable, ..)| variable)
}
