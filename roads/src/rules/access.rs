//! Who may pass: the values of the access tags, and the limits on size with their exemptions.

use super::signs::{Mode, Signs, Subject, Trip};
use super::{Profile, units};

/// From the most to the least permissive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Access {
    Open,
    /// Only for a trip that cannot avoid it.
    Local,
    /// Only for a trip that cannot avoid it even by roads for local traffic: to a site up its own drive.
    Private,
    Closed,
}

/// The least difference in tonnes that tells two weight limits apart.
const HAIR: f64 = 0.01;

/// What a value says in the tag for `mode`. A word that no router knows says nothing.
fn meaning(value: &str, mode: Mode) -> Option<Access> {
    let value = value.trim();
    Some(match value {
        "yes" | "designated" | "permissive" | "official" | "discouraged" | "unknown" | "public" | "allowed" => {
            Access::Open
        }
        // This marks the truck routes of a city, as opposed to those of a state.
        "local" if mode == Mode::Hgv => Access::Open,
        "destination" | "delivery" | "customers" | "customer" | "residents" | "resident" | "visitors" => Access::Local,
        "permit" | "licence" | "license" | "local" | "restricted" | "limited" | "unsuitable" => Access::Local,
        "private" | "employees" | "staff" => Access::Private,
        "no" | "none" | "closed" | "agricultural" | "forestry" | "emergency" | "military" | "police" => Access::Closed,
        "psv" | "bus" | "taxi" | "foot" | "bicycle" | "disabled" => Access::Closed,
        _ if value.bytes().any(|byte| byte.is_ascii_uppercase()) => return meaning(&value.to_ascii_lowercase(), mode),
        _ => return None,
    })
}

/// What the access tags say, if anything, and for which mode.
pub(super) fn permission(signs: &Signs, trip: Trip) -> Option<(Mode, Access)> {
    if signs.is_empty() {
        return None;
    }
    let stated = |mode| {
        let trip = Trip { profile: Profile { mode, ..trip.profile }, ..trip };
        signs.read(Subject::Access, trip, |mode, values| values.split(';').filter_map(|it| meaning(it, mode)).min())
    };
    let own = stated(trip.profile.mode);
    if trip.profile.is_car() {
        return own.map(|(mode, access)| (mode, if access == Access::Private { Access::Local } else { access }));
    }
    if own.is_some_and(|(mode, _)| mode == trip.profile.mode) {
        return own;
    }
    // Mappers use `motorcar` for all vehicles of two tracks. Where no van may go no lorry may, but not the reverse.
    let as_car = stated(Mode::Motorcar);
    let as_van = stated(Mode::Goods).filter(|&(mode, access)| mode == Mode::Goods && access > Access::Open);
    as_van.into_iter().chain(as_car).max_by_key(|&(_, access)| access)
}

/// Joins a vehicle's `right` to pass with the limits on its size, and with the exemptions for local traffic.
pub(super) fn admit(signs: &Signs, trip: Trip, right: impl Fn(Trip) -> Access) -> Access {
    // Most ways and nodes have no sign at all.
    if signs.is_empty() {
        return right(trip);
    }
    let access = |trip| if is_too_heavy(signs, trip) || is_too_big(signs, trip) { Access::Closed } else { right(trip) };
    match access(trip) {
        through if through <= Access::Local => through,
        through => access(Trip { local: true, ..trip }).clamp(Access::Local, through),
    }
}

/// The tightest of the limits on `subjects`.
fn limit(signs: &Signs, trip: Trip, subjects: [Subject; 2], read: fn(&str) -> Option<f64>) -> Option<f64> {
    let values = subjects.into_iter().filter_map(|subject| signs.value(subject, trip));
    values.flat_map(|value| value.split(';').filter_map(read)).min_by(f64::total_cmp)
}

fn is_too_heavy(signs: &Signs, trip: Trip) -> bool {
    const WEIGHTS: [Subject; 2] = [Subject::Weight, Subject::WeightRating];
    let Some(most) = limit(signs, trip, WEIGHTS, units::tonnes).filter(|&most| trip.profile.tonnes > most) else {
        return false;
    };
    if !trip.local {
        return true;
    }
    // An exemption under a key that sets no limit is from the limit under the other.
    let through = Trip { local: false, ..trip };
    let lifts = |subject| {
        signs.value(subject, through).is_none()
            && signs.value(subject, trip).is_some_and(|it| units::tonnes(it).is_none())
    };
    // `hgv:conditional=destination @ (weight>7.5)` beside `maxweight=7.5` is the same sign, with its exemption.
    let at = |tonnes| {
        let stated = permission(signs, Trip { profile: Profile { tonnes, ..trip.profile }, ..trip });
        stated.map_or(Access::Open, |(_, access)| access)
    };
    let is_restated = at(most - HAIR) == Access::Open && at(most + HAIR) == Access::Local;
    !is_restated && !WEIGHTS.into_iter().any(lifts)
}

fn is_too_big(signs: &Signs, trip: Trip) -> bool {
    let Profile { height, width, .. } = trip.profile;
    let exceeds = |subjects, own: f64| limit(signs, trip, subjects, units::metres).is_some_and(|most| own > most);
    // `below_default` is an unsigned clearance that is too low for a truck of full legal height.
    exceeds([Subject::Height, Subject::Clearance], height)
        || exceeds([Subject::Width, Subject::Gap], width)
        || height >= 4.0 && signs.value(Subject::Height, trip) == Some("below_default")
}
