//! Whether a scenario makes sense: the settings that are wrong, and those that can have no effect.

use crate::terms::{Own, Usual};
use crate::{Facility, Notice, Region, Scenario, size};

impl Scenario {
    /// Warnings for the settings that can have no effect on `region`, because of another setting or of its data.
    pub fn idle_settings(&self, region: &Region) -> Vec<Notice> {
        let usual = Self::default();
        let has_centres = self.settled(region).max_centres > 0;
        let has_recyclables = region.sites().iter().any(|site| site.recyclables > 0.0);
        let sets_centres = self.recycling_limit.is_some()
            || (self.centre_capacity, self.centre_cost) != (usual.centre_capacity, usual.centre_cost)
            || self.centre_fee != usual.centre_fee
            || !self.centre_size.is_empty();
        let cases = [
            (
                self.population_weighted && self.dispersion == 0.0,
                "population-weighted has no effect while dispersion is 0",
                "Set dispersion, or turn it off",
            ),
            (
                sets_centres && !has_centres,
                "the settings for recycling centres have no effect while max-centres is 0",
                "Set max-centres to plan a recycling network",
            ),
            (
                self.max_centres > 0 && !has_recyclables,
                "max-centres is set, but no site has recyclables",
                "Fill in the recyclables column",
            ),
            (
                self.detour != usual.detour && region.collection().is_some(),
                "detour has no effect, because the region has road distances",
                "Remove it",
            ),
        ];
        let idle = cases.into_iter().filter(|case| case.0).map(|(_, message, cure)| Notice::new(message, cure));
        idle.chain(Facility::ALL.iter().flat_map(|&facility| self.idle_beside_sizes(region, facility))).collect()
    }

    /// Warnings for a capacity that the sizes of `facility` replace, and for a size that a larger one undercuts.
    fn idle_beside_sizes(&self, region: &Region, facility: Facility) -> Vec<Notice> {
        let Usual { capacity, sizes, .. } = Usual::of(self, facility);
        let mut notices = Vec::from_iter(size::dominated(&format!("{facility}-size"), sizes));
        let mut owns = region.sites().iter().map(|site| Own::of(site, facility));
        let is_used = sizes.is_empty() || owns.any(|own| own.exists && own.capacity.is_none());
        if !is_used && capacity != Usual::of(&Self::default(), facility).capacity {
            let message = format!("{facility}-capacity has no effect, because each new {facility} takes a size");
            notices.push(Notice::new(message, format!("Remove it, or remove {facility}-size")));
        }
        notices
    }

    /// The numbers that are out of range, and the sizes that make no sense.
    pub(crate) fn faults(&self) -> Vec<Notice> {
        let strays = self.numbers().filter(|(_, number, range)| !range.numbers.contains(number));
        let mut notices: Vec<Notice> =
            strays.map(|(setting, number, range)| Notice::new(format!("{setting} is {number}"), range.cure)).collect();
        for &facility in Facility::ALL {
            notices.extend(size::faults(&format!("{facility}-size"), Usual::of(self, facility).sizes));
        }
        notices
    }
}
