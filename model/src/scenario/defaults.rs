//! The defaults that depend on other settings, or on the region.

use super::Scenario;
use crate::Region;

/// The settings that were given through [`Scenario::set`], even at their defaults. It takes no part in comparisons.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stated(u128);

const _: () = assert!(Scenario::SETTINGS.len() <= u128::BITS as usize);

impl Stated {
    /// For a scenario that was deserialised, which holds every value as it is meant.
    pub fn all() -> Self {
        Self(Self::bit("collection-limit") | Self::bit("transfer-limit"))
    }

    pub fn note(&mut self, setting: &str, is_stated: bool) {
        self.0 = if is_stated { self.0 | Self::bit(setting) } else { self.0 & !Self::bit(setting) };
    }

    fn bit(setting: &str) -> u128 {
        Scenario::SETTINGS.iter().position(|&name| name == setting).map_or(0, |place| 1 << place)
    }
}

impl PartialEq for Stated {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Scenario {
    /// What a limit in km is when there is none.
    pub const NO_LIMIT: f64 = Region::MAX_AMOUNT;

    /// Whether the user chose a setting, by the name of its flag: it differs from its default, or was [set](Self::set).
    pub fn states(&self, setting: &str) -> bool {
        self.differs(setting) || self.stated.0 & Stated::bit(setting) != 0
    }

    /// The scenario with those defaults worked out, so that each field means what it says.
    ///
    /// A limit in minutes lifts a limit in km that is not stated, and so does a region that has no km.
    pub(crate) fn settled(&self, region: &Region) -> Self {
        let mut settled = self.clone();
        let lifts = |limit: &str, minutes: Option<f64>| !self.states(limit) && (minutes.is_some() || !region.has_km());
        if lifts("collection-limit", self.collection_minutes) {
            settled.collection_limit = Self::NO_LIMIT;
        } else if lifts("collection-limit", self.recycling_minutes) {
            settled.recycling_limit.get_or_insert(Self::NO_LIMIT);
        }
        if lifts("transfer-limit", self.transfer_minutes)
            && (self.transfer_minutes.is_some() || region.transfer().is_none())
        {
            settled.transfer_limit = Self::NO_LIMIT;
        }
        if self.max_centres == 0 {
            settled.max_centres = region.sites().iter().filter(|site| site.existing_centre).count();
        }
        settled
    }
}
