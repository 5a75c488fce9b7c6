//! `wasteloc init`: a built-in example as files to edit.

use std::path::{Path, PathBuf};

use wasteloc_model::{InputError, Notice, printable};

use crate::exit::{Exit, Failure};
use crate::output;

/// The arguments of `init`.
#[derive(clap::Args)]
pub struct Args {
    /// The folder to write, which is created if need be
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Which example to write
    #[arg(long, value_enum, default_value_t = Example::Basic)]
    example: Example,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Example {
    /// 60 towns with one incinerator, stations and recycling centres: what `solve` takes without a region
    Basic,
    /// 30 towns with several plants, sizes and fees, whose figures are invented
    Network,
    /// 60 towns with stations and recycling centres that may close under a budget, all of which are invented
    Closures,
}

/// Runs the command.
pub fn run(args: Args) -> Result<Exit, Failure> {
    let (files, remark) = match args.example {
        Example::Basic => (
            wasteloc_data::EXAMPLE,
            "For several plants, sizes and fees, add --example network. For what to close, add --example closures.",
        ),
        Example::Network => (wasteloc_data::NETWORK_30, "Its landfills, capacities, costs and fees are invented."),
        Example::Closures => {
            (wasteloc_data::CLOSURES_60, "Its facilities, capacities, costs and budgets are invented.")
        }
    };
    write_new(&args.folder, files)?;
    let folder = printable(&args.folder.to_string_lossy());
    output::print(format_args!("\n{remark}\nEdit them, and then run: wasteloc solve \"{folder}\""))?;
    Ok(Exit::Success)
}

/// Writes and lists files that the user will go on to edit: all or none, and none over a file that is already there.
pub fn write_new(folder: &Path, files: &[(impl AsRef<Path>, impl AsRef<[u8]>)]) -> Result<(), Failure> {
    let paths: Vec<PathBuf> = files.iter().map(|(name, _)| folder.join(name)).collect();
    let refuse = |path: &PathBuf| {
        Notice::new("this file already exists", "Move it away, or choose another folder").in_file(path.display())
    };
    InputError::unless_empty(paths.iter().filter(|path| path.symlink_metadata().is_ok()).map(refuse).collect())?;
    output::write_folder(folder, files.iter().map(|(name, content)| (name, content)), &paths)?;
    paths.iter().try_for_each(|path| output::print(format_args!("Wrote {}", printable(&path.to_string_lossy()))))
}
