//! Opening each kind of file, whatever holds it, and keeping the record of one reading.

use std::borrow::Cow;
use std::path::PathBuf;

use super::file::File;
use super::format::Format;
use super::geometry::Geometry;
use super::gis::{Layer, dbase, geojson, geopackage, kml, shapes};
use super::notes::{Notes, flag, listed};
use super::role::Role;
use super::settings::Settings;
use super::sheet::Sheet;
use super::unit::is_among;
use super::workbook::Workbook;
use super::{sites, text, zipped};
use crate::Notice;

/// A file of tables.
pub(super) enum Tables<'a> {
    One(Sheet<'a>),
    Workbook(Box<Workbook>),
}

/// What one reading has learnt so far.
#[derive(Default)]
pub(super) struct Opener<'a> {
    pub format: Format<'a>,
    pub notes: Notes,
    /// Every file read from disk.
    pub files: Vec<PathBuf>,
    /// The sheets of the workbook that was opened last.
    pub sheets: Vec<String>,
}

impl<'a> Opener<'a> {
    fn bytes(&mut self, file: &File<'a>, role: Role) -> Result<Cow<'a, [u8]>, Notice> {
        let most_mb = match role {
            Role::Scenario => 1,
            Role::Sites | Role::Join | Role::Facilities | Role::Boundaries => 100,
            Role::Km(_) | Role::Minutes(_) | Role::Roads => 1000,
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
        let (label, name) = (file.label(), file.stem().into_owned());
        let bytes = self.bytes(file, role)?;
        let layer = if is_among(&file.extension(), "zip kmz shz") {
            let wanted = self.format.get(role, "sheet");
            return self.tables(&zipped::member(file, bytes.into_owned(), wanted, |it| how_to_choose(role, it))?, role);
        } else if is_among(&file.extension(), "gz 7z rar tar") {
            Err(Notice::new("this kind of archive is not read", "Unpack it"))
        } else if is_among(&file.extension(), "gml fgb parquet pdf") {
            Err(Notice::new("this kind of file is not read", "Export it as CSV, GeoJSON or GeoPackage"))
        } else if file.extension() == "kml" {
            let code_page = self.format.code_page(role).or_else(|| kml::code_page(&bytes));
            kml::read(&text::decode(bytes, code_page, &label, &mut self.notes)?, &label, &mut self.notes)
        } else if Workbook::is_one(&bytes) {
            let book = Workbook::open(label, bytes.into_owned())?;
            self.sheets = book.names();
            return Ok(Tables::Workbook(Box::new(book)));
        } else if geopackage::is_one(&bytes) {
            self.geopackage(bytes.into_owned(), file, role)
        } else if file.extension() == "shp" {
            self.shapefile(&bytes, file, role)
        } else if file.extension() == "dbf" {
            self.attributes(file, None, role)
        } else {
            let text = self.decode(bytes, file, role)?;
            if role != Role::Boundaries && file.extension() != "geojson" && !geojson::is_json(&text) {
                return Ok(Tables::One(Sheet::from_text(label, name, text)));
            }
            geojson::read(&text)
        };
        let sheet = layer.and_then(|layer| layer.into_sheet(label.clone(), name, self.format.crs.as_ref()));
        sheet.map(Tables::One).map_err(|notice| notice.in_file(label))
    }

    fn geopackage(&mut self, mut bytes: Vec<u8>, file: &File<'a>, role: Role) -> Result<Layer, Notice> {
        let mut beside = |suffix: &str| {
            let other = file.beside(&format!("{}-{suffix}", file.path.file_name().unwrap_or_default().display()));
            if other.exists() { self.bytes(&other, role) } else { Ok(Cow::default()) }
        };
        geopackage::bring_up_to_date(&mut bytes, &beside("wal")?, &beside("journal")?)?;
        geopackage::read(&bytes, self.format.get(role, "sheet"), |layer| how_to_choose(role, layer))
    }

    fn shapefile(&mut self, shp: &[u8], file: &File<'a>, role: Role) -> Result<Layer, Notice> {
        let geometries = shapes::read(shp)?;
        let lack = || Notice::new("its attributes are missing", "Keep its .dbf file beside it");
        let mut layer =
            match file.companion("dbf").ok_or_else(lack).and_then(|dbf| self.attributes(&dbf, Some(&geometries), role))
            {
                // Names only label the map, so the areas are drawn without them.
                Err(_) if role == Role::Boundaries => shapes::bare(geometries),
                layer => layer?,
            };
        if let Some(prj) = file.companion("prj") {
            layer.crs = shapes::projection(&self.bytes(&prj, role)?)?;
        }
        Ok(layer)
    }

    fn attributes(&mut self, dbf: &File<'a>, geometries: Option<&[Geometry]>, role: Role) -> Result<Layer, Notice> {
        let cpg = dbf.companion("cpg").map(|cpg| self.bytes(&cpg, role)).transpose()?;
        let (bytes, mut unheard) = (self.bytes(dbf, role)?, Notes::default());
        let notes = if role == Role::Boundaries { &mut unheard } else { &mut self.notes };
        dbase::read(&bytes, geometries, |values| {
            let code_page = match self.format.code_page(role) {
                None if str::from_utf8(&values).is_err() => dbase::code_page(&bytes, cpg.as_deref())?,
                given => given,
            };
            text::decode(values.into(), code_page, &dbf.label(), notes)
        })
    }

    /// The table in a file that has one job.
    pub fn table(&mut self, file: &File<'a>, role: Role) -> Result<Sheet<'a>, Notice> {
        match self.tables(file, role)? {
            Tables::One(sheet) => Ok(sheet),
            Tables::Workbook(mut book) => self.required_sheet(&mut book, role),
        }
    }

    /// The table in a file that is no part of a region: the first sheet, if it is a workbook.
    pub fn first_table(&mut self, file: &File<'a>) -> Result<Sheet<'a>, Notice> {
        match self.tables(file, Role::Sites)? {
            Tables::One(sheet) => Ok(sheet),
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
        let longest = sheets.iter().rev().max_by_key(|sheet| sheet.head().len()).map(|sheet| sheet.name.clone());
        if role == self.format.subject.into() && sheets.len() > 1 {
            sheets.retain(|sheet| sites::has_header(sheet, &self.format));
        }
        let example = sheets.first().map(|sheet| sheet.name.clone()).or(longest).unwrap_or_default();
        <[Sheet; 1]>::try_from(sheets).map(|[sheet]| sheet).map_err(|_| {
            let message =
                format!("it is not clear which of the sheets {} is for {}", listed(book.names()), role.section());
            Notice::new(message, how_to_choose(role, &example)).in_file(book.label())
        })
    }
}

/// The cure for a file with several sheets or layers.
fn how_to_choose(role: Role, example: &str) -> String {
    match role {
        Role::Sites => format!("Choose one, as in {}", flag("sheet", example)),
        Role::Join => format!("Choose one, as in {}", flag("join-sheet", example)),
        Role::Facilities => format!("Choose one, as in {}", flag("facilities-sheet", example)),
        _ => format!("Name one in scenario.toml under [{}], as in sheet = \"{example}\"", role.section()),
    }
}
