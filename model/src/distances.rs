//! Distances between sites: a table of roads, or the great circle between coordinates.

use std::sync::Arc;

const EARTH_RADIUS_KM: f64 = 6371.0088;

/// A point on the Earth, in degrees (WGS 84).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Location {
    /// Degrees north.
    pub lat: f64,
    /// Degrees east.
    pub lon: f64,
}

impl Location {
    /// The great-circle distance to `other`, in km.
    pub fn km_to(self, other: Self) -> f64 {
        arc_km(squared_chord(self.on_unit_sphere(), other.on_unit_sphere()))
    }

    fn on_unit_sphere(self) -> [f64; 3] {
        let (lat, lon) = (self.lat.to_radians(), self.lon.to_radians());
        [lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()]
    }
}

fn squared_chord(a: [f64; 3], b: [f64; 3]) -> f64 {
    (a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2) + (a[2] - b[2]).powi(2)
}

fn arc_km(squared_chord: f64) -> f64 {
    2.0 * EARTH_RADIUS_KM * (squared_chord.sqrt() / 2.0).min(1.0).asin()
}

fn in_km(steps: u32, per_km: f64) -> f64 {
    if steps == Distances::NO_STEPS { f64::INFINITY } else { f64::from(steps) / per_km }
}

/// Kilometres from each site to each other site, or in a table of times, minutes. Infinity means that there is no road.
///
/// Clones share their storage.
#[derive(Clone, Debug)]
pub struct Distances {
    sites: usize,
    store: Arc<Store>,
}

#[derive(Debug)]
enum Store {
    /// Row by row.
    Dense(Vec<f64>),
    /// Row by row, in whole steps, which take half the room.
    Steps {
        table: Vec<u32>,
        per_km: f64,
    },
    /// For each origin, its `(destination, km)` in order of destination.
    Sparse(Vec<Vec<(u32, f64)>>),
    GreatCircle {
        points: Vec<[f64; 3]>,
        detour: f64,
    },
}

impl Distances {
    /// What stands for no road in [`Self::from_steps`].
    pub const NO_STEPS: u32 = u32::MAX;

    /// A full table, row by row, in whole steps of which `per_km` make a km. It takes half the memory of another.
    ///
    /// # Panics
    /// If the table does not have `sites` rows of `sites`.
    pub fn from_steps(sites: usize, table: Vec<u32>, per_km: f64) -> Self {
        assert_eq!(table.len(), sites * sites, "the table is not square");
        Self { sites, store: Arc::new(Store::Steps { table, per_km }) }
    }

    /// A full table, from a function of origin and destination.
    pub fn from_fn(sites: usize, mut km: impl FnMut(usize, usize) -> f64) -> Self {
        let table = (0..sites * sites).map(|cell| km(cell / sites, cell % sites)).collect();
        Self { sites, store: Arc::new(Store::Dense(table)) }
    }

    /// A table of only the roads listed: `rows[origin]` holds `(destination, km)`, each destination once.
    /// It is stored in full where that is small or takes no more room.
    #[cfg_attr(not(feature = "read"), allow(dead_code))]
    pub(crate) fn from_rows(mut rows: Vec<Vec<(u32, f64)>>) -> Self {
        let sites = rows.len();
        if sites <= 500 || 2 * rows.iter().map(Vec::len).sum::<usize>() >= sites * sites {
            let mut table = Vec::with_capacity(sites * sites);
            for row in rows {
                let start = table.len();
                table.resize(start + sites, f64::INFINITY);
                row.into_iter().for_each(|(to, km)| table[start + to as usize] = km);
            }
            return Self { sites, store: Arc::new(Store::Dense(table)) };
        }
        for row in &mut rows {
            row.sort_unstable_by_key(|road| road.0);
        }
        Self { sites, store: Arc::new(Store::Sparse(rows)) }
    }

    /// Estimates: the great-circle distance times `detour`.
    pub(crate) fn estimated(locations: &[Location], detour: f64) -> Self {
        let points = locations.iter().map(|location| location.on_unit_sphere()).collect();
        Self { sites: locations.len(), store: Arc::new(Store::GreatCircle { points, detour }) }
    }

    /// The same roads, each `factor` times as long.
    pub(crate) fn scaled(&self, factor: f64) -> Self {
        let scale_row = |row: &Vec<(u32, f64)>| row.iter().map(|&(to, km)| (to, km * factor)).collect();
        let store = match &*self.store {
            Store::Dense(table) => Store::Dense(table.iter().map(|km| km * factor).collect()),
            Store::Steps { table, per_km } => Store::Steps { table: table.clone(), per_km: per_km / factor },
            Store::Sparse(rows) => Store::Sparse(rows.iter().map(scale_row).collect()),
            Store::GreatCircle { points, detour } => {
                Store::GreatCircle { points: points.clone(), detour: detour * factor }
            }
        };
        Self { sites: self.sites, store: Arc::new(store) }
    }

