//! Networks that are given and not chosen, such as today's. They are costed even where they break the rules.

use std::time::Instant;

use wasteloc_model::{Facility, Instance, Leg, Plan, Scenario, fits};

use super::error::QuestionError;
use super::layout::Layout;
use crate::{Options, Outcome, Status};

/// A network that is given. Its plan may break rules, which the [check](wasteloc_model::check()) names.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Given {
    /// `None` if its facilities cannot serve the towns, or a limit came before any assignments were found.
    pub plan: Option<Plan>,
    /// How the search for its assignments ended. `None` if they were given too.
    pub search: Option<Status>,
    /// Why its facilities cannot serve the towns, if they cannot: a clause such as "it has no incinerator".
    pub obstacle: Option<String>,
}

impl Given {
    /// A whole plan, as it stands.
    pub fn whole(plan: Plan) -> Self {
        Self { plan: Some(plan), search: None, obstacle: None }
    }

    /// Every existing facility and no other, with the best assignments. No limit on hauls, counts or budgets binds it.
    pub fn today(instance: &Instance, options: &Options) -> Result<Self, QuestionError> {
        Self::searched(instance, &Layout::existing(instance), &[unlimited(instance)], options)
    }

    /// The facilities of `layout`, with the best assignments within the limits on hauls and budgets, or else beyond them.
    pub fn assigned(instance: &Instance, layout: &Layout, options: &Options) -> Result<Self, QuestionError> {
        let scenario = instance.scenario();
        Self::searched(instance, layout, &[scenario.clone(), without_budgets(scenario), unlimited(instance)], options)
    }

    /// The best assignments under the first of `scenarios` that has any.
    fn searched(
        instance: &Instance,
        layout: &Layout,
        scenarios: &[Scenario],
        options: &Options,
    ) -> Result<Self, QuestionError> {
        let unserved = |obstacle| Self { plan: None, search: Some(Status::Infeasible), obstacle: Some(obstacle) };
        if let Some(obstacle) = shortfall(instance, layout) {
            return Ok(unserved(obstacle));
        }
        let started = Instant::now();
        let solve = |scenario: Scenario| {
            let time_limit = options.time_limit.map(|limit| limit.saturating_sub(started.elapsed()));
            layout.solve(instance, scenario, &Options { time_limit, ..options.clone() })
        };
        for scenario in scenarios {
            let Outcome { status, best, .. } = solve(scenario.clone())?;
            if status != Status::Infeasible {
                return Ok(Self { plan: best.map(|best| best.plan), search: Some(status), obstacle: None });
            }
        }
        let mut split = unlimited(instance);
        split.split = true;
        let would_fit = !instance.scenario().split && solve(split)?.best.is_some();
        Ok(unserved(String::from(if would_fit {
            "whole towns do not fit its capacities, though with --split they would"
        } else {
            "the facilities that the towns can reach, or are linked to, cannot hold their tonnes"
        })))
    }
}

fn without_budgets(scenario: &Scenario) -> Scenario {
    let mut scenario = scenario.clone();
    for facility in Facility::ALL {
        scenario.reset(&format!("{facility}-budget"));
    }
    scenario
}

/// The scenario without its budgets, and without its limits on hauls.
fn unlimited(instance: &Instance) -> Scenario {
    let mut scenario = without_budgets(instance.scenario());
    for leg in Leg::ALL {
        scenario.reset(&format!("{}-minutes", leg.name()));
    }
    scenario.collection_limit = Scenario::NO_LIMIT;
    scenario.transfer_limit = Scenario::NO_LIMIT;
    scenario.recycling_limit = None;
    scenario
}

/// What mere sums show to be lacking. A layout without centres leaves the recyclables alone.
fn shortfall(instance: &Instance, layout: &Layout) -> Option<String> {
    if instance.has_waste() && layout.hosts(Facility::Incinerator).next().is_none() {
        return Some("it has no incinerator or landfill to take the waste".to_owned());
    }
    let scenario = instance.scenario();
    for (facility, cargo) in [(Facility::Incinerator, "waste"), (Facility::Centre, "recyclables")] {
        let tonnes: f64 = (0..instance.sites().len()).map(|town| instance.tonnes(facility, town)).sum();
        let largest = layout.hosts(facility).filter_map(|site| layout.offers(instance, facility, site).pop());
        let Some(capacity) = largest.map(|offer| offer.capacity).reduce(|a, b| a + b) else { continue };
        if !fits(tonnes, capacity) {
            let share = (1000.0 * capacity / tonnes).floor() / 10.0;
            let when = if scenario.years > 1 { format!(" for all of {} years", scenario.years) } else { String::new() };
            return Some(format!("its {facility}s cannot hold the {cargo}{when}: they have room for {share}% of it"));
        }
    }
    None
}
