//! The settings that say where the files are and how to read them, as opposed to what to solve.

use std::collections::HashMap;
use std::path::PathBuf;

use super::code_page::CodePage;
use super::field::{Field, Subject};
use super::file::File;
use super::gis::Crs;
use super::notes::quoted;
use super::number::Mark;
use super::role::Role;
use super::sort::{self, Kind, Sort, Status};
use super::unit::{Measure, Scale, Unit, is_among};
use crate::{Notice, RoadSettings, Truck};

/// Flags that are short for a key in a section.
const SHORTHANDS: [(&str, &str); 17] = [
    ("roads", "roads.file"),
    ("sheet", "sites.sheet"),
    ("join", "join.file"),
    ("join-sheet", "join.sheet"),
    ("distance-unit", "distances.unit"),
    ("collection-distances", "collection.file"),
    ("transfer-distances", "transfer.file"),
    ("time-unit", "times.unit"),
    ("collection-times", "collection-times.file"),
    ("transfer-times", "transfer-times.file"),
    ("facilities", FACILITIES_FILE),
    ("facilities-sheet", "facilities.sheet"),
    ("facilities-column", "facilities.column"),
    ("facilities-where", "facilities.where"),
    ("facilities-kind", "facilities.kind"),
    ("facilities-status", "facilities.status"),
    ("facilities-unit", "facilities.unit"),
];
const FACILITIES_FILE: &str = "facilities.file";

/// The keys of no section that say which rows of the sites to read, and how.
const SELECTION: [&str; 7] = ["where", "sum-rows", "skip-missing", "waste-unit", "on", "crs", "yes"];

/// The keys of a section that say how to read its table. It also has `file`, and may name the column of each field.
fn section_keys(role: Role) -> Vec<&'static str> {
    let more: &[&str] = match role {
        Role::Km(_) | Role::Minutes(_) => &["from", "to", role.noun(), "unit", "skip-unknown-sites"],
        Role::Facilities => &["where", "kind", "status", "unit", "crs"],
        _ => &[],
    };
    [&["sheet", "encoding", "decimal-mark"], more].concat()
}

/// Every key that [`Format::set`] takes.
pub(super) fn keys() -> Vec<String> {
    let top = ["encoding", "decimal-mark", "column", "baseline"]
        .into_iter()
        .chain(SELECTION)
        .chain(SHORTHANDS.map(|it| it.0));
    let mut keys: Vec<String> = top.map(String::from).collect();
    keys.extend(RoadSettings::SETTINGS.into_iter().chain(["roads.file", "facilities.column"]).map(String::from));
    for subject in [Subject::Sites, Subject::Facilities] {
        let columns = subject.fields().map(Field::key).chain(["ignore".into()]);
        keys.extend(columns.map(|key| format!("{}.{key}", Role::from(subject).section())));
    }
    for role in [Role::Sites, Role::Join, Role::Facilities, Role::Boundaries].into_iter().chain(Role::OF_PAIRS) {
        for section in role.shared_section().into_iter().chain([role.section()]) {
            keys.extend(section_keys(role).iter().chain(&["file"]).map(|key| format!("{section}.{key}")));
        }
    }
    keys
}

/// The key with its section, if it is short for one.
fn in_full(key: &str) -> &str {
    SHORTHANDS.iter().find(|it| it.0 == key).map_or(key, |it| it.1)
}

/// The flag that is short for a key, or else the key.
pub(super) fn in_short(key: &str) -> &str {
    SHORTHANDS.iter().find(|it| it.1 == key).map_or(key, |it| it.0)
}

/// Whether one of [`keys`] takes several values.
pub(super) fn takes_list(key: &str) -> bool {
    takes_pairs(key) || is_among(in_full(key), "sites.ignore facilities.ignore facilities.file")
}

/// Whether those values may be written `A=B`.
pub(super) fn takes_pairs(key: &str) -> bool {
    is_among(in_full(key), "where on column yes facilities.where facilities.column facilities.kind facilities.status")
}

