//! Why there is no plan, as sections of a solve's report and as fields of its JSON.

use serde_json::{Value, json};
use wasteloc_model::{Cost, Facility, Instance};
use wasteloc_solver::CheckedPlan;
use wasteloc_solver::questions::{Change, Diagnosis, Reason, Remedy};

use super::figures::has_own_bill;
use super::offer::Offer;
use crate::number::{Currency, whole};
use crate::{Page, Table};

type Amount = fn(&Cost) -> f64;

/// The reasons, and a table of the remedies with the cheapest first.
pub fn page(diagnosis: &Diagnosis) -> Page {
    let mut page = Page::new("Why there is no plan");
    page.heading("Why there is no plan").list(diagnosis.reasons.iter().map(|reason| &reason.message));
    let offers = Offer::all(diagnosis);
    if let Some(first) = offers.first() {
        let costs = offers.iter().map(|offer| offer.remedy.best.audit.cost);
        let mut money: Vec<(&str, Amount)> = vec![("Transport", Cost::transport), ("Objective", Cost::objective)];
        if has_own_bill(costs.clone()) {
            money.insert(1, ("Bill", Cost::total));
        }
        let currency = Currency::of(&first.remedy.scenario);
        let column = |table: Table, (title, _): &(&str, Amount)| table.right(&currency.header(title));
        let mut table = money.iter().fold(Table::new().left("Change"), column).left("Proved");
        for (offer, cost) in offers.iter().zip(costs) {
            let amounts = money.iter().map(|(_, amount)| whole(amount(&cost)));
            table.row([offer.words()].into_iter().chain(amounts).chain([proved(offer.remedy).to_owned()]));
        }
        page.heading("Any one of these changes gives a plan").table(table);
        if offers.iter().any(adds_free_incinerators) {
            page.note("New incinerators cost nothing here, which favours more of them. Give --incinerator-cost.");
        }
    } else if diagnosis.undecided.is_empty() {
        page.paragraph("No change to one setting gives a plan. Change several, or the region's own columns or roads.");
    }
    if !diagnosis.undecided.is_empty() {
        let settings = diagnosis.undecided.join(", ");
        page.note(format!("The search reached its limit before it could tell whether these would help: {settings}."));
    }
    page
}

pub(crate) fn adds_free_incinerators(offer: &Offer) -> bool {
    let scenario = &offer.remedy.scenario;
    let is_free =
        scenario.incinerator_cost + scenario.incinerator_running_cost == 0.0 && scenario.incinerator_size.is_empty();
    let CheckedPlan { plan, audit, .. } = &offer.remedy.best;
    let mut sizes =
        plan.hosts(Facility::Incinerator).iter().filter_map(|&site| audit.size(Facility::Incinerator, site));
    is_free
        && sizes.all(|size| size.cost == 0.0)
        && offer.changes.iter().any(|(setting, _)| *setting == "max-incinerators")
}

/// The commands that take up each remedy, cheapest first. `arguments` are those of the solve that found no plan.
pub fn commands(diagnosis: &Diagnosis, arguments: &[String]) -> Vec<String> {
    Offer::all(diagnosis).iter().filter_map(|offer| offer.command(arguments)).collect()
}

/// Adds `reasons`, `remedies`, `pairs` and `undecided` to the JSON of a solve.
pub fn add_json(solve: &mut Value, instance: &Instance, diagnosis: &Diagnosis) {
    let reason = |reason: &Reason| {
        let sites: Vec<&str> = reason.sites.iter().map(|&site| instance.sites()[site].name.as_str()).collect();
        json!({"kind": reason.cause.name(), "message": reason.message, "sites": sites})
    };
    let change = |setting: &str, change: &Change, remedy: &Remedy| {
        // A setting that the scenario leaves unstated still has a value.
        let was = match (json!(instance.scenario())[setting].take(), change) {
            (Value::Null, Change::Raise { from, .. }) if setting == "max-incinerators" => json!(*from as usize),
            (Value::Null, Change::TurnOn) => json!(false),
            (Value::Null, Change::LetClose(_)) => json!([]),
            (was, _) => was,
        };
        let value = match change {
            Change::Shorten { to, .. } => json!(to),
            _ => json!(remedy.scenario)[setting].take(),
        };
        json!({"setting": setting, "value": value, "was": was})
    };
    let offer = |offer: Offer| {
        let remedy = offer.remedy;
        let changes: Vec<Value> = offer.changes.iter().map(|(setting, it)| change(setting, it, remedy)).collect();
        let mut fields = if let [only] = &changes[..] { only.clone() } else { json!({"changes": changes}) };
        fields["least"] = remedy.least.into();
        fields["message"] = offer.words().into();
        fields["objective"] = offer.objective().into();
        fields["transport"] = remedy.best.audit.cost.transport().into();
        fields["total"] = remedy.best.audit.cost.total().into();
        fields["optimal"] = remedy.optimal.into();
        fields["flags"] = offer.flags().into();
        fields
    };
    solve["reasons"] = diagnosis.reasons.iter().map(reason).collect();
    solve["remedies"] = diagnosis.remedies.iter().map(Offer::single).map(offer).collect();
    solve["pairs"] = diagnosis.pairs.iter().map(Offer::pair).map(offer).collect();
    solve["undecided"] = json!(diagnosis.undecided);
}

fn proved(remedy: &Remedy) -> &'static str {
    match (remedy.least, remedy.optimal) {
        (true, true) => "least change, best plan",
        (true, false) => "least change; a better plan may exist",
        (false, true) => "best plan; less may do",
        (false, false) => "less may do; a better plan may exist",
    }
}
