//! What wasteloc works on: regions, scenarios and plans.
//!
//! A [`Region`] holds the facts and a [`Scenario`] the settings. Together they make an [`Instance`],
//! which a solver turns into a [`Plan`]. [`check()`] costs a plan and lists the rules it breaks.
//! This crate knows nothing of how plans are found.
//!
//! The modules `read`, `write` and `save` come with the default feature `read`. Without it, no crate for spreadsheets
//! or GIS layers is compiled.

mod audit;
mod capacity;
mod check;
mod choice;
mod distances;
mod error;
pub mod export;
mod exposure;
mod facility;
mod instance;
mod names;
mod plan;
pub mod public;
#[cfg(feature = "read")]
pub mod read;
mod region;
mod road_settings;
#[cfg(feature = "read")]
pub mod save;
mod scenario;
mod sense;
mod size;
mod terms;
mod tidy;
mod violation;
#[cfg(feature = "read")]
pub mod write;

pub use audit::{Audit, Cost};
pub use capacity::{fits, most_load};
pub use check::check;
pub use choice::Choice;
pub use distances::{Distances, Location};
pub use error::{InputError, Notice};
pub use facility::Facility;
pub use instance::Instance;
pub use names::{fold, printable, shell_word};
pub use plan::{ChosenSize, Plan, Transfer};
pub use region::{Boundary, Region, RoadMap, Site};
pub use road_settings::{RoadSettings, Route, Truck, Vehicle};
pub use scenario::Scenario;
pub use size::Size;
pub use violation::Violation;
