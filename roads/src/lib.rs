//! Truck distances and times between a region's sites, from an OpenStreetMap extract. Nothing goes over the network.
//!
//! ```no_run
//! use wasteloc_model::{Region, Site};
//! use wasteloc_roads::{RoadSettings, Roads, Truck, Watch};
//!
//! // A site without coordinates is found by its name.
//! let region = Region::new(vec![Site::new("Ordino", 2100.0), Site::new("Depot", 0.0).at(42.507, 1.521)])?;
//! let roads = Roads::new("andorra.osm.pbf", region.sites(), &RoadSettings::default(), Watch::default())?;
//! roads.warnings().iter().for_each(|warning| eprintln!("{warning}"));
//! let region = roads.apply_to(&region)?;
//! let lines = roads.paths(Truck::Collection, &[(0, 1)], Watch::default())?;
//! # Ok::<(), wasteloc_roads::RoadError>(())
//! ```
//!
//! [`complete`] does all that for a region that was read from files, under the settings that they hold.
//!
//! The modules, in the order in which the data passes through them:
//!
//! | Module | Makes |
//! |---|---|
//! | `pbf`, `rules`, `ways`, `extract` | Roads, barriers, turn restrictions and places, from the file |
//! | `network`, `bans` | Edges between junctions, and the sequences of them that are banned |
//! | `landings`, `zones`, `turns` | Each vehicle's graph |
//! | `places`, `snap`, `obstacles`, `doubts`, `fleet` | Where each site joins it, or what is wrong |
//! | `router`, `contraction`, `search` | The tables, and routes |

mod bans;
mod contraction;
mod crossings;
mod doubts;
mod extract;
mod fleet;
mod landings;
mod loading;
mod network;
mod obstacles;
mod pbf;
mod places;
mod point;
mod roads;
mod router;
mod rules;
mod search;
mod snap;
mod turns;
mod watch;
mod ways;
mod zones;

pub use loading::{complete, folder};
pub use roads::Roads;
pub use wasteloc_model::{RoadSettings, Route, Truck, Vehicle};
pub use watch::{Progress, RoadError, Stage, Watch};

/// The credit that OpenStreetMap's licence asks for on whatever shows routes or distances made from it.
pub const CREDIT: &str = "© OpenStreetMap contributors";

/// The page that the credit should link to or name. It states the licence, the ODbL.
pub const CREDIT_URL: &str = "https://www.openstreetmap.org/copyright";
