//! Workbooks (xlsx, xls and ods) as sheets of cells.

use std::io::Cursor;

use calamine::{Data, Reader, Sheets};

use super::notes::{guarded, listed, quoted};
use super::sheet::{Cell, Line, Sheet};
use super::soundness;
use crate::Notice;
use crate::names::fold;

/// The most cells in a sheet.
const MOST_CELLS: usize = 20_000_000;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

pub(super) struct Workbook {
    label: String,
    sheets: Sheets<Cursor<Vec<u8>>>,
    used: Vec<String>,
}

impl Workbook {
    /// Whether the content is a workbook's, whatever the file is called.
    pub fn is_one(bytes: &[u8]) -> bool {
        bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
    }

    pub fn open(label: String, bytes: Vec<u8>) -> Result<Self, Notice> {
        let sheets = guarded(|| {
            let sound = if bytes.starts_with(ZIP) { soundness::zipped(bytes) } else { soundness::xls(bytes) };
            calamine::open_workbook_auto_from_rs(Cursor::new(sound.map_err(|error| error.to_string())?))
                .map_err(|_| "it is damaged, too large, locked by a password or of another kind".into())
        });
        Ok(Self { sheets: sheets.map_err(|why| unreadable(&label, &why))?, label, used: Vec::new() })
    }

    pub fn label(&self) -> &str {
        &self.label
    }

    pub fn names(&self) -> Vec<String> {
        self.sheets.sheet_names()
    }

    pub fn mark_used(&mut self, sheet: &Sheet) {
        self.used.push(sheet.name.clone());
    }

    /// The names of the sheets that hold anything and were not marked as used.
    pub fn unused(&mut self) -> Vec<String> {
        let mut names = self.names();
        names.retain(|name| !self.used.contains(name) && !self.sheet(name).is_ok_and(|sheet| sheet.head().is_empty()));
        names
    }

    /// The sheet of this name, in any case.
    pub fn sheet(&mut self, name: &str) -> Result<Sheet<'static>, Notice> {
        let names = self.names();
        let exact = names.iter().find(|known| *known == name);
        let Some(name) = exact.or_else(|| names.iter().find(|known| fold(known) == fold(name))) else {
            let cure = format!("Name one of {}", listed(&names));
            return Err(Notice::new(format!("there is no sheet {}", quoted(name)), cure).in_file(&self.label));
        };
        let label = format!("{}, sheet {}", self.label, quoted(name));
        let lines = guarded(|| lines(&mut self.sheets, name)).map_err(|why| unreadable(&label, &why))?;
        Ok(Sheet::from_cells(label, name.clone(), lines))
    }
}

fn unreadable(label: &str, why: &str) -> Notice {
    Notice::new(format!("the workbook cannot be read: {why}"), "Save it again, or save its tables as CSV")
        .in_file(label)
}

fn lines(sheets: &mut Sheets<Cursor<Vec<u8>>>, name: &str) -> Result<Vec<Line<'static>>, String> {
    let mut grid = Grid::default();
    if let Sheets::Xlsx(book) = sheets {
        // Cell by cell: one stray value in a far corner would make the whole range too large for memory.
        let mut cells = match book.worksheet_cells_reader(name) {
            Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(Vec::new()),
            cells => cells.map_err(|error| error.to_string())?,
        };
        while let Some(cell) = cells.next_cell().map_err(|error| error.to_string())? {
            let (row, column) = cell.get_position();
            grid.put(row as usize, column as usize, &cell.get_value().clone().into())?;
        }
    } else {
        let range = sheets.worksheet_range(name).map_err(|error| error.to_string())?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            grid.put(top as usize + row, left as usize + column, value)?;
        }
    }
    Ok(grid.lines)
}

/// Rows, filled from the top down.
#[derive(Default)]
struct Grid {
    lines: Vec<Line<'static>>,
    cells: usize,
}

impl Grid {
    fn put(&mut self, row: usize, column: usize, value: &Data) -> Result<(), String> {
        let text = match value {
            Data::Empty => return Ok(()),
            // A spreadsheet turns 12.5 into the 12th of May unasked, and the day's serial number is no tonnage.
            Data::DateTime(_) => "a date".to_owned(),
            value => value.to_string(),
        };
        let mut line =
            (self.lines.pop_if(|line| line.number == row + 1)).unwrap_or(Line { number: row + 1, cells: Vec::new() });
        let width = line.cells.len().max(column + 1);
        self.cells += width - line.cells.len();
        if self.cells > MOST_CELLS {
            return Err(format!("the sheet has over {MOST_CELLS} cells"));
        }
        line.cells.resize(width, Cell::default());
        line.cells[column] = Cell { text: text.into(), is_number: matches!(value, Data::Int(_) | Data::Float(_)) };
        self.lines.push(line);
        Ok(())
    }
}
