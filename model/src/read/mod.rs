//! Reading regions and scenarios from files.
#![allow(missing_docs)]

use std::path::{Path, PathBuf};

use crate::{Boundary, Distances, InputError, Location, Notice, Region, Scenario, Site};

mod report;
pub use report::{ReportScenario, report_scenarios};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    pub region: Region,
    pub scenario: Scenario,
    pub warnings: Vec<Notice>,
    pub files: Vec<PathBuf>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// Counted from 1, as a spreadsheet shows it.
    pub number: usize,
    /// Exactly as written.
    pub cells: Vec<String>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Authors {
    pub region_2001: Region,
    pub region_2019: Region,
}

#[derive(Clone, Debug, Default)]
pub struct Source {
    path: PathBuf,
    scenario: Option<PathBuf>,
    collection: Option<PathBuf>,
    transfer: Option<PathBuf>,
}

fn bad(e: impl std::fmt::Display) -> Notice {
    Notice::new(e.to_string(), "Check the file")
}

impl Source {
    pub fn new(path: impl AsRef<Path>) -> Self {
        Self { path: path.as_ref().into(), ..Self::default() }
    }
    pub fn scenario(mut self, file: impl AsRef<Path>) -> Self {
        self.scenario = Some(file.as_ref().into());
        self
    }
    pub fn collection_distances(mut self, file: impl AsRef<Path>) -> Self {
        self.collection = Some(file.as_ref().into());
        self
    }
    pub fn transfer_distances(mut self, file: impl AsRef<Path>) -> Self {
        self.transfer = Some(file.as_ref().into());
        self
    }
    pub fn read(&self) -> Result<Loaded, InputError> {
        let lone = (!self.path.is_dir()).then(|| self.path.clone());
        let (mut held, mut files) = (Vec::new(), Vec::new());
        for (name, given) in [
            ("sites.csv", &lone),
            ("scenario.toml", &self.scenario),
            ("collection_km.csv", &self.collection),
            ("transfer_km.csv", &self.transfer),
            ("boundaries.geojson", &None),
        ] {
            let path = given.clone().unwrap_or(self.path.join(name));
            if given.is_some() || path.exists() {
                held.push((name, std::fs::read(&path).map_err(|e| bad(e).in_file(path.display()))?));
                files.push(path);
            }
        }
        let held: Vec<(&str, &[u8])> = held.iter().map(|(n, b)| (*n, &b[..])).collect();
        Ok(Loaded { files, ..from_memory(&held)? })
    }
}

pub fn region(path: impl AsRef<Path>) -> Result<Loaded, InputError> {
    Source::new(path).read()
}

fn rows(bytes: &[u8]) -> Vec<Row> {
    let reader = csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(bytes);
    reader
        .into_records()
        .flatten()
        .zip(1..)
        .map(|(r, number)| Row { number, cells: r.iter().map(String::from).collect() })
        .collect()
}

/// The rows that are not empty, the header among them.
pub fn table(path: impl AsRef<Path>) -> Result<Vec<Row>, InputError> {
    Ok(rows(&std::fs::read(&path).map_err(|e| bad(e).in_file(path.as_ref().display()))?))
}

pub fn from_memory(files: &[(&str, &[u8])]) -> Result<Loaded, InputError> {
    let file = |name: &str| files.iter().find(|f| f.0 == name).map(|f| f.1);
    let table = rows(file("sites.csv").ok_or(bad("no sites.csv"))?);
    let mut sites = Vec::new();
    for row in table.iter().skip(1) {
        let cell = |h: &str| {
            table[0].cells.iter().position(|c| c == h).and_then(|at| row.cells.get(at)).filter(|c| !c.is_empty())
        };
        let num = |h: &str| cell(h).map(|c| c.parse::<f64>().map_err(bad)).transpose();
        let mut site = Site::new(cell("name").ok_or(bad("no name"))?, num("waste")?.ok_or(bad("no waste"))?);
        site.recyclables = num("recyclables")?.unwrap_or(0.0);
        site.population = num("population")?;
        site.location = num("lat")?.zip(num("lon")?).map(|(lat, lon)| Location { lat, lon });
        site.existing_station = cell("existing_station").is_some_and(|c| c == "yes");
        site.linked_to = cell("linked_to").and_then(|c| table.iter().skip(1).position(|r| &r.cells[0] == c));
        sites.push(site);
    }
    let mut region = Region::new(sites)?;
    let n = region.sites().len();
    let matrix = |bytes| {
        let t = rows(bytes);
        Distances::from_fn(n, |a, b| t[a + 1].cells[b + 1].parse().unwrap_or(f64::NAN))
    };
    if let Some(bytes) = file("collection_km.csv") {
        region = region.with_collection(matrix(bytes))?;
    }
    if let Some(bytes) = file("transfer_km.csv") {
        region = region.with_transfer(matrix(bytes))?;
    }
    if let Some(bytes) = file("boundaries.geojson") {
        let json: serde_json::Value = serde_json::from_slice(bytes).map_err(bad)?;
        let rings: Vec<Vec<(f64, f64)>> =
            serde_json::from_value(json["features"][0]["geometry"]["coordinates"].clone()).map_err(bad)?;
        let rings = rings.iter().map(|r| r.iter().map(|&(lon, lat)| Location { lat, lon }).collect()).collect();
        region = region.with_boundaries(vec![Boundary::new(None, vec![rings])]);
    }
    let scenario = toml::from_str(&String::from_utf8_lossy(file("scenario.toml").unwrap_or_default())).map_err(bad)?;
    Ok(Loaded { region, scenario, warnings: Vec::new(), files: Vec::new() })
}

pub fn authors(path: impl AsRef<Path>) -> Result<Authors, InputError> {
    use calamine::{DataType, Reader};
    let path = path.as_ref();
    let mut book = calamine::open_workbook_auto(path.join("data/data.xls"))
        .map_err(|e| Notice::new(e.to_string(), "Run git clone https://github.com/chiclez/MSW_Portugal"))?;
    let mut sheet = |name| book.worksheet_range(name).map_err(bad);
    let (m, y, d1, d2) = (sheet("municipalities")?, sheet("2019")?, sheet("distmatrix 1")?, sheet("distmatrix 2")?);
    let at = table(path.join("data/coordinates.csv"))?;
    let f = |s: &calamine::Range<calamine::Data>, r: usize, c: usize| s[(r, c)].as_f64().unwrap_or(f64::NAN);
    let year = |late: bool| {
        let sites = (2..m.height()).map(|r| {
            let c = |i: usize| at[r - 1].cells[i].trim().parse().unwrap_or(f64::NAN);
            let mut site =
                Site::new(m[(r, 1)].to_string(), if late { f(&y, r, 7) } else { f(&m, r, 3) }).at(c(1), c(2));
            site.recyclables = if late { f(&y, r, 9) } else { 0.0 };
            site.population = Some(if late { f(&y, r, 6) } else { f(&m, r, 4) });
            site.existing_station = f(&m, r, 8) > 0.0;
            site.linked_to = (f(&m, r, 9) as usize).checked_sub(1);
            site
        });
        let n = m.height() - 2;
        Region::new(sites.collect())?
            .with_collection(Distances::from_fn(n, |a, b| f(&d1, a + 3, b + 1)))?
            .with_transfer(Distances::from_fn(n, |a, b| f(&d2, a + 3, b + 1)))
    };
    Ok(Authors { region_2001: year(false)?, region_2019: year(true)? })
}
