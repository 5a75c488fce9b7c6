//! The files of a result, held in memory until they are saved.

use std::path::{Path, PathBuf};

use wasteloc_model::Notice;
use wasteloc_model::save::{self, SaveError};

/// The files of a result's folder.
#[derive(Clone, Debug)]
pub struct Files {
    contents: Vec<(&'static str, Option<String>)>,
    inputs: Vec<PathBuf>,
}

/// What [`Files::save`] did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Saved {
    /// The files that it wrote.
    pub names: Vec<&'static str>,
    /// One for each file of an earlier run that it had nothing to replace with. Show these to the user.
    pub warnings: Vec<Notice>,
}

impl Files {
    /// Each file that such a result can have, with its content if this one has it, and the files that it came from.
    pub fn new(contents: impl IntoIterator<Item = (&'static str, Option<String>)>, inputs: &[PathBuf]) -> Self {
        Self { contents: contents.into_iter().collect(), inputs: inputs.to_vec() }
    }

    /// The content of the file called `name`.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.contents.iter().find(|(known, _)| *known == name)?.1.as_deref()
    }

    /// Each file that such a result can have, with its content if this one has it.
    pub fn contents(&self) -> impl Iterator<Item = (&'static str, Option<&str>)> {
        self.contents.iter().map(|(name, content)| (*name, content.as_deref()))
    }

    /// The files that the result came from, which [`Self::save`] never overwrites.
    pub fn inputs(&self) -> &[PathBuf] {
        &self.inputs
    }

    /// Writes them to `folder`: all of them or none, and none over an input.
    pub fn save(&self, folder: &Path) -> Result<Saved, SaveError> {
        let files = || self.contents.iter().filter_map(|(name, content)| Some((*name, content.as_ref()?)));
        save::folder(folder, files(), &self.inputs)?;
        let stale = self.contents.iter().filter(|(name, content)| content.is_none() && folder.join(name).exists());
        let warning = |(name, _): &(&str, _)| {
            Notice::new(format!("{name} there is from an earlier run, and does not show this result"), "Remove it")
        };
        Ok(Saved { warnings: stale.map(warning).collect(), names: files().map(|(name, _)| name).collect() })
    }
}
