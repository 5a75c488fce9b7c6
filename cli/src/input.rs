//! The arguments that name a region and its settings.
