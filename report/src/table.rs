//! A table that prints in aligned columns, and that a [`Page`](crate::Page) also shows as HTML.

use std::fmt;

use serde::Serialize;
use unicode_width::UnicodeWidthStr;
use wasteloc_model::printable;

/// Lists are wrapped to keep lines within this many characters,
const LINE_WIDTH: usize = 100;
/// unless that would leave them fewer than this.
const LEAST_LIST_WIDTH: usize = 32;
const GUTTER: &str = "  ";

/// Rows of text under headers. In text, a long list wraps at its commas.
///
/// ```
/// let mut table = wasteloc_report::Table::new().left("Town").right("Tonnes");
/// table.row(["Góis", "1,540"]);
/// assert_eq!(table.to_string(), "Town  Tonnes\n----  ------\nGóis   1,540\n");
/// ```
#[derive(Clone, Debug, Default, Serialize)]
pub struct Table {
    columns: Vec<Column>,
    rows: Vec<Row>,
}

#[derive(Clone, Debug, Serialize)]
struct Column {
    header: String,
    kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Left,
    Right,
    Gauge,
}

#[derive(Clone, Debug, Serialize)]
struct Row {
    cells: Vec<String>,
    total: bool,
}

impl Table {
    /// A table with no columns yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a column of words, aligned left.
    #[must_use]
    pub fn left(self, header: &str) -> Self {
        self.column(header, Kind::Left)
    }

    /// Adds a column of numbers, aligned right.
    #[must_use]
    pub fn right(self, header: &str) -> Self {
        self.column(header, Kind::Right)
    }

    /// Adds a column of percentages such as `42%`, which HTML also draws as bars.
    #[must_use]
    pub(crate) fn gauge(self, header: &str) -> Self {
        self.column(header, Kind::Gauge)
    }

    /// Adds a row. Missing cells are left empty.
    pub fn row(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) {
        self.push(cells, false);
    }

    /// Adds a row that HTML shows in bold.
    pub fn total(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) {
        self.push(cells, true);
    }

    fn column(mut self, header: &str, kind: Kind) -> Self {
        self.columns.push(Column { header: printable(header), kind });
        self
    }

    fn push(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>, total: bool) {
        let mut cells: Vec<String> = cells.into_iter().map(|cell| printable(cell.as_ref())).collect();
        cells.resize(self.columns.len(), String::new());
        self.rows.push(Row { cells, total });
    }

    /// The lines under the header. Lists are wrapped to the greatest width at which a line fits.
    fn wrapped_rows(&self) -> Vec<Vec<String>> {
        let widths = self.widths(self.rows.iter().map(|row| &row.cells));
        let line_width = |room: usize| widths.iter().map(|width| room.min(*width) + GUTTER.len()).sum::<usize>();
        let fits = |&room: &usize| line_width(room) <= LINE_WIDTH + GUTTER.len();
        let room = (LEAST_LIST_WIDTH..=LINE_WIDTH).rfind(fits).unwrap_or(LEAST_LIST_WIDTH);
        let mut lines = Vec::new();
        for row in &self.rows {
            let cells: Vec<Vec<String>> = row.cells.iter().map(|cell| wrap(cell, room)).collect();
            let line = |line: usize| cells.iter().map(|cell| cell.get(line).cloned().unwrap_or_default()).collect();
            lines.extend((0..cells.iter().map(Vec::len).max().unwrap_or(0)).map(line));
        }
        lines
    }

    fn widths<'a>(&self, lines: impl Iterator<Item = &'a Vec<String>>) -> Vec<usize> {
        let mut widths: Vec<usize> = self.columns.iter().map(|column| column.header.width()).collect();
        for line in lines {
            widths.iter_mut().zip(line).for_each(|(width, cell)| *width = cell.width().max(*width));
        }
        widths
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let body = self.wrapped_rows();
        let widths = self.widths(body.iter());
        let header = self.columns.iter().map(|column| column.header.clone()).collect();
        let rule = widths.iter().map(|&width| "-".repeat(width)).collect();
        for line in [header, rule].iter().chain(&body) {
            let padded = line.iter().zip(&widths).zip(&self.columns).map(|((cell, width), column)| {
                let padding = " ".repeat(width - cell.width());
                if column.kind == Kind::Left { format!("{cell}{padding}") } else { padding + cell }
            });
            writeln!(f, "{}", padded.collect::<Vec<_>>().join(GUTTER).trim_end())?;
        }
        Ok(())
    }
}

/// Breaks `text` at its commas into one or more lines, which are at most `room` wide where that is possible.
fn wrap(text: &str, room: usize) -> Vec<String> {
    let (mut lines, mut line) = (Vec::new(), String::new());
    for part in text.split_inclusive(", ") {
        if !line.is_empty() && line.width() + part.trim_end().width() > room {
            lines.push(line.trim_end().to_owned());
            line.clear();
        }
        line.push_str(part);
    }
    lines.push(line);
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_list_wraps_between_its_items() {
        let mut table = Table::new().left("To").left("From");
        table.row(["Góis", &["Vila Nova de Poiares"; 6].join(", ")]);
        let text = table.to_string();
        assert!(text.ends_with("Poiares,\n      Vila Nova de Poiares, Vila Nova de Poiares\n"), "{text}");
    }

    #[test]
    fn wide_and_control_characters_keep_the_columns_straight() {
        let mut table = Table::new().left("Town").right("t");
        table.row(["東京", "1"]);
        table.row(["a\nb", "22"]);
        assert_eq!(table.to_string(), "Town   t\n----  --\n東京   1\na\\nb  22\n");
    }
}
