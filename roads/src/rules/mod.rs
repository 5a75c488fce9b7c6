//! The rules of the road: what the tags of a way, a node or a turn restriction mean for a vehicle.
//!
//! Trucks are routed cautiously. The car is there to be compared with an ordinary router, so where OpenStreetMap's
//! documentation leaves room it chooses as OSRM does. `docs/roads.md` lists every rule.

mod signs;
mod units;

use crate::pbf::block::Tags;
use crate::{RoadSettings, Vehicle};
use signs::{Mode, Signs, Subject, Trip};

/// Goods vehicles above this many tonnes are heavy ones.
const HGV_TONNES: f64 = 3.5;
/// Bends, junctions and traffic keep the mean speed to this share of the limit.
const SHARE_OF_LIMIT: f64 = 0.8;
/// The km/h of a truck at most, of anything on a loose surface, and of a way that is no road but is open to vehicles.
const TRUCK_SPEED: f64 = 80.0;
const UNPAVED_SPEED: f64 = 30.0;
const CRAWL: f64 = 10.0;
/// The km/h of a ferry that states no duration, with the wait for it.
const FERRY_SPEED: f64 = 10.0;

/// A vehicle as the signs see it.
#[derive(Clone, Copy)]
pub(crate) struct Profile {
    mode: Mode,
    pub tonnes: f64,
    height: f64,
    width: f64,
}

/// The collection truck's, then the transfer truck's.
pub(crate) type Both<T> = [T; 2];

impl Profile {
    pub fn both(settings: &RoadSettings) -> Both<Self> {
        let height = settings.truck_height;
        [settings.collection_truck, settings.transfer_truck].map(|tonnes| match settings.vehicle {
            Vehicle::Car => Self { mode: Mode::Motorcar, tonnes: 2.0, height: 2.0, width: 1.9 },
            _ if tonnes > HGV_TONNES => Self { mode: Mode::Hgv, tonnes, height, width: 2.5 },
            _ => Self { mode: Mode::Goods, tonnes, height, width: 2.0 },
        })
    }

    pub fn is_car(self) -> bool {
        self.mode == Mode::Motorcar
    }

    fn through(self) -> Trip {
        Trip { profile: self, backward: false, local: false }
    }
}

/// From the most to the least permissive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Access {
    Open,
    /// Only for a trip that cannot avoid it.
    Local,
    Closed,
}

/// One direction of a way, for one vehicle.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Passage {
    pub access: Access,
    pub km_per_hour: u8,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Setting {
    Street,
    /// A motorway or a tunnel, which passes a site without serving it.
    Sealed,
    Ferry,
}

/// What routing needs to know of a way.
#[derive(Clone, Copy)]
pub(crate) struct Road {
    /// Forward, then backward.
    pub passages: Both<[Passage; 2]>,
    pub setting: Setting,
    /// For the whole way, if it is a ferry that says.
    pub seconds: Option<f32>,
}

/// What a node does to one vehicle.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Barrier {
    pub access: Access,
    /// The vehicle must wait for it to open.
    pub is_gate: bool,
}

impl Barrier {
    pub const NONE: Self = Self { access: Access::Open, is_gate: false };
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Turn {
    Banned,
    Mandatory,
}

pub(crate) fn tag<'a>(tags: &Tags<'a>, key: &str) -> Option<&'a str> {
    tags.iter().find(|tag| tag.0 == key).map(|tag| tag.1)
}

/// The usual km/h on each class of road that is open to motor vehicles unless it says otherwise.
fn class_speed(highway: &str) -> Option<f64> {
    Some(match highway {
        "motorway" => 90.0,
        "trunk" => 80.0,
        "primary" => 65.0,
        "secondary" => 55.0,
        "motorway_link" | "trunk_link" | "tertiary" => 40.0,
        "primary_link" | "secondary_link" | "unclassified" => 30.0,
        "tertiary_link" | "residential" | "road" => 25.0,
        "service" => 15.0,
        "living_street" => 10.0,
        _ => return None,
    })
}

