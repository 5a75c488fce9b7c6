//! Finds towns by name among the extract's places, and refuses to choose between namesakes.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;
use wasteloc_model::{Location, Notice, Site, fold};

use crate::pbf::block::Tags;
use crate::point::Point;
use crate::rules::tag;

/// The values of `place` for settlements, the weightiest first.
const SETTLEMENTS: [&str; 7] = ["city", "town", "village", "municipality", "borough", "suburb", "hamlet"];
/// Those that count only when no settlement has the name.
const LESSER: [&str; 5] = ["quarter", "neighbourhood", "isolated_dwelling", "farm", "locality"];
/// Namesakes within this many km are one place that was mapped twice, as a town and its municipality often are.
const SAME_PLACE_KM: f64 = 1.0;
/// How many namesakes a message lists.
const LISTED: usize = 5;

pub(crate) struct Place {
    /// The name on the map, its halves if it is in two languages, and then the other names.
    names: Vec<String>,
    /// How many of them are local.
    local: usize,
    kind: &'static str,
    /// The place of `kind` in the settlements followed by the lesser places.
    rank: usize,
    location: Location,
}

impl Place {
    pub fn new(point: Point, tags: &Tags) -> Option<Self> {
        let kind = tag(tags, "place")?;
        let (rank, kind) = SETTLEMENTS.into_iter().chain(LESSER).enumerate().find(|known| known.1 == kind)?;
        let own = tag(tags, "name");
        let others = || tags.iter().filter(|tag| is_name(tag.0)).map(|tag| tag.1);
        let mut names: Vec<&str> = own.into_iter().chain(own.into_iter().flat_map(halves)).collect();
        // A hyphen or a space parts two languages only if both are also given alone, as in Vitoria-Gasteiz.
        let is_half = |half: &&str| {
            let rest = own.and_then(|own| own.strip_prefix(half).or(own.strip_suffix(half)));
            rest.is_some_and(|rest| others().any(|other| !other.is_empty() && rest.contains(other)))
        };
        names.extend(others().filter(is_half));
        names.dedup();
        let local = names.len();
        names.extend(others().flat_map(|name| std::iter::once(name).chain(halves(name))));
        let names: Vec<String> = names.iter().map(|name| name.trim().nfc().collect()).collect();
        (!names.is_empty()).then_some(Self { names, local, kind, rank, location: point.location() })
    }

    /// How far it is from being what `name` means, least first: an exact spelling beats a loose one, then a
    /// settlement a lesser place, and then a local name a translation.
    fn misfit(&self, name: &str) -> [bool; 3] {
        let spelling = name.trim().nfc().collect::<String>().to_lowercase();
        let wanted = key(name);
        [
            !self.names.iter().any(|own| own.to_lowercase() == spelling),
            self.rank >= SETTLEMENTS.len(),
            !self.names[..self.local].iter().any(|own| key(own) == wanted),
        ]
    }

    fn describe(&self) -> String {
        format!("the {} at latitude {:.5}, longitude {:.5}", self.kind, self.location.lat, self.location.lon)
    }
}

/// Whether a key holds a name, in any language. `name:etymology`, `name:prefix` and their like do not.
fn is_name(key: &str) -> bool {
    let (kind, suffix) = key.split_once(':').map_or((key, None), |(kind, suffix)| (kind, Some(suffix)));
    let is_language = |suffix: &str| {
        let code = suffix.split(['-', '_']).next().unwrap_or_default();
        matches!(code.len(), 2 | 3) && code.bytes().all(|byte| byte.is_ascii_lowercase()) && !suffix.contains(':')
    };
    matches!(
        kind,
        "name" | "official_name" | "alt_name" | "short_name" | "int_name" | "loc_name" | "nat_name" | "reg_name"
    ) && suffix.is_none_or(is_language)
}

