//! The result of one solve, as text, JSON, CSV, GeoJSON and an HTML report.
//!
//! The functions that take a plan panic if it was not made for the instance's sites.

mod geojson;
mod json;
mod report;
mod sheets;
mod tables;

pub use geojson::geojson;
pub use json::{FORMAT_VERSION, json, plan_json, unread_json};
pub(crate) use report::steering;
pub use report::{Report, verdict, verdict_under};
pub use sheets::{ASSIGNMENT_COLUMNS, FACILITY_COLUMNS, assignments_csv, facilities_csv};
pub(crate) use sheets::{size_header, transfer_headers};
pub use tables::{cost_table, cost_table_in};
