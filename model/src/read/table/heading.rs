//! The rows that name a table's columns: the header, a second tier under a spanning title, and a row of units.

use std::cmp::Reverse;
use std::collections::HashSet;

use crate::read::line::Line;
use crate::read::number::{is_no_value, is_number};
use crate::read::unit::{Measure, is_year};

/// The row that looks most like a header: the first with the most different labels. `bonus` adds to a label's worth.
pub fn likeliest_header(head: &[Line], bonus: impl Fn(&str) -> usize) -> Option<usize> {
    let worth = |line: &&Line| {
        let labels: HashSet<&str> = line.filled().map(|(_, text)| text).filter(|text| is_label(text)).collect();
        Reverse((line.filled().nth(1).is_some(), labels.into_iter().map(|label| 1 + bonus(label)).sum::<usize>()))
    };
    head.iter().min_by_key(worth).map(|line| line.number)
}

fn is_label(text: &str) -> bool {
    !is_number(text) || is_year(text)
}

#[derive(Default)]
pub struct Name {
    pub title: String,
    pub subtitle: String,
    pub unit: String,
}

#[derive(Default)]
pub struct Heading {
    pub names: Vec<Name>,
    pub last_row: usize,
}

impl Heading {
    /// From the header and the rows after it.
    pub fn of(lines: &[Line]) -> Self {
        let Some((header, mut rest)) = lines.split_first() else { return Self::default() };
        let name = |column| Name { title: one_line(header.text(column)), ..Name::default() };
        let mut heading = Self { names: (0..header.cells.len()).map(name).collect(), last_row: header.number };
        if let Some((tier, after)) = rest.split_first().filter(|(line, _)| is_second_tier(header, line)) {
            heading.add_tier(header, tier);
            (heading.last_row, rest) = (tier.number, after);
        }
        if let Some(units) = rest.first().filter(|line| is_units(header, line, rest.get(1))) {
            heading.names.iter_mut().enumerate().for_each(|(column, name)| name.unit = own(units, column).into());
            heading.last_row = units.number;
        }
        heading
    }

    /// `Waste` over `Sorted` and `Residual` gives `Waste: Sorted` and `Waste: Residual`.
    fn add_tier(&mut self, header: &Line, tier: &Line) {
        self.names.resize_with(self.names.len().max(tier.cells.len()), Name::default);
        let mut span = "";
        for (column, name) in self.names.iter_mut().enumerate() {
            name.subtitle = one_line(own(tier, column));
            if !header.text(column).is_empty() || name.subtitle.is_empty() {
                span = header.text(column);
            }
            let parts = [one_line(span), name.subtitle.clone()];
            name.title = parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(": ");
        }
    }
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The text of a cell, unless it only repeats the cell that it is merged with.
fn own<'l>(line: &'l Line, column: usize) -> &'l str {
    if line.cells.get(column).is_some_and(|cell| cell.is_merged) { "" } else { line.text(column) }
}

/// Whether a row has labels alone, none under the first title, and two that share one title above.
fn is_second_tier(header: &Line, line: &Line) -> bool {
    let has_label = |column: usize| !own(line, column).is_empty();
    let is_spanned = |column: usize| own(header, column).is_empty() && has_label(column) && has_label(column - 1);
    let first = header.filled().next().map_or(0, |(column, _)| column);
    header.filled().nth(1).is_some()
        && line.filled().all(|(_, text)| is_label(text))
        && !has_label(first)
        && (first + 1..line.cells.len()).any(is_spanned)
}

/// Whether a row has no figures, and over a figure of the `next` row has a unit, or any text if the row has no label.
fn is_units(header: &Line, line: &Line, next: Option<&Line>) -> bool {
    let cells = || line.filled().filter(|&(column, _)| !own(line, column).is_empty());
    let over_figures = || cells().filter(|&(column, _)| next.is_some_and(|next| is_number(next.text(column))));
    let has_figure = |text: &str| {
        let digits: String = text.chars().filter(char::is_ascii_digit).collect();
        !["", "000", "1000"].contains(&&digits[..])
    };
    let names_unit = over_figures().any(|(_, text)| Measure::Tonnes.stated_in(text).scale().is_some());
    let first = header.filled().next().map_or(0, |(column, _)| column);
    let is_unlabelled =
        !own(line, first).contains(char::is_alphanumeric) && over_figures().any(|(_, it)| !is_no_value(it));
    let is_rule = !cells().any(|(_, text)| text.contains(char::is_alphanumeric));
    !cells().any(|(_, text)| is_number(text))
        && (is_rule || is_unlabelled || names_unit && !cells().any(|(_, text)| has_figure(text)))
}
