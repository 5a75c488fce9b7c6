//! All that a planner has said: the files, the settings laid over them, and the plots that were added on the map.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use wasteloc_model::read::Source;
use wasteloc_model::{Facility, InputError, Notice, Scenario};

/// The values of some settings, by the names of their flags. An empty list is the default, whatever the files say.
pub type Settings = BTreeMap<String, Vec<String>>;

/// A file in memory. Steps of the history share its content.
#[derive(Clone, Debug)]
pub struct File {
    pub name: String,
    pub content: Arc<[u8]>,
}

impl PartialEq for File {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && Arc::ptr_eq(&self.content, &other.content)
    }
}

/// Open ground that may host one kind of facility.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Plot {
    pub name: String,
    pub kind: Facility,
    pub lat: f64,
    pub lon: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Study {
    /// The built-in example that it started from.
    pub example: Option<&'static str>,
    pub files: Vec<File>,
    pub settings: Settings,
    pub plots: Vec<Plot>,
}

/// A change to one setting.
#[derive(Clone, Debug, Deserialize, Serialize, PartialEq)]
pub struct Edit {
    pub key: String,
    pub how: How,
    pub values: Vec<String>,
}

#[derive(Clone, Copy, Debug, Deserialize, Serialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum How {
    Set,
    Add,
    Remove,
}

impl Edit {
    pub fn new(key: impl Into<String>, how: How, value: impl Into<String>) -> Self {
        Self { key: key.into(), how, values: vec![value.into()] }
    }
}

impl Study {
    /// Makes an edit. `filed` has what the files say, which a list starts from.
    pub fn edit(&mut self, Edit { key, how, values }: Edit, filed: &Settings) {
        let old = self.settings.get(&key).or(filed.get(&key)).cloned().unwrap_or_default();
        let new: Vec<String> = match how {
            How::Set => values,
            How::Add => old.iter().cloned().chain(values.into_iter().filter(|it| !old.contains(it))).collect(),
            How::Remove => old.into_iter().filter(|it| !values.contains(it)).collect(),
        };
        if filed.get(&key).map_or(new.is_empty(), |filed| *filed == new) {
            self.settings.remove(&key);
        } else {
            self.settings.insert(key, new);
        }
    }

    /// The study without what only a solve needs: no more than decides how its files are read.
    pub fn sources(&self) -> Self {
        let mut settings = self.settings.clone();
        settings.retain(|key, _| !Scenario::has(key));
        Self { example: None, files: self.files.clone(), settings, plots: Vec::new() }
    }

    /// Its files under the settings that say how to read them. No path leads from it to the disk.
    pub fn source(&self) -> Source {
        let files = self.files.iter().map(|file| (PathBuf::from(&file.name), Arc::clone(&file.content)));
        let mut source = Source::confined(files);
        for (key, values) in self.settings.iter().filter(|(key, _)| !Scenario::has(key)) {
            source = values.iter().fold(source.unset(key), |source, value| source.set(key, value));
        }
        source
    }

    /// The scenario of the files, with the other settings laid over it as flags would be. It may add to the `warnings`.
    pub fn scenario(&self, filed: &Scenario, warnings: &mut Vec<Notice>) -> Result<Scenario, InputError> {
        let mut scenario = filed.clone();
        let given = || self.settings.iter().filter(|(key, _)| Scenario::has(key));
        for (key, _) in given().filter(|(_, values)| !values.is_empty()) {
            let rivals = scenario.make_way_for(key).into_iter().filter(|&rival| !self.settings.contains_key(rival));
            let set_aside = |rival| format!("{rival} is set aside, because {key} replaces it");
            warnings.extend(rivals.map(|rival| Notice::new(set_aside(rival), "Keep one of the two")));
        }
        let mut faults = Vec::new();
        for (key, values) in given() {
            scenario.reset(key);
            faults.extend(values.iter().filter_map(|value| scenario.set(key, value).err()));
        }
        InputError::unless_empty(faults).map(|()| scenario)
    }

    /// Adds a file, in place of any of the same name.
    pub fn put(&mut self, file: File) {
        match self.files.iter_mut().find(|old| old.name == file.name) {
            Some(old) => *old = file,
            None => self.files.push(file),
        }
    }

    pub fn bytes(&self) -> usize {
        self.files.iter().map(|file| file.content.len()).sum()
    }
}

/// Gathers pairs of a setting and one of its values.
pub fn settings(pairs: impl IntoIterator<Item = (String, String)>) -> Settings {
    let mut settings = Settings::new();
    for (key, value) in pairs {
        settings.entry(key).or_default().push(value);
    }
    settings
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_starts_from_the_files_and_can_be_emptied() {
        let filed = settings([("close-station".to_owned(), "Águeda".to_owned())]);
        let mut study = Study::default();
        study.edit(Edit::new("close-station", How::Add, "Ovar"), &filed);
        assert_eq!(study.settings["close-station"], ["Águeda", "Ovar"]);
        study.edit(Edit::new("close-station", How::Remove, "Ovar"), &filed);
        assert!(study.settings.is_empty());

        study.edit(Edit::new("close-station", How::Remove, "Águeda"), &filed);
        let mut scenario = Scenario::default();
        scenario.set("close-station", "Águeda").unwrap();
        assert!(study.scenario(&scenario, &mut Vec::new()).unwrap().close_station.is_empty());
    }
}
