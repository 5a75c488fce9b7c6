//! The least value of one setting at which a plan exists.
//!
//! Raising a limit, a count, a capacity or a budget never removes a plan, so the search raises the value until there is one,
//! and then bisects. Each plan found brings the upper end down to what that plan really uses: its longest haul, its
//! number of facilities, its largest load. The value is least once a solve just below it is proved infeasible.

use wasteloc_model::Instance;

use super::dial::Dial;
use super::probe::{Answer, Prober};
use crate::CheckedPlan;
use crate::questions::error::QuestionError;

/// What turning one dial can do.
pub(super) enum Threshold {
    /// `plan` is feasible with the dial at `value`, and if `least` no plan is feasible below.
    At { value: f64, least: bool, plan: Box<CheckedPlan> },
    /// No value gives a plan.
    Never,
    /// A limit came first.
    Unknown,
}

impl Dial {
    /// Searches for the least value with a plan, given that the current value has none.
    pub fn threshold(self, instance: &Instance, prober: &mut Prober) -> Result<Threshold, QuestionError> {
        let current = self.current(instance);
        let ceiling = self.ceiling(instance);
        // The search has given up on values up to `low`, and has proved that those up to `proved` have no plan.
        let mut low = current;
        let mut proved = current;
        let mut found: Option<(f64, Box<CheckedPlan>)> = None;
        let mut last_was_low = false;
        while !prober.is_spent() {
            let (value, is_middle) = match &found {
                None if low >= ceiling => break,
                None => (self.first_try(instance, low, ceiling), false),
                Some((high, _)) if self.below(*high) <= low => break,
                // Only a probe just below the top can finish, so one follows each middle that turns out too low.
                Some((high, _)) => match self.middle(low, *high).min(self.below(*high)) {
                    middle if middle > low && !last_was_low => (middle, true),
                    _ => (self.below(*high), false),
                },
            };
            match prober.ask(instance.region(), &self.turned(instance, value)?)? {
                Answer::Feasible(plan) => found = Some((self.used(instance, &plan).min(value), plan)),
                Answer::Infeasible => (low, proved) = (value, value),
                Answer::Unknown => low = value,
                Answer::Refused if found.is_none() => return Ok(Threshold::Never),
                Answer::Refused => (low, proved) = (value, value),
            }
            last_was_low = is_middle && low == value;
        }
        Ok(match found {
            Some((value, plan)) => Threshold::At { value, least: self.below(value) <= proved, plan },
            None if proved >= ceiling => Threshold::Never,
            None => Threshold::Unknown,
        })
    }
}
