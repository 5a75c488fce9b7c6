//! A table with named columns: a sheet once its header is known, and the rows that `where` selects.

mod content;
mod heading;
mod join;
mod key;
mod matching;
mod rivals;
mod select;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use content::Counter;
pub(super) use content::{Content, is_feature_id};
pub(super) use heading::{Heading, Start, likeliest_start};
pub(super) use join::{Join, Joined};
pub(super) use key::{Key, KeySearch};
pub(super) use select::{Condition, same_value};

use super::field::Subject;
use super::format::Format;
use super::hint::Hint;
use super::line::{Cell, Line, MOST_CELLS};
use super::notes::{Notes, quoted};
use super::number::Mark;
use super::role::Role;
use super::sheet::Sheet;
use crate::Notice;
use crate::names::fold;

/// What a setting puts before a header to mean the joined table's column, and not the sites'.
pub(super) const JOINED: &str = "join.";

/// How many rows show what a column holds.
const SAMPLE: usize = 500;

/// Where a table came from.
pub(super) struct Origin {
    pub label: String,
    /// The header's row, or 0 if there is none.
    pub row: usize,
    /// The last row above the data.
    pub last_row: usize,
    /// How many cells the header has.
    pub width: usize,
    pub separator: Option<u8>,
    /// The decimal mark that the settings give it.
    pub mark: Option<Mark>,
    pub is_joined: bool,
    pub subject: Subject,
}

#[derive(Clone)]
pub(super) struct Column {
    pub origin: Rc<Origin>,
    pub index: usize,
    pub title: String,
    /// Under a header that spans several columns, this column's own part of the title.
    pub subtitle: String,
    /// What the rows of units under the header add to the title.
    pub unit: String,
    /// The decimal mark that one of its numbers proves, selected or not.
    pub mark: Option<Mark>,
    pub content: Content,
    /// What tells it from the others of its table: its title, or else its position, as in `#2`.
    pub handle: String,
    /// What tells it from the others of both tables.
    pub address: String,
    /// All that a setting may call it, folded.
    aliases: Vec<String>,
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
        self.aliases.contains(&fold(title))
    }

    /// Whether it has a header or any value.
    pub fn exists(&self) -> bool {
        !self.title.is_empty() || self.content != Content::Nothing
    }

    /// Its title with any unit from the rows below.
    pub fn header(&self) -> String {
        format!("{} ({})", self.title, self.unit)
    }

    /// Its title, or its position if it has none.
    pub fn label(&self) -> &str {
        if self.title.is_empty() { &self.handle } else { &self.title }
    }

    /// How a list shows it: in full, since the user is to copy it.
    pub fn shown(&self) -> String {
        match &self.title {
            title if title.is_empty() => format!("\"{}\"", self.address),
            title if self.address.ends_with(title) => format!("\"{}\"", self.address),
            title => format!("\"{}\" ({})", self.address, quoted(title)),
        }
    }

    /// The value of `where` that keeps the rows with this text, or with `!=` leaves them out.
    pub fn condition(&self, sign: &str, text: &str) -> String {
        format!("{}{sign}{text}", self.address)
    }

    /// That condition, as a hint.
    pub fn selecting(&self, sign: &str, text: &str) -> Hint {
        Hint::new(self.origin.subject.where_flag(), self.condition(sign, text))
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
        self.origin.place(notice).in_column(self.label())
    }
}

impl Origin {
    pub fn place(&self, notice: Notice) -> Notice {
        notice.in_file(&self.label).at_row(self.row.max(1))
    }
}

/// The columns that exist, as a list.
pub(super) fn titles<'c>(columns: impl IntoIterator<Item = &'c Column>) -> String {
    const MOST_SHOWN: usize = 60;
    let mut titles = columns.into_iter().filter(|column| column.exists()).map(Column::shown);
    let shown = titles.by_ref().take(MOST_SHOWN).collect::<Vec<_>>().join(", ");
    if titles.next().is_some() { shown + " and more" } else { shown }
}

