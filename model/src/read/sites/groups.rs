//! From rows to sites: which rows are the same place, and what to call places that share a name.

use std::collections::{HashMap, HashSet};

use super::columns::Columns;
use super::repeats::{self, Repeats};
use super::weigher::Weigher;
use crate::Notice;
use crate::names::{fold, plain_id, tidy};
use crate::read::field::Field;
use crate::read::format::Format;
use crate::read::header::{is_included, is_total};
use crate::read::hint::Cure;
use crate::read::notes::{Notes, flag, listed, quoted, tonnes};
use crate::read::number::{Mark, is_no_value};
use crate::read::role::Role;
use crate::read::table::{Column, Condition, Content, Record, different, same_value};

/// The rows of one site. There is more than one only under `sum-rows`.
pub(in crate::read) struct Group<'a> {
    /// Unique among the sites.
    pub name: String,
    pub records: Vec<Record<'a>>,
}

impl<'a> Group<'a> {
    /// The first of its rows that has a value in a column.
    pub fn telling(&self, column: &Column) -> &Record<'a> {
        self.records.iter().find(|record| !is_no_value(column.text(record))).unwrap_or(&self.records[0])
    }

    pub fn text(&self, columns: &Columns, field: Field) -> &str {
        columns.get(field).map_or("", |column| column.text(self.telling(column)))
    }
}

/// The items under each key, in order of first appearance.
pub(in crate::read) fn gather<T>(items: Vec<T>, key: impl Fn(&T) -> String) -> Vec<Vec<T>> {
    let (mut places, mut groups) = (HashMap::new(), Vec::<Vec<T>>::new());
    for item in items {
        let place = *places.entry(key(&item)).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(item);
    }
    groups
}

/// What decides which rows are one site.
pub(super) struct Grouping<'g> {
    pub columns: &'g Columns,
    pub weigher: &'g Weigher<'g>,
    pub conditions: &'g [Condition],
    pub format: &'g Format<'g>,
}

impl Grouping<'_> {
    fn sums(&self) -> bool {
        self.format.is_on(Role::Sites, "sum-rows")
    }

    /// The sites. Rows are one site if they have the same name, unless their ids show them to be different places.
    pub fn apply<'a>(&self, records: Vec<Record<'a>>, notes: &mut Notes) -> Result<Vec<Group<'a>>, Notice> {
        let columns = self.columns;
        let name = |record: &Record| tidy(columns.text(record, Field::Name));
        let (nameless, records): (Vec<_>, Vec<_>) = records.into_iter().partition(|record| name(record).is_empty());
        if let Some(first) = nameless.first() {
            let more =
                if nameless.len() > 1 { format!(", nor have {} more", nameless.len() - 1) } else { String::new() };
            let notice = Notice::new(format!("the site has no name{more}"), "Name it, or remove the row");
            let notice = columns.place(first, Field::Name, notice);
            if records.is_empty() {
                return Err(notice);
            }
            notes.error(notice);
        }
        let named = gather(records, name);
        let trusts_ids = self.ids_are_places(&named);
        // A name that is made up for a namesake must be no other site's name or id.
        let mut taken: HashSet<String> = named.iter().map(|rows| fold(&name(&rows[0]))).collect();
        taken.extend(named.iter().flatten().map(|row| fold(columns.text(row, Field::Id))));
        let mut groups = Vec::new();
        let mut shared = Vec::new();
        for rows in named {
            let name = name(&rows[0]);
            let has_ids = trusts_ids && rows.iter().all(|row| !columns.text(row, Field::Id).is_empty());
            let places =
                gather(rows, |row| if has_ids { plain_id(columns.text(row, Field::Id)).into() } else { String::new() });
            let is_shared = places.len() > 1;
            for records in places {
                let mut name = name.clone();
                if is_shared {
                    let id = columns.text(&records[0], Field::Id);
                    name = format!("{name} ({id})");
                    while !taken.insert(fold(&name)) {
                        name = format!("{name} (id {id})");
                    }
                    shared.push((name.clone(), records[0].clone()));
                }
                groups.push(Group { name, records });
            }
        }
        groups.sort_by_key(|group| group.records[0].own.number);
        let sites = groups.iter().map(|group| &group.records[..]).collect();
        let repeats = Repeats { sites, columns, weigher: self.weigher, conditions: self.conditions };
        if self.sums() {
            ensure_addable(&repeats)?;
            warn_of_double_counting(&repeats, notes);
        } else {
            refuse_repeats(&repeats, notes)?;
            // Each duplicate is kept apart, so that its values are checked too.
            let apart = |Group { name, records }| {
                records.into_iter().map(move |it| Group { name: name.clone(), records: vec![it] })
            };
            groups = groups.into_iter().flat_map(apart).collect();
        }
        if let Some((_, first)) = shared.first() {
            let message =
                format!("sites that share a name are shown with their ids: {}", listed(shared.iter().map(|it| &it.0)));
            let notice = Notice::new(message, "Other tables must refer to them by id");
            notes.warn(columns.place(first, Field::Name, notice));
        }
        warn_of_near_names(&groups, columns, notes);
        Ok(groups)
    }

    /// An id may only number the rows, and must not then turn each year or fraction of a town into a town of its own.
    /// One that the user names is believed, unless it would leave `sum-rows` nothing to add.
    fn ids_are_places(&self, named: &[Vec<Record>]) -> bool {
        let columns = self.columns;
        let ids = |rows: &[Record]| {
            rows.iter().map(|row| plain_id(columns.text(row, Field::Id))).collect::<HashSet<_>>().len()
        };
        let is_idle = self.sums() && named.iter().all(|rows| ids(rows) == rows.len());
        if self.format.mapping(Field::Id).is_some() && !is_idle {
            return true;
        }
        let split: Vec<&[Record]> = named.iter().map(Vec::as_slice).filter(|rows| ids(rows) > 1).collect();
        if split.iter().copied().flatten().all(|row| columns.spot(row).is_some()) {
            let spots = |rows: &[Record]| rows.iter().map(|row| columns.spot(row)).collect::<HashSet<_>>().len();
            return split.iter().all(|rows| spots(rows) >= ids(rows));
        }
        let numbers_rows = split.iter().all(|rows| ids(rows) == rows.len());
        !numbers_rows
            || repeats::years(columns, &split).is_none() && (split.len() == 1 || 2 * split.len() <= named.len())
    }
}

