//! Leaving sites out, and saying how many they are and how many tonnes they make.

use std::collections::{HashMap, HashSet};

use super::columns::Columns;
use super::weigher::Weigher;
use crate::read::account::Omission;
use crate::read::field::Field;
use crate::read::header::is_total;
use crate::read::hint::{Cure, Hint};
use crate::read::notes::{Notes, counted, listed, tonnes};
use crate::read::sheet::Sheet;
use crate::read::table::{Column, Condition, Record, Table};
use crate::{Notice, Site};

/// Some of the sites, and their part of the waste.
pub(super) struct Share {
    names: Vec<String>,
    tonnes: f64,
    /// The tonnes of all the sites, these included.
    whole: f64,
}

impl Share {
    /// The sites of some `records`, beside `others` that have so many tonnes.
    pub fn of<'r, 'a: 'r>(
        records: impl IntoIterator<Item = &'r Record<'a>> + Clone,
        others: f64,
        columns: &Columns,
        weigher: &Weigher,
    ) -> Self {
        let mut seen = HashSet::new();
        let names = records.clone().into_iter().map(|record| columns.text(record, Field::Name));
        let tonnes = weigher.sum(records);
        Self {
            names: names.filter(|name| seen.insert(*name)).map(String::from).collect(),
            tonnes,
            whole: tonnes + others,
        }
    }

    /// The sites that have no location.
    pub fn unlocated(sites: &[Site]) -> Self {
        let has_waste = sites.iter().any(|site| site.waste > 0.0);
        let amount = |site: &Site| if has_waste { site.waste } else { site.recyclables };
        let lost = || sites.iter().filter(|site| site.location.is_none());
        Self {
            names: lost().map(|site| site.name.clone()).collect(),
            tonnes: lost().map(amount).sum(),
            whole: sites.iter().map(amount).sum(),
        }
    }

    pub fn names(&self) -> String {
        listed(&self.names)
    }

    /// `3 sites with 30,000 t of the 50,000 t`.
    pub fn size(&self) -> String {
        format!("{} with {} of the {}", counted(self.names.len(), "site"), tonnes(self.tonnes), tonnes(self.whole))
    }

    /// Offers to leave them out by a `hint`, after what else the user could do, unless they are most of the waste.
    pub fn cure(&self, other_way: &str, hint: Hint) -> Cure {
        if self.tonnes >= 0.5 * self.whole {
            return Cure::told(format!("{other_way}: {} is too much for skip-missing to be a cure", self.size()));
        }
        Cure::hinted(format!("{other_way}, or leave out {} by {hint}", self.size()), hint)
    }

    /// Records that a `setting` left them out, and gives the warning. `why` follows "left out".
    pub fn omit(&self, setting: &'static str, why: &str, notes: &mut Notes) -> Notice {
        notes.omissions.push(Omission { setting, sites: self.names.len(), tonnes: Some(self.tonnes) });
        let verb = if self.names.len() == 1 { "was" } else { "were" };
        let message = format!("{} {verb} left out {why}: {}", self.size(), self.names());
        Notice::new(message, "The plan does not provide for what they make")
    }
}

/// The error for sites that have no location, where others have one and all need it.
pub(in crate::read) fn lack_of_locations(sites: &[Site]) -> Notice {
    let share = Share::unlocated(sites);
    let message = format!("there are no collection distances, and there are no coordinates for {}", share.names());
    share.cure("Give them some", Hint::switch("skip-missing")).of(message)
}

/// The sites that the conditions leave out of their own table.
///
/// A condition such as a year chooses among the rows of the sites that stay, and the tonnes of those that go are
/// counted for the same choice.
pub(super) fn by_conditions(
    sheet: &Sheet,
    table: &Table,
    conditions: &[Condition],
    columns: &Columns,
    weigher: &Weigher,
) -> Option<Omission> {
    let tests: Vec<(&Condition, &Column)> =
        conditions.iter().filter_map(|it| Some((it, it.column(&table.columns)?))).collect();
    let name = columns.own_names().filter(|_| !tests.is_empty())?;
    let is_weighed = columns.get(columns.tonnage()).is_some_and(|column| !column.origin.is_joined);
    let kept: HashSet<&str> = table.lines.iter().map(|line| line.text(name.index)).collect();
    // The tonnes of each site's rows, by which tests they fail.
    let mut rejected = HashMap::<(String, Vec<bool>), f64>::new();
    for line in sheet.lines_after(table.origin.last_row).flatten() {
        let fails: Vec<bool> = tests.iter().map(|(it, column)| !it.holds(line.text(column.index))).collect();
        let site = line.text(name.index);
        let amount = if is_weighed { weigher.line(&line) } else { Some(0.0) };
        if let Some(amount) = amount.filter(|_| fails.contains(&true) && !site.is_empty()) {
            *rejected.entry((site.to_owned(), fails)).or_default() += amount;
        }
    }
    let chooses_rows = |test: usize| {
        let failing = rejected.keys().filter(|(site, fails)| fails[test] && kept.contains(&site[..]));
        2 * failing.map(|(site, _)| site).collect::<HashSet<_>>().len() >= kept.len()
    };
    let of_rows: Vec<usize> = (0..tests.len()).filter(|&test| chooses_rows(test)).collect();
    let mut gone: Vec<_> =
        rejected.iter().filter(|((site, _), _)| !kept.contains(&site[..]) && !is_total(site)).collect();
    gone.sort_by_key(|(key, _)| *key);
    let sites = gone.iter().map(|((site, _), _)| site).collect::<HashSet<_>>().len();
    let chosen = gone.iter().filter(|((_, fails), _)| of_rows.iter().all(|&test| !fails[test]));
    let tonnes = chosen.map(|(_, amount)| **amount).reduce(|a, b| a + b).filter(|_| is_weighed);
    (sites > 0).then_some(Omission { setting: "where", sites, tonnes })
}
