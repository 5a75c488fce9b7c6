//! Whether a scenario makes sense: the settings that are wrong, those that are unlikely, and those that can have no effect.

use super::warnings::Warnings;
use super::{idle, unlikely};
use crate::terms::Usual;
use crate::{Facility, Notice, Region, Scenario, size};

impl Scenario {
    /// Warnings for the settings and the sites' figures that can have no effect on `region`, because of another setting or
    /// of its data, and for those that seem to be in the wrong unit.
    pub fn idle_settings(&self, region: &Region) -> Vec<Notice> {
        let mut warnings = Warnings::new(self, region);
        idle::check(&mut warnings);
        unlikely::check(&mut warnings);
        warnings.notices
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
