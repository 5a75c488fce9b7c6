//! The tonnes of rows, for messages that say what a flag would keep or leave out. Plans never use these figures.

use crate::read::format::Format;
use crate::read::line::Line;
use crate::read::number::Mark;
use crate::read::table::{Column, Record};
use crate::read::unit::{Measure, Scale};

/// Reads a column of tonnages the likeliest way, and takes whatever is no number for 0.
pub(super) struct Weigher<'c> {
    column: &'c Column,
    mark: Mark,
    scale: Scale,
    /// A setting or the header gives the unit.
    pub has_unit: bool,
}

impl<'c> Weigher<'c> {
    pub fn new(column: &'c Column, format: &Format) -> Self {
        let usual = if column.origin.separator == Some(b';') { Mark::Comma } else { Mark::Point };
        let set = format.waste_unit().map(|unit| unit.scale);
        let scale = set.or_else(|| Measure::Tonnes.stated_in(&column.header()).scale());
        let mark = column.origin.mark.or(column.mark).unwrap_or(usual);
        Self { column, mark, scale: scale.unwrap_or(Scale::ONE), has_unit: scale.is_some() }
    }

    /// The tonnes in a row of the column's own table, if it has a figure.
    pub fn line(&self, line: &Line) -> Option<f64> {
        let cell = line.cells.get(self.column.index)?;
        let amount = if cell.is_number { cell.text.parse().ok() } else { self.mark.parse(&cell.text) };
        amount.filter(|amount: &f64| amount.is_finite() && *amount >= 0.0).map(|amount| self.scale.apply(amount))
    }

    pub fn record(&self, record: &Record) -> f64 {
        self.column.line(record).and_then(|line| self.line(line)).unwrap_or(0.0)
    }

    pub fn sum<'r, 'a: 'r>(&self, records: impl IntoIterator<Item = &'r Record<'a>>) -> f64 {
        records.into_iter().map(|record| self.record(record)).sum()
    }

    /// Whether `total` is the `sum` of so many parts, each of which may have been rounded for show.
    pub fn adds_up(&self, total: f64, sum: f64, parts: usize) -> bool {
        sum > 0.0 && (total - sum).abs() <= self.scale.apply(0.5 * parts as f64).min(1e-3 * sum)
    }
}
