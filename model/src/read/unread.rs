//! Warnings for the files, sheets and settings that a user may believe were read.

use std::path::PathBuf;

use super::account::TableAccount;
use super::field::{Field, Subject};
use super::file::File;
use super::folder::{Folder, suits};
use super::format::Format;
use super::header::{Header, is_time};
use super::notes::{flag, listed, quoted};
use super::opener::Opener;
use super::role::Role;
use super::sites::has_header;
use super::unit::is_among;
use super::workbook::Workbook;
use crate::names::{fold, misspelling_of};
use crate::{Notice, Truck};

/// Words in the name of a table of facilities.
const FACILITIES: &str = "facilities facility plants plant landfills landfill stations centres centers incinerators \
    candidates plots hwrcs impianti anlagen instalaciones installations";

/// A table of another name is looked into only if it is smaller than this.
const MOST_MB: u64 = 1;

fn not_read(file: &File, cure: impl Into<String>) -> Notice {
    Notice::new("this file was not read", cure).in_file(file.label())
}

/// For each file of a folder that was not `read`, though it seems to be for a job that is `unfilled`, or to list facilities.
pub(super) fn in_folder(folder: &Folder, read: &[PathBuf], unfilled: &[Role]) -> Vec<Notice> {
    // `solve --out` writes a `facilities.csv` of its own, beside these.
    let has_results = folder.files.iter().any(|file| file.stem() == "assignments");
    let is_result = |file: &File| has_results && is_among(&file.stem(), "facilities assignments hauls plan");
    let warning = |file: &File| {
        if lists_facilities(file) {
            let cure = format!(
                "If it lists facilities, give {}, or name it in scenario.toml",
                flag("facilities", &file.label())
            );
            return Some(not_read(file, cure));
        }
        let name = match *unfilled.iter().find(|&&role| resembles(file, role))? {
            Role::Km(truck) => format!("{truck}_km.csv"),
            Role::Minutes(truck) => format!("{truck}_minutes.csv"),
            Role::Boundaries => "boundaries.geojson or boundaries.shp".to_owned(),
            _ => "scenario.toml".to_owned(),
        };
        Some(not_read(file, format!("To use it, call it {name}")))
    };
    // A file may be reached by two paths, as from its folder and from a flag.
    let whole = |path: &PathBuf| path.canonicalize().unwrap_or(path.clone());
    let read: Vec<PathBuf> = read.iter().map(whole).collect();
    folder
        .files
        .iter()
        .filter(|file| !read.contains(&whole(&file.path)) && !is_result(file))
        .filter_map(warning)
        .collect()
}

/// Whether a file's name suggests a job.
fn resembles(file: &File, role: Role) -> bool {
    let stem = file.stem().to_lowercase();
    let is_like = |role: Role| {
        let is_like = |word: &str| misspelling_of(&Header::new(word).compact(), role.names().split(' ')).is_some();
        stem.split(['_', '-', ' ', '.']).any(is_like)
    };
    let is_for_transfer = is_like(Role::Km(Truck::Transfer));
    (suits(file, role) || suits(file, Role::Sites))
        && match role {
            Role::Minutes(truck) => is_time(&stem) && is_for_transfer == (truck == Truck::Transfer),
            Role::Km(_) => is_like(role) && !is_time(&stem),
            _ => is_like(role),
        }
}

/// Whether a file is a table or a layer that is called so, or a small one with the columns for it and none for waste.
pub(super) fn lists_facilities(file: &File) -> bool {
    if !suits(file, Role::Sites) && !is_among(&file.extension(), "geojson shp gpkg kml kmz zip") {
        return false;
    } else if Header::new(&file.stem()).mentions(FACILITIES) {
        return true;
    } else if !is_among(&file.extension(), "csv tsv geojson") || file.read(MOST_MB).is_err() {
        return false;
    }
    let mut opener = Opener::default();
    let Ok(sheet) = opener.table(file, Role::Facilities) else { return false };
    let says_what = |title: &str| {
        Subject::Facilities.field_called(title).is_some_and(|field| matches!(field, Field::Kind | Field::Existing(_)))
    };
    let is_of_sites = has_header(&sheet, &opener.format);
    opener.format.subject = Subject::Facilities;
    let head = sheet.head();
    !is_of_sites
        && has_header(&sheet, &opener.format)
        && head.iter().any(|line| line.filled().any(|(_, title)| says_what(title)))
}

/// For the settings that say how to read what none of the `tables` has.
pub(super) fn settings(format: &Format, tables: &[TableAccount]) -> Vec<Notice> {
    let mut warnings = Vec::new();
    let times = [Truck::Collection, Truck::Transfer].map(Role::Minutes);
    let is_read = |role: &Role| tables.iter().any(|table| table.role == role.section());
    if times.iter().any(|&role| format.unit(role).is_some()) && !times.iter().any(is_read) {
        warnings.push(Notice::new("time-unit has no effect without a table of times", "Give --collection-times FILE"));
    }
    let is_switch =
        |field: &str| field == "may_close" || field.starts_with("existing_") || field.starts_with("can_host_");
    let switches = || tables.iter().flat_map(|table| &table.columns).filter(|it| it.field.is_some_and(is_switch));
    let headers = format.list(Role::Sites, "yes").iter().filter_map(|pair| Some(pair.split_once('=')?.0));
    // A column's position is not in its account.
    for header in headers.filter(|header| !header.contains('#')) {
        if !switches().any(|it| [&it.header, &it.address].iter().any(|name| fold(name) == fold(header))) {
            let message =
                format!("--yes has no effect on {}, which is not read as a column of yes or no", quoted(header));
            let cure =
                format!("Say what it holds, as in {}", flag("column", &format!("existing_incinerator={header}")));
            warnings.push(Notice::new(message, cure));
        }
    }
    warnings
}

/// For the sheets of a region's workbook that were not used.
pub(super) fn in_workbook(book: &mut Workbook) -> Option<Notice> {
    let unused = Some(book.unused()).filter(|unused| !unused.is_empty())?;
    let mut cure = "To use one, call it sites, collection_km, transfer_km, collection_minutes or scenario".to_owned();
    if let Some(name) = unused.iter().find(|name| Header::new(name).mentions(FACILITIES)) {
        cure += &format!("; for the facilities, give {}", flag("facilities-sheet", name));
    }
    Some(Notice::new(format!("these sheets were not read: {}", listed(unused)), cure).in_file(book.label()))
}

/// For the files beside a lone table of `sites` that a folder would have had read, for the jobs that are `unfilled`.
pub(super) fn beside(sites: &File, unfilled: &[Role]) -> Vec<Notice> {
    let neighbours = [
        ("collection_km.csv", Role::Km(Truck::Collection)),
        ("collection_minutes.csv", Role::Minutes(Truck::Collection)),
        ("scenario.toml", Role::Scenario),
    ];
    let files = neighbours.into_iter().filter(|(_, role)| unfilled.contains(role)).map(|(name, _)| sites.beside(name));
    files
        .filter(|file| file.path.is_file())
        .map(|file| not_read(&file, "To use it, give the folder as the region"))
        .collect()
}
