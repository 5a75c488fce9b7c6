//! `sweep`, `rank`, `check`, `export` and the diagnosis, run as a user would.

mod check;
mod reference;
#[allow(dead_code, reason = "shared with the end-to-end tests, which use the rest")]
#[path = "../end_to_end/run.rs"]
mod run;
mod what_if;
