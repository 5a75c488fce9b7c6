//! `join`: giving each row of the sites table the row of a second table that has the same key.

use std::collections::HashSet;

use super::{Column, Condition, Record, Table};
use crate::Notice;
use crate::names::NameIndex;
use crate::read::notes::{Notes, flag, listed, quoted};

/// How many columns of each table, and how many rows of the sites, are tried in the search for a better key.
const MOST_TRIED: usize = 60;

/// A column of the sites table, and the column of the other table that must match it.
pub struct Key {
    pub own: Column,
    pub other: Column,
}

impl Key {
    /// As `on` takes it.
    pub fn setting(&self) -> String {
        format!("{}={}", self.own.title, self.other.title)
    }

    /// The first record that this key and `rival` match to different rows.
    pub fn conflict<'r, 'a>(&self, rival: &Self, records: &'r [Record<'a>], other: &Table) -> Option<&'r Record<'a>> {
        let [ours, theirs] = [self, rival].map(|key| index(other, &key.other));
        records.iter().find(|record| {
            match (ours.matches(self.own.text(record)), theirs.matches(rival.own.text(record))) {
                (rows, [row]) => !rows.is_empty() && !rows.contains(row),
                _ => false,
            }
        })
    }

    /// The pair of columns in which the most different values match. Counts such as 1, 2, 3 match by chance, and lose
    /// ties.
    pub fn likeliest(own: &[Column], records: &[Record], other: &Table) -> Option<Self> {
        let mut best: Option<((usize, usize), Self)> = None;
        for theirs in other.columns.iter().take(MOST_TRIED) {
            let index = index(other, theirs);
            for ours in own.iter().take(MOST_TRIED).filter(|ours| !ours.title.is_empty() && !theirs.title.is_empty()) {
                let texts: HashSet<&str> = records.iter().take(MOST_TRIED).map(|record| ours.text(record)).collect();
                let matched = texts.into_iter().filter(|text| !text.is_empty() && index.matches(text).len() == 1);
                let worth = matched.fold((0, 0), |(count, length), text| (count + 1, length + text.len()));
                if worth.0 > 0 && best.as_ref().is_none_or(|(most, _)| worth > *most) {
                    best = Some((worth, Self { own: ours.clone(), other: theirs.clone() }));
                }
            }
        }
        best.map(|(_, key)| key)
    }
}

/// A column, and a record whose value in it most of the `strays` have, and few of the other records.
fn shared_trait<'r, 'a>(
    own: &'r [Column],
    strays: &[&'r Record<'a>],
    records: &[Record],
) -> Option<(&'r Column, &'r Record<'a>)> {
    let pairs =
        own.iter().take(MOST_TRIED).flat_map(|column| strays.iter().take(MOST_TRIED).map(move |&it| (column, it)));
    pairs.into_iter().find(|&(column, example)| {
        let is_alike = |record: &Record| column.text(record) == column.text(example);
        let alike = strays.iter().filter(|stray| is_alike(stray)).count();
        alike > 1 && 2 * alike > strays.len() && 4 * records.iter().filter(|it| is_alike(it)).count() <= 5 * alike
    })
}

fn index(table: &Table, column: &Column) -> NameIndex {
    NameIndex::new(table.lines.iter().map(|line| line.text(column.index)))
}

