//! The ways from stations to plants.
//!
//! An arc to a station already includes the way on to the cheapest of all plants, so only the **detour** to any other is
//! left. The sizes of a place share one row or column.

use super::arcs::Arcs;

pub(crate) struct Transfers {
    /// For each site, its row if it is a station, and its column if it is a plant.
    line_of: Vec<usize>,
    first_plant: usize,
    columns: usize,
    /// Row by row, the extra cost of a unit. Infinite where there is no way.
    detours: Vec<f64>,
    /// The arcs to stations once more, client by client, with a row in place of each site. These are the **hauls**.
    pub hauls: Arcs,
}

impl Transfers {
    pub fn new(line_of: Vec<usize>, first_plant: usize, detours: Vec<f64>, hauls: Arcs) -> Self {
        let columns = line_of[first_plant..].last().map_or(0, |last| last + 1);
        Self { line_of, first_plant, columns, detours, hauls }
    }

    pub fn first_plant(&self) -> usize {
        self.first_plant
    }

    pub fn line_of(&self, site: usize) -> usize {
        self.line_of[site]
    }

    pub fn rows(&self) -> usize {
        self.line_of[..self.first_plant].last().map_or(0, |last| last + 1)
    }

    /// The detours from the station of one row, by column.
    pub fn row(&self, row: usize) -> &[f64] {
        &self.detours[row * self.columns..][..self.columns]
    }

    /// What a unit at any `site` pays to go on to a `plant`. What comes straight to a plant stays there.
    pub fn detour(&self, site: usize, plant: usize) -> f64 {
        if site < self.first_plant {
            self.row(self.line_of[site])[self.line_of[plant]]
        } else if site == plant {
            0.0
        } else {
            f64::INFINITY
        }
    }
}
