//! A file on disk, in memory or in a zip, read up to a limit on its size.

use std::borrow::Cow;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use super::archive::Archive;
use crate::Notice;

/// A folder held in memory: the name and content of each file.
pub(super) type Held = [(PathBuf, Arc<[u8]>)];

/// Where a file or folder is.
#[derive(Clone, Debug)]
pub(super) struct File<'a> {
    pub path: PathBuf,
    store: Store<'a>,
}

#[derive(Clone, Debug)]
enum Store<'a> {
    Disk,
    Memory(&'a Held),
    /// In memory too, with no way out to the disk.
    Confined(&'a Held),
    Zip(Rc<Archive>),
}

impl<'a> File<'a> {
    pub fn on_disk(path: &Path) -> Self {
        Self { path: path.to_owned(), store: Store::Disk }
    }

    pub fn folder_in_memory(held: &'a Held) -> Self {
        Self { path: PathBuf::new(), store: Store::Memory(held) }
    }

    pub fn confined_folder(held: &'a Held) -> Self {
        Self { path: PathBuf::new(), store: Store::Confined(held) }
    }

    pub fn is_confined(&self) -> bool {
        matches!(self.store, Store::Confined(_))
    }

    /// Its content, if it is confined and exists.
    pub fn confined_content(&self) -> Option<Arc<[u8]>> {
        let Store::Confined(held) = self.store else { return None };
        held.iter().find(|(path, _)| *path == self.path).map(|(_, content)| Arc::clone(content))
    }

    /// This file, whose content is the zip archive in `bytes`, as a folder.
    pub fn unpack(&self, bytes: Vec<u8>) -> Result<Self, Notice> {
        let archive = Archive::open(&self.path, bytes).map_err(|error| self.badly_packed(&error))?;
        Ok(Self { path: self.path.clone(), store: Store::Zip(Rc::new(archive)) })
    }

    fn at(&self, path: PathBuf) -> Self {
        Self { path, store: self.store.clone() }
    }

    pub fn is_on_disk(&self) -> bool {
        matches!(self.store, Store::Disk)
    }

    pub fn is_folder(&self) -> bool {
        if self.is_on_disk() { self.path.is_dir() } else { self.path.as_os_str().is_empty() }
    }

    /// A path taken from the folder that this file is in. Among confined files, one that leads nowhere means the only file
    /// of its name, since they may have been gathered from any folders.
    pub fn beside(&self, path: &str) -> Self {
        let file = self.at(self.path.parent().unwrap_or(Path::new("")).join(path));
        let Store::Confined(held) = self.store else { return file };
        let name = path.rsplit(['/', '\\']).next().unwrap_or_default();
        let namesakes: Vec<_> = held.iter().filter(|(path, _)| path.file_name().is_some_and(|it| it == name)).collect();
        match namesakes[..] {
            [(only, _)] if !file.exists() => self.at(only.clone()),
            _ => file,
        }
    }

    pub fn exists(&self) -> bool {
        match &self.store {
            Store::Disk => self.path.is_file(),
            Store::Memory(held) | Store::Confined(held) => held.iter().any(|(path, _)| *path == self.path),
            Store::Zip(archive) => archive.paths().any(|path| *path == self.path),
        }
    }

    /// The file of the same name with another extension, in either case, if there is one.
    pub fn companion(&self, extension: &str) -> Option<Self> {
        let paths = [extension.to_owned(), extension.to_uppercase()].map(|it| self.path.with_extension(it));
        paths.into_iter().map(|path| self.at(path)).find(Self::exists)
    }

    /// The name without its extension.
    pub fn stem(&self) -> Cow<'_, str> {
        self.path.file_stem().unwrap_or_default().to_string_lossy()
    }

    /// The extension, in lower case.
    pub fn extension(&self) -> String {
        self.path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }

    /// How messages name the file.
    pub fn label(&self) -> String {
        self.path.display().to_string()
    }

    /// What is in this folder, in order of name, without the hidden and lock files that office programs leave.
    pub fn list(&self) -> Result<Vec<Self>, Notice> {
        let mut paths: Vec<PathBuf> = match &self.store {
            Store::Memory(held) => held.iter().map(|(path, _)| path.clone()).collect(),
            Store::Confined(held) => {
                held.iter().map(|(path, _)| path.clone()).filter(|path| path.parent() == Some(Path::new(""))).collect()
            }
            Store::Zip(archive) => archive.paths().cloned().collect(),
            Store::Disk => std::fs::read_dir(&self.path)
                .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect())
                .map_err(|error| self.unreadable(&error))?,
        };
        paths.sort();
        let files = paths.into_iter().map(|path| self.at(path));
        Ok(files.filter(|file| !file.stem().starts_with(['.', '~'])).collect())
    }

    /// The content, unless it is over `most_mb` megabytes.
    pub fn read(&self, most_mb: u64) -> Result<Cow<'a, [u8]>, Notice> {
        let most = most_mb * 1_000_000;
        let content = match &self.store {
            Store::Memory(held) | Store::Confined(held) => (held.iter().find(|(path, _)| *path == self.path))
                .map(|(_, content)| (content.len() as u64 <= most).then_some(Cow::Borrowed(&content[..])))
                .ok_or(io::ErrorKind::NotFound.into()),
            Store::Zip(archive) => {
                Ok(archive.read(&self.path, most).map_err(|error| self.badly_packed(&error))?.map(Cow::Owned))
            }
            Store::Disk => read_at_most(&self.path, most).map(|content| content.map(Cow::Owned)),
        };
        content.map_err(|error| self.unreadable(&error))?.ok_or_else(|| {
            let message = format!("the file is over the limit of {most_mb} MB");
            Notice::new(message, "Leave out the rows, columns or detail that the plan does not need")
                .in_file(self.label())
        })
    }

    fn badly_packed(&self, error: &io::Error) -> Notice {
        let cure = "Download it again, or unpack it yourself";
        Notice::new(format!("it cannot be unpacked: {error}"), cure).in_file(self.label())
    }

    pub fn unreadable(&self, error: &io::Error) -> Notice {
        let notice = match error.kind() {
            io::ErrorKind::NotFound if self.is_confined() => {
                Notice::new("it is not among the files that were given", "Add it to them")
            }
            io::ErrorKind::NotFound => Notice::new("there is no such file or folder", "Check the path"),
            _ => Notice::new(format!("it cannot be read: {error}"), "Check that it is a file that you may open"),
        };
        notice.in_file(self.label())
    }
}

fn read_at_most(path: &Path, most: u64) -> io::Result<Option<Vec<u8>>> {
    let file = std::fs::File::open(path)?;
    let size = file.metadata()?.len();
    if size > most {
        return Ok(None);
    }
    // A pipe states no size, so the reading itself has a limit too.
    let mut content = Vec::with_capacity(size as usize);
    file.take(most + 1).read_to_end(&mut content)?;
    Ok((content.len() as u64 <= most).then_some(content))
}
