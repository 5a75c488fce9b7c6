//! Distances between points on a plane, as the p-median literature takes them.

/// The Euclidean distance from each point to each other, rounded down. Each row is written once, in place.
pub(super) fn distances_rounded_down(points: &[[f64; 2]]) -> Vec<Vec<f64>> {
    let distance = |a: &[f64; 2], b: &[f64; 2]| {
        let (across, up) = (a[0] - b[0], a[1] - b[1]);
        // `sqrt` is exact on perfect squares, which `hypot` does not promise. The cast rounds down in one
        // instruction, where `floor` may be a call, and is exact because coordinates are within ±1e15.
        (across * across + up * up).sqrt() as i64 as f64
    };
    points.iter().map(|site| points.iter().map(|client| distance(site, client)).collect()).collect()
}
