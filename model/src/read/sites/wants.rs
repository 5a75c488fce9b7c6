//! What the rest of a reading asks of a table of sites or of facilities.

#[derive(Default)]
pub(in crate::read) struct Wants<'w> {
    /// The columns to read as numbers, whatever they mean.
    pub numbers: &'w [String],
    /// They need not be here, since a table of facilities may have them.
    pub has_facilities: bool,
    /// There is no other source of distances, so each site needs a location.
    pub locations: bool,
}