/// The names in one value. Where two languages are official, it holds both.
fn halves(names: &str) -> impl Iterator<Item = &str> {
    names.split([';', '/', '|']).flat_map(|name| name.split(" - ")).flat_map(|name| name.split(" – ")).map(str::trim)
}

/// A name without its case, accents and punctuation.
fn key(name: &str) -> String {
    fold(name).replace(|c| " -–_.,'`()/".contains(c), "")
}

/// Gives coordinates to each site that has none, or else adds an error.
pub(crate) fn locate(sites: &mut [Site], places: &[Place], errors: &mut Vec<Notice>, warnings: &mut Vec<Notice>) {
    let mut by_key = HashMap::<String, Vec<&Place>>::new();
    for place in places {
        let mut keys: Vec<String> = place.names.iter().map(|name| key(name)).collect();
        keys.sort_unstable();
        keys.dedup();
        keys.into_iter().for_each(|key| by_key.entry(key).or_default().push(place));
    }
    for site in sites.iter_mut().filter(|site| site.location.is_none()) {
        let (name, wanted) = (&site.name, key(&site.name));
        let mut namesakes = by_key.get(&wanted).cloned().unwrap_or_else(|| with_every_half(name, &by_key));
        if namesakes.is_empty() {
            // Each suggestion reads every name, and after the first few the cause is seldom spelling.
            let nearest = (errors.len() < 20).then(|| nearest(&wanted, &by_key)).flatten();
            let hint = nearest.map_or(String::new(), |place| format!(" (the nearest name is \"{}\")", place.names[0]));
            let message = format!("\"{name}\" has no coordinates, and the extract has no place of that name{hint}");
            errors.push(Notice::new(message, "Spell it as OpenStreetMap does, or give its latitude and longitude"));
            continue;
        }
        let tier = |place: &Place| place.misfit(name);
        namesakes.sort_by_cached_key(|place| (tier(place), place.rank));
        let best = namesakes[0];
        namesakes.retain(|&place| std::ptr::eq(place, best) || place.location.km_to(best.location) > SAME_PLACE_KM);
        match namesakes.get(1) {
            Some(rival) if tier(rival) == tier(best) => {
                let listed: Vec<String> = namesakes.iter().take(LISTED).map(|place| place.describe()).collect();
                let (count, more) = (namesakes.len(), if namesakes.len() > LISTED { "; and others" } else { "" });
                let message =
                    format!("\"{name}\" is ambiguous: {count} places have that name: {}{more}", listed.join("; "));
                errors.push(Notice::new(message, "Give the latitude and longitude of the one that you mean"));
                continue;
            }
            Some(rival) => {
                let message = format!("\"{name}\" was taken to be {}, not {}", best.describe(), rival.describe());
                warnings.push(Notice::new(message, "If that is wrong, give its latitude and longitude"));
            }
            None => {}
        }
        site.location = Some(best.location);
    }
}

/// The places that bear each half of a name in two languages, whichever they put first.
fn with_every_half<'a>(name: &str, by_key: &HashMap<String, Vec<&'a Place>>) -> Vec<&'a Place> {
    let mut bearers = halves(name).map(|half| by_key.get(&key(half)).map_or(&[][..], Vec::as_slice));
    let mut places = bearers.next().unwrap_or_default().to_vec();
    for others in bearers {
        places.retain(|&place| others.iter().any(|&other| std::ptr::eq(place, other)));
    }
    places
}

/// The place whose name is fewest keystrokes from `wanted`, if at most a third of it must change.
fn nearest<'a>(wanted: &str, by_key: &HashMap<String, Vec<&'a Place>>) -> Option<&'a Place> {
    let most = wanted.chars().count().div_ceil(3).min(5);
    let alike = by_key.iter().filter(|(key, _)| key.len().abs_diff(wanted.len()) <= most);
    let (edits, key) = alike.map(|(key, _)| (strsim::osa_distance(wanted, key), key)).min()?;
    (edits <= most).then(|| by_key[key][0])
}
