//! The kinds of facility.

use std::fmt;

/// A kind of facility.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Facility {
    /// A transfer station.
    Station,
    /// A recycling centre.
    Centre,
    /// An incinerator, or any other final destination of waste, such as a landfill.
    Incinerator,
}

impl Facility {
    /// Every kind.
    pub const ALL: &[Self] = &[Self::Station, Self::Centre, Self::Incinerator];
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
