//! The arguments that say which region to read and under which settings.

use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::Args;
use wasteloc_data::EXAMPLE;
use wasteloc_model::read::{Loaded, Source};
use wasteloc_model::{InputError, Notice};
use wasteloc_report::reading;
use wasteloc_roads::{RoadError, Watch};
use wasteloc_solver::questions::Axis;

use crate::exit::Failure;
use crate::flags::Settings;
use crate::{ctrl_c, live_line, output};

/// A region and its scenario.
#[derive(Args, Clone, Debug, Default)]
pub struct InputArgs {
    /// A region folder, a workbook or a sites file [default: the built-in example]
    #[arg(value_name = "REGION")]
    region: Option<PathBuf>,
    /// Settings to use in place of the region's own scenario.toml
    #[arg(long, value_name = "FILE", help_heading = "Files")]
    scenario: Option<PathBuf>,
    /// Road distances for collection trucks: a matrix, or rows of from, to, distance
    #[arg(long, value_name = "FILE", help_heading = "Files")]
    collection_distances: Option<PathBuf>,
    /// Road distances from stations to incinerators [default: the collection distances]
    #[arg(long, value_name = "FILE", help_heading = "Files")]
    transfer_distances: Option<PathBuf>,
    #[command(flatten)]
    settings: Settings,
    #[arg(skip)]
    numbers: Vec<String>,
    #[arg(skip)]
    axes: Vec<Axis>,
    #[arg(skip)]
    awaits_distances: bool,
    #[arg(skip)]
    threads: Option<usize>,
}

impl InputArgs {
    /// Whether no region was named, so that a built-in one is used.
    pub fn is_example(&self) -> bool {
        self.region.is_none()
    }

    /// The path that was given as the region, which is then the built-in one.
    pub(crate) fn take_region(&mut self) -> Option<PathBuf> {
        self.region.take()
    }

    /// The region, if one was named.
    pub(crate) fn region(&self) -> Option<&Path> {
        self.region.as_deref()
    }

    /// Each value that was given, under the name of its flag.
    pub(crate) fn flags(&self) -> Vec<(String, String)> {
        let files = [
            ("scenario", &self.scenario),
            ("collection-distances", &self.collection_distances),
            ("transfer-distances", &self.transfer_distances),
        ];
        let files = files.into_iter().filter_map(|(flag, path)| Some((flag, path.as_ref()?.to_string_lossy().into())));
        files.chain(self.settings.given().to_vec()).map(|(flag, value)| (flag.to_owned(), value)).collect()
    }

    /// Also reads these columns of the sites, for [`Loaded::numbers`].
    pub fn with_numbers(self, headers: impl IntoIterator<Item = String>) -> Self {
        Self { numbers: headers.into_iter().collect(), ..self }
    }

    /// Says what a sweep will vary, so that a setting that acts at some of its points is not called idle.
    pub fn with_axes(self, axes: &[Axis]) -> Self {
        Self { axes: axes.to_vec(), ..self }
    }

    /// Reads the sites for distances that are yet to be written, so that none needs a location.
    pub fn awaiting_distances(self) -> Self {
        Self { awaits_distances: true, ..self }
    }

    /// Routes on this many threads, if a number is given.
    pub fn with_threads(self, threads: Option<usize>) -> Self {
        Self { threads, ..self }
    }

    /// Warns if `--baseline` was given to a `command` that compares no plans. The key in a scenario serves the others.
    pub fn warn_of_baseline(&self, command: &str) {
        if self.settings.given().iter().any(|(setting, value)| *setting == "baseline" && value != "none") {
            let cure = "Give it to solve, check, sweep or rank";
            output::warn(&[Notice::new(format!("--baseline has no effect on {command}"), cure)]);
        }
    }

    /// Reads the region, or else the built-in example, and applies the flags. Warnings go to standard error.
    pub fn load(&self) -> Result<Loaded, Failure> {
        self.load_or(EXAMPLE)
    }

    /// As [`Self::load`], for a command whose result does not say what was read. That goes to standard error too.
    pub fn load_aloud(&self) -> Result<Loaded, Failure> {
        self.load_aloud_or(EXAMPLE)
    }

    /// As [`Self::load_aloud`], with another region to fall back on.
    pub fn load_aloud_or(&self, built_in: &[(&str, &[u8])]) -> Result<Loaded, Failure> {
        self.load_or(built_in).inspect(|loaded| output::note(reading::summary(loaded)))
    }

    /// As [`Self::load`], with another region to fall back on.
    pub fn load_or(&self, built_in: &[(&str, &[u8])]) -> Result<Loaded, Failure> {
        let mut loaded = self.read(built_in)?;
        complete(&mut loaded, None, self.threads)?;
        Ok(loaded)
    }

    /// Reads the region under the flags, whether or not it has all that a solve needs. It prints nothing.
    pub fn read(&self, built_in: &[(&str, &[u8])]) -> Result<Loaded, InputError> {
        let mut source = self.region.as_ref().map_or_else(|| Source::in_memory(built_in), Source::new);
        if let Some(file) = &self.scenario {
            source = source.scenario(file);
        }
        if let Some(file) = &self.collection_distances {
            source = source.collection_distances(file);
        }
        if let Some(file) = &self.transfer_distances {
            source = source.transfer_distances(file);
        }
        if self.awaits_distances {
            source = source.awaiting_distances();
        }
        for (key, value) in self.settings.given() {
            source = source.set(key, value);
        }
        source = self.axes.iter().fold(source, |source, axis| source.varying(axis.setting(), axis.values()));
        self.numbers.iter().fold(source, |source, header| source.numbers(header)).read()
    }
}

/// Gives the region its distances, with progress if that means routing. Warnings go to standard error.
pub fn complete(loaded: &mut Loaded, deadline: Option<Instant>, threads: Option<usize>) -> Result<(), Failure> {
    output::warn(&loaded.warnings);
    let shown = loaded.warnings.len();
    let outcome = ctrl_c::unless_pressed(|flag| {
        let watch = Watch::default().interrupt(flag).deadline(deadline).threads(threads);
        live_line::while_routing(watch, |watch| wasteloc_roads::complete(loaded, watch))
    });
    output::warn(&loaded.warnings[shown..]);
    Ok(outcome.unwrap_or(Err(RoadError::Interrupted))?)
}
