//! Opening each kind of file, whatever holds it, and keeping the record of one reading.

use std::borrow::Cow;
use std::path::PathBuf;

use super::file::File;
use super::format::{Format, Role};
use super::notes::{Notes, listed};
use super::settings::Settings;
use super::sheet::Sheet;
use super::workbook::Workbook;
use super::{boundaries, shapes, sites, text};
use crate::{Boundary, Notice};

/// A file of tables.
pub(super) enum Tables<'a> {
    Text(Sheet<'a>),
    Workbook(Box<Workbook>),
}

/// What one reading has learnt so far.
#[derive(Default)]
pub(super) struct Opener<'a> {
    pub format: Format<'a>,
    pub notes: Notes,
    /// Every file read from disk.
    pub files: Vec<PathBuf>,
}

impl<'a> Opener<'a> {
    fn bytes(&mut self, file: &File<'a>, role: Role) -> Result<Cow<'a, [u8]>, Notice> {
        let most_mb = match role {
            Role::Scenario => 1,
            Role::Sites | Role::Boundaries => 100,
            Role::Collection | Role::Transfer => 1000,
        };
        if file.is_on_disk() && !self.files.contains(&file.path) {
            self.files.push(file.path.clone());
        }
        file.read(most_mb)
    }

    fn decode(&mut self, bytes: Cow<'a, [u8]>, file: &File, role: Role) -> Result<Cow<'a, str>, Notice> {
        text::decode(bytes, self.format.code_page(role), &file.label(), &mut self.notes)
    }

    fn text(&mut self, file: &File<'a>, role: Role) -> Result<Cow<'a, str>, Notice> {
        let bytes = self.bytes(file, role)?;
        self.decode(bytes, file, role)
    }

    /// Reads a scenario file, and takes up what it says about the other files.
    pub fn settings(&mut self, file: &File<'a>) -> Result<Settings, Notice> {
        let text = self.text(file, Role::Scenario)?;
        let settings = Settings::from_toml(file.label(), &text, &mut self.notes);
        self.adopt(settings, file)
    }

    /// Takes up what the settings held in `origin` say about the other files.
    pub fn adopt(&mut self, settings: Settings, origin: &File<'a>) -> Result<Settings, Notice> {
        settings.ensure_version()?;
        self.format.begin(Some(origin.clone()));
        settings.fill_format(&mut self.format, &mut self.notes);
        Ok(settings)
    }

    pub fn tables(&mut self, file: &File<'a>, role: Role) -> Result<Tables<'a>, Notice> {
        let bytes = self.bytes(file, role)?;
        if Workbook::is_one(&bytes) {
            return Ok(Tables::Workbook(Box::new(Workbook::open(file.label(), bytes.into_owned())?)));
        }
        let text = self.decode(bytes, file, role)?;
        Ok(Tables::Text(Sheet::from_text(file.label(), file.stem().into_owned(), text)))
    }

    /// The table in a file that has one job.
    pub fn table(&mut self, file: &File<'a>, role: Role) -> Result<Sheet<'a>, Notice> {
        match self.tables(file, role)? {
            Tables::Text(sheet) => Ok(sheet),
            Tables::Workbook(mut book) => self.required_sheet(&mut book, role),
        }
    }

    /// The table in a file that is no part of a region: the first sheet, if it is a workbook.
    pub fn first_table(&mut self, file: &File<'a>) -> Result<Sheet<'a>, Notice> {
        match self.tables(file, Role::Sites)? {
            Tables::Text(sheet) => Ok(sheet),
            Tables::Workbook(mut book) => book.sheet(&book.names().into_iter().next().unwrap_or_default()),
        }
    }

    /// The sheet that the settings choose for a job, or that is named for it.
    pub fn named_sheet(&self, book: &mut Workbook, role: Role) -> Result<Option<Sheet<'static>>, Notice> {
        let name = match self.format.get(role, "sheet") {
            Some(name) => Some(name.to_owned()),
            None => role.choose(book.names(), String::clone, String::clone).map_err(|it| it.in_file(book.label()))?,
        };
        name.map(|name| book.sheet(&name)).transpose()
    }

    /// As [`Self::named_sheet`], or else the only sheet that could do the job.
    pub fn required_sheet(&self, book: &mut Workbook, role: Role) -> Result<Sheet<'static>, Notice> {
        if let Some(sheet) = self.named_sheet(book, role)? {
            return Ok(sheet);
        }
        let sheets: Result<Vec<Sheet>, Notice> = book.names().iter().map(|name| book.sheet(name)).collect();
        let mut sheets = sheets?;
        sheets.retain(|sheet| !sheet.head().is_empty());
        if role == Role::Sites && sheets.len() > 1 {
            sheets.retain(|sheet| sites::has_header(sheet, &self.format));
        }
        <[Sheet; 1]>::try_from(sheets).map(|[sheet]| sheet).map_err(|_| {
            let section = role.section();
            let message = format!("it is not clear which of the sheets {} is for {section}", listed(book.names()));
            let cure =
                format!("Call it \"{section}\", or name it in scenario.toml under [{section}], as sheet = \"…\"");
            Notice::new(message, cure).in_file(book.label())
        })
    }

    /// The areas in a GeoJSON file or a shapefile.
    pub fn boundaries(&mut self, file: &File<'a>) -> Result<Vec<Boundary>, Notice> {
        let areas = if file.extension() == "shp" {
            let shp = self.bytes(file, Role::Boundaries)?;
            let mut part =
                |extension| file.companion(extension).map(|it| self.bytes(&it, Role::Boundaries)).transpose();
            let (prj, dbf, cpg) = (part("prj")?, part("dbf")?, part("cpg")?);
            shapes::read(&shapes::Parts { shp: &shp, prj: prj.as_deref(), dbf: dbf.as_deref(), cpg: cpg.as_deref() })
        } else {
            boundaries::from_geojson(&self.text(file, Role::Boundaries)?)
        };
        areas.map_err(|notice| notice.in_file(file.label()))
    }
}
