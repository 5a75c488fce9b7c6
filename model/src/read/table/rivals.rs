//! What would choose between the rows of a joined table that match the same site.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use super::key::{Key, MOST_TRIED};
use super::select::comparable;
use super::{Column, Content, Record, Table, same_value, spread};
use crate::read::hint::{Cure, Hint};
use crate::read::notes::{counted, flag, quoted};

/// How many values are listed to choose from.
const MOST_LISTED: usize = 8;

/// Every site that the other table has, with the rows that it matches.
pub struct Rivals<'r, 'a> {
    pub sites: Vec<(&'r Record<'a>, &'r [usize])>,
    pub other: &'r Table<'a>,
}

/// A value of a column, and how many sites have just one row with it.
struct Choice<'r> {
    column: &'r Column,
    value: &'r str,
    sites: usize,
}

impl<'r> Rivals<'r, '_> {
    fn text(&self, row: usize, column: &Column) -> &'r str {
        self.other.lines[row].text(column.index)
    }

    /// A further key under which nearly every site has one row, as flags that include the `keys` unless they are named.
    pub fn second_key(&self, own: &[Column], keys: &[Key], are_named: bool) -> Option<Cure> {
        let is_label = |column: &&Column| matches!(column.content, Content::Words | Content::Codes);
        let doubles: Vec<_> = self.sites.iter().filter(|(_, rows)| rows.len() > 1).collect();
        let settles = |ours: &Column, theirs: &Column, (record, rows): &(&Record, &[usize])| {
            rows.iter().filter(|&&row| same_value(ours.text(record), self.text(row, theirs))).count() == 1
        };
        let pairs = own.iter().take(MOST_TRIED).flat_map(|ours| {
            let theirs = self.other.columns.iter().take(MOST_TRIED);
            let is_namesake = move |it: &Column| it.content != Content::RowNumbers && it.is_called(&ours.title);
            theirs.filter(move |it| is_label(it) && is_label(&ours) || is_namesake(it)).map(move |it| (ours, it))
        });
        let (ours, theirs, settled) = pairs
            .filter(|(ours, theirs)| spread(&doubles, 5).any(|site| settles(ours, theirs, site)))
            .map(|(ours, theirs)| (ours, theirs, self.sites.iter().filter(|it| settles(ours, theirs, it)).count()))
            .min_by_key(|&(.., settled)| Reverse(settled))
            .filter(|&(.., settled)| 10 * settled >= 9 * self.sites.len())?;
        let kept = keys.iter().filter(|_| !are_named).fold(Hint::default(), |hint, key| hint.and("on", key.setting()));
        let hint = kept.and("on", Key { own: ours.clone(), other: theirs.clone() }.setting());
        let outcome = format!("which gives {settled} of the {} one row each", counted(self.sites.len(), "site"));
        Some(Cure::hinted(format!("Match on more with {hint}, {outcome}"), hint))
    }

    /// The values of a column, those that settle most sites first, and among them the latest.
    fn choices(&self, column: &'r Column) -> Vec<Choice<'r>> {
        let mut settled = BTreeMap::<String, (&str, usize)>::new();
        for (_, rows) in &self.sites {
            let mut uses = BTreeMap::<&str, usize>::new();
            rows.iter().for_each(|&row| *uses.entry(self.text(row, column)).or_default() += 1);
            for (value, _) in uses.into_iter().filter(|&(value, uses)| uses == 1 && !value.is_empty()) {
                settled.entry(comparable(value)).or_insert((value, 0)).1 += 1;
            }
        }
        let mut choices: Vec<Choice> =
            settled.into_values().rev().map(|(value, sites)| Choice { column, value, sites }).collect();
        choices.sort_by_key(|choice| Reverse(choice.sites));
        choices
    }

    /// A value to select by. It is suggested if it alone fits nearly every site, or if it is the latest year that does.
    pub fn selection(&self) -> Option<Cure> {
        let differs = |column: &&Column| {
            let values = |rows: &[usize]| rows.iter().map(|&row| self.text(row, column)).collect::<HashSet<_>>().len();
            column.content != Content::RowNumbers && self.sites.iter().any(|(_, rows)| values(rows) > 1)
        };
        let columns = self.other.columns.iter().take(MOST_TRIED).filter(differs);
        let lists = columns.map(|column| self.choices(column)).filter(|choices| !choices.is_empty());
        let choices = lists.min_by_key(|it| (Reverse(it[0].sites), it[0].column.content == Content::Amounts))?;
        let Choice { column, value, sites } = choices[0];
        let is_alone = choices.get(1).is_none_or(|next| next.sites < sites) || column.content == Content::Years;
        let all = counted(self.sites.len(), "site");
        if is_alone && 10 * sites >= 9 * self.sites.len() {
            let hint = column.selecting("=", value);
            return Some(Cure::hinted(
                format!("Give {hint}, which has one row for {sites} of the {all} matched"),
                hint,
            ));
        }
        let shown = |choice: &Choice| format!("{} ({})", quoted(choice.value), counted(choice.sites, "site"));
        Some(Cure::told(format!(
            "Choose with {} among {}, or join on a code with --on HEADER=HEADER",
            flag("where", &column.condition("=", "VALUE")),
            choices.iter().take(MOST_LISTED).map(shown).collect::<Vec<_>>().join(", ")
        )))
    }
}
