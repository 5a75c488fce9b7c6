//! Reading the table of sites.

mod columns;
mod field;
mod rows;
mod values;

use std::collections::HashMap;

use columns::Columns;
pub(super) use columns::has_header;
pub(super) use field::Field;
use values::Values;

use super::format::Format;
use super::header::is_among;
use super::notes::{Notes, quoted};
use super::number::is_missing;
use super::sheet::{Line, Sheet};
use crate::names::{NameIndex, fold, tidy};
use crate::{Location, Notice, Site};

/// The sites, and the ways in which other files refer to them.
pub(super) struct Sites {
    pub sites: Vec<Site>,
    pub names: NameIndex,
    ids: Option<NameIndex>,
}

impl Sites {
    /// The site with this name, or else with this id.
    pub fn get(&self, key: &str) -> Option<usize> {
        let indexes = [Some(&self.names), self.ids.as_ref()].into_iter().flatten();
        match indexes.map(|index| index.matches(key)).find(|found| !found.is_empty()) {
            Some(&[site]) if !key.is_empty() => Some(site),
            _ => None,
        }
    }

    /// As [`Self::get`], with an explanation that costs a search through every name.
    pub fn find(&self, key: &str) -> Result<usize, Notice> {
        self.get(key).map_or_else(|| self.names.find(key), Ok)
    }
}

/// Reads the sites. Where a value is bad its error is noted and the site kept, so that other files can be checked too.
pub(super) fn read(sheet: &mut Sheet, format: &Format, notes: &mut Notes) -> Result<Sites, Notice> {
    let mut columns = Columns::find(sheet, format, notes)?;
    let lines = rows::of_sites(sheet, &mut columns, notes)?;
    let mut values = Values { columns: &columns, lines: &lines, format, separator: sheet.separator(), notes };
    let mut sites: Vec<Site> = lines.iter().map(|line| Site::new(tidy(columns.text(line, Field::Name)), 0.0)).collect();
    values.fill(&mut sites);
    check_names(&sites, &lines, &columns, notes);
    check_locations(&sites, &lines, &columns, notes);

    let names = NameIndex::new(sites.iter().map(|site| &site.name[..]));
    let ids = ids(&names, &lines, &columns, notes);
    let mut sites = Sites { sites, names, ids };
    for (site, line) in lines.iter().enumerate() {
        if !notes.is_full() {
            let link = link(&sites, columns.text(line, Field::LinkedTo));
            sites.sites[site].linked_to = notes.keep(link.map_err(columns.place(line, Field::LinkedTo))).flatten();
        }
    }
    Ok(sites)
}

fn check_names(sites: &[Site], lines: &[Line], columns: &Columns, notes: &mut Notes) {
    let (mut exact, mut folded) = (HashMap::new(), HashMap::new());
    for (Site { name, .. }, line) in sites.iter().zip(lines) {
        let place = columns.place(line, Field::Name);
        if name.is_empty() {
            notes.error(place(Notice::new("the site has no name", "Name it, or remove the row")));
        } else if let Some(row) = exact.insert(name, line.number) {
            let message = format!("{} is a duplicate: row {row} has the same name", quoted(name));
            notes.error(place(Notice::new(message, "Rename one of them, or add the two rows together")));
        } else if let Some(row) = folded.insert(fold(name), line.number) {
            let message =
                format!("{} differs from the name in row {row} only by case, accents or spaces", quoted(name));
            notes.warn(place(Notice::new(message, "They count as two sites: if they are one, add the rows together")));
        }
    }
}

/// Warns of a site far from all the rest, as a lost minus sign or a swap of latitude and longitude leaves it.
fn check_locations(sites: &[Site], lines: &[Line], columns: &Columns, notes: &mut Notes) {
    let placed: Vec<(Location, &Line)> =
        sites.iter().zip(lines).filter_map(|(s, line)| Some((s.location?, line))).collect();
    let middle = |of: &dyn Fn(Location) -> f64| super::median(placed.iter().map(|&(at, _)| of(at)).collect());
    let (Some(lat), Some(lon)) = (middle(&|at| at.lat), middle(&|at| at.lon)) else { return };
    let centre = Location { lat, lon };
    let far = (10.0 * middle(&|at| at.km_to(centre)).unwrap_or(0.0)).max(500.0);
    for &(at, line) in placed.iter().filter(|(at, _)| at.km_to(centre) > far).take(10) {
        let message = format!("this site is {:.0} km from the middle of the others", at.km_to(centre));
        let cure = "Check the signs of its coordinates, and that latitude and longitude are not swapped";
        notes.warn(columns.place(line, Field::Lat)(Notice::new(message, cure)));
    }
}

/// The index of the id column, unless an id would point to two sites.
fn ids(names: &NameIndex, lines: &[Line], columns: &Columns, notes: &mut Notes) -> Option<NameIndex> {
    columns.get(Field::Id)?;
    let ids = NameIndex::new(lines.iter().map(|line| columns.text(line, Field::Id)));
    let clashes = |&(site, id): &(usize, &str)| {
        !id.is_empty() && ids.matches(id).iter().chain(names.matches(id)).any(|&other| other != site)
    };
    let Some((site, id)) = ids.names().enumerate().find(clashes) else { return Some(ids) };
    let message = format!("the ids were not used, because {} is also the id or name of another site", quoted(id));
    let cure = "Make them unique if the distances or links refer to them";
    notes.warn(columns.place(&lines[site], Field::Id)(Notice::new(message, cure)));
    None
}

fn link(sites: &Sites, name: &str) -> Result<Option<usize>, Notice> {
    if sites.get(name).is_none() && (name.is_empty() || is_missing(name) || is_among(&fold(name), "0 no")) {
        return Ok(None);
    }
    let station = sites.find(name)?;
    if sites.sites[station].existing_station {
        return Ok(Some(station));
    }
    let message = format!("the link is to {}, which has no existing station", quoted(&sites.sites[station].name));
    Err(Notice::new(message, "Set its existing_station to yes, or remove the link"))
}