/// The records, each with its row of `other`, less those whose row fails a condition.
///
/// If `other` `has_tonnages`, a record that matches several rows becomes one for each. `name` is what to call a record.
pub fn join<'a>(
    (own, records): (&[Column], Vec<Record<'a>>),
    other: &Table<'a>,
    keys: &[Key],
    conditions: &[Condition],
    has_tonnages: bool,
    name: impl Fn(&Record) -> String,
    notes: &mut Notes,
) -> Result<Vec<Record<'a>>, Notice> {
    let indexes: Vec<NameIndex> = keys.iter().map(|key| index(other, &key.other)).collect();
    let matches = |record: &Record| {
        let of_key = |(key, index): (&Key, &NameIndex)| match key.own.text(record) {
            "" => Vec::new(),
            text => index.matches(text).to_vec(),
        };
        let in_both = |rows: Vec<usize>, more: Vec<usize>| {
            rows.into_iter().filter(|row| more.binary_search(row).is_ok()).collect()
        };
        keys.iter().zip(&indexes).map(of_key).reduce(in_both).unwrap_or_default()
    };
    let meets = |row: usize, is_shared: bool| {
        let fails = |it: &Condition| {
            it.column(&other.columns).is_some_and(|column| !it.holds(other.lines[row].text(column.index)))
        };
        !conditions.iter().filter(|it| it.column(own).is_some() == is_shared).any(fails)
    };
    let (mut joined, mut strays, mut doubles, mut cells) = (Vec::new(), Vec::new(), Vec::new(), 0);
    for record in &records {
        let mut rows = matches(record);
        if rows.is_empty() {
            strays.push(record);
            joined.push(record.clone());
        }
        rows.retain(|&row| meets(row, false));
        // A header in both tables, such as the year, selects in the second only where there is a choice.
        if rows.len() > 1 && rows.iter().any(|&row| meets(row, true)) {
            rows.retain(|&row| meets(row, true));
        }
        if rows.len() > 1 && !has_tonnages {
            doubles.push((record, [rows[0], rows[1]].map(|row| &other.lines[row])));
            continue;
        }
        cells += rows.len() * (own.len() + other.columns.len());
        if cells > super::MOST_CELLS {
            return Err(other
                .origin
                .place(Notice::new("the join gives too many rows", "Join on a key that tells the sites apart")));
        }
        joined.extend(
            rows.into_iter().map(|row| Record { own: record.own.clone(), joined: Some(other.lines[row].clone()) }),
        );
    }

    let (key, label) = (&keys[0], &other.origin.label);
    let better = || Key::likeliest(own, &records, other).filter(|it| it.setting() != key.setting());
    if let Some(&(record, [first, second])) = doubles.first() {
        let names = listed(doubles.iter().map(|(record, _)| name(record)));
        let rows = format!("rows {} and {}", first.number, second.number);
        let message = format!("{label} has more than one row for {names}: {rows} for the first");
        let mut telling = other.columns.iter().filter(|it| first.text(it.index) != second.text(it.index));
        let shared =
            telling.clone().find_map(|theirs| Some((own.iter().find(|it| it.is_called(&theirs.title))?, theirs)));
        let cure = match (shared, telling.next()) {
            (Some((ours, theirs)), _) => {
                let both = [key.setting(), format!("{}={}", ours.title, theirs.title)].map(|it| flag("on", &it));
                format!("Match on more, as in {}", both.join(" "))
            }
            (None, Some(column)) => {
                let example = flag("where", &format!("{}={}", column.title, second.text(column.index)));
                format!("Choose among them, as in {example}, or join on a code with --on HEADER=HEADER")
            }
            (None, None) => "Keep one of them, or join on a code with --on HEADER=HEADER".into(),
        };
        return Err(key.own.place(record, Notice::new(message, cure)));
    }
    if let Some(&first) = strays.first() {
        let (names, column) = (listed(strays.iter().map(|record| name(record))), quoted(&key.other.title));
        let message = format!("nothing in column {column} of {label} matches {names}");
        let cure = match (2 * strays.len() > records.len()).then(better).flatten() {
            Some(better) => format!("Match other columns: {} fits best", flag("on", &better.setting())),
            None => {
                let (column, example) = shared_trait(own, &strays, &records).unwrap_or((&key.own, first));
                let without = flag("where", &format!("{}!={}", column.title, column.text(example)));
                format!("Join on other columns with --on HEADER=HEADER, or leave sites out, as in {without}")
            }
        };
        let notice = key.own.place(first, Notice::new(message, cure));
        // A few sites may simply have nothing to gain, unless the other table is to select among them.
        let selects = conditions.iter().any(|it| it.column(own).is_none());
        if strays.len() == records.len() || selects {
            return Err(notice);
        }
        notes.warn(notice);
    }
    if has_tonnages {
        let taken: HashSet<usize> = records.iter().flat_map(matches).collect();
        let is_lost = |row: &usize| !taken.contains(row) && meets(*row, false) && meets(*row, true);
        let lost: Vec<_> = (0..other.lines.len()).filter(is_lost).map(|row| &other.lines[row]).collect();
        let names = listed(lost.iter().map(|line| line.text(key.other.index)));
        let notice = Notice::new(
            format!("these rows match no site, so their waste was left out: {names}"),
            "Check their spelling",
        );
        lost.first().inspect(|line| notes.warn(key.other.place_header(notice).at_row(line.number)));
    }
    Ok(joined)
}
