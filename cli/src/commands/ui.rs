//! `wasteloc ui`: plan on a live map in the browser.

use std::time::Instant;

use wasteloc_model::Notice;
use wasteloc_ui::{Server, Start};

use crate::exit::{Exit, Failure};
use crate::input::InputArgs;
use crate::solver_args::SolverArgs;
use crate::{ctrl_c, flags, output};

/// The arguments of `ui`.
#[derive(clap::Args)]
pub struct Args {
    /// The port to listen on, at the loopback address [default: any free one]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Only print the address, and do not open a browser
    #[arg(long)]
    no_open: bool,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    solver: SolverArgs,
}

/// Serves the page until Ctrl-C.
pub fn run(args: Args) -> Result<Exit, Failure> {
    ctrl_c::listen();
    let start = Start::new(args.input.region(), &args.input.flags())?;
    let cannot_serve =
        |error| Notice::new(format!("the page cannot be served: {error}"), "Give another --port, or leave it out");
    let server = Server::bind(args.port.unwrap_or(0)).map_err(cannot_serve)?;
    output::print(server.address())?;
    output::note("The map is at that address. It runs until you press Ctrl-C here.");
    output::warn(args.solver.warning().as_slice());
    if !args.no_open && open::that_detached(server.address()).is_err() {
        output::note("No browser could be started, so paste the address into one.");
    }
    let options = args.solver.options_since(Instant::now(), Default::default());
    match server.run(start, flags::controls::<InputArgs>(), options).map_err(cannot_serve)? {}
}
