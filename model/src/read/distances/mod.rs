//! Reading a table of distances or of times: find its layout, gather its pairs, settle its unit and fill in the way back.

mod layout;
mod roads;
mod straight;
mod time;
mod unit;
mod unknown;

use layout::{Layout, Long, Matrix, Shape};
use roads::{Road, Roads};
use time::Writing;
use unknown::Resolver;

use super::account::{ColumnAccount, TableAccount};
use super::format::Format;
use super::line::Line;
use super::notes::Notes;
use super::number::{Mark, Numbers, duration, is_dash, is_missing};
use super::role::Role;
use super::sheet::Sheet;
use super::sites::Sites;
use super::unit::{Scale, is_among};
use crate::{Distances, Notice};

/// Reads the table for one of [`Role::OF_PAIRS`], in km or in minutes.
pub(super) fn read(
    sheet: &mut Sheet,
    role: Role,
    sites: &Sites,
    format: &Format,
    notes: &mut Notes,
) -> Result<Distances, Notice> {
    let layout = Layout::find(sheet, role, sites, format)?;
    let mark = format.mark(role).or_else(|| mark_shown(sheet, &layout));
    let mut reader = Reader {
        label: &sheet.label,
        resolver: Resolver::new(sites),
        numbers: Numbers::new(mark, sheet.separator()),
        roads: Roads::new(sites.sites.len(), role.noun()),
        writing: matches!(role, Role::Minutes(_)).then(Writing::default),
        is_text: sheet.separator().is_some(),
        notes,
    };
    let mut rows = 0;
    if let Shape::Matrix(matrix) = &layout.shape {
        for title in &matrix.strangers {
            reader.resolver.site(title, layout.row, title);
        }
    }
    for line in sheet.lines_after(layout.row) {
        let line = line?;
        rows += 1;
        if !layout.is_remark(&line, sites) && reader.notes.keep(sheet.ensure_fits(&line, layout.width)).is_some() {
            match &layout.shape {
                Shape::Long(long) => reader.pair(&line, long),
                Shape::Matrix(matrix) => reader.row(&line, matrix),
            }
        }
        if reader.notes.is_full() {
            break;
        }
        reader.roads.ensure_room().map_err(|notice| notice.in_file(&sheet.label))?;
    }
    let Reader { label, resolver, numbers, roads, writing, notes, .. } = reader;
    sheet.remarks.iter().for_each(|remark| notes.warn(remark.clone()));
    numbers.finish(notes);
    resolver.finish(role, format, label, notes)?;
    let sample = roads.sample();
    let scale = match role {
        Role::Minutes(truck) => {
            let settings = (format.unit(role), writing.unwrap_or_default());
            time::settle(sheet, &layout, truck, settings, &sample, &sites.sites, notes)?
        }
        Role::Km(truck) => {
            let settings = (format.unit(role), format.get(role, "distance").is_some());
            unit::settle(sheet, &layout, truck, settings, &sample, &sites.sites, notes)?
        }
        _ => Scale::ONE,
    };
    let distances = roads.finish(scale, matches!(layout.shape, Shape::Matrix(_)), &sites.sites, label, notes)?;
    if let Some(notice) = writing.is_none().then(|| straight::shortcuts(&distances, &sites.sites)).flatten() {
        notes.warn(notice.in_file(label));
    }
    notes.tables.push(account(label, role, &layout, rows, scale));
    Ok(distances)
}

fn account(label: &str, role: Role, layout: &Layout, rows: usize, scale: Scale) -> TableAccount {
    let columns = match &layout.shape {
        Shape::Long(Long { from, to, distance, .. }) => {
            vec![("from", from.title.clone()), ("to", to.title.clone()), (role.noun(), distance.title.clone())]
        }
        Shape::Matrix(Matrix { origin, destinations, .. }) => {
            vec![("from", origin.title.clone()), (role.noun(), format!("a matrix of {} columns", destinations.len()))]
        }
    };
    let unit = ["km", "m", "mi", "min", "s", "h"]
        .into_iter()
        .find(|name| role.measure().stated_in(name).scale() == Some(scale));
    let column = |(field, header): (_, String)| ColumnAccount {
        address: header.clone(),
        header,
        field: Some(field),
        unit: unit.filter(|_| field == role.noun()).map(String::from),
    };
    let columns = columns.into_iter().map(column).collect();
    TableAccount {
        file: label.into(),
        role: role.section(),
        header_row: layout.row,
        rows,
        rows_used: rows,
        columns,
        keys: Vec::new(),
    }
}

