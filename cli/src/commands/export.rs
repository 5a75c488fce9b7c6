//! `wasteloc export`: the model as an MPS or LP file, for any other solver.

use std::path::PathBuf;

use wasteloc_model::Instance;
use wasteloc_model::export::{Formulation, Milp};
use wasteloc_report::questions::export;

use crate::exit::{Exit, Failure};
use crate::input::InputArgs;
use crate::output;

/// The arguments of `export`.
#[derive(clap::Args)]
pub struct Args {
    /// The file to write, whose name ends in .mps or .lp
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// How the model is stated
    #[arg(long, value_enum, default_value_t = FormulationArg::Tight)]
    formulation: FormulationArg,
    /// Print JSON in place of the text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum FormulationArg {
    /// As the 2021 report prints it
    Report,
    /// Without impossible hauls, and with stronger rows for dispersion
    Tight,
}

/// Reads, formulates and writes.
pub fn run(args: Args) -> Result<Exit, Failure> {
    let file = args.out.to_string_lossy();
    let format = args.out.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if format != "mps" && format != "lp" {
        return Err(Failure::Usage(format!("--out {file} does not say which format. End its name in .mps or .lp.")));
    }
    let formulation = match args.formulation {
        FormulationArg::Report => Formulation::Report,
        FormulationArg::Tight => Formulation::Tight,
    };
    crate::ctrl_c::listen();
    args.input.warn_of_baseline("export");
    let loaded = args.input.load_aloud()?;
    let milp = Milp::new(&Instance::new(&loaded.region, &loaded.scenario)?, formulation)?;
    output::write_file(&args.out, &loaded.files, |out| {
        if format == "lp" { milp.write_lp(out) } else { milp.write_mps(out) }
    })?;
    output::print(if args.json {
        format!("{:#}", export::json(&milp, &file))
    } else {
        export::table(&milp, &file).to_string()
    })?;
    Ok(Exit::Success)
}
