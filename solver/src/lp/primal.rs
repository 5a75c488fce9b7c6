//! The primal simplex method (Dantzig, 1947): keep the values within bounds, and pivot until no reduced cost is wrong.
//!
//! The variable that enters is chosen by Harris's Devex rule, which estimates the steepest edge.

use super::tableau::{Ending, LEAST_PIVOT, Lp, Status, TOLERANCE};
use crate::kernels::max;
use crate::search::Stop;

/// Makes a primal feasible basis optimal.
pub(super) fn run(lp: &mut Lp, last_pivot: usize, stop: &Stop) -> Ending {
    let mut weights = vec![1.0; lp.statuses.len()];
    let first_pivot = lp.pivots;
    let ending = loop {
        lp.work += weights.len() as u64;
        let Some(entering) = steepest(&lp.reduced_costs, &lp.freedom, &weights) else { break Ending::Optimal };
        if lp.pivots >= last_pivot || (lp.pivots.is_multiple_of(16) && stop.is_due()) {
            break Ending::Unfinished;
        }
        let sign = lp.freedom[entering];
        lp.compute_column(entering);
        let Some((position, step)) = ratio_test(lp, sign).filter(|&(_, step)| step < lp.range(entering)) else {
            if lp.range(entering).is_infinite() {
                break Ending::Unfinished;
            }
            lp.flip(&[entering]);
            lp.pivots += 1;
            continue;
        };
        lp.compute_row(position);
        if lp.is_accurate(position, entering) {
            let pivot = lp.column.get(position);
            let own = weights[entering] / (pivot * pivot);
            for &(variable, entry) in &lp.row {
                weights[variable] = max(entry * entry * own, weights[variable]);
            }
            weights[lp.basis[position]] = own.max(1.0);
            lp.pivot(position, entering, sign * step, if sign * pivot > 0.0 { Status::Lower } else { Status::Upper });
        } else if lp.factors.has_updates() {
            lp.refresh();
        } else {
            break Ending::Unfinished;
        }
    };
    if lp.pivots > first_pivot {
        lp.compute_duals();
    }
    ending
}

fn steepest(reduced_costs: &[f64], freedom: &[f64], weights: &[f64]) -> Option<usize> {
    let mut best = None;
    let mut best_score = 0.0;
    for (variable, ((reduced, freedom), weight)) in reduced_costs.iter().zip(freedom).zip(weights).enumerate() {
        let gain = -reduced * freedom;
        if gain * gain.abs() > best_score * weight && gain > TOLERANCE {
            (best, best_score) = (Some(variable), gain * gain / weight);
        }
    }
    best
}

/// Harris's test: of the positions whose variables are among the first to reach a bound, the one with the largest pivot.
/// Also returns how far the entering variable moves.
fn ratio_test(lp: &Lp, sign: f64) -> Option<(usize, f64)> {
    let mut longest = f64::INFINITY;
    let mut near = Vec::new();
    lp.column.for_each(|position, entry| {
        let variable = lp.basis[position];
        let (lower, upper) = lp.bounds[variable];
        let rate = entry.abs();
        let slack =
            max(if sign * entry > 0.0 { lp.values[variable] - lower } else { upper - lp.values[variable] }, 0.0);
        if rate > LEAST_PIVOT && slack.is_finite() && slack <= longest * rate {
            longest = longest.min((slack + TOLERANCE) / rate);
            near.push((position, rate, slack));
        }
    });
    let first = near.into_iter().filter(|&(_, rate, slack)| slack <= longest * rate);
    first.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(position, rate, slack)| (position, slack / rate))
}
