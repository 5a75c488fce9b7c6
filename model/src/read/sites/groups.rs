//! From rows to sites: which rows are the same place, and what to call places that share a name.

use std::collections::{HashMap, HashSet};

use super::advice;
use super::columns::Columns;
use crate::Notice;
use crate::names::{fold, plain_id, tidy};
use crate::read::field::Field;
use crate::read::header::is_total;
use crate::read::notes::{Notes, flag, listed, quoted};
use crate::read::number::{Mark, is_no_value};
use crate::read::table::{Column, Record, same_value};

/// The rows of one site. There is more than one only under `sum-rows`.
pub(super) struct Group<'a> {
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
fn gather<T>(items: Vec<T>, key: impl Fn(&T) -> String) -> Vec<Vec<T>> {
    let (mut places, mut groups) = (HashMap::new(), Vec::<Vec<T>>::new());
    for item in items {
        let place = *places.entry(key(&item)).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(item);
    }
    groups
}

/// The sites. Rows are one site if they have the same name, unless their ids show them to be different places.
pub(super) fn of<'a>(
    records: Vec<Record<'a>>,
    columns: &Columns,
    sums: bool,
    notes: &mut Notes,
) -> Result<Vec<Group<'a>>, Notice> {
    let name = |record: &Record| tidy(columns.text(record, Field::Name));
    let (nameless, records): (Vec<_>, Vec<_>) = records.into_iter().partition(|record| name(record).is_empty());
    if let Some(first) = nameless.first() {
        let more = if nameless.len() > 1 { format!(", nor have {} more", nameless.len() - 1) } else { String::new() };
        let notice = Notice::new(format!("the site has no name{more}"), "Name it, or remove the row");
        let notice = columns.place(first, Field::Name, notice);
        if records.is_empty() {
            return Err(notice);
        }
        notes.error(notice);
    }
    let named = gather(records, name);
    let repeated: Vec<&[Record]> = named.iter().filter(|rows| rows.len() > 1).map(Vec::as_slice).collect();
    let trusts_ids = ids_are_places(&repeated, named.len(), columns);
    let (mut groups, mut shared) = (Vec::new(), Vec::new());
    for rows in named {
        let name = name(&rows[0]);
        let has_ids = trusts_ids && rows.iter().all(|row| !columns.text(row, Field::Id).is_empty());
        let places =
            gather(rows, |row| if has_ids { plain_id(columns.text(row, Field::Id)).into() } else { String::new() });
        let is_shared = places.len() > 1;
        for records in places {
            let name =
                if is_shared { format!("{name} ({})", columns.text(&records[0], Field::Id)) } else { name.clone() };
            shared.extend(is_shared.then(|| (name.clone(), records[0].clone())));
            groups.push(Group { name, records });
        }
    }
    groups.sort_by_key(|group| group.records[0].own.number);
    let repeated: Vec<&[Record]> =
        groups.iter().map(|group| &group.records[..]).filter(|rows| rows.len() > 1).collect();
    if sums {
        check_sums(&repeated, columns, notes);
    } else {
        refuse_repeats(&repeated, columns, notes)?;
        // Each duplicate is kept apart, so that its values are checked too.
        let apart = |Group { name, records }| {
            records.into_iter().map(move |it| Group { name: name.clone(), records: vec![it] })
        };
        groups = groups.into_iter().flat_map(apart).collect();
    }
    if let Some((_, first)) = shared.first() {
        let message =
            format!("sites that share a name are shown with their ids: {}", listed(shared.iter().map(|it| &it.0)));
        notes.warn(columns.place(first, Field::Name, Notice::new(message, "Other tables must refer to them by id")));
    }
    warn_of_near_names(&groups, columns, notes);
    Ok(groups)
}

