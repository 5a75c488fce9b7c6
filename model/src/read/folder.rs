//! Which file of a region folder does which job.

use super::file::File;
use super::role::Role;
use super::unit::is_among;
use crate::Notice;

const WORKBOOKS: &str = "xlsx xlsm xlsb xls ods";

pub(super) struct Folder<'a> {
    label: String,
    pub files: Vec<File<'a>>,
}

/// Whether a file is of a kind that could do a job.
pub(super) fn suits(file: &File, role: Role) -> bool {
    let extension = file.extension();
    match role {
        Role::Scenario => extension == "toml",
        Role::Boundaries => is_among(&extension, "geojson json shp"),
        _ => is_among(&extension, "csv tsv txt") || is_among(&extension, WORKBOOKS),
    }
}

impl<'a> Folder<'a> {
    /// The files of a folder. A lone file has no folder, so nothing is found.
    pub fn of(place: &File<'a>) -> Result<Self, Notice> {
        Ok(Self { label: place.label(), files: if place.is_folder() { place.list()? } else { Vec::new() } })
    }

    /// The file that is named for a job.
    pub fn file(&self, role: Role) -> Result<Option<File<'a>>, Notice> {
        let choose = |is_suitable: &dyn Fn(&File) -> bool| {
            let suitable = self.files.iter().filter(|file| is_suitable(file)).cloned().collect();
            role.choose(suitable, |file| file.stem().into_owned(), File::label)
        };
        // A layer may lie beside a table of the same name, so it serves only where there is none.
        let layers = match role {
            Role::Sites if self.workbooks().len() != 1 => "geojson shp gpkg kml kmz zip",
            Role::Boundaries => "gpkg kml kmz zip",
            _ => "",
        };
        choose(&|file| suits(file, role))?
            .map_or_else(|| choose(&|file| is_among(&file.extension(), layers)), |it| Ok(Some(it)))
    }

    /// The OpenStreetMap extracts, whatever they are called.
    pub fn extracts(&self) -> Vec<File<'a>> {
        self.files.iter().filter(|file| file.label().to_lowercase().ends_with(".osm.pbf")).cloned().collect()
    }

    fn workbooks(&self) -> Vec<&File<'a>> {
        self.files.iter().filter(|file| is_among(&file.extension(), WORKBOOKS)).collect()
    }

    /// The sites file, or else the only workbook.
    pub fn sites(&self) -> Result<File<'a>, Notice> {
        match (self.file(Role::Sites)?, &self.workbooks()[..]) {
            (Some(file), _) => Ok(file),
            (None, &[book]) => Ok(book.clone()),
            (None, _) => {
                let cure = "Add one with the columns name and waste, or give the path of your sites file itself";
                Err(Notice::new("the folder has no sites.csv", cure).in_file(&self.label))
            }
        }
    }
}
