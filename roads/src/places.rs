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
    /// The local name first.
    names: Vec<String>,
    kind: &'static str,
    /// The place of `kind` in the settlements followed by the lesser places.
    rank: usize,
    location: Location,
}

impl Place {
    pub fn new(point: Point, tags: &Tags) -> Option<Self> {
        let kind = tag(tags, "place")?;
        let (rank, kind) = SETTLEMENTS.into_iter().chain(LESSER).enumerate().find(|known| known.1 == kind)?;
        let is_name = |key: &str| {
            matches!(key, "name" | "official_name" | "alt_name" | "short_name" | "int_name" | "loc_name")
                || key.starts_with("name:") && !key.contains("fix")
        };
        // Where two languages are official, one value holds both names.
        let others = tags.iter().filter(|tag| is_name(tag.0)).flat_map(|tag| tag.1.split([';', '/']));
        let names = tag(tags, "name").into_iter().chain(others.flat_map(|names| names.split(" - ")));
        let mut names: Vec<String> = names.map(|name| name.trim().nfc().collect()).collect();
        names.dedup();
        (!names.is_empty()).then_some(Self { names, kind, rank, location: point.location() })
    }

    fn describe(&self) -> String {
        format!("the {} at latitude {:.5}, longitude {:.5}", self.kind, self.location.lat, self.location.lon)
    }
}

/// A name without its case, accents and punctuation.
fn key(name: &str) -> String {
    fold(name).replace(|c| " -–_.,'`()".contains(c), "")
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
        let Some(namesakes) = by_key.get(&wanted) else {
            // Each suggestion reads every name, and after the first few the cause is seldom spelling.
            let nearest = (errors.len() < 20).then(|| nearest(&wanted, &by_key)).flatten();
            let hint = nearest.map_or(String::new(), |place| format!(" (the nearest name is \"{}\")", place.names[0]));
            let message = format!("\"{name}\" has no coordinates, and the extract has no place of that name{hint}");
            errors.push(Notice::new(message, "Spell it as OpenStreetMap does, or give its latitude and longitude"));
            continue;
        };
        // A settlement beats a lesser place, and then a local name beats a translation.
        let tier = |place: &Place| (place.rank >= SETTLEMENTS.len(), key(&place.names[0]) != wanted);
        let mut namesakes = namesakes.clone();
        namesakes.sort_by_key(|place| (tier(place), place.rank));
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

/// The place whose name is fewest keystrokes from `wanted`, if at most a third of it must change.
fn nearest<'a>(wanted: &str, by_key: &HashMap<String, Vec<&'a Place>>) -> Option<&'a Place> {
    let most = wanted.chars().count().div_ceil(3).min(5);
    let alike = by_key.iter().filter(|(key, _)| key.len().abs_diff(wanted.len()) <= most);
    let (edits, key) = alike.map(|(key, _)| (strsim::osa_distance(wanted, key), key)).min()?;
    (edits <= most).then(|| by_key[key][0])
}
