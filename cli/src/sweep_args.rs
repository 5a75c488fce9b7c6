//! What a sweep is asked, by the command or from Python.

use wasteloc_model::read::Loaded;
use wasteloc_model::{InputError, Scenario};
use wasteloc_report::plan::Baseline;
use wasteloc_solver::Options;
use wasteloc_solver::questions::{self, Axis, OnRow, Sweep};

use crate::exit::Failure;
use crate::flags::Definition;
use crate::input::InputArgs;

/// The question of a sweep.
#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct SweepArgs {
    /// A setting and its values: max-stations=8,9,12 or collection-limit=25:35:5. Repeat it for a grid
    #[arg(long, value_name = "SETTING=VALUES", required = true, value_parser = axis)]
    vary: Vec<Axis>,
    /// Also cost each point's facilities at every other point, and name the set whose worst extra cost is least
    #[arg(long)]
    regret: bool,
}

/// A flag that is no setting of the model says what is read or compared with, which is the same at every point.
fn axis(text: &str) -> Result<Axis, String> {
    let setting = text.split('=').next().unwrap_or_default().trim().replace('_', "-");
    let is_flag = || Definition::all::<InputArgs>().iter().any(|flag| flag.name == setting);
    if !Scenario::has(&setting) && is_flag() {
        return Err(format!("{setting} is read once, before the sweep. Run a sweep for each of its values"));
    }
    text.parse().map_err(|error: InputError| error.to_string())
}

impl SweepArgs {
    /// `input`, told what will vary.
    pub fn input(&self, input: InputArgs) -> InputArgs {
        input.with_axes(&self.vary)
    }

    /// Solves every point.
    pub fn ask(&self, loaded: &Loaded, options: &Options, on_row: OnRow) -> Result<Sweep, Failure> {
        let sweep = if self.regret { questions::sweep_with_regret } else { questions::sweep };
        Ok(sweep(&loaded.region, &loaded.scenario, &self.vary, &Baseline::leaving_time(loaded, options), on_row)?)
    }
}
