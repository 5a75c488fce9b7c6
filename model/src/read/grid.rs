//! The cells of one sheet of a workbook, as a spreadsheet shows them: merged cells repeat their value.

use std::io::BufRead;

use calamine::{Data, Dimensions};
use quick_xml::events::{BytesStart, Event};

use super::line::{Cell, DATE, Line, MOST_CELLS, UNCALCULATED};

/// Rows, filled from the top down.
#[derive(Default)]
pub(super) struct Grid {
    pub lines: Vec<Line<'static>>,
    cells: usize,
    /// How many formulas give 0, and how many anything else.
    formulas: [usize; 2],
}

impl Grid {
    pub fn put(&mut self, (row, column): (u32, u32), value: &Data, is_formula: bool) -> Result<(), String> {
        let text = match value {
            Data::Empty if is_formula => UNCALCULATED.to_owned(),
            Data::Empty => return Ok(()),
            Data::DateTime(time) if time.is_duration() || (0.0..1.0).contains(&time.as_f64()) => {
                let seconds = (time.as_f64() * 86_400.0).round() as u64;
                format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
            }
            // In ods a time is written as `PT01H05M30S`.
            Data::DurationIso(time) => time.trim_matches(['P', 'T', 'S']).replace(['H', 'M'], ":"),
            // A spreadsheet turns 12.5 into the 12th of May unasked, and the day's serial number is no tonnage.
            Data::DateTime(time) => {
                let (year, month, day, ..) = time.to_ymd_hms_milli();
                format!("{DATE}{year}-{month:02}-{day:02}")
            }
            value => value.to_string(),
        };
        self.formulas[usize::from(text != "0")] += usize::from(is_formula);
        let number = row as usize + 1;
        if self.lines.last().is_none_or(|line| line.number != number) {
            self.lines.push(Line::new(number, Vec::new()));
        }
        self.set(self.lines.len() - 1, column as usize, Cell::new(text, matches!(value, Data::Int(_) | Data::Float(_))))
    }

    fn set(&mut self, line: usize, column: usize, cell: Cell<'static>) -> Result<(), String> {
        let cells = &mut self.lines[line].cells;
        // A repeated value counts by its size, or one long text merged over many cells could fill the memory.
        self.cells += (column + 1).saturating_sub(cells.len()).max(1);
        self.cells += if cell.is_merged { cell.text.len() / size_of::<Cell>() } else { 0 };
        if self.cells > MOST_CELLS {
            return Err(format!("the sheet has over {MOST_CELLS} cells"));
        }
        cells.resize(cells.len().max(column + 1), Cell::default());
        cells[column] = cell;
        Ok(())
    }

    /// Repeats the first cell of a merged range in the others. A title or a note, alone in its row, stays one cell.
    pub fn merge(&mut self, Dimensions { start, end }: Dimensions) -> Result<(), String> {
        let place = |row: u32| self.lines.partition_point(|line| line.number <= row as usize);
        let (first, past) = (place(start.0), place(end.0.saturating_add(1)));
        let line = self.lines.get(first).filter(|line| line.number == start.0 as usize + 1);
        let Some(line) = line.filter(|line| line.filled().nth(1).is_some()) else { return Ok(()) };
        let Some(cell) = line.cells.get(start.1 as usize).cloned() else { return Ok(()) };
        let others =
            (first..past).flat_map(|line| (start.1..=end.1).map(move |column| (line, column as usize))).skip(1);
        others
            .into_iter()
            .try_for_each(|(line, column)| self.set(line, column, Cell { is_merged: true, ..cell.clone() }))
    }

    /// Programs that write a workbook without calculating it store 0 for every formula.
    pub fn seems_uncalculated(&self) -> bool {
        self.formulas[0] >= 2 && self.formulas[1] == 0
    }
}

/// The merged ranges in the `content.xml` of an ods file, for each sheet in order. calamine does not give them.
pub(super) fn merged_in_ods(content: impl BufRead) -> Result<Vec<Vec<Dimensions>>, quick_xml::Error> {
    let count = |element: &BytesStart, name: &str| {
        element.try_get_attribute(name).ok().flatten().and_then(|it| it.value.parse::<u32>().ok()).unwrap_or(1).max(1)
    };
    let (mut xml, mut buffer, mut sheets) = (quick_xml::Reader::from_reader(content), Vec::new(), Vec::new());
    let (mut row, mut next_row, mut column) = (0_u32, 0_u32, 0_u32);
    loop {
        buffer.clear();
        let element = match xml.read_event_into(&mut buffer)? {
            Event::Start(element) | Event::Empty(element) => element,
            Event::Eof => return Ok(sheets),
            _ => continue,
        };
        match element.name().0 {
            "table:table" => {
                sheets.push(Vec::new());
                next_row = 0;
            }
            "table:table-row" => {
                (row, column) = (next_row, 0);
                next_row = row.saturating_add(count(&element, "table:number-rows-repeated"));
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let (down, across) =
                    (count(&element, "table:number-rows-spanned"), count(&element, "table:number-columns-spanned"));
                if let Some(ranges) = sheets.last_mut().filter(|_| down > 1 || across > 1) {
                    ranges.push(Dimensions::new(
                        (row, column),
                        (row.saturating_add(down - 1), column.saturating_add(across - 1)),
                    ));
                }
                column = column.saturating_add(count(&element, "table:number-columns-repeated"));
            }
            _ => {}
        }
    }
}
