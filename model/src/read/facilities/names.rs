//! Which rows are one facility, and what to call one whose name is taken.

use std::collections::{HashMap, HashSet};

use super::sorting::Entry;
use crate::Notice;
use crate::names::{fold, plain_id, tidy};
use crate::read::field::Field;
use crate::read::notes::{Notes, listed, quoted};
use crate::read::sites::{Columns, Sites, gather};
use crate::read::table::{Column, Content, Record, different, is_feature_id};

/// Leaves one entry for each facility, with a name that no other site has.
pub(super) fn settle(
    entries: &mut Vec<Entry>,
    columns: &Columns,
    sites: &Sites,
    notes: &mut Notes,
) -> Result<(), Notice> {
    let are_numbered = columns.is_named_by_id && columns.get(Field::Name).is_some_and(|it| is_feature_id(&it.title));
    for entry in entries.iter_mut() {
        let name = tidy(columns.text(entry.record(), Field::Name));
        entry.row.name = if are_numbered { format!("{} {name}", what_it_is(entry)) } else { name };
    }
    name_the_nameless(entries, columns, notes);
    drop_repeats(entries, columns, notes)?;
    tell_apart(entries, columns, sites, notes);
    Ok(())
}

fn what_it_is(entry: &Entry) -> String {
    entry.label.map_or_else(|| entry.hosts[0].0.to_string(), String::from)
}

/// A candidate plot often has no name yet.
fn name_the_nameless(entries: &mut [Entry], columns: &Columns, notes: &mut Notes) {
    let mut nameless: Vec<&mut Entry> = entries.iter_mut().filter(|entry| entry.row.name.is_empty()).collect();
    for entry in &mut nameless {
        entry.row.name = format!("{} in row {}", what_it_is(entry), entry.record().own.number);
    }
    if let Some(first) = nameless.first() {
        let message = format!("facilities with no name are called {}", listed(nameless.iter().map(|it| &it.row.name)));
        notes.warn(columns.place(first.record(), Field::Name, Notice::new(message, "Name them, or remove their rows")));
    }
}

/// Rows with one name, kind and location are one facility, as where a register has a row for each year or permit.
/// Without a location, the id tells.
fn drop_repeats(entries: &mut Vec<Entry>, columns: &Columns, notes: &mut Notes) -> Result<(), Notice> {
    let mut places = HashMap::new();
    let mut facilities: Vec<Vec<&Record>> = Vec::new();
    for entry in entries.iter() {
        let record = entry.record();
        let spot = columns.spot(record);
        let id = spot.is_none().then(|| plain_id(columns.text(record, Field::Id)));
        let kinds: Vec<_> = entry.hosts.iter().map(|host| host.0).collect();
        let place = *places.entry((fold(&entry.row.name), kinds, entry.label, spot, id)).or_insert(facilities.len());
        facilities.resize_with(facilities.len().max(place + 1), Vec::new);
        facilities[place].push(record);
    }
    facilities.retain(|rows| rows.len() > 1);
    let Some(first) = facilities.first() else { return Ok(()) };
    let differs = |column: &Column, rows: &[&Record]| rows.iter().any(|row| column.text(row) != column.text(rows[0]));
    for (field, column) in columns.used().filter(|(field, _)| !matches!(field, Field::Name | Field::Id | Field::Kind)) {
        let Some(rows) = facilities.iter().find(|rows| differs(column, rows)) else { continue };
        let name = quoted(columns.text(rows[0], Field::Name));
        let message =
            format!("{name} is also in row {}, and its rows differ in their {}", rows[0].own.number, field.name());
        let labels = columns.others().filter(|it| differs(it, rows) && it.content != Content::RowNumbers);
        let cure = labels.min_by_key(|it| (it.content != Content::Years, it.content == Content::Amounts)).map_or_else(
            || "Keep one of them, or give them different names".to_owned(),
            |it| {
                format!(
                    "Choose with {} among {}",
                    it.selecting("=", "VALUE"),
                    listed(different(it, rows.iter().copied()))
                )
            },
        );
        return Err(column.place(rows[1], Notice::new(message, cure)));
    }
    let names = listed(facilities.iter().map(|rows| columns.text(rows[0], Field::Name)));
    let cure = "They agree in all that is read, so the first serves. If they are different facilities, rename them";
    notes.warn(columns.place(
        first[1],
        Field::Name,
        Notice::new(format!("there is more than one row for {names}"), cure),
    ));
    let repeats: HashSet<usize> = facilities.iter().flat_map(|rows| &rows[1..]).map(|row| row.own.number).collect();
    entries.retain(|entry| !repeats.contains(&entry.record().own.number));
    Ok(())
}

/// Adds to a name that another site has too: the kind if that is enough, or else the id, or else the row.
fn tell_apart(entries: &mut [Entry], columns: &Columns, sites: &Sites, notes: &mut Notes) {
    let is_another_site = |name: &str| !sites.names.matches(name).is_empty() || sites.get(name).is_some();
    let mut taken: HashSet<String> = entries.iter().map(|entry| fold(&entry.row.name)).collect();
    let mut renamed = Vec::new();
    for mut namesakes in gather(entries.iter_mut().collect(), |entry| fold(&entry.row.name)) {
        if namesakes.len() == 1 && !is_another_site(&namesakes[0].row.name) {
            continue;
        }
        let row = |entry: &Entry| format!("row {}", entry.record().own.number);
        let id = |entry: &Entry| columns.text(entry.record(), Field::Id).to_owned();
        let marks: [&dyn Fn(&Entry) -> String; 2] = [&what_it_is, &id];
        let tells = |mark: &&dyn Fn(&Entry) -> String| {
            let marks: HashSet<String> = namesakes.iter().map(|entry| mark(entry)).collect();
            marks.len() == namesakes.len() && !marks.contains("")
        };
        let mark = marks.into_iter().find(tells).unwrap_or(&row);
        for entry in &mut namesakes {
            let mut name = format!("{} ({})", entry.row.name, mark(entry));
            while is_another_site(&name) || !taken.insert(fold(&name)) {
                name = format!("{name} ({})", row(entry));
            }
            renamed.push((name.clone(), entry.record().clone()));
            entry.row.name = name;
        }
    }
    if let Some((_, first)) = renamed.first() {
        let message = format!(
            "facilities that share a name with another site are called {}",
            listed(renamed.iter().map(|it| &it.0))
        );
        let cure = "Flags and tables of distances must refer to them so";
        notes.warn(columns.place(first, Field::Name, Notice::new(message, cure)));
    }
}
