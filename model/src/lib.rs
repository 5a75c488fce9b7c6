//! What wasteloc works on: regions, scenarios and plans.
//!
//! A [`Region`] holds the facts and a [`Scenario`] the settings. Together they make an [`Instance`],
//! which a solver turns into a [`Plan`]. [`check()`] costs a plan and lists the rules it breaks.
//! This crate knows nothing of how plans are found.
//!
//! The modules `read`, `write`, `save` and `plan_format` come with the default feature `read`. Without it, no crate for spreadsheets
//! or GIS layers is compiled.

mod access;
mod capacity;
mod changes;
mod check;
mod choice;
mod distances;
mod error;
pub mod export;
mod exposure;
mod facility;
mod hauls;
mod instance;
mod lengths;
mod names;
mod plan;
#[cfg(feature = "read")]
pub mod plan_format;
pub mod public;
#[cfg(feature = "read")]
pub mod read;
mod region;
mod road_settings;
#[cfg(feature = "read")]
pub mod save;
mod scenario;
mod size;
mod terms;
mod tidy;
#[cfg(feature = "read")]
pub mod write;
mod years;

pub use access::Access;
pub use capacity::{fits, most_load};
pub use changes::{Changes, Move, Savings};
pub use check::{Audit, Cost, Emissions, Haul, TruckWork, Violation, Year, check};
pub use choice::Choice;
pub use distances::{Distances, Location};
pub use error::{InputError, Notice};
pub use facility::Facility;
pub use hauls::{Hauls, Leg, TruckTerms};
pub use instance::Instance;
pub use names::{fold, printable, shell_word};
pub use plan::{ChosenSize, Plan, Share, Transfer};
pub use region::{Boundary, Region, RoadMap, Site};
pub use road_settings::{RoadSettings, Route, Truck, Vehicle};
pub use scenario::{Minimise, Scenario};
pub use size::Size;
pub use terms::{Offer, Own};
