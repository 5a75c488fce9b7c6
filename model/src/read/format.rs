//! The settings that say where the files are and how to read them, as opposed to what to solve.

use std::collections::HashMap;

use super::code_page::CodePage;
use super::field::Field;
use super::file::File;
use super::gis::Crs;
use super::header::{Header, best};
use super::loaded::BaselineSource;
use super::notes::{listed, quoted};
use super::number::Mark;
use super::unit::{Measure, Scale, Unit, is_among};
use crate::{Notice, RoadSettings};

/// The job of a file, or of a sheet, in a region.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Sites,
    Join,
    Collection,
    Transfer,
    Boundaries,
    Roads,
    Scenario,
}

impl Role {
    /// Its section in `scenario.toml`.
    pub fn section(self) -> &'static str {
        self.names().split(' ').next().unwrap_or_default()
    }

    /// What such a file or sheet may be called. A unit may follow, as in `collection_km`.
    pub fn names(self) -> &'static str {
        match self {
            Self::Sites => "sites towns municipalities",
            Self::Join => "join",
            Self::Collection => "collection distances distance",
            Self::Transfer => "transfer",
            Self::Boundaries => "boundaries",
            Self::Roads => "roads",
            Self::Scenario => "scenario settings",
        }
    }

    /// The one of some files or sheets whose `name` is for this job. Two are an error, which gives each one's `label`.
    pub fn choose<T>(
        self,
        mut items: Vec<T>,
        name: impl Fn(&T) -> String,
        label: impl Fn(&T) -> String,
    ) -> Result<Option<T>, Notice> {
        let rank = |item| Header::new(&name(item)).rank(self.names(), Measure::Km).map(|rank| rank / 2);
        let mut fits = best(items.iter().map(rank));
        // "sites (1)" and "sites 2019" give way to "sites".
        let words = |&at: &usize| Header::new(&name(&items[at])).remarks();
        let fewest = fits.iter().map(words).min();
        fits.retain(|at| Some(words(at)) == fewest);
        match fits[..] {
            [] => Ok(None),
            [at] => Ok(Some(items.swap_remove(at))),
            _ => {
                let (section, labels) = (self.section(), listed(fits.iter().map(|&at| label(&items[at]))));
                let cure = format!("Keep one, or name the file or sheet in scenario.toml under [{section}]");
                Err(Notice::new(format!("there is more than one {section} table or file: {labels}"), cure))
            }
        }
    }
}

/// Flags that are short for a key in a section.
const SHORTHANDS: [(&str, &str); 7] = [
    ("roads", "roads.file"),
    ("sheet", "sites.sheet"),
    ("join", "join.file"),
    ("join-sheet", "join.sheet"),
    ("distance-unit", "distances.unit"),
    ("collection-distances", "collection.file"),
    ("transfer-distances", "transfer.file"),
];

/// The keys of no section that say which rows of the sites to read, and how.
const SELECTION: [&str; 6] = ["where", "sum-rows", "skip-missing", "waste-unit", "on", "crs"];

/// The keys of every table's section, and those that a table of distances adds.
const TABLE: [&str; 4] = ["file", "sheet", "encoding", "decimal-mark"];
const DISTANCES: [&str; 5] = ["from", "to", "distance", "unit", "skip-unknown-sites"];

/// Every key that [`Format::set`] takes.
pub(super) fn keys() -> Vec<String> {
    let top = ["encoding", "decimal-mark", "column", "baseline"]
        .into_iter()
        .chain(SELECTION)
        .chain(SHORTHANDS.map(|it| it.0));
    let mut keys: Vec<String> = top.map(String::from).collect();
    keys.extend(RoadSettings::SETTINGS.into_iter().chain(["roads.file"]).map(String::from));
    let sites = ["ignore"].into_iter().chain(Field::ALL.map(Field::name));
    keys.extend(sites.map(|key| format!("sites.{}", key.replace('_', "-"))));
    for section in ["sites", "join", "boundaries", "distances", "collection", "transfer"] {
        let more = DISTANCES.iter().filter(|_| is_among(section, "distances collection transfer"));
        keys.extend(TABLE.iter().chain(more).map(|key| format!("{section}.{key}")));
    }
    keys
}

