//! What a reading gives: the region, its settings, and the account of how they were read.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::account::{ColumnAccount, Omission, TableAccount};
use super::format::BaselineSource;
use super::notes::{Notes, quoted};
use super::pin::{self, Pinned};
use super::sites::{Figures, lack_of_locations};
use super::unit::{is_among, words};
use crate::{InputError, Notice, Region, RoadSettings, Scenario, Truck};

/// Words that show a column to hold projected coordinates.
const PROJECTED: &str = "easting northing utm rechtswert hochwert";

/// The settings that a sweep varies, each with its values.
pub(super) type Varied = Vec<(String, Vec<String>)>;

/// An OpenStreetMap extract, and how to route on it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Extract {
    /// The `.osm.pbf` file.
    pub path: PathBuf,
    /// The trucks, and which route counts.
    pub settings: RoadSettings,
}

/// A region as it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The sites, distances and boundaries.
    pub region: Region,
    /// The settings in its files, over the defaults.
    pub scenario: Scenario,
    /// What was assumed or left out. Show these to the user.
    pub warnings: Vec<Notice>,
    /// Every file read from disk, so that no output overwrites one.
    pub files: Vec<PathBuf>,
    /// How each table was read, the sites first.
    pub tables: Vec<TableAccount>,
    /// The sites that came from tables of facilities. They follow the others.
    pub facilities: Range<usize>,
    /// The sites that a setting left out.
    pub omissions: Vec<Omission>,
    /// Where the distances are to come from, if not from a table or the straight line. Reading does not open it:
    /// `wasteloc_roads::complete` does.
    pub extract: Option<Extract>,
    /// The plan to compare with. Reading does not open its file, though that is among `files`.
    pub baseline: Option<BaselineSource>,
    /// Each site's id as its table has it, which is empty where there is none.
    pub ids: Vec<String>,
    /// The extract and the baseline, if they are confined to memory.
    pub(super) unopened: Vec<(PathBuf, Arc<[u8]>)>,
    pub(super) varied: Varied,
    pub(super) pins: Pinned,
    pub(super) figures: Figures,
}

impl Loaded {
    /// The content of the extract or of the baseline's file, if the source was [confined](super::Source::confined). Their
    /// paths are then only names, and must not be opened.
    pub fn content(&self, path: &Path) -> Option<&[u8]> {
        self.unopened.iter().find(|(name, _)| name == path).map(|(_, content)| &content[..])
    }

    /// The column that was read as a field, such as `waste`, with its table.
    pub fn column(&self, field: &str) -> Option<(&TableAccount, &ColumnAccount)> {
        self.tables.iter().find_map(|table| Some((table, table.columns.iter().find(|it| it.field == Some(field))?)))
    }

    /// The number that each of `sites` has in a column that [`Source::numbers`](super::Source::numbers) asked for.
    /// The error names the file, row and column of each that has none. The cells of other sites do not matter.
    ///
    /// # Panics
    /// If `sites` holds what is not the index of a site.
    pub fn numbers(&self, header: &str, sites: impl IntoIterator<Item = usize>) -> Result<Vec<f64>, InputError> {
        let unread =
            || Notice::new(format!("column {} was not read", quoted(header)), "Ask for it with Source::numbers");
        let (_, figures) = self.figures.iter().find(|(wanted, _)| wanted == header).ok_or_else(unread)?;
        let mut notes = Notes::default();
        let numbers = sites.into_iter().filter_map(|site| notes.keep(figures[site].clone())).collect();
        notes.finish().map(|_| numbers)
    }

    /// The text of a `scenario.toml`, to be saved in `folder`, that gives these settings and repeats this reading.
    pub fn pinned(&self, folder: impl AsRef<Path>) -> String {
        pin::write(&self.scenario, &self.pins, &self.tables, folder.as_ref())
    }

    /// Warnings for the settings that have no effect, at any of the values that a sweep gives others.
    pub fn idle_settings(&self) -> Vec<Notice> {
        // A value that is not valid is for the sweep to refuse.
        let with = |scenario: &Scenario, key: &str, value: &str| {
            let mut changed = scenario.clone();
            changed.set(key, value).map_or_else(|_| scenario.clone(), |()| changed)
        };
        let firsts = self.varied.iter().filter_map(|(key, values)| Some((key, values.first()?)));
        let first = firsts.fold(self.scenario.clone(), |scenario, (key, value)| with(&scenario, key, value));
        let mut idle = first.idle_settings(&self.region);
        for (key, values) in &self.varied {
            for value in values {
                idle.retain(|notice| with(&first, key, value).idle_settings(&self.region).contains(notice));
            }
        }
        for (key, _) in self.varied.iter().filter(|(_, values)| values.iter().all(|value| value != "none")) {
            let set_aside =
                |rival| Notice::new(format!("{rival} is set aside, because {key} is varied"), "Keep one of the two");
            idle.extend(self.scenario.clone().make_way_for(key).into_iter().map(set_aside));
        }
        idle
    }

    /// Refuses a region that has neither road distances, nor minutes, nor coordinates to estimate them from, and says how to add
    /// them.
    pub fn ensure_distances(&self) -> Result<(), Notice> {
        let sites = self.region.sites();
        let has_table = self.region.collection().or(self.region.minutes(Truck::Collection)).is_some();
        if has_table || sites.iter().all(|site| site.location.is_some()) {
            return Ok(());
        } else if sites.iter().take(self.facilities.start).any(|site| site.location.is_some()) {
            return Err(lack_of_locations(sites));
        }
        let mut headers = self.tables.iter().flat_map(|table| &table.columns).map(|column| words(&column.header));
        let (who, cure) = if headers.any(|words| words.iter().any(|word| is_among(word, PROJECTED))) {
            ("the coordinates seem to be projected", "Name their system with --crs EPSG:NNNN")
        } else {
            let cure = "Take them from a table or a GIS layer of places with --join FILE, or name their columns with \
                --column lat=HEADER --column lon=HEADER, or give --collection-distances FILE, or find them by name \
                with --roads FILE";
            ("the sites have no coordinates", cure)
        };
        Err(Notice::new(format!("there are no collection distances, and {who}"), cure))
    }
}
