//! The changes that make a plan possible, alone or in pairs, each confirmed by a solve.

use rayon::prelude::*;
use wasteloc_model::{Facility, Instance, Scenario, check};

use super::dial::Dial;
use super::edits::{self, Edit};
use super::probe::{Answer, Prober, bound_work};
use super::threshold::Threshold;
use super::{Diagnosis, horizon};
use crate::questions::batch::Batch;
use crate::questions::error::QuestionError;
use crate::{CheckedPlan, SolveError, Status};

/// What a remedy does to its setting.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Change {
    /// Raises a limit in km or minutes, a number of facilities or of residents, a capacity in tonnes, or a budget.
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
    /// Turns a switch on.
    TurnOn,
    /// Adds this kind to those that may close.
    LetClose(Facility),
    /// Lowers the number of years.
    Shorten {
        /// The years in the scenario.
        from: usize,
        /// The years that have a plan.
        to: usize,
    },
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

/// Two changes that make a plan possible together, though neither does alone.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pair {
    /// The setting of the first change, by the name of its flag.
    pub setting: &'static str,
    /// What to do to it.
    pub change: Change,
    /// The remedy for the scenario that the first change leaves. Its scenario has both changes, and it is `least` if
    /// neither can be smaller.
    pub then: Remedy,
}

/// The remedies and the pairs, each cheapest first, and the settings on which the search could not decide.
pub(super) fn find(batch: &Batch, instance: &Instance) -> Result<Diagnosis, QuestionError> {
    let search = Search { batch, instance, shares: 1 };
    let dials = Dial::all(instance);
    let turn_each = || dials.par_iter().map(|&dial| search.turn(dial)).collect::<Result<Vec<_>, _>>();
    let freedoms = edits::freedoms(instance);
    let change_each = || {
        let mut findings = search.try_each(freedoms.iter().cloned())?;
        findings.push(search.shorten()?);
        findings.extend(search.try_each(edits::withdrawals(instance))?);
        Ok::<_, QuestionError>(findings)
    };
    let (turned, changed) = rayon::join(turn_each, change_each);
    let turned = turned?;
    let changed = changed?;
    let too_little = freedoms.iter().zip(&changed).filter(|(_, finding)| matches!(finding, Finding::DoesNotCure));
    let too_little: Vec<&Edit> = too_little.map(|(edit, _)| edit).collect();
    let fails_alone: Vec<bool> = turned.iter().map(|finding| matches!(finding, Finding::DoesNotCure)).collect();
    let mut found = Diagnosis::default();
    for finding in turned.into_iter().chain(changed) {
        match finding {
            Finding::Cures(remedy) => found.remedies.push(*remedy),
            Finding::Undecided(setting) => found.undecided.push(setting),
            Finding::DoesNotCure => {}
        }
    }
    found.undecided.dedup();

    // A dial that cannot cure alone may let another be turned less far. Collection trucks cannot go much further than
    // they do, and long hauls make a solve dear, so their limits are paired only as a last resort.
    let is_last_resort = found.remedies.is_empty();
    let is_paired = |&at: &usize| dials[at].has_room(instance) && (is_last_resort || !dials[at].limits_collection());
    let paired: Vec<usize> = (0..dials.len()).filter(is_paired).collect();
    let mut couples = Vec::new();
    for &helper in paired.iter().filter(|&&at| fails_alone[at]) {
        let leads = paired.iter().filter(|&&lead| lead < helper || !fails_alone[lead]);
        couples.extend(leads.map(|&lead| (dials[lead], dials[helper])));
    }
    // Each pair is two lines of enquiry, and all of them together may take as much as two dials.
    let search = Search { shares: couples.len().max(1) as u64, ..search };
    let pairs = couples.into_par_iter().map(|(lead, helper)| search.pair(lead, helper));
    found.pairs = pairs.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect();

    // Split towns and closures are paired only as a last resort too.
    let failed = || paired.iter().filter(|&&at| is_last_resort && fails_alone[at]).map(|&at| dials[at]);
    let couples: Vec<(&Edit, Dial)> =
        too_little.iter().flat_map(|&edit| failed().map(move |dial| (edit, dial))).collect();
    let search = Search { shares: couples.len().max(1) as u64, ..search };
    let pairs = couples.into_par_iter().map(|(edit, dial)| search.turn_after(edit, dial));
    found.pairs.extend(pairs.collect::<Result<Vec<_>, _>>()?.into_iter().flatten());

    let objective = |remedy: &Remedy| remedy.best.audit.cost.objective();
    found.remedies.sort_by(|a, b| objective(a).total_cmp(&objective(b)));
    found.pairs.sort_by(|a, b| objective(&a.then).total_cmp(&objective(&b.then)));
    Ok(found)
}

