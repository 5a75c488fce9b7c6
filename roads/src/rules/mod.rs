//! The rules of the road: what the tags of a way, a node or a turn restriction mean for a vehicle.
//!
//! Trucks are routed cautiously. The car is there to be compared with an ordinary router, so where OpenStreetMap's
//! documentation leaves room it chooses as OSRM does. `docs/roads.md` sums up the rules.

mod access;
mod signs;
mod units;

use crate::pbf::block::Tags;
use crate::{RoadSettings, Vehicle};
pub(crate) use access::Access;
use access::{admit, permission};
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

    /// A van that no limit on size stops.
    pub fn shrunk(self) -> Self {
        Self { mode: self.mode.min(Mode::Goods), tonnes: 0.0, height: 0.0, width: 0.0 }
    }

    fn through(self) -> Trip {
        Trip { profile: self, backward: false, local: false }
    }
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
    /// A service road or a track.
    Yard,
    /// A motor road, a bridge or a tunnel, which passes a site without serving it.
    Sealed,
    Ferry,
}

/// What routing needs to know of a way.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Road {
    /// Forward, then backward.
    pub passages: Both<[Passage; 2]>,
    pub setting: Setting,
    /// A truck, or else a car, may use it without leave. A town on it that trucks cannot reach is cut off.
    pub is_public: bool,
    /// It is a path, an area or a track that nothing opens, which routing has no use for.
    pub is_path: bool,
    /// It is closed to a truck for another reason than being one-way.
    pub is_barred: bool,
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

/// Whether a way or a relation is a ferry, or a train that carries vehicles.
pub(crate) fn is_ferry(tags: &Tags) -> bool {
    matches!(tag(tags, "route"), Some("ferry" | "shuttle_train"))
}

/// The road, path or ferry that a way is, or `None` if it is none.
pub(crate) fn road(tags: &Tags, profiles: Both<Profile>) -> Option<Road> {
    let is_ferry = is_ferry(tags);
    let highway = if is_ferry { "" } else { tag(tags, "highway")? };
    let is_car = profiles[0].is_car();
    if matches!(highway, "proposed" | "abandoned" | "razed" | "steps") {
        return None;
    }
    let is_unusable = tags.iter().any(|&(key, value)| match key {
        "highway" => value == "construction",
        "area" | "impassable" | "disused" => value == "yes",
        "smoothness" | "status" => value == "impassable",
        "service" => value == "emergency_access",
        "oneway" => value == "reversible",
        _ => false,
    });
    let signs = Signs::new(tags);
    // `road` is a road that nobody has classed yet, and OSRM leaves it out.
    let class = class_speed(highway).filter(|_| highway != "road" || !is_car);
    let right = |trip: Trip| match (permission(&signs, trip), class) {
        _ if is_unusable => Access::Closed,
        (stated, _) if is_ferry => ferry_access(tags, stated, trip.profile),
        (stated, Some(_)) => stated.map_or(Access::Open, |(_, access)| access),
        (stated, None) => path_access(highway, stated, trip.profile),
    };
    let mut is_barred = false;
    let passages = profiles.map(|profile| {
        [false, true].map(|backward| {
            let trip = Trip { profile, backward, local: false };
            if is_wrong_way(tags, &signs, trip) {
                return Passage { access: Access::Closed, km_per_hour: 1 };
            }
            let access = admit(&signs, trip, right);
            is_barred |= access == Access::Closed;
            let speed = if is_ferry { FERRY_SPEED } else { speed(tags, &signs, trip, class) };
            Passage { access, km_per_hour: (speed.round() as u8).max(1) }
        })
    });
    let best = passages.as_flattened().iter().map(|passage| passage.access).min()?;
    // A road or a ferry that shuts out both trucks is no path, so that a site on it is known to be cut off.
    let is_road = class.is_some() || is_ferry || highway == "construction";
    let is_path = best == Access::Closed && (!is_road || tag(tags, "area") == Some("yes"));
    let car = Profile { mode: Mode::Motorcar, ..profiles[0] };
    let is_public = best <= Access::Local || class.is_some() && right(car.through()) == Access::Open;
    let is_set = |key| tag(tags, key).is_some_and(|value| value != "no");
    let is_sealed = highway.starts_with("motorway") || ["motorroad", "bridge", "tunnel"].into_iter().any(is_set);
    let setting = match highway {
        _ if is_ferry => Setting::Ferry,
        _ if is_sealed && !is_car => Setting::Sealed,
        "service" | "track" => Setting::Yard,
        _ => Setting::Street,
    };
    let seconds = tag(tags, "duration").filter(|_| is_ferry).and_then(units::seconds).map(|seconds| seconds as f32);
    Some(Road { passages, setting, is_public, is_path, is_barred, seconds })
}

