//! `join`: giving each row of the sites table the row of a second table that has the same key.

use std::collections::{HashMap, HashSet};

use super::rivals::Rivals;
use super::{Column, Condition, Content, Key, Record, Table, same_value};
use crate::Notice;
use crate::read::hint::{Cure, Hint};
use crate::read::line::Line;
use crate::read::notes::{Notes, listed, quoted};

/// How two tables are to be joined.
pub struct Join<'j, 'a> {
    /// The columns of the sites table.
    pub own: &'j [Column],
    pub other: &'j Table<'a>,
    pub keys: &'j [Key],
    /// The user named the keys.
    pub is_named: bool,
    pub conditions: &'j [Condition],
    /// The columns of the other table that are read.
    pub used: Vec<&'j Column>,
    /// The other table has the tonnages, so a record that matches several rows becomes one for each.
    pub has_tonnages: bool,
}

/// What a join makes of the records.
#[derive(Default)]
pub struct Joined<'a> {
    /// Each with its row, if it matches one.
    pub records: Vec<Record<'a>>,
    /// Those whose rows all fail a condition on the other table.
    pub excluded: Vec<Record<'a>>,
    /// The rows that match no record.
    pub unclaimed: Vec<Line<'a>>,
}

/// The texts of a record's keys, and the rows that they match.
type Matches<'r> = HashMap<Vec<&'r str>, Vec<usize>>;

