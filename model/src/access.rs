//! How far residents live from the recycling centre that they use.

use crate::{Audit, Instance, Leg};

/// The distances from residents to their centres, in km by the collection truck's roads. A split town counts by its shares.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Access {
    /// The residents of the towns that send recyclables.
    pub residents: f64,
    /// Their mean distance.
    pub mean: f64,
    /// The least distance within which nine in ten of them live.
    pub ninetieth_percentile: f64,
    /// The longest distance of any of them.
    pub longest: f64,
    /// The share of them who live within the scenario's `access_distance`, if it has one.
    pub share_within: Option<f64>,
}

impl Access {
    /// `None` if nobody uses a centre, or a town that does has no population or no road, or the region has no km.
    pub fn of(instance: &Instance, audit: &Audit) -> Option<Self> {
        if !instance.region().has_km() {
            return None;
        }
        // Each distance, with the residents who live at it.
        let mut groups: Vec<(f64, f64)> = Vec::new();
        for haul in audit.hauls.iter().filter(|haul| haul.leg == Leg::Recycling) {
            let town = &instance.sites()[haul.from];
            groups.push((haul.km, town.population? * (haul.tonnes / town.recyclables)));
        }
        groups.retain(|&(_, residents)| residents > 0.0);
        groups.sort_by(|a, b| a.0.total_cmp(&b.0));
        let longest = groups.last().map(|&(km, _)| km).filter(|km| km.is_finite())?;

        let within = |most: f64| groups.iter().filter(|group| group.0 <= most).fold(0.0, |sum, group| sum + group.1);
        let residents = within(longest);
        let too_few = groups.partition_point(|&(km, _)| !crate::fits(0.9 * residents, within(km)));
        Some(Self {
            residents,
            mean: groups.iter().map(|(km, residents)| km * residents).sum::<f64>() / residents,
            ninetieth_percentile: groups[too_few].0,
            longest,
            share_within: instance.scenario().access_distance.map(|near| within(near) / residents),
        })
    }
}