/// Whether one of [`keys`] takes several values.
pub(super) fn takes_list(key: &str) -> bool {
    is_among(key, "sites.ignore where on column")
}

/// The settings from one source.
#[derive(Default)]
struct Layer<'a> {
    /// The file that holds them, from whose folder their paths start.
    origin: Option<File<'a>>,
    values: HashMap<String, Vec<String>>,
}

/// The settings from every source. An earlier source overrides a later one.
#[derive(Default)]
pub(super) struct Format<'a> {
    layers: Vec<Layer<'a>>,
    /// The system of coordinates that state none.
    pub crs: Option<Crs>,
    /// A region held in memory, whose files a path may name before those on disk.
    pub held: Option<File<'a>>,
}

impl<'a> Format<'a> {
    /// Starts on the next source.
    pub fn begin(&mut self, origin: Option<File<'a>>) {
        self.layers.push(Layer { origin, values: HashMap::new() });
    }

    /// Stores a value for one of [`keys`], if it is valid.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), Notice> {
        let refuse = |cure: &str| Notice::new(format!("{key} cannot be {}", quoted(value)), cure);
        let stored = SHORTHANDS.iter().find(|it| it.0 == key).map_or(key, |it| it.1);
        let cure = match stored.rsplit('.').next().unwrap_or_default() {
            "column" => {
                let fields = || Field::ALL.map(Field::name).join(", ");
                let pair = value.split_once('=').and_then(|(field, header)| Some((Field::called(field)?, header)));
                let (field, header) =
                    pair.ok_or_else(|| refuse(&format!("Give FIELD=HEADER, for one of {}", fields())))?;
                return self.set(&format!("sites.{}", field.name().replace('_', "-")), header);
            }
            "encoding" if CodePage::named(value).is_none() => "Give a code page, such as \"windows-1252\"",
            "decimal-mark" if Mark::named(value).is_none() => "Give \"point\" or \"comma\"",
            "unit" if Measure::Km.named(value).is_none() => "Give \"km\", \"m\" or \"mi\"",
            "waste-unit" if Measure::Tonnes.named(value).is_none() => {
                "Give t, kg, kt, short-ton or lb, with /day, /week or /month if not a year"
            }
            "where" if !value.contains('=') => "Give HEADER=VALUE, or HEADER!=VALUE",
            "skip-unknown-sites" | "sum-rows" | "skip-missing" if switch(value).is_none() => "Give true or false",
            name => {
                if name == "crs" {
                    let crs =
                        Crs::named(value).map_err(|why| refuse(&format!("Give a system such as EPSG:25830: {why}")))?;
                    self.crs.get_or_insert(crs);
                } else if RoadSettings::SETTINGS.contains(&name) {
                    RoadSettings::default().set(name, value)?;
                }
                if let Some(layer) = self.layers.last_mut() {
                    layer.values.entry(stored.to_owned()).or_default().push(value.to_owned());
                }
                return Ok(());
            }
        };
        Err(refuse(cure))
    }

    /// Sets a key over every source, as one more flag would. A flag replaces a file's list, so that list is kept by
    /// setting its values too, and they are returned.
    pub fn add(&mut self, key: &str, value: &str) -> Result<Vec<String>, Notice> {
        let filed = self.filed(key).to_vec();
        let kept = if takes_list(key) { self.list(Role::Sites, key).to_vec() } else { Vec::new() };
        self.begin(None);
        let outcome = kept.iter().map(String::as_str).chain([value]).try_for_each(|value| self.set(key, value));
        self.layers.rotate_right(1);
        outcome.map(|()| filed)
    }

    /// The list in force for a key, if it comes from a file and so would be replaced by a flag.
    pub fn filed(&self, key: &str) -> &[String] {
        let listed = self.find(Role::Sites, key).filter(|(layer, _)| takes_list(key) && layer.origin.is_some());
        listed.map_or(&[], |(_, values)| values)
    }

    /// The values of a key: from the role's own section, or else `[distances]`, or else the top of the file.
    fn find(&self, role: Role, key: &str) -> Option<(&Layer<'a>, &[String])> {
        // The collection distances stand in for missing transfer distances, so one file need not be read twice.
        let is_shared = role == Role::Collection || role == Role::Transfer && !["file", "sheet"].contains(&key);
        let own = format!("{}.{}", role.section(), key.replace('_', "-"));
        let keys = [Some(own), is_shared.then(|| format!("distances.{key}")), Some(key.to_owned())];
        let within = |layer| keys.iter().flatten().find_map(|key| Layer::get(layer, key));
        self.layers.iter().find_map(|layer| Some((layer, within(layer)?)))
    }

    pub fn list(&self, role: Role, key: &str) -> &[String] {
        self.find(role, key).map_or(&[], |(_, values)| values)
    }

    pub fn get(&self, role: Role, key: &str) -> Option<&str> {
        self.list(role, key).last().map(String::as_str)
    }

    pub fn file(&self, role: Role) -> Option<File<'a>> {
        let (layer, paths) = self.find(role, "file")?;
        let path = paths.last()?;
        let held = || self.held.as_ref().map(|folder| folder.beside(path)).filter(File::exists);
        Some(
            layer
                .origin
                .as_ref()
                .map(|origin| origin.beside(path))
                .or_else(held)
                .unwrap_or(File::on_disk(path.as_ref())),
        )
    }

    /// The plan to compare with. A path in a file of settings starts from that file's folder.
    pub fn baseline(&self) -> Option<BaselineSource> {
        let (layer, values) = self.find(Role::Scenario, "baseline")?;
        let value = values.last()?;
        match value.trim().to_lowercase().as_str() {
            "" | "none" => None,
            "today" => Some(BaselineSource::Today),
            _ => Some(BaselineSource::File(layer.origin.as_ref().map_or(value.into(), |it| it.beside(value).path))),
        }
    }

    pub fn code_page(&self, role: Role) -> Option<CodePage> {
        CodePage::named(self.get(role, "encoding")?)
    }

    pub fn mark(&self, role: Role) -> Option<Mark> {
        Mark::named(self.get(role, "decimal-mark")?)
    }

    pub fn unit(&self, role: Role) -> Option<Scale> {
        Some(Measure::Km.named(self.get(role, "unit")?)?.scale)
    }

    pub fn waste_unit(&self) -> Option<Unit> {
        Measure::Tonnes.named(self.get(Role::Sites, "waste-unit")?)
    }

    pub fn is_on(&self, role: Role, key: &str) -> bool {
        self.get(role, key).and_then(switch) == Some(true)
    }

    /// The settings in force for a file that does a job, each under its full key. The file's own path is not one.
    pub fn in_force(&self, role: Role) -> Vec<(String, Vec<String>)> {
        let more = DISTANCES.iter().filter(|_| matches!(role, Role::Collection | Role::Transfer));
        let own = TABLE[1..].iter().chain(more).map(|key| (format!("{}.{key}", role.section()), key));
        let top: &[&str] = match role {
            Role::Sites => &SELECTION,
            Role::Roads => &RoadSettings::SETTINGS,
            _ => &[],
        };
        let (own, top) = (own.filter(|_| role != Role::Roads), top.iter().map(|key| (key.to_string(), key)));
        own.chain(top).map(|(full, key)| (full, self.list(role, key).to_vec())).filter(|it| !it.1.is_empty()).collect()
    }
}

impl Layer<'_> {
    fn get(&self, key: &str) -> Option<&[String]> {
        self.values.get(key).map(Vec::as_slice)
    }
}

fn switch(value: &str) -> Option<bool> {
    let value = value.to_lowercase();
    is_among(&value, "true yes on 1").then_some(true).or(is_among(&value, "false no off 0").then_some(false))
}