/// What to give in place of a `value` that a key, in full, cannot take.
fn cure_for(key: &str, value: &str) -> Option<String> {
    fn for_sort<S: Sort>(value: &str) -> Option<String> {
        S::called(sort::parts(value).1).is_none().then(|| format!("Give {}, alone or after VALUE=", S::CHOICES))
    }
    let (section, name) = key.rsplit_once('.').unwrap_or(("", key));
    let (is_valid, cure) = match name {
        "encoding" => (CodePage::named(value).is_some(), "Give a code page, such as \"windows-1252\""),
        "decimal-mark" => (Mark::named(value).is_some(), "Give \"point\" or \"comma\""),
        "unit" if section.ends_with("times") => {
            (Measure::Minutes.named(value).is_some(), "Give \"min\", \"s\" or \"h\"")
        }
        "unit" if section != "facilities" => (Measure::Km.named(value).is_some(), "Give \"km\", \"m\" or \"mi\""),
        "unit" | "waste-unit" => (
            Measure::Tonnes.named(value).is_some(),
            "Give t, kg, kt, short-ton or lb, with /day, /week or /month if not a year",
        ),
        "where" => (value.contains('='), "Give HEADER=VALUE, or HEADER!=VALUE"),
        "yes" => (value.contains('='), "Give HEADER=VALUE"),
        "skip-unknown-sites" | "sum-rows" | "skip-missing" => (switch(value).is_some(), "Give true or false"),
        "crs" => return Crs::named(value).err().map(|why| format!("Give a system such as EPSG:25830: {why}")),
        "kind" => return for_sort::<Kind>(value),
        "status" => return for_sort::<Status>(value),
        _ => return None,
    };
    (!is_valid).then(|| cure.to_owned())
}

/// What the setting `baseline` names.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BaselineSource {
    /// Every existing facility and no other.
    Today,
    /// The plan in a file.
    File(PathBuf),
}

impl BaselineSource {
    /// The value of the setting, which holds in any folder.
    pub(crate) fn setting(&self) -> String {
        match self {
            Self::Today => "today".to_owned(),
            Self::File(path) => std::path::absolute(path).unwrap_or(path.clone()).to_string_lossy().into_owned(),
        }
    }
}

type Values = HashMap<String, Vec<String>>;

/// The settings from one source.
#[derive(Clone, Default)]
struct Layer<'a> {
    /// The file that holds them, from whose folder their paths start.
    origin: Option<File<'a>>,
    values: Values,
    /// Those of each `[[facilities]]`.
    items: Vec<Values>,
}

/// The settings from every source. An earlier source overrides a later one.
#[derive(Default)]
pub(super) struct Format<'a> {
    layers: Vec<Layer<'a>>,
    /// The table whose columns are being looked for.
    pub subject: Subject,
    /// The system of coordinates that state none.
    pub crs: Option<Crs>,
    /// A region held in memory, whose files a path may name before those on disk.
    pub held: Option<File<'a>>,
}

impl<'a> Format<'a> {
    /// Starts on the next source.
    pub fn begin(&mut self, origin: Option<File<'a>>) {
        self.layers.push(Layer { origin, ..Layer::default() });
    }

