//! A plan beside its baseline: the figures of both, who moves, and the limits that the baseline breaks.

use serde_json::{Value, json};
use wasteloc_model::{Access, Changes, Facility, Haul, Instance, Leg, Move, Plan, Violation};

use super::json::facility_json;
use super::sheets::amount;
use super::{Baseline, tables, trucks};
use crate::cell::{csv, guard};
use crate::number::{count, decimal, part, signed, tonnes};
use crate::view::{KINDS, View, capitalised, cargo};
use crate::{Page, Table};

/// More broken limits than this are only counted.
const MOST_BREACHES: usize = 5;

/// A baseline that has a plan, and what changes from it.
pub(crate) struct Contrast<'a> {
    pub baseline: &'a Baseline,
    pub before: View<'a>,
    pub changes: Changes,
}

impl<'a> Contrast<'a> {
    pub fn new(baseline: &'a Baseline, after: &View<'a>) -> Option<Self> {
        let before = View::new(after.instance, baseline.plan()?);
        let changes = Changes::between(&before.audit, &after.audit);
        Some(Self { baseline, before, changes })
    }

    /// The present value of what is saved up to the end of each year.
    pub fn saved_so_far(&self, after: &View) -> Vec<f64> {
        let mut saved = 0.0;
        let years = self.before.audit.years.iter().zip(&after.audit.years);
        let running_sum = years.map(|(old, new)| {
            saved += new.weight * (old.cost.total() - new.cost.total());
            saved
        });
        running_sum.collect()
    }

    /// The figures of both plans, side by side. One that neither has is left out.
    pub fn figures(&self, after: &View) -> Table {
        side_by_side(self.baseline.title(), &self.before, after)
    }

    /// What a reader must know before trusting the comparison.
    pub fn caveats(&self) -> Vec<String> {
        let network = capitalised(self.baseline.network());
        let mut caveats = Vec::new();
        if self.baseline.is_unproved() {
            let name = self.baseline.network();
            caveats.push(format!("The assignments of {name} are not proven the best, so the saving may be less."));
        }
        if self.lacks_centres() {
            caveats.push(format!("{network} has no recycling centre, so only the plan pays for the recyclables."));
        }
        caveats
    }

    /// Whether the scenario has a recycling network, and the baseline has none.
    fn lacks_centres(&self) -> bool {
        let is_stranded = |rule: &Violation| matches!(rule, Violation::NoCentre { .. });
        self.before.plan.centres.is_empty() && self.before.audit.violations.iter().any(is_stranded)
    }

    /// Each rule that the baseline breaks, in words: those on the whole network first.
    pub fn breaches(&self) -> Vec<String> {
        let mut broken = self.baseline.broken(&self.before.audit);
        if self.lacks_centres() {
            broken.retain(|rule| !matches!(rule, Violation::NoCentre { .. }));
        }
        broken.sort_by_key(|rule| !matches!(rule, Violation::TooMany { .. } | Violation::OverBudget { .. }));
        let money = |amount| self.before.currency().whole(amount);
        let describe = |rule: &Violation| match *rule {
            Violation::TooMany { facility, open, most } => {
                format!("It has {}, but max-{facility}s is {most}.", count(open, facility.noun()))
            }
            Violation::OverBudget { facility, spent, budget } => {
                format!(
                    "Its {}s cost {} a year, but {facility}-budget is {}.",
                    facility.noun(),
                    money(spent),
                    money(budget)
                )
            }
            _ => rule.describe(self.before.instance.region()),
        };
        broken.iter().map(describe).collect()
    }

    /// The section that lists them. Empty if there are none.
    pub fn breaches_section(&self) -> Page {
        let mut page = Page::new("");
        let mut breaches = self.breaches();
        if !breaches.is_empty() {
            page.heading(format!("{} breaks {}", capitalised(self.baseline.network()), count(breaches.len(), "rule")));
            if breaches.len() > MOST_BREACHES + 1 {
                let more = breaches.split_off(MOST_BREACHES).len();
                breaches.push(format!("And {more} more, which the JSON lists."));
            }
            page.list(breaches);
        }
        page
    }