/// Whether the records look like several rows for each of the `names`: one for each year, or each kind of waste.
pub(super) fn is_long_form(records: Vec<Record>, names: &Column, columns: &Columns) -> bool {
    let rows = records.len();
    let sites = gather(records, |record| names.text(record).to_owned());
    let labels: Vec<&Column> =
        columns.others().filter(|it| matches!(it.content, Content::Words | Content::Codes | Content::Years)).collect();
    let recurs = |column: &&Column| 2 * different(column, sites.iter().flatten()).len() <= rows;
    let labels: Vec<&Column> = labels.into_iter().filter(recurs).collect();
    let is_told_apart = |rows: &Vec<Record>| {
        let key = |row| labels.iter().map(|column| column.text(row)).collect::<Vec<_>>();
        rows.iter().map(key).collect::<HashSet<_>>().len() == rows.len()
    };
    2 * sites.len() <= rows && sites.iter().all(is_told_apart)
}

/// One message for all the duplicates. If a column explains them, it is the only message.
fn refuse_repeats(repeats: &Repeats, notes: &mut Notes) -> Result<(), Notice> {
    let columns = repeats.columns;
    let repeated = repeats.repeated();
    let Some([first, again, ..]) = repeated.first() else { return Ok(()) };
    let name = quoted(columns.text(first, Field::Name));
    // The rows that repeat are those of the table that has the tonnages.
    let tonnages = columns.get(columns.tonnage()).filter(|column| column.origin.is_joined);
    let column = tonnages.or(columns.own_names()).unwrap_or(&columns.all[0]);
    let row = column.line(first).unwrap_or(&first.own).number;
    let mut message = format!("{name} is a duplicate: row {row} has the same name");
    if repeated.len() > 1 {
        message = format!("{} sites have more than one row, such as {name} here and in row {row}", repeated.len());
    }
    if let Some((why, cure)) = repeats.explain() {
        return Err(column.place(again, cure.of(format!("{message}; {why}"))));
    }
    let cure = "If they are one place, add them up with --sum-rows; if not, rename one or give each an id";
    notes.error(column.place(again, Notice::new(message, cure)));
    Ok(())
}