impl<'a> Join<'_, 'a> {
    /// Whether a condition names a column that only the other table has.
    pub fn selects(&self) -> bool {
        self.conditions.iter().any(|it| it.column(self.own).is_none())
    }

    fn texts<'r>(&self, record: &'r Record) -> Vec<&'r str> {
        self.keys.iter().map(|key| key.own.text(record)).collect()
    }

    /// Whether a row meets the conditions on a header that both tables have, or else those on the other's alone.
    fn meets(&self, row: usize, is_shared: bool) -> bool {
        let fails = |it: &Condition| {
            it.column(&self.other.columns).is_some_and(|column| !it.holds(self.other.lines[row].text(column.index)))
        };
        !self.conditions.iter().filter(|it| it.column(self.own).is_some() == is_shared).any(fails)
    }

    /// The rows that each record's keys match.
    ///
    /// A condition on a header of both tables holds in the other too, if any row there meets it: a town's namesake in
    /// another state is no match. But a place is the same in any year, so a year only chooses where there is a choice.
    fn matches<'r>(&self, records: &'r [Record], notes: &mut Notes) -> Matches<'r> {
        let found: Vec<_> = self.keys.iter().map(|key| key.matches(records, self.other)).collect();
        let shared = self.conditions.iter().filter(|it| it.column(self.own).is_some());
        let binding: Vec<(&Condition, &Column)> = shared
            .filter_map(|it| Some((it, it.column(&self.other.columns)?)))
            .filter(|(it, column)| self.other.lines.iter().any(|line| it.holds(line.text(column.index))))
            .filter(|(_, column)| self.has_tonnages || column.content != Content::Years)
            .filter(|(_, column)| self.keys.iter().all(|key| key.other.index != column.index))
            .collect();
        let mut matches = Matches::new();
        let mut loose = Vec::new();
        for record in records {
            matches.entry(self.texts(record)).or_insert_with_key(|texts| {
                let of_keys: Option<Vec<_>> = texts.iter().zip(&found).map(|(text, found)| found.get(text)).collect();
                let Some(of_keys) = of_keys else { return Vec::new() };
                let mut rows = of_keys[0].rows.clone();
                rows.retain(|row| of_keys[1..].iter().all(|it| it.rows.binary_search(row).is_ok()));
                rows.retain(|&row| {
                    binding.iter().all(|(it, column)| it.holds(self.other.lines[row].text(column.index)))
                });
                if let Some(&row) = rows.first().filter(|_| of_keys[0].is_loose) {
                    loose.push((
                        record,
                        format!("{} = {}", texts[0], self.other.lines[row].text(self.keys[0].other.index)),
                    ));
                }
                rows
            });
        }
        if let Some((first, _)) = loose.first() {
            let pairs = listed(loose.iter().map(|(_, pair)| pair));
            let message = format!("these were taken for the same names in {}: {pairs}", self.other.origin.label);
            let notice = Notice::new(message, "If any are different places, join on a code with --on HEADER=HEADER");
            notes.warn(self.keys[0].own.place(first, notice));
        }
        matches
    }

    /// Joins the records. `name` is what to call one, and `better_key` suggests another key if there is one.
    pub fn apply(
        &self,
        records: &[Record<'a>],
        name: impl Fn(&Record) -> String,
        better_key: impl Fn() -> Option<Cure>,
        notes: &mut Notes,
    ) -> Result<Joined<'a>, Notice> {
        let matches = self.matches(records, notes);
        let mut chosen = matches.clone();
        for rows in chosen.values_mut() {
            rows.retain(|&row| self.meets(row, false));
            if rows.len() > 1 && rows.iter().any(|&row| self.meets(row, true)) {
                rows.retain(|&row| self.meets(row, true));
            }
        }
        if !self.has_tonnages {
            self.settle_rivals(records, &chosen, name, better_key, notes)?;
        }
        let mut joined = Joined::default();
        let mut cells = 0;
        for record in records {
            let texts = self.texts(record);
            let rows = &chosen[&texts];
            let rows = if self.has_tonnages { rows } else { &rows[..rows.len().min(1)] };
            if matches[&texts].is_empty() {
                joined.records.push(record.clone());
            } else if rows.is_empty() {
                joined.excluded.push(record.clone());
            }
            cells += rows.len() * (self.own.len() + self.other.columns.len());
            if cells > super::MOST_CELLS {
                let notice = Notice::new("the join gives too many rows", "Join on a key that tells the sites apart");
                return Err(self.other.origin.place(notice));
            }
            let with = |&row: &usize| Record { own: record.own.clone(), joined: Some(self.other.lines[row].clone()) };
            joined.records.extend(rows.iter().map(with));
        }
        let taken: HashSet<&usize> = matches.values().flatten().collect();
        let is_lost = |row: &usize| !taken.contains(row) && self.meets(*row, false) && self.meets(*row, true);
        let lost = (0..self.other.lines.len()).filter(is_lost);
        joined.unclaimed = lost.map(|row| self.other.lines[row].clone()).collect();
        if !self.has_tonnages {
            self.warn_of_namesakes(&joined.records, notes);
        }
        Ok(joined)
    }

    /// Refuses a site that matches several rows, unless they agree in all that is read.
    fn settle_rivals(
        &self,
        records: &[Record<'a>],
        chosen: &Matches,
        name: impl Fn(&Record) -> String,
        better_key: impl Fn() -> Option<Cure>,
        notes: &mut Notes,
    ) -> Result<(), Notice> {
        let mut seen = HashSet::new();
        let firsts = records.iter().filter(|record| seen.insert((self.texts(record), name(record))));
        let sites = firsts.map(|record| (record, &chosen[&self.texts(record)][..]));
        let rivals = Rivals { sites: sites.filter(|(_, rows)| !rows.is_empty()).collect(), other: self.other };
        let agree = |rows: &[usize]| {
            let first = &self.other.lines[rows[0]];
            let spot = |line: &Line| line.geometry.as_ref().and_then(|geometry| geometry.anchor());
            rows[1..].iter().map(|&row| &self.other.lines[row]).all(|line| {
                spot(line) == spot(first) && self.used.iter().all(|it| line.text(it.index) == first.text(it.index))
            })
        };
        let doubles = rivals.sites.iter().filter(|(_, rows)| rows.len() > 1);
        let (harmless, clashing): (Vec<_>, Vec<_>) = doubles.partition(|(_, rows)| agree(rows));
        let doubles = if clashing.is_empty() { &harmless } else { &clashing };
        let Some(&&(record, rows)) = doubles.first() else { return Ok(()) };
        let [first, second] = [rows[0], rows[1]].map(|row| self.other.lines[row].number);
        let message = format!(
            "{} has more than one row for {}: rows {first} and {second} for the first",
            self.other.origin.label,
            listed(doubles.iter().map(|(record, _)| name(record)))
        );
        let place = |notice| self.keys[0].own.place(record, notice);
        if clashing.is_empty() {
            let mut cure = "They agree in all that is read, so the first serves".to_owned();
            if let Some(hint) = rivals.selection().and_then(|cure| cure.hint) {
                cure += &format!(", unless you choose as in {hint}");
            }
            notes.warn(place(Notice::new(message, cure)));
            return Ok(());
        }
        let better_code = || better_key().filter(|_| self.keys[0].own.content == Content::Words);
        let cure =
            rivals.second_key(self.own, self.keys, self.is_named).or_else(better_code).or_else(|| rivals.selection());
        let cure = cure.unwrap_or(Cure::told("Keep one of them, or join on a code with --on HEADER=HEADER"));
        Err(place(cure.of(message)))
    }

    /// Under a header of both tables, such as `State`, a few sites that disagree with their rows may have matched a
    /// namesake.
    fn warn_of_namesakes(&self, records: &[Record], notes: &mut Notes) {
        let key = &self.keys[0].own;
        let is_label = |it: &&Column| matches!(it.content, Content::Words | Content::Codes) && it.index != key.index;
        for ours in self.own.iter().filter(|_| key.content == Content::Words).filter(is_label) {
            let Some(theirs) = self.other.columns.iter().find(|it| it.is_called(&ours.title)) else { continue };
            let filled = records.iter().filter(|it| !ours.text(it).is_empty() && !theirs.text(it).is_empty());
            let (same, odd): (Vec<_>, Vec<_>) = filled.partition(|it| same_value(ours.text(it), theirs.text(it)));
            if let Some(first) = odd.first().filter(|_| odd.len() < same.len()) {
                let message = format!(
                    "{} matched rows of {} with another {}",
                    listed(odd.iter().map(|record| key.text(record))),
                    self.other.origin.label,
                    quoted(&ours.title)
                );
                let second = Key { own: ours.clone(), other: theirs.clone() };
                let both =
                    self.keys.iter().chain([&second]).fold(Hint::default(), |it, key| it.and("on", key.setting()));
                notes.warn(ours.place(first, Notice::new(message, format!("If those are other places, give {both}"))));
            }
        }
    }
}