    /// The section on the towns and stations that send elsewhere. Empty if none does.
    pub fn moves_section(&self, after: &View) -> Page {
        let mut page = Page::new("");
        let table = Table::new().left("Site").left("Sends").right(&format!("t {}", after.when()));
        let mut table = table.left(self.baseline.title()).left("Plan");
        let outlets = |view: &View, hauls: &[Haul]| {
            let with_length =
                |haul: &Haul| format!("{}, {} {}", outlet(view, haul), view.length(haul), view.unit(haul.leg));
            if hauls.is_empty() {
                "nowhere".to_owned()
            } else {
                hauls.iter().map(with_length).collect::<Vec<_>>().join("; ")
            }
        };
        for it in &self.changes.moves {
            let [old, new] = [outlets(&self.before, &it.before), outlets(after, &it.after)];
            table.row([after.name(it.from), &cargo(it.leg).to_lowercase(), &tonnes(it.tonnes), &old, &new]);
        }
        if !self.changes.moves.is_empty() {
            page.heading("Who moves").table(table);
        }
        page
    }

    /// A row for each facility that opens, closes or changes size, and for each site that moves.
    pub fn csv(&self, after: &View) -> String {
        let Changes { opened, closed, resized, moves, .. } = &self.changes;
        let mut rows = Vec::new();
        for (change, facilities) in [("opens", opened), ("closes", closed), ("resizes", resized)] {
            for &(facility, site) in facilities {
                let [old, new] = self.capacities(after, facility, site).map(amount);
                let none = String::new;
                rows.push([
                    guard(after.name(site)),
                    change.into(),
                    facility.to_string(),
                    none(),
                    none(),
                    none(),
                    old,
                    new,
                ]);
            }
        }
        let outlets = |view: &View, hauls: &[Haul]| {
            guard(&hauls.iter().map(|haul| outlet(view, haul)).collect::<Vec<_>>().join("; "))
        };
        for it in moves {
            let [name, kind] = [guard(after.name(it.from)), it.leg.name().to_owned()];
            let [old, new] = [outlets(&self.before, &it.before), outlets(after, &it.after)];
            rows.push([name, "moves".into(), kind, amount(Some(it.tonnes)), old, new, String::new(), String::new()]);
        }
        csv(&["name", "change", "kind", "tonnes", "before", "after", "capacity_before", "capacity_after"], rows)
    }

    fn capacities(&self, after: &View, facility: Facility, site: usize) -> [Option<f64>; 2] {
        [&self.before.audit, &after.audit].map(|audit| audit.size(facility, site).map(|size| size.capacity))
    }

    pub fn json(&self, after: &View) -> Value {
        let Changes { opened, closed, resized, moves, saved, .. } = &self.changes;
        let facilities = |list: &[(Facility, usize)]| {
            let in_order = KINDS.iter().flat_map(|&kind| list.iter().filter(move |it| it.0 == kind));
            in_order.map(|&it| facility_json(after, it)).collect::<Value>()
        };
        let resize = |&(facility, site): &(Facility, usize)| {
            let mut fields = facility_json(after, (facility, site));
            [fields["before"], fields["after"]] = self.capacities(after, facility, site).map(Value::from);
            fields
        };
        let outlets = |hauls: &[Haul]| -> Value {
            hauls
                .iter()
                .map(|it| json!({"to": after.name(it.to), "facility": it.facility, "tonnes": it.tonnes}))
                .collect()
        };
        let moved = |it: &Move| {
            let [before, now] = [outlets(&it.before), outlets(&it.after)];
            json!({"name": after.name(it.from), "kind": it.leg.name(), "tonnes": it.tonnes, "before": before, "after": now})
        };
        let by_km = |figure: f64| (self.before.knows_all_km() && after.knows_all_km()).then_some(figure);
        json!({
            "opened": facilities(opened),
            "closed": facilities(closed),
            "resized": resized.iter().map(resize).collect::<Value>(),
            "moved": moves.iter().map(moved).collect::<Value>(),
            "saving": {
                "total": saved.total,
                "objective": saved.objective,
                "present_value": saved.present_value,
                "trips": saved.trucks.trips,
                "km": by_km(saved.trucks.km),
                "hours": saved.trucks.hours,
                "co2": by_km(saved.co2),
                "co2_in_all_years": by_km(saved.co2_in_all_years),
            },
        })
    }

