//! Which of an element's tags speaks to a vehicle.
//!
//! A restriction's key reads `subject[:mode][:direction][:conditional]`, and an access tag may leave out its subject.
//! Of the tags on one subject the narrowest mode wins, then a direction over none, then a condition that holds over a
//! plain value. An exemption from a limit for local traffic beats them all.
//! Conditions on the time of day or the weather never hold, since a plan is for the whole year.

use smallvec::SmallVec;

use super::{Profile, units};
use crate::pbf::block::Tags;

/// Whom an exemption may name, if it holds for a truck that calls at a site there.
const LOCAL_TRAFFIC: [&str; 10] = [
    "destination",
    "delivery",
    "deliveries",
    "loading",
    "access",
    "local",
    "customers",
    "residents",
    "private",
    "permit",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Subject {
    Access,
    Oneway,
    Turn,
    Speed,
    Weight,
    WeightRating,
    Height,
    Clearance,
    Width,
    Gap,
}

/// The transport modes that matter here, the broadest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mode {
    All,
    Vehicle,
    MotorVehicle,
    Motorcar,
    Goods,
    Hgv,
}

impl Mode {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "vehicle" => Self::Vehicle,
            "motor_vehicle" => Self::MotorVehicle,
            "motorcar" => Self::Motorcar,
            "goods" => Self::Goods,
            "hgv" => Self::Hgv,
            _ => return None,
        })
    }

    pub fn covers(self, own: Self) -> bool {
        self <= Self::MotorVehicle || self == own
    }
}

/// A vehicle on its way past the signs.
#[derive(Clone, Copy)]
pub(super) struct Trip {
    pub profile: Profile,
    /// Against the order of the way's nodes.
    pub backward: bool,
    /// It starts or ends here, so exemptions for local traffic hold.
    pub local: bool,
}

struct Sign<'a> {
    subject: Subject,
    mode: Mode,
    backward: Option<bool>,
    conditional: bool,
    local_only: bool,
    value: &'a str,
}

impl<'a> Sign<'a> {
    fn parse(key: &str, value: &'a str) -> Option<Self> {
        let mut parts = key.split(':');
        let (subject, mode) = match parts.next()? {
            "access" => (Subject::Access, Mode::All),
            "oneway" => (Subject::Oneway, Mode::All),
            "restriction" => (Subject::Turn, Mode::All),
            "maxspeed" => (Subject::Speed, Mode::All),
            "maxweight" => (Subject::Weight, Mode::All),
            "maxweightrating" | "maxgcweight" | "maxgcweightrating" => (Subject::WeightRating, Mode::All),
            "maxheight" => (Subject::Height, Mode::All),
            "maxwidth" => (Subject::Width, Mode::All),
            mode => (Subject::Access, Mode::named(mode)?),
        };
        let mut sign = Self { subject, mode, backward: None, conditional: false, local_only: false, value };
        for part in parts {
            match part {
                "forward" | "backward" => sign.backward = Some(part == "backward"),
                "conditional" => sign.conditional = true,
                "destination" | "delivery" => sign.local_only = true,
                "except" if subject != Subject::Turn && names_local_traffic(value) => {
                    sign.local_only = true;
                    sign.value = if subject == Subject::Access { "yes" } else { "none" };
                }
                "physical" if subject == Subject::Height => sign.subject = Subject::Clearance,
                "physical" if subject == Subject::Width => sign.subject = Subject::Gap,
                mode => sign.mode = Mode::named(mode)?,
            }
        }
        Some(sign)
    }

    fn value_for(&self, trip: Trip) -> Option<&'a str> {
        let applies = self.mode.covers(trip.profile.mode)
            && self.backward.is_none_or(|backward| backward == trip.backward)
            && (trip.local || !self.local_only);
        if !(applies && self.conditional) {
            return applies.then_some(self.value);
        }
        // `value @ condition; value @ (condition)`, where the last that holds wins. Brackets may hide semicolons.
        let mut depth = 0;
        let clauses = self.value.split(|c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            c == ';' && depth == 0
        });
        let mut value = None;
        let mut holding = None;
        for clause in clauses {
            // In `none @ forestry; delivery` the brackets were forgotten, and the value goes on.
            let (own, condition) = clause.split_once('@').map_or((None, clause), |(own, rest)| (Some(own), rest));
            value = own.or(value);
            if holds(condition, trip) {
                holding = value;
            }
        }
        holding.map(str::trim)
    }

    /// Whether it says something else to `trip` than to through traffic.
    fn exempts(&self, trip: Trip) -> bool {
        trip.local && self.value_for(trip) != self.value_for(Trip { local: false, ..trip })
    }
}

fn names_local_traffic(users: &str) -> bool {
    users.split([';', ',', '|', ' ', '(', ')']).any(|who| LOCAL_TRAFFIC.contains(&who))
}

fn holds(condition: &str, trip: Trip) -> bool {
    condition.to_lowercase().split(" and ").all(|term| {
        let term = term.trim_matches(['(', ')', ' ']);
        let Some(at) = term.find(['<', '>']) else {
            let is_always = matches!(term, "24/7" | "00:00-24:00" | "mo-su" | "mo-su 00:00-24:00");
            let is_for_mode = Mode::named(term).is_some_and(|mode| mode.covers(trip.profile.mode));
            return is_always || is_for_mode || trip.local && names_local_traffic(term);
        };
        let amount = term[at + 1..].trim_start_matches('=');
        // Mappers often write the key of the limit for the property.
        let (own, limit) = match term[..at].trim().trim_start_matches("max") {
            "weight" | "weightrating" | "gcweight" | "gcweightrating" => (trip.profile.tonnes, units::tonnes(amount)),
            "height" => (trip.profile.height, units::metres(amount)),
            "width" => (trip.profile.width, units::metres(amount)),
            _ => return false,
        };
        let is_above = term[at..].starts_with('>');
        let or_equal = term[at + 1..].starts_with('=');
        limit.is_some_and(|limit| if own == limit { or_equal } else { (own > limit) == is_above })
    })
}

/// The restrictions on one element.
pub(super) struct Signs<'a>(SmallVec<[Sign<'a>; 4]>);

impl<'a> Signs<'a> {
    pub fn new(tags: &Tags<'a>) -> Self {
        Self(tags.iter().filter_map(|&(key, value)| Sign::parse(key, value)).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The mode that the governing sign names, and its `meaning`. A sign that has none is passed over.
    pub fn read<T>(
        &self,
        subject: Subject,
        trip: Trip,
        meaning: impl Fn(Mode, &'a str) -> Option<T>,
    ) -> Option<(Mode, T)> {
        let signs = self.0.iter().filter(|sign| sign.subject == subject);
        let speaking = signs.filter_map(|sign| Some((sign, meaning(sign.mode, sign.value_for(trip)?)?)));
        // A ban on trucks is not lifted by an exemption from some wider ban.
        let is_exemption = |sign: &Sign| subject != Subject::Access && sign.exempts(trip);
        let rank =
            |sign: &Sign| (is_exemption(sign), sign.mode, sign.backward.is_some(), sign.conditional || sign.local_only);
        speaking.max_by_key(|(sign, _)| rank(sign)).map(|(sign, meaning)| (sign.mode, meaning))
    }

    /// The value that governs `trip`.
    pub fn value(&self, subject: Subject, trip: Trip) -> Option<&'a str> {
        self.read(subject, trip, |_, value| Some(value)).map(|(_, value)| value)
    }
}
