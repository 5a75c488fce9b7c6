//! What counting knows of a town: its tonnes, and where they can go.

/// Tonnes must pass a capacity by this share to count, which is more than the check forgives.
pub(super) const MARGIN: f64 = 1.0 + 1e-8;

/// A town with something to send, and where it could send it.
pub(super) struct Town {
    pub site: usize,
    pub tonnes: f64,
    /// The sites in reach that may host a station, or a centre.
    pub outlets: Vec<usize>,
    /// The sites in reach that may host an incinerator, if the town may haul there.
    pub incinerators: Vec<usize>,
}

impl Town {
    pub fn reach(&self) -> impl Iterator<Item = usize> {
        self.outlets.iter().chain(&self.incinerators).copied()
    }
}
