//! Compares one solve with what the report printed for it, item by item.

use serde::Serialize;
use wasteloc_model::Instance;
use wasteloc_solver::{CheckedPlan, Outcome, Status};

use super::published::{PrintedPlan, PrintedRow, SLIPS};

/// One item of a table, theirs beside ours.
#[derive(Serialize)]
pub(super) struct Comparison {
    pub(super) item: &'static str,
    pub(super) published: Vec<String>,
    pub(super) ours: Vec<String>,
    pub(super) agrees: bool,
    /// Why ours was compared with something other than the printed words.
    pub(super) note: Option<String>,
}

pub(super) fn compare(row: &PrintedRow, instance: &Instance, outcome: &Outcome) -> Vec<Comparison> {
    let published = if row.plan.is_some() { Status::Optimal } else { Status::Infeasible };
    let mut comparisons = vec![Comparison::of("Status", &[published.name()], &[outcome.status.name()])];
    if let (Some(printed), Some(ours)) = (&row.plan, &outcome.best) {
        comparisons.extend(compare_plans(printed, instance, ours));
    }
    comparisons
}

fn compare_plans(printed: &PrintedPlan, instance: &Instance, ours: &CheckedPlan) -> Vec<Comparison> {
    let (sites, plan) = (instance.sites(), &ours.plan);
    let names = |hosts: &[usize]| hosts.iter().map(|&site| sites[site].name.as_str()).collect::<Vec<_>>();
    let (existing, new): (Vec<usize>, Vec<usize>) =
        plan.stations.iter().partition(|&&site| sites[site].existing_station);
    let mut comparisons = vec![
        Comparison::of("Incinerator", &[printed.incinerator], &names(plan.incinerator.as_slice())),
        Comparison::of("New stations", printed.new_stations, &names(&new)),
    ];
    if let Some(printed) = printed.existing_stations {
        comparisons.push(Comparison::of("Existing stations", printed, &names(&existing)));
    }
    if !printed.centres.is_empty() {
        let mut centres = Comparison::of("Recycling centres", printed.centres, &names(&plan.centres));
        if let Some(misprint) = &printed.misprint {
            centres.agrees = sorted(misprint.centres) == centres.ours;
            centres.note = Some(misprint.explanation.to_owned());
        }
        comparisons.push(centres);
    }
    let [theirs, ours] = [printed.transport, ours.audit.cost.transport() / 1000.0].map(|cost| format!("{cost:.1}"));
    comparisons.push(Comparison::of("Transport, k€", &[&theirs], &[&ours]));
    comparisons
}

impl Comparison {
    /// The two agree if they hold the same words in any order, once the report's slips are mended.
    fn of(item: &'static str, published: &[&str], ours: &[&str]) -> Self {
        let slip_in = |word: &str| SLIPS.into_iter().find(|&(slip, _)| slip == word);
        let meant: Vec<&str> = published.iter().map(|&word| slip_in(word).map_or(word, |(_, name)| name)).collect();
        let note = published.iter().find_map(|word| slip_in(word));
        let note = note.map(|(slip, name)| format!("The report's \"{slip}\" is a slip for {name}."));
        Self { item, published: sorted(published), ours: sorted(ours), agrees: sorted(&meant) == sorted(ours), note }
    }
}

fn sorted(words: &[&str]) -> Vec<String> {
    let mut words: Vec<String> = words.iter().map(|&word| word.to_owned()).collect();
    words.sort_unstable();
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn order_and_known_slips_are_forgiven_and_nothing_else() {
        let agrees = |ours| Comparison::of("Centres", &["Ovar", "Alvaizere"], ours).agrees;
        assert!(agrees(&["Alvaiazere", "Ovar"]));
        assert!(!agrees(&["Alvaiazere", "Mira"]));
        assert!(!agrees(&["Ovar"]));
        assert!(!agrees(&["Alvaiazere", "Ovar", "Mira"]));
    }
}