/// The road that a way is, or `None` if it is none.
///
/// A public road that shuts out both trucks is kept, so that a town on it is known to be cut off.
pub(crate) fn road(tags: &Tags, profiles: Both<Profile>) -> Option<Road> {
    let is_ferry = matches!(tag(tags, "route"), Some("ferry" | "shuttle_train"));
    let highway = if is_ferry { "" } else { tag(tags, "highway")? };
    let is_unusable = |&(key, value): &(&str, &str)| match key {
        "highway" => matches!(value, "construction" | "proposed" | "abandoned" | "razed" | "steps"),
        "area" | "impassable" | "disused" => value == "yes",
        "smoothness" | "status" => value == "impassable",
        "service" => value == "emergency_access",
        "oneway" => value == "reversible",
        _ => false,
    };
    if tags.iter().any(is_unusable) {
        return None;
    }
    // `road` is a road that nobody has classed yet, and OSRM leaves it out.
    let (signs, class) =
        (Signs::new(tags), class_speed(highway).filter(|_| highway != "road" || !profiles[0].is_car()));
    let mut is_road = false;
    let passages = profiles.map(|profile| {
        [false, true].map(|backward| {
            let trip = Trip { profile, backward, local: false };
            let right = |trip| match (permission(&signs, trip), class) {
                (stated, _) if is_ferry => ferry_access(tags, stated, profile),
                (stated, Some(_)) => stated.map_or(Access::Open, |(_, access)| access),
                (stated, None) => path_access(highway, stated, profile),
            };
            let access = if is_wrong_way(tags, &signs, trip) { Access::Closed } else { admit(&signs, trip, right) };
            let is_open_to_cars = || right(Profile { mode: Mode::Motorcar, ..profile }.through()) == Access::Open;
            is_road = is_road || access != Access::Closed || class.is_some() && is_open_to_cars();
            let speed = if is_ferry { FERRY_SPEED } else { speed(tags, &signs, trip, class) };
            Passage { access, km_per_hour: (speed.round() as u8).max(1) }
        })
    });
    let is_sealed = highway.starts_with("motorway") || tag(tags, "tunnel") == Some("yes");
    let setting = match (is_ferry, is_sealed && !profiles[0].is_car()) {
        (true, _) => Setting::Ferry,
        (false, true) => Setting::Sealed,
        (false, false) => Setting::Street,
    };
    let seconds = tag(tags, "duration").filter(|_| is_ferry).and_then(units::seconds).map(|seconds| seconds as f32);
    is_road.then_some(Road { passages, setting, seconds })
}

/// What the access tags say, if anything, and for which mode.
fn permission(signs: &Signs, trip: Trip) -> Option<(Mode, Access)> {
    let meaning = |value: &str| match value.trim() {
        "yes" | "designated" | "permissive" | "official" | "discouraged" | "unknown" => Access::Open,
        "destination" | "delivery" | "customers" | "residents" | "permit" => Access::Local,
        "private" if trip.profile.is_car() => Access::Local,
        _ => Access::Closed,
    };
    let stated = |mode| {
        let (mode, values) = signs.read(Subject::Access, Trip { profile: Profile { mode, ..trip.profile }, ..trip })?;
        Some((mode, values.split(';').map(meaning).min()?))
    };
    let own = stated(trip.profile.mode);
    if own.is_some_and(|(mode, _)| mode == trip.profile.mode) {
        return own;
    }
    // Mappers use `motorcar` for all vehicles of two tracks, and where no van may go no lorry may. So these can
    // narrow a truck's rights, but not widen them.
    let smaller = [Mode::Motorcar, Mode::Goods].into_iter().filter(|&mode| mode < trip.profile.mode);
    let narrowed = smaller.filter_map(stated).map(|(_, access)| access).max().unwrap_or(Access::Open);
    match own {
        Some((mode, access)) => Some((mode, access.max(narrowed))),
        None => (narrowed > Access::Open).then_some((Mode::All, narrowed)),
    }
}

/// Tracks, paths and pedestrian streets are closed unless a tag opens them.
fn path_access(highway: &str, stated: Option<(Mode, Access)>, profile: Profile) -> Access {
    match stated {
        Some((_, Access::Open)) if profile.is_car() => Access::Open,
        Some((mode, access)) if !profile.is_car() && mode > Mode::All && matches!(highway, "track" | "pedestrian") => {
            access
        }
        _ => Access::Closed,
    }
}

/// A ferry that speaks only of walkers or cyclists carries no trucks.
fn ferry_access(tags: &Tags, stated: Option<(Mode, Access)>, profile: Profile) -> Access {
    let carries = |key| tag(tags, key).is_some_and(|may| may != "no");
    let for_passengers = !profile.is_car() && (carries("foot") || carries("bicycle")) && !carries("motorcar");
    match stated {
        None | Some((Mode::All, _)) if for_passengers => Access::Closed,
        _ => stated.map_or(Access::Open, |(_, access)| access),
    }
}

