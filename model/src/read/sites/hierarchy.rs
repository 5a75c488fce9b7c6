//! Totals that stand among their parts under shorter codes, as statistical offices list a state, its regions and their
//! districts: `05`, `051`, `05111`, or else `05000`, `05100`, `05111`.
//!
//! The codes say which rows would be totals, and the tonnes must bear it out.

use std::collections::{BTreeMap, HashSet};
use std::ops::Bound;

use super::columns::Columns;
use super::weigher::Weigher;
use crate::Notice;
use crate::read::field::Field;
use crate::read::notes::{Notes, counted, listed, tonnes};
use crate::read::table::{Column, Content, Record};

/// Leaves out such totals, with a warning.
pub(super) fn drop_totals(records: &mut Vec<Record>, columns: &Columns, weigher: &Weigher, notes: &mut Notes) {
    // Codes of several lengths may pass for amounts, but amounts seldom come first.
    let is_code = |it: &&Column| {
        !it.origin.is_joined && (it.content == Content::Codes || it.content == Content::Amounts && it.index == 0)
    };
    let named = [Field::Id, Field::Name].into_iter().filter_map(|field| columns.get(field));
    let found = named.chain(columns.others()).filter(is_code).find_map(|column| {
        let codes = [false, true].into_iter().find_map(|is_padded| totals(column, is_padded, records, weigher))?;
        Some((column, codes))
    });
    let Some((column, codes)) = found else { return };
    let totals: Vec<Record> = records.extract_if(.., |record| codes.contains(column.text(record))).collect();
    let message = format!(
        "{} left out, since their codes and their tonnes show them to be totals of other rows: {}",
        counted(totals.len(), "row") + if totals.len() == 1 { " was" } else { " were" },
        listed(totals.iter().map(|record| columns.text(record, Field::Name)))
    );
    let cure = format!("Check that the {} of the other rows is all of the waste", tonnes(weigher.sum(&*records)));
    notes.warn(column.place(&totals[0], Notice::new(message, cure)));
}

/// The codes of the totals, if they cover most of the table. With `is_padded`, zeros fill a code's width.
fn totals(column: &Column, is_padded: bool, records: &[Record], weigher: &Weigher) -> Option<HashSet<String>> {
    let mut leaves = BTreeMap::<&str, f64>::new();
    for record in records.iter().filter(|record| !column.text(record).is_empty()) {
        *leaves.entry(column.text(record)).or_default() += weigher.record(record);
    }
    let stem = |code: &'_ str| if is_padded { code.trim_end_matches('0').len() } else { code.len() };
    let mut codes: Vec<&str> = leaves.keys().copied().filter(|code| !is_padded || code.ends_with('0')).collect();
    codes.sort_by_key(|code| std::cmp::Reverse(stem(code)));
    let mut totals = HashSet::new();
    let mut covered = HashSet::new();
    let mut proofs = 0;
    let mut doubts = 0;
    for code in codes {
        let after = leaves.range::<str, _>((Bound::Excluded(code), Bound::Unbounded));
        let parts: Vec<(&str, f64)> =
            after.take_while(|(part, _)| part.starts_with(&code[..stem(code)])).map(|(part, t)| (*part, *t)).collect();
        let sum = parts.iter().map(|part| part.1).sum();
        let is_sum = weigher.adds_up(leaves[code], sum, parts.len());
        // Some of its parts may be confidential. But a padded code may be a site's that happens to end in 0.
        if is_sum || !is_padded && !parts.is_empty() && leaves[code] > sum {
            proofs += usize::from(is_sum && parts.len() > 1);
            doubts += usize::from(!is_sum);
            covered.extend(parts.iter().map(|part| part.0));
            totals.insert(code.to_owned());
            leaves.remove(code);
        }
    }
    // Among a few round figures, one may be the sum of two by chance.
    let is_proven = proofs >= doubts.max(1) && (!is_padded || covered.len() > 2);
    (is_proven && 4 * covered.len() >= 3 * leaves.len()).then_some(totals)
}
