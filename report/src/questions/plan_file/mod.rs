//! Reads a plan back from plan.json or assignments.csv, as they were written or as a planner edited them.
//!
//! The plan may break any rule: that is for the check to say. What is refused here is a file that does not say
//! clearly what the plan is.

mod json;
mod network;
mod sheet;

use std::path::Path;

pub use json::{from_json, is_json};
pub use sheet::from_table;
use wasteloc_model::{Choice, Facility, InputError, Instance, Notice, Plan};

use self::network::Onward;
use super::words::names;

/// A plan from a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PlanFile {
    /// The plan, made for the instance's sites.
    pub plan: Plan,
    /// What was assumed or passed over in reading it.
    pub warnings: Vec<Notice>,
}

/// Reads the plan in a file of either kind.
pub fn read(instance: &Instance, path: &Path) -> Result<PlanFile, InputError> {
    let file = path.display().to_string();
    let cure = "Give the region, and then a plan.json or an assignments.csv";
    let bytes = std::fs::read(path).map_err(|error| Notice::new(error.to_string(), cure).in_file(&file))?;
    if is_json(&bytes) {
        from_json(instance, &file, &bytes)
    } else {
        from_table(instance, &file, &wasteloc_model::read::table(path)?)
    }
}

/// A plan that is being read, with the problems found so far.
struct Draft<'a> {
    instance: &'a Instance,
    file: &'a str,
    plan: Plan,
    /// For each site, whether the file has said where it sends.
    listed: Vec<bool>,
    /// The transfers that the file states.
    onward: Vec<Onward>,
    errors: Vec<Notice>,
    warnings: Vec<Notice>,
}

impl<'a> Draft<'a> {
    fn new(instance: &'a Instance, file: &'a str) -> Self {
        let sites = instance.sites().len();
        Self {
            instance,
            file,
            plan: Plan::empty(sites),
            listed: vec![false; sites],
            onward: vec![],
            errors: vec![],
            warnings: vec![],
        }
    }

    /// Records where `site` sends, unless that has been said before.
    fn assign(&mut self, site: usize, station: Option<usize>, centre: Option<usize>) -> Result<(), Notice> {
        if std::mem::replace(&mut self.listed[site], true) {
            let message = format!("\"{}\" is listed twice", self.instance.sites()[site].name);
            return Err(Notice::new(message, "A site sends everything one way: keep one entry"));
        }
        (self.plan.station_of[site], self.plan.centre_of[site]) = (station, centre);
        Ok(())
    }

    /// Whether the scenario allows more than one incinerator.
    fn allows_several(&self) -> bool {
        self.instance.most(Facility::Incinerator) != Some(1)
    }

    /// The sites whose `facility` something is sent to. Some may come more than once.
    fn used(&self, facility: Facility) -> Vec<usize> {
        let (outlets, onward) = match facility {
            Facility::Station => (&self.plan.station_of, &[][..]),
            Facility::Centre => (&self.plan.centre_of, &[][..]),
            _ => (&self.plan.incinerator_of, &self.onward[..]),
        };
        outlets.iter().flatten().copied().chain(onward.iter().map(|onward| onward.incinerator)).collect()
    }

    /// The facilities of a file that does not list them: those that are sent to, and those that must be open.
    fn implied(&self, facility: Facility) -> Vec<usize> {
        let forced = (0..self.listed.len()).filter(|&site| self.instance.choice(facility, site) == Choice::Open);
        self.used(facility).into_iter().chain(forced).collect()
    }

    fn finish(mut self) -> Result<PlanFile, InputError> {
        // A site that is left out would otherwise pass for one that hauls straight to the incinerator.
        let sites = self.instance.sites();
        let recycling = self.instance.scenario().max_centres > 0;
        let sends = |site: usize| sites[site].waste > 0.0 || (recycling && sites[site].recyclables > 0.0);
        let missing: Vec<usize> = (0..sites.len()).filter(|&site| sends(site) && !self.listed[site]).collect();
        if !missing.is_empty() && self.errors.is_empty() {
            let message = format!("the plan does not say where these sites send: {}", names(self.instance, missing));
            self.errors.push(Notice::new(message, "Add them, leaving the station empty for a direct haul"));
        }
        for open in [&mut self.plan.stations, &mut self.plan.centres] {
            open.sort_unstable();
            open.dedup();
        }
        self.settle_routes();
        let placed = |notices: Vec<Notice>| notices.into_iter().map(|notice| notice.in_file(self.file)).collect();
        InputError::unless_empty(placed(self.errors))?;
        Ok(PlanFile { plan: self.plan, warnings: placed(self.warnings) })
    }
}
