//! The reward for each pair of open sites.

use std::sync::OnceLock;

/// A symmetric matrix with a zero diagonal. A row is computed when first needed, and most never are.
pub(crate) struct Rewards {
    pair: Box<dyn Fn(usize, usize) -> f64 + Send + Sync>,
    rows: Vec<OnceLock<Box<[f64]>>>,
    /// The sites that could ever be open.
    pub hosts: Vec<usize>,
    ceiling: f64,
    /// If the matrix is known to be of negative type, as great-circle distances are, how far rounding may have moved an
    /// entry from one that truly is. See [`super::curvature`].
    pub negative_type: Option<f64>,
    /// The curvature over all the hosts, once someone has asked.
    pub curvature: OnceLock<f64>,
}

impl Rewards {
    /// `ceiling` is a reward that no pair exceeds.
    pub fn new(
        sites: usize,
        hosts: Vec<usize>,
        ceiling: f64,
        negative_type: Option<f64>,
        pair: impl Fn(usize, usize) -> f64 + Send + Sync + 'static,
    ) -> Self {
        let rows = (0..sites).map(|_| OnceLock::new()).collect();
        Self { pair: Box::new(pair), rows, hosts, ceiling, negative_type, curvature: OnceLock::new() }
    }

    pub fn ceiling(&self) -> f64 {
        self.ceiling
    }

    /// How far an entry may be from a matrix that its curvature makes concave.
    pub fn noise(&self) -> f64 {
        self.negative_type.unwrap_or(0.0)
    }

    /// The rewards between `site` and every site.
    pub fn row(&self, site: usize) -> &[f64] {
        self.rows[site].get_or_init(|| (0..self.rows.len()).map(|other| (self.pair)(site, other)).collect())
    }

    /// The reward that `site` earns with the `open` ones. It reads their rows, since they are few.
    pub fn with(&self, site: usize, open: &[usize]) -> f64 {
        open.iter().map(|&other| self.row(other)[site]).sum()
    }

    /// The reward for all pairs of `open` sites.
    pub fn total(&self, open: &[usize]) -> f64 {
        let with_earlier = |(place, &site): (usize, &usize)| {
            let row = self.row(site);
            open[..place].iter().map(|&other| row[other]).sum::<f64>()
        };
        open.iter().enumerate().map(with_earlier).sum()
    }
}
