//! The public facility-location benchmarks: p-median, capacitated p-median, and facility location with
//! and without capacities.
//!
//! ```
//! use wasteloc_model::public::{Format, parse};
//!
//! // Three nodes on a path, and one median.
//! let benchmark = parse(b"3 2 1\n1 2 10\n2 3 5\n", Format::Pmed)?;
//! assert_eq!(benchmark.costs[0], [0.0, 10.0, 15.0]);
//! assert_eq!(benchmark.check(&[1], &[1, 1, 1]), Some(15.0));
//! # Ok::<(), wasteloc_model::InputError>(())
//! ```

mod formats;
mod numbers;
mod paths;
mod plane;
mod tsplib;

use std::ops::RangeInclusive;
use std::path::Path;

pub use formats::Format;

use crate::{InputError, Notice, fits};

/// The most nodes of a p-median instance, whose short file stands for a full table of costs.
const MAX_NODES: usize = 10_000;

/// Reads the instance in the file at `path`. [`Format::Tsplib`] needs [`read_with_medians`].
pub fn read(path: impl AsRef<Path>, format: Format) -> Result<Benchmark, InputError> {
    read_with_medians(path, format, None)
}

/// As [`read`], with the number of sites to open. [`Format::Tsplib`] needs one, and the others refuse it.
pub fn read_with_medians(
    path: impl AsRef<Path>,
    format: Format,
    medians: Option<usize>,
) -> Result<Benchmark, InputError> {
    let path = path.as_ref();
    let unreadable = |error| Notice::new(format!("the file cannot be read: {error}"), "Check its path");
    let parsed = std::fs::read(path).map_err(unreadable).and_then(|bytes| format.parse(&bytes, medians));
    Ok(parsed.map_err(|notice| notice.in_file(path.display()))?)
}

/// Reads an instance from the content of a file.
pub fn parse(bytes: &[u8], format: Format) -> Result<Benchmark, InputError> {
    parse_with_medians(bytes, format, None)
}

/// As [`parse`], with the number of sites to open. [`Format::Tsplib`] needs one, and the others refuse it.
pub fn parse_with_medians(bytes: &[u8], format: Format, medians: Option<usize>) -> Result<Benchmark, InputError> {
    Ok(format.parse(bytes, medians)?)
}

/// Open some sites and send each client to one of them, at least cost.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Benchmark {
    /// For each site, the cost of opening it.
    pub fixed_costs: Vec<f64>,
    /// For each site, the demand that it can serve. Infinite where there is no limit.
    pub capacities: Vec<f64>,
    /// For each client, its demand.
    pub demands: Vec<f64>,
    /// `costs[site][client]` is the cost of serving all of that client's demand from that site.
    /// Infinite where that is impossible.
    pub costs: Vec<Vec<f64>>,
    /// How many sites may be open.
    pub open: RangeInclusive<usize>,
    /// A client may be divided among sites. Each share then costs, and takes, its part of the whole.
    pub split: bool,
}

impl Benchmark {
    /// An instance with these `costs[site][client]`, in which any number of sites may open for nothing and
    /// without a capacity, and each client's demand is 1. Set the fields that differ.
    pub fn new(costs: Vec<Vec<f64>>) -> Self {
        let (sites, clients) = (costs.len(), costs.first().map_or(0, Vec::len));
        Self {
            fixed_costs: vec![0.0; sites],
            capacities: vec![f64::INFINITY; sites],
            demands: vec![1.0; clients],
            costs,
            open: 0..=sites,
            split: false,
        }
    }

    /// The cost of opening `open_sites` and sending each client to `site_of[client]`,
    /// or `None` if that breaks a rule.
    pub fn check(&self, open_sites: &[usize], site_of: &[usize]) -> Option<f64> {
        let shares: Vec<_> = site_of.iter().enumerate().map(|(client, &site)| (client, site, 1.0)).collect();
        self.check_shares(open_sites, &shares)
    }

    /// The same for `shares` of the clients, each of which is `(client, site, part)`.
    pub fn check_shares(&self, open_sites: &[usize], shares: &[(usize, usize, f64)]) -> Option<f64> {
        let mut served = vec![0.0; self.demands.len()];
        let mut loads = vec![None; self.fixed_costs.len()];
        let mut cost = 0.0;
        for &site in open_sites {
            if loads.get_mut(site)?.replace(0.0).is_some() {
                return None;
            }
            cost += self.fixed_costs[site];
        }
        for &(client, site, part) in shares {
            if !(part == 1.0 || self.split && part > 0.0) {
                return None;
            }
            *loads.get_mut(site)?.as_mut()? += part * self.demands.get(client)?;
            served[client] += part;
            cost += part * self.costs[site][client];
        }
        let all_fit = loads.iter().zip(&self.capacities).all(|(load, &most)| fits(load.unwrap_or(0.0), most));
        let serves_all = served.iter().all(|&whole| fits(whole, 1.0) && fits(1.0, whole)) && cost.is_finite();
        (all_fit && serves_all && self.open.contains(&open_sites.len())).then_some(cost)
    }
}
