//! Putting a region together from its files: settings first, since they say how to read the rest.

use std::path::{Path, PathBuf};

use super::file::File;
use super::folder::Folder;
use super::format::{self, Role};
use super::loaded::{BaselineSource, Extract, Loaded, Varied};
use super::notes::listed;
use super::opener::{Opener, Tables};
use super::pin::Pins;
use super::settings::{self, Settings};
use super::sites::Sites;
use super::workbook::Workbook;
use super::{boundaries, distances, sites};
use crate::{Boundary, Distances, InputError, Notice, Region, RoadSettings, Scenario};

/// A region to read, and any files or settings to use in place of its own.
///
/// ```no_run
/// use wasteloc_model::read::Source;
///
/// let loaded = Source::new("towns.xlsx").collection_distances("roads.csv").set("distance-unit", "m").read()?;
/// # Ok::<(), wasteloc_model::InputError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Source {
    path: PathBuf,
    held: Option<Vec<(PathBuf, Vec<u8>)>>,
    scenario: Option<PathBuf>,
    collection: Option<PathBuf>,
    transfer: Option<PathBuf>,
    settings: Vec<(String, String)>,
    numbers: Vec<String>,
    varied: Varied,
}

impl Source {
    /// A region folder, a workbook or a lone sites file.
    pub fn new(path: impl AsRef<Path>) -> Self {
        Self { path: path.as_ref().to_owned(), ..Self::default() }
    }

    /// A region folder held in memory, as the name and content of each file.
    pub fn in_memory(files: &[(&str, &[u8])]) -> Self {
        Self {
            held: Some(files.iter().map(|&(name, content)| (name.into(), content.into())).collect()),
            ..Self::default()
        }
    }

    /// Takes the scenario from this file. The region's own then says only how to read its files, where this one does
    /// not.
    pub fn scenario(self, file: impl AsRef<Path>) -> Self {
        Self { scenario: Some(file.as_ref().to_owned()), ..self }
    }

    /// Takes the collection distances from this file.
    pub fn collection_distances(self, file: impl AsRef<Path>) -> Self {
        Self { collection: Some(file.as_ref().to_owned()), ..self }
    }

    /// Takes the transfer distances from this file.
    pub fn transfer_distances(self, file: impl AsRef<Path>) -> Self {
        Self { transfer: Some(file.as_ref().to_owned()), ..self }
    }

    /// Overrides any key of `scenario.toml`, which is to say any flag: `set("where", "year=2023")`,
    /// `set("sum-rows", "true")` or `set("max-stations", "9")`. Call it once for each value of a list, which they
    /// replace. A path names one of the files in memory, if there is such a one, and otherwise a file on disk.
    pub fn set(mut self, key: &str, value: &str) -> Self {
        if key == "scenario" {
            return self.scenario(value);
        }
        self.settings.push((key.replace('_', "-"), value.to_owned()));
        self
    }

    /// Also reads this column of the sites, or of the table joined to them, for [`Loaded::numbers`].
    pub fn numbers(mut self, header: &str) -> Self {
        self.numbers.push(header.to_owned());
        self
    }

    /// Says that a sweep will give a setting these values, so that [`Loaded::idle_settings`] allows for them.
    pub fn varying(mut self, key: &str, values: &[String]) -> Self {
        self.varied.push((key.to_owned(), values.to_vec()));
        self
    }

