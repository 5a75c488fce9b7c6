//! A zip archive, whose members are unpacked into memory one at a time, and only if they are read.

use std::cell::RefCell;
use std::fmt;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use zip::ZipArchive;

pub(super) struct Archive {
    zip: RefCell<ZipArchive<Cursor<Vec<u8>>>>,
    /// Each member's index, and its path as if the archive were a folder.
    members: Vec<(usize, PathBuf)>,
}

impl Archive {
    /// `path` is the archive's own.
    pub fn open(path: &Path, bytes: Vec<u8>) -> io::Result<Self> {
        let zip = ZipArchive::new(Cursor::new(bytes))?;
        let mut members = Vec::new();
        for index in 0..zip.len() {
            let Some(name) = zip.name_for_index(index) else { continue };
            let name = name?;
            // macOS packs a hidden twin of each file.
            if !name.ends_with('/') && !name.starts_with("__MACOSX") {
                let steps = name.split(['/', '\\']).filter(|step| !matches!(*step, "" | "." | ".."));
                members.push((index, steps.fold(path.to_owned(), |path, step| path.join(step))));
            }
        }
        Ok(Self { zip: RefCell::new(zip), members })
    }

    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.members.iter().map(|(_, path)| path)
    }

    /// The content of a member, unless it is over `most` bytes.
    pub fn read(&self, path: &Path, most: u64) -> io::Result<Option<Vec<u8>>> {
        let (index, _) = self.members.iter().find(|member| member.1 == path).ok_or(io::ErrorKind::NotFound)?;
        let mut content = Vec::new();
        // The size that the archive states may be false, so the unpacking itself has the limit.
        self.zip.borrow_mut().by_index(*index)?.take(most + 1).read_to_end(&mut content)?;
        Ok((content.len() as u64 <= most).then_some(content))
    }
}

impl fmt::Debug for Archive {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.paths()).finish()
    }
}
