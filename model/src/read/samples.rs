//! Each table's headers, values and first rows, for a form to show and to choose from, even where the reading fails.

use std::collections::HashMap;

use serde::Serialize;

use super::field::Field;
use super::file::File;
use super::format::Format;
use super::line::{DATE, Line};
use super::notes::Notes;
use super::opener::Opener;
use super::role::Role;
use super::sheet::Sheet;
use super::sites::{self, Columns};
use super::source::{Reading, Source};
use super::table::{Column, Condition, Table};
use crate::Notice;

const MOST_ROWS: usize = 60;
const MOST_COLUMNS: usize = 200;
/// Of a table of distances, which may have thousands.
const MOST_COLUMNS_OF_PAIRS: usize = 20;
/// A column with more different values than this has no list of them.
const MOST_VALUES: usize = 1000;
const MOST_LETTERS: usize = 200;

/// A table as it is split into cells. Only its file and sheets are known if it cannot be opened.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Sample {
    /// Its section in `scenario.toml`, as in [`TableAccount::role`](super::TableAccount::role).
    pub role: &'static str,
    /// The file.
    pub file: String,
    /// How notices and accounts name it, with its sheet.
    pub label: String,
    /// The sheets to choose from, if it is in a workbook.
    pub sheets: Vec<String>,
    /// What its columns can be read as.
    pub fields: Vec<&'static str>,
    /// Its columns.
    pub columns: Vec<SampleColumn>,
    /// The first rows that are selected, each with its number.
    pub rows: Vec<(usize, Vec<String>)>,
    /// How many rows are selected, and how many there are. A table of distances is not counted.
    pub count: Option<[usize; 2]>,
}

/// A column of a [`Sample`].
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct SampleColumn {
    /// As the file has it, or else its position.
    pub header: String,
    /// What a setting must say to mean it.
    pub address: String,
    /// What its header, or a setting, says that it is.
    pub field: Option<&'static str>,
    /// Its different values in all the rows, each with how many have it, unless they are too many.
    pub values: Option<Vec<(String, usize)>>,
}

impl Source {
    /// A sample of each table that has a job: the sites, the table joined to them, the facilities and the distances.
    pub fn samples(&self) -> Vec<Sample> {
        let Ok(mut reading) = Reading::new(self) else { return Vec::new() };
        let mut settings = reading.settings().ok().flatten();
        let mut opened = Vec::new();
        if let Ok(file) = reading.sites_file() {
            let sheet = reading.sites_sheet(&file, &mut settings);
            opened.push(Opened::new(Role::Sites, &file, sheet, &mut reading.opener));
        }
        opened
            .extend(reading.opener.format.file(Role::Join).map(|it| Opened::of(Role::Join, &it, &mut reading.opener)));
        let mut samples = with_named_columns(opened, &reading.opener.format, Role::Sites);
        for format in reading.opener.format.of_each_facilities().unwrap_or_default() {
            let Some(file) = format.file(Role::Facilities).or_else(|| reading.sites_file().ok()) else { continue };
            let mut opener = Opener { format, ..Opener::default() };
            let opened = Opened::of(Role::Facilities, &file, &mut opener);
            samples.extend(with_named_columns(vec![opened], &opener.format, Role::Facilities));
        }
        for role in Role::OF_PAIRS {
            let file = reading.file(role).ok().flatten();
            samples.extend(file.map(|file| Opened::of(role, &file, &mut reading.opener).of_pairs()));
        }
        samples
    }
}

/// A sample with no cells yet, and the sheet that has them.
struct Opened<'a> {
    sample: Sample,
    sheet: Option<Sheet<'a>>,
}

impl<'a> Opened<'a> {
    fn of(role: Role, file: &File<'a>, opener: &mut Opener<'a>) -> Self {
        Self::new(role, file, opener.table(file, role), opener)
    }

    fn new(role: Role, file: &File, sheet: Result<Sheet<'a>, Notice>, opener: &mut Opener) -> Self {
        let sheet = sheet.ok();
        let label = sheet.as_ref().map_or_else(|| file.label(), |sheet| sheet.label.clone());
        let sheets = std::mem::take(&mut opener.sheets);
        Self { sample: Sample { role: role.section(), file: file.label(), label, sheets, ..Sample::default() }, sheet }
    }

