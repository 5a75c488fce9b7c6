//! Suggesting the flag that cures a fault, from what the columns hold. Nothing here decides how a table is read.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::columns::{Columns, column_flag};
use crate::read::field::Field;
use crate::read::header::Header;
use crate::read::notes::{flag, listed, quoted};
use crate::read::number::is_number;
use crate::read::table::{Column, Record, Table};
use crate::read::unit::{Measure, Stated, is_year, words};

/// How many rows of a table are looked at.
const SAMPLE: usize = 2000;

/// How many columns are offered for the waste, and how many values are weighed as an example.
const MOST_OFFERED: usize = 20;

const YEARS: &str = "year yr anno ano annee jahr jaar any rok tahun periodo period periode date fy exercice";

/// The unused columns that could hold a field.
pub(super) fn likely<'c>(field: Field, columns: &'c Columns, tables: &[&Table]) -> Vec<&'c Column> {
    let values = |column: &Column| -> Vec<&str> {
        let lines = tables[usize::from(column.origin.is_joined)].lines.iter().take(SAMPLE);
        lines.map(|line| line.text(column.index)).filter(|text| !text.is_empty()).collect()
    };
    let is_mostly = |column: &Column, test: fn(&str) -> bool| {
        let values = values(column);
        2 * values.iter().filter(|text| test(text)).count() > values.len()
    };
    let is_word = |text: &str| text.contains(char::is_alphabetic) && !text.contains(|c: char| c.is_ascii_digit());
    match field {
        Field::Name => {
            let variety = |column: &&Column| Reverse(values(column).into_iter().collect::<HashSet<_>>().len());
            columns.others().filter(|column| is_mostly(column, is_word)).min_by_key(variety).into_iter().collect()
        }
        Field::Waste => {
            let unit = |column: &Column| Measure::Tonnes.stated_in(&format!("{} ({})", column.title, column.unit));
            let mut likely: Vec<&Column> = columns.others().filter(|it| is_mostly(it, is_number)).collect();
            likely.retain(|column| unit(column) != Stated::Foreign && !is_mostly(column, is_year));
            if likely.iter().any(|column| unit(column).scale().is_some()) {
                likely.retain(|column| unit(column).scale().is_some());
            }
            likely.into_iter().take(MOST_OFFERED).collect()
        }
        _ => Vec::new(),
    }
}

fn differs(column: &Column, rows: &[Record]) -> bool {
    rows.iter().any(|row| column.text(row) != column.text(&rows[0]))
}

/// The column of years or dates in which the rows of a site differ, if there is one.
pub(super) fn years<'c>(columns: &'c Columns, sites: &[&[Record]]) -> Option<&'c Column> {
    let holds_years = |column: &Column| {
        let has_year = |row: &Record| words(column.text(row)).iter().any(|word| is_year(word));
        // A lone figure may lie between 1900 and 2200 by chance.
        let is_titled = Header::new(&column.title).mentions(YEARS);
        is_titled || sites.len() > 1 && sites.iter().flat_map(|rows| rows.iter()).take(SAMPLE).all(has_year)
    };
    columns.others().find(|column| sites.iter().any(|rows| differs(column, rows)) && holds_years(column))
}

/// Why `sites` have several rows each, and the cure, if a column tells.
pub(super) fn tell_apart(columns: &Columns, sites: &[&[Record]]) -> Option<(String, String)> {
    let values = |column: &Column| {
        let mut values: Vec<String> =
            sites.iter().flat_map(|rows| rows.iter()).map(|row| column.text(row).into()).collect();
        values.sort_unstable();
        values.dedup();
        values
    };
    let tells =
        |column: &Column| format!("column {} tells them apart, with {}", quoted(&column.title), listed(values(column)));
    let choose = |column: &Column, value: String| flag("where", &format!("{}={value}", column.title));
    if let Some(column) = years(columns, sites) {
        return Some((tells(column), format!("Choose one, as in {}", choose(column, values(column).pop()?))));
    }
    let is_telling = |column: &&Column| 2 * sites.iter().filter(|rows| differs(column, rows)).count() > sites.len();
    let is_figures = |column: &Column| values(column).iter().all(|text| text.is_empty() || is_number(text));
    let kinds =
        || columns.others().filter(is_telling).filter(|column| !is_figures(column)).min_by_key(|it| values(it).len());
    let are_places =
        [Field::Lat, Field::Geometry].iter().filter_map(|&field| columns.get(field)).any(|it| is_telling(&it));
    if are_places {
        let is_code = |column: &&Column| {
            sites.iter().all(|rows| rows.iter().map(|row| column.text(row)).collect::<HashSet<_>>().len() == rows.len())
        };
        let code = columns.others().filter(is_code).max_by_key(|column| values(column).len())?;
        return Some((tells(code), format!("If they are different places, give {}", column_flag(Field::Id, code))));
    }
    let column = kinds().or_else(|| columns.others().filter(is_telling).min_by_key(|it| values(it).len()))?;
    // The example is the kind that most sites have, and have once.
    let commonness = |value: &String| {
        let counts = sites.iter().take(SAMPLE).map(|rows| rows.iter().filter(|row| column.text(row) == value).count());
        counts.fold((0, 0), |(with, once), count| (with + usize::from(count > 0), once + usize::from(count == 1)))
    };
    let example = values(column).into_iter().take(MOST_OFFERED).max_by_key(commonness)?;
    let cure = format!(
        "Choose the rows to plan for, as in {}, and add up those that remain with --sum-rows; \
        if they are different places, name a code for them with --column id=HEADER",
        choose(column, example)
    );
    Some((tells(column), cure))
}
