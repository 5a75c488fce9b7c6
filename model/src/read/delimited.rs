//! Splitting CSV and its kin into rows and cells.
//!
//! General CSV readers forgive a quote that never closes by swallowing the rest of the file, and do not count empty
//! rows. Here the first would lose sites in silence and the second would send a planner to the wrong row.

use std::borrow::Cow;

use super::line::{Cell, Line, MOST_COLUMNS};
use crate::Notice;

/// The separators that are tried. A comma comes last, because it also turns up in numbers and titles.
pub(super) const SEPARATORS: [u8; 4] = [b'\t', b';', b'|', b','];

/// The rows of a text. An error ends them.
pub(super) struct Rows<'a> {
    rest: &'a str,
    separator: u8,
    number: usize,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, separator: u8) -> Self {
        Self { rest: text, separator, number: 0 }
    }

    fn ends_cell(&self, byte: u8) -> bool {
        byte == self.separator || byte == b'\n' || byte == b'\r'
    }

    fn row(&mut self) -> Result<Line<'a>, Notice> {
        let mut cells = Vec::new();
        while cells.len() < MOST_COLUMNS {
            let text = self.quoted_cell()?.unwrap_or_else(|| self.plain_cell().into());
            cells.push(Cell::new(text, false));
            let ending = self.rest.bytes().next();
            self.rest = self.rest.strip_prefix("\r\n").or(self.rest.get(1..)).unwrap_or_default();
            if ending != Some(self.separator) {
                return Ok(Line::new(self.number, cells));
            }
        }
        Err(Notice::new(format!("the row has over {MOST_COLUMNS} columns"), "Leave out those that are not needed"))
    }

    fn plain_cell(&mut self) -> &'a str {
        let end = self.rest.bytes().position(|byte| self.ends_cell(byte)).unwrap_or(self.rest.len());
        let (cell, rest) = self.rest.split_at(end);
        self.rest = rest;
        cell
    }

    /// The next cell, if quotes enclose the whole of it. Inside them, two quotes stand for one.
    fn quoted_cell(&mut self) -> Result<Option<Cow<'a, str>>, Notice> {
        let Some(inside) = self.rest.trim_start_matches(' ').strip_prefix('"') else { return Ok(None) };
        let unclosed = || Notice::new("a quotation mark opens a cell and none closes it", "Close it, or remove it");
        let mut end = inside.find('"').ok_or_else(unclosed)?;
        while inside[end..].starts_with("\"\"") {
            end += 2 + inside[end + 2..].find('"').ok_or_else(unclosed)?;
        }
        let (cell, after) = (&inside[..end], inside[end + 1..].trim_start_matches(' '));
        if after.bytes().next().is_some_and(|byte| !self.ends_cell(byte)) {
            // On one line, as in `"Old" Town`, the quotes are part of the text.
            return if cell.contains(['\n', '\r']) { Err(unclosed()) } else { Ok(None) };
        }
        self.rest = after;
        Ok(Some(if cell.contains('"') { cell.replace("\"\"", "\"").into() } else { cell.into() }))
    }
}

impl<'a> Iterator for Rows<'a> {
    type Item = Result<Line<'a>, Notice>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.rest.is_empty() {
            return None;
        }
        self.number += 1;
        Some(self.row().map_err(|notice| {
            self.rest = "";
            notice.at_row(self.number)
        }))
    }
}
