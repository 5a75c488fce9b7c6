//! From file to table, for the benchmark: `table FILE.osm.pbf TOWNS.csv [SETTING=VALUE]...`.
//!
//! The towns have the columns `name`, `lat` and `lon`. It prints the collection kilometres, a row for each origin.

use std::error::Error;
use std::io::{BufWriter, Write};
use std::time::Instant;

use wasteloc_model::Site;
use wasteloc_roads::{Progress, RoadSettings, Roads, Truck, Watch};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [extract, towns, choices @ ..] = &arguments[..] else {
        return Err("usage: table FILE.osm.pbf TOWNS.csv [SETTING=VALUE]...".into());
    };
    let mut settings = RoadSettings::default();
    for choice in choices {
        let (setting, value) = choice.split_once('=').ok_or("write a setting as SETTING=VALUE")?;
        settings.set(setting, value).map_err(|notice| notice.to_string())?;
    }
    let mut sites = Vec::new();
    for town in csv::Reader::from_path(towns)?.deserialize() {
        let town: std::collections::HashMap<String, String> = town?;
        let cell = |column: &str| town.get(column).ok_or(format!("{towns} has no column {column}"));
        sites.push(Site::new(cell("name")?, 0.0).at(cell("lat")?.parse()?, cell("lon")?.parse()?));
    }

    let start = Instant::now();
    let report = |progress: Progress| {
        if progress.done == 0.0 {
            eprintln!("{:6.1} s  {}", start.elapsed().as_secs_f64(), progress.stage);
        }
    };
    let roads = Roads::new(extract, &sites, &settings, Watch::default().progress(&report))?;
    roads.warnings().iter().for_each(|warning| eprintln!("{warning}"));
    let (table, mut out) = (roads.distances(Truck::Collection), BufWriter::new(std::io::stdout().lock()));
    for from in 0..sites.len() {
        let row: Vec<String> = (0..sites.len()).map(|to| table.km(from, to).to_string()).collect();
        writeln!(out, "{}", row.join(","))?;
    }
    Ok(out.flush()?)
}
