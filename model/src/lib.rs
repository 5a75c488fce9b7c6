//! What wasteloc works on: regions, scenarios and plans.
//!
//! A [`Region`] holds the facts and a [`Scenario`] the settings. Together they make an [`Instance`],
//! which a solver turns into a [`Plan`]. [`check`] costs a plan and lists the rules it breaks.
//! This crate knows nothing of how plans are found.

mod capacity;
mod check;
mod distances;
mod error;
pub mod export;
mod instance;
mod names;
mod plan;
pub mod public;
pub mod read;
mod region;
mod scenario;
mod violation;
pub mod write;

pub use capacity::{fits, most_load};
pub use check::{Audit, Cost, check};
pub use distances::{Distances, Location};
pub use error::{InputError, Notice};
pub use instance::{Choice, Instance};
pub use names::printable;
pub use plan::{Facility, Plan};
pub use region::{Boundary, Region, Site};
pub use scenario::Scenario;
pub use violation::Violation;
