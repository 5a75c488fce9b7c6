//! Telling the rows of sites from the others under the header: comments, totals, footnotes and gaps in the data.

use super::columns::Columns;
use crate::Notice;
use crate::names::fold;
use crate::read::account::Omission;
use crate::read::field::{Field, Subject};
use crate::read::header::is_total;
use crate::read::hint::{Cure, Hint};
use crate::read::notes::{Notes, listed, quoted};
use crate::read::number::{is_no_value, is_number, is_words};
use crate::read::sheet::Sheet;
use crate::read::table::{Origin, Record, different};
use crate::read::unit::is_among;

/// Keeps the rows that are neither comments nor footnotes, nor what `drop_totals` takes for totals.
pub(in crate::read) fn keep_entries<'a>(
    records: &mut Vec<Record<'a>>,
    sheet: &Sheet,
    columns: &Columns,
    notes: &mut Notes,
    drop_totals: impl FnOnce(&mut Vec<Record<'a>>, &mut Notes),
) {
    let origin = &columns.origin;
    records.retain(|record| !is_comment(record, columns));
    for record in records.iter() {
        notes.keep(sheet.ensure_fits(&record.own, origin.width));
    }
    drop_footnotes(records, origin, columns, notes);
    drop_totals(records, notes);
    if origin.separator.is_some() {
        check_widths(records, origin, notes);
    }
}

/// Whether a row starts with `#` or has nothing of its own in any column that is used.
fn is_comment(record: &Record, columns: &Columns) -> bool {
    let is_named_here = columns.get(Field::Name).is_some_and(|column| !column.origin.is_joined);
    let mut cells = columns.used().filter_map(|(_, column)| Some((column.cell(record)?, column.text(record))));
    record.own.text(0).starts_with("# ") && !is_number(columns.text(record, columns.tonnage()))
        || is_named_here && cells.all(|(cell, text)| text.is_empty() || cell.is_merged)
}

/// Drops the rows of text alone that end the table, if a gap, a total or a word such as "Source:" sets them apart.
fn drop_footnotes(records: &mut Vec<Record>, origin: &Origin, columns: &Columns, notes: &mut Notes) {
    let is_labelled = |record: &Record| {
        let labels = "source sources note notes fonte fuente quelle";
        fold(record.own.opening()).split_once(':').is_some_and(|(label, _)| is_among(label.trim(), labels))
    };
    let is_text = |it: &Record| is_labelled(it) || it.own.filled().count() == 1 && !is_number(it.own.opening());
    let end = records.iter().rposition(|record| !is_text(record)).map_or(records.len(), |last| last + 1);
    let is_set_apart = |&at: &usize| {
        let (above, record) = (&records[at - 1], &records[at]);
        record.own.number > above.own.number + 1
            || is_total(columns.text(above, Field::Name))
            || is_labelled(record)
            || record.own.opening().starts_with(['*', '#'])
    };
    if let Some(first) = (end..records.len()).find(is_set_apart) {
        let cure = match origin.subject {
            Subject::Sites => "If it is a site, give its tonnage",
            Subject::Facilities => "If it is a facility, fill in its other cells",
        };
        let notice = Notice::new("the table was taken to end above this row", cure);
        notes.warn(origin.place(notice).at_row(records[first].own.number));
        records.truncate(first);
    }
}

/// A row of another length than the rest may have lost or gained a separator, which shifts its values.
fn check_widths(records: &[Record], origin: &Origin, notes: &mut Notes) {
    let width = |record: &Record| record.own.cells.len();
    let is_even = records.iter().all(|record| width(record) == width(&records[0]));
    if let Some(record) = records.iter().find(|record| !is_even && width(record) != origin.width) {
        let message = format!("the row does not have the header's {} cells", origin.width);
        notes.warn(
            origin
                .place(Notice::new(message, "Check that each value stands under its header"))
                .at_row(record.own.number),
        );
    }
}

/// Deals in one message with the rows whose waste is empty or a mark such as `NC`: with `skips` they are left out.
pub(super) fn settle_gaps(records: &mut Vec<Record>, columns: &Columns, skips: bool, notes: &mut Notes) {
    let Some(column) = columns.get(Field::Waste) else { return };
    let is_gap = |record: &Record| is_no_value(column.text(record)) || is_words(column.text(record));
    let gaps: Vec<&Record> = records.iter().filter(|record| is_gap(record)).collect();
    let Some(&first) = gaps.first() else { return };
    let names = listed(gaps.iter().map(|record| columns.text(record, Field::Name)));
    if skips {
        let rows = if gaps.len() == 1 { "1 row was".into() } else { format!("{} rows were", gaps.len()) };
        let message = format!("{rows} left out for having no waste: {names}");
        notes.warn(column.place(first, Notice::new(message, "The plan does not provide for what they make")));
        let sites = |records: &[Record]| columns.get(Field::Name).map_or(0, |names| different(names, records).len());
        let before = sites(records);
        records.retain(|record| !is_gap(record));
        let gone = before - sites(records);
        notes.omissions.extend((gone > 0).then_some(Omission { setting: "skip-missing", sites: gone, tonnes: None }));
        return;
    }
    let mut message = match column.text(first) {
        "" => "the cell is empty".to_owned(),
        text => format!("{} is not a number", quoted(text)),
    };
    if gaps.len() > 1 {
        message += &format!(", and {} rows in all have no waste: {names}", gaps.len());
    }
    let cure = match 2 * gaps.len() > records.len() {
        true => Cure::told("Check that this is the column of tonnes. If so, --skip-missing would leave out most rows"),
        false => Cure::hinted(
            "Give the tonnes, or 0 for none, or leave such sites out with --skip-missing",
            Hint::switch("skip-missing"),
        ),
    };
    notes.error(column.place(first, cure.of(message)));
}
