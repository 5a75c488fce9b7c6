//! Reading the data of Ercole and Reyes Salazar (2021) from a clone of their repository, as it is.
//!
//! Their workbook is a planner's workbook like any other, so the usual readers do the work under a fixed mapping.

use std::path::{Path, PathBuf};

use super::file::File;
use super::number::degrees;
use super::opener::{Opener, Tables};
use super::role::Role;
use super::sheet::Sheet;
use super::sites::Sites;
use super::workbook::Workbook;
use super::{boundaries, distances, sites};
use crate::{InputError, Location, Notice, Region, Truck};

/// The report's region, Litoral Centro in Portugal, in its two years.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Authors {
    /// With the waste of 2001, for the original and modified models.
    pub region_2001: Region,
    /// With the waste and recyclables of 2019, for the extended models.
    pub region_2019: Region,
    /// Every file read, so that no output overwrites one.
    pub files: Vec<PathBuf>,
}

/// The columns of both years. `ET` is a transfer station, and links and distances refer to sites by `ORD_COD`.
const COLUMNS: [(&str, &str); 4] =
    [("name", "Concelho"), ("id", "ORD_COD"), ("existing-station", "ET exist."), ("linked-to", "ET assign.")];
const COLUMNS_2001: [(&str, &str); 2] = [("waste", "Q_2001"), ("population", "Pop 2001")];
const COLUMNS_2019: [(&str, &str); 3] = [("waste", "q_j_2019"), ("recyclables", "q_r"), ("population", "Pop_2019")];

/// Reads a clone of <https://github.com/chiclez/MSW_Portugal>.
pub fn authors(path: impl AsRef<Path>) -> Result<Authors, InputError> {
    let file = |name: &str| File::on_disk(&path.as_ref().join(name));
    let (data, outlines) = (file("data/data.xls"), file("Shapefiles/ersucconc.shp"));
    if !data.path.is_file() {
        let cure =
            "Get the report's data with `git clone https://github.com/chiclez/MSW_Portugal`, and give that folder";
        return Err(Notice::new("there is no data/data.xls here", cure).in_file(path.as_ref().display()).into());
    }
    let mut opener = Opener::default();
    let Tables::Workbook(mut book) = opener.tables(&data, Role::Sites)? else {
        return Err(Notice::new("this is not a workbook", "Clone the repository again").in_file(data.label()).into());
    };
    let seats = opener.first_table(&file("data/coordinates.csv"))?;
    let boundaries = if outlines.path.is_file() {
        boundaries::read(&opener.table(&outlines, Role::Boundaries)?)?
    } else {
        Vec::new()
    };
    let mut year = |sheet, columns| {
        Ok::<_, InputError>(year(&mut book, sheet, columns, &seats)?.with_boundaries(boundaries.clone()))
    };
    let (region_2001, region_2019) = (year("municipalities", &COLUMNS_2001[..])?, year("2019", &COLUMNS_2019[..])?);
    Ok(Authors { region_2001, region_2019, files: opener.files })
}

fn year(book: &mut Workbook, sheet: &str, columns: &[(&str, &str)], seats: &Sheet) -> Result<Region, InputError> {
    let Opener { mut format, mut notes, .. } = Opener::default();
    format.begin(None);
    for (key, title) in COLUMNS.iter().chain(columns) {
        format.set(&format!("sites.{key}"), title)?;
    }
    let mut sites = sites::read(&mut book.sheet(sheet)?, None, &mut format, &sites::Wants::default(), &mut notes)?;
    sites.settle(&mut notes);
    place(&mut sites, seats)?;
    let collection =
        distances::read(&mut book.sheet("distmatrix 1")?, Role::Km(Truck::Collection), &sites, &format, &mut notes)?;
    let transfer =
        distances::read(&mut book.sheet("distmatrix 2")?, Role::Km(Truck::Transfer), &sites, &format, &mut notes)?;
    notes.finish()?;
    Region::new(sites.sites)?.with_collection(collection)?.with_transfer(transfer)
}

/// Gives each municipality the coordinates of its seat, from rows of name, latitude and longitude under a header.
fn place(sites: &mut Sites, seats: &Sheet) -> Result<(), Notice> {
    for line in seats.lines().skip(1) {
        let line = line?;
        let here = |notice: Notice| notice.in_file(&seats.label).at_row(line.number);
        let site = sites.find(line.text(0)).map_err(here)?;
        let (lat, lon) = (degrees(line.text(1)).zip(degrees(line.text(2))))
            .ok_or_else(|| here(Notice::new("the coordinates are not numbers", "Give degrees north and east")))?;
        sites.sites[site].location = Some(Location { lat, lon });
    }
    Ok(())
}
