//! The ways in which a plan can break the rules.

use crate::{Facility, Leg, Region};

/// One broken rule. Sites are indices; [`Violation::describe`] puts it in words.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's sentence covers its fields")]
pub enum Violation {
    /// The plan is not for this region: it has the wrong length, repeats an entry, names no site, or
    /// transfers what is not a tonnage.
    Malformed,
    /// There is waste, and no incinerator.
    NoIncinerator,
    /// `site` must host `facility`, and does not.
    MustBeOpen { facility: Facility, site: usize },
    /// `site` may not host `facility`, and does.
    MustBeClosed { facility: Facility, site: usize },
    /// More facilities of one kind are `open` than the `most` allowed.
    TooMany { facility: Facility, open: usize, most: usize },
    /// `site` hosts two facilities although they are exclusive.
    Shared { site: usize },
    /// `site` has recyclables and no centre.
    NoCentre { site: usize },
    /// `from` sends to a `facility` at `to` that is not open.
    NotOpen { facility: Facility, from: usize, to: usize },
    /// `site` does not send its waste to the `station` that it is linked to.
    BrokenLink { site: usize, station: usize },
    /// The haul from `from` to the `facility` at `to` is over the limit. `km` is infinite if there is no road.
    TooFar { facility: Facility, from: usize, to: usize, km: f64, limit: f64 },
    /// A loaded `station` is beyond the transfer limit from the only incinerator.
    TransferTooFar { station: usize, km: f64, limit: f64 },
    /// The `facility` at `site` takes more tonnes in its fullest year than it can.
    Overloaded { facility: Facility, site: usize, load: f64, capacity: f64 },
    /// `station` sends to `incinerator`, one of several, which is beyond the transfer limit.
    TransferTooFarTo { station: usize, incinerator: usize, km: f64, limit: f64 },
    /// The tonnes `sent` on from `station` are not the `load` that it takes.
    Unbalanced { station: usize, load: f64, sent: f64 },
    /// The `facility` at `site` is given a `capacity` that is none of its sizes.
    NoSuchSize { facility: Facility, site: usize, capacity: f64 },
    /// A new incinerator at `site` has more residents `exposed` than the `most` allowed.
    TooExposed { site: usize, exposed: f64, most: f64 },
    /// The haul from `from` to the `facility` at `to` takes more `minutes` than the `limit`.
    TooSlow { facility: Facility, from: usize, to: usize, minutes: f64, limit: f64 },
    /// More is `spent` on the facilities of one kind than their `budget`.
    OverBudget { facility: Facility, spent: f64, budget: f64 },
    /// The `facility` at `site` takes more `tonnes` in all the years than it has `room` for.
    OutOfRoom { facility: Facility, site: usize, tonnes: f64, room: f64 },
    /// `site` divides its tonnes on a `leg` among facilities, although towns may not be split.
    Split { site: usize, leg: Leg },
    /// The shares of `site` on a `leg` have a `sum` that is not 1.
    NotWhole { site: usize, leg: Leg, sum: f64 },
}

impl Violation {
    /// The broken rule as a sentence, with the names of `region`'s sites.
    pub fn describe(&self, region: &Region) -> String {
        let name = |site: usize| region.sites()[site].name.as_str();
        let at = |facility: Facility, site: usize| {
            let kind = region.sites()[site].label(facility).map_or(facility.to_string(), String::from);
            format!("{kind} at {}", name(site))
        };
        let haul = |km: f64, limit: f64| {
            if km.is_finite() { format!("is {km:.2} km, over the limit of {limit} km") } else { "has no road".into() }
        };
        let load = |leg: Leg| if leg == Leg::Recycling { "recyclables" } else { "waste" };
        match *self {
            Self::Malformed => "The plan does not fit this region's sites.".into(),
            Self::NoIncinerator => "The region has waste, but the plan has no incinerator.".into(),
            Self::MustBeOpen { facility, site } => format!("The {} must be open.", at(facility, site)),
            Self::MustBeClosed { facility, site } => format!("No {facility} is allowed at {}.", name(site)),
            Self::TooMany { facility, open, most } => {
                format!("The plan opens {open} {facility}s, but max-{facility}s is {most}.")
            }
            Self::Shared { site } => format!("{} hosts more than one facility, which exclusive forbids.", name(site)),
            Self::NoCentre { site } => format!("{} has recyclables but no centre.", name(site)),
            Self::NotOpen { facility, from, to } => {
                format!("{} sends to {}, which has no open {facility}.", name(from), name(to))
            }
            Self::BrokenLink { site, station } => {
                format!("{} is linked to the station at {} and must use it.", name(site), name(station))
            }
            Self::TooFar { facility, from, to, km, limit } => {
                format!("The haul from {} to the {} {}.", name(from), at(facility, to), haul(km, limit))
            }
            Self::TransferTooFar { station, km, limit } => {
                format!("The transfer from {} to the incinerator {}.", name(station), haul(km, limit))
            }
            Self::Overloaded { facility, site, load, capacity } => {
                format!("The {} takes {load:.1} t, over its capacity of {capacity} t.", at(facility, site))
            }
            Self::TransferTooFarTo { station, incinerator: to, km, limit } => {
                format!(
                    "The transfer from {} to the {} {}.",
                    name(station),
                    at(Facility::Incinerator, to),
                    haul(km, limit)
                )
            }
            Self::Unbalanced { station, load, sent } => {
                format!("The station at {} takes {load:.1} t, but its transfers add up to {sent:.1} t.", name(station))
            }
            Self::NoSuchSize { facility, site, capacity } => {
                format!("The {facility} at {} cannot be built at a size of {capacity} t.", name(site))
            }
            Self::TooExposed { site, exposed, most } => {
                format!("An incinerator at {} exposes {exposed} residents, but max-exposed is {most}.", name(site))
            }
            Self::TooSlow { facility, from, to, minutes, limit } => format!(
                "The haul from {} to the {} takes {minutes:.1} minutes, over the limit of {limit}.",
                name(from),
                at(facility, to)
            ),
            Self::OverBudget { facility, spent, budget } => {
                format!("The {facility}s cost {spent:.2} a year, but {facility}-budget is {budget}.")
            }
            Self::OutOfRoom { facility, site, tonnes, room } => {
                format!("The {} takes {tonnes:.1} t in all, over its room of {room} t.", at(facility, site))
            }
            Self::Split { site, leg } => format!("{} divides its {}, which needs split.", name(site), load(leg)),
            Self::NotWhole { site, leg, sum } => {
                format!("The shares of the {} of {} add up to {sum:.6}, not 1.", load(leg), name(site))
            }
        }
    }
}
