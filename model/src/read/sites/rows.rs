//! Telling the rows of sites from the others under the header: units, totals and footnotes.

use super::Field;
use super::columns::Columns;
use crate::names::fold;
use crate::read::header::{Header, Measure, is_among, is_total};
use crate::read::notes::{Notes, quoted};
use crate::read::number::{Mark, is_number};
use crate::read::sheet::{Line, Sheet};
use crate::{Notice, Region};

/// The rows that are sites.
pub(super) fn of_sites<'a>(
    sheet: &'a Sheet,
    columns: &mut Columns,
    notes: &mut Notes,
) -> Result<Vec<Line<'a>>, Notice> {
    let too_many = || {
        let message = format!("there are over {} sites, which is the limit", Region::MAX_SITES);
        Notice::new(message, "Merge neighbouring sites, or split the region").in_file(&sheet.label)
    };
    // The slack is for the rows that turn out not to be sites.
    let most_rows = Region::MAX_SITES + 1000;
    let mut lines = Vec::new();
    for line in sheet.lines_after(columns.row) {
        let mut line = line?;
        if lines.len() == most_rows {
            return Err(too_many());
        }
        if !is_comment(&line, columns) {
            notes.keep(sheet.ensure_fits(&line, columns.width));
            line.cells.truncate(columns.width + 1);
            line.cells.shrink_to_fit();
            lines.push(line);
        }
    }
    if lines.first().is_some_and(|line| is_units(line, columns)) {
        columns.set_units(&lines.remove(0));
    }
    drop_footnotes(&mut lines, columns, notes);
    drop_totals(&mut lines, columns, notes);
    if sheet.separator().is_some() {
        check_widths(&lines, columns, notes);
    }
    match lines.len() {
        0 => Err(Notice::new("there are no sites under the header", "Add a row for each").in_file(&sheet.label)),
        count if count > Region::MAX_SITES => Err(too_many()),
        _ => Ok(lines),
    }
}

/// The column that every site must fill.
fn tonnage(columns: &Columns) -> Field {
    if columns.get(Field::Waste).is_some() { Field::Waste } else { Field::Recyclables }
}

/// Whether a row starts with `#` or has nothing in any column that is used.
fn is_comment(line: &Line, columns: &Columns) -> bool {
    line.text(0).starts_with("# ") && !is_number(columns.text(line, tonnage(columns)))
        || Field::ALL.into_iter().all(|field| columns.text(line, field).is_empty())
}

fn is_units(line: &Line, columns: &Columns) -> bool {
    let names_unit = Header::new(columns.text(line, tonnage(columns))).unit(Measure::Tonnes).scale.is_some();
    let has_name = columns.text(line, Field::Name).contains(char::is_alphanumeric);
    let has_figure = |text: &str| text.replace("1000", "").replace("000", "").contains(|c: char| c.is_ascii_digit());
    (names_unit || !has_name) && !line.filled().any(|(_, text)| is_number(text) || has_name && has_figure(text))
}

/// Drops the rows of text alone that end the table, if a gap, a total or a word such as "Source:" sets them apart.
fn drop_footnotes(lines: &mut Vec<Line>, columns: &Columns, notes: &mut Notes) {
    let opening = |line: &Line| fold(line.filled().next().map_or("", |(_, text)| text));
    let is_labelled = |line: &Line| {
        let labels = "source sources note notes fonte fuente quelle";
        opening(line).split_once(':').is_some_and(|(label, _)| is_among(label.trim(), labels))
    };
    let is_text = |line: &Line| is_labelled(line) || line.filled().count() == 1 && !is_number(&opening(line));
    let end = lines.iter().rposition(|line| !is_text(line)).map_or(lines.len(), |last| last + 1);
    let is_set_apart = |&at: &usize| {
        let (above, line) = (&lines[at - 1], &lines[at]);
        line.number > above.number + 1
            || is_total(columns.text(above, Field::Name))
            || is_labelled(line)
            || opening(line).starts_with(['*', '#'])
    };
    if let Some(first) = (end..lines.len()).find(is_set_apart) {
        let notice = Notice::new("the table was taken to end above this row", "If it is a site, give its tonnage");
        notes.warn(notice.in_file(&columns.label).at_row(lines[first].number));
        lines.truncate(first);
    }
}

/// Drops the rows that are called a total, and a first or last row with no name that adds up the others.
fn drop_totals(lines: &mut Vec<Line>, columns: &Columns, notes: &mut Notes) {
    let field = tonnage(columns);
    let is_called_total = |line: &mut Line| {
        let name = columns.text(line, Field::Name);
        is_total(if name.is_empty() { line.filled().next().map_or("", |(_, text)| text) } else { name })
    };
    let totals: Vec<Line> = lines.extract_if(.., is_called_total).collect();
    let adds_up = |total: &Line, parts: &[Line]| {
        [Mark::Point, Mark::Comma].into_iter().any(|mark| {
            let amount = |line| mark.parse(columns.text(line, field));
            let sum: Option<f64> = parts.iter().map(amount).sum();
            // Each figure may have been rounded for show.
            let slack = |sum: f64| (0.5 * parts.len() as f64).min(1e-3 * sum);
            amount(total).zip(sum).is_some_and(|(total, sum)| sum > 0.0 && (total - sum).abs() <= slack(sum))
        })
    };
    for total in totals.iter().take(10).filter(|total| !adds_up(total, lines)) {
        let message = "this row was left out as a total, though it is not the sum of the sites";
        let notice = Notice::new(message, "Check that no site is missing; if it is a site itself, rename it");
        notes.warn(columns.place(total, field)(notice));
    }
    let Some(last) = lines.len().checked_sub(1).filter(|&last| last >= 2) else { return };
    let ends = [(last, &lines[..last]), (0, &lines[1..])];
    let Some((at, _)) = ends.into_iter().find(|(at, parts)| adds_up(&lines[*at], parts)) else { return };
    let name = columns.text(&lines[at], Field::Name);
    if name.is_empty() || is_among(&fold(name), "sum all soma suma somme summe") {
        lines.remove(at);
    } else if last >= 3 {
        let message = format!("{} was read as a site, but has as much as all the others together", quoted(name));
        notes.warn(columns.place(&lines[at], field)(Notice::new(message, "If it is their sum, call it Total")));
    }
}

/// A row of another length than the rest may have lost or gained a separator, which shifts its values.
fn check_widths(lines: &[Line], columns: &Columns, notes: &mut Notes) {
    let is_even = lines.iter().all(|line| line.cells.len() == lines[0].cells.len());
    if let Some(line) = lines.iter().find(|line| !is_even && line.cells.len() != columns.width) {
        let message = format!("the row does not have the header's {} cells", columns.width);
        let notice = Notice::new(message, "Check that each value stands under its header");
        notes.warn(notice.in_file(&columns.label).at_row(line.number));
    }
}