    /// The towns that move on a `leg`.
    pub fn movers(&self, leg: Leg) -> impl Iterator<Item = &Move> {
        self.changes.moves.iter().filter(move |it| it.leg == leg)
    }
}

/// Adds `baseline`, and the `changes` from it to `plan`, to the JSON of a result. Each is null if there is none.
pub(crate) fn add_baseline(result: &mut Value, instance: &Instance, plan: Option<&Plan>, baseline: Option<&Baseline>) {
    let changes = |(baseline, plan)| {
        let view = View::new(instance, plan);
        Some(Contrast::new(baseline, &view)?.json(&view))
    };
    result["baseline"] = baseline.map(|baseline| baseline.json(instance)).into();
    result["changes"] = baseline.zip(plan).and_then(changes).into();
}

/// The figures of two plans. The first has this `title`.
pub(crate) fn side_by_side(title: &str, before: &View, after: &View) -> Table {
    let scenario = after.instance.scenario();
    let currency = after.currency();
    let when = after.when();
    let mut table = Table::new().left("").right(title).right("Plan").right("Change");
    let mut add = |title: &str, places: usize, figure: &dyn Fn(&View) -> Option<f64>| {
        let (Some(old), Some(new)) = (figure(before), figure(after)) else { return };
        let cells = [title, &decimal(old, places), &decimal(new, places), &signed(new - old, places)];
        if title.starts_with("Total") {
            table.total(cells);
        } else if old != 0.0 || new != 0.0 {
            table.row(cells);
        }
    };
    let yearly = |title: &str| format!("{title}, {currency} a year");
    add(&yearly("Transport"), 0, &|view| Some(view.audit.cost.transport()));
    add(&yearly("Fees"), 0, &|view| Some(view.audit.cost.fees));
    add(&yearly("Running costs"), 0, &|view| Some(view.audit.cost.running));
    add(&yearly("New facilities"), 0, &|view| Some(view.audit.cost.capital));
    add(&yearly("Total"), 0, &|view| Some(view.audit.cost.total()));
    let over_the_years = format!("Present value of {} years, {currency}", scenario.years);
    add(&over_the_years, 0, &|view| view.has_years().then_some(view.audit.present_value));
    add(&format!("Truck trips {when}"), 0, &|view| Some(view.first_year().trucks().trips));
    add(&format!("Truck-km {when}"), 0, &|view| view.knows_all_km().then(|| view.first_year().trucks().km));
    add(&format!("Truck hours {when}"), 0, &|view| Some(view.first_year().trucks().hours));
    add(&format!("CO2, t {when}"), 1, &trucks::total_co2);
    let all_co2 = |view: &View| (view.has_years() && view.knows_all_km()).then(|| view.audit.co2_in_all_years());
    add(&format!("CO2, t in {} years", scenario.years), 1, &all_co2);
    let access = |figure: fn(Access) -> Option<f64>| move |view: &View| view.access().and_then(figure);
    add("Residents' km to their centre, on average", 1, &access(|it| Some(it.mean)));
    add("Residents' km to their centre, for nine in ten", 1, &access(|it| Some(it.ninetieth_percentile)));
    add("Residents' km to their centre, at most", 1, &access(|it| Some(it.longest)));
    let within = format!("Residents within {} km, %", scenario.access_distance.unwrap_or_default());
    add(&within, 1, &access(|it| Some(100.0 * it.share_within?)));
    table
}

/// Where a haul ends, with its share if its town or its station sends to several.
fn outlet(view: &View, haul: &Haul) -> String {
    let destination = tables::destination(view, haul);
    view.part(haul).map_or(destination.clone(), |share| format!("{destination} ({})", part(share)))
}
