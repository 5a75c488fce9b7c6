//! Seeded towns against a plain search over pairs of streets, which has no contraction and splits every junction.

use fastrand::Rng;
use wasteloc_roads::{Truck, Watch};

use crate::support::*;

/// One direction of a way.
struct Lane {
    way: i64,
    from: Spot,
    to: Spot,
    most_tonnes: f64,
}

impl Lane {
    fn km(&self) -> f64 {
        location(self.from).km_to(location(self.to))
    }
}

/// A warped grid with gaps, one-way streets and weight limits, and banned turns as pairs of lanes.
fn town(side: usize, bans: usize, rng: &mut Rng) -> (Map, Vec<Lane>, Vec<(usize, usize)>) {
    let mut warped = |line: usize| 2.0 * line as f64 + rng.f64();
    let spots: Vec<Spot> = (0..side * side).map(|at| (warped(at % side), warped(at / side))).collect();
    let (mut map, mut lanes) = (Map::default(), Vec::new());
    for (a, b) in (0..side * side).flat_map(|at| [(at, at + 1), (at, at + side)]) {
        if b >= side * side || b == a + 1 && b % side == 0 || rng.u8(..10) == 0 {
            continue;
        }
        let (from, to) = if rng.bool() { (spots[a], spots[b]) } else { (spots[b], spots[a]) };
        let (one_way, most_tonnes) = (rng.u8(..6) == 0, if rng.u8(..10) == 0 { 30.0 } else { 50.0 });
        let way = map.way(&[from, to], &format!("{STREET}|maxweight={most_tonnes}|oneway={one_way}"));
        lanes.push(Lane { way, from, to, most_tonnes });
        lanes.extend((!one_way).then_some(Lane { way, from: to, to: from, most_tonnes }));
    }
    let turns = (0..lanes.len()).flat_map(|a| (0..lanes.len()).map(move |b| (a, b)));
    let mut banned: Vec<_> = turns.filter(|&(a, b)| lanes[a].to == lanes[b].from).collect();
    rng.shuffle(&mut banned);
    banned.truncate(bans);
    for &(a, b) in &banned {
        map.restrict(&[lanes[a].way, lanes[b].way], Some(lanes[a].to), "restriction=no_left_turn");
    }
    (map, lanes, banned)
}

/// By Bellman and Ford, the km from `start` to the end of each lane.
fn plain_search(lanes: &[Lane], onward: &[Vec<usize>], start: Spot, tonnes: f64) -> Vec<f64> {
    let first = |lane: &Lane| if lane.from == start && lane.most_tonnes >= tonnes { lane.km() } else { NONE };
    let mut km: Vec<f64> = lanes.iter().map(first).collect();
    let mut queue: std::collections::VecDeque<usize> = (0..lanes.len()).collect();
    while let Some(a) = queue.pop_front() {
        for &b in &onward[a] {
            if km[a] + lanes[b].km() < km[b] {
                km[b] = km[a] + lanes[b].km();
                queue.push_back(b);
            }
        }
    }
    km
}

#[test]
fn tables_and_paths_agree_with_a_plain_search() {
    let mut finite = 0;
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let (side, bans) = if seed % 4 == 0 { (12, seed as usize / 4) } else { (5, 25) };
        let (map, lanes, banned) = town(side, bans, &mut rng);
        let spots: Vec<Spot> = (0..16).map(|_| lanes[rng.usize(..lanes.len())].from).collect();
        let roads = map.route(&sites(&spots), "route=shortest").unwrap();
        for (truck, tonnes) in [(Truck::Collection, 26.0), (Truck::Transfer, 40.0)] {
            let onward = |a: usize| {
                let exits =
                    (0..lanes.len()).filter(|&b| lanes[b].from == lanes[a].to && lanes[b].most_tonnes >= tonnes);
                let (back, ahead): (Vec<_>, Vec<_>) =
                    exits.filter(|&b| !banned.contains(&(a, b))).partition(|&b| lanes[b].way == lanes[a].way);
                if ahead.is_empty() { back } else { ahead }
            };
            let onward: Vec<_> = (0..lanes.len()).map(onward).collect();
            for (from, &start) in spots.iter().enumerate() {
                let km = plain_search(&lanes, &onward, start, tonnes);
                let pairs: Vec<_> = (0..spots.len()).filter(|&to| spots[to] != start).map(|to| (from, to)).collect();
                for (&(_, to), line) in pairs.iter().zip(roads.paths(truck, &pairs, Watch::default()).unwrap()) {
                    let arrivals = lanes.iter().zip(&km).filter(|(lane, _)| lane.to == spots[to]);
                    let (expected, found) =
                        (arrivals.fold(NONE, |a, (_, &b)| a.min(b)), roads.distances(truck).km(from, to));
                    assert!(
                        found == expected || (found - expected).abs() < 0.001,
                        "seed {seed}: {found} for {expected}"
                    );
                    if found.is_finite() {
                        let drawn: f64 = line.windows(2).map(|pair| pair[0].km_to(pair[1])).sum();
                        assert!((drawn - found).abs() < 0.001, "seed {seed}: drew {drawn} for {found}");
                        finite += 1;
                    }
                }
            }
        }
    }
    assert!(finite > 10_000, "only {finite} pairs had a route");
}
