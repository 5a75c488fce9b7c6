//! What a search has proved, in a sentence.

use wasteloc_model::{Minimise, Scenario};
use wasteloc_solver::{Outcome, Status};

use crate::number::{Currency, listed, percent};

/// Says what the search has proved about the objective, in euros. [`verdict_under`] knows the scenario, and says more.
pub fn verdict<P>(outcome: &Outcome<P>) -> String {
    verdict_in(Currency::EURO, outcome)
}

/// Says what the search has proved, and never more: only an objective that is all money makes its optimum the cheapest.
pub fn verdict_under<P>(scenario: &Scenario, outcome: &Outcome<P>) -> String {
    let verdict = verdict_in(Currency::of(scenario), outcome);
    match (outcome.status, steering(scenario)) {
        (Status::Optimal, None) => "Proven optimal: no cheaper plan exists.".to_owned(),
        (Status::Optimal, Some(terms)) => format!("{verdict} It includes {terms}, so another plan may cost less."),
        _ => verdict,
    }
}

/// What sets the objective apart from the bill, if anything does. It can follow "includes".
pub(crate) fn steering(scenario: &Scenario) -> Option<String> {
    let is_all_costs = scenario.minimise == Minimise::Cost;
    let terms = [
        (scenario.dispersion > 0.0, "the dispersion reward"),
        (scenario.station_penalty > 0.0, "the station penalty"),
        (scenario.access_penalty > 0.0 && scenario.access_distance.is_some(), "the access penalty"),
        (scenario.carbon_price > 0.0 && is_all_costs, "the price of carbon"),
        (!is_all_costs, "only the transport part of the bill"),
    ];
    let terms: Vec<&str> = terms.into_iter().filter_map(|(counts, term)| counts.then_some(term)).collect();
    (!terms.is_empty()).then(|| listed(&terms))
}

fn verdict_in<P>(currency: Currency, outcome: &Outcome<P>) -> String {
    let ending = match outcome.status {
        Status::Optimal => return "Proven optimal: no plan has a lower objective.".to_owned(),
        Status::Infeasible => return "Infeasible: no plan meets all the rules.".to_owned(),
        Status::GapLimit => "Within the requested gap",
        Status::TimeLimit => "Stopped at the time limit",
        Status::NodeLimit => "Stopped at the node limit",
        _ => "Interrupted",
    };
    match outcome.gap() {
        None => format!("{ending} before any plan was found. One may still exist."),
        Some(gap) if gap.is_finite() => {
            let (gap, bound) = (percent(gap), currency.whole(outcome.bound.floor()));
            format!(
                "{ending}. This is the best plan found, with a gap of {gap}: no plan has an objective below {bound}."
            )
        }
        Some(_) => format!("{ending}. This is the best plan found, and a much better one may exist."),
    }
}
