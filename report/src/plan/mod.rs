//! The result of one solve, as text, JSON, CSV, GeoJSON and an HTML report.
//!
//! The functions that take a plan panic if it was not made for the instance's sites.

mod account;
mod baseline;
mod contrast;
mod geojson;
mod json;
mod report;
mod rules;
mod settings;
mod sheets;
mod summary;
mod tables;
mod trucks;
mod verdict;
mod years;

pub(crate) use account::Account;
pub use baseline::Baseline;
pub(crate) use contrast::{Contrast, add_baseline, side_by_side};
pub use geojson::geojson;
pub(crate) use json::add_plan;
pub use json::{json, plan_json, unread_json};
pub use report::Report;
pub(crate) use rules::violation_json;
pub use sheets::{ASSIGNMENT_COLUMNS, FACILITY_COLUMNS, assignments_csv, facilities_csv};
pub use tables::{cost_table, cost_table_in};
pub(crate) use verdict::steering;
pub use verdict::{verdict, verdict_under};
pub use wasteloc_model::plan_format::FORMAT_VERSION;
