//! The jobs that a region's files and sheets do, and what they are called for each.

use super::field::Subject;
use super::header::{Header, best};
use super::notes::listed;
use super::unit::Measure;
use crate::{Notice, Truck};

/// The job of a file, or of a sheet, in a region.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Sites,
    Join,
    Facilities,
    Km(Truck),
    Minutes(Truck),
    Boundaries,
    Roads,
    Scenario,
}

impl From<Subject> for Role {
    fn from(subject: Subject) -> Self {
        if subject == Subject::Sites { Self::Sites } else { Self::Facilities }
    }
}

impl Role {
    /// The tables that have a figure for each pair of sites.
    pub const OF_PAIRS: [Self; 4] = [
        Self::Km(Truck::Collection),
        Self::Km(Truck::Transfer),
        Self::Minutes(Truck::Collection),
        Self::Minutes(Truck::Transfer),
    ];

    /// Its section in `scenario.toml`.
    pub fn section(self) -> &'static str {
        match self {
            Self::Minutes(Truck::Collection) => "collection-times",
            Self::Minutes(_) => "transfer-times",
            _ => self.names().split(' ').next().unwrap_or_default(),
        }
    }

    /// The setting that names its file.
    pub fn flag(self) -> &'static str {
        match self {
            Self::Sites => "sites.file",
            Self::Boundaries => "boundaries.file",
            Self::Km(Truck::Collection) => "collection-distances",
            Self::Km(_) => "transfer-distances",
            _ => self.section(),
        }
    }

    /// The section that serves both trucks.
    pub fn shared_section(self) -> Option<&'static str> {
        match self {
            Self::Km(_) => Some("distances"),
            Self::Minutes(_) => Some("times"),
            _ => None,
        }
    }

    /// What a table of pairs measures.
    pub fn measure(self) -> Measure {
        if matches!(self, Self::Minutes(_)) { Measure::Minutes } else { Measure::Km }
    }

    /// What one figure in a table of pairs is, and the key that names its column.
    pub fn noun(self) -> &'static str {
        if matches!(self, Self::Minutes(_)) { "time" } else { "distance" }
    }

    /// What such a file or sheet may be called. A unit may follow, as in `collection_km`.
    pub fn names(self) -> &'static str {
        match self {
            Self::Sites => "sites towns municipalities",
            Self::Join => "join",
            Self::Facilities => "facilities plants",
            Self::Km(Truck::Collection) => "collection distances distance",
            Self::Km(_) => "transfer",
            Self::Minutes(Truck::Collection) => {
                "collectionminutes collectiontimes collectiontime collectionmin collectionseconds collectionhours"
            }
            Self::Minutes(_) => "transferminutes transfertimes transfertime transfermin transferseconds transferhours",
            Self::Boundaries => "boundaries",
            Self::Roads => "roads",
            Self::Scenario => "scenario settings",
        }
    }

    /// The one of some files or sheets whose `name` is for this job. Two are an error, which gives each one's `label`.
    pub fn choose<T>(
        self,
        mut items: Vec<T>,
        name: impl Fn(&T) -> String,
        label: impl Fn(&T) -> String,
    ) -> Result<Option<T>, Notice> {
        let rank = |item| Header::new(&name(item)).rank(self.names(), self.measure()).map(|rank| rank / 2);
        let mut fits = best(items.iter().map(rank));
        // "sites (1)" and "sites 2019" give way to "sites".
        let words = |&at: &usize| Header::new(&name(&items[at])).remarks();
        let fewest = fits.iter().map(words).min();
        fits.retain(|at| Some(words(at)) == fewest);
        match fits[..] {
            [] => Ok(None),
            [at] => Ok(Some(items.swap_remove(at))),
            _ => {
                let (section, labels) = (self.section(), listed(fits.iter().map(|&at| label(&items[at]))));
                let cure = format!("Keep one, or name the file or sheet in scenario.toml under [{section}]");
                Err(Notice::new(format!("there is more than one {section} table or file: {labels}"), cure))
            }
        }
    }
}
