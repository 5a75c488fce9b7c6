//! `wasteloc distances`: routes on an extract once, and writes a region folder that needs none.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use wasteloc_model::Notice;
use wasteloc_report::reading;

use crate::exit::{Exit, Failure};
use crate::input::{self, InputArgs};
use crate::output;
use crate::solver_args::not_negative;

/// The arguments of `distances`.
#[derive(clap::Args)]
pub struct Args {
    /// The region folder to write: the sites with coordinates, the km and minutes of each truck, and the scenario
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Give up after this long, and write nothing
    #[arg(long, value_name = "SECONDS", value_parser = not_negative, allow_negative_numbers = true)]
    time_limit: Option<f64>,
    /// Threads to use [default: one per core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    #[command(flatten)]
    input: InputArgs,
}

/// Reads, routes and writes.
pub fn run(args: Args) -> Result<Exit, Failure> {
    let limit = args.time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let deadline = limit.and_then(|limit| Instant::now().checked_add(limit));
    let mut loaded = args.input.read(wasteloc_data::EXAMPLE)?;
    if loaded.extract.is_none() && loaded.region.collection().is_none() {
        return Err(Notice::new("there is no extract to route on", "Give one with --roads FILE.osm.pbf").into());
    }
    output::ensure_writable(&args.out.join("sites.csv"), &loaded.files)?;
    input::complete(&mut loaded, deadline, args.threads.map(usize::from))?;
    let files = wasteloc_roads::folder(&loaded);
    let names: Vec<&str> = files.iter().map(|&(name, _)| name).collect();
    output::write_folder(&args.out, files, &loaded.files)?;
    output::print(reading::summary(&loaded))?;
    output::wrote(&names, &args.out);
    Ok(Exit::Success)
}
