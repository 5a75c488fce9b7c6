//! The figures by which plans are compared, and which of them matter for the plans at hand.

use wasteloc_model::{Access, Cost, Instance, Truck};
use wasteloc_solver::CheckedPlan;

use crate::number::{Currency, decimal};
use crate::view::{closed, knows_all_km};

/// The settings that show that a study counts CO2.
const CARBON_SETTINGS: [&str; 7] = [
    "carbon-price",
    "collection-co2",
    "transfer-co2",
    "collection-payload",
    "transfer-payload",
    "collection-km-cost",
    "transfer-km-cost",
];

/// One number about a plan.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Figure {
    Stations,
    Centres,
    /// The existing facilities that the plan does without.
    Closed,
    Transport,
    Bill,
    PresentValue,
    /// In the first year.
    Co2,
    /// The percentage of residents within the access distance of their centre.
    Near,
    Objective,
}

impl Figure {
    /// Those that tell something about solves of these instances, which found these plans, in the order of a table.
    pub fn shown(solves: &[(&Instance, Option<&CheckedPlan>)]) -> Vec<Self> {
        let any = |holds: fn(&Instance) -> bool| solves.iter().any(|(instance, _)| holds(instance));
        let plans = || solves.iter().filter_map(|&(instance, best)| Some((instance, best?)));
        let knows_km = plans().all(|(instance, best)| knows_all_km(instance, &best.audit));
        let figures = [
            (Self::Stations, true),
            (Self::Centres, any(|instance| instance.scenario().max_centres > 0)),
            (Self::Closed, plans().any(|(instance, best)| Self::Closed.of(instance, best) > 0.0)),
            (Self::Transport, true),
            (Self::Bill, has_own_bill(plans().map(|(_, best)| best.audit.cost))),
            (Self::PresentValue, any(|instance| instance.scenario().years > 1)),
            (Self::Co2, (any(counts_co2) || plans().any(|(_, best)| has_emitting_facilities(best))) && knows_km),
            (Self::Near, plans().any(|(instance, best)| Self::Near.of(instance, best).is_finite())),
            (Self::Objective, true),
        ];
        figures.into_iter().filter_map(|(figure, matters)| matters.then_some(figure)).collect()
    }

    /// Its value, which is not a number where it does not apply.
    pub fn of(self, instance: &Instance, CheckedPlan { plan, audit, .. }: &CheckedPlan) -> f64 {
        match self {
            Self::Stations => plan.stations.len() as f64,
            Self::Centres => plan.centres.len() as f64,
            Self::Closed => closed(instance, plan).len() as f64,
            Self::Transport => audit.cost.transport(),
            Self::Bill => audit.cost.total(),
            Self::PresentValue => audit.present_value,
            Self::Co2 if !knows_all_km(instance, audit) => f64::NAN,
            Self::Co2 => audit.years[0].co2.total(),
            Self::Near if instance.scenario().access_distance.is_none() => f64::NAN,
            Self::Near => Access::of(instance, audit).and_then(|it| it.share_within).map_or(f64::NAN, |it| 100.0 * it),
            Self::Objective => audit.cost.objective(),
        }
    }

    /// Its title, with its unit.
    pub fn header(self, currency: Currency) -> String {
        match self {
            Self::Stations => "Stations".into(),
            Self::Centres => "Centres".into(),
            Self::Closed => "Closed".into(),
            Self::Transport => currency.header("Transport"),
            Self::Bill => currency.header("Bill"),
            Self::PresentValue => currency.header("Present value"),
            Self::Co2 => "CO2, t".into(),
            Self::Near => "Near, %".into(),
            Self::Objective => currency.header("Objective"),
        }
    }

    /// Empty without a plan.
    pub fn cell(self, instance: &Instance, best: Option<&CheckedPlan>) -> String {
        best.map_or(String::new(), |best| decimal(self.of(instance, best), usize::from(self == Self::Near)))
    }
}

/// Whether the bill needs a column, being neither the transport throughout nor the objective throughout.
pub(super) fn has_own_bill(costs: impl Iterator<Item = Cost> + Clone) -> bool {
    let differs = |other: fn(&Cost) -> f64| costs.clone().any(|cost| cost.total() != other(&cost));
    differs(Cost::transport) && differs(Cost::objective)
}

fn counts_co2(instance: &Instance) -> bool {
    let scenario = instance.scenario();
    let is_paid_by_the_hour = Truck::ALL.iter().any(|&truck| scenario.truck(truck).hour_cost > 0.0);
    is_paid_by_the_hour || CARBON_SETTINGS.iter().any(|setting| scenario.states(setting))
}

fn has_emitting_facilities(best: &CheckedPlan) -> bool {
    let co2 = best.audit.years[0].co2;
    [co2.stations, co2.centres, co2.incinerators] != [0.0; 3]
}
