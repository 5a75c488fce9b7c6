//! Where results go: standard output, standard error, and files that are written whole or not at all.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fs, slice};

use tempfile::{Builder, NamedTempFile};
use wasteloc_model::Notice;

use crate::exit::{Exit, Failure};

/// Writes a result to standard output, ending it with a newline. A reader that has gone, as `head` does, is no error.
pub fn print(text: impl Display) -> Result<(), Failure> {
    let text = text.to_string();
    match writeln!(io::stdout().lock(), "{}", text.strip_suffix('\n').unwrap_or(&text)) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(cannot_write(Path::new("standard output"))(error)),
        _ => Ok(()),
    }
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub fn note(line: impl Display) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// Writes each warning to standard error.
pub fn warn(warnings: &[Notice]) {
    warnings.iter().for_each(|warning| note(format_args!("warning: {warning}")));
}

/// Writes `(name, content)` pairs under `folder`: all of them or none, and none over one of `inputs`.
pub fn write_folder(
    folder: &Path,
    files: impl IntoIterator<Item = (impl AsRef<Path>, impl AsRef<[u8]>)>,
    inputs: &[PathBuf],
) -> Result<(), Failure> {
    let (paths, contents): (Vec<_>, Vec<_>) = files.into_iter().map(|(name, file)| (folder.join(name), file)).unzip();
    write_all(&paths, inputs, contents.iter().map(|content| |file: &mut dyn Write| file.write_all(content.as_ref())))
}

/// Writes one file as `fill` produces it: whole or not at all, and not over one of `inputs`.
pub fn write_file(
    path: &Path,
    inputs: &[PathBuf],
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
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

/// Ends the process as Ctrl-C does, and leaves no draft behind.
pub fn quit() -> ! {
    let drafts = lock_drafts();
    drafts.iter().for_each(|draft| drop(fs::remove_file(draft)));
    std::process::exit(Exit::Stopped as i32)
}

/// Makes Ctrl-C [`quit`], unless a solve has already given it a meaning.
pub fn quit_at_ctrl_c() {
    let _ = ctrlc::set_handler(|| quit());
}

/// Writes every file beside its destination, and only then moves them all into place.
fn write_all(
    paths: &[PathBuf],
    inputs: &[PathBuf],
    fills: impl IntoIterator<Item = impl FnOnce(&mut dyn Write) -> io::Result<()>>,
) -> Result<(), Failure> {
    quit_at_ctrl_c();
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
) -> Result<NamedTempFile, Failure> {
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

fn cannot_write(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |source| Failure::Write { path: path.to_owned(), source }
}