    /// Reads the region, or lists every problem with it.
    pub fn read(&self) -> Result<Loaded, InputError> {
        let place = self.held.as_deref().map_or_else(|| File::on_disk(&self.path), File::folder_in_memory);
        let mut reading = Reading {
            source: self,
            folder: Folder::of(&place)?,
            place,
            opener: Opener::default(),
            book: None,
            pins: Vec::new(),
        };
        let parts = reading.parts();
        let baseline = reading.baseline();
        let Opener { mut notes, files, format } = reading.opener;
        notes.repeat_in_warnings("where", format.filed("where"));
        let tables = std::mem::take(&mut notes.tables);
        let omissions = std::mem::take(&mut notes.omissions);
        let parts = notes.keep(parts);
        let warnings = notes.finish()?;
        let Some(Parts { sites, scenario, collection, transfer, boundaries, extract }) = parts else {
            unreachable!("a reading that stops early has noted an error")
        };
        let mut region =
            Region::new(sites.sites)?.with_boundaries(if boundaries.is_empty() { sites.areas } else { boundaries });
        if let Some(distances) = collection {
            region = region.with_collection(distances)?;
        }
        if let Some(distances) = transfer {
            region = region.with_transfer(distances)?;
        }
        let ids = sites.given_ids;
        Ok(Loaded {
            region,
            scenario,
            warnings,
            files,
            tables,
            omissions,
            extract,
            baseline,
            varied: self.varied.clone(),
            ids,
            pins: reading.pins,
            figures: sites.figures,
        })
    }
}

struct Parts {
    sites: Sites,
    scenario: Scenario,
    collection: Option<Distances>,
    transfer: Option<Distances>,
    boundaries: Vec<Boundary>,
    extract: Option<Extract>,
}

struct Reading<'a> {
    source: &'a Source,
    place: File<'a>,
    folder: Folder<'a>,
    opener: Opener<'a>,
    /// The workbook that holds the sites, and perhaps the rest.
    book: Option<Box<Workbook>>,
    pins: Pins,
}

impl<'a> Reading<'a> {
    /// Reads as far as it can. Most errors are noted on the way; one that is returned left nothing to go on with.
    fn parts(&mut self) -> Result<Parts, Notice> {
        let mut settings = self.settings()?;
        let sites = self.sites(&mut settings);
        let find = |name: &str| sites.as_ref().map_or(Ok(()), |sites| sites.names.find(name).map(drop));
        let mut scenario = settings.map(|it| it.scenario(find, &mut self.opener.notes)).unwrap_or_default();
        let keys = format::keys();
        let given: Vec<_> = self.source.settings.iter().filter(|(key, _)| !keys.contains(key)).collect();
        settings::override_with(&mut scenario, &given, &mut self.opener.notes);
        let sites = sites?;
        let source = self.source;
        let [collection, transfer] =
            [(Role::Collection, &source.collection), (Role::Transfer, &source.transfer)].map(|(role, given)| {
                let distances = self.distances(role, given.as_deref(), &sites);
                self.opener.notes.keep(distances).flatten()
            });
        let boundaries = self.boundaries(&sites);
        let boundaries = self.opener.notes.keep(boundaries).unwrap_or_default();
        self.warn_of_unread(collection.is_some());
        let extract = self.extract(collection.is_some())?;
        Ok(Parts { sites, scenario, collection, transfer, boundaries, extract })
    }

    fn baseline(&mut self) -> Option<BaselineSource> {
        let baseline = self.opener.format.baseline()?;
        let setting = match &baseline {
            BaselineSource::Today => "today".to_owned(),
            BaselineSource::File(path) => {
                self.opener.files.push(path.clone());
                std::path::absolute(path).unwrap_or(path.clone()).to_string_lossy().into_owned()
            }
        };
        self.pins.push(("baseline".to_owned(), vec![setting]));
        Some(baseline)
    }

