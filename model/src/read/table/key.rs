//! The columns on which two tables are joined, and the search for those that the data bears out.
//!
//! Names and long codes do not match by chance. Small numbers do, so they need the names to agree with them, or else
//! to be plainly codes on both sides. Row numbers are never a key.

use std::collections::HashMap;

use super::matching::{Lookup, Match};
use super::{Column, Content, Record, Table, different, same_value, spread};
use crate::read::hint::{Cure, Hint};
use crate::read::number::is_number;

/// How many columns of each table, and how many different values of the sites, are tried.
pub const MOST_TRIED: usize = 60;

/// A column of the sites table, and the column of the other table that must match it.
#[derive(Clone)]
pub struct Key {
    pub own: Column,
    pub other: Column,
}

impl Key {
    /// As `on` takes it.
    pub fn setting(&self) -> String {
        format!("{}={}", self.own.handle, self.other.handle)
    }

    /// The match of each text that the records have.
    pub(super) fn matches<'r>(&self, records: &'r [Record], other: &Table) -> HashMap<&'r str, Match> {
        Lookup::new(other, &self.other).all(&different(&self.own, records))
    }

    /// Of the records that both keys match, how many they lead to the same row, and those that they do not.
    pub fn compare<'r, 'a>(
        &self,
        rival: &Self,
        records: &'r [Record<'a>],
        other: &Table,
    ) -> (usize, Vec<&'r Record<'a>>) {
        let ours = self.matches(records, other);
        let theirs = rival.matches(records, other);
        let agrees = |record: &Record| {
            let ours = ours.get(self.own.text(record)).filter(|it| !it.rows.is_empty())?;
            let theirs = theirs.get(rival.own.text(record)).filter(|it| !it.rows.is_empty())?;
            Some(ours.rows.iter().any(|row| theirs.rows.binary_search(row).is_ok()))
        };
        let agreed = records.iter().filter(|record| agrees(record) == Some(true)).count();
        (agreed, records.iter().filter(|record| agrees(record) == Some(false)).collect())
    }
}

/// A pair of columns, and how well they match.
struct Candidate {
    key: Key,
    /// The share of the sites' different values that the other table has.
    share: f64,
    /// The values could not match by chance.
    is_telling: bool,
}

/// The pairs of columns in which values match.
pub struct KeySearch<'s, 'a> {
    records: &'s [Record<'a>],
    other: &'s Table<'a>,
    /// Best first.
    candidates: Vec<Candidate>,
}

impl<'s, 'a> KeySearch<'s, 'a> {
    /// Tries those of the `own` columns that have a value for nearly each of the `sites`.
    pub fn new(own: &[&Column], sites: usize, records: &'s [Record<'a>], other: &'s Table<'a>) -> Self {
        let can_be_key =
            |column: &&Column| matches!(column.content, Content::Words | Content::Codes | Content::Amounts);
        let sample = |column: &'_ Column| {
            let texts = different(column, records);
            (10 * texts.len() >= 8 * sites).then(|| spread(&texts, MOST_TRIED).copied().collect::<Vec<_>>())
        };
        let own = own.iter().copied().filter(can_be_key).take(MOST_TRIED);
        let samples: Vec<(&Column, Vec<&str>)> = own.filter_map(|column| Some((column, sample(column)?))).collect();
        let mut candidates = Vec::new();
        for theirs in other.columns.iter().filter(can_be_key).take(MOST_TRIED) {
            let lookup = Lookup::new(other, theirs);
            let is_alike = |ours: &Column| (ours.content == Content::Words) == (theirs.content == Content::Words);
            for (ours, texts) in samples.iter().filter(|(ours, _)| is_alike(ours)) {
                let mut matches = lookup.all(texts);
                matches.retain(|_, found| !found.rows.is_empty());
                let share = matches.len() as f64 / texts.len().max(1) as f64;
                let are_codes = [ours.content, theirs.content] == [Content::Codes; 2];
                let is_long = |text: &&str| !is_number(text) || text.len() >= 4 && !text.ends_with("00");
                let is_telling = 2 * matches.keys().copied().filter(is_long).count() > matches.len()
                    || share >= 0.9 && (are_codes || same_value(&ours.title, &theirs.title));
                if !matches.is_empty() {
                    let key = Key { own: (*ours).clone(), other: theirs.clone() };
                    candidates.push(Candidate { key, share, is_telling });
                }
            }
        }
        // Names repeat from one region to the next, so a code wins a tie.
        let is_name = |it: &Candidate| it.key.own.content == Content::Words;
        candidates.sort_by(|a, b| b.share.total_cmp(&a.share).then(is_name(a).cmp(&is_name(b))));
        Self { records, other, candidates }
    }

    /// The pair of columns of words that match best.
    pub fn names(&self) -> Option<&Key> {
        self.candidates.iter().map(|it| &it.key).find(|key| key.own.content == Content::Words)
    }

    /// Whether two keys lead most records to the same row. Nothing if they match no record in common.
    fn agree(&self, key: &Key, rival: &Key) -> Option<bool> {
        let (agreed, conflicts) = key.compare(rival, self.records, self.other);
        (agreed + conflicts.len() > 0).then_some(agreed > conflicts.len())
    }

    /// The key that matches most of the sites, and that nothing contradicts.
    pub fn best(&self) -> Option<&Key> {
        let by_names = |it: &Candidate| self.agree(&it.key, self.names()?);
        let plausible = self.candidates.iter().filter(|it| it.share >= 0.5);
        let mut sound = plausible.filter(|it| by_names(it).unwrap_or(it.is_telling));
        let best = sound.next()?;
        let is_contested =
            sound.any(|it| it.share >= 0.9 * best.share && self.agree(&best.key, &it.key) == Some(false));
        (!is_contested).then_some(&best.key)
    }

    /// Suggests the best key, unless it is the one that was `tried`. `is_named` says that `on` named that one.
    pub fn cure(&self, tried: Option<&Key>, is_named: bool) -> Option<Cure> {
        let key = self.best().filter(|key| tried.is_none_or(|tried| tried.setting() != key.setting()))?;
        let matches = key.matches(self.records, self.other);
        let matched = matches.values().filter(|found| !found.rows.is_empty()).count();
        let hint = Hint::new("on", key.setting());
        let outcome = format!("which matches {matched} of the {} different values", matches.len());
        Some(match is_named {
            true => Cure::told(format!("In place of that --on, give {hint}, {outcome}")),
            false => Cure::hinted(format!("Give {hint}, {outcome}"), hint),
        })
    }
}
