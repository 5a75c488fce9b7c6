//! Reads a plan back from plan.json or assignments.csv, as they were written or as a planner edited them, or from a
//! mere list of the open facilities.
//!
//! The plan may break any rule: that is for the check to say. What is refused here is a file that does not say
//! clearly what the plan is.

mod json;
mod list;
mod network;
mod shares;
mod sheet;

use std::path::Path;

pub use json::is_json;

use self::sheet::Sheet;
use super::Row;
use crate::{Choice, Facility, InputError, Instance, Notice, Plan, Share};

/// A plan from a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PlanFile {
    /// The plan, made for the instance's sites.
    pub plan: Plan,
    /// What was assumed or passed over in reading it.
    pub warnings: Vec<Notice>,
    /// Whether the file only lists the open facilities, so that nobody in `plan` sends anywhere yet.
    pub is_list: bool,
}

impl PlanFile {
    /// Refuses a mere list.
    fn whole(self, file: &str) -> Result<Self, InputError> {
        let notice =
            || Notice::new("there is no plan in it: no assignments", "Say where each site sends").in_file(file);
        if self.is_list { Err(notice().into()) } else { Ok(self) }
    }
}

/// Reads the whole plan in a file of either kind.
pub fn read(instance: &Instance, path: &Path) -> Result<PlanFile, InputError> {
    read_any(instance, path, None)?.whole(&path.display().to_string())
}

/// Reads a whole plan from JSON. `file` names it in messages.
///
/// The open facilities are those under `incinerators`, `stations` and `centres`, or without such a list those that
/// are sent to. Where there are sizes, a facility's `capacity` says which it has. A town with several `hauls` is split.
pub fn from_json(instance: &Instance, file: &str, bytes: &[u8]) -> Result<PlanFile, InputError> {
    json::read(instance, file, bytes)?.whole(file)
}

/// Reads a whole plan from the rows of a table. `file` names it in messages. Other columns are ignored.
///
/// An empty `station` is a direct haul. A facility is open if a site sends to it, or if `hosts` lists it at its site;
/// without that column, if the scenario forces it.
pub fn from_table(instance: &Instance, file: &str, rows: &[Row]) -> Result<PlanFile, InputError> {
    from_rows(instance, file, rows)?.whole(file)
}

/// Reads a whole plan or a mere list, from the file at `path` or from its `content` if that is at hand.
pub fn read_any(instance: &Instance, path: &Path, content: Option<&[u8]>) -> Result<PlanFile, InputError> {
    let file = path.display().to_string();
    let cure = "Give the path of a plan.json, an assignments.csv or a list of the open facilities";
    let bytes = content.map_or_else(|| std::fs::read(path), |content| Ok(content.to_vec()));
    let bytes = bytes.map_err(|error| Notice::new(error.to_string(), cure).in_file(&file))?;
    if is_json(&bytes) {
        json::read(instance, &file, &bytes)
    } else if content.is_some() {
        from_rows(instance, &file, &crate::read::table_in_memory(path, &bytes)?)
    } else {
        from_rows(instance, &file, &crate::read::table(path)?)
    }
}

/// Reads a table as a plan, or as a mere list of facilities.
fn from_rows(instance: &Instance, file: &str, rows: &[Row]) -> Result<PlanFile, InputError> {
    let sheet = |top: usize| Sheet::new(Draft::new(instance, file), &rows[top]);
    if let Some(top) = rows.iter().position(sheet::is_header) {
        sheet(top).read_plan(&rows[top + 1..])
    } else if let Some(top) = rows.iter().position(list::is_header) {
        sheet(top).read_list(&rows[top + 1..])
    } else {
        let cure = "Head the columns name, station, centre and incinerator, as in the assignments.csv of solve --out. \
            For a list of the open facilities, head them name and kind";
        Err(Notice::new("there is no row of headers with name and station", cure).in_file(file).into())
    }
}

/// A transfer as a file states it.
struct Onward {
    station: usize,
    incinerator: usize,
    /// `None` for the rest of the station's load.
    tonnes: Option<f64>,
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
    /// The shares that it states.
    shares: Vec<Share>,
    is_list: bool,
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
            shares: vec![],
            is_list: false,
            errors: vec![],
            warnings: vec![],
        }
    }

    /// Records where `site` sends, unless that has been said before.
    fn assign(&mut self, site: usize, station: Option<usize>, centre: Option<usize>) -> Result<(), Notice> {
        if std::mem::replace(&mut self.listed[site], true) {
            let message = format!("\"{}\" is listed twice", self.instance.sites()[site].name);
            return Err(Notice::new(message, "Keep one entry, and give any further shares beside it"));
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
        let shared = self.shares.iter().filter(|share| share.facility == facility).map(|share| share.site);
        outlets.iter().flatten().copied().chain(onward.iter().map(|onward| onward.incinerator)).chain(shared).collect()
    }

    /// The facilities of a file that does not list them: those that are sent to, and those that must be open.
    fn implied(&self, facility: Facility) -> Vec<usize> {
        let forced = (0..self.listed.len()).filter(|&site| self.instance.choice(facility, site) == Choice::Open);
        self.used(facility).into_iter().chain(forced).collect()
    }

    fn finish(mut self) -> Result<PlanFile, InputError> {
        for open in [&mut self.plan.stations, &mut self.plan.centres] {
            open.sort_unstable();
            open.dedup();
        }
        if !self.is_list {
            self.require_every_sender();
            self.settle_shares();
            self.settle_routes();
        }
        let placed = |notices: Vec<Notice>| notices.into_iter().map(|notice| notice.in_file(self.file)).collect();
        InputError::unless_empty(placed(self.errors))?;
        Ok(PlanFile { plan: self.plan, warnings: placed(self.warnings), is_list: self.is_list })
    }

    fn require_every_sender(&mut self) {
        // A site that is left out would otherwise pass for one that hauls straight to the incinerator.
        let sites = self.instance.sites();
        let recycling = self.instance.scenario().max_centres > 0;
        let sends = |site: usize| sites[site].waste > 0.0 || (recycling && sites[site].recyclables > 0.0);
        let missing: Vec<usize> = (0..sites.len()).filter(|&site| sends(site) && !self.listed[site]).collect();
        if !missing.is_empty() && self.errors.is_empty() {
            let message = format!("the plan does not say where these sites send: {}", self.instance.names(missing));
            self.errors.push(Notice::new(message, "Add them, leaving the station empty for a direct haul"));
        }
    }
}
