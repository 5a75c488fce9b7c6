//! The residents who live near each site: the measure of opposition in the report's second and third stages.

use crate::{Distances, Location, Notice, Site};

/// For each site, the population within `radius` km, its own included. Distances are great circles if every site
/// has coordinates, and otherwise those of `collection` from that site.
///
/// A site with neither waste nor a population is taken for an empty plot.
pub(crate) fn exposed(sites: &[Site], collection: &Distances, radius: f64) -> Result<Vec<f64>, Notice> {
    let has_none = sites.iter().all(|site| site.population.is_none());
    if let Some(site) = sites.iter().find(|site| site.population.is_none() && (has_none || site.waste > 0.0)) {
        let message = format!("counting the residents exposed needs the population of \"{}\"", site.name);
        return Err(Notice::new(message, "Fill in the population column, or leave max-exposed out"));
    }
    let locations: Option<Vec<Location>> = sites.iter().map(|site| site.location).collect();
    let distances = locations.map_or_else(|| collection.clone(), |locations| Distances::estimated(&locations, 1.0));
    let population = |site: usize| sites[site].population.unwrap_or(0.0);
    let around = |site: usize| {
        let mut residents = population(site);
        distances.within(site, radius, |other, _| residents += if other == site { 0.0 } else { population(other) });
        residents
    };
    Ok((0..sites.len()).map(around).collect())
}
