//! Why there is no plan, as sections of a solve's report and as fields of its JSON.

use serde_json::{Value, json};
use wasteloc_model::Instance;
use wasteloc_solver::questions::{Change, Diagnosis, Reason, Remedy};

use crate::number::{Currency, whole};
use crate::{Page, Table};

/// The reasons, and a table of the remedies.
pub fn page(diagnosis: &Diagnosis) -> Page {
    let mut page = Page::new("Why there is no plan");
    page.heading("Why there is no plan").list(diagnosis.reasons.iter().map(|reason| &reason.message));
    if let Some(first) = diagnosis.remedies.first() {
        let [transport, objective] = ["Transport", "Objective"].map(|it| Currency::of(&first.scenario).header(it));
        let mut table = Table::new().left("Change").right(&transport).right(&objective).left("Proved");
        for remedy in &diagnosis.remedies {
            let cost = remedy.best.audit.cost;
            table.row([advice(remedy), whole(cost.transport()), whole(cost.objective()), proved(remedy).to_owned()]);
        }
        page.heading("Any one of these changes gives a plan").table(table);
    } else if diagnosis.undecided.is_empty() {
        page.paragraph("No change to one setting gives a plan. Change several, or the region's own columns or roads.");
    }
    if !diagnosis.undecided.is_empty() {
        let settings = diagnosis.undecided.join(", ");
        page.note(format!("The search reached its limit before it could tell whether these would help: {settings}."));
    }
    page
}

/// Adds `reasons`, `remedies` and `undecided` to the JSON of a solve.
pub fn add_json(solve: &mut Value, instance: &Instance, diagnosis: &Diagnosis) {
    let reason = |reason: &Reason| {
        let sites: Vec<&str> = reason.sites.iter().map(|&site| instance.sites()[site].name.as_str()).collect();
        json!({"kind": reason.cause.name(), "message": reason.message, "sites": sites})
    };
    let remedy = |remedy: &Remedy| {
        // A limit that the scenario leaves unstated still has a value.
        let was = match (json!(instance.scenario())[remedy.setting].take(), &remedy.change) {
            (Value::Null, Change::Raise { from, .. }) if remedy.setting == "max-incinerators" => json!(*from as usize),
            (was, _) => was,
        };
        json!({
            "setting": remedy.setting,
            "value": json!(remedy.scenario)[remedy.setting],
            "was": was,
            "least": remedy.least,
            "message": advice(remedy),
            "objective": remedy.best.audit.cost.objective(),
            "transport": remedy.best.audit.cost.transport(),
            "optimal": remedy.optimal,
        })
    };
    solve["reasons"] = diagnosis.reasons.iter().map(reason).collect();
    solve["remedies"] = diagnosis.remedies.iter().map(remedy).collect();
    solve["undecided"] = json!(diagnosis.undecided);
}

/// The change in words, with a value that can be typed as it stands.
fn advice(Remedy { setting, change, .. }: &Remedy) -> String {
    match change {
        Change::Raise { from, to } if setting.ends_with("-size") => {
            format!("Offer a larger {setting}: {} t for the cost of {from} t", round_up(*to))
        }
        Change::Raise { from, to } => {
            let unit = match setting.rsplit('-').next() {
                Some("limit") => " km",
                Some("capacity") => " t",
                _ => "",
            };
            format!("Raise {setting} from {from} to {}{unit}", round_up(*to))
        }
        Change::Withdraw(name) if *setting == "incinerator" => format!("Do not fix the incinerator at {name}"),
        Change::Withdraw(name) => format!("Take {name} out of {setting}"),
        _ => format!("Turn {setting} off"),
    }
}

/// The least number with two decimals that is not below `value`.
fn round_up(value: f64) -> f64 {
    let hundredths = (100.0 * value).round();
    (if hundredths / 100.0 < value { hundredths + 1.0 } else { hundredths } / 100.0).max(value)
}

fn proved(remedy: &Remedy) -> &'static str {
    match (remedy.least, remedy.optimal) {
        (true, true) => "least change, best plan",
        (true, false) => "least change; a better plan may exist",
        (false, true) => "best plan; less may do",
        (false, false) => "less may do; a better plan may exist",
    }
}

#[cfg(test)]
mod tests {
    use super::round_up;

    #[test]
    fn a_remedy_is_never_rounded_down() {
        assert_eq!([30.8, 1.1, 30.801, 9.0, 0.1 + 0.2].map(round_up), [30.8, 1.1, 30.81, 9.0, 0.31]);
    }
}
