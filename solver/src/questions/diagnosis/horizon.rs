//! The most years for which a plan exists.
//!
//! With fewer years the waste grows less and a landfill's room goes further, so no plan is lost, and bisection finds the most.
//! The exception is capital that is paid once: spread over fewer years, it takes more of a budget.

use wasteloc_model::{Facility, Instance, Scenario};

use super::probe::{Answer, Prober};
use super::threshold::Threshold;
use crate::questions::error::QuestionError;

/// The scenario of `instance` over so many `years`.
pub(super) fn shortened(instance: &Instance, years: usize) -> Scenario {
    let mut scenario = instance.given_scenario().clone();
    scenario.years = years;
    scenario
}

/// Searches for the most years with a plan, given that the scenario's own have none.
pub(super) fn threshold(instance: &Instance, prober: &mut Prober) -> Result<Threshold, QuestionError> {
    let scenario = instance.scenario();
    let has_room = (0..instance.sites().len()).any(|site| instance.room(Facility::Incinerator, site).is_some());
    if scenario.growth <= 0.0 && !has_room {
        return Ok(Threshold::Never);
    }
    let is_monotone = !scenario.one_off_capital || Facility::ALL.iter().all(|&kind| instance.budget(kind).is_none());
    let mut untried: Vec<usize> = (1..scenario.years).collect();
    let mut found = None;
    let mut is_proved = true;
    while !untried.is_empty() {
        // Where a verdict says nothing of other numbers of years, they are tried from the most down.
        let place = if is_monotone { untried.len() / 2 } else { untried.len() - 1 };
        let years = untried[place];
        match prober.ask(instance.region(), &shortened(instance, years))? {
            Answer::Feasible(plan) => {
                found = Some((years, plan));
                untried.drain(..=place);
            }
            answer => {
                is_proved &= !matches!(answer, Answer::Unknown);
                untried.truncate(place);
            }
        }
    }
    Ok(match found {
        Some((years, plan)) => Threshold::At { value: years as f64, least: is_proved, plan },
        None if is_proved => Threshold::Never,
        None => Threshold::Unknown,
    })
}