/// Joins a vehicle's `right` to pass with the limits on its size, and with the exemptions for local traffic.
fn admit(signs: &Signs, trip: Trip, right: impl Fn(Trip) -> Access) -> Access {
    let Profile { tonnes, height, width, .. } = trip.profile;
    let access = |trip| {
        let exceeds = |subjects: [Subject; 2], own: f64, read: fn(&str) -> Option<f64>| {
            let mut limits = subjects.into_iter().filter_map(|subject| signs.value(subject, trip));
            limits.any(|limit| limit.split(';').filter_map(read).any(|limit| own > limit))
        };
        // `below_default` is an unsigned clearance that is too low for a truck of full legal height.
        let too_big = exceeds([Subject::Weight, Subject::WeightRating], tonnes, units::tonnes)
            || exceeds([Subject::Height, Subject::Clearance], height, units::metres)
            || exceeds([Subject::Width, Subject::Gap], width, units::metres)
            || height >= 4.0 && signs.value(Subject::Height, trip) == Some("below_default");
        if too_big { Access::Closed } else { right(trip) }
    };
    match access(trip) {
        Access::Closed => access(Trip { local: true, ..trip }).max(Access::Local),
        access => access,
    }
}

fn is_wrong_way(tags: &Tags, signs: &Signs, trip: Trip) -> bool {
    match signs.value(Subject::Oneway, trip) {
        Some("yes" | "true" | "1") => trip.backward,
        Some("-1" | "reverse") => !trip.backward,
        Some("no" | "false" | "0" | "alternating") => false,
        _ => {
            let is_circle = matches!(tag(tags, "junction"), Some("roundabout" | "circular"));
            trip.backward && (is_circle || tag(tags, "highway") == Some("motorway"))
        }
    }
}

fn speed(tags: &Tags, signs: &Signs, trip: Trip, class: Option<f64>) -> f64 {
    const UNPAVED: [&str; 9] = ["unpaved", "gravel", "pebblestone", "ground", "dirt", "earth", "grass", "sand", "mud"];
    let limit = signs.value(Subject::Speed, trip).and_then(units::km_per_hour);
    let speed = class.map_or(CRAWL, |usual| limit.map_or(usual, |limit| SHARE_OF_LIMIT * limit));
    match tag(tags, "surface") {
        Some(surface) if UNPAVED.contains(&surface) => speed.min(UNPAVED_SPEED),
        _ if trip.profile.is_car() => speed,
        _ => speed.min(TRUCK_SPEED),
    }
}

/// What a node on a road does to a vehicle. A barrier of an unknown kind stops it, unless an access tag lets it by.
pub(crate) fn barrier(tags: &Tags, profile: Profile) -> Barrier {
    let kind = tag(tags, "barrier").unwrap_or("no");
    let is_gate = matches!(kind, "gate" | "lift_gate" | "swing_gate" | "sliding_gate");
    let is_passable = match kind {
        "no" | "entrance" | "arch" | "sally_port" | "cattle_grid" | "toll_booth" | "border_control" => true,
        // One that states no height is there to keep trucks out.
        "height_restrictor" => profile.is_car() || tags.iter().any(|tag| tag.0.starts_with("maxheight")),
        "kerb" => matches!(tag(tags, "kerb"), Some("lowered" | "flush")) || tag(tags, "highway") == Some("crossing"),
        "bollard" => profile.is_car() && tag(tags, "bollard") == Some("rising"),
        _ => is_gate && tag(tags, "locked") != Some("yes"),
    };
    let (signs, usual) = (Signs::new(tags), if is_passable { Access::Open } else { Access::Closed });
    let right = |trip| permission(&signs, trip).map_or(usual, |(_, access)| access);
    Barrier { access: admit(&signs, profile.through(), right), is_gate }
}

/// What a relation asks of a vehicle, if it is a turn restriction that binds it.
pub(crate) fn turn(tags: &Tags, profile: Profile) -> Option<Turn> {
    let binds = |mode: &str| Mode::named(mode.trim()).is_some_and(|mode| mode.covers(profile.mode));
    let kind = tag(tags, "type")?;
    let is_restriction = kind == "restriction" || kind.strip_prefix("restriction:").is_some_and(binds);
    let is_exempt = tag(tags, "except").is_some_and(|modes| modes.split([';', ',']).any(binds));
    if !is_restriction || is_exempt {
        return None;
    }
    match Signs::new(tags).value(Subject::Turn, profile.through())? {
        value if value.ends_with("_on_red") => None,
        value if value.starts_with("no_") => Some(Turn::Banned),
        value => value.starts_with("only_").then_some(Turn::Mandatory),
    }
}
