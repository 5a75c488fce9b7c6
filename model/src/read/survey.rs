//! What a form needs to know of a region's files, whether or not they can be read: which does which job, and which might.

use std::path::PathBuf;

use serde::Serialize;

use super::file::File;
use super::folder::suits;
use super::header::Header;
use super::line::Line;
use super::opener::{Opener, Tables};
use super::role::Role;
use super::sheet::Sheet;
use super::sites::has_header;
use super::source::{Reading, Source};
use super::unit::is_among;
use super::unread::lists_facilities;
use crate::Truck;

/// The files that a reading would use, and the settings that they hold.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Inventory {
    /// Each file that has a job, whether or not it exists.
    pub jobs: Vec<Job>,
    /// Those of them that are on disk, with the files that go with them, such as a shapefile's attributes.
    pub files: Vec<PathBuf>,
    /// Each value in the file or sheet of settings, under the name of its flag.
    pub filed: Vec<(String, String)>,
}

/// A file and what it is for.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Job {
    /// The setting that names such a file, such as `join` or `sites.file`.
    pub flag: &'static str,
    /// The file.
    pub path: PathBuf,
}

/// What a file looks like. Of those that could list the towns, the likelier is the lesser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Likeness {
    /// It is for the job of this setting.
    Job(&'static str),
    /// A table or layer with names and tonnages.
    Towns,
    /// Any other table.
    Table,
    /// Any other GIS layer.
    Layer,
    /// A file that only goes with another, or that is not read.
    Other,
}

const LAYERS: &str = "geojson json shp gpkg kml kmz zip shz";

impl Source {
    /// Finds the files, and reads only the settings. It gives as much as it can, and leaves any fault to [`Self::read`].
    pub fn inventory(&self) -> Inventory {
        let Ok(mut reading) = Reading::new(self) else { return Inventory::default() };
        let mut settings = reading.settings().ok().flatten();
        let sites = reading.sites_file().ok();
        if let Some(book) = sites.as_ref().filter(|it| is_among(&it.extension(), "xlsx xlsm xlsb xls ods")) {
            drop(reading.sites_sheet(book, &mut settings));
        }

        let mut jobs = reading.opener.format.named_files();
        let found = [Role::Boundaries].into_iter().chain(Role::OF_PAIRS);
        let found = found.filter_map(|role| Some((role, reading.file(role).ok()??)));
        let extract = reading.folder.extracts().into_iter().next().map(|file| (Role::Roads, file));
        for (role, file) in sites.map(|file| (Role::Sites, file)).into_iter().chain(found).chain(extract) {
            jobs.extend(jobs.iter().all(|(flag, _)| *flag != role.flag()).then_some((role.flag(), file)));
        }
        jobs.extend(reading.settings_files().unwrap_or_default().into_iter().map(|file| (Role::Scenario.flag(), file)));

        let mut files = Vec::new();
        for file in jobs.iter().flat_map(|(_, file)| with_companions(file)).filter(File::is_on_disk) {
            files.extend((!files.contains(&file.path)).then_some(file.path));
        }
        Inventory {
            jobs: jobs.into_iter().map(|(flag, file)| Job { flag, path: file.path }).collect(),
            files,
            filed: settings.map(|settings| settings.pairs()).unwrap_or_default(),
        }
    }

    /// What the file of this `name` in the region's folder looks like, by that name and by its first rows.
    pub fn likeness(&self, name: &str) -> Likeness {
        let Ok(reading) = Reading::new(self) else { return Likeness::Other };
        let Some(file) = reading.folder.files.iter().find(|file| file.path.ends_with(name)) else {
            return Likeness::Other;
        };
        let extension = file.extension();
        let is_layer = is_among(&extension, LAYERS);
        let is_called = |role: &Role| {
            let fits = if *role == Role::Boundaries { is_layer } else { !is_layer };
            fits && role.choose(vec![file.stem()], ToString::to_string, ToString::to_string) != Ok(None)
        };
        // "transfer_minutes" is no table of km, though it starts as one does.
        let mut by_name = Role::OF_PAIRS.into_iter().rev().chain([Role::Boundaries]).filter(is_called);
        match () {
            () if extension == "toml" => Likeness::Job(Role::Scenario.flag()),
            () if extension == "pbf" => Likeness::Job(Role::Roads.flag()),
            () if !is_layer && !suits(file, Role::Sites) => Likeness::Other,
            () if lists_facilities(file) => Likeness::Job(Role::Facilities.flag()),
            () => by_name.next().map_or_else(|| by_content(file, is_layer), |role| Likeness::Job(role.flag())),
        }
    }
}

fn by_content(file: &File, is_layer: bool) -> Likeness {
    let mut opener = Opener::default();
    let sheets: Vec<Sheet> = match opener.tables(file, Role::Sites) {
        Ok(Tables::One(sheet)) => vec![sheet],
        Ok(Tables::Workbook(mut book)) => book.names().iter().filter_map(|name| book.sheet(name).ok()).collect(),
        Err(_) => Vec::new(),
    };
    let has_geometry = |sheet: &Sheet| sheet.head().iter().any(|line| line.geometry.is_some());
    match &sheets[..] {
        sheets if sheets.iter().any(|sheet| has_header(sheet, &opener.format)) => Likeness::Towns,
        [only] if has_geometry(only) => Likeness::Layer,
        [only] if lists_pairs(only) => Likeness::Job(Role::Km(Truck::Collection).flag()),
        [] if is_layer => Likeness::Layer,
        _ => Likeness::Table,
    }
}

/// Whether a table has columns for an origin and a destination, or the same names along its top and down its side.
fn lists_pairs(sheet: &Sheet) -> bool {
    let [header, rows @ ..] = &sheet.head()[..] else { return false };
    let has = |words| header.filled().any(|(_, title)| Header::new(title).mentions(words));
    let heads_a_column = |row: &Line| header.filled().any(|(_, title)| title == row.text(0));
    has("from origin inputid") && has("to destination targetid") || rows.len() > 1 && rows.iter().all(heads_a_column)
}

/// A file that exists, with those that a reader would look for beside it.
fn with_companions<'a>(file: &File<'a>) -> Vec<File<'a>> {
    let name = file.path.file_name().unwrap_or_default().display();
    let companions = match &file.extension()[..] {
        "shp" | "dbf" => ["dbf", "prj", "cpg"].into_iter().filter_map(|it| file.companion(it)).collect(),
        "gpkg" => ["wal", "journal"].map(|suffix| file.beside(&format!("{name}-{suffix}"))).to_vec(),
        _ => Vec::new(),
    };
    [file.clone()].into_iter().chain(companions).filter(File::exists).collect()
}
