//! The regions that `wasteloc explain` teaches with.

/// Eight invented towns whose LP relaxation is fractional and below the optimum, so that the search has to branch.
pub const LESSON_8: &[(&str, &[u8])] = &[
    ("sites.csv", include_bytes!("../regions/lesson-8/sites.csv")),
    ("scenario.toml", include_bytes!("../regions/lesson-8/scenario.toml")),
];

/// 24 towns of central Portugal with a reward for dispersion, on which the search's switches make a difference.
pub const LESSON_24: &[(&str, &[u8])] = &[
    ("sites.csv", include_bytes!("../regions/lesson-24/sites.csv")),
    ("scenario.toml", include_bytes!("../regions/lesson-24/scenario.toml")),
];
