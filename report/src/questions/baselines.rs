//! Finds the baseline that a region's settings name: for one solve, or at each point of a sweep.

use std::time::Instant;

use wasteloc_model::Instance;
use wasteloc_model::read::{BaselineSource, Loaded};
use wasteloc_solver::Options;
use wasteloc_solver::questions::{Given, QuestionError};

use super::plan_file;
use crate::plan::Baseline;

/// The searches for a baseline's assignments may take one part in so many of a time limit.
const PARTS_OF_THE_TIME: u32 = 3;

impl Baseline {
    /// The baseline that was `loaded`, if there is one, under `instance`. Call it before the solve: it leaves that
    /// two thirds of the time limit.
    pub fn find(loaded: &Loaded, instance: &Instance, options: &Options) -> Result<Option<Self>, QuestionError> {
        let mut options = options.clone();
        options.time_limit = options.time_limit.map(|limit| limit / PARTS_OF_THE_TIME);
        Ok(under_each(loaded, &[instance], &options)?.pop())
    }

    /// `options` less the time for a baseline that is found afterwards, as a sweep's and a ranking's are.
    pub fn leaving_time(loaded: &Loaded, options: &Options) -> Options {
        let mut options = options.clone();
        if loaded.baseline.is_some() {
            options.time_limit = options.time_limit.map(|limit| limit - limit / PARTS_OF_THE_TIME);
        }
        options
    }
}

/// The baseline under each of `instances`, which share the time limit. Empty if none was `loaded`.
pub(super) fn under_each(
    loaded: &Loaded,
    instances: &[&Instance],
    options: &Options,
) -> Result<Vec<Baseline>, QuestionError> {
    let Some(source) = &loaded.baseline else { return Ok(Vec::new()) };
    let started = Instant::now();
    let find = |(done, instance): (usize, &&Instance)| {
        let mut options = options.clone();
        let to_do = (instances.len() - done) as u32;
        options.time_limit = options.time_limit.map(|limit| limit.saturating_sub(started.elapsed()) / to_do);
        let BaselineSource::File(path) = source else {
            return Ok(Baseline::new(instance, None, Given::today(instance, &options)?, Vec::new()));
        };
        let (given, warnings) = plan_file::given_in(instance, path, loaded.content(path), &options)?;
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Baseline::new(instance, Some(name), given, warnings))
    };
    instances.iter().enumerate().map(find).collect()
}