/// Tracks, paths and pedestrian streets are closed unless a tag opens them.
fn path_access(highway: &str, stated: Option<(Mode, Access)>, profile: Profile) -> Access {
    match (highway, stated) {
        (_, Some((_, Access::Open))) if profile.is_car() => Access::Open,
        _ if profile.is_car() => Access::Closed,
        // That a car may use it does not say that it bears a truck.
        (_, Some((Mode::Motorcar, _))) => Access::Closed,
        ("track" | "pedestrian", Some((mode, access))) if mode > Mode::All => access,
        // A track that is signed for its owner or for callers is somebody's drive.
        ("track", Some((_, Access::Local | Access::Private))) => Access::Private,
        _ => Access::Closed,
    }
}

/// A ferry that speaks only of walkers or cyclists carries no trucks. One for customers is for all who pay.
fn ferry_access(tags: &Tags, stated: Option<(Mode, Access)>, profile: Profile) -> Access {
    let carries = |key| tag(tags, key).is_some_and(|may| may != "no");
    let is_path = matches!(tag(tags, "ferry"), Some("footway" | "path" | "cycleway" | "pedestrian" | "bridleway"));
    let is_road = tag(tags, "ferry").and_then(class_speed).is_some();
    let for_passengers = is_path || !is_road && (carries("foot") || carries("bicycle"));
    let for_customers = || tags.iter().any(|tag| tag.1 == "customers");
    match stated {
        None | Some((Mode::All, _)) if for_passengers && !profile.is_car() => Access::Closed,
        Some((_, Access::Local)) if for_customers() => Access::Open,
        _ => stated.map_or(Access::Open, |(_, access)| access),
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
    let is_gate = matches!(
        kind,
        "gate" | "lift_gate" | "swing_gate" | "sliding_gate" | "sliding_beam" | "bump_gate" | "hampshire_gate"
    );
    let is_locked = is_gate && tag(tags, "locked") == Some("yes");
    let is_passable = match kind {
        "no" | "entrance" | "arch" | "sally_port" | "coupure" | "cattle_grid" | "spikes" => true,
        "toll_booth" | "border_control" | "checkpoint" => true,
        // One that states no height is there to keep trucks out.
        "height_restrictor" => profile.is_car() || tags.iter().any(|tag| tag.0.starts_with("maxheight")),
        // At a crossing it is the pavement's kerb, mapped on the road.
        "kerb" => tag(tags, "kerb") != Some("raised") || tag(tags, "highway") == Some("crossing"),
        "bollard" => profile.is_car() && tag(tags, "bollard") == Some("rising"),
        _ => is_gate,
    };
    let is_removable = matches!(kind, "bollard" | "chain" | "rope" | "bar" | "yes");
    let signs = Signs::new(tags);
    let right = |trip| match permission(&signs, trip) {
        // The owner has the key, but cannot open a wall.
        None | Some((Mode::All, Access::Open | Access::Local)) if is_locked && !profile.is_car() => Access::Private,
        Some((_, Access::Private)) if !is_passable && !is_removable => Access::Closed,
        Some((_, access)) => access,
        None if is_passable && !is_locked => Access::Open,
        None => Access::Closed,
    };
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