/// The rows that are added up must agree in their other facts, and none may be the total of the rest.
fn ensure_addable(repeats: &Repeats) -> Result<(), Notice> {
    let columns = repeats.columns;
    let repeated = repeats.repeated();
    let agree = |a: &str, b: &str| {
        same_value(a, b)
            || [Mark::Point, Mark::Comma].iter().any(|mark| mark.parse(a).is_some_and(|it| mark.parse(b) == Some(it)))
    };
    let cure = || {
        let otherwise = Cure::told("Choose among them with --where, or tell the places apart with --column id=HEADER");
        repeats.by_year().or_else(|| repeats.by_place()).map_or(otherwise, |(_, cure)| cure)
    };
    let is_fact = |field: &Field| !matches!(field, Field::Name | Field::Id | Field::Waste | Field::Recyclables);
    for (field, column) in columns.used().filter(|(field, _)| is_fact(field)) {
        let clash = repeated.iter().find_map(|rows| {
            let mut filled = rows.iter().filter(|row| !is_no_value(column.text(row)));
            let first = filled.next()?;
            filled.find(|row| !agree(column.text(row), column.text(first))).map(|row| (first, row))
        });
        if let Some((first, row)) = clash {
            let [here, there, name] =
                [column.text(row), column.text(first), columns.text(row, Field::Name)].map(quoted);
            let message =
                format!("the rows of {name} cannot be added up: {} is {here} here and {there} above", field.name());
            return Err(column.place(row, cure().of(message)));
        }
    }
    let spot = |row: &Record| row.own.geometry.as_ref().and_then(|geometry| geometry.anchor());
    if let Some(rows) = repeated.iter().find(|rows| rows.iter().any(|row| spot(row) != spot(&rows[0]))) {
        let notice = cure().of("the rows of this site cannot be added up: they lie in different places");
        return Err(columns.place(&rows[0], Field::Name, notice));
    }
    let Some((column, value)) = repeats.total() else { return Ok(()) };
    let parts = repeats.sites.iter().copied().flatten().filter(|row| column.text(row) != value);
    let hint = column.selecting("!=", value);
    let words = format!("Give {hint}, which keeps {}", tonnes(repeats.weigher.sum(parts)));
    let message =
        format!("the rows with {} are the totals of each site's other rows, and would count twice", quoted(value));
    Err(column.place_header(Cure::hinted(words, hint).of(message)))
}

/// The rows that are added up should be parts of one year's waste, and no part should hold another.
fn warn_of_double_counting(repeats: &Repeats, notes: &mut Notes) {
    let columns = repeats.columns;
    let repeated = repeats.repeated();
    if let Some((column, (_, cure))) = repeats::years(columns, &repeated).zip(repeats.by_year()) {
        notes
            .warn(column.place_header(cure.of("rows of different dates were added up, and taken as one year's waste")));
    }
    let overlaps = [
        (is_total as fn(&str) -> bool, "a total was added to the other rows of its site"),
        (is_included, "a part of another row was added to it"),
    ];
    for (column, (is_marked, message)) in columns.others().flat_map(|column| overlaps.map(|it| (column, it))) {
        let marked: Vec<&str> =
            different(column, repeated.iter().copied().flatten()).into_iter().filter(|text| is_marked(text)).collect();
        let has_mark = |row: &Record| marked.contains(&column.text(row));
        let mut mixed = repeated.iter().filter(|rows| !rows.iter().all(has_mark));
        if let Some(row) = mixed.find_map(|rows| rows.iter().find(|row| has_mark(row))) {
            let without: Vec<String> =
                marked.iter().take(12).map(|it| flag("where", &column.condition("!=", it))).collect();
            let sum = tonnes(repeats.weigher.sum(repeated.iter().copied().flatten().filter(|row| has_mark(row))));
            let cure = format!("If that counts {sum} twice, give {}", without.join(" "));
            notes.warn(column.place(row, Notice::new(message, cure)));
        }
    }
}

fn warn_of_near_names(groups: &[Group], columns: &Columns, notes: &mut Notes) {
    let mut folded = HashMap::new();
    for Group { name, records } in groups {
        if let Some(row) = folded.insert(fold(name), records[0].own.number) {
            let message =
                format!("{} differs from the name in row {row} only by case, accents or spaces", quoted(name));
            let notice = Notice::new(message, "They count as two sites: if they are one, spell them alike");
            notes.warn(columns.place(&records[0], Field::Name, notice));
        }
    }
}
