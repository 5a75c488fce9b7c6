//! A table with named columns: a sheet once its header is known, and the rows that `where` selects.

mod heading;
mod join;
mod select;

use std::rc::Rc;

pub(super) use heading::{Heading, likeliest_header};
pub(super) use join::{Key, join};
pub(super) use select::{Condition, same_value};

use super::line::{Cell, Line, MOST_CELLS};
use super::notes::{Notes, quoted};
use super::number::Mark;
use super::sheet::Sheet;
use crate::Notice;
use crate::names::fold;

/// Where a table came from.
pub(super) struct Origin {
    pub label: String,
    /// The header's row.
    pub row: usize,
    /// How many cells the header has.
    pub width: usize,
    pub separator: Option<u8>,
    /// The decimal mark that the settings give it.
    pub mark: Option<Mark>,
    pub is_joined: bool,
}

#[derive(Clone)]
pub(super) struct Column {
    pub origin: Rc<Origin>,
    pub index: usize,
    pub title: String,
    /// Under a header that spans several columns, this column's own part of the title.
    pub subtitle: String,
    /// What a row of units under the header adds to the title.
    pub unit: String,
    /// The decimal mark that one of its numbers proves, selected or not.
    pub mark: Option<Mark>,
}

/// A row of the sites table, and the row that was joined to it.
#[derive(Clone)]
pub(super) struct Record<'a> {
    pub own: Line<'a>,
    pub joined: Option<Line<'a>>,
}

pub(super) struct Table<'a> {
    pub origin: Rc<Origin>,
    pub columns: Vec<Column>,
    /// The text above the header, each with its row.
    pub captions: Vec<(usize, String)>,
    pub lines: Vec<Line<'a>>,
    /// How many rows lie under the header, selected or not.
    pub rows: usize,
}

impl Column {
    /// Whether a user who writes `title` means this column.
    pub fn is_called(&self, title: &str) -> bool {
        !self.title.is_empty() && fold(&self.title) == fold(title)
    }

    pub fn line<'r, 'a>(&self, record: &'r Record<'a>) -> Option<&'r Line<'a>> {
        if self.origin.is_joined { record.joined.as_ref() } else { Some(&record.own) }
    }

    pub fn cell<'r, 'a>(&self, record: &'r Record<'a>) -> Option<&'r Cell<'a>> {
        self.line(record)?.cells.get(self.index)
    }

    pub fn text<'r>(&self, record: &'r Record) -> &'r str {
        self.line(record).map_or("", |line| line.text(self.index))
    }

    /// Gives a notice the place of this column in a record.
    pub fn place(&self, record: &Record, notice: Notice) -> Notice {
        let row = self.line(record).map_or(self.origin.row, |line| line.number);
        self.place_header(notice).at_row(row)
    }

    pub fn place_header(&self, notice: Notice) -> Notice {
        self.origin.place(notice).in_column(&self.title)
    }
}

impl Origin {
    pub fn place(&self, notice: Notice) -> Notice {
        notice.in_file(&self.label).at_row(self.row)
    }
}

/// Every title in full, since the user is to copy one.
pub(super) fn titles<'c>(columns: impl IntoIterator<Item = &'c Column>) -> String {
    const MOST_SHOWN: usize = 60;
    let mut titles = columns.into_iter().map(|column| &column.title).filter(|title| !title.is_empty());
    let whole = |title: &String| if title.len() > 200 { quoted(title) } else { format!("\"{title}\"") };
    let shown = titles.by_ref().take(MOST_SHOWN).map(whole).collect::<Vec<_>>().join(", ");
    if titles.next().is_some() { shown + " and more" } else { shown }
}

impl<'a> Table<'a> {
    /// The table under row `header`, with the rows that meet those of `conditions` that name its columns.
    pub fn read(
        sheet: &'a Sheet,
        header: usize,
        mark: Option<Mark>,
        is_joined: bool,
        conditions: &[Condition],
        notes: &mut Notes,
    ) -> Result<Self, Notice> {
        let (above, below): (Vec<Line>, Vec<Line>) = sheet.head().into_iter().partition(|line| line.number < header);
        let is_comment =
            |line: &Line| line.number > header && line.text(0).starts_with("# ") && line.filled().count() == 1;
        let heading = Heading::of(&below.into_iter().filter(|line| !is_comment(line)).collect::<Vec<_>>());
        let (label, separator, width) = (sheet.label.clone(), sheet.separator(), heading.names.len());
        let origin = Rc::new(Origin { label, row: header, width, separator, mark, is_joined });
        let column = |(index, heading::Name { title, subtitle, unit })| Column {
            origin: Rc::clone(&origin),
            index,
            title,
            subtitle,
            unit,
            mark: None,
        };
        let mut columns: Vec<Column> = heading.names.into_iter().enumerate().map(column).collect();
        let mut selection = select::Selection::new(conditions, &columns);
        let (mut lines, mut rows, mut cells) = (Vec::new(), 0, 0);
        for line in sheet.lines_after(heading.last_row) {
            let mut line = line?;
            rows += 1;
            for (column, cell) in columns.iter_mut().zip(&line.cells).filter(|(column, _)| column.mark.is_none()) {
                column.mark = Mark::shown_by(cell);
            }
            // A row that has shifted may fail a condition for that very reason.
            let is_admitted = selection.admits(&line);
            if (is_joined || !is_admitted) && !line.text(0).starts_with("# ") {
                notes.keep(sheet.ensure_fits(&line, width));
            }
            if is_admitted {
                line.cells.truncate(width.max(line.filled().last().map_or(0, |(column, _)| column)) + 1);
                line.cells.shrink_to_fit();
                cells += line.cells.len();
                lines.push(line);
            }
            if cells > MOST_CELLS {
                let message = format!("the table has over {MOST_CELLS} cells, which is the limit");
                return Err(Notice::new(message, "Choose fewer rows with --where").in_file(&sheet.label));
            }
        }
        if rows > 0 {
            selection.finish(&columns, lines.len(), notes)?;
        }
        sheet.remarks.iter().for_each(|remark| notes.warn(remark.clone()));
        let captions = above.iter().flat_map(|line| line.filled().map(|(_, text)| (line.number, text.to_owned())));
        Ok(Self { origin, columns, captions: captions.collect(), lines, rows })
    }
}
