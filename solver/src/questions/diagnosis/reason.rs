//! A cause of infeasibility, and the words that reasons share.

use wasteloc_model::{Facility, Instance};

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

/// Tonnes or km to two places at most.
pub(super) fn amount(value: f64) -> String {
    format!("{:.2}", value + 0.0).trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// What the network of `facility` carries.
pub(super) fn cargo(facility: Facility) -> &'static str {
    if facility == Facility::Centre { "recyclables" } else { "waste" }
}

/// "the collection limit of 25 km", or the recycling limit.
pub(super) fn haul_limit(instance: &Instance, facility: Facility) -> String {
    match instance.scenario().recycling_limit.filter(|_| facility == Facility::Centre) {
        Some(km) => format!("the recycling limit of {km} km"),
        None => format!("the collection limit of {} km", instance.scenario().collection_limit),
    }
}
