//! A study's files as they were read. It is kept until a file changes, or a setting that says how to read one.

use serde_json::{Value, json};
use wasteloc_model::read::Loaded;
use wasteloc_model::{InputError, Notice};

use crate::jobs::SITES;
use crate::study::{self, Settings, Study};

pub struct Reading {
    /// What it was read from.
    sources: Study,
    pub loaded: Result<Loaded, InputError>,
    /// The settings that the files hold.
    pub filed: Settings,
    /// Each file's job, and the tables as they were read.
    pub json: Value,
}

impl Reading {
    pub fn new(study: &Study) -> Self {
        let source = study.source();
        let (loaded, (inventory, samples)) = std::thread::scope(|scope| {
            let survey = scope.spawn(|| (source.inventory(), source.samples()));
            (source.read(), survey.join().unwrap_or_default())
        });
        let has_towns = inventory.jobs.iter().any(|job| job.flag == SITES);
        let no_towns =
            || Notice::new("no file lists the towns", "Drop one in, or choose Towns beside one of the files");
        let loaded = loaded.map_err(|error| if has_towns { error } else { no_towns().into() });
        let filed = study::settings(inventory.filed);
        let tables = loaded.as_ref().map_or(&[][..], |loaded| &loaded.tables);
        let json = json!({"jobs": inventory.jobs, "filed": filed, "samples": samples, "tables": tables});
        Self { sources: study.sources(), loaded, filed, json }
    }

    pub fn has_files_of(&self, study: &Study) -> bool {
        self.sources.files == study.files
    }

    pub fn serves(&self, study: &Study) -> bool {
        self.sources == study.sources()
    }
}
