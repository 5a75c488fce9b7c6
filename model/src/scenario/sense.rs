//! Whether a scenario makes sense: the settings that are wrong, those that are unlikely, and those that can have no effect.

use super::warnings::Warnings;
use super::{idle, unlikely};
use crate::terms::Usual;
use crate::{Facility, Notice, Region, Scenario, size};

/// The settings that price one thing in two ways: a truck's rate for a tonne and a km, and those for its own km and hours.
const RIVALS: [[&str; 2]; 4] = [
    ["collection-cost", "collection-km-cost"],
    ["collection-cost", "collection-hour-cost"],
    ["transfer-cost", "transfer-km-cost"],
    ["transfer-cost", "transfer-hour-cost"],
];

/// The most that the last year's tonnes can be, as a multiple of the first's.
const MOST_GROWTH: f64 = 1e6;

impl Scenario {
    /// Warnings for the settings and the sites' figures that can have no effect on `region`, because of another setting or
    /// of its data, and for those that seem to be in the wrong unit.
    pub fn idle_settings(&self, region: &Region) -> Vec<Notice> {
        let mut warnings = Warnings::new(self, region);
        idle::check(&mut warnings);
        unlikely::check(&mut warnings);
        warnings.notices
    }

    /// Resets the settings that would contradict `setting`, and names those that were not at their defaults.
    ///
    /// Call it before laying one source of settings over another, as flags over a file: `collection-km-cost` then takes
    /// the place of an earlier `collection-cost`, and the other way round.
    pub fn make_way_for(&mut self, setting: &str) -> Vec<&'static str> {
        let rivals = RIVALS.iter().filter(|pair| pair.contains(&setting)).flatten().copied();
        let displaced: Vec<_> = rivals.filter(|&rival| rival != setting && self.differs(rival)).collect();
        displaced.iter().for_each(|rival| self.reset(rival));
        displaced
    }

    /// The numbers that are out of range, the sizes that make no sense, and the settings that cannot hold together.
    pub(crate) fn faults(&self) -> Vec<Notice> {
        let strays = self.numbers().filter(|(_, number, range)| !range.numbers.contains(number));
        let mut notices: Vec<Notice> =
            strays.map(|(setting, number, range)| Notice::new(format!("{setting} is {number}"), range.cure)).collect();
        let Self { growth, years, .. } = *self;
        if notices.is_empty() && (1.0 + growth).powi(years as i32 - 1) > MOST_GROWTH {
            let message =
                format!("growth is {growth} and years is {years}, so the waste would grow over a millionfold");
            notices
                .push(Notice::new(message, "Give growth as a fraction, such as 0.005 for 0.5% a year, or fewer years"));
        }
        for &facility in Facility::ALL {
            notices.extend(size::faults(&format!("{facility}-size"), Usual::of(self, facility).sizes));
        }
        notices.extend(self.contradictions().map(|(_, notice)| notice));
        notices
    }

    /// An error for each rate for a tonne and a km that has a rival, with that rate's name. One at its default gives way.
    pub(crate) fn contradictions(&self) -> impl Iterator<Item = (&'static str, Notice)> {
        RIVALS.chunk_by(|a, b| a[0] == b[0]).filter_map(|pairs| {
            let rate = pairs[0][0];
            let rivals: Vec<_> = pairs.iter().map(|pair| pair[1]).filter(|rival| self.differs(rival)).collect();
            let rivals = rivals.join(" and ");
            let message = format!("{rate} contradicts {rivals}, because they price the same hauls");
            let cure = format!("Remove {rate} to pay for the truck's trips, or {rivals} to pay by the tonne and km");
            (self.differs(rate) && !rivals.is_empty()).then(|| (rate, Notice::new(message, cure)))
        })
    }
}
