//! A plan: what is built where, and who sends to whom.

use std::fmt;

/// A kind of facility.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Facility {
    /// A transfer station.
    Station,
    /// A recycling centre.
    Centre,
    /// The incinerator.
    Incinerator,
}

impl fmt::Display for Facility {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Station => "station",
            Self::Centre => "centre",
            Self::Incinerator => "incinerator",
        })
    }
}

/// The decisions of a plan, as indices of sites. [`check`](crate::check) says what it costs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan {
    /// Where the incinerator is. `None` in a region without waste.
    pub incinerator: Option<usize>,
    /// The open transfer stations, existing ones included, in ascending order.
    pub stations: Vec<usize>,
    /// The open recycling centres, in ascending order.
    pub centres: Vec<usize>,
    /// For each site, the station that takes its waste. `None` for a direct haul or no waste.
    pub station_of: Vec<Option<usize>>,
    /// For each site, the centre that takes its recyclables.
    pub centre_of: Vec<Option<usize>>,
}

impl Plan {
    /// The sites that host `facility`.
    pub fn hosts(&self, facility: Facility) -> &[usize] {
        match facility {
            Facility::Station => &self.stations,
            Facility::Centre => &self.centres,
            Facility::Incinerator => self.incinerator.as_slice(),
        }
    }

    /// A plan for `sites` sites that builds nothing.
    pub fn empty(sites: usize) -> Self {
        let nowhere = vec![None; sites];
        Self { incinerator: None, stations: vec![], centres: vec![], station_of: nowhere.clone(), centre_of: nowhere }
    }
}
