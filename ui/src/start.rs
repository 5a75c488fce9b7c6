//! The first study. This is the only module that reads from disk, and it is done before the server listens.

use std::path::{Path, PathBuf};

use wasteloc_model::read::Source;
use wasteloc_model::{InputError, Notice};

use crate::examples::EXAMPLES;
use crate::jobs::SITES;
use crate::study::{self, File, Study};

/// The kinds of file in a region's folder that are taken along though no job is theirs yet,
const SPARE_KINDS: &str = "csv tsv xlsx xlsm xlsb xls ods geojson gpkg kml kmz zip shp dbf prj cpg toml";
/// and how many bytes of them.
const MOST_SPARE: u64 = 100_000_000;

/// A region and its flags, copied into memory.
#[derive(Clone, Debug)]
pub struct Start(pub(crate) Study);

impl Start {
    /// Copies the files that `solve` would read for this `region` and these `flags`. With no region it is the built-in
    /// example. Only a file that cannot be opened is an error: any other fault is for the page to show.
    pub fn new(region: Option<&Path>, flags: &[(String, String)]) -> Result<Self, InputError> {
        let source = region.map_or_else(|| Source::in_memory(wasteloc_data::EXAMPLE), Source::new);
        let inventory = flags.iter().fold(source, |source, (key, value)| source.set(key, value)).inventory();
        if let Some(missing) = region.filter(|region| !region.exists()) {
            return Err(Notice::new("there is no such file or folder", "Check the path")
                .in_file(missing.display())
                .into());
        }
        let mut study = if region.is_some() { Study::default() } else { EXAMPLES[0].study() };
        let lone_file = region.filter(|region| !region.is_dir());
        let folder = region.filter(|region| region.is_dir());

        let mut paths = inventory.files;
        for path in folder.map(spare_files).unwrap_or_default() {
            paths.extend((!paths.contains(&path)).then_some(path));
        }
        let name = |path: &Path| name_among(path, &paths, folder, &study.files);
        let mut files = Vec::new();
        for path in &paths {
            let unreadable = |error| Notice::new(format!("it cannot be read: {error}"), "Check the path");
            let content = std::fs::read(path).map_err(|error| unreadable(error).in_file(path.display()))?;
            files.push(File { name: name(path), content: content.into() });
        }

        let is_path = |key: &str, value: &str| inventory.jobs.iter().any(|job| job.flag == key && job.path == *value);
        let renamed = |(key, value): &(String, String)| {
            let is_on_disk = is_path(key, value) && paths.iter().any(|path| path == Path::new(value));
            (key.clone(), if is_on_disk { name(Path::new(value)) } else { value.clone() })
        };
        let sites = lone_file.map(|path| (SITES.to_owned(), name(path)));
        study.settings = study::settings(flags.iter().map(renamed).chain(sites));
        study.files.extend(files);
        Ok(Self(study))
    }
}

/// What a file is called in memory: its own name, unless another has that too. Then it is its path from the `folder`.
fn name_among(path: &Path, paths: &[PathBuf], folder: Option<&Path>, built_in: &[File]) -> String {
    let own = path.file_name().unwrap_or_default();
    let is_shared = paths.iter().any(|other| other != path && other.file_name() == Some(own))
        || built_in.iter().any(|file| *file.name == *own);
    match folder.and_then(|folder| path.strip_prefix(folder).ok()) {
        Some(within) if is_shared => within.to_string_lossy().into_owned(),
        // The paths in a file of settings start from its folder, so that is kept.
        None if is_shared || path.extension().is_some_and(|kind| kind == "toml") => {
            Path::new(".").join(path).to_string_lossy().into_owned()
        }
        _ => own.to_string_lossy().into_owned(),
    }
}

/// The tables and layers in a folder, smallest first. A link may lead anywhere, so it is not followed.
fn spare_files(folder: &Path) -> Vec<PathBuf> {
    let spare = |entry: std::fs::DirEntry| {
        let path = entry.path();
        let kind = path.extension()?.to_str()?.to_lowercase();
        let is_hidden = entry.file_name().to_string_lossy().starts_with(['.', '~']);
        let facts = path.symlink_metadata().ok()?;
        let is_spare = facts.is_file() && !is_hidden && SPARE_KINDS.split(' ').any(|known| known == kind);
        (is_spare && std::fs::File::open(&path).is_ok()).then_some((facts.len(), path))
    };
    let mut files: Vec<_> = std::fs::read_dir(folder).into_iter().flatten().flatten().filter_map(spare).collect();
    files.sort();
    let mut bytes = 0;
    let fitting = files.into_iter().take_while(|(size, _)| {
        bytes += size;
        bytes <= MOST_SPARE
    });
    fitting.map(|(_, path)| path).collect()
}
