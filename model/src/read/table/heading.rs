//! The rows that name a table's columns: the header, a second tier under a spanning title, and rows of units.

use std::cmp::Reverse;
use std::collections::HashSet;

use crate::read::line::Line;
use crate::read::number::{is_no_value, is_number};
use crate::read::unit::{Measure, Stated, is_year};

/// How many rows under the header may still belong to it.
const MOST_LOWER_ROWS: usize = 8;

/// Where a table starts.
#[derive(Clone, Copy)]
pub enum Start {
    /// At a header in this row.
    Header(usize),
    /// At this row of data, with no header.
    Data(usize),
}

/// Where a table starts, though no row has every title that is needed. A title that `is_known` counts for more.
pub fn likeliest_start(head: &[Line], is_known: impl Fn(&str) -> bool) -> Option<Start> {
    let header = likeliest_header(head, &is_known)?;
    let starts_data = |pair: &[Line]| {
        let goes_on = |column: usize| is_number(pair[1].text(column)) || is_no_value(pair[1].text(column));
        let is_full = |line: &Line| line.filled().count() >= 2 && line.cells.len() >= header.filled().count();
        pair.iter().all(is_full) && pair[0].filled().any(|(column, text)| !is_label(text) && goes_on(column))
    };
    let data = head.windows(2).position(starts_data);
    let is_among_data = |&at: &usize| head[at].number <= header.number;
    let Some(data) = data.filter(is_among_data).filter(|_| !header.filled().any(|(_, text)| is_known(text))) else {
        return Some(Start::Header(header.number));
    };
    // A title stands alone in the first column.
    let Some(top) = head[..data].iter().position(|line| line.filled().any(|(column, _)| column > 0)) else {
        return Some(Start::Data(head[data].number));
    };
    let above = likeliest_header(&head[top..data], &is_known)?;
    let is_header = above.filled().all(|(_, text)| is_label(text));
    Some(if is_header { Start::Header(above.number) } else { Start::Data(head[top].number) })
}

/// The first row with the most different labels.
fn likeliest_header<'h, 'a>(head: &'h [Line<'a>], is_known: impl Fn(&str) -> bool) -> Option<&'h Line<'a>> {
    let worth = |line: &&Line| {
        let labels: HashSet<&str> = line.filled().map(|(_, text)| text).filter(|text| is_label(text)).collect();
        let worth: usize = labels.into_iter().map(|label| if is_known(label) { 3 } else { 1 }).sum();
        Reverse((line.filled().nth(1).is_some(), worth))
    };
    head.iter().min_by_key(worth)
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
        let Some((header, rest)) = lines.split_first() else { return Self::default() };
        let name = |column| Name { title: one_line(header.text(column)), ..Name::default() };
        let mut heading = Self { names: (0..header.cells.len()).map(name).collect(), last_row: header.number };
        let mut has_units = false;
        let mut has_tier = false;
        for (at, line) in rest.iter().enumerate().take(MOST_LOWER_ROWS) {
            let data = rest[at + 1..].iter().find(|line| has_figure(line)).or(rest.get(at + 1));
            if own_cells(line).next().is_none() && line.geometry.is_none() || is_numbering(line, data) {
                // It says nothing of the columns.
            } else if !has_tier && !has_units && is_second_tier(header, line) {
                heading.add_tier(header, line);
                has_tier = true;
            } else if is_subheading(line, data) || is_units(header, line, data, has_units) {
                heading.add_units(line);
                has_units = true;
            } else {
                break;
            }
            heading.last_row = line.number;
        }
        heading
    }

    /// For rows of data with no header.
    pub fn blank(lines: &[Line]) -> Self {
        let width = lines.iter().map(|line| line.cells.len()).max().unwrap_or(0);
        let last_row = lines.first().map_or(0, |line| line.number - 1);
        Self { names: std::iter::repeat_with(Name::default).take(width).collect(), last_row }
    }

    /// A unit that is merged across several columns holds for each.
    fn add_units(&mut self, line: &Line) {
        let mut across = "";
        for (column, name) in self.names.iter_mut().enumerate() {
            if !own(line, column).is_empty() || line.text(column) != across {
                across = own(line, column);
            }
            name.unit = one_line(&format!("{} {across}", name.unit));
        }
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

fn own_cells<'l>(line: &'l Line) -> impl Iterator<Item = (usize, &'l str)> {
    line.filled().filter(|&(column, _)| !own(line, column).is_empty())
}

fn has_figure(line: &Line) -> bool {
    line.filled().any(|(_, text)| !is_label(text))
}

fn is_over_figure(column: usize, data: Option<&Line>) -> bool {
    data.is_some_and(|data| is_number(data.text(column)))
}

/// Whether a row numbers the columns, as `(1)`, `(2)`, `(3)`, though not all of them hold figures.
fn is_numbering(line: &Line, data: Option<&Line>) -> bool {
    let mut numbered = own_cells(line).zip(1..);
    own_cells(line).count() >= 3
        && numbered.all(|((_, text), place)| text.trim_matches(['(', ')', '[', ']']).parse() == Ok(place))
        && data.is_some()
        && !own_cells(line).all(|(column, _)| is_over_figure(column, data))
}

/// Whether a row has only labels, and only over the figures of the `data`.
fn is_subheading(line: &Line, data: Option<&Line>) -> bool {
    own_cells(line).all(|(column, text)| column > 0 && is_label(text) && is_over_figure(column, data))
        && own_cells(line).any(|(_, text)| !is_no_value(text))
}

/// Whether a row has no figures, and over a figure of the `data` has a unit. Any text serves as one, if the row has no
/// label and is not `under_units`.
fn is_units(header: &Line, line: &Line, data: Option<&Line>, under_units: bool) -> bool {
    let over_figures = || own_cells(line).filter(|&(column, _)| is_over_figure(column, data));
    let has_digits = |text: &str| {
        let digits: String = text.chars().filter(char::is_ascii_digit).collect();
        !["", "000", "1000"].contains(&&digits[..])
    };
    let names_unit = over_figures().any(|(_, text)| {
        !has_digits(text) && !matches!(Measure::Tonnes.stated_in(text), Stated::Nothing | Stated::Doubtful)
    });
    let first = header.filled().next().map_or(0, |(column, _)| column);
    let is_unlabelled =
        !own(line, first).contains(char::is_alphanumeric) && over_figures().any(|(_, it)| !is_no_value(it));
    let is_rule = !own_cells(line).any(|(_, text)| text.contains(char::is_alphanumeric));
    !own_cells(line).any(|(_, text)| is_number(text)) && (is_rule || is_unlabelled && !under_units || names_unit)
}
