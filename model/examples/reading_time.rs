//! Times the reading of distances in long form at 100,000 and at 1,000,000 rows, to show that it grows linearly.
//!
//! Run it with `cargo run --release -p wasteloc-model --example reading_time`.

use std::error::Error;
use std::fs;
use std::time::Instant;

use wasteloc_model::read;

const SITES: usize = 5_000;
const REPEATS: usize = 5;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let sites: String = (0..SITES).map(|site| format!("Town {site},{}\n", 1000 + site)).collect();
    fs::write(folder.path().join("sites.csv"), format!("name,waste\n{sites}"))?;
    println!("     rows  best of {REPEATS}, ms  ns a row");
    for rows in [100_000, 1_000_000] {
        let road = |row: usize| {
            let (from, steps) = (row % SITES, 1 + row / SITES);
            format!("Town {from},Town {},{:.2}\n", (from + steps) % SITES, 0.37 * steps as f64)
        };
        let roads: String = (0..rows).map(road).collect();
        fs::write(folder.path().join("collection_km.csv"), format!("from,to,distance\n{roads}"))?;
        let mut best = f64::INFINITY;
        for _ in 0..REPEATS {
            let start = Instant::now();
            read::region(folder.path())?;
            best = best.min(start.elapsed().as_secs_f64());
        }
        println!("{rows:>9}  {:>13.1}  {:>8.0}", best * 1e3, best * 1e9 / rows as f64);
    }
    Ok(())
}
