//! Which facilities are safest when the future is unknown? Minimax regret over the points of a sweep.
//!
//! Facilities are built before the future is known, but the towns can be assigned to them afterwards. So each set of
//! facilities that is best at some point is given its best assignments at every point. Its regret there is what it then costs
//! above that point's best plan, and the safest set is the one whose worst regret is least.

use wasteloc_model::Notice;

use super::batch::{Batch, OnRow};
use super::error::QuestionError;
use super::layout::{Layout, assign};
use super::point::Point;
use crate::{Options, Outcome, Status};

/// The most sets times points.
const MAX_TRIALS: usize = 250_000;

/// How each distinct set of facilities of a sweep does at every point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Regret {
    /// Those that leave the fewest points unserved come first, and among them the least worst regret.
    pub bets: Vec<Bet>,
}

/// One set of facilities, at its sizes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bet {
    /// The facilities.
    pub layout: Layout,
    /// The points whose own plans have them, by their places in the sweep. There is at least one.
    pub best_at: Vec<usize>,
    /// How they do at each point.
    pub trials: Vec<Trial>,
    /// The number of points that have a plan, but none with these facilities as far as is known.
    pub unserved: usize,
}

/// One set of facilities at one point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trial {
    /// How the search for its assignments ended. `Infeasible` if it cannot serve the point within all the rules there.
    pub status: Status,
    /// Its objective, if it has assignments.
    pub objective: Option<f64>,
    /// That, less the least objective that is known for the point.
    pub extra_cost: Option<f64>,
}

impl Trial {
    fn of(outcome: &Outcome) -> Self {
        Self { status: outcome.status, objective: outcome.objective, extra_cost: None }
    }
}

impl Bet {
    /// Of the points that it serves, the first where its extra cost is greatest, with that cost.
    pub fn worst(&self) -> (usize, f64) {
        let served = self.trials.iter().enumerate().filter_map(|(point, trial)| Some((point, trial.extra_cost?)));
        served.min_by(|a, b| b.1.total_cmp(&a.1)).expect("a set serves the point that it came from")
    }

    fn sum_of_extra_costs(&self) -> f64 {
        self.trials.iter().filter_map(|trial| trial.extra_cost).sum()
    }
}

impl Regret {
    /// Of the sets that serve every point that has a plan, the one whose worst extra cost is least.
    pub fn safest(&self) -> Option<&Bet> {
        self.bets.first().filter(|bet| bet.unserved == 0)
    }

    pub(super) fn of(points: &[Point], batch: &Batch, on_row: OnRow) -> Result<Self, QuestionError> {
        let mut bets = distinct_sets(points)?;
        let needs_solve = |&(bet, place): &(usize, usize)| {
            points[place].outcome.status != Status::Infeasible && !bets[bet].best_at.contains(&place)
        };
        let all = (0..bets.len()).flat_map(|bet| (0..points.len()).map(move |place| (bet, place)));
        let rows: Vec<(usize, usize)> = all.filter(needs_solve).collect();
        let solve_row = |row: usize, options: &Options| {
            let (bet, place) = rows[row];
            // So many plans would fill the memory.
            Ok(Outcome { best: None, ..assign(&points[place].instance, &bets[bet].layout, options)? })
        };
        let outcomes = batch.solve_rows(rows.len(), solve_row, on_row)?;
        for (&(bet, place), outcome) in rows.iter().zip(&outcomes) {
            bets[bet].trials[place] = Trial::of(outcome);
        }

        for place in 0..points.len() {
            let Some(least) = bets.iter().filter_map(|bet| bet.trials[place].objective).reduce(f64::min) else {
                continue;
            };
            for bet in &mut bets {
                let trial = &mut bet.trials[place];
                trial.extra_cost = trial.objective.map(|objective| objective - least);
                bet.unserved += usize::from(trial.objective.is_none());
            }
        }
        bets.sort_by(|a, b| {
            let by_worst = a.worst().1.total_cmp(&b.worst().1);
            let by_sum = a.sum_of_extra_costs().total_cmp(&b.sum_of_extra_costs());
            a.unserved.cmp(&b.unserved).then(by_worst).then(by_sum)
        });
        Ok(Self { bets })
    }
}

/// The sets of facilities in the points' plans. Each starts with every point's own outcome, which holds where that is
/// infeasible or has this very set.
fn distinct_sets(points: &[Point]) -> Result<Vec<Bet>, Notice> {
    let trials: Vec<Trial> = points.iter().map(|point| Trial::of(&point.outcome)).collect();
    let mut bets: Vec<Bet> = Vec::new();
    for (place, Point { instance, outcome, .. }) in points.iter().enumerate() {
        let Some(best) = &outcome.best else { continue };
        let layout = Layout::of(instance, &best.plan, &best.audit);
        match bets.iter_mut().find(|bet| bet.layout == layout) {
            Some(bet) => bet.best_at.push(place),
            None => bets.push(Bet { layout, best_at: vec![place], trials: trials.clone(), unserved: 0 }),
        }
        if bets.len() * points.len() > MAX_TRIALS {
            let message =
                format!("regret would cost {} sets of facilities or more, at {} points", bets.len(), points.len());
            return Err(Notice::new(message, format!("Give fewer values, for {MAX_TRIALS} solves at most")));
        }
    }
    Ok(bets)
}
