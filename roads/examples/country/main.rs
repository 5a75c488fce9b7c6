//! Generates a country for the benchmark: `country NODES TOWNS FILE.osm.pbf TOWNS.csv`.
//!
//! Its roads are a warped square lattice with gaps, in which every 8th line is a tertiary road, every 32nd a primary
//! and every 128th a trunk. Side streets may be one-way or for local traffic, and some have weight limits, low bridges
//! or bollards. Turns are banned where main roads cross.
//!
//! Every node is on a road, where most of a real extract's draw buildings and fields, and a lattice has fewer dead ends
//! and bottlenecks than real roads. Both make it harder than a real country of as many nodes.

mod pbf;

use std::error::Error;
use std::fs::File;
use std::io::{self, BufWriter, Write};

use fastrand::Rng;
use pbf::Writer;

/// The nodes that shape the road between two junctions.
const BENDS: i64 = 8;
/// The ids that each junction takes: its own, and those of the bends east and north of it.
const IDS: i64 = 1 + 2 * BENDS;
/// The share of side streets that are there.
const STREETS: f64 = 0.62;
/// Degrees between junctions.
const SPACING: f64 = 0.003;

/// Junctions are numbered row by row. A road is known by its junction and its axis: 0 runs east and 1 north.
struct Country {
    side: i64,
}

/// The same random numbers whenever the same thing is asked about.
fn dice(junction: i64, purpose: i64) -> Rng {
    Rng::with_seed(((8 * junction + purpose) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15))
}

impl Country {
    fn position(&self, junction: i64) -> [f64; 2] {
        let mut dice = dice(junction, 2);
        let mut warped = |line: i64| SPACING * (line as f64 + 0.7 * dice.f64());
        [40.0 + warped(junction / self.side), 10.0 + warped(junction % self.side)]
    }

    /// The junction at the far end of a road, and its tags, if the road is there.
    fn road(&self, junction: i64, axis: i64) -> Option<(i64, &'static str)> {
        let (row, column) = (junction / self.side, junction % self.side);
        let (line, along, end) =
            if axis == 0 { (row, column, junction + 1) } else { (column, row, junction + self.side) };
        let mut dice = dice(junction, axis);
        let tags = match (line.trailing_zeros(), dice.u32(..1000)) {
            (7.., _) => "highway=trunk",
            (5.., _) => "highway=primary",
            (3.., 0..5) => "highway=tertiary|maxweight=30",
            (3.., _) => "highway=tertiary",
            _ if dice.f64() > STREETS => return None,
            (_, 0..30) => "highway=residential|oneway=yes",
            (_, 30..60) => "highway=residential|oneway=-1",
            (_, 60..65) => "highway=residential|maxweight=7.5",
            (_, 65..70) => "highway=residential|maxheight=3.5",
            (_, 70..80) => "highway=residential|hgv=destination",
            (_, 80..400) => "highway=unclassified",
            _ => "highway=residential",
        };
        (along + 1 < self.side).then_some((end, tags))
    }

    fn write(&self, out: impl Write, towns: &[i64]) -> io::Result<usize> {
        let (mut file, mut nodes, junctions) = (Writer::new(out, true)?, 0, 0..self.side * self.side);
        let (node, way) = (|junction: i64| 1 + IDS * junction, |junction: i64, axis: i64| 1 + 2 * junction + axis);
        let bends = |junction: i64, axis: i64| (1..=BENDS).map(move |bend| node(junction) + BENDS * axis + bend);
        for junction in junctions.clone() {
            let [lat, lon] = self.position(junction);
            let place =
                towns.binary_search(&junction).map_or(String::new(), |town| format!("place=town|name=Town {town}"));
            file.node(node(junction), lat, lon, &place)?;
            nodes += 1;
            for axis in 0..2 {
                let Some((end, tags)) = self.road(junction, axis) else { continue };
                let ([end_lat, end_lon], mut dice) = (self.position(end), dice(junction, 3 + axis));
                for (id, bend) in bends(junction, axis).zip(1..) {
                    let share = f64::from(bend) / (BENDS + 1) as f64;
                    let barrier =
                        if tags.contains("residential") && dice.u32(..1000) == 0 { "barrier=bollard" } else { "" };
                    let mut bent =
                        |from: f64, to: f64| from + share * (to - from) + 0.05 * SPACING * (dice.f64() - 0.5);
                    file.node(id, bent(lat, end_lat), bent(lon, end_lon), barrier)?;
                    nodes += 1;
                }
            }
        }
        for (junction, axis) in junctions.clone().flat_map(|junction| [(junction, 0), (junction, 1)]) {
            let Some((end, tags)) = self.road(junction, axis) else { continue };
            let ids: Vec<i64> = [node(junction)].into_iter().chain(bends(junction, axis)).chain([node(end)]).collect();
            file.way(way(junction, axis), &ids, tags)?;
        }
        for junction in junctions {
            let is_main = |line: i64| line % 8 == 0 && line > 0 && line + 1 < self.side;
            if is_main(junction / self.side) && is_main(junction % self.side) && dice(junction, 5).u32(..4) == 0 {
                let members = [
                    ("from", true, way(junction - 1, 0)),
                    ("via", false, node(junction)),
                    ("to", true, way(junction, 1)),
                ];
                file.relation(junction, &members, "type=restriction|restriction=no_left_turn")?;
            }
        }
        file.finish()?;
        Ok(nodes)
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [nodes, towns, extract, table] = &arguments[..] else {
        return Err("usage: country NODES TOWNS FILE.osm.pbf TOWNS.csv".into());
    };
    let nodes_per_junction = 1.0 + 2.0 * BENDS as f64 * (1.0 + 7.0 * STREETS) / 8.0;
    let country = Country { side: (nodes.parse::<f64>()? / nodes_per_junction).sqrt().ceil() as i64 };
    // Towns lie on the main roads that run east.
    let mut junctions: Vec<i64> =
        (0..country.side.pow(2)).filter(|junction| junction / country.side % 8 == 0).collect();
    Rng::with_seed(1).shuffle(&mut junctions);
    junctions.truncate(towns.parse()?);
    junctions.sort_unstable();

    let nodes = country.write(BufWriter::new(File::create(extract)?), &junctions)?;
    let rows = junctions.iter().enumerate().map(|(town, &junction)| {
        let [lat, lon] = country.position(junction);
        format!("Town {town},{lat:.7},{lon:.7},1000\n")
    });
    std::fs::write(table, format!("name,lat,lon,waste\n{}", rows.collect::<String>()))?;
    println!("{nodes} nodes, {} towns", junctions.len());
    Ok(())
}
