//! The settings that say where the files are and how to read them, as opposed to what to solve.

use std::collections::HashMap;

use encoding_rs::Encoding;

use super::file::File;
use super::header::{Header, Measure, Scale, best};
use super::notes::{listed, quoted};
use super::number::Mark;
use super::sites::Field;
use crate::Notice;

/// The job of a file, or of a sheet, in a region.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Sites,
    Collection,
    Transfer,
    Boundaries,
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
            Self::Collection => "collection distances distance",
            Self::Transfer => "transfer",
            Self::Boundaries => "boundaries",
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

/// Every key that [`Format::set`] takes.
pub(super) fn keys() -> Vec<String> {
    let table = ["file", "sheet", "encoding", "decimal-mark"];
    let sites = table.into_iter().chain(["ignore"]).chain(Field::ALL.map(Field::name));
    let distances = table.into_iter().chain(["from", "to", "distance", "unit", "skip-unknown-sites"]);
    let mut keys = ["encoding", "decimal-mark", "distance-unit", "boundaries.file"].map(String::from).to_vec();
    keys.extend(sites.map(|key| format!("sites.{}", key.replace('_', "-"))));
    for section in ["distances", "collection", "transfer"] {
        keys.extend(distances.clone().map(|key| format!("{section}.{key}")));
    }
    keys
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
}

impl<'a> Format<'a> {
    /// Starts on the next source.
    pub fn begin(&mut self, origin: Option<File<'a>>) {
        self.layers.push(Layer { origin, values: HashMap::new() });
    }

    /// Stores a value for one of [`keys`], if it is valid.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), Notice> {
        let stored = if key == "distance-unit" { "distances.unit" } else { key };
        let cure = match stored.rsplit('.').next().unwrap_or_default() {
            "encoding" if code_page(value).is_none() => "Give a code page, such as \"windows-1252\"",
            "decimal-mark" if Mark::named(value).is_none() => "Give \"point\" or \"comma\"",
            "unit" if length_unit(value).is_none() => "Give \"km\", \"m\" or \"mi\"",
            "skip-unknown-sites" if value.parse::<bool>().is_err() => "Give true or false",
            _ => {
                if let Some(layer) = self.layers.last_mut() {
                    layer.values.entry(stored.to_owned()).or_default().push(value.to_owned());
                }
                return Ok(());
            }
        };
        Err(Notice::new(format!("{key} cannot be {}", quoted(value)), cure))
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
        Some(layer.origin.as_ref().map_or_else(|| File::on_disk(path.as_ref()), |origin| origin.beside(path)))
    }

    pub fn code_page(&self, role: Role) -> Option<&'static Encoding> {
        code_page(self.get(role, "encoding")?)
    }

    pub fn mark(&self, role: Role) -> Option<Mark> {
        Mark::named(self.get(role, "decimal-mark")?)
    }

    pub fn unit(&self, role: Role) -> Option<Scale> {
        length_unit(self.get(role, "unit")?)
    }
}

impl Layer<'_> {
    fn get(&self, key: &str) -> Option<&[String]> {
        self.values.get(key).map(Vec::as_slice)
    }
}

fn length_unit(name: &str) -> Option<Scale> {
    Measure::Km.scale_of(&name.to_lowercase())
}

/// The encoding with this name, or with this number as Windows counts them: `cp1252`, `ANSI 1252`, `1252`.
pub(super) fn code_page(name: &str) -> Option<&'static Encoding> {
    let label = match name.trim().trim_start_matches(|c: char| !c.is_ascii_digit()) {
        "932" => "shift_jis".to_owned(),
        "936" => "gbk".to_owned(),
        "949" => "euc-kr".to_owned(),
        "950" => "big5".to_owned(),
        number => format!("windows-{number}"),
    };
    Encoding::for_label_no_replacement(name.as_bytes()).or_else(|| Encoding::for_label(label.as_bytes()))
}
