//! Which file does which job: the first guess for those that are dropped in, and the planner's own word.

use wasteloc_model::read::Likeness;

use crate::intake::ensure_room;
use crate::study::{self, Edit, File, How, Settings, Study};

/// The setting that names the table of towns.
pub const SITES: &str = "sites.file";
const JOIN: &str = "join";
const FACILITIES: &str = "facilities";
const SCENARIO: &str = "scenario";

/// Dropped files, each with what it looks like. The likeliest table of towns is before the others.
pub struct Dropped(Vec<(File, Likeness)>);

impl Dropped {
    /// Looks into each file, which takes a while.
    pub fn new(files: Vec<File>) -> Self {
        let source = Study { files: files.clone(), ..Study::default() }.source();
        let mut files: Vec<_> = files.into_iter().map(|file| (source.likeness(&file.name), file)).collect();
        files.sort_by_key(|(likeness, _)| *likeness);
        Self(files.into_iter().map(|(likeness, file)| (file, likeness)).collect())
    }

    pub fn words(&self) -> String {
        match &self.0[..] {
            [(only, _)] => format!("Add {}", only.name),
            files => format!("Add {} files", files.len()),
        }
    }

    /// The study with these files. Data take the place of an example, and data with settings that of any study.
    pub fn onto(self, old: &Study) -> Result<Study, String> {
        let is_settings = |(_, likeness): &(File, Likeness)| *likeness == Likeness::Job(SCENARIO);
        let has_settings = self.0.iter().any(is_settings);
        let is_fresh = !self.0.iter().all(is_settings) && (has_settings || old.example.is_some());
        let mut study = if is_fresh { Study::default() } else { old.clone() };
        let mut newcomers = Vec::new();
        for (file, likeness) in self.0 {
            newcomers
                .extend(study.files.iter().all(|old| old.name != file.name).then(|| (file.name.clone(), likeness)));
            study.put(file);
        }
        ensure_room(study.files.len(), study.bytes())?;
        // The settings come first, since they may give the other files their jobs.
        let mut scenarios = newcomers.iter().filter(|(_, likeness)| *likeness == Likeness::Job(SCENARIO));
        if let Some((name, _)) = scenarios.next() {
            study.settings.insert(SCENARIO.into(), vec![name.clone()]);
        }
        guess(&mut study, &newcomers, has_settings);
        Ok(study)
    }
}

/// Gives each of the `newcomers` a job that is free. Settings that came with them would have named any to join or to add.
fn guess(study: &mut Study, newcomers: &[(String, Likeness)], have_settings: bool) {
    let inventory = study.source().inventory();
    let filed = study::settings(inventory.filed);
    let is_new = |name: &str| newcomers.iter().any(|(new, _)| new == name);
    let mut jobs: Vec<_> =
        inventory.jobs.iter().map(|job| (job.flag, job.path.to_string_lossy().into_owned())).collect();
    // A new file that only its name has given a job is judged afresh, with its content.
    jobs.retain(|(flag, name)| !is_new(name) || filed.contains_key(*flag) || have_settings);
    for (name, likeness) in newcomers {
        let holder = |wanted: &str| jobs.iter().find(|(flag, _)| *flag == wanted).map(|(_, name)| name.clone());
        let free = |flag: &'static str| holder(flag).is_none().then_some(flag);
        let job = match *likeness {
            _ if jobs.iter().any(|(_, employed)| employed == name) => None,
            Likeness::Job(SCENARIO) => None,
            Likeness::Job(FACILITIES) => (!have_settings).then_some(FACILITIES),
            Likeness::Job(flag) => free(flag),
            Likeness::Towns if holder(SITES).is_some_and(|old| !is_new(&old)) => Some(SITES),
            Likeness::Towns | Likeness::Table | Likeness::Layer => {
                free(SITES).or(free(JOIN).filter(|_| !have_settings))
            }
            _ => None,
        };
        let Some(flag) = job else { continue };
        // A layer of places that was dropped first had to stand in for the towns.
        let places = holder(flag).filter(|old| flag == SITES && free(JOIN).is_some() && is_places(study, old));
        jobs.retain(|job| job.0 != flag);
        for (flag, name) in places.map(|old| (JOIN, old)).into_iter().chain([(flag, name.clone())]) {
            employ(study, &name, flag, &filed);
            jobs.push((flag, name));
        }
    }
}

/// Whether a file is a table or a layer that has no tonnages of its own.
fn is_places(study: &Study, name: &str) -> bool {
    let alone = Study { files: study.files.clone(), ..Study::default() };
    matches!(alone.source().likeness(name), Likeness::Table | Likeness::Layer)
}

/// Gives a file the job of a `flag`.
pub fn employ(study: &mut Study, name: &str, flag: &str, filed: &Settings) {
    study.edit(Edit::new(flag, if flag == FACILITIES { How::Add } else { How::Set }, name), filed);
}

/// Takes the job of a `flag` from a file. With the last such file go the settings that say how to read it.
pub fn dismiss(study: &mut Study, name: &str, flag: &str, filed: &Settings) {
    let paths = study.settings.get(flag).or(filed.get(flag)).cloned().unwrap_or_default();
    let is_other = |path: &String| path != name && path.rsplit(['/', '\\']).next() != Some(name);
    let others: Vec<String> = paths.into_iter().filter(is_other).collect();
    let is_its_own = |key: &&String| match flag {
        SITES => ["column", "sheet", "where", "sum-rows", "waste-unit", "on", "yes"].contains(&key.as_str()),
        JOIN => ["on", "join-sheet"].contains(&key.as_str()),
        _ => key.strip_prefix(flag).is_some_and(|rest| rest.starts_with('-')),
    };
    let idle: Vec<String> = study.settings.keys().chain(filed.keys()).filter(is_its_own).cloned().collect();
    for key in idle.into_iter().filter(|_| others.is_empty()) {
        study.edit(Edit { key, how: How::Set, values: Vec::new() }, filed);
    }
    study.edit(Edit { key: flag.to_owned(), how: How::Set, values: others }, filed);
}