    /// The extract to route on: the one that the settings name, or else the one in the folder. A table of collection
    /// distances comes first, and serves both trucks as it does without an extract.
    fn extract(&mut self, has_distances: bool) -> Result<Option<Extract>, Notice> {
        let Opener { format, notes, files } = &mut self.opener;
        let found = format.file(Role::Roads).map_or_else(|| self.folder.extracts(), |file| vec![file]);
        let given = format.in_force(Role::Roads);
        match &found[..] {
            [] => {
                let idle = |key| Notice::new(format!("{key} has no effect without an extract"), "Give --roads FILE");
                given.iter().for_each(|(key, _)| notes.warn(idle(key)));
                Ok(None)
            }
            [file, ..] if has_distances => {
                let message = "this extract was not used, because the region has a table of collection distances";
                notes.warn(Notice::new(message, "To route on it, take the table away").in_file(file.label()));
                Ok(None)
            }
            [file] if !file.is_on_disk() => {
                Err(Notice::new("an extract cannot be read from memory", "Give its path with roads")
                    .in_file(file.label()))
            }
            [file] => {
                let mut settings = RoadSettings::default();
                given
                    .iter()
                    .try_for_each(|(key, values)| values.iter().try_for_each(|value| settings.set(key, value)))?;
                settings.idle_settings().into_iter().for_each(|notice| notes.warn(notice));
                files.push(file.path.clone());
                self.pin(Role::Roads, Some(file));
                Ok(Some(Extract { path: file.path.clone(), settings }))
            }
            _ => {
                let message = format!("there is more than one extract: {}", listed(found.iter().map(File::label)));
                Err(Notice::new(message, "Choose one with --roads FILE"))
            }
        }
    }

    fn settings(&mut self) -> Result<Option<Settings>, Notice> {
        self.opener.format.begin(None);
        self.opener.format.held = Some(self.place.clone()).filter(|place| !place.is_on_disk());
        let keys = format::keys();
        for (key, value) in self.source.settings.iter().filter(|(key, _)| keys.contains(key)) {
            self.opener.format.set(key, value)?;
        }
        let given = self.source.scenario.as_deref().map(File::on_disk);
        let own = self.folder.file(Role::Scenario)?;
        let mut settings = Vec::new();
        for file in given.iter().chain(&own) {
            if !self.opener.files.contains(&file.path) || !file.is_on_disk() {
                settings.push(self.opener.settings(file)?);
            }
        }
        if settings.is_empty() {
            self.folder.warn_of_near_misses(Role::Scenario, &self.opener.files, &mut self.opener.notes);
        }
        Ok(settings.into_iter().next())
    }

    /// Reads the sites. If they are in a workbook with a sheet of settings, those serve where there are no others.
    fn sites(&mut self, settings: &mut Option<Settings>) -> Result<Sites, Notice> {
        let file = match self.opener.format.file(Role::Sites) {
            _ if !self.place.is_folder() => self.place.clone(),
            Some(file) => file,
            None => self.folder.sites()?,
        };
        let mut sheet = match self.opener.tables(&file, Role::Sites)? {
            Tables::One(sheet) => sheet,
            Tables::Workbook(book) => {
                let book = self.book.insert(book);
                if let Some(sheet) = self.opener.named_sheet(book, Role::Scenario)? {
                    if settings.is_some() && self.source.scenario.is_none() {
                        let notice =
                            Notice::new("scenario.toml was used in place of this sheet", "Keep one of the two");
                        self.opener.notes.warn(notice.in_file(&sheet.label));
                    }
                    settings.get_or_insert(self.opener.adopt(Settings::from_sheet(&sheet), &file)?);
                    book.mark_used(&sheet);
                }
                let sheet = self.opener.required_sheet(book, Role::Sites)?;
                book.mark_used(&sheet);
                sheet
            }
        };
        self.pin(Role::Sites, Some(&file));
        let join = self.opener.format.file(Role::Join);
        let mut joined = join.as_ref().map(|file| self.opener.table(file, Role::Join)).transpose()?;
        if let (Some(join), Some(joined)) = (&join, &joined) {
            self.pin(Role::Join, Some(join));
            self.book.iter_mut().filter(|_| join.path == file.path).for_each(|book| book.mark_used(joined));
        } else if !self.opener.format.list(Role::Sites, "on").is_empty() {
            return Err(Notice::new("on is set, but there is no table to join", "Give --join FILE too"));
        }
        let wants = sites::Wants { numbers: &self.source.numbers, locations: !self.has_distances() };
        sites::read(&mut sheet, joined.as_mut(), &mut self.opener.format, &wants, &mut self.opener.notes)
    }

