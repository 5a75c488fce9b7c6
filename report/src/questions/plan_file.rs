//! A plan from a file, ready to be checked: as [the model reads it](wasteloc_model::read::plan), and for a mere list of
//! facilities with the best assignments.

use std::path::Path;

use wasteloc_model::read::plan::read_any;
pub use wasteloc_model::read::plan::{PlanFile, from_json, from_table, is_json, read};
use wasteloc_model::{Facility, Instance, Notice};
use wasteloc_solver::Options;
use wasteloc_solver::questions::{Given, Layout, QuestionError};

/// Reads a file of any kind, and gives its warnings too. For a mere list it finds the best assignments, under `options`.
pub fn given(instance: &Instance, path: &Path, options: &Options) -> Result<(Given, Vec<Notice>), QuestionError> {
    given_in(instance, path, None, options)
}

/// As [`given`], for the `content` of the file if it is at hand.
pub(crate) fn given_in(
    instance: &Instance,
    path: &Path,
    content: Option<&[u8]>,
    options: &Options,
) -> Result<(Given, Vec<Notice>), QuestionError> {
    let PlanFile { plan, warnings, is_list, .. } = read_any(instance, path, content)?;
    if !is_list {
        return Ok((Given::whole(plan), warnings));
    }
    let mut layout = Layout::default();
    for &facility in Facility::ALL {
        for &site in plan.hosts(facility) {
            let size = plan.sizes.iter().find(|size| (size.facility, size.site) == (facility, site));
            layout.open(facility, site, size.map(|size| size.capacity));
        }
    }
    Ok((Given::assigned(instance, &layout, options)?, warnings))
}