enum Finding {
    Cures(Box<Remedy>),
    DoesNotCure,
    Undecided(&'static str),
}

struct Search<'a> {
    batch: &'a Batch,
    instance: &'a Instance,
    /// What a line of enquiry's budget is divided by.
    shares: u64,
}

impl Search<'_> {
    fn prober(&self) -> Prober<'_> {
        Prober::new(self.batch, self.instance.region()).divided(self.shares)
    }

    fn turn(&self, dial: Dial) -> Result<Finding, QuestionError> {
        match dial.threshold(self.instance, &mut self.prober())? {
            Threshold::Never => Ok(Finding::DoesNotCure),
            Threshold::Unknown => Ok(Finding::Undecided(dial.setting())),
            Threshold::At { value, least, plan } => {
                let change = Change::Raise { from: dial.current(self.instance), to: value };
                let scenario = dial.turned(self.instance, value)?;
                self.confirm(Remedy { setting: dial.setting(), change, least, scenario, best: *plan, optimal: false })
            }
        }
    }

    /// Finds the least that `lead` needs with `helper` turned all the way, and then the least that `helper` needs.
    /// Turning `helper` alone must be known not to cure.
    fn pair(&self, lead: Dial, helper: Dial) -> Result<Option<Pair>, QuestionError> {
        let region = self.instance.region();
        let turned =
            |dial: Dial, value| Ok::<_, QuestionError>(Instance::new(region, &dial.turned(self.instance, value)?).ok());
        let Some(helped) = turned(helper, helper.ceiling(self.instance))? else { return Ok(None) };
        let Threshold::At { value, least, .. } = lead.threshold(&helped, &mut self.prober())? else {
            return Ok(None);
        };
        let Some(led) = turned(lead, value)? else { return Ok(None) };
        let alone = self.prober().ask(region, led.given_scenario())?;
        if matches!(alone, Answer::Feasible(_)) {
            return Ok(None);
        }
        let search = Search { instance: &led, ..*self };
        let Finding::Cures(mut then) = search.turn(helper)? else { return Ok(None) };
        then.least &= least && matches!(alone, Answer::Infeasible);
        let is_needed = matches!(then.change, Change::Raise { from, to } if to > from);
        let change = Change::Raise { from: lead.current(self.instance), to: value };
        Ok(is_needed.then(|| Pair { setting: lead.setting(), change, then: *then }))
    }

    /// Finds the least that `dial` needs once `edit` is made. Neither must cure alone.
    fn turn_after(&self, edit: &Edit, dial: Dial) -> Result<Option<Pair>, QuestionError> {
        let Ok(edited) = Instance::new(self.instance.region(), &edit.scenario) else { return Ok(None) };
        let Finding::Cures(then) = (Search { instance: &edited, ..*self }).turn(dial)? else { return Ok(None) };
        Ok(Some(Pair { setting: edit.setting, change: edit.change.clone(), then: *then }))
    }

    fn shorten(&self) -> Result<Finding, QuestionError> {
        let setting = "years";
        match horizon::threshold(self.instance, &mut self.prober())? {
            Threshold::Never => Ok(Finding::DoesNotCure),
            Threshold::Unknown => Ok(Finding::Undecided(setting)),
            Threshold::At { value, least, plan } => {
                let change = Change::Shorten { from: self.instance.scenario().years, to: value as usize };
                let scenario = horizon::shortened(self.instance, value as usize);
                self.confirm(Remedy { setting, change, least, scenario, best: *plan, optimal: false })
            }
        }
    }

    /// Tries each of `edits` by itself, as one line of enquiry.
    fn try_each(&self, edits: impl Iterator<Item = Edit>) -> Result<Vec<Finding>, QuestionError> {
        let mut prober = self.prober();
        let attempt = |Edit { setting, change, scenario }| match prober.ask(self.instance.region(), &scenario)? {
            Answer::Infeasible | Answer::Refused => Ok(Finding::DoesNotCure),
            Answer::Unknown => Ok(Finding::Undecided(setting)),
            Answer::Feasible(best) => {
                self.confirm(Remedy { setting, change, least: true, scenario, best: *best, optimal: false })
            }
        };
        edits.map(attempt).collect()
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