    /// Whether there is a table of collection distances, or an extract to route on.
    fn has_distances(&self) -> bool {
        let is_set = |role| self.opener.format.file(role).is_some();
        let is_sheet = |book: &Workbook| {
            self.opener.format.get(Role::Collection, "sheet").is_some()
                || Role::Collection.choose(book.names(), String::clone, String::clone) != Ok(None)
        };
        self.source.collection.is_some()
            || is_set(Role::Collection)
            || is_set(Role::Roads)
            || !matches!(self.folder.file(Role::Collection), Ok(None))
            || !self.folder.extracts().is_empty()
            || self.book.as_deref().is_some_and(is_sheet)
    }

    /// Records the file that does a job, and the settings that it is read under.
    fn pin(&mut self, role: Role, file: Option<&File>) {
        let path =
            file.filter(|file| file.is_on_disk()).map(|file| (format!("{}.file", role.section()), vec![file.label()]));
        self.pins.extend(path.into_iter().chain(self.opener.format.in_force(role)));
    }

    /// The file for a job: the one that the settings name, or else the one in the folder.
    fn file(&mut self, role: Role) -> Result<Option<File<'a>>, Notice> {
        let file = self.opener.format.file(role).map_or_else(|| self.folder.file(role), |file| Ok(Some(file)))?;
        if file.is_none() {
            self.folder.warn_of_near_misses(role, &self.opener.files, &mut self.opener.notes);
        }
        Ok(file)
    }

    fn distances(&mut self, role: Role, given: Option<&Path>, sites: &Sites) -> Result<Option<Distances>, Notice> {
        let file = given.map_or_else(|| self.file(role), |path| Ok(Some(File::on_disk(path))))?;
        let sheet = match (&file, &mut self.book) {
            (Some(file), _) => Some(self.opener.table(file, role)?),
            (None, Some(book)) => self.opener.named_sheet(book, role)?.inspect(|sheet| book.mark_used(sheet)),
            (None, None) => None,
        };
        if sheet.is_some() {
            self.pin(role, file.as_ref());
        }
        let Opener { format, notes, .. } = &mut self.opener;
        sheet.map(|mut sheet| distances::read(&mut sheet, role, sites, format, notes)).transpose()
    }

    fn boundaries(&mut self, sites: &Sites) -> Result<Vec<Boundary>, Notice> {
        let Some(file) = self.file(Role::Boundaries)? else { return Ok(Vec::new()) };
        self.pin(Role::Boundaries, Some(&file));
        let areas = boundaries::read(&self.opener.table(&file, Role::Boundaries)?)?;
        if let Some(notice) = boundaries::misplaced(&areas, &sites.sites) {
            self.opener.notes.warn(notice.in_file(file.label()));
        }
        Ok(areas)
    }

    /// Warns of the sheets, and of the files beside a lone `sites.csv`, that a user may believe were read.
    fn warn_of_unread(&mut self, has_distances: bool) {
        if let Some(book) = &mut self.book {
            let unused = book.unused();
            if !unused.is_empty() {
                let cure = "To use one, call it sites, collection_km, transfer_km or scenario";
                let notice = Notice::new(format!("these sheets were not read: {}", listed(unused)), cure);
                self.opener.notes.warn(notice.in_file(book.label()));
            }
        }
        let neighbours = [("collection_km.csv", has_distances), ("scenario.toml", self.source.scenario.is_some())];
        for (name, _) in neighbours.into_iter().filter(|&(_, is_given)| !is_given && !self.place.is_folder()) {
            let file = self.place.beside(name);
            if file.path.is_file() {
                let notice = Notice::new("this file was not read", "To use it, give the folder as the region");
                self.opener.notes.warn(notice.in_file(file.label()));
            }
        }
    }
}
