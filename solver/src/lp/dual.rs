//! The dual simplex method (Lemke, 1954): keep the reduced costs right, and pivot until the values are.
//!
//! The variable that leaves is the one furthest out of bounds, measured by the dual steepest edge of Forrest and Goldfarb.
//! The basis is first made dual feasible, by moving variables to their other bound or else by shifting their costs. All costs
//! are shifted a little further, so that ties cannot stall it.

use super::tableau::{Ending, LEAST_PIVOT, Lp, Status, TOLERANCE};
use crate::kernels::{max, min};
use crate::search::Stop;

/// Shifted reduced costs are at least this far on their right side, and up to twice as far.
const PERTURBATION: f64 = 1e-7;

/// Makes the basis primal feasible. It is optimal for the shifted costs, and the true ones are back on return.
pub(super) fn run(lp: &mut Lp, last_pivot: usize, stop: &Stop) -> Ending {
    let mut ending = Ending::Optimal;
    if leaving_position(lp).is_some() {
        make_dual_feasible(lp);
        ending = iterate(lp, last_pivot, stop);
    }
    if ending == Ending::Optimal {
        lp.remove_shifts();
    } else {
        lp.compute_duals();
    }
    ending
}

fn make_dual_feasible(lp: &mut Lp) {
    let is_wrong = |&variable: &usize| lp.freedom[variable] * lp.reduced_costs[variable] < -PERTURBATION;
    let flips: Vec<usize> =
        (0..lp.statuses.len()).filter(is_wrong).filter(|&variable| lp.range(variable).is_finite()).collect();
    lp.flip(&flips);
    let mut random = fastrand::Rng::with_seed(0);
    for variable in 0..lp.statuses.len() {
        let freedom = lp.freedom[variable];
        let margin = PERTURBATION * (1.0 + random.f64());
        let shift = freedom * (margin - (freedom * lp.reduced_costs[variable]).min(0.0));
        lp.shifts[variable] += shift;
        lp.reduced_costs[variable] += shift;
    }
}

fn iterate(lp: &mut Lp, last_pivot: usize, stop: &Stop) -> Ending {
    let mut breakpoints = Vec::new();
    let mut flips = Vec::new();
    while let Some(position) = leaving_position(lp) {
        if lp.pivots >= last_pivot || (lp.pivots.is_multiple_of(16) && stop.is_due()) {
            return Ending::Unfinished;
        }
        let excess = lp.excesses[position];
        lp.compute_row(position);
        let entering = match ratio_test(lp, excess, &mut breakpoints, &mut flips) {
            Ok(entering) => entering,
            Err(_) if lp.factors.has_updates() => {
                lp.refresh();
                continue;
            }
            Err(slope) => {
                let mut ray = vec![0.0; lp.rows()];
                lp.inverse_row
                    .for_each(|position, entry| ray[lp.factors.row_at(position)] = entry * excess.signum() / slope);
                return Ending::Infeasible(ray);
            }
        };
        if !flips.is_empty() {
            lp.flip(&flips);
        }
        lp.compute_column(entering);
        if !lp.is_accurate(position, entering) {
            if !lp.factors.has_updates() {
                return Ending::Unfinished;
            }
            lp.refresh();
            make_dual_feasible(lp);
            continue;
        }
        update_edge_weights(lp, position, entering);

        // The tolerance may have let in a reduced cost of the wrong sign, which would step backwards.
        if lp.freedom[entering] * lp.reduced_costs[entering] < 0.0 {
            lp.shifts[entering] -= std::mem::take(&mut lp.reduced_costs[entering]);
        }
        let leaving = lp.basis[position];
        let (lower, upper) = lp.bounds[leaving];
        let (status, bound) = if excess > 0.0 { (Status::Upper, upper) } else { (Status::Lower, lower) };
        lp.pivot(position, entering, (lp.values[leaving] - bound) / lp.column.get(position), status);
    }
    Ending::Optimal
}

/// It uses up `lp.inverse_row`.
fn update_edge_weights(lp: &mut Lp, position: usize, entering: usize) {
    let pivot = lp.column.get(position);
    let mut own = 0.0;
    lp.inverse_row.for_each(|_, entry| own += entry * entry);
    lp.factors.ftran(&mut lp.inverse_row);
    lp.column.for_each(|other, entry| {
        let ratio = entry / pivot;
        let weight = &mut lp.edge_weights[lp.basis[other]];
        *weight = max(*weight + ratio * (ratio * own - 2.0 * lp.inverse_row.get(other)), 1e-4);
    });
    lp.edge_weights[entering] = own / (pivot * pivot);
}

/// The position of the variable to mend next.
fn leaving_position(lp: &Lp) -> Option<usize> {
    let mut best = None;
    let mut best_score = 0.0;
    for (position, excess) in lp.excesses.iter().enumerate().filter(|(_, excess)| excess.abs() > TOLERANCE) {
        let weight = lp.edge_weights[lp.basis[position]];
        if excess * excess > best_score * weight {
            best = Some(position);
            best_score = excess * excess / weight;
        }
    }
    best
}

/// Where a variable's reduced cost reaches zero as the dual step grows, and how fast it falls.
#[derive(Clone, Copy)]
struct Breakpoint {
    variable: usize,
    rate: f64,
    slack: f64,
}

/// The bound-flipping ratio test. The step goes past each variable that can move to its other bound while the row still has
/// an `excess`, and lists those as `flips`. Of the variables that then tie, the one with the largest pivot enters, after
/// Harris. The error is the excess that is left when every variable has moved.
fn ratio_test(lp: &Lp, excess: f64, breakpoints: &mut Vec<Breakpoint>, flips: &mut Vec<usize>) -> Result<usize, f64> {
    breakpoints.clear();
    flips.clear();
    for &(variable, entry) in &lp.row {
        let freedom = lp.freedom[variable];
        let rate = excess.signum() * freedom * entry;
        if rate > LEAST_PIVOT {
            breakpoints.push(Breakpoint { variable, rate, slack: max(freedom * lp.reduced_costs[variable], 0.0) });
        }
    }
    let mut left = excess.abs();
    while !breakpoints.is_empty() {
        let longest = breakpoints.iter().map(|point| (point.slack + TOLERANCE) / point.rate).fold(f64::INFINITY, min);
        let is_first = |point: &Breakpoint| point.slack <= longest * point.rate;
        let first = || breakpoints.iter().filter(|point| is_first(point));
        left -= first().map(|point| point.rate * lp.range(point.variable)).sum::<f64>();
        if left <= TOLERANCE || first().next().is_none() {
            return first().max_by(|a, b| a.rate.total_cmp(&b.rate)).map(|point| point.variable).ok_or(excess.abs());
        }
        flips.extend(first().map(|point| point.variable));
        breakpoints.retain(|point| !is_first(point));
    }
    Err(left)
}
