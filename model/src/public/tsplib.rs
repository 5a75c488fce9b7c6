//! Reinelt's TSPLIB files, read as p-median instances: lines of `KEY : VALUE`, then the points.

use super::numbers::Numbers;
use super::{Benchmark, MAX_NODES, plane};
use crate::Notice;

const LAYOUT: &str = "tsplib is a header with DIMENSION, then NODE_COORD_SECTION, then `id x y` for each point";

/// The instance in which every point is a client and a site, and `medians` of them open.
pub(super) fn parse(bytes: &[u8], medians: Option<usize>) -> Result<Benchmark, Notice> {
    let mut numbers = Numbers::new(bytes, LAYOUT);
    let nodes = header(&mut numbers)?;
    let mut points = Vec::new();
    for _ in 0..nodes {
        numbers.skip("a point's id")?;
        points.push([numbers.coordinate()?, numbers.coordinate()?]);
    }
    numbers.finish_at("EOF")?;
    let cure = format!("Give --medians, from 1 to {nodes}");
    let medians = medians.ok_or_else(|| Notice::new("a tsplib file does not say how many sites to open", &cure))?;
    if !(1..=nodes).contains(&medians) {
        return Err(Notice::new(format!("{medians} medians cannot be chosen among {nodes} points"), cure));
    }
    Ok(Benchmark { open: medians..=medians, ..Benchmark::new(plane::distances_rounded_down(&points)) })
}

/// Reads up to the first point, and returns the number of points.
fn header(numbers: &mut Numbers) -> Result<usize, Notice> {
    let mut nodes = None;
    loop {
        let line = numbers.line("NODE_COORD_SECTION")?;
        let (key, value) = line.split_once(':').unwrap_or((&line, ""));
        match (key.trim(), value.trim()) {
            ("DIMENSION", value) => {
                let fault = || numbers.fault(format!("DIMENSION must be a whole number from 1 to {MAX_NODES}"));
                nodes = Some(value.parse().ok().filter(|nodes| (1..=MAX_NODES).contains(nodes)).ok_or_else(fault)?);
            }
            ("EDGE_WEIGHT_TYPE", kind) if !matches!(kind, "EUC_2D" | "CEIL_2D") => {
                return Err(numbers.fault("EDGE_WEIGHT_TYPE must be EUC_2D or CEIL_2D: points on a plane".into()));
            }
            ("NODE_COORD_SECTION", _) => {
                return nodes.ok_or_else(|| numbers.fault("no DIMENSION comes before the points".into()));
            }
            _ => {}
        }
    }
}
