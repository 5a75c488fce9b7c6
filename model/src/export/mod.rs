//! The model as a mixed-integer linear programme, in the MPS and LP formats that other solvers read.
//!
//! Capacities are written as given. The allowance of [`fits`](crate::fits) is below any solver's own tolerance.
//!
//! ```
//! use wasteloc_model::export::{Formulation, Milp};
//! use wasteloc_model::{Instance, Region, Scenario, Site};
//!
//! let region = Region::new(vec![Site::new("Ovar", 900.0).at(40.86, -8.63), Site::new("Mira", 400.0).at(40.43, -8.74)])?;
//! let milp = Milp::new(&Instance::new(&region, &Scenario::default())?, Formulation::Tight)?;
//! let mut text = Vec::new();
//! milp.write_lp(&mut text)?;
//! assert!(String::from_utf8(text)?.contains("incinerator_1 + 1 incinerator_2 = 1"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod arcs;
mod formulate;
mod lp;
mod milp;
mod mps;
mod words;

pub use formulate::Formulation;
pub use milp::Milp;
