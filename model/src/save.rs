//! Saving files whole or not at all, and never over an input.

use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fmt, fs, slice};

use tempfile::{Builder, NamedTempFile};

use crate::{Notice, printable};

/// Why nothing was saved.
#[derive(Debug)]
#[non_exhaustive]
pub enum SaveError {
    /// The place holds an input, or is not of the right kind.
    Refused(Notice),
    /// The system would not write there.
    Write {
        /// The file or folder.
        path: PathBuf,
        /// What the system said.
        source: io::Error,
    },
}

impl From<Notice> for SaveError {
    fn from(notice: Notice) -> Self {
        Self::Refused(notice)
    }
}

impl fmt::Display for SaveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Refused(notice) => notice.fmt(f),
            Self::Write { path, source } => {
                let path = printable(&path.to_string_lossy());
                write!(f, "could not write {path}: {source}. Check that the place is writable and has room.")
            }
        }
    }
}

impl std::error::Error for SaveError {}

/// Writes `(name, content)` pairs under `folder`: all of them or none, and none over one of `inputs`.
pub fn folder(
    folder: &Path,
    files: impl IntoIterator<Item = (impl AsRef<Path>, impl AsRef<[u8]>)>,
    inputs: &[PathBuf],
) -> Result<(), SaveError> {
    let (paths, contents): (Vec<_>, Vec<_>) = files.into_iter().map(|(name, file)| (folder.join(name), file)).unzip();
    write_all(&paths, inputs, contents.iter().map(|content| |file: &mut dyn Write| file.write_all(content.as_ref())))
}

/// Writes one file as `fill` produces it: whole or not at all, and not over one of `inputs`.
pub fn file(
    path: &Path,
    inputs: &[PathBuf],
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), SaveError> {
    write_all(slice::from_ref(&path.to_owned()), inputs, [fill])
}

/// Refuses a path that could not be written, so that a command can say so before a long solve.
pub fn ensure_writable(path: &Path, inputs: &[PathBuf]) -> Result<(), Notice> {
    let refuse = |place: &Path, why| Err(Notice::new(why, "Choose another place to write").in_file(place.display()));
    if inputs.iter().any(|input| same_file::is_same_file(input, path).unwrap_or(false)) {
        return refuse(path, "this is an input, and the output would replace it");
    }
    if path.exists() && !path.is_file() {
        return refuse(path, "this is a folder or a device, and the output is a file");
    }
    match path.ancestors().skip(1).find(|folder| folder.exists()) {
        Some(folder) if !folder.is_dir() => refuse(folder, "this is a file, and the output needs a folder"),
        _ => Ok(()),
    }
}

/// The drafts that this process has made. Whoever holds the lock may create, rename or remove them.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn lock_drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes every draft, and ends the process with `status` before another is made. For a handler of Ctrl-C.
pub fn abandon_and_exit(status: i32) -> ! {
    let drafts = lock_drafts();
    drafts.iter().for_each(|draft| drop(fs::remove_file(draft)));
    std::process::exit(status)
}

/// Writes every file beside its destination, and only then moves them all into place.
fn write_all(
    paths: &[PathBuf],
    inputs: &[PathBuf],
    fills: impl IntoIterator<Item = impl FnOnce(&mut dyn Write) -> io::Result<()>>,
) -> Result<(), SaveError> {
    paths.iter().try_for_each(|path| ensure_writable(path, inputs))?;
    let targets: Vec<PathBuf> = paths.iter().map(|path| link_target(path)).collect();
    let drafts =
        targets.iter().zip(fills).map(|(path, fill)| draft(path, inputs, fill)).collect::<Result<Vec<_>, _>>()?;
    let _uninterrupted = lock_drafts();
    drafts.into_iter().zip(&targets).try_for_each(|(draft, path)| replace(path, draft).map_err(cannot_write(path)))
}

/// Where a chain of symbolic links ends, whether or not a file is there yet.
fn link_target(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    let follow = |path: &PathBuf| Some(path.parent()?.join(fs::read_link(path).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS).last().unwrap_or_default()
}

fn draft(
    path: &Path,
    inputs: &[PathBuf],
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<NamedTempFile, SaveError> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder).map_err(cannot_write(folder))?;
    // A path such as `new/../sites.csv` leads to its file only now that its folders exist.
    ensure_writable(path, inputs)?;
    let mut file = BufWriter::new(create_draft(folder, path).map_err(cannot_write(path))?);
    fill(&mut file).and_then(|()| Ok(file.into_inner()?)).map_err(cannot_write(path))
}

/// An empty draft, with the permissions of the file that it is to replace. That file must be writable.
fn create_draft(folder: &Path, path: &Path) -> io::Result<NamedTempFile> {
    let mut drafts = lock_drafts();
    // `create_new` gives the usual permissions, where tempfile's own would be for the owner alone.
    let draft = Builder::new().prefix(".wasteloc").make_in(folder, |draft| fs::File::create_new(draft))?;
    drafts.push(draft.path().to_owned());
    match fs::OpenOptions::new().write(true).open(path) {
        Ok(old) => draft.as_file().set_permissions(old.metadata()?.permissions())?,
        Err(error) if error.kind() == ErrorKind::NotFound => {}
        Err(error) => return Err(error),
    }
    Ok(draft)
}

/// Renames the draft into place. A file with a second name or another owner would lose them so, and is overwritten.
fn replace(path: &Path, draft: NamedTempFile) -> io::Result<()> {
    #[cfg(unix)]
    if let Ok(old) = fs::metadata(path) {
        use std::os::unix::fs::MetadataExt;
        let new = draft.as_file().metadata()?;
        if old.nlink() > 1 || (old.uid(), old.gid()) != (new.uid(), new.gid()) {
            return io::copy(&mut draft.reopen()?, &mut fs::File::create(path)?).map(drop);
        }
    }
    draft.persist(path).map(drop).map_err(|failed| failed.error)
}

fn cannot_write(path: &Path) -> impl Fn(io::Error) -> SaveError {
    move |source| SaveError::Write { path: path.to_owned(), source }
}
