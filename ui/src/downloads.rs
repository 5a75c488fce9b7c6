//! What the planner takes away: the plan's files, and the region that `solve` takes to the same plan.

use std::io::{self, Cursor, Write};

use wasteloc_model::read::{BaselineSource, Loaded};
use wasteloc_report::{Answer, Files};
use wasteloc_solver::Options;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::examples::Example;
use crate::solved::Solved;

/// The files that `solve --out` writes. `None` without a plan.
pub fn plan(solved: &Solved) -> Option<Files> {
    let Solved { case, outcome, baseline } = solved;
    solved.plan()?;
    let answer = Answer::new(&case.loaded, &case.instance, outcome, &Options::default()).ok()?;
    let answer = answer.with_baseline(baseline.as_ref());
    Some(match case.study.example.and_then(Example::called) {
        Some(example) => answer.with_note(format!("This starts from a built-in example. {}", example.about)).files(),
        None => answer.files(),
    })
}

/// A zip of `files`.
pub fn all(files: &Files) -> io::Result<Vec<u8>> {
    zip(files.contents().filter_map(|(name, content)| Some((name.to_owned(), content?.into()))))
}

/// A zip of a region folder: the sites as they were understood, the plots among them, and every setting.
pub fn region(loaded: &Loaded) -> io::Result<Vec<u8>> {
    let mut loaded = loaded.clone();
    let mut files = Vec::new();
    // A baseline's file goes along, and is named from the folder.
    let baseline = loaded.baseline.take_if(|baseline| matches!(baseline, BaselineSource::File(_)));
    let mut setting = String::new();
    if let Some(BaselineSource::File(path)) = baseline {
        let kind = path.extension().and_then(|kind| kind.to_str()).filter(|it| it.chars().all(char::is_alphanumeric));
        let name = format!("baseline.{}", kind.unwrap_or("csv"));
        setting = format!("baseline = \"{name}\"\n");
        files.push((name, loaded.content(&path).unwrap_or_default().to_vec()));
    }
    for (name, content) in wasteloc_roads::folder(&loaded) {
        files.push((name.to_owned(), (content + if name == "scenario.toml" { &setting } else { "" }).into()));
    }
    zip(files)
}

fn zip(files: impl IntoIterator<Item = (String, Vec<u8>)>) -> io::Result<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        zip.start_file(name, SimpleFileOptions::default())?;
        zip.write_all(&content)?;
    }
    Ok(zip.finish()?.into_inner())
}