/// An id may only number the rows, and must not then turn each year or fraction of a town into a town of its own.
fn ids_are_places(repeated: &[&[Record]], names: usize, columns: &Columns) -> bool {
    let spot = |row: &Record| {
        let anchor = [Some(&row.own), row.joined.as_ref()]
            .into_iter()
            .flatten()
            .find_map(|line| line.geometry.as_ref()?.anchor());
        (
            [Field::Lat, Field::Lon, Field::Geometry].map(|field| columns.text(row, field).to_owned()),
            anchor.map(|at| at.map(f64::to_bits)),
        )
    };
    let ids =
        |rows: &[Record]| rows.iter().map(|row| plain_id(columns.text(row, Field::Id))).collect::<HashSet<_>>().len();
    let split: Vec<&[Record]> = repeated.iter().copied().filter(|rows| ids(rows) > 1).collect();
    let is_located = |row: &Record| spot(row) != Default::default();
    if split.iter().all(|rows| rows.iter().all(is_located)) {
        return split.iter().all(|rows| rows.iter().map(spot).collect::<HashSet<_>>().len() >= ids(rows));
    }
    let numbers_rows = split.iter().all(|rows| ids(rows) == rows.len());
    !numbers_rows || advice::years(columns, &split).is_none() && (split.len() == 1 || 2 * split.len() <= names)
}

/// One message for all the duplicates. If a column explains them, it is the only message.
fn refuse_repeats(repeated: &[&[Record]], columns: &Columns, notes: &mut Notes) -> Result<(), Notice> {
    let Some([first, again, ..]) = repeated.first() else { return Ok(()) };
    let name = quoted(columns.text(first, Field::Name));
    let row = columns.get(Field::Name).and_then(|column| column.line(first)).map_or(0, |line| line.number);
    let mut message = format!("{name} is a duplicate: row {row} has the same name");
    if repeated.len() > 1 {
        message = format!("{} sites have more than one row, such as {name} here and in row {row}", repeated.len());
    }
    if let Some((why, cure)) = advice::tell_apart(columns, repeated) {
        return Err(columns.place(again, Field::Name, Notice::new(format!("{message}; {why}"), cure)));
    }
    let cure = "If they are one place, add them up with --sum-rows; if not, rename one or give each an id";
    notes.error(columns.place(again, Field::Name, Notice::new(message, cure)));
    Ok(())
}

/// The rows that are added up must agree in their other facts, and should be parts of one year's waste.
fn check_sums(repeated: &[&[Record]], columns: &Columns, notes: &mut Notes) {
    let agree = |a: &str, b: &str| {
        same_value(a, b)
            || [Mark::Point, Mark::Comma].iter().any(|mark| mark.parse(a).is_some_and(|it| mark.parse(b) == Some(it)))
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
            let cure = advice::years(columns, repeated).and_then(|_| advice::tell_apart(columns, repeated));
            let cure = cure.map_or(
                "Choose among them with --where, or tell the places apart with --column id=HEADER".into(),
                |it| it.1,
            );
            return notes.error(column.place(row, Notice::new(message, cure)));
        }
    }
    let spot = |row: &Record| row.own.geometry.as_ref().and_then(|geometry| geometry.anchor());
    if let Some(rows) = repeated.iter().find(|rows| rows.iter().any(|row| spot(row) != spot(&rows[0]))) {
        let notice = Notice::new(
            "the rows of this site cannot be added up: they lie in different places",
            "Give each an id, with --column id=HEADER",
        );
        notes.error(columns.place(&rows[0], Field::Name, notice));
    }
    if let Some((column, (_, cure))) = advice::years(columns, repeated).zip(advice::tell_apart(columns, repeated)) {
        notes.warn(
            column.place_header(Notice::new(
                "rows of different dates were added up, and taken as one year's waste",
                cure,
            )),
        );
    }
    let rows = || repeated.iter().flat_map(|rows| rows.iter().map(move |row| (*rows, row)));
    let total = columns.others().find_map(|column| {
        let is_sum = |row: &Record| is_total(column.text(row));
        rows().find(|(rows, row)| is_sum(row) && !rows.iter().all(is_sum)).map(|(_, row)| (column, row))
    });
    if let Some((column, row)) = total {
        let without = flag("where", &format!("{}!={}", column.title, column.text(row)));
        let notice = Notice::new(
            "a total was added to the other rows of its site",
            format!("If they are its parts, give {without}"),
        );
        notes.warn(column.place(row, notice));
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