    /// The number of sites.
    pub fn sites(&self) -> usize {
        self.sites
    }

    /// Whether these are estimates from coordinates.
    pub fn are_estimates(&self) -> bool {
        matches!(*self.store, Store::GreatCircle { .. })
    }

    /// The distance from one site to another.
    ///
    /// # Panics
    /// If either is not the index of a site.
    pub fn km(&self, from: usize, to: usize) -> f64 {
        match &*self.store {
            Store::Dense(table) => table[from * self.sites..][..self.sites][to],
            Store::Steps { table, per_km } => in_km(table[from * self.sites..][..self.sites][to], *per_km),
            Store::Sparse(rows) => {
                let found = rows[from].binary_search_by_key(&(to as u32), |road| road.0);
                found.map_or(f64::INFINITY, |at| rows[from][at].1)
            }
            Store::GreatCircle { points, detour } => detour * arc_km(squared_chord(points[from], points[to])),
        }
    }

    /// Calls `visit(to, km)`, in order of `to`, for each site that a road of at most `limit` km reaches.
    pub fn within(&self, from: usize, limit: f64, mut visit: impl FnMut(usize, f64)) {
        let mut offer = |to: usize, km: f64| {
            if km <= limit && km.is_finite() {
                visit(to, km);
            }
        };
        match &*self.store {
            Store::Dense(table) => {
                table[from * self.sites..][..self.sites].iter().enumerate().for_each(|(to, &km)| offer(to, km));
            }
            Store::Steps { table, per_km } => {
                let row = &table[from * self.sites..][..self.sites];
                row.iter().enumerate().for_each(|(to, &steps)| offer(to, in_km(steps, *per_km)));
            }
            Store::Sparse(rows) => rows[from].iter().for_each(|&(to, km)| offer(to as usize, km)),
            Store::GreatCircle { points, detour } => {
                // A chord is never longer than its arc, so most sites are ruled out without trigonometry.
                let reach = (limit / detour / EARTH_RADIUS_KM).powi(2) * (1.0 + 1e-9);
                for (to, &point) in points.iter().enumerate() {
                    let chord = squared_chord(points[from], point);
                    if chord <= reach {
                        offer(to, detour * arc_km(chord));
                    }
                }
            }
        }
    }

    /// The distance from a site to the nearest of `targets`. Infinite if no road reaches any.
    pub fn nearest(&self, from: usize, targets: &[usize]) -> f64 {
        let lesser = |a: f64, b: f64| if b < a { b } else { a };
        match &*self.store {
            Store::GreatCircle { points, detour } if !targets.is_empty() => {
                let chords = targets.iter().map(|&to| squared_chord(points[from], points[to]));
                detour * arc_km(chords.fold(f64::INFINITY, lesser))
            }
            _ => targets.iter().map(|&to| self.km(from, to)).fold(f64::INFINITY, lesser),
        }
    }

    /// A distance that no road exceeds.
    pub fn ceiling(&self) -> f64 {
        let longest = |longest: f64, km: f64| if km.is_finite() { longest.max(km) } else { longest };
        match &*self.store {
            Store::Dense(table) => table.iter().copied().fold(0.0, longest),
            Store::Steps { table, per_km } => table.iter().map(|&steps| in_km(steps, *per_km)).fold(0.0, longest),
            Store::Sparse(rows) => rows.iter().flatten().map(|road| road.1).fold(0.0, longest),
            Store::GreatCircle { .. } => 2.0 * (0..self.sites).map(|to| self.km(0, to)).fold(0.0, longest),
        }
    }

    /// The first pair whose distance is negative or not a number.
    pub(crate) fn first_invalid(&self) -> Option<(usize, usize)> {
        let invalid = |km: f64| km.is_nan() || km < 0.0;
        match &*self.store {
            Store::Dense(table) => {
                table.iter().position(|&km| invalid(km)).map(|at| (at / self.sites, at % self.sites))
            }
            Store::Steps { per_km, .. } => (self.sites > 0 && !(per_km.is_finite() && *per_km > 0.0)).then_some((0, 0)),
            Store::Sparse(rows) => rows
                .iter()
                .enumerate()
                .find_map(|(from, row)| row.iter().find(|road| invalid(road.1)).map(|road| (from, road.0 as usize))),
            Store::GreatCircle { .. } => None,
        }
    }
}
