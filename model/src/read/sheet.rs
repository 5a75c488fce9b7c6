//! A table of cells, from a text file, a GIS layer or one sheet of a workbook.

use std::borrow::Cow;
use std::cmp::Reverse;

use super::delimited::{Rows, SEPARATORS};
use super::line::{Cell, Line};
use crate::Notice;

/// How many rows are searched for the header.
const HEAD: usize = 100;

/// Whether a row is Excel's `sep=;` or the fence around a table copied from a web page.
fn is_wrapping(line: &Line) -> bool {
    let first = line.text(0);
    (first.starts_with("```") || line.number == 1 && first.starts_with("sep=")) && line.filled().count() == 1
}

pub(super) struct Sheet<'a> {
    /// How messages name it.
    pub label: String,
    /// The name of the file or sheet, which may state a unit.
    pub name: String,
    /// What to warn of if it is used.
    pub remarks: Vec<Notice>,
    body: Body<'a>,
}

enum Body<'a> {
    Text { text: Cow<'a, str>, separator: u8 },
    Cells(Vec<Line<'static>>),
}

impl<'a> Sheet<'a> {
    /// A text, split by the separator that most of its first rows have.
    pub fn from_text(label: String, name: String, text: Cow<'a, str>) -> Self {
        let separator = likeliest_separators(&text)[0];
        Self { label, name, remarks: Vec::new(), body: Body::Text { text, separator } }
    }

    pub fn from_cells(label: String, name: String, lines: Vec<Line<'static>>) -> Self {
        Self { label, name, remarks: Vec::new(), body: Body::Cells(lines) }
    }

    /// The separator, unless this is part of a workbook.
    pub fn separator(&self) -> Option<u8> {
        match self.body {
            Body::Text { separator, .. } => Some(separator),
            Body::Cells(_) => None,
        }
    }

    /// The rows that hold anything. Text is split afresh on each call, so a large file is never held twice.
    pub fn lines(&self) -> impl Iterator<Item = Result<Line<'_>, Notice>> {
        let lines: Box<dyn Iterator<Item = _>> = match &self.body {
            Body::Text { text, separator } => Box::new(Rows::new(text, *separator)),
            Body::Cells(lines) => Box::new(lines.iter().cloned().map(Ok)),
        };
        let wanted = |line: &Line| line.geometry.is_some() || line.filled().next().is_some() && !is_wrapping(line);
        let lines = lines.filter(move |line| line.as_ref().map_or(true, wanted));
        lines.map(|line| line.map_err(|notice| notice.in_file(&self.label)))
    }

    /// The rows after row `number`.
    pub fn lines_after(&self, number: usize) -> impl Iterator<Item = Result<Line<'_>, Notice>> {
        self.lines().filter(move |line| line.as_ref().map_or(true, |line| line.number > number))
    }

    /// The first rows, among which the header must be.
    pub fn head(&self) -> Vec<Line<'_>> {
        self.lines().take(HEAD).flatten().collect()
    }

    /// A sheet of only those rows.
    pub fn top(&self) -> Sheet<'static> {
        let cell = |cell: Cell| Cell {
            text: cell.text.into_owned().into(),
            is_number: cell.is_number,
            is_merged: cell.is_merged,
        };
        let line = |line: Line| Line {
            cells: line.cells.into_iter().map(cell).collect(),
            number: line.number,
            geometry: line.geometry,
        };
        Sheet::from_cells(self.label.clone(), self.name.clone(), self.head().into_iter().map(line).collect())
    }

    /// What `recognise` makes of the first rows, under the likeliest separator with which it makes anything of them.
    pub fn recognise<T>(&mut self, recognise: impl Fn(&[Line]) -> Option<T>) -> Option<T> {
        let found = recognise(&self.head());
        let (None, Body::Text { text, .. }) = (&found, &self.body) else { return found };
        let mut separators = likeliest_separators(text);
        // The likeliest goes last, so that it is the one left in place if none works.
        separators.rotate_left(1);
        separators.into_iter().find_map(|next| {
            if let Body::Text { separator, .. } = &mut self.body {
                *separator = next;
            }
            recognise(&self.head())
        })
    }

    /// Why the first rows cannot be split, if they cannot.
    pub fn fault(&self) -> Option<Notice> {
        self.lines().take(HEAD).find_map(Result::err)
    }

    /// The error for a sheet with no rows.
    pub fn empty(&self) -> Notice {
        Notice::new("the file is empty", "Save or export it again").in_file(&self.label)
    }

    /// Why no header was recognised: the file is empty or cannot be split, or else `explain` of its fullest early row.
    pub fn unrecognised(&self, explain: impl FnOnce(&Line) -> Notice) -> Notice {
        self.fault().unwrap_or_else(|| match self.head().iter().min_by_key(|line| Reverse(line.filled().count())) {
            Some(line) => explain(line).in_file(&self.label).at_row(line.number),
            None => self.empty(),
        })
    }

    /// Refuses a row of text with a value past the header's `width`: a separator in a name or number has shifted it.
    pub fn ensure_fits(&self, line: &Line, width: usize) -> Result<(), Notice> {
        if self.separator().is_none() || (width..line.cells.len()).all(|column| line.text(column).is_empty()) {
            return Ok(());
        }
        let message = format!("the row has {} cells and the header has {width}", line.cells.len());
        let cure = "Put quotes around any name or number that contains the separator";
        Err(Notice::new(message, cure).in_file(&self.label).at_row(line.number))
    }
}

fn likeliest_separators(text: &str) -> [u8; 4] {
    let mut separators = SEPARATORS;
    separators.sort_by_cached_key(|&separator| {
        Reverse(
            Rows::new(text, separator)
                .take(HEAD)
                .filter(|row| !matches!(row, Ok(line) if line.cells.len() == 1))
                .count(),
        )
    });
    separators
}
