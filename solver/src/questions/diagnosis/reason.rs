//! A cause of infeasibility, and the words that reasons share.

use wasteloc_model::{Facility, Instance, Leg, Scenario};

use super::town::MARGIN;
use crate::questions::decisions::most_load;

/// Lists of names are cut short after this many. [`Reason::sites`] has them all.
const MAX_NAMES: usize = 12;

/// A kind of reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// Some towns can reach no site that could serve them.
    Unreachable,
    /// Some towns, or the facilities that must be open, need more facilities than are allowed.
    TooFewFacilities,
    /// There are more tonnes than there is room for.
    Capacity,
    /// No site for an incinerator is within reach of some waste, or, where only one may open, of all of it.
    NoIncineratorSite,
    /// Facilities that are exclusive would have to share a site.
    Exclusive,
    /// Several rules together leave some towns unserved.
    Conflict,
    /// A budget does not pay for the facilities that must be open, or that the towns need.
    Budget,
}

impl Cause {
    /// The name used in JSON, such as `too_few_facilities`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unreachable => "unreachable",
            Self::TooFewFacilities => "too_few_facilities",
            Self::Capacity => "capacity",
            Self::NoIncineratorSite => "no_incinerator_site",
            Self::Exclusive => "exclusive",
            Self::Conflict => "conflict",
            Self::Budget => "budget",
        }
    }
}

/// One proved cause of there being no plan.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reason {
    /// Its kind.
    pub cause: Cause,
    /// The sites at the heart of it, if it is not a matter of the whole region.
    pub sites: Vec<usize>,
    /// The cause in sentences, with the sites' names as they are.
    pub message: String,
}

/// "A, B and C".
fn in_words(mut items: Vec<String>) -> String {
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// The names of `sites`, in words.
pub(super) fn names(instance: &Instance, sites: &[usize]) -> String {
    let mut names: Vec<String> =
        sites.iter().take(MAX_NAMES).map(|&site| instance.sites()[site].name.clone()).collect();
    if sites.len() > MAX_NAMES {
        names.push(format!("{} more", sites.len() - MAX_NAMES));
    }
    in_words(names)
}

/// "1 station", "9 centres".
pub(super) fn counted(count: usize, facility: Facility) -> String {
    format!("{count} {facility}{}", if count == 1 { "" } else { "s" })
}

/// Tonnes or money to two places at most.
pub(super) fn amount(value: f64) -> String {
    format!("{:.2}", value + 0.0).trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// What the network of `facility` carries.
pub(super) fn cargo(facility: Facility) -> &'static str {
    if facility == Facility::Centre { "recyclables" } else { "waste" }
}

/// "the collection limit of 25 km and 40 minutes". `None` if the hauls on that leg have no limit.
pub(super) fn limit(instance: &Instance, leg: Leg) -> Option<String> {
    let scenario = instance.scenario();
    let hauls = instance.hauls(leg);
    let km = (hauls.most_km() < Scenario::NO_LIMIT).then(|| format!("{} km", hauls.most_km()));
    let minutes = hauls.most_minutes().is_finite().then(|| format!("{} minutes", hauls.most_minutes()));
    let lengths: Vec<String> = km.into_iter().chain(minutes).collect();
    let is_inherited = leg == Leg::Recycling && scenario.recycling_limit.or(scenario.recycling_minutes).is_none();
    let name = if is_inherited { Leg::Collection } else { leg }.name();
    (!lengths.is_empty()).then(|| format!("the {name} limit of {}", in_words(lengths)))
}

/// What follows "within", for the hauls from towns to a `facility`.
pub(super) fn reach(instance: &Instance, facility: Facility) -> String {
    limit(instance, Leg::to(facility)).unwrap_or_else(|| "any distance by road".into())
}

/// Sentences to follow one that sets tonnes against capacities, where either are not as the user gave them.
pub(super) fn years_remark(instance: &Instance) -> String {
    let mut remark = String::new();
    let factor = instance.scenario().waste_factor;
    if factor != 1.0 {
        remark += &format!(" Tonnages are {factor} times the file's.");
    }
    if instance.peak(1.0) > 1.0 {
        let growth = amount(100.0 * (instance.peak(1.0) - 1.0));
        remark += &format!(" This is for the first year, with capacity kept back for {growth}% more in the last.");
    }
    remark
}

/// Whether the room left limits an incinerator at any of `sites` more than its capacity does.
pub(super) fn is_short_of_room(instance: &Instance, mut sites: impl Iterator<Item = usize>) -> bool {
    let facility = Facility::Incinerator;
    sites.any(|site| instance.peak(most_load(instance, facility, site)) * MARGIN < instance.capacity(facility, site))
}
