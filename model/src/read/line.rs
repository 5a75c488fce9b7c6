//! Cells and rows: what every kind of file is turned into.

use std::borrow::Cow;
use std::rc::Rc;

use super::geometry::Geometry;
use crate::Region;
use crate::names::trim;

/// Room for a full matrix of distances and some columns of notes.
pub(super) const MOST_COLUMNS: usize = Region::MAX_SITES + 100;

/// The most cells that are held in memory for one table.
pub(super) const MOST_CELLS: usize = 20_000_000;

/// The text of a cell whose formula was saved without its result.
pub(super) const UNCALCULATED: &str = "a formula with no stored value";

/// What stands before the year, month and day of a cell that a spreadsheet holds as a date.
pub(super) const DATE: &str = "a date, ";

#[derive(Clone, Debug, Default)]
pub(super) struct Cell<'a> {
    pub text: Cow<'a, str>,
    /// The file stored it as a number, so the text is in Rust's own notation.
    pub is_number: bool,
    /// It is merged with an earlier cell, and repeats that cell's value.
    pub is_merged: bool,
}

impl<'a> Cell<'a> {
    pub fn new(text: impl Into<Cow<'a, str>>, is_number: bool) -> Self {
        Self { text: text.into(), is_number, is_merged: false }
    }
}

/// One row.
#[derive(Clone, Debug)]
pub(super) struct Line<'a> {
    /// Counted from 1, as a spreadsheet shows it.
    pub number: usize,
    pub cells: Vec<Cell<'a>>,
    /// In a GIS layer, where the row lies, in degrees.
    pub geometry: Option<Rc<Geometry>>,
}

impl<'a> Line<'a> {
    pub fn new(number: usize, cells: Vec<Cell<'a>>) -> Self {
        Self { number, cells, geometry: None }
    }

    /// The trimmed text of a cell. Past the end of the row it is empty.
    pub fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| trim(&cell.text))
    }

    /// The text of the first cell that is not empty.
    pub fn opening(&self) -> &str {
        self.filled().next().map_or("", |(_, text)| text)
    }

    /// The cells that are not empty, each with its column.
    pub fn filled(&self) -> impl Iterator<Item = (usize, &str)> {
        self.cells.iter().map(|cell| trim(&cell.text)).enumerate().filter(|(_, text)| !text.is_empty())
    }
}
