//! The primal simplex method (Dantzig, 1947): keep the values within bounds, and pivot until no reduced cost is wrong.
//!
//! The variable that enters is chosen by Harris's Devex rule, which estimates the steepest edge.

use super::tableau::{Ending, LEAST_PIVOT, Lp, State, TOLERANCE};
use crate::search::Stop;

/// Makes a primal feasible basis optimal.
pub(super) fn run(lp: &mut Lp, last_pivot: usize, stop: &Stop) -> Ending {
    let (mut weights, first_pivot) = (vec![1.0; lp.states.len()], lp.pivots);
    // Each variable's freedom, kept at hand for the search among them all.
    let freedoms = |lp: &Lp| (0..lp.states.len()).map(|variable| lp.freedom(variable)).collect::<Vec<f64>>();
    let mut freedom = freedoms(lp);
    let ending = loop {
        let Some(entering) = steepest(&lp.reduced_costs, &freedom, &weights) else { break Ending::Optimal };
        if lp.pivots >= last_pivot || (lp.pivots.is_multiple_of(16) && stop.is_due()) {
            break Ending::Unfinished;
        }
        let (sign, (lower, upper)) = (freedom[entering], lp.bounds[entering]);
        lp.compute_column(entering);
        let Some((row, step)) = ratio_test(lp, sign).filter(|&(_, step)| step < upper - lower) else {
            if (upper - lower).is_infinite() {
                break Ending::Unfinished;
            }
            lp.move_by(entering, sign * (upper - lower));
            lp.states[entering] = if sign > 0.0 { State::Upper } else { State::Lower };
            (freedom[entering], lp.pivots) = (-sign, lp.pivots + 1);
            continue;
        };
        lp.compute_row(row);
        if lp.is_accurate(row, entering) {
            let (leaving, own) = (lp.basis[row], weights[entering] / lp.column[row].powi(2));
            for &variable in &lp.in_row {
                let through_pivot = lp.row[variable].powi(2) * own;
                weights[variable] = if through_pivot > weights[variable] { through_pivot } else { weights[variable] };
            }
            weights[leaving] = own.max(1.0);
            lp.move_by(entering, sign * step);
            lp.pivot(row, entering, if sign * lp.column[row] > 0.0 { State::Lower } else { State::Upper });
            (freedom[entering], freedom[leaving]) = (0.0, lp.freedom(leaving));
        } else if lp.factors.has_updates() {
            lp.refresh();
        } else {
            break Ending::Unfinished;
        }
        if !lp.factors.has_updates() {
            freedom = freedoms(lp);
        }
    };
    if lp.pivots > first_pivot {
        lp.compute_duals();
    }
    ending
}

fn steepest(reduced_costs: &[f64], freedom: &[f64], weights: &[f64]) -> Option<usize> {
    let (mut best, mut best_score) = (None, 0.0);
    for (variable, ((reduced, freedom), weight)) in reduced_costs.iter().zip(freedom).zip(weights).enumerate() {
        let gain = -reduced * freedom;
        if gain * gain.abs() > best_score * weight && gain > TOLERANCE {
            (best, best_score) = (Some(variable), gain * gain / weight);
        }
    }
    best
}

/// Harris's test: of the rows whose variables are among the first to reach a bound, the one with the largest pivot.
/// Also returns how far the entering variable moves.
fn ratio_test(lp: &Lp, sign: f64) -> Option<(usize, f64)> {
    let (mut longest, mut near) = (f64::INFINITY, Vec::new());
    for (row, (&variable, &entry)) in lp.basis.iter().zip(&lp.column).enumerate() {
        if entry.abs() > LEAST_PIVOT {
            let ((lower, upper), value, rate) = (lp.bounds[variable], lp.values[variable], entry.abs());
            let slack = if sign * entry > 0.0 { value - lower } else { upper - value }.max(0.0);
            if slack.is_finite() && slack <= longest * rate {
                longest = longest.min((slack + TOLERANCE) / rate);
                near.push((row, rate, slack));
            }
        }
    }
    let first = near.into_iter().filter(|&(_, rate, slack)| slack <= longest * rate);
    first.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(row, rate, slack)| (row, slack / rate))
}
