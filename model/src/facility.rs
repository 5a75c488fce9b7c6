//! The kinds of facility.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::Notice;

/// A kind of facility.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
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

    /// Its name in full, as a planner says it: `transfer station`, `recycling centre` or `incinerator`.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Station => "transfer station",
            Self::Centre => "recycling centre",
            Self::Incinerator => "incinerator",
        }
    }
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

impl FromStr for Facility {
    type Err = Notice;

    /// Its name, in the singular or the plural.
    fn from_str(text: &str) -> Result<Self, Notice> {
        match text.trim().to_lowercase().trim_end_matches('s') {
            "station" => Ok(Self::Station),
            "centre" | "center" => Ok(Self::Centre),
            "incinerator" => Ok(Self::Incinerator),
            _ => {
                Err(Notice::new(format!("\"{text}\" is not a kind of facility"), "Give station, centre or incinerator"))
            }
        }
    }
}
