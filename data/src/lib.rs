//! The example regions built into wasteloc, and the world's [`outline()`] for the map.
//!
//! Each example is a region folder held in memory, as pairs of file name and content, for
//! `wasteloc_model::read::from_memory`.
//! But for [`LESSON_8`], the towns are real (GeoNames, CC BY 4.0). Their tonnages are estimates from population.

mod lesson;
mod outline;

pub use lesson::{LESSON_8, LESSON_24};
pub use outline::{OUTLINE_CREDIT, outline};

/// [`CENTRAL_60`] with a commented scenario and the outline of mainland Portugal (Natural Earth, public domain).
pub const EXAMPLE: &[(&str, &[u8])] = &[
    CENTRAL_60[0],
    ("scenario.toml", include_bytes!("../example/scenario.toml")),
    ("boundaries.geojson", include_bytes!("../example/boundaries.geojson")),
];

/// 30 towns of central Portugal with two landfills, sizes and fees, all of which are invented and marked as such.
pub const NETWORK_30: &[(&str, &[u8])] = &[
    ("sites.csv", include_bytes!("../regions/network-30/sites.csv")),
    ("scenario.toml", include_bytes!("../regions/network-30/scenario.toml")),
];

/// [`CENTRAL_60`] with stations and recycling centres that may close. Every facility and price is invented, and marked so.
pub const CLOSURES_60: &[(&str, &[u8])] = &[
    CENTRAL_60[0],
    ("plants.csv", include_bytes!("../closures/plants.csv")),
    ("scenario.toml", include_bytes!("../closures/scenario.toml")),
];

/// 60 towns of central Portugal.
pub const CENTRAL_60: &[(&str, &[u8])] = &[("sites.csv", include_bytes!("../regions/central-60/sites.csv"))];

/// 150 towns of central Portugal.
pub const CENTRAL_150: &[(&str, &[u8])] = &[("sites.csv", include_bytes!("../regions/central-150/sites.csv"))];

/// 300 towns of mainland Portugal.
pub const MAINLAND_300: &[(&str, &[u8])] = &[("sites.csv", include_bytes!("../regions/mainland-300/sites.csv"))];

/// 800 towns of mainland Portugal.
pub const MAINLAND_800: &[(&str, &[u8])] = &[("sites.csv", include_bytes!("../regions/mainland-800/sites.csv"))];
