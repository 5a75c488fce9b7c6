//! `wasteloc inspect`: how a region's files are read. It solves nothing.

use std::path::{Path, PathBuf};

use wasteloc_model::printable;
use wasteloc_report::reading;

use crate::exit::{Exit, Failure};
use crate::input::{self, InputArgs};
use crate::output;

/// The arguments of `inspect`.
#[derive(clap::Args)]
pub struct Args {
    /// Print JSON in place of the text
    #[arg(long)]
    json: bool,
    /// Write a scenario.toml that repeats this reading and these settings
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    #[command(flatten)]
    input: InputArgs,
}

/// Reads, prints and saves.
pub fn run(args: Args) -> Result<Exit, Failure> {
    let mut loaded = args.input.read(wasteloc_data::EXAMPLE)?;
    match loaded.ensure_distances() {
        // The reading is worth showing, though a solve would need more.
        Err(lack) if loaded.extract.is_none() => {
            loaded.warnings.extend(loaded.idle_settings().into_iter().chain([lack]));
            output::warn(&loaded.warnings);
        }
        _ => input::complete(&mut loaded, None, None)?,
    }
    output::print(if args.json {
        format!("{:#}", reading::json(&loaded))
    } else {
        reading::page(&loaded).to_string()
    })?;
    if let Some(path) = &args.save {
        let settings = loaded.pinned(path.parent().unwrap_or(Path::new("")));
        output::write_file(path, &loaded.files, |file| file.write_all(settings.as_bytes()))?;
        output::note(format_args!("Wrote {}", printable(&path.to_string_lossy())));
    }
    Ok(Exit::Success)
}
