//! The layouts of the four public families.
//!
//! Nothing is allocated on a header's word alone: a table is built only once its numbers have been read.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use super::numbers::Numbers;
use super::{Benchmark, paths};
use crate::Notice;

/// The most nodes of a p-median instance, whose short file stands for a full table of costs.
const MAX_NODES: usize = 10_000;
/// The most of anything else that a header counts.
const MAX_COUNT: usize = 1_000_000_000;

/// The layout of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Beasley's p-median graphs (OR-Library). Costs are shortest paths, and of repeated edges the last counts.
    Pmed,
    /// Osman and Christofides' capacitated p-median (OR-Library). Costs are Euclidean distances rounded down.
    /// The optimum that the file states is passed over.
    Pmedcap,
    /// Beasley's warehouse location (OR-Library), with its capacities and demands ignored.
    Uflp,
    /// Holmberg, Rönnqvist and Yuan's single-source capacitated facility location. Whatever follows the costs
    /// is ignored, because the published files have stale numbers there.
    Sscflp,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Pmed, Self::Pmedcap, Self::Uflp, Self::Sscflp];

    /// The name that `--format` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Pmed => "pmed",
            Self::Pmedcap => "pmedcap",
            Self::Uflp => "uflp",
            Self::Sscflp => "sscflp",
        }
    }

    pub(super) fn parse(self, bytes: &[u8]) -> Result<Benchmark, Notice> {
        match self {
            Self::Pmed => pmed(bytes),
            Self::Pmedcap => pmedcap(bytes),
            Self::Uflp => uflp(bytes),
            Self::Sscflp => sscflp(bytes),
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Format {
    type Err = crate::InputError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let unknown = || Notice::new(format!("there is no format \"{name}\""), "Give pmed, pmedcap, uflp or sscflp");
        Ok(Self::ALL.iter().copied().find(|format| format.name() == name).ok_or_else(unknown)?)
    }
}

fn pmed(bytes: &[u8]) -> Result<Benchmark, Notice> {
    let mut numbers = Numbers::new(bytes, "pmed is `nodes edges p`, then `from to cost` for each edge");
    let nodes = numbers.count("the number of nodes", 1..=MAX_NODES)?;
    let listed = numbers.count("the number of edges", 0..=MAX_COUNT)?;
    let medians = numbers.count("p", 1..=nodes)?;
    let mut edges = BTreeMap::new();
    for _ in 0..listed {
        let (a, b) = (numbers.count("a node", 1..=nodes)? - 1, numbers.count("a node", 1..=nodes)? - 1);
        edges.insert((a.min(b), a.max(b)), numbers.amount("an edge's cost")?);
    }
    numbers.finish()?;
    Ok(Benchmark { open: medians..=medians, ..Benchmark::new(paths::all_pairs(nodes, &edges)) })
}

fn pmedcap(bytes: &[u8]) -> Result<Benchmark, Notice> {
    let layout = "pmedcap is one instance: `number optimum`, `nodes p capacity`, then `id x y demand` for each node";
    let mut numbers = Numbers::new(bytes, layout);
    numbers.skip("the instance's number")?;
    numbers.skip("the stated optimum")?;
    let nodes = numbers.count("the number of nodes", 1..=MAX_NODES)?;
    let medians = numbers.count("p", 1..=nodes)?;
    let capacities = vec![numbers.amount("the capacity")?; nodes];
    let (mut points, mut demands) = (Vec::new(), Vec::new());
    for _ in 0..nodes {
        numbers.skip("a node's id")?;
        points.push([numbers.coordinate()?, numbers.coordinate()?]);
        demands.push(numbers.amount("a demand")?);
    }
    numbers.finish()?;
    // `sqrt` is exact on perfect squares, which `hypot` does not promise.
    let cost = |a: &[f64; 2], b: &[f64; 2]| ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt().floor();
    let costs = points.iter().map(|site| points.iter().map(|client| cost(site, client)).collect()).collect();
    Ok(Benchmark { capacities, demands, open: medians..=medians, ..Benchmark::new(costs) })
}

fn uflp(bytes: &[u8]) -> Result<Benchmark, Notice> {
    let layout = "uflp is `sites clients`, `capacity fixed-cost` for each site, \
                  then for each client its demand and its cost from each site";
    let mut numbers = Numbers::new(bytes, layout);
    let (sites, clients) = sites_and_clients(&mut numbers)?;
    let mut fixed_costs = Vec::new();
    for _ in 0..sites {
        numbers.skip("a capacity")?;
        fixed_costs.push(numbers.amount("a fixed cost")?);
    }
    let mut costs = vec![Vec::new(); sites];
    for _ in 0..clients {
        numbers.skip("a demand")?;
        for from_site in &mut costs {
            from_site.push(numbers.amount("a cost")?);
        }
    }
    numbers.finish()?;
    Ok(Benchmark { fixed_costs, ..Benchmark::new(costs) })
}

fn sscflp(bytes: &[u8]) -> Result<Benchmark, Notice> {
    let layout = "sscflp is `sites clients`, `capacity fixed-cost` for each site, the demands, \
                  then the costs site by site";
    let mut numbers = Numbers::new(bytes, layout);
    let (sites, clients) = sites_and_clients(&mut numbers)?;
    let (mut capacities, mut fixed_costs) = (Vec::new(), Vec::new());
    for _ in 0..sites {
        capacities.push(numbers.amount("a capacity")?);
        fixed_costs.push(numbers.amount("a fixed cost")?);
    }
    let demands = numbers.amounts(clients, "a demand")?;
    let costs = (0..sites).map(|_| numbers.amounts(clients, "a cost")).collect::<Result<_, _>>()?;
    Ok(Benchmark { fixed_costs, capacities, demands, ..Benchmark::new(costs) })
}

fn sites_and_clients(numbers: &mut Numbers) -> Result<(usize, usize), Notice> {
    Ok((numbers.count("the number of sites", 1..=MAX_COUNT)?, numbers.count("the number of clients", 1..=MAX_COUNT)?))
}