    /// Stores a value for one of [`keys`], if it is valid.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), Notice> {
        self.set_in(None, key, value)
    }

    /// As [`Self::set`], for one `item` of `[[facilities]]` if it is given.
    pub fn set_in(&mut self, item: Option<usize>, key: &str, value: &str) -> Result<(), Notice> {
        let refuse = |cure: String| Notice::new(format!("{key} cannot be {}", quoted(value)), cure);
        let stored = in_full(key);
        if let Some(subject) =
            [Subject::Sites, Subject::Facilities].into_iter().find(|it| in_full(it.column_flag()) == stored)
        {
            let fields = || subject.fields().map(Field::name).collect::<Vec<_>>().join(", ");
            let pair = value.split_once('=').and_then(|(field, header)| Some((subject.field_called(field)?, header)));
            let (field, header) = pair.ok_or_else(|| refuse(format!("Give FIELD=HEADER, for one of {}", fields())))?;
            return self.set_in(item, &format!("{}.{}", Role::from(subject).section(), field.key()), header);
        }
        if stored == FACILITIES_FILE && item.is_some() && value.is_empty() {
            return Err(refuse("Give the path of a table".into()));
        }
        cure_for(stored, value).map(refuse).map_or(Ok(()), Err)?;
        if stored == "crs" && self.crs.is_none() {
            self.crs = Crs::named(value).ok();
        } else if RoadSettings::SETTINGS.contains(&stored) {
            RoadSettings::default().set(stored, value)?;
        }
        if let Some(layer) = self.layers.last_mut() {
            let values = match item {
                Some(item) => {
                    layer.items.resize_with(layer.items.len().max(item + 1), Values::new);
                    &mut layer.items[item]
                }
                None => &mut layer.values,
            };
            values.entry(stored.to_owned()).or_default().push(value.to_owned());
        }
        Ok(())
    }

    /// Sets a key over every source, as one more flag would. A flag replaces a file's list, so that list is kept by
    /// setting its values too, and they are returned.
    pub fn add(&mut self, key: &str, value: &str) -> Result<Vec<String>, Notice> {
        let filed = self.filed(key).to_vec();
        let kept = self.listed(key).map_or(Vec::new(), |(_, values)| values.to_vec());
        self.begin(None);
        let outcome = kept.iter().map(String::as_str).chain([value]).try_for_each(|value| self.set(key, value));
        self.layers.rotate_right(1);
        outcome.map(|()| filed)
    }

    /// The list in force for a flag, if it comes from a file and so would be replaced by that flag.
    pub fn filed(&self, key: &str) -> &[String] {
        self.listed(key).filter(|(layer, _)| layer.origin.is_some()).map_or(&[], |(_, values)| values)
    }

    fn listed(&self, key: &str) -> Option<(&Layer<'a>, &[String])> {
        self.layers.iter().filter(|_| takes_list(key)).find_map(|layer| Some((layer, layer.get(in_full(key))?)))
    }

    /// The settings for each table of facilities, as if it were the only one. The first source that has any tables has all.
    pub fn of_each_facilities(&self) -> Result<Vec<Self>, Notice> {
        let has_tables = |layer: &Layer| layer.get(FACILITIES_FILE).is_some() || !layer.items.is_empty();
        let Some(at) = self.layers.iter().position(has_tables) else {
            let keys = self.layers.iter().flat_map(|layer| &layer.values).filter(|it| !it.1.is_empty()).map(|it| it.0);
            return match keys.filter_map(|key| key.strip_prefix("facilities.")).min() {
                _ if self.get(Role::Facilities, "sheet").is_some() => Ok(vec![self.of_facilities(0, Values::new())]),
                Some(key) => Err(Notice::new(
                    format!("{key} is set for a table of facilities, but there is none"),
                    "Give --facilities FILE too",
                )),
                None => Ok(Vec::new()),
            };
        };
        let paths = self.layers[at].get(FACILITIES_FILE).unwrap_or_default();
        if let Some(again) = (0..paths.len()).find(|&place| paths[..place].contains(&paths[place])) {
            return Err(Notice::new(format!("facilities names {} twice", quoted(&paths[again])), "Give it once"));
        }
        let files = paths
            .iter()
            .filter(|path| !path.is_empty())
            .map(|path| Values::from([(FACILITIES_FILE.to_owned(), vec![path.clone()])]));
        Ok(files.chain(self.layers[at].items.clone()).map(|own| self.of_facilities(at, own)).collect())
    }

    fn of_facilities(&self, layer: usize, own: Values) -> Self {
        let mut layers = self.layers.clone();
        for layer in &mut layers {
            layer.values.remove(FACILITIES_FILE);
        }
        layers[layer].values.extend(own);
        let format = Self { layers, subject: Subject::Facilities, crs: None, held: self.held.clone() };
        Self { crs: format.get(Role::Facilities, "crs").and_then(|name| Crs::named(name).ok()), ..format }
    }

    /// The values of a key: from the role's own section, or else one such as `[distances]`, or else the top of the file.
    fn find(&self, role: Role, key: &str) -> Option<(&Layer<'a>, &[String])> {
        // A file under a shared section is the collection truck's. Its distances stand in for the other's anyway.
        let is_transfer = matches!(role, Role::Km(Truck::Transfer) | Role::Minutes(Truck::Transfer));
        let shared = role.shared_section().filter(|_| !is_transfer || !["file", "sheet"].contains(&key));
        let sections = [Some(role.section()), shared].into_iter().flatten();
        let mut keys: Vec<String> = sections.map(|section| format!("{section}.{key}")).collect();
        keys.extend((role != Role::Facilities || key != "where").then(|| key.to_owned()));
        let within = |layer| keys.iter().find_map(|key| Layer::get(layer, key));
        self.layers.iter().find_map(|layer| Some((layer, within(layer)?)))
    }

    /// The header that the settings give for a field of the subject. It is empty if they say that there is no such column.
    pub fn mapping(&self, field: Field) -> Option<&str> {
        self.get(self.subject.into(), &field.key())
    }

    pub fn list(&self, role: Role, key: &str) -> &[String] {
        self.find(role, key).map_or(&[], |(_, values)| values)
    }

    pub fn get(&self, role: Role, key: &str) -> Option<&str> {
        self.list(role, key).last().map(String::as_str)
    }

    pub fn file(&self, role: Role) -> Option<File<'a>> {
        let (layer, paths) = self.find(role, "file")?;
        Some(self.locate(layer, paths.last()?))
    }

    /// The file that a `path` in a layer names.
    fn locate(&self, layer: &Layer<'a>, path: &str) -> File<'a> {
        let held = || self.held.as_ref().map(|folder| folder.beside(path)).filter(|it| it.is_confined() || it.exists());
        layer.origin.as_ref().map(|origin| origin.beside(path)).or_else(held).unwrap_or(File::on_disk(path.as_ref()))
    }

    /// Gives a key no value in the present source, whatever later ones say.
    pub fn unset(&mut self, key: &str) {
        if let Some(layer) = self.layers.last_mut() {
            layer.values.insert(in_full(key).to_owned(), Vec::new());
        }
    }

    /// Every file that a setting names, with its flag.
    pub fn named_files(&self) -> Vec<(&'static str, File<'a>)> {
        let roles = [Role::Sites, Role::Join, Role::Boundaries, Role::Roads].into_iter().chain(Role::OF_PAIRS);
        let mut files: Vec<_> = roles.filter_map(|role| Some((role.flag(), self.file(role)?))).collect();
        let tables = self.of_each_facilities().unwrap_or_default();
        files.extend(tables.iter().filter_map(|it| Some((Role::Facilities.flag(), it.file(Role::Facilities)?))));
        files.extend(self.baseline_file().map(|file| ("baseline", file)));
        files
    }

    /// The plan to compare with. A path in a file of settings starts from that file's folder.
    pub fn baseline(&self) -> Option<BaselineSource> {
        let is_today = self.get(Role::Scenario, "baseline")?.trim().eq_ignore_ascii_case("today");
        if is_today { Some(BaselineSource::Today) } else { Some(BaselineSource::File(self.baseline_file()?.path)) }
    }

    pub fn baseline_file(&self) -> Option<File<'a>> {
        let (layer, values) = self.find(Role::Scenario, "baseline")?;
        let path = values.last().filter(|it| !["", "none", "today"].contains(&it.trim().to_lowercase().as_str()))?;
        Some(self.locate(layer, path))
    }

    pub fn code_page(&self, role: Role) -> Option<CodePage> {
        CodePage::named(self.get(role, "encoding")?)
    }

    pub fn mark(&self, role: Role) -> Option<Mark> {
        Mark::named(self.get(role, "decimal-mark")?)
    }

    pub fn unit(&self, role: Role) -> Option<Scale> {
        Some(role.measure().named(self.get(role, "unit")?)?.scale)
    }

    pub fn waste_unit(&self) -> Option<Unit> {
        Measure::Tonnes.named(self.get(Role::Sites, "waste-unit")?)
    }

    pub fn capacity_unit(&self) -> Option<Unit> {
        Measure::Tonnes.named(self.get(Role::Facilities, "unit").filter(|_| self.subject == Subject::Facilities)?)
    }

    pub fn is_on(&self, role: Role, key: &str) -> bool {
        self.get(role, key).and_then(switch) == Some(true)
    }

    /// The settings in force for a file that does a job, each under its full key. The file's own path is not one.
    pub fn in_force(&self, role: Role) -> Vec<(String, Vec<String>)> {
        let own = section_keys(role).into_iter().map(|key| (format!("{}.{key}", role.section()), key));
        let top: &[&str] = match role {
            Role::Sites => &SELECTION,
            Role::Roads => &RoadSettings::SETTINGS,
            _ => &[],
        };
        let keys = own.filter(|_| role != Role::Roads).chain(top.iter().map(|&key| (key.to_owned(), key)));
        keys.map(|(full, key)| (full, self.list(role, key).to_vec())).filter(|it| !it.1.is_empty()).collect()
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
