//! Many solves under one clock and within one allowance of threads.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use wasteloc_model::Instance;

use super::decisions::Decisions;
use super::error::QuestionError;
use crate::{Options, Outcome, SolveError, Stats, Status, solve};

/// Told how many rows are done, and how many there are in all.
pub type OnRow<'a> = &'a (dyn Fn(usize, usize) + Sync);

/// For each pass over the rows still unproved, what their fair shares of the time are divided by.
const PARTS_OF_A_SHARE: [u32; 3] = [8, 1, 1];

/// The solves of one question.
pub(super) struct Batch {
    /// The options for each solve, but for its time limit.
    options: Options,
    started: Instant,
}

impl Batch {
    /// Starts the clock, and does `work` on as many threads as `options` asks for.
    pub fn run<T: Send>(
        options: &Options,
        work: impl FnOnce(&Self) -> Result<T, QuestionError> + Send,
    ) -> Result<T, QuestionError> {
        let batch = Self {
            options: Options { threads: None, on_progress: None, on_plan: None, listener: None, ..options.clone() },
            started: Instant::now(),
        };
        let Some(threads) = options.threads else { return work(&batch) };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.map_err(|error| SolveError::Threads(error.to_string()))?.install(|| work(&batch))
    }

    /// Why no more solves may start, if that is so.
    pub fn stopped(&self) -> Option<Status> {
        if self.options.interrupt.as_ref().is_some_and(|flag| flag.load(Relaxed)) {
            return Some(Status::Interrupted);
        }
        self.time_left().filter(Duration::is_zero).map(|_| Status::TimeLimit)
    }

    /// Solves `instance` in the time that is left, with the options as `adjust` leaves them.
    pub fn solve(&self, instance: &Instance, adjust: impl FnOnce(&mut Options)) -> Result<Outcome, SolveError> {
        if let Some(status) = self.stopped() {
            return Ok(without_plan(status));
        }
        let mut options = Options { time_limit: self.time_left(), ..self.options.clone() };
        adjust(&mut options);
        solve(instance, &options)
    }

    /// Finds the best plan of `instance` that complies with `decisions`, as one of `parts` solves side by side.
    pub fn solve_part(
        &self,
        instance: &Instance,
        decisions: &Decisions,
        parts: usize,
    ) -> Result<Outcome, QuestionError> {
        match self.stopped() {
            Some(status) => Ok(without_plan(status)),
            None => {
                Ok(self
                    .solve(&decisions.impose(instance)?, |options| options.threads = Some(threads_for_one_of(parts)))?)
            }
        }
    }

    /// Has `solve_row` solve each of `count` rows under the options that it is given, and returns their outcomes in order.
    ///
    /// Under a time limit each first gets a small part of its share, so that hard rows cannot starve easy ones.
    /// Those that ran out then start again, sharing the time that is left.
    pub fn solve_rows(
        &self,
        count: usize,
        solve_row: impl Fn(usize, &Options) -> Result<Outcome, QuestionError> + Sync,
        on_row: OnRow,
    ) -> Result<Vec<Outcome>, QuestionError> {
        let done = AtomicUsize::new(0);
        on_row(0, count);
        let mut outcomes = vec![without_plan(Status::TimeLimit); count];
        for part in PARTS_OF_A_SHARE {
            let late: Vec<usize> = (0..count).filter(|&row| outcomes[row].status == Status::TimeLimit).collect();
            let tries = in_turns(late.len(), |turn| {
                let row = late[turn];
                let time = self.share(late.len() - turn).map(|share| share / part);
                if time.is_some_and(|time| time.as_secs_f64() <= outcomes[row].stats.seconds) {
                    return Ok(None);
                }
                let outcome = match self.stopped() {
                    Some(status) => without_plan(status),
                    None => {
                        let threads = Some(threads_for_one_of(late.len()));
                        solve_row(row, &Options { time_limit: time, threads, ..self.options.clone() })?
                    }
                };
                if outcome.status != Status::TimeLimit {
                    on_row(done.fetch_add(1, Relaxed) + 1, count);
                }
                Ok(Some(outcome))
            })?;
            for (row, tried) in late.into_iter().zip(tries) {
                let is_better =
                    |tried: &Outcome| tried.status == Status::Optimal || cost(tried) <= cost(&outcomes[row]);
                if let Some(tried) = tried.filter(is_better) {
                    outcomes[row] = tried;
                }
            }
        }
        on_row(count, count);
        Ok(outcomes)
    }

    fn time_left(&self) -> Option<Duration> {
        self.options.time_limit.map(|limit| limit.saturating_sub(self.started.elapsed()))
    }

    /// The time for one of `rows` solves that are still to start.
    fn share(&self, rows: usize) -> Option<Duration> {
        let rounds = rows.div_ceil(rayon::current_num_threads());
        self.time_left().map(|left| left / u32::try_from(rounds).unwrap_or(u32::MAX))
    }
}

/// A solve starts threads of its own, so `solves` that run side by side must divide the pool's number among them.
fn threads_for_one_of(solves: usize) -> usize {
    (rayon::current_num_threads() / solves.max(1)).max(1)
}

/// The outcome of a solve that was not run, because it had no time or is known to be infeasible.
pub(super) fn without_plan(status: Status) -> Outcome {
    let bound = if status == Status::Infeasible { f64::INFINITY } else { f64::NEG_INFINITY };
    Outcome { status, best: None, objective: None, bound, stats: Stats::default() }
}

/// The objective of the best plan, which is infinite if there is none.
pub(super) fn cost(outcome: &Outcome) -> f64 {
    outcome.objective.unwrap_or(f64::INFINITY)
}

/// How a set of solves ended: the gravest limit that stopped any of them, and otherwise `Optimal` unless all are
/// infeasible.
pub(super) fn overall(statuses: impl Iterator<Item = Status> + Clone) -> Status {
    [Status::Interrupted, Status::TimeLimit, Status::NodeLimit, Status::GapLimit, Status::Optimal]
        .into_iter()
        .find(|&status| statuses.clone().any(|other| other == status))
        .unwrap_or(Status::Infeasible)
}

/// Runs `job` for each of `0..count`. Each thread takes the next job when it is free, so that jobs start in order
/// and none waits, with its clock running, beneath another that its thread stole.
fn in_turns<T: Send>(
    count: usize,
    job: impl Fn(usize) -> Result<T, QuestionError> + Sync,
) -> Result<Vec<T>, QuestionError> {
    let next = AtomicUsize::new(0);
    let turns = || std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&turn| turn < count);
    let by_thread = rayon::broadcast(|_| turns().map(|turn| (turn, job(turn))).collect::<Vec<_>>());
    let mut results: Vec<_> = by_thread.into_iter().flatten().collect();
    results.sort_by_key(|(turn, _)| *turn);
    results.into_iter().map(|(_, result)| result).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn solves_side_by_side_divide_the_threads() {
        let options = Options { threads: Some(6), ..Options::default() };
        let shares = Batch::run(&options, |_| Ok([1, 2, 4, 6, 50].map(threads_for_one_of)));
        assert_eq!(shares, Ok([6, 3, 1, 1, 1]));
    }
}
