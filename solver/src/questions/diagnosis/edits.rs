//! The changes that have no size to search for: a switch to flip, a kind that may close, a decision to withdraw.

use wasteloc_model::{Choice, Facility, Instance, Scenario};

use super::Change;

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

/// One change to one setting, and the scenario that it leaves.
#[derive(Clone)]
pub(super) struct Edit {
    pub setting: &'static str,
    pub change: Change,
    pub scenario: Scenario,
}

impl Edit {
    fn new(instance: &Instance, setting: &'static str, change: Change, make: impl FnOnce(&mut Scenario)) -> Self {
        let mut scenario = instance.given_scenario().clone();
        make(&mut scenario);
        Self { setting, change, scenario }
    }
}

/// What the scenario could allow, and does not: towns to be split, and existing facilities to close.
pub(super) fn freedoms(instance: &Instance) -> Vec<Edit> {
    let mut edits = Vec::new();
    if !instance.scenario().split {
        edits.push(Edit::new(instance, "split", Change::TurnOn, |scenario| scenario.split = true));
    }
    for &facility in Facility::ALL.iter().filter(|facility| !instance.scenario().may_close.contains(facility)) {
        let is_kept = |site: usize| instance.exists(facility, site) && instance.choice(facility, site) == Choice::Open;
        if (0..instance.sites().len()).any(is_kept) {
            let change = Change::LetClose(facility);
            edits.push(Edit::new(instance, "may-close", change, |scenario| scenario.may_close.push(facility)));
        }
    }
    edits
}

/// Each decision that the scenario has taken, undone.
pub(super) fn withdrawals(instance: &Instance) -> impl Iterator<Item = Edit> {
    let given = instance.given_scenario();
    let shared = given
        .exclusive
        .then(|| Edit::new(instance, "exclusive", Change::TurnOff, |scenario| scenario.exclusive = false));
    let freed = given
        .incinerator
        .clone()
        .map(|name| Edit::new(instance, "incinerator", Change::Withdraw(name), |scenario| scenario.incinerator = None));
    let listed = LISTS.into_iter().flat_map(move |(setting, list)| {
        list(&mut given.clone()).clone().into_iter().map(move |name| {
            let change = Change::Withdraw(name.clone());
            Edit::new(instance, setting, change, |scenario| list(scenario).retain(|other| *other != name))
        })
    });
    shared.into_iter().chain(freed).chain(listed)
}
