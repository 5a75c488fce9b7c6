//! The single changes that make a plan possible, each confirmed by a solve.

use rayon::prelude::*;
use wasteloc_model::{Facility, Instance, Scenario, check};

use super::probe::{Answer, Prober, bound_work};
use super::threshold::{Dial, Threshold, is_network};
use crate::questions::batch::Batch;
use crate::questions::error::QuestionError;
use crate::{CheckedPlan, SolveError, Status};

/// What a remedy does to its setting.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Change {
    /// Raises a limit in km, a number of facilities or of residents, or a capacity in tonnes.
    /// For a setting that lists sizes, it adds a larger one at the cost of the largest.
    Raise {
        /// The value in the scenario.
        from: f64,
        /// The value that gives a plan.
        to: f64,
    },
    /// Turns a switch off.
    TurnOff,
    /// Takes this name out of a setting that forces or forbids a site.
    Withdraw(String),
}

/// One change to one setting that makes a plan possible.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Remedy {
    /// The setting, by the name of its flag.
    pub setting: &'static str,
    /// What to do to it.
    pub change: Change,
    /// Whether it is proved that no smaller change to this setting will do.
    pub least: bool,
    /// The scenario with the change made.
    pub scenario: Scenario,
    /// The best plan found for it.
    pub best: CheckedPlan,
    /// Whether that plan is proved to be its cheapest.
    pub optimal: bool,
}

/// Finds the list of names that a setting holds.
type Names = fn(&mut Scenario) -> &mut Vec<String>;

const LISTS: [(&str, Names); 6] = [
    ("open-incinerator", |scenario| &mut scenario.open_incinerator),
    ("close-incinerator", |scenario| &mut scenario.close_incinerator),
    ("open-station", |scenario| &mut scenario.open_station),
    ("close-station", |scenario| &mut scenario.close_station),
    ("open-centre", |scenario| &mut scenario.open_centre),
    ("close-centre", |scenario| &mut scenario.close_centre),
];

/// The remedies, and the settings on which the search could not decide.
pub(super) fn find(batch: &Batch, instance: &Instance) -> Result<(Vec<Remedy>, Vec<&'static str>), QuestionError> {
    let search = Search { batch, instance };
    let dials = || Dial::all(instance).into_par_iter().map(|dial| search.turn(dial)).collect::<Result<Vec<_>, _>>();
    let (dials, decisions) = rayon::join(dials, || search.withdraw_each());
    let mut findings: Vec<Finding> = dials?.into_iter().chain(decisions?).collect();
    // To a planner who has asked for one incinerator of any size, a second is the last resort.
    let cures_none = findings.iter().all(|finding| matches!(finding, Finding::DoesNotCure));
    if cures_none && instance.has_waste() && !is_network(instance) {
        findings.push(search.turn(Dial::Count(Facility::Incinerator))?);
    }
    let (mut remedies, mut undecided) = (Vec::new(), Vec::new());
    for finding in findings {
        match finding {
            Finding::Cures(remedy) => remedies.push(*remedy),
            Finding::Undecided(setting) => undecided.push(setting),
            Finding::DoesNotCure => {}
        }
    }
    undecided.dedup();
    Ok((remedies, undecided))
}

enum Finding {
    Cures(Box<Remedy>),
    DoesNotCure,
    Undecided(&'static str),
}

struct Search<'a> {
    batch: &'a Batch,
    instance: &'a Instance,
}

impl Search<'_> {
    fn turn(&self, dial: Dial) -> Result<Finding, QuestionError> {
        match dial.threshold(self.instance, &mut Prober::new(self.batch, self.instance.region()))? {
            Threshold::Never => Ok(Finding::DoesNotCure),
            Threshold::Unknown => Ok(Finding::Undecided(dial.setting())),
            Threshold::At { value, least, plan } => {
                let change = Change::Raise { from: dial.current(self.instance), to: value };
                let scenario = dial.turned(self.instance, value)?;
                self.confirm(Remedy { setting: dial.setting(), change, least, scenario, best: *plan, optimal: false })
            }
        }
    }

    /// Tries doing without each decision that the scenario has taken.
    fn withdraw_each(&self) -> Result<Vec<Finding>, QuestionError> {
        let (given, mut prober, mut findings) =
            (self.instance.scenario(), Prober::new(self.batch, self.instance.region()), Vec::new());
        let mut attempt = |setting: &'static str, change: Change, edit: &dyn Fn(&mut Scenario)| {
            let mut scenario = given.clone();
            edit(&mut scenario);
            findings.push(match prober.ask(self.instance.region(), &scenario)? {
                Answer::Infeasible => Finding::DoesNotCure,
                Answer::Unknown => Finding::Undecided(setting),
                Answer::Feasible(best) => {
                    self.confirm(Remedy { setting, change, least: true, scenario, best: *best, optimal: false })?
                }
            });
            Ok::<(), QuestionError>(())
        };
        if given.exclusive {
            attempt("exclusive", Change::TurnOff, &|scenario| scenario.exclusive = false)?;
        }
        if let Some(name) = &given.incinerator {
            attempt("incinerator", Change::Withdraw(name.clone()), &|scenario| scenario.incinerator = None)?;
        }
        for (setting, list) in LISTS {
            for name in list(&mut given.clone()).iter() {
                attempt(setting, Change::Withdraw(name.clone()), &|scenario| {
                    list(scenario).retain(|other| other != name)
                })?;
            }
        }
        Ok(findings)
    }

    /// Checks the probe's plan under the remedy's real scenario, and solves that to say what the remedy costs.
    fn confirm(&self, mut remedy: Remedy) -> Result<Finding, QuestionError> {
        // A change can call for distances that the region lacks, for dispersion. It is then no cure by itself.
        let Ok(changed) = Instance::new(self.instance.region(), &remedy.scenario) else {
            return Ok(Finding::DoesNotCure);
        };
        // The probe may have had other sizes on offer. Left unstated, each is the cheapest that holds its load.
        remedy.best.plan.sizes.clear();
        remedy.best.audit = check(&changed, &remedy.best.plan);
        if let Some(violation) = remedy.best.audit.violations.first() {
            return Err(SolveError::FailedCheck(violation.describe(changed.region())).into());
        }
        let outcome = self.batch.solve(&changed, |options| bound_work(options, changed.region()))?;
        remedy.optimal = outcome.status == Status::Optimal;
        let probed = remedy.best.audit.cost.objective();
        if let Some(best) = outcome.best.filter(|best| remedy.optimal || best.audit.cost.objective() < probed) {
            remedy.best = best;
        }
        Ok(Finding::Cures(Box::new(remedy)))
    }
}
