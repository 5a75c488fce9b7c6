//! Holding the sites against what else is known. Each test only warns, since an odd region may be a true one.

use std::collections::HashSet;

use crate::read::field::Field;
use crate::read::notes::{self, flag, listed, quoted};
use crate::read::number::median;
use crate::{Location, Notice, Site};

/// The kg a head a year between which any region's waste, or its residual part, is expected to lie.
const USUAL_KG_A_HEAD: std::ops::RangeInclusive<f64> = 20.0..=2000.0;

/// A resort or a keen recycler differs from its region by less than this factor.
const MOST_SPREAD: f64 = 10.0;

/// A town that makes more than this many tonnes a year has some ten million inhabitants.
const MOST_TYPICAL_TONNES: f64 = 5e6;

/// How many sums are given flags to leave them out, and how many of the furthest sites are examined.
const MOST_FLAGS: usize = 100;
const MOST_EXAMINED: usize = 50;

/// A warning, with the site and the field to place it at.
pub(super) type Doubt = (usize, Field, Notice);

/// `labels` are the columns that hold no field, each with its text for every site.
pub(super) fn doubts(sites: &[Site], labels: &[Vec<&str>], name_header: &str) -> Vec<Doubt> {
    weight_a_head(sites).into_iter().chain(subtotals(sites, labels, name_header)).chain(outliers(sites)).collect()
}

/// Whether the sites are, on average, at least two to a spot.
pub(super) fn mostly_coincide(sites: &[Site]) -> bool {
    let spots: Vec<[u64; 2]> =
        sites.iter().filter_map(|site| site.location).map(|at| [at.lat, at.lon].map(f64::to_bits)).collect();
    spots.len() > 2 && 2 * spots.iter().collect::<HashSet<_>>().len() <= spots.len()
}

fn weight_a_head(sites: &[Site]) -> Option<Doubt> {
    let cure = "Check the column, and give its unit or its decimal mark if need be, as in --waste-unit kg or \
        --decimal-mark comma";
    let rate = |(at, site): (usize, &Site)| Some((at, 1000.0 * site.waste / site.population.filter(|&it| it > 0.0)?));
    let rates: Vec<(usize, f64)> = sites.iter().enumerate().filter_map(rate).filter(|(_, kg)| *kg > 0.0).collect();
    let Some(typical) = median(rates.iter().map(|rate| rate.1).collect()) else {
        let typical = median(sites.iter().map(|site| site.waste).collect()).filter(|&it| it > MOST_TYPICAL_TONNES)?;
        return Some((
            0,
            Field::Waste,
            Notice::new(format!("a typical site makes {typical:.0} t a year, as only a vast city does"), cure),
        ));
    };
    if !USUAL_KG_A_HEAD.contains(&typical) {
        let message = format!("the waste comes to {typical:.1} kg a head a year, where 100 to 800 is usual");
        return Some((rates[0].0, Field::Waste, Notice::new(message, cure)));
    }
    let odd: Vec<_> = rates.iter().filter(|(_, kg)| (kg / typical).max(typical / kg) > MOST_SPREAD).collect();
    let names = listed(odd.iter().map(|(at, kg)| format!("{}: {kg:.1}", sites[*at].name)));
    let message = format!("a typical site makes {typical:.0} kg a head a year, and these are far from that: {names}");
    odd.first().map(|(at, _)| (*at, Field::Waste, Notice::new(message, "Check their waste and their population")))
}

fn subtotals(sites: &[Site], labels: &[Vec<&str>], name_header: &str) -> Option<Doubt> {
    let tonnes: Vec<f64> =
        sites.iter().map(|site| if site.waste > 0.0 { site.waste } else { site.recyclables }).collect();
    let sums = super::subtotals::among(&tonnes, labels);
    let &first = sums.first()?;
    let names = listed(sums.iter().map(|&row| &sites[row].name));
    let message = format!("these rows were read as sites, but each equals the sum of other rows: {names}");
    let without: Vec<String> = sums
        .iter()
        .take(MOST_FLAGS)
        .map(|&row| flag("where", &format!("{name_header}!={}", sites[row].name)))
        .collect();
    let twice = notes::tonnes(sums.iter().map(|&row| tonnes[row]).sum());
    let cure = format!(
        "They would count {twice} twice. If one is a sum, call it Total; to leave out all, give {}",
        without.join(" ")
    );
    Some((first, Field::Waste, Notice::new(message, cure)))
}

/// Sites far from all the rest, as a lost minus sign, swapped coordinates or a geocoder's slip leaves them.
fn outliers(sites: &[Site]) -> Vec<Doubt> {
    let placed: Vec<(usize, Location)> =
        sites.iter().enumerate().filter_map(|(at, site)| Some((at, site.location?))).collect();
    let middle = |of: &dyn Fn(Location) -> f64| median(placed.iter().map(|&(_, at)| of(at)).collect());
    let (Some(lat), Some(lon)) = (middle(&|at| at.lat), middle(&|at| at.lon)) else { return Vec::new() };
    let centre = Location { lat, lon };
    let typical = middle(&|at| at.km_to(centre)).unwrap_or(0.0);
    let mut furthest: Vec<(usize, Location, f64)> =
        placed.iter().map(|&(site, at)| (site, at, at.km_to(centre))).collect();
    furthest.sort_by(|a, b| b.2.total_cmp(&a.2));
    furthest.truncate(MOST_EXAMINED);
    // In a larger table, a geocoder may have sent two or three towns astray together.
    let company = (placed.len() / 10).min(2);
    let is_isolated = |at: Location| {
        let reach = (3.0 * typical).max(300.0);
        placed.len() >= 5 && placed.iter().filter(|(_, other)| at.km_to(*other) <= reach).count() <= 1 + company
    };
    furthest.retain(|&(_, at, km)| km > (10.0 * typical).max(500.0) || is_isolated(at));
    furthest.truncate(10);
    furthest.sort_by_key(|&(site, ..)| site);
    let doubt = |(site, _, km): (usize, Location, f64)| {
        let message = format!("{} is {km:.0} km from the middle of the other sites", quoted(&sites[site].name));
        let cure = "Check that it is the right place, the signs of its coordinates, and that they are not swapped";
        (site, Field::Lat, Notice::new(message, cure))
    };
    furthest.into_iter().map(doubt).collect()
}