/// The columns of a heading, each with the ways to name it. `sites` are the columns that a joined table is joined to.
fn columns(heading: Heading, origin: &Rc<Origin>, sites: &[Column]) -> Vec<Column> {
    const LONGEST_HANDLE: usize = 200;
    let mut uses = HashMap::<String, usize>::new();
    for name in &heading.names {
        *uses.entry(fold(&name.title)).or_default() += 1;
    }
    let column = |(index, heading::Name { title, subtitle, unit })| {
        let position = format!("#{}", index + 1);
        // A header that reads "#2" keeps its name.
        let has_position = !uses.contains_key(&position);
        let folded = fold(&title);
        let can_be_set = !title.contains('=') && !title.ends_with('!') && title.len() <= LONGEST_HANDLE;
        let is_titled = !folded.is_empty() && (uses[&folded] == 1 && can_be_set || !has_position);
        let handle = if is_titled { title.clone() } else { position.clone() };
        let is_shadowed = origin.is_joined && (!is_titled || sites.iter().any(|it| it.aliases.contains(&folded)));
        let address = if is_shadowed { format!("{JOINED}{handle}") } else { handle.clone() };
        let mut aliases = Vec::from_iter(Some(folded).filter(|it| !it.is_empty()));
        let prefix = if origin.is_joined { JOINED } else { "" };
        aliases.extend(aliases.first().filter(|_| origin.is_joined).map(|title| format!("{prefix}{title}")));
        aliases.extend(has_position.then(|| format!("{prefix}{position}")));
        let origin = Rc::clone(origin);
        Column { origin, index, title, subtitle, unit, mark: None, content: Content::Nothing, handle, address, aliases }
    };
    heading.names.into_iter().enumerate().map(column).collect()
}

impl<'a> Table<'a> {
    /// The table at `start`, with the rows that meet those of `conditions` that name its columns. It may be
    /// `joined_to` the sites.
    pub fn read(
        sheet: &'a Sheet,
        start: Start,
        format: &Format,
        joined_to: Option<&Table>,
        conditions: &[Condition],
        notes: &mut Notes,
    ) -> Result<Self, Notice> {
        let (Start::Header(top) | Start::Data(top)) = start;
        let (above, mut below): (Vec<Line>, Vec<Line>) = sheet.head().into_iter().partition(|line| line.number < top);
        below.retain(|line| !(line.number > top && line.text(0).starts_with("# ") && line.filled().count() == 1));
        let (row, heading) = match start {
            Start::Header(row) => (row, Heading::of(&below)),
            Start::Data(_) => (0, Heading::blank(&below)),
        };
        let is_joined = joined_to.is_some();
        let width = heading.names.len();
        let origin = Rc::new(Origin {
            label: sheet.label.clone(),
            row,
            last_row: heading.last_row,
            width,
            separator: sheet.separator(),
            mark: format.mark(if is_joined { Role::Join } else { format.subject.into() }),
            is_joined,
            subject: format.subject,
        });
        let mut columns = columns(heading, &origin, joined_to.map_or(&[], |sites| &sites.columns));
        let mut counters = vec![Counter::default(); width];
        let mut selection = select::Selection::new(conditions, &columns);
        let (mut lines, mut rows, mut cells) = (Vec::new(), 0, 0);
        for line in sheet.lines_after(origin.last_row) {
            let mut line = line?;
            rows += 1;
            for (column, cell) in columns.iter_mut().zip(&line.cells).filter(|(column, _)| column.mark.is_none()) {
                column.mark = Mark::shown_by(cell);
            }
            for (column, counter) in counters.iter_mut().enumerate().take(line.cells.len()) {
                counter.meet(line.text(column));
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
                let cure = format!("Choose fewer rows with --{}", format.subject.where_flag());
                return Err(Notice::new(message, cure).in_file(&sheet.label));
            }
        }
        if rows > 0 {
            selection.finish(&columns, lines.len(), notes)?;
        }
        for (column, counter) in columns.iter_mut().zip(&counters) {
            let sample = spread(&lines, SAMPLE).map(|line| line.text(column.index));
            column.content = Content::of(&column.header(), sample, counter);
        }
        sheet.remarks.iter().for_each(|remark| notes.warn(remark.clone()));
        let captions = above.iter().flat_map(|line| line.filled().map(|(_, text)| (line.number, text.to_owned())));
        Ok(Self { origin, columns, captions: captions.collect(), lines, rows })
    }
}

/// At most `most` of the items, evenly spaced.
pub(super) fn spread<T>(items: &[T], most: usize) -> impl Iterator<Item = &T> {
    let count = items.len().min(most);
    (0..count).map(move |at| &items[at * items.len() / count])
}

/// The different texts of a column, in order of first appearance. An empty one does not count.
pub(super) fn different<'r, 'a: 'r>(
    column: &Column,
    records: impl IntoIterator<Item = &'r Record<'a>>,
) -> Vec<&'r str> {
    let mut seen = HashSet::new();
    records
        .into_iter()
        .map(|record| column.text(record))
        .filter(|text| !text.is_empty() && seen.insert(*text))
        .collect()
}
