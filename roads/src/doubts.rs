//! Names the sites that the roads serve badly or not at all, each with its cure.

use wasteloc_model::{Distances, Location, Notice, Site};

use crate::extract::Element;
use crate::obstacles::Obstacle;
use crate::point::Bounds;
use crate::snap::{SEARCH_METRES, Snap};

/// A site this many metres from any road is far from it: its distances would be short by about 2% of a 25 km trip.
const FAR_METRES: f64 = 500.0;
/// A site is said to have moved if it joins a road this many metres farther than its nearest: more than a block.
const MOVED_METRES: f64 = 100.0;
/// How many obstacles a message names.
const LISTED: usize = 3;
const MOVE_IT: &str = "Check its coordinates, or give those of the point where trucks stop";

/// Errors and warnings about where a site lies. `nearest` is the metres to the nearest road that it could join.
pub(crate) fn position(
    name: &str,
    at: Location,
    nearest: Option<f64>,
    bounds: Bounds,
) -> Result<Option<Notice>, Notice> {
    let site = format!("\"{name}\" (latitude {:.5}, longitude {:.5})", at.lat, at.lon);
    match nearest {
        Some(metres) if metres <= FAR_METRES => Ok(None),
        _ if !bounds.holds(at) => {
            let Bounds { south, north, west, east } = bounds;
            let span = format!("latitudes {south:.3} to {north:.3} and longitudes {west:.3} to {east:.3}");
            let cure = match bounds.holds(Location { lat: at.lon, lon: at.lat }) {
                true => "Swap its latitude and longitude",
                false => "Check its coordinates, or give an extract that covers it",
            };
            Err(Notice::new(format!("{site} is outside the extract, which spans {span}"), cure))
        }
        Some(metres) => {
            let message =
                format!("{site} is far from a road: its distances leave out the {:.1} km to the nearest", metres / 1e3);
            Ok(Some(Notice::new(message, MOVE_IT)))
        }
        None => {
            let km = SEARCH_METRES / 1e3;
            let message = format!("{site} is far from a road: the extract has none within {km} km that it could join");
            Err(Notice::new(message, "Check its coordinates, and that the extract covers it"))
        }
    }
}

/// A warning if `vehicle` had to join the roads well away from the site's nearest.
pub(crate) fn moved(name: &str, vehicle: &str, nearest: Snap, chosen: Snap) -> Option<Notice> {
    (chosen.metres > nearest.metres + MOVED_METRES).then(|| {
        let why = format!("the roads nearest to \"{name}\" are cut off, closed or no place to stop for {vehicle}");
        Notice::new(format!("{why}, so its distances start {:.0} m away", chosen.metres), MOVE_IT)
    })
}

/// A warning for a site on a public street that only a private road or gate leads to.
pub(crate) fn enclosed(name: &str, vehicle: &str, border: Element) -> Notice {
    let message = format!("{vehicle} reaches \"{name}\" only by {border}, which is private, and was routed that way");
    Notice::new(message, "Check that it may pass there. If not, give distances of your own")
}

/// Warnings for the sites outside the largest group between which `vehicle` can drive both ways.
///
/// `obstacles` is given a site of that group, the site that is cut off, and whether the trip is towards the group.
pub(crate) fn cut_off(
    sites: &[Site],
    table: &Distances,
    vehicle: &str,
    mut obstacles: impl FnMut(usize, usize, bool) -> Vec<Obstacle>,
) -> Vec<Notice> {
    let joined = |a: usize, b: usize| table.km(a, b).is_finite() && table.km(b, a).is_finite();
    let mut groups: Vec<(usize, usize)> = Vec::new();
    for site in 0..sites.len() {
        match groups.iter_mut().find(|(first, _)| joined(*first, site)) {
            Some((_, size)) => *size += 1,
            None => groups.push((site, 1)),
        }
    }
    let Some(&(main, _)) = groups.iter().rev().max_by_key(|(_, size)| *size) else { return Vec::new() };
    let notice = |site: usize| {
        let (name, other) = (&sites[site].name, &sites[main].name);
        let trip = match (table.km(site, main).is_finite(), table.km(main, site).is_finite()) {
            (false, true) => format!("from it to \"{other}\""),
            (true, false) => format!("to it from \"{other}\""),
            _ => format!("between it and \"{other}\""),
        };
        let obstacles = obstacles(main, site, table.km(main, site).is_finite());
        let listed: Vec<&str> = obstacles.iter().take(LISTED).map(|obstacle| &obstacle.text[..]).collect();
        let cause = match obstacles.len() {
            0 => "since no road or ferry in the extract joins them".to_owned(),
            1..=LISTED => format!("being stopped by {}", listed.join(" and ")),
            all => format!("being stopped by {} and {} more", listed.join(", "), all - LISTED),
        };
        let first_cure = match &obstacles[..] {
            [] => "Give a larger extract,",
            all if all.iter().all(|obstacle| obstacle.is_size) => "Give a smaller truck,",
            _ => "If the map is wrong there, correct it. Or give",
        };
        let cure = format!("{first_cure} coordinates on a road that it can reach, or distances of your own");
        Notice::new(format!("\"{name}\" is cut off: {vehicle} has no route {trip}, {cause}"), cure)
    };
    (0..sites.len()).filter(|&site| !joined(site, main)).map(notice).collect()
}
