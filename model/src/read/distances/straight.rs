//! Holding roads against the straight line, than which none can be shorter.

use crate::read::notes::{listed, quoted};
use crate::{Distances, Location, Notice, Site};

/// A site's coordinates may be a town's middle and its roads start at the edge, so a road may fall short of the
/// straight line by this share and this many km.
const SLACK_SHARE: f64 = 0.2;
const SLACK_KM: f64 = 2.0;

/// A warning that names the sites with the most roads that are too short. If most roads are, the unit is to blame.
pub(super) fn shortcuts(roads: &Distances, sites: &[Site]) -> Option<Notice> {
    sites.iter().find(|site| site.location.is_some())?;
    let locations: Vec<Location> =
        sites.iter().map(|site| site.location.unwrap_or(Location { lat: 0.0, lon: 0.0 })).collect();
    let (lines, is_placed) = (Distances::estimated(&locations, 1.0), |site: usize| sites[site].location.is_some());
    let (mut counts, mut all, mut worst) = (vec![0_usize; sites.len()], 0, (0, 0, 0.0));
    for from in (0..sites.len()).filter(|&from| is_placed(from)) {
        roads.within(from, f64::MAX, |to, km| {
            // Zeros have their own warning.
            if km > 0.0 && is_placed(to) {
                all += 1;
                let shortfall = (1.0 - SLACK_SHARE) * lines.km(from, to) - SLACK_KM - km;
                if shortfall > 0.0 {
                    counts[from] += 1;
                    counts[to] += 1;
                    worst = if shortfall > worst.2 { (from, to, shortfall) } else { worst };
                }
            }
        });
    }
    let (short, most) = (counts.iter().sum::<usize>() / 2, *counts.iter().max()?);
    let names = listed(sites.iter().zip(&counts).filter(|(_, count)| 2 * **count > most).map(|(site, _)| &site.name));
    let (from, to, _) = worst;
    let message = format!(
        "{short} of the roads are shorter than the straight line, most of all at {names}: \
        from {} to {} is {:.1} km by road and {:.1} km straight",
        quoted(&sites[from].name),
        quoted(&sites[to].name),
        roads.km(from, to),
        lines.km(from, to)
    );
    (short > 0 && 2 * short <= all)
        .then(|| Notice::new(message, "Check the distances and the coordinates of those sites"))
}
