//! Small regions in memory, and assertions on what is said about them.

use wasteloc_model::read::{self, Loaded, Source};
use wasteloc_model::{Distances, InputError, Notice};

pub type Outcome = Result<Loaded, InputError>;

pub const NO_ROAD: f64 = f64::INFINITY;

/// Three sites, A, B and C.
pub const ABC: &str = "name,waste\nA,1\nB,2\nC,4\n";

pub fn folder(files: &[(&str, &str)]) -> Outcome {
    read::from_memory(&files.iter().map(|(name, text)| (*name, text.as_bytes())).collect::<Vec<_>>())
}

/// A folder, read under flags such as `where year=2023; sum-rows true`.
pub fn flagged(files: &[(&str, impl AsRef<[u8]>)], flags: &str) -> Outcome {
    let source = Source::in_memory(&files.iter().map(|(name, content)| (*name, content.as_ref())).collect::<Vec<_>>());
    flags.split("; ").filter_map(|flag| flag.split_once(' ')).fold(source, |it, (key, value)| it.set(key, value)).read()
}

/// Each site's latitude and longitude, to five decimals.
pub fn places(loaded: &Loaded) -> Vec<(f64, f64)> {
    let round = |angle: f64| (angle * 1e5).round() / 1e5;
    loaded.region.sites().iter().filter_map(|site| site.location).map(|at| (round(at.lat), round(at.lon))).collect()
}

/// There must be one error and no more, and it must hold all of `words`.
#[track_caller]
pub fn refused_once(outcome: Outcome, words: &[&str]) {
    let error = outcome.map(|loaded| loaded.warnings).unwrap_err();
    assert_says(error.notices(), words);
    assert_eq!(error.notices().len(), 1, "{error}");
}

pub fn sites(text: &str) -> Outcome {
    folder(&[("sites.csv", text)])
}

pub fn sites_with(text: &str, settings: &str) -> Outcome {
    folder(&[("sites.csv", text), ("scenario.toml", settings)])
}

pub fn waste(loaded: &Loaded) -> Vec<f64> {
    loaded.region.sites().iter().map(|site| site.waste).collect()
}

pub fn names(loaded: &Loaded) -> Vec<&str> {
    loaded.region.sites().iter().map(|site| &site.name[..]).collect()
}

pub fn table(distances: Option<&Distances>) -> Vec<Vec<f64>> {
    let distances = distances.expect("a table of distances");
    (0..distances.sites()).map(|from| (0..distances.sites()).map(|to| distances.km(from, to)).collect()).collect()
}

pub fn km(loaded: &Loaded) -> Vec<Vec<f64>> {
    table(loaded.region.collection())
}

/// The region, which must come with no warning.
#[track_caller]
pub fn quiet(outcome: Outcome) -> Loaded {
    let loaded = outcome.unwrap();
    assert_eq!(loaded.warnings, []);
    loaded
}

/// The region, which must come with a warning that holds all of `words`.
#[track_caller]
pub fn warned(outcome: Outcome, words: &[&str]) -> Loaded {
    let loaded = outcome.unwrap();
    assert_says(&loaded.warnings, words);
    loaded
}

/// There must be an error that holds all of `words`.
#[track_caller]
pub fn refused(outcome: Outcome, words: &[&str]) {
    assert_says(outcome.map(|loaded| loaded.warnings).unwrap_err().notices(), words);
}

#[track_caller]
pub fn assert_says(notices: &[Notice], words: &[&str]) {
    let texts: Vec<String> = notices.iter().map(Notice::to_string).collect();
    assert!(texts.iter().any(|text| words.iter().all(|word| text.contains(word))), "{words:?} not in {texts:#?}");
}

/// The flags in an error that can be pasted as they stand, in the form that [`flagged`] takes.
pub fn suggested(error: &InputError) -> Vec<String> {
    let mut flags = Vec::new();
    for notice in error.notices() {
        let offers_choice = notice.cure.contains("=VALUE");
        for rest in notice.cure.split("--").skip(1).filter(|_| !offers_choice) {
            let (key, rest) = rest.split_at(rest.find([' ', ',', '.']).unwrap_or(rest.len()));
            let value = match rest.strip_prefix(" \"") {
                _ if ["sum-rows", "skip-missing"].contains(&key) => "true",
                Some(quoted) => quoted.split('"').next().unwrap(),
                None => rest.split_whitespace().next().unwrap_or_default().trim_end_matches([',', '.']),
            };
            let flag = format!("{key} {value}");
            let is_definite = value == "true" || value.contains('=') && !value.ends_with("HEADER");
            if is_definite && !flags.contains(&flag) {
                flags.push(flag);
            }
        }
    }
    flags
}

/// What was left out: by which setting, how many sites and how many tonnes.
pub fn omissions(loaded: &Loaded) -> Vec<(&str, usize, Option<f64>)> {
    loaded.omissions.iter().map(|it| (it.setting, it.sites, it.tonnes)).collect()
}
