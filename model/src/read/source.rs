//! Putting a region together from its files: settings first, since they say how to read the rest.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::file::File;
use super::folder::Folder;
use super::format::{self, BaselineSource};
use super::loaded::{Extract, Loaded, Varied};
use super::notes::{listed, quoted};
use super::opener::{Opener, Tables};
use super::pin::{Pinned, Pins};
use super::role::Role;
use super::settings::{self, Settings};
use super::sheet::Sheet;
use super::sites::{Added, Sites, Wants};
use super::workbook::Workbook;
use super::{boundaries, distances, facilities, sites, unread};
use crate::{Boundary, Distances, Facility, InputError, Notice, Region, RoadSettings, Scenario, Truck};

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
    held: Option<Vec<(PathBuf, Arc<[u8]>)>>,
    is_confined: bool,
    scenario: Option<PathBuf>,
    collection: Option<PathBuf>,
    transfer: Option<PathBuf>,
    settings: Vec<(String, String)>,
    unset: Vec<String>,
    numbers: Vec<String>,
    awaits_distances: bool,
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

    /// A region folder held in memory, from which no path leads to the disk: neither a setting's nor one in a file. A path
    /// means the one of these files that has its name. It is for files that come from someone who may not read the disk.
    pub fn confined(files: impl IntoIterator<Item = (PathBuf, Arc<[u8]>)>) -> Self {
        Self { held: Some(files.into_iter().collect()), is_confined: true, ..Self::default() }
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

    /// Sets aside what the region's own files say for a key that says how to read them, such as `where` or `join`.
    pub fn unset(mut self, key: &str) -> Self {
        self.unset.push(key.replace('_', "-"));
        self
    }

    /// Also reads this column of the sites, or of the table joined to them, for [`Loaded::numbers`].
    pub fn numbers(mut self, header: &str) -> Self {
        self.numbers.push(header.to_owned());
        self
    }

    /// Says that the caller will add distances of its own, so that no site or facility needs a location.
    pub fn awaiting_distances(self) -> Self {
        Self { awaits_distances: true, ..self }
    }

    /// Says that a sweep will give a setting these values, so that [`Loaded::idle_settings`] allows for them.
    pub fn varying(mut self, key: &str, values: &[String]) -> Self {
        self.varied.push((key.to_owned(), values.to_vec()));
        self
    }

    /// Reads the region, or lists every problem with it.
    pub fn read(&self) -> Result<Loaded, InputError> {
        let mut reading = Reading::new(self)?;
        let parts = reading.parts();
        let baseline = reading.baseline();
        let Opener { mut notes, files, format, .. } = reading.opener;
        for key in ["where", "facilities-where"] {
            notes.repeat_in_warnings(key, format.filed(key));
        }
        let tables = std::mem::take(&mut notes.tables);
        let omissions = std::mem::take(&mut notes.omissions);
        let parts = notes.keep(parts);
        let warnings = notes.finish()?;
        let Some(Parts { sites, scenario, lengths, boundaries, extract }) = parts else {
            unreachable!("a reading that stops early has noted an error")
        };
        let mut region =
            Region::new(sites.sites)?.with_boundaries(if boundaries.is_empty() { sites.areas } else { boundaries });
        for (role, table) in lengths {
            region = match role {
                Role::Minutes(truck) => region.with_minutes(truck, table)?,
                Role::Km(Truck::Transfer) => region.with_transfer(table)?,
                _ => region.with_collection(table)?,
            };
        }
        let ids = sites.given_ids;
        Ok(Loaded {
            facilities: sites.towns..region.sites().len(),
            region,
            scenario,
            warnings,
            files,
            tables,
            omissions,
            extract,
            baseline,
            unopened: reading.unopened,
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
    /// The tables of km and of minutes.
    lengths: Vec<(Role, Distances)>,
    boundaries: Vec<Boundary>,
    extract: Option<Extract>,
}

pub(super) struct Reading<'a> {
    source: &'a Source,
    pub place: File<'a>,
    pub folder: Folder<'a>,
    pub opener: Opener<'a>,
    /// The workbook that holds the sites, and perhaps the rest.
    book: Option<Box<Workbook>>,
    pins: Pinned,
    /// The files that did a job, on disk or not.
    read: Vec<PathBuf>,
    /// The jobs that nothing did.
    unfilled: Vec<Role>,
    /// The confined files that are for other crates to open.
    unopened: Vec<(PathBuf, Arc<[u8]>)>,
}

impl<'a> Reading<'a> {
    pub fn new(source: &'a Source) -> Result<Self, Notice> {
        let place = match source.held.as_deref() {
            Some(held) if source.is_confined => File::confined_folder(held),
            Some(held) => File::folder_in_memory(held),
            None => File::on_disk(&source.path),
        };
        Ok(Self {
            source,
            folder: Folder::of(&place)?,
            place,
            opener: Opener::default(),
            book: None,
            pins: Pinned::default(),
            read: Vec::new(),
            unfilled: Vec::new(),
            unopened: Vec::new(),
        })
    }

    /// A file that the source names outside its settings.
    fn given(&self, path: &Path) -> File<'a> {
        if self.place.is_confined() { self.place.beside(&path.to_string_lossy()) } else { File::on_disk(path) }
    }

    /// Keeps a confined file for [`Loaded::content`]. One that is missing is an error, or its path would be tried on disk.
    fn keep_unopened(&mut self, file: &File) -> Result<(), Notice> {
        if self.place.is_confined() {
            let content = file.confined_content().ok_or_else(|| file.unreadable(&io::ErrorKind::NotFound.into()))?;
            self.unopened.push((file.path.clone(), content));
        }
        Ok(())
    }

    /// Reads as far as it can. Most errors are noted on the way; one that is returned left nothing to go on with.
    fn parts(&mut self) -> Result<Parts, Notice> {
        let mut settings = self.settings()?;
        let sites = self.sites(&mut settings).and_then(|sites| self.with_facilities(sites));
        let find = |name: &str| sites.as_ref().map_or(Ok(()), |sites| sites.names.find(name).map(drop));
        let mut scenario = settings.as_ref().map(|it| it.scenario(find, &mut self.opener.notes)).unwrap_or_default();
        let keys = format::keys();
        let given: Vec<_> = self.source.settings.iter().filter(|(key, _)| !keys.contains(key)).collect();
        settings::override_with(&mut scenario, settings.as_ref(), &given, &mut self.opener.notes);
        let sites = sites?;
        let mut lengths = Vec::new();
        for role in Role::OF_PAIRS {
            let table = self.lengths(role, &sites);
            lengths.extend(self.opener.notes.keep(table).flatten().map(|table| (role, table)));
        }
        self.ensure_reached(&sites, &lengths);
        let boundaries = self.boundaries(&sites);
        let boundaries = self.opener.notes.keep(boundaries).unwrap_or_default();
        self.warn_of_unread();
        let extract = self.extract(lengths.iter().any(|(role, _)| *role == Role::Km(Truck::Collection)))?;
        if let Some(Extract { settings, .. }) = &extract {
            let given = self.opener.format.in_force(Role::Roads);
            for (weight, notice) in settings.overloads(&scenario) {
                // A weight that is only our default contradicts nothing that the user said.
                match given.iter().any(|(key, _)| *key == weight) {
                    true => self.opener.notes.error(notice),
                    false => self.opener.notes.warn(notice),
                }
            }
        }
        Ok(Parts { sites, scenario, lengths, boundaries, extract })
    }

    fn baseline(&mut self) -> Option<BaselineSource> {
        let baseline = self.opener.format.baseline()?;
        if let Some(file) = self.opener.format.baseline_file() {
            let kept = self.keep_unopened(&file);
            self.opener.notes.keep(kept);
        }
        if let BaselineSource::File(path) = &baseline {
            self.opener.files.push(path.clone());
        }
        self.pins.general.push(("baseline".to_owned(), vec![baseline.setting()]));
        Some(baseline)
    }

    /// The extract to route on: the one that the settings name, or else the one in the folder. A table of collection
    /// distances comes first, and serves both trucks as it does without an extract.
    fn extract(&mut self, has_distances: bool) -> Result<Option<Extract>, Notice> {
        let Opener { format, notes, files, .. } = &mut self.opener;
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
            [file] if !file.is_on_disk() && !file.is_confined() => {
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
                self.keep_unopened(file)?;
                self.pin(Role::Roads, Some(file));
                Ok(Some(Extract { path: file.path.clone(), settings }))
            }
            _ => {
                let message = format!("there is more than one extract: {}", listed(found.iter().map(File::label)));
                Err(Notice::new(message, "Choose one with --roads FILE"))
            }
        }
    }

    /// The files of settings. The first has the scenario.
    pub fn settings_files(&self) -> Result<Vec<File<'a>>, Notice> {
        let given = self.source.scenario.as_deref().map(|path| self.given(path));
        let own = self.folder.file(Role::Scenario)?;
        let own = own.filter(|own| !own.is_confined() || given.as_ref().is_none_or(|given| given.path != own.path));
        Ok(given.into_iter().chain(own).collect())
    }

    pub fn settings(&mut self) -> Result<Option<Settings>, Notice> {
        self.opener.format.begin(None);
        self.source.unset.iter().for_each(|key| self.opener.format.unset(key));
        self.opener.format.held = Some(self.place.clone()).filter(|place| !place.is_on_disk());
        let keys = format::keys();
        for (key, value) in self.source.settings.iter().filter(|(key, _)| keys.contains(key)) {
            self.opener.format.set(key, value)?;
        }
        let mut settings = Vec::new();
        for file in &self.settings_files()? {
            if !self.opener.files.contains(&file.path) || !file.is_on_disk() {
                settings.push(self.opener.settings(file)?);
            }
        }
        if settings.is_empty() {
            self.unfilled.push(Role::Scenario);
        }
        // Confined files all lie in one folder, so one that was given a job must not take a second by its name.
        if self.place.is_confined() {
            let named = self.opener.format.named_files();
            self.folder.files.retain(|file| named.iter().all(|(_, other)| other.path != file.path));
        }
        Ok(settings.into_iter().next())
    }

    /// Opens the sites. If they are in a workbook with a sheet of settings, those serve where there are no others.
    pub fn sites_sheet(&mut self, file: &File<'a>, settings: &mut Option<Settings>) -> Result<Sheet<'a>, Notice> {
        Ok(match self.opener.tables(file, Role::Sites)? {
            Tables::One(sheet) => sheet,
            Tables::Workbook(book) => {
                let book = self.book.insert(book);
                if let Some(sheet) = self.opener.named_sheet(book, Role::Scenario)? {
                    if settings.is_some() && self.source.scenario.is_none() {
                        let notice =
                            Notice::new("scenario.toml was used in place of this sheet", "Keep one of the two");
                        self.opener.notes.warn(notice.in_file(&sheet.label));
                    }
                    settings.get_or_insert(self.opener.adopt(Settings::from_sheet(&sheet), file)?);
                    book.mark_used(&sheet);
                }
                let sheet = self.opener.required_sheet(book, Role::Sites)?;
                book.mark_used(&sheet);
                sheet
            }
        })
    }

    fn sites(&mut self, settings: &mut Option<Settings>) -> Result<Sites, Notice> {
        let file = self.sites_file()?;
        let mut sheet = self.sites_sheet(&file, settings)?;
        self.pin(Role::Sites, Some(&file));
        let join = self.opener.format.file(Role::Join);
        let mut joined = join.as_ref().map(|file| self.opener.table(file, Role::Join)).transpose()?;
        if let (Some(join), Some(joined)) = (&join, &joined) {
            self.pin(Role::Join, Some(join));
            self.book.iter_mut().filter(|_| join.path == file.path).for_each(|book| book.mark_used(joined));
        } else if !self.opener.format.list(Role::Sites, "on").is_empty() {
            return Err(Notice::new("on is set, but there is no table to join", "Give --join FILE too"));
        }
        let wants = Wants {
            numbers: &self.source.numbers,
            has_facilities: !self.opener.format.of_each_facilities()?.is_empty(),
            locations: !self.has_lengths() && !self.has_extract(),
        };
        sites::read(&mut sheet, joined.as_mut(), &mut self.opener.format, &wants, &mut self.opener.notes)
    }

    pub fn sites_file(&self) -> Result<File<'a>, Notice> {
        match self.opener.format.file(Role::Sites) {
            _ if !self.place.is_folder() => Ok(self.place.clone()),
            Some(file) => Ok(file),
            None => self.folder.sites(),
        }
    }

    /// Adds each table of facilities to the sites, under its own settings.
    fn with_facilities(&mut self, mut sites: Sites) -> Result<Sites, Notice> {
        let formats = self.opener.format.of_each_facilities()?;
        let are_several = formats.len() > 1;
        for format in formats {
            let general = std::mem::replace(&mut self.opener.format, format);
            let added = self.facilities(&sites, are_several);
            self.opener.format = general;
            sites.add(added?);
        }
        sites.settle(&mut self.opener.notes);
        let is_absent = |header: &&String| !sites.figures.iter().any(|(known, _)| known == *header);
        for header in self.source.numbers.iter().filter(is_absent).filter(|_| sites.sites.len() > sites.towns) {
            let message = format!("neither the sites nor the facilities have a column {}", quoted(header));
            self.opener.notes.error(Notice::new(message, "Name a column of numbers that has a header of its own"));
        }
        Ok(sites)
    }

    /// Reads the table that the opener's settings are for. If it has only a sheet, that is in the sites' workbook.
    fn facilities(&mut self, sites: &Sites, is_one_of_several: bool) -> Result<Added, Notice> {
        let has_sheet = self.book.is_some() && self.opener.format.get(Role::Facilities, "sheet").is_some();
        let file = match self.opener.format.file(Role::Facilities) {
            Some(file) => file,
            None if has_sheet => self.sites_file()?,
            None => {
                let cure = "Give --facilities FILE, or file = \"…\" under [[facilities]]";
                return Err(Notice::new("a table of facilities has settings, but no file", cure));
            }
        };
        let mut sheet = self.opener.table(&file, Role::Facilities)?;
        if let Some(book) = self.book.as_mut().filter(|book| book.label() == file.label()) {
            book.mark_used(&sheet);
        }
        let pins = self.pins_for(Role::Facilities, Some(&file));
        self.pins.facilities.push(pins);
        // No facility is looked for by its name in an extract, which would find the town that it is named after.
        let wants = Wants { numbers: &self.source.numbers, has_facilities: true, locations: !self.has_lengths() };
        let Opener { format, notes, .. } = &mut self.opener;
        let mut added = facilities::read(&mut sheet, sites, format, &wants, notes);
        let amend = |cure: &mut String| {
            if is_one_of_several && cure.contains("--facilities-") {
                cure.push_str(
                    ". Such a flag is for every table: for this one alone, use its [[facilities]] in scenario.toml",
                );
            }
        };
        notes.amend(&sheet.label, amend);
        if let Err(notice) = &mut added {
            amend(&mut notice.cure);
        }
        added
    }

    /// Refuses the facilities that the tables of km or minutes do not lead to, since no plan could use them.
    fn ensure_reached(&mut self, sites: &Sites, lengths: &[(Role, Distances)]) {
        let table = |role: Role| lengths.iter().find(|it| it.0 == role).map(|it| &it.1);
        let leads_to =
            |table: &Distances, to| (0..table.sites()).any(|from| from != to && table.km(from, to).is_finite());
        for of in [Role::Km, Role::Minutes] {
            let role = of(Truck::Collection);
            let Some(collection) = table(role) else { continue };
            let by_transfer = |site| table(of(Truck::Transfer)).is_some_and(|it| leads_to(it, site));
            let is_reached = |site: usize| {
                leads_to(collection, site) || sites.sites[site].can_host(Facility::Incinerator) && by_transfer(site)
            };
            let lost: Vec<&str> = (sites.towns..sites.sites.len())
                .filter(|&site| !is_reached(site))
                .map(|it| &sites.sites[it].name[..])
                .collect();
            let account = self.opener.notes.tables.iter().find(|account| account.role == role.section());
            if let Some(file) = account.filter(|_| !lost.is_empty()).map(|account| account.file.clone()) {
                let message = format!("there is no {} to these facilities: {}", role.noun(), listed(lost));
                let cure = "Add them to the table under those names, or leave them out with --facilities-where, or take the \
                    table away to go by the coordinates or an extract";
                self.opener.notes.error(Notice::new(message, cure).in_file(file));
            }
        }
    }

    /// Whether the collection truck has a table of km or of minutes.
    fn has_lengths(&self) -> bool {
        let is_given = |role: Role| {
            let is_sheet = |book: &Workbook| {
                self.opener.format.get(role, "sheet").is_some()
                    || role.choose(book.names(), String::clone, String::clone) != Ok(None)
            };
            self.opener.format.file(role).is_some()
                || !matches!(self.folder.file(role), Ok(None))
                || self.book.as_deref().is_some_and(is_sheet)
        };
        self.source.collection.is_some()
            || self.source.awaits_distances
            || is_given(Role::Km(Truck::Collection))
            || is_given(Role::Minutes(Truck::Collection))
    }

    fn has_extract(&self) -> bool {
        self.opener.format.file(Role::Roads).is_some() || !self.folder.extracts().is_empty()
    }

    /// Records the file that does a job, and the settings that it is read under.
    fn pin(&mut self, role: Role, file: Option<&File>) {
        let pins = self.pins_for(role, file);
        self.pins.general.extend(pins);
    }

    fn pins_for(&mut self, role: Role, file: Option<&File>) -> Pins {
        self.read.extend(file.map(|file| file.path.clone()));
        let path =
            file.filter(|file| file.is_on_disk()).map(|file| (format!("{}.file", role.section()), vec![file.label()]));
        path.into_iter().chain(self.opener.format.in_force(role)).collect()
    }

    /// The file for a job: the one that the settings name, or else the one in the folder.
    pub fn file(&self, role: Role) -> Result<Option<File<'a>>, Notice> {
        self.opener.format.file(role).map_or_else(|| self.folder.file(role), |file| Ok(Some(file)))
    }

    /// The table of km or of minutes for a job, if there is one.
    fn lengths(&mut self, role: Role, sites: &Sites) -> Result<Option<Distances>, Notice> {
        let given = match role {
            Role::Km(Truck::Collection) => self.source.collection.as_deref(),
            Role::Km(_) => self.source.transfer.as_deref(),
            _ => None,
        };
        let file = given.map_or_else(|| self.file(role), |path| Ok(Some(self.given(path))))?;
        let sheet = match (&file, &mut self.book) {
            (Some(file), _) => Some(self.opener.table(file, role)?),
            (None, Some(book)) => self.opener.named_sheet(book, role)?.inspect(|sheet| book.mark_used(sheet)),
            (None, None) => None,
        };
        if sheet.is_some() {
            self.pin(role, file.as_ref());
        } else {
            self.unfilled.push(role);
        }
        let Opener { format, notes, .. } = &mut self.opener;
        sheet.map(|mut sheet| distances::read(&mut sheet, role, sites, format, notes)).transpose()
    }

    fn boundaries(&mut self, sites: &Sites) -> Result<Vec<Boundary>, Notice> {
        let Some(file) = self.file(Role::Boundaries)? else {
            self.unfilled.push(Role::Boundaries);
            return Ok(Vec::new());
        };
        self.pin(Role::Boundaries, Some(&file));
        let areas = boundaries::read(&self.opener.table(&file, Role::Boundaries)?)?;
        if let Some(notice) = boundaries::misplaced(&areas, &sites.sites) {
            self.opener.notes.warn(notice.in_file(file.label()));
        }
        Ok(areas)
    }

    fn warn_of_unread(&mut self) {
        self.read.extend(self.opener.files.clone());
        let mut warnings = unread::in_folder(&self.folder, &self.read, &self.unfilled);
        warnings.extend(self.book.as_deref_mut().and_then(unread::in_workbook));
        if !self.place.is_folder() {
            warnings.extend(unread::beside(&self.place, &self.unfilled));
        }
        warnings.extend(unread::settings(&self.opener.format, &self.opener.notes.tables));
        warnings.into_iter().for_each(|warning| self.opener.notes.warn(warning));
    }
}