/// The decimal mark of the first distance that can be read only one way.
fn mark_shown(sheet: &Sheet, layout: &Layout) -> Option<Mark> {
    let columns = match &layout.shape {
        Shape::Long(long) => vec![long.distance.index],
        Shape::Matrix(matrix) => matrix.destinations.iter().map(|(column, _)| column.index).collect(),
    };
    let shown = |line: Line| columns.iter().map_while(|&column| line.cells.get(column)).find_map(Mark::shown_by);
    sheet.lines_after(layout.row).flatten().find_map(shown)
}

struct Reader<'a> {
    label: &'a str,
    resolver: Resolver<'a>,
    numbers: Numbers,
    roads: Roads,
    /// In a table of times, how they have been written so far.
    writing: Option<Writing>,
    /// Only in text does a row that ends early differ from one whose last cell is empty.
    is_text: bool,
    notes: &'a mut Notes,
}

impl Reader<'_> {
    /// One row of from, to and distance. An empty distance is how GIS tools write that there is no road.
    fn pair(&mut self, line: &Line, long: &Long) {
        let (from, to) = long.ends(line, self.resolver.sites);
        let from = self.resolver.site(from, line.number, &long.from.title);
        let to = self.resolver.site(to, line.number, &long.to.title);
        if let (Some(from), Some(to)) = (from, to) {
            self.add(from, to, line, &long.distance);
        }
    }

    /// One row of a matrix. An empty cell or a dash says nothing, so the other direction may serve.
    fn row(&mut self, line: &Line, matrix: &Matrix) {
        let Some(from) = self.resolver.site(line.text(matrix.origin.index), line.number, &matrix.origin.title) else {
            return;
        };
        for (column, to) in matrix.destinations.iter().take_while(|(column, _)| column.index < line.cells.len()) {
            let text = line.text(column.index);
            let is_blank = text.is_empty() || is_dash(text) || from == *to && text.eq_ignore_ascii_case("x");
            if !is_blank {
                self.resolver.saw(*to);
                self.add(from, *to, line, column);
            }
        }
    }

    fn add(&mut self, from: usize, to: usize, line: &Line, column: &layout::Column) {
        self.resolver.has_pair = true;
        let place = |notice: Notice| notice.in_file(self.label).at_row(line.number).in_column(&column.title);
        let time = self.writing.and_then(|_| duration(line.text(column.index)));
        let length = match line.cells.get(column.index) {
            Some(_) if time.is_some() => Ok(time.unwrap_or_default().0),
            Some(_) if is_no_road(line.text(column.index)) => Ok(f64::INFINITY),
            Some(cell) => self.numbers.amount(cell, place).map_err(|mut notice| {
                notice.cure.push_str("; where there is no road, write NaN");
                notice
            }),
            None if !self.is_text => Ok(f64::INFINITY),
            None => Err(place(Notice::new(
                format!("the row ends before its {}", self.roads.noun),
                "Complete it, or export the file again",
            ))),
        };
        if let Some(length) = self.notes.keep(length) {
            match (&mut self.writing, time) {
                (Some(writing), Some((_, true))) => writing.full_clocks = true,
                (Some(writing), Some((_, false))) => writing.short_clocks = true,
                (Some(writing), None) => writing.numbers |= length > 0.0 && length.is_finite(),
                (None, _) => {}
            }
            self.roads.add(from, Road { to: to as u32, row: line.number as u32, length });
        }
    }
}

fn is_no_road(text: &str) -> bool {
    !text.starts_with(|c: char| c.is_ascii_digit())
        && (text.is_empty() || is_missing(text) || is_among(&text.to_lowercase(), "inf infinity ∞ unreachable"))
}
