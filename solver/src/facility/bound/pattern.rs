//! What one site takes in an answer of the Lagrangian. These are the columns of column generation.

/// One way to use a site: a set of clients that fit in it together.
#[derive(Debug)]
pub(crate) struct Pattern {
    pub site: usize,
    /// In ascending order.
    pub clients: Box<[u32]>,
    /// The costs of its arcs, and the demands of its clients.
    pub cost: f64,
    pub load: f64,
}

impl Pattern {
    pub fn clients(&self) -> impl Iterator<Item = usize> + Clone {
        self.clients.iter().map(|&client| client as usize)
    }

    /// A number that other patterns are most unlikely to share. If one does, the master merely does without it.
    pub fn fingerprint(&self) -> u64 {
        let mix = |hash: u64, item: usize| (hash.rotate_left(23) ^ item as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        std::iter::once(self.site).chain(self.clients()).fold(1, mix)
    }
}
