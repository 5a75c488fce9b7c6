//! Telling the rows of sites from the others under the header: comments, totals, footnotes and gaps in the data.

use super::columns::Columns;
use super::hierarchy;
use super::weigher::Weigher;
use crate::Notice;
use crate::names::fold;
use crate::read::account::Omission;
use crate::read::field::Field;
use crate::read::header::is_total;
use crate::read::hint::{Cure, Hint};
use crate::read::notes::{Notes, listed, quoted, tonnes};
use crate::read::number::{Mark, is_missing, is_no_value, is_number, is_words};
use crate::read::sheet::Sheet;
use crate::read::table::{Origin, Record, different};
use crate::read::unit::is_among;

/// Keeps the rows that are sites.
pub(super) fn keep_sites(
    records: &mut Vec<Record>,
    sheet: &Sheet,
    origin: &Origin,
    columns: &Columns,
    weigher: &Weigher,
    notes: &mut Notes,
) {
    records.retain(|record| !is_comment(record, columns));
    for record in records.iter() {
        notes.keep(sheet.ensure_fits(&record.own, origin.width));
    }
    drop_footnotes(records, origin, columns, notes);
    drop_totals(records, columns, weigher, notes);
    hierarchy::drop_totals(records, columns, weigher, notes);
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

fn opening<'r>(record: &'r Record) -> &'r str {
    record.own.filled().next().map_or("", |(_, text)| text)
}

/// Drops the rows of text alone that end the table, if a gap, a total or a word such as "Source:" sets them apart.
fn drop_footnotes(records: &mut Vec<Record>, origin: &Origin, columns: &Columns, notes: &mut Notes) {
    let is_labelled = |record: &Record| {
        let labels = "source sources note notes fonte fuente quelle";
        fold(opening(record)).split_once(':').is_some_and(|(label, _)| is_among(label.trim(), labels))
    };
    let is_text = |it: &Record| is_labelled(it) || it.own.filled().count() == 1 && !is_number(opening(it));
    let end = records.iter().rposition(|record| !is_text(record)).map_or(records.len(), |last| last + 1);
    let is_set_apart = |&at: &usize| {
        let (above, record) = (&records[at - 1], &records[at]);
        record.own.number > above.own.number + 1
            || is_total(columns.text(above, Field::Name))
            || is_labelled(record)
            || opening(record).starts_with(['*', '#'])
    };
    if let Some(first) = (end..records.len()).find(is_set_apart) {
        let notice = Notice::new("the table was taken to end above this row", "If it is a site, give its tonnage");
        notes.warn(origin.place(notice).at_row(records[first].own.number));
        records.truncate(first);
    }
}

/// Drops the rows that are called a total, and a first or last row that adds up the others and has no name, or says
/// "total" in another column.
fn drop_totals(records: &mut Vec<Record>, columns: &Columns, weigher: &Weigher, notes: &mut Notes) {
    let field = columns.tonnage();
    let is_called_total = |record: &mut Record| {
        let name = columns.text(record, Field::Name);
        let is_named = name.contains(char::is_alphanumeric) && !is_missing(name);
        is_total(name) || !is_named && is_total(opening(record)) || is_total(columns.text(record, Field::Id))
    };
    let totals: Vec<Record> = records.extract_if(.., is_called_total).collect();
    let adds_up = |total: &Record, parts: &[Record]| {
        [Mark::Point, Mark::Comma].into_iter().any(|mark| {
            let amount = |record| mark.parse(columns.text(record, field));
            let sum: Option<f64> = parts.iter().map(amount).sum();
            // Each figure may have been rounded for show.
            let slack = |sum: f64| (0.5 * parts.len() as f64).min(1e-3 * sum);
            amount(total).zip(sum).is_some_and(|(total, sum)| sum > 0.0 && (total - sum).abs() <= slack(sum))
        })
    };
    for total in totals.iter().take(10).filter(|total| !adds_up(total, records)) {
        let message = format!(
            "this row of {} was left out as a total, though it is not the sum of the sites, which is {}",
            tonnes(weigher.record(total)),
            tonnes(weigher.sum(&*records))
        );
        let notice = Notice::new(message, "Check that no site is missing; if it is a site itself, rename it");
        notes.warn(columns.place(total, field, notice));
    }
    let Some(last) = records.len().checked_sub(1).filter(|&last| last >= 2) else { return };
    let is_unnamed = |record: &Record| {
        let name = fold(columns.text(record, Field::Name));
        !name.contains(char::is_alphanumeric)
            || is_among(&name, "sum all soma suma somme summe")
            || record.own.filled().any(|(_, text)| is_total(text))
    };
    let ends = [(last, &records[..last]), (0, &records[1..])];
    let total = ends.into_iter().find(|(at, parts)| is_unnamed(&records[*at]) && adds_up(&records[*at], parts));
    if let Some(at) = total.map(|(at, _)| at) {
        records.remove(at);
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
