//! The layouts of the public families.
//!
//! Nothing is allocated on a header's word alone: a table is built only once its numbers have been read.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use super::numbers::Numbers;
use super::{Benchmark, MAX_NODES, paths, plane, tsplib};
use crate::Notice;

/// The most sites, clients or edges that a header counts.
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
    /// Díaz and Fernández's single-source capacitated facility location.
    Diaz,
    /// Reinelt's TSPLIB, as a p-median on every point. Costs are Euclidean distances rounded down.
    /// The file does not hold p: see [`read_with_medians`](super::read_with_medians).
    Tsplib,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Pmed, Self::Pmedcap, Self::Uflp, Self::Sscflp, Self::Diaz, Self::Tsplib];

    /// The name that `--format` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Pmed => "pmed",
            Self::Pmedcap => "pmedcap",
            Self::Uflp => "uflp",
            Self::Sscflp => "sscflp",
            Self::Diaz => "diaz",
            Self::Tsplib => "tsplib",
        }
    }

    pub(super) fn parse(self, bytes: &[u8], medians: Option<usize>) -> Result<Benchmark, Notice> {
        match self {
            Self::Tsplib => tsplib::parse(bytes, medians),
            _ if medians.is_some() => {
                Err(Notice::new(format!("--medians is for tsplib, and the format is {self}"), "Leave --medians out"))
            }
            Self::Pmed => pmed(bytes),
            Self::Pmedcap => pmedcap(bytes),
            Self::Uflp => uflp(bytes),
            Self::Sscflp => sscflp(bytes),
            Self::Diaz => diaz(bytes),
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
        let unknown = || {
            Notice::new(format!("there is no format \"{name}\""), "Give pmed, pmedcap, uflp, sscflp, diaz or tsplib")
        };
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
    let costs = plane::distances_rounded_down(&points);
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

fn diaz(bytes: &[u8]) -> Result<Benchmark, Notice> {
    let layout = "diaz is `clients sites`, the costs client by client, the demands, the fixed costs, \
                  then the capacities";
    let mut numbers = Numbers::new(bytes, layout);
    let clients = numbers.count("the number of clients", 1..=MAX_COUNT)?;
    let sites = numbers.count("the number of sites", 1..=MAX_COUNT)?;
    let by_client = (0..clients).map(|_| numbers.amounts(sites, "a cost")).collect::<Result<Vec<_>, _>>()?;
    let demands = numbers.amounts(clients, "a demand")?;
    let fixed_costs = numbers.amounts(sites, "a fixed cost")?;
    let capacities = numbers.amounts(sites, "a capacity")?;
    numbers.finish()?;
    let costs = (0..sites).map(|site| by_client.iter().map(|costs| costs[site]).collect()).collect();
    Ok(Benchmark { fixed_costs, capacities, demands, ..Benchmark::new(costs) })
}

fn sites_and_clients(numbers: &mut Numbers) -> Result<(usize, usize), Notice> {
    Ok((numbers.count("the number of sites", 1..=MAX_COUNT)?, numbers.count("the number of clients", 1..=MAX_COUNT)?))
}