    fn of_pairs(self) -> Sample {
        let Self { mut sample, sheet } = self;
        let head = sheet.as_ref().map(Sheet::head).unwrap_or_default();
        let Some((header, rows)) = head.split_first() else { return sample };
        let width = head.iter().map(|line| line.cells.len()).max().unwrap_or(0).min(MOST_COLUMNS_OF_PAIRS);
        let column = |at| SampleColumn { header: shown(header, at), address: shown(header, at), ..Default::default() };
        sample.columns = (0..width).map(column).collect();
        let row = |line: &Line| (line.number, (0..width).map(|at| shown(line, at)).collect());
        sample.rows = rows.iter().take(MOST_ROWS).map(row).collect();
        sample
    }
}

/// Samples of a table, and of any that is joined to it, under the `where` of a `role`.
fn with_named_columns(mut opened: Vec<Opened>, format: &Format, role: Role) -> Vec<Sample> {
    // Only the first rows are made a table, since the whole may be too large until some rows are chosen.
    let top = |opened: &mut Opened| {
        let sheet = opened.sheet.as_mut()?;
        sites::start(sheet, format).ok().map(|start| (sheet.top(), start))
    };
    let tops: Vec<_> = opened.iter_mut().map_while(top).collect();
    let mut tables: Vec<Table> = Vec::new();
    for (sheet, start) in &tops {
        let Ok(table) = Table::read(sheet, *start, format, tables.first(), &[], &mut Notes::default()) else { break };
        tables.push(table);
    }
    if !tables.is_empty() {
        let found = Columns::find(&Vec::from_iter(&tables), format, &mut Notes::default());
        let mut conditions = Condition::all(format.list(role, "where"));
        for (Opened { sample, sheet }, table) in opened.iter_mut().zip(&tables) {
            let own: Vec<_> = conditions.extract_if(.., |it| it.column(&table.columns).is_some()).collect();
            sample.fields = format.subject.fields().map(Field::name).collect();
            sheet.iter().for_each(|sheet| fill(sample, sheet, table, &own, &found));
        }
    }
    opened.into_iter().map(|opened| opened.sample).collect()
}

fn fill(sample: &mut Sample, sheet: &Sheet, table: &Table, conditions: &[Condition], found: &Columns) {
    let columns: Vec<&Column> = table.columns.iter().filter(|column| column.exists()).take(MOST_COLUMNS).collect();
    let tests: Vec<_> = conditions.iter().filter_map(|it| Some((it, it.column(&table.columns)?.index))).collect();
    let mut tallies = vec![HashMap::<String, usize>::new(); columns.len()];
    let mut count = [0, 0];
    for line in sheet.lines_after(table.origin.last_row).flatten() {
        for (column, tally) in columns.iter().zip(&mut tallies).filter(|(_, tally)| tally.len() <= MOST_VALUES) {
            let text = plain(&line, column.index);
            match tally.get_mut(text) {
                Some(rows) => *rows += 1,
                None => drop(tally.insert(text.to_owned(), 1)),
            }
        }
        let is_selected = tests.iter().all(|(condition, at)| condition.holds(line.text(*at)));
        count = [count[0] + usize::from(is_selected), count[1] + 1];
        if is_selected && sample.rows.len() < MOST_ROWS {
            sample.rows.push((line.number, columns.iter().map(|column| shown(&line, column.index)).collect()));
        }
    }
    let column = |(column, tally): (&Column, HashMap<String, usize>)| {
        let is_short = tally.len() <= MOST_VALUES && tally.keys().all(|text| text.len() <= MOST_LETTERS);
        let mut values = Vec::from_iter(tally);
        values.sort();
        SampleColumn {
            header: column.label().to_owned(),
            address: column.address.clone(),
            field: found.field_of(column).map(Field::name),
            values: is_short.then_some(values),
        }
    };
    sample.columns = columns.into_iter().zip(tallies).map(column).collect();
    sample.count = Some(count);
}

fn plain<'l>(line: &'l Line, column: usize) -> &'l str {
    let text = line.text(column);
    text.strip_prefix(DATE).unwrap_or(text)
}

fn shown(line: &Line, column: usize) -> String {
    plain(line, column).chars().take(MOST_LETTERS).collect()
}
