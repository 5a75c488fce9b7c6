//! `wasteloc import`: the report authors' repository as one region folder for each year.

use std::path::{Path, PathBuf};

use wasteloc_model::{read, write};

use super::init::write_new;
use crate::exit::{Exit, Failure};

/// The arguments of `import`.
#[derive(clap::Args)]
pub struct Args {
    /// A clone of github.com/chiclez/MSW_Portugal
    path: PathBuf,
    /// Where to write the region folders 2001 and 2019
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

/// Runs the command.
pub fn run(args: Args) -> Result<Exit, Failure> {
    let authors = read::authors(&args.path)?;
    let mut files = Vec::new();
    for (year, region) in [("2001", &authors.region_2001), ("2019", &authors.region_2019)] {
        files.extend(write::region(region).into_iter().map(|(name, content)| (Path::new(year).join(name), content)));
    }
    // No scenario becomes a folder's own, so that flags start from the defaults, as they do in the report.
    for case in read::report_scenarios() {
        let path = Path::new(&case.year.to_string()).join("scenarios").join(format!("{}.toml", case.name));
        files.push((path, write::scenario(&case.scenario)));
    }
    write_new(&args.out, &files)?;
    Ok(Exit::Success)
}
