//! Workbooks (xlsx, xls and ods) as sheets of cells.

use std::error::Error;
use std::io::{BufReader, Cursor};

use calamine::{CellType, Data, Dimensions, Range, Reader, Sheets};

use super::grid::{Grid, merged_in_ods};
use super::notes::{guarded, listed, quoted};
use super::sheet::Sheet;
use super::soundness;
use crate::Notice;
use crate::names::fold;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

pub(super) struct Workbook {
    label: String,
    sheets: Sheets<Cursor<Vec<u8>>>,
    /// For each sheet of an ods file, its merged ranges.
    merged: Vec<Vec<Dimensions>>,
    used: Vec<String>,
}

impl Workbook {
    /// Whether the content is a workbook's, whatever the file is called.
    pub fn is_one(bytes: &[u8]) -> bool {
        bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
    }

    pub fn open(label: String, bytes: Vec<u8>) -> Result<Self, Notice> {
        let opened = guarded(|| {
            let sound = if bytes.starts_with(ZIP) { soundness::zipped(bytes) } else { soundness::xls(bytes) };
            let sound = sound.map_err(|error| error.to_string())?;
            let merged = zip::ZipArchive::new(Cursor::new(&sound))
                .ok()
                .and_then(|mut archive| merged_in_ods(BufReader::new(archive.by_name("content.xml").ok()?)).ok());
            let sheets = calamine::open_workbook_auto_from_rs(Cursor::new(sound));
            Ok((sheets.map_err(|_| "it is damaged, too large, locked by a password or of another kind")?, merged))
        });
        let (sheets, merged) = opened.map_err(|why| unreadable(&label, &why))?;
        Ok(Self { sheets, merged: merged.unwrap_or_default(), label, used: Vec::new() })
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
        let merged = names.iter().zip(&self.merged).find(|(it, _)| *it == name).map_or(&[][..], |(_, ranges)| ranges);
        let grid = guarded(|| grid(&mut self.sheets, name, merged).map_err(|error| error.to_string()));
        let grid = grid.map_err(|why| unreadable(&label, &why))?;
        let doubt =
            Notice::new("every formula gives 0, as if it was never calculated", "Recalculate it, and save it again");
        let remarks = Vec::from_iter(grid.seems_uncalculated().then(|| doubt.in_file(&label)));
        let mut sheet = Sheet::from_cells(label, name.clone(), grid.lines);
        sheet.remarks = remarks;
        Ok(sheet)
    }
}

fn unreadable(label: &str, why: &str) -> Notice {
    Notice::new(format!("the workbook cannot be read: {why}"), "Save it again, or save its tables as CSV")
        .in_file(label)
}

/// The cells of a sheet. `merged` are its merged ranges, if calamine cannot tell them.
fn grid(sheets: &mut Sheets<Cursor<Vec<u8>>>, name: &str, merged: &[Dimensions]) -> Result<Grid, Box<dyn Error>> {
    let mut grid = Grid::default();
    if let Sheets::Xlsx(book) = sheets {
        // Cell by cell: one stray value in a far corner would make the whole range too large for memory.
        let mut cells = match book.worksheet_cells_reader(name) {
            Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(grid),
            cells => cells?,
        };
        while let Some(cell) = cells.next_cell_with_formula_metadata()? {
            grid.put(cell.pos, &cell.value.into(), cell.formula.is_some())?;
        }
    } else {
        let (values, formulas) = (sheets.worksheet_range(name)?, sheets.worksheet_formula(name).unwrap_or_default());
        let mut places: Vec<(u32, u32)> = places(&values).chain(places(&formulas)).collect();
        places.sort_unstable();
        places.dedup();
        for place in places {
            let is_formula = formulas.get_value(place).is_some_and(|formula| !formula.is_empty());
            // Only in ods does a formula with no value differ from one that gives an empty text.
            let is_formula = is_formula && matches!(sheets, Sheets::Ods(_));
            grid.put(place, values.get_value(place).unwrap_or(&Data::Empty), is_formula)?;
        }
    }
    let merged = match sheets {
        Sheets::Xlsx(book) => book.merge_cells_by_sheet_name(name)?,
        Sheets::Xls(book) => book.merge_cells_by_sheet_name(name)?,
        _ => merged.to_vec(),
    };
    merged.into_iter().try_for_each(|range| grid.merge(range))?;
    Ok(grid)
}

/// The row and column of each cell that holds anything.
fn places<T: CellType>(range: &Range<T>) -> impl Iterator<Item = (u32, u32)> {
    let (top, left) = range.start().unwrap_or_default();
    range.used_cells().map(move |(row, column, _)| (top + row as u32, left + column as u32))
}
