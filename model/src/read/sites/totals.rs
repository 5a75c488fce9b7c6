//! Totals and subtotals that a label marks, or the lack of a name.

use std::collections::HashSet;

use super::columns::Columns;
use super::weigher::Weigher;
use crate::Notice;
use crate::names::fold;
use crate::read::field::Field;
use crate::read::header::is_total;
use crate::read::notes::{Notes, tonnes};
use crate::read::number::{Mark, is_missing, is_number};
use crate::read::table::Record;
use crate::read::unit::is_among;

/// How many of the first and of the last marked rows are held against the sum of all the sites.
const MOST_GRAND_TOTALS: usize = 10;

/// Drops the rows that are called a total, and those that add up others and have no name or say "total" elsewhere.
pub(super) fn drop_labelled(records: &mut Vec<Record>, columns: &Columns, weigher: &Weigher, notes: &mut Notes) {
    let field = columns.tonnage();
    let has_name = |record: &Record| {
        let name = columns.text(record, Field::Name);
        name.contains(char::is_alphanumeric) && !is_missing(name)
    };
    let is_called_total = |record: &Record| {
        is_total(columns.text(record, Field::Name))
            || is_total(columns.text(record, Field::Id))
            || !has_name(record) && is_total(record.own.opening())
    };
    let may_be_total = |record: &Record| {
        !has_name(record)
            || is_among(&fold(columns.text(record, Field::Name)), "sum all soma suma somme summe")
            || record.own.filled().any(|(_, text)| !is_number(text) && is_total(text))
    };
    let adds_up = |total: &Record, parts: &[&Record]| {
        [Mark::Point, Mark::Comma].into_iter().any(|mark| {
            let amount = |record: &Record| mark.parse(columns.text(record, field));
            let sum: f64 = parts.iter().filter_map(|part| amount(part)).sum();
            // Each figure may have been rounded for show.
            let slack = (0.5 * parts.len() as f64).min(1e-3 * sum);
            amount(total).is_some_and(|total| sum > 0.0 && (total - sum).abs() <= slack)
        })
    };
    let doubtful: Vec<usize> =
        (0..records.len()).filter(|&at| is_called_total(&records[at]) || may_be_total(&records[at])).collect();
    let plain: Vec<&Record> =
        (0..records.len()).filter(|at| doubtful.binary_search(at).is_err()).map(|at| &records[at]).collect();
    let own_names: HashSet<&str> = plain.iter().map(|record| columns.text(record, Field::Name)).collect();
    let mut is_dropped = vec![false; records.len()];
    let mut unproven = Vec::new();
    for (place, &at) in doubtful.iter().enumerate() {
        let record = &records[at];
        // Its parts may be the run of rows above it, the run below it, or all the sites.
        let above = place.checked_sub(1).map_or(0, |before| doubtful[before] + 1)..at;
        let below = at + 1..doubtful.get(place + 1).copied().unwrap_or(records.len());
        let is_sum = |least: usize| {
            let fits = |parts: &[&Record]| parts.len() >= least && adds_up(record, parts);
            let is_at_an_end = place < MOST_GRAND_TOTALS || place + MOST_GRAND_TOTALS >= doubtful.len();
            [above.clone(), below.clone()].into_iter().any(|run| fits(&Vec::from_iter(&records[run])))
                || is_at_an_end && fits(&plain)
        };
        if is_called_total(record) {
            is_dropped[at] = true;
            unproven.extend((!is_sum(1)).then_some(record));
        } else {
            // A row "Total" under a site's own name is one of its kinds of waste, and no sum of sites.
            let is_kind = own_names.contains(columns.text(record, Field::Name));
            is_dropped[at] = !is_kind && columns.spot(record).is_none() && is_sum(2);
        }
    }
    let is_site = |at: &usize| !is_dropped[*at];
    let sum = weigher.sum((0..records.len()).filter(is_site).map(|at| &records[at]));
    for total in unproven.into_iter().take(10) {
        let message = format!(
            "this row of {} was left out as a total, though it is not the sum of the sites, which is {}",
            tonnes(weigher.record(total)),
            tonnes(sum)
        );
        let notice = Notice::new(message, "Check that no site is missing; if it is a site itself, rename it");
        notes.warn(columns.place(total, field, notice));
    }
    let mut is_dropped = is_dropped.into_iter();
    records.retain(|_| is_dropped.next() == Some(false));
}
