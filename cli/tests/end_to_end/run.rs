//! Running the binary in a scratch folder, and the regions that the tests give it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

/// Three towns on a meridian. North and Middle are 14 km apart by road, and South is 72 km from Middle.
pub const THREE_TOWNS: &str = "\
name,waste,recyclables,lat,lon
North,1000,100,40.6,-8
Middle,5000,500,40.5,-8
South,2000,200,40.0,-8
";

/// Names that mean something to HTML, a spreadsheet or a template.
pub const AWKWARD_NAMES: [&str; 5] = ["<b>&\"", "=1+1", "'=1+1", "</script><img src=x>", "{{ 1 }}, a;b"];

/// A scratch folder to run in.
pub struct Desk(TempDir);

impl Desk {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A desk whose folder `region` has these sites.
    pub fn with_sites(sites: impl AsRef<[u8]>) -> Self {
        let desk = Self::new();
        desk.write("region/sites.csv", sites);
        desk
    }

    /// A desk whose folder `region` holds one of the built-in regions.
    pub fn with_region(files: &[(&str, &[u8])]) -> Self {
        let desk = Self::new();
        files.iter().for_each(|(name, content)| desk.write(&format!("region/{name}"), content));
        desk
    }

    /// A desk whose folder `region` has a site for each of [`AWKWARD_NAMES`], too far apart to share a facility.
    pub fn with_awkward_names() -> Self {
        let row = |(at, name): (usize, &&str)| format!("\"{}\",100,10,40.{},-8\n", name.replace('"', "\"\""), 2 * at);
        let rows: String = AWKWARD_NAMES.iter().enumerate().map(row).collect();
        let desk = Self::with_sites(format!("name,waste,recyclables,lat,lon\n{rows}"));
        desk.write("region/scenario.toml", "max-centres = 5\n");
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The names in a folder, sorted.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The binary with `words` as its arguments.
    pub fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_wasteloc"));
        command.current_dir(self.0.path()).args(words.split_whitespace());
        command
    }

    /// Runs the binary, which must exit with `status`.
    #[track_caller]
    pub fn run(&self, words: &str, status: i32) -> Printed {
        Printed::of(self.command(words).output().unwrap(), status)
    }
}

/// What a run printed.
pub struct Printed {
    pub stdout: String,
    pub stderr: String,
}

impl Printed {
    #[track_caller]
    pub fn of(output: Output, status: i32) -> Self {
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(status), "{stdout}\n{stderr}");
        Self { stdout, stderr }
    }

    /// Whether the time limit ended the run while it was still reading, as any limit may on a slow or busy machine.
    pub fn was_still_reading(&self) -> bool {
        self.stderr.contains("the time limit passed while the input was being read")
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

/// Asserts that `text` has each of `phrases`, however its words are spaced.
#[track_caller]
pub fn assert_says(text: &str, phrases: &[&str]) {
    let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
    for phrase in phrases {
        assert!(words.contains(phrase), "{phrase:?} is not in:\n{text}");
    }
}

/// The report authors' repository, in the reference folder.
pub fn authors_clone() -> PathBuf {
    let reference = std::env::var_os("WASTELOC_REFERENCE").expect("set WASTELOC_REFERENCE to the reference folder");
    Path::new(&reference).join("litoral-centro/source").canonicalize().unwrap()
}
